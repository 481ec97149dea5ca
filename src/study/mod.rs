//! Many runs: validation, grid studies, comparisons, sweeps, polars and calibration.

mod batch;
pub mod calibrate;
pub mod compare;
mod cores;
pub mod grid;
pub mod polar;
pub mod sweep;
pub mod validate;

pub use batch::{Batch, Labelled};
pub use cores::{StopWhen, across_cores};
