//! The adjoint with zones, against central differences of whole solves.

use rans2d::Overrides;

use super::{FAN, FILTER, POWER_LAW, RIB, SLABS, assert_close, converged, figure, load, with};

#[track_caller]
fn check(text: &str, overrides: Overrides, quantity: &str, parameters: &[(&str, f64)]) {
    let overrides = overrides.set("solver.tolerance", 1e-9);
    let results = converged(text, &overrides);
    let gradient = results.gradient(&[(quantity, &[1.0])]).unwrap_or_else(|error| panic!("{error}"));
    for &(name, value) in parameters {
        let key = format!("parameters.{name}");
        let at = |factor: f64| {
            figure(&load(text, &overrides.clone().set(&key, factor * value)).solve_from(&results), quantity)
        };
        let (ours, difference) = (gradient.of(&key).unwrap()[0], (at(1.001) - at(0.999)) / (2e-3 * value));
        println!("{quantity} by {name}: {:.1e}", ours / difference - 1.0);
        assert_close(ours, difference, 2e-3);
    }
}

#[test]
fn by_a_conductivity_and_a_power() {
    let coarse = Overrides::default().refine(0.5);
    check(RIB, coarse.clone(), "rib.T.max", &[("ratio", 100.0), ("power", 0.1), ("reynolds", 50.0)]);
    let turbulent = with(&[
        ("boundary.inlet.intensity", "0.05"),
        ("boundary.inlet.length_scale", "0.1"),
        ("parameters.reynolds", "3e4"),
    ]);
    check(RIB, turbulent.model("k-epsilon").refine(0.5), "rib.T.mean", &[("ratio", 100.0), ("reynolds", 3e4)]);
    let slanted = with(&[("parameters.slant", "0.005")]);
    check(SLABS, slanted, "foam.T.max", &[("heater_conductivity", 2.0), ("slant", 0.005)]);
}

#[test]
fn by_a_resistance_and_the_curve_of_a_fan() {
    let partial = with(&[("parameters.upper_loss", "2")]).refine(0.5);
    check(FILTER, partial, "pressure_loss", &[("loss", 100.0), ("upper_loss", 2.0)]);
    check(FAN, Overrides::default().refine(0.5), "fan.flow_rate", &[("loss", 4.0), ("shut_off", 200.0)]);
}

#[test]
fn by_a_flow_index() {
    check(POWER_LAW, Overrides::default(), "bulk_velocity", &[("n", 0.5), ("consistency", 0.3)]);
}
