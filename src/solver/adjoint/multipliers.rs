//! The multipliers of one objective, and the derivatives that follow from them.

use super::jacobian::Jacobian;
use super::numbering::{Family, Numbering};
use super::probes::{Probe, probes, with_stress_in_outlet};
use super::steps::largest_step;
use super::system::{Evaluation, System};
use super::transposed;
use crate::cycle::from_snapshot;
use crate::discrete::State;
use crate::problem::outcome::{Snapshot, Solution, Status};
use crate::problem::series::Weights;
use crate::problem::statement::Problem;
use crate::problem::unknowns::SCALAR;
use crate::run::results;
use rans2d_closure::Corrected;
use rans2d_numerics::sparse::Neighbourhoods;

/// Of the multipliers' equations, over their right-hand side.
const LARGEST_RESIDUAL: f64 = 1e-5;
/// Between the two sides of the identity that [`Adjoint::mismatch`] tests.
const LARGEST_MISMATCH: f64 = 1e-2;
/// Of that test, as a share of each unknown; and of a correction.
const STEP: f64 = 1e-6;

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

pub struct Adjoint {
    numbering: Numbering,
    places: Vec<u32>,
    values: Vec<f64>,
    /// See [`given_scalars`].
    given_scalars: Vec<f64>,
    weights: Weights,
    multipliers: Vec<f64>,
    /// Of their equations, over the right-hand side.
    pub residual: f64,
    /// About the error that rounding leaves in l.R.
    pub noise: f64,
}

/// The unknowns of an [`Adjoint`] in a slightly different problem.
pub struct Nearby {
    /// What they stand for there.
    pub solution: Solution,
    /// l.R.
    pub work: f64,
    /// The greatest change of the scalar on a boundary, over the step to which the equations are linear in it.
    pub overreach: f64,
}

impl Adjoint {
    /// About the most memory that [`Self::new`] takes, in bytes.
    pub fn memory(problem: &Problem) -> usize {
        let cells = problem.mesh.cell_count() as f64;
        (cells * (problem.unknowns_in_cell() as f64).powi(2) * (500.0 + 45.0 * cells.log2())) as usize
    }

    /// `solved` must solve the problem.
    pub fn new(problem: &Problem, solved: &Snapshot, weights: Weights) -> Result<Self, AdjointError> {
        System::with(problem, &weights.clone(), |system| {
            let (neighbourhoods, mut state) = (system.neighbourhoods(), State::blank(&system.domain));
            from_snapshot(&system.domain, &mut state, solved, &system.placement);
            let values = system.numbering.values(&mut state);
            let jacobian = Jacobian::new(&system, &neighbourhoods, &values);
            if let Some(equation) = jacobian.scales.iter().position(|&scale| scale == 0.0)
                && let Family::Field(slot) = system.numbering.unknowns[equation].0
            {
                return Err(AdjointError::Held(system.domain.physics.unknowns[slot].name));
            }
            let (scaled, residual) =
                transposed::solve(&system, &neighbourhoods, &jacobian.transposed, &jacobian.of_objective)
                    .filter(|(_, residual)| residual.is_finite())
                    .ok_or(AdjointError::Singular)?;
            if residual > LARGEST_RESIDUAL {
                return Err(AdjointError::Unsolved(residual));
            }
            let noise = f64::EPSILON * scaled.iter().map(|value| value * value).sum::<f64>().sqrt();
            let multipliers: Vec<f64> =
                scaled.iter().zip(&jacobian.scales).map(|(value, scale)| value / scale).collect();
            let mismatch = Self::mismatch(&system, &jacobian, &values, &multipliers);
            if mismatch > LARGEST_MISMATCH {
                return Err(AdjointError::NotSmooth(mismatch));
            }
            let given_scalars = given_scalars(&system).collect();
            let System { numbering, places, .. } = system;
            Ok(Self { numbering, places, values, given_scalars, weights, multipliers, residual, noise })
        })
    }

    /// A step of all unknowns at once must leave f - l.R as it is. That tests the Jacobian, which came from a few
    /// unknowns at a time, against the residual itself.
    fn mismatch(system: &System, jacobian: &Jacobian, values: &[f64], multipliers: &[f64]) -> f64 {
        let mut trial = system.trial(values);
        let change = Evaluation::across(|sign| {
            system.numbering.set(&mut trial.state, values.iter().map(|value| value * (1.0 + sign * STEP)));
            system.evaluate(&mut trial)
        });
        let left = change.terms.iter().sum::<f64>() - dot(multipliers, &change.rows);
        let size = 2.0 * STEP * jacobian.of_objective.iter().map(|slope| slope.abs()).sum::<f64>();
        if size > 0.0 { left.abs() / size } else { 0.0 }
    }

    /// The derivative with respect to each number of a correction, cell by cell.
    pub fn by_correction(&self, problem: &Problem, corrected: Corrected) -> Vec<f64> {
        System::with(problem, &self.weights, |mut system| {
            let cells = self.places.iter().map(|&place| ((), place as usize));
            // A factor on a source acts in its own cell alone.
            let neighbourhoods = (corrected == Corrected::Anisotropy).then(|| system.neighbourhoods());
            let probes = match &neighbourhoods {
                Some(near) => {
                    probes(cells, &with_stress_in_outlet(&system.domain).map(|cell| ((), cell)).collect(), near)
                }
                None => vec![Probe::Together((0..self.places.len()).collect())],
            };
            let (width, mut trial) = (corrected.width(), system.trial(&self.values));
            let mut slopes = vec![0.0; width * self.places.len()];
            for (component, probe) in
                (0..width).flat_map(|component| probes.iter().map(move |probe| (component, probe)))
            {
                let before = system.domain.correction.column(corrected, component, &system.domain.grid).clone();
                let step = |system: &mut System, sign: f64| {
                    let column = system.domain.correction.column(corrected, component, &system.domain.grid);
                    let places = probe.members().iter().map(|&cell| self.places[cell] as usize);
                    places.for_each(|place| column[place] = before[place] + sign * STEP);
                };
                let Evaluation { rows, mut terms } = Evaluation::across(|sign| {
                    step(&mut system, sign);
                    system.evaluate(&mut trial)
                });
                step(&mut system, 0.0);
                for ((&(_, place), row), multiplier) in self.numbering.unknowns.iter().zip(rows).zip(&self.multipliers)
                {
                    terms[place] -= multiplier * row;
                }
                for &cell in probe.members() {
                    let place = self.places[cell] as usize;
                    let change: f64 = match (probe, &neighbourhoods) {
                        (Probe::Alone(_), _) => terms.iter().sum(),
                        (_, Some(Neighbourhoods { near, .. })) => near[place].iter().map(|&place| terms[place]).sum(),
                        (_, None) => terms[place],
                    };
                    slopes[cell * width + component] = change / (2.0 * STEP);
                }
            }
            slopes
        })
    }

    pub fn in_other(&self, problem: &Problem) -> Result<Nearby, AdjointError> {
        System::with(problem, &Weights::new(), |system| {
            if system.numbering != self.numbering || system.places != self.places {
                return Err(AdjointError::OtherUnknowns);
            }
            let mut trial = system.trial(&self.values);
            let work = dot(&self.multipliers, &system.evaluate(&mut trial).rows);
            let overreach = system.domain.physics.unknowns.get(SCALAR).map_or(0.0, |scalar| {
                let pairs = given_scalars(&system).zip(&self.given_scalars);
                pairs.map(|(other, &own)| (other - own).abs() / largest_step(scalar, own)).fold(0.0, f64::max)
            });
            let solution = results::solution(system.flow(&trial), &system.placement, Status::Converged);
            Ok(Nearby { solution, work, overreach })
        })
    }
}

/// The value of the scalar on each boundary face that gives no flux instead.
fn given_scalars<'a>(system: &'a System) -> impl Iterator<Item = f64> + 'a {
    let fixed = system.domain.conditions.iter().filter(|condition| !condition.gives_scalar_flux);
    fixed.map(|condition| condition.given[SCALAR])
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(first, second)| first * second).sum()
}
