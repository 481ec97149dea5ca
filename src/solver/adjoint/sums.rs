//! Sums along a boundary that act all along it, or further. A held trial keeps each as it is, so that all else is local.

use super::system::{System, Trial, less};
use crate::discrete::derived::FarField;
use crate::discrete::{Domain, Flow};

/// Of a difference, over the size of the sum.
const STEP: f64 = 1e-7;

#[derive(Clone, Copy)]
pub enum Sum {
    /// One part of the force on the walls, which a far field answers.
    Force(usize),
    /// The mean of the normal stress that the pressure holds, over the outlet with this number.
    Stress(usize),
}

impl Sum {
    /// None depends on those after it.
    pub fn all(domain: &Domain) -> impl Iterator<Item = Self> + use<> {
        let parts = if domain.physics.problem.stream_round_body().is_some() { 2 } else { 0 };
        (0..parts).map(Self::Force).chain(Self::of_stresses(domain))
    }

    pub fn of_stresses(domain: &Domain) -> impl Iterator<Item = Self> + use<> {
        (0..if domain.physics.resolves_nonlinear_stress() { domain.outlets().len() } else { 0 }).map(Self::Stress)
    }

    /// Its term at each place.
    pub fn terms(self, system: &System, trial: &mut Trial) -> Vec<f64> {
        match self {
            Self::Force(_) => trial.derived.walls.update(&system.domain, &trial.state),
            Self::Stress(_) => system.update_stresses(trial),
        }
        self.terms_as_evaluated(system.flow(trial))
    }

    pub fn terms_as_evaluated(self, Flow { domain, state, derived }: Flow) -> Vec<f64> {
        let mut terms = domain.grid.zeros();
        match self {
            Self::Force(axis) => {
                FarField::forces(domain, state, &derived.walls).for_each(|(cell, force)| terms[cell] += force[axis]);
            }
            Self::Stress(outlet) => {
                let faces = || domain.outlets()[outlet].iter().map(|&number| &domain.grid.boundary[number]);
                let area: f64 = faces().map(|face| face.area).sum();
                faces().for_each(|face| terms[face.cell] += derived.stresses.in_pressure(face.cell) * face.area / area);
            }
        }
        terms
    }

    /// The derivatives by it of what is `read` from a held trial.
    pub fn effect(self, system: &System, trial: &mut Trial, read: &dyn Fn(&mut Trial) -> Vec<f64>) -> Vec<f64> {
        let Flow { domain, state, derived } = system.flow(trial);
        let (force, stresses) =
            (FarField::force(domain, state, &derived.walls), derived.pressure.held_stresses.clone());
        let length = if matches!(self, Self::Force(_)) { domain.physics.width } else { 1.0 };
        let step = STEP * domain.physics.speed.powi(2) * length;
        let [ahead, behind, _] = [step, -step, 0.0].map(|step| {
            match self {
                Self::Force(axis) => {
                    let mut force = force;
                    force[axis] += step;
                    trial.derived.far_field = FarField::answering(&system.domain, force);
                }
                Self::Stress(outlet) => trial.derived.pressure.held_stresses[outlet] = stresses[outlet] + step,
            }
            read(trial)
        });
        less(ahead, &behind).into_iter().map(|change| change / (2.0 * step)).collect()
    }
}

impl Trial {
    /// Evaluated once, after which only what acts within a neighbourhood follows its state.
    pub fn held(mut self, system: &System) -> Self {
        self.derived.update(&system.domain, &self.state);
        (self.derived.holds_far_field, self.derived.holds_march) = (true, true);
        let stresses =
            Sum::of_stresses(&system.domain).map(|sum| sum.terms_as_evaluated(system.flow(&self)).iter().sum());
        self.derived.pressure.held_stresses = stresses.collect();
        self
    }
}
