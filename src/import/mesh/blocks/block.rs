//! One hexahedral block, and the places of its nodes.

use std::collections::HashMap;

use super::curve::Curve;
use super::grading::Grading;
use crate::import::mesh::solid::{minus, plus};
use rans2d_mesh::section::Xyz;

/// The i, j and k of each of its vertices, as 0 or 1.
pub const CORNERS: [[usize; 3]; 8] =
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
/// The vertices of its edges, in the order of `edgeGrading`: four along i, four along j, and four along k.
pub const EDGES: [[usize; 2]; 12] =
    [[0, 1], [3, 2], [7, 6], [4, 5], [0, 3], [1, 2], [5, 6], [4, 7], [0, 4], [1, 5], [2, 6], [3, 7]];

/// By the labels of their ends.
pub type Curves = HashMap<[usize; 2], Curve>;

pub struct Block {
    pub vertices: [usize; 8],
    pub cells: [usize; 3],
    /// One for each edge.
    pub gradings: Vec<Grading>,
    pub zone: Option<String>,
}

/// The nodes along the twelve edges of a block.
pub struct Frame {
    fractions: Vec<Vec<f64>>,
    /// On the straight line between the edge's ends, and the offset of the curve from there.
    nodes: Vec<Vec<[Xyz; 2]>>,
    /// For each edge and each of its ends, the two other edges that meet there, and whether they start there.
    crossing: [[[(usize, bool); 2]; 2]; 12],
}

impl Block {
    /// The labels on a face, where the index along `direction` is the lowest (`side` 0) or the highest.
    pub fn face(&self, direction: usize, side: usize) -> Vec<usize> {
        face_key(
            (0..8).filter(|&corner| CORNERS[corner][direction] == side).map(|corner| self.vertices[corner]).collect(),
        )
    }

    pub fn frame(&self, points: &[Xyz], curves: &Curves) -> Frame {
        let divide = |edge: usize| {
            let ([from, to], grading) = (EDGES[edge].map(|corner| self.vertices[corner]), &self.gradings[edge]);
            let (cells, chord) = (self.cells[edge / 4], minus(points[to], points[from]));
            let (along, against) = (curves.get(&[from, to]), curves.get(&[to, from]));
            let fractions = match along.is_none() && against.is_some() {
                true => grading.reversed().fractions(cells).into_iter().rev().map(|own| 1.0 - own).collect(),
                false => grading.fractions(cells),
            };
            let node = |&fraction: &f64| {
                let straight = plus(points[from], fraction, chord);
                let curved = along.map(|curve| curve.at(fraction)).or(against.map(|curve| curve.at(1.0 - fraction)));
                let curved = curved.filter(|_| fraction > 0.0 && fraction < 1.0 && from != to);
                [straight, minus(curved.unwrap_or(straight), straight)]
            };
            let nodes: Vec<[Xyz; 2]> = fractions.iter().map(node).collect();
            (fractions, nodes)
        };
        let (fractions, nodes) = (0..12).map(divide).unzip();
        let crossing = std::array::from_fn(|edge| {
            EDGES[edge].map(|corner| {
                [1, 2].map(|turn| {
                    let first = 4 * ((edge / 4 + turn) % 3);
                    let other = (first..first + 4).find(|&other| EDGES[other].contains(&corner)).unwrap_or(first);
                    (other, EDGES[other][0] == corner)
                })
            })
        });
        Frame { fractions, nodes, crossing }
    }
}

/// The same for any order of a face's labels.
pub fn face_key(mut labels: Vec<usize>) -> Vec<usize> {
    labels.sort_unstable();
    labels.dedup();
    labels
}

impl Frame {
    /// blockMesh's blend: x = sum of w (straight / 3 + offset) over the edges. A node's nearness to a corner is the product
    /// of its nearness along the three edges that meet there. An edge's w is the sum for its two corners, over that of its direction.
    pub fn node(&self, index: [usize; 3]) -> Xyz {
        let nearness = |edge: usize, to_start: bool| {
            let fraction = self.fractions[edge][index[edge / 4]];
            if to_start { 1.0 - fraction } else { fraction }
        };
        let weight = |edge: usize| {
            let [start, end] = self.crossing[edge].map(|[a, b]| nearness(a.0, a.1) * nearness(b.0, b.1));
            nearness(edge, true) * start + nearness(edge, false) * end
        };
        let (mut straight, mut offset) = ([0.0; 3], [0.0; 3]);
        for (direction, node) in index.into_iter().enumerate() {
            let weights = [0, 1, 2, 3].map(|edge| weight(4 * direction + edge));
            let total = weights[0] + weights[1] + weights[2] + weights[3];
            for edge in (0..4).filter(|&edge| weights[edge] != 0.0) {
                let [on_chord, bulge] = self.nodes[4 * direction + edge][node];
                (straight, offset) =
                    (plus(straight, weights[edge] / total, on_chord), plus(offset, weights[edge] / total, bulge));
            }
        }
        plus(offset, 1.0 / 3.0, straight)
    }

    /// The same on an edge, without rounding.
    pub fn on_edge(&self, edge: usize, node: usize) -> Xyz {
        plus(self.nodes[edge][node][0], 1.0, self.nodes[edge][node][1])
    }
}
