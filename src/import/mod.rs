//! From a two-dimensional simpleFoam case to one of ours. What would change the flow is refused, what would not is
//! listed as dropped, and no code in the case is ever run.

mod boundaries;
mod conversion;
mod folder;
mod inflow;
mod keys;
mod patch;
mod physics;
mod turbulence;

pub use conversion::{CASE_FILE, Imported, MESH_FOLDER, import};
