//! Steady and unsteady, incompressible, planar and axisymmetric turbulent flow on structured grids.
//!
//! Load a [`Case`], with any [`Overrides`]; solve it; and read the [`Results`]. This is the package `rans2d`
//! without its commands. Whatever is hidden from these pages serves those commands, and may change.

#[doc(hidden)]
pub mod case;
mod gradient;
#[doc(hidden)]
pub mod marching;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod plot;
#[doc(hidden)]
pub mod post;
mod solving;

pub use case::{Case, Overrides};
pub use gradient::Gradient;
pub use output::WriteError;
pub use post::{Columns, Results};
pub use rans2d_input::InputError;
pub use rans2d_solver::{Progress, Status};
