//! Solids, porous zones, screens, fans, and viscosities that follow a formula.

mod gradients;
mod input;
mod porous;
mod rheology;
mod solids;

use rans2d::{Overrides, Results};

use crate::solving::{converged, figure, load};

const FAN: &str = include_str!("../../data/zones/fan.toml");
const FILTER: &str = include_str!("../../data/zones/filter.toml");
const PLUG: &str = include_str!("../../data/zones/plug.toml");
const POWER_LAW: &str = include_str!("../../data/zones/power_law.toml");
const RIB: &str = include_str!("../../data/zones/rib.toml");
const SLABS: &str = include_str!("../../data/zones/slabs.toml");

fn tight() -> Overrides {
    Overrides::default().set("solver.tolerance", 1e-8)
}

fn with(settings: &[(&str, &str)]) -> Overrides {
    settings.iter().fold(Overrides::default(), |overrides, (key, value)| overrides.set(key, value))
}

#[track_caller]
fn assert_close(ours: f64, exact: f64, share: f64) {
    assert!((ours / exact - 1.0).abs() < share, "{ours} is not {exact}");
}

/// The `error` is below 0.5 % on the case's own grid, and falls at second order.
#[track_caller]
fn assert_second_order(text: &str, overrides: Overrides, error: impl Fn(&Results) -> f64) {
    let [coarse, fine] = [1.0, 2.0].map(|factor| error(&converged(text, overrides.clone().refine(factor))).abs());
    println!("errors {coarse:.2e} and {fine:.2e}, order {:.2}", (coarse / fine).log2());
    assert!(coarse < 5e-3 && (coarse / fine).log2() > 1.8, "{coarse:e}, {fine:e}");
}
