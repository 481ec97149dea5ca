//! Rectangular patches between lines of the cross field, and the rows of coarse cells that cross them.

mod patches;
mod rows;
mod tracing;

pub use patches::{Arc, Patches};
pub use rows::Rows;
