//! Corrections to the closure, cell by cell.

use rans2d::{Case, Overrides, Results};

use crate::solving::{converged, figure, load, with_model};

const STEP: &str = include_str!("../data/small_step.toml");
const CHANNEL: &str = include_str!("../../cases/channel.toml");

fn tight(model: &str) -> Overrides {
    with_model(model).set("solver.tolerance", 1e-7)
}

fn bubble(results: &Results) -> f64 {
    figure(results, "floor.reattachment")
}

#[test]
fn a_uniform_factor_on_the_production_is_a_change_of_its_coefficient() {
    let corrected = converged(STEP, tight("k-epsilon").set("correction.production", 1.05));
    let changed = converged(STEP, tight("k-epsilon").set("turbulence.coefficients.c_epsilon1", 1.05 * 1.44));
    assert!((bubble(&corrected) / bubble(&changed) - 1.0).abs() < 1e-5);
}

#[test]
fn more_dissipation_lengthens_the_bubble_and_more_k_shortens_it_for_little_more_work() {
    for model in ["k-epsilon", "realizable-k-epsilon", "craft-launder-suga", "k-omega-sst", "k-omega"] {
        let plain = converged(STEP, with_model(model));
        let [longer, shorter] = ["production", "k_production"]
            .map(|name| converged(STEP, with_model(model).set(&format!("correction.{name}"), "1+0.1*exp(-(x-2)^2/9)")));
        assert!(bubble(&shorter) < 0.99 * bubble(&plain) && bubble(&plain) < 0.99 * bubble(&longer), "{model}");
        assert!(figure(&longer, "work_units") < 1.5 * figure(&plain, "work_units"), "{model}");
    }
}

#[test]
fn an_added_anisotropy_takes_its_share_of_the_shear_in_a_channel() {
    let results =
        converged(CHANNEL, tight("k-epsilon").set("correction.anisotropy", "[0.1, 0, 0, '-0.03*(1-y)', 0, 0]"));
    let at_middle = |column: &str| figure(&results, &format!("across.{column}@y=0.5"));
    assert!((at_middle("uv") + 0.5).abs() < 5e-3, "{}", at_middle("uv"));
    assert!(((at_middle("uu") - at_middle("vv")) / (2.0 * at_middle("k")) - 0.1).abs() < 1e-6);
}

#[test]
fn an_array_a_formula_and_the_file_of_a_run_give_the_same_flow() {
    let case = load(STEP, &Overrides::default());
    let factors: Vec<f64> = case.cell_centres().iter().map(|[_, y]| 1.0 + y / 32.0).collect();
    let (by_array, folder) =
        (case.with_correction("production", &factors).unwrap().solve(), tempfile::tempdir().unwrap());
    by_array.write(&folder).unwrap();
    let by_file = Overrides::default().set("correction.file", format!("{:?}", folder.path().join("solution.vtu")));
    for overrides in [&Overrides::default().set("correction.production", "1+y/32"), &by_file] {
        assert_eq!(converged(STEP, overrides).field("U"), by_array.field("U"));
    }
    let error = Case::from_text("step", STEP, "", &by_file.refine(2.0)).err().unwrap();
    assert!(error.cause().contains("not the mesh's"), "{error}");
}

#[test]
fn a_correction_that_does_not_fit_is_refused() {
    let cells = load(STEP, &Overrides::default()).cell_centres().len();
    for (model, name, values, cause) in [
        ("k-epsilon", "beta", vec![1.0; cells], "unknown correction"),
        ("k-epsilon", "production", vec![1.0; 3], "has 3 numbers"),
        ("k-epsilon", "production", vec![f64::NAN; cells], "is NaN at"),
        ("laminar", "production", vec![1.0; cells], "takes no correction"),
        ("spalart-allmaras", "k_production", vec![1.0; cells], "takes no correction"),
        ("ssg", "anisotropy", vec![0.0; 6 * cells], "takes no correction"),
    ] {
        let error = load(STEP, &with_model(model)).with_correction(name, &values).err().unwrap();
        assert!(error.cause().contains(cause), "{error}");
    }
}
