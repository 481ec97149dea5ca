//! The discrete equations and the objective as functions of one vector of unknowns.

use std::collections::BTreeSet;

use super::numbering::{Family, Numbering};
use super::objective;
use super::steps::FLAT_SHARE;
use crate::discrete::equations::continuity;
use crate::discrete::{Derived, Domain, Flow, Residual, State, residual};
use crate::inspection::with_domain;
use crate::problem::series::Weights;
use crate::problem::statement::Problem;
use crate::problem::unknowns::{MODELLED, PRESSURE, TURBULENCE};
use crate::run::results::places;
use rans2d_numerics::grid::Placement;
use rans2d_numerics::sparse::Neighbourhoods;

pub struct System<'a> {
    pub domain: Domain<'a>,
    pub placement: Placement<'a>,
    /// Of the mesh's cells.
    pub places: Vec<u32>,
    pub numbering: Numbering,
    weights: Weights,
    /// A cell of each region of the fluid in which no boundary holds the pressure.
    anchors: Vec<usize>,
}

/// A state, and the arrays in which it is evaluated.
pub struct Trial {
    pub state: State,
    pub derived: Derived,
    residual: Residual,
}

impl System<'_> {
    pub fn with<R>(problem: &Problem, weights: &Weights, work: impl FnOnce(System) -> R) -> R {
        with_domain(
            problem,
            |physics| physics.flat_share = FLAT_SHARE,
            |domain, placement| {
                let places = places(&domain, &placement);
                let weights = objective::with_level_of_pressure(&domain, &places, weights.clone());
                let (anchors, numbering) = (anchors(&domain, &places), Numbering::new(&domain));
                work(System { domain, placement, places, numbering, weights, anchors })
            },
        )
    }

    pub fn neighbourhoods(&self) -> Neighbourhoods {
        Neighbourhoods::new(&self.domain.grid, self.domain.solid_pairs())
    }

    pub fn trial(&self, values: &[f64]) -> Trial {
        let mut state = State::blank(&self.domain);
        self.numbering.set(&mut state, values.iter().copied());
        Trial { state, derived: Derived::new(&self.domain), residual: Residual::zeros(&self.domain) }
    }

    /// As it was last evaluated.
    pub fn flow<'a>(&'a self, Trial { state, derived, .. }: &'a Trial) -> Flow<'a> {
        Flow { domain: &self.domain, state, derived }
    }

    /// The residual, in a form with the same solutions: continuity is that of the state's own fluxes, which keeps its
    /// rows short, and in a closed region the one such row that the others imply gives way to the level of the pressure.
    pub fn rows(&self, trial: &mut Trial) -> Vec<f64> {
        let (domain, Trial { state, derived, residual: rows }) = (&self.domain, trial);
        residual(domain, state, derived, rows);
        domain.grid.for_strips(&mut rows.cells[PRESSURE][..], |strip, rows| {
            continuity::net_inflow(domain, strip, strip.around_all(&state.flux), rows);
        });
        for &cell in &self.anchors {
            rows.cells[PRESSURE][cell] = state.fields[PRESSURE][cell];
        }
        for unknown in domain.physics.unknowns.within(MODELLED).filter(|unknown| unknown.is_held_at_walls()) {
            for ((cell, _), held) in domain.wall_cells().zip(&rows.wall_cells) {
                rows.cells[unknown.slot][cell] = held[unknown.slot - TURBULENCE];
            }
        }
        let row = |&(family, place): &(Family, usize)| match family {
            Family::Field(slot) => rows.cells[slot][place],
            Family::Drive => rows.drive,
            Family::Flux(axis) => rows.faces[axis][place],
        };
        self.numbering.unknowns.iter().map(row).collect()
    }

    /// The objective's term at each place.
    pub fn terms(&self, trial: &mut Trial) -> Vec<f64> {
        self.update_stresses(trial);
        self.terms_as_evaluated(trial)
    }

    /// With all else that the results rest on. Rhie and Chow's coefficient enters them at gates alone.
    pub fn update_stresses(&self, Trial { state, derived, .. }: &mut Trial) {
        derived.walls.update(&self.domain, state);
        derived.update_gradients(&self.domain, state, |unknown| !MODELLED.contains(&unknown.slot));
        derived.update_forces(&self.domain, state, !self.domain.obstacles.gates.is_empty());
    }

    /// The same, for a trial whose rows or terms have just been found.
    pub fn terms_as_evaluated(&self, trial: &Trial) -> Vec<f64> {
        objective::terms(self.flow(trial), &self.placement, &self.places, &self.weights)
    }
}

fn anchors(domain: &Domain, places: &[u32]) -> Vec<usize> {
    let (problem, mesh) = (domain.physics.problem, &domain.physics.problem.mesh);
    let regions = mesh.regions(|block| problem.solid_in(block).is_some());
    let held =
        domain.grid.boundary.iter().zip(&domain.conditions).filter(|(_, condition)| condition.kind.holds_pressure());
    let held: BTreeSet<usize> = held.map(|(face, _)| face.patch).collect();
    let open: BTreeSet<usize> =
        held.into_iter().flat_map(|patch| &mesh.patches[patch].faces).map(|face| regions[face.edge.block]).collect();
    let closed = (0..regions.len())
        .filter(|&block| regions[block] == block && problem.solid_in(block).is_none() && !open.contains(&block));
    closed
        .map(|block| &mesh.blocks[block])
        .map(|block| places[block.first_cell + block.cells[0] * block.cells[1] / 2] as usize)
        .collect()
}

pub fn less(mut values: Vec<f64>, others: &[f64]) -> Vec<f64> {
    values.iter_mut().zip(others).for_each(|(own, other)| *own -= other);
    values
}
