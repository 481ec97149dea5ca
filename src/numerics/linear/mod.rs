//! Five-point systems: line relaxation for transport, and multigrid for pressure.
//!
//! Every stencil here is an M-matrix, stored as its couplings (the negated off-diagonals) and its
//! row sums. Elimination then needs no subtraction, and loses nothing on very thin cells.

mod direct;
mod elimination;
mod line;
mod links;
mod multigrid;
mod poisson;
mod reduction;
mod relaxation;
#[cfg(test)]
mod tests;

pub use line::Lines;
pub use multigrid::PoissonSolver;
pub use poisson::Poisson;
pub use relaxation::Stencil;
