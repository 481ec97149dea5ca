//! Pointwise turbulence physics. Knows no mesh.

mod baseline;
mod catalogue;
mod coefficients;
mod contract;
mod elementary;
mod entry;
mod error;
mod field;
mod k_epsilon;
mod k_omega_sst;
mod kinematics;
mod laminar;
mod launder_sharma;
mod model;
mod nonlinear;
mod own_layer;
mod point;
mod realizable;
mod registry;
mod rng;
mod rows;
mod scalar_flux;
mod second_moment;
mod shih_zhu_lumley;
#[cfg(test)]
mod tests;
mod thermal_law;
mod two_equation;
pub mod wall_law;

pub use catalogue::{CATALOGUE, LEFT_OUT};
pub use coefficients::{Coefficient, Coefficients, without_limiter};
pub use contract::*;
pub use elementary::smallest_eigenvalue;
pub use entry::Entry;
pub use error::ModelError;
pub use field::*;
pub use kinematics::{outer, spin};
pub use laminar::laminar;
pub use model::{CUSTOM, Model};
pub use nonlinear::custom::{RELATION_KEYS, build_custom, relation_formula};
pub use point::*;
pub use registry::{build, build_without_mesh};
pub use rows::balances_at;
pub use scalar_flux::{SCALAR_FLUX_MODELS, ScalarFlux, ScalarFluxEntry, ScalarPoint, published_buoyancy_coefficients};
pub use second_moment::{Anisotropy, RAPID_PARTS, SLOW_PARTS, SecondMoment, Shear};
pub use thermal_law::ThermalLaw;
