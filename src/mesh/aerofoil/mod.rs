//! An aerofoil from its name or a file of coordinates, and the C grid round it.

mod coordinates;
mod grid;
mod march;
mod naca;
mod outline;
mod reshaping;
mod resolution;
mod sizing;
mod spline;
#[cfg(test)]
mod tests;
mod tridiagonal;

pub use coordinates::Elements;
pub use grid::{CGrid, FAR_FIELD, WALL};
pub use outline::{Aerofoil, SIDES};
pub use reshaping::{Flap, Misshapen};
pub use resolution::Resolution;
