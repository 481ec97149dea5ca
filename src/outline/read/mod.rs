//! Outlines as they come: drawings, tables of points, and the borders of meshes.

pub mod dxf;
mod pen;
pub mod points;
pub mod svg;

use rans2d_mesh::Curve;

/// A curve of a file.
#[derive(Clone)]
pub struct Figure {
    pub curve: Curve,
    /// What the file calls it, the most particular name first.
    pub names: Vec<String>,
}
