//! The search for few unknowns: Levenberg-Marquardt, with gradients from runs that start at the current solution.

use std::cell::RefCell;

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use super::FitError;
use super::runs::{Ending, Point, Runs};

/// The search ends when a step changes the angles or the misfit by less than this share.
const TOLERANCE: f64 = 1e-4;
/// The longest first step, in radians.
const FIRST_STEP: f64 = 0.5;
/// The search gives up after this many trials for each unknown, and as many again.
const PATIENCE: usize = 15;

pub(super) fn search(runs: Runs, best: Point) -> Result<Ending, FitError> {
    let (turns, history, residuals) =
        (DVector::zeros(best.values.len()), vec![runs.misfit(&best)], runs.residuals(&best));
    let search =
        Search { runs, turns, residuals, best, history, failure: RefCell::default(), gradients: RefCell::default() };
    let method = LevenbergMarquardt::new().with_ftol(TOLERANCE).with_xtol(TOLERANCE).with_patience(PATIENCE);
    let (search, ending) = method.with_scale_diag(false).with_stepbound(FIRST_STEP).minimize(search);
    let Search { best, history, failure, gradients, .. } = search;
    failure.into_inner().map_or(Ok(()), Err)?;
    Ok(Ending { best, history, is_converged: ending.termination.was_successful(), gradients: gradients.into_inner() })
}

struct Search<'a> {
    runs: Runs<'a>,
    turns: DVector<f64>,
    /// At `turns`.
    residuals: DVector<f64>,
    /// The method goes on only from a trial that is better, so this is where it asks for gradients.
    best: Point,
    /// The misfit of each trial; NaN where a run failed.
    history: Vec<f64>,
    failure: RefCell<Option<FitError>>,
    /// At `best`, once they have been found.
    gradients: RefCell<Option<DMatrix<f64>>>,
}

impl Search<'_> {
    fn judge(&mut self, point: Point) {
        self.residuals = self.runs.residuals(&point);
        self.runs.record(&mut self.history, Ok(&point));
        if self.residuals.norm() < self.runs.misfit(&self.best) {
            self.runs.keep(&point);
            (self.best, *self.gradients.get_mut()) = (point, None);
        }
    }

    fn has_trials_left(&self) -> bool {
        self.runs.options.most_trials.is_none_or(|most| self.history.len() <= most)
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Search<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, turns: &DVector<f64>) {
        self.turns.copy_from(turns);
        let values = self.runs.values(turns);
        if values == self.best.values {
            self.residuals = self.runs.residuals(&self.best);
            return;
        }
        match self.runs.all(&values, Some(&self.best.trials)) {
            Ok(trials) => self.judge(Point { values, trials }),
            Err(FitError::Interrupted) => *self.failure.get_mut() = Some(FitError::Interrupted),
            // A far worse fit makes the method try a shorter step.
            Err(error) => {
                self.runs.record(&mut self.history, Err(&error));
                self.residuals = self.runs.residuals(&self.best) * 100.0;
            }
        }
    }

    fn params(&self) -> DVector<f64> {
        self.turns.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        (self.failure.borrow().is_none() && self.has_trials_left()).then(|| self.residuals.clone())
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let mut jacobian = self.runs.gradients(&self.best).map_err(|error| self.failure.replace(Some(error))).ok()?;
        self.gradients.replace(Some(jacobian.clone()));
        for ((mut column, unknown), &turn) in jacobian.column_iter_mut().zip(self.runs.unknowns).zip(&self.turns) {
            column *= unknown.slope(turn);
        }
        Some(jacobian)
    }
}
