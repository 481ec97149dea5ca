//! What a run must doubt, and what it must not.

use rans2d::{Case, Overrides, Results};

use crate::solving::{converged, figure, load};
use crate::workspace::{STEP, Workspace, assert_near};

const UNSTABLE: &str = "likely to be unstable";

/// Half of a cylinder of unit diameter in a unit stream.
const HALF_BODY: &str = r#"
parameters = { re = 100, first = 0.03 }
fluid.viscosity = "1 / re"
turbulence.model = "laminar"
boundary = { body.type = "wall", middle.type = "symmetry", far = { type = "farfield", speed = 1 } }
[[mesh.block]]
corners = [[-0.5, 0], [0.5, 0], [20, 0], [-20, 0]]
arcs = { south = [0, 0.5], north = [0, 20] }
cells = [32, 32]
spacing_j = { first = "first" }
south = "body"
north = "far"
west = "middle"
east = "middle"
"#;

/// Half of a square bar, or a rib, on the floor of a channel.
const BAR: &str = r#"
fluid.viscosity = 1e-5
turbulence.model = "k-epsilon"
mesh.block = [
    { corners = [[-4, 0], [0, 0], [0, 0.5], [-4, 0.5]], cells = [16, 6], west = "in", south = "floor", east = "bar" },
    { corners = [[1, 0], [13, 0], [13, 0.5], [1, 0.5]], cells = [48, 6], west = "bar", south = "floor", east = "out" },
    { corners = [[-4, 0.5], [0, 0.5], [0, 3], [-4, 3]], cells = [16, 18], west = "in", north = "roof" },
    { corners = [[0, 0.5], [1, 0.5], [1, 3], [0, 3]], cells = [4, 18], south = "bar", north = "roof" },
    { corners = [[1, 0.5], [13, 0.5], [13, 3], [1, 3]], cells = [48, 18], east = "out", north = "roof" },
]
[boundary]
in = { type = "inlet", speed = 1, intensity = 0.02, viscosity_ratio = 10 }
out = { type = "outlet" }
floor = { type = "symmetry" }
roof = { type = "wall" }
bar = { type = "wall" }
"#;

/// A bank of square bars, each of which the periodic boundaries cut into four.
const BANK: &str = r#"
fluid.viscosity = 1e-5
turbulence.model = "k-epsilon"
drive = { bulk_velocity = 1, direction = [1, 0] }
mesh.block = [
    { corners = [[0.5, 0.5], [2.5, 0.5], [2.5, 1.5], [0.5, 1.5]], cells = [16, 8] },
    { corners = [[0, 0.5], [0.5, 0.5], [0.5, 1.5], [0, 1.5]], cells = [4, 8], west = "left", south = "bar", north = "bar" },
    { corners = [[2.5, 0.5], [3, 0.5], [3, 1.5], [2.5, 1.5]], cells = [4, 8], east = "right", south = "bar", north = "bar" },
    { corners = [[0.5, 0], [2.5, 0], [2.5, 0.5], [0.5, 0.5]], cells = [16, 4], south = "low", west = "bar", east = "bar" },
    { corners = [[0.5, 1.5], [2.5, 1.5], [2.5, 2], [0.5, 2]], cells = [16, 4], north = "high", west = "bar", east = "bar" },
]
[boundary]
left = { type = "periodic", partner = "right" }
right = { type = "periodic", partner = "left" }
low = { type = "periodic", partner = "high" }
high = { type = "periodic", partner = "low" }
bar = { type = "wall" }
"#;

const WING: &str = r#"
fluid.viscosity = 1e-6
turbulence.model = "spalart-allmaras"
mesh = { aerofoil = "naca0012", refine = 0.5 }
boundary = { aerofoil.type = "wall", farfield = { type = "farfield", speed = 1, angle = 14 } }
"#;

const DUCT: &str = r#"
fluid.viscosity = 1e-5
turbulence.model = "k-epsilon"
mesh.block = [{ corners = [[0, 0], [12, 0], [12, 2], [0, 1]], cells = [24, 12], west = "in", east = "out", south = "floor", north = "roof" }]
[boundary]
in = { type = "inlet", speed = 1, intensity = 0.05, length_scale = 0.07 }
out = { type = "outlet" }
floor = { type = "wall" }
roof = { type = "wall" }
"#;

fn with(settings: &[&str]) -> Overrides {
    let pairs = settings.iter().map(|setting| setting.split_once('=').unwrap());
    pairs.fold(Overrides::default(), |overrides, (key, value)| overrides.set(key, value))
}

fn warnings(text: &str, settings: &[&str]) -> String {
    load(text, &with(settings)).solve().warnings().join("\n")
}

#[test]
fn a_cylinder_and_a_sphere_are_unstable_beyond_their_onsets() {
    assert_eq!(warnings(HALF_BODY, &["parameters.re=40"]), "");
    let laminar = warnings(HALF_BODY, &[]);
    assert!(
        laminar.contains("`body` has a closed wake at a Reynolds number of 100") && laminar.contains("heat transfer")
    );
    let turbulent = ["parameters.re=6e4", "parameters.first=0.01", "turbulence.model=k-epsilon"];
    assert!(warnings(HALF_BODY, &turbulent).contains(UNSTABLE));

    let sphere = |reynolds| warnings(HALF_BODY, &["mesh.geometry=axisymmetric", "boundary.middle.type=axis", reynolds]);
    assert_eq!(sphere("parameters.re=150"), "");
    assert!(sphere("parameters.re=300").contains("loses its symmetry"));
}

#[test]
fn a_whole_cylinder_is_judged_by_its_own_stream_and_not_by_the_reference() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/cases/cylinder.toml");
    let is_unstable =
        |settings| Case::load(path, &with(settings).refine(0.5)).unwrap().solve().summary().contains(UNSTABLE);
    assert!(!is_unstable(&["reference.velocity=10", "reference.length=10"]));
    assert!(is_unstable(&["reference.velocity=0.1", "fluid.viscosity=0.01"]));
}

#[test]
fn bars_are_unstable_but_ribs_and_steps_are_not() {
    assert!(warnings(BAR, &[]).contains(UNSTABLE));
    assert!(!warnings(BAR, &["boundary.floor.type=wall"]).contains(UNSTABLE));
    assert!(warnings(BANK, &[]).contains("unstable: `bar` has"));
    assert!(!warnings(BANK, &["boundary.low={type='wall'}", "boundary.high={type='wall'}"]).contains(UNSTABLE));
    assert!(!warnings(STEP, &[]).contains(UNSTABLE));
}

#[test]
fn an_aerofoil_separates_where_its_side_does_and_is_unstable_only_in_stall() {
    let before_stall = converged(WING, Overrides::default());
    assert_near(figure(&before_stall, "aerofoil.separation"), figure(&before_stall, "aerofoil.separation_upper"), 1e-3);
    assert_eq!(before_stall.warnings(), [""; 0]);
    assert!(warnings(WING, &["boundary.farfield.angle=25"]).contains(UNSTABLE));
    let laminar = ["turbulence.model=laminar", "fluid.viscosity=2e-4", "boundary.farfield.angle=0", "mesh.refine=1"];
    assert!(!warnings(WING, &laminar).contains(UNSTABLE));
}

#[test]
fn a_wall_that_moves_with_the_stream_does_not_separate() {
    let results = converged(BAR, with(&["boundary.floor.type=wall", "boundary.roof.velocity=[1.05, 0]"]));
    assert!(results.quantity("roof.cf.first_zero").unwrap().is_some());
    assert_eq!(figure(&results, "roof.bubble_length"), 0.0);
}

#[test]
fn a_length_that_nobody_gave_is_printed_and_warned_of_by_run_and_check() {
    let here = Workspace::empty();
    here.write("body.toml", HALF_BODY);
    let large = "body.toml --set mesh.scale=30 --set parameters.re=1";
    let printed = here.run(&format!("run {large}"), 0);
    assert!(printed.out.contains("L = 1.000") && printed.err.contains("`body` is 30.00 long"), "{}", printed.err);
    assert!(here.run(&format!("check {large}"), 0).err.contains("`body` is 30.00 long"));
    assert_eq!(here.run(&format!("check {large} --set reference.length=30"), 0).err, "");
}

#[test]
fn a_run_repeats_the_warnings_about_its_mesh() {
    let here = Workspace::empty();
    here.write("duct.toml", DUCT.replace("[12, 2], [0, 1]", "[15, 1], [3, 1]"));
    let of_mesh = here.run("mesh duct.toml", 0).err;
    assert!(of_mesh.contains("the skew of the cells reaches 71.6"), "{of_mesh}");
    assert!(here.run("run duct.toml --set solver.max_iterations=1", 3).err.contains(&of_mesh));
}

#[test]
fn a_mesh_without_multigrid_is_warned_of_if_it_is_large() {
    let few_rows = |cells: &str, multigrid| {
        let text = DUCT.replace("[24, 12]", cells).replace("[12, 0], [12, 2]", "[900, 0], [900, 1]");
        warnings(&text, &["solver.max_iterations=1", multigrid]).contains("no multigrid")
    };
    assert!(few_rows("[300, 8]", "solver.multigrid=true"));
    assert!(!few_rows("[300, 8]", "solver.multigrid=false") && !few_rows("[30, 8]", "solver.multigrid=true"));
    assert!(!few_rows("[150, 16]", "solver.multigrid=true"));
}

#[test]
fn a_periodic_flow_that_nothing_drives_is_warned_of() {
    let undriven = BANK.replace("drive = { bulk_velocity = 1, direction = [1, 0] }", "solver.max_iterations = 1");
    assert!(warnings(&undriven, &[]).contains("nothing drives"));
    assert!(!warnings(&undriven, &["fluid.body_force=[1, 0]"]).contains("nothing drives"));
}

#[test]
fn an_inlet_with_a_total_pressure_gives_the_reference_velocity() {
    let driven = DUCT.replace("speed = 1", "total_pressure = 0");
    let results = converged(&driven, with(&["boundary.out.flow_rate=3"]));
    assert_near(figure(&results, "pressure_loss") / figure(&results, "pressure_loss_coefficient"), 4.5, 1e-6);
}

#[test]
fn a_roughness_length_gives_the_law_of_the_wall_that_starts_at_the_ground() {
    let advice = warnings(DUCT, &["boundary.floor.roughness=0.3", "solver.max_iterations=1"]);
    assert!(advice.contains("keep the cells and give `roughness_length`"), "{advice}");

    let column = r#"
        fluid.viscosity = 1e-7
        turbulence.model = "k-epsilon"
        drive.pressure_gradient = -1
        mesh.block = [{ corners = [[0, 0], [1, 0], [1, 1], [0, 1]], cells = [1, 50], west = "a", east = "b", south = "ground", north = "sky" }]
        [boundary]
        a = { type = "periodic", partner = "b" }
        b = { type = "periodic", partner = "a" }
        ground = { type = "wall", roughness_length = 0.005 }
        sky = { type = "slip" }
    "#;
    let results = converged(column, Overrides::default());
    let [u, k] = ["u", "k"].map(|name| results.field(name).unwrap()[0]);
    // With a unit shear stress, u u_k = ln((y + z0) / z0) / kappa at y = 2 z0.
    assert_near(u * (0.3 * k).sqrt(), 3_f64.ln() / 0.41, 0.01);
    assert_eq!(results.warnings(), [""; 0]);
}

#[test]
fn the_help_for_a_key_in_other_units_gives_the_unit() {
    for (setting, unit) in [("boundary.roof.heat_flx=100", "W/m²"), ("boundary.in.mass_flow_rate=1", "m³/s")] {
        let error = Case::from_text("duct", DUCT, ".", &with(&[setting])).err().unwrap().to_string();
        assert!(error.contains(unit), "{error}");
    }
}

#[test]
fn short_traverses_are_refused_and_one_in_two_passes_is_read() {
    let here = Workspace::empty();
    here.write("duct.toml", DUCT.replace("speed = 1", "profile = \"in.csv\""));
    for rows in [
        "0,1 0.5,1 1,1 0.01,2 0.4,2 0.99,2 0.02,3 0.6,3 0.98,3",
        "0,0 0.3,0.8 0.5,1 0.7,0.8 1,0 0.9,0.7 0.6,1.9 0.4,1.9 0.1,0.7",
    ] {
        here.write("in.csv", format!("y,u {rows}").replace(' ', "\n"));
        assert!(here.run("check duct.toml", 2).err.contains("another traverse"));
    }
    here.write("in.csv", "y,u 0,0 0.5,1 1,0 0.75,0.75 0.25,0.75 0.1,0.36".replace(' ', "\n"));
    here.run("check duct.toml", 0);
}

#[test]
fn what_is_odd_vanishes_on_an_axis_and_on_a_plane_of_symmetry() {
    let along_floor = |settings: &[&str]| {
        let common = ["line=[{name='middle', y=0, points=17}]", "scalar.prandtl=0.7", "boundary.roof.temperature=1"];
        converged(DUCT, with(&[&common, settings].concat()))
    };
    let column = |results: &Results, name| results.profile("middle").unwrap().column(name).unwrap().to_vec();
    let plane = along_floor(&["boundary.floor.type=symmetry"]);
    let swirl = "boundary.roof.angular_velocity=0.3";
    let axis = along_floor(&["boundary.floor.type=axis", "mesh.geometry=axisymmetric", swirl]);
    for (results, odd) in [(&plane, &["v", "uv", "vT"][..]), (&axis, &["v", "w", "uv", "vw", "uw", "vT"])] {
        odd.iter().for_each(|&name| assert_eq!(column(results, name), [0.0; 17], "{name}"));
        assert!(column(results, "uu").iter().all(|&uu| uu > 0.0));
    }
    column(&axis, "vv").into_iter().zip(column(&axis, "ww")).for_each(|(vv, ww)| assert_near(vv, ww, 1e-12));
}
