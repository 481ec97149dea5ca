//! Gaussian elimination of the first unknowns of a dense matrix. It halves its work until nearly all of that is
//! products of matrices, as in Toledo, SIAM J. Matrix Anal. Appl. 18 (1997).

use std::ops::Range;

use nalgebra::{DMatrix, RealField};

use rans2d_base::simd::vectorised;

/// f32 or f64.
pub trait Real: RealField + Copy + Into<f64> {}

impl<T: RealField + Copy + Into<f64>> Real for T {}

/// So few columns are eliminated one by one.
const NARROW: usize = 8;
/// The diagonal is the pivot unless it is below this share of the largest candidate.
const THRESHOLD: f64 = 0.1;

/// The multiplications that are worth a second thread.
const WORTH_SHARING: usize = 20_000_000;

/// Leaves L and U in the first `count` columns and rows, and the Schur complement in the rest. Returns where each of
/// those rows came from, or `None` if they are singular.
pub fn eliminate<T: Real>(matrix: &mut DMatrix<T>, count: usize) -> Option<Vec<usize>> {
    let mut rows: Vec<usize> = (0..count).collect();
    factorise(matrix, &mut rows, 0..count)?;
    update(matrix, 0..count, count..matrix.ncols());
    Some(rows)
}

fn halves(range: &Range<usize>) -> [Range<usize>; 2] {
    let middle = range.start + (range.len() / 2).next_multiple_of(NARROW);
    [range.start..middle, middle..range.end]
}

fn factorise<T: Real>(matrix: &mut DMatrix<T>, rows: &mut [usize], pivots: Range<usize>) -> Option<()> {
    if pivots.len() > NARROW {
        let [first, second] = halves(&pivots);
        factorise(matrix, rows, first.clone())?;
        update(matrix, first, second.clone());
        return factorise(matrix, rows, second);
    }
    let size = matrix.nrows();
    for pivot in pivots.clone() {
        let height = |row: usize| f64::abs(matrix[(row, pivot)].into());
        let best = (pivot..rows.len()).max_by(|&a, &b| height(a).total_cmp(&height(b)))?;
        if height(pivot) < THRESHOLD * height(best) {
            matrix.swap_rows(pivot, best);
            rows.swap(pivot, best);
        }
        let inverse = Some(T::one() / matrix[(pivot, pivot)]).filter(|inverse| inverse.is_finite())?;
        let (own, later) = matrix.as_mut_slice()[pivot * size..pivots.end * size].split_at_mut(size);
        vectorised!(|| {
            own[pivot + 1..].iter_mut().for_each(|entry| *entry *= inverse);
            for column in later.chunks_exact_mut(size) {
                let factor = column[pivot];
                for (entry, &multiplier) in column[pivot + 1..].iter_mut().zip(&own[pivot + 1..]) {
                    *entry -= factor * multiplier;
                }
            }
        });
    }
    Some(())
}

/// Does to later `columns` what the elimination of `pivots` does.
fn update<T: Real>(matrix: &mut DMatrix<T>, pivots: Range<usize>, columns: Range<usize>) {
    substitute(matrix, pivots.clone(), columns.clone());
    subtract_product(matrix, pivots.end..matrix.nrows(), pivots, columns);
}

/// Applies the inverse of the unit lower triangle of `pivots` to their rows of `columns`.
fn substitute<T: Real>(matrix: &mut DMatrix<T>, pivots: Range<usize>, columns: Range<usize>) {
    if pivots.len() > NARROW {
        let [first, second] = halves(&pivots);
        substitute(matrix, first.clone(), columns.clone());
        subtract_product(matrix, second.clone(), first, columns.clone());
        return substitute(matrix, second, columns);
    }
    let (size, count) = (matrix.nrows(), pivots.len());
    let mut lower = [[T::zero(); NARROW]; NARROW];
    for (column, lower) in lower.iter_mut().enumerate().take(count) {
        (column + 1..count).for_each(|row| lower[row] = matrix[(pivots.start + row, pivots.start + column)]);
    }
    for column in matrix.as_mut_slice()[columns.start * size..columns.end * size].chunks_exact_mut(size) {
        let own = &mut column[pivots.clone()];
        let mut values: [T; NARROW] = std::array::from_fn(|row| own.get(row).copied().unwrap_or_else(T::zero));
        for pivot in 0..NARROW {
            let value = values[pivot];
            (pivot + 1..NARROW).for_each(|row| values[row] -= lower[pivot][row] * value);
        }
        match own.first_chunk_mut() {
            Some(whole) => *whole = values,
            None => own.copy_from_slice(&values[..count]),
        }
    }
}

/// M[rows, columns] -= M[rows, inner] M[inner, columns].
fn subtract_product<T: Real>(matrix: &mut DMatrix<T>, rows: Range<usize>, inner: Range<usize>, columns: Range<usize>) {
    if rows.is_empty() || inner.is_empty() || columns.is_empty() {
        return;
    }
    let (left, mut right) = matrix.columns_range_pair_mut(inner.clone(), columns);
    let (above, mut target) = right.rows_range_pair_mut(inner, rows.clone());
    let (left, middle) = (left.rows_range(rows), target.ncols() / 2);
    if left.len() * middle < WORTH_SHARING {
        return target.gemm(-T::one(), &left, &above, T::one());
    }
    let (mut first, mut second) = target.columns_range_pair_mut(..middle, middle..);
    rayon::join(
        || first.gemm(-T::one(), &left, &above.columns_range(..middle), T::one()),
        || second.gemm(-T::one(), &left, &above.columns_range(middle..), T::one()),
    );
}
