//! The files of an unsteady run, its restarts, and the studies that take it.

use super::PIPE;
use crate::workspace::{STEP, Workspace, assert_near};

const RUN: &str = "run step.toml --refine 0.5 --set boundary.inlet.velocity.1=1+0.3*sin(t) --set time.write_every=1";

#[test]
fn a_restart_and_the_thread_count_change_no_byte() {
    let here = Workspace::new();
    let run = |more: &str| here.run(&format!("{RUN} --set time.step=0.25 --set time.average_from=0.6 {more}"), 0);
    run("--set time.end=4 --threads 1 --out whole");
    run("--set time.end=2 --threads 3 --out first");
    run("--set time.end=3 --restart first --out parts");
    run("--set time.end=4 --restart parts --out parts");
    let (whole, parts) = (here.files("whole"), here.files("parts"));
    assert!(whole.keys().eq(parts.keys()), "{:?}", parts.keys());
    // The animation begins again.
    let is_kept = |name: &&String| !["report.html", "plots/vorticity.svg", ".rans2d-run.json"].contains(&name.as_str());
    whole.keys().filter(is_kept).for_each(|name| assert!(whole[name] == parts[name], "{name}"));

    let (summary, times) = (here.json("whole/summary.json"), here.column("whole/history.csv", "t"));
    assert!(times.len() == 16 && times[15] == 4.0 && summary["time"]["steps"] == 16 && summary["time"]["end"] == 4.0);
    let headings = here.text("whole/history.csv").lines().next().unwrap().to_owned();
    assert!(summary["quantities"].as_object().unwrap().keys().all(|name| headings.split(',').any(|own| own == name)));
    let mean = 2.0 + 0.6 * (0.6_f64.cos() - 4.0_f64.cos()) / 3.4;
    assert_near(summary["quantities"]["outlet.flow_rate"].clone(), mean, 1e-3);
    assert!(here.text("whole/solution.pvd").contains("timestep=\"4\" part=\"0\" file=\"series/solution_00004.vtu\""));
    assert!(whole["series/solution_00004.vtu"] == whole["solution.vtu"] && whole["mean.vtu"] != whole["solution.vtu"]);

    let other = run("--set time.end=1 --set parameters.nu=1e-4 --restart parts --out parts");
    assert!(other.err.contains("was of another case") && !here.path("parts/series/solution_00002.vtu").exists());
    here.run("run step.toml --restart parts", 0);
}

#[cfg(unix)]
#[test]
fn a_killed_run_goes_on_from_its_checkpoint_with_the_same_bits() {
    let (here, run) = (Workspace::new(), format!("{RUN} --set time.end=6"));
    let mut command = here.command(&format!("{run} --checkpoint-every 0 --out killed"));
    let mut child = command.stdout(std::process::Stdio::null()).stderr(std::process::Stdio::null()).spawn().unwrap();
    while !here.path("killed/series/solution_00001.vtu").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(here.column("killed/history.csv", "t").len() > 2);
    here.run(&format!("{run} --restart killed --out killed"), 0);
    here.run(&format!("{run} --out whole"), 0);
    assert!(here.files("killed").keys().eq(here.files("whole").keys()));
    for name in ["summary.json", "history.csv", "solution.vtu", "mean.vtu", "solution.pvd"] {
        assert!(here.text(&format!("killed/{name}")) == here.text(&format!("whole/{name}")), "{name}");
    }
}

#[test]
fn a_checkpoint_of_format_2_still_goes_on_and_one_of_format_1_is_a_start() {
    let here = Workspace::new();
    here.write("pipe.toml", PIPE);
    here.write("old.rans2d", include_bytes!("../../data/checkpoint_format_2.rans2d"));
    let run = "run pipe.toml --set time.step=0.125 --set time.end=1 --set time.average_from=0";
    assert!(!here.run(&format!("{run} --restart old.rans2d --out continued"), 0).err.contains("another case"));
    here.run(&format!("{run} --out whole"), 0);
    let [continued, whole] = ["continued", "whole"].map(|run| here.column(&format!("{run}/history.csv"), "centre.u"));
    assert!(continued.len() == 8 && continued.iter().zip(whole).all(|(a, b)| (a - b).abs() < 1e-3));

    here.write("step.toml", STEP);
    here.write("old.rans2d", include_bytes!("../../data/checkpoint_format_1.rans2d"));
    here.run("run step.toml --refine 0.5 --set time.end=0.5 --set time.step=0.25 --restart old.rans2d", 0);
}

#[test]
fn a_grid_study_refines_the_step_and_a_sweep_takes_statistics() {
    let here = Workspace::empty();
    here.write("pipe.toml", PIPE);
    let run = "pipe.toml --set time.end=1 --set time.average_from=0 --quantity centre.u.rms";
    here.run(&format!("study grid {run} --set time.step=0.05 --ratio 2 --out grid"), 0);
    let study = here.json("grid/grid.json");
    assert_eq!([0, 1, 2].map(|grid| study["runs"][grid]["steps"].as_u64().unwrap()), [10, 20, 40]);
    assert!(study["quantities"]["centre.u.rms"]["order"].as_f64().unwrap() > 1.5, "{study:#}");

    here.run(&format!("sweep {run} --unsteady --vary fluid.viscosity=0.5,5 --out sweep"), 0);
    let rms = here.column("sweep/sweep.csv", "centre.u.rms");
    assert!(rms.len() == 2 && rms[0] > 2.0 * rms[1], "{rms:?}");
}
