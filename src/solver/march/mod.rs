//! Unsteady flow: implicit steps in time, their length, and the means over them.

mod control;
mod disturbance;
mod means;
mod outcome;
mod pace;
mod past;
mod regime;
mod rhythm;
mod saved;
mod stage;
mod statement;
mod stepper;
mod track;
mod tuning;

pub use control::march;
pub use outcome::{Course, Marched, Moment, Witness};
pub use regime::{Regime, Span};
pub use saved::{Saved, Story};
pub use stage::Onset;
pub use statement::{Schedule, Timing};
