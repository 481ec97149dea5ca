//! From a problem to its solution. Each module uses only those before it: `problem`, `discrete`, `smoother`,
//! `cycle`, `run`.

mod cycle;
mod discrete;
mod problem;
mod run;
mod smoother;
#[cfg(test)]
mod tests;

pub use problem::outcome::*;
pub use problem::statement::*;
pub use run::solve;
