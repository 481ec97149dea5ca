//! The equations linearised about a solution, and factorised once for any number of objectives.

use std::sync::Arc;

use super::coupling::Coupling;
use super::differences::Differences;
use super::jacobian::Jacobian;
use super::multipliers::{Adjoint, AdjointError, Unknowns};
use super::numbering::Family;
use super::system::{System, less};
use super::transposed::Transposed;
use crate::cycle::from_snapshot;
use crate::discrete::State;
use crate::problem::outcome::Snapshot;
use crate::problem::series::Weights;
use crate::problem::statement::Problem;
use rans2d_base::simd::dot;
use rans2d_numerics::sparse::Neighbourhoods;

/// Of the multipliers' equations, over their right-hand side.
const LARGEST_RESIDUAL: f64 = 1e-5;
/// Between the two sides of the identity that [`mismatch`] tests.
const LARGEST_MISMATCH: f64 = 1e-2;
/// Of that test, as a share of each unknown.
const STEP: f64 = 1e-6;

pub struct Linearised {
    unknowns: Arc<Unknowns>,
    neighbourhoods: Neighbourhoods,
    /// Of each equation.
    scales: Vec<f64>,
    coupling: Coupling,
    transposed: Transposed,
}

impl Linearised {
    /// About the most memory that it takes, in bytes.
    pub fn memory(problem: &Problem) -> usize {
        let cells = problem.mesh.cell_count() as f64;
        (cells * (problem.unknowns_in_cell() as f64).powi(2) * (500.0 + 45.0 * cells.log2())) as usize
    }

    /// `solved` must solve the problem.
    pub fn new(problem: &Problem, solved: &Snapshot) -> Result<Self, AdjointError> {
        System::with(problem, &Weights::new(), |system| {
            let (neighbourhoods, mut state) = (system.neighbourhoods(), State::blank(&system.domain));
            from_snapshot(&system.domain, &mut state, solved, &system.placement);
            let values = system.numbering.values(&mut state);
            let differences = Differences::new(&system, &neighbourhoods, &values);
            let Jacobian { transposed, scales } = Jacobian::new(&differences);
            if let Some(equation) = scales.iter().position(|&scale| scale == 0.0)
                && let Family::Field(slot) = system.numbering.unknowns[equation].0
            {
                return Err(AdjointError::Held(system.domain.physics.unknowns[slot].name));
            }
            let coupling = Coupling::new(&differences, &scales);
            let transposed = Transposed::new(&system, &neighbourhoods, transposed).ok_or(AdjointError::Singular)?;
            Ok(Self { unknowns: Arc::new(Unknowns::of(system, values)), neighbourhoods, scales, coupling, transposed })
        })
    }

    /// The `problem` is that which it was made of.
    pub fn adjoint(&mut self, problem: &Problem, weights: Weights) -> Result<Adjoint, AdjointError> {
        System::with(problem, &weights.clone(), |system| {
            let differences = Differences::new(&system, &self.neighbourhoods, &self.unknowns.values);
            let slopes = self.coupling.of_sum(&differences, |trial| system.terms(trial));
            let solved = self.transposed.solve(&self.coupling, &slopes);
            let (scaled, residual) =
                solved.filter(|(_, residual)| residual.is_finite()).ok_or(AdjointError::Singular)?;
            if residual > LARGEST_RESIDUAL {
                return Err(AdjointError::Unsolved(residual));
            }
            let noise = f64::EPSILON * dot(&scaled, &scaled).sqrt();
            let multipliers: Vec<f64> = scaled.iter().zip(&self.scales).map(|(value, scale)| value / scale).collect();
            match mismatch(&system, &slopes, &self.unknowns.values, &multipliers) {
                mismatch if mismatch > LARGEST_MISMATCH => Err(AdjointError::NotSmooth(mismatch)),
                _ => Ok(Adjoint { unknowns: Arc::clone(&self.unknowns), weights, multipliers, residual, noise }),
            }
        })
    }
}

/// A step of all unknowns at once must leave f - l.R as it is. That tests the Jacobian, which came from a few
/// unknowns at a time, against the residual itself.
fn mismatch(system: &System, slopes: &[f64], values: &[f64], multipliers: &[f64]) -> f64 {
    let mut trial = system.trial(values);
    let [ahead, behind] = [1.0, -1.0].map(|sign| {
        system.numbering.set(&mut trial.state, values.iter().map(|value| value * (1.0 + sign * STEP)));
        [system.rows(&mut trial), system.terms(&mut trial)]
    });
    let [rows, terms] = [0, 1].map(|part| less(ahead[part].clone(), &behind[part]));
    let size = 2.0 * STEP * slopes.iter().map(|slope| slope.abs()).sum::<f64>();
    if size > 0.0 { (terms.iter().sum::<f64>() - dot(multipliers, &rows)).abs() / size } else { 0.0 }
}
