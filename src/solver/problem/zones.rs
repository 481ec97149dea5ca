//! What fills the zones of a mesh. Heat is in the solver's units: over rho c_p of the fluid.

use super::statement::Profile;
use rans2d_base::tensor::Tensor;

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

/// The force on unit mass is -(nu darcy + |u| forchheimer / 2) u, with u the superficial velocity.
#[derive(Clone, Copy)]
pub struct Porous {
    pub darcy: Tensor,
    pub forchheimer: Tensor,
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
