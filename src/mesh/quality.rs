//! How far each cell is from a square like its neighbours.

use std::collections::BTreeSet;

use super::{Across, EdgeFace, Mesh, Xy, plane};

/// One value for each cell, in the mesh's order.
pub struct Quality {
    /// The longer of the two lines through the middles of opposite faces, over the shorter.
    pub aspect_ratio: Vec<f64>,
    /// By how many degrees those lines miss a right angle.
    pub skew: Vec<f64>,
    /// The largest ratio between the cell's size and a neighbour's, from one to the other;
    /// joins count, but for the surface of a zone.
    pub growth: Vec<f64>,
}

impl Quality {
    pub fn of(mesh: &Mesh) -> Self {
        let (axes, sizes) = axes_and_sizes(mesh);
        Self {
            aspect_ratio: sizes.iter().map(|&[i, j]| spread(i, j)).collect(),
            skew: axes.into_iter().map(skew).collect(),
            growth: growth(mesh, &sizes),
        }
    }

    /// The greatest skew and the greatest growth, each after its cell, for far less work than all of them.
    pub fn worst(mesh: &Mesh) -> [(usize, f64); 2] {
        let (axes, sizes) = axes_and_sizes(mesh);
        let sines = axes.iter().zip(&sizes).map(|(&[i, j], [long, wide])| plane::dot(i, j).abs() / (long * wide));
        let (most_skewed, _) = greatest(sines);
        [(most_skewed, skew(axes[most_skewed])), greatest(growth(mesh, &sizes))]
    }
}

fn greatest(values: impl IntoIterator<Item = f64>) -> (usize, f64) {
    values.into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

fn axes_and_sizes(mesh: &Mesh) -> (Vec<[Xy; 2]>, Vec<[f64; 2]>) {
    let mut axes = Vec::with_capacity(mesh.cell_count());
    for block in &mesh.blocks {
        block.cell_indices().for_each(|cell| axes.push(cell_axes(mesh.positions(block.corners(cell)))));
    }
    let sizes = axes.iter().map(|axes| axes.map(plane::length)).collect();
    (axes, sizes)
}

fn skew([i, j]: [Xy; 2]) -> f64 {
    (plane::angle(i, j).abs().to_degrees() - 90.0).abs()
}

fn growth(mesh: &Mesh, sizes: &[[f64; 2]]) -> Vec<f64> {
    let mut growth = vec![1.0_f64; sizes.len()];
    let mut compare = |(a, along_a): (usize, usize), (b, along_b): (usize, usize)| {
        let ratio = spread(sizes[a][along_a], sizes[b][along_b]);
        (growth[a], growth[b]) = (growth[a].max(ratio), growth[b].max(ratio));
    };
    for block in &mesh.blocks {
        for (cell, index) in (block.first_cell..).zip(block.cell_indices()) {
            for (direction, stride) in [(0, 1), (1, block.cells[0])] {
                if index[direction] > 0 {
                    compare((cell, direction), (cell - stride, direction));
                }
            }
        }
    }
    let behind = |face: EdgeFace| {
        let block = &mesh.blocks[face.block];
        let [i, j] = face.side.cell(block.cells, face.index);
        (block.first_cell + j * block.cells[0] + i, 1 - face.side.direction())
    };
    let surfaces = mesh.patches.iter().filter(|patch| mesh.zone_named(&patch.name).is_some());
    let on_surface: BTreeSet<EdgeFace> = surfaces.flat_map(|patch| &patch.faces).map(|face| face.edge).collect();
    for (face, across) in mesh.edge_faces() {
        if let Across::Join { face: other, .. } = across
            && !on_surface.contains(&face)
            && !on_surface.contains(&other)
        {
            compare(behind(face), behind(other));
        }
    }
    growth
}

/// From the middle of the west face to that of the east, and from south to north.
fn cell_axes([a, b, c, d]: [Xy; 4]) -> [Xy; 2] {
    let across = |from: [Xy; 2], to: [Xy; 2]| {
        plane::subtract(plane::between(to[0], to[1], 0.5), plane::between(from[0], from[1], 0.5))
    };
    [across([a, d], [b, c]), across([a, b], [d, c])]
}

/// The larger over the smaller.
fn spread(a: f64, b: f64) -> f64 {
    a.max(b) / a.min(b)
}
