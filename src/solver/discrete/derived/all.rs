//! The derived fields together, in the order in which they follow from each other.

use super::balances::Balances;
use super::diffusion::Diffusion;
use super::far_field::FarField;
use super::gradients::Gradients;
use super::pressure::PressureForce;
use super::resistance::Resistance;
use super::rhie_chow::RhieChow;
use super::stresses::Stresses;
use super::walls::Walls;
use crate::discrete::{Domain, State};
use crate::problem::unknowns::Unknown;

pub struct Derived {
    pub walls: Walls,
    pub far_field: FarField,
    pub gradients: Gradients,
    pub stresses: Stresses,
    /// Of the scalar, if there is one.
    pub diffusion: Option<Diffusion>,
    pub resistance: Resistance,
    pub rhie_chow: RhieChow,
    pub pressure: PressureForce,
    pub balances: Balances,
    /// Whether the far field, and the march of the e^N method, stay as they are whatever the state.
    pub holds_far_field: bool,
    pub holds_march: bool,
}

impl Derived {
    pub fn new(domain: &Domain) -> Self {
        Self {
            walls: Walls::new(domain),
            far_field: FarField::default(),
            gradients: Gradients::new(domain),
            stresses: Stresses::new(domain),
            diffusion: Diffusion::new(domain),
            resistance: Resistance::new(domain),
            rhie_chow: RhieChow::new(domain),
            pressure: PressureForce::new(domain),
            balances: Balances::new(domain),
            holds_far_field: false,
            holds_march: false,
        }
    }

    pub fn update(&mut self, domain: &Domain, state: &State) {
        self.walls.update(domain, state);
        self.update_gradients(domain, state, |_| true);
        self.update_forces(domain, state, true);
        self.update_balances(domain, state);
    }

    pub fn update_gradients(&mut self, domain: &Domain, state: &State, is_wanted: fn(&Unknown) -> bool) {
        if !self.holds_far_field {
            self.far_field = FarField::of(domain, state, &self.walls);
        }
        self.gradients.update(domain, state, &self.walls, self.far_field, is_wanted);
    }

    /// What acts on the mean flow and the mean scalar. Rhie and Chow's coefficient is kept unless it `renews` that too.
    pub fn update_forces(&mut self, domain: &Domain, state: &State, renews: bool) {
        self.stresses.update(domain, state, &self.gradients);
        if let Some(diffusion) = &mut self.diffusion {
            diffusion.update(domain, state, &self.gradients, &self.stresses);
        }
        self.resistance.update_drags(domain, state, &self.stresses);
        if renews {
            self.rhie_chow.update(domain, state, &self.gradients, &self.stresses, &self.resistance);
        }
        self.resistance.update_passages(domain, state, [0, 1].map(|axis| self.rhie_chow.along(axis)));
        self.pressure.update(domain, state, &self.stresses, &self.resistance, self.far_field);
    }

    pub fn update_balances(&mut self, domain: &Domain, state: &State) {
        if !self.holds_march {
            self.balances.amplification.update(domain, state);
        }
        self.balances.update(domain, state, &self.walls, &self.gradients, &self.stresses, self.diffusion.as_ref());
    }

    /// What molecules and turbulence carry of the scalar into the fluid, through a unit area of a boundary face.
    pub fn scalar_influx(&self, domain: &Domain, state: &State, number: usize) -> f64 {
        self.diffusion.as_ref().map_or(0.0, |diffusion| diffusion.influx(domain, state, &self.walls, number))
    }
}
