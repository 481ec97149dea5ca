//! The outline of the mesh that `snappyHexMesh` would make: a cut through its blocks and its surfaces.

mod cut;
mod geometry;
mod region;
mod surface;

pub use cut::cut;
