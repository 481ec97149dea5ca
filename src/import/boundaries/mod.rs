//! From the conditions of all fields on each patch to one boundary of ours.

mod choice;
mod condition;
mod coupled;
mod given;
mod heat;
mod inflow;
mod pressure;
mod setting;
mod velocity;
mod wall;

pub use choice::{Boundaries, convert};
pub use setting::Setting;
