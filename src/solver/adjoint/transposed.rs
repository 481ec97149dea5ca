//! Solving with the transposed Jacobian, by GMRES on the factors of a matrix that is nearly the same.
//!
//! That matrix lacks the entries that reach beyond a neighbourhood, and those between two fluxes, which come from Rhie
//! and Chow's coefficient alone. The fluxes can then be eliminated without widening it.

use super::coupling::Coupling;
use super::numbering::NOWHERE;
use super::system::System;
use rans2d_base::parallel;
use rans2d_numerics::sparse::{Factors, Matrix, Neighbourhoods, Tree, dissection, gmres, multiply};

const TOLERANCE: f64 = 1e-7;
const MOST_ROUNDS: usize = 12;

pub struct Transposed {
    blocks: Blocks,
    reduced: Matrix,
    tree: Tree,
    /// With whether they were computed in double precision.
    factors: Option<(Factors, bool)>,
}

impl Transposed {
    /// `None` if the matrix is singular.
    pub fn new(system: &System, neighbourhoods: &Neighbourhoods, matrix: Matrix) -> Option<Self> {
        let first_flux = system.numbering.first_flux;
        let diagonal =
            (first_flux..matrix.rows()).map(|flux| matrix.get(flux, flux).copied()).collect::<Option<_>>()?;
        let blocks = Blocks { matrix, first_flux, diagonal };
        let (reduced, mut tree) = parallel::join(
            || blocks.without_fluxes(system, neighbourhoods),
            || dissection(&system.domain.grid, neighbourhoods, &|cell| system.numbering.fields_at(cell)),
        );
        // The drive acts everywhere, and so comes last.
        tree.own.extend(system.numbering.fields_at(NOWHERE));
        // Single precision takes half the time, and will do unless the cells are very thin.
        let factors = Factors::new::<f32>(&reduced, &tree).map(|factors| (factors, false));
        Some(Self { blocks, reduced, tree, factors })
    }

    /// The solution and its relative residual; `None` if the matrix is singular.
    pub fn solve(&mut self, coupling: &Coupling, right: &[f64]) -> Option<(Vec<f64>, f64)> {
        let times = |values: &[f64], product: &mut [f64]| {
            multiply(&self.blocks.matrix, values, product);
            coupling.add_product(values, product);
        };
        let with = |factors: &Factors, rounds| {
            gmres(times, |values| self.blocks.solve(factors, values), right, TOLERANCE, rounds)
        };
        if let Some((factors, false)) = &self.factors {
            let quick = with(factors, 1);
            if quick.1 < 10.0 * TOLERANCE {
                return Some(quick);
            }
        }
        if !matches!(self.factors, Some((_, true))) {
            self.factors = None;
            self.factors = Some((Factors::new::<f64>(&self.reduced, &self.tree)?, true));
        }
        self.factors.as_ref().map(|(factors, _)| with(factors, MOST_ROUNDS))
    }
}

/// The matrix [A B; C D], whose second rows and columns are those of the fluxes.
struct Blocks {
    matrix: Matrix,
    first_flux: usize,
    /// Of D.
    diagonal: Vec<f64>,
}

impl Blocks {
    /// The entries of a row in the first and in the second block.
    fn row(&self, row: usize) -> [impl Iterator<Item = (usize, f64)> + '_; 2] {
        let entries = self.matrix.indptr().outer_inds_sz(row);
        let (columns, values) = (&self.matrix.indices()[entries.clone()], &self.matrix.data()[entries]);
        let split = columns.partition_point(|&column| (column as usize) < self.first_flux);
        [0..split, split..columns.len()]
            .map(|part| columns[part.clone()].iter().map(|&column| column as usize).zip(values[part].iter().copied()))
    }

    /// A - B C / diagonal, within the neighbourhoods.
    fn without_fluxes(&self, System { numbering, domain, .. }: &System, neighbourhoods: &Neighbourhoods) -> Matrix {
        let (mut ends, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        let (mut sums, everywhere): (_, Vec<usize>) = (vec![0.0; self.first_flux], domain.cells().collect());
        for row in 0..self.first_flux {
            let own = numbering.unknowns[row].1;
            let places = if own == NOWHERE { &everywhere } else { &neighbourhoods.near[own] };
            let kept = || [NOWHERE].iter().chain(places).map(|&place| numbering.fields_at(place));
            kept().for_each(|columns| sums[columns].fill(0.0));
            let [direct, through_fluxes] = self.row(row);
            direct.for_each(|(column, value)| sums[column] = value);
            for (flux, value) in through_fluxes {
                let (factor, [onwards, _]) = (value / self.diagonal[flux - self.first_flux], self.row(flux));
                onwards.for_each(|(column, value)| sums[column] -= factor * value);
            }
            for column in kept().flatten().filter(|&column| sums[column] != 0.0) {
                columns.push(column as u32);
                values.push(sums[column]);
            }
            ends.push(values.len());
        }
        Matrix::new((self.first_flux, self.first_flux), ends, columns, values)
    }

    fn solve(&self, factors: &Factors, values: &mut [f64]) {
        let (fields, fluxes) = values.split_at_mut(self.first_flux);
        fluxes.iter_mut().zip(&self.diagonal).for_each(|(value, diagonal)| *value /= diagonal);
        for (row, value) in fields.iter_mut().enumerate() {
            let [_, entries] = self.row(row);
            *value -= entries.map(|(flux, entry)| entry * fluxes[flux - self.first_flux]).sum::<f64>();
        }
        factors.solve(fields);
        for (row, (value, diagonal)) in (self.first_flux..).zip(fluxes.iter_mut().zip(&self.diagonal)) {
            let [entries, _] = self.row(row);
            *value -= entries.map(|(column, entry)| entry * fields[column]).sum::<f64>() / diagonal;
        }
    }
}
