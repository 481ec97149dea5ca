//! `rans2d sweep` and `rans2d collect`.

use crate::workspace::{STEP, Workspace, finish};

#[path = "../../build.rs"]
#[allow(dead_code, reason = "its main function is not for tests")]
mod build;

fn reused(log: &str) -> usize {
    log.matches("converged earlier").count()
}

#[test]
fn a_sweep_gives_the_numbers_of_single_runs_beside_the_published_ones() {
    let here = Workspace::new();
    let published =
        "[[published]]\nquantity = 'floor.reattachment'\nvalue = 8\nat = { roof = 3.25 }\ncitation = 'No source'\n";
    here.write("step.toml", [STEP, published].concat());
    let printed =
        here.run("sweep step.toml --vary roof=3:4:0.5 --models k-epsilon,shih-zhu-lumley --out out --json", 0);
    let sweep: serde_json::Value = serde_json::from_str(&printed.out).unwrap();
    assert_eq!(sweep, here.json("out/sweep.json"));
    assert_eq!(here.column("out/sweep.csv", "roof"), [3.0, 3.0, 3.5, 3.5, 4.0, 4.0]);

    here.run("run step.toml --set parameters.roof=3.5 --model shih-zhu-lumley --out one", 0);
    let single = &here.json("one/summary.json")["quantities"]["floor.reattachment"];
    assert_eq!(&sweep["runs"][3]["quantities"]["floor.reattachment"], single);
    assert_eq!(here.column("out/sweep.csv", "floor.reattachment")[3], single.as_f64().unwrap());
    assert!(here.text("out/plots/floor.reattachment.svg").contains("No source"));
}

#[test]
fn failed_runs_are_rows_and_the_others_go_on() {
    let here = Workspace::new();
    here.write("runs.csv", "Nu;solver.max_iterations\n=1+;500\n3e-5;2\n3,5e-5;500\n");
    here.run("sweep step.toml --table runs.csv --quantity floor.cf.min --keep --out out", 3);
    let sweep = here.json("out/sweep.json");
    assert_eq!([0, 1, 2].map(|run| &sweep["runs"][run]["status"]), ["bad-input", "iteration-limit", "converged"]);
    assert_eq!(
        here.column("out/sweep.csv", "floor.cf.min").iter().map(|cf| *cf < 0.0).collect::<Vec<_>>(),
        [false, false, true]
    );
    assert!(here.text("out/sweep.csv").contains("\n'=1+,"));
    assert!(here.path(format!("out/runs/{}/solution.vtu", sweep["runs"][2]["id"].as_str().unwrap())).is_file());
}

#[test]
fn each_run_has_its_error_and_each_kind_of_warning_is_told_once() {
    let here = Workspace::new();
    let printed = here.run("sweep step.toml --vary nu=4e-4,6e-4,1e-3 --out out", 0);
    assert_eq!(printed.err.matches("y+ is outside").count(), 1, "{}", printed.err);
    assert!(here.text("out/report.html").contains("Warning for every run"));
    assert_eq!(here.text("out/sweep.csv").matches("y+ is outside").count(), 3);
    let run = here.json("out/sweep.json")["runs"][2].clone();
    let alone = crate::solving::converged(STEP, rans2d::Overrides::default().set("parameters.nu", 1e-3));
    assert_eq!([here.column("out/sweep.csv", "error")[2], run["error"].as_f64().unwrap()], [alone.error(); 2]);

    let path = format!("out/runs/{}.json", run["id"].as_str().unwrap());
    let mut record = here.json(&path);
    record.as_object_mut().unwrap().remove("error").unwrap();
    assert_eq!(record.as_object_mut().unwrap().remove("closure").unwrap(), "k-epsilon");
    here.write(&path, record.to_string());
    assert!(
        here.run("collect out", 0).out.contains("3 converged") && here.column("out/sweep.csv", "error")[2].is_nan()
    );
}

#[test]
fn a_spreadsheets_error_is_a_row_of_bad_input() {
    let here = Workspace::new();
    here.write("runs.csv", "roof,boundary.outlet.pressure\n#DIV/0!,1\n3,(2.5)\n");
    here.run("sweep step.toml --table runs.csv --out out", 3);
    let runs = &here.json("out/sweep.json")["runs"];
    assert_eq!([&runs[0]["status"], &runs[1]["status"]], ["bad-input", "converged"]);
    assert_eq!(runs[1]["values"]["boundary.outlet.pressure"], -2.5);
}

#[test]
fn no_name_gives_a_command_to_the_terminal() {
    let here = Workspace::new();
    for (arguments, status) in [
        ("sweep step.toml --models k-epsilon,a§b --out c§d", 3),
        ("sweep step.toml --models k-epsilon,a§b --json", 3),
        ("polar naca0012 --reynolds 1e6 --alpha 0 --refine 0.5 --set solver.max_iterations=1 --set title=a§b", 3),
        ("compare step.toml --models k-epsilon --set title=a§b", 0),
        ("polar naca0012 --alpha 0 --reynolds a§b", 2),
    ] {
        let printed = here.run(&arguments.replace('§', "\u{1b}[2J\u{9b}"), status);
        assert!(!printed.out.chars().chain(printed.err.chars()).any(|c| c.is_control() && c != '\n'), "{arguments}");
        assert!(!arguments.ends_with("--json") || serde_json::from_str::<serde_json::Value>(&printed.out).is_ok());
    }
}

#[test]
fn a_sweep_resumes_but_never_reuses_a_changed_case() {
    let here = Workspace::new();
    here.write("step.toml", STEP.replace("velocity = [1, 0], k = 3e-3, epsilon = 2e-4", "profile = 'inlet.csv'"));
    let inlet = |u: f64| here.write("inlet.csv", format!("y,u,k,epsilon\n1,{u},3e-3,2e-4\n3,{u},3e-3,2e-4\n"));
    let sweep = |more: &str| reused(&here.run(&format!("sweep step.toml --out out --vary roof=3,3.5{more}"), 0).err);
    inlet(1.0);
    assert_eq!([sweep(""), sweep(",4")], [0, 2]);

    let first = here.json("out/sweep.json");
    here.write(&format!("out/runs/{}.json", first["runs"][1]["id"].as_str().unwrap()), "{\"id\":");
    assert!(here.run("collect out", 3).out.contains("2 converged, 1 not-run"));
    here.run("task out 1 2", 0);
    here.run("collect out", 0);
    assert_eq!(here.json("out/sweep.json"), first);

    assert_eq!([sweep(" --quantity floor.cf.min"), sweep(" --set parameters.nu=4e-5")], [0, 0]);
    inlet(1.1);
    assert!(here.run("collect out", 3).out.contains("2 not-run"));
    assert_eq!(sweep(""), 0);
}

#[test]
fn a_plan_of_format_1_is_read() {
    let here = Workspace::new();
    here.write("out/plan.rans2d", include_str!("../data/plan_format_1.rans2d"));
    here.run("task out 0 1", 0);
    assert!(here.run("collect out", 0).out.contains("2 converged"));
}

#[test]
fn a_sweep_that_cannot_work_is_refused_before_any_run() {
    let here = Workspace::new();
    for (arguments, cause) in [
        ("--vary rof=3,4", "did you mean `roof`?"),
        ("--vary roof=3:4", "three numbers"),
        ("--vary roof=3 --vary Roof=4", "twice"),
        ("--vary roof=3 --quantity floor.drag", "no quantity"),
        ("", "varies nothing"),
    ] {
        assert!(here.run(&format!("sweep step.toml {arguments}"), 2).err.contains(cause), "{arguments}");
    }
    assert!(!here.path("results").exists());
    let without_slurm = finish(here.command("sweep step.toml --vary roof=3 --slurm").env("PATH", ""), 1);
    assert!(without_slurm.err.contains("cannot run sbatch"));
}

#[test]
fn any_change_to_the_source_changes_the_fingerprint_of_the_runs() {
    let here = Workspace::empty();
    let edits = [("src/lib.rs", "a"), ("src/solver/run.rs", "a"), ("src/solver/run.rs", "b"), ("Cargo.lock", "a")];
    let fingerprints = edits.map(|(name, content)| {
        here.write(name, content);
        build::fingerprint(&here.path("")).unwrap()
    });
    assert_eq!(std::collections::BTreeSet::from(fingerprints).len(), edits.len());
}

#[test]
fn a_task_fails_if_one_of_its_runs_does_not_converge() {
    let here = Workspace::new();
    here.run("sweep step.toml --vary solver.max_iterations=2,500 --out out", 3);
    std::fs::remove_dir_all(here.path("out/runs")).unwrap();
    here.run("task out 0 2", 3);
    here.run("task out 1 2", 0);
}

#[cfg(unix)]
#[test]
fn what_sbatch_answers_is_told_apart() {
    use std::os::unix::fs::PermissionsExt;
    let here = Workspace::new();
    let submit = |answer: &str, more: &str, status| {
        here.write("bin/sbatch", format!("#!/bin/sh\necho \"$@\" >arguments\n{answer}\n"));
        std::fs::set_permissions(here.path("bin/sbatch"), PermissionsExt::from_mode(0o755)).unwrap();
        let mut command = here.command(&format!("sweep step.toml --vary roof=3:4:0.5 --out out --slurm {more}"));
        finish(command.env("PATH", here.path("bin")).env_remove("SBATCH_WAIT"), status)
    };
    assert!(submit("echo 41", "--throttle 2", 0).out.contains("Submitted job 41: 3 runs in 3 tasks"));
    assert!(here.text("out/arguments").contains(" --array=0-2%2 "));
    assert!(submit("echo no such partition >&2; exit 1", "", 1).err.contains("refused the job: no such partition"));
    assert!(submit("echo would start >&2", "--sbatch=--test-only", 1).err.contains("submitted no job"));
    assert!(submit("echo 41", "--sbatch=--array=0-9%2", 2).err.contains("--throttle"));

    let killed = submit("echo 42; exit 1", "--sbatch=--wait", 3);
    assert!(killed.out.contains("3 not-run") && killed.err.contains("killed") && !killed.err.contains("refused"));
}
