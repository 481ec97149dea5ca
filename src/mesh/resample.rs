//! New nodes between those of a grid, on curves that are smooth where the grid is and keep its corners.
//!
//! Between two nodes a grid line is a cubic, in its shape and in its spacing. The second derivatives at the ends come
//! from the neighbouring nodes, and are limited so that a lone corner, or a lone jump in spacing, bends nothing.
//! The limiter is continuous: the thin cells along a wall would fold if their two sides were treated differently.

use super::plane::{self, add, cross, distance, dot, length, scale, subtract};
use super::{Block, NodeBlock, Side, Xy};

/// A second derivative is at most this many times that at the other end of its segment,
const OVER_OTHER_END: f64 = 3.0;
/// and this many times the greater of those one node further out on either side.
const OVER_SURROUNDINGS: f64 = 8.0;
/// A line that turns by more than the second of these angles has a corner, and by less than the first may be smooth.
const CORNER_DEGREES: [f64; 2] = [50.0, 65.0];

/// Second derivatives at the two ends of a segment.
#[derive(Clone, Copy, Default)]
struct Bend {
    /// Of the distance along the line with respect to the number of the node, over the segment's length.
    growth: [f64; 2],
    curvature: [f64; 2],
}

impl Bend {
    /// The bend of each segment of a line with no break.
    fn of(nodes: &[Xy]) -> impl Iterator<Item = Self> {
        let (growth, curvature): (Vec<f64>, Vec<f64>) = nodes.windows(3).map(at_middle_node).unzip();
        (0..nodes.len() - 1).map(move |at| Self { growth: limited(&growth, at), curvature: limited(&curvature, at) })
    }

    fn towards(self, other: Self, share: f64) -> Self {
        let blend = |own, other| plane::between(own, other, share);
        Self { growth: blend(self.growth, other.growth), curvature: blend(self.curvature, other.curvature) }
    }

    fn point(self, start: Xy, end: Xy, fraction: f64) -> Xy {
        // The cubic that is zero at 0 and at 1, and has these second derivatives there.
        let cubic = |[a, b]: [f64; 2], t: f64| -t * (1.0 - t) * ((2.0 - t) * a + (1.0 + t) * b) / 6.0;
        let (chord, along) = (subtract(end, start), fraction + cubic(self.growth, fraction));
        let to_the_left = length(chord) * cubic(self.curvature, along);
        add(add(start, scale(chord, along)), scale([-chord[1], chord[0]], to_the_left))
    }
}

/// The growth of the spacing, and the curvature of the circle through three nodes.
fn at_middle_node(nodes: &[Xy]) -> (f64, f64) {
    let (before, after) = (subtract(nodes[1], nodes[0]), subtract(nodes[2], nodes[1]));
    let turn = cross(before, after).atan2(dot(before, after));
    let [smooth, sharp] = CORNER_DEGREES.map(f64::to_radians);
    let smoothness = ((sharp - turn.abs()) / (sharp - smooth)).clamp(0.0, 1.0);
    let growth = 2.0 * (length(after) - length(before)) / (length(after) + length(before));
    (growth, smoothness * 2.0 * turn.sin() / distance(nodes[0], nodes[2]).max(f64::MIN_POSITIVE))
}

/// The values at the ends of a segment, from those at the inner nodes of its line.
fn limited(inner: &[f64], segment: usize) -> [f64; 2] {
    let at = |node: usize| inner.get(node.wrapping_sub(1)).copied();
    let (first, second) = (at(segment), at(segment + 1));
    let [Some(first), Some(second)] = [first.or(second), second.or(first)] else { return [0.0; 2] };
    let surroundings = [segment.wrapping_sub(1), segment + 2].into_iter().filter_map(at).map(f64::abs);
    let most = OVER_SURROUNDINGS * surroundings.fold(0.0, f64::max);
    [(first, second), (second, first)].map(|(own, other)| {
        let bound = (OVER_OTHER_END * other).clamp(-most, most);
        own.clamp(bound.min(0.0), bound.max(0.0))
    })
}

/// The nodes of a side at which a boundary or a join ends. No curve runs through them, so that the
/// two sides of a join see the same nodes and stay together.
fn breaks(block: &Block, side: Side) -> Vec<usize> {
    let across = &block.across[side as usize];
    let inner = (1..across.len()).filter(|&node| !across[node - 1].continues_as(across[node]));
    [0].into_iter().chain(inner).chain([across.len()]).collect()
}

/// Divides the `lines` of a block at these `places`. The first and the last line are its `sides`; one between them
/// follows each as far as it is near.
fn divide(lines: &[Vec<Xy>], sides: [Vec<usize>; 2], places: &[f64]) -> Vec<Vec<Xy>> {
    let segments = lines[0].len() - 1;
    let gap =
        |line: usize, at: usize| (at..=at + 1).map(|at| distance(lines[line - 1][at], lines[line][at])).sum::<f64>();
    let whole: Vec<f64> = (0..segments).map(|at| (1..lines.len()).map(|line| gap(line, at)).sum()).collect();
    let mut passed = vec![0.0; segments];
    let divided = lines.iter().enumerate().map(|(line, nodes)| {
        if line > 0 {
            passed.iter_mut().enumerate().for_each(|(at, passed)| *passed += gap(line, at));
        }
        let [near, far] = sides
            .each_ref()
            .map(|breaks| Vec::from_iter(breaks.windows(2).flat_map(|ends| Bend::of(&nodes[ends[0]..=ends[1]]))));
        let node = |&place: &f64| match (place as usize, place.fract()) {
            (at, 0.0) => nodes[at],
            (at, fraction) => {
                near[at].towards(far[at], passed[at] / whole[at]).point(nodes[at], nodes[at + 1], fraction)
            }
        };
        places.iter().map(node).collect()
    });
    divided.collect()
}

/// A block of a mesh with these `points`, at places that count its own nodes along i and along j.
pub fn resample(block: &Block, points: &[Xy], [along_i, along_j]: &[Vec<f64>; 2]) -> NodeBlock {
    let [ni, nj] = block.cells;
    let rows: Vec<Vec<Xy>> =
        (0..=nj).map(|j| (0..=ni).map(|i| points[block.node([i, j]) as usize]).collect()).collect();
    let rows = divide(&rows, [Side::South, Side::North].map(|side| breaks(block, side)), along_i);
    let columns: Vec<Vec<Xy>> = (0..along_i.len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect();
    let columns = divide(&columns, [Side::West, Side::East].map(|side| breaks(block, side)), along_j);
    NodeBlock::from_indices([along_i.len() - 1, along_j.len() - 1], |i, j| columns[i][j])
}
