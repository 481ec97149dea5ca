//! TOML, formulas and tables to a checked problem for the solver. Every error points at its line.

mod as_blocks;
mod boundaries;
mod closure_changes;
mod columns;
mod correction;
mod draft;
mod fluid;
mod forces;
mod given;
mod item;
mod kept;
mod keys;
mod load;
mod meshing;
mod network;
mod outlined;
mod overrides;
mod own_quantities;
mod pilot;
mod reporting;
mod rheology;
mod scalar;
mod scalar_keys;
mod schema;
mod settings;
mod source;
#[cfg(test)]
mod tests;
mod time;
mod timeline;
mod turbulence;
mod types;
mod zones;

pub(crate) use boundaries::Undeveloped;
pub use correction::check_applies;
pub use draft::Draft;
pub use fluid::Units;
pub use meshing::Sketch;
pub use network::CaseNetwork;
pub use own_quantities::OwnQuantity;
pub use schema::json_schema;
pub use types::*;
