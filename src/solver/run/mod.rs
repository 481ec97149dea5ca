//! The run as a whole: its strategies, its stopping test and its results.

mod control;
mod forecast;
pub mod gauges;
mod monitor;
pub mod results;
pub mod runaway;
mod start;
pub mod strategy;
#[cfg(test)]
mod tests;
mod watch;

pub use start::{StopOnly, solve};
pub use watch::USABLE_ERROR;
