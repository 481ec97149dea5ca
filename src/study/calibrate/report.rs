//! What a calibration found: the fit, the sensitivities, and the errors before and after.

use nalgebra::DMatrix;
use serde_json::{Map, Value, json};

use super::subject::{ASSUMED_UNCERTAINTY, Target, Trial, norm};
use super::{Subject, Unknown};
use crate::study::warnings::{assumed_in, gathered, some_runs};
use rans2d_library::output::digest::{modifications, number};
use rans2d_library::output::figures::measured_figures;
use rans2d_library::output::{Folder, NETWORK, Page, Table, Tone, WriteError};
use rans2d_library::plot::{Chart, Figure, Series, significant};
use rans2d_library::{Case, Results};

pub struct Calibration {
    pub(super) unknowns: Vec<Unknown>,
    /// Those of the unknowns, and then any weights.
    pub(super) values: Vec<f64>,
    pub is_converged: bool,
    /// The misfit of each trial.
    pub(super) history: Vec<f64>,
    /// d(residual)/d(value) at the fit.
    pub(super) gradients: DMatrix<f64>,
    /// Those in the fit come first.
    pub(super) cases: Vec<Compared>,
}

pub(super) struct Compared {
    pub subject: Subject,
    /// Before and after the fit, or why there is none.
    pub trials: [Result<Trial, String>; 2],
    pub is_held_out: bool,
}

/// A target with the runs' values for it, before and after the fit.
struct Line<'a> {
    case: &'a Compared,
    target: &'a Target,
    ours: [Option<&'a [f64]>; 2],
}

impl Line<'_> {
    fn errors(&self) -> [Option<f64>; 2] {
        self.ours.map(|ours| Some(self.target.relative_error(ours?)))
    }

    /// The measured value, then ours before and after; none for a curve.
    fn figures(&self) -> [Option<f64>; 3] {
        [Some(&*self.target.values), self.ours[0], self.ours[1]]
            .map(|values| values.filter(|all| all.len() == 1).map(|all| all[0]))
    }
}

impl Calibration {
    pub fn verdict(&self) -> String {
        let (first, least) = (self.history[0], self.history.iter().copied().fold(f64::MAX, f64::min));
        let ending = if self.is_converged { "The fit converged" } else { "NOT CONVERGED: the fit gave up" };
        format!(
            "{ending} after {} trials; the misfit went from {} to {}.",
            self.history.len(),
            number(first),
            number(least)
        )
    }

    /// Coefficients that the measurements do not settle, held-out runs that failed, and what the others warn of.
    pub fn warnings(&self) -> Vec<String> {
        let doubts = self.unknowns.iter().zip(&self.values).zip(self.standard_errors()).filter_map(
            |((unknown, &value), error)| {
                if unknown.is_on_a_bound(value) {
                    Some(format!("{} ended on a bound", unknown.name))
                } else {
                    (error > unknown.range())
                        .then(|| format!("these measurements do not settle {} within its bounds", unknown.name))
                }
            },
        );
        let failures =
            self.cases.iter().flat_map(|case| &case.trials).filter_map(|trial| trial.as_ref().err().cloned());
        let runs: Vec<_> = self.runs().collect();
        let label = |run: usize| format!("{} {} the fit", runs[run].0.subject.case.name, runs[run].1);
        let of_runs = gathered(runs.iter().map(|run| run.2.warnings()), |some| some_runs(some, runs.len(), label));
        let is_untried = self.weights() > 0 && !self.cases.iter().any(|case| case.is_held_out);
        let of_weights = is_untried.then(|| {
            format!(
                "{} weights were fitted and no case was held out, so the errors say nothing of other flows",
                self.weights()
            )
        });
        doubts.chain(of_weights).chain(failures).chain(of_runs).collect()
    }

    /// Those that the results rest on, each with its case and whether it came before or after the fit.
    fn runs(&self) -> impl Iterator<Item = (&Compared, &'static str, &Results)> {
        self.cases.iter().flat_map(|case| {
            let trials = ["before", "after"].into_iter().zip(&case.trials);
            trials.filter_map(move |(when, trial)| Some((case, when, &trial.as_ref().ok()?.results)))
        })
    }

    /// The coefficients, then the errors of each case, then the sensitivities; each with its heading.
    pub fn tables(&self) -> Vec<(&'static str, Table)> {
        let mut fit =
            Table::new(["coefficient", "first guess", "fitted", "standard error", "lower bound", "upper bound"]);
        for ((unknown, &value), error) in self.unknowns.iter().zip(&self.values).zip(self.standard_errors()) {
            let figures = [unknown.first_guess, value, error, unknown.bounds[0], unknown.bounds[1]].map(number);
            fit.row([unknown.name.clone()].into_iter().chain(figures));
        }
        let mut errors =
            Table::new(["case", "use", "quantity", "measured", "before", "after", "error before", "error after"])
                .keyed_by(3);
        for line in self.lines() {
            let names = [
                &*line.case.subject.case.name,
                if line.case.is_held_out { "held out" } else { "fitted" },
                &line.target.name,
            ];
            let shares = line.errors().map(|error| error.map_or("-".into(), |error| format!("{:.2} %", 100.0 * error)));
            errors.row(names.map(String::from).into_iter().chain(line.figures().map(number)).chain(shares));
        }
        if self.unknowns.is_empty() {
            return vec![("Errors", errors)];
        }
        let mut sensitivities =
            Table::new(["case", "quantity"].into_iter().chain(self.unknowns.iter().map(|unknown| &*unknown.name)))
                .keyed_by(2);
        for (line, row) in self.lines().zip(self.sensitivities()) {
            let names = [line.case.subject.case.name.clone(), line.target.name.clone()];
            sensitivities.row(names.into_iter().chain(row.into_iter().map(|share| significant(share, 3))));
        }
        vec![
            ("Coefficients", fit),
            ("Errors", errors),
            ("Sensitivity: the change in per cent for one per cent more", sensitivities),
        ]
    }

    pub fn json(&self) -> Value {
        let coefficients =
            self.unknowns.iter().zip(&self.values).zip(self.standard_errors()).map(|((unknown, &value), error)| {
                let Unknown { name, key, bounds, first_guess, .. } = unknown;
                let on_a_bound = unknown.is_on_a_bound(value);
                let entry = json!({
                    "key": key, "value": value, "first_guess": first_guess, "bounds": bounds,
                    "standard_error": error, "on_a_bound": on_a_bound,
                });
                (name.clone(), entry)
            });
        let mut sensitivities = self.sensitivities().into_iter();
        let targets = self.lines().map(|line| {
            let ([measured, before, after], [error_before, error_after]) = (line.figures(), line.errors());
            let names = self.unknowns.iter().map(|unknown| unknown.name.clone());
            let sensitivity =
                sensitivities.next().map(|row| names.zip(row.into_iter().map(Value::from)).collect::<Map<_, _>>());
            json!({
                "case": line.case.subject.case.name, "held_out": line.case.is_held_out, "quantity": line.target.name,
                "measured": measured, "before": before, "after": after,
                "error_before": error_before, "error_after": error_after, "sensitivity": sensitivity,
            })
        });
        let runs = self.runs().map(|(case, when, results)| {
            json!({ "case": case.subject.case.name, "when": when, "error": results.error(), "warnings": results.warnings() })
        });
        json!({
            "runs": runs.collect::<Value>(), "modifications": self.modifications(), "weights": self.weights(),
            "format": 1, "converged": self.is_converged, "model": self.model(), "misfit_of_each_trial": self.history,
            "coefficients": coefficients.collect::<Map<_, _>>(), "targets": targets.collect::<Value>(), "warnings": self.warnings(),
        })
    }

    pub fn write(&self, folder: Folder) -> Result<(), WriteError> {
        let mut page = Page::new(&format!("Calibration of {}", self.model()));
        page.notice(if self.is_converged { Tone::Good } else { Tone::Bad }, &self.verdict());
        for notice in self.warnings().iter().map(|warning| format!("Warning: {warning}.")).chain(self.remarks()) {
            page.notice(Tone::Warning, &notice);
        }
        for (heading, table) in self.tables() {
            page.heading(heading).table(&table);
        }
        page.paragraph(&format!(
            "The standard errors follow from the uncertainties of the measurements, taken as {} % where none is stated.",
            100.0 * ASSUMED_UNCERTAINTY
        ));
        let figures = self.figures();
        page.heading("Figures").figures(&figures);
        folder.stage_figures(&figures)?;
        self.fitted_case().network.iter().try_for_each(|network| folder.stage(NETWORK, network.bytes()))?;
        folder.stage("report.html", page.finish())?;
        folder.stage("calibration.json", format!("{:#}\n", self.json()))?;
        folder.commit()
    }

    /// What the cases assume, which the fit has absorbed, and where the closure is not the published one.
    pub fn remarks(&self) -> Vec<String> {
        self.cases.iter().filter_map(|case| assumed_in(&case.subject.case)).chain(self.modifications()).collect()
    }

    fn modifications(&self) -> Vec<String> {
        modifications(self.fitted_case())
    }

    fn fitted_case(&self) -> &Case {
        let Compared { subject, trials: [_, after], .. } = &self.cases[0];
        after.as_ref().map_or(&subject.case, |trial| trial.results.case())
    }

    fn weights(&self) -> usize {
        self.values.len() - self.unknowns.len()
    }

    fn model(&self) -> &str {
        &self.cases[0].subject.case.model.name
    }

    fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.cases.iter().flat_map(|case| {
            case.subject.targets.iter().enumerate().map(move |(place, target)| {
                let ours = case.trials.each_ref().map(|trial| Some(trial.as_ref().ok()?.values[place].as_slice()));
                Line { case, target, ours }
            })
        })
    }

    /// The roots of the diagonal of the covariance (J^T J)^-1; infinite if it is singular.
    fn standard_errors(&self) -> Vec<f64> {
        let covariance = self.gradients.tr_mul(&self.gradients).cholesky().map(|factors| factors.inverse());
        (0..self.unknowns.len())
            .map(|n| covariance.as_ref().map_or(f64::INFINITY, |matrix| matrix[(n, n)].sqrt()))
            .collect()
    }

    /// d(ln figure)/d(ln coefficient) for each fitted target; for a curve, the size of its change over its own size.
    fn sensitivities(&self) -> Vec<Vec<f64>> {
        let mut first_row = 0;
        let rows = self.lines().filter(|line| !line.case.is_held_out).map(|Line { target, ours, .. }| {
            let (rows, ours) = (first_row..first_row + target.values.len(), ours[1].unwrap_or_default());
            first_row = rows.end;
            let share = |(n, value): (usize, &f64)| match ours {
                [ours] => target.scale * self.gradients[(rows.start, n)] * value / ours,
                _ => norm(rows.clone().map(|row| self.gradients[(row, n)])) * value.abs() / target.size(ours),
            };
            self.values[..self.unknowns.len()].iter().enumerate().map(share).collect()
        });
        rows.collect()
    }

    fn figures(&self) -> Vec<Figure> {
        let misfits = self.history.iter().enumerate().map(|(trial, &misfit)| [trial as f64, misfit]);
        let history = Chart::new("trial", "misfit").log_y().with(Series::line_and_markers("", misfits));
        let caption = "The root of the sum of the squared differences, each over its uncertainty.";
        let after = self.cases.iter().filter_map(|case| case.trials[1].as_ref().ok());
        let curves = after.flat_map(|Trial { results, .. }| {
            let name = &results.case().name;
            measured_figures(results).into_iter().map(move |figure| Figure {
                name: format!("{name}_{}", figure.name),
                caption: format!("{name}, after the fit. {}", figure.caption),
                ..figure
            })
        });
        [history.figure("misfit", caption)].into_iter().chain(curves).collect()
    }
}
