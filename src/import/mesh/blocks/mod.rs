//! The mesh that `blockMesh` makes of a `blockMeshDict`, with the same nodes.

mod assembly;
mod block;
mod curve;
mod dictionary;
mod grading;

pub use assembly::build;
