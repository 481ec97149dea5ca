//! From the conditions of all fields on each patch to one boundary of ours.

mod choice;
mod condition;
mod coupled;
mod given;
mod heat;
mod inflow;
mod mach;
mod openings;
mod patches;
mod pressure;
mod setting;
mod sides;
mod turning;
mod velocity;
mod wall;

pub use patches::{Boundaries, convert};
pub use setting::Setting;
