//! The runs of a sweep, and the record that each leaves.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Plan;
use crate::study::solve_unless;
use rans2d_library::case::Case;
use rans2d_library::output::{WriteError, digest, write_file};
use rans2d_library::post::{Results, headline_names};
use rans2d_solver::Status;

/// What is kept of a finished run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    /// The fingerprint of its case.
    pub id: String,
    pub status: Status,
    /// Its estimate; `None` if it has none, or the record is from before they held one.
    pub error: Option<f64>,
    pub cells: usize,
    pub work_units: f64,
    /// `None` where the run has no such figure.
    pub quantities: BTreeMap<String, Option<f64>>,
    /// Warnings, and advice if it did not converge.
    pub notes: Vec<String>,
    /// Empty if the record is from before they held it.
    #[serde(default)]
    pub closure: String,
}

/// How one point of the sweep stands.
#[derive(Clone, Debug)]
pub enum Row {
    Finished {
        record: Record,
        is_new: bool,
    },
    /// Its values make a case that is wrong, for this cause.
    BadInput(String),
    NotRun,
}

impl Row {
    pub fn status(&self) -> String {
        match self {
            Self::Finished { record, .. } => serde_json::json!(record.status).as_str().unwrap_or_default().into(),
            Self::BadInput(_) => "bad-input".into(),
            Self::NotRun => "not-run".into(),
        }
    }

    pub fn record(&self) -> Option<&Record> {
        if let Self::Finished { record, .. } = self { Some(record) } else { None }
    }

    pub fn is_converged(&self) -> bool {
        self.record().is_some_and(|record| record.status == Status::Converged)
    }

    /// Only a run that converged has figures.
    pub fn quantity(&self, name: &str) -> Option<f64> {
        *self.record().filter(|_| self.is_converged())?.quantities.get(name)?
    }

    pub fn error(&self) -> Option<f64> {
        self.record()?.error
    }

    pub fn note(&self) -> String {
        match self {
            Self::Finished { record, .. } => record.notes.join("; "),
            Self::BadInput(cause) => cause.clone(),
            Self::NotRun => String::new(),
        }
    }
}

/// Finds or makes the results of a plan's runs in its folder.
#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub plan: &'a Plan,
    pub folder: &'a Path,
}

impl Runner<'_> {
    /// How a run stands, without solving it.
    pub fn look_up(&self, run: usize) -> Row {
        match self.plan.load(run) {
            Ok(case) => self.earlier(&case, &fingerprint(&case)).unwrap_or(Row::NotRun),
            Err(error) => Row::BadInput(error.cause().into()),
        }
    }

    /// Solves a run unless it has been solved already. Once `should_stop`, it gives up and leaves no record.
    pub fn finish(&self, run: usize, should_stop: fn() -> bool) -> Result<Row, WriteError> {
        let case = match self.plan.load(run) {
            Ok(case) => case,
            Err(error) => return Ok(Row::BadInput(error.cause().into())),
        };
        let id = fingerprint(&case);
        if let Some(row) = self.earlier(&case, &id) {
            return Ok(row);
        }
        let Some(results) = solve_unless(&should_stop, &case, None) else { return Ok(Row::NotRun) };
        if self.plan.keep {
            results.write(self.path(&id))?;
        }
        let record = self.record(id, &results);
        write_file(&self.path(&record.id).with_extension("json"), format!("{:#}\n", serde_json::json!(record)))?;
        Ok(Row::Finished { record, is_new: true })
    }

    fn record(&self, id: String, results: &Results) -> Record {
        let value = |name: String| (name.clone(), results.quantity(&name).ok().flatten());
        Record {
            id,
            status: results.status(),
            error: Some(results.error()).filter(|error| error.is_finite()),
            cells: results.cell_centres().len(),
            work_units: results.flow.solution.work_units,
            quantities: self.wanted(results.case()).map(value).collect(),
            notes: [results.advice(), results.warnings()].concat(),
            closure: digest::closure(results.case()),
        }
    }

    fn wanted(&self, case: &Case) -> impl Iterator<Item = String> {
        headline_names(case).into_iter().chain(self.plan.quantities.iter().cloned())
    }

    /// The record of this very case, if it is whole and has all that is wanted of it.
    fn earlier(&self, case: &Case, id: &str) -> Option<Row> {
        let record: Record = serde_json::from_slice(&std::fs::read(self.path(id).with_extension("json")).ok()?).ok()?;
        let has_files = !self.plan.keep || self.path(id).join("summary.json").is_file();
        let is_enough =
            record.id == id && has_files && self.wanted(case).all(|name| record.quantities.contains_key(&name));
        is_enough.then_some(Row::Finished { record, is_new: false })
    }

    fn path(&self, id: &str) -> PathBuf {
        self.folder.join("runs").join(id)
    }
}

/// Of the program's source (see `build.rs`), the resolved case, its mesh, and the content of each file that it reads.
///
/// Another compiler may hash otherwise. That costs a repeated run, never a wrong result.
fn fingerprint(case: &Case) -> String {
    let mut hasher = DefaultHasher::new();
    (env!("RANS2D_SOURCE"), &case.resolved).hash(&mut hasher);
    case.problem.mesh.points.as_flattened().iter().for_each(|coordinate| coordinate.to_bits().hash(&mut hasher));
    case.files.iter().for_each(|path| std::fs::read(path).ok().hash(&mut hasher));
    format!("{:016x}", hasher.finish())
}
