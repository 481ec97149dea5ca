//! Outlines from files, and outlines that are refused.

use std::f64::consts::PI;

use super::{DUCT, Draw, area, meshed};
use crate::workspace::{Workspace, assert_near};
use rans2d::{Case, Overrides};

const FILES: [(&str, &str); 4] = [
    ("duct.dxf", include_str!("../../data/outlines/duct.dxf")),
    ("duct.svg", include_str!("../../data/outlines/duct.svg")),
    ("bullet.csv", include_str!("../../data/outlines/bullet.csv")),
    ("triangles.su2", include_str!("../../data/outlines/triangles.su2")),
];
const BOX: &str = "{ name = 'wall', start = [-3, -3], path = [{ to = [5, -3] }, { to = [5, 3], name = 'outlet' }, \
                   { to = [-3, 3] }, { to = [-3, -3], name = 'inlet' }] }";

fn with_outlines(outlines: &str) -> String {
    format!("{DUCT}mesh.outline = [{outlines}]\n")
}

#[test]
fn a_drawing_and_a_picture_give_the_duct_that_they_show() {
    let [drawing, picture] = ["dxf", "svg"].map(|kind| meshed(&with_outlines(&format!("{{ file = 'duct.{kind}' }}"))));
    for case in [&drawing, &picture] {
        assert_near(area(case), 40.0 - (1.0 - 0.25 * PI) - PI * (0.25 + 0.32 + 0.25), 2e-4);
        let inlet = &case.problem.mesh.patches[case.problem.mesh.patch_named("inlet").unwrap()];
        assert!(inlet.faces.iter().all(|face| case.problem.mesh.face_shape(face).centre[1] < 3.0));
    }
    assert!(
        picture.warnings.is_empty()
            && drawing.warnings[0].contains("left out")
            && drawing.warnings[0].contains("`centre`")
    );
}

#[test]
fn a_table_keeps_its_corners_and_its_curves() {
    let case = meshed(&with_outlines(&format!("{BOX}, {{ name = 'wall', file = 'bullet.csv' }}")));
    // As a polygon it would be smaller by 0.01.
    assert!((48.0 - area(&case) - 4.0 - 0.5 * PI).abs() < 2e-3);
    assert!([[2.0, 1.0], [2.0, -1.0]].iter().all(|corner| case.problem.mesh.points.contains(corner)));
}

#[test]
fn triangles_are_refused_with_the_line_that_remeshes_them() {
    let blocks = meshed(&format!("{DUCT}mesh.file = 'quadrilaterals.su2'"));
    assert_eq!((blocks.blocks(), area(&blocks)), (vec![[4, 2]], 8.0));
    let here = Workspace::empty();
    here.write("triangles.su2", FILES[3].1);
    here.write("case.toml", format!("{DUCT}[mesh]\nfile = 'triangles.su2'"));
    let message = here.run("check case.toml", 2).err;
    let line = message.lines().find_map(|line| line.split_once("in place of `file`: ")).unwrap().1;
    assert_near(area(&meshed(&format!("{DUCT}[mesh]\n{line}"))), 8.0, 1e-12);
}

#[test]
fn a_faulty_outline_is_refused_with_the_place_and_drawn() {
    let here = Workspace::empty();
    here.write("layer.dxf", FILES[0].1.replace("ELLIPSE\n8\nwall", "ELLIPSE\n8\nwal"));
    let with_box = |other: &str| format!("{BOX}, {other}");
    for (outlines, words, is_drawn) in [
        (BOX.replace("[-3, -3], name", "[-3, -2], name"), "is open at (-3, -3)", true),
        (with_box("{ name = 'wall', centre = [0, 3], radius = 1 }"), "crosses or touches itself at (", true),
        (with_box("{ centre = [0, 0], radius = 1 }"), "has no name", true),
        (
            with_box(
                "{ name = 'wall', start = [0, 0], path = [{ to = [1, 0] }, { to = [1, 1] }, { to = [0, 0.01] }] }",
            ),
            "is open",
            true,
        ),
        (with_box("{ start = [0, -3], path = [{ to = [0, 3] }], zone = 'chip' }"), "zone is open at (0, -3)", true),
        (BOX.replace("[5, -3] }", "[5, -3], fillet = 7 }"), "no fillet of radius 7 fits at (5, -3)", false),
        ("{ file = 'layer.dxf' }".into(), "`wal` is not defined", false),
    ] {
        here.write("case.toml", with_outlines(&outlines));
        let message = here.run("check case.toml", 2).err;
        assert!(message.contains(words), "{message}");
        if is_drawn {
            here.run("mesh case.toml --out drawn", 2);
            assert!(here.text("drawn/outline.svg").contains(words));
        }
    }
}

/// Each file with some of its lines and words lost, doubled or changed.
#[test]
fn damaged_files_are_read_or_refused() {
    let rounds = std::env::var("DAMAGED_FILES").map_or(6, |rounds| rounds.parse().unwrap());
    let (here, mut draw, mut refused) = (Workspace::empty(), Draw(1), 0);
    for (name, text) in FILES.iter().cycle().take(rounds * FILES.len()) {
        let mut words: Vec<&str> = text.split_inclusive([' ', '\n', '"', ',']).collect();
        for _ in 0..draw.count(1, 3) {
            let [place, other] = [0; 2].map(|_| draw.count(0, words.len() as u32 - 1) as usize);
            words[place] =
                ["", words[other], words[other], "1e29\n", "1e-9\n", "0\n", "-1 "][draw.count(0, 6) as usize];
        }
        here.write(name, words.concat());
        let case = format!(
            "fluid.viscosity = 1\nturbulence.model = 'laminar'\nboundary.wall.type = 'wall'\nmesh.cells = 500\nmesh.outline = [{{ name = 'wall', file = '{name}' }}]"
        );
        let case = if name.ends_with("csv") {
            case
        } else {
            case.replace("boundary.wall.type = 'wall'", DUCT.lines().last().unwrap())
        };
        match Case::from_text("case", &case, here.path(""), &Overrides { solves_nothing: true, ..Overrides::default() })
        {
            Ok(case) => assert!(area(&case) > 0.0),
            Err(error) => refused += usize::from(error.to_string().contains("help")),
        }
    }
    assert!(refused > 0);
}
