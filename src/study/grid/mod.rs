//! How far the results of a case depend on its grid.

mod family;
mod report;
mod richardson;
mod spacing;
mod trend;

pub use family::{Grids, bridged_walls};
pub use report::report;
pub use trend::Trend;
