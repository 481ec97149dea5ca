//! The pictures of an unsteady run: its history, its spectrum, and its vorticity in motion.

use std::f64::consts::TAU;

use super::paint::Canvas;
use super::view::outline_points;
use crate::plot::{Chart, ColourScale, Figure, Point, Series, significant};
use crate::post::{Frame, Record, Results};
use rans2d_base::parallel;
use rans2d_mesh::plane;
use rans2d_solver::march::Regime;

const MOST_CHARTS: usize = 6;
/// A history is drawn by its extremes in this many parts.
const PARTS: usize = 600;
/// The even samples from which a spectrum is made, and the fewest periods that they cover if the run has them.
const SAMPLES: usize = 1024;
const PERIODS: f64 = 8.0;
/// The colours end at this multiple of the vorticity that is typical of where there is any. The walls have far more.
const SATURATION: f64 = 3.0;

/// The answers against time, and the spectrum of the one that swings most.
pub fn time_figures(results: &Results, record: &Record) -> Vec<Figure> {
    let mut names = results.telling_names();
    names.truncate(MOST_CHARTS);
    let swing = |name: &&String| {
        record.statistics(name).map_or(0.0, |own| own.rms / (own.min.abs().max(own.max.abs()) + f64::MIN_POSITIVE))
    };
    let widest = names.iter().rev().max_by(|a, b| swing(a).total_cmp(&swing(b)));
    let spectrum = widest.and_then(|name| spectrum_figure(results, record, name));
    names.iter().filter_map(|name| history_figure(results, record, name)).chain(spectrum).collect()
}

fn history_figure(results: &Results, record: &Record, name: &str) -> Option<Figure> {
    let (column, end) = (record.history().column(name)?, record.course.time);
    let mut parts: Vec<Option<[Point; 2]>> = vec![None; PARTS + 1];
    record.history().for_steps([0.0, end], &|row| row[column], &mut |[_, time], [_, value]| {
        let [low, high] = parts[(time / end * PARTS as f64) as usize].get_or_insert([[time, value]; 2]);
        (*low, *high) =
            (if value < low[1] { [time, value] } else { *low }, if value > high[1] { [time, value] } else { *high });
    })?;
    let points: Vec<Point> =
        parts.into_iter().flatten().flat_map(|[a, b]| if a[0] < b[0] { [a, b] } else { [b, a] }).collect();
    let mut chart = Chart::new(results.case().with_unit("t", "t"), results.case().with_unit(name, name));
    // The jolt of a start would flatten all the rest.
    let later = points.iter().filter(|point| point[0] > 0.03 * end).map(|point| point[1]);
    let [low, high] = later.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
    if high - low > 1e-6 * high.abs() {
        chart = chart.y_range(low - 0.1 * (high - low), high + 0.1 * (high - low));
    }
    let mean = record.statistics(name).map(|own| Series::guide("mean", record.span().map(|time| [time, own.mean])));
    let caption = format!("The history of {name}, and the mean that the results give.");
    Some(chart.with(Series::line("", points)).with_all(mean).figure(format!("history-{name}"), caption))
}

fn spectrum_figure(results: &Results, record: &Record, name: &str) -> Option<Figure> {
    let (column, [from, to]) = (record.history().column(name)?, record.span());
    let period = record.course.span.period;
    let from = period.map_or(from, |period| from.min(to - PERIODS.min((to / period).floor()) * period));
    let mut samples = Vec::with_capacity(SAMPLES);
    let mut steps = 0;
    record.history().for_steps([from, to], &|row| row[column], &mut |[start, end], [before, after]| {
        let times = (samples.len()..SAMPLES).map(|at| from + (to - from) * (at as f64 + 0.5) / SAMPLES as f64);
        samples.extend(
            times
                .take_while(|&time| time <= end)
                .map(|time| before + (after - before) * (time - start) / (end - start)),
        );
        steps += 1;
    })?;
    if record.course.span.regime == Regime::Steady || steps < 16 {
        return None;
    }
    let cycles = period.map_or(f64::MAX, |period| 8.0 * (to - from) / period).min(0.5 * steps.min(SAMPLES / 2) as f64);
    let unit = results.case().reference.length / results.flow.reference_velocity / (to - from);
    let points = amplitudes(&samples, cycles).into_iter().map(|[cycles, amplitude]| [cycles * unit, amplitude]);
    let chart = Chart::new("f L / U", format!("amplitude of {name}")).log_y().with(Series::line("", points));
    let [from, to] = [from, to].map(|time| significant(time, 4));
    Some(chart.figure(
        "spectrum",
        format!(
            "The spectrum of {name} from t = {from} to {to}, through Hann's window. A short span gives wide peaks, so \
         periods and Strouhal numbers are taken from crossings of the mean and not from here."
        ),
    ))
}

/// The amplitude of the waves that have up to so many `cycles` in the even samples.
fn amplitudes(samples: &[f64], cycles: f64) -> Vec<Point> {
    const LINES: usize = 240;
    let (count, mean) = (samples.len() as f64, samples.iter().sum::<f64>() / samples.len() as f64);
    let windowed = |(at, value): (usize, &f64)| (value - mean) * (1.0 - (TAU * (at as f64 + 0.5) / count).cos());
    let windowed: Vec<f64> = samples.iter().enumerate().map(windowed).collect();
    // Goertzel's recurrence.
    let amplitude = |cycles: f64| {
        let factor = 2.0 * (TAU * cycles / count).cos();
        let [a, b] = windowed.iter().fold([0.0; 2], |[last, before], value| [value + factor * last - before, last]);
        2.0 * (a * a + b * b - factor * a * b).max(0.0).sqrt() / count
    };
    let lines: Vec<Point> =
        (1..=LINES).map(|line| cycles * line as f64 / LINES as f64).map(|own| [own, amplitude(own)]).collect();
    let floor = 1e-4 * lines.iter().fold(0.0, |peak, line| line[1].max(peak));
    lines.into_iter().map(|[cycles, amplitude]| [cycles, amplitude.max(floor)]).collect()
}

/// Of the last period, or else of the last frames.
pub fn vorticity_figure(canvas: &Canvas, record: &Record) -> Option<Figure> {
    let (results, last) = (canvas.results, record.frames.back()?);
    let first = record.course.span.period.map_or(f64::MIN, |period| last.time - 0.98 * period);
    let frames: Vec<&Frame> = record.frames.iter().filter(|frame| frame.time > first).collect();
    let (cells, unit) = (&results.flow.cells, results.case().reference.length / results.flow.reference_velocity);
    let differences: Vec<_> = (0..cells.centres.len()).map(|cell| cells.differences(cells.cell(cell))).collect();
    let vorticity = |Frame { velocity: [u, v], .. }: &Frame, cell: usize| {
        let along = |&([to, from], [x, y]): &([usize; 2], Point)| {
            x * f64::from(v[to] - v[from]) - y * f64::from(u[to] - u[from])
        };
        unit * differences[cell].iter().map(along).sum::<f64>()
    };
    let (size, volume) =
        (|cell| vorticity(last, cell).abs(), |cell| plane::signed_area(cells.mesh.positions(cells.quads[cell])));
    let moment = |power: i32| {
        canvas.visible.iter().map(|&cell| volume(cell) * size(cell).powf(0.5 * f64::from(power))).sum::<f64>()
    };
    let extent = (SATURATION * (moment(2) / moment(1)).powi(2)).min(canvas.range(size)[1]).max(1e-9);
    let colours = ColourScale::diverging("ω L / U", extent);
    let rasters = parallel::map(&frames, |frame| canvas.paint(colours.clone(), |cell| vorticity(frame, cell)));
    let walls = Series::line(
        "",
        canvas.view.with_images(&outline_points(&cells.mesh, results.walls.iter().map(|wall| wall.patch))),
    )
    .black();
    let [from, to] = [frames[0].time, last.time].map(|time| significant(time, 4));
    let caption = format!("The vorticity from t = {from} to {to}. It moves in a browser; red turns clockwise.");
    Some(canvas.view.chart(cells.mesh.geometry).animation(rasters).with(walls).figure("vorticity", caption))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_peak_of_a_spectrum_is_the_amplitude_of_its_wave() {
        let samples: Vec<f64> = (0..500).map(|at| 7.0 + 0.3 * (TAU * 6.0 * f64::from(at) / 500.0).cos()).collect();
        let [cycles, peak] = amplitudes(&samples, 24.0).into_iter().max_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
        assert!(cycles == 6.0 && (peak - 0.3).abs() < 1e-6, "{cycles}, {peak}");
    }
}
