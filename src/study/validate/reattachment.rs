//! The table of reattachment lengths, with which the report opens.

use serde_json::{Value, json};

use super::runs::{Run, joined};
use super::suite;
use crate::study::Labelled;
use crate::study::batch::per_cent;
use crate::study::grid::{Grids, Trend};
use rans2d_input::Result;
use rans2d_library::case::{Case, Published};
use rans2d_library::output::Table;
use rans2d_library::post::Results;

pub const LEGEND: &str = "Lengths are in step heights. \"1994 paper\" is what Shih, Zhu and Lumley computed in NASA \
    TM-106513. They fitted the constants of their model to Driver and Seegmiller's step, so that flow is no independent \
    test of it; Kim, Kline and Johnston's is. The grid uncertainty comes from three grids with the same wall cells; \
    where they are not in the asymptotic range, the spread of the three stands in its place. The error is against the \
    measurement.";

pub struct Reattachment {
    flow: String,
    model: String,
    measured: Option<Published>,
    /// What Shih, Zhu and Lumley computed with this closure.
    reported: Option<f64>,
    ours: Option<f64>,
    trend: Trend,
}

impl Reattachment {
    /// The run's case on each grid.
    pub fn cases(run: Run) -> Result<Vec<Labelled<Case>>> {
        let mut cases =
            Grids::USUAL.cases(&run.overrides(), None, |overrides| suite::case(&run.variant.case, overrides))?;
        cases.iter_mut().for_each(|case| case.label = joined(&run.variant.label, &case.label));
        Ok(cases)
    }

    pub fn new(run: Run, quantity: &str, results: &Results, on_grids: &[Labelled<Results>]) -> Result<Self> {
        let case = results.case();
        let published = |is_computed: bool| {
            case.published.iter().find(|figure| figure.quantity == quantity && figure.model.is_some() == is_computed)
        };
        Ok(Self {
            flow: joined(&case.title, &run.variant.label),
            model: run.model.into(),
            measured: published(false).cloned(),
            reported: published(true).map(|figure| figure.value),
            ours: results.quantity(quantity)?,
            trend: Trend::of(quantity, on_grids),
        })
    }

    fn error(&self) -> Option<f64> {
        Some(self.ours? / self.measured.as_ref()?.value - 1.0)
    }

    pub fn table<'a>(rows: impl IntoIterator<Item = &'a Self>) -> Table {
        let mut table =
            Table::new(["flow", "closure", "measured", "1994 paper", "rans2d", "grid", "error"]).keyed_by(2);
        let length = |value: Option<f64>| value.map_or(String::new(), |value| format!("{value:.2}"));
        for row in rows {
            let measured = row.measured.as_ref().map_or(String::new(), |figure| {
                length(Some(figure.value)) + &figure.uncertainty.map_or(String::new(), |half| format!(" ± {half:.2}"))
            });
            let grid = match (row.trend.uncertainty(), row.trend.spread()) {
                (Some(half), _) => format!("± {half:.3}"),
                (None, Some(spread)) => format!("{spread:.3} spread"),
                (None, None) => String::new(),
            };
            let (flow, model) = (row.flow.clone(), row.model.clone());
            table.row([flow, model, measured, length(row.reported), length(row.ours), grid, per_cent(row.error())]);
        }
        table
    }

    pub fn json(&self) -> Value {
        json!({
            "flow": self.flow,
            "model": self.model,
            "measured": self.measured.as_ref().map(|figure| figure.value),
            "report": self.reported,
            "value": self.ours,
            "error": self.error(),
            "grid": self.trend.json(),
        })
    }
}
