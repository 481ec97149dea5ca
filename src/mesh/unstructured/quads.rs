//! Quadrilaterals in the plane, in any order and either way round, with names on some of their edges.

use crate::Xy;

#[derive(Clone, Debug, Default)]
pub struct Quads {
    pub points: Vec<Xy>,
    pub cells: Vec<[u32; 4]>,
    pub names: Vec<String>,
    /// The ends of an edge, and its place in `names`. Where the two sides of a thin wall have different
    /// names, each runs the way that its cell does.
    pub named_edges: Vec<([u32; 2], u32)>,
    /// For each cell, the place in `names` of its zone. It may be empty.
    pub zones: Vec<Option<u32>>,
}

impl Quads {
    pub fn zone(&self, cell: usize) -> Option<&str> {
        Some(&self.names[(*self.zones.get(cell)?)? as usize])
    }
}
