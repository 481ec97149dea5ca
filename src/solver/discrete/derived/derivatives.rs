//! The derivatives that some closures ask for, beyond the velocity gradient.

use super::gradients::Gradients;
use crate::closure::{Row, spin};
use crate::fv::{self, Carried, Convection, Exchange, Transport};
use crate::mesh::grid::{BoundaryFace, Strip};
use crate::parallel::Scratch;
use crate::simd::fill;
use crate::solver::discrete::{Domain, State};
use crate::solver::problem::unknowns::TURBULENCE;
use crate::tensor::Tensor;

pub fn cross_gradient(gradients: &Gradients, strip: &Strip, fields: [usize; 2]) -> Scratch {
    let [[a_x, a_y], [b_x, b_y]] =
        fields.map(|field| gradients.of(TURBULENCE + field).each_ref().map(|part| strip.of(part)));
    let mut product = Scratch::new(strip.len);
    fill!(product, |cell| a_x[cell] * b_x[cell] + a_y[cell] * b_y[cell]);
    product
}

pub fn root_gradient_squared(
    domain: &Domain,
    gradients: &Gradients,
    strip: &Strip,
    root: &[f64],
    slot: usize,
) -> Scratch {
    let mut total = Scratch::zeros(strip.len);
    add_gradient_squared(domain, strip, root, |number, _| gradients.on_boundary(number, slot).sqrt(), &mut total);
    total
}

/// (d2U_i / dx_j dx_k)^2, over the derivatives in the plane.
pub fn curvature_squared(domain: &Domain, gradients: &Gradients, strip: &Strip) -> Scratch {
    let mut total = Scratch::zeros(strip.len);
    for derivative in (0..domain.physics.components).flat_map(|component| gradients.of(component)) {
        add_gradient_squared(domain, strip, derivative, |_, face| face.extrapolated(derivative), &mut total);
    }
    total
}

fn add_gradient_squared(
    domain: &Domain,
    strip: &Strip,
    field: &[f64],
    on_boundary: impl Fn(usize, &BoundaryFace) -> f64,
    total: &mut [f64],
) {
    let (mut x, mut y) = (Scratch::new(strip.len), Scratch::new(strip.len));
    fv::gradient(&domain.grid, strip, field, on_boundary, [&mut x, &mut y]);
    let (x, y) = (&x[..], &y[..]);
    fill!(total, |cell, total| total + x[cell] * x[cell] + y[cell] * y[cell]);
}

/// DS/Dt of a steady flow, as xx, yy, zz, xy, yz, xz. With swirl, the axes turn along the path.
pub fn strain_change(domain: &Domain, state: &State, gradients: &Gradients, strip: &Strip, row: &Row) -> [Scratch; 6] {
    let [u, v] = [0, 1].map(|component| strip.of(&state.fields[component]));
    let along_path = |field: &[f64]| {
        let (mut x, mut y) = (Scratch::new(strip.len), Scratch::new(strip.len));
        fv::gradient(&domain.grid, strip, field, |_, face| face.extrapolated(field), [&mut x, &mut y]);
        let y = &y[..];
        fill!(x, |cell, x| u[cell] * x + v[cell] * y[cell]);
        x
    };
    let in_plane = [0, 1, 2].map(|component| match component < domain.physics.components {
        true => gradients.of(component).each_ref().map(|derivative| along_path(derivative)),
        false => [(); 2].map(|()| Scratch::zeros(strip.len)),
    });
    let (inverse_radius, mut changes) =
        (strip.of(&domain.grid.inverse_radius), [(); 6].map(|()| Scratch::new(strip.len)));
    for cell in 0..strip.len {
        let gradient = row.point(cell).gradient;
        // The entries -w/r and v/r change as the velocity and the radius do.
        let (turning, hoop) = (-gradient[(1, 2)], gradient[(2, 2)]);
        let [_, of_v, of_w] = (gradient * [u[cell], v[cell], 0.0]).map(|rate| rate * inverse_radius[cell]);
        let round_axis = [0.0, turning * hoop - of_w, of_v - hoop * hoop];
        let change = Tensor::from_fn(|i, j| in_plane[i].get(j).map_or(round_axis[i], |part| part[cell]));
        let change = (change + 2.0 * spin([turning, 0.0, 0.0]) * gradient.symmetric()).symmetric();
        changes.iter_mut().zip(change.components()).for_each(|(part, value)| part[cell] = value);
    }
    changes
}

/// div(nu_t grad phi), with nothing crossing the boundary.
pub fn turbulent_transport(
    domain: &Domain,
    state: &State,
    gradients: &Gradients,
    strip: &Strip,
    eddy_viscosity: &[f64],
    slot: usize,
) -> Scratch {
    let (values, gradient) = (&state.fields[slot][..], gradients.of(slot));
    let field = Carried { values, gradient, scheme: Convection::Upwind, is_positive: false, further_flux: None };
    let transport = Transport::new(&domain.grid, strip, &domain.no_flux, eddy_viscosity);
    let (mut gain, volume) =
        (transport.rows(field, &|_, _| Exchange::default()).residual, strip.of(&domain.grid.volume));
    fill!(gain, |cell, gain| if volume[cell] > 0.0 { gain / volume[cell] } else { 0.0 });
    gain
}
