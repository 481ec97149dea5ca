//! The files of a simpleFoam case with standard k-epsilon or SST, for uniform inlets, outlets and still walls.

use std::fmt::Display;
use std::path::Path;

use crate::Entry;
use crate::common::Outcome;
use crate::foam_mesh::Mesh;

const SCHEMES: &str = "
    ddtSchemes { default steadyState; }
    gradSchemes { default Gauss linear; }
    divSchemes {
        default Gauss linear;
        div(phi,U) bounded Gauss linearUpwind grad(U);
        div(phi,k) bounded Gauss limitedLinear 1;
        div(phi,epsilon) bounded Gauss limitedLinear 1;
        div(phi,omega) bounded Gauss limitedLinear 1;
    }
    laplacianSchemes { default Gauss linear corrected; }
    interpolationSchemes { default linear; }
    snGradSchemes { default corrected; }
    wallDist { method meshWave; }";

const SOLVERS: &str = r#"
    solvers {
        p { solver GAMG; smoother DIC; relTol 0.1; tolerance 1e-10; }
        "(U|k|epsilon|omega)" { solver PBiCGStab; preconditioner DILU; relTol 0.1; tolerance 1e-10; }
    }
    SIMPLE { consistent yes; }"#;

pub fn put(folder: &Path, path: &str, class: &str, body: &str) -> Outcome<()> {
    let (parent, object) = path.rsplit_once('/').ok_or("a file lies in a folder")?;
    std::fs::create_dir_all(folder.join(parent))?;
    let header = format!("FoamFile {{ version 2.0; format ascii; class {class}; object {object}; }}");
    Ok(std::fs::write(folder.join(path), format!("{header}\n{body}\n"))?)
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("{}\n(\n{}\n)", items.len(), items.join("\n"))
}

/// The `type` of a boundary in the case, or OpenFOAM's for the front and the back.
fn kind<'a>(case: &'a toml::Table, mesh: &Mesh, patch: &str) -> &'a str {
    let own = case["boundary"].get(patch).and_then(|boundary| boundary["type"].as_str());
    own.unwrap_or(if mesh.is_wedge { "wedge" } else { "empty" })
}

pub fn write_mesh(folder: &Path, case: &toml::Table, mesh: &Mesh) -> Outcome<()> {
    let faces = || mesh.interior.values().chain(mesh.patches.values().flatten());
    let mut start = mesh.interior.len();
    let patches = mesh.patches.iter().map(|(name, faces)| {
        let kind = Some(kind(case, mesh, name)).filter(|kind| !["inlet", "outlet"].contains(kind)).unwrap_or("patch");
        start += faces.len();
        format!("{name} {{ type {kind}; nFaces {}; startFace {}; }}", faces.len(), start - faces.len())
    });
    let files = [
        ("points", "vectorField", list(mesh.points.iter().map(|[x, y, z]| format!("({x} {y} {z})")))),
        ("faces", "faceList", list(faces().map(|face| list(&face.points).replace('\n', " ")))),
        ("owner", "labelList", list(faces().map(|face| face.owner))),
        ("neighbour", "labelList", list(mesh.interior.keys().map(|cells| cells[1]))),
        ("boundary", "polyBoundaryMesh", list(patches)),
    ];
    files.iter().try_for_each(|(name, class, body)| put(folder, &format!("constant/polyMesh/{name}"), class, body))
}

fn write_fields(folder: &Path, case: &toml::Table, mesh: &Mesh) -> Outcome<()> {
    let inlet = &case["boundary"]["inlet"];
    let (k, epsilon) = (inlet["k"].to_string(), inlet["epsilon"].to_string());
    let number = |key: &str| inlet[key].as_float().ok_or("the inlet lacks k or epsilon");
    let omega = (number("epsilon")? / (0.09 * number("k")?)).to_string();
    let velocity = format!("({} {} 0)", inlet["velocity"][0], inlet["velocity"][1]);
    // The powers of length and time; the value at the start and at the inlet; the conditions at inlet, outlet and wall.
    let fields = [
        ("U", "1 -1", ["(0 0 0)", &velocity], ["fixedValue", "zeroGradient", "noSlip"]),
        ("p", "2 -2", ["0", "0"], ["zeroGradient", "fixedValue", "zeroGradient"]),
        ("k", "2 -2", [&k, &k], ["fixedValue", "zeroGradient", "kqRWallFunction"]),
        ("epsilon", "2 -3", [&epsilon, &epsilon], ["fixedValue", "zeroGradient", "epsilonWallFunction"]),
        ("omega", "0 -1", [&omega, &omega], ["fixedValue", "zeroGradient", "omegaWallFunction"]),
        ("nut", "2 -1", ["0", "0"], ["calculated", "calculated", "nutkWallFunction"]),
    ];
    for (field, powers, [start, value], conditions) in fields {
        let mut body = format!("dimensions [0 {powers} 0 0 0 0];\ninternalField uniform {start};\nboundaryField {{\n");
        for patch in mesh.patches.keys() {
            let kind = kind(case, mesh, patch);
            let condition =
                ["inlet", "outlet", "wall"].iter().position(|own| *own == kind).map_or(kind, |at| conditions[at]);
            body += &format!("{patch} {{ type {condition}; value uniform {value}; }}\n");
        }
        put(
            folder,
            &format!("0/{field}"),
            if field == "U" { "volVectorField" } else { "volScalarField" },
            &(body + "}"),
        )?;
    }
    Ok(())
}

pub fn write(folder: &Path, case: &toml::Table, mesh: &Mesh, entry: &Entry) -> Outcome<()> {
    write_mesh(folder, case, mesh)?;
    write_fields(folder, case, mesh)?;
    let Entry { relaxation: [momentum, turbulence], iterations, .. } = entry;
    let control = format!(
        "application simpleFoam; startFrom startTime; startTime 0; deltaT 1; stopAt endTime; endTime {iterations};
        writeControl timeStep; writeInterval {iterations};"
    );
    let relaxation =
        format!("relaxationFactors {{ equations {{ U {momentum}; \"(k|epsilon|omega)\" {turbulence}; }} }}");
    let model = if case["turbulence"]["model"].as_str() == Some("k-omega-sst") { "kOmegaSST" } else { "kEpsilon" };
    let dictionaries = [
        ("system/controlDict", control),
        ("system/fvSchemes", SCHEMES.into()),
        ("system/fvSolution", format!("{SOLVERS}\n{relaxation}")),
        ("system/decomposeParDict", "numberOfSubdomains 2; method simple; coeffs { n (2 1 1); }".into()),
        ("constant/transportProperties", format!("transportModel Newtonian; nu {};", case["fluid"]["viscosity"])),
        ("constant/turbulenceProperties", format!("simulationType RAS; RAS {{ RASModel {model}; turbulence on; }}")),
    ];
    dictionaries.iter().try_for_each(|(path, body)| put(folder, path, "dictionary", body))
}
