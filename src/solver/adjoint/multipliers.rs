//! The multipliers of one objective, and the derivatives that follow from them.

use std::sync::Arc;

use super::numbering::Numbering;
use super::steps::largest_step;
use super::system::System;
use crate::problem::outcome::{Solution, Status};
use crate::problem::series::Weights;
use crate::problem::statement::Problem;
use crate::problem::unknowns::SCALAR;
use crate::run::results;
use rans2d_base::simd::dot;

#[derive(Debug, thiserror::Error)]
pub enum AdjointError {
    #[error("`{0}` is held at a bound in some cells, where its equation has no derivative")]
    Held(&'static str),
    #[error("the linearised equations are singular, so the flow is not unique")]
    Singular,
    #[error("the adjoint equations were solved only to a residual of {0:.1e}")]
    Unsolved(f64),
    #[error("the equations are not smooth at this flow: their derivatives fail a test by {:.1} %", 100.0 * .0)]
    NotSmooth(f64),
    #[error("the change alters the cells of the mesh, or the fields that are solved for")]
    OtherUnknowns,
}

/// A solution as one vector.
pub(super) struct Unknowns {
    numbering: Numbering,
    places: Vec<u32>,
    pub values: Vec<f64>,
    /// See [`given_scalars`].
    given_scalars: Vec<f64>,
}

impl Unknowns {
    pub fn of(system: System, values: Vec<f64>) -> Self {
        Self {
            given_scalars: given_scalars(&system).collect(),
            numbering: system.numbering,
            places: system.places,
            values,
        }
    }
}

pub struct Adjoint {
    pub(super) unknowns: Arc<Unknowns>,
    pub(super) weights: Weights,
    pub(super) multipliers: Vec<f64>,
    /// Of their equations, over the right-hand side.
    pub residual: f64,
    /// About the error that rounding leaves in l.R.
    pub noise: f64,
}

/// The unknowns of an [`Adjoint`] in a slightly different problem.
pub struct Nearby {
    rows: Vec<f64>,
    /// The greatest change of the scalar on a boundary, over the step to which the equations are linear in it.
    pub overreach: f64,
}

impl Adjoint {
    /// l.R.
    pub fn work(&self, nearby: &Nearby) -> f64 {
        dot(&self.multipliers, &nearby.rows)
    }

    /// With what the unknowns stand for there. Both are the same for every objective.
    pub fn in_other(&self, problem: &Problem) -> Result<(Nearby, Solution), AdjointError> {
        let Unknowns { numbering, places, values, given_scalars: own_scalars } = &*self.unknowns;
        System::with(problem, &Weights::new(), |system| {
            if system.numbering != *numbering || system.places != *places {
                return Err(AdjointError::OtherUnknowns);
            }
            let mut trial = system.trial(values);
            let rows = system.rows(&mut trial);
            let overreach = system.domain.physics.unknowns.get(SCALAR).map_or(0.0, |scalar| {
                let pairs = given_scalars(&system).zip(own_scalars);
                pairs.map(|(other, &own)| (other - own).abs() / largest_step(scalar, own)).fold(0.0, f64::max)
            });
            let solution = results::solution(system.flow(&trial), &system.placement, Status::Converged);
            Ok((Nearby { rows, overreach }, solution))
        })
    }
}

/// The value of the scalar on each boundary face that gives no flux instead.
fn given_scalars<'a>(system: &'a System) -> impl Iterator<Item = f64> + 'a {
    let fixed = system.domain.conditions.iter().filter(|condition| !condition.gives_scalar_flux);
    fixed.map(|condition| condition.given[SCALAR])
}
