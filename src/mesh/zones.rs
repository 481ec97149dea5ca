//! Named sets of blocks. What a zone is made of is not the mesh's to know.

use super::{Across, EdgeFace, Mesh};

impl Mesh {
    /// Puts each block in turn into the zone of this name. The zones are in the order in which they first come.
    pub fn with_zones<'a>(mut self, names: impl IntoIterator<Item = Option<&'a str>>) -> Self {
        for (block, name) in (0..self.blocks.len()).zip(names) {
            self.blocks[block].zone = name.map(|name| {
                self.zone_named(name).unwrap_or_else(|| {
                    self.zones.push(name.into());
                    self.zones.len() - 1
                })
            });
        }
        self
    }

    pub fn zone_named(&self, name: &str) -> Option<usize> {
        self.zones.iter().position(|zone| zone == name)
    }

    /// The zone of every cell.
    pub fn cell_zones(&self) -> impl Iterator<Item = Option<usize>> {
        self.blocks.iter().flat_map(|block| std::iter::repeat_n(block.zone, block.cells[0] * block.cells[1]))
    }

    /// The faces of a zone's blocks beyond which the zone ends.
    pub fn zone_border(&self, zone: usize) -> impl Iterator<Item = EdgeFace> {
        let is_inside = move |face: EdgeFace| self.blocks[face.block].zone == Some(zone);
        let goes_on = move |across| matches!(across, Across::Join { face, .. } if is_inside(face));
        self.edge_faces().filter(move |&(face, across)| is_inside(face) && !goes_on(across)).map(|(face, _)| face)
    }
}
