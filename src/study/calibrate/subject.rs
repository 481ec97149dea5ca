//! A case with the measurements that it is to match.

use std::path::{Path, PathBuf};

use super::unknown::assignments;
use super::{FitError, Unknown, velocity};
use crate::study::solve_unless;
use rans2d_base::simd::dot;
use rans2d_input::InputError;
use rans2d_library::case::{Case, Overrides};
use rans2d_library::post::{Figure, Results, check_quantities};
use rans2d_solver::Status;

/// Stands for the uncertainty of a measurement that states none, as a share of its size.
pub const ASSUMED_UNCERTAINTY: f64 = 0.05;

/// A published figure that no model gave, a set of measured points, or a field of velocity.
#[derive(Clone)]
pub struct Target {
    pub name: String,
    pub values: Vec<f64>,
    /// What a difference is divided by. The points of a curve together weigh as one figure.
    pub scale: f64,
    source: Source,
}

#[derive(Clone)]
enum Source {
    Figure,
    /// By its place among the case's measured sets, with the positions of its points.
    Curve(usize, Vec<f64>),
    Velocity,
}

/// What takes the place of a case's own measurements, and how closely it is solved.
#[derive(Clone, Copy)]
pub struct Measurements<'a> {
    /// Each a quantity and its value.
    pub figures: &'a [(String, f64)],
    /// The name of a table of velocities, for a case that has such a file beside it.
    pub field: Option<&'a Path>,
    pub tolerance: f64,
}

pub struct Subject {
    path: PathBuf,
    overrides: Overrides,
    pub(super) tolerance: f64,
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
    pub fn load(path: &Path, overrides: &Overrides, measurements: Measurements) -> Result<Self, InputError> {
        let (mut case, Measurements { figures, field, tolerance }) = (Case::load(path, overrides)?, measurements);
        // A data set often has a folder for each case, and one name for all their files.
        if let Some(folder) = path.parent().and_then(Path::file_name).filter(|_| case.name == "case") {
            case.name = folder.to_string_lossy().into();
        }
        check_quantities(&case)?;
        figures.iter().try_for_each(|(name, _)| rans2d_library::post::Quantity::parse(&case, name).map(drop))?;
        let figure = |name: &str, value: f64, uncertainty: Option<f64>| Target {
            name: name.into(),
            values: vec![value],
            scale: uncertainty.filter(|&half| half > 0.0).unwrap_or(ASSUMED_UNCERTAINTY * value.abs()),
            source: Source::Figure,
        };
        let mut targets: Vec<Target> = figures.iter().map(|(name, value)| figure(name, *value, None)).collect();
        if let Some(file) = field.map(|name| path.with_file_name(name)).filter(|file| file.exists()) {
            let values = velocity::read(&file, case.cell_centres().len())?;
            // A field with a score of 1 weighs as much as a figure that is ten uncertainties off.
            let scale = if velocity::total_speed(&values) > 0.0 { 0.1 } else { 0.0 };
            targets.push(Target { name: "velocity".into(), values, scale, source: Source::Velocity });
        }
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
            let remedy =
                "add [[published]] figures without a `model`, or [[measured]] points, or give --target or --field";
            return Err(InputError::new(format!("{} has no measurement to compare with", case.name)).help(remedy));
        }
        Ok(Self { path: path.into(), overrides: overrides.clone(), tolerance, case, targets })
    }

    /// Any `values` beyond those of the unknowns are the weights of its network.
    pub(super) fn case_with(&self, unknowns: &[Unknown], values: &[f64]) -> Result<Case, InputError> {
        let mut overrides = self.overrides.clone();
        overrides.set.extend(unknowns.iter().zip(values).map(|(unknown, value)| format!("{}={value:?}", unknown.key)));
        let mut case = Case::load(&self.path, &overrides)?;
        if values.len() > unknowns.len() {
            case = case.with_weights(&values[unknowns.len()..])?;
        }
        case.problem.settings.tolerance = case.problem.settings.tolerance.min(self.tolerance);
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
        let start = earlier.map(|trial| &trial.results);
        let results = solve_unless(&should_stop, &case, start).ok_or(FitError::Interrupted)?;
        let failure = |cause: String| self.failure(unknowns, values, &cause);
        if results.status() != Status::Converged {
            return Err(failure(results.verdict()));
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

    /// The derivatives of half the sum of their squares by each of the `values` of a trial.
    pub(super) fn slopes(&self, unknowns: &[Unknown], values: &[f64], trial: &Trial) -> Result<Vec<f64>, FitError> {
        let (mut terms, mut of_tables) = (Vec::new(), Vec::new());
        for (target, ours) in self.targets.iter().zip(&trial.values) {
            let weights = target.slopes(ours);
            match target.source {
                Source::Figure => terms.push((&target.name[..], weights)),
                Source::Velocity => terms.push(("U", weights)),
                Source::Curve(place, _) => {
                    let target = target.clone();
                    let sum: Box<Figure> = Box::new(move |results| Some(dot(&weights, &target.of(results)?)));
                    of_tables.push((self.case.measured[place].along, sum));
                }
            }
        }
        let terms: Vec<(&str, &[f64])> = terms.iter().map(|(name, weights)| (*name, &weights[..])).collect();
        let keys =
            unknowns.iter().map(|unknown| &unknown.key[..]).chain((values.len() > unknowns.len()).then_some("network"));
        let gradient = trial.results.gradient_with(&terms, of_tables);
        let slopes = gradient.and_then(|gradient| keys.map(|key| gradient.of(key)).collect::<Result<Vec<_>, _>>());
        slopes.map(|slopes| slopes.concat()).map_err(|error| self.failure(unknowns, values, error.cause()))
    }

    fn failure(&self, unknowns: &[Unknown], values: &[f64], cause: &str) -> FitError {
        FitError::Run(format!("{}, with {}: {cause}", self.case.name, assignments(unknowns, values)))
    }
}

impl Target {
    pub(super) fn residuals(&self, ours: &[f64]) -> impl Iterator<Item = f64> {
        let differences = match self.source {
            Source::Velocity => velocity::residuals(ours, &self.values),
            _ => ours.iter().zip(&self.values).map(|(ours, theirs)| ours - theirs).collect(),
        };
        differences.into_iter().map(|difference| difference / self.scale)
    }

    /// The derivatives of half the sum of their squares by each of `ours`.
    fn slopes(&self, ours: &[f64]) -> Vec<f64> {
        match self.source {
            Source::Velocity => velocity::slopes(ours, &self.values).map(|slope| slope / self.scale.powi(2)).collect(),
            _ => self.residuals(ours).map(|residual| residual / self.scale).collect(),
        }
    }

    /// The size of the difference as a share of the size of the measurement.
    pub(super) fn relative_error(&self, ours: &[f64]) -> f64 {
        match self.source {
            Source::Velocity => velocity::score(ours, &self.values),
            _ => self.scale * norm(self.residuals(ours)) / norm(self.values.iter().copied()),
        }
    }

    /// The size of the residuals of a change that is as large as `ours`.
    pub(super) fn size(&self, ours: &[f64]) -> f64 {
        match self.source {
            Source::Velocity => 1.0 / (self.scale * velocity::score(ours, &self.values).sqrt()),
            _ => norm(ours.iter().copied()) / self.scale,
        }
    }

    fn of(&self, results: &Results) -> Option<Vec<f64>> {
        let (place, positions) = match &self.source {
            Source::Figure => return Some(vec![results.quantity(&self.name).ok()??]),
            Source::Velocity => return Some(velocity::of(results)),
            Source::Curve(place, positions) => (place, positions),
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
