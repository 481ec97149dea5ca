//! The push that takes a steady flow off its symmetry.

use std::f64::consts::TAU;

use super::tuning::{PUSH, SEED};
use crate::discrete::{Domain, State};
use rans2d_mesh::Geometry;
use rans2d_mesh::plane::{dot, length, scale};

/// Pushes the backflow in a stream sideways, as shedding would. Two faint oblique waves seed any other instability.
pub fn disturb(domain: &Domain, state: &mut State) {
    let (grid, physics) = (&domain.grid, domain.physics);
    let mean = [0, 1].map(|axis| grid.mean(&state.fields[axis]));
    let has_stream = grid.geometry == Geometry::Planar && length(mean) > 0.5 * state.mean_speed(domain);
    let stream = if has_stream { scale(mean, 1.0 / length(mean)) } else { [0.0; 2] };
    for cell in grid.cells() {
        let backflow = -dot([state.fields[0][cell], state.fields[1][cell]], stream);
        let push = PUSH * backflow.max(0.0);
        // The waves spare the layers on the walls.
        let seed = SEED * physics.speed * (10.0 * domain.nearest_wall.distance[cell] / physics.width).min(1.0);
        let [x, y] = scale(grid.centre(cell), TAU / physics.width);
        let waves = [(0.3 * x + 0.7 * y + 1.0).sin(), (0.6 * x - 0.2 * y + 2.0).sin()];
        state.fields[0][cell] += seed * waves[0] - push * stream[1];
        state.fields[1][cell] += seed * waves[1] + push * stream[0];
    }
}
