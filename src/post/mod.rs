//! From a solution to what an engineer asks of it: wall tables, profiles and named quantities.

mod advice;
mod bubbles;
mod cells;
mod columns;
mod flow;
mod headline;
mod heat;
mod inner;
mod layer;
mod loads;
mod objective;
mod openings;
mod profile;
mod quantities;
mod realizability;
mod results;
mod runaway;
mod sensitivity;
mod stream;
mod survey;
mod transfer;
mod units;
mod wall;

pub use columns::Columns;
pub use flow::{Flow, STRESSES};
pub use headline::{Comparison, headline_names};
pub use heat::{Difference, SCALAR_FLUXES};
pub use inner::InnerProfile;
pub use loads::Loads;
pub use objective::Objective;
pub use quantities::{Quantity, check_quantities};
pub use results::Results;
pub use survey::MeshSurvey;
pub use transfer::transfer;
pub use wall::Wall;
