//! Profiles along straight lines.

use super::cells::Cells;
use super::{Columns, Flow, SCALAR_FLUXES, STRESSES};
use crate::case::SampleLine;
use rans2d_base::order::Order;
use rans2d_mesh::{Xy, plane};

/// The columns that any profile can have.
#[rustfmt::skip]
pub const COLUMNS: [&str; 23] = [
    "x", "y", "s", "u", "v", "w", "p", "cp", "k", "epsilon", "omega", "nut", "uu", "vv", "ww", "uv", "vw", "uw",
    "nu_tilde", "intermittency", "phi", "alpha", "viscosity",
];
/// Those that a scalar adds.
pub const SCALAR_COLUMNS: [&str; 5] = ["T", "uT", "vT", "wT", "TT"];

/// The part of a line that lies in one cell, by its distances from the start of the line.
#[derive(Clone, Copy)]
struct Chord {
    cell: usize,
    start: f64,
    end: f64,
}

struct Sample {
    cell: usize,
    s: f64,
    length: f64,
    /// Counts the times that the line has left the mesh.
    piece: usize,
}

pub fn sample(flow: &Flow, line: &SampleLine) -> Columns {
    let length = plane::distance(line.from, line.to);
    let size = [line.from, line.to].as_flattened().iter().fold(length, |size, value| value.abs().max(size));
    let rounding = 1e-12 * size;
    let samples = samples(&chords(&flow.cells, line, rounding), line.points, length, rounding);

    let places: Vec<Xy> = samples.iter().map(|sample| plane::between(line.from, line.to, sample.s / length)).collect();
    let stencils: Vec<_> = samples
        .iter()
        .zip(&places)
        .map(|(sample, &place)| flow.cells.stencil(flow.cells.cell(sample.cell), place))
        .collect();
    let breaks = (1..samples.len()).filter(|&row| samples[row].piece != samples[row - 1].piece).collect();
    let (s, lengths) = samples.iter().map(|sample| (sample.s, sample.length)).unzip();
    let is_dry = |&row: &usize| flow.case.problem.solid_in(flow.cells.cell(samples[row].cell).block).is_some();
    let dry = (0..samples.len()).filter(is_dry).collect();
    let mut table = Columns::new(&line.name, &places, s, lengths, breaks).with_dry_rows(dry);
    let sampled =
        |name| Some((name, stencils.iter().map(flow.interpolator(if name == "cp" { "p" } else { name })?).collect()));
    let mut columns: Vec<Column> = COLUMNS.into_iter().chain(SCALAR_COLUMNS).filter_map(sampled).collect();
    for (row, (sample, &place)) in samples.iter().zip(&places).enumerate() {
        for mirror in flow.mirrors_beside(flow.cells.cell(sample.cell)) {
            let nearness = mirror.nearness(place, flow.cells.centres[sample.cell]);
            // The velocity is already interpolated towards the face, which leaves only its change along the mirror.
            blend(&mut columns, row, ["u", "v", "w"], nearness.floor(), |velocity| mirror.vector(velocity));
            blend(&mut columns, row, SCALAR_FLUXES, nearness, |flux| mirror.vector(flux));
            blend(&mut columns, row, STRESSES, nearness, |stress| mirror.stress(stress));
        }
    }
    for (name, values) in columns {
        let values = values.into_iter();
        table.push(name, values.map(|value| if name == "cp" { flow.pressure_coefficient(value) } else { value }));
    }
    table
}

type Column = (&'static str, Vec<f64>);

/// Moves the components of a vector or a stress in one row by this `share` of the way to their `goal`.
fn blend<const N: usize>(
    columns: &mut [Column],
    row: usize,
    components: [&str; N],
    share: f64,
    goal: impl Fn([f64; N]) -> [f64; N],
) {
    let places = components.map(|component| columns.iter().position(|(name, _)| *name == component));
    let goal = goal(places.map(|place| place.map_or(0.0, |place| columns[place].1[row])));
    for (place, goal) in places.into_iter().zip(goal).filter_map(|(place, goal)| Some((place?, goal))) {
        let value = &mut columns[place].1[row];
        *value += share * (goal - *value);
    }
}

/// The chords in order. Where the line runs between two cells, one of them stands for both.
fn chords(cells: &Cells, line: &SampleLine, rounding: f64) -> Vec<Chord> {
    let length = plane::distance(line.from, line.to);
    let direction = plane::scale(plane::subtract(line.to, line.from), 1.0 / length);
    let points = &cells.mesh.points;
    let aside = points.iter().map(|&point| plane::cross(direction, plane::subtract(point, line.from)));
    let aside: Vec<f64> = aside.map(|distance| if distance.abs() < rounding { 0.0 } else { distance }).collect();
    let along = |node: u32| plane::dot(direction, plane::subtract(points[node as usize], line.from));

    let mut chords = Vec::new();
    for (cell, quad) in cells.quads.iter().enumerate() {
        let aside = quad.map(|node| aside[node as usize]);
        if aside.iter().all(|&distance| distance > 0.0) || aside.iter().all(|&distance| distance < 0.0) {
            continue;
        }
        let meetings = [[0, 1], [1, 2], [2, 3], [3, 0]].into_iter().filter_map(|[a, b]| {
            let share = if aside[a] == 0.0 { 0.0 } else { aside[a] / (aside[a] - aside[b]) };
            (0.0..1.0).contains(&share).then(|| along(quad[a]) + share * (along(quad[b]) - along(quad[a])))
        });
        let [start, end] = meetings.fold([f64::MAX, f64::MIN], |[start, end], s| [start.min(s), end.max(s)]);
        let (start, end) = (start.max(0.0), end.min(length));
        if end - start > 100.0 * rounding {
            chords.push(Chord { cell, start, end });
        }
    }
    chords.order_by_number(|item| item.start);
    chords.dedup_by(|next, kept| 0.5 * (next.start + next.end) < kept.end);
    chords
}

/// The middle of each chord, or those of so many evenly spaced `points` as lie on a chord.
fn samples(chords: &[Chord], points: Option<usize>, length: f64, rounding: f64) -> Vec<Sample> {
    let slack = 1e3 * rounding;
    let mut samples = Vec::new();
    let (mut piece, mut next_point) = (0, 0);
    for (place, &Chord { cell, start, end }) in chords.iter().enumerate() {
        piece += usize::from(place > 0 && start > chords[place - 1].end + slack);
        let Some(points) = points else {
            samples.push(Sample { cell, s: 0.5 * (start + end), length: end - start, piece });
            continue;
        };
        let step = length / (points.max(2) - 1) as f64;
        while next_point < points && next_point as f64 * step <= end + slack {
            let s = next_point as f64 * step;
            if s >= start - slack {
                let length = if next_point == 0 || next_point + 1 == points { 0.5 * step } else { step };
                samples.push(Sample { cell, s, length, piece });
            }
            next_point += 1;
        }
    }
    samples
}
