//! Restarted GMRES with a preconditioner on the right, in the flexible form of Saad, SIAM J. Sci. Comput. 14 (1993).

use nalgebra::{DMatrix, DVector};

use super::Matrix;

/// Of one round, after which it restarts.
const STEPS: usize = 25;

/// The solution, and the norm of its true residual over that of `right`. It stops at `tolerance`, after so many `rounds`, or
/// once one fails to halve the residual.
pub fn gmres(
    add_product: impl Fn(&[f64], &mut [f64]),
    precondition: impl Fn(&mut [f64]),
    right: &[f64],
    tolerance: f64,
    rounds: usize,
) -> (Vec<f64>, f64) {
    let right = DVector::from_column_slice(right);
    let (mut solution, mut residual, size) = (DVector::zeros(right.len()), right.clone(), right.norm());
    let preconditioned = |mut vector: DVector<f64>| {
        precondition(vector.as_mut_slice());
        vector
    };
    let times = |vector: &DVector<f64>| {
        let mut product = DVector::zeros(vector.len());
        add_product(vector.as_slice(), product.as_mut_slice());
        product
    };
    for _ in 0..rounds {
        let before = residual.norm();
        if before <= tolerance * size {
            break;
        }
        solution += least_residual(times, preconditioned, &residual, tolerance * size);
        residual = &right - times(&solution);
        if residual.norm() > 0.5 * before {
            break;
        }
    }
    (solution.data.into(), if size == 0.0 { 0.0 } else { residual.norm() / size })
}

/// Adds the matrix times the vector to `product`.
pub fn multiply(matrix: &Matrix, vector: &[f64], product: &mut [f64]) {
    sprs::prod::mul_acc_mat_vec_csr(matrix.view(), vector, product);
}

/// The vector of the preconditioned Krylov space that leaves the least of `right`, by Arnoldi's process and Givens's
/// rotations.
fn least_residual(
    times: impl Fn(&DVector<f64>) -> DVector<f64>,
    preconditioned: impl Fn(DVector<f64>) -> DVector<f64>,
    right: &DVector<f64>,
    goal: f64,
) -> DVector<f64> {
    let (mut basis, mut directions, mut rotations) = (vec![right.normalize()], Vec::new(), Vec::<[f64; 2]>::new());
    let (mut triangle, mut left) = (DMatrix::zeros(STEPS + 1, STEPS), DVector::zeros(STEPS + 1));
    let rotated =
        |[cos, sin]: [f64; 2], first: f64, second: f64| (cos * first + sin * second, cos * second - sin * first);
    left[0] = right.norm();
    for step in 0..STEPS {
        directions.push(preconditioned(basis[step].clone()));
        let (mut next, mut column) = (times(&directions[step]), triangle.column_mut(step));
        for (row, earlier) in basis.iter().enumerate() {
            column[row] = next.dot(earlier);
            next.axpy(-column[row], earlier, 1.0);
        }
        for (row, &rotation) in rotations.iter().enumerate() {
            (column[row], column[row + 1]) = rotated(rotation, column[row], column[row + 1]);
        }
        let (below, diagonal) = (next.norm(), column[step]);
        column[step] = diagonal.hypot(below);
        rotations.push([diagonal / column[step], below / column[step]]);
        (left[step], left[step + 1]) = rotated(rotations[step], left[step], 0.0);
        if left[step + 1].abs() <= goal {
            break;
        }
        basis.push(next / below);
    }
    let count = rotations.len();
    let shares = triangle.view((0, 0), (count, count)).solve_upper_triangular(&left.rows(0, count));
    let terms = directions.iter().zip(shares.iter().flatten());
    terms.fold(DVector::zeros(right.len()), |sum, (vector, &share)| sum + vector * share)
}
