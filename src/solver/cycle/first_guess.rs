//! The first guess: from nothing, or from a stored state.

use crate::discrete::{Derived, Domain, Kind, Physics, State};
use crate::problem::outcome::Snapshot;
use crate::problem::statement::DrivenBy;
use crate::problem::unknowns::{FLUX, PRESSURE, SCALAR, SLOTS, TURBULENCE, Unknown, VARIANCE};
use crate::smoother::Smoother;
use rans2d_closure::Values;
use rans2d_closure::wall_law::{KAPPA, Profile};
use rans2d_numerics::grid::Placement;

/// Uniform fields, with turbulence that is strong enough to be sure to survive. Returns how freely each cell is to
/// follow the potential flow.
pub fn at_rest(domain: &Domain, state: &mut State) -> Vec<f64> {
    let physics = domain.physics;
    let mut values = first_values(physics, first_turbulence(physics));
    let outlet = domain.conditions.iter().find(|condition| condition.kind.holds_pressure());
    values[PRESSURE] = outlet.map_or(0.0, |outlet| outlet.given[PRESSURE]);
    if let Some(stream) = physics.problem.free_stream() {
        values[..3].copy_from_slice(&stream.inflow.velocity);
    }
    if let Some(drive) = physics.problem.drive {
        let (DrivenBy::Force(given) | DrivenBy::BulkVelocity(given)) = drive.by;
        values[..3].copy_from_slice(&drive.direction.map(|part| part * physics.speed.copysign(given)));
        state.driving_force = if matches!(drive.by, DrivenBy::Force(_)) { given } else { 0.0 };
    }
    for unknown in physics.unknowns.iter() {
        domain.grid.cells().for_each(|cell| state.fields[unknown.slot][cell] = values[unknown.slot]);
    }
    domain.solids.cells().iter().for_each(|cell| state.fields[SCALAR][cell.place] = values[SCALAR]);
    let mut mobility = vec![1.0 / physics.frequency(); domain.grid.shape.places()];
    if physics.is_turbulent() {
        add_wall_layers(domain, state, &mut mobility);
    }
    for cell in &domain.obstacles.porous {
        let porous = physics.problem.zones[cell.zone].porous().expect("it is porous");
        let rates = physics.problem.viscosity * porous.darcy + 0.5 * physics.speed * porous.forchheimer;
        mobility[cell.place] /= 1.0 + mobility[cell.place] * rates.least_diagonal();
    }
    mobility
}

/// Gives every wall the profiles of a turbulent layer. From uniform fields, a closure that is
/// integrated to the wall would turn laminar.
fn add_wall_layers(domain: &Domain, state: &mut State, mobility: &mut [f64]) {
    let (physics, closure) = (domain.physics, &domain.physics.problem.closure);
    let (viscosity, friction_velocity) = (physics.problem.viscosity, physics.friction_velocity());
    let distance = &domain.nearest_wall.distance;
    let y_plus = |distance: f64| distance.min(0.2 * physics.width) * friction_velocity / viscosity;
    let u_plus = |y_plus: f64| y_plus / Profile::new(y_plus, 0.0).friction;
    // Without k, only a wall destroys eddy viscosity. Out of its reach, too much of it would keep itself up.
    let inlet = domain.conditions.iter().find(|condition| closure.lacks_k() && condition.kind == Kind::Inlet);
    for cell in domain.grid.cells() {
        let (y_plus, edge) = (y_plus(distance[cell]), y_plus(f64::MAX));
        let damping = (1.0 - (-0.1 * y_plus).exp()).powi(2);
        let k = damping * friction_velocity.powi(2) / closure.root_c_mu();
        let epsilon = damping * friction_velocity.powi(4) / (viscosity * KAPPA * (y_plus + 10.0));
        let values = closure.values_from(k, epsilon, viscosity);
        let inflow = inlet.filter(|_| distance[cell] > physics.width);
        for &Unknown { slot, .. } in physics.unknowns.within(TURBULENCE..FLUX) {
            state.fields[slot][cell] = inflow.map_or(values[slot - TURBULENCE], |inflow| inflow.given[slot]);
        }
        let share = u_plus(y_plus) / u_plus(edge);
        (0..physics.components).for_each(|component| state.fields[component][cell] *= share);
        mobility[cell] *= share;
    }
}

fn first_turbulence(physics: &Physics) -> Values {
    let k = (0.07 * physics.speed).powi(2);
    physics.problem.closure.values_from(k, k * k.sqrt() / (0.3 * physics.width), physics.problem.viscosity)
}

/// Fluid at rest with this turbulence.
fn first_values(physics: &Physics, turbulence: Values) -> [f64; SLOTS] {
    let mut values = [0.0; SLOTS];
    values[TURBULENCE..FLUX].copy_from_slice(&turbulence);
    values[SCALAR] = physics.scalar.as_ref().map_or(0.0, |scalar| scalar.first);
    values[VARIANCE] = physics.unknowns.get(VARIANCE).map_or(0.0, |variance| 0.01 * variance.typical_size);
    values
}

/// Takes the fields that `snapshot` has by their names, and starts the missing ones.
pub fn from_snapshot(domain: &Domain, state: &mut State, snapshot: &Snapshot, placement: &Placement) {
    let (physics, problem) = (domain.physics, domain.physics.problem);
    let stored = |name: &str| snapshot.fields.get(name).filter(|values| values.len() == domain.cell_count());
    let own: Vec<_> = physics.unknowns.iter().map(|unknown| (unknown, stored(unknown.name))).collect();
    let k_and_epsilon =
        snapshot.k_and_epsilon().filter(|both| both.iter().all(|field| field.len() == domain.cell_count()));
    let first_turbulence = first_turbulence(physics);
    placement.for_each_cell(|number, cell, _| {
        let turbulence = match k_and_epsilon.map(|[k, epsilon]| (k[number], epsilon[number])) {
            Some((k, epsilon)) if k > 0.0 && epsilon > 0.0 => {
                problem.closure.values_from(k, epsilon, problem.viscosity)
            }
            _ => first_turbulence,
        };
        let missing = first_values(physics, turbulence);
        for (unknown, stored) in own.iter().filter(|(own, _)| own.slot == SCALAR || domain.grid.holds_fluid(cell)) {
            let stored = stored.map(|values| values[number]).filter(|&value| !unknown.is_positive() || value > 0.0);
            state.fields[unknown.slot][cell] = stored.unwrap_or(missing[unknown.slot]);
        }
    });
    state.driving_force = match problem.drive.map(|drive| drive.by) {
        Some(DrivenBy::Force(force)) => force,
        _ => snapshot.driving_force,
    };
    Smoother::interpolate_fluxes(domain, state);
    if snapshot.fluxes.len() == domain.cell_count() {
        take_fluxes(domain, state, snapshot, placement);
    }
    if physics.resolves_nonlinear_stress() {
        let mut derived = Derived::new(domain);
        derived.update(domain, state);
        domain.grid.cells().for_each(|cell| state.fields[PRESSURE][cell] += derived.stresses.in_pressure(cell));
    }
}

/// The stored fluxes, but for those that the present boundary conditions give.
fn take_fluxes(
    Domain { grid, conditions, .. }: &Domain,
    state: &mut State,
    snapshot: &Snapshot,
    placement: &Placement,
) {
    placement.for_each_cell(|number, cell, sides| {
        for (side, outflow) in sides.into_iter().zip(snapshot.fluxes[number]).filter(|_| grid.holds_fluid(cell)) {
            let (axis, face, outward) = grid.face_of(cell, side);
            let on_edge = !grid.holds_fluid(grid.shape.neighbour(cell, side));
            let kind =
                on_edge.then(|| grid.boundary_number(axis, face)).flatten().map(|number| conditions[number].kind);
            if kind.is_none_or(Kind::holds_pressure) {
                state.flux[axis][face] = outward * outflow;
            }
        }
    });
}
