//! A polar as tables: for the terminal, for spreadsheets and scripts, and in XFOIL's layout.

use std::fmt::Write;

use serde_json::{Map, Value, json};

use super::points::{Branch, Point, reynolds};
use super::{Curve, Polar};
use crate::study::batch::error_cell;
use rans2d_closure::transition::critical_amplification;
use rans2d_library::output::{Csv, Table, digest};
use rans2d_library::post::SIDES;
use rans2d_mesh::aerofoil::WALL;

const FORCES: [&str; 4] = ["alpha", "cl", "cd", "cm"];
const DETAILS: [&str; 8] = [
    "cd_pressure",
    "cd_friction",
    "transition_upper",
    "transition_lower",
    "separation_upper",
    "separation_lower",
    "reattachment_upper",
    "reattachment_lower",
];
const OF_RUN: [&str; 2] = ["work_units", "error"];
/// The second only with a flap.
const OF_DESIGN: [&str; 2] = ["re", "hinge_moment"];

/// The angle, a figure of its run, or a quantity of the aerofoil if the point converged.
pub fn figure(point: &Point, name: &str) -> Option<f64> {
    match name {
        "alpha" => Some(point.alpha).filter(|alpha| alpha.is_finite()),
        "re" => Some(reynolds(&point.case)),
        "work_units" => Some(point.results.as_ref()?.flow.solution.work_units),
        "error" => Some(point.results.as_ref()?.error()),
        _ => point.solution()?.quantity(&format!("{WALL}.{name}")).ok()?,
    }
}

fn status(point: &Point) -> String {
    match &point.results {
        None => "not-run".into(),
        Some(_) if point.misses_lift() => "lift-not-reached".into(),
        Some(results) => json!(results.status()).as_str().unwrap_or_default().into(),
    }
}

fn branch(point: &Point) -> Option<&'static str> {
    point.is_converged().then(|| point.branch.name())
}

impl Polar {
    fn design_columns(&self) -> &'static [&'static str] {
        &OF_DESIGN[..1 + usize::from(self.case().reference.flap.is_some())]
    }

    /// A column of numbers of `polar.csv`, such as `alpha`, `cl` or `error`, with NaN for an empty cell.
    pub fn column(&self, name: &str) -> Option<Vec<f64>> {
        let is_known =
            [&FORCES[..], &DETAILS, &OF_RUN, self.design_columns()].iter().any(|names| names.contains(&name));
        let cell = |point| figure(point, name).filter(|value| value.is_finite()).unwrap_or(f64::NAN);
        is_known.then(|| self.points().map(cell).collect())
    }

    /// Its column `status`: how the run of each angle ended, or `not-run`.
    pub fn statuses(&self) -> Vec<String> {
        self.points().map(status).collect()
    }

    pub(crate) fn csv(&self) -> String {
        let last = || self.design_columns().iter().copied();
        let mut csv = Csv::new(
            FORCES
                .into_iter()
                .chain(["status", "branch"])
                .chain(DETAILS)
                .chain(OF_RUN)
                .chain(last())
                .chain(["note", "closure"]),
        );
        for point in self.points() {
            let value = |name| figure(point, name).unwrap_or(f64::NAN);
            FORCES
                .map(value)
                .into_iter()
                .fold(&mut csv, Csv::number)
                .text(&status(point))
                .text(branch(point).unwrap_or(""));
            DETAILS.into_iter().chain(OF_RUN).chain(last()).map(value).fold(&mut csv, Csv::number);
            csv.text(&point.warnings().join("; ")).text(&digest::closure(&point.case)).end_row();
        }
        csv.finish()
    }

    /// The pressure and the friction along both sides at every angle.
    pub(crate) fn sides_csv(&self) -> String {
        let mut csv = Csv::new(["alpha", "side", "x_over_c", "cp", "cf", "re"]);
        for point in self.points() {
            for (name, side) in SIDES.into_iter().zip(point.sides().into_iter().flatten()) {
                let [cp, cf] = ["cp", "cf"].map(|column| side.table.points("x_over_c", column));
                for ([x, cp], [_, cf]) in cp.into_iter().zip(cf) {
                    csv.number(point.alpha).text(name).row([x, cp, cf, reynolds(&point.case)]);
                }
            }
        }
        csv.finish()
    }

    pub(crate) fn points_json(&self) -> Value {
        let object = |point: &Point| {
            let names = FORCES.into_iter().chain(DETAILS).chain(OF_RUN).chain(self.design_columns().iter().copied());
            let figures = names.map(|name| (name, json!(figure(point, name))));
            let rest = [
                ("status", json!(status(point))),
                ("branch", json!(branch(point))),
                ("warnings", json!(point.warnings())),
            ];
            figures.chain(rest).map(|(name, value)| (name.into(), value)).collect::<Map<_, _>>()
        };
        self.points().map(object).collect()
    }
}

impl Curve {
    /// If the closure's transition depends on it.
    pub(super) fn free_stream_intensity(&self) -> Option<f64> {
        let problem = &self.case.problem;
        let inflow = problem.free_stream().filter(|_| problem.closure.predicts_transition())?.inflow;
        Some((inflow.k / 1.5).sqrt() / rans2d_base::tensor::norm(inflow.velocity))
    }

    /// The point of the greatest cl / cd, and that ratio.
    pub(super) fn best_glide(&self) -> Option<(&Point, f64)> {
        let ratios = self.points.iter().filter_map(|point| point.coefficients().map(|own| (point, own.cl / own.cd)));
        ratios.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, ratio)| ratio > 0.0)
    }

    /// Two figures of each point that has both.
    pub(crate) fn curve(&self, names: [&str; 2]) -> Vec<[f64; 2]> {
        self.points.iter().filter_map(|point| Some([figure(point, names[0])?, figure(point, names[1])?])).collect()
    }

    pub(crate) fn table(&self) -> Table {
        let mut table = Table::new(FORCES.into_iter().chain([
            "hinge",
            "xtr upper",
            "xtr lower",
            "xsep upper",
            "xsep lower",
            "error",
            "note",
        ]));
        let has_transition = self.case.problem.closure.predicts_transition() || self.trip.is_some();
        for point in &self.points {
            let cell = |name: &str, digits: usize| {
                let value = figure(point, name).filter(|_| has_transition || !name.starts_with("transition"));
                // What rounds to zero has no sign.
                value
                    .map_or(String::new(), |value| format!("{:.digits$}", if value.abs() < 5e-5 { 0.0 } else { value }))
            };
            let note = match point.branch {
                _ if point.results.is_none() => "not run",
                _ if point.misses_lift() => "LIFT NOT REACHED",
                _ if !point.is_converged() => "NOT CONVERGED",
                Branch::BelowStall => "",
                _ => "past the stall",
            };
            let alpha = if point.lift.is_some() { cell("alpha", 2) } else { point.alpha.to_string() };
            let forces = [alpha, cell("cl", 4), cell("cd", 5), cell("cm", 4), cell("hinge_moment", 5)];
            table.row(
                forces
                    .into_iter()
                    .chain(DETAILS[2..6].iter().map(|name| cell(name, 3)))
                    .chain([error_cell(figure(point, "error")), note.into()]),
            );
        }
        table.keyed_by(1).without_empty_columns()
    }

    /// Twelve lines of heading and fixed columns, as the readers of XFOIL's polars expect. That layout has no status,
    /// so it holds only the points that converged.
    pub(crate) fn xfoil_layout(&self) -> String {
        let closure = &self.case.problem.closure;
        let is_free = closure.predicts_transition() || closure.fields().is_empty();
        let [top, bottom] = self.trip.unwrap_or([f64::from(is_free); 2]);
        let mut text = format!(
            "\n       rans2d        Version {version}, {model}\n\n Calculated polar for: {name}\n\n \
             1 1 Reynolds number fixed          Mach number fixed\n\n \
             xtrf = {top:7.3} (top) {bottom:12.3} (bottom)\n \
             Mach =   0.000     Re = {millions:9.3} e 6     Ncrit = {ncrit:7.3}\n\n   \
             alpha    CL        CD       CDp       CM     Top_Xtr  Bot_Xtr\n  \
             ------ -------- --------- --------- -------- -------- --------\n",
            version = env!("CARGO_PKG_VERSION"),
            model = self.case.model.name,
            name = self.case.title.replace(char::is_control, " "),
            ncrit = self.free_stream_intensity().map_or(0.0, critical_amplification),
            millions = 1e-6 * self.reynolds(),
        );
        for point in self.points.iter().filter(|point| point.is_converged()) {
            // A side that stays laminar has its transition at the trailing edge.
            let [alpha, cl, cd, cdp, cm, top, bottom] =
                ["alpha", "cl", "cd", "cd_pressure", "cm", "transition_upper", "transition_lower"]
                    .map(|name| figure(point, name).unwrap_or(1.0));
            let _ = writeln!(text, "{alpha:8.3}{cl:9.4}{cd:10.5}{cdp:10.5}{cm:9.4}{top:9.4}{bottom:9.4}");
        }
        text
    }
}
