//! The part of a pressure equation that is no stencil: couplings between cells that do not lie side by side.

use std::ops::Range;

use sprs::{CsMat, TriMat};

use rans2d_base::parallel::Scratch;

/// Undamped, the two sides of a strong link would swap their errors in each relaxation.
const DAMPING: f64 = 1.25;

/// A symmetric matrix over the linked cells, whose rows sum to zero. Its pattern never changes.
pub struct Links {
    /// The cell of each row, in ascending order.
    cells: Vec<usize>,
    /// The negated entries beside the diagonal.
    couplings: CsMat<f64>,
    /// What a relaxation takes for the diagonal: the sum of their sizes, damped. On coarse levels some are negative, and with
    /// their plain sum a step would overshoot up to fourfold (Baker, Falgout, Kolev and Yang, 2011).
    diagonal: Vec<f64>,
}

impl Links {
    /// A matrix of zeros with room for the couplings of each cell to the other.
    pub(super) fn new(pairs: &[[usize; 2]]) -> Self {
        let mut cells: Vec<usize> = pairs.as_flattened().into();
        cells.sort_unstable();
        cells.dedup();
        let mut pattern = TriMat::new((cells.len(), cells.len()));
        for [row, column] in pairs.iter().map(|pair| pair.map(|cell| row_of(&cells, cell))) {
            if row != column {
                pattern.add_triplet(row, column, 0.0);
            }
        }
        Self { couplings: pattern.to_csr(), diagonal: vec![0.0; cells.len()], cells }
    }

    /// Where the coupling of one cell to another is kept.
    pub fn entry(&self, cells: [usize; 2]) -> usize {
        let [row, column] = cells.map(|cell| row_of(&self.cells, cell));
        self.couplings.nnz_index(row, column).expect("the cells are linked").0
    }

    /// Makes each [`Self::entry`] the sum of the couplings that `add` adds to it.
    pub fn set(&mut self, add: impl FnOnce(&mut [f64])) {
        self.couplings.data_mut().fill(0.0);
        add(self.couplings.data_mut());
        for row in 0..self.cells.len() {
            self.diagonal[row] = self.couplings()[self.row(row)].iter().map(|coupling| DAMPING * coupling.abs()).sum();
        }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> Range<usize> {
        self.couplings.indptr().outer_inds_sz(row)
    }

    /// The row and the column of each coupling.
    fn pattern(&self) -> impl Iterator<Item = [usize; 2]> {
        self.couplings.iter().map(|(_, (row, column))| [row, column])
    }

    /// Each two cells that are coupled, with their coupling.
    pub(super) fn pairs(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        let once = self.couplings.iter().filter(|(_, (row, column))| row < column);
        once.map(|(&coupling, (row, column))| ([self.cells[row], self.cells[column]], coupling))
    }

    fn couplings(&self) -> &[f64] {
        self.couplings.data()
    }

    /// The rows of the cells among `places`, each with its cell counted from the first place.
    #[inline]
    pub(super) fn rows_among(&self, places: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
        let first = row_of(&self.cells, places.start);
        let cells = self.cells[first..].iter().take_while(move |&&cell| cell < places.end);
        (first..).zip(cells.map(move |cell| cell - places.start))
    }

    pub(super) fn diagonal(&self, row: usize) -> f64 {
        self.diagonal[row]
    }

    /// (That diagonal less the matrix) times the `values` of the rows' cells: what the right-hand side gains.
    pub(super) fn pull(&self, values: &[f64]) -> Scratch {
        let (mut pull, others, couplings) =
            (Scratch::new(self.cells.len()), self.couplings.indices(), self.couplings());
        for (row, pull) in pull.iter_mut().enumerate() {
            let of_entry = |entry: usize| {
                let coupling = couplings[entry];
                coupling * values[others[entry]] + (DAMPING * coupling.abs() - coupling) * values[row]
            };
            *pull = self.row(row).map(of_entry).sum();
        }
        pull
    }

    /// Adds this matrix times `x` to `outflow`. Both are arrays over all places.
    pub fn add_outflow(&self, x: &[f64], outflow: &mut [f64]) {
        for ([cell, other], coupling) in self.pairs() {
            outflow[cell] += coupling * (x[cell] - x[other]);
            outflow[other] -= coupling * (x[cell] - x[other]);
        }
    }

    /// The values of the linked cells in an array over all places.
    pub(super) fn gather(&self, field: &[f64]) -> Scratch {
        let mut values = Scratch::new(self.cells.len());
        values.iter_mut().zip(&self.cells).for_each(|(value, &cell)| *value = field[cell]);
        values
    }
}

fn row_of(cells: &[usize], cell: usize) -> usize {
    cells.partition_point(|&other| other < cell)
}

/// One link's share in a coarse coupling: the `fine` coupling times two of the weights.
struct Product {
    coarse: u32,
    fine: u32,
    weights: [u32; 2],
    sign: f32,
}

/// The interpolation P of the linked cells from a coarser level, each from one cell there or from two.
pub(super) struct Interpolation {
    /// For each fine row, the two coarse rows and their weights.
    parents: Vec<[usize; 2]>,
    weights: Vec<[f64; 2]>,
    products: Vec<Product>,
}

impl Interpolation {
    /// With the pattern of the coarse links. `parents` gives the same cell twice if there is only one.
    pub fn new(fine: &Links, parents: impl Fn(usize) -> [usize; 2]) -> (Self, Links) {
        let parents: Vec<_> = fine.cells.iter().map(|&cell| parents(cell)).collect();
        // A coupling c between a and b has the energy c (sum of P_a x - sum of P_b x)^2.
        let (mut pairs, mut products) = (Vec::from_iter(parents.iter().copied()), vec![]);
        pairs.iter_mut().for_each(|pair| pair[1] = pair[0]);
        let first = pairs.len();
        for (entry, [a, b]) in fine.pattern().enumerate() {
            let of = |row: usize| (0..1 + usize::from(parents[row][0] != parents[row][1])).map(move |n| 2 * row + n);
            for (own, (other, sign)) in of(a).flat_map(|own| {
                of(a).map(|other| (other, -1.0)).chain(of(b).map(|other| (other, 1.0))).map(move |other| (own, other))
            }) {
                let pair = [own, other].map(|weight| parents.as_flattened()[weight]);
                if pair[0] != pair[1] {
                    pairs.push(pair);
                    products.push(Product { coarse: 0, fine: entry as u32, weights: [own as u32, other as u32], sign });
                }
            }
        }
        let coarse = Links::new(&pairs);
        products
            .iter_mut()
            .zip(&pairs[first..])
            .for_each(|(product, &pair)| product.coarse = coarse.entry(pair) as u32);
        let parents = parents.iter().map(|pair| pair.map(|cell| row_of(&coarse.cells, cell))).collect();
        (Self { parents, weights: vec![[1.0, 0.0]; fine.cells.len()], products }, coarse)
    }

    /// Makes `coarse` the Galerkin product P^T `fine` P. A cell with two parents takes this `share` from the first.
    pub fn restrict(&mut self, fine: &Links, share: impl Fn(usize) -> f64, coarse: &mut Links) {
        for ((weights, [first, second]), &cell) in self.weights.iter_mut().zip(&self.parents).zip(&fine.cells) {
            if first != second {
                *weights = [share(cell), 1.0 - share(cell)];
            }
        }
        let (weights, couplings) = (self.weights.as_flattened(), fine.couplings());
        coarse.set(|coarse| {
            for &Product { coarse: entry, fine, weights: [a, b], sign } in &self.products {
                coarse[entry as usize] +=
                    f64::from(sign) * weights[a as usize] * couplings[fine as usize] * weights[b as usize];
            }
        });
    }

    /// P times a coarse field.
    pub fn of(&self, coarse: &Links, field: &[f64]) -> Scratch {
        let mut values = Scratch::new(self.parents.len());
        for ((value, parents), weights) in values.iter_mut().zip(&self.parents).zip(&self.weights) {
            *value = weights[0] * field[coarse.cells[parents[0]]] + weights[1] * field[coarse.cells[parents[1]]];
        }
        values
    }

    /// Adds P^T times the `values` of the fine rows to a coarse field.
    pub fn hand_down(&self, values: &[f64], coarse: &Links, field: &mut [f64]) {
        for ((value, parents), weights) in values.iter().zip(&self.parents).zip(&self.weights) {
            (0..2).for_each(|n| field[coarse.cells[parents[n]]] += weights[n] * value);
        }
    }
}
