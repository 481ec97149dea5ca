//! From a problem to its solution. Each module uses only those before it: `problem`, `discrete`, `smoother`,
//! `cycle`, `run`, `march`, `inspection`, `adjoint`.

mod adjoint;
pub mod cycle;
pub mod discrete;
mod inspection;
pub mod march;
pub mod problem;
mod run;
pub mod smoother;

pub use adjoint::{Adjoint, AdjointError, Linearised, Nearby};
pub use inspection::for_each_point;
pub use problem::outcome::*;
pub use problem::series::{FacePart, Series, Weights};
pub use problem::statement::*;
pub use problem::zones::*;
pub use rans2d_closure::{Corrected, Correction};
pub use run::{StopOnly, USABLE_ERROR, solve};
