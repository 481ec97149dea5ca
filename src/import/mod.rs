//! From a two-dimensional OpenFOAM case to one of ours. Each entry is converted, or known to be harmless, or listed, or
//! refused; and no code in the case is ever run.

mod boundaries;
mod conversion;
mod folder;
mod imported;
mod keys;
mod mesh;
mod notes;
mod physics;
mod script;
mod start;

pub use conversion::import;
pub use folder::{case_name, is_foam_case};
pub use imported::{CASE_FILE, Imported};
pub use mesh::MESH_FOLDER;
