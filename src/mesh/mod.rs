//! Blocks of nodes to joined meshes, metrics and coarser levels. Knows no physics.

mod access;
mod assemble;
mod checks;
mod curve;
mod error;
pub mod grid;
mod joins;
pub mod neutral_map;
mod patches;
pub mod plane;
pub mod plot3d;
mod quality;
pub mod resample;
mod rim;
mod shape;
mod spacing;
#[cfg(test)]
mod tests;
mod types;

pub use access::{DisjointSets, FaceShape};
pub use assemble::{MAX_BLOCKS, MAX_CELLS, NamedSide, NodeBlock};
pub use curve::Curve;
pub use error::MeshError;
pub use quality::Quality;
pub use shape::Shape;
pub use spacing::Spacing;
pub use types::*;
