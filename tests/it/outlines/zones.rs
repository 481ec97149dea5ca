//! Zones from outlines, drawings and mesh files.

use super::{DUCT, load, meshed};
use crate::solving::figure;
use crate::workspace::{Workspace, assert_near};
use rans2d::{Case, Overrides, Status};

const FILTER: &str = "zone.filter = { type = 'porous', darcy = 100 }\n";
const CHIPS: &str = include_str!("../../../src/cli/templates/chips.toml");
const DIFFUSER: &str = include_str!("../../../src/cli/templates/filter.toml");
const ORIFICE: &str = include_str!("../../../src/cli/templates/orifice.toml");

fn area_of(case: &Case, zone: &str) -> f64 {
    let mesh = &case.problem.mesh;
    mesh.zone_cells(mesh.zone_named(zone).unwrap()).map(|(.., volume)| volume).sum()
}

#[test]
fn a_physical_surface_is_a_zone_only_if_the_case_has_its_table() {
    let quadrilaterals = format!("{DUCT}mesh.file = 'zoned_quadrilaterals.msh'\n");
    let plain = meshed(&quadrilaterals);
    assert!(plain.blocks() == [[6, 2]] && plain.problem.mesh.zones.is_empty());
    let zoned = load(&format!("{quadrilaterals}{FILTER}"), &Overrides::default().refine(2.0));
    assert_eq!(zoned.blocks(), [[4, 4]; 3]);
    assert_near(area_of(&zoned, "filter"), 1.0, 1e-9);
    let triangles = format!("{DUCT}mesh.outline = [{{ file = 'zoned_triangles.msh' }}]\n{FILTER}");
    assert_near(area_of(&meshed(&triangles), "filter"), 1.0, 1e-9);

    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/outlines");
    for (zone, words) in [("all", "is in both `all` and `filter`"), ("filtre", "groups of cells are `all`, `filter`")] {
        let text = format!("{quadrilaterals}{FILTER}zone.{zone}.type = 'fluid'");
        let error = Case::from_text("case", &text, folder, &Overrides::default()).err().unwrap().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn zones_are_read_from_a_picture_and_survive_being_written_as_blocks_and_as_vtk() {
    let here = Workspace::empty();
    let picture = r#"<svg xmlns="http://www.w3.org/2000/svg">
        <path id="wall" d="M0 0H6M0 -2H6"/><path id="inlet" d="M0 0V-2"/><path id="outlet" d="M6 0V-2"/>
        <path id="grille" d="M5 0V-2"/><rect id="filter" x="4" y="-2" width="0.5" height="2"/>
        <g id="pin"><circle id="circle7" cx="2" cy="-1" r="0.5"/></g></svg>"#;
    here.write("duct.svg", picture);
    let duct = DUCT.replace("boundary = {", "boundary = { grille = { type = 'screen', loss = 1 },");
    let zones = format!("{FILTER}zone.pin = {{ type = 'solid', conductivity = 1 }}\nscalar.prandtl = 1\n");
    here.write("case.toml", format!("{duct}{zones}mesh = {{ cells = 3000, outline = [{{ file = 'duct.svg' }}] }}"));
    let zones_of = |arguments: &str| {
        let report: serde_json::Value = serde_json::from_str(&here.run(arguments, 0).out).unwrap();
        report["zones"].clone()
    };
    let drawn = zones_of("mesh case.toml --blocks --json --out drawn");
    assert_near(drawn["pin"]["area"].clone(), 0.25 * std::f64::consts::PI, 0.005);
    assert_near(drawn["filter"]["area"].clone(), 1.0, 1e-9);
    let blocked = zones_of("mesh drawn/blocks.toml --json");
    assert_eq!(blocked["pin"]["cells"], drawn["pin"]["cells"]);
    assert_near(blocked["pin"]["area"].clone(), drawn["pin"]["area"].clone(), 0.002);

    let name = format!("zone_{}", drawn["pin"]["number"]);
    here.write("again.toml", format!("mesh.file = 'drawn/mesh.vtu'\nzone.{name}.type = 'fluid'"));
    assert_eq!(zones_of("mesh again.toml --json")[&name]["cells"], drawn["pin"]["cells"]);
}

#[test]
fn a_solid_gets_wall_cells_which_refining_can_hold() {
    let turbulent = Overrides::default().model("k-epsilon").set("parameters.speed", 200).set("mesh.cells", 3000);
    let height = |overrides: &Overrides| {
        let mesh = load(CHIPS, overrides).problem.mesh;
        let faces = &mesh.patches[mesh.patch_named("processor").unwrap()].faces;
        mesh.face_shape(&faces[faces.len() / 2]).cell_distance
    };
    let (given, finer) = (height(&turbulent), turbulent.clone().refine(2.0));
    assert_near(height(&finer.clone().set("mesh.hold_wall_cells", "['processor']")), given, 0.01);
    assert!(height(&finer) < 0.6 * given && height(&turbulent.set("mesh.y_plus", 1)) < 0.1 * given);
}

#[test]
fn a_line_through_a_solid_measures_the_fluid_alone() {
    let text = format!("{CHIPS}[[line]]\nname = 'cut'\nx = 0.045");
    let results = load(&text, &Overrides::default().set("mesh.cells", 4000)).solve();
    assert_eq!(results.status(), Status::Converged);
    assert_near(figure(&results, "cut.flow_rate"), 0.01, 0.01);
    // The solids are two fifths of its length, and would bring it below 0.6.
    assert!(figure(&results, "cut.uniformity") > 0.75);
}

#[test]
fn a_filter_at_the_end_of_a_steep_diffuser_is_meshed() {
    for cone in [0.06, 0.085, 0.1] {
        let overrides = Overrides { solves_nothing: true, ..Overrides::default() }.set("parameters.cone", cone);
        let case = load(DIFFUSER, &overrides);
        assert_near(area_of(&case, "filter"), std::f64::consts::PI * 0.04 * 0.05, 1e-4);
        assert!(rans2d_mesh::Quality::of(&case.problem.mesh).growth.iter().all(|&growth| growth < 5.0), "{cone}");
    }
}

#[test]
fn the_gradient_by_the_thickness_of_a_filter_is_that_of_a_sweep() {
    let overrides = Overrides::default()
        .model("k-epsilon")
        .set("mesh.cells", 1500)
        .set("mesh.drawn_at", "['parameters.thickness=0.05']")
        .set("solver.tolerance", 1e-7);
    let solved = |thickness: f64| load(DIFFUSER, &overrides.clone().set("parameters.thickness", thickness)).solve();
    let slope = solved(0.05).gradient(&[("filter_loss", &[1.0])]).unwrap().of("parameters.thickness").unwrap()[0];
    let [ahead, behind] = [0.051, 0.049].map(|thickness| figure(&solved(thickness), "filter_loss"));
    assert_near(slope, (ahead - behind) / 0.002, 0.02);
}

#[test]
fn the_orifice_has_the_discharge_coefficient_of_iso_5167() {
    let results = load(ORIFICE, &Overrides::default()).solve();
    assert_near(figure(&results, "discharge"), figure(&results, "discharge_iso_5167"), 0.01);
}
