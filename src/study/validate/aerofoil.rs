//! One polar of the suite, from its definition in `validation/aerofoils/` to its page.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::json;

use super::chapter::Chapter;
use super::definition::Part;
use super::formats;
use super::measured::{self, Datum, Norms};
use crate::lab::{Check, Findings};
use crate::study::Batch;
use crate::study::batch::per_cent;
use crate::study::polar::{Curve, Measured, Polar, numbers};
use rans2d_input::{InputError, Result, text};
use rans2d_library::case::Overrides;
use rans2d_library::output::{Table, Tone, digest};
use rans2d_library::plot::Point;

/// `validation/README.md` explains the keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Aerofoil {
    pub name: String,
    pub title: String,
    about: String,
    shape: String,
    reynolds: f64,
    alpha: String,
    model: String,
    intensity: Option<f64>,
    #[serde(default)]
    most_unconverged: usize,
    measured: Vec<Source>,
    #[serde(default, rename = "figure")]
    figures: Vec<Figure>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Source {
    label: String,
    file: String,
    #[serde(default)]
    columns: Vec<String>,
    #[serde(default)]
    lists: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Figure {
    alpha: f64,
    quantity: String,
    reference: f64,
    source: String,
    tolerance: f64,
}

impl Aerofoil {
    pub fn all() -> Vec<Self> {
        #[derive(Deserialize)]
        struct List {
            polar: Vec<Aerofoil>,
        }
        toml::from_str::<List>(include_str!("../../../validation/aerofoils/polars.toml"))
            .expect("a test reads it")
            .polar
    }

    /// Its coordinates, unless it has a NACA name, and its measurements.
    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.coordinates().into_iter().chain(self.measured.iter().map(|source| &source.file))
    }

    fn coordinates(&self) -> Option<&String> {
        Some(&self.shape).filter(|shape| shape.contains('/'))
    }

    /// Solves the polar and judges it; `None` if the batch was stopped.
    pub fn assess(&self, data: Option<&Path>, batch: Batch) -> Result<Option<Chapter>> {
        let find = |file: &str| data.map(|data| data.join(file)).filter(|path| path.exists());
        let mut chapter = Chapter::new(&self.name, Findings::new(&self.title));
        chapter.findings.paragraph(self.about.split_whitespace().collect::<Vec<_>>().join(" "));
        let Some(shape) = self.coordinates().map_or(Some(PathBuf::from(&self.shape)), |file| find(file)) else {
            chapter.findings.notice(Tone::Warning, format!("Not run: it needs --data with the file {}.", self.shape));
            return Ok(Some(chapter));
        };
        let mut sets = Vec::new();
        for source in &self.measured {
            sets.extend(find(&source.file).map(|path| source.read(&path, self.reynolds)).transpose()?);
        }
        let measured = sets.len();
        let xfoil = Source { label: "XFOIL".into(), file: String::new(), columns: Vec::new(), lists: Vec::new() };
        let of_xfoil = find(&format!("aerofoils/xfoil/{}.txt", self.name));
        sets.extend(of_xfoil.map(|path| xfoil.read(&path, self.reynolds)).transpose()?);

        let (shape, overrides) = (&shape.to_string_lossy(), Overrides::default().model(&self.model));
        let polar = Polar::new(shape, self.reynolds, &numbers("angles", &self.alpha)?, self.intensity, &overrides)?
            .solve(batch);
        if (batch.should_stop)() {
            return Ok(None);
        }
        polar.describe(&sets, &mut chapter.findings);
        self.judge(&polar.curves[0], &mut chapter);
        compare(&polar.curves[0], sets.split_at(measured), &mut chapter.findings);
        Ok(Some(chapter))
    }

    fn judge(&self, polar: &Curve, chapter: &mut Chapter) {
        let failed = polar.points.iter().filter(|point| !point.is_converged());
        let mut failed: Vec<String> = failed.map(|point| format!("alpha = {}", point.alpha)).collect();
        (chapter.runs, chapter.excused) = (polar.points.len(), failed.len().min(self.most_unconverged));
        chapter.unconverged = failed.split_off(chapter.excused);
        let mut table = Table::new(["quantity", "rans2d", "reference", "source", "difference", "tolerance", "verdict"]);
        for Figure { alpha, quantity, reference, source, tolerance } in &self.figures {
            let name = format!("{quantity} at {alpha} degrees");
            let value = polar
                .curve(["alpha", quantity])
                .iter()
                .find(|point| point[0] == *alpha)
                .map_or(f64::NAN, |point| point[1]);
            let check = Check { name: name.clone(), value, reference: *reference, tolerance: tolerance * reference };
            let [difference, allowed] =
                [per_cent(Some(value / reference - 1.0)), format!("{:.0} %", 100.0 * tolerance)];
            let verdict = chapter.judge(check).into();
            table.row([
                name,
                digest::number(value),
                reference.to_string(),
                source.clone(),
                difference,
                allowed,
                verdict,
            ]);
        }
        chapter.findings.table(table);
    }
}

impl Source {
    /// Of a file with several zones, the first.
    fn read(&self, path: &Path, reynolds: f64) -> Result<Measured> {
        let label = self.label.clone();
        if self.columns.is_empty() {
            return Ok(Measured { label, ..Measured::read(path, reynolds)?.swap_remove(0) });
        }
        let source = text::read(path)?;
        let column = |(place, name): (usize, &String)| {
            let (part, place) =
                self.lists.get(place).map_or((Part::Whole, place), |mark| (Part::After(vec![mark.clone()]), 0));
            let values: Option<Vec<f64>> =
                formats::read(&source, &part)?.iter().map(|row| row.get(place).copied()).collect();
            Ok((name.clone(), values.ok_or_else(|| InputError::new(format!("`{}` has no `{name}`", source.name)))?))
        };
        Ok(Measured { label, columns: self.columns.iter().enumerate().map(column).collect::<Result<_>>()? })
    }
}

/// The error norms of the polar, and of any `others`, against the measurements.
fn compare(polar: &Curve, (measured, others): (&[Measured], &[Measured]), findings: &mut Findings) {
    let (mut table, mut norms) = (Table::new(["curve", "of", "points", "error norm"]), Vec::new());
    for set in measured {
        let along = if set.column("alpha").is_some() { "alpha" } else { "cl" };
        for value in ["cl", "cd", "cm"].into_iter().filter(|&value| value != along) {
            let Some(mut points) = set.curve([along, value]) else { continue };
            points.retain(|point| point[1].is_finite());
            let ours: (&str, Vec<Point>) = ("rans2d", polar.curve([along, value]));
            let others = others.iter().filter_map(|other| Some((&*other.label, other.curve([along, value])?)));
            for (label, curve) in [ours].into_iter().chain(others) {
                let (name, Norms { error: norm, points: count, .. }) = (
                    format!("{value} against {along}"),
                    measured::norms(&[curve], &[points.iter().copied().map(Datum::from).collect()]),
                );
                table.row([
                    &name,
                    label,
                    &count.to_string(),
                    &norm.map_or(String::new(), |norm| format!("{:.1} %", 100.0 * norm)),
                ]);
                norms.push(json!({ "curve": name, "run": label, "points": count, "norm": norm }));
            }
        }
    }
    if !norms.is_empty() {
        findings.paragraph(super::charts::ERROR_NORM);
    }
    findings.table(table);
    findings.json["error_norms"] = norms.into();
}
