//! One flow of the suite, from its definition to its page.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::chapter::Chapter;
use super::charts;
use super::definition::{Definition, Figure, Finding};
use super::measured::{self, Data};
use super::reattachment::Reattachment;
use super::runs::{Run, Runs, Term};
use super::scorecard::Scorecard;
use crate::lab::{Check, Findings};
use crate::study::batch::{introduce, per_cent};
use crate::study::{Batch, compare};
use rans2d_input::{InputError, Result};
use rans2d_library::output::figures::View;
use rans2d_library::output::{Table, Tone, digest};
use rans2d_library::plot::significant;

/// A flow whose measurements have been read.
pub struct Flow {
    pub name: &'static str,
    definition: Definition,
    /// One for each chart.
    measured: Vec<Option<Data>>,
}

impl Flow {
    /// Files that `data` lacks are added to `missing`.
    pub fn new(name: &'static str, text: &str, data: Option<&Path>, missing: &mut Vec<PathBuf>) -> Result<Self> {
        let definition: Definition =
            toml::from_str(text).map_err(|error| InputError::new(format!("in validation/{name}.toml: {error}")))?;
        let read = |chart| data.map_or(Ok(None), |folder| measured::read(chart, folder, missing));
        let measured = definition.charts.iter().map(read).collect::<Result<_>>()?;
        Ok(Self { name, definition, measured })
    }

    pub fn title(&self) -> &str {
        &self.definition.title
    }

    /// The files of its measurements.
    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.definition.charts.iter().flat_map(|chart| &chart.measured).flat_map(|measured| &measured.files)
    }

    /// Solves the runs and judges them; `None` if the batch was stopped.
    pub fn assess(&self, batch: Batch) -> Result<Option<Chapter>> {
        let definition = &self.definition;
        let cases = Run::all(definition).map(Run::case).collect::<Result<Vec<_>>>()?;
        let Some(results) = batch.solve(&cases) else { return Ok(None) };
        let runs = Runs { runs: Run::all(definition).collect(), results: &results };

        let mut chapter = Chapter::new(self.name, Findings::new(&definition.title));
        chapter.count_runs(&results);
        chapter.findings.paragraph(definition.about.split_whitespace().collect::<Vec<_>>().join(" "));
        introduce(&mut chapter.findings, &results);
        if !definition.scores.is_empty() {
            let scorecard = Scorecard::new(&definition.title, &definition.scores, &runs)?;
            chapter.scorecard.insert(scorecard).show_in(&mut chapter.findings);
        }
        figures(&mut chapter, &runs, &definition.figures)?;
        findings(&mut chapter, &runs, &definition.findings)?;
        charts::add(&mut chapter, &runs, &definition.charts, &self.measured)?;
        if let Some(pictures) = &definition.pictures {
            let picture = |run: usize| compare::streamlines(&results[run], &View::of(&results[run].item));
            chapter.findings.heading("Flow");
            chapter.findings.show(runs.select(pictures)?.into_iter().map(picture));
        }
        list_runs(&mut chapter.findings, &runs);

        for (&run, results) in runs.runs.iter().zip(&results) {
            let Some(quantity) = &run.variant.reattachment else { continue };
            let Some(on_grids) = batch.solve(&Reattachment::cases(run)?) else { return Ok(None) };
            chapter.count_runs(&on_grids);
            chapter.reattachments.push(Reattachment::new(run, quantity, &results.item, &on_grids)?);
        }
        Ok(Some(chapter))
    }
}

fn figures(chapter: &mut Chapter, runs: &Runs, figures: &[Figure]) -> Result<()> {
    let mut table =
        Table::new(["quantity", "run", "rans2d", "reference", "source", "difference", "tolerance", "verdict"]);
    let (mut rows, mut citations) = (Vec::new(), Vec::new());
    for figure in figures {
        for run in runs.select(&figure.runs)? {
            let (label, case) = (&runs.results[run].label, runs.results[run].item.case());
            let value = runs.evaluate(run, &figure.value)?.0;
            let mut published = case.published.iter();
            let published = published
                .find(|known| known.label == figure.source && figure.value == format!("{{{}}}", known.quantity));
            citations.extend(published.map(|known| &known.citation).filter(|known| !citations.contains(known)));
            let reference = figure.reference.or(published.map(|known| known.value));
            if reference.is_none() && (figure.tolerance.or(figure.margin).is_some() || !figure.source.is_empty()) {
                return Err(InputError::new(format!("`{}` has no reference for {label}", figure.name)));
            }
            let tolerance = figure.margin.or(figure.tolerance.zip(reference).map(|(share, of)| share * of.abs()));
            let verdict = reference.zip(tolerance).map_or("", |(reference, tolerance)| {
                let name = format!("{}, {label}", figure.name);
                chapter.judge(Check { name, value: value.unwrap_or(f64::NAN), reference, tolerance })
            });
            let difference = value.zip(reference).map(|(value, reference)| (value - reference, reference.abs()));
            let [difference, allowed] = match figure.margin {
                Some(margin) => [difference.map(|(amount, _)| format!("{amount:+.4}")), Some(margin.to_string())],
                None => [
                    Some(per_cent(difference.map(|(amount, of)| amount / of))),
                    figure.tolerance.map(|share| format!("{} %", (1e4 * share).round() / 100.0)),
                ],
            }
            .map(Option::unwrap_or_default);
            let shown = reference.map_or(String::new(), |reference| reference.to_string());
            let source = &figure.source;
            table.row([&figure.name, label, &digest::number(value), &shown, source, &difference, &allowed, verdict]);
            rows.push(json!({
                "name": figure.name, "run": label, "value": value, "reference": reference, "source": source,
                "tolerance": tolerance,
            }));
        }
    }
    chapter.findings.table(table.without_empty_columns());
    if !citations.is_empty() {
        chapter
            .findings
            .paragraph(format!("Sources: {}.", citations.into_iter().cloned().collect::<Vec<_>>().join("; ")));
    }
    chapter.findings.json["figures"] = rows.into();
    Ok(())
}

fn findings(chapter: &mut Chapter, runs: &Runs, findings: &[Finding]) -> Result<()> {
    if !findings.is_empty() {
        chapter.findings.heading("Published findings");
    }
    let mut rows = Vec::new();
    for Finding { claim, runs: selection, tests, otherwise } in findings {
        let (mut holds, mut evidence) = (true, Vec::<Term>::new());
        for run in runs.select(selection)? {
            for test in tests {
                let (truth, terms) = runs.evaluate(run, test)?;
                holds &= truth.is_some_and(|truth| truth != 0.0);
                evidence.extend(terms);
            }
        }
        let explanation = otherwise.as_ref().map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
        let explanation = explanation.filter(|_| !holds);
        let (tone, text) = match &explanation {
            _ if holds => (Tone::Good, format!("Reproduced: {claim}.")),
            Some(explanation) => (Tone::Warning, format!("Not reproduced: {claim}. {explanation}")),
            None => (Tone::Bad, format!("Not reproduced: {claim}.")),
        };
        chapter.findings.notice(tone, &text);
        chapter.findings.table(evidence_table(runs, &evidence));
        chapter.claims.push((tone, text));
        rows.push(json!({ "claim": claim, "reproduced": holds, "explanation": explanation }));
    }
    chapter.findings.json["findings"] = rows.into();
    Ok(())
}

/// The quantities that a finding rests on, with a row for each run.
fn evidence_table(runs: &Runs, terms: &[Term]) -> Table {
    let mut quantities: Vec<&str> = Vec::new();
    for term in terms {
        quantities.extend(Some(&*term.quantity).filter(|quantity| !quantities.contains(quantity)));
    }
    let mut table = Table::new(["run"].iter().chain(&quantities).copied());
    for (run, results) in runs.results.iter().enumerate().filter(|&(run, _)| terms.iter().any(|term| term.run == run)) {
        let cell = |quantity: &&str| {
            let term = terms.iter().find(|term| term.run == run && term.quantity == *quantity);
            term.map_or(String::new(), |term| digest::number(term.value))
        };
        table.row([results.label.clone()].into_iter().chain(quantities.iter().map(cell)));
    }
    table
}

fn list_runs(findings: &mut Findings, runs: &Runs) {
    let mut table = Table::new(["run", "cells", "mean y+", "work units", "command"]);
    for (run, results) in runs.runs.iter().zip(runs.results) {
        let (solved, Run { variant, model }) = (&results.item, run);
        let walls = solved.walls.iter().filter(|_| solved.y_plus_range().is_some());
        let y_plus: Vec<String> =
            walls.map(|wall| format!("{} {}", wall.name(), significant(wall.y_plus()[1], 2))).collect();
        let set: String = variant.set.iter().flat_map(|assignment| [" --set '", assignment, "'"]).collect();
        table.row([
            results.label.clone(),
            solved.case().problem.mesh.cell_count().to_string(),
            y_plus.join(", "),
            format!("{:.0}", solved.flow.solution.work_units),
            format!("rans2d run cases/{}.toml --model {model}{set}", variant.case),
        ]);
    }
    findings.heading("Runs");
    findings.table(table.without_empty_columns());
}
