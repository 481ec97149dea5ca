//! Blocks of nodes to joined meshes, metrics and coarser levels. Knows no physics.

mod access;
pub mod aerofoil;
mod assemble;
mod checks;
mod curve;
mod drawn;
mod error;
mod file;
mod foreign;
mod inner;
mod joins;
mod motion;
pub mod neutral_map;
mod patches;
pub mod plane;
pub mod plot3d;
mod quality;
pub mod resample;
mod rim;
pub mod section;
mod shape;
mod spacing;
#[cfg(test)]
mod tests;
mod types;
pub mod unstructured;
mod zones;

pub use access::{DisjointSets, FaceShape};
pub use assemble::{MAX_BLOCKS, MAX_CELLS, NamedSide, NodeBlock};
pub use curve::Curve;
pub use drawn::{Drawing, DrawnBlock};
pub use error::{MeshError, UnnamedRun};
pub use file::MeshFile;
pub use motion::{Motion, Rotation};
pub use plane::Xy;
pub use quality::Quality;
pub use shape::Shape;
pub use spacing::{Grading, Spacing};
pub use types::*;
