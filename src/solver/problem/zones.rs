//! What fills the zones of a mesh. Heat is in the solver's units: over rho c_p of the fluid.

use super::profile::Profile;
use rans2d_base::tensor::{Tensor, Vector, norm};

#[derive(Clone)]
pub struct Zone {
    pub matter: Matter,
    /// In unit volume and time.
    pub heat_source: Option<Profile<f64>>,
}

#[derive(Clone)]
pub enum Matter {
    Fluid,
    Porous(Porous),
    Solid(Solid),
}

/// Its resistances, in 1/m^2 and 1/m.
#[derive(Clone, Copy)]
pub struct Porous {
    pub darcy: Tensor,
    pub forchheimer: Tensor,
}

impl Porous {
    /// On unit mass of a fluid with this superficial `velocity`.
    pub fn force(&self, viscosity: f64, velocity: Vector) -> Vector {
        -(viscosity * self.darcy + 0.5 * norm(velocity) * self.forchheimer) * velocity
    }

    /// For each component, at least the rate at which that force answers the velocity.
    pub fn rates(&self, viscosity: f64, speed: f64) -> Vector {
        (viscosity * self.darcy + speed * self.forchheimer).0.map(|row| row.map(f64::abs).iter().sum())
    }
}

/// capacity dT/dt = div(conductivity grad T) + heat_source.
#[derive(Clone)]
pub struct Solid {
    pub conductivity: Tensor,
    /// Zero if the flow is steady and none was given.
    pub capacity: f64,
    /// The jump of T for a unit flux, on its border with each zone.
    pub contact_resistance: Vec<f64>,
}

impl Zone {
    pub fn porous(&self) -> Option<&Porous> {
        if let Matter::Porous(porous) = &self.matter { Some(porous) } else { None }
    }

    pub fn solid(&self) -> Option<&Solid> {
        if let Matter::Solid(solid) = &self.matter { Some(solid) } else { None }
    }
}
