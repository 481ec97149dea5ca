//! `rans2d import`, on a small channel that blockMesh made, and on changes to it.

mod conditions;
mod makers;
mod meshes;
mod physics;

use std::path::Path;

use crate::workspace::Workspace;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");
const INFLOW: &str = "fixedValue; value uniform (2 0 0)";
const IMPORT: &str = "import foam --out new";
const MODEL: &str = "constant/turbulenceProperties";
const LAMINAR: Change = (MODEL, "simulationType RAS", "simulationType laminar");
const TRANSIENT: [Change; 2] =
    [("system/controlDict", "simpleFoam", "pimpleFoam"), ("system/fvSchemes", "steadyState", "Euler")];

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

/// It is 4 long, 1.5 high and 0.2 deep, with 4 by 3 cells.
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

/// The new case, with its notes, has this text after each of these changes.
#[track_caller]
fn assert_each_gives(cases: &[(&[Change], &str)]) {
    for (changes, expected) in cases {
        let workspace = channel(changes);
        workspace.run(IMPORT, 0);
        let text = workspace.text("new/case.toml");
        assert!(text.contains(expected), "{changes:?} does not give `{expected}`:\n{text}");
    }
}
