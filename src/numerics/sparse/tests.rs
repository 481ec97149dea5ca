use std::ops::Range;

use super::*;

const BAND: usize = 21;

/// A band with a zero diagonal, so that every front must pivot.
fn banded(size: usize) -> Matrix {
    let mut entries = sprs::TriMatI::<f64, u32>::new((size, size));
    for row in 0..size {
        for column in (row.saturating_sub(BAND)..size.min(row + BAND + 1)).filter(|&column| column != row) {
            let value = if column == row ^ 1 { 9.0 } else { 0.3 * ((row * row + 7 * column) as f64).sin() };
            entries.add_triplet(row, column, value);
        }
    }
    entries.to_csr()
}

fn bisected(unknowns: Range<usize>) -> Tree {
    if unknowns.len() < 4 * BAND {
        return Tree { own: unknowns.collect(), branches: Vec::new() };
    }
    let start = unknowns.start + unknowns.len() / 4 * 2;
    let own = start..start + BAND + 1;
    Tree { branches: vec![bisected(unknowns.start..own.start), bisected(own.end..unknowns.end)], own: own.collect() }
}

#[test]
fn the_factors_solve_to_single_precision_and_gmres_to_double() {
    let (matrix, exact) = (banded(600), (0..600).map(|at| f64::from(at).cos()).collect::<Vec<_>>());
    let mut right = vec![0.0; 600];
    sprs::prod::mul_acc_mat_vec_csr(matrix.view(), &exact[..], &mut right[..]);
    let error = |found: &[f64]| found.iter().zip(&exact).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);

    let (factors, mut direct) = (Factors::new::<f32>(&matrix, &bisected(0..600)).unwrap(), right.clone());
    factors.solve(&mut direct);
    assert!(error(&direct) < 1e-5, "{}", error(&direct));
    let (refined, residual) =
        gmres(|values, product| multiply(&matrix, values, product), |values| factors.solve(values), &right, 1e-13, 2);
    assert!(residual <= 1e-13 && error(&refined) < 1e-11, "{residual}");
}

#[test]
fn a_singular_matrix_has_no_factors() {
    let matrix = Matrix::new((2, 2), vec![0, 2, 4], vec![0, 1, 0, 1], vec![1.0, 2.0, 2.0, 4.0]);
    assert!(Factors::new::<f64>(&matrix, &bisected(0..2)).is_none());
}
