//! The part of a domain that is worth a picture.

use crate::case::BoundaryKind;
use crate::post::{Frame, Results};
use rans2d_mesh::{Mesh, Xy, plane};

/// The share of all that matters which the part holds along each axis, and the margin round that, over its length.
const HELD: f64 = 0.8;
const MARGIN: f64 = 0.3;
/// A domain is cut down if it is more slender than the first, or if the part is a smaller share of it than the second.
const SLENDER: f64 = 6.0;
const SMALL: f64 = 0.1;
/// A slender domain keeps at least this many times its breadth.
const SHORTEST: f64 = 4.0;
/// A wall that spans a smaller share of the domain than this is a body, and is shown whole.
const BODY: f64 = 0.15;
const BINS: usize = 2000;

/// Where the cells crowd.
pub fn of_mesh(mesh: &Mesh) -> [Xy; 2] {
    let weighted: Vec<(Xy, f64)> = mesh.centres().into_iter().map(|centre| (centre, 1.0)).collect();
    focus(mesh, &weighted, bodies(mesh, 0..mesh.patches.len()))
}

/// Where the velocity changes along the streamlines, where there are bubbles, and where it swings.
pub fn of_flow(results: &Results) -> [Xy; 2] {
    let (cells, velocity) = (&results.flow.cells, results.flow.velocity());
    if results.case().boundary_kinds.contains(&BoundaryKind::Periodic) {
        return cells.mesh.bounds();
    }
    let (mut weighted, fluxes) = (Vec::new(), &results.flow.solver_state().fluxes);
    for block in &cells.mesh.blocks {
        // Every other cell each way is enough.
        for [i, j] in (1..block.cells[1]).step_by(2).flat_map(|j| (1..block.cells[0]).step_by(2).map(move |i| [i, j])) {
            let cell = block.first_cell + j * block.cells[0] + i;
            let change = |(other, side): (usize, usize)| {
                let ([u, v, _], [other_u, other_v, _]) = (velocity(cell), velocity(other));
                let step = plane::distance([u, v], [other_u, other_v]);
                // The integral of |u| |du/ds|^1.5: the first power would be lost in a far field, and the second in a corner.
                fluxes.get(cell).map_or(0.0, |own| own[side].abs())
                    * step
                    * (step / plane::distance(cells.centres[cell], cells.centres[other])).sqrt()
            };
            weighted.push((cells.centres[cell], change((cell - 1, 3)) + change((cell - block.cells[0], 0))));
        }
    }
    let bubbles = results
        .walls
        .iter()
        .filter_map(|wall| wall.longest_bubble())
        .flat_map(|own| [own.separation, own.reattachment]);
    let bodies = bodies(&cells.mesh, results.walls.iter().map(|wall| wall.patch));
    focus(&cells.mesh, &weighted, bodies.into_iter().chain(bubbles.flatten()).chain(in_motion(results)).collect())
}

/// The corners of the box in which most of the cells lie whose velocity swings, as in a street of vortices.
fn in_motion(results: &Results) -> Vec<Xy> {
    let record = results.record.as_ref().filter(|record| record.course.span.period.is_some());
    let Some((frames, last)) = record.and_then(|record| Some((&record.frames, record.frames.back()?))) else {
        return Vec::new();
    };
    let ([low, high], centres) = (results.flow.cells.mesh.bounds(), results.cell_centres());
    let swing = |cell: usize| {
        let [u, v] = [0, 1].map(|axis| move |frame: &Frame| frame.velocity[axis][cell] - last.velocity[axis][cell]);
        f64::from(frames.iter().map(|frame| u(frame).powi(2) + v(frame).powi(2)).fold(0.0, f32::max))
    };
    let weighted: Vec<_> = (0..centres.len()).map(|cell| (centres[cell], swing(cell))).collect();
    let [x, y] = [0, 1].map(|axis| densest(&weighted, axis, [low[axis], high[axis]]));
    vec![[x[0], y[0]], [x[1], y[1]]]
}

/// The corners of the box round each of these patches that is a body.
fn bodies(mesh: &Mesh, patches: impl Iterator<Item = usize>) -> Vec<Xy> {
    let [low, high] = mesh.bounds();
    let bounds = |patch: usize| {
        plane::bounds(&mesh.patches[patch].faces.iter().flat_map(|face| mesh.positions(face.ends)).collect::<Vec<_>>())
    };
    let is_body = |own: &[Xy; 2]| (0..2).all(|axis| own[1][axis] - own[0][axis] < BODY * (high[axis] - low[axis]));
    patches.map(bounds).filter(is_body).flatten().collect()
}

fn focus(mesh: &Mesh, weighted: &[(Xy, f64)], mut shown: Vec<Xy>) -> [Xy; 2] {
    let whole @ [low, high] = mesh.bounds();
    let [along_x, along_y] = [0, 1].map(|axis| densest(weighted, axis, [low[axis], high[axis]]));
    shown.extend([0, 1].map(|end| [along_x[end], along_y[end]]));
    let ([first, last], extent) = (plane::bounds(&shown), plane::subtract(high, low));
    let (size, breadth) = (plane::subtract(last, first), extent[0].min(extent[1]));
    let is_slender = extent[0].max(extent[1]) > SLENDER * breadth;
    let mut part = whole;
    for axis in 0..2 {
        let least = if is_slender { SHORTEST * breadth } else { 0.7 * size[1 - axis] };
        let length = ((1.0 + 2.0 * MARGIN) * size[axis]).max(least).min(extent[axis]);
        part[0][axis] = (0.5 * (first[axis] + last[axis] - length)).min(high[axis] - length).max(low[axis]);
        part[1][axis] = (part[0][axis] + length).min(high[axis]);
    }
    let [width, height] = plane::subtract(part[1], part[0]);
    if is_slender || width * height < SMALL * extent[0] * extent[1] { part } else { whole }
}

/// The shortest range along an axis that holds most of the weight.
fn densest(weighted: &[(Xy, f64)], axis: usize, [low, high]: [f64; 2]) -> [f64; 2] {
    let (mut sums, pitch) = (vec![0.0; BINS + 1], (high - low) / BINS as f64);
    weighted
        .iter()
        .for_each(|(place, weight)| sums[(((place[axis] - low) / pitch) as usize).min(BINS - 1) + 1] += weight);
    (0..BINS).for_each(|bin| sums[bin + 1] += sums[bin]);
    let from = |first: usize| [first, sums.partition_point(|&sum| sum <= sums[first] + HELD * sums[BINS])];
    let shortest = (0..BINS)
        .map(from)
        .filter(|range| range[0] < range[1] && range[1] <= BINS)
        .min_by_key(|range| range[1] - range[0]);
    shortest.unwrap_or([0, BINS]).map(|bin| low + bin as f64 * pitch)
}
