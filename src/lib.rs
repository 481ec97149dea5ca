//! Steady and unsteady, incompressible, planar and axisymmetric turbulent flow on structured grids.
//!
//! Load a [`Case`], with any [`Overrides`]; solve it; and read the [`Results`]. A [`Batch`] solves many
//! cases at once, such as those of a [`Sweep`] or a [`Polar`].

mod cli;
#[cfg(fuzzing)]
pub mod fuzzing;
mod import;
mod lab;
mod shipped;
mod study;

pub use cli::command_line;
#[doc(inline)]
pub use rans2d_library::{Case, Columns, Gradient, InputError, Overrides, Progress, Results, Status, WriteError};
pub use study::Batch;
pub use study::polar::{Polar, PolarPlan};
pub use study::sweep::Sweep;

/// Runs the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
