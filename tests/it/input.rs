//! The commands that prepare a case, and files as users bring them.

use std::process::Command;

use crate::workspace::{STEP, Workspace, assert_near, finish};

/// A workspace with copies of these files of the project, at the same paths.
fn with_files(paths: &[&str]) -> Workspace {
    let workspace = Workspace::empty();
    for path in paths {
        workspace.write(path, std::fs::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    }
    workspace
}

#[test]
fn every_template_converges_and_none_replaces_a_file() {
    let workspace = Workspace::empty();
    let listing = workspace.run("new", 0).out;
    let names: Vec<&str> =
        listing.lines().skip(1).take_while(|line| !line.is_empty()).filter_map(|line| line.split(' ').next()).collect();
    assert!(names.len() >= 6);
    for name in names {
        assert!(workspace.run("new --help", 0).out.contains(name));
        workspace.run(&format!("new {name}"), 0);
        assert_eq!(workspace.run(&format!("check {name}.toml"), 0).err, "");
        workspace.run(&format!("run {name}.toml"), 0);
    }
    workspace.write("step.toml", "mine");
    assert!(workspace.run("new step", 2).err.contains("already exists"));
    assert_eq!(workspace.text("step.toml"), "mine");
    assert!(workspace.run("new pip", 2).err.contains("did you mean `pipe`"));
}

#[test]
fn a_shipped_case_is_written_with_its_grid() {
    let workspace = Workspace::empty();
    for (name, file) in [("cylinder", "deep/a.toml"), ("cylinder", "deep/b.toml"), ("cases/pipe", "pipe.toml")] {
        workspace.run(&format!("new {name} {file}"), 0);
        workspace.run(&format!("check {file}"), 0);
    }
    assert_eq!(workspace.text("pipe.toml"), include_str!("../../cases/pipe.toml"));
    workspace.write("cylinder.xyz", "mine");
    assert!(
        workspace.run("new cylinder", 2).err.contains("already exists") && !workspace.path("cylinder.nmf").exists()
    );
}

#[test]
fn a_case_in_format_1_runs_and_so_does_its_resolved_copy() {
    let workspace = with_files(&["tests/data/case_format_1/case.toml", "tests/data/case_format_1/inlet.csv"]);
    workspace.run("run tests/data/case_format_1/case.toml --out first", 0);
    let summary = workspace.json("first/summary.json");
    assert_eq!(summary["cells"], 28 * 11);
    assert_near(summary["openings"]["outlet"]["flow_rate"].clone(), 3.0, 1e-6);
    workspace.run("run first/resolved.toml --out second", 0);
    assert_eq!(workspace.json("second/summary.json")["walls"], summary["walls"]);
}

#[test]
fn a_case_typed_on_windows_is_the_same_case() {
    let workspace = Workspace::new();
    let text = format!("# 20 °C\n{STEP}").replace('\n', "\r\n");
    let marked = format!("\u{feff}{text}");
    let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let clean = workspace.run("check step.toml --resolved", 0).out;
    for bytes in [marked.as_bytes(), &wide, &encoding_rs::WINDOWS_1252.encode(&text).0] {
        workspace.write("windows/step.toml", bytes);
        assert_eq!(workspace.run("check windows/step.toml --resolved", 0).out, clean);
    }
    assert!(!workspace.run("check windows/step.toml", 0).err.contains("Windows-1252"));
    workspace.write("windows/step.toml", encoding_rs::WINDOWS_1252.encode(&STEP.replace("Small", "6°")).0);
    let printed = workspace.run("check windows/step.toml --resolved", 0);
    assert!(printed.out.contains("6° step") && printed.err.contains("read as Windows-1252"));
    workspace.write("data/inlet.csv", "y,u,k,epsilon\n0,1,1,1\n9,1,1,1\n");
    workspace.run(r"check step.toml --set boundary.inlet={type='inlet',profile='data\inlet.csv'}", 0);
}

#[test]
fn check_refuses_with_the_line_and_writes_nothing() {
    let workspace = Workspace::new();
    workspace.write(
        "step.toml",
        format!("published = [{{ quantity = 'flor.reattachment', value = 6, citation = 'A' }}]\n{STEP}"),
    );
    let printed = workspace.run("check step.toml", 2);
    assert!(
        printed.out.is_empty() && printed.err.contains("step.toml:1:") && printed.err.contains("`floor.reattachment`")
    );
    assert_eq!(workspace.files(".").len(), 1);
}

#[test]
fn mesh_measures_a_known_grid_and_expects_the_y_plus_of_the_run() {
    let workspace = Workspace::empty();
    workspace.run("new channel", 0);
    let survey = |set: &str| {
        serde_json::from_str::<serde_json::Value>(&workspace.run(&format!("mesh channel.toml --json {set}"), 0).out)
            .unwrap()
    };
    let sheared = survey(
        "--set mesh.block.1.corners=[[0,0],[1,0],[2,1],[1,1]] --set mesh.block.1.cells=[1,2] --set mesh.block.1.spacing_j.first=sqrt(2)/4",
    );
    for (measure, expected) in [("skew", 45.0), ("growth", 3.0), ("aspect_ratio", 8f64.sqrt())] {
        assert_near(sheared["quality"][measure]["max"].clone(), expected, 1e-9);
    }
    for (drive, share) in [("", 0.3), ("--set drive={pressure_gradient=-0.002}", 0.01)] {
        workspace.run(&format!("run channel.toml {drive}"), 0);
        let solved = workspace.json("results/channel/summary.json")["walls"]["wall"]["y_plus"]["mean"].clone();
        assert_near(survey(drive)["boundaries"]["wall"]["expected_y_plus"][0].clone(), solved, share);
    }
    assert!(workspace.run("check channel.toml --model launder-sharma", 0).err.contains("expect y+"));
    assert!(workspace.text("results/channel-mesh/mesh.html").contains("<svg"));
}

#[test]
fn the_shipped_grids_are_what_their_recipes_make() {
    for name in ["cylinder", "wavy_channel"] {
        let [recipe, grid] = ["toml", "xyz"].map(|extension| format!("meshes/{name}.{extension}"));
        let workspace = with_files(&[&recipe, &grid]);
        workspace.run(&format!("mesh {recipe} --out made"), 0);
        let [shipped, made] = [&grid, "made/mesh.xyz"].map(|path| {
            workspace.text(path).split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<f64>>()
        });
        assert!(shipped.len() == made.len() && shipped.iter().zip(made).all(|(a, b)| (a - b).abs() < 1e-9), "{name}");
    }
}

#[test]
fn the_cylinder_on_its_o_grid_has_the_published_drag() {
    let workspace = with_files(&["cases/cylinder.toml", "meshes/cylinder.xyz", "meshes/cylinder.nmf"]);
    workspace.run("run cases/cylinder.toml", 0);
    let force = workspace.json("results/cylinder/summary.json")["walls"]["cylinder"]["force"].clone();
    assert_near(force[0].clone(), 1.498 / 2.0, 0.02);
    assert!(force[1].as_f64().unwrap().abs() < 1e-3);
}

#[test]
fn a_run_of_a_wrong_case_exits_with_2_and_gives_file_line_cause_and_remedy() {
    let workspace = Workspace::empty();
    let last_corners = "corners = [[0, 0], [24, 0], [24, 1], [0, 1]]";
    // The text to replace, its replacement, the line at fault, the cause and the remedy.
    for (right, wrong, at, cause, remedy) in [
        ("viscosity =", "viscocity =", "viscocity", "unknown key", "did you mean `viscosity`"),
        ("\"k-epsilon\"", "'kEpsilon'", "kEpsilon", "unknown model", "did you mean `k-epsilon`"),
        ("\"nu\"", "-3e-5", "-3e-5", "must be positive", "give a value"),
        ("\"nu\"", "nan", "nan", "not a finite number", "give an ordinary number"),
        ("west = \"step\"", "", last_corners, "neither a name nor a neighbour", "`west = \"wall\"`"),
        ("[48, 8]", "[40, 8]", last_corners, "nodes do not match", "number of cells"),
        ("[24, 0], [24, 1]", "[24, 1], [24, 0]", "[24, 1], [24, 0]", "block 3 has a folded cell", "in order"),
        ("type = \"outlet\"", "type = \"wall\"", "inlet = {", "no way out", "`outlet`"),
    ] {
        let text = STEP.replacen(right, wrong, 1);
        workspace.write("step.toml", &text);
        let message = workspace.run("run step.toml", 2).err;
        let (number, line) = (1..).zip(text.lines()).find(|(_, line)| line.contains(at)).unwrap();
        let (error, help) = message.split_once("help:").unwrap();
        assert!(error.contains("step.toml:") && error.contains(&format!("{number} | {line}")), "{message}");
        assert!(error.contains(cause) && help.contains(remedy), "{message}");
        assert!(!workspace.path("results").exists());
    }
}

#[test]
#[cfg(unix)]
fn input_beyond_a_limit_is_refused_in_little_memory() {
    let workspace = Workspace::new();
    let sparse = |name: &str, start: &str, length: u64| {
        workspace.write(name, start);
        std::fs::File::options().write(true).open(workspace.path(name)).unwrap().set_len(length).unwrap();
    };
    sparse("long.toml", STEP, 1 << 30);
    sparse("long.xyz", "", 3 << 30);
    sparse("claims.xyz", &format!("1\n1000000 1000000\n{}", "0.5\n".repeat(300_000)), 1 << 30);
    workspace.write("repeats.xyz", "1\n5000 5000\n50000000*0.5");
    workspace.write("wide.toml", format!("assumed = [{}]", "'a',".repeat(2 << 20)));
    workspace.write("rows.csv", "0,1\n".repeat(1 << 20));
    for arguments in [
        "long.toml",
        "wide.toml",
        "step.toml --refine 1000",
        "step.toml --set mesh.block.1.cells=[1e6,1e6]",
        "step.toml --set mesh={file='long.xyz'}",
        "step.toml --set mesh={file='claims.xyz'}",
        "step.toml --set mesh={file='repeats.xyz'}",
        "step.toml --set boundary.inlet={type='inlet',profile='rows.csv'}",
        &format!("step.toml --set fluid.viscosity={}1", "-".repeat(3000)),
    ] {
        let mut shell = Command::new("sh");
        shell.current_dir(workspace.path(".")).args(["-c", "ulimit -d 200000 && exec \"$@\"", "sh"]);
        shell.args([env!("CARGO_BIN_EXE_rans2d"), "check"]).args(arguments.split(' '));
        assert!(finish(&mut shell, 2).err.contains("limit"), "{arguments}");
    }
}

#[test]
fn clockwise_corners_and_an_axis_off_by_rounding_give_the_same_flow() {
    let workspace = Workspace::empty();
    let pressure = |corners: &str, [south, north]: [&str; 2]| {
        let case = format!(
            "fluid.viscosity = 0.02\nturbulence.model = 'laminar'\nsolver.tolerance = 1e-8\nmesh.geometry = 'axisymmetric'\n\
             [[mesh.block]]\ncorners = {corners}\ncells = [12, 8]\nwest = 'in'\neast = 'out'\nsouth = '{south}'\nnorth = '{north}'\n\
             [boundary]\nin = {{ type = 'inlet', speed = 1 }}\nout.type = 'outlet'\naxis.type = 'axis'\nwall.type = 'wall'"
        );
        workspace.write("pipe.toml", case);
        workspace.run("run pipe.toml", 0);
        workspace.json("results/pipe/summary.json")["openings"]["in"]["pressure"].clone()
    };
    let clean = pressure("[[0, 0], [5, 0], [5, 1], [0, 1]]", ["axis", "wall"]);
    assert_near(pressure("[[0, 1], [5, 1], [5, 0], [0, 0]]", ["wall", "axis"]), clean.clone(), 1e-6);
    assert_near(pressure("[[0, 1e-6], [5, -1e-6], [5, 1], [0, 1]]", ["axis", "wall"]), clean, 1e-5);
}
