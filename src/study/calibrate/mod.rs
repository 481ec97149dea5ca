//! Fitting a closure's coefficients, or the weights of its network, to measurements, by least squares within bounds.

mod descent;
mod error;
mod fit;
mod least_squares;
mod progress;
mod report;
mod runs;
mod subject;
mod unknown;
mod velocity;

pub use error::FitError;
pub use fit::calibrate;
pub use progress::resume;
pub use runs::Options;
pub use subject::{Measurements, Subject};
pub use unknown::Unknown;
