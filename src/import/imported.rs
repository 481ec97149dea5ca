//! The new case, and the check that it loads.

use std::path::{Path, PathBuf};

use rans2d_input::foam::Entry;
use rans2d_input::{InputError, Result};
use rans2d_library::case::{Case, Overrides};

pub const CASE_FILE: &str = "case.toml";

pub struct Imported {
    pub text: String,
    /// The name and the text of each table that the case names, and of its mesh unless that is copied.
    pub files: Vec<(String, String)>,
    pub mesh_files: Vec<PathBuf>,
    /// The ways in which its flow may differ from OpenFOAM's.
    pub differences: Vec<String>,
    /// What it goes without, though that does not set the flow.
    pub dropped: Vec<String>,
    /// Parts of the text, each with the entry that it comes from. The first is the mesh.
    pub(super) origins: Vec<(String, Entry)>,
}

impl Imported {
    /// Loads the new case, with the mesh where it is now. `scratch` is an empty folder, for its other files.
    /// An error points at the entry of the OpenFOAM case that is at fault.
    pub fn load(&self, scratch: &Path) -> std::io::Result<Result<Case>> {
        self.files.iter().try_for_each(|(name, text)| std::fs::write(scratch.join(name), text))?;
        let mut text = self.text.clone();
        if let Some(file) = self.mesh_files.first() {
            let folder = toml::Value::from(std::path::absolute(file.with_file_name(""))?.to_string_lossy().as_ref());
            text = text.replace("\nfile = \"polyMesh\"\n", &format!("\nfile = {folder}\n"));
        }
        let overrides = Overrides { solves_nothing: true, ..Overrides::default() };
        Ok(Case::from_text("case", &text, scratch, &overrides).map_err(|error| self.traced(&error, scratch)))
    }

    fn traced(&self, error: &InputError, scratch: &Path) -> InputError {
        let line = error.place().filter(|place| place.source.name == CASE_FILE).map_or("", |place| place.excerpt().0);
        let origin = self.origins.iter().find(|origin| !line.is_empty() && origin.0.contains(line));
        let cause = error.cause().replace(&format!("{}/", scratch.display()), "");
        let became = if origin.is_some() { format!("it would become `{line}`; ") } else { String::new() };
        let remedy =
            format!("{became}in rans2d's terms, {}", error.remedies().first().map_or("that cannot be", String::as_str));
        origin.unwrap_or(&self.origins[0]).1.error(cause, remedy)
    }
}
