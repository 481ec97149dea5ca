//! Derivatives with respect to the closure: by a number in each cell, and from one closure to another.

use std::sync::Arc;

use super::multipliers::Adjoint;
use super::probes::{Probe, probes, with_stress_in_outlet};
use super::system::{System, Trial, less};
use crate::discrete::{Domain, Physics};
use crate::problem::statement::Problem;
use rans2d_closure::{Closure, Corrected};
use rans2d_numerics::sparse::Neighbourhoods;

/// Of a correction or an output. The equations are linear in them, but for limiters, so a step forwards will do.
const STEP: f64 = 1e-6;

/// The rows of the equations, and the terms of the objective.
type Evaluation = [Vec<f64>; 2];

/// Which cells can be stepped together.
struct Groups {
    probes: Vec<Probe>,
    /// `None` if each acts in itself alone.
    neighbourhoods: Option<Neighbourhoods>,
}

impl Groups {
    /// For a factor on a source.
    fn of_sources(System { places, .. }: &System) -> Self {
        Self { probes: vec![Probe::Together((0..places.len()).collect())], neighbourhoods: None }
    }

    fn of_stresses(system @ System { domain, places, .. }: &System) -> Self {
        let (near, far) = (system.neighbourhoods(), with_stress_in_outlet(domain).map(|cell| ((), cell)).collect());
        let probes = probes(places.iter().map(|&place| ((), place as usize)), &far, &near);
        Self { probes, neighbourhoods: Some(near) }
    }
}

impl Adjoint {
    /// The derivative with respect to each number of a correction, cell by cell.
    pub fn by_correction(&self, problem: &Problem, corrected: Corrected) -> Vec<f64> {
        System::with(problem, &self.weights, |mut system| {
            let is_stress = corrected == Corrected::Anisotropy;
            let groups = if is_stress { Groups::of_stresses(&system) } else { Groups::of_sources(&system) };
            let columns = Vec::from_iter((0..corrected.width()).map(|component| {
                self.by_cells(&mut system, &groups, &|domain| {
                    domain.correction.column(corrected, component, &domain.grid)
                })
            }));
            (0..system.places.len()).flat_map(|cell| columns.iter().map(move |column| column[cell])).collect()
        })
    }

    /// For each output of the closure's network, the derivative with respect to its value in each cell. `are_sources`
    /// tells which of them are factors on a source.
    pub fn by_outputs(&self, problem: &Problem, are_sources: &[bool]) -> Vec<Vec<f64>> {
        System::with(problem, &self.weights, |mut system| {
            let groups = [Groups::of_stresses(&system), Groups::of_sources(&system)];
            let by_output = |(output, &is_source): (usize, &bool)| {
                let groups = &groups[usize::from(is_source)];
                self.by_cells(&mut system, groups, &|domain| domain.correction.nudge(output, &domain.grid))
            };
            are_sources.iter().enumerate().map(by_output).collect()
        })
    }

    /// For each pair, by how much f - l.R is greater with the first than with the second. They take the place of the
    /// problem's closure, and differ from it in nothing but their stress and their balances.
    pub fn between_closures(&self, problem: &Problem, pairs: &[[Arc<dyn Closure>; 2]]) -> Vec<f64> {
        let with = |closure: &Arc<dyn Closure>| Problem { closure: Arc::clone(closure), ..problem.clone() };
        let problems: Vec<Problem> = pairs.as_flattened().iter().map(with).collect();
        System::with(problem, &self.weights, |system| {
            let Domain { physics, grid, conditions, .. } = &system.domain;
            let of = |problem| Physics::new(problem, grid, conditions);
            let mut all: Vec<Physics> = problems.iter().map(of).collect();
            all.iter_mut().for_each(|own| own.flat_share = physics.flat_share);
            let (mut trial, mut system) = (system.trial(&self.unknowns.values), system);
            let mut changes = Vec::new();
            for pair in all.as_chunks::<2>().0 {
                let [ahead, behind] = pair.each_ref().map(|physics| {
                    system.domain.physics = physics;
                    evaluate(&system, &mut trial)
                });
                changes.push(self.change(&system, ahead, &behind).iter().sum());
            }
            changes
        })
    }

    /// The derivative with respect to the number that an `array` of the domain has for each cell of the mesh.
    fn by_cells(
        &self,
        system: &mut System,
        Groups { probes, neighbourhoods }: &Groups,
        array: &dyn for<'a> Fn(&'a mut Domain) -> &'a mut Vec<f64>,
    ) -> Vec<f64> {
        let (places, before) = (system.places.clone(), array(&mut system.domain).clone());
        let (mut trial, mut slopes) = (system.trial(&self.unknowns.values), vec![0.0; places.len()]);
        let unchanged = evaluate(system, &mut trial);
        for probe in probes {
            let stepped = array(&mut system.domain);
            probe.members().iter().for_each(|&cell| stepped[places[cell] as usize] += STEP);
            let change = self.change(system, evaluate(system, &mut trial), &unchanged);
            array(&mut system.domain).copy_from_slice(&before);
            for &cell in probe.members() {
                let place = places[cell] as usize;
                let own: f64 = match (probe, neighbourhoods) {
                    (Probe::Alone(_), _) => change.iter().sum(),
                    (_, Some(Neighbourhoods { near, .. })) => near[place].iter().map(|&place| change[place]).sum(),
                    (_, None) => change[place],
                };
                slopes[cell] = own / STEP;
            }
        }
        slopes
    }

    /// That of f - l.R at each place.
    fn change(&self, system: &System, [rows, terms]: Evaluation, [rows_before, terms_before]: &Evaluation) -> Vec<f64> {
        let (rows, mut change) = (less(rows, rows_before), less(terms, terms_before));
        for ((&(_, place), row), multiplier) in system.numbering.unknowns.iter().zip(rows).zip(&self.multipliers) {
            change[place] -= multiplier * row;
        }
        change
    }
}

fn evaluate(system: &System, trial: &mut Trial) -> Evaluation {
    let rows = system.rows(trial);
    [rows, system.terms_as_evaluated(trial)]
}
