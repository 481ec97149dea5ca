//! Continuity, with Rhie and Chow's face fluxes.

use super::flow::Flow;
use crate::mesh::grid::{Around, Run, Strip};
use crate::mesh::plane::{dot, subtract};
use crate::parallel::Scratch;
use crate::simd::fill;
use crate::solver::discrete::derived::pressure_jumps;
use crate::solver::discrete::{Domain, Kind, State};

/// The row of each cell of a strip.
pub fn net_inflow(domain: &Domain, strip: &Strip, flux: Around, rows: &mut [f64]) {
    let volume = strip.of(&domain.grid.volume);
    fill!(rows, |cell| {
        let inflow = -flux.net(cell);
        if volume[cell] > 0.0 { inflow } else { 0.0 }
    });
}

/// Spreads over its cells the net inflow of a closed domain, which sampling an inflow on a grid leaves.
pub fn make_solvable(domain: &Domain, rows: &mut [f64]) {
    if domain.is_closed {
        let mean = domain.grid.total(rows, |inflow| inflow) / domain.volume;
        domain.grid.for_strips(rows, |strip, rows| {
            let volume = strip.of(&domain.grid.volume);
            fill!(rows, |cell, row| row - mean * volume[cell]);
        });
    }
}

/// u.S on all the faces of a strip.
pub fn plain_flux(domain: &Domain, state: &State, strip: &Strip) -> [Scratch; 2] {
    let mut flux = strip.on_faces(|axis, run, flux| {
        let faces = &domain.grid.faces[axis];
        let (area, weight) = (run.of_both(&faces.area), run.of(&faces.weight));
        let (u, v) = (run.sides(&state.fields[0]), run.sides(&state.fields[1]));
        fill!(flux, |face| u.at(face, weight[face]) * area.0[face] + v.at(face, weight[face]) * area.1[face]);
    });
    for (axis, flux) in flux.iter_mut().enumerate() {
        for (number, face) in domain.grid.boundary_of(strip, axis) {
            flux[face.face - strip.start] = face.outward * face.area * normal_velocity(domain, state, number);
        }
    }
    flux
}

/// F = u.S - coefficient conductance (jump(p) - d.grad(p)) on all the faces of a strip.
pub fn implied_flux(flow: Flow, strip: &Strip) -> [Scratch; 2] {
    let mut flux = strip.on_faces(|axis, run, flux| interior_flux(flow, axis, run, flux));
    for (axis, flux) in flux.iter_mut().enumerate() {
        for (number, face) in flow.domain.grid.boundary_of(strip, axis) {
            let speed = normal_velocity(flow.domain, flow.state, number) - smoothing_at_opening(flow, number);
            flux[face.face - strip.start] = face.outward * face.area * speed;
        }
        if let Some(forcing) = flow.forcing {
            let offset = strip.runs[axis][0].of(&forcing.terms.faces[axis]);
            fill!(flux, |face, flux| flux + offset[face]);
        }
    }
    flux
}

fn interior_flux(Flow { domain, state, derived, .. }: Flow, axis: usize, run: Run, flux: &mut [f64]) {
    let faces = &domain.grid.faces[axis];
    let (area, span) = (run.of_both(&faces.area), run.of_both(&faces.span));
    let (weight, conductance) = (run.of(&faces.weight), run.of(&faces.conductance));
    let [u, v] = [0, 1].map(|slot| run.sides(&state.fields[slot]));
    pressure_jumps(domain, state, axis, run, flux);
    let (coefficient, slope) =
        (run.sides(derived.rhie_chow.along(axis)), run.sides_of_both(derived.pressure.gradient()));
    fill!(flux, |face, jump| {
        let weight = weight[face];
        let roughness = jump - (slope.0.at(face, weight) * span.0[face] + slope.1.at(face, weight) * span.1[face]);
        u.at(face, weight) * area.0[face] + v.at(face, weight) * area.1[face]
            - coefficient.at(face, weight) * conductance[face] * roughness
    });
}

fn normal_velocity(domain: &Domain, state: &State, number: usize) -> f64 {
    let (face, condition) = domain.face(number);
    let [u, v, _] = match condition.kind {
        Kind::Wall | Kind::Symmetry => return 0.0,
        Kind::Inlet => condition.velocity(),
        Kind::Outlet | Kind::Open => state.velocity_in(face.cell),
    };
    dot([u, v], face.normal)
}

/// What Rhie and Chow's term takes off the speed through a face whose pressure is given.
fn smoothing_at_opening(Flow { domain, state, derived, .. }: Flow, number: usize) -> f64 {
    let (face, condition) = domain.face(number);
    if !condition.kind.holds_pressure() {
        return 0.0;
    }
    let slope = derived.pressure.gradient().each_ref().map(|slope| slope[face.cell]);
    let rise = derived.pressure.rise_to(domain, state, number);
    let roughness = rise - dot(slope, subtract(face.centre, domain.grid.centre[face.cell]));
    let reach = derived.rhie_chow.along(face.axis)[face.cell] / face.distance;
    // The pressure on an open face falls with the inflow, which must not amplify it.
    let feedback = if condition.kind == Kind::Open { 2.0 * reach * state.entry_speed(face) } else { 0.0 };
    reach * roughness / (1.0 + feedback)
}
