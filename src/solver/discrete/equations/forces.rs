//! The forces in the momentum equations: pressure, drive, Coriolis, porous drag, and the terms of a curved frame.

use super::flow::Flow;
use crate::problem::unknowns::SCALAR;
use rans2d_base::parallel::zeros;
use rans2d_base::simd::{fill, max};
use rans2d_numerics::fv::Rows;
use rans2d_numerics::grid::Strip;

pub fn add_forces(flow: Flow, strip: &Strip, component: usize, rows: &mut Rows) {
    let Flow { domain, state, derived, .. } = flow;
    let (problem, zeros) = (domain.physics.problem, zeros(strip.len));
    let (volume, zeros) = (strip.of(&domain.grid.volume), &zeros[..strip.len]);
    let drive = problem.drive.map_or(0.0, |drive| drive.direction[component] * state.driving_force);
    let pressure_slope = derived.pressure.gradient().get(component).map_or(zeros, |slope| strip.of(slope));
    fill!(rows.residual, |cell, residual| residual + volume[cell] * (drive - pressure_slope[cell]));

    // In the plane, these two forces are part of that slope.
    if let Some([.., force]) = domain.body_force.as_ref().filter(|_| component == 2) {
        let force = strip.of(force);
        fill!(rows.residual, |cell, residual| residual + volume[cell] * force[cell]);
    }
    if let Some(scalar) = domain.physics.scalar.as_ref().filter(|scalar| component == 2 && scalar.buoyancy[2] != 0.0) {
        let (values, b, reference) = (strip.of(&state.fields[SCALAR]), scalar.buoyancy[2], scalar.reference);
        fill!(rows.residual, |cell, residual| residual + volume[cell] * b * (values[cell] - reference));
    }
    if problem.frame_rotation != [0.0; 3] {
        // -2 omega x u
        let others = [(component + 1) % 3, (component + 2) % 3];
        let [second, third] = others.map(|other| state.part(strip, other).unwrap_or(zeros));
        let [omega_second, omega_third] = others.map(|other| problem.frame_rotation[other]);
        fill!(rows.residual, |cell, residual| {
            residual - 2.0 * volume[cell] * (omega_second * third[cell] - omega_third * second[cell])
        });
    }
    for (number, cell) in domain.obstacles.porous_in(strip) {
        let drag = &derived.resistance.drags[number];
        rows.residual[cell] += volume[cell] * drag.force[component];
        rows.excess[cell] += volume[cell] * drag.rate[component];
    }
    if domain.physics.is_axisymmetric() && component > 0 {
        add_hoop_terms(flow, strip, component, zeros, rows);
    }
}

/// Radial momentum gains (w^2 - viscosity v / r + explicit_zz) / r, and swirl gains
/// (-v w - viscosity w / r - explicit_yz) / r.
fn add_hoop_terms(flow: Flow, strip: &Strip, component: usize, zeros: &[f64], Rows { residual, excess }: &mut Rows) {
    let (grid, stresses) = (&flow.domain.grid, &flow.derived.stresses);
    let [volume, inverse_radius, viscosity] =
        [&grid.volume, &grid.inverse_radius, stresses.viscosity()].map(|field| strip.of(field));
    let [v, w] = [1, 2].map(|slot| flow.state.part(strip, slot).unwrap_or(zeros));
    let explicit = stresses.round_axis(component).map_or(zeros, |stress| strip.of(stress));
    let ring = move |cell: usize| volume[cell] * inverse_radius[cell];
    let friction = move |cell: usize| viscosity[cell] * inverse_radius[cell];
    if component == 1 {
        fill!(residual, |cell, residual| residual
            + ring(cell) * (w[cell] * w[cell] - friction(cell) * v[cell] + explicit[cell]));
        fill!(excess, |cell, excess| excess + 2.0 * ring(cell) * friction(cell));
    } else {
        fill!(residual, |cell, residual| residual
            - ring(cell) * ((v[cell] + friction(cell)) * w[cell] + explicit[cell]));
        fill!(excess, |cell, excess| excess + ring(cell) * (friction(cell) + max(v[cell], 0.0)));
    }
}
