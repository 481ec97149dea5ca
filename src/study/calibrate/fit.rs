//! The search: Levenberg-Marquardt, with gradients from runs that start at the current solution.

use std::cell::RefCell;

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use super::report::{Calibration, Compared};
use super::subject::{Trial, norm};
use super::unknown::assignments;
use super::{FitError, Subject, Unknown};
use crate::input::InputError;
use crate::study::across_cores;

/// The search ends when a step changes the angles or the misfit by less than this share.
const TOLERANCE: f64 = 1e-4;
/// The longest first step, in radians.
const FIRST_STEP: f64 = 0.5;
/// The search gives up after this many trials for each unknown, and as many again.
const PATIENCE: usize = 15;

/// Fits the `unknowns` to the `fitted` cases, and then tries them on those `held_out`.
pub fn calibrate(
    unknowns: Vec<Unknown>,
    fitted: Vec<Subject>,
    held_out: Vec<Subject>,
    note: fn(String),
    should_stop: fn() -> bool,
) -> Result<Calibration, FitError> {
    check(&unknowns, &fitted, &held_out)?;
    let runs = Runs { unknowns: &unknowns, subjects: &fitted, should_stop };
    let first_guess: Vec<f64> = unknowns.iter().map(|unknown| unknown.first_guess).collect();
    let before = runs.all(&first_guess, None)?;

    let turns = DVector::zeros(unknowns.len());
    let values = runs.values(&turns);
    let best = Point { trials: runs.all(&values, Some(&before))?, values };
    let history = vec![runs.misfit(&best.trials)];
    let residuals = runs.residuals(&best.trials);
    let search = Search { runs, turns, residuals, best, history, note, failure: RefCell::default() };
    let method = LevenbergMarquardt::new().with_ftol(TOLERANCE).with_xtol(TOLERANCE).with_patience(PATIENCE);
    let (search, ending) = method.with_scale_diag(false).with_stepbound(FIRST_STEP).minimize(search);
    let Search { best, history, failure, .. } = search;
    failure.into_inner().map_or(Ok(()), Err)?;

    let gradients = runs.gradients(&best)?;
    // A case that is held out may fail; that is a finding, and no reason to lose the fit.
    let tried = across_cores(&held_out, |subject| {
        let before = subject.run(&unknowns, &first_guess, None, should_stop);
        let after = subject.run(&unknowns, &best.values, before.as_ref().ok(), should_stop);
        [before, after].map(|trial| trial.map_err(|error| error.to_string()))
    });
    if should_stop() {
        return Err(FitError::Interrupted);
    }
    let fitted = fitted.into_iter().zip(before.into_iter().zip(best.trials));
    let fitted = fitted.map(|(subject, (before, after))| Compared {
        subject,
        trials: [Ok(before), Ok(after)],
        is_held_out: false,
    });
    let held_out =
        held_out.into_iter().zip(tried).map(|(subject, trials)| Compared { subject, trials, is_held_out: true });
    Ok(Calibration {
        unknowns,
        values: best.values,
        is_converged: ending.termination.was_successful(),
        history,
        gradients,
        cases: fitted.chain(held_out).collect(),
    })
}

/// Refuses, before any run, what would fail only deep in the search.
fn check(unknowns: &[Unknown], fitted: &[Subject], held_out: &[Subject]) -> Result<(), InputError> {
    if let Some((_, twice)) =
        unknowns.iter().enumerate().find(|(n, one)| unknowns[..*n].iter().any(|other| other.key == one.key))
    {
        return Err(InputError::new(format!("`{}` is fitted twice", twice.name)).help("give one --fit for it"));
    }
    let measurements: usize =
        fitted.iter().flat_map(|subject| &subject.targets).map(|target| target.values.len()).sum();
    if measurements < unknowns.len() {
        let cause = format!("{} coefficients cannot be fitted to {measurements} measured values", unknowns.len());
        return Err(InputError::new(cause).help("fit fewer, or add cases or measurements"));
    }
    for subject in fitted.iter().chain(held_out) {
        let (case, first) = (&subject.case, &fitted[0].case);
        if case.model.name != first.model.name {
            let cause = format!("{} uses {}, but {} uses {}", case.name, case.model.name, first.name, first.model.name);
            return Err(InputError::new(cause).help("choose one closure with --model"));
        }
        for end in 0..2 {
            subject.case_with(unknowns, &unknowns.iter().map(|unknown| unknown.bounds[end]).collect::<Vec<_>>())?;
        }
    }
    Ok(())
}

/// Values of the unknowns, and the run of each subject with them.
struct Point {
    values: Vec<f64>,
    trials: Vec<Trial>,
}

#[derive(Clone, Copy)]
struct Runs<'a> {
    unknowns: &'a [Unknown],
    subjects: &'a [Subject],
    should_stop: fn() -> bool,
}

impl Runs<'_> {
    fn values(&self, turns: &DVector<f64>) -> Vec<f64> {
        self.unknowns.iter().zip(turns).map(|(unknown, &turn)| unknown.value(turn)).collect()
    }

    fn all(&self, values: &[f64], earlier: Option<&[Trial]>) -> Result<Vec<Trial>, FitError> {
        let places: Vec<usize> = (0..self.subjects.len()).collect();
        let run = |&place: &usize| {
            self.subjects[place].run(self.unknowns, values, earlier.map(|trials| &trials[place]), self.should_stop)
        };
        across_cores(&places, run).into_iter().collect()
    }

    fn residuals(&self, trials: &[Trial]) -> DVector<f64> {
        DVector::from_vec(
            self.subjects.iter().zip(trials).flat_map(|(subject, trial)| subject.residuals(trial)).collect(),
        )
    }

    fn misfit(&self, trials: &[Trial]) -> f64 {
        norm(self.residuals(trials).iter().copied())
    }

    /// d(residual)/d(value), with a column for each unknown.
    fn gradients(&self, Point { values, trials }: &Point) -> Result<DMatrix<f64>, FitError> {
        let pairs: Vec<[usize; 2]> =
            (0..values.len()).flat_map(|n| (0..trials.len()).map(move |place| [n, place])).collect();
        let differences = across_cores(&pairs, |&[n, place]| {
            let (subject, step) = (&self.subjects[place], self.unknowns[n].step(values[n]));
            let mut stepped = values.clone();
            stepped[n] += step;
            let beside = subject.run(self.unknowns, &stepped, Some(&trials[place]), self.should_stop)?;
            let pairs = subject.residuals(&beside).into_iter().zip(subject.residuals(&trials[place]));
            Ok(pairs.map(|(beside, here)| (beside - here) / step).collect())
        });
        let entries = differences.into_iter().collect::<Result<Vec<Vec<f64>>, FitError>>()?.concat();
        Ok(DMatrix::from_vec(entries.len() / values.len(), values.len(), entries))
    }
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
    note: fn(String),
    failure: RefCell<Option<FitError>>,
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Search<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, turns: &DVector<f64>) {
        self.turns.copy_from(turns);
        let values = self.runs.values(turns);
        if values == self.best.values {
            self.residuals = self.runs.residuals(&self.best.trials);
            return;
        }
        let number = self.history.len();
        match self.runs.all(&values, Some(&self.best.trials)) {
            Ok(trials) => {
                let misfit = self.runs.misfit(&trials);
                (self.note)(format!(
                    "trial {number}: {}; misfit {misfit:.3e}",
                    assignments(self.runs.unknowns, &values)
                ));
                self.history.push(misfit);
                self.residuals = self.runs.residuals(&trials);
                if misfit < self.runs.misfit(&self.best.trials) {
                    self.best = Point { values, trials };
                }
            }
            Err(FitError::Interrupted) => *self.failure.get_mut() = Some(FitError::Interrupted),
            // A far worse fit makes the method try a shorter step.
            Err(error) => {
                (self.note)(format!(
                    "trial {number} is rejected: {}",
                    error.to_string().lines().next().unwrap_or_default()
                ));
                self.history.push(f64::NAN);
                self.residuals = self.runs.residuals(&self.best.trials) * 100.0;
            }
        }
    }

    fn params(&self) -> DVector<f64> {
        self.turns.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        self.failure.borrow().is_none().then(|| self.residuals.clone())
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let mut jacobian = self.runs.gradients(&self.best).map_err(|error| self.failure.replace(Some(error))).ok()?;
        for ((mut column, unknown), &turn) in jacobian.column_iter_mut().zip(self.runs.unknowns).zip(&self.turns) {
            column *= unknown.slope(turn);
        }
        Some(jacobian)
    }
}
