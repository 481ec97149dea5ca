//! Cases in SI units, against the same flows in kinematic ones and against exact solutions.

use rans2d::{Case, Overrides};

use crate::solving::{converged, figure};
use crate::workspace::{STEP, Workspace, assert_near};

/// Developed laminar flow between a plane of symmetry and a heated wall. `FLUID` is to be filled in.
const CHANNEL: &str = r#"
FLUID
turbulence.model = "laminar"
reference = { length = 0.004, velocity = 0.1 }
mesh.block = [{ corners = [[0, 0], [0.02, 0], [0.02, 0.001], [0, 0.001]], cells = [24, 24], west = "in", east = "out", south = "middle", north = "wall" }]
[boundary]
in = { type = "inlet", velocity = ["0.15 * (1 - (1000 * y)^2)", 0], temperature = 293.15 }
out = { type = "outlet", pressure = 101325 }
middle = { type = "symmetry" }
wall = { type = "wall", heat_flux = 50 }
"#;

const AIR: &str = "fluid = { density = 1.25, dynamic_viscosity = 2e-5, specific_heat = 1000, conductivity = 0.025 }";

#[test]
fn a_heated_channel_has_its_exact_loss_force_and_nusselt_number_at_one_atmosphere() {
    let here = Workspace::empty();
    here.write("channel.toml", CHANNEL.replace("FLUID", AIR));
    let printed = here.run("run channel.toml --out out", 0);
    assert!(!printed.err.contains("warning"), "{}", printed.err);
    for words in ["101325.1", "[Pa]", "[N/m]", "W/m", "L = 0.004000 m"] {
        assert!(printed.out.contains(words), "{words}\n{}", printed.out);
    }
    let (summary, loss) = (here.json("out/summary.json"), 3.0 * 2e-5 * 0.1 * 0.02 / 1e-6);
    assert_near(summary["quantities"]["pressure_loss"].clone(), loss, 0.01);
    assert_near(summary["quantities"]["pressure_loss_coefficient"].clone(), loss / (0.5 * 1.25 * 0.01), 0.01);
    assert_near(summary["openings"]["in"]["pressure"].as_f64().unwrap() - 101325.0, loss, 0.01);
    let wall = &summary["walls"]["wall"];
    assert_near(wall["friction_force"][0].clone(), loss * 0.001, 0.01);
    assert_near(wall["pressure_force"][1].clone(), 0.5 * loss * 0.02, 0.01);
    assert_near(summary["scalar"]["walls"]["wall"]["heat_flow"].clone(), 50.0 * 0.02, 1e-9);
    assert_near(summary["quantities"]["out.T"].as_f64().unwrap() - 293.15, 1.0 / (1.25 * 1000.0 * 1e-4), 0.02);
    let column = |heading| here.column("out/walls/wall.csv", heading)[16];
    assert_near(column("nusselt_bulk"), 140.0 / 17.0, 0.01);
    assert_near(column("heat_flux"), 50.0, 1e-9);
    assert_near(column("stanton"), 50.0 / (1.25 * 1000.0 * 0.1 * (column("T") - 293.15)), 1e-6);
    assert_near(column("tau_x"), 3.0 * 2e-5 * 0.1 / 0.001, 0.01);
}

fn in_pascals() -> Overrides {
    Overrides::default().set("fluid.density", 1000).set("boundary.outlet.pressure", 101325)
}

#[test]
fn a_density_scales_the_stresses_and_leaves_the_flow_and_its_coefficients() {
    let [plain, dense] = [Overrides::default(), in_pascals()].map(|overrides| converged(STEP, overrides));
    assert_eq!(plain.field("u"), dense.field("u"));
    for (name, factor) in [
        ("floor.force_x", 1000.0),
        ("floor.force_y", 1000.0),
        ("floor.torque", 1000.0),
        ("pressure_loss", 1000.0),
        ("pressure_loss_coefficient", 1.0),
        ("floor.cp.min", 1.0),
        ("floor.cf.min", 1.0),
        ("floor.y_plus.mean", 1.0),
        ("floor.momentum_thickness@x=15", 1.0),
    ] {
        assert_near(figure(&dense, name), factor * figure(&plain, name), 1e-9);
    }
    assert_near(dense.field("p").unwrap()[0] - 101325.0, 1000.0 * plain.field("p").unwrap()[0], 1e-9);
}

#[test]
fn a_checkpoint_serves_a_case_in_other_units() {
    let here = Workspace::new();
    let dense = "--set fluid.density=1000 --set boundary.outlet.pressure=101325";
    here.run("run step.toml --out plain", 0);
    here.run(&format!("run step.toml {dense} --out dense"), 0);
    let iterations = |arguments: &str| {
        here.run(&format!("run step.toml {arguments} --out again"), 0);
        here.json("again/summary.json")["iterations"].clone()
    };
    let own = iterations("--restart plain");
    assert_eq!([iterations("--restart dense"), iterations(&format!("{dense} --restart plain"))], [own.clone(), own]);
}

#[test]
fn a_driving_force_is_a_gradient_of_the_true_pressure() {
    let text = r#"
        fluid = { density = 800, dynamic_viscosity = 40, body_force = [20, 0] }
        turbulence.model = "laminar"
        drive.pressure_gradient = -100
        mesh.block = [{ corners = [[0, 0], [1, 0], [1, 1], [0, 1]], cells = [1, 32], west = "a", east = "b", south = "wall", north = "middle" }]
        boundary = { a.type = "periodic", b.type = "periodic", wall.type = "wall", middle.type = "symmetry" }
    "#;
    let results = converged(text, Overrides::default());
    assert_near(figure(&results, "driving_force"), 100.0, 1e-12);
    assert_near(figure(&results, "bulk_velocity"), 1.0, 0.005);
    assert_near(figure(&results, "wall.force_x"), 120.0, 0.005);
}

#[test]
fn a_named_fluid_is_written_out_and_can_be_changed() {
    let here = Workspace::empty();
    here.write("channel.toml", CHANNEL.replace("FLUID", "fluid = \"water\""));
    let resolved = here.run("check channel.toml --resolved --set fluid.density=990", 0).out;
    assert!(resolved.contains("density = 990") && resolved.contains("conductivity = 0.598"), "{resolved}");
    here.write("resolved.toml", &resolved);
    assert_eq!(here.run("check resolved.toml --resolved", 0).out, resolved);
    here.run("run channel.toml --set fluid=air --set fluid.viscosity=2e-5 --set scalar.prandtl=1 --out out", 0);
    let summary = here.json("out/summary.json");
    assert!(summary["fluid"]["density"] == 1.2046 && summary["fluid"]["viscosity"] == 2e-5);
    assert!(summary["scalar"]["prandtl"] == 1.0 && summary["units"]["heat_flow"] == "W/m");
}

#[test]
fn properties_that_are_missing_or_at_odds_are_refused() {
    for (fluid, words) in [
        ("fluid = \"watter\"", "did you mean `water`"),
        ("fluid = 3", "must be a table"),
        ("fluid.dynamic_viscosity = 1", "needs `density`"),
        ("fluid = { viscosity = 1, density = 0 }", "positive"),
        ("fluid = { viscosity = 1, density = 1, dynamic_viscosity = 1 }", "cannot both"),
        ("fluid = { viscosity = 1, density = 1, conductivity = 1 }", "needs `specific_heat`"),
        ("fluid = { viscosity = 1, density = 1 }\nscalar.prandtl = 1", "W/m²"),
        (&format!("{AIR}\nscalar.prandtl = 7"), "another Prandtl number, 0.8"),
    ] {
        let loaded = Case::from_text("channel", &CHANNEL.replace("FLUID", fluid), "", &Overrides::default());
        let message = loaded.err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn defaults_behind_the_heat_transfer_are_warned_of() {
    let here = Workspace::empty();
    let case = CHANNEL.replace("FLUID", AIR).replace(", temperature = 293.15", "").replace("length = 0.004, ", "");
    here.write("channel.toml", case);
    let printed = here.run("run channel.toml", 0);
    assert!(printed.err.contains("enters by `in` at T = 0") && printed.err.contains("`reference.length` is not given"));
    assert_eq!(here.run("check channel.toml --set scalar.reference=20 --set reference.length=1", 0).err, "");
}
