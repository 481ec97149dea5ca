//! The flow solver, through the library.

mod budgets;
mod exact;
pub mod generator;
mod grids;
mod invariance;
mod layouts;
mod openings;
mod published;
mod resolved;
mod robustness;
mod sectors;
mod walls;

use rans2d::Overrides;

use crate::solving::{converged, figure, load};

const STEP: &str = include_str!("../../../benches/cases/step.toml");

fn tight() -> Overrides {
    Overrides::default().set("solver.tolerance", 1e-8)
}
