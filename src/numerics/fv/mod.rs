//! Finite-volume operators on one grid level, and between two.

mod convection;
mod corners;
mod gradient;
mod matrix;
mod transfer;
mod transport;
mod upstream;
mod wall_distance;

pub use convection::Convection;
pub use corners::corners;
pub use gradient::{five_point_gradient, gauss_gradient, gradient, shorten_along_skew};
pub use matrix::{Matrix, Slopes};
pub use transfer::Transfer;
pub use transport::{Carried, Exchange, Image, Rows, Transport};
pub use upstream::upstream_excess;
pub use wall_distance::{FAR, WallDistance, sublayer_error};
