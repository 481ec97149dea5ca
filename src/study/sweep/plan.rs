//! What a sweep is to do. It is kept in the sweep's folder, where tasks and `rans2d collect` find it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::points::Sweep;
use rans2d_input::InputError;
use rans2d_library::case::{Case, Overrides};
use rans2d_library::output::{WriteError, write_file};
use rans2d_library::post::{Quantity, check_quantities};

const FILE: &str = "plan.rans2d";
const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    format: u32,
    /// An absolute path.
    case: PathBuf,
    model: Option<String>,
    refine: Option<f64>,
    set: Vec<String>,
    pub points: Sweep,
    /// Those asked for. If there are none, the sweep gives those that sum up a run.
    pub quantities: Vec<String>,
    /// Whether each run writes all its result files.
    pub keep: bool,
}

impl Plan {
    /// Refuses a sweep that no point of could run, or that asks for a quantity that the case has not.
    pub fn new(
        case: &Path,
        overrides: Overrides,
        points: Sweep,
        quantities: Vec<String>,
        keep: bool,
    ) -> Result<Self, InputError> {
        let Overrides { model, refine, set, .. } = overrides;
        let case = std::path::absolute(case).unwrap_or_else(|_| case.into());
        let mut plan = Self { format: FORMAT, case, model, refine, set, points, quantities, keep };
        plan.spell_parameters_as_the_case_does();
        let keys = &plan.points.keys;
        if let Some((_, key)) = keys.iter().enumerate().find(|&(place, key)| keys[..place].contains(key)) {
            return Err(InputError::new(format!("`{key}` is varied twice")).help("give all its values in one place"));
        }
        let case = plan.first_sound_case()?;
        plan.quantities.iter().try_for_each(|name| Quantity::parse(&case, name).map(drop))?;
        Ok(plan)
    }

    /// A spreadsheet's headings often start with a capital.
    fn spell_parameters_as_the_case_does(&mut self) {
        let Ok(case) = Case::load(&self.case, &self.shared_overrides()) else { return };
        for key in &mut self.points.keys {
            let mut alike = case.parameters.iter().filter(|(name, _)| name.eq_ignore_ascii_case(key));
            if let (Some((name, _)), None) = (alike.next(), alike.next()) {
                key.clone_from(name);
            }
        }
    }

    fn shared_overrides(&self) -> Overrides {
        Overrides { model: self.model.clone(), refine: self.refine, set: self.set.clone(), ..Overrides::default() }
    }

    /// The case of the first run that has one, or else what is wrong with the first.
    pub fn first_sound_case(&self) -> Result<Case, InputError> {
        self.load(0).or_else(|error| (1..self.points.runs()).find_map(|run| self.load(run).ok()).ok_or(error))
    }

    pub(super) fn load(&self, run: usize) -> Result<Case, InputError> {
        let case = Case::load(&self.case, &self.points.overrides(run, &self.shared_overrides()))?;
        check_quantities(&case).map(|()| case)
    }

    pub fn write(&self, folder: &Path) -> Result<(), WriteError> {
        let text =
            serde_json::to_string_pretty(self).map_err(|error| WriteError::new(&folder.join(FILE), error.into()))?;
        write_file(&folder.join(FILE), text)
    }

    pub fn read(folder: &Path) -> Result<Self, InputError> {
        let path = folder.join(FILE);
        let refusal = |cause: String| {
            InputError::new(format!("cannot read {}: {cause}", path.display()))
                .help("give the --out folder of `rans2d sweep`")
        };
        let bytes = std::fs::read(&path).map_err(|error| refusal(error.to_string()))?;
        let plan: Self = serde_json::from_slice(&bytes).map_err(|error| refusal(error.to_string()))?;
        let Sweep { keys, rows } = &plan.points;
        match plan.format {
            FORMAT if !rows.is_empty() && rows.iter().all(|row| row.len() == keys.len()) => Ok(plan),
            FORMAT => Err(refusal("it is damaged".into())),
            other => Err(refusal(format!("it has format {other}, and this rans2d reads format {FORMAT}"))),
        }
    }
}
