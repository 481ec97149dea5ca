//! Fitting a closure's coefficients to measurements, by least squares within bounds.

mod error;
mod fit;
mod report;
mod subject;
mod unknown;

pub use error::FitError;
pub use fit::calibrate;
pub use subject::Subject;
pub use unknown::Unknown;
