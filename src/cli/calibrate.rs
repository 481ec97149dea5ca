//! `rans2d calibrate`: fits coefficients to the measurements of some cases.

use std::path::PathBuf;

use super::case_options::CaseOptions;
use super::numbers::within;
use super::process::{self, Threads};
use super::{Failure, console};
use crate::study::calibrate::{FitError, Measurements, Options, Subject, Unknown, calibrate, resume};
use rans2d_library::output::{Folder, TERMINAL_WIDTH, wrap};

/// Beyond this many unknowns, the adjoint's search gains more for its cost: see docs/calibration.md.
const MOST_DIFFERENCED: usize = 20;

const EXAMPLES: &str = "\
Examples:
  rans2d calibrate step.toml --fit a1=3:8 --hold-out other_step.toml
  rans2d calibrate step.toml --model k-epsilon --fit c_epsilon2=1.7:2.2 --target floor.reattachment=6.26
  rans2d calibrate hills.toml --fit network --field truth.csv --hold-out steeper/hills.toml

A case's measurements are its [[measured]] points, and its [[published]] figures that name no model.";

/// Fit a closure's coefficients to measurements
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    /// More cases to fit to
    #[arg(value_name = "CASES")]
    more: Vec<PathBuf>,
    /// A coefficient or a parameter, with its bounds; its value in the first case is the first guess. Or `network`, for all its weights
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    fit: Vec<String>,
    /// A figure to fit to, in place of the case's own measurements
    #[arg(long, value_name = "QUANTITY=VALUE", conflicts_with = "more", value_parser = target)]
    target: Vec<(String, f64)>,
    /// A case that takes no part in the fit, and shows how well it carries over
    #[arg(long, value_name = "CASE")]
    hold_out: Vec<PathBuf>,
    /// The table of true u, v and w in each cell, for each case that has a file of this name beside it
    #[arg(long, value_name = "NAME")]
    field: Option<PathBuf>,
    /// Hold the unknowns near their first guesses: a move by the whole range costs this many uncertainties
    #[arg(long, value_name = "WEIGHT", default_value = "0", value_parser = within(0.0..=1e6, "give a number from 0 to 1e6"))]
    regularise: f64,
    /// Where the slopes come from [default: adjoint for a network or more than 20 unknowns]
    #[arg(long, value_name = "METHOD", value_parser = ["adjoint", "differences"])]
    gradients: Option<String>,
    /// The tolerance of the runs; a looser one is faster, and takes longer steps for its gradients
    #[arg(long, value_name = "TOL", default_value = "1e-6", value_parser = within(1e-12..=1e-3, "give a number from 1e-12 to 1e-3"))]
    tolerance: f64,
    /// Stop after this many trials
    #[arg(long, value_name = "N")]
    trials: Option<usize>,
    /// Start from the best values of an earlier fit in the same folder
    #[arg(long)]
    resume: bool,
    /// The folder for the results [default: results/<case name>-calibration]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

fn target(text: &str) -> Result<(String, f64), &'static str> {
    let parts = text.rsplit_once('=').and_then(|(name, value)| Some((name.into(), value.trim().parse::<f64>().ok()?)));
    parts.filter(|(_, value)| value.is_finite()).ok_or("write it like floor.reattachment=6.26")
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    arguments.threads.install(|| fit(&arguments))
}

fn fit(arguments @ Arguments { case, more, fit, target, hold_out, out, json, .. }: &Arguments) -> Result<(), Failure> {
    let load = |path: &PathBuf, figures| {
        let measurements = Measurements { figures, field: arguments.field.as_deref(), tolerance: arguments.tolerance };
        Subject::load(path, &case.overrides(), measurements).map_err(Failure::input)
    };
    let fitted = [&case.path].into_iter().chain(more).map(|path| load(path, target)).collect::<Result<Vec<_>, _>>()?;
    let held_out = hold_out.iter().map(|path| load(path, &[])).collect::<Result<_, _>>()?;
    let (networks, named): (Vec<_>, Vec<_>) = fit.iter().partition(|text| text.trim() == "network");
    let mut weights = Vec::new();
    if !networks.is_empty() {
        fitted[0].case.check_has_gradient_by_weights().map_err(Failure::input)?;
        weights = fitted[0].case.weights().into();
    }
    let uses_adjoint = match arguments.gradients.as_deref() {
        Some("differences") if !weights.is_empty() => {
            return Err(Failure::input("the weights of a network are fitted by the adjoint: leave out --gradients"));
        }
        Some(method) => method == "adjoint",
        None => !weights.is_empty() || named.len() > MOST_DIFFERENCED,
    };
    let unknowns = named.iter().map(|text| Unknown::parse(text, &fitted[0].case).map_err(Failure::input));
    let mut unknowns = unknowns.collect::<Result<Vec<_>, _>>()?;
    let out = out.clone().unwrap_or_else(|| case.default_folder("-calibration"));
    let folder = Folder::open(&out, "calibrate")?;
    if arguments.resume {
        resume(&folder, &mut unknowns, &mut weights).map_err(Failure::input)?;
    }

    let options = Options {
        regularisation: arguments.regularise,
        weights,
        uses_adjoint,
        most_trials: arguments.trials,
        folder: &folder,
        note: console::note,
        should_stop: process::interrupted,
    };
    process::catch_interrupts();
    let found = calibrate(unknowns, fitted, held_out, &options).map_err(|error| match error {
        FitError::Input(error) => Failure::input(error),
        FitError::Interrupted => Failure::Interrupted,
        FitError::Run(cause) => {
            console::note(format!("error: the fit cannot go on from {cause}"));
            Failure::NotConverged
        }
    })?;
    found.warnings().iter().for_each(|warning| console::note(format!("warning: {warning}")));
    found.write(folder)?;
    if *json {
        console::print_json(&found.json())?;
    } else {
        let tables: String = found.tables().iter().map(|(heading, table)| format!("\n{heading}\n{table}")).collect();
        let remarks = found.remarks().into_iter().flat_map(|remark| wrap(&remark, TERMINAL_WIDTH));
        let remarks: String = remarks.map(|line| line + "\n").collect();
        console::print(format!(
            "{}\n{remarks}{tables}\nResults in {}: open report.html.",
            found.verdict(),
            out.display()
        ))?;
    }
    if found.is_converged { Ok(()) } else { Err(Failure::NotConverged) }
}
