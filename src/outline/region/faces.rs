//! The faces of a network, and which of them are meshed.
//!
//! Half-edge 2 e runs along edge e, and 2 e + 1 against it. Each has its face on the left.

use std::f64::consts::TAU;

use super::fills::{self, Fill};
use super::network::Network;
use crate::fault::{Fault, FaultKind};
use crate::stroke::Stroke;
use rans2d_base::order::Order;
use rans2d_mesh::plane::{cross, distance, subtract};
use rans2d_mesh::{DisjointSets, Xy};

/// A thin wall whose ends are nearer than this share of its length was meant to be a loop.
const NEARLY_CLOSED: f64 = 0.03;

pub struct Faces {
    /// The half-edges round each contour.
    pub contours: Vec<Vec<usize>>,
    /// The angle of its face at the start of each half-edge.
    pub angles: Vec<f64>,
    /// The face to the left of each half-edge.
    pub faces: Vec<usize>,
    /// What lies to the left of each half-edge.
    pub fills: Vec<Fill>,
    /// For each edge, whether it is drawn through a face and not round one.
    pub is_thin: Vec<bool>,
}

impl Faces {
    pub fn of(network: &Network, strokes: &[Stroke]) -> Result<Self, Fault> {
        let (next, angles) = successors(network);
        let (mut contours, mut contour_of) = (Vec::new(), vec![usize::MAX; next.len()]);
        for first in 0..next.len() {
            let (mut contour, mut half) = (Vec::new(), first);
            while contour_of[half] == usize::MAX {
                contour_of[half] = contours.len();
                contour.push(half);
                half = next[half];
            }
            contours.extend((!contour.is_empty()).then_some(contour));
        }
        let mut parts = DisjointSets::new(network.vertices.len());
        network.edges.iter().for_each(|edge| parts.unite(edge.ends[0] as u32, edge.ends[1] as u32));
        let parts: Vec<usize> = network.edges.iter().map(|edge| parts.first(edge.ends[0] as u32) as usize).collect();
        let face_of_contour = nest(network, &contours, &parts);
        let faces: Vec<usize> = contour_of.iter().map(|&contour| face_of_contour[contour]).collect();
        let (by_face, depths) = fills::of_faces(network, &faces, contours.len(), strokes)?;
        let is_thin = faces.chunks(2).map(|sides| depths[sides[0]] == depths[sides[1]]).collect();
        let fills: Vec<Fill> = faces.iter().map(|&face| by_face[face].clone()).collect();
        check_is_closed(network, &fills, &parts).map(|()| Self { contours, angles, faces, fills, is_thin })
    }
}

/// The half-edge that follows each round its face, and the angle at the start of each.
fn successors(network: &Network) -> (Vec<usize>, Vec<f64>) {
    let mut leaving = vec![Vec::new(); network.vertices.len()];
    (0..2 * network.edges.len()).for_each(|half| leaving[network.edges[half / 2].ends[half % 2]].push(half));
    let (mut next, mut angles) = (vec![0; 2 * network.edges.len()], vec![0.0; 2 * network.edges.len()]);
    for (halves, &vertex) in leaving.iter().zip(&network.vertices) {
        let curve = |half: usize| &network.edges[half / 2].stroke.curve;
        // The same step along each, which tells apart curves that leave in the same direction.
        let step = 1e-4 * halves.iter().map(|&half| curve(half).length()).fold(f64::MAX, f64::min);
        let bearing = |&half: &usize| {
            let fraction = step / curve(half).length();
            let [x, y] = subtract(curve(half).at(if half % 2 == 0 { fraction } else { 1.0 - fraction }), vertex);
            (y.atan2(x), half)
        };
        let mut fan: Vec<(f64, usize)> = halves.iter().map(bearing).collect();
        fan.order_by_number(|spoke| spoke.0);
        for (place, &(bearing, half)) in fan.iter().enumerate() {
            let (further, back) = fan.get(place + 1).copied().unwrap_or((fan[0].0 + TAU, fan[0].1));
            (next[back ^ 1], angles[half]) = (half, further - bearing);
        }
    }
    (next, angles)
}

/// The face of each contour, as the contour that goes round that face; one past the last for the unbounded face.
fn nest(network: &Network, contours: &[Vec<usize>], parts: &[usize]) -> Vec<usize> {
    let part = |contour: usize| parts[contours[contour][0] / 2];
    let start = |contour: usize| network.edges[contours[contour][0] / 2].line.points[0];
    let sum = |contour: usize, of_line: &dyn Fn(&[Xy]) -> f64| {
        let signed = |&half: &usize| of_line(&network.edges[half / 2].line.points) * [1.0, -1.0][half % 2];
        contours[contour].iter().map(signed).sum::<f64>()
    };
    let areas: Vec<f64> = (0..contours.len()).map(|own| sum(own, &|line| swept_area(line, start(own)))).collect();
    let mut by_area: Vec<usize> = (0..contours.len()).collect();
    by_area.order_by_number(|&contour| areas[contour]);
    let (mut faces, mut has_outside) = ((0..contours.len()).collect::<Vec<_>>(), vec![false; network.vertices.len()]);
    for &own in &by_area {
        if !std::mem::replace(&mut has_outside[part(own)], true) {
            let holds = |&other: &usize| {
                areas[other] > 0.0 && part(other) != part(own) && sum(other, &|line| windings(line, start(own))) > 0.5
            };
            faces[own] = by_area.iter().copied().find(holds).unwrap_or(contours.len());
        }
    }
    faces
}

pub fn swept_area(line: &[Xy], centre: Xy) -> f64 {
    line.windows(2).map(|ends| 0.5 * cross(subtract(ends[0], centre), subtract(ends[1], centre))).sum()
}

/// How often a line crosses the ray from `point` towards rising x: upwards, less downwards.
pub fn windings(line: &[Xy], point: Xy) -> f64 {
    let crossing = |ends: &[Xy]| {
        let sense = f64::from(ends[1][1] > point[1]) - f64::from(ends[0][1] > point[1]);
        if sense * cross(subtract(ends[1], ends[0]), subtract(point, ends[0])) > 0.0 { sense } else { 0.0 }
    };
    line.windows(2).map(crossing).sum()
}

/// Refuses a free end outside the fluid, and a thin wall that all but closes.
fn check_is_closed(network: &Network, fills: &[Fill], parts: &[usize]) -> Result<(), Fault> {
    let (degrees, mut lengths) = (network.degrees(), vec![0.0; network.vertices.len()]);
    network.edges.iter().zip(parts).for_each(|(edge, &part)| lengths[part] += edge.stroke.curve.length());
    let has_branch = |part: usize| {
        network.edges.iter().zip(parts).any(|(edge, &own)| own == part && edge.ends.iter().any(|&end| degrees[end] > 2))
    };
    let mut first_free_ends = vec![None; lengths.len()];
    for (half, fill) in fills.iter().enumerate() {
        let (edge, part) = (&network.edges[half / 2], parts[half / 2]);
        let end = network.vertices[edge.ends[half % 2]];
        if degrees[edge.ends[half % 2]] == 1 {
            let gap = first_free_ends[part].replace(end).map_or(f64::MAX, |other| distance(other, end));
            if *fill == Fill::Nothing || (gap < NEARLY_CLOSED * lengths[part] && !has_branch(part)) {
                return Err(edge.fault(FaultKind::Open, end));
            }
        }
    }
    Ok(())
}
