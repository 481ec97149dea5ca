//! What does not change while a flow is solved.

mod conditions;
mod correction;
mod physics;
mod region;
mod scalar;

pub use conditions::{Condition, Kind};
pub use physics::Physics;
pub use region::Domain;
