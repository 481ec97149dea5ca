//! Meshes that OpenFOAM would make with other programs than `blockMesh` alone.

use super::meshes::{BOX, nodes, with_blocks};
use super::{Change, DATA, IMPORT, LAMINAR, channel};
use crate::workspace::{Workspace, assert_near};

const VISCOUS: [Change; 2] = [LAMINAR, ("constant/transportProperties", "1e-05", "1")];
const WITH_BODY: [Change; 2] = [("0/U", "(floor|roof)", ".*"), ("0/p", "(floor|roof)", ".*")];

fn inflow(workspace: &Workspace) -> f64 {
    workspace.run("run foam --out results", 0);
    -workspace.json("results/summary.json")["openings"]["inlet"]["flow_rate"].as_f64().unwrap()
}

/// The length of a boundary of the mesh that was written.
fn length(workspace: &Workspace, name: &str) -> f64 {
    let (nodes, text) = (nodes(workspace), workspace.text("new/mesh.msh"));
    let group = text.lines().find_map(|line| line.strip_suffix(&format!(" \"{name}\""))?.strip_prefix("1 ")).unwrap();
    let rows = text.lines().map(|line| line.split(' ').collect::<Vec<_>>());
    let edges = rows.filter(|row| row.len() == 7 && row[1] == "1" && row[3] == group);
    let ends = edges.map(|row| [5, 6].map(|end| nodes[row[end].parse::<usize>().unwrap() - 1]));
    ends.map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1])).sum()
}

fn snapped(geometry: &str, changes: &[Change]) -> Workspace {
    let controls =
        "castellatedMeshControls { refinementSurfaces { body { level (2 2); } } locationInMesh (0.1 1.9 0.5); }";
    let dictionary = format!("geometry {{ {geometry} }} {controls} meshQualityControls {{ #includeEtc \"any\" }}");
    let files = [("system/snappyHexMeshDict", "", &*dictionary), ("Allrun", "", "blockMesh\nsnappyHexMesh -overwrite")];
    with_blocks(BOX, &[&files[..], &VISCOUS, &WITH_BODY, changes].concat())
}

/// A prism on these corners, whose top has `taper` times their y.
fn obj(corners: &[[f64; 2]], taper: f64) -> String {
    let level = |z: f64, factor: f64| corners.iter().map(move |[x, y]| format!("v {x} {} {z}\n", factor * y));
    let count = corners.len();
    let sides = (0..count).map(|from| [from, (from + 1) % count].map(|corner| corner + 1));
    let faces = sides.map(|[from, to]| format!("f {from} {to}/1 {} {}\n", to + count, from + count));
    level(-1.0, 1.0).chain(level(2.0, taper)).chain(faces).collect()
}

#[test]
fn the_surfaces_for_snappy_hex_mesh_are_cut() {
    let central = ("system/fvSchemes", "linearUpwind grad(U)", "linear");
    let cylinder = snapped("body { type cylinder; point1 (2 1 -1); point2 (2 1 2); radius 0.5; }", &[central]);
    assert_near(length(&cylinder, "body"), std::f64::consts::PI, 1e-4);
    let text = cylinder.text("new/case.toml");
    assert!(text.contains("in place of snappyHexMesh's") && text.contains("linear-upwind"), "{text}");

    // One that stands on the floor, and one that crosses it.
    for bottom in [0, -1] {
        let step = snapped(&format!("body {{ type box; min (1 {bottom} -1); max (2.5 0.5 2); }}"), &[]);
        assert_near(length(&step, "body"), 2.5, 1e-9);
        assert_near(length(&step, "floor"), 2.5, 1e-9);
    }

    let (file, wedge) = ("a.obj { type triSurfaceMesh; name body; }", [[1.0, 0.5], [2.2, 0.5], [2.2, 1.0]]);
    let with_file = |text: &str| snapped(file, &[("constant/triSurface/a.obj", "", text)]);
    assert_near(length(&with_file(&obj(&wedge, 1.0)), "body"), 3.0, 1e-9);
    let open = obj(&wedge, 1.0).replace("f 1 2/1", "# 1 2/1");
    for (text, cause) in [(obj(&wedge, 1.5), "three-dimensional"), (open, "has a gap"), ("v 1 2".into(), "damaged")] {
        let message = with_file(&text).run(IMPORT, 2).err;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_binary_surface_is_read_whatever_its_header() {
    let corners = [[1.0_f32, 0.5], [2.0, 0.5], [2.0, 1.5], [1.0, 1.5]];
    let mut bytes = [&[0; 80][..], &8_u32.to_le_bytes()].concat();
    for side in 0..4 {
        let ([a, b], [c, d]) = (corners[side], corners[(side + 1) % 4]);
        for triangle in [[a, b, -1.0, c, d, -1.0, c, d, 2.0], [a, b, -1.0, c, d, 2.0, a, b, 2.0]] {
            bytes.extend([0; 12].into_iter().chain(triangle.into_iter().flat_map(f32::to_le_bytes)).chain([0; 2]));
        }
    }
    let workspace = snapped("body { type triSurfaceMesh; file \"a.stl\"; scale 1.25; }", &[]);
    workspace.write("foam/constant/geometry/a.stl", bytes);
    assert_near(length(&workspace, "body"), 5.0, 1e-9);
}

#[test]
fn a_patch_is_extruded_straight_or_as_a_wedge() {
    let deep =
        BOX.replace("(4 4 1)", "(4 4 3)").replace("boundary (", "boundary (base { type patch; faces ((0 3 2 1)); } ");
    let metered = ("0/U", super::INFLOW, "flowRateInletVelocity; volumetricFlowRate 1");
    for (model, expected) in [
        ("linearNormal; nLayers 1; linearNormalCoeffs { thickness 0.25; }", 4.0),
        (
            "wedge; sectorCoeffs { axisPt (0 0 0); axis (1 0 0); angle 2; }",
            std::f64::consts::TAU / 2_f64.to_radians().sin(),
        ),
    ] {
        let dictionary = format!("constructFrom patch; sourceCase \".\"; sourcePatches (base); extrudeModel {model}");
        let files = [("system/extrudeMeshDict", "", &*dictionary), ("Allrun", "", "blockMesh; extrudeMesh"), metered];
        assert_near(inflow(&with_blocks(&deep, &[&files[..], &VISCOUS].concat())), expected, 1e-9);
    }
}

#[test]
fn the_file_of_a_converter_is_read() {
    // Two squares, and a triangle on top.
    let fluent = "(0 \"a ) comment\") (2 2) (10 (0 1 7 0)) (10 (1 1 7 1 2) (0 0 1 0 2 0 2 1 1 1 0 1 1.5 2))
        (13 (3 1 2 2 2) (2 5 1 2 4 5 2 3)) (13 (4 3 3 a 2) (6 1 1 0)) (13 (5 4 4 5 0) (2 3 4 2 0))
        (13 (a 5 9 3 2) (1 2 1 0 3 2 0 2 5 6 1 0 4 7 3 0 7 5 3 0))
        (45 (4 velocity-inlet inlet)()) (45 (5 pressure-outlet outlet)()) (39 (10 wall floor)())";
    let workspace =
        with_blocks(BOX, &[LAMINAR, ("a.msh", "", fluent), ("Allrun", "", "fluentMeshToFoam -scale 2 a.msh")]);
    assert_near(length(&workspace, "floor"), 6.0 + 2.0 * 5_f64.sqrt(), 1e-12);

    let gmsh =
        std::fs::read_to_string(format!("{DATA}/meshes/step_solid.msh")).unwrap().replace("\"wall\"", "\"floor\"");
    let planes = ["0/U", "0/p"].map(|field| (field, "    inlet {", "    front { type empty; } inlet {"));
    let with_script =
        |script| with_blocks(BOX, &[&[("a.msh", "", &*gmsh), ("Allrun", "", script)], &planes[..], &VISCOUS].concat());
    let (plain, scaled) =
        (with_script("gmshToFoam a.msh"), with_script("gmshToFoam a.msh\ntransformPoints -scale '(3 3 3)'"));
    assert_near(inflow(&scaled), 3.0 * inflow(&plain), 1e-9);
    assert_near(inflow(&plain), 2.0 * length(&plain, "inlet"), 1e-9);
    assert!(with_script("gmshToFoam b.msh").run(IMPORT, 2).err.contains("nor the file for `gmshToFoam b.msh`"));
}

#[test]
fn macros_and_lists_of_points_are_read_and_other_code_is_refused() {
    let with_m4 = |calc: &str| {
        let head = format!(
            "changecom(//)changequote([,]) define(calc, [esyscmd({calc})]) define(N, 3) define([N], incr(N)) dnl N(\n"
        );
        let text = head + &BOX.replace("(4 4 1)", "(N calc(N**2 / 8) 1)");
        let workspace = channel(&[("system/blockMeshDict.m4", "", &text)]);
        std::fs::remove_dir_all(workspace.path("foam/constant/polyMesh")).unwrap();
        workspace
    };
    assert_eq!(nodes(&with_m4("perl -e 'use POSIX; print ($1)'")).len(), 5 * 3);
    for command in ["touch ran", "perl -e 'print (system(\"touch ran\"))'"] {
        let workspace = with_m4(command);
        assert!(workspace.run(IMPORT, 2).err.contains("never runs code") && !workspace.path("ran").exists());
    }

    let code = "w 4; vertices #codeStream { code #{ pointField points(4); points[0] = point(0, 0, -1); points[1] = point($w, 0, -1);
        points[2] = point($w, 4/2, -1); points[3] = point(0, 2, -1); // And their images.
        label sz = points.size(); points.setSize(2*sz);
        for (label i = 0; i < sz; i++) { const point& pt = points[i]; points[i+sz] = point(pt.x(), pt.y(), -pt.z()); }
        os << points; #}; };";
    let coded = format!("{code} {}", BOX.split_once(';').unwrap().1);
    assert_eq!(nodes(&with_blocks(&coded, &[])), nodes(&with_blocks(BOX, &[])));
    let message = with_blocks(&coded.replace("os <<", "points *= 2; os <<"), &[]).run(IMPORT, 2).err;
    assert!(message.contains("never runs"), "{message}");
}
