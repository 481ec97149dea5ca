//! The features of a correction to SST that the solver works out from the mesh and the fields.

use rans2d::{Overrides, Results};

use crate::solving::{converged, figure};

const DUCT: &str = include_str!("../../cases/square_duct.toml");
const HILLS: &str = include_str!("../data/small_hills.toml");
const STEP: &str = include_str!("../data/small_step.toml");

/// A flow, and a `feature` in its cells. That is read from the normal stress along z, which a faint `beta_n` changes.
fn with_feature(text: &str, overrides: Overrides, feature: &str) -> (Results, Vec<f64>) {
    const FAINT: f64 = 1e-7;
    let overrides = overrides.set("turbulence.model", "custom");
    let results = converged(text, overrides.set("turbulence.on_sst.beta_n", format!("'{FAINT} * {feature}'")));
    let [stress, k] = ["R", "k"].map(|name| results.field(name).unwrap());
    let values = stress.chunks(6).zip(k).map(|(stress, k)| (2.0 - 3.0 * stress[2] / k) / FAINT).collect();
    (results, values)
}

#[test]
fn the_foot_of_a_step_is_a_corner_and_its_edge_is_not() {
    let (results, corner) = with_feature(STEP, Overrides::default(), "corner");
    for (&[x, y], corner) in results.cell_centres().iter().zip(corner) {
        let expected = match (x > 0.0, y < 1.0) {
            (true, true) => x.min(y) / x.max(y),
            (false, _) if y < 2.0 => 0.0,
            _ => continue,
        };
        assert!((corner - expected).abs() < 1e-5, "{corner} at {x}, {y}");
    }
}

/// What turns a gradient into its feature: L/k.
fn scales(results: &Results) -> impl Iterator<Item = f64> {
    let [k, epsilon] = ["k", "epsilon"].map(|name| results.field(name).unwrap());
    k.into_iter().zip(epsilon).map(|(k, epsilon)| k.sqrt() / epsilon)
}

#[test]
fn the_gradient_of_the_pressure_along_a_duct_is_its_drive() {
    let (results, slopes) = with_feature(DUCT, Overrides::default().refine(0.4), "grad_p");
    for (slope, scale) in slopes.into_iter().zip(scales(&results)) {
        assert!((slope / scale / figure(&results, "driving_force") - 1.0).abs() < 1e-3, "{slope}");
    }
}

#[test]
fn the_gradient_of_k_is_that_of_the_field() {
    let flat = Overrides::default().set("parameters.height", 0);
    let (results, slopes) = with_feature(HILLS, flat, "grad_k_n");
    let (centres, k, scales) = (results.cell_centres(), results.field("k").unwrap(), Vec::from_iter(scales(&results)));
    let column: Vec<usize> = (0..k.len()).filter(|&cell| (centres[cell][0] - centres[0][0]).abs() < 1e-9).collect();
    for cells in column[column.len() / 4..column.len() / 2].windows(3) {
        let expected = (k[cells[2]] - k[cells[0]]) / (centres[cells[2]][1] - centres[cells[0]][1]);
        assert!((slopes[cells[1]] / scales[cells[1]] / expected - 1.0).abs() < 0.05, "{expected}");
    }
}

#[test]
fn the_results_give_each_feature_as_the_closure_saw_it() {
    for feature in ["eta", "l_y", "corner", "s_nn", "grad_k_n", "grad_p_t"] {
        let (results, seen) = with_feature(STEP, Overrides::default(), feature);
        for (given, seen) in results.field(feature).unwrap().into_iter().zip(seen) {
            assert!((given - seen).abs() < 1e-4 * (1.0 + seen.abs()), "{feature}: {given} and {seen}");
        }
    }
}

#[test]
fn a_laminar_channel_has_its_velocity_gradient_and_its_wall_distance() {
    let flat = Overrides::default().model("laminar").set("parameters.height", 0).set("fluid.viscosity", 0.1);
    let results = converged(HILLS, flat);
    let [gradient, distance] = ["grad_U", "wall_distance"].map(|name| results.field(name).unwrap());
    for ((&[_, y], gradient), distance) in results.cell_centres().iter().zip(gradient.chunks(9)).zip(distance) {
        assert!((gradient[1] - 3.0 * (1.0 - y)).abs() < 0.04 && gradient[3].abs() < 1e-3, "{gradient:?} at {y}");
        assert!((distance - y.min(2.0 - y)).abs() < 1e-9);
    }
    assert!(results.field("eta").is_none() && !results.field_names().contains(&"eta"));
}
