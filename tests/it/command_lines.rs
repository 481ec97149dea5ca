//! Command lines made from the options that the program's own help lists: none may panic.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::workspace::Workspace;

const LINES_FOR_EACH_COMMAND: usize = 40;

/// These reach a cluster or the network, or are no part of a command's work.
const LEFT_OUT: [&str; 5] = ["--slurm", "--sbatch", "--fetch", "--help", "--version"];

const CASE: &str = r#"
parameters.a = 1
fluid.viscosity = 1e-3
turbulence.model = "k-epsilon"
solver.max_iterations = 20
mesh.block = [{ corners = [[0, 0], [2, 0], [2, 1], [0, 1]], cells = [4, 4], west = "in", east = "out", south = "wall", north = "wall" }]
published = [{ quantity = "in.pressure", value = 0.1, citation = "None" }]
[boundary]
in = { type = "inlet", speed = "a", intensity = 0.05, length_scale = 0.1 }
out = { type = "outlet" }
wall = { type = "wall" }
"#;

const ODD_VALUES: [&str; 14] =
    ["", " ", ",", "0", "-1", "nan", "inf", "1e-300", "1e300", "a=", "=1", "é", "case.toml", "missing"];

/// Values that the option takes, so that a line gets past the parser.
fn fitting_values(option: &str) -> &'static [&'static str] {
    match option {
        "--model" => &["ssg", "laminar", "k-omega-sst", "custom"],
        "--models" => &["k-epsilon", "lrr,laminar", "ssg,ssg"],
        "--set" => &["parameters.a=0", "fluid.density=2", "scalar.prandtl=1", "fluid=air", "c_mu=0"],
        "--vary" => &["a=1,2", "a=0:1:0", "fluid.viscosity=-1,1", "model=ssg"],
        "--quantity" => &["in.pressure", "wall.reattachment", "wall.cf@x=9", "pressure_loss"],
        "--fit" | "--coefficient" => &["c_mu", "c_mu=0.1", "parameters.a"],
        "--gradient" => &["0 3 0; 0 0 0; 0 0 0", "0 0 0; 0 0 0; 0 0 0", "1 0 0; 0 -1 0; 0 0 0"],
        "--out" | "--restart" => &["out", "other"],
        "--alpha" => &["0", "-90,90", "2:0:-2"],
        "--reynolds" => &["1", "100"],
        "--grids" => &["3"],
        _ => &["0.5", "1", "2"],
    }
}

/// Each option in a help text, and whether it takes a value.
fn options(help: &str) -> Vec<(&str, bool)> {
    let listed = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
    let words = listed.map(|line| line.split_whitespace().skip_while(|word| word.ends_with(',')));
    let options =
        words.filter_map(|mut words| Some((words.next()?, words.next().is_some_and(|word| word.starts_with('<')))));
    options.filter(|(option, _)| option.starts_with("--") && !LEFT_OUT.contains(option)).collect()
}

#[test]
fn no_command_line_panics() {
    let here = Workspace::empty();
    here.write("case.toml", CASE);
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut below = |count: usize| random.next_u32() as usize % count;
    let help = here.run("--help", 0).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let (mut faults, mut done) = (Vec::new(), 0);
    for command in commands.filter(|command| !["", "help"].contains(command)) {
        let command = if command == "study" { "study grid" } else { command };
        let help = here.run(&format!("{command} --help"), 0).out;
        let usage = help.lines().find(|line| line.starts_with("Usage:")).unwrap();
        let options = options(&help);
        for _ in 0..LINES_FOR_EACH_COMMAND {
            let mut line = here.command(command);
            match command {
                // Without a name it would solve the whole suite.
                "validate" => line.arg("pipe"),
                _ if usage.contains("CASE") => line.arg("case.toml"),
                "polar" => line.args(["naca2412", "--set=mesh.refine=0.1", "--set=solver.max_iterations=20"]),
                "collect" => line.arg("out"),
                _ => line.args((below(3) == 0).then(|| ODD_VALUES[below(ODD_VALUES.len())])),
            };
            for &(option, has_value) in &options {
                let is_required = usage.contains(&format!("{option} "));
                if (below(options.len() + 1) < 2) != is_required {
                    let values = if below(4) == 0 { &ODD_VALUES } else { fitting_values(option) };
                    line.arg(if has_value {
                        format!("{option}={}", values[below(values.len())])
                    } else {
                        option.into()
                    });
                }
            }
            let output = line.output().unwrap();
            done += usize::from(output.status.success());
            if !matches!(output.status.code(), Some(0..=3)) {
                faults.push(format!("{line:?}\n{}", String::from_utf8_lossy(&output.stderr)));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(done > 100, "only {done} lines did their work");
}

#[test]
fn compare_with_one_model_is_refused() {
    assert!(Workspace::new().run("compare step.toml --model ssg", 2).err.contains("--models"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_that_would_exhaust_its_memory_is_refused_before_solving() {
    let here = Workspace::empty();
    here.write("case.toml", CASE.replace("[4, 4]", "[1000, 1000]"));
    let mut shell = std::process::Command::new("sh");
    let script = "ulimit -v 600000 && exec \"$0\" run case.toml --threads 1";
    shell.args(["-c", script, env!("CARGO_BIN_EXE_rans2d")]).current_dir(here.path(""));
    assert!(crate::workspace::finish(&mut shell, 1).err.contains("1.1 GB of memory"));
    assert!(!here.path("results").exists());
}
