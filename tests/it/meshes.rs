//! Meshes from files, and `rans2d mesh` on those that are not ready.

use serde_json::json;

use crate::workspace::{STEP, Workspace, assert_near, finish};

const LAMINAR: &str = "fluid.viscosity = 0.1\nturbulence.model = 'laminar'\n";
const GMSH_CASE: &str = "mesh.file = 'step_41.msh'\n[boundary]\ninlet = { type = 'inlet', speed = 1 }\n\
                         outlet = { type = 'outlet' }\nwall = { type = 'wall' }\n";

fn with_case(case: &str, files: &[&str]) -> Workspace {
    let workspace = Workspace::empty();
    workspace.write("case.toml", format!("{LAMINAR}{case}"));
    for name in files {
        workspace
            .write(name, std::fs::read(format!("{}/tests/data/meshes/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    }
    workspace
}

fn inflow(workspace: &Workspace, inlet: &str) -> f64 {
    workspace.json("results/case/summary.json")["openings"][inlet]["flow_rate"].as_f64().unwrap().abs()
}

#[test]
fn a_gmsh_mesh_keeps_its_names_and_can_be_scaled_and_refined() {
    let workspace = with_case(GMSH_CASE, &["step_41.msh"]);
    workspace.run("run case.toml --refine 3.5 --set mesh.scale=2", 0);
    assert_near(inflow(&workspace, "inlet"), 2.0, 1e-9);
    workspace.write("case.toml", format!("{LAMINAR}{}", GMSH_CASE.replace("wall =", "walls =")));
    assert!(workspace.run("run case.toml", 2).err.contains("the boundaries of the mesh are `inlet`, `outlet`, `wall`"));
    let drawn: serde_json::Value = serde_json::from_str(&workspace.run("mesh step_41.msh --json", 0).out).unwrap();
    assert_eq!((&drawn["cells"], drawn["undefined"].as_array().unwrap().len()), (&json!(10), 3));
}

#[test]
fn a_plot3d_wedge_is_axisymmetric() {
    let case = "mesh = { file = 'wedge.xyz', map = 'wedge.nmf' }\n\
                boundary = { in = { type = 'inlet', speed = 1 }, out = { type = 'outlet' }, w = { type = 'wall' } }";
    let workspace = with_case(case, &["wedge.xyz", "wedge.nmf"]);
    workspace.run("run case.toml", 0);
    assert_near(inflow(&workspace, "in"), std::f64::consts::PI * (0.12 * 0.12 - 0.07 * 0.07), 1e-9);
    workspace.run("check results/case/resolved.toml", 0);
    assert!(workspace.run("run case.toml --set mesh.geometry=planar", 2).err.contains("wedge"));
}

#[test]
fn other_formats_get_their_way_out() {
    let workspace = with_case(GMSH_CASE, &[]);
    for (name, text, words) in [
        ("a.geo", "Point(1) = {0, 0, 0};", "gmsh -2"),
        ("a.msh", "(0 \"grid\")", "fluentMeshToFoam"),
        ("a.bdf", "$ by a mesher\nGRID,1", "a Nastran deck"),
        ("a.dwg", "AC1032", "save its plane section as DXF"),
        ("a.xyz", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9", "a Git LFS pointer"),
        ("a.vtu", "\n<!DOCTYPE html>\n<html></html>", "a web page"),
    ] {
        workspace.write(name, text);
        for command in [format!("check case.toml --set mesh.file={name}"), format!("mesh {name}")] {
            let message = workspace.run(&command, 2).err;
            assert!(message.contains(words), "{message}");
        }
        assert!(workspace.run(&format!("run {name}"), 2).err.contains("is not a case file"));
    }
    assert!(workspace.run("polar a.xyz --reynolds 1e6 --alpha 0", 2).err.contains("a Git LFS pointer"));
}

#[cfg(target_os = "linux")]
#[test]
fn what_would_exhaust_the_memory_is_refused() {
    let workspace = Workspace::new();
    let line = |number| format!("[[line]]\nname = 'n{number}'\nx = 1\npoints = 100000\n");
    workspace.write("lines.toml", STEP.to_owned() + &(0..100).map(line).collect::<String>());
    let with_cells = |cells: &str| {
        let block =
            "corners = [[0, 0], [1, 0], [1, 1], [0, 1]]\nwest = 'wall'\neast = 'wall'\nsouth = 'wall'\nnorth = 'wall'";
        format!("{LAMINAR}boundary.wall.type = 'wall'\n[[mesh.block]]\ncells = {cells}\n{block}")
    };
    workspace.write("vast.toml", with_cells("[5000, 4000]"));
    workspace.write("large.toml", with_cells("[1000, 700]"));
    for (arguments, status, words) in [
        ("mesh vast.toml", 2, "making a mesh of 20000000 cells needs"),
        ("mesh large.toml", 1, "exporting 700000 cells needs"),
        ("run lines.toml --threads 1", 1, "10000000 points on its lines needs"),
    ] {
        let mut shell = std::process::Command::new("sh");
        shell.current_dir(workspace.path(".")).args(["-c", "ulimit -v 500000 && exec \"$@\"", "sh"]);
        let message = finish(shell.arg(env!("CARGO_BIN_EXE_rans2d")).args(arguments.split(' ')), status).err;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn all_sides_without_a_name_are_reported_and_drawn() {
    let workspace = Workspace::empty();
    workspace.write("step.toml", STEP.replace("west = \"step\"", "").replace("west = \"inlet\"", ""));
    let message = workspace.run("run step.toml", 2).err;
    assert!(
        ["2 sides", "west side of block 1", "west side of block 3"].iter().all(|part| message.contains(part)),
        "{message}"
    );
    let printed = workspace.run("mesh step.toml --json", 0);
    let drawn: serde_json::Value = serde_json::from_str(&printed.out).unwrap();
    assert_eq!(
        drawn["unnamed"][1],
        json!({ "block": 3, "side": "west", "range": [1, 9], "ends": [[0.0, 0.0], [0.0, 1.0]] })
    );
    assert!(printed.err.contains("?2 has no name") && workspace.text("results/step-mesh/blocks.svg").contains("?2"));

    workspace.write("step.toml", STEP);
    assert!(workspace.run("mesh step.toml --set fluid.viscosity=-1", 2).err.contains("viscosity"));
}
