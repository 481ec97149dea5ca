//! Each kernel against the same matrix, assembled entry by entry with sprs.

use sprs::prod::mul_acc_mat_vec_csr;
use sprs::{CsMat, TriMat};

use super::elimination::Elimination;
use super::{Lines, PoissonSolver, Stencil};
use crate::grid::{Around, Shape, Sheet};

/// Numbers between 0 and 1 in no order.
fn irregular(len: usize, seed: usize) -> Vec<f64> {
    (0..len).map(|at| (1e4 * ((at + 1000 * seed + 1) as f64).sin()).rem_euclid(1.0)).collect()
}

fn norm(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum::<f64>().sqrt()
}

/// A matrix in the making, from the terms of its equations.
struct Oracle(TriMat<f64>);

impl Oracle {
    fn diagonal(excess: &[f64]) -> Self {
        let mut matrix = TriMat::new((excess.len(), excess.len()));
        excess.iter().enumerate().for_each(|(row, &value)| matrix.add_triplet(row, row, value));
        Self(matrix)
    }

    /// Adds coupling (x_row - x_other), with x = 0 beyond the ends.
    fn couple(&mut self, row: usize, other: usize, coupling: f64) {
        self.0.add_triplet(row, row, coupling);
        if other < self.0.cols() {
            self.0.add_triplet(row, other, -coupling);
        }
    }

    fn couple_both(&mut self, [a, b]: [usize; 2], coupling: f64) {
        self.couple(a, b, coupling);
        self.couple(b, a, coupling);
    }

    fn finish(self) -> CsMat<f64> {
        self.0.to_csr()
    }
}

fn times(matrix: &CsMat<f64>, x: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; x.len()];
    mul_acc_mat_vec_csr(matrix.view(), x, &mut product[..]);
    product
}

#[track_caller]
fn assert_solves(matrix: &CsMat<f64>, x: &[f64], rhs: &[f64]) {
    let residual: Vec<f64> = times(matrix, x).iter().zip(rhs).map(|(product, rhs)| rhs - product).collect();
    assert!(norm(&residual) < 1e-11 * norm(rhs), "a residual of {:e}", norm(&residual));
}

/// Couplings to the south and to the north that stop at the ends of each column.
fn along_columns(len: usize, stride: usize) -> [Vec<f64>; 2] {
    [0, stride - 1].map(|end| {
        let mut coupling = irregular(len, end + 7);
        coupling.iter_mut().skip(end).step_by(stride).for_each(|coupling| *coupling = 0.0);
        coupling
    })
}

fn five_point(excess: &[f64], stride: usize, Around { west, east, south, north }: Around) -> CsMat<f64> {
    let mut oracle = Oracle::diagonal(excess);
    for cell in 0..excess.len() {
        oracle.couple(cell, cell.wrapping_sub(stride), west[cell]);
        oracle.couple(cell, cell + stride, east[cell]);
        oracle.couple(cell, cell.wrapping_sub(1), south[cell]);
        oracle.couple(cell, cell + 1, north[cell]);
    }
    oracle.finish()
}

#[test]
fn lines_are_solved_exactly_for_any_count_and_length() {
    for (columns, stride) in [(1, 1), (1, 6), (3, 2), (8, 5), (15, 7), (19, 4)] {
        let len = columns * stride;
        let ([south, north], excess, rhs) = (along_columns(len, stride), irregular(len, 1), irregular(len, 2));
        let (lines, mut pivot, mut x) = (Lines { stride, south: &south, north: &north }, excess.clone(), rhs.clone());
        lines.factorise(&mut pivot);
        x.chunks_mut(stride).enumerate().for_each(|(column, x)| lines.solve(&pivot, column * stride, [x]));
        let none = &vec![0.0; len];
        let coupling = Around { west: none, east: none, south: &south, north: &north };
        assert_solves(&five_point(&excess, stride, coupling), &x, &rhs);
    }
}

#[test]
fn relaxation_is_exact_along_rows_and_for_convection_either_way() {
    let (len, stride) = (63, 7);
    let ([south, north], excess, rhs) = (&along_columns(len, stride), irregular(len, 1), irregular(len, 2));
    let (west, east, none) = (&irregular(len, 3), &irregular(len, 4), &vec![0.0; len]);
    for coupling in [
        Around { west, east, south: none, north: none },
        Around { west, east: none, south, north },
        Around { west: none, east, south, north },
    ] {
        let ([mut x, mut y], other) = ([(); 2].map(|()| vec![0.0; len]), irregular(len, 5));
        Stencil { stride, coupling, rings: &[] }.relax(&excess, [&rhs, &other], [&mut x, &mut y]);
        assert_solves(&five_point(&excess, stride, coupling), &x, &rhs);
        assert_solves(&five_point(&excess, stride, coupling), &y, &other);
    }
}

#[test]
fn a_column_that_ends_in_a_link_keeps_it_on_its_diagonal() {
    for columns in [1, 2, 8, 15] {
        let (len, stride) = (5 * columns, 5);
        let ([mut south, north], mut excess, mut rhs) =
            (along_columns(len, stride), irregular(len, 1), irregular(len, 2));
        let (none, mut x) = (&vec![0.0; len], vec![0.0; len]);
        // The last place of each column is blank.
        for first in (0..len).step_by(stride) {
            (south[first], south[first + stride - 1], excess[first + stride - 1]) = (50.0, 0.0, 1.0);
            rhs[first + stride - 1] = 0.0;
        }
        let coupling = Around { west: none, east: none, south: &south, north: &north };
        Stencil { stride, coupling, rings: &[] }.relax(&excess, [&rhs], [&mut x]);
        assert_solves(&five_point(&excess, stride, coupling), &x, &rhs);
    }
}

#[test]
fn columns_that_are_rings_are_solved_exactly_however_strong_the_link() {
    let (len, stride) = (18, 6);
    let ([mut south, mut north], excess, rhs) = (along_columns(len, stride), irregular(len, 1), irregular(len, 2));
    let (rings, none, mut x) = ([[0, 5], [12, 17]], &vec![0.0; len], vec![0.0; len]);
    let mut matrix = Oracle::diagonal(&excess);
    for cell in 0..len {
        matrix.couple(cell, cell.wrapping_sub(1), south[cell]);
        matrix.couple(cell, cell + 1, north[cell]);
    }
    for [lower, upper] in rings {
        (south[lower], north[upper]) = (900.0, 700.0);
        matrix.couple(lower, upper, south[lower]);
        matrix.couple(upper, lower, north[upper]);
    }
    let coupling = Around { west: none, east: none, south: &south, north: &north };
    Stencil { stride, coupling, rings: &rings }.relax(&excess, [&rhs], [&mut x]);
    assert_solves(&matrix.finish(), &x, &rhs);
}

#[test]
fn elimination_is_exact_however_often_the_matrix_is_filled() {
    let size = 40;
    let pairs = (1..size).flat_map(|row| [[row, row - 1], [row * row % 23, row]]);
    let pairs: Vec<_> = pairs.filter(|[a, b]| a != b).chain([[0, size - 1], [31, 5]]).collect();
    let mut matrix = Elimination::new(size, &pairs);
    for seed in 0..2 {
        let (excess, couplings, rhs) = (irregular(size, seed), irregular(pairs.len(), seed + 2), irregular(size, 5));
        let mut oracle = Oracle::diagonal(&excess);
        pairs.iter().zip(&couplings).for_each(|(&pair, &coupling)| oracle.couple_both(pair, coupling));
        let entries: Vec<_> = pairs.iter().map(|&pair| matrix.entry(pair)).collect();
        matrix.factorise(|unknown| excess[unknown], entries.into_iter().zip(couplings));
        let (mut in_turn, mut x) = (Vec::from_iter(matrix.order().iter().map(|&own| rhs[own])), vec![0.0; size]);
        matrix.solve(&mut in_turn);
        matrix.order().iter().zip(in_turn).for_each(|(&own, value)| x[own] = value);
        assert_solves(&oracle.finish(), &x, &rhs);
    }
}

/// Rectangles of cells, each a sheet. Their columns are counted on from west to east, with one left out between two.
struct Sheets {
    sizes: &'static [[usize; 2]],
    /// The linked cells, each as its column and row.
    links: Vec<[[usize; 2]; 2]>,
}

impl Sheets {
    /// The share of an error's energy norm that a cycle leaves, once only the slowest error is left.
    /// `stretch` is the coupling along the columns over that along the rows.
    fn convergence_factor(&self, stretch: f64, has_outlet: bool) -> f64 {
        let shape = Shape::new(self.sizes.iter().copied());
        let starts = |sheet: &Sheet| Vec::from_iter((0..=sheet.columns).map(|column| sheet.index(column, 0)));
        let (columns, mut is_cell) =
            (Vec::from_iter(shape.sheets().iter().flat_map(starts)), vec![false; shape.places()]);
        for sheet in shape.sheets() {
            (0..sheet.columns).for_each(|column| is_cell[sheet.index(column, 0)..][..sheet.rows].fill(true));
        }
        let links = || self.links.iter().map(|pair| pair.map(|[column, row]| columns[column] + row));
        let both_ways = || links().flat_map(|[a, b]| [[a, b], [b, a]]);
        let mut solver = PoissonSolver::new(&shape, &|place| is_cell[place].then_some(0), both_ways());

        let system = &mut solver.system;
        system.excess[columns[0]..][..self.sizes[0][1]].fill(f64::from(has_outlet));
        let (mut oracle, variation) = (Oracle::diagonal(&system.excess), irregular(shape.places(), 1));
        for (cell, axis) in (0..shape.places()).filter(|&place| is_cell[place]).flat_map(|cell| [(cell, 0), (cell, 1)])
        {
            let other = cell - shape.sheet_of(cell).step(axis);
            if is_cell[other] {
                system.coupling[axis][cell] = [1.0, stretch][axis] * (0.9 + 0.2 * variation[cell]);
                oracle.couple_both([cell, other], system.coupling[axis][cell]);
            }
        }
        links().for_each(|pair| oracle.couple_both(pair, stretch));
        let entries: Vec<_> = both_ways().map(|pair| system.links.entry(pair)).collect();
        system.links.set(|couplings| entries.iter().for_each(|&entry| couplings[entry] += stretch));
        solver.prepare();

        let matrix = oracle.finish();
        let energy = |error: &[f64]| times(&matrix, error).iter().zip(error).map(|(a, b)| a * b).sum::<f64>().sqrt();
        let (mut error, mut factor) = (irregular(shape.places(), 2), 0.0);
        for _ in 0..6 {
            let before = energy(&error);
            solver.system.rhs = times(&matrix, &error);
            solver.cycle(&mut irregular(shape.places(), 3));
            error.iter_mut().zip(&solver.system.solution).for_each(|(error, change)| *error -= change);
            factor = energy(&error).max(0.0) / before;
            if factor < 1e-3 {
                break;
            }
        }
        factor
    }

    #[track_caller]
    fn assert_converges(&self, limit: f64) {
        for (stretch, has_outlet) in [(0.01, true), (1.0, true), (1.0, false), (10.0, true)] {
            let factor = self.convergence_factor(stretch, has_outlet);
            assert!(factor < limit, "a factor of {factor} at a stretch of {stretch}");
        }
    }
}

#[test]
fn the_cycle_converges_on_a_rectangle_and_a_ring() {
    Sheets { sizes: &[[101, 24]], links: vec![] }.assert_converges(0.3);
    Sheets { sizes: &[[100, 25]], links: (0..25).map(|row| [[0, row], [99, row]]).collect() }.assert_converges(0.6);
}

#[test]
fn the_cycle_converges_where_columns_end_in_links() {
    let on_top_of_each_other = (0..70).map(|at| [[31 + at, 15], [102 + at, 0]]).collect();
    Sheets { sizes: &[[101, 16], [70, 12]], links: on_top_of_each_other }.assert_converges(0.8);
    let folded_like_a_wake = (0..40).map(|at| [[at, 0], [140 - at, 0]]).collect();
    Sheets { sizes: &[[141, 20]], links: folded_like_a_wake }.assert_converges(0.8);
    let round_a_corner = (0..50).map(|at| [[59, at], [61 + at, 0]]).collect();
    Sheets { sizes: &[[60, 50], [50, 30]], links: round_a_corner }.assert_converges(0.8);
    let periodic = (0..96).map(|at| [[at, 0], [at, 31]]).chain((0..32).map(|at| [[0, at], [95, at]])).collect();
    Sheets { sizes: &[[96, 32]], links: periodic }.assert_converges(0.8);
}

#[test]
fn the_cycle_does_not_diverge_on_strong_links_between_columns_that_are_out_of_step() {
    for shift in 0..4 {
        let links = (0..90).map(|at| [[3 + shift + at, 15], [104 + at, 0]]).collect();
        let factor = Sheets { sizes: &[[101, 16], [97, 12]], links }.convergence_factor(1e3, true);
        assert!(factor < 1.0, "a factor of {factor} at a shift of {shift}");
    }
}

#[test]
fn a_region_that_is_cut_off_holds_its_own_level() {
    Sheets { sizes: &[[20, 8], [9, 5]], links: vec![] }.assert_converges(0.3);
}
