//! The equations of the closure's fields, and of the scalar's flux and variance.

use super::flow::Flow;
use crate::discrete::Kind;
use crate::discrete::derived::{Terms, fixes_value};
use crate::discrete::tensors::stop_at_bounds;
use crate::problem::unknowns::{FLUX, MODELLED, TURBULENCE, Unknown, VARIANCE};
use rans2d_base::parallel::{Scratch, zeros};
use rans2d_base::simd::fill;
use rans2d_closure::{AtWall, Rank, Values, turning_about};
use rans2d_numerics::fv::{Convection, Exchange, Rows, Transport};
use rans2d_numerics::grid::Strip;

/// As a vector turns about x, each component changes by these multiples of all three.
const TURNING_OF_VECTOR: [[f64; 3]; 3] = [[0.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]];

/// The stresses all have the same.
pub fn transport<'a>(flow: Flow<'a>, strip: &'a Strip, unknown: &Unknown) -> Transport<'a> {
    let diffusivity = flow.derived.balances.diffusivity(unknown.slot);
    let transport = Transport::new(&flow.domain.grid, strip, carrier(flow, unknown), diffusivity);
    let transport = with_shared_limiter(flow, transport, unknown);
    if !diffuses_along_stress(flow, unknown.slot) {
        return transport;
    }
    let (physics, stress) = (flow.domain.physics, |part: &Unknown| &flow.state.fields[part.slot][..]);
    let parts: [_; 4] = std::array::from_fn(|component| &physics.unknowns[TURBULENCE + component]);
    let across = |seam| parts.map(|part| flow.domain.across(seam).value(part, stress));
    transport.along_tensor(physics.problem.viscosity, parts.map(stress), across)
}

fn with_shared_limiter<'a>(flow: Flow<'a>, transport: Transport<'a>, unknown: &Unknown) -> Transport<'a> {
    let physics = flow.domain.physics;
    let slots = match unknown.rank {
        _ if physics.problem.settings.turbulence_convection != Convection::Bounded => return transport,
        Rank::Scalar => return transport,
        Rank::Vector(_) => FLUX..VARIANCE,
        Rank::Stress(_) => TURBULENCE..TURBULENCE + 6,
    };
    let carried = move |part: &Unknown| flow.carried(part, Convection::Bounded);
    transport.limited_together(physics.unknowns.within(slots).map(|part| {
        let entries = if matches!(part.rank, Rank::Stress(3..)) { 2.0 } else { 1.0 };
        (carried(part), entries, move |seam| flow.image(seam, part, carried))
    }))
}

fn diffuses_along_stress(flow: Flow, slot: usize) -> bool {
    flow.domain.physics.needs.diffusion_along_stress && slot < FLUX
}

/// Of a tensor diffusivity, only the diagonal entry counts here.
fn diffusivity_round_axis(flow: Flow, strip: &Strip, slot: usize) -> Scratch {
    let mut diffusivity = Scratch::copy_of(strip.of(flow.derived.balances.diffusivity(slot)));
    if diffuses_along_stress(flow, slot) {
        let [xx, yy, zz] = std::array::from_fn(|normal| strip.of(&flow.state.fields[TURBULENCE + normal]));
        let molecular = flow.domain.physics.problem.viscosity;
        fill!(diffusivity, |cell, mean| molecular
            + 3.0 * (mean - molecular) * zz[cell] / (xx[cell] + yy[cell] + zz[cell]));
    }
    diffusivity
}

fn carrier<'a>(flow: Flow<'a>, unknown: &Unknown) -> &'a [Vec<f64>; 2] {
    if unknown.is_convected { &flow.state.flux } else { &flow.domain.no_flux }
}

pub fn rows(flow: Flow, strip: &Strip, transport: &Transport, unknown: &Unknown) -> Rows {
    let (domain, Terms { values, source, sink }) = (flow.domain, flow.terms(strip, unknown.slot));
    let carried = |part: &Unknown| flow.carried(part, domain.physics.problem.settings.turbulence_convection);
    let mut rows = flow.transported(strip, transport, unknown, carried, |number| exchange(flow, unknown, number));
    let volume = strip.of(&domain.grid.volume);
    fill!(rows.residual, |cell, residual| residual + volume[cell] * (source[cell] - sink[cell] * values[cell]));
    match unknown.rank {
        _ if !domain.physics.is_axisymmetric() => {}
        Rank::Vector(own) => add_turning(flow, strip, &TURNING_OF_VECTOR, own, unknown.slot, &mut rows),
        Rank::Stress(own) => add_turning(flow, strip, &turning_about(0), own, unknown.slot, &mut rows),
        Rank::Scalar => {}
    }
    constrain(flow, strip, unknown, &mut rows.residual);
    rows
}

/// Drops the residual where a bound or a wall holds the field.
pub fn constrain(flow: Flow, strip: &Strip, unknown: &Unknown, residual: &mut [f64]) {
    stop_at_bounds(flow.state, strip, unknown, residual);
    if unknown.is_held_at_walls() {
        flow.domain.walls_in(strip).for_each(|(.., cell)| residual[cell] = 0.0);
    }
}

/// The rows of the fields that are held in the wall cells.
pub fn wall_cell_rows(Flow { domain, state, derived }: Flow, rows: &mut [Values]) {
    for unknown in domain.physics.unknowns.within(MODELLED).filter(|unknown| unknown.is_held_at_walls()) {
        let field = unknown.slot - TURBULENCE;
        for (number, (cell, faces)) in domain.wall_cells().enumerate() {
            let ratio = derived.walls.mean(faces, |layer| layer.values[field]) / state.fields[unknown.slot][cell];
            rows[number][field] = ratio - 1.0;
        }
    }
}

fn exchange(flow: Flow, unknown: &Unknown, number: usize) -> Exchange {
    let (Flow { domain, state, derived, .. }, slot) = (flow, unknown.slot);
    let (face, condition) = domain.face(number);
    let (own, value) = (state.fields[slot][face.cell], derived.gradients.on_boundary(number, slot));
    let diffusivity = match (condition.kind, unknown.at_wall) {
        (Kind::Wall, AtWall::Value { diffusivity }) => diffusivity * domain.physics.problem.viscosity,
        _ => derived.balances.diffusivity(slot)[face.cell],
    };
    let (outflow, conductance) = (face.outflow(carrier(flow, unknown)), diffusivity * face.area / face.distance);
    match condition.kind {
        _ if condition.admits_turbulence && outflow < 0.0 => {
            Exchange::with_fixed(condition.given[slot], own, outflow, 0.0)
        }
        // The value on a rough wall follows that of its cell.
        Kind::Wall
            if unknown.at_wall != AtWall::Produced && slot == TURBULENCE && derived.walls.layer(number).leak > 0.0 =>
        {
            let implicit = derived.walls.layer(number).leak * face.area * 2.0 * face.distance;
            Exchange { outflow: implicit * own, implicit }
        }
        kind if fixes_value(state, unknown, kind, face) => {
            // Sliding along the boundary must not make a positive field negative.
            let inside = face.inside(&state.fields[slot]);
            let inside = if unknown.is_positive() { inside.max(0.5 * own).min(1.5 * own) } else { inside };
            Exchange::with_fixed(value, inside, outflow, conductance)
        }
        // Only a component that the mirror changes differs from its value on the face.
        Kind::Symmetry if value != own => Exchange::with_fixed(value, own, 0.0, conductance),
        _ => Exchange { outflow: outflow * own, implicit: 0.0 },
    }
}

/// Adds -(w / r) d/d(theta) + (diffusivity / r^2) d2/d(theta)2 for the component `own` of a vector or a stress.
fn add_turning<const N: usize>(
    flow @ Flow { domain, state, .. }: Flow,
    strip: &Strip,
    turning: &[[f64; N]; N],
    own: usize,
    slot: usize,
    Rows { residual, excess }: &mut Rows,
) {
    let (volume, inverse_radius) = (strip.of(&domain.grid.volume), strip.of(&domain.grid.inverse_radius));
    let (zeros, diffusivity) = (zeros(strip.len), &diffusivity_round_axis(flow, strip, slot)[..]);
    let w = state.part(strip, 2).unwrap_or(&zeros);
    for other in 0..N {
        let (once, twice) =
            (turning[own][other], (0..N).map(|via| turning[own][via] * turning[via][other]).sum::<f64>());
        let Some(values) = state.part(strip, slot - own + other).filter(|_| once != 0.0 || twice != 0.0) else {
            continue;
        };
        let rate = move |cell: usize| {
            volume[cell] * inverse_radius[cell] * (twice * diffusivity[cell] * inverse_radius[cell] - once * w[cell])
        };
        fill!(residual, |cell, residual| residual + rate(cell) * values[cell]);
        fill!(excess, |cell, excess| excess + rate(cell).abs());
    }
}
