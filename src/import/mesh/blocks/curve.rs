//! The curved edges of blocks, each as a function of a fraction from 0 to 1.

use std::f64::consts::TAU;

use crate::import::mesh::solid::{cross, minus, plus, turned, unit};
use rans2d_base::tensor::{dot, norm};
use rans2d_mesh::section::Xyz;

/// The weights of four points in a row, as polynomials in the fraction between the middle two, from the constant on.
type Basis = [[f64; 4]; 4];

pub const STRAIGHT: Basis = [[0.0; 4], [1.0, -1.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0; 4]];
pub const CATMULL_ROM: Basis =
    [[0.0, -0.5, 1.0, -0.5], [1.0, 0.0, -2.5, 1.5], [0.0, 0.5, 2.0, -1.5], [0.0, 0.0, -0.5, 0.5]];
pub const B_SPLINE: Basis = [
    [1.0 / 6.0, -0.5, 0.5, -1.0 / 6.0],
    [2.0 / 3.0, 0.0, -1.0, 0.5],
    [1.0 / 6.0, 0.5, 0.5, -0.5],
    [0.0, 0.0, 0.0, 1.0 / 6.0],
];

pub enum Curve {
    Arc {
        start: Xyz,
        centre: Xyz,
        axis: Xyz,
        angle: f64,
    },
    /// The fraction is that of the length of the polygon, which is `reached` at each point.
    Spline {
        points: Vec<Xyz>,
        reached: Vec<f64>,
        basis: &'static Basis,
    },
    Bezier(Vec<Xyz>),
}

impl Curve {
    pub fn spline(points: Vec<Xyz>, basis: &'static Basis) -> Self {
        let mut reached = vec![0.0];
        points.windows(2).for_each(|ends| reached.push(reached[reached.len() - 1] + norm(minus(ends[1], ends[0]))));
        Self::Spline { points, reached, basis }
    }

    pub fn arc_through([start, end]: [Xyz; 2], middle: Xyz) -> Self {
        let (a, b) = (minus(middle, start), minus(end, start));
        let normal = cross(a, b);
        let centre = plus(plus(start, 0.5, a), 0.5 * dot(b, minus(b, a)) / dot(normal, normal), cross(normal, a));
        let (from, to, axis) = (minus(start, centre), minus(end, centre), unit(normal));
        Self::Arc { start, centre, axis, angle: dot(cross(from, to), axis).atan2(dot(from, to)).rem_euclid(TAU) }
    }

    /// The shorter arc on the side away from `origin`. Its radius is the ends' mean distance from that, times `flatness`.
    pub fn arc_about([start, end]: [Xyz; 2], origin: Xyz, flatness: f64) -> Self {
        let (from, to, chord) = (minus(start, origin), minus(end, origin), norm(minus(end, start)));
        let least = if flatness == 1.0 { 0.5 } else { 0.5005 } * chord;
        let radius = (0.5 * flatness * (norm(from) + norm(to))).max(least);
        Self::arc_by([start, end], cross(from, to), 2.0 * (0.5 * chord / radius).asin())
    }

    /// Turning by an `angle` in radians about a direction.
    pub fn arc_by([start, end]: [Xyz; 2], axis: Xyz, angle: f64) -> Self {
        let (chord, axis) = (minus(end, start), unit(axis));
        let centre = plus(plus(start, 0.5, chord), 0.5 / (0.5 * angle).tan(), cross(axis, chord));
        Self::Arc { start, centre, axis, angle }
    }

    pub fn at(&self, fraction: f64) -> Xyz {
        match self {
            Self::Arc { start, centre, axis, angle } => {
                plus(*centre, 1.0, turned(minus(*start, *centre), *axis, fraction * angle))
            }
            Self::Spline { points, reached, basis } => {
                let (last, goal) = (points.len() - 1, fraction * reached[reached.len() - 1]);
                let piece = reached.partition_point(|&own| own < goal).clamp(1, last) - 1;
                let along = (goal - reached[piece]) / (reached[piece + 1] - reached[piece]).max(f64::MIN_POSITIVE);
                let (from, to) = (points[piece], points[piece + 1]);
                // Beyond each end stands the image of the point before it.
                let before = if piece == 0 { plus(from, 1.0, minus(from, to)) } else { points[piece - 1] };
                let after = points.get(piece + 2).copied().unwrap_or(plus(to, 1.0, minus(to, from)));
                let weights = basis.map(|powers| powers.iter().rev().fold(0.0, |sum, power| sum * along + power));
                [before, from, to, after]
                    .into_iter()
                    .zip(weights)
                    .fold([0.0; 3], |sum, (own, weight)| plus(sum, weight, own))
            }
            Self::Bezier(points) => {
                let mut points = points.clone();
                while points.len() > 1 {
                    points = points.windows(2).map(|ends| plus(ends[0], fraction, minus(ends[1], ends[0]))).collect();
                }
                points[0]
            }
        }
    }
}
