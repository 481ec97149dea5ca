//! The one mode of a periodic or duct flow that no boundary holds: its bulk velocity.

use super::response::Response;
use crate::discrete::{Domain, State};
use crate::problem::statement::{Drive, DrivenBy};
use crate::problem::unknowns::PRESSURE;
use rans2d_base::simd::fill;
use rans2d_base::tensor::{Vector, dot};
use rans2d_mesh::Xy;

/// Brings the flow and its drive into balance. `shortfall` is the row of the drive, and `net_force` the sum of the
/// rows of momentum.
pub fn balance(domain: &Domain, state: &mut State, response: Response, shortfall: f64, net_force: Vector) {
    let Some(Drive { direction, by }) = domain.physics.problem.drive else { return };
    let along = (0..domain.physics.components).filter(|&component| direction[component] != 0.0);
    match by {
        DrivenBy::BulkVelocity(_) => {
            let response = response.along[0];
            let change = shortfall / domain.grid.mean(response);
            state.driving_force += change;
            for component in along {
                let change = change * direction[component];
                fill!(state.fields[component], |cell, velocity| velocity + change * response[cell]);
            }
        }
        // Left to itself the flow would take hundreds of steps to reach the speed at which its drag balances
        // the drive. Drag grows as the square of the speed at most.
        DrivenBy::Force(force) if force != 0.0 && domain.time.rate == 0.0 && !has_other_drive(domain, direction) => {
            let unbalanced = dot(net_force, direction) / (force * domain.volume);
            let [share, most] = domain.physics.problem.settings.tuning.steps.drive;
            let factor = 1.0 + (share * unbalanced).clamp(-most, most);
            along.for_each(|component| fill!(state.fields[component], |_, velocity| factor * velocity));
        }
        DrivenBy::Force(_) => {}
    }
}

fn has_other_drive(domain: &Domain, direction: Vector) -> bool {
    let problem = domain.physics.problem;
    problem.body_force.is_some()
        || !domain.obstacles.is_empty()
        || problem.scalar.as_ref().is_some_and(|scalar| dot(scalar.buoyancy, direction) != 0.0)
        || domain.walls().any(|(number, _)| dot(domain.conditions[number].velocity(), direction) != 0.0)
}

/// The direction of a given bulk velocity, if the flow has to pass a gate. The pressure may then take up nearly all of a
/// change of the drive, so the cells' own response says nothing of the flow that it brings.
pub fn through_gates(domain: &Domain) -> Option<Xy> {
    let Drive { direction: [x, y, z], by } = domain.physics.problem.drive?;
    // A period of one cell has no room for a gate across the flow.
    let is_long = domain.grid.links.iter().all(|link| link.low != link.high);
    (matches!(by, DrivenBy::BulkVelocity(_)) && z == 0.0 && is_long && !domain.obstacles.gates.is_empty())
        .then_some([x, y])
}

/// Adds as much of the answer to a `unit` force as makes up for the `shortfall`.
pub fn add_answer(domain: &Domain, state: &mut State, unit: &State, [x, y]: Xy, shortfall: f64) {
    let change = shortfall / unit.bulk_velocity(domain, [x, y, 0.0]);
    state.driving_force += change;
    let own = state.fields.several([0, 1, PRESSURE]).into_iter().chain(&mut state.flux);
    for (own, unit) in own.zip([0, 1, PRESSURE].map(|slot| &unit.fields[slot]).into_iter().chain(&unit.flux)) {
        fill!(own, |at, own| own + change * unit[at]);
    }
}
