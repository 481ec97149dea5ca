//! Solving a case from Rust.

use std::ops::ControlFlow;

use crate::case::{Case, Overrides, Undeveloped};
use crate::marching::{self, AsCycles, Follower};
use crate::output::checkpoint::Restart;
use crate::post::Results;
use rans2d_base::memory;
use rans2d_input::InputError;
use rans2d_solver::{Observer, Progress, Snapshot, Solution, Status};

/// The peak of a large run. With a two-equation closure they give 1,100 bytes; 800 were measured on a million cells.
const BYTES_PER_CELL: usize = 625;
const BYTES_PER_UNKNOWN: usize = 95;
/// The past steps, the sums of the mean flow, and their copies in a checkpoint.
const UNSTEADY_FACTOR: usize = 4;
/// For each point of a profile: its row, and its part of the files and the plots.
const BYTES_PER_POINT: usize = 400;
/// Of the flow in the duct of a fully developed inlet.
const INLET_TOLERANCE: f64 = 1e-6;

impl Case {
    /// The number of cells along i and j of each block. Cells run block by block, i fastest.
    pub fn blocks(&self) -> Vec<[usize; 2]> {
        self.problem.mesh.blocks.iter().map(|block| block.cells).collect()
    }

    /// The nodes of each block, i fastest.
    pub fn nodes(&self) -> Vec<Vec<[f64; 2]>> {
        let mesh = &self.problem.mesh;
        mesh.blocks.iter().map(|block| block.nodes.iter().map(|&node| mesh.points[node as usize]).collect()).collect()
    }

    /// The centre of each cell.
    pub fn cell_centres(&self) -> Vec<[f64; 2]> {
        self.problem.mesh.centres()
    }

    /// Finds out whether a solve can have its memory: an allocation that fails ends the process.
    ///
    /// # Errors
    /// If it cannot.
    pub fn check_memory(&self) -> Result<(), InputError> {
        let Some(shortage) = memory::shortage(self.memory()) else { return Ok(()) };
        let (cells, points) = (self.problem.mesh.cell_count(), self.points_on_lines());
        Err(if 2 * points * BYTES_PER_POINT > self.memory() {
            InputError::new(format!("a run with {points} points on its lines {shortage}"))
                .help("give the lines fewer `points`; with none given, each has one for every cell that it crosses")
        } else {
            InputError::new(format!("solving on {cells} cells {shortage}"))
                .help("use fewer cells, as with --refine 0.5, or raise the limit")
        })
    }

    #[doc(hidden)]
    pub fn memory(&self) -> usize {
        let for_cell = BYTES_PER_CELL + self.problem.unknowns_in_cell() * BYTES_PER_UNKNOWN;
        let for_cell = for_cell * if self.time.is_some() { UNSTEADY_FACTOR } else { 1 };
        self.problem.mesh.cell_count() * for_cell + self.points_on_lines() * BYTES_PER_POINT
    }

    fn points_on_lines(&self) -> usize {
        self.lines.iter().filter_map(|line| line.points).sum()
    }

    /// Solves on the threads of the current rayon pool. Their number does not change the results.
    pub fn solve(&self) -> Results {
        self.solve_observed(None, &mut ())
    }

    /// Solves from `earlier` results for the same region, which may be of another closure or mesh. An unsteady
    /// run of the same case goes on from where they ended.
    pub fn solve_from(&self, earlier: &Results) -> Results {
        self.solve_observed(Some(earlier), &mut ())
    }

    /// Solves, and calls `observer` after each cycle or time step. If it breaks, the run ends as [`Status::Interrupted`].
    ///
    /// [`Status::Interrupted`]: crate::Status::Interrupted
    pub fn solve_with(&self, observer: impl FnMut(&Progress) -> ControlFlow<()> + Send) -> Results {
        self.solve_observed(None, &mut Callback { observer, stop: false })
    }

    /// [`Case::solve_from`] with the observer of [`Case::solve_with`].
    pub fn solve_from_with(
        &self,
        earlier: &Results,
        observer: impl FnMut(&Progress) -> ControlFlow<()> + Send,
    ) -> Results {
        self.solve_observed(Some(earlier), &mut Callback { observer, stop: false })
    }

    #[doc(hidden)]
    pub fn solve_observed(&self, earlier: Option<&Results>, observer: &mut dyn Observer) -> Results {
        self.solve_followed(earlier.map(|earlier| Restart::after(earlier, &self.problem.mesh)), &mut AsCycles(observer))
    }

    #[doc(hidden)]
    pub fn solve_followed(&self, restart: Option<Restart>, follower: &mut dyn Follower) -> Results {
        let mut case = self.clone();
        match (case.develop_inlets(INLET_TOLERANCE, follower), &self.time) {
            (Ok(()), Some(time)) => marching::march(&case, time, restart, follower),
            (developed, _) => {
                let solution = case.solve_steady(developed, restart.map(|restart| restart.state).as_ref(), follower);
                Results::new(&case, solution)
            }
        }
    }

    /// If an inlet has failed, the run ends as its duct did, after the one iteration that gives it fields.
    fn solve_steady(
        &mut self,
        inlets: Result<(), Undeveloped>,
        start: Option<&Snapshot>,
        observer: &mut dyn Observer,
    ) -> Solution {
        let Err(failure) = inlets else { return rans2d_solver::solve(&self.problem, start, observer) };
        self.warnings.push(failure.warning());
        self.has_failed_inlet = failure.status != Status::Interrupted;
        let mut problem = self.problem.clone();
        problem.settings.max_iterations = 1;
        let solution = rans2d_solver::solve(&problem, start, &mut ());
        Solution { status: failure.status, error: f64::INFINITY, trouble: None, ..solution }
    }

    pub(crate) fn develop_inlets(&mut self, tolerance: f64, observer: &mut dyn Observer) -> Result<(), Undeveloped> {
        self.developed_inlets.iter().try_for_each(|inlet| inlet.develop(&mut self.problem, tolerance, observer))
    }
}

struct Callback<F> {
    observer: F,
    stop: bool,
}

impl<F: FnMut(&Progress) -> ControlFlow<()> + Send> Observer for Callback<F> {
    fn cycle_done(&mut self, progress: &Progress, _state: &dyn Fn() -> Snapshot) {
        self.stop |= (self.observer)(progress).is_break();
    }

    fn should_stop(&mut self) -> bool {
        self.stop
    }
}

impl Overrides {
    /// Uses this closure, as `--model` does.
    #[must_use]
    pub fn model(self, name: &str) -> Self {
        Self { model: Some(name.into()), ..self }
    }

    /// Multiplies every cell count, as `--refine` does.
    #[must_use]
    pub fn refine(self, factor: f64) -> Self {
        Self { refine: Some(factor), ..self }
    }

    /// Gives a key of the case a value, as `--set KEY=VALUE` does: the value is TOML, or else a bare string.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl std::fmt::Display) -> Self {
        self.set.push(format!("{key}={value}"));
        self
    }
}
