//! The equations on one grid. Nothing here knows of relaxation, cycles or work.
//!
//! A [`Domain`] and a [`State`] give the [`Derived`] fields, and all three give the [`residual`].

pub mod derived;
mod domain;
pub mod equations;
pub mod lift;
mod residual;
mod rows;
mod seams;
mod state;
pub mod tensors;

pub use derived::Derived;
pub use domain::{
    Condition, Domain, Facet, Gate, Kind, Neighbour, Past, Physics, SolidCell, TimeDerivative, Transition, fluid_grid,
};
pub use equations::Flow;
pub use residual::{drive, residual};
pub use rows::Residual;
pub use state::{State, blank_fields};
