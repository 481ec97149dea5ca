//! A case with the measurements that it is to match.

use std::path::{Path, PathBuf};

use super::unknown::assignments;
use super::{FitError, Unknown};
use crate::case::{Case, Overrides};
use crate::input::InputError;
use crate::post::{Results, check_quantities};
use crate::solver::Status;

/// Stands for the uncertainty of a measurement that states none, as a share of its size.
pub const ASSUMED_UNCERTAINTY: f64 = 0.05;
/// Differences between runs give the gradient, so the runs are converged further than usual.
const TOLERANCE: f64 = 1e-6;

/// A published figure that no model gave, or a set of measured points.
pub struct Target {
    pub name: String,
    pub values: Vec<f64>,
    /// What a difference is divided by. The points of a curve together weigh as one figure.
    pub scale: f64,
    source: Source,
}

enum Source {
    Figure,
    /// By its place among the case's measured sets, with the positions of its points.
    Curve(usize, Vec<f64>),
}

pub struct Subject {
    path: PathBuf,
    overrides: Overrides,
    /// As it is before the fit.
    pub case: Case,
    pub targets: Vec<Target>,
}

/// One run of a subject, with its value for each value of each target.
pub struct Trial {
    pub results: Results,
    pub values: Vec<Vec<f64>>,
}

impl Subject {
    /// `figures`, each a quantity and its value, take the place of the case's own measurements if there are any.
    pub fn load(path: &Path, overrides: &Overrides, figures: &[(String, f64)]) -> Result<Self, InputError> {
        let case = Case::load(path, overrides)?;
        check_quantities(&case)?;
        figures.iter().try_for_each(|(name, _)| crate::post::Quantity::parse(&case, name).map(drop))?;
        let figure = |name: &str, value: f64, uncertainty: Option<f64>| Target {
            name: name.into(),
            values: vec![value],
            scale: uncertainty.filter(|&half| half > 0.0).unwrap_or(ASSUMED_UNCERTAINTY * value.abs()),
            source: Source::Figure,
        };
        let mut targets: Vec<Target> = figures.iter().map(|(name, value)| figure(name, *value, None)).collect();
        if targets.is_empty() {
            let measured = case.published.iter().filter(|published| published.model.is_none());
            targets
                .extend(measured.map(|published| figure(&published.quantity, published.value, published.uncertainty)));
            targets.extend(case.measured.iter().enumerate().map(|(place, measured)| {
                let (positions, values): (Vec<f64>, Vec<f64>) =
                    measured.points.iter().map(|&[at, value]| (at, value)).unzip();
                let scale = ASSUMED_UNCERTAINTY * values.iter().map(|value| value * value).sum::<f64>().sqrt();
                let name = format!("{} ({})", measured.quantity, measured.label);
                Target { name, values, scale, source: Source::Curve(place, positions) }
            }));
        }
        if let Some(target) = targets.iter().find(|target| !target.scale.is_normal()) {
            let cause = format!("`{}` of {} is zero, so its error has no scale", target.name, case.name);
            return Err(InputError::new(cause).help("give it as [[published]], with an `uncertainty`"));
        }
        if targets.is_empty() {
            let remedy = "add [[published]] figures without a `model`, or [[measured]] points, or give --target";
            return Err(InputError::new(format!("{} has no measurement to compare with", case.name)).help(remedy));
        }
        Ok(Self { path: path.into(), overrides: overrides.clone(), case, targets })
    }

    pub(super) fn case_with(&self, unknowns: &[Unknown], values: &[f64]) -> Result<Case, InputError> {
        let mut overrides = self.overrides.clone();
        overrides.set.extend(unknowns.iter().zip(values).map(|(unknown, value)| format!("{}={value:?}", unknown.key)));
        let mut case = Case::load(&self.path, &overrides)?;
        case.problem.settings.tolerance = case.problem.settings.tolerance.min(TOLERANCE);
        Ok(case)
    }

    /// Solves with these values of the unknowns, from the solution of an `earlier` trial if there is one.
    pub(super) fn run(
        &self,
        unknowns: &[Unknown],
        values: &[f64],
        earlier: Option<&Trial>,
        should_stop: fn() -> bool,
    ) -> Result<Trial, FitError> {
        let case = self.case_with(unknowns, values)?;
        let results =
            case.solve_observed(earlier.map(|trial| &trial.results), &mut crate::study::StopWhen(should_stop));
        let failure =
            |cause: String| FitError::Run(format!("{}, with {}: {cause}", case.name, assignments(unknowns, values)));
        match results.status() {
            Status::Converged => {}
            Status::Interrupted => return Err(FitError::Interrupted),
            _ => return Err(failure(results.verdict())),
        }
        let ours =
            |target: &Target| target.of(&results).ok_or_else(|| failure(format!("the run has no `{}`", target.name)));
        let values = self.targets.iter().map(ours).collect::<Result<_, _>>()?;
        Ok(Trial { results, values })
    }

    /// Ours less theirs, over the scale, for each value of each target.
    pub(super) fn residuals(&self, trial: &Trial) -> Vec<f64> {
        self.targets.iter().zip(&trial.values).flat_map(|(target, ours)| target.residuals(ours)).collect()
    }
}

impl Target {
    pub(super) fn residuals(&self, ours: &[f64]) -> impl Iterator<Item = f64> {
        ours.iter().zip(&self.values).map(|(ours, theirs)| (ours - theirs) / self.scale)
    }

    /// The size of the difference as a share of the size of the measurement.
    pub(super) fn relative_error(&self, ours: &[f64]) -> f64 {
        self.scale * norm(self.residuals(ours)) / norm(self.values.iter().copied())
    }

    fn of(&self, results: &Results) -> Option<Vec<f64>> {
        let Source::Curve(place, positions) = &self.source else {
            return Some(vec![results.quantity(&self.name).ok()??]);
        };
        let measured = &results.case().measured[*place];
        let table = results.table_of(measured.along)?;
        // A point may lie a little beyond the last face or cell centre; it is compared with that one.
        let [low, high] = [table.extreme(&measured.coordinate, -1.0)?.1, table.extreme(&measured.coordinate, 1.0)?.1];
        let reach = 0.05 * (high - low);
        let within =
            |position: f64| (low - reach..=high + reach).contains(&position).then(|| position.clamp(low, high));
        positions.iter().map(|&at| table.interpolate(&measured.quantity, &measured.coordinate, within(at)?)).collect()
    }
}

pub(super) fn norm(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(|value| value * value).sum::<f64>().sqrt()
}
