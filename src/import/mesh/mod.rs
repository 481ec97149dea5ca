//! The mesh of a case, in the plane: its `polyMesh`, or what `blockMesh` and the utilities after it would make.

mod blocks;
mod converted;
mod export;
mod joins;
mod making;
mod motions;
mod patch;
mod patching;
mod plane_mesh;
mod preparation;
mod sets;
mod shape;
mod sheet;
mod snappy;
mod solid;

pub use export::MESH_FOLDER;
pub use patch::Patch;
pub use plane_mesh::{Likeness, PlaneMesh};
pub use preparation::prepare;
pub use shape::Shape;
pub use solid::{cross, unit};
