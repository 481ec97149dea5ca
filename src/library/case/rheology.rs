//! A viscosity that is a formula in the shear rate and the temperature.

use std::sync::Arc;

use super::item::{Item, LARGEST, show};
use super::scalar_keys::SCALAR_VALUE;
use rans2d_closure::Model;
use rans2d_input::Result;
use rans2d_input::formula::Formula;
use rans2d_solver::{Problem, Rheology};

const VARIABLES: [&str; 2] = ["shear_rate", "T"];

/// A parameter of the same name goes first.
fn formula(item: Item) -> Result<Formula> {
    let is_parameter = |name: &str| item.scope.parameters.iter().any(|parameter| parameter.0 == name);
    item.formula(&VARIABLES.map(|name| if is_parameter(name) { "" } else { name }))
}

/// `None` if the viscosity is uniform. `scale` is that of the `item` over the kinematic one.
pub fn read(case: Item, item: Item, scale: f64) -> Result<Option<Rheology>> {
    let formula = formula(item)?;
    if formula.as_constant().is_some() {
        return Ok(None);
    }
    if formula.uses(1) && case.get("scalar").is_none() {
        let remedy = "give the fluid a `conductivity` and a boundary a `temperature`, or add [scalar]";
        return Err(item.error(format!("`{}` depends on T, but the case has none", item.key()), remedy));
    }
    let along_row = move |variables: [&[f64]; 2], viscosity: &mut [f64]| {
        formula.evaluate_row(&variables, viscosity);
        viscosity.iter_mut().for_each(|value| *value /= scale);
    };
    let rheology = Rheology { along_row: Arc::new(along_row), typical_scalar: typical_scalar(case) };
    typical_viscosity(item, &rheology, 1.0).map(|_| Some(rheology))
}

/// That of the first inlet which gives a number; else the reference; else any that a boundary gives.
fn typical_scalar(case: Item) -> f64 {
    let boundaries = || case.get("boundary").into_iter().flat_map(Item::entries);
    let given = |boundary: Item| boundary.one_of(&SCALAR_VALUE).ok()??.formula(&["x", "y"]).ok()?.as_constant();
    let is_inlet = |boundary: &Item| boundary.get("type").is_some_and(|kind| kind.node.as_text() == Some("inlet"));
    let reference = || case.get("scalar")?.get("reference")?.number().ok();
    boundaries()
        .filter(is_inlet)
        .find_map(given)
        .or_else(reference)
        .or_else(|| boundaries().find_map(given))
        .unwrap_or(0.0)
}

fn typical_viscosity(item: Item, rheology: &Rheology, shear_rate: f64) -> Result<f64> {
    let viscosity = rheology.at(shear_rate, rheology.typical_scalar);
    if (1.0 / LARGEST..=LARGEST).contains(&viscosity) {
        return Ok(viscosity);
    }
    let [rate, scalar] = [shear_rate, rheology.typical_scalar].map(show);
    Err(item.error(
        format!("`{}` must be positive and finite, but is not at shear_rate = {rate} and T = {scalar}", item.key()),
        "make it hold in the whole flow; `min` and `max` set bounds, and `scalar.reference` a typical T",
    ))
}

fn item_of(case: Item) -> Result<Item> {
    case.require("fluid", "")?.require_one_of(&["viscosity", "dynamic_viscosity"])
}

/// Refuses a closure, and tells what a Prandtl number means.
pub fn check_use(case: Item, model: &Model) -> Result<()> {
    let item = item_of(case)?;
    if !model.closure.fields().is_empty() {
        return Err(item.error(
            format!("`{}` is made for a fluid of one viscosity, and this one varies", model.name),
            "set `model = \"laminar\"` under [turbulence], or give one number",
        ));
    }
    if let Some(prandtl) = case.get("scalar").and_then(|scalar| scalar.get("prandtl"))
        && case.node.find(&["fluid", "conductivity"]).is_none()
        && formula(item)?.uses(0)
    {
        prandtl.warn("the Prandtl number is taken at a shear rate of 1: give the fluid's `conductivity` in its place");
    }
    Ok(())
}

/// Makes the viscosity in the problem's Reynolds and Prandtl numbers that at this shear rate. Its diffusivity stays.
pub fn refer_to(case: Item, problem: &mut Problem, shear_rate: f64) -> Result<()> {
    let Some(rheology) = &problem.rheology else { return Ok(()) };
    let viscosity = typical_viscosity(item_of(case)?, rheology, shear_rate)?;
    problem.scalar.iter_mut().for_each(|scalar| scalar.prandtl *= viscosity / problem.viscosity);
    problem.viscosity = viscosity;
    Ok(())
}
