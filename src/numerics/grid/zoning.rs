//! The zones of a layout, and the faces that divide it from within.

use super::layout::{BLANK, Beyond, Edge, Layout};
use rans2d_base::order::Order;
use rans2d_mesh::{Side, Xy};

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

    /// On a coarser layout with so many `places`, which has kept every divide.
    pub(super) fn coarsened(&self, places: usize, parent: impl Fn(usize) -> usize) -> Self {
        let mut zones = vec![None; if self.zones.is_empty() { 0 } else { places }];
        self.cells().for_each(|(cell, _)| zones[parent(cell)] = self.zones[cell]);
        Self::new(zones, self.divides.iter().map(|divide| Divide { cell: parent(divide.cell), ..*divide }).collect())
    }
}

impl Layout {
    /// The same index space with the cells of some zones left blank. The faces towards them, each of which must be on
    /// a patch, become its boundary.
    pub fn without(&self, is_left_out: impl Fn(usize) -> bool) -> Self {
        let stays = |cell: usize| !self.zoning.zone(cell).is_some_and(&is_left_out);
        let is_cut = |cell: usize, side: Side| self.facing(cell, side).is_some_and(|(other, _)| !stays(other));
        let mut corners = self.corners.clone();
        self.zoning.cells().filter(|&(cell, _)| !stays(cell)).for_each(|(cell, _)| corners[cell] = BLANK);
        let (cut, divides): (Vec<Divide>, _) = (self.zoning.divides.iter())
            .filter(|divide| stays(divide.cell))
            .partition(|divide| is_cut(divide.cell, divide.side));
        let kept = self.edges.iter().copied().filter(|edge| stays(edge.cell) && !is_cut(edge.cell, edge.side));
        let bared = cut.into_iter().map(|Divide { cell, side, patch }| Edge {
            cell,
            side,
            beyond: Beyond::Patch(patch.expect("a zone that is left out has a patch round it")),
        });
        let zoning = Zoning { zones: self.zoning.zones.clone(), divides };
        Self::new(self.shape.clone(), corners, kept.chain(bared).collect(), zoning)
    }

    /// The cells that touch any of these sides, if only with a corner.
    pub fn cells_touching(&self, sides: impl Iterator<Item = (usize, Side)>, points: &[Xy]) -> Vec<usize> {
        let mut is_touched = vec![false; points.len()];
        for (cell, side) in sides {
            (0..2).for_each(|end| is_touched[self.corners[cell][(side as usize + end) % 4] as usize] = true);
        }
        self.cells().filter(|&cell| self.corners[cell].iter().any(|&point| is_touched[point as usize])).collect()
    }
}
