//! Patches that lie inside a mesh: their faces are listed, though their blocks know them as joins.

use super::{Across, EdgeFace, Mesh, Patch, PatchFace, Side, Xy, patches, plane};

impl Mesh {
    /// The face that this one is joined to.
    pub fn partner(&self, EdgeFace { block, side, index }: EdgeFace) -> Option<EdgeFace> {
        match self.blocks[block].across[side as usize][index] {
            Across::Join { face, .. } => Some(face),
            Across::Patch(_) => None,
        }
    }

    /// Makes a patch of these faces, which stay joined.
    pub fn add_patch(&mut self, name: &str, faces: &[EdgeFace]) {
        let with_ends = |&edge: &EdgeFace| {
            let block = &self.blocks[edge.block];
            let [a, b] = [0, 1].map(|end| block.node(edge.side.node(block.cells, edge.index + end)));
            let has_cell_on_left = matches!(edge.side, Side::South | Side::East) == self.is_right_handed(block);
            PatchFace { edge, ends: if has_cell_on_left { [a, b] } else { [b, a] } }
        };
        let faces = patches::in_order(&self.points, faces.iter().map(with_ends));
        self.patches.push(Patch { name: name.into(), faces });
    }

    /// The number, the centre and the volume of each cell of a zone: for a unit depth, or of the whole ring.
    pub fn zone_cells(&self, zone: usize) -> impl Iterator<Item = (usize, Xy, f64)> {
        self.blocks.iter().filter(move |block| block.zone == Some(zone)).flat_map(move |block| {
            (block.first_cell..).zip(block.cell_indices()).map(move |(number, cell)| {
                let corners = self.positions(block.corners(cell));
                let centre = plane::middle(corners);
                (number, centre, plane::signed_area(corners).abs() * self.geometry.depth(centre))
            })
        })
    }
}
