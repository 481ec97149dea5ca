//! George's nested dissection of a grid, SIAM J. Numer. Anal. 10 (1973).
//!
//! A cut must be two cells wide. One along a diagonal then has 0.7 times the cells of a straight one, for parts of
//! the same area, and that halves the factors.

use std::ops::Range;

use super::frontal::Tree;
use super::neighbourhoods::Neighbourhoods;
use crate::grid::Grid;

/// So few cells are not worth cutting.
const LEAF: usize = 8;
/// More cells than this are worth a search for a cut off the middle: the shortest for the product of its two sides.
const LARGE: usize = 1000;
/// The multiples of the column and the row that are constant along a cut.
const DIRECTIONS: [[isize; 2]; 4] = [[1, 1], [1, -1], [1, 0], [0, 1]];

/// Of the unknowns, whose numbers at each place are given. Those at the first place, which holds no cell, are left out.
pub fn dissection(grid: &Grid, neighbourhoods: &Neighbourhoods, unknowns_at: &dyn Fn(usize) -> Range<usize>) -> Tree {
    let cells: Vec<usize> = (1..grid.shape.places()).filter(|&place| !unknowns_at(place).is_empty()).collect();
    let mut is_left = vec![false; grid.shape.places()];
    cells.iter().for_each(|&cell| is_left[cell] = true);
    let mut dissection = Dissection {
        positions: (0..grid.shape.places()).map(|place| grid.shape.side_by_side(place).map(|at| at as isize)).collect(),
        is_left,
        unknowns_at,
        near: &neighbourhoods.near,
    };
    dissection.tree(cells)
}

struct Dissection<'a> {
    positions: Vec<[isize; 2]>,
    /// Whether a place holds a cell that is in no cut yet.
    is_left: Vec<bool>,
    unknowns_at: &'a dyn Fn(usize) -> Range<usize>,
    near: &'a [Vec<usize>],
}

impl Dissection<'_> {
    fn tree(&mut self, cells: Vec<usize>) -> Tree {
        let tenths = if cells.len() > LARGE { &[3, 5, 7][..] } else { &[5] };
        let lines = DIRECTIONS.into_iter().flat_map(|along| tenths.iter().map(move |&tenths| (along, tenths)));
        let cuts = lines.filter(|_| cells.len() > LEAF).filter_map(|(along, tenths)| self.cut(&cells, along, tenths));
        let cost = |(cut, [below, above]): &(Vec<usize>, [Vec<usize>; 2])| {
            cut.len() as f64 / if cells.len() > LARGE { below.len() as f64 * above.len() as f64 } else { 1.0 }
        };
        let (own, halves) = match cuts.min_by(|a, b| cost(a).total_cmp(&cost(b))) {
            Some((cut, halves)) => (cut, halves.into()),
            None => (cells, Vec::new()),
        };
        own.iter().for_each(|&cell| self.is_left[cell] = false);
        Tree {
            own: own.iter().flat_map(|&cell| (self.unknowns_at)(cell)).collect(),
            branches: halves.into_iter().map(|half| self.tree(half)).collect(),
        }
    }

    /// A cut with so many `tenths` of the cells below it, and the cells on its two sides, unless one side has none.
    fn cut(
        &self,
        cells: &[usize],
        [by_column, by_row]: [isize; 2],
        tenths: usize,
    ) -> Option<(Vec<usize>, [Vec<usize>; 2])> {
        let level = |cell: usize| by_column * self.positions[cell][0] + by_row * self.positions[cell][1];
        let mut levels: Vec<_> = cells.iter().map(|&cell| level(cell)).collect();
        let middle = *levels.select_nth_unstable(cells.len() * tenths / 10).1;
        let (below, above): (Vec<_>, Vec<_>) = cells.iter().partition(|&&cell| level(cell) <= middle);
        let reaches_above =
            |&cell: &usize| self.near[cell].iter().any(|&other| self.is_left[other] && level(other) > middle);
        let (cut, below): (Vec<_>, Vec<_>) = below.into_iter().partition(reaches_above);
        (!below.is_empty() && !above.is_empty()).then_some((cut, [below, above]))
    }
}
