//! Sweeps and polars.

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use pyo3::prelude::*;
use rans2d::{Batch, Polar, PolarPlan, Sweep};

use crate::case::{Case, Source, overrides};
use crate::results::{Results, doubts};
use crate::threads::{out_of_memory, refusal, run, run_watched, unwritten};

/// Does `work` with a batch that Ctrl-C stops.
fn in_batch<T: Send>(py: Python, threads: Option<usize>, work: impl FnOnce(Batch) -> T + Send) -> PyResult<T> {
    run_watched(
        py,
        threads,
        |py| py.check_signals(),
        |stop| work(Batch::default().until(&|| stop.load(Ordering::Relaxed))),
    )
}

/// Each run in order, and each kind of warning once.
type SweepRuns = (Vec<(Case, Results)>, Vec<String>);

/// Solves the `case` with every combination of the values of each key.
#[pyfunction]
pub fn sweep(py: Python, case: &Case, vary: Vec<(String, Vec<String>)>, threads: Option<usize>) -> PyResult<SweepRuns> {
    let sweep =
        vary.iter().try_fold(Sweep::default(), |sweep, (key, values)| sweep.vary(key, values)).map_err(refusal)?;
    let load = |run| {
        py.check_signals()?;
        Case::load(py, Source { overrides: sweep.overrides(run, &case.source.overrides), ..case.source.clone() })
    };
    let cases = (0..sweep.runs()).map(load).collect::<PyResult<Vec<Case>>>()?;
    let checked: Vec<rans2d::Case> = cases.iter().map(|case| case.checked.clone()).collect();
    checked.iter().try_for_each(rans2d::Case::check_memory).map_err(out_of_memory)?;
    in_batch(py, threads, |batch| {
        let solved: Vec<Results> = batch.solve_all(&checked).into_iter().flatten().map(Results).collect();
        let warnings = sweep.warnings(solved.iter().map(doubts));
        (cases.into_iter().zip(solved).collect(), warnings)
    })
}

/// The columns of numbers, the status of each angle, and each kind of warning once.
type PolarTable = (Vec<(&'static str, Vec<f64>)>, Vec<String>, Vec<String>);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct PolarOptions {
    shape: String,
    reynolds: Vec<f64>,
    alpha: Vec<f64>,
    cl: Vec<f64>,
    model: Option<String>,
    transition: bool,
    intensity: Option<f64>,
    ncrit: Option<f64>,
    trip: Option<[f64; 2]>,
    flap: Option<[f64; 2]>,
    refine: Option<f64>,
    set: Vec<(String, String)>,
}

/// Solves a polar, and writes its files into any folder `out`, also after Ctrl-C.
#[pyfunction]
pub fn polar(py: Python, options: PolarOptions, out: Option<PathBuf>) -> PyResult<PolarTable> {
    let mut plan = PolarPlan::default();
    plan.overrides = overrides(options.model.as_deref(), options.refine, &options.set);
    (plan.shape, plan.reynolds, plan.angles, plan.lifts) = (options.shape, options.reynolds, options.alpha, options.cl);
    (plan.transition, plan.intensity, plan.ncrit) = (options.transition, options.intensity, options.ncrit);
    (plan.trip, plan.flap) = (options.trip, options.flap);
    let polar = run(py, None, || Polar::planned(&plan))?.map_err(refusal)?;
    polar.check_memory().map_err(out_of_memory)?;
    out.iter().try_for_each(std::fs::create_dir_all)?;
    in_batch(py, None, |batch| {
        let polar = polar.solve(batch);
        if let Some(folder) = out.filter(|_| polar.results().any(|(_, results)| results.is_some())) {
            polar.write(folder).map_err(unwritten)?;
        }
        let names =
            ["alpha", "cl", "cd", "cm", "hinge_moment"].into_iter().chain((plan.reynolds.len() > 1).then_some("re"));
        let columns = names.chain(["error"]).filter_map(|name| Some((name, polar.column(name)?)));
        Ok((columns.collect(), polar.statuses(), polar.warnings()))
    })?
}
