//! The tables and the plots of a grid study.

use serde_json::{Value, json};

use super::family::{Grids, cells};
use super::richardson::Convergence;
use super::trend::Trend;
use crate::lab::Findings;
use crate::study::Labelled;
use crate::study::batch::{error_cell, introduce};
use rans2d_library::case::Case;
use rans2d_library::output::{Table, digest, file_stem};
use rans2d_library::plot::{Chart, Figure, Series, significant};
use rans2d_library::post::Results;

const SPREAD: &str = "spread";

/// What the `runs` on the [`Grids`] say about each of the `quantities`.
pub fn report(runs: &[Labelled<Results>], quantities: &[String]) -> Findings {
    let own = &runs[Grids::OWN].item;
    let mut findings = Findings::new(format!("{}: grid study with {}", own.case().title, own.case().model.name));
    introduce(&mut findings, runs);
    let is_found = |name: &&String| runs.iter().any(|run| matches!(run.item.quantity(name), Ok(Some(_))));
    let trends: Vec<Trend> = quantities.iter().filter(is_found).map(|name| Trend::of(name, runs)).collect();

    let grids = runs.iter().map(|run| format!("{} cells", cells(run.item.case())));
    let mut values = Table::new(["quantity".into()].into_iter().chain(grids).chain([SPREAD.into()]));
    let mut estimates = Table::new(["quantity", "order", "extrapolated", "GCI", "own grid", "verdict"]);
    for trend in &trends {
        let digits = trend.values.iter().map(|value| significant(value.unwrap_or(f64::NAN), 5));
        values.row([trend.name.clone()].into_iter().chain(digits).chain(trend.per_cent(trend.spread())));
        estimates.row(trend.row());
    }
    values.row(["estimated error".into()].into_iter().chain(runs.iter().map(|run| error_cell(Some(run.item.error())))));
    findings.table(values);
    findings.table(estimates);
    findings.paragraph(format!(
        "The order and the extrapolated value come from the three finest grids. GCI is the grid convergence index of \
         the finest, and \"own grid\" the uncertainty on the case's {} cells. Where no order is found, that is \
         only the spread of the values, and finer grids may fall outside it. Cells that wall functions bridge keep \
         their height.",
        cells(own.case())
    ));
    if own.case().time.is_some() {
        findings.paragraph("The time step is refined with the cells, so the estimates hold for both together.");
    }
    findings.show(trends.iter().map(|trend| trend.figure(own.case())));
    findings.json["quantities"] = trends.iter().map(|trend| (trend.name.clone(), trend.json())).collect();
    findings
}

impl Trend {
    /// The order, the extrapolated value and the index.
    fn estimates(&self) -> [Option<f64>; 3] {
        match self.convergence {
            Some(Convergence::Asymptotic { order, extrapolated, index }) => [order, extrapolated, index].map(Some),
            _ => [None; 3],
        }
    }

    /// The uncertainty on the case's own grid, and what it rests on.
    fn own_uncertainty(&self) -> Option<(f64, &'static str)> {
        match self.convergence? {
            Convergence::Asymptotic { .. } => Some((self.uncertainty()?, "gci")),
            _ => Some((self.spread()?, SPREAD)),
        }
    }

    fn verdict(&self) -> &'static str {
        self.convergence.map_or("not found on every grid", Convergence::in_words)
    }

    fn as_share(&self, amount: Option<f64>) -> Option<f64> {
        Some(amount? / self.finest()?.abs()).filter(|share| share.is_finite())
    }

    fn per_cent(&self, amount: Option<f64>) -> Option<String> {
        self.as_share(amount).map(|share| format!("{:.2} %", 100.0 * share))
    }

    fn row(&self) -> [String; 6] {
        let [order, extrapolated, index] = self.estimates();
        [
            Some(self.name.clone()),
            order.map(|order| format!("{order:.2}")),
            extrapolated.map(|value| significant(value, 5)),
            self.per_cent(index),
            self.own_uncertainty().and_then(|(amount, basis)| {
                Some(self.per_cent(Some(amount))? + if basis == SPREAD { " (spread)" } else { "" })
            }),
            Some(self.verdict().into()),
        ]
        .map(Option::unwrap_or_default)
    }

    pub fn json(&self) -> Value {
        let [order, extrapolated, index] = self.estimates();
        let (uncertainty, basis) = self.own_uncertainty().unzip();
        json!({
            "values": self.values,
            "spacings": self.spacings,
            "verdict": self.verdict(),
            "order": order,
            "extrapolated": extrapolated,
            "gci": self.as_share(index),
            "spread": self.spread(),
            "uncertainty": uncertainty,
            "uncertainty_from": basis,
        })
    }

    fn figure(&self, case: &Case) -> Figure {
        let points = self.spacings.iter().zip(&self.values).map(|(&size, value)| [size, value.unwrap_or(f64::NAN)]);
        let bars = (0..self.values.len()).map(|grid| self.uncertainty_on(grid).or(self.spread()).unwrap_or(f64::NAN));
        let widest = 1.05 * self.spacings[0];
        let mut chart = Chart::new("cell size h / h_{case}", case.with_unit(&self.name, &self.name))
            .x_range(-0.03 * widest, widest)
            .with(Series::line_and_markers("computed", points).errors(bars));
        let mut caption = format!("{} is {}", self.name, self.verdict());
        if let [Some(order), Some(extrapolated), _] = self.estimates() {
            chart = chart.with(Series::markers("extrapolated", [[0.0, extrapolated]]).black().shape(3));
            caption += &format!(" to {} with order {order:.2}", digest::number(extrapolated));
        }
        let bars = match self.convergence {
            Some(Convergence::Asymptotic { .. }) => "A bar is the distance from the finest grid's value, plus its GCI.",
            _ => "A bar is the spread of the values.",
        };
        chart.figure(file_stem(&self.name), format!("{caption}. {bars}"))
    }
}
