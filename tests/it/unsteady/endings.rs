//! How a run finds its own end, and what it says of it.

use rans2d::{Overrides, Status};
use serde_json::Value;

use super::{CYLINDER, PIPE};
use crate::solving::{converged, figure, load};
use crate::workspace::{STEP, Workspace, assert_near};

#[test]
fn a_symmetric_cylinder_sheds_by_itself_and_a_steady_run_says_how() {
    let here = Workspace::empty();
    here.write("cylinder.toml", CYLINDER.replace("[time]", ""));
    assert!(here.run("run cylinder.toml --refine 0.4", 0).err.contains("--unsteady"));
    let printed = here.run("run cylinder.toml --refine 0.4 --unsteady", 0);
    assert!(printed.out.contains("periodic") && !printed.err.contains("warning"), "{}{}", printed.out, printed.err);

    let summary = here.json("results/cylinder/summary.json");
    let (strouhal, lift) = (&summary["quantities"]["cylinder.strouhal"], &summary["statistics"]["cylinder.cl"]);
    // Williamson's 0.164, which so coarse a mesh comes near.
    assert_near(strouhal.clone(), 0.164, 0.1);
    assert_near(1.0 / summary["time"]["period"].as_f64().unwrap(), strouhal.clone(), 5e-3);
    assert_near(-lift["min"].as_f64().unwrap(), lift["max"].clone(), 0.02);
    assert!(lift["mean"].as_f64().unwrap().abs() < 0.01 * lift["rms"].as_f64().unwrap());
    // The mean flow has the mean force.
    assert_near(
        summary["walls"]["cylinder"]["force"][0].clone(),
        summary["quantities"]["cylinder.force_x"].clone(),
        1e-9,
    );
    assert!(summary["work_units"].as_f64().unwrap() < 1500.0, "{}", summary["work_units"]);

    let report = here.text("results/cylinder/report.html");
    assert!(["<animate", "spectrum of", "history of cylinder.cl"].iter().all(|part| report.contains(part)));
    assert!(!report.contains("NaN"));
}

#[test]
fn a_stable_flow_is_called_steady_and_has_the_steady_answer() {
    let coarse = Overrides::default().refine(0.5);
    let (steady, marched) =
        (converged(STEP, coarse.clone().set("solver.tolerance", 1e-6)), converged(STEP, coarse.unsteady()));
    assert!(marched.verdict().contains("has become steady"), "{}", marched.verdict());
    for name in ["floor.reattachment", "pressure_loss"] {
        assert_near(figure(&marched, name), figure(&steady, name), 2e-3);
    }
    let summary: Value = serde_json::from_str(&marched.summary()).unwrap();
    assert!(summary["time"]["period"].is_null() && marched.quantity("floor.strouhal").unwrap().is_none());
    let refusal = marched.gradient(&[("pressure_loss", &[1.0])]).err().unwrap();
    assert!(refusal.to_string().contains("an unsteady run has no gradient"));
}

/// The iteration is slow in these at long steps, and what it leaves must not pass for a motion.
#[test]
fn a_buoyant_cavity_and_a_duct_come_to_rest() {
    for case in [include_str!("../../../cases/heated_cavity.toml"), include_str!("../../../cases/square_duct.toml")] {
        let results = converged(case, Overrides::default().refine(0.3).unsteady());
        let steps = results.history("t").unwrap().len();
        assert!(results.verdict().contains("has become steady") && steps < 500, "{}", results.verdict());
    }
}

#[test]
fn a_run_waits_for_a_change_that_is_still_to_come() {
    let results = converged(PIPE, Overrides::default().set("drive.pressure_gradient", "-1 - step(t - 50)"));
    assert_near(figure(&results, "centre.u"), 1.0, 2e-3);
}

#[test]
fn doubts_about_the_span_and_the_step_are_told() {
    let warnings = |overrides: Overrides| converged(PIPE, overrides).warnings().join("\n");
    let until = |end: f64| Overrides::default().set("time.end", end);
    assert!(warnings(until(1.0)).contains("had not settled"));
    assert!(warnings(until(20.0).set("time.step", 0.4)).contains("too long"));
    assert_eq!(warnings(until(1.0).set("time.average_from", 0.5)), "");
}

#[test]
fn a_formula_that_fails_on_the_way_ends_the_run_with_its_cause() {
    let overrides = Overrides::default().set("time.end", 1).set("time.step", 0.1);
    let results = load(PIPE, &overrides.set("drive.pressure_gradient", "sqrt(abs(t - 0.3) - 1e-9)")).solve();
    assert!(results.status() != Status::Converged && results.verdict().contains("at t = 0.3"), "{}", results.verdict());
    assert_eq!(results.history("t").unwrap().len(), 2);
}
