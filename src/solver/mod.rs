//! From a problem to its solution. Each module uses only those before it: `problem`, `discrete`, `smoother`,
//! `cycle`, `run`, `adjoint`.

mod adjoint;
mod cycle;
mod discrete;
mod problem;
mod run;
mod smoother;
#[cfg(test)]
mod tests;

pub use adjoint::{Adjoint, AdjointError};
pub use problem::correction::{Corrected, Correction};
pub use problem::outcome::*;
pub use problem::series::{FacePart, Series, Weights};
pub use problem::statement::*;
pub use run::solve;
