//! Cells laid out in one index space.

use super::shape::Shape;
use super::zoning::{Divide, Zoning};
use rans2d_base::order::Order;
use rans2d_mesh::{Motion, Side, Xy};

/// The corners of a place that holds no cell.
pub const BLANK: [u32; 4] = [u32::MAX; 4];

/// What lies beyond an [`Edge`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Beyond {
    Patch(usize),
    /// A cell that could not be laid next door; `motion` moves it there in space.
    Link {
        cell: usize,
        side: Side,
        motion: Motion,
    },
}

/// A side of a cell whose neighbouring place is blank.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub cell: usize,
    pub side: Side,
    pub beyond: Beyond,
}

/// Cells in one index space. Cells in neighbouring places are neighbours, and all are right-handed.
#[derive(Clone, Debug)]
pub struct Layout {
    pub shape: Shape,
    /// The mesh points at the south-west, south-east, north-east and north-west of each place.
    pub corners: Vec<[u32; 4]>,
    /// Sorted by cell and side.
    pub edges: Vec<Edge>,
    pub zoning: Zoning,
}

impl Layout {
    pub fn new(shape: Shape, corners: Vec<[u32; 4]>, mut edges: Vec<Edge>, zoning: Zoning) -> Self {
        edges.order_by_key(|edge| (edge.cell, edge.side));
        Self { shape, corners, edges, zoning }
    }

    #[inline]
    pub fn holds_cell(&self, place: usize) -> bool {
        self.corners[place][0] != BLANK[0]
    }

    pub fn cells(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.corners.len()).filter(|&place| self.holds_cell(place))
    }

    pub fn edge(&self, cell: usize, side: Side) -> Option<&Edge> {
        let found = self.edges.binary_search_by_key(&(cell, side), |edge| (edge.cell, edge.side));
        found.ok().map(|at| &self.edges[at])
    }

    /// The cell beyond a side, and the side that it turns to it; `None` on a boundary.
    pub fn facing(&self, cell: usize, side: Side) -> Option<(usize, Side)> {
        match self.edge(cell, side).map(|edge| edge.beyond) {
            None => Some((self.shape.neighbour(cell, side), side.reverse())),
            Some(Beyond::Link { cell, side, .. }) => Some((cell, side)),
            Some(Beyond::Patch(_)) => None,
        }
    }

    /// The cell that touches a side, wherever it is laid, unless a divide lies between: fields have kinks there.
    pub fn next_to(&self, cell: usize, side: Side) -> Option<usize> {
        match self.edge(cell, side).map(|edge| edge.beyond) {
            _ if self.zoning.divide(cell, side).is_some() => None,
            None => Some(self.shape.neighbour(cell, side)),
            Some(Beyond::Link { cell, motion: Motion::NONE, .. }) => Some(cell),
            Some(_) => None,
        }
    }

    /// The motion of each periodic pair, in one of its two senses.
    pub fn periods(&self) -> Vec<Motion> {
        let mut periods = vec![];
        for edge in &self.edges {
            if let Beyond::Link { motion, .. } = edge.beyond
                && motion.is_forward()
                && !periods.contains(&motion)
            {
                periods.push(motion);
            }
        }
        periods
    }

    /// The ends of a side of a cell, anticlockwise round the cell.
    #[inline]
    pub fn ends(&self, points: &[Xy], cell: usize, side: Side) -> [Xy; 2] {
        [0, 1].map(|end| points[self.corners[cell][(side as usize + end) % 4] as usize])
    }

    /// The same index space with the cells of some zones left blank. The faces towards them, each of which must be on
    /// a patch, become its boundary.
    pub fn without(&self, is_left_out: impl Fn(usize) -> bool) -> Self {
        let stays = |cell: usize| !self.zoning.zone(cell).is_some_and(&is_left_out);
        let is_cut = |cell: usize, side: Side| self.facing(cell, side).is_some_and(|(other, _)| !stays(other));
        let mut corners = self.corners.clone();
        self.zoning.cells().filter(|&(cell, _)| !stays(cell)).for_each(|(cell, _)| corners[cell] = BLANK);
        let (cut, divides): (Vec<Divide>, _) = (self.zoning.divides().iter())
            .filter(|divide| stays(divide.cell))
            .partition(|divide| is_cut(divide.cell, divide.side));
        let kept = self.edges.iter().copied().filter(|edge| stays(edge.cell) && !is_cut(edge.cell, edge.side));
        let bared = cut.into_iter().map(|Divide { cell, side, patch }| Edge {
            cell,
            side,
            beyond: Beyond::Patch(patch.expect("a zone that is left out has a patch round it")),
        });
        Self::new(self.shape.clone(), corners, kept.chain(bared).collect(), self.zoning.with_only(divides))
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
