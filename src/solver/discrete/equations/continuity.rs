//! Continuity, with Rhie and Chow's face fluxes.

use super::flow::Flow;
use crate::discrete::derived::{FarField, mean_speed};
use crate::discrete::lift::{pressure_jump, pressure_jumps};
use crate::discrete::{Condition, Domain, Gate, Kind, State};
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, max};
use rans2d_mesh::plane::{dot, subtract};
use rans2d_numerics::grid::{Around, Pair, Run, Sides, Strip};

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
    if domain.is_closed && domain.volume > 0.0 {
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
        let image = run.image_of(state.in_plane());
        let (u, v) = run.vector_sides(state.in_plane(), image.as_ref());
        fill!(flux, |face| u.at(face, weight[face]) * area.0[face] + v.at(face, weight[face]) * area.1[face]);
    });
    for (axis, flux) in flux.iter_mut().enumerate() {
        for (number, face) in domain.grid.boundary_of(strip, axis) {
            flux[face.face - strip.start] =
                face.outward * face.area * normal_velocity(domain, state, FarField::default(), number);
        }
        meter(domain, state, strip, axis, flux);
        for (gate, face) in
            domain.obstacles.gates_in(strip, axis).map(|(own, face)| (&domain.obstacles.gates[own], face))
        {
            flux[face] = gate.area * mean_speed(gate, state);
        }
    }
    flux
}

/// F = u.S - coefficient conductance (jump(p) - d.grad(p)) on all the faces of a strip, and what is left of the past.
pub fn implied_flux(flow: Flow, strip: &Strip) -> [Scratch; 2] {
    let mut flux = strip.on_faces(|axis, run, flux| interior_flux(flow, axis, run, flux));
    for (axis, flux) in flux.iter_mut().enumerate() {
        for (number, face) in flow.domain.grid.boundary_of(strip, axis) {
            let speed = normal_velocity(flow.domain, flow.state, flow.derived.far_field, number)
                - smoothing_at_opening(flow, number);
            flux[face.face - strip.start] = face.outward * face.area * speed;
        }
        meter(flow.domain, flow.state, strip, axis, flux);
        flow.domain.obstacles.gates_in(strip, axis).for_each(|(number, face)| flux[face] = through_gate(flow, number));
    }
    flux
}

/// Each cell's gradient of the pressure holds as far as the face. In time, F - u.S has inertia, as on any other face.
fn through_gate(Flow { domain, state, derived }: Flow, number: usize) -> f64 {
    let gate @ Gate { link, legs, .. } = &domain.obstacles.gates[number];
    let slopes =
        gate.cells().map(|cell| link.seen(cell, derived.pressure.gradient().each_ref().map(|part| part[cell])));
    let roughness = pressure_jump(domain, state, link) - dot(slopes[0], legs[0]) - dot(slopes[1], legs[1]);
    let (plain, distance) = (mean_speed(gate, state), gate.distances[0] + gate.distances[1]);
    let past = domain.time.past.as_ref().map_or(0.0, |past| past.smoothing[link.axis][link.face] / gate.area);
    let (force, inertia) = (distance * (domain.time.rate * plain + past) - roughness, distance * domain.time.rate);
    gate.area * derived.resistance.passages[number].speed(gate, state, force, inertia)
}

fn interior_flux(Flow { domain, state, derived, .. }: Flow, axis: usize, run: Run, flux: &mut [f64]) {
    let faces = &domain.grid.faces[axis];
    let (area, (x, y)) = (run.of_both(&faces.area), run.centres(&domain.grid.centres));
    let (weight, conductance) = (run.of(&faces.weight), run.of(&faces.conductance));
    let (velocity, slope) = (state.in_plane(), derived.pressure.gradient().each_ref().map(Vec::as_slice));
    let images = [velocity, slope].map(|field| run.image_of(field));
    let ((u, v), slope) = (run.vector_sides(velocity, images[0].as_ref()), run.vector_sides(slope, images[1].as_ref()));
    let coefficient = run.sides_across([derived.rhie_chow.along(0), derived.rhie_chow.along(1)]);
    let in_step = domain.time.past.as_ref().map(|past| (in_step(coefficient, weight, domain.time.rate), past));
    let coefficient = in_step.as_ref().map_or(coefficient, |(on_face, _)| Sides { low: on_face, high: on_face });
    pressure_jumps(domain, state, run, flux);
    fill!(flux, |face, jump| {
        let weight = weight[face];
        let roughness = jump - (slope.0.at(face, weight) * x.jump(face) + slope.1.at(face, weight) * y.jump(face));
        u.at(face, weight) * area.0[face] + v.at(face, weight) * area.1[face]
            - coefficient.at(face, weight) * conductance[face] * roughness
    });
    if let Some((coefficient, past)) = &in_step {
        let (coefficient, past) = (&coefficient[..], run.of(&past.smoothing[axis]));
        fill!(flux, |face, flux| flux + coefficient[face] * past[face]);
    }
}

/// D / (1 + rate D) on the faces, from the same in their cells. It is D that is interpolated, as in a steady flow.
fn in_step(in_cells: Sides, weight: &[f64], rate: f64) -> Scratch {
    let mut on_faces = Scratch::new(weight.len());
    fill!(on_faces, |face| {
        let Pair { low, high } = in_cells.of(face);
        let (of_low, of_high) = (max(1.0 - rate * low, 1e-12), max(1.0 - rate * high, 1e-12));
        let numerator = Pair { low: low * of_high, high: high * of_low }.at(weight[face]);
        numerator / (of_low * of_high + rate * numerator)
    });
    on_faces
}

fn normal_velocity(domain: &Domain, state: &State, far_field: FarField, number: usize) -> f64 {
    let (face, condition) = domain.face(number);
    let [u, v, _] = match condition.kind {
        Kind::Wall | Kind::Symmetry => return 0.0,
        Kind::Inlet => far_field.velocity(condition),
        Kind::Outlet | Kind::Metered | Kind::Open => state.velocity_in(face.cell),
    };
    dot([u, v], face.normal)
}

/// Adds what each metered outlet lacks of its flow, in proportion to the flow through each face.
fn meter(domain: &Domain, state: &State, strip: &Strip, axis: usize, flux: &mut [f64]) {
    let speed = |number: usize| normal_velocity(domain, state, FarField::default(), number);
    let weight = |number: usize| {
        // The floor starts a fluid at rest.
        domain.grid.boundary[number].area * (speed(number).abs() + 1e-3 * domain.physics.speed)
    };
    let lack = |number: usize| {
        let (face, Condition { given: [u, v, ..], .. }) = domain.face(number);
        face.area * (dot([*u, *v], face.normal) - speed(number))
    };
    for faces in domain.metered_outlets() {
        let total = |part: &dyn Fn(usize) -> f64| faces.iter().map(|&number| part(number)).sum::<f64>();
        let mut share = None;
        for &number in faces.iter().filter(|number| strip.boundary[axis].contains(number)) {
            let (face, share) =
                (&domain.grid.boundary[number], *share.get_or_insert_with(|| total(&lack) / total(&weight)));
            flux[face.face - strip.start] += face.outward * share * weight(number);
        }
    }
}

/// What Rhie and Chow's term takes off the speed through a face whose pressure is given.
fn smoothing_at_opening(Flow { domain, state, derived, .. }: Flow, number: usize) -> f64 {
    let (face, condition) = domain.face(number);
    if !condition.kind.holds_pressure() {
        return 0.0;
    }
    let slope = derived.pressure.gradient().each_ref().map(|slope| slope[face.cell]);
    let rise = derived.pressure.rise_to(domain, state, number);
    let roughness = rise - dot(slope, subtract(face.centre, domain.grid.centre(face.cell)));
    let reach = derived.rhie_chow.along(face.axis)[face.cell] / face.distance;
    // The pressure on an open face falls with the inflow, which must not amplify it.
    let feedback = if condition.kind == Kind::Open { 2.0 * reach * state.entry_speed(face) } else { 0.0 };
    let past = domain.time.past.as_ref().map_or(0.0, |past| face.outflow(&past.smoothing) * face.distance / face.area);
    reach * (roughness - past) / (1.0 + feedback)
}
