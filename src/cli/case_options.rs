//! The arguments that name a case and change it.

use std::path::{Path, PathBuf};

use super::{Failure, import};
use crate::import::{case_name, is_foam_case};
use rans2d_input::InputError;
use rans2d_library::case::{Case, Overrides};
use rans2d_library::output::file_stem;
use rans2d_library::post::check_quantities;

#[derive(clap::Args)]
pub struct CaseOptions {
    /// The case file
    #[arg(value_name = "CASE")]
    pub path: PathBuf,
    /// A closure in place of the case's; `rans2d models` lists them
    #[arg(long, value_name = "NAME")]
    model: Option<String>,
    /// Multiply every cell count by F, and divide every cell size by it
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    refine: Option<f64>,
    /// Give a key of the case a value, such as fluid.viscosity=1e-5
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Follow the flow in time, as a [time] table in the case does
    #[arg(long)]
    unsteady: bool,
}

impl CaseOptions {
    pub fn overrides(&self) -> Overrides {
        let overrides =
            Overrides { model: self.model.clone(), refine: self.refine, set: self.set.clone(), ..Overrides::default() };
        if self.unsteady { overrides.unsteady() } else { overrides }
    }

    pub fn load(&self) -> Result<Case, Failure> {
        self.load_with(&self.overrides())
    }

    pub fn load_with(&self, overrides: &Overrides) -> Result<Case, Failure> {
        if is_foam_case(&self.path) {
            let error = InputError::new(format!("`{}` is an OpenFOAM case", self.path.display()));
            return Err(Failure::input(
                error.help("`rans2d run` takes it as it is; for this command, `rans2d import` it first"),
            ));
        }
        load(&self.path, overrides)
    }

    /// An OpenFOAM case is imported into `out`, and warns of the ways in which its flow may differ from OpenFOAM's.
    pub fn load_or_import(&self, out: &Path) -> Result<Case, Failure> {
        if !is_foam_case(&self.path) {
            return self.load();
        }
        let mut case = load(&import::for_run(&self.path, self.model.as_deref(), out)?, &self.overrides())?;
        case.warnings.append(&mut case.assumed);
        Ok(case)
    }

    /// `results/`, the name of the case, and `suffix`.
    pub fn default_folder(&self, suffix: &str) -> PathBuf {
        let own = || self.path.file_stem().unwrap_or_default().to_string_lossy().into();
        Path::new("results")
            .join(file_stem(&if is_foam_case(&self.path) { case_name(&self.path) } else { own() }) + suffix)
    }
}

fn load(path: &Path, overrides: &Overrides) -> Result<Case, Failure> {
    let case = Case::load(path, overrides).map_err(Failure::input)?;
    check_quantities(&case).map_err(Failure::input)?;
    Ok(case)
}
