//! The discrete adjoint of the residual R(x). For an objective f, the multipliers l solve (dR/dx)^T l = df/dx. The
//! derivative of f with respect to anything else in the problem is then that of f - l.R at a fixed x.

mod by_closure;
mod coupling;
mod differences;
mod jacobian;
mod linearised;
mod multipliers;
mod numbering;
mod objective;
mod probes;
mod steps;
mod sums;
mod system;
mod transposed;

pub use linearised::Linearised;
pub use multipliers::{Adjoint, AdjointError, Nearby};
