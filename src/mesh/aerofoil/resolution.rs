//! How large the cells round an aerofoil are. Lengths are in chords, and a growth is that of a size with the distance.
//!
//! The numbers were chosen by grid studies of the NACA 0012 and the NLF(1)-0416.

use super::Aerofoil;
use super::sizing::Sizing;
use crate::Xy;
use crate::plane::{angle, distance, subtract};

/// In radians: how far the wall turns within a cell.
const TURN: f64 = 0.1;
/// No bend makes a cell shorter than the first, plus the second for each chord behind the nose. Coordinates are often
/// too rough for their curvature to mean anything there.
const SHORTEST: [f64; 2] = [1e-4, 0.02];
/// The growth along the wall, away from a bend.
const ALONG_WALL: f64 = 0.1;
/// The length of the cells at the trailing edge, and their growth ahead of it and behind it.
const TRAILING_EDGE: f64 = 1.5e-3;
const AHEAD_OF_EDGE: f64 = 0.3;
const ALONG_WAKE: f64 = 0.4;
/// The growth away from the wall within about so many wall cells, and beyond about this distance.
const NEAR_WALL: (f64, f64) = (0.35, 20.0);
const FAR_OUT: (f64, f64) = (0.27, 0.7);
/// The growth across a blunt trailing edge.
const ACROSS_BASE: f64 = 0.6;

#[derive(Clone, Copy)]
pub struct Resolution {
    /// Of the cells on the wall.
    longest: f64,
    /// The growth away from the wall within the boundary layer.
    in_layer: f64,
}

/// The sizes along each line of the grid.
pub(super) struct Sizings {
    /// Each from the nose.
    pub sides: [Sizing; 2],
    pub wake: Sizing,
    /// From the wall to the far field.
    pub layers: Sizing,
    /// From a corner of a blunt trailing edge to its middle.
    pub half_base: Option<Sizing>,
}

impl Resolution {
    pub const TURBULENT: Self = Self { longest: 0.1, in_layer: 0.17 };
    /// Transition takes a few cells anywhere along a side, and its onset rests on the shape of a thin laminar layer.
    pub const TRANSITIONAL: Self = Self { longest: 0.02, in_layer: 0.12 };
    /// The e^N method follows the shape factor through a laminar bubble.
    pub const AMPLIFYING: Self = Self { longest: 0.01, ..Self::TRANSITIONAL };

    pub(super) fn sizings(self, aerofoil: &Aerofoil, wall_cell: f64, reach: f64) -> Sizings {
        let side = |number: usize| {
            let (places, sizes) = sizes_by_bend(&aerofoil.sides[number], &aerofoil.sides[1 - number]);
            let length = places[places.len() - 1];
            Sizing::new(length, |place| {
                let by_bend = sizes[places.partition_point(|&reached| reached < place)];
                let limits = [by_bend, TRAILING_EDGE + AHEAD_OF_EDGE * (length - place), self.longest];
                limits.iter().map(|size| size.powi(-2)).sum::<f64>().sqrt().recip()
            })
        };
        let growth = |height: f64| {
            let [near, far] = [1.0 / (1.0 + height / (NEAR_WALL.1 * wall_cell)), height / (height + FAR_OUT.1)];
            self.in_layer + near * (NEAR_WALL.0 - self.in_layer) + far * (FAR_OUT.0 - self.in_layer)
        };
        Sizings {
            sides: [0, 1].map(side),
            wake: Sizing::new(reach, |behind| TRAILING_EDGE + ALONG_WAKE * behind),
            layers: Sizing::new(reach, |height| wall_cell + growth(height) * height),
            half_base: half_base(aerofoil, wall_cell),
        }
    }
}

pub(super) fn half_base(aerofoil: &Aerofoil, wall_cell: f64) -> Option<Sizing> {
    aerofoil.base().map(|base| Sizing::new(0.5 * base, |place| wall_cell + ACROSS_BASE * place))
}

/// For each point of a `side`: its distance along the wall from the nose, and the size that the bends of both sides allow.
fn sizes_by_bend(side: &[Xy], other: &[Xy]) -> (Vec<f64>, Vec<f64>) {
    let points: Vec<Xy> = other[1..].iter().rev().chain(side).copied().collect();
    let steps: Vec<Xy> = points.windows(2).map(|ends| subtract(ends[1], ends[0])).collect();
    let lengths: Vec<f64> = points.windows(2).map(|ends| distance(ends[0], ends[1])).collect();
    let allowed = |point: usize| {
        let radius = lengths[point] / angle(steps[point - 1], steps[point]).abs();
        (TURN * radius).max(SHORTEST[0] + SHORTEST[1] * (points[point][0] - side[0][0]).abs())
    };
    let mut sizes: Vec<f64> = [f64::MAX].into_iter().chain((1..steps.len()).map(allowed)).chain([f64::MAX]).collect();
    let pieces = || lengths.iter().enumerate();
    pieces().for_each(|(piece, length)| sizes[piece + 1] = sizes[piece + 1].min(sizes[piece] + ALONG_WALL * length));
    pieces().rev().for_each(|(piece, length)| sizes[piece] = sizes[piece].min(sizes[piece + 1] + ALONG_WALL * length));
    let (nose, mut places) = (other.len() - 1, vec![0.0]);
    lengths[nose..].iter().for_each(|length| places.push(places[places.len() - 1] + length));
    (places, sizes.split_off(nose))
}
