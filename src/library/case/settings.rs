//! The `[solver]` table.

use super::item::Item;
use rans2d_closure::Closure;
use rans2d_input::Result;
use rans2d_input::document::{Node, Value};
use rans2d_solver::{Algorithm, Convection, Settings, Start};

pub const CONVECTION: &[(&str, Convection)] = &[
    ("linear-upwind", Convection::LinearUpwind),
    ("quick", Convection::Quick),
    ("central", Convection::Central),
    ("bounded", Convection::Bounded),
    ("upwind", Convection::Upwind),
];
pub const TURBULENCE_CONVECTION: &[(&str, Convection)] =
    &[("bounded", Convection::Bounded), ("upwind", Convection::Upwind)];
pub const ALGORITHMS: &[(&str, Algorithm)] = &[("simplec", Algorithm::Simplec), ("simple", Algorithm::Simple)];
pub const STARTS: &[(&str, Start)] = &[("turbulent", Start::Turbulent), ("laminar", Start::Laminar)];

pub fn read(solver: Option<Item>, closure: &dyn Closure) -> Result<Settings> {
    let default = Settings::for_closure(closure);
    let Some(solver) = solver else { return Ok(default) };
    let fraction = |item: Item| item.number_that("between 0 and 1", |value| value > 0.0 && value < 1.0);
    let convection = solver.read("convection", |item| item.choice(CONVECTION))?;
    Ok(Settings {
        convection: convection.unwrap_or(default.convection),
        scalar_convection: (solver.read("scalar_convection", |item| item.choice(CONVECTION))?)
            .or(convection.filter(|&scheme| scheme != Convection::LinearUpwind))
            .unwrap_or(default.scalar_convection),
        turbulence_convection: solver
            .read("turbulence_convection", |item| item.choice(TURBULENCE_CONVECTION))?
            .unwrap_or(default.turbulence_convection),
        algorithm: solver.read("algorithm", |item| item.choice(ALGORITHMS))?.unwrap_or(default.algorithm),
        multigrid: solver.read("multigrid", Item::flag)?.unwrap_or(default.multigrid),
        start: solver.read("start", |item| item.choice(STARTS))?.unwrap_or(default.start),
        relaxation: solver.read("relaxation", fraction)?,
        turbulence_relaxation: solver.read("turbulence_relaxation", fraction)?,
        tolerance: solver.read("tolerance", fraction)?.unwrap_or(default.tolerance),
        max_iterations: solver.read("max_iterations", Item::count)?.unwrap_or(default.max_iterations),
        ..default
    })
}

/// Writes out the settings that the document leaves to their defaults.
pub fn fill_in(document: &mut Node, settings: &Settings) {
    for (key, value) in [
        ("convection", name_of(CONVECTION, settings.convection)),
        ("scalar_convection", name_of(CONVECTION, settings.scalar_convection)),
        ("turbulence_convection", name_of(TURBULENCE_CONVECTION, settings.turbulence_convection)),
        ("algorithm", name_of(ALGORITHMS, settings.algorithm)),
        ("multigrid", Value::Flag(settings.multigrid)),
        ("start", name_of(STARTS, settings.start)),
        ("tolerance", Value::Number(settings.tolerance)),
        ("max_iterations", Value::Number(settings.max_iterations as f64)),
    ] {
        document.set_default(&["solver", key], value);
    }
}

fn name_of<T: PartialEq>(options: &[(&str, T)], value: T) -> Value {
    Value::Text(options.iter().find(|option| option.1 == value).map_or("", |option| option.0).into())
}
