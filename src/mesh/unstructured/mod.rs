//! Meshes that list their cells one by one. A reader gives [`Elements`] in space; those are cut down to
//! [`Quads`] in the plane; and there the blocks are found.

mod blocks;
mod elements;
pub mod gmsh;
pub mod poly_mesh;
mod quads;
pub mod su2;
#[cfg(test)]
mod tests;
mod topology;
pub mod vtk;

pub use blocks::find_blocks;
pub use elements::{AXIS, Border, Elements, Flattened};
pub use quads::Quads;
