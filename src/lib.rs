//! Steady, incompressible, planar and axisymmetric turbulent flow on structured grids.
//!
//! Load a [`Case`], with any [`Overrides`]; solve it; and read the [`Results`].

mod case;
mod cli;
mod closure;
#[cfg(fuzzing)]
pub mod fuzzing;
mod fv;
mod gradient;
mod import;
mod input;
mod lab;
mod library;
mod linear;
mod memory;
mod mesh;
mod output;
mod parallel;
mod plot;
mod post;
mod simd;
mod solver;
mod sparse;
mod study;
mod tensor;

pub use case::{Case, Overrides};
pub use cli::command_line;
pub use gradient::Gradient;
pub use input::InputError;
pub use output::WriteError;
pub use post::{Columns, Results};
pub use solver::{Progress, Status};

/// Runs the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
