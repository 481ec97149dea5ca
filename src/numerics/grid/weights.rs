//! The weights of interpolation to a face.
//!
//! With weights of 1/2, the pressure force is the transpose of the divergence and does no work on the fluid as a
//! whole (Verstappen and Veldman, J. Comput. Phys. 187, 2003). That is of second order only where cells grow
//! smoothly, so the part of the growth that the next faces do not share is interpolated linearly.

use super::layout::{Beyond, Layout};
use rans2d_mesh::Side;

/// Turns the linear weights across each axis into those described above.
pub fn even_out(layout: &Layout, weights: [&mut Vec<f64>; 2]) {
    let shape = &layout.shape;
    // A boundary face has a weight of 0 or 1, and does not lean.
    let leans = weights.each_ref().map(|weights| {
        weights
            .iter()
            .map(|&weight| if weight == 0.0 || weight == 1.0 { 0.0 } else { weight - 0.5 })
            .collect::<Vec<_>>()
    });
    // As seen in the direction that leaves the cell through that side.
    let lean =
        |cell: usize, side: Side| leans[side.axis()][shape.face(cell, side)] * if side.is_far() { 1.0 } else { -1.0 };
    for (axis, weights) in weights.into_iter().enumerate() {
        let own = &leans[axis];
        for (faces, step) in shape.sheets().iter().map(|sheet| (sheet.places(), sheet.step(axis))) {
            faces.for_each(|face| weights[face] -= shared([own[face - step], own[face], own[face + step]]));
        }
        for edge in layout.edges.iter().filter(|edge| edge.side.axis() == axis) {
            if let Beyond::Link { cell, side, .. } = edge.beyond {
                let in_line =
                    [-lean(edge.cell, edge.side.reverse()), lean(edge.cell, edge.side), lean(cell, side.reverse())];
                let face = shape.face(edge.cell, edge.side);
                weights[face] = 0.5 + own[face] - shared(in_line) * if edge.side.is_far() { 1.0 } else { -1.0 };
            }
        }
    }
}

/// The faces across which the cells suddenly grow or shrink more than ninefold.
pub fn sudden_faces(weights: &[f64]) -> impl Iterator<Item = usize> {
    (0..weights.len()).filter(|&face| 0.4 < (weights[face] - 0.5).abs() && (weights[face] - 0.5).abs() < 0.5)
}

/// What the lean of a face has in common with those before and after it.
fn shared([before, own, after]: [f64; 3]) -> f64 {
    before.min(own).min(after).max(0.0) + before.max(own).max(after).min(0.0)
}
