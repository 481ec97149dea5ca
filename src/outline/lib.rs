//! From the boundary of a plane region to a few graded blocks. It knows no physics but the thickness of wall layers.
//!
//! | module | makes |
//! | --- | --- |
//! | [`read`] | strokes, from drawings, points and the borders of meshes |
//! | `region` | the sides of the fluid, from strokes in any order |
//! | `background` | triangles that are as fine as the shape asks, and on them a cross field that follows the sides |
//! | `layout` | rectangular patches between lines of that field, and the rows of cells that cross them |
//! | `quads` | one coarse conforming mesh, smoothed, as a map of the region |
//! | `grading` | the cells of each band of that map, and the blocks |

mod background;
mod design;
mod fault;
mod grading;
mod layout;
mod quads;
pub mod read;
mod region;
mod sparse;
mod stroke;
mod table;
#[cfg(test)]
mod tests;

pub use design::Design;
pub use fault::{Fault, FaultKind};
pub use grading::{Flow, WallFace, WallLayer, Wishes};
pub use region::{Boundaries, Region, Role};
pub use stroke::{MAX_STROKES, Stroke, far_field, fillet};
