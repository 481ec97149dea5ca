//! The gradient of a cell field.

use crate::grid::{Around, BoundaryFace, Grid, Seam, Sides, Strip};
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::fill;
use rans2d_mesh::plane::{add, dot, length, scale};

/// The gradient in the cells of a strip; `on_boundary` gives the field on each boundary face, and `across` what
/// is seen of it beyond a seam.
pub fn gradient(
    grid: &Grid,
    strip: &Strip,
    field: &[f64],
    on_boundary: impl Fn(usize, &BoundaryFace) -> f64,
    across: impl Fn(Seam) -> f64,
    [along_x, along_y]: [&mut [f64]; 2],
) {
    let values = face_values(grid, strip, field, on_boundary, across);
    let (values, [[ix, iy], [jx, jy]]) = (strip.around(&values), grid.dual_of(strip));
    fill!(along_x, along_y, |cell| {
        let (along_i, along_j) = (values.east[cell] - values.west[cell], values.north[cell] - values.south[cell]);
        [ix[cell] * along_i + jx[cell] * along_j, iy[cell] * along_i + jy[cell] * along_j]
    });
}

/// The vector whose flux through the faces is that of the gradient without the terms of skewness,
/// as a five-point matrix sees it. On an orthogonal grid it is the gradient.
pub fn five_point_gradient(
    grid: &Grid,
    strip: &Strip,
    field: &[f64],
    on_boundary: impl Fn(usize, &BoundaryFace) -> f64,
    [along_x, along_y]: [&mut [f64]; 2],
) {
    let values = face_values(grid, strip, field, on_boundary, |seam| field[seam.beyond]);
    let (values, [[ix, iy], [jx, jy]]) = (strip.around(&values), grid.dual_of(strip));
    fill!(along_x, along_y, |cell| {
        let (ix, iy, jx, jy) = (ix[cell], iy[cell], jx[cell], jy[cell]);
        let across_i = (values.east[cell] - values.west[cell]) * (ix * ix + iy * iy);
        let across_j = (values.north[cell] - values.south[cell]) * (jx * jx + jy * jy);
        let area = 1.0 / (ix * jy - iy * jx + f64::MIN_POSITIVE);
        [(across_i * jy - across_j * iy) * area, (across_j * ix - across_i * jx) * area]
    });
}

/// Shortens a vector by min(1, cos(skew) / `least_cosine`) along the bisector of the grid lines of each skewed cell. The
/// fluxes hardly see that part, so a vector that is made to have given fluxes grows with 1 / cos(skew).
pub fn shorten_along_skew(grid: &Grid, strip: &Strip, least_cosine: f64, [along_x, along_y]: [&mut [f64]; 2]) {
    let dual = grid.dual_of(strip);
    for &(cell, sine_squared) in &strip.skewed {
        let excess = 1.0 - (1.0 - sine_squared).max(0.0).sqrt() / least_cosine;
        if excess > 0.0 {
            let [i, j] = dual.map(|[x, y]| scale([x[cell], y[cell]], 1.0 / length([x[cell], y[cell]])));
            let [across_x, across_y] = add(i, scale(j, dot(i, j).signum()));
            let bisector = [-across_y, across_x];
            let cut = excess * dot([along_x[cell], along_y[cell]], bisector) / dot(bisector, bisector);
            along_x[cell] -= cut * bisector[0];
            along_y[cell] -= cut * bisector[1];
        }
    }
}

/// The gradient by Gauss's theorem, of a field that has these `jumps` across the faces, and that rises `to_boundary`
/// from a cell to its boundary face. Times the volume it is a sum over faces, so as a force it conserves momentum.
pub fn gauss_gradient(
    grid: &Grid,
    strip: &Strip,
    jumps: &[Scratch; 2],
    to_boundary: impl Fn(usize) -> f64,
    [along_x, along_y]: [&mut [f64]; 2],
) {
    let (jump, volume, [i_faces, j_faces]) = (strip.around(jumps), strip.of(&grid.volume), &grid.faces);
    let weight = strip.around_slices(&i_faces.weight[strip.start..], &j_faces.weight[strip.start..]);
    let [x, y] =
        [0, 1].map(|part| strip.around_slices(&i_faces.area[part][strip.start..], &j_faces.area[part][strip.start..]));
    // On a boundary the cell has all the weight, so those jumps drop out.
    fill!(along_x, along_y, |cell| {
        let inverse = if volume[cell] > 0.0 { 1.0 / volume[cell] } else { 0.0 };
        let (east, west) = (weight.east[cell] * jump.east[cell], (1.0 - weight.west[cell]) * jump.west[cell]);
        let (north, south) = (weight.north[cell] * jump.north[cell], (1.0 - weight.south[cell]) * jump.south[cell]);
        let over_faces = |area: Around| {
            (east * area.east[cell] + west * area.west[cell]) + (north * area.north[cell] + south * area.south[cell])
        };
        [over_faces(x) * inverse, over_faces(y) * inverse]
    });
    for (number, face, cell) in grid.boundary_cells(strip) {
        let slope = to_boundary(number) * face.area / volume[cell];
        along_x[cell] += slope * face.normal[0];
        along_y[cell] += slope * face.normal[1];
    }
}

fn face_values(
    grid: &Grid,
    strip: &Strip,
    field: &[f64],
    on_boundary: impl Fn(usize, &BoundaryFace) -> f64,
    across: impl Fn(Seam) -> f64,
) -> [Scratch; 2] {
    let mut values = strip.on_faces(|axis, run, values| {
        let image = run.seam.map(&across);
        interpolate(run.sides_with(field, image.as_ref()), run.of(&grid.faces[axis].weight), values);
    });
    for (axis, values) in values.iter_mut().enumerate() {
        for (number, face) in grid.boundary_of(strip, axis) {
            values[face.face - strip.start] = on_boundary(number, face);
        }
    }
    values
}

/// Linear interpolation to a run of faces.
pub(super) fn interpolate(field: Sides, weight: &[f64], values: &mut [f64]) {
    fill!(values, |face| field.at(face, weight[face]));
}
