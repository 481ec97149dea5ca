//! The derivatives of the residual and of the objective, by central differences.

use rayon::prelude::*;

use super::neighbourhoods::Neighbourhoods;
use super::numbering::Family;
use super::probes::{Probe, far_reaching, probes};
use super::steps::size_and_step;
use super::system::{Evaluation, System, Trial};
use crate::solver::problem::statement::{Drive, DrivenBy};
use crate::solver::problem::unknowns::PRESSURE;
use crate::sparse::Matrix;

/// Each unknown is measured by its size, and each equation by its largest derivative.
pub struct Jacobian {
    /// A row for each unknown, and a column for each equation.
    pub transposed: Matrix,
    pub of_objective: Vec<f64>,
    /// Zero for an equation that no unknown moves.
    pub scales: Vec<f64>,
}

/// What one unknown does to the equations and to the objective.
#[derive(Clone, Default)]
struct Effect {
    equations: Vec<u32>,
    slopes: Vec<f64>,
    on_objective: f64,
}

struct Differences<'a> {
    system: &'a System<'a>,
    neighbourhoods: &'a Neighbourhoods,
    values: &'a [f64],
    sizes: &'a [f64],
    steps: &'a [f64],
}

impl Jacobian {
    pub fn new(system: &System, neighbourhoods: &Neighbourhoods, values: &[f64]) -> Self {
        let (unknowns, mut trial) = (&system.numbering.unknowns, system.trial(values));
        system.evaluate(&mut trial);
        let (sizes, steps): (Vec<_>, Vec<_>) =
            unknowns.iter().map(|&unknown| <(f64, f64)>::from(size_and_step(system.flow(&trial), unknown))).unzip();
        let probes = probes(unknowns.iter().copied(), &far_reaching(&system.domain), neighbourhoods);
        let differences = Differences { system, neighbourhoods, values, sizes: &sizes, steps: &steps };
        let threads = rayon::current_num_threads().min(probes.len());
        let share = |thread: usize| {
            let (own, mut trial) = (probes.iter().skip(thread).step_by(threads), system.trial(values));
            own.flat_map(|probe| differences.of(probe, &mut trial)).collect::<Vec<_>>()
        };
        let mut effects = vec![Effect::default(); unknowns.len()];
        for (unknown, effect) in (0..threads).into_par_iter().map(share).collect::<Vec<_>>().into_iter().flatten() {
            effects[unknown] = effect;
        }
        Self::of(effects)
    }

    fn of(effects: Vec<Effect>) -> Self {
        let (count, total) = (effects.len(), effects.iter().map(|effect| effect.slopes.len()).sum());
        let of_objective = effects.iter().map(|effect| effect.on_objective).collect();
        let (mut ends, mut equations, mut slopes) = (vec![0], Vec::with_capacity(total), Vec::with_capacity(total));
        for effect in effects {
            equations.extend(effect.equations);
            slopes.extend(effect.slopes);
            ends.push(slopes.len());
        }
        let mut scales = vec![0.0; count];
        for (&equation, slope) in equations.iter().zip(&slopes) {
            scales[equation as usize] = slope.abs().max(scales[equation as usize]);
        }
        slopes.iter_mut().zip(&equations).for_each(|(slope, &equation)| *slope /= scales[equation as usize]);
        Self { transposed: Matrix::new((count, count), ends, equations, slopes), of_objective, scales }
    }
}

impl Differences<'_> {
    fn of(&self, probe: &Probe, trial: &mut Trial) -> Vec<(usize, Effect)> {
        let numbering = &self.system.numbering;
        let stepped = |unknown: usize, sign: f64| self.values[unknown] + sign * self.steps[unknown];
        let step = |trial: &mut Trial, sign: f64| {
            probe.members().iter().for_each(|&own| *numbering.value(&mut trial.state, own) = stepped(own, sign));
        };
        let change = Evaluation::across(|sign| {
            step(trial, sign);
            self.system.evaluate(trial)
        });
        step(trial, 0.0);

        let mut equations: Vec<u32> = Vec::new();
        let effect = |&unknown: &usize| {
            let (near, factor) = (
                &self.neighbourhoods.near[numbering.unknowns[unknown].1],
                self.sizes[unknown] / (stepped(unknown, 1.0) - stepped(unknown, -1.0)),
            );
            equations.clear();
            let on_objective: f64 = if let Probe::Alone(_) = probe {
                equations.extend(0..change.rows.len() as u32);
                change.terms.iter().sum()
            } else {
                equations.extend(near.iter().flat_map(|&place| &numbering.at[place]));
                equations.extend(numbering.drive().map(|drive| drive as u32));
                near.iter().map(|&place| change.terms[place]).sum()
            };
            let slope = |equation: u32| match numbering.unknowns[equation as usize].0 {
                Family::Drive => self.sizes[unknown] * self.slope_of_drive(unknown),
                _ => factor * change.rows[equation as usize],
            };
            equations.retain(|&equation| slope(equation) != 0.0);
            equations.sort_unstable();
            let slopes = equations.iter().map(|&equation| slope(equation)).collect();
            (unknown, Effect { equations: equations.clone(), slopes, on_objective: factor * on_objective })
        };
        probe.members().iter().map(effect).collect()
    }

    /// The drive's equation is a sum over all cells, whose terms no probe could tell apart. But it is linear.
    fn slope_of_drive(&self, unknown: usize) -> f64 {
        let domain = &self.system.domain;
        match (domain.physics.problem.drive, self.system.numbering.unknowns[unknown]) {
            (Some(Drive { by: DrivenBy::Force(_), .. }), (Family::Drive, _)) => -1.0,
            (Some(Drive { by: DrivenBy::BulkVelocity(_), direction }), (Family::Field(slot @ ..PRESSURE), cell)) => {
                -direction[slot] * domain.grid.volume[cell] / domain.volume
            }
            _ => 0.0,
        }
    }
}
