//! Transition by the e^N method, trips, and roughness along a wall.

use rans2d::{Overrides, Results, Status};

use crate::solving::{converged, figure, load, with_model};
use crate::workspace::assert_near;

/// A plate of unit length at Re = 5e6, under an intensity that gives N_crit = 9.
const PLATE: &str = r#"
fluid.viscosity = 2e-7
turbulence.model = "spalart-allmaras-en"
boundary.inlet = { type = "inlet", speed = 1, intensity = 0.0007, viscosity_ratio = 1 }
boundary.plate = { type = "wall" }
boundary.slip = { type = "symmetry" }
boundary.outlet = { type = "outlet" }
[[mesh.block]]
corners = [[-0.2, 0], [0, 0], [0, 0.5], [-0.2, 0.5]]
cells = [16, 64]
spacing_i = { last = 0.002 }
spacing_j = { first = 4e-6 }
west = "inlet"
south = "slip"
north = "slip"
[[mesh.block]]
corners = [[0, 0], [1, 0], [1, 0.5], [0, 0.5]]
cells = [64, 64]
spacing_i = { first = 0.002 }
spacing_j = { first = 4e-6 }
east = "outlet"
south = "plate"
north = "slip"
"#;

const SECTION: &str = r#"
parameters.alpha = 3
fluid.viscosity = 2e-6
turbulence.model = "spalart-allmaras-en"
mesh = { aerofoil = "naca2412", refine = 0.5 }
boundary.aerofoil = { type = "wall" }
boundary.farfield = { type = "farfield", speed = 1, angle = "alpha" }
"#;

/// Over that of Blasius's layer.
fn friction(results: &Results, x: f64) -> f64 {
    figure(results, &format!("plate.cf@x={x}")) * (5e6 * x).sqrt() / 0.664
}

/// With H = 2.59, NASA's formulas give dN/dRe_theta = 0.00222 / 0.2205 from Re_theta = 237 on. So N is 9 at
/// Re_theta = 1131, which is Re_x = 2.9e6. Schubauer and Skramstad's quiet plate began to turn at 2.8e6.
#[test]
fn blasiuss_layer_turns_where_the_envelope_reaches_the_critical_amplification() {
    let results = converged(PLATE, Overrides::default());
    let (centres, excess) = (results.cell_centres(), results.field("log_amplitude").unwrap());
    let on_wall: Vec<_> = centres.iter().zip(excess).filter(|([x, y], _)| *x > 0.0 && *y < 4e-6).collect();
    let onset = on_wall.iter().find(|(_, excess)| *excess > 0.0).unwrap().0[0];
    assert_near(5e6 * onset, 2.9e6, 0.1);
    assert_near(friction(&results, 0.4), 1.0, 0.02);
    assert!(friction(&results, 0.95) > 6.0);
}

#[test]
fn a_trip_or_a_strip_of_grains_ends_the_laminar_layer() {
    let tripped = |model| with_model(model).set("boundary.plate.trip", 0.2);
    let rough = |height: f64| {
        Overrides::default().set("boundary.plate.roughness", format!("'{height} * (x > 0.19) * (x < 0.24)'"))
    };
    let models =
        ["spalart-allmaras-en", "spalart-allmaras", "k-omega-sst", "k-omega", "bsl-earsm", "k-omega-sst-gamma"];
    for overrides in models.map(tripped).into_iter().chain([rough(4e-4)]) {
        let results = converged(PLATE, &overrides);
        let [ahead, behind] = [0.13, 0.3].map(|x| friction(&results, x));
        assert!((ahead - 1.0).abs() < 0.05 && behind > 5.0, "{ahead} {behind} {overrides:?}");
    }
    assert_near(friction(&converged(PLATE, rough(5e-5)), 0.3), 1.0, 0.03);
}

#[test]
fn the_answer_does_not_depend_on_the_start_or_on_the_units() {
    let figures =
        |results: &Results| ["cl", "cd", "transition_upper"].map(|name| figure(results, &format!("aerofoil.{name}")));
    let (case, fresh) = (load(SECTION, &Overrides::default()), converged(SECTION, Overrides::default()));
    let starts = [
        with_model("spalart-allmaras"),
        Overrides::default().set("parameters.alpha", 7),
        Overrides::default().set("parameters.alpha", -3),
    ];
    let in_air =
        Overrides::default().set("mesh.scale", 0.25).set("boundary.farfield.speed", 30).set("fluid.viscosity", 1.5e-5);
    let others = [Overrides::default().set("solver.start", "laminar"), in_air].map(|other| converged(SECTION, other));
    for results in starts.iter().map(|start| case.solve_from(&converged(SECTION, start))).chain(others) {
        assert_eq!(results.status(), Status::Converged);
        figures(&results).into_iter().zip(figures(&fresh)).for_each(|(own, expected)| assert_near(own, expected, 2e-3));
    }
}

#[test]
fn each_side_has_its_own_trip_and_free_transition_may_come_first() {
    let places = |trip: &str| {
        let results = converged(SECTION, Overrides::default().set("boundary.aerofoil.trip", trip));
        ["upper", "lower"].map(|side| results.quantity(&format!("aerofoil.transition_{side}")).unwrap().unwrap_or(1.0))
    };
    let [free, late, early] = ["1", "[0.8, 0.5]", "[0.2, 1]"].map(places);
    assert!(free[0] < 0.6 && (late[0] - free[0]).abs() < 0.02 && (late[1] - 0.5).abs() < 0.03, "{free:?} {late:?}");
    assert!((early[0] - 0.2).abs() < 0.03 && early[1] > 0.9, "{early:?}");
}
