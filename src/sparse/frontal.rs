//! The multifrontal LU factorisation of Duff and Reid, ACM Trans. Math. Softw. 9 (1983), along a given tree.
//!
//! It is computed in double precision and stored in single, which halves the memory and costs a Krylov method a few
//! more steps. Pivots are sought within each front alone.

use std::ops::Range;

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::{Matrix, dense};
use crate::simd::fill;

/// An order of elimination: the branches, and then its own unknowns. No entry of the matrix may join two branches.
pub struct Tree {
    pub own: Vec<usize>,
    pub branches: Vec<Tree>,
}

/// The part of the factors that one node of the tree gives. Unknowns are known by their turns in the elimination.
struct Front {
    own: Range<usize>,
    /// The later unknowns that its own are coupled to, in order.
    border: Vec<usize>,
    /// Where each of its own rows came from.
    rows: Vec<usize>,
    /// Its own columns: U down to the diagonal, and L below it.
    columns: Vec<f32>,
    /// U in the columns of the border.
    beyond: Vec<f32>,
}

pub struct Factors {
    /// The unknown that has each turn.
    order: Vec<usize>,
    fronts: Vec<Front>,
}

/// A matrix, with the order of its elimination.
struct Elimination<'a> {
    rows: &'a Matrix,
    columns: Matrix,
    order: &'a [usize],
    turn: Vec<usize>,
}

/// The fronts of a tree, and what they leave to the border of the last.
struct Eliminated {
    fronts: Vec<Front>,
    complement: DMatrix<f64>,
}

impl Tree {
    fn list(&self, order: &mut Vec<usize>) {
        self.branches.iter().for_each(|branch| branch.list(order));
        order.extend(&self.own);
    }
}

impl Elimination<'_> {
    /// `None` if a front is singular.
    fn of(&self, tree: &Tree) -> Option<Eliminated> {
        let branches: Vec<_> = tree.branches.par_iter().map(|branch| self.of(branch)).collect::<Option<_>>()?;
        let borders = || branches.iter().filter_map(|branch| Some((&branch.fronts.last()?.border, &branch.complement)));
        let start = match tree.own.first() {
            Some(&first) => self.turn[first],
            None => branches.iter().filter_map(|branch| Some(branch.fronts.last()?.own.end)).max()?,
        };
        let own = start..start + tree.own.len();

        let coupled = own.clone().flat_map(|turn| self.line(self.rows, turn).chain(self.line(&self.columns, turn)));
        let inherited = borders().flat_map(|(border, _)| border).copied();
        let mut border: Vec<_> =
            coupled.map(|(turn, _)| turn).chain(inherited).filter(|&turn| turn >= own.end).collect();
        border.sort_unstable();
        border.dedup();
        border.shrink_to_fit();
        let (count, size) = (own.len(), own.len() + border.len());
        let position = |turn: usize| match turn < own.end {
            true => turn - own.start,
            false => count + border.partition_point(|&other| other < turn),
        };

        let mut front = DMatrix::zeros(size, size);
        for (at, turn) in own.clone().enumerate() {
            let (row, column) = (self.line(self.rows, turn), self.line(&self.columns, turn));
            row.filter(|entry| entry.0 >= own.start).for_each(|(other, value)| front[(at, position(other))] = value);
            column.filter(|entry| entry.0 >= own.end).for_each(|(other, value)| front[(position(other), at)] = value);
        }
        for (border, complement) in borders().filter(|(border, _)| !border.is_empty()) {
            let positions: Vec<_> = border.iter().map(|&turn| position(turn)).collect();
            for (&column, values) in positions.iter().zip(complement.as_slice().chunks_exact(border.len())) {
                let column = &mut front.as_mut_slice()[column * size..][..size];
                positions.iter().zip(values).for_each(|(&row, value)| column[row] += value);
            }
        }
        let mut fronts: Vec<_> = branches.into_iter().flat_map(|branch| branch.fronts).collect();

        let rows = dense::eliminate(&mut front, count)?;
        let (first, rest) = front.as_slice().split_at(count * size);
        let mut beyond = Vec::with_capacity(count * border.len());
        let mut complement = Vec::with_capacity(border.len().pow(2));
        for column in rest.chunks_exact(size.max(1)) {
            beyond.extend(column[..count].iter().map(|&entry| entry as f32));
            complement.extend_from_slice(&column[count..]);
        }
        let complement = DMatrix::from_vec(border.len(), border.len(), complement);
        fronts.push(Front { own, border, rows, columns: first.iter().map(|&entry| entry as f32).collect(), beyond });
        Some(Eliminated { fronts, complement })
    }

    /// The entries in the row or the column that has this turn.
    fn line<'a>(&'a self, lines: &'a Matrix, turn: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
        let entries = lines.indptr().outer_inds_sz(self.order[turn]);
        let turns = lines.indices()[entries.clone()].iter().map(|&other| self.turn[other as usize]);
        turns.zip(lines.data()[entries].iter().copied())
    }
}

impl Factors {
    /// `None` if the matrix is singular.
    pub fn new(matrix: &Matrix, tree: &Tree) -> Option<Self> {
        let (mut order, mut turn) = (Vec::new(), vec![0; matrix.rows()]);
        tree.list(&mut order);
        order.iter().enumerate().for_each(|(own, &unknown)| turn[unknown] = own);
        let fronts =
            Elimination { rows: matrix, columns: matrix.to_other_storage(), order: &order, turn }.of(tree)?.fronts;
        Some(Self { order, fronts })
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, values: &mut [f64]) {
        let (mut ordered, mut work): (Vec<f64>, _) = (self.order.iter().map(|&at| values[at]).collect(), Vec::new());
        let fronts = || self.fronts.iter().filter(|front| !front.own.is_empty());
        fronts().for_each(|front| front.forwards(&mut ordered, &mut work));
        fronts().rev().for_each(|front| front.backwards(&mut ordered));
        self.order.iter().zip(ordered).for_each(|(&at, value)| values[at] = value);
    }
}

impl Front {
    fn forwards(&self, values: &mut [f64], work: &mut Vec<f64>) {
        work.clear();
        work.extend(self.rows.iter().map(|row| values[self.own.start + row]));
        work.extend(self.border.iter().map(|&turn| values[turn]));
        for (pivot, column) in self.columns.chunks_exact(work.len()).enumerate() {
            let factor = work[pivot];
            subtract(&mut work[pivot + 1..], factor, &column[pivot + 1..]);
        }
        let (own, border) = work.split_at(self.own.len());
        values[self.own.clone()].copy_from_slice(own);
        self.border.iter().zip(border).for_each(|(&turn, &value)| values[turn] = value);
    }

    fn backwards(&self, values: &mut [f64]) {
        let (own, later) = values[self.own.start..].split_at_mut(self.own.len());
        for (&turn, column) in self.border.iter().zip(self.beyond.chunks_exact(own.len())) {
            subtract(own, later[turn - self.own.end], column);
        }
        for (pivot, column) in self.columns.chunks_exact(own.len() + self.border.len()).enumerate().rev() {
            own[pivot] /= f64::from(column[pivot]);
            let factor = own[pivot];
            subtract(&mut own[..pivot], factor, column);
        }
    }
}

fn subtract(values: &mut [f64], factor: f64, column: &[f32]) {
    let column = &column[..values.len()];
    fill!(values, |row, value| value - factor * f64::from(column[row]));
}
