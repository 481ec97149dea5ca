//! The viscosity of a generalised Newtonian fluid.

use crate::discrete::{Domain, State};
use crate::problem::statement::Rheology;
use crate::problem::unknowns::SCALAR;
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, max};
use rans2d_base::tensor::norm;
use rans2d_closure::Row;
use rans2d_numerics::grid::Strip;

pub fn in_cells(rheology: &Rheology, domain: &Domain, state: &State, strip: &Strip, row: &Row) -> Scratch {
    let (mut rate, [mut viscosity, mut typical]) =
        (Scratch::zeros(strip.len), [(); 2].map(|()| Scratch::new(strip.len)));
    typical.fill(rheology.typical_scalar);
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let (slope, transposed) = (row.gradient[i][j], row.gradient[j][i]);
        fill!(rate, |cell, square| square + 0.5 * (slope[cell] + transposed[cell]).powi(2));
    }
    let least = domain.physics.least_shear_rate();
    fill!(rate, |_, square| max(square.sqrt(), least));
    (rheology.along_row)([&rate, state.part(strip, SCALAR).unwrap_or(&typical)], &mut viscosity);
    viscosity
}

/// Between a wall and its cell. Where the wall's own T is not given, the cell's stands for it.
pub fn at_wall(rheology: &Rheology, domain: &Domain, state: &State, number: usize) -> f64 {
    let (face, condition) = domain.face(number);
    let scalar =
        state.fields.get(SCALAR).map_or(rheology.typical_scalar, |field| match condition.thermal_resistance() {
            Some(0.0) => condition.given[SCALAR],
            _ => field[face.cell],
        });
    rheology.at((norm(state.slip(face, condition)) / face.distance).max(domain.physics.least_shear_rate()), scalar)
}
