//! `cargo bench --bench race [CASE...]`: whole `rans2d run` processes against simpleFoam and pimpleFoam, in turns.
//!
//! It races the simpleFoam that is on the path, so another OpenFOAM's environment gives another peer.

#[path = "../common.rs"]
mod common;
mod foam_case;
mod foam_mesh;
mod pimple;

use std::path::Path;
use std::process::Command;

use common::{Outcome, median, rans2d, seconds_of};

const ROUNDS: usize = 5;

/// simpleFoam's best relaxation of velocity and of turbulence, and the iteration from which its
/// reattachment and inlet pressure stay within 0.1 %.
struct Entry {
    case: &'static str,
    relaxation: [f64; 2],
    iterations: usize,
}

const ENTRIES: [Entry; 4] = [
    Entry { case: "step", relaxation: [0.97, 0.85], iterations: 400 },
    Entry { case: "duct_bend", relaxation: [0.98, 0.95], iterations: 200 },
    Entry { case: "cone", relaxation: [0.98, 0.95], iterations: 230 },
    Entry { case: "step_resolved", relaxation: [0.99, 0.97], iterations: 500 },
];

fn openfoam(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(arguments[0]);
    command.args(&arguments[1..]).current_dir(folder).env("PWD", folder);
    command.envs([
        ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
        ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
        ("OMPI_MCA_btl", "self,vader"),
    ]);
    if std::env::var_os("WM_PROJECT_DIR").is_none() {
        command.env("WM_PROJECT_DIR", "/usr/share/openfoam");
    }
    command
}

/// The median seconds of simpleFoam, of rans2d, and of rans2d with Shih-Zhu-Lumley if the case has k-epsilon.
fn race(entry: &Entry, folder: &Path) -> Outcome<[Option<f64>; 3]> {
    let path = format!("benches/cases/{}.toml", entry.case);
    let (case, peer) = (std::fs::read_to_string(&path)?.parse::<toml::Table>()?, folder.join("peer"));
    seconds_of(rans2d(&format!("mesh {path}"), &folder.join("mesh")))?;
    let mesh = foam_mesh::Mesh::new(&case, &std::fs::read_to_string(folder.join("mesh/mesh.xyz"))?)?;
    foam_case::write(&peer, &case, &mesh, entry)?;
    seconds_of(openfoam(&peer, &["decomposePar"]))?;

    let ranks = ["mpirun", "-np", "2", "simpleFoam", "-parallel"];
    let ours = |options: &str, out: &str| rans2d(&format!("run {path} --threads 2{options}"), &folder.join(out));
    let mut times = [(); 3].map(|()| vec![]);
    for _ in 0..ROUNDS {
        times[0].push(seconds_of(openfoam(&peer, &ranks))?);
        times[1].push(seconds_of(ours("", "ours"))?);
        if case["turbulence"]["model"].as_str() == Some("k-epsilon") {
            times[2].push(seconds_of(ours(" --model shih-zhu-lumley", "nonlinear"))?);
        }
    }
    Ok(times.map(|times| (!times.is_empty()).then(|| median(times))))
}

fn main() -> Outcome<()> {
    let chosen = common::arguments();
    if chosen.is_empty() || chosen.iter().any(|case| case == pimple::CASE) {
        pimple::race(tempfile::tempdir()?.path())?;
        if chosen.len() == 1 {
            return Ok(());
        }
        println!();
    }
    println!("| case | simpleFoam, s | rans2d, s | ratio | work units | Shih-Zhu-Lumley over k-epsilon |");
    println!("| --- | --- | --- | --- | --- | --- |");
    let mut logarithms = vec![];
    for entry in ENTRIES.iter().filter(|entry| chosen.is_empty() || chosen.iter().any(|case| case == entry.case)) {
        let folder = tempfile::tempdir()?;
        let [Some(peer), Some(ours), nonlinear] = race(entry, folder.path())? else { unreachable!("both have run") };
        let nonlinear = nonlinear.map_or(String::new(), |seconds| format!("{:.2}", seconds / ours));
        let (ratio, work) = (peer / ours, common::summary(&folder.path().join("ours"), "work_units")?);
        println!("| {} | {peer:.2} | {ours:.3} | {ratio:.0} | {work:.0} | {nonlinear} |", entry.case);
        logarithms.push(ratio.ln());
    }
    println!("| geometric mean | | | {:.0} | | |", (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp());
    Ok(())
}
