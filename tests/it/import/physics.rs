//! Layouts, solvers, fluids, frames and sources.

use super::{Change, IMPORT, LAMINAR, MODEL, TRANSIENT, assert_each_gives, channel};
use crate::workspace::assert_near;

const FLUID: &str = "constant/transportProperties";
const HEAT: Change = (
    "0/T",
    "",
    "internalField uniform 300; boundaryField { \".*\" { type zeroGradient; }
    inlet { type fixedValue; value uniform 300; } floor { type fixedValue; value uniform 310; } }",
);
const GRAVITY: Change = ("constant/g", "", "value (0 -9.81 0);");
const ZONES: Change = (
    "system/topoSetDict",
    "",
    "actions ({ name c; type cellSet; action new; source boxToCell; box (1 -9 -9) (3 9 9); }
    { name z; type cellZoneSet; action new; source setToCellZone; sourceInfo { set c; } }
    { name f; type faceSet; action new; source boxToFace; box (1.9 -9 -9) (2.1 9 9); }
    { name f; type faceZoneSet; action new; source setToFaceZone; faceSet f; });",
);

#[test]
fn each_version_has_its_own_layout() {
    let old = [
        (MODEL, "", "simulationType RASModel;"),
        ("constant/RASProperties", "", "RASModel realizableKE; turbulence on;"),
    ];
    let newest = (
        "constant/momentumTransport",
        "",
        "simulationType RAS; RAS { model kEpsilon; kEpsilon { C2 1.7; } viscosityModel Newtonian; }",
    );
    assert_each_gives(&[
        (&old, "model = \"realizable-k-epsilon\""),
        (&[newest], "coefficients = { c_epsilon2 = 1.7 }"),
        (&[(MODEL, "kEpsilon;", "kEpsilon; \"(RNG)?kEpsilonCoeffs\" { C2 1.7; }")], "c_epsilon2 = 1.7"),
        (&[(MODEL, "kEpsilon;", "SSG; SSGCoeffs { C1 3; }")], "c_epsilon2 = 1.92, wall_c_mu = 0.09, c1 = 1.5"),
        (&[("system/controlDict", "simpleFoam", "icoFoam"), TRANSIENT[1]], "model = \"laminar\""),
        (&TRANSIENT, "[time]\nend = 10\nresolve = \"means\"\nstart = { velocity = [0, 0], k = 0.01, epsilon = 0.01 }"),
    ]);
    let workspace = channel(&[]);
    std::fs::rename(workspace.path("foam/0"), workspace.path("foam/0.org")).unwrap();
    std::fs::rename(workspace.path("foam/constant/polyMesh"), workspace.path("foam/constant/polyMesh.orig")).unwrap();
    workspace.run(IMPORT, 0);
}

#[test]
fn fluids_and_heat_are_carried_over() {
    let boussinesq = [
        ("system/controlDict", "simpleFoam", "buoyantBoussinesqSimpleFoam"),
        (FLUID, "1e-05;", "1e-05; beta 3e-3; TRef 300; Pr 0.7; Prt 0.85;"),
    ];
    let gas = "thermoType { equationOfState perfectGas; thermo hConst; transport const; }
        mixture { specie { molWeight 28.9; } thermodynamics { Cp 1000; } transport { mu 1.8e-5; Pr 0.7; } }";
    let gas = [
        ("system/controlDict", "simpleFoam", "buoyantSimpleFoam"),
        ("constant/thermophysicalProperties", "", gas),
        ("0/p", "uniform 0", "uniform 1e5"),
        HEAT,
        GRAVITY,
    ];
    let passive = (
        "system/controlDict",
        "deltaT",
        "functions { dye { type scalarTransport; field T; alphaD 0.5; alphaDt 2; } } deltaT",
    );
    let thinning = (
        MODEL,
        "simulationType RAS;",
        "simulationType laminar; laminar { model generalisedNewtonian; viscosityModel CrossPowerLaw; nuInf 0; m 2; n 3; }",
    );
    assert_each_gives(&[
        (
            &[boussinesq[0], boussinesq[1], HEAT, GRAVITY],
            "turbulent_prandtl = 0.85\ngravity = [0, -9.81]\nexpansion = 0.003\nreference = 300",
        ),
        (&gas, "density = 1.1396"),
        (&[passive, HEAT], "[scalar]\nprandtl = 2\nturbulent_prandtl = 0.5"),
        (&[passive], "the passive scalar `T` is left out"),
        (&[thinning], "viscosity = \"1e-5 / (pow(shear_rate * 2, 3) + 1)\""),
        (
            &[LAMINAR, (FLUID, "Newtonian;", "BirdCarreau; BirdCarreauCoeffs { nu0 3; nuInf 1; k 4; n 0.5; }")],
            "\"pow(pow(shear_rate * 4, 2) + 1, -0.25) * 2 + 1\"",
        ),
    ]);
    let hot = channel(&[&gas[..], &[("0/T", "310", "500")]].concat());
    assert!(hot.run(IMPORT, 2).err.contains("change the density by 50 %"));
}

/// A plug flow, whose fall of pressure is known exactly.
fn fall_of_pressure(changes: &[Change]) -> f64 {
    let workspace = channel(&[&[LAMINAR, ZONES, ("0/U", "noSlip", "slip")], changes].concat());
    workspace.run("run foam --out results", 0);
    workspace.json("results/summary.json")["openings"]["inlet"]["pressure"].as_f64().unwrap()
}

#[test]
fn porous_zones_screens_and_fans_have_their_jumps() {
    // The greater resistance lies along the flow.
    let filter = "filter { type explicitPorositySource; explicitPorositySourceCoeffs { selectionMode cellZone; cellZone z;
        type DarcyForchheimer; d (1e5 -3 -3); f (1 1 1); coordinateSystem { rotation { type axes; e1 (0 1 0); e3 (0 0 1); } } } }";
    assert_near(fall_of_pressure(&[("constant/fvOptions", "", filter)]), 2.0 * (3.0 * 2.0 + 0.5 * 4.0), 1e-2);
    for (jump, fall) in
        [("porousBafflePressure; D 0; I 30; length 0.1", 6.0), ("fan; jumpTable polynomial ((9 0) (-1 2))", -5.0)]
    {
        let baffle = format!(
            "baffles {{ b {{ type faceZone; zoneName f; patchPairs {{ type cyclic; patchFields {{ p {{ type {jump}; patchType cyclic; }} }} }} }} }}"
        );
        assert_near(fall_of_pressure(&[("system/createBafflesDict", "", &baffle)]), fall, 1e-2);
    }
}

#[test]
fn the_solver_is_the_one_that_would_run() {
    let named = |words| [("system/controlDict", "simpleFoam", words), TRANSIENT[1]];
    assert_each_gives(&[
        (&named("icoFoam; solver fluid"), "model = \"laminar\""),
        (&named("snappyHexMesh"), "names no solver but snappyHexMesh"),
    ]);
}

#[test]
fn the_steps_follow_the_history_only_where_a_value_changes() {
    let ramp = ("0/U", super::INFLOW, "uniformFixedValue; uniformValue table ((0 (0 0 0)) (5 (2 0 0)))");
    for (changes, is_brisk) in [(TRANSIENT.to_vec(), true), ([&TRANSIENT[..], &[ramp]].concat(), false)] {
        let workspace = channel(&changes);
        workspace.run(IMPORT, 0);
        assert_eq!(workspace.text("new/case.toml").contains("resolve = \"means\""), is_brisk);
    }
}

#[test]
fn set_fields_gives_the_start() {
    let regions = "defaultFieldValues (volVectorFieldValue U (1 0 0)); regions (boxToCell { box (1 -9 -9) (2 0.5 9);
        fieldValues (volVectorFieldValue U (3 0 0) volScalarFieldValue k 1); });";
    let workspace =
        channel(&[&TRANSIENT[..], &[("system/setFieldsDict", "", regions), ("Allrun", "", "setFields")]].concat());
    workspace.run(IMPORT, 0);
    let case: toml::Table = workspace.text("new/case.toml").parse().unwrap();
    let speed = case["time"]["start"]["velocity"][0].as_str().unwrap();
    let speed = rans2d_input::formula::Formula::parse(speed, &["x", "y"], &[]).ok().unwrap();
    assert_eq!([[1.5, 0.2], [1.5, 0.7], [0.5, 0.2]].map(|place| speed.evaluate(&place)), [3.0, 1.0, 1.0]);
    assert!(case["assumed"].to_string().contains("would set of `k`"));
}
