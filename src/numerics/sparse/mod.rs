//! Sparse linear systems that are no stencil: a factorisation, and a Krylov method that makes up for its errors.

mod dense;
mod dissection;
mod frontal;
mod gmres;
mod neighbourhoods;
#[cfg(test)]
mod tests;

pub use dissection::dissection;
pub use frontal::{Factors, Tree};
pub use gmres::{gmres, multiply};
pub use neighbourhoods::Neighbourhoods;

/// By rows.
pub type Matrix = sprs::CsMatI<f64, u32, usize>;
