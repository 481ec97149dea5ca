//! The runs of a fit, their misfit, and its slopes.

use nalgebra::{DMatrix, DVector};

use super::subject::Trial;
use super::unknown::assignments;
use super::{FitError, Subject, Unknown, progress};
use crate::study::across_cores;
use rans2d_library::output::Folder;

pub struct Options<'a> {
    /// An unknown that has moved by its whole range, or a weight by 1, counts as a measurement that is this many
    /// uncertainties off.
    pub regularisation: f64,
    /// Those from which the network starts; none if it is not fitted.
    pub weights: Vec<f64>,
    /// Whether the slopes come from the adjoint, and not from differences of runs. Weights need that.
    pub uses_adjoint: bool,
    pub most_trials: Option<usize>,
    /// It keeps the best values so far.
    pub folder: &'a Folder,
    pub note: fn(String),
    pub should_stop: fn() -> bool,
}

/// Values of the unknowns and then of any weights, and the run of each subject with them.
pub(super) struct Point {
    pub values: Vec<f64>,
    pub trials: Vec<Trial>,
}

/// Where a search has ended.
pub(super) struct Ending {
    pub best: Point,
    /// The misfit of each trial; NaN where a run failed.
    pub history: Vec<f64>,
    pub is_converged: bool,
    /// [`Runs::gradients`] at the best point, if the search has found them.
    pub gradients: Option<DMatrix<f64>>,
}

#[derive(Clone, Copy)]
pub(super) struct Runs<'a> {
    pub unknowns: &'a [Unknown],
    pub subjects: &'a [Subject],
    pub options: &'a Options<'a>,
}

impl Runs<'_> {
    pub fn first_guess(&self) -> Vec<f64> {
        let weights = &self.subjects[0].case.weights()[..self.options.weights.len()];
        self.unknowns.iter().map(|unknown| unknown.first_guess).chain(weights.iter().copied()).collect()
    }

    /// When the angle of each unknown, and then each weight, has moved so far from its start.
    pub fn values(&self, moves: &DVector<f64>) -> Vec<f64> {
        let (turns, changes) = moves.as_slice().split_at(self.unknowns.len());
        let weights = self.options.weights.iter().zip(changes).map(|(start, change)| start + change);
        self.unknowns.iter().zip(turns).map(|(unknown, &turn)| unknown.value(turn)).chain(weights).collect()
    }

    pub fn all(&self, values: &[f64], earlier: Option<&[Trial]>) -> Result<Vec<Trial>, FitError> {
        let places: Vec<usize> = (0..self.subjects.len()).collect();
        let run = |&place: &usize| {
            self.subjects[place].run(
                self.unknowns,
                values,
                earlier.map(|trials| &trials[place]),
                self.options.should_stop,
            )
        };
        across_cores(&places, run).into_iter().collect()
    }

    /// Those of the measurements, and then those that hold the values near their first guesses.
    pub fn residuals(&self, Point { values, trials }: &Point) -> DVector<f64> {
        let of_measurements = self.subjects.iter().zip(trials).flat_map(|(subject, trial)| subject.residuals(trial));
        DVector::from_vec(of_measurements.chain(self.pulls(values)).collect())
    }

    fn pulls(&self, values: &[f64]) -> Vec<f64> {
        let moves = values.iter().zip(self.first_guess()).map(|(value, first)| value - first);
        moves.enumerate().map(|(n, distance)| self.stiffness(n) * distance).collect()
    }

    fn stiffness(&self, n: usize) -> f64 {
        self.options.regularisation / self.unknowns.get(n).map_or(1.0, Unknown::range)
    }

    pub fn misfit(&self, point: &Point) -> f64 {
        self.residuals(point).norm()
    }

    /// Tells of the next trial, and adds its misfit to the `history`.
    pub fn record(&self, history: &mut Vec<f64>, trial: Result<&Point, &FitError>) {
        let (number, misfit) = (history.len(), trial.map_or(f64::NAN, |point| self.misfit(point)));
        (self.options.note)(match trial {
            Ok(point) => format!("trial {number}: {}; misfit {misfit:.4e}", assignments(self.unknowns, &point.values)),
            Err(error) => {
                format!("trial {number} is rejected: {}", error.to_string().lines().next().unwrap_or_default())
            }
        });
        history.push(misfit);
    }

    /// For `--resume`.
    pub fn keep(&self, best: &Point) {
        let saved = progress::save(self.options.folder, self.unknowns, &best.values);
        saved.unwrap_or_else(|error| (self.options.note)(format!("warning: {error}; the fit goes on")));
    }

    /// The derivative of half the square of the misfit by each value, for one adjoint of each subject.
    pub fn slopes(&self, Point { values, trials }: &Point) -> Result<DVector<f64>, FitError> {
        let pulls = self.pulls(values).into_iter().enumerate().map(|(n, pull)| pull * self.stiffness(n));
        let of_subject = |&(subject, trial): &(&Subject, &Trial)| match (self.options.should_stop)() {
            true => Err(FitError::Interrupted),
            false => subject.slopes(self.unknowns, values, trial),
        };
        let each = across_cores(&Vec::from_iter(self.subjects.iter().zip(trials)), of_subject);
        each.into_iter().try_fold(DVector::from_vec(pulls.collect()), |sum, own| Ok(sum + DVector::from_vec(own?)))
    }

    /// d(residual)/d(value), with a column for each unknown, by differences of runs.
    pub fn gradients(&self, point: &Point) -> Result<DMatrix<f64>, FitError> {
        let (unknowns, subjects) = (self.unknowns.len(), self.subjects.len());
        let pairs: Vec<[usize; 2]> = (0..unknowns).flat_map(|n| (0..subjects).map(move |place| [n, place])).collect();
        let mut differences = across_cores(&pairs, |&[n, place]| self.difference(point, n, place)).into_iter();
        let mut entries = vec![];
        for n in 0..unknowns {
            for of_subject in differences.by_ref().take(subjects) {
                entries.extend(of_subject?);
            }
            entries.extend((0..unknowns).map(|row| if row == n { self.stiffness(n) } else { 0.0 }));
        }
        Ok(DMatrix::from_vec(entries.len() / unknowns.max(1), unknowns, entries))
    }

    /// The slopes of one subject's residuals with unknown `n`. If its run fails, the other subjects steer that step.
    fn difference(&self, Point { values, trials }: &Point, n: usize, place: usize) -> Result<Vec<f64>, FitError> {
        let (subject, mut stepped) = (&self.subjects[place], values.clone());
        let (step, here) = (self.unknowns[n].step(values[n], subject.tolerance), subject.residuals(&trials[place]));
        stepped[n] += step;
        match subject.run(self.unknowns, &stepped, Some(&trials[place]), self.options.should_stop) {
            Ok(beside) => {
                Ok(subject.residuals(&beside).iter().zip(here).map(|(beside, here)| (beside - here) / step).collect())
            }
            Err(FitError::Run(_)) => {
                (self.options.note)(format!("{} gives no slope for {} here", subject.case.name, self.unknowns[n].name));
                Ok(vec![0.0; here.len()])
            }
            Err(error) => Err(error),
        }
    }
}
