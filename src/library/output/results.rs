//! The files of a run.

use std::path::Path;

use super::figures::{View, streamline_figure};
use super::{Csv, Folder, WriteError, checkpoint, report, summary, unsteady, vtk};
use crate::post::{Columns, Results};
use rans2d_base::parallel;
use rans2d_solver::Progress;

/// The closure's network, as it was used.
pub const NETWORK: &str = "network.safetensors";

impl Results {
    /// Writes into `folder` all the files that `rans2d run` does, replacing those of an earlier run.
    ///
    /// # Errors
    /// If a file cannot be written. The earlier files are then left as they were.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), WriteError> {
        self.write_into(Folder::open(folder.as_ref(), "run")?)
    }

    /// The text of `summary.json`.
    pub fn summary(&self) -> String {
        format!("{:#}\n", summary::summary(self))
    }

    /// The speed and the streamlines, as SVG.
    pub fn picture(&self) -> String {
        streamline_figure(self, &View::of(self)).svg
    }

    #[doc(hidden)]
    pub fn write_into(&self, folder: Folder) -> Result<(), WriteError> {
        let (fields, pictures) = parallel::join(|| self.stage_fields(&folder), || self.stage_report(&folder));
        fields.and(pictures)?;
        folder.commit()
    }

    fn stage_fields(&self, folder: &Folder) -> Result<(), WriteError> {
        let (mesh, state) = (&self.flow.cells.mesh, self.last().flow.solver_state());
        let march = self.record.as_ref().map(|record| checkpoint::March::of(&record.resumption));
        let (vtu, (checkpoint, tables)) = parallel::join(
            || folder.stage_with("solution.vtu", |file| vtk::write_solution(self.last(), file)),
            || {
                let checkpoint =
                    || folder.stage_with(checkpoint::FILE, |file| checkpoint::write_march(mesh, state, march, file));
                parallel::join(checkpoint, || self.stage_tables(folder))
            },
        );
        vtu.and(checkpoint).and(tables)
    }

    fn stage_tables(&self, folder: &Folder) -> Result<(), WriteError> {
        stage_columns(folder, "walls", self.walls.iter().map(|wall| &wall.table).collect())?;
        let sides = self.walls.iter().flat_map(|wall| wall.sides.iter().flatten());
        stage_columns(folder, "sides", sides.map(|side| &side.table).collect())?;
        stage_columns(folder, "profiles", self.profiles.iter().collect())?;
        vtk::stage_boundaries(&self.flow, folder)?;
        match &self.record {
            Some(record) => unsteady::stage(self, record, folder)?,
            None => folder.stage("residuals.csv", residuals(&self.flow.solution.history))?,
        }
        self.case().network.iter().try_for_each(|network| folder.stage(NETWORK, network.bytes()))?;
        folder.stage("resolved.toml", self.case().resolved_beside(&folder.full_path().join(NETWORK)))?;
        folder.stage("summary.json", self.summary())
    }

    fn stage_report(&self, folder: &Folder) -> Result<(), WriteError> {
        let figures = report::Figures::of(self);
        let (page, plots) = parallel::join(
            || folder.stage("report.html", report::page(self, &figures)),
            || folder.stage_figures(figures.all()),
        );
        page.and(plots)
    }
}

fn stage_columns(folder: &Folder, subfolder: &str, tables: Vec<&Columns>) -> Result<(), WriteError> {
    tables.iter().zip(summary::table_paths(subfolder, tables.iter().copied())).try_for_each(|(table, path)| {
        let mut csv = Csv::new(table.headings());
        table.rows().for_each(|row| csv.row(row));
        folder.stage(&path, csv.finish())
    })
}

fn residuals(history: &[Progress]) -> String {
    let equations = super::figures::equations(history);
    let mut csv = Csv::new(["iterations", "work_units", "error"].iter().chain(&equations));
    for progress in history {
        csv.text(&progress.iterations.to_string());
        let residuals = equations.iter().map(|name| super::figures::residual(progress, name));
        csv.row([progress.work_units, progress.error].into_iter().chain(residuals));
    }
    csv.finish()
}
