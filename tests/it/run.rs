//! `rans2d run`: its files, what it prints, and its exit statuses.

use crate::workspace::{STEP, Workspace, assert_near};

const PUBLISHED: &str = r#"
[[published]]
quantity = "floor.reattachment"
value = 7.0
uncertainty = 0.5
label = "for the test"
citation = "No source"
"#;

#[test]
fn a_run_writes_the_files_of_the_interface_and_prints_published_figures() {
    let here = Workspace::new();
    here.write("step.toml", [STEP, PUBLISHED].concat());
    let printed = here.run("run step.toml", 0);
    assert!(printed.err.contains("iteration") && printed.out.contains("7 ± 0.5"), "{}", printed.out);

    let summary = here.json("results/step/summary.json");
    assert_eq!(
        (&summary["format"], &summary["status"], &summary["cells"]),
        (&1.into(), &"converged".into(), &1280.into())
    );
    assert_near(summary["openings"]["inlet"]["flow_rate"].clone(), -2.0, 1e-12);
    assert_near(summary["openings"]["outlet"]["flow_rate"].clone(), 2.0, 1e-6);
    let reattachment = &summary["walls"]["floor"]["reattachment"].as_array().unwrap().last().unwrap()[0];
    assert_eq!(&summary["published"][0]["rans2d"], reattachment);

    let [x, cf] = ["x", "cf"].map(|heading| here.column("results/step/walls/floor.csv", heading));
    let last_reversed = cf.iter().rposition(|&cf| cf < 0.0).unwrap();
    assert!((x[last_reversed]..x[last_reversed + 1]).contains(&reattachment.as_f64().unwrap()));
    assert_eq!(here.column("results/step/profiles/x4.csv", "uv").len(), 24);
    assert!(here.column("results/step/residuals.csv", "error").last().unwrap() <= &1e-3);

    let report = here.text("results/step/report.html");
    assert!(report.contains("No source") && !report.contains("NaN") && !report.contains("href=\"http"));
    assert!(report.contains(&here.text("results/step/plots/streamlines.svg")));
}

#[test]
fn the_thread_count_changes_no_byte_and_the_resolved_case_repeats_the_run() {
    let here = Workspace::new();
    here.run("run step.toml --model shih-zhu-lumley --set parameters.nu=4e-5 --threads 1 --out one", 0);
    here.run("run step.toml --model shih-zhu-lumley --set parameters.nu=4e-5 --threads 3 --out three", 0);
    assert!(here.files("one") == here.files("three"));
    here.run("run one/resolved.toml --out again", 0);
    assert!(here.text("one/solution.vtu") == here.text("again/solution.vtu"));
}

#[test]
fn a_run_that_does_not_converge_says_so_everywhere() {
    let here = Workspace::new();
    let printed = here.run("run step.toml --set solver.max_iterations=2 --out out", 3);
    assert!(printed.out.contains("NOT CONVERGED") && printed.out.contains("largest residual"), "{}", printed.out);
    assert_eq!(here.json("out/summary.json")["status"], "iteration-limit");
    assert!(here.text("out/report.html").contains("NOT CONVERGED"));
}

#[test]
fn y_plus_out_of_range_is_warned_of_with_its_share() {
    let here = Workspace::new();
    let warning = "y+ is outside 15 to 500, the range of k-epsilon, on 100 % of `approach`";
    assert!(here.run("run step.toml --set parameters.nu=1e-6 --out out", 0).err.contains(warning));
    assert_eq!(here.json("out/summary.json")["walls"]["approach"]["y_plus"]["share_out_of_range"], 1.0);
    assert!(here.text("out/report.html").contains(&warning.replace("`approach`", "<code>approach</code>")));
    assert!(!here.run("run step.toml --set parameters.nu=1.5e-5", 0).err.contains("y+"));
}

#[test]
fn a_slip_in_a_quantity_is_found_before_solving() {
    let here = Workspace::new();
    here.write("step.toml", [STEP, &PUBLISHED.replace("reattachment", "reatachment")].concat());
    assert!(here.run("run step.toml", 2).err.contains("did you mean `floor.reattachment`?"));
    assert!(!here.path("results").exists());
}

#[test]
fn names_stay_text_and_inside_the_folder() {
    let here = Workspace::new();
    let case = STEP
        .replace("Small step", "<script>alert(1)</script>")
        .replace("south = \"floor\"", "south = \"../../<b>&\"")
        .replace("\nfloor =", "\n\"../../<b>&\" =")
        .replace("\"x4\"", "\"=cmd|'x'\"");
    here.write("step.toml", case);
    here.run("run step.toml --out deep/down/out", 0);
    for (name, content) in here.files("deep") {
        assert!(name.starts_with("down/out/"), "{name}");
        let text = String::from_utf8_lossy(&content);
        let is_markup = name.ends_with(".html") || name.ends_with(".svg");
        assert!(!is_markup || !(text.contains("<script") || text.contains("<b>&")), "{name}");
    }
    let summary = here.json("deep/down/out/summary.json");
    assert!(here.path("deep/down/out").join(summary["walls"]["../../<b>&"]["file"].as_str().unwrap()).is_file());
}
