//! The shedding cylinder against pimpleFoam.

use std::path::Path;

use crate::common::{Outcome, median, rans2d, seconds_of};
use crate::foam_case::{list, put, write_mesh};
use crate::foam_mesh::Mesh;
use crate::{ROUNDS, openfoam};

pub const CASE: &str = "cylinder";

/// pimpleFoam's best step and outer correctors, and the time from which the Strouhal number, the mean drag and the rms
/// lift of its last period stay within 2 % of their limits.
const STEP: f64 = 0.2;
const CORRECTORS: usize = 3;
const END: f64 = 40.0;

const SCHEMES: &str = "
    ddtSchemes { default backward; }
    gradSchemes { default Gauss linear; }
    divSchemes { default Gauss linear; }
    laplacianSchemes { default Gauss linear corrected; }
    interpolationSchemes { default linear; }
    snGradSchemes { default corrected; }";

const SOLVERS: &str = r#"
    solvers {
        "p.*" { solver GAMG; smoother DIC; relTol 0.1; tolerance 1e-10; }
        "U.*" { solver PBiCGStab; preconditioner DILU; relTol 0.1; tolerance 1e-10; }
    }"#;

/// The stream, with a push across the near wake that starts the shedding at once.
fn first_velocity([x, y]: [f64; 2]) -> String {
    format!("(1 {:.6} 0)", (-(x - 1.5).powi(2) - y * y).exp())
}

fn write(folder: &Path, case: &toml::Table, mesh: &Mesh) -> Outcome<()> {
    write_mesh(folder, case, mesh)?;
    let others = "sides { type symmetry; } \"front|back\" { type empty; }";
    let velocity = format!(
        "dimensions [0 1 -1 0 0 0 0]; internalField nonuniform List<vector> {};
        boundaryField {{
            inlet {{ type fixedValue; value uniform (1 0 0); }} outlet {{ type zeroGradient; }} body {{ type noSlip; }} {others}
        }}",
        list(mesh.centres.iter().copied().map(first_velocity))
    );
    let pressure = format!(
        "dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
        boundaryField {{ \"inlet|body\" {{ type zeroGradient; }} outlet {{ type fixedValue; value uniform 0; }} {others} }}"
    );
    put(folder, "0/U", "volVectorField", &velocity)?;
    put(folder, "0/p", "volScalarField", &pressure)?;
    let control = format!(
        "application pimpleFoam; startFrom startTime; startTime 0; deltaT {STEP}; stopAt endTime; endTime {END};
        writeControl runTime; writeInterval {END};"
    );
    let pimple = format!("PIMPLE {{ consistent yes; nOuterCorrectors {CORRECTORS}; nCorrectors 1; }}");
    let dictionaries = [
        ("system/controlDict", control),
        ("system/fvSchemes", SCHEMES.into()),
        ("system/fvSolution", format!("{SOLVERS}\n{pimple}")),
        ("constant/transportProperties", format!("transportModel Newtonian; nu {};", case["fluid"]["viscosity"])),
        ("constant/turbulenceProperties", "simulationType laminar;".into()),
    ];
    dictionaries.iter().try_for_each(|(path, body)| put(folder, path, "dictionary", body))
}

/// Prints the median seconds of each on one core, and what rans2d has found.
pub fn race(folder: &Path) -> Outcome<()> {
    let path = format!("benches/cases/{CASE}.toml");
    let (case, peer) = (std::fs::read_to_string(&path)?.parse::<toml::Table>()?, folder.join("peer"));
    seconds_of(rans2d(&format!("mesh {path}"), &folder.join("mesh")))?;
    write(&peer, &case, &Mesh::new(&case, &std::fs::read_to_string(folder.join("mesh/mesh.xyz"))?)?)?;
    let mut times = [(); 2].map(|()| vec![]);
    for _ in 0..ROUNDS {
        times[0].push(seconds_of(openfoam(&peer, &["pimpleFoam"]))?);
        times[1].push(seconds_of(rans2d(&format!("run {path} --unsteady --threads 1"), &folder.join("ours")))?);
    }
    let summary: serde_json::Value = serde_json::from_slice(&std::fs::read(folder.join("ours/summary.json"))?)?;
    let figure = |path| summary.pointer(path).and_then(serde_json::Value::as_f64).ok_or("the summary lacks a number");
    let [strouhal, drag, lift] =
        ["/quantities/body.strouhal", "/quantities/body.cd", "/statistics/body.cl/rms"].map(figure);
    let ([peer, ours], (strouhal, drag, lift)) = (times.map(median), (strouhal?, drag?, lift?));
    println!("| case | pimpleFoam, s | rans2d, s | ratio | St | mean cd | rms cl |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    println!("| {CASE} | {peer:.2} | {ours:.2} | {:.1} | {strouhal:.4} | {drag:.3} | {lift:.3} |", peer / ours);
    Ok(())
}
