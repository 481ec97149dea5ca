//! The SIMPLE iteration on one grid. Each equation is solved for its change.

mod conjugate;
mod conjugate_heat;
mod drive;
mod forcing;
mod iteration;
mod modelled;
mod momentum;
mod pass;
mod pressure;
mod response;
mod scalar;
mod spares;
mod step;
mod stresses;

pub use forcing::Forcing;
pub use iteration::{Smoother, Subject};
