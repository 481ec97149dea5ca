//! What trips, roughness and the e^N method need to know of the walls before the flow is solved.

use super::conditions::{Condition, Kind};
use super::physics::Physics;
use super::wall_lines::{WallLines, width};
use crate::problem::statement::{Boundary, FreeStream, Inflow};
use crate::problem::unknowns::TURBULENCE;
use rans2d_closure::transition::{Onset, TURBULENT, behind_trip, critical_amplification, ramp};
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{add, dot, length, scale, unit};
use rans2d_numerics::grid::Grid;

/// The heights, in sqrt(nu L / U) of a wall of length L, between which its layer loses its say in a cell. Blasius's
/// is 5 of them thick. What passes further out, such as the wake of a slat, stays turbulent.
const REACH: [f64; 2] = [12.0, 24.0];
/// A trip is as long as the cells there, and at least this many times nu / U.
const TRIP_LENGTH: f64 = 1000.0;

/// Where the layers on the walls may be laminar.
pub struct Transition {
    pub walls: WallLines,
    /// The slot of a = N - N_crit, if the closure has that field.
    pub slot: Option<usize>,
    pub onset: Onset,
    /// N_crit.
    pub critical: f64,
    /// For each line, the least a that a trip leaves it, and the share of a trip's seed.
    pub tripped: Vec<[f64; 2]>,
    /// For each place, how much of the terms of transition it takes.
    pub share: Vec<f64>,
}

impl Transition {
    /// `None` if all is left to the closure. Without an inflow a layer has no beginning, and is turbulent.
    pub fn new(physics: &Physics, grid: &Grid, conditions: &[Condition], walls: &[usize]) -> Option<Self> {
        let slot = physics.problem.closure.amplitude_field().map(|field| TURBULENCE + field);
        if slot.is_none() && conditions.iter().all(|condition| condition.behind_trip.is_none()) {
            return None;
        }
        let (inflow, viscous_length) = (inflow(physics, grid, conditions), physics.problem.viscosity / physics.speed);
        let walls = WallLines::new(
            grid,
            if inflow.is_some() || slot.is_none() { walls } else { &[] },
            inflow.map(|(way, _)| way),
        );
        let untripped = if physics.problem.closure.predicts_transition() { f64::NEG_INFINITY } else { TURBULENT };
        let of_trip = |face: usize| {
            let length = width(&grid.boundary[face]).hypot(TRIP_LENGTH * viscous_length);
            conditions[face].behind_trip.map_or([untripped, 0.0], |behind| behind_trip(behind / length))
        };
        let mut reaches = vec![0.0; walls.lines.len()];
        walls.chains.iter().for_each(|chain| reaches[chain.lines.clone()].fill((viscous_length * chain.length).sqrt()));
        let share = |(line, height): (usize, f64)| 1.0 - ramp(height / reaches[line], REACH[0], REACH[1]);
        Some(Self {
            slot,
            onset: Onset::of(&*physics.problem.closure, physics.problem.viscosity),
            critical: inflow.map_or(0.0, |(_, intensity)| critical_amplification(intensity)),
            tripped: walls.lines.iter().map(|line| of_trip(line.face)).collect(),
            share: walls.owners.iter().map(|owner| owner.map_or(0.0, share)).collect(),
            walls,
        })
    }
}

/// The direction and the turbulence intensity of all that the inlets and far fields bring, by their flow rates.
fn inflow(physics: &Physics, grid: &Grid, conditions: &[Condition]) -> Option<(Xy, f64)> {
    let (mut momentum, mut fluctuation, mut speed) = ([0.0; 2], 0.0, 0.0);
    for (face, _) in grid.boundary.iter().zip(conditions).filter(|(_, condition)| condition.kind == Kind::Inlet) {
        let Inflow { velocity: [u, v, _], k, .. } = match &physics.problem.boundaries[face.patch] {
            Boundary::Inlet(profile) => profile(face.centre),
            Boundary::FarField(FreeStream { inflow, .. }) => *inflow,
            _ => continue,
        };
        let rate = face.area * (-dot([u, v], face.normal)).max(0.0);
        momentum = add(momentum, scale([u, v], rate));
        (fluctuation, speed) = (fluctuation + rate * (k / 1.5).sqrt(), speed + rate * length([u, v]));
    }
    (speed > 0.0).then(|| (if momentum == [0.0; 2] { momentum } else { unit(momentum) }, fluctuation / speed))
}

/// For each place, the roughness of the wall below it; `None` if all walls are smooth.
pub fn roughness_below(grid: &Grid, conditions: &[Condition], walls: &[usize]) -> Option<Vec<f64>> {
    walls.iter().any(|&face| conditions[face].roughness > 0.0).then(|| {
        let WallLines { lines, owners, .. } = WallLines::new(grid, walls, None);
        owners.iter().map(|owner| owner.map_or(0.0, |(line, _)| conditions[lines[line].face].roughness)).collect()
    })
}
