//! The pressure-correction equation on one level.

use super::line::Lines;
use super::links::Links;
use crate::grid::Shape;
use rans2d_base::simd::fill;

/// excess x + sum of coupling (x - x_neighbour) + links x = rhs. Blank places have no couplings.
pub struct Poisson {
    pub(super) shape: Shape,
    /// The couplings to the western and to the southern neighbour.
    pub coupling: [Vec<f64>; 2],
    pub excess: Vec<f64>,
    pub links: Links,
    pub rhs: Vec<f64>,
    /// Only the finest level has one. Outside the columns it holds any finite numbers.
    pub solution: Vec<f64>,
}

/// The places of one column.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub start: usize,
    pub len: usize,
}

impl Column {
    #[inline(always)]
    pub fn of(self, values: &[f64]) -> &[f64] {
        &values[self.start..][..self.len]
    }

    #[inline(always)]
    pub fn west(self) -> Self {
        Self { start: self.start - self.len, ..self }
    }

    #[inline(always)]
    pub fn east(self) -> Self {
        Self { start: self.start + self.len, ..self }
    }
}

impl Poisson {
    pub(super) fn new(shape: Shape, links: Links) -> Self {
        let zeros = || vec![0.0; shape.places()];
        Self { coupling: [zeros(), zeros()], excess: zeros(), links, rhs: zeros(), solution: vec![], shape }
    }

    /// From this column on.
    pub(super) fn lines(&self, Column { start, len }: Column) -> Lines<'_> {
        Lines { stride: len, south: &self.coupling[1][start..], north: &self.coupling[1][start + 1..] }
    }

    /// The right-hand side of a column, with the pull of its western and eastern neighbours.
    #[inline(always)]
    pub(super) fn pull(&self, column: Column, [from_west, from_east]: [&[f64]; 2], x: &mut [f64]) {
        let len = x.len();
        let (west, east) = (column.of(&self.coupling[0]), column.east().of(&self.coupling[0]));
        let (rhs, west, east) = (&column.of(&self.rhs)[..len], &west[..len], &east[..len]);
        let (from_west, from_east) = (&from_west[..len], &from_east[..len]);
        fill!(x, |row| rhs[row] + west[row] * from_west[row] + east[row] * from_east[row]);
    }
}
