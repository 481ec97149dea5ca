//! Profiles across a stream, each drawn at its own station along it.

use super::View;
use super::axes::axis_label;
use super::view::outline_points;
use crate::plot::{Chart, Label, Series, significant};
use crate::post::{Columns, Results};
use rans2d_base::order::Order;

/// In pixels: the width of the page.
const SIZE: [f64; 2] = [960.0, 240.0];

/// `None` unless the `lines` stand upright at several different x, and the column's zero has a meaning.
pub fn staggered_chart(results: &Results, view: &View, lines: &[(&str, &Columns)], column: &str) -> Option<Chart> {
    let station = |(_, line): &(&str, &Columns)| {
        let x = line.column("x")?;
        x.iter().all(|&other| (other - x[0]).abs() <= 1e-9 * view.extent()[0]).then_some(*x.first()?)
    };
    let stations: Vec<f64> = lines.iter().map(station).collect::<Option<_>>()?;
    let mut sorted = stations.clone();
    sorted.order_by(f64::total_cmp);
    let mut gaps: Vec<f64> = sorted.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.order_by(f64::total_cmp);
    if column == "T" || *gaps.first()? == 0.0 {
        return None;
    }

    let [along, across, value] = ["x", "y", column].map(|name| axis_label(results, name));
    let values = lines.iter().flat_map(|(_, line)| line.column(column).unwrap_or_default());
    let peak = values.fold(0.0, |peak: f64, value| peak.max(value.abs())) / value.unit;
    let factor = round_down(gaps[(gaps.len() - 1) / 2] / along.unit / peak);
    let stretch = factor * along.unit / value.unit;
    let text = format!("{} + {} × {}", along.text, significant(factor, 1), value.text);

    let (mut curves, mut baselines) = (Vec::new(), Vec::new());
    for ((_, line), station) in lines.iter().zip(stations) {
        let points = line.points(column, "y");
        baselines.extend(points.iter().map(|&[_, y]| [station, y]).chain([[f64::NAN; 2]]));
        curves.extend(points.iter().map(|&[value, y]| [station + stretch * value, y]).chain([[f64::NAN; 2]]));
    }
    let [[left, right], [mut bottom, mut top]] = [0, 1].map(|axis| {
        let places = curves.iter().chain(&baselines).map(|point| point[axis]);
        places.fold([f64::MAX, f64::MIN], |[low, high], place| [low.min(place), high.max(place)])
    });
    if results.case().view.is_some() && view.low[1] < top && view.high[1] > bottom {
        (bottom, top) = (bottom.max(view.low[1]), top.min(view.high[1]));
    }
    let margin = 0.03 * (right - left);
    let walls =
        Series::line("", outline_points(&results.flow.cells.mesh, results.walls.iter().map(|wall| wall.patch))).black();
    let chart = Chart::new(Label { text, ..along }, across).size(SIZE[0], SIZE[1]);
    let chart = chart.x_range(left - margin, right + margin).y_range(bottom, top);
    Some(chart.with_all([walls, Series::guide("", baselines).dash(2), Series::line("", curves)]))
}

/// To 1, 2 or 5 times a power of ten.
fn round_down(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    power * [5.0, 2.0].into_iter().find(|multiple| multiple * power <= value).unwrap_or(1.0)
}
