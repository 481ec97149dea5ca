//! `rans2d calibrate`.

use rans2d::Overrides;

use crate::solving::converged;
use crate::workspace::{STEP, Workspace, assert_near};

const KNOWN: &str =
    "--set turbulence.coefficients.a1=4.2 --set turbulence.coefficients.c_tau1=-3 --set solver.tolerance=1e-7";

/// Writes `NAME.toml`, whose "measurements" are the results with the known coefficients.
fn case_with_made_results(here: &Workspace, name: &str, roof: &str) {
    let case = STEP.replace("k-epsilon", "shih-zhu-lumley").replace("roof = 3", roof);
    here.write("plain.toml", &case);
    here.run(&format!("run plain.toml {KNOWN} --out {name}"), 0);
    let length = &here.json(&format!("{name}/summary.json"))["quantities"]["floor.reattachment"];
    let measured = format!(
        "[[published]]\nquantity = 'floor.reattachment'\nvalue = {length}\ncitation = 'Made by the test'\n\
         [[measured]]\nline = 'x4'\nquantity = 'uu'\ntable = '{name}/profiles/x4.csv'\n"
    );
    here.write(&format!("{name}.toml"), case + &measured);
}

#[test]
fn known_coefficients_are_recovered_from_a_wrong_first_guess() {
    let here = Workspace::new();
    case_with_made_results(&here, "straight", "roof = 3");
    case_with_made_results(&here, "widening", "roof = 3.6");
    here.run("calibrate straight.toml --fit a1=2:9 --fit c_tau1=-8:0 --hold-out widening.toml --out fit", 0);
    let fit = here.json("fit/calibration.json");
    assert_near(fit["coefficients"]["a1"]["value"].clone(), 4.2, 0.01);
    assert_near(fit["coefficients"]["c_tau1"]["value"].clone(), -3.0, 0.01);

    let (fitted, held_out) = (&fit["targets"][0], &fit["targets"][2]);
    let [before, after] = ["error_before", "error_after"].map(|key| held_out[key].as_f64().unwrap());
    assert!(held_out["held_out"] == true && before > 0.01 && after < 1e-3, "{held_out}");

    here.run(&format!("run straight.toml {KNOWN} --set turbulence.coefficients.a1=4.242 --out more"), 0);
    let length = here.json("more/summary.json")["quantities"]["floor.reattachment"].as_f64().unwrap();
    assert_near(
        fitted["sensitivity"]["a1"].clone(),
        100.0 * (length / fitted["measured"].as_f64().unwrap() - 1.0),
        0.1,
    );
}

#[test]
fn the_adjoint_recovers_known_coefficients_too() {
    let here = Workspace::new();
    case_with_made_results(&here, "straight", "roof = 3");
    let wrong = "--set turbulence.coefficients.c_epsilon2=1.88 --fit c_epsilon2=1.7:2.2";
    here.run(&format!("calibrate straight.toml --fit a1=2:9 {wrong} --gradients adjoint --out fit"), 0);
    let fit = here.json("fit/calibration.json");
    assert_near(fit["coefficients"]["a1"]["value"].clone(), 4.2, 0.002);
    assert_near(fit["coefficients"]["c_epsilon2"]["value"].clone(), 1.92, 0.002);
}

#[test]
fn a_fit_stays_within_its_bounds_and_says_when_it_ends_on_one() {
    let here = Workspace::new();
    let printed = here.run("calibrate step.toml --fit c_epsilon2=1.88:2 --target floor.reattachment=12 --out fit", 0);
    assert!(printed.err.contains("c_epsilon2 ended on a bound"), "{}", printed.err);
    assert!(
        (1.88..1.881)
            .contains(&here.json("fit/calibration.json")["coefficients"]["c_epsilon2"]["value"].as_f64().unwrap())
    );
}

#[test]
fn a_fit_passes_on_the_warnings_of_its_runs() {
    let here = Workspace::new();
    let fit = "--fit c_mu=0.05:0.1 --target floor.reattachment=7 --set parameters.nu=1e-3 --trials 0 --out fit";
    here.write("step.toml", format!("assumed = ['the inflow']\n{}", here.text("step.toml")));
    let printed = here.run(&format!("calibrate step.toml {fit}"), 3);
    assert_eq!(printed.err.matches("y+ is outside").count(), 1);
    assert!(
        [printed.out, here.text("fit/report.html")].iter().all(|text| text.contains("Assumed in step: the inflow."))
    );
    let after = &here.json("fit/calibration.json")["runs"][1];
    assert!(after["when"] == "after" && after["error"].is_f64() && after["warnings"][0].is_string(), "{after}");
    assert!(here.text("fit/report.html").contains("y+ is outside"));
}

#[test]
fn a_fit_that_cannot_work_is_refused() {
    let here = Workspace::new();
    for (arguments, status, cause) in [
        ("--fit c_mu=0.05:0.1", 2, "no measurement"),
        ("--fit cmu=0.05:0.1 --target floor.reattachment=7", 2, "did you mean `c_mu`?"),
        ("--fit c_mu=0.1:0.2 --target floor.reattachment=7", 2, "outside its bounds"),
        ("--fit c_mu=-1:1 --target floor.reattachment=7", 2, "positive"),
        ("--fit c_mu=0.05:0.1 --fit roof=2:4 --target floor.reattachment=7", 2, "cannot be fitted"),
        ("--fit c_mu=0.05:0.1 --target approach.reattachment=7", 3, "has no `approach.reattachment`"),
    ] {
        assert!(here.run(&format!("calibrate step.toml {arguments}"), status).err.contains(cause), "{arguments}");
    }
}

#[test]
fn a_typed_correction_is_recovered_from_a_velocity_field_over_two_sittings() {
    let here = Workspace::empty();
    let typed = "[turbulence.on_sst]\nf_omega = 'share'\n";
    let case = STEP.replace("k-epsilon", "custom").replace("roof = 3", "share = 1\nroof = 3") + typed;
    here.write("step.toml", &case);
    let truth = converged(&case, Overrides::default().set("parameters.share", 0.9).set("solver.tolerance", 1e-6));
    let rows = truth.field("u").unwrap().into_iter().zip(truth.field("v").unwrap());
    here.write("true.csv", rows.fold(String::from("u,v\n"), |table, (u, v)| table + &format!("{u},{v}\n")));

    let fit = |options: &str, status| {
        here.run(&format!("calibrate step.toml --field true.csv --fit share=0.7:1.3 --out fit {options}"), status);
        here.json("fit/calibration.json")
    };
    let (first, second) = (fit("--trials 1", 3), fit("--resume", 0));
    assert_near(second["misfit_of_each_trial"][0].clone(), first["misfit_of_each_trial"][1].as_f64().unwrap(), 0.01);
    assert_near(second["coefficients"]["share"]["value"].clone(), 0.9, 1e-3);
    let held = fit("--regularise 30", 0)["coefficients"]["share"]["value"].as_f64().unwrap();
    assert!(held > 0.92 && held < 1.0, "{held}");

    here.write("true.csv", "u,v\n1,0\n1,0\n");
    assert!(here.run("calibrate step.toml --field true.csv --fit share=0.7:1.3", 2).err.contains("has 2 rows"));
}
