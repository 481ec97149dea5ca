//! Periodicity by rotation.

use std::f64::consts::TAU;

use rans2d::{Case, Overrides};

use super::{converged, figure, tight};

/// So many of a ring's `sectors`, round (3, -2), between the radii 0.5 and 1.
fn ring(blocks: u32, sectors: u32, rest: &str) -> String {
    let block = |block: u32| {
        let at = |radius: f64, part: f64| {
            let angle = TAU * (f64::from(block) + part) / f64::from(sectors);
            [3.0 + radius * angle.cos(), -2.0 + radius * angle.sin()]
        };
        let (corners, south, north) =
            ([at(1.0, 0.0), at(1.0, 1.0), at(0.5, 1.0), at(0.5, 0.0)], at(1.0, 0.5), at(0.5, 0.5));
        let ends = if blocks < sectors { "west = 'start'\neast = 'end'" } else { "" };
        format!(
            "[[mesh.block]]\ncorners = {corners:?}\ncells = [8, 12]\narcs = {{ south = {south:?}, north = {north:?} }}
            south = 'outer'\nnorth = 'inner'\n{ends}\n"
        )
    };
    let pair = if blocks < sectors { "boundary.start.type = 'periodic'\nboundary.end.type = 'periodic'" } else { "" };
    format!("{pair}\n{rest}\n{}", (0..blocks).map(block).collect::<String>())
}

const COUETTE: &str = "fluid.viscosity = 0.1
    turbulence.model = 'laminar'
    boundary.inner = { type = 'wall', angular_velocity = 3, centre = [3, -2] }
    boundary.outer.type = 'wall'";

/// Five swirling jets.
const JETS: &str = "fluid.viscosity = 1e-4
    turbulence.model = 'k-epsilon'
    solver.turbulence_convection = 'upwind'
    scalar = { prandtl = 0.7 }
    boundary.outer.type = 'outlet'
    boundary.inner.type = 'inlet'
    boundary.inner.k = 0.02
    boundary.inner.epsilon = 0.02
    boundary.inner.temperature = 'sin(5 * atan2(y + 2, x - 3))'
    boundary.inner.velocity = [
        '(2 + 0.5 * cos(5 * atan2(y + 2, x - 3))) * (x - 3) - (y + 2)',
        '(2 + 0.5 * cos(5 * atan2(y + 2, x - 3))) * (y + 2) + (x - 3)',
    ]";

#[test]
fn a_sector_has_its_share_of_couettes_torque() {
    for sectors in [3, 7] {
        let [coarse, fine] = [2.0, 4.0].map(|refine| {
            let torque = figure(&converged(&ring(1, sectors, COUETTE), tight().refine(refine)), "inner.shaft_torque");
            torque * f64::from(sectors) / (-2.0 * TAU * 0.1) - 1.0
        });
        assert!(fine.abs() < 2e-3 && coarse / fine > 3.0, "{coarse} and {fine}");
    }
}

#[test]
fn a_sector_has_the_flow_of_the_whole_ring() {
    for model in ["k-epsilon", "launder-sharma", "ssg"] {
        let [sector, whole] = [1, 5].map(|blocks| converged(&ring(blocks, 5, JETS), tight().model(model)));
        for name in ["u", "v", "p", "k", "uv", "T"] {
            let [part, all] = [&sector, &whole].map(|results| results.field(name).unwrap());
            let size = part.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
            let error = part.iter().zip(all).fold(0.0, |error: f64, (ours, theirs)| error.max((ours - theirs).abs()));
            assert!(error < 1e-5 * size, "{model}: {name} is off by {}", error / size);
        }
    }
}

#[test]
fn gravity_in_the_plane_is_refused() {
    let gravity = Overrides::default().set("scalar.gravity", "[0, -1]").set("scalar.expansion", 1);
    let error = Case::from_text("test", &ring(1, 5, JETS), ".", &gravity).err().unwrap().to_string();
    assert!(error.contains("cannot be periodic by rotation"), "{error}");
}
