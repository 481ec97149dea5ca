mod errors;
mod inlets;
mod meshing;
mod scalar;

use tempfile::TempDir;

use super::*;
use rans2d_input::Result;
use rans2d_solver::{Boundary, DrivenBy};

const DUCT: &str = r#"
[parameters]
height = 1

[fluid]
viscosity = 1e-5

[turbulence]
model = "k-epsilon"

[[mesh.block]]
corners = [[0, 0], [2, 0], [2, "height"], [0, "height"]]
cells = [4, 8]
west = "inlet"
south = "wall"
north = "wall"

[[mesh.block]]
corners = [[2, 0], [4, 0], [4, "height"], [2, "height"]]
cells = [6, 8]
east = "outlet"
south = "wall"
north = "wall"

[boundary]
inlet = { type = "inlet", velocity = [1, 0], k = 0.01, epsilon = 0.02 }
outlet = { type = "outlet" }
wall = { type = "wall" }
"#;

const PERIODIC: [&str; 2] = ["boundary.inlet={type='periodic'}", "boundary.outlet={type='periodic'}"];

fn overrides(set: &[&str]) -> Overrides {
    Overrides { set: set.iter().map(ToString::to_string).collect(), ..Overrides::default() }
}

/// The duct with these assignments, in a folder that holds `files`.
fn load_with(files: &[(&str, &[u8])], set: &[&str]) -> Result<Case> {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    Case::from_text("duct", DUCT, folder.path(), &overrides(set))
}

#[track_caller]
fn load(set: &[&str]) -> Case {
    Case::from_text("duct", DUCT, "", &overrides(set)).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_refused(result: Result<Case>, words: &[&str]) {
    let message = result.err().unwrap_or_else(|| panic!("no error with {words:?}")).to_string();
    assert!(words.iter().chain(&["help:"]).all(|word| message.contains(word)), "{words:?} are not all in\n{message}");
}

#[track_caller]
fn assert_near(ours: f64, expected: f64, share: f64) {
    assert!((ours - expected).abs() <= share * expected.abs(), "{ours} is not {expected}");
}

fn coefficient(case: &Case, name: &str) -> f64 {
    case.model.coefficients.iter().find(|coefficient| coefficient.name == name).unwrap().value
}

#[test]
fn parameters_reach_geometry_counts_and_values() {
    let case = load(&["parameters.height=3", "fluid.viscosity=height / 1000", "mesh.block.1.cells.1=height * 2.4"]);
    assert_eq!(case.problem.mesh.bounds()[1], [4.0, 3.0]);
    assert_eq!((case.problem.viscosity, case.problem.mesh.blocks[0].cells), (0.003, [7, 8]));
}

#[test]
fn the_resolved_case_echoes_everything_and_loads_to_itself() {
    let changes =
        Overrides { refine: Some(2.0), model: Some("shih-zhu-lumley".into()), ..overrides(&["solver.tolerance=1e-6"]) };
    let case = Case::from_text("duct", DUCT, "", &changes).unwrap();
    let coefficients = case.model.coefficients.iter().map(|coefficient| format!("\n{} = ", coefficient.name));
    for line in coefficients.chain(["format = 1", "tolerance = 1e-6", "algorithm = \"simplec\""].map(String::from)) {
        assert!(case.resolved.contains(&line), "{line}");
    }
    let again = Case::from_text("resolved", &case.resolved, "elsewhere", &Overrides::default()).unwrap();
    assert_eq!((&again.resolved, &again.problem.mesh.points), (&case.resolved, &case.problem.mesh.points));
    let halved = Case::from_text("resolved", &case.resolved, "", &Overrides::default().refine(0.5)).unwrap();
    assert_eq!(halved.problem.mesh.cell_count(), 80);
}

#[test]
fn coefficients_stay_with_their_model() {
    let text = format!("{DUCT}[turbulence.coefficients]\nc_mu = 0.08\n");
    let load = |overrides| Case::from_text("duct", &text, "", &overrides).unwrap();
    assert_eq!(coefficient(&load(Overrides::default().model("k-epsilon")), "c_mu"), 0.08);
    let other = load(overrides(&["turbulence.coefficients.sigma_k=2"]).model("rng-k-epsilon"));
    assert_eq!((coefficient(&other, "c_mu"), coefficient(&other, "sigma_k"), other.warnings.len()), (0.0845, 2.0, 1));
}

#[test]
fn a_typed_relation_takes_numbers_formulas_and_parameters() {
    let case = load(&["turbulence.model=custom", "turbulence.relation={c_mu='0.2 * height', beta1=0}"]);
    let closure = &case.problem.closure;
    assert_near(closure.stress(&Default::default(), &closure.values_from(2.0, 1.0, 0.0)).eddy_viscosity, 0.8, 1e-12);
}

#[test]
fn a_drive_follows_the_period_or_the_duct() {
    let drive = load(&[&PERIODIC[..], &["drive.pressure_gradient=-0.5"]].concat()).problem.drive.unwrap();
    assert!(drive.direction == [1.0, 0.0, 0.0] && matches!(drive.by, DrivenBy::Force(0.5)));
    let duct = load(&[&PERIODIC[..], &["mesh.geometry=cross-section", "drive.bulk_velocity=2"]].concat());
    assert_eq!((duct.problem.drive.unwrap().direction, duct.reference.velocity), ([0.0, 0.0, 1.0], Some(2.0)));
}

#[test]
fn walls_and_frames_turn_about_the_geometry_s_axis() {
    let pipe =
        ["mesh.geometry=axisymmetric", "boundary.axis.type=axis", "mesh.block.1.south=axis", "mesh.block.2.south=axis"];
    let case = load(
        &[&pipe[..], &["boundary.wall.angular_velocity=3", "frame.angular_velocity=2", "parameters.height=2"]].concat(),
    );
    let wall = &case.problem.boundaries[case.problem.mesh.patch_named("wall").unwrap()];
    assert!(matches!(wall, Boundary::Wall { velocity, .. } if velocity([1.0, 2.0]) == [0.0, 0.0, 6.0]));
    assert_eq!(case.problem.frame_rotation, [2.0, 0.0, 0.0]);
    assert_eq!(load(&["frame.angular_velocity=2"]).problem.frame_rotation, [0.0, 0.0, 2.0]);
}

#[test]
fn published_figures_are_those_of_the_model_and_parameters() {
    let figure = |value, rest| format!("{{quantity='inlet.pressure', value={value}, citation='A', {rest}}}");
    let figures = [
        figure(1, "at={height=1}"),
        figure(2, "at={height=2}"),
        figure(3, "model='ssg'"),
        figure(4, "model='k-epsilon'"),
    ];
    let case = load(&[&format!("published=[{}]", figures.join(","))]);
    assert_eq!(case.published.iter().map(|figure| figure.value).collect::<Vec<_>>(), [1.0, 4.0]);
    assert_eq!(case.all_published.len(), 4);
}

#[test]
fn measured_points_take_their_columns_and_factors() {
    let table = b"x/H;error;1000 Cf\n3;0,1;2,5\n1;0,1;4\n";
    let set = "measured=[{wall='wall', quantity='cf', table={file='cf.csv', columns={x='X/h', cf=3}, scale={cf=0.5}, offset={x=1}}}]";
    assert_eq!(load_with(&[("cf.csv", table)], &[set]).unwrap().measured[0].points, [[2.0, 2.0], [4.0, 1.25]]);
}

#[test]
fn the_manual_has_every_key() {
    let manual = [
        include_str!("../../../../docs/case-file.md"),
        include_str!("../../../../docs/grids.md"),
        include_str!("../../../../docs/outlines.md"),
        include_str!("../../../../docs/tables.md"),
        include_str!("../../../../docs/unsteady.md"),
        include_str!("../../../../docs/own-closure.md"),
        include_str!("../../../../docs/zones.md"),
    ]
    .concat();
    let words: Vec<&str> = manual.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    for (table, key) in schema::all_keys() {
        assert!(words.contains(&key) || table == "turbulence.relation", "{table}.{key}");
    }
}

#[test]
fn every_number_can_be_a_formula_in_the_parameters() {
    use rans2d_input::document::{Node, Value};
    fn as_formulas(node: &mut Node) {
        match &mut node.value {
            // Text in `columns` is the name of a column.
            _ if ["format", "one", "columns"].contains(&&*node.key) => {}
            Value::Number(number) => node.value = Value::Text(format!("one * {number:?}")),
            Value::List(nodes) | Value::Table(nodes) => nodes.iter_mut().for_each(as_formulas),
            _ => {}
        }
    }
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/data/case_format_1");
    let text =
        include_str!("../../../../tests/data/case_format_1/case.toml").replace("[parameters]", "[parameters]\none = 1");
    let mut document = Node::parse(&rans2d_input::Source::new("case.toml", &text)).unwrap();
    as_formulas(&mut document);
    assert!(document.to_string().matches("one * ").count() > 50);
    let [plain, with_formulas] = [text, document.to_string()].map(|text| {
        let case =
            Case::from_text("case", &text, folder, &Overrides::default()).unwrap_or_else(|error| panic!("{error}"));
        (case.solve().flow.probe("w", [3.0, 0.5]).unwrap(), format!("{:?}", (case.lines, case.view, case.reference)))
    });
    assert_eq!(plain, with_formulas);
}
