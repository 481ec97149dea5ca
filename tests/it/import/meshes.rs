//! Meshes that are made of a `blockMeshDict`, and meshes that must be made anew.

use super::{Change, IMPORT, LAMINAR, channel};
use crate::workspace::{Workspace, assert_near};

pub const BOX: &str = "vertices ((0 0 0) (4 0 0) (4 2 0) (0 2 0) (0 0 1) (4 0 1) (4 2 1) (0 2 1));
    blocks (hex (0 1 2 3 4 5 6 7) (4 4 1) simpleGrading (1 1 1));
    boundary (inlet { type patch; faces ((0 3 7 4)); } outlet { type patch; faces ((1 2 6 5)); }
        floor { type wall; faces ((0 1 5 4)); } roof { type wall; faces ((3 2 6 7)); });";

/// The channel with these blocks in place of its mesh.
pub fn with_blocks(dictionary: &str, changes: &[Change]) -> Workspace {
    let workspace = channel(&[&[("system/blockMeshDict", "", dictionary)], changes].concat());
    std::fs::remove_dir_all(workspace.path("foam/constant/polyMesh")).unwrap();
    workspace
}

pub fn nodes(workspace: &Workspace) -> Vec<[f64; 2]> {
    workspace.run(IMPORT, 0);
    let text = workspace.text("new/mesh.msh");
    let rows = text.lines().skip_while(|line| *line != "$Nodes").skip(2).take_while(|line| *line != "$EndNodes");
    rows.map(|row| [1, 2].map(|column| row.split(' ').nth(column).unwrap().parse().unwrap())).collect()
}

#[test]
fn nodes_lie_where_gradings_and_curves_put_them() {
    let both = |edge: &str| {
        format!(
            "edges ({} {});",
            edge.replace('Z', "0").replace("ENDS", "3 2"),
            edge.replace('Z', "1").replace("ENDS", "7 6")
        )
    };
    let half = 2.0_f64.sqrt();
    for (addition, old, new, node) in [
        (String::new(), "(1 1 1)", "(8 1 1)", [4.0 * 3.0 / 15.0, 0.0]),
        (String::new(), "(1 1 1)", "(1 ((1 1 -3) (3 1 1)) 1)", [0.0, 0.375]),
        ("n 2; scale #calc \"1.0 / $n\";".into(), "(4 4 1)", "($n 4 7)", [1.0, 0.25]),
        (both("arc ENDS (2 4 Z)"), "", "", [2.0 - half, 2.0 + half]),
        (both("arc ENDS origin (2 0 Z)"), "", "", [2.0, 2.0 * half]),
        (both("arc ENDS 90 (0 0 -1)"), "", "", [2.0, 2.0 * half]),
        (both("polyLine ENDS ((2 3 Z))"), "", "", [1.0, 2.5]),
        (both("spline ENDS ((2 3 Z))"), "", "", [1.0, 2.625]),
        (both("BSpline ENDS ((2 3 Z))"), "", "", [2.0, 2.0 + 2.0 / 3.0]),
    ] {
        let found = nodes(&with_blocks(&(addition.clone() + &BOX.replace(old, new)), &[]));
        assert!(
            found.iter().any(|own| (own[0] - node[0]).hypot(own[1] - node[1]) < 1e-12),
            "{addition} {new}: {found:?}"
        );
    }
}

#[test]
fn a_wedge_is_a_pipe_and_a_slab_far_from_the_axis_is_none() {
    let wedge = BOX.replace(
        "(4 2 0) (0 2 0) (0 0 1) (4 0 1) (4 2 1) (0 2 1)",
        "(4 2 -0.1) (0 2 -0.1) (0 0 0) (4 0 0) (4 2 0.1) (0 2 0.1)",
    );
    let slab = BOX
        .replace(" 0 0)", " 200 0)")
        .replace(" 0 1)", " 200 1)")
        .replace(" 2 0)", " 201 0)")
        .replace(" 2 1)", " 201 1)");
    for (dictionary, area) in [(wedge + "defaultPatch { type wedge; }", std::f64::consts::PI * 4.01), (slab, 1.0)] {
        let workspace = with_blocks(&dictionary, &[]);
        workspace.run("run foam --out results", 0);
        let flow_rate = workspace.json("results/summary.json")["openings"]["inlet"]["flow_rate"].as_f64().unwrap();
        assert_near(flow_rate.abs(), 2.0 * area, 1e-9);
    }
}

#[test]
fn the_steps_of_a_script_are_followed_or_refused() {
    let mirror =
        ("system/mirrorMeshDict", "", "pointAndNormalDict { point (0 0 0); normal (0 1 0); } planeTolerance 1e-6;");
    let script = "runApplication blockMesh\n# snappyHexMesh\nrunApplication -s big transformPoints -scale '(1 2 1)'\nmirrorMesh > log";
    let found = nodes(&with_blocks(BOX, &[mirror, ("Allrun", "", script)]));
    assert!(found.len() == 45 && found.contains(&[4.0, -4.0]));
    let message = with_blocks(BOX, &[("Allrun", "", &script.replace("# snappyHex", "subset"))]).run(IMPORT, 2).err;
    assert!(message.contains("`subsetMesh`"), "{message}");
}

#[test]
fn blocks_that_do_not_fit_are_refused() {
    for (old, new, cause) in [
        ("(0 3 7 4)", "(0 3 7 5)", "on no block"),
        ("(0 1 2 3 4", "(0 1 2 9 4", "no vertex `9`"),
        ("simpleGrading (1 1 1)", "edgeGrading (1 1 2 1 1 1 1 1 1 1 1 1)", "front and its back differ"),
        ("(4 4 1)", "(4 4.5 1)", "whole number"),
        (
            "(4 4 1) simpleGrading (1 1 1));",
            "(4 4 4) simpleGrading (1 1 1)); defaultPatch { type wall; }",
            "three-dimensional",
        ),
        ("vertices", "edges #codeStream { code #{ #}; }; vertices", "never runs"),
    ] {
        let message = with_blocks(&BOX.replace(old, new), &[]).run(IMPORT, 2).err;
        assert!(message.contains(cause) && message.contains("--> foam/system/blockMeshDict"), "{message}");
    }
}

#[test]
fn blocks_whose_nodes_do_not_meet_are_meshed_anew_with_their_wall_cells() {
    let pair = |cells: usize| {
        format!(
            "vertices ((0 0 0) (2 0 0) (2 1 0) (0 1 0) (0 0 1) (2 0 1) (2 1 1) (0 1 1) (2 0 0) (4 0 0) (4 1 0) (2 1 0) (2 0 1) (4 0 1) (4 1 1) (2 1 1));
            blocks (hex (0 1 2 3 4 5 6 7) (9 250 1) simpleGrading (1 1 1) hex (8 9 10 11 12 13 14 15) (2 {cells} 1) simpleGrading (1 1 1));
            patches (patch inlet ((0 3 7 4)) patch outlet ((9 10 14 13)) patch a ((1 2 6 5)) patch b ((8 11 15 12))
                wall floor ((0 1 5 4) (8 9 13 12)) wall roof ((3 2 6 7) (11 10 14 15)));
            mergePatchPairs ((a b));"
        )
    };
    assert_eq!(nodes(&with_blocks(&pair(250), &[])).len(), 12 * 251);

    let workspace = with_blocks(&pair(7), &[LAMINAR, ("constant/transportProperties", "1e-05", "0.1")]);
    assert!(workspace.run("run foam --out results --set mesh.cells=1000", 0).err.contains("a new mesh is made"));
    let y_plus = workspace.column("results/walls/floor.csv", "y_plus");
    let friction = workspace.column("results/walls/floor.csv", "tau_x");
    let middle = y_plus.len() / 2;
    assert_near(2.0 * y_plus[middle] * 0.1 / friction[middle].abs().sqrt(), 0.004, 0.1);
}

#[test]
fn a_zone_that_fills_the_domain_turns_the_frame() {
    // A quarter of the gap between two cylinders, of which the inner turns.
    let sector = "vertices ((1 0 0) (2 0 0) (0 2 0) (0 1 0) (1 0 1) (2 0 1) (0 2 1) (0 1 1));
        blocks (hex (0 1 2 3 4 5 6 7) rotor (16 16 1) simpleGrading (1 1 1));
        edges (arc 0 3 origin (0 0 0) arc 1 2 origin (0 0 0) arc 4 7 origin (0 0 1) arc 5 6 origin (0 0 1));
        boundary (floor { type wall; faces ((0 3 7 4)); } roof { type wall; faces ((1 2 6 5)); }
            a { type cyclic; neighbourPatch b; faces ((0 1 5 4)); } b { type cyclic; neighbourPatch a; faces ((3 2 6 7)); });";
    let zone = (
        "constant/MRFProperties",
        "",
        "all { cellZone rotor; nonRotatingPatches (roof); origin (0 0 0); axis (0 0 -1); omega 3; }",
    );
    let workspace = with_blocks(sector, &[LAMINAR, zone, ("constant/transportProperties", "1e-05", "1")]);
    workspace.run("run foam --out results", 0);
    assert!(workspace.text("results/imported/case.toml").contains("[frame]\nangular_velocity = -3"));
    // A quarter of 4 pi nu omega r1^2 r2^2 / (r2^2 - r1^2).
    let torque = workspace.json("results/summary.json")["quantities"]["roof.torque"].as_f64().unwrap();
    assert_near(torque, -4.0 * std::f64::consts::PI, 0.02);
}
