//! Triangles that are as fine as the shape asks, and a cross field on them. They only guide the layout.

mod field;
mod sampling;
mod triangles;

pub use field::CrossField;
pub use triangles::{Beyond, Triangles};
