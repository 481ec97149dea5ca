//! What a body adds to the stream far away: the flow of a vortex and of a source.
//!
//! The lift gives the circulation, L / U (Kutta and Joukowski). The drag gives the flow that the wake lacks and the
//! source makes up for, D / U. With both, the error of a far field falls as the square of its distance (Thomas and
//! Salas, AIAA J. 24, 1986).

use super::walls::Walls;
use crate::discrete::{Condition, Domain, State};
use crate::problem::unknowns::PRESSURE;
use rans2d_base::tensor::Vector;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{add, cross, dot, scale};

#[derive(Clone, Copy, Default)]
pub struct FarField {
    /// Clockwise.
    circulation: f64,
    source: f64,
}

impl FarField {
    pub(super) fn of(domain: &Domain, state: &State, walls: &Walls) -> Self {
        match domain.physics.problem.stream_round_body() {
            Some(_) => Self::answering(domain, Self::force(domain, state, walls)),
            None => Self::default(),
        }
    }

    /// That on each wall face, with its cell.
    pub fn forces(domain: &Domain, state: &State, walls: &Walls) -> impl Iterator<Item = (usize, Xy)> {
        domain.walls().map(move |(number, face)| {
            let ([x, y, _], pressure) =
                (walls.shear(domain, state, number), face.extrapolated(&state.fields[PRESSURE]));
            (face.cell, scale(add([x, y], scale(face.normal, pressure)), face.area))
        })
    }

    pub fn force(domain: &Domain, state: &State, walls: &Walls) -> Xy {
        Self::forces(domain, state, walls).fold([0.0; 2], |sum, (_, force)| add(sum, force))
    }

    pub fn answering(domain: &Domain, force: Xy) -> Self {
        let Some(stream) = domain.physics.problem.stream_round_body() else {
            return Self::default();
        };
        let velocity = [stream.inflow.velocity[0], stream.inflow.velocity[1]];
        let square = dot(velocity, velocity);
        Self { circulation: cross(velocity, force) / square, source: dot(velocity, force) / square }
    }

    fn induced(self, &Condition { influence: [x, y], .. }: &Condition) -> Xy {
        [self.source * x + self.circulation * y, self.source * y - self.circulation * x]
    }

    /// On any face that gives the velocity.
    #[inline]
    pub fn velocity(self, condition: &Condition) -> Vector {
        let ([u, v, w], [more_u, more_v]) = (condition.velocity(), self.induced(condition));
        [u + more_u, v + more_v, w]
    }

    /// On any outlet, by Bernoulli's equation.
    pub fn pressure(self, condition: &Condition) -> f64 {
        let ([u, v, _], induced) = (condition.velocity(), self.induced(condition));
        condition.given[PRESSURE] - dot(induced, add([u, v], scale(induced, 0.5)))
    }
}
