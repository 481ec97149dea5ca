//! The equations of a case: its solver, time, fluid, model, frame, sources and schemes.

mod clock;
mod fluid;
mod frame;
mod functions;
mod models;
mod rheology;
mod scalar;
mod schemes;
mod solver;
mod sources;
mod turbulence;

pub use clock::Clock;
pub use fluid::Fluid;
pub use frame::Frame;
pub use functions::{Argument, piecewise};
pub use scalar::Scalar;
pub use schemes::schemes;
pub use solver::Solver;
pub use sources::Sources;
pub use turbulence::{ASSUMED_INTENSITY, Turbulence, eddy_ratio, inner_value};
