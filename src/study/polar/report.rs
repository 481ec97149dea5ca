//! What is said of a polar, and its files.

use std::path::Path;

use serde_json::json;

use super::plan::TRANSITION_MODEL;
use super::points::{Branch, Point};
use super::{Curve, Measured, Polar};
use crate::lab::Findings;
use crate::study::warnings::gathered;
use rans2d_closure::transition::critical_amplification;
use rans2d_library::output::{Folder, Tone, WriteError, digest};
use rans2d_library::plot::significant;
use rans2d_solver::Boundary;

impl Polar {
    pub(crate) fn findings(&self, measured: &[Measured]) -> Findings {
        let numbers: Vec<String> = self.curves.iter().map(|curve| digest::number(curve.reynolds())).collect();
        let mut findings = Findings::new(format!("{} at Re = {}", self.case().title, numbers.join(", ")));
        self.describe(measured, &mut findings);
        if let Some(notes) = self.extrapolation_notes() {
            findings.paragraph(format!("aerodyn.dat covers 360 degrees. {}", notes.join(" ")));
        }
        findings
    }

    pub(crate) fn describe(&self, measured: &[Measured], findings: &mut Findings) {
        let (case, layers) = (self.case(), self.curves[0].boundary_layers());
        let flap = case.reference.flap.map_or(String::new(), |flap| {
            format!(
                " The flap is turned down by {} degrees, and all is on the undeflected chord.",
                significant(flap.angle.to_degrees(), 3)
            )
        });
        findings.paragraph(format!("{layers}{flap} Solved with {}.", digest::description(case)));
        case.network.iter().for_each(|network| findings.paragraph(network.notice()));
        self.notices().into_iter().for_each(|(tone, text)| findings.notice(tone, text));
        findings.show(self.force_figures(measured));
        for curve in &self.curves {
            if self.curves.len() > 1 {
                findings.heading(curve.label());
            }
            findings.table(curve.table());
            if let Some((point, ratio)) = curve.best_glide() {
                let (alpha, lift) = (point.alpha, point.lift_reached().unwrap_or(f64::NAN));
                findings.paragraph(format!(
                    "The best L/D of these points is {ratio:.1}, at alpha = {alpha} and cl = {lift:.3}."
                ));
            }
        }
        findings.show(self.side_figures(measured));
        let best = |curve: &Curve| {
            let (point, ratio) = curve.best_glide()?;
            Some(
                json!({ "re": curve.reynolds(), "alpha": point.alpha, "cl": point.lift_reached(), "lift_to_drag": ratio }),
            )
        };
        findings.json = json!({
            "format": 1,
            "aerofoil": case.title,
            "reynolds": self.curves[0].reynolds(),
            "model": case.model.name,
            "modifications": digest::modifications(case),
            "boundary_layers": layers,
            "cells": case.problem.mesh.cell_count(),
            "points": self.points_json(),
            "best": self.curves.iter().filter_map(best).collect::<Vec<_>>(),
            "warnings": self.warnings(),
        });
    }

    /// The angles that failed or lie past the stall, and each kind of warning with the angles that drew it.
    pub fn warnings(&self) -> Vec<String> {
        self.notices().into_iter().map(|(_, text)| text).collect()
    }

    /// Writes into `folder` the files that `rans2d polar` does.
    ///
    /// # Errors
    /// If a file cannot be written. The earlier files are then left as they were.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), WriteError> {
        self.write_into(&self.findings(&[]), Folder::open(folder.as_ref(), "polar")?)
    }

    pub(crate) fn write_into(&self, findings: &Findings, folder: Folder) -> Result<(), WriteError> {
        folder.stage_figures(findings.figures())?;
        folder.stage("report.html", findings.page().finish())?;
        folder.stage("polar.csv", self.csv())?;
        folder.stage("polar.txt", self.curves[0].xfoil_layout())?;
        for curve in self.curves.iter().filter(|_| self.curves.len() > 1) {
            folder.stage(&format!("polar_re{}.txt", curve.reynolds()), curve.xfoil_layout())?;
        }
        self.aerodyn_table().map_or(Ok(()), |table| folder.stage("aerodyn.dat", table))?;
        folder.stage("polar.json", format!("{:#}\n", findings.json))?;
        folder.stage("polar.toml", &self.case().resolved)?;
        folder.stage("sides.csv", self.sides_csv())?;
        folder.commit()
    }

    fn notices(&self) -> Vec<(Tone, String)> {
        let of_curve = |curve: &Curve| {
            let prefix = if self.curves.len() > 1 { format!("{}: ", curve.label()) } else { String::new() };
            curve.notices().into_iter().map(move |(tone, text)| (tone, format!("{prefix}{text}")))
        };
        self.curves.iter().flat_map(of_curve).collect()
    }
}

impl Curve {
    pub(super) fn label(&self) -> String {
        format!("Re = {}", digest::number(self.reynolds()))
    }

    fn boundary_layers(&self) -> String {
        let trips = self.trip.map(|[upper, lower]| format!("x/c = {upper} on the upper side and {lower} on the lower"));
        let is_tripped = |wall: &Boundary| matches!(wall, Boundary::Wall { behind_trip: Some(_), .. });
        let trips =
            trips.or(self.case.problem.boundaries.iter().any(is_tripped).then(|| "the places that are set".into()));
        match (self.free_stream_intensity(), trips) {
            _ if self.case.problem.closure.fields().is_empty() => "The flow is laminar throughout.".into(),
            (Some(intensity), trips) => format!(
                "Transition is free, under a turbulence intensity of {} % (Ncrit = {:.1}){}.",
                significant(100.0 * intensity, 3),
                critical_amplification(intensity),
                trips.map_or(String::new(), |trips| format!(", up to the trips at {trips}")),
            ),
            (None, Some(trips)) => format!("The boundary layers are held laminar up to the trips at {trips}."),
            (None, None) => format!(
                "The boundary layers are fully turbulent; {TRANSITION_MODEL} (--transition) predicts transition."
            ),
        }
    }

    fn notices(&self) -> Vec<(Tone, String)> {
        let on = |branch| self.angles_where(|point| point.is_converged() && point.branch == branch);
        let failed =
            self.angles_where(|point| point.results.is_some() && !point.is_converged() && !point.misses_lift());
        let left = self.angles_where(|point| point.results.is_none());
        let left = left.map(|angles| format!("NOT RUN at {angles}: the polar was interrupted."));
        let missed = self.points.iter().filter(|point| point.misses_lift()).map(|point| {
            let [wanted, reached] = [point.lift, point.lift_reached()].map(|lift| lift.unwrap_or(f64::NAN));
            format!("LIFT NOT REACHED at cl = {wanted}: the nearest was {reached:.3}, at alpha = {}.", point.alpha)
        });
        let stall = "Steady RANS is a poor guide there, and an angle may have another flow too.";
        let failed = failed.map(|angles| format!("NOT CONVERGED at {angles}: no figures are given there."));
        let continued = on(Branch::RisingIncidence).map(|angles| {
            format!("Past the stall at {angles}, on the branch of rising incidence: each starts from the angle before. {stall}")
        });
        let fresh = on(Branch::FreshStart).map(|angles| {
            format!("Past the stall at {angles}, on the branch of a fresh start: no angle below the stall led there. {stall}")
        });
        let own =
            |point: &Point| point.warnings().into_iter().filter(|text| !self.case.warnings.contains(text)).collect();
        let name = |places: &[usize]| listed(&Vec::from_iter(places.iter().map(|&place| &self.points[place])));
        let warnings = gathered(self.points.iter().map(own), name);
        let of_case = self.case.warnings.iter().map(|warning| format!("Warning: {warning}."));
        let of_points = warnings.iter().map(|warning| format!("Warning at {warning}."));
        let doubts = continued.into_iter().chain(fresh).chain(of_case).chain(of_points);
        failed
            .into_iter()
            .chain(missed)
            .chain(left)
            .map(|text| (Tone::Bad, text))
            .chain(doubts.map(|text| (Tone::Warning, text)))
            .collect()
    }

    fn angles_where(&self, is_wanted: impl Fn(&Point) -> bool) -> Option<String> {
        let points: Vec<&Point> = self.points.iter().filter(|point| is_wanted(point)).collect();
        (!points.is_empty()).then(|| listed(&points))
    }
}

/// By what they were given.
fn listed(points: &[&Point]) -> String {
    let given: Vec<String> = points.iter().map(|point| point.lift.unwrap_or(point.alpha).to_string()).collect();
    format!("{} = {}", if points.iter().any(|point| point.lift.is_some()) { "cl" } else { "alpha" }, given.join(", "))
}
