//! The viscosity of a generalised Newtonian fluid.

use crate::discrete::{Domain, State};
use crate::problem::statement::Rheology;
use crate::problem::unknowns::SCALAR;
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, max};
use rans2d_base::tensor::norm;
use rans2d_closure::Row;
use rans2d_numerics::grid::{Around, Strip};

/// The shear rate of a cell is the root mean square over it. That at its centre can vanish, and a power law has no value there.
pub fn in_cells(rheology: &Rheology, domain: &Domain, state: &State, strip: &Strip, row: &Row) -> Scratch {
    let (mut rate, [mut viscosity, mut typical]) =
        (Scratch::zeros(strip.len), [(); 2].map(|()| Scratch::new(strip.len)));
    typical.fill(rheology.typical_scalar);
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let (slope, transposed) = (row.gradient[i][j], row.gradient[j][i]);
        fill!(rate, |cell, square| square + 0.5 * (slope[cell] + transposed[cell]).powi(2));
    }
    (0..domain.physics.components)
        .for_each(|slot| add_variance(domain, strip, &state.fields[slot], row.gradient[slot], &mut rate));
    let least = domain.physics.least_shear_rate();
    fill!(rate, |_, square| max(square.sqrt(), least));
    (rheology.along_row)([&rate, state.part(strip, SCALAR).unwrap_or(&typical)], &mut viscosity);
    viscosity
}

/// That of the slope of a velocity component over each cell, (h d2u/dx2)^2 / 12 along each axis. The difference to a
/// neighbour exceeds what the cell's own `slope` gives by h^2 d2u/dx2 / 2.
fn add_variance(Domain { grid, .. }: &Domain, strip: &Strip, field: &[f64], slope: [&[f64]; 3], variance: &mut [f64]) {
    let [jumps, spans_x, spans_y] = [None, Some(0), Some(1)].map(|part| {
        let mut on_faces = strip.on_faces(|_, run, values| {
            let (x, y) = run.centres(&grid.centres);
            let (sides, share) = (part.map_or(run.sides(field), |part| [x, y][part]), f64::from(run.seam.is_none()));
            fill!(values, |face| share * sides.jump(face));
        });
        for (axis, values) in on_faces.iter_mut().enumerate() {
            grid.boundary_of(strip, axis).for_each(|(_, face)| values[face.face - strip.start] = 0.0);
        }
        on_faces
    });
    let sides = |faces| {
        let Around { west, east, south, north } = strip.around(faces);
        [west, east, south, north]
    };
    for ((jump, x), y) in sides(&jumps).into_iter().zip(sides(&spans_x)).zip(sides(&spans_y)) {
        fill!(variance, |cell, variance| {
            let excess = jump[cell] - slope[0][cell] * x[cell] - slope[1][cell] * y[cell];
            variance + excess * excess / (6.0 * (x[cell] * x[cell] + y[cell] * y[cell]) + 1e-200)
        });
    }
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
