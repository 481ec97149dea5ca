//! The multifrontal LU factorisation of Duff and Reid, ACM Trans. Math. Softw. 9 (1983), along a given tree.
//!
//! The factors are stored in single precision, which halves the memory and costs a Krylov method a few more steps.
//! Pivots are sought within each front alone.

use std::ops::Range;

use nalgebra::{DMatrix, convert};
use rayon::prelude::*;

use super::Matrix;
use super::dense::{self, Real};
use rans2d_base::simd::{fill, vectorised};

/// Stands for zero in a front, over the precision. Fill would else decay into subnormal numbers, which are slow.
const TRACE: f64 = 1e-6;

/// An order of elimination: the branches, and then its own unknowns. No entry of the matrix may join two branches.
pub struct Tree {
    pub own: Vec<usize>,
    pub branches: Vec<Tree>,
}

/// One node of the tree. Unknowns are known by their turns in the elimination.
struct Front {
    own: Range<usize>,
    /// The later unknowns that its own are coupled to, in order.
    border: Vec<usize>,
    /// Where each of its own rows came from.
    rows: Vec<usize>,
    branches: Vec<Front>,
    /// How many entries of the factors it has, with its branches. Theirs come first. Then follow its own columns, with
    /// U down to the diagonal and L below it, and last U in the columns of the border.
    entries: usize,
}

pub struct Factors {
    /// The unknown that has each turn.
    order: Vec<usize>,
    root: Front,
    /// In one allocation, which the system gets back whole.
    entries: Vec<f32>,
}

/// A matrix, with the order of its elimination.
struct Elimination<'a> {
    rows: &'a Matrix,
    columns: Matrix,
    order: &'a [usize],
    turn: Vec<usize>,
}

impl Tree {
    fn list(&self, order: &mut Vec<usize>) {
        self.branches.iter().for_each(|branch| branch.list(order));
        order.extend(&self.own);
    }
}

impl Elimination<'_> {
    /// The shapes of the fronts of a tree, whose turns begin at `first`.
    fn plan(&self, tree: &Tree, mut first: usize) -> Front {
        let mut branches = Vec::new();
        for branch in &tree.branches {
            let front = self.plan(branch, first);
            first = front.own.end;
            branches.push(front);
        }
        let own = first..first + tree.own.len();
        let mut border: Vec<usize> = branches.iter().flat_map(|branch| &branch.border).copied().collect();
        for lines in [self.rows, &self.columns] {
            own.clone().for_each(|turn| border.extend(self.line(lines, turn, own.end).map(|(other, _)| other)));
        }
        border.retain(|&turn| turn >= own.end);
        border.sort_unstable();
        border.dedup();
        border.shrink_to_fit();
        let entries =
            branches.iter().map(|branch| branch.entries).sum::<usize>() + own.len() * (own.len() + 2 * border.len());
        Front { own, border, rows: Vec::new(), branches, entries }
    }

    /// Fills in the `entries` of a front and its branches, and returns its matrix, which ends in what it leaves to its
    /// border. `None` if a front is singular.
    fn factorise<T: Real>(&self, front: &mut Front, mut entries: &mut [f32]) -> Option<DMatrix<T>> {
        let shares = front.branches.iter_mut().map(|branch| Some((entries.split_off_mut(..branch.entries)?, branch)));
        let shares: Vec<_> = shares.collect::<Option<_>>()?;
        let left =
            shares.into_par_iter().map(|(entries, branch)| self.factorise(branch, entries)).collect::<Option<_>>()?;
        let (count, mut matrix) = (front.own.len(), self.assembled(front, left));
        front.rows = dense::eliminate(&mut matrix, count)?;
        for (number, column) in matrix.as_slice().chunks_exact(front.size().max(1)).enumerate() {
            let kept = entries.split_off_mut(..if number < count { column.len() } else { count })?;
            kept.iter_mut().zip(column).for_each(|(kept, &entry)| *kept = Into::<f64>::into(entry) as f32);
        }
        Some(matrix)
    }

    /// The matrix's own entries in a front, and what the branches have `left` to it.
    fn assembled<T: Real>(&self, front: &Front, left: Vec<DMatrix<T>>) -> DMatrix<T> {
        let (Front { own, border, .. }, size) = (front, front.size());
        // The unknowns of a cell follow one another, so the next is usually the one after the last.
        let mut next = 0;
        let mut position = |turn: usize| {
            if turn < own.end {
                return turn - own.start;
            }
            let at = if border.get(next) == Some(&turn) { next } else { border.partition_point(|&other| other < turn) };
            next = at + 1;
            own.len() + at
        };
        let mut matrix = DMatrix::from_element(size, size, T::default_epsilon() * convert(TRACE));
        for (at, turn) in own.clone().enumerate() {
            self.line(self.rows, turn, own.start)
                .for_each(|(other, value)| matrix[(at, position(other))] = convert(value));
            self.line(&self.columns, turn, own.end)
                .for_each(|(other, value)| matrix[(position(other), at)] = convert(value));
        }
        for (branch, left) in front.branches.iter().zip(left) {
            let (positions, done): (Vec<_>, _) =
                (branch.border.iter().map(|&turn| position(turn)).collect(), branch.own.len());
            // A border is made of pieces of a few cuts, so its rows fall into long runs.
            let runs: Vec<&[usize]> = positions.chunk_by(|row, next| row + 1 == *next).collect();
            let columns = left.as_slice().chunks_exact(branch.size().max(1)).skip(done);
            vectorised!(|| {
                for (&column, values) in positions.iter().zip(columns) {
                    let (column, mut values) = (&mut matrix.as_mut_slice()[column * size..][..size], &values[done..]);
                    for run in &runs {
                        let own;
                        (own, values) = values.split_at(run.len());
                        column[run[0]..].iter_mut().zip(own).for_each(|(sum, &value)| *sum += value);
                    }
                }
            });
        }
        matrix
    }

    /// The entries in the row or the column that has this turn, from the turn `first` on.
    fn line<'a>(&'a self, lines: &'a Matrix, turn: usize, first: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
        let entries = lines.indptr().outer_inds_sz(self.order[turn]);
        let turns = lines.indices()[entries.clone()].iter().map(|&other| self.turn[other as usize]);
        turns.zip(lines.data()[entries].iter().copied()).filter(move |&(turn, _)| turn >= first)
    }
}

impl Factors {
    /// Computes in the precision of `T`. The largest entries must be near 1. `None` if the matrix is singular.
    pub fn new<T: Real>(matrix: &Matrix, tree: &Tree) -> Option<Self> {
        let (mut order, mut turn) = (Vec::new(), vec![0; matrix.rows()]);
        tree.list(&mut order);
        order.iter().enumerate().for_each(|(own, &unknown)| turn[unknown] = own);
        let elimination = Elimination { rows: matrix, columns: matrix.to_other_storage(), order: &order, turn };
        let mut root = elimination.plan(tree, 0);
        let mut entries = vec![0.0; root.entries];
        elimination.factorise::<T>(&mut root, &mut entries)?;
        Some(Self { order, root, entries })
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, values: &mut [f64]) {
        let mut ordered: Vec<f64> = self.order.iter().map(|&at| values[at]).collect();
        self.root.forwards(&self.entries, &mut ordered, &mut Vec::new());
        self.root.backwards(&self.entries, &mut ordered);
        self.order.iter().zip(ordered).for_each(|(&at, value)| values[at] = value);
    }
}

impl Front {
    fn size(&self) -> usize {
        self.own.len() + self.border.len()
    }

    /// Each branch with its entries, and the front's own columns followed by those of its border.
    fn parts<'a>(&'a self, entries: &'a [f32]) -> (impl Iterator<Item = (&'a Self, &'a [f32])>, [&'a [f32]; 2]) {
        let (mut of_branches, own) = entries.split_at(self.branches.iter().map(|branch| branch.entries).sum());
        let branches =
            self.branches.iter().filter_map(move |branch| Some((branch, of_branches.split_off(..branch.entries)?)));
        (branches, own.split_at(self.own.len() * self.size()).into())
    }

    fn forwards(&self, entries: &[f32], values: &mut [f64], work: &mut Vec<f64>) {
        let (branches, [columns, _]) = self.parts(entries);
        branches.for_each(|(branch, entries)| branch.forwards(entries, values, work));
        work.clear();
        work.extend(self.rows.iter().map(|row| values[self.own.start + row]));
        work.extend(self.border.iter().map(|&turn| values[turn]));
        for (pivot, column) in columns.chunks_exact(self.size().max(1)).enumerate() {
            let factor = work[pivot];
            subtract(&mut work[pivot + 1..], factor, &column[pivot + 1..]);
        }
        let (own, border) = work.split_at(self.own.len());
        values[self.own.clone()].copy_from_slice(own);
        self.border.iter().zip(border).for_each(|(&turn, &value)| values[turn] = value);
    }

    fn backwards(&self, entries: &[f32], values: &mut [f64]) {
        let (branches, [columns, beyond]) = self.parts(entries);
        let (own, later) = values[self.own.start..].split_at_mut(self.own.len());
        for (&turn, column) in self.border.iter().zip(beyond.chunks_exact(own.len().max(1))) {
            subtract(own, later[turn - self.own.end], column);
        }
        for (pivot, column) in columns.chunks_exact(self.size().max(1)).enumerate().rev() {
            own[pivot] /= f64::from(column[pivot]);
            let factor = own[pivot];
            subtract(&mut own[..pivot], factor, column);
        }
        branches.for_each(|(branch, entries)| branch.backwards(entries, values));
    }
}

fn subtract(values: &mut [f64], factor: f64, column: &[f32]) {
    let column = &column[..values.len()];
    fill!(values, |row, value| value - factor * f64::from(column[row]));
}
