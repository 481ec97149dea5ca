//! Each equation, assembled on one strip. The residual and the smoother both call these.

pub mod conduction;
pub mod continuity;
mod flow;
mod forces;
pub mod modelled;
pub mod momentum;
pub mod scalar;

pub use flow::Flow;
