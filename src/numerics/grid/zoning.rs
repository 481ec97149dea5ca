//! The zones of a layout, and the faces that divide it from within.

use rans2d_base::order::Order;
use rans2d_mesh::Side;

/// A side of a cell with another zone beyond it, or with a patch on it although the mesh goes on.
#[derive(Clone, Copy, Debug)]
pub struct Divide {
    pub cell: usize,
    pub side: Side,
    pub patch: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Zoning {
    /// The zone of each place. Empty if the mesh has none.
    zones: Vec<Option<u32>>,
    /// Sorted by cell and side. The cells on both sides of a face have one.
    divides: Vec<Divide>,
}

impl Zoning {
    pub(super) fn new(zones: Vec<Option<u32>>, mut divides: Vec<Divide>) -> Self {
        divides.order_by_key(|divide| (divide.cell, divide.side));
        divides.dedup_by_key(|divide| (divide.cell, divide.side));
        Self { zones, divides }
    }

    pub fn zone(&self, place: usize) -> Option<usize> {
        self.zones.get(place).copied().flatten().map(|zone| zone as usize)
    }

    /// Each cell that lies in a zone, with that zone.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.zones.len()).filter_map(|place| Some((place, self.zone(place)?)))
    }

    pub fn divides(&self) -> &[Divide] {
        &self.divides
    }

    pub fn divide(&self, cell: usize, side: Side) -> Option<&Divide> {
        let found = self.divides.binary_search_by_key(&(cell, side), |divide| (divide.cell, divide.side));
        found.ok().map(|at| &self.divides[at])
    }

    /// The same zones with some of the divides.
    pub(super) fn with_only(&self, divides: Vec<Divide>) -> Self {
        Self::new(self.zones.clone(), divides)
    }

    /// On a coarser layout with so many `places`, which has kept every divide.
    pub(super) fn coarsened(&self, places: usize, parent: impl Fn(usize) -> usize) -> Self {
        let mut zones = vec![None; if self.zones.is_empty() { 0 } else { places }];
        self.cells().for_each(|(cell, _)| zones[parent(cell)] = self.zones[cell]);
        Self::new(zones, self.divides.iter().map(|divide| Divide { cell: parent(divide.cell), ..*divide }).collect())
    }
}
