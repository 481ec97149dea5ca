//! The SIMPLE iteration on one grid. Each equation is solved for its change.

mod damping;
mod drive;
mod iteration;
mod modelled;
mod momentum;
mod pressure;
mod scalar;
mod step;
mod stresses;

pub use damping::Damping;
pub use iteration::{Smoother, Subject};
