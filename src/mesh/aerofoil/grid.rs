//! The C grid round an aerofoil, as a block for each side and one behind the trailing edge. Lengths are in chords.
//!
//! A sharp edge is opened by the height of one wall cell, so that every grid has the third block. Its rows part the two
//! walls, which lets the solver lay the sides one above the other and waste no room.

use super::Aerofoil;
use super::march::Fronts;
use super::resolution::{Resolution, Sizings, half_base};
use super::sizing::Sizing;
use crate::plane::{add, angle, between, distance, length, scale, subtract};
use crate::{Curve, NamedSide, NodeBlock, Side, Xy};

/// The names of the boundaries.
pub const WALL: &str = "aerofoil";
pub const FAR_FIELD: &str = "farfield";

/// The wake turns from the direction of the trailing edge to that of the chord within about this length.
const WAKE_TURN: f64 = 0.3;
/// The cells on the wake's cut gain this height for each chord behind the trailing edge.
const WAKE_SPREAD: f64 = 5e-3;
const WIDEST_OPENING: f64 = 5e-4;

pub struct CGrid {
    aerofoil: Aerofoil,
    sizings: Sizings,
    wall_cell: f64,
    reach: f64,
}

/// The cells of each part of the grid.
struct Counts {
    side: usize,
    wake: usize,
    layers: usize,
    base: usize,
}

impl CGrid {
    /// The cells on the wall are `wall_cell` high, and the far field is `reach` away.
    pub fn new(aerofoil: Aerofoil, resolution: Resolution, wall_cell: f64, reach: f64) -> Self {
        Self { sizings: resolution.sizings(&aerofoil, wall_cell, reach), aerofoil, wall_cell, reach }
    }

    /// The same cells round a slightly different shape, so that the grid changes smoothly with it.
    pub fn round(mut self, aerofoil: Aerofoil) -> Self {
        if aerofoil.base().is_some() != self.aerofoil.base().is_some() {
            self.sizings.half_base = half_base(&aerofoil, self.wall_cell);
        }
        Self { aerofoil, ..self }
    }

    /// Those of each block, before refinement.
    pub fn cells(&self) -> Vec<[usize; 2]> {
        let Counts { side, wake, layers, base } = self.counts(1.0);
        vec![[wake + side, layers], [side + wake, layers], [wake, base]]
    }

    fn counts(&self, refinement: f64) -> Counts {
        let Sizings { sides: [upper, lower], wake, layers, half_base } = &self.sizings;
        let count = |sizing: &Sizing| ((sizing.cells() * refinement).round() as usize).max(3);
        let base = half_base.as_ref().map_or(1, |half| 2 * count(half));
        Counts { side: count(upper).max(count(lower)), wake: count(wake), layers: count(layers), base }
    }

    /// With `refinement` times as many cells each way. Those on the wall keep their height if they are held.
    pub fn blocks(&self, refinement: f64, holds_wall_cells: bool) -> (Vec<NodeBlock>, Vec<NamedSide>) {
        let Counts { side, wake, layers, base } = self.counts(refinement);
        let heights = self.sizings.layers.nodes(layers, holds_wall_cells.then_some(self.wall_cell));
        let behind = self.sizings.wake.nodes(wake, None);
        let thickening = |node: usize| WAKE_SPREAD / refinement * behind[node];
        let opening = if self.sizings.half_base.is_none() { heights[1].min(WIDEST_OPENING) } else { 0.0 };
        // Each from the nose to the far end of the wake.
        let [upper, lower] = [(0, 0.5), (1, -0.5)].map(|(number, outwards)| {
            let mut nodes = self.side(number, side, outwards * opening);
            let edge = nodes[side];
            let spread = |node| [0.0, outwards * base as f64 * thickening(node)];
            nodes.extend((1..=wake).map(|node| add(add(edge, self.wake(behind[node])), spread(node))));
            nodes
        });

        let curve = lower[1..].iter().rev().chain(&upper).copied().collect();
        let (fronts, nose) = (Fronts::from_curve(curve, self.reach, refinement), wake + side);
        let [below, above] = [0, nose].map(|first| {
            NodeBlock::from_indices([nose, layers], |i, j| {
                let thickening = thickening((first + i).abs_diff(nose).saturating_sub(side));
                fronts.at(first + i, self.reach * evened(&heights, j, thickening / self.reach))
            })
        });
        let across = self.across_base(base);
        let behind_base = NodeBlock::from_indices([wake, base], |i, j| {
            let (from, to) = (lower[side + i], upper[side + i]);
            if j == base { to } else { between(from, to, evened(&across, j, thickening(i) / distance(from, to))) }
        });

        let wall = |block, faces| NamedSide { faces: Some(faces), ..NamedSide::whole(WALL, block, Side::South) };
        let mut sides = vec![wall(0, wake..nose), wall(1, 0..side), NamedSide::whole(WALL, 2, Side::West)];
        let outer = [(0, Side::West), (0, Side::North), (1, Side::North), (1, Side::East), (2, Side::East)];
        sides.extend(outer.map(|(block, side)| NamedSide::whole(FAR_FIELD, block, side)));
        (vec![below, above, behind_base], sides)
    }

    /// The nodes from the nose to the trailing edge, which is raised by `lift`.
    fn side(&self, side: usize, cells: usize, lift: f64) -> Vec<Xy> {
        let (curve, places) =
            (Curve::polyline(self.aerofoil.sides[side].clone()), self.sizings.sides[side].nodes(cells, None));
        places
            .iter()
            .map(|place| place / places[cells])
            .map(|share| add(curve.at(share), [0.0, share * lift]))
            .collect()
    }

    fn across_base(&self, cells: usize) -> Vec<f64> {
        let Some(sizing) = &self.sizings.half_base else { return vec![0.0, 1.0] };
        let half = sizing.nodes(cells / 2, None);
        let mirrored = half.iter().rev().skip(1).map(|place| 2.0 * half[cells / 2] - place);
        half.iter().copied().chain(mirrored).collect()
    }

    /// From the trailing edge to the point of the cut so far `behind` it.
    fn wake(&self, behind: f64) -> Xy {
        let [upper, lower] = self.aerofoil.sides.each_ref().map(|side| {
            let end = side[side.len() - 1];
            let last = subtract(
                end,
                side.iter().rev().copied().find(|&point| distance(point, end) > 0.005).unwrap_or(side[0]),
            );
            scale(last, 1.0 / length(last))
        });
        let slope = angle([1.0, 0.0], add(upper, lower)).clamp(-0.9, 0.9).tan();
        [behind, -slope * WAKE_TURN * (-behind / WAKE_TURN).exp_m1()]
    }
}

/// How far one of some `nodes` is from the first to the last, once they are blended with even ones so that each cell
/// gains about this `least` share.
fn evened(nodes: &[f64], node: usize, least: f64) -> f64 {
    let cells = nodes.len() - 1;
    let (own, even) = (nodes[node] / nodes[cells], node as f64 / cells as f64);
    own + (least * cells as f64).min(1.0) * (even - own)
}
