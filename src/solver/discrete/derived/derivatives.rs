//! The derivatives that some closures ask for, beyond the velocity gradient.

use super::gradients::Gradients;
use crate::discrete::lift::{Lift, pressure_jumps};
use crate::discrete::{Domain, Kind, State};
use crate::problem::unknowns::{PRESSURE, TURBULENCE, Unknown};
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::fill;
use rans2d_base::tensor::Tensor;
use rans2d_closure::{Row, spin};
use rans2d_numerics::fv::{self, Carried, Convection, Exchange, Image, Transport};
use rans2d_numerics::grid::{Seam, Strip};

pub fn cross_gradient(gradients: &Gradients, strip: &Strip, fields: [usize; 2]) -> Scratch {
    let [[a_x, a_y], [b_x, b_y]] = fields.map(|field| gradients.of(TURBULENCE + field).map(|part| strip.of(part)));
    let mut product = Scratch::new(strip.len);
    fill!(product, |cell| a_x[cell] * b_x[cell] + a_y[cell] * b_y[cell]);
    product
}

/// The gradient of the solved pressure, with the drive and less the lift. It leaves out the jump at a gate, and takes no
/// value from a boundary, since those depend on the stress.
pub fn pressure_gradient(domain: &Domain, state: &State, strip: &Strip) -> [Scratch; 3] {
    let (grid, pressure, lift) = (&domain.grid, &state.fields[PRESSURE], Lift::of(domain, state));
    let mut jumps = strip.on_faces(|_, run, jumps| pressure_jumps(domain, state, run, jumps));
    for (axis, jumps) in jumps.iter_mut().enumerate() {
        domain.obstacles.gates_in(strip, axis).for_each(|(_, face)| jumps[face] = 0.0);
    }
    let to_boundary = |number: usize| {
        let (face, condition) = domain.face(number);
        let rise = |cell| pressure[cell] - pressure[face.cell] - lift.map_or(0.0, |lift| lift.between(face.cell, cell));
        if condition.kind == Kind::Symmetry { face.inside_of(rise) } else { face.extrapolated_of(rise) }
    };
    let mut gradient = [(); 3].map(|()| Scratch::zeros(strip.len));
    let [x, y, _] = &mut gradient;
    fv::gauss_gradient(grid, strip, &jumps, to_boundary, [x, y]);
    for (part, direction) in gradient.iter_mut().zip(domain.drive.map_or([0.0; 3], |drive| drive.direction)) {
        let force = direction * state.driving_force;
        fill!(part, |_, slope| slope - force);
    }
    gradient
}

pub fn root_gradient_squared(
    domain: &Domain,
    gradients: &Gradients,
    strip: &Strip,
    root: &[f64],
    slot: usize,
) -> Scratch {
    let (mut square, mut y) = (Scratch::new(strip.len), Scratch::new(strip.len));
    let on_boundary = |number, _: &_| gradients.on_boundary(number, slot).sqrt();
    fv::gradient(&domain.grid, strip, root, on_boundary, |seam| root[seam.beyond], [&mut square, &mut y]);
    let y = &y[..];
    fill!(square, |cell, x| x * x + y[cell] * y[cell]);
    square
}

/// (d2U_i / dx_j dx_k)^2, over the derivatives in the plane.
pub fn curvature_squared(domain: &Domain, gradients: &Gradients, strip: &Strip) -> Scratch {
    let mut total = Scratch::zeros(strip.len);
    for component in domain.physics.unknowns.within(0..PRESSURE) {
        for [x, y] in second_derivatives(domain, gradients, strip, component) {
            let (x, y) = (&x[..], &y[..]);
            fill!(total, |cell, total| total + x[cell] * x[cell] + y[cell] * y[cell]);
        }
    }
    total
}

/// The gradient of each part of the gradient of a `component` of the velocity.
fn second_derivatives(domain: &Domain, gradients: &Gradients, strip: &Strip, component: &Unknown) -> [[Scratch; 2]; 2] {
    [0, 1].map(|axis| {
        let first = gradients.of(component.slot)[axis];
        let across = |seam| domain.across(seam).vector(component, |part| gradients.of(part.slot))[axis];
        let (mut x, mut y) = (Scratch::new(strip.len), Scratch::new(strip.len));
        fv::gradient(&domain.grid, strip, first, |_, face| face.extrapolated(first), across, [&mut x, &mut y]);
        [x, y]
    })
}

/// DS/Dt of a steady flow, as xx, yy, zz, xy, yz, xz. With swirl, the axes turn along the path.
pub fn strain_change(domain: &Domain, state: &State, gradients: &Gradients, strip: &Strip, row: &Row) -> [Scratch; 6] {
    let [u, v] = [0, 1].map(|component| strip.of(&state.fields[component]));
    let along_path = |[mut x, y]: [Scratch; 2]| {
        let y = &y[..];
        fill!(x, |cell, x| u[cell] * x + v[cell] * y[cell]);
        x
    };
    let in_plane = [0, 1, 2].map(|slot| match domain.physics.unknowns.get(slot) {
        Some(component) => second_derivatives(domain, gradients, strip, component).map(along_path),
        None => [(); 2].map(|()| Scratch::zeros(strip.len)),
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
    let field = Carried {
        values,
        gradient,
        scheme: Convection::Upwind,
        flat: 0.0,
        is_positive: false,
        further_flux: None,
        further_factor: None,
    };
    let transport = Transport::new(&domain.grid, strip, &domain.no_flux, eddy_viscosity);
    let across = |Seam { beyond, rotation, .. }| Image {
        value: values[beyond],
        gradient: rotation.of(gradient.map(|part| part[beyond])),
        ..Image::default()
    };
    let mut gain = transport.rows(field, &|_, _| Exchange::default(), &across).residual;
    let volume = strip.of(&domain.grid.volume);
    fill!(gain, |cell, gain| if volume[cell] > 0.0 { gain / volume[cell] } else { 0.0 });
    gain
}
