//! What does not change while a flow is solved.

mod conditions;
mod correction;
mod physics;
mod region;
mod scalar;
mod time;

pub use conditions::{Condition, Kind};
pub use physics::Physics;
pub use region::Domain;
pub use time::{Past, TimeDerivative};
