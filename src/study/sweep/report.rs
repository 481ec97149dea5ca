//! The results of a whole sweep: one CSV, one JSON and one page.

use serde_json::{Map, Value, json};

use super::{Outcome, Row, curves};
use crate::study::batch::error_cell;
use rans2d_library::output::{Csv, Folder, Page, Table, Tone, WriteError, digest};

impl Outcome<'_> {
    /// Such as "14 runs: 13 converged, 1 not-run".
    pub fn tally(&self) -> String {
        let mut counts = std::collections::BTreeMap::new();
        self.rows.iter().for_each(|row| *counts.entry(row.status()).or_insert(0) += 1);
        let counts: Vec<String> = counts.iter().map(|(status, count)| format!("{count} {status}")).collect();
        format!("{} runs: {}.", self.rows.len(), counts.join(", "))
    }

    /// The runs with the first `most` of their figures.
    pub fn table(&self, most: usize) -> Table {
        let quantities = &self.quantities[..most.min(self.quantities.len())];
        let keys = &self.plan.points.keys;
        let headings = quantities.iter().map(|name| self.case.with_unit(name, name));
        let mut table = Table::new(keys.iter().cloned().chain(["status", "error"].map(String::from)).chain(headings))
            .keyed_by(keys.len());
        let column =
            |name: &String| digest::numbers(&self.rows.iter().map(|row| row.quantity(name)).collect::<Vec<_>>());
        let columns: Vec<Vec<String>> = quantities.iter().map(column).collect();
        for (run, (values, row)) in self.plan.points.rows.iter().zip(&self.rows).enumerate() {
            table.row(
                values
                    .iter()
                    .cloned()
                    .chain([row.status(), error_cell(row.error())])
                    .chain(columns.iter().map(|column| column[run].clone())),
            );
        }
        table
    }

    /// Each kind of warning or of advice once, after the runs that drew it.
    pub fn warnings(&self) -> Vec<String> {
        self.plan.points.warnings(self.rows.iter().map(|row| row.record().map_or(Vec::new(), |run| run.notes.clone())))
    }

    pub fn json(&self) -> Value {
        let keys = &self.plan.points.keys;
        let runs = self.plan.points.rows.iter().zip(&self.rows).map(|(values, row)| {
            let value = |text: &String| number(text).map_or_else(|| json!(text), Value::from);
            let values: Map<_, _> = keys.iter().cloned().zip(values.iter().map(value)).collect();
            let quantities: Map<_, _> = self.quantities.iter().map(|name| (name.clone(), json!(row.quantity(name)))).collect();
            let record = row.record();
            json!({
                "values": values, "status": row.status(), "error": row.error(), "quantities": quantities, "note": row.note(),
                "id": record.map(|run| &run.id), "cells": record.map(|run| run.cells), "work_units": record.map(|run| run.work_units),
            })
        });
        json!({
            "format": 1, "case": self.case.name, "keys": keys, "runs": runs.collect::<Value>(), "warnings": self.warnings(),
            "modifications": self.modifications(),
        })
    }

    pub fn write(&self, folder: Folder) -> Result<(), WriteError> {
        let figures = curves::figures(self);
        let mut page = Page::new(&format!("Sweep: {}", self.case.title));
        page.notice(if self.is_converged() { Tone::Good } else { Tone::Bad }, &self.tally());
        for notice in digest::assumed(&self.case).into_iter().chain(self.modifications()) {
            page.notice(Tone::Warning, &notice);
        }
        for warning in self.warnings() {
            page.notice(Tone::Warning, &format!("Warning for {warning}."));
        }
        page.figures(&figures).heading("Runs").table(&self.table(usize::MAX));
        let noted = self.rows.iter().map(Row::note).enumerate().filter(|(_, note)| !note.is_empty());
        page.list(noted.map(|(run, note)| format!("{}: {note}", self.plan.points.describe(run))));
        for (run, record) in self.rows.iter().enumerate().filter_map(|(run, row)| Some((run, row.record()?))) {
            if self.plan.keep {
                page.link(&format!("runs/{}/report.html", record.id), &self.plan.points.describe(run));
            }
        }
        folder.stage_figures(&figures)?;
        folder.stage("report.html", page.finish())?;
        folder.stage("sweep.csv", self.csv())?;
        folder.stage("sweep.json", format!("{:#}\n", self.json()))?;
        folder.commit()
    }

    fn csv(&self) -> String {
        let keys = self.plan.points.keys.iter().map(String::as_str);
        let figures = self.quantities.iter().map(String::as_str);
        let mut csv =
            Csv::new(keys.chain(["status"]).chain(figures).chain(["work_units", "id", "note", "error", "closure"]));
        for (values, row) in self.plan.points.rows.iter().zip(&self.rows) {
            for value in values {
                match number(value) {
                    Some(number) => csv.number(number),
                    None => csv.text(value),
                };
            }
            csv.text(&row.status());
            let figures =
                self.quantities.iter().map(|name| row.quantity(name)).chain([row.record().map(|run| run.work_units)]);
            figures.fold(&mut csv, |csv, figure| csv.number(figure.unwrap_or(f64::NAN)));
            csv.text(row.record().map_or("", |run| &run.id)).text(&row.note());
            csv.number(row.error().unwrap_or(f64::NAN)).text(row.record().map_or("", |run| &run.closure)).end_row();
        }
        csv.finish()
    }
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}
