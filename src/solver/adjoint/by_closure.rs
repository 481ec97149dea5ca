//! Derivatives with respect to the closure: by a number in each cell, and from one closure to another.

use std::collections::BTreeSet;
use std::slice::from_ref;
use std::sync::Arc;

use super::multipliers::Adjoint;
use super::sums::Sum;
use super::system::{System, Trial, less};
use crate::discrete::{Domain, Physics};
use crate::problem::statement::Problem;
use rans2d_closure::{Closure, Corrected};
use rans2d_numerics::sparse::Neighbourhoods;

/// Of a correction or an output. The equations are linear in them, but for limiters, so a step forwards will do.
const STEP: f64 = 1e-6;

/// The rows of the equations, and the terms of the objective.
type Evaluation = [Vec<f64>; 2];

impl Adjoint {
    /// The derivative with respect to each number of a correction, cell by cell.
    pub fn by_correction(&self, problem: &Problem, corrected: Corrected) -> Vec<f64> {
        System::with(problem, &self.weights, |mut system| {
            let near = (corrected == Corrected::Anisotropy).then(|| system.neighbourhoods());
            let columns = Vec::from_iter((0..corrected.width()).map(|component| {
                self.by_cells(&mut system, near.as_ref(), &|domain| {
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
            let near = system.neighbourhoods();
            let by_output = |(output, &is_source): (usize, &bool)| {
                let near = Some(&near).filter(|_| !is_source);
                self.by_cells(&mut system, near, &|domain| domain.correction.nudge(output, &domain.grid))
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
                changes.push(self.at_places(&system, difference(ahead, &behind)).iter().sum());
            }
            changes
        })
    }

    /// The derivative with respect to the number that an `array` of the domain has for each cell of the mesh. Without
    /// `neighbourhoods`, each acts in its own cell alone, as a factor on a source does.
    fn by_cells(
        &self,
        system: &mut System,
        neighbourhoods: Option<&Neighbourhoods>,
        array: &dyn for<'a> Fn(&'a mut Domain) -> &'a mut Vec<f64>,
    ) -> Vec<f64> {
        let (places, before) = (system.places.clone(), array(&mut system.domain).clone());
        let (mut trial, mut slopes) = (system.trial(&self.unknowns.values).held(system), vec![0.0; places.len()]);
        let lagrangian = |trial: &mut Trial| self.at_places(system, evaluate(system, trial));
        let held: Vec<(Sum, f64)> = Sum::of_stresses(&system.domain)
            .map(|sum| (sum, sum.effect(system, &mut trial, &lagrangian).iter().sum()))
            .collect();
        let with_sums = |system: &System, trial: &mut Trial| {
            let [rows, mut terms] = evaluate(system, trial);
            for (sum, slope) in &held {
                let own = sum.terms_as_evaluated(system.flow(trial));
                terms.iter_mut().zip(own).for_each(|(term, own)| *term += slope * own);
            }
            [rows, terms]
        };
        let unchanged = with_sums(system, &mut trial);
        let colour = |cell: usize| neighbourhoods.map_or(0, |own| own.colour[places[cell] as usize]);
        for own in BTreeSet::from_iter((0..places.len()).map(colour)) {
            let cells = || (0..places.len()).filter(|&cell| colour(cell) == own);
            let stepped = array(&mut system.domain);
            cells().for_each(|cell| stepped[places[cell] as usize] += STEP);
            let change = self.at_places(system, difference(with_sums(system, &mut trial), &unchanged));
            array(&mut system.domain).copy_from_slice(&before);
            for cell in cells() {
                let place = places[cell] as usize;
                let near = neighbourhoods.map_or(from_ref(&place), |own| &own.near[place]);
                slopes[cell] = near.iter().map(|&place| change[place]).sum::<f64>() / STEP;
            }
        }
        slopes
    }

    /// The share of each place in f - l.R.
    fn at_places(&self, system: &System, [rows, mut terms]: Evaluation) -> Vec<f64> {
        for ((&(_, place), row), multiplier) in system.numbering.unknowns.iter().zip(rows).zip(&self.multipliers) {
            terms[place] -= multiplier * row;
        }
        terms
    }
}

fn difference([rows, terms]: Evaluation, [rows_before, terms_before]: &Evaluation) -> Evaluation {
    [less(rows, rows_before), less(terms, terms_before)]
}

fn evaluate(system: &System, trial: &mut Trial) -> Evaluation {
    let rows = system.rows(trial);
    [rows, system.terms_as_evaluated(trial)]
}
