//! Fitting a closure's coefficients to measurements, by least squares within bounds.

mod error;
mod fit;
mod progress;
mod report;
mod subject;
mod unknown;
mod velocity;

pub use error::FitError;
pub use fit::{Options, calibrate};
pub use progress::resume;
pub use subject::{Measurements, Subject};
pub use unknown::Unknown;
