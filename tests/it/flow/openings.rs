//! Outlets with a given flow, and inlets with a given total pressure.

use rans2d::{Case, Overrides};

use super::{converged, figure, tight};

const TEE: &str = "fluid.viscosity = 0.05
    turbulence.model = 'laminar'
    [boundary]
    inlet = { type = 'inlet', speed = 1, intensity = 0.05, viscosity_ratio = 10 }
    wall.type = 'wall'
    left.type = 'outlet'
    right.type = 'outlet'
    [[mesh.block]]
    corners = [[-6, 0], [0, 0], [0, 1], [-6, 1]]
    cells = [24, 12]
    west = 'left'\nsouth = 'wall'\nnorth = 'wall'
    [[mesh.block]]
    corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
    cells = [8, 12]
    south = 'inlet'\nnorth = 'wall'
    [[mesh.block]]
    corners = [[1, 0], [7, 0], [7, 1], [1, 1]]
    cells = [24, 12]
    east = 'right'\nsouth = 'wall'\nnorth = 'wall'";

/// Without friction the speed is that of Bernoulli's equation.
const STREAM_TUBE: &str = "fluid = { density = 2, viscosity = 1e-3 }
    turbulence.model = 'laminar'
    [boundary]
    inlet = { type = 'inlet', total_pressure = 100009 }
    outlet = { type = 'outlet', pressure = 1e5 }
    side.type = 'slip'
    [[mesh.block]]
    corners = [[0, 0], [3, 0], [3, 0.5], [0, 0.5]]
    cells = [12, 4]
    west = 'inlet'\neast = 'outlet'\nsouth = 'side'\nnorth = 'side'";

/// Poiseuille's flow rate is h^3 dp / (12 nu L).
#[test]
fn two_static_pressures_drive_the_flow_of_poiseuille() {
    for (viscosity, pressure) in [(1e-4, 2.4), (1e-5, 0.24)] {
        let channel = format!(
            "fluid.viscosity = {viscosity}
            turbulence.model = 'laminar'
            boundary = {{ high = {{ type = 'outlet', pressure = {pressure} }}, low.type = 'outlet', wall.type = 'wall' }}
            [[mesh.block]]
            corners = [[0, 0], [0.2, 0], [0.2, 0.01], [0, 0.01]]
            cells = [20, 24]
            west = 'high'\neast = 'low'\nsouth = 'wall'\nnorth = 'wall'"
        );
        let flow_rate = figure(&converged(&channel, Overrides::default()), "low.flow_rate");
        assert!((flow_rate / 0.01 - 1.0).abs() < 0.006, "{viscosity}: {flow_rate}");
    }
}

/// Between slip walls k decays as in a uniform stream: k = k0 (1 + (C2 - 1) epsilon0 x / (k0 U))^(-1 / (C2 - 1)).
#[test]
fn fluid_that_enters_by_an_outlet_brings_what_that_gives() {
    let duct = "fluid.viscosity = 1e-5
        turbulence.model = 'k-epsilon'
        scalar.prandtl = 1
        boundary.suction = { type = 'inlet', speed = -1, k = 1e-6, epsilon = 1e-6, temperature = 7 }
        boundary.supply = { type = 'outlet', k = 1e-3, epsilon = 1e-3, temperature = 7 }
        boundary.wall.type = 'slip'
        probe = [{ name = 'middle', at = [0.5, 0.05] }]
        [[mesh.block]]
        corners = [[0, 0], [1, 0], [1, 0.1], [0, 0.1]]
        cells = [40, 2]
        west = 'supply'\neast = 'suction'\nsouth = 'wall'\nnorth = 'wall'";
    let solution = converged(duct, Overrides::default().set("boundary.supply.temperature", 3.0));
    let (k, expected) = (figure(&solution, "middle.k"), 1e-3 * 1.46_f64.powf(-1.0 / 0.92));
    assert!((k / expected - 1.0).abs() < 0.01, "{k}");
    assert!((figure(&solution, "middle.T") - 3.0).abs() < 1e-3);
}

#[test]
fn the_pressure_found_for_a_share_gives_that_share_back() {
    let metered = converged(TEE, tight().set("boundary.left.share", 0.3));
    assert!((figure(&metered, "left.flow_rate") - 0.3).abs() < 1e-12);
    let held = converged(TEE, tight().set("boundary.left.pressure", figure(&metered, "left.pressure")));
    assert!((figure(&held, "left.flow_rate") - 0.3).abs() < 1e-4, "{}", figure(&held, "left.flow_rate"));
    // Poiseuille's shear is 6 nu Q / h^2.
    let shear = figure(&metered, "wall.tau_x@x=-5.8");
    assert!((shear / -0.09 - 1.0).abs() < 0.02, "{shear}");
}

#[test]
fn every_outlet_may_be_metered() {
    let both = tight().set("boundary.left.flow_rate", 0.3).set("boundary.right.share", 0.7);
    let [both, one] =
        [both, tight().set("boundary.left.share", 0.3)].map(|set| figure(&converged(TEE, set), "pressure_loss"));
    assert!((both / one - 1.0).abs() < 1e-3, "{both} and {one}");

    let turbulent = Overrides::default().model("k-epsilon").set("fluid.viscosity", 1e-5);
    let results = converged(TEE, turbulent.set("boundary.left.share", 0.4).set("boundary.right.share", 0.6));
    assert!((figure(&results, "right.flow_rate") - 0.6).abs() < 1e-12);
}

#[test]
fn a_total_pressure_gives_bernoullis_speed() {
    assert!((figure(&converged(STREAM_TUBE, tight()), "outlet.flow_rate") - 1.5).abs() < 1e-6);
    let drawn = converged(&STREAM_TUBE.replace("pressure = 1e5", "flow_rate = 1"), tight());
    assert!((figure(&drawn, "outlet.pressure") - 100005.0).abs() < 1e-5);
}

#[test]
fn flows_that_cannot_be_met_are_refused() {
    let set = |key: &str, value: f64| Overrides::default().set(key, value);
    for (case, overrides, cause) in [
        (TEE, set("boundary.left.share", 0.3).set("boundary.right.share", 0.5), "take a flow of 0.8, but 1 enters"),
        (TEE, set("boundary.left.share", 30.0), "at most 1"),
        (TEE, set("boundary.left.share", 0.3).set("boundary.left.pressure", 1), "cannot both be given"),
        (TEE, set("boundary.inlet.total_pressure", 1.0), "`speed` has no effect beside `total_pressure`"),
        (STREAM_TUBE, Overrides::default().model("k-epsilon"), "has no `k`"),
        (&STREAM_TUBE.replace("pressure = 1e5", "share = 1"), Overrides::default(), "inlets whose flow is given"),
    ] {
        let error = Case::from_text("test", case, ".", &overrides).err().expect(cause).to_string();
        assert!(error.contains(cause), "{error}");
    }
}
