//! The conditions on the boundaries, and what is refused.

use std::path::Path;

use super::{Change, DATA, IMPORT, INFLOW, LAMINAR, MODEL, TRANSIENT, assert_each_gives, channel, copy};
use crate::workspace::assert_near;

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
    assert_each_gives(&[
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
        (&[(MODEL, "kEpsilon;", "RNGkEpsilon; RNGkEpsilonCoeffs { C1 1.5; C3 0; }")], "{ c_epsilon1 = 1.5 }"),
        (&[(MODEL, "kEpsilon;", "LRR; LRRCoeffs { Cs 0.22; wallReflection off; }")], "c_s = 0.22, wall_reflection = 0"),
        (&[(MODEL, "simulationType RAS", "simulationType laminar")], "\"inlet\", velocity = [2, 0]"),
        (&[("system/fvSchemes", "linearUpwind grad(U)", "upwind")], "convection = \"upwind\""),
        (&[("constant/fvOptions", "", "drag { type explicitPorositySource; active no; }")], "viscosity = 1e-5"),
    ]);
}

#[test]
fn each_condition_has_the_meaning_that_openfoam_gives_it() {
    let (walls, pattern) = ("\"(floor|roof)\"", "\".*\" { type noSlip; } \"wall\"");
    let profile =
        ("0/U", INFLOW, "groovyBC; variables \"h=1.5;\"; valueExpression \"vector(pos().y*(h-pos().y), 0, 0)\"");
    let code = "codedFixedValue; code #{ const vectorField& Cf = patch().Cf(); vectorField& U = *this;
        forAll(Cf, i) { U[i] = vector(3 * Cf[i].y() + 1/2, 0, 0); } #}";
    let mixing = ("0/epsilon", "fixedValue", "turbulentMixingLengthDissipationRateInlet; mixingLength 1");
    let stream = [
        ("0/U", INFLOW, "freestream; freestreamValue uniform (1 1 0)"),
        ("0/p", "inlet { value $internalField; type zeroGradient", "inlet { type freestreamPressure"),
    ];
    let pulse = (
        "0/U",
        INFLOW,
        "uniformFixedValue; uniformValue { type sine; frequency 0.5; amplitude (1 0 0); level (2 0 0); }",
    );
    let ramp = ("0/U", INFLOW, "surfaceNormalFixedValue; refValue uniform -3; ramp table ((0 0) (20 1))");
    assert_each_gives(&[
        (&[("0/U", "noSlip", "slip"), ("0/U", walls, pattern)], "roof = { type = \"wall\" }"),
        (&[("0/U", "noSlip", "movingWallVelocity; value uniform (1 0 0)")], "\"wall\", velocity = [1, 0]"),
        (&[("0/U", INFLOW, "flowRateInletVelocity; massFlowRate 4; rho none; rhoInlet 2")], "flow_rate = 20,"),
        (&[profile], "velocity = [\"y * (1.5 - y)\", 0]"),
        (
            &[profile, ("0/k", "fixedValue", "turbulentIntensityKineticEnergyInlet; intensity 0.5")],
            "k = \"pow(y * (1.5 - y), 2) * 0.375",
        ),
        (&[("0/U", INFLOW, code)], "velocity = [\"3 * y\", 0]"),
        (&[mixing, (MODEL, "kEpsilon;", "kEpsilon; Cmu 1.44;")], "length_scale = 0.125"),
        (&stream, "type = \"farfield\", speed = 1.4142135623730951, angle = 45"),
        (&[pulse, TRANSIENT[0], TRANSIENT[1]], "velocity = [\"2 + sin(t * 0.5 * 6.283185307179586)\", 0]"),
        (&[ramp], "speed = 1.5,"),
        (&[ramp, TRANSIENT[0], TRANSIENT[1]], "speed = \"3 * signal1\""),
        (
            &[
                LAMINAR,
                ("0/U", INFLOW, "zeroGradient"),
                ("0/p", "inlet { value $internalField; type zeroGradient", "inlet { type fixedValue; value uniform 3"),
            ],
            "inlet = { type = \"outlet\", pressure = 3 }",
        ),
    ]);
}

#[test]
fn an_outlet_keeps_the_turbulence_that_is_fixed_there() {
    let fixed = ["0/k", "0/epsilon"].map(|field| (field, "zeroGradient", "fixedValue"));
    assert_each_gives(&[(&fixed, "outlet = { type = \"outlet\", k = 0.01, epsilon = 0.01 }")]);
}

#[test]
fn what_gives_another_flow_is_noted() {
    assert_each_gives(&[
        (&[("0/U", "inletValue uniform (0 0 0)", "inletValue uniform (1 0 0)")], "does not take the `inletValue`"),
        (
            &[("0/U", INFLOW, "flowRateInletVelocity; volumetricFlowRate 1; novelty on")],
            "`boundaryField/inlet/novelty`",
        ),
        (&[("0/k", "fixedValue", "zeroGradient")], "comes in with the `internalField`"),
        (&[("0/k", "uniform 0.01", "uniform 0.1")], "has a spike where `inlet` meets a wall"),
        (&[("0/nut", "nutkWallFunction", "nutkWallFunction; E 5")], "on `floor`, `roof` changes"),
        (&[("0/nut", "nutkWallFunction", "nutLowReWallFunction")], "always has one"),
        (&[(MODEL, "kEpsilon;", "kEpsilon; kEpsilonCoeffs { eta0 4; }")], "cannot take `eta0`"),
        (&[(MODEL, "kEpsilon", "qZeta")], "the nearest, abe-kondoh-nagano"),
        (&[(MODEL, "turbulence on", "turbulence off")], "viscosity = 0.00091"),
    ]);
    let workspace = channel(&[(MODEL, "turbulence on;", "turbulence on; limitSomething true;")]);
    assert!(workspace.run("run foam", 0).err.contains("warning: these entries"));
    assert!(workspace.json("results/foam/summary.json")["warnings"].to_string().contains("RAS/limitSomething"));
    workspace.run("check results/foam/imported/case.toml", 0);
}

#[test]
fn a_refusal_lists_every_obstacle() {
    let workspace = channel(&[
        (MODEL, "simulationType RAS", "simulationType LES"),
        ("0/U", INFLOW, "waveVelocity"),
        ("0/p", "fixedValue", "waveTransmissive"),
        ("constant/fvOptions", "", "disc { type actuationDiskSource; }"),
    ]);
    let message = workspace.run("run foam", 2).err;
    for place in [MODEL, "0/U:", "0/p:", "constant/fvOptions:"] {
        assert!(message.contains(&format!("--> foam/{place}")), "{message}");
    }
    assert!(!workspace.path("results").exists());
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
    let cases: &[(Change, &str)] = &[
        (("0/U", INFLOW, "codedFixedValue; code #{ system(\"touch ran\"); #}"), "never runs"),
        (("constant/transportProperties", "1e-05", "#calc \"system(1)\""), "never runs"),
        (("constant/transportProperties", "Newtonian;", "BirdCarreau; nu0 1; nuInf 0; k 1; n 0.5;"), "BirdCarreau"),
        (("system/controlDict", "simpleFoam", "interFoam"), "interFoam"),
        ((MODEL, "simulationType RAS", "simulationType LES"), "LES"),
        ((MODEL, "kEpsilon", "mixingLength"), "--model"),
        ((MODEL, "turbulence on;", "turbulence on; #include \"absent\""), "cannot find"),
        (("constant/fvOptions", "", "disc { type actuationDiskSource; }"), "would change the flow"),
        (
            ("constant/MRFProperties", "", "rotor { cellZone all; nonRotatingPatches (roof); axis (0 0 1); omega 1; }"),
            "rotating zone",
        ),
        (("0/U", "(2 0 0)", "(2 0 1)"), "out of the plane"),
        (("0/U", "inletOutlet", "noSlip"), "no way out"),
        (("0/p", "[0 2 -2", "[1 -1 -2"), "not kinematic"),
        (("0/p", "zeroGradient", "fixedValue"), "must be `zeroGradient`"),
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
    let workspace = channel(&[(MODEL, "kEpsilon", "qZeta")]);
    assert!(workspace.run(&format!("{IMPORT} --model ssg"), 0).out.contains("qZeta and its coefficients"));
    std::fs::remove_dir_all(workspace.path("foam/constant/polyMesh")).unwrap();
    assert!(workspace.run(&format!("{IMPORT} --model ssg"), 2).err.contains("blockMesh"));
    let moving = channel(&[TRANSIENT[0], ("constant/dynamicMeshDict", "", "dynamicFvMesh dynamicMotionSolverFvMesh;")]);
    assert!(moving.run(IMPORT, 2).err.contains("the mesh moves"));
}
