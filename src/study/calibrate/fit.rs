//! A fit from its first guess to its report.

use nalgebra::DVector;

use super::report::{Calibration, Compared};
use super::runs::{Ending, Point, Runs};
use super::{FitError, Options, Subject, Unknown, descent, least_squares};
use crate::study::across_cores;
use rans2d_input::InputError;

/// Fits the `unknowns` to the `fitted` cases, and then tries them on those `held_out`.
pub fn calibrate(
    unknowns: Vec<Unknown>,
    fitted: Vec<Subject>,
    held_out: Vec<Subject>,
    options: &Options,
) -> Result<Calibration, FitError> {
    let should_stop = options.should_stop;
    check(&unknowns, &fitted, &held_out)?;
    if !options.weights.is_empty() {
        check_networks(&fitted, &held_out)?;
    }
    let runs = Runs { unknowns: &unknowns, subjects: &fitted, options };
    let first_guess = runs.first_guess();
    let before = runs.all(&first_guess, None)?;

    let values = runs.values(&DVector::zeros(first_guess.len()));
    let start = Point { trials: runs.all(&values, Some(&before))?, values };
    (options.note)(format!("start: misfit {:.4e}", runs.misfit(&start)));
    let search = if options.uses_adjoint { descent::search } else { least_squares::search };
    let Ending { best, history, is_converged, gradients } = search(runs, start)?;

    let gradients = gradients.map_or_else(|| runs.gradients(&best), Ok)?;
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
        is_converged,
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

/// One set of weights must mean the same in every case.
fn check_networks(fitted: &[Subject], held_out: &[Subject]) -> Result<(), InputError> {
    fitted.iter().try_for_each(|subject| subject.case.check_has_gradient_by_weights())?;
    let first = &fitted[0].case;
    let is_like =
        |other: &&Subject| first.network.iter().zip(&other.case.network).any(|(own, other)| own.is_like(other));
    let Some(other) = fitted.iter().chain(held_out).find(|subject| !is_like(subject)) else { return Ok(()) };
    Err(InputError::new(format!("the network of {} is not like that of {}", other.case.name, first.name))
        .help("give all the same layers, inputs, outputs and activation, as with --set turbulence.network.file=FILE"))
}
