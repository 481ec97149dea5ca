//! What a run says first, and what it warns of.

use std::f64::consts::PI;

use rans2d::{Case, Overrides};

use crate::solving::{converged, figure, load};
use crate::workspace::{STEP, Workspace, assert_near};

const DUCT: &str = r#"
fluid.viscosity = 1e-5
turbulence.model = "k-epsilon"
mesh.block = [{ corners = [[0, 0], [2, 0], [2, 1], [0, 1]], cells = [8, 16], west = "inlet", east = "outlet", south = "wall", north = "wall" }]
[boundary]
inlet = { type = "inlet", velocity = [1, 0], intensity = 0.05, length_scale = 0.1 }
outlet = { type = "outlet" }
wall = { type = "wall" }
"#;

#[test]
fn a_step_gives_its_loss_and_its_bubble_in_80_columns_and_its_face_has_no_reattachment() {
    let here = Workspace::new();
    let printed = here.run("run step.toml --out out", 0).out;
    assert!(printed.lines().all(|line| line.chars().count() <= 80), "{printed}");
    assert!(printed.contains("pressure_loss_coefficient") && printed.contains("floor.reattachment"), "{printed}");
    let summary = here.json("out/summary.json");
    assert!(
        summary["quantities"].get("step.reattachment").is_none()
            && summary["quantities"].get("step.separation").is_none()
    );
    let total = |name: &str| summary["openings"][name]["total_pressure"].as_f64().unwrap();
    assert_near(summary["quantities"]["pressure_loss"].clone(), total("inlet") - total("outlet"), 1e-12);
    assert_near(total("inlet") - summary["openings"]["inlet"]["pressure"].as_f64().unwrap(), 0.5, 1e-9);
    let step = &summary["walls"]["step"];
    assert!(step["pressure_force"][0] == step["force"][0] && step["friction_force"][1] == step["force"][1]);
}

#[test]
fn run_and_check_print_json() {
    let here = Workspace::new();
    assert_eq!(here.run("run step.toml --json --out out", 0).out, here.text("out/summary.json"));
    assert_eq!(
        here.run("run step.toml --json --out out --set solver.max_iterations=1", 3).out,
        here.text("out/summary.json")
    );
    let checked: serde_json::Value = serde_json::from_str(&here.run("check step.toml --json", 0).out).unwrap();
    assert!(checked["cells"] == 1280 && checked["warnings"].is_array());
}

#[test]
fn a_sweep_shows_the_main_quantities_and_the_warnings() {
    let here = Workspace::new();
    let printed = here.run("sweep step.toml --vary nu=1.5e-5,1e-6", 0);
    assert!(printed.out.contains("pressure_loss") && printed.out.contains("floor.reattachment"), "{}", printed.out);
    assert!(printed.out.lines().all(|line| line.chars().count() <= 80), "{}", printed.out);
    assert!(printed.err.contains("y+ is outside"), "{}", printed.err);
}

#[test]
fn the_stagnation_points_of_a_cylinder_are_no_reattachment() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/cases/cylinder.toml");
    let results = Case::load(path, &Overrides::default().refine(0.5)).unwrap().solve();
    for name in ["cylinder.reattachment", "cylinder.last_reattachment"] {
        assert_eq!(results.quantity(name).unwrap(), None);
    }
    // At a Reynolds number of 40 the flow separates about 54 degrees from the rear.
    assert_near(figure(&results, "cylinder.separation"), 0.5 * 54_f64.to_radians().cos(), 0.1);
}

#[test]
fn a_turning_cylinder_has_its_exact_torque_about_its_own_centre() {
    let text = r#"
        fluid = { density = 2, dynamic_viscosity = 1 }
        turbulence.model = "laminar"
        [[mesh.block]]
        corners = [[4, 0], [4, 0], [5, 0], [5, 0]]
        curves = { south = { x = "3 + cos(2*pi*t)", y = "-sin(2*pi*t)" }, north = { x = "3 + 2*cos(2*pi*t)", y = "-2*sin(2*pi*t)" } }
        cells = [64, 24]
        south = "rotor"
        north = "casing"
        [boundary]
        rotor = { type = "wall", angular_velocity = 1, centre = [3, 0] }
        casing = { type = "wall" }
    "#;
    let (name, torque) = converged(text, Overrides::default()).quantities().remove(0);
    assert_eq!(name, "rotor.shaft_torque");
    assert_near(torque, -16.0 * PI / 3.0, 0.03);
}

fn warnings(text: &str, overrides: Overrides) -> String {
    load(text, &overrides).solve().warnings().join("\n")
}

#[test]
fn flow_the_wrong_way_through_an_opening_is_warned_of() {
    let reversed = warnings(DUCT, Overrides::default().set("boundary.inlet.velocity", "[-1, 0]"));
    assert!(
        reversed.contains("leaves through the inlet") && reversed.contains("enters through the outlet"),
        "{reversed}"
    );
    // A floor that drags the fluid along draws it in by one part of the outlet.
    let through =
        DUCT.replace("west = \"inlet\"", "west = \"outlet\"").replace("south = \"wall\"", "south = \"inlet\"");
    let partly = warnings(&through, Overrides::default().set("boundary.inlet.velocity", "[1, 0.001]"));
    assert!(partly.contains("enters through the outlet"), "{partly}");
    assert!(!warnings(DUCT, Overrides::default()).contains("through"));
}

#[test]
fn roughness_above_the_wall_cell_asks_for_taller_cells_and_never_for_lower_ones() {
    let rough = |height| Overrides::default().set("boundary.wall.roughness", height).set("fluid.viscosity", 1e-7);
    let above = warnings(DUCT, rough(0.04));
    assert!(above.contains("make the wall cells taller, at least 0.08") && !above.contains("y+"), "{above}");
    assert_eq!(warnings(DUCT, rough(0.02)), "");
    assert!(warnings(DUCT, rough(1e-4)).contains("y+ is outside"));
}

#[test]
fn an_upright_wall_along_the_stream_gives_its_bubble_in_y() {
    let mut case: toml::Table = STEP.parse().unwrap();
    for block in case["mesh"]["block"].as_array_mut().unwrap() {
        block["corners"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|corner| corner.as_array_mut().unwrap().swap(0, 1));
    }
    case["boundary"]["inlet"]["velocity"].as_array_mut().unwrap().swap(0, 1);
    case.retain(|key, _| !["line", "view", "reference"].contains(&key));
    let [level, upright] = [STEP, &case.to_string()].map(|text| converged(text, Overrides::default()));
    assert_near(figure(&upright, "floor.reattachment"), figure(&level, "floor.reattachment"), 0.005);
}
