//! `rans2d polar`, and the other commands on an aerofoil.

use crate::workspace::{Workspace, assert_near};

const POLAR: &str = "polar naca2412 --reynolds 1e6 --refine 0.5";

#[test]
fn a_polar_is_the_runs_of_its_case_on_any_number_of_cores() {
    let here = Workspace::empty();
    let printed = here.run(&format!("{POLAR} --alpha 4,-4:0:4 --out one --threads 1"), 0).out;
    assert!(printed.contains("fully turbulent") && printed.lines().all(|line| line.chars().count() <= 80), "{printed}");
    here.run(&format!("{POLAR} --alpha -4:4:4 --out three --threads 3"), 0);
    assert!(here.files("one") == here.files("three"));
    assert!(here.text("one/polar.csv").starts_with("alpha,cl,cd,cm,status,"));
    assert!(here.text("one/polar.csv").ends_with(",spalart-allmaras\n"));
    let (cl, cm) = (here.column("one/polar.csv", "cl"), here.column("one/polar.csv", "cm"));
    // Thin-aerofoil theory: a slope of 2 pi, no lift at -2.08 degrees, and a moment of -0.053. The boundary
    // layers take some of the camber away.
    assert_near((cl[2] - cl[0]) / 8_f64.to_radians(), std::f64::consts::TAU, 0.05);
    assert_near(cl[1] / (cl[2] - cl[1]) * 4.0, 2.08, 0.07);
    assert_near(cm[1], -0.053, 0.2);

    here.run("run one/polar.toml --set parameters.alpha=4 --out run", 0);
    assert_near(here.json("run/summary.json")["walls"]["aerofoil"]["coefficients"]["cl"].clone(), cl[2], 1e-10);
    let [upper, lower] = ["upper", "lower"].map(|side| {
        let [x, cp] = ["x_over_c", "cp"].map(|name| here.column(&format!("run/sides/aerofoil_{side}.csv"), name));
        (1..x.len()).map(|row| 0.5 * (cp[row] + cp[row - 1]) * (x[row] - x[row - 1])).sum::<f64>()
    });
    assert_near(lower - upper, cl[2], 0.02);
}

#[test]
fn a_point_that_does_not_converge_has_no_figures() {
    let here = Workspace::empty();
    let printed = here.run(&format!("{POLAR} --alpha 0,5 --set solver.max_iterations=3 --out out"), 3).out;
    assert!(printed.contains("NOT CONVERGED at alpha = 0, 5"));
    assert!(here.text("out/polar.csv").contains("\n5.0,,,,iteration-limit,"));
    assert_eq!(here.text("out/polar.txt").lines().count(), 12);
}

#[test]
fn settings_that_bear_on_the_angle_are_applied_or_refused() {
    let here = Workspace::empty();
    here.run(&format!("{POLAR} --alpha 4 --out plain"), 0);
    here.run(&format!("{POLAR} --alpha 1 --set boundary.farfield.angle=alpha+3 --out offset"), 0);
    assert_near(here.column("offset/polar.csv", "cl")[0], here.column("plain/polar.csv", "cl")[0], 1e-6);
    for setting in ["boundary.farfield.angle=3", "parameters.alpha=3"] {
        assert!(here.run(&format!("{POLAR} --alpha 1 --set {setting}"), 2).err.contains("fix the angle"), "{setting}");
    }
}

#[test]
fn each_point_has_its_error_and_warnings_and_an_edited_case_is_kept() {
    let here = Workspace::empty();
    let polar = |more: &str| {
        here.run(&format!("{POLAR} --alpha 0,2 --model k-epsilon --set mesh.y_plus=4 --out out {more}"), 0).out
    };
    assert_eq!(polar("").matches("y+").count(), 1);
    let point = &here.json("out/polar.json")["points"][1];
    assert!(point["error"].as_f64().unwrap() < 0.01 && point["error"] == here.column("out/polar.csv", "error")[1]);
    assert!(here.text("out/polar.csv").contains(point["warnings"][0].as_str().unwrap()));

    let edited = here.text("out/polar.toml") + "# mine\n";
    here.write("out/polar.toml", &edited);
    polar("");
    polar("--set title=other");
    assert!(here.text("out/polar.toml.kept-1") == edited && !here.path("out/polar.toml.kept-2").exists());
}

#[cfg(unix)]
#[test]
fn an_interrupted_polar_keeps_its_finished_angles() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};
    let here = Workspace::empty();
    let mut command = here.command(&format!("{POLAR} --alpha 0:6:0.05 --threads 1 --out out"));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.contains("alpha = 6: Converged"), "{first}");
    crate::workspace::finish(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]), 0);
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
    let points = &here.json("out/polar.json")["points"];
    assert_eq!([&points[0]["status"], &points[120]["status"]], ["not-run", "converged"]);
    assert!(here.column("out/polar.csv", "cl")[120] > 0.5 && here.text("out/report.html").contains("NOT RUN"));
}

#[test]
fn past_the_stall_the_branch_is_named() {
    let here = Workspace::empty();
    let branches = |angles: &str| {
        here.run(&format!("{POLAR} --alpha {angles} --out out"), 0);
        let points = here.json("out/polar.json")["points"].as_array().unwrap().clone();
        points.iter().map(|point| point["branch"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(branches("8,14,20"), ["below-stall", "below-stall", "rising-incidence"]);
    assert_eq!(branches("20"), ["fresh-start"]);
}

#[test]
fn measurements_and_polars_in_xfoils_layout_are_drawn() {
    let here = Workspace::empty();
    here.run(&format!("{POLAR} --alpha 0,2 --out first"), 0);
    here.write("taps.csv", "Alpha;x/c;Cp\n2;0,1;-0,8\n2;0,5;-0,4\n");
    here.run(&format!("{POLAR} --alpha 0,2 --measured first/polar.txt --measured taps.csv --out out"), 0);
    assert!(here.text("out/plots/lift.svg").contains(">polar<"));
    assert!(here.text("out/report.html").contains("beside taps, α = 2°"));
    here.write("bare.csv", "0,0.2\n2,0.4\n");
    assert!(here.run(&format!("{POLAR} --alpha 0 --measured bare.csv"), 2).err.contains("row of names"));
}

#[test]
fn a_given_lift_is_found_at_each_reynolds_number_or_said_to_be_out_of_reach() {
    let here = Workspace::empty();
    let printed = here.run("polar naca2412 --refine 0.4 --reynolds 3e6,1e6 --cl 0.3,0.9 --out out", 0).out;
    let [re, alpha, cl, cd] = ["re", "alpha", "cl", "cd"].map(|name| here.column("out/polar.csv", name));
    assert_eq!(re, [1e6, 1e6, 3e6, 3e6]);
    assert!(cl.iter().zip([0.3, 0.9, 0.3, 0.9]).all(|(found, given)| (found - given).abs() <= 5e-4) && cd[2] < cd[0]);
    assert!(printed.contains(&format!("best L/D of these points is {:.1}", cl[3] / cd[3])), "{printed}");
    here.run(&format!("polar naca2412 --refine 0.4 --reynolds 1e6 --alpha {} --out plain", alpha[1]), 0);
    assert_near(here.column("plain/polar.csv", "cl")[0], 0.9, 3e-3);

    let printed = here.run("polar naca2412 --refine 0.3 --reynolds 1e6 --cl 2.5 --out out", 3).out;
    assert!(
        printed.contains("LIFT NOT REACHED at cl = 2.5")
            && here.text("out/polar.csv").contains(",,,,lift-not-reached,")
    );
}

/// For a radian, XFOIL 6.99 with trips at 1 % gives the figures below. Glauert's thin aerofoil has 3.83, -0.650 and -0.0590.
#[test]
fn a_flap_has_xfoils_lift_and_moments() {
    let here = Workspace::empty();
    let figures = |angle: f64| {
        here.run(&format!("polar naca0004 --refine 0.6 --reynolds 2e7 --alpha 0 --flap 0.75,{angle} --out out"), 0);
        ["cl", "cm", "hinge_moment"].map(|name| here.column("out/polar.csv", name)[0] / angle.to_radians())
    };
    let [down, up] = [3.0, -3.0].map(figures);
    for (part, expected) in [3.82, -0.642, -0.0537].into_iter().enumerate() {
        assert_near(down[part], expected, 0.05);
        assert_near(up[part], down[part], 0.005);
    }
}

#[test]
fn the_table_for_aerodyn_goes_once_round_and_says_what_is_computed() {
    let here = Workspace::empty();
    here.run(&format!("{POLAR} --alpha -4:8:6 --out out"), 0);
    let text = here.text("out/aerodyn.dat");
    let (heading, table) = text.split_once("Cm\n").unwrap();
    let row = |line: &str| line.split_whitespace().take(4).map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
    let rows: Vec<_> = table.lines().map(row).collect();
    assert!(
        heading.contains(&format!("\n{} NumAlf", rows.len())) && heading.contains("ends before the stall"),
        "{heading}"
    );
    assert!(rows.is_sorted_by(|a, b| a[0] < b[0]) && rows[0][0] == -180.0 && rows[0][1..] == rows[rows.len() - 1][1..]);
    let computed: Vec<_> = table.lines().filter(|line| line.ends_with("! computed")).map(row).collect();
    assert_eq!(Vec::from_iter(computed.iter().map(|row| row[0])), [-4.0, 2.0, 8.0]);
    assert_near(computed[2][1], here.column("out/polar.csv", "cl")[2], 1e-4);
}

#[test]
fn several_elements_go_to_the_outline_mesher() {
    let element = |chord: f64, [x, y]: [f64; 2], slope: f64| {
        let point = move |step: u8| {
            let angle = f64::from(step) * std::f64::consts::TAU / 60.0;
            let along = 0.5 + 0.5 * angle.cos();
            format!(
                "{:.6} {:.6}\n",
                x + chord * along,
                y + chord * (0.09 * angle.sin() * (1.05 - along) - slope * along)
            )
        };
        (0..=60).map(point).collect::<String>()
    };
    let here = Workspace::empty();
    here.write(
        "two.dat",
        format!("two\n{}999 999\n{}", element(0.75, [0.0; 2], 0.0), element(0.25, [0.75, -0.05], 0.15)),
    );
    let printed = here.run("polar two.dat --reynolds 1e6 --alpha 0 --refine 0.5 --out out", 0).out;
    // Alone and level, the first element has no lift. A flap of a quarter chord at 8.5 degrees gives about 0.57.
    assert!(printed.contains("2 elements"), "{printed}");
    assert_near(here.column("out/polar.csv", "cl")[0], 0.57, 0.25);
    assert!(here.run("polar two.dat --reynolds 1e6 --alpha 0 --flap 0.7,5", 2).err.contains("plain flap is for one"));
}

#[test]
fn bad_input_is_refused_before_solving() {
    let here = Workspace::empty();
    here.write("half.dat", "1 0\n.8 .03\n.6 .05\n.4 .06\n.2 .05\n.1 .04\n0 0\n");
    for (arguments, cause) in [
        ("half.dat --reynolds 1e6 --alpha 0", "half.dat:7"),
        ("missing.dat --reynolds 1e6 --alpha 0", "missing.dat"),
        ("naca0012 --reynolds 1e6 --alpha 0:10", "three numbers"),
        ("naca0012 --reynolds 0 --alpha 0", "from 1 to"),
        ("naca0012 --reynolds 1e6 --alpha 0 --intensity 1", "0.1 % is 0.001"),
        ("naca0012 --reynolds 1e6 --alpha 0 --cl 1", "cannot be used with"),
        ("naca0012 --reynolds 1e6 --alpha 0 --trip 5,5", "share of the chord"),
        ("naca0012 --reynolds 1e6 --alpha 0 --trip 0.1", "two numbers"),
        ("naca0012 --reynolds 1e6 --alpha 0 --trip 0.1,0.1 --model k-epsilon", "no laminar layer"),
        ("naca0012 --reynolds 1e6 --alpha 0 --ncrit 9 --model k-omega-sst", "has no N_crit"),
        ("naca0012 --reynolds 1e6 --alpha 0 --flap 10,0.75", "hinged at an x/c"),
        ("naca0012 --reynolds 1e6 --alpha 0 --set mesh.displacement.upper=0.01", "do not meet at the nose"),
        ("naca0012 --reynolds 1e6 --alpha 0 --set mesh.displacement.upper=-0.2*sin(pi*x)", "sides cross"),
        ("naca0012 --reynolds 1e6 --alpha 0 --set mesh.displacement.lower=log(x)", "at x = 0"),
    ] {
        assert!(here.run(&format!("polar {arguments}"), 2).err.contains(cause), "{arguments}");
    }
    assert!(!here.path("results").exists());
}

#[test]
fn a_grid_study_of_an_aerofoil_finds_the_drag_falling() {
    let here = Workspace::empty();
    here.run("new aerofoil", 0);
    here.run("study grid aerofoil.toml --refine 0.6 --out out", 0);
    let runs = here.json("out/grid.json")["runs"].as_array().unwrap().clone();
    let mut drags: Vec<_> =
        runs.iter().map(|run| (run["cells"].as_u64(), run["quantities"]["aerofoil.cd"].as_f64().unwrap())).collect();
    drags.sort_by_key(|drag| drag.0);
    assert!(drags[0].1 - drags[1].1 > drags[1].1 - drags[2].1 && drags[1].1 > drags[2].1, "{drags:?}");
}
