//! Putting the faces of each boundary in order along it.

use std::collections::{BTreeMap, BTreeSet};

use super::rim::RimFace;
use super::{Mesh, PatchFace, Xy, plane};
use rans2d_base::order::Order;

pub fn fill(mesh: &mut Mesh, faces: &[RimFace]) {
    let mut of_patch = vec![Vec::new(); mesh.patches.len()];
    for face in faces {
        face.patch.inspect(|&patch| of_patch[patch].push(PatchFace { edge: face.edge, ends: face.ends }));
    }
    for (patch, faces) in of_patch.into_iter().enumerate() {
        mesh.patches[patch].faces = in_order(&mesh.points, faces.into_iter());
    }
}

/// The faces come with their cells on the left.
pub fn in_order(points: &[Xy], faces: impl Iterator<Item = PatchFace>) -> Vec<PatchFace> {
    let mut by_start: BTreeMap<_, _> = faces.enumerate().map(|(number, face)| ((face.ends[0], number), face)).collect();
    let leftmost_first = |a: u32, b: u32| {
        let [a, b] = [a, b].map(|point| points[point as usize]);
        a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
    };
    // Open pieces are taken first, from their loose ends; then loops, from their leftmost points.
    let ends: BTreeSet<u32> = by_start.values().map(|face| face.ends[1]).collect();
    let mut starts: Vec<u32> = by_start.keys().map(|&(start, _)| start).collect();
    starts.order_by(|a, b| ends.contains(a).cmp(&ends.contains(b)).then(leftmost_first(*a, *b)));

    // Two faces start at one point on the two sides of a screen, and where solids touch with their corners.
    let mut take =
        |start: u32| by_start.remove(&by_start.range((start, 0)..(start + 1, 0)).next().map(|(&key, _)| key)?);
    let mut pieces = Vec::new();
    for start in starts {
        let mut piece: Vec<PatchFace> = std::iter::successors(take(start), |face| take(face.ends[1])).collect();
        let Some(last) = piece.last() else { continue };
        let [run, rise] = plane::subtract(points[last.ends[1] as usize], points[start as usize]);
        if (if run.abs() > 1e-9 * rise.abs() { run } else { rise }) < 0.0 {
            piece.reverse();
            piece.iter_mut().for_each(|face| face.ends.reverse());
        }
        pieces.push(piece);
    }
    pieces.order_by(|a, b| leftmost_first(a[0].ends[0], b[0].ends[0]));
    pieces.concat()
}
