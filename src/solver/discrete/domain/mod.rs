//! What does not change while a flow is solved.

mod conditions;
mod correction;
mod heating;
mod obstacles;
mod physics;
mod region;
mod scalar;
mod solids;
mod speeds;
mod time;
mod wall_layers;
mod wall_lines;

pub use conditions::{Condition, Kind};
pub use obstacles::Gate;
pub use physics::Physics;
pub use region::{Domain, fluid_grid};
pub use solids::{Facet, Neighbour, SolidCell};
pub use time::{Past, TimeDerivative};
pub use wall_layers::Transition;
pub use wall_lines::{WallLine, tangent, width};
