//! Solving a case from Rust.

use std::ops::ControlFlow;

use crate::case::{Case, Overrides};
use crate::post::{Results, transfer};
use crate::solver::{self, Observer, Progress, Snapshot};

impl Case {
    /// Solves on the threads of the current rayon pool. Their number does not change the results.
    pub fn solve(&self) -> Results {
        self.solve_observed(None, &mut ())
    }

    /// Solves from `earlier` results for the same region, which may be of another closure or mesh.
    pub fn solve_from(&self, earlier: &Results) -> Results {
        self.solve_observed(Some(earlier), &mut ())
    }

    /// Solves, and calls `observer` after each cycle. If it breaks, the run ends as [`Status::Interrupted`].
    ///
    /// [`Status::Interrupted`]: crate::Status::Interrupted
    pub fn solve_with(&self, observer: impl FnMut(&Progress) -> ControlFlow<()> + Send) -> Results {
        self.solve_observed(None, &mut Callback { observer, stop: false })
    }

    pub(crate) fn solve_observed(&self, earlier: Option<&Results>, observer: &mut dyn Observer) -> Results {
        let start = earlier.map(|Results { flow, .. }| {
            transfer(flow.solver_state().into_owned(), &flow.cells.mesh, &self.problem.mesh)
        });
        Results::new(self, solver::solve(&self.problem, start.as_ref(), observer))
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
