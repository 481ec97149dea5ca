//! The far field, and the forces on bodies in it.

use rans2d::{Case, Overrides, Results};

use crate::solving::{converged, figure, with_model};
use crate::workspace::assert_near;

pub const NACA_0012: &str = r#"
parameters.alpha = 10
fluid.viscosity = "1 / 6e6"
turbulence.model = "spalart-allmaras"
mesh.aerofoil = "naca0012"
boundary.aerofoil = { type = "wall" }
boundary.farfield = { type = "farfield", speed = 1, angle = "alpha" }
line = [{ name = "ahead", from = [-1, 0], to = [-0.5, 0] }]
"#;

fn coarse() -> Overrides {
    Overrides::default().refine(0.5)
}

fn forces(results: &Results) -> [f64; 3] {
    ["cl", "cd", "cm"].map(|name| figure(results, &format!("aerofoil.{name}")))
}

#[test]
fn the_naca_0012_has_nasas_forces() {
    let results = converged(NACA_0012, Overrides::default());
    let [cl, cd, cm] = forces(&results);
    // The limit of three codes in NASA's Turbulence Modeling Resource, at Mach 0.15 (Prandtl and Glauert).
    assert_near(cl, 1.0912 * (1.0 - 0.15_f64.powi(2)).sqrt(), 0.01);
    assert_near(cd, 0.01221, 0.03);
    assert!((cm - 0.00678).abs() < 0.002, "{cm}");
    assert_near(figure(&results, "aerofoil.cd_pressure") + figure(&results, "aerofoil.cd_friction"), cd, 1e-12);
}

#[test]
fn twenty_chords_give_the_forces_of_five_hundred() {
    let [near, far] =
        [20, 500].map(|reach| forces(&converged(NACA_0012, Overrides::default().set("mesh.far_field", reach))));
    assert!((near[0] - far[0]).abs() < 1e-3 && (near[1] - far[1]).abs() < 1e-4, "{near:?} {far:?}");
}

#[test]
fn the_coefficients_depend_on_the_reynolds_number_alone() {
    let plain = forces(&converged(NACA_0012, coarse()));
    let in_air =
        coarse().set("mesh.scale", 2).set("boundary.farfield.speed", 45).set("boundary.farfield.pressure", 101325);
    let in_air = in_air.set("fluid.viscosity", 1.5e-5).set("fluid.density", 1.2).set("parameters.alpha", -10);
    let [cl, cd, cm] = forces(&converged(NACA_0012, in_air));
    for (mirrored, plain) in [-cl, cd, -cm].into_iter().zip(plain) {
        assert!((mirrored - plain).abs() < 1e-4, "{mirrored} {plain}");
    }
}

#[test]
fn the_given_turbulence_reaches_the_body() {
    for model in ["k-omega-sst", "k-epsilon"] {
        let level = coarse().model(model).set("parameters.alpha", 0).set("boundary.farfield.intensity", 0.01);
        assert_near(figure(&converged(NACA_0012, level), "ahead.k.min"), 1.5 * 0.01 * 0.01, 0.02);
    }
}

#[test]
fn one_far_field_serves_a_cylinder_from_any_side() {
    let text = r#"
fluid.viscosity = "1 / 40"
turbulence.model = "laminar"
mesh = { file = "meshes/cylinder.xyz", map = "meshes/cylinder.nmf" }
boundary = { cylinder = { type = "wall" }, far_field = { type = "farfield", speed = 1 } }
"#;
    for angle in [0, 117, -90] {
        let results = converged(text, Overrides::default().set("boundary.far_field.angle", angle));
        // Fornberg (1980).
        assert_near(figure(&results, "cylinder.cd"), 1.498, 0.015);
        assert!(figure(&results, "cylinder.cl").abs() < 1e-3);
    }
}

#[test]
fn transition_lies_where_it_does_from_either_start() {
    let from = |start: &str| {
        let level = with_model("k-omega-sst-gamma").refine(0.6).set("parameters.alpha", 2).set("solver.start", start);
        let results = converged(NACA_0012, level);
        ["transition_upper", "transition_lower", "cd"].map(|name| figure(&results, &format!("aerofoil.{name}")))
    };
    let ([upper, lower, cd], laminar) = (from("turbulent"), from("laminar"));
    assert!(0.1 < upper && upper < 0.35 && 0.4 < lower && lower < 0.7, "{upper} {lower}");
    assert!((upper - laminar[0]).abs() < 0.01 && (lower - laminar[1]).abs() < 0.01, "{upper} {lower} {laminar:?}");
    assert_near(cd, laminar[2], 0.01);
}

#[test]
fn a_case_that_cannot_have_a_far_field_says_why() {
    for (key, value, cause) in [
        ("boundary.farfield", r#"{ type = "outlet" }"#, "sized for its far field"),
        ("mesh.geometry", "axisymmetric", "is planar"),
        ("mesh.aerofoil", "naca12", "no section of the four- or five-digit series"),
        ("mesh.far_field", "1", "between 2 and"),
        ("frame.angular_velocity", "1", "frame that turns"),
    ] {
        let error = Case::from_text("test", NACA_0012, ".", &coarse().set(key, value)).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
