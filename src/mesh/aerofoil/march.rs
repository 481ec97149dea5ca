//! Grid lines that leave a curve at right angles, and spread out as they go.
//!
//! A front moves along its normal by a step h, and is then smoothed: (1 - e d2/di2) r' = r + h n, with e = C h / ds.
//! That draws nodes apart where they crowd, as over a hollow, by more the closer they come. It is the dissipation of
//! hyperbolic grid generation (Chan and Steger, Appl. Math. Comput. 51, 1992), without the coupling of the layers.

use super::tridiagonal;
use crate::Xy;
use crate::plane::{add, between, distance, dot, left_of, scale, subtract, unit};

/// Each front is so many times as far from the curve as the one before.
const GROWTH: f64 = 1.04;
/// The distance of the first front, over the shortest cell of the curve.
const FIRST_STEP: f64 = 0.01;
/// C, which has half its value so many cell lengths out. Nearer the wall the lines stay at right angles.
const SMOOTHING: f64 = 1.5;
const ONSET: f64 = 3.0;

pub struct Fronts {
    /// How far each has marched; the first is the curve itself.
    distances: Vec<f64>,
    nodes: Vec<Vec<Xy>>,
}

impl Fronts {
    /// To the left of a `curve` whose ends run along x. A curve that is `refined` gives the same lines, and more between.
    pub fn from_curve(curve: Vec<Xy>, reach: f64, refined: f64) -> Self {
        let shortest = curve.windows(2).map(|ends| distance(ends[0], ends[1])).fold(reach, f64::min);
        let (mut distances, mut nodes) = (vec![0.0], vec![curve]);
        let (mut reached, mut next) = (0.0, (FIRST_STEP * shortest).max(1e-12 * reach));
        while reached < reach {
            nodes.push(advance(&nodes[nodes.len() - 1], next - reached, reached, refined));
            distances.push(next);
            (reached, next) = (next, next * GROWTH);
        }
        Self { distances, nodes }
    }

    /// The point so far along the line that leaves this node of the curve.
    pub fn at(&self, node: usize, distance: f64) -> Xy {
        let next = self.distances.partition_point(|&reached| reached <= distance).min(self.distances.len() - 1);
        let [from, to] = [self.distances[next - 1], self.distances[next]];
        between(self.nodes[next - 1][node], self.nodes[next][node], (distance - from) / (to - from))
    }
}

fn advance(front: &[Xy], step: f64, reached: f64, refined: f64) -> Vec<Xy> {
    let last = front.len() - 1;
    let normals: Vec<Xy> = front.windows(2).map(|ends| unit(left_of(subtract(ends[1], ends[0])))).collect();
    let moved = |node: usize| {
        let [before, after] = [normals[node.max(1) - 1], normals[node.min(last - 1)]];
        // This keeps both cells `step` high, unless the corner between them is sharper than a right angle.
        let mitre = scale(add(before, after), 1.0 / (1.0 + dot(before, after)).max(1.0));
        add(front[node], scale(if node == 0 || node == last { [0.0, before[1].signum()] } else { mitre }, step))
    };
    let mut next: Vec<Xy> = (0..=last).map(moved).collect();
    let row = |node: usize| {
        if node == 0 || node == last {
            return [0.0, 1.0, 0.0];
        }
        let spacing = 0.5 * distance(front[node - 1], front[node + 1]);
        let smoothing = SMOOTHING * refined * step / spacing * reached / (reached + ONSET * refined * spacing);
        [-smoothing, 1.0 + 2.0 * smoothing, -smoothing]
    };
    tridiagonal::solve(row, &mut next);
    next
}
