//! `rans2d import`: turns an OpenFOAM case into one of ours.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::{Failure, console};
use crate::import::{CASE_FILE, Imported, MESH_FOLDER, import};
use rans2d_input::InputError;
use rans2d_library::case::Case;
use rans2d_library::output::{Folder, mesh_report};

/// Where a run of an OpenFOAM case keeps ours, among its results.
const RUN_FOLDER: &str = "imported";

/// Turn a planar or axisymmetric OpenFOAM case into a case for rans2d
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  rans2d import pitzDaily --out pitz\n  rans2d run pitz/case.toml")]
pub struct Arguments {
    /// The folder that holds 0, constant and system
    #[arg(value_name = "FOAM_CASE")]
    case: PathBuf,
    /// The folder for case.toml and the mesh
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// A turbulence model in place of the case's; `rans2d models` lists them
    #[arg(long, value_name = "NAME")]
    model: Option<String>,
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    let (imported, case) = checked(&arguments.case, arguments.model.as_deref())?;
    check_nothing_is_lost(&imported, &arguments.out)?;
    write(&imported, &arguments.out)?;
    case.warnings.iter().for_each(|warning| console::note(format!("warning: {warning}")));
    let list = |heading: &str, notes: &[String]| match notes {
        [] => String::new(),
        notes => format!("{heading}\n{}\n", notes.iter().map(|note| format!("  - {note}\n")).collect::<String>()),
    };
    console::print(format!(
        "{}\nThe model is {}.\n\n{}{}Wrote {path}. Solve it with: rans2d run {path}",
        mesh_report::size(&case.problem.mesh),
        case.model.name,
        list("The flow may differ from OpenFOAM's:", &imported.differences),
        list("Dropped:", &imported.dropped),
        path = arguments.out.join(CASE_FILE).display()
    ))
}

/// Imports a case for a run into `out`, and gives the path of the new one.
pub fn for_run(case: &Path, model: Option<&str>, out: &Path) -> Result<PathBuf, Failure> {
    let (imported, out) = (checked(case, model)?.0, out.join(RUN_FOLDER));
    write(&imported, &out)?;
    console::note(format!("Imported as {}, which lists what was dropped.", out.join(CASE_FILE).display()));
    Ok(out.join(CASE_FILE))
}

fn checked(path: &Path, model: Option<&str>) -> Result<(Imported, Case), Failure> {
    let imported = import(path, model).map_err(Failure::input)?;
    let loaded = tempfile::tempdir().and_then(|scratch| imported.load(scratch.path()));
    let case = loaded.map_err(|error| Failure::other(format!("cannot write a temporary file: {error}")))?;
    Ok((imported, case.map_err(Failure::input)?))
}

fn texts(imported: &Imported) -> impl Iterator<Item = (&str, &String)> {
    imported.files.iter().map(|(name, text)| (name.as_str(), text)).chain([(CASE_FILE, &imported.text)])
}

/// The user may have edited what an earlier import wrote.
fn check_nothing_is_lost(imported: &Imported, out: &Path) -> Result<(), Failure> {
    let differs =
        |(name, text): &(&str, &String)| std::fs::read(out.join(name)).is_ok_and(|old| old != text.as_bytes());
    let Some((name, _)) = texts(imported).find(differs) else { return Ok(()) };
    let error = InputError::new(format!("`{}` already exists, and differs", out.join(name).display()));
    Err(Failure::input(error.help("remove it, or give another `--out`")))
}

fn write(imported: &Imported, out: &Path) -> Result<(), Failure> {
    let folder = Folder::open(out, "import")?;
    for source in &imported.mesh_files {
        let name = format!("{MESH_FOLDER}/{}", source.file_name().unwrap_or_default().to_string_lossy());
        folder.stage_with(&name, |copy| std::io::copy(&mut File::open(source)?, copy).map(drop))?;
    }
    texts(imported).try_for_each(|(name, text)| folder.stage(name, text))?;
    Ok(folder.commit()?)
}
