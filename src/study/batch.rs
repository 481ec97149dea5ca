//! Solving the cases of one study.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::warnings::{assumed_in, gathered, some_runs};
use super::{across_cores, solve_unless};
use crate::lab::Findings;
use rans2d_library::case::Case;
use rans2d_library::output::{Tone, digest};
use rans2d_library::post::Results;
use rans2d_solver::Status;

/// A case, or its results, with the words that tell it from the others of its study.
pub struct Labelled<T> {
    pub label: String,
    pub item: T,
}

/// Solves many cases, one to a core of the current rayon pool. It prints nothing itself.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub(crate) should_stop: &'a (dyn Fn() -> bool + Sync),
    pub(crate) tell: &'a (dyn Fn(String) + Sync),
}

/// It never stops, and tells nothing.
impl Default for Batch<'_> {
    fn default() -> Self {
        Self { should_stop: &|| false, tell: &drop }
    }
}

impl<'a> Batch<'a> {
    /// Gives up the runs that are left once `should_stop`, which is asked as they go on.
    #[must_use]
    pub fn until(self, should_stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { should_stop, ..self }
    }

    /// Calls `tell` with a line on how each run ended.
    #[must_use]
    pub fn telling(self, tell: &'a (dyn Fn(String) + Sync)) -> Self {
        Self { tell, ..self }
    }

    /// The results in the order of the cases; `None` for a run that was given up.
    pub fn solve_all(self, cases: &[Case]) -> Vec<Option<Results>> {
        let numbered: Vec<_> = (1..).zip(cases).collect();
        across_cores(&numbered, |(number, case)| self.solve_one(case, &format!("run {number}"), None))
    }

    /// The results in the order of the cases; `None` if the study was stopped.
    pub(crate) fn solve(self, cases: &[Labelled<Case>]) -> Option<Vec<Labelled<Results>>> {
        let solve = |Labelled { label, item: case }: &Labelled<Case>| {
            Some(Labelled { label: label.clone(), item: self.solve_one(case, label, None)? })
        };
        across_cores(cases, solve).into_iter().collect()
    }

    pub(crate) fn solve_one(self, case: &Case, label: &str, start: Option<&Results>) -> Option<Results> {
        let results = solve_unless(self.should_stop, case, start)?;
        (self.tell)(format!("{}, {label}: {}", case.name, results.verdict()));
        Some(results)
    }
}

impl Labelled<Results> {
    pub fn is_converged(&self) -> bool {
        self.item.status() == Status::Converged
    }

    /// Only a run that converged has figures.
    pub fn quantity(&self, name: &str) -> Option<f64> {
        self.item.quantity(name).ok().flatten().filter(|_| self.is_converged())
    }

    pub fn json(&self) -> Value {
        let (case, solution) = (self.item.case(), &self.item.flow.solution);
        let mut run = json!({
            "label": self.label,
            "case": case.name,
            "model": case.model.name,
            "modified": case.model.is_modified(),
            "modifications": digest::modifications(case),
            "cells": case.problem.mesh.cell_count(),
            "status": solution.status,
            "error": self.item.error(),
            "work_units": solution.work_units,
            "quantities": self.item.quantities().into_iter().collect::<Value>(),
            "warnings": self.item.warnings(),
        });
        if let Some(record) = &self.item.record {
            run["steps"] = record.course.steps.into();
        }
        run
    }
}

/// Says which runs did not converge, what they warn of, what the cases assume, and which models are modified. Adds
/// the runs to the JSON.
pub fn introduce(findings: &mut Findings, runs: &[Labelled<Results>]) {
    for run in runs.iter().filter(|run| !run.is_converged()) {
        findings.notice(Tone::Bad, format!("{}. {}", run.label, run.item.verdict()));
    }
    let name = |places: &[usize]| some_runs(places, runs.len(), |place| runs[place].label.clone());
    for warning in gathered(runs.iter().map(|run| run.item.warnings()), name) {
        findings.notice(Tone::Warning, format!("Warning for {warning}."));
    }
    let mut cases: Vec<&Case> = Vec::new();
    for case in runs.iter().map(|run| run.item.case()) {
        if let Some(assumed) = assumed_in(case).filter(|_| cases.iter().all(|known| known.name != case.name)) {
            findings.notice(Tone::Warning, assumed);
            cases.push(case);
        }
    }
    let modifications: BTreeSet<String> = runs.iter().flat_map(|run| digest::modifications(run.item.case())).collect();
    modifications.into_iter().for_each(|notice| findings.paragraph(notice));
    findings.json["runs"] = runs.iter().map(Labelled::json).collect();
}

/// The cell of a table for the estimated error of a run.
pub fn error_cell(error: Option<f64>) -> String {
    error.filter(|error| error.is_finite()).map_or(String::new(), |error| format!("{error:.0e}"))
}

/// A signed share in per cent; nothing if there is none.
pub fn per_cent(share: Option<f64>) -> String {
    share.filter(|share| share.is_finite()).map_or(String::new(), |share| format!("{:+.1} %", 100.0 * share))
}
