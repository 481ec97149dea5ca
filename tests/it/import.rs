//! `rans2d import`, on a small channel that blockMesh made, and on changes to it.

use std::path::Path;

use crate::workspace::{Workspace, assert_near};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");
const INFLOW: &str = "fixedValue; value uniform (2 0 0)";
const IMPORT: &str = "import foam --out new";

/// A file of the case, some text in it, and what is to replace that. With no text, the file is new.
type Change<'a> = (&'a str, &'a str, &'a str);

fn copy(workspace: &Workspace, from: &Path, to: &str) {
    for entry in std::fs::read_dir(from).unwrap().flatten() {
        let name = format!("{to}/{}", entry.file_name().display());
        match entry.path().is_dir() {
            true => copy(workspace, &entry.path(), &name),
            false => workspace.write(&name, std::fs::read(entry.path()).unwrap()),
        }
    }
}

fn channel(changes: &[Change]) -> Workspace {
    let workspace = Workspace::empty();
    copy(&workspace, &Path::new(DATA).join("foam_channel"), "foam");
    for (file, old, new) in changes {
        let name = format!("foam/{file}");
        let text = if old.is_empty() { String::new() } else { workspace.text(&name) };
        assert!(text.contains(old), "{file} has no `{old}`");
        workspace.write(&name, text.replace(old, new));
    }
    workspace
}

#[test]
fn an_imported_case_runs_without_the_old_one_and_edits_are_kept() {
    let workspace = channel(&[("system/controlDict", "deltaT", "functions { #includeFunc yPlus } deltaT")]);
    assert!(workspace.run(IMPORT, 0).out.contains("function objects"));
    workspace.run(IMPORT, 0);
    let edited = workspace.text("new/case.toml") + "# mine\n";
    workspace.write("new/case.toml", &edited);
    assert!(workspace.run(IMPORT, 2).err.contains("already exists"));
    assert_eq!(workspace.text("new/case.toml"), edited);

    std::fs::remove_dir_all(workspace.path("foam")).unwrap();
    workspace.run("run new/case.toml --refine 3 --out results", 0);
    let summary = workspace.json("results/summary.json");
    assert_eq!(summary["cells"], 108);
    assert_near(summary["openings"]["outlet"]["flow_rate"].as_f64().unwrap().abs(), 3.0, 1e-6);
}

#[test]
fn conditions_models_and_schemes_are_carried_over() {
    let model = "constant/turbulenceProperties";
    let cases: &[(&[Change], &str)] = &[
        (&[], "inlet = { type = \"inlet\", k = 0.01, epsilon = 0.01, velocity = [2, 0] }"),
        (&[("0/U", INFLOW, "flowRateInletVelocity; volumetricFlowRate constant 1")], "flow_rate = 5,"),
        (&[("0/U", INFLOW, "flowRateInletVelocity; massFlowRate 4; rhoInlet 2")], "flow_rate = 10,"),
        (&[("0/U", INFLOW, "surfaceNormalFixedValue; refValue uniform -3")], "speed = 3,"),
        (&[("0/k", "fixedValue", "turbulentIntensityKineticEnergyInlet; intensity 0.04")], "intensity = 0.04"),
        (
            &[("0/epsilon", "fixedValue", "turbulentMixingLengthDissipationRateInlet; mixingLength 2")],
            "length_scale = 2",
        ),
        (&[("0/p", "fixedValue", "fixedValue; value uniform 7")], "outlet = { type = \"outlet\", pressure = 7 }"),
        (
            &[
                ("0/p", "fixedValue", "totalPressure; p0 7"),
                ("0/k", "zeroGradient", "inletOutlet; inletValue 1"),
                ("0/epsilon", "zeroGradient", "fixedValue"),
            ],
            "type = \"open\", pressure = 7, k = 1,",
        ),
        (&[("0/U", "noSlip", "fixedValue; value uniform (1 0 0)")], "roof = { type = \"wall\", velocity = [1, 0] }"),
        (&[("0/U", "\"(floor|roof)\"", "roof { type slip; } wall")], "roof = { type = \"slip\" }"),
        (
            &[("0/nut", "nutkWallFunction", "nutkRoughWallFunction; Ks uniform 0.01; Cs uniform 0.6")],
            "roughness = 0.02",
        ),
        (&[(model, "kEpsilon;", "RNGkEpsilon; RNGkEpsilonCoeffs { C1 1.5; C3 0; }")], "{ c_epsilon1 = 1.5 }"),
        (&[(model, "kEpsilon;", "LRR; LRRCoeffs { Cs 0.22; wallReflection off; }")], "c_s = 0.22, wall_reflection = 0"),
        (&[(model, "simulationType RAS", "simulationType laminar")], "\"inlet\", velocity = [2, 0]"),
        (&[("system/fvSchemes", "linearUpwind grad(U)", "upwind")], "convection = \"upwind\""),
        (&[("constant/fvOptions", "", "drag { type explicitPorositySource; active no; }")], "viscosity = 1e-5"),
    ];
    for (changes, expected) in cases {
        let workspace = channel(changes);
        workspace.run(IMPORT, 0);
        assert!(workspace.text("new/case.toml").contains(expected), "{}", workspace.text("new/case.toml"));
    }
}

#[test]
fn values_that_vary_along_an_inlet_become_a_table() {
    let listed = [("0/U", INFLOW, "fixedValue; value nonuniform List<vector> 3((1 0 0) (2 0 0) (4 0 0))")];
    let mapped = [
        ("0/U", INFLOW, "timeVaryingMappedFixedValue; offset (0 0 0)"),
        ("constant/boundaryData/inlet/points", "", "((0 1.25 0) (0 0.25 0) (0 0.75 0) (0 0.75 1))"),
        ("constant/boundaryData/inlet/0/U", "", "4((4 0 0) (1 0 0) (2 0 0) (2 0 0))"),
    ];
    for changes in [&listed[..], &mapped] {
        let workspace = channel(changes);
        workspace.run(IMPORT, 0);
        assert_eq!(workspace.column("new/inlet.csv", "y"), [0.0, 0.25, 0.75, 1.25, 1.5]);
        assert_eq!(workspace.column("new/inlet.csv", "u"), [1.0, 1.0, 2.0, 4.0, 4.0]);
    }
}

#[test]
fn a_binary_wedge_round_y_becomes_an_axisymmetric_case() {
    let workspace = channel(&[("0/U", "(2 0 0)", "(0 2 0)")]);
    copy(&workspace, &Path::new(DATA).join("meshes/binary_wedge"), "foam/constant/polyMesh");
    workspace.run(IMPORT, 0);
    assert!(workspace.text("new/case.toml").contains("axis = { type = \"axis\" }"));
    workspace.run("run new/case.toml --out results", 0);
    let flow_rate = workspace.json("results/summary.json")["openings"]["inlet"]["flow_rate"].as_f64().unwrap();
    assert_near(flow_rate.abs(), 2.0 * std::f64::consts::PI * 1.5 * 1.5, 1e-9);
}

#[test]
fn what_would_change_the_flow_is_refused_at_its_line() {
    let model = "constant/turbulenceProperties";
    let cases: &[(Change, &str)] = &[
        (("0/U", INFLOW, "codedFixedValue; code #{ system(\"touch ran\"); #}"), "never runs"),
        (("constant/transportProperties", "1e-05", "#calc \"1e-5\""), "never runs"),
        (("constant/transportProperties", "Newtonian", "BirdCarreau"), "BirdCarreau"),
        (("system/controlDict", "simpleFoam", "buoyantSimpleFoam"), "buoyantSimpleFoam"),
        ((model, "simulationType RAS", "simulationType LES"), "LES"),
        ((model, "kEpsilon", "qZeta"), "--model"),
        ((model, "turbulence on", "turbulence off"), "frozen"),
        ((model, "kEpsilon;", "kEpsilon; kEpsilonCoeffs { eta0 4; }"), "eta0"),
        (("constant/fvOptions", "", "drag { type explicitPorositySource; }"), "would change the flow"),
        (("constant/MRFProperties", "", "rotor { omega 1; }"), "rotating zone"),
        (("constant/dynamicMeshDict", "", "dynamicFvMesh dynamicMotionSolverFvMesh;"), "moves"),
        (("0/p", "[0 2 -2", "[1 -1 -2"), "not kinematic"),
        (("0/p", "zeroGradient", "fixedValue"), "must be `zeroGradient`"),
        (("0/k", "fixedValue", "zeroGradient"), "`fixedValue`"),
        (("0/k", "zeroGradient", "fixedValue"), "static pressure"),
        (("0/nut", "nutkWallFunction", "nutkWallFunction; E 5"), "`E`"),
        (("0/U", "uniform (2 0 0)", "nonuniform List<vector> 1((2 0 0))"), "another mesh"),
        (("0/U", "\"(floor|roof)\"", "floor"), "no condition on `roof`"),
        (("constant/polyMesh/boundary", "nFaces          12", "nFaces 11"), "does not fit"),
    ];
    for (change, cause) in cases {
        let workspace = channel(&[*change]);
        let message = workspace.run(IMPORT, 2).err;
        assert!(message.contains(cause) && message.contains("--> foam/") && message.contains("help:"), "{message}");
        assert!(!workspace.path("new").exists());
    }
    let workspace = channel(&[(model, "kEpsilon", "qZeta")]);
    assert!(workspace.run(&format!("{IMPORT} --model ssg"), 0).out.contains("qZeta and its coefficients"));
    std::fs::remove_dir_all(workspace.path("foam/constant/polyMesh")).unwrap();
    assert!(workspace.run(&format!("{IMPORT} --model ssg"), 2).err.contains("blockMesh"));
}
