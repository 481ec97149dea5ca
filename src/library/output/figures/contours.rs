//! Streamlines, as contours of the stream function.

use std::collections::BTreeMap;

use crate::post::Results;
use rans2d_base::order::Order;
use rans2d_mesh::{Geometry, Xy, plane};

/// Lines that share the through-flow evenly.
const THROUGH: usize = 14;
/// The lines in an eddy, as shares of its strength. The first stands for the dividing streamline.
const IN_EDDY: [f64; 6] = [1e-3, 0.1, 0.3, 0.5, 0.7, 0.9];
/// Those behind a body, which are often small in the picture.
const IN_WAKE: [f64; 3] = [1e-3, 0.3, 0.7];
/// All levels together must be counted in a byte.
const MOST_WAKE_EDDIES: usize = 64;

/// A value of the stream function, at which lines are drawn.
struct Level {
    psi: f64,
    /// The stream that passes a body has the values of the eddies behind it, and must not get their lines.
    is_for_loops: bool,
}

/// The streamlines that cross the `visible` cells, as one curve with breaks.
pub fn streamlines(results: &Results, visible: &[usize]) -> Vec<Xy> {
    let (cells, psi) = (&results.flow.cells, &results.stream_function);
    let levels = levels(results, visible);
    let bands: Vec<u8> = psi.iter().map(|&value| levels.partition_point(|level| level.psi < value) as u8).collect();
    // For each level, the edge by which its line leaves the cell that it enters by another edge.
    // An edge is its node below the level, then its node above.
    let mut steps = vec![BTreeMap::new(); levels.len()];
    for quad in visible.iter().map(|&cell| cells.quads[cell]) {
        let bands = quad.map(|node| bands[node as usize]);
        for level in bands.into_iter().fold(u8::MAX, u8::min)..bands.into_iter().fold(0, u8::max) {
            let above = bands.map(|band| band > level);
            let rises = (0..4).filter(|&n| !above[n] && above[(n + 1) % 4]).map(|n| [quad[n], quad[(n + 1) % 4]]);
            let falls = (0..4).filter(|&n| above[n] && !above[(n + 1) % 4]).map(|n| [quad[(n + 1) % 4], quad[n]]);
            steps[usize::from(level)].extend(rises.zip(falls));
        }
    }
    let mut points = Vec::new();
    for (mut steps, Level { psi: level, is_for_loops }) in steps.into_iter().zip(levels) {
        let crossing = |edge: [u32; 2]| {
            let ([below, above], [a, b]) = (edge.map(|node| psi[node as usize]), cells.mesh.positions(edge));
            plane::between(a, b, (level - below) / (above - below))
        };
        // Open lines are followed from their beginnings; what is left is closed.
        let mut exits: Vec<[u32; 2]> = steps.values().copied().collect();
        exits.sort_unstable();
        let mut beginnings: Vec<[u32; 2]> =
            steps.keys().copied().filter(|edge| exits.binary_search(edge).is_err()).collect();
        while let Some(start) = beginnings.pop().or_else(|| steps.keys().next().copied()) {
            let line: Vec<[u32; 2]> = std::iter::successors(Some(start), |edge| steps.remove(edge)).collect();
            if !is_for_loops || line.last() == Some(&start) {
                points.extend(line.into_iter().map(crossing).chain([[f64::NAN; 2]]));
            }
        }
    }
    points
}

/// In rising order. Beyond the range that psi has on the boundary, the fluid goes round in eddies.
fn levels(results: &Results, visible: &[usize]) -> Vec<Level> {
    let (flow, psi) = (&results.flow, &results.stream_function);
    let range = |nodes: &mut dyn Iterator<Item = u32>| {
        nodes
            .map(|node| psi[node as usize])
            .fold([f64::MAX, f64::MIN], |[low, high], psi| [low.min(psi), high.max(psi)])
    };
    let [least, most] = range(&mut visible.iter().map(|&cell| flow.cells.quads[cell][0]));
    let [low, high] =
        range(&mut flow.cells.mesh.patches.iter().flat_map(|patch| &patch.faces).flat_map(|face| face.ends));
    // Flow along a duct or round an axis may have no part in the plane but the error of the iteration.
    let [corner, opposite] = flow.cells.mesh.bounds();
    let radius = if flow.geometry() == Geometry::Axisymmetric { opposite[1] } else { 1.0 };
    let breadth = (opposite[0] - corner[0]).min(opposite[1] - corner[1]);
    let noise = (1e-7 * flow.reference_velocity * breadth * radius).max(1e-5 * (most - least));

    let mut levels = Vec::new();
    let (from, to) = (low.max(least), high.min(most));
    if to - from > 100.0 * noise {
        // Psi grows as the square of the radius.
        let power = if corner[1] == 0.0 && flow.geometry() == Geometry::Axisymmetric { 2 } else { 1 };
        let (from, to) = if to.abs() >= from.abs() { (from, to) } else { (to, from) };
        levels.extend((0..THROUGH).map(|line| from + (to - from) * ((line as f64 + 0.5) / THROUGH as f64).powi(power)));
    }
    for (edge, strength) in [(low, (least - low).min(0.0)), (high, (most - high).max(0.0))] {
        if strength.abs() > noise {
            levels.extend(IN_EDDY.map(|share| edge + share * strength));
        }
    }
    let wakes = wake_eddies(results, visible, [low + noise, high - noise], noise);
    let in_wakes = wakes.into_iter().flat_map(|[edge, strength]| IN_WAKE.map(|share| edge + share * strength));
    let mut levels: Vec<Level> = levels.into_iter().map(|psi| Level { psi, is_for_loops: false }).collect();
    levels.extend(in_wakes.map(|psi| Level { psi, is_for_loops: true }));
    levels.order_by(|a, b| a.psi.total_cmp(&b.psi));
    levels
}

/// Psi on each body that the stream passes on both sides, and the strength of its strongest eddy that turns either way.
fn wake_eddies(results: &Results, visible: &[usize], [low, high]: [f64; 2], noise: f64) -> Vec<[f64; 2]> {
    let (cells, psi) = (&results.flow.cells, &results.stream_function);
    let is_in_stream = |psi: &f64| (low..high).contains(psi);
    let faces = results.walls.iter().flat_map(|wall| &cells.mesh.patches[wall.patch].faces);
    let mut bodies: Vec<f64> = faces.map(|face| psi[face.ends[0] as usize]).filter(is_in_stream).collect();
    if bodies.is_empty() {
        return Vec::new();
    }
    bodies.order_by(f64::total_cmp);
    bodies.dedup_by(|next, kept| *next - *kept < noise);

    // For each node, its cells and the range of psi on their corners.
    let mut around = vec![(0, f64::MAX, f64::MIN); psi.len()];
    for quad in visible.iter().map(|&cell| cells.quads[cell].map(|node| node as usize)) {
        let [least, most] =
            [f64::min, f64::max].map(|pick| quad.map(|node| psi[node]).into_iter().fold(f64::NAN, pick));
        for node in quad {
            let (count, lowest, highest) = around[node];
            around[node] = (count + 1, lowest.min(least), highest.max(most));
        }
    }
    let mut strengths = BTreeMap::new();
    for (&centre, &(count, lowest, highest)) in psi.iter().zip(&around) {
        // A node with fewer cells lies on the rim of the picture.
        if count < 3 || (lowest < centre && centre < highest) || !is_in_stream(&centre) {
            continue;
        }
        let distance = |body: usize| (centre - bodies[body]).abs();
        let nearest = (0..bodies.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        if let Some(body) = nearest.filter(|&body| distance(body) > noise) {
            let strongest = strengths.entry((body, centre > bodies[body])).or_insert(0.0);
            *strongest = distance(body).max(*strongest);
        }
    }
    let signed = |((body, is_above), size): ((usize, bool), f64)| [bodies[body], if is_above { size } else { -size }];
    let mut eddies: Vec<[f64; 2]> = strengths.into_iter().map(signed).collect();
    eddies.order_by(|a, b| b[1].abs().total_cmp(&a[1].abs()));
    eddies.truncate(MOST_WAKE_EDDIES);
    eddies
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::{Case, Overrides};

    #[test]
    fn both_eddies_behind_a_cylinder_are_drawn_and_the_stream_gets_no_more_lines() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../cases/cylinder.toml");
        let results = Case::load(path, &Overrides::default().refine(0.5)).unwrap().solve();
        let points = streamlines(&results, &Vec::from_iter(0..results.flow.cells.quads.len()));
        let lines = points.split(|point| point[0].is_nan()).filter(|line| !line.is_empty());
        let (loops, open): (Vec<&[Xy]>, Vec<_>) = lines.partition(|line| line.first() == line.last());
        let in_wake = |side: f64, &[x, y]: &Xy| (0.0..3.0).contains(&x) && (0.0..0.6).contains(&(side * y));
        for side in [1.0, -1.0] {
            assert!(loops.iter().filter(|line| line.iter().all(|point| in_wake(side, point))).count() >= 2);
        }
        assert_eq!(open.len(), THROUGH);
    }
}
