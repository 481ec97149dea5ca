//! The blocks of the coarse mesh, and the fine cells across each of its bands.
//!
//! All lengths here are in the units of the chords' widths, so one distribution serves the whole of a band.

mod bands;
mod blocks;
mod flow;
mod shape;
mod sizes;
mod spacing;

pub use bands::Bands;
pub use blocks::Block;
pub use flow::{Flow, WallFace, WallLayer, Wishes};
pub use sizes::Sizes;
pub use spacing::Spacing;
