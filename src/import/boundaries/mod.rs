//! From the conditions of all fields on each patch to one boundary of ours.

mod choice;
mod condition;
mod coupled;
mod given;
mod heat;
mod inflow;
mod patches;
mod pressure;
mod setting;
mod velocity;
mod wall;

pub use patches::{Boundaries, convert};
pub use setting::Setting;
