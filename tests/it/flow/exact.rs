//! Exact laminar solutions, and the order at which they are approached.

use super::{converged, figure, tight};

/// `error` gives the error on a grid that is refined by some factor.
#[track_caller]
fn assert_second_order(largest: f64, error: impl Fn(f64) -> f64) {
    let (coarse, fine) = (error(1.0), error(2.0));
    let order = (coarse / fine).log2();
    println!("order {order:.2}, error {fine:.1e}");
    assert!(order > 1.8 && fine.abs() < largest, "errors {coarse} and {fine}");
}

fn largest_error(case: &str, refine: f64, field: &str, exact: impl Fn(f64, f64) -> f64) -> f64 {
    let results = converged(case, tight().refine(refine));
    let values = results.field(field).unwrap();
    results.cell_centres().iter().zip(values).map(|(&[x, y], value)| (value - exact(x, y)).abs()).fold(0.0, f64::max)
}

fn periodic_annulus(inner_radius: f64, rest: &str) -> String {
    format!(
        "fluid.viscosity = 0.1
        turbulence.model = 'laminar'
        boundary.entry.type = 'periodic'
        boundary.exit.type = 'periodic'
        boundary.outer.type = 'wall'
        {rest}
        [mesh]
        geometry = 'axisymmetric'
        [[mesh.block]]
        corners = [[0, {inner_radius}], [0.5, {inner_radius}], [0.5, 1], [0, 1]]
        cells = [3, 16]
        west = 'entry'\neast = 'exit'\nsouth = 'inner'\nnorth = 'outer'"
    )
}

#[test]
fn pipe_flow_up_to_the_axis() {
    let case = periodic_annulus(0.0, "boundary.inner.type = 'axis'\ndrive.pressure_gradient = -0.4");
    assert_second_order(1e-3, |refine| largest_error(&case, refine, "u", |_, r| 1.0 - r * r));
}

#[test]
fn swirl_between_rotating_cylinders() {
    let case = periodic_annulus(0.5, "boundary.inner = { type = 'wall', angular_velocity = 3 }");
    assert_second_order(1e-3, |refine| largest_error(&case, refine, "w", |_, r| 1.0 / r - r));
}

#[test]
fn the_same_flow_on_a_planar_o_grid() {
    let case = "fluid.viscosity = 0.1
        turbulence.model = 'laminar'
        boundary.inner = { type = 'wall', angular_velocity = 3 }
        boundary.outer.type = 'wall'
        [[mesh.block]]
        corners = [[1, 0], [-1, 0], [-0.5, 0], [0.5, 0]]
        cells = [32, 10]
        arcs = { south = [0, 1], north = [0, 0.5] }
        south = 'outer'\nnorth = 'inner'
        [[mesh.block]]
        corners = [[-1, 0], [1, 0], [0.5, 0], [-0.5, 0]]
        cells = [32, 10]
        arcs = { south = [0, -1], north = [0, -0.5] }
        south = 'outer'\nnorth = 'inner'";
    assert_second_order(5e-3, |refine| largest_error(case, refine, "v", |x, y| x / (x * x + y * y) - x));
}

/// Von Karman's solution has the wall shear r (0.510233, -0.615922) and draws fluid in at 0.884474.
#[test]
fn the_rotating_disk() {
    let case = "fluid.viscosity = 1
        turbulence.model = 'laminar'
        boundary.disk = { type = 'wall', angular_velocity = 1 }
        boundary.above = { type = 'inlet', velocity = [-0.884474, 0] }
        boundary.rim.type = 'outlet'
        boundary.axis.type = 'axis'
        [mesh]
        geometry = 'axisymmetric'
        [[mesh.block]]
        corners = [[0, 0], [14, 0], [14, 100], [0, 100]]
        cells = [32, 24]
        spacing_i = { first = 0.1 }
        west = 'disk'\neast = 'above'\nsouth = 'axis'\nnorth = 'rim'";
    assert_second_order(2e-3, |refine| {
        let results = converged(case, tight().refine(refine));
        let shear = |name| figure(&results, name) / 40.0;
        (shear("disk.tau_y@y=40") - 0.510_233).hypot(shear("disk.tau_z@y=40") + 0.615_922)
    });
}

/// The cells grow fourfold at a join in each direction, and the pressure falls linearly through both.
#[test]
fn channel_flow_across_jumps_in_cell_size() {
    let block = |[west, east]: [u32; 2], [south, north]: [f64; 2], cells: [u32; 2], sides: &str| {
        let corners = format!("[[{west}, {south}], [{east}, {south}], [{east}, {north}], [{west}, {north}]]");
        format!("[[mesh.block]]\ncorners = {corners}\ncells = {cells:?}\n{sides}\n")
    };
    let case = [
        "fluid.viscosity = 0.05\nturbulence.model = 'laminar'\n".into(),
        "boundary = { in = { type = 'inlet', velocity = ['4 * y * (1 - y)', 0] }, out.type = 'outlet', wall.type = 'wall' }\n".into(),
        block([0, 1], [0.0, 0.25], [16, 8], "west = 'in'\nsouth = 'wall'"),
        block([1, 2], [0.0, 0.25], [4, 8], "east = 'out'\nsouth = 'wall'"),
        block([0, 1], [0.25, 1.0], [16, 6], "west = 'in'\nnorth = 'wall'"),
        block([1, 2], [0.25, 1.0], [4, 6], "east = 'out'\nnorth = 'wall'"),
    ];
    assert_second_order(5e-3, |refine| largest_error(&case.concat(), 2.0 * refine, "u", |_, y| 4.0 * y * (1.0 - y)));
}
