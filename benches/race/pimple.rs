//! The shedding cylinder against pimpleFoam.

use std::path::Path;

use crate::common::{Outcome, median, rans2d, seconds_of};
use crate::foam_case::{list, put, write_mesh};
use crate::foam_mesh::Mesh;
use crate::{ROUNDS, openfoam};

pub const CASE: &str = "cylinder";

/// pimpleFoam's best step and outer correctors.
const STEP: f64 = 0.1875;
const CORRECTORS: usize = 3;
/// The speed of the push across the near wake with which it starts, and the time from which the Strouhal number, the
/// mean drag and the rms lift of its last period then stay within 2 % of their limits. The first is a slight
/// asymmetry, and the second was chosen with the answer in mind.
const STARTS: [[f64; 2]; 2] = [[0.01, 68.625], [1.0, 30.0]];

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

fn write(folder: &Path, case: &toml::Table, mesh: &Mesh, [push, end]: [f64; 2]) -> Outcome<()> {
    let first_velocity = |[x, y]: [f64; 2]| format!("(1 {:.6} 0)", push * (-(x - 1.5).powi(2) - y * y).exp());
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
        "application pimpleFoam; startFrom startTime; startTime 0; deltaT {STEP}; stopAt endTime; endTime {end};
        writeControl runTime; writeInterval {end};"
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
    let case = std::fs::read_to_string(&path)?.parse::<toml::Table>()?;
    seconds_of(rans2d(&format!("mesh {path}"), &folder.join("mesh")))?;
    let mesh = Mesh::new(&case, &std::fs::read_to_string(folder.join("mesh/mesh.xyz"))?)?;
    println!("| push | pimpleFoam, s | rans2d, s | ratio |\n| --- | --- | --- | --- |");
    for start @ [push, _] in STARTS {
        let (peer, mut times) = (folder.join(format!("peer-{push}")), [(); 2].map(|()| vec![]));
        write(&peer, &case, &mesh, start)?;
        for _ in 0..ROUNDS {
            times[0].push(seconds_of(openfoam(&peer, &["pimpleFoam"]))?);
            times[1].push(seconds_of(rans2d(&format!("run {path} --unsteady --threads 1"), &folder.join("ours")))?);
        }
        let [peer, ours] = times.map(median);
        println!("| {push} | {peer:.2} | {ours:.2} | {:.1} |", peer / ours);
    }
    let summary: serde_json::Value = serde_json::from_slice(&std::fs::read(folder.join("ours/summary.json"))?)?;
    let (means, lift) = (&summary["quantities"], &summary["statistics"]["body.cl"]["rms"]);
    println!("\nrans2d: St {}, mean cd {}, rms cl {lift}", means["body.strouhal"], means["body.cd"]);
    Ok(())
}
