//! The mesh of a case, in the plane: its `polyMesh`, or what `blockMesh` and the utilities after it would make.

mod blocks;
mod export;
mod joins;
mod patch;
mod patching;
mod plane_mesh;
mod preparation;
mod sets;
mod solid;

pub use export::MESH_FOLDER;
pub use patch::Patch;
pub use plane_mesh::PlaneMesh;
pub use preparation::prepare;
pub use sets::shape_cells;
pub use solid::{cross, unit};
