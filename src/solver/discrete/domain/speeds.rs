//! Estimates of the speed of a flow, before it is solved.

use std::collections::BTreeSet;

use super::conditions::Condition;
use crate::problem::statement::{Boundary, DrivenBy, Problem};
use crate::problem::unknowns::PRESSURE;
use crate::problem::zones::{Matter, Porous};
use rans2d_base::tensor::{Tensor, norm};
use rans2d_mesh::plane::distance;
use rans2d_numerics::grid::Grid;

/// The largest speed that a boundary, a fan or the drive gives or implies.
pub fn given_speed(problem: &Problem, grid: &Grid, conditions: &[Condition], width: f64) -> f64 {
    let drive = problem.drive.map_or(0.0, |drive| match drive.by {
        DrivenBy::Force(force) => driven_speed(problem, width, force.abs()),
        DrivenBy::BulkVelocity(velocity) => velocity.abs(),
    });
    let given = conditions.iter().map(|condition| norm(condition.velocity()));
    given.chain([drive, speed_of_head(problem, grid, conditions)]).chain(fan_speeds(problem)).fold(0.0, f64::max)
}

/// That at which u^2 and the losses on the most open way use up the greatest difference between the given pressures.
fn speed_of_head(problem: &Problem, grid: &Grid, conditions: &[Condition]) -> f64 {
    let held = grid.boundary.iter().zip(conditions).filter(|(_, condition)| condition.kind.holds_pressure());
    let held = || held.clone().map(|(face, condition)| (condition.given[PRESSURE], face.patch));
    let by_pressure = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
    let Some(((high, from), (low, to))) = held().max_by(by_pressure).zip(held().min_by(by_pressure)) else {
        return 0.0;
    };
    if problem.zones.iter().all(|zone| zone.porous().is_none()) || high == low {
        return (high - low).sqrt();
    }
    let linear = problem.viscosity * least_loss(problem, [from, to], |porous| porous.darcy);
    let quadratic = 1.0 + 0.5 * least_loss(problem, [from, to], |porous| porous.forchheimer);
    2.0 * (high - low) / (linear + (linear * linear + 4.0 * quadratic * (high - low)).sqrt())
}

/// The least sum of a resistance times the thickness, over the blocks on a way between two patches (Bellman and Ford).
fn least_loss(
    problem @ Problem { mesh, .. }: &Problem,
    [from, to]: [usize; 2],
    resistance: fn(&Porous) -> Tensor,
) -> f64 {
    let loss_in = |block: usize| {
        let (own, matter) = (&mesh.blocks[block], mesh.blocks[block].zone.map(|zone| &problem.zones[zone].matter));
        let [origin, east, north] =
            mesh.positions([[0, 0], [own.cells[0], 0], [0, own.cells[1]]].map(|node| own.node(node)));
        match matter {
            Some(Matter::Porous(porous)) => {
                resistance(porous).least_diagonal() * distance(origin, east).min(distance(origin, north))
            }
            Some(Matter::Solid(_)) => f64::INFINITY,
            _ => 0.0,
        }
    };
    let blocks_on = |patch: usize| mesh.patches[patch].faces.iter().map(|face| face.edge.block);
    let joins =
        BTreeSet::from_iter(mesh.edge_faces().filter_map(|(face, _)| Some([face.block, mesh.partner(face)?.block])));
    let (mut losses, mut has_fallen) = (vec![f64::INFINITY; mesh.blocks.len()], true);
    blocks_on(from).for_each(|block| losses[block] = loss_in(block));
    while std::mem::take(&mut has_fallen) {
        for &[before, block] in &joins {
            let loss = losses[before] + loss_in(block);
            has_fallen |= loss < losses[block];
            losses[block] = losses[block].min(loss);
        }
    }
    Some(blocks_on(to).map(|block| losses[block]).fold(f64::INFINITY, f64::min))
        .filter(|loss| loss.is_finite())
        .unwrap_or(0.0)
}

/// The speed at which wall friction, laminar or turbulent, balances a force.
pub fn driven_speed(problem: &Problem, width: f64, force: f64) -> f64 {
    let laminar = match &problem.rheology {
        Some(rheology) if force > 0.0 => {
            root(|rate| rate * rheology.at(rate, rheology.typical_scalar) - 0.5 * force * width) * width / 6.0
        }
        _ => force * width * width / (12.0 * problem.viscosity),
    };
    through_pores(problem, force, laminar.min(15.0 * (force * width).sqrt()))
}

/// Where all the fluid is in porous zones, a force drives it no faster than through the most open of them.
pub fn through_pores(problem: &Problem, force: f64, speed: f64) -> f64 {
    let in_block = |block: usize| match problem.mesh.blocks[block].zone.and_then(|zone| problem.zones[zone].porous()) {
        Some(porous) => {
            let linear = problem.viscosity * porous.darcy.least_diagonal();
            speed.min(
                2.0 * force / (linear + (linear * linear + 2.0 * force * porous.forchheimer.least_diagonal()).sqrt()),
            )
        }
        None => speed,
    };
    let of_fluid = (0..problem.mesh.blocks.len()).filter(|&block| problem.solid_in(block).is_none());
    of_fluid.map(in_block).fold(0.0, f64::max)
}

/// That at which the rise of each fan equals the dynamic pressure in it.
fn fan_speeds(problem: &Problem) -> impl Iterator<Item = f64> {
    problem.boundaries.iter().zip(&problem.mesh.patches).filter_map(|(boundary, patch)| {
        let Boundary::Fan(fan) = boundary else { return None };
        let area = 0.5 * patch.faces.iter().map(|face| problem.mesh.face_shape(face).area).sum::<f64>();
        ((fan.curve)(0.0) > 0.0).then(|| root(|speed| 0.5 * speed * speed - (fan.curve)(speed * area)))
    })
}

/// Within a tenth, the least positive number at which a function is no longer negative.
fn root(function: impl Fn(f64) -> f64) -> f64 {
    let trials = std::iter::successors(Some(1e-15), |&last| (last < 1e15).then_some(1.1 * last));
    trials.take_while(|&trial| function(trial) < 0.0).last().unwrap_or(0.0)
}
