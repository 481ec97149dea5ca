//! The `[scalar]` table: a transported scalar, such as the temperature, and its buoyancy.

use super::boundaries::components;
use super::fluid::Fluid;
use super::item::{Item, show};
use super::scalar_keys::SCALAR_KEYS;
use super::turbulence::with_coefficients;
use super::zones::SOURCE_KEYS;
use rans2d_base::tensor::Vector;
use rans2d_closure::{Model, SCALAR_FLUX_MODELS, ScalarFlux};
use rans2d_input::Result;
use rans2d_input::document::{Node, Value};
use rans2d_mesh::Geometry;
use rans2d_solver::Scalar;

/// The default model of the turbulent flux, which has no equations of its own.
const GRADIENT_DIFFUSION: &str = "gradient-diffusion";
const TURBULENT_PRANDTL: f64 = 0.9;
/// A Prandtl number that is given beside the conductivity may be rounded by this share.
const PRANDTL_TOLERANCE: f64 = 0.02;

pub fn model_names() -> Vec<&'static str> {
    [GRADIENT_DIFFUSION].into_iter().chain(SCALAR_FLUX_MODELS.iter().map(|entry| entry.name)).collect()
}

/// A fluid that conducts heat needs no `[scalar]`: a temperature, a flux, a source or a solid implies one.
pub fn imply(document: &mut Node) {
    let has_any = |table: &str, keys: &[&str]| {
        document
            .get(table)
            .map_or(&[][..], Node::entries)
            .iter()
            .any(|own| keys.iter().any(|key| own.get(key).is_some()))
    };
    let is_heated =
        has_any("boundary", &SCALAR_KEYS) || has_any("zone", &SOURCE_KEYS) || has_any("zone", &["conductivity"]);
    if is_heated && document.find(&["fluid", "conductivity"]).is_some() {
        document.set_default(&["scalar"], Value::Table(Vec::new()));
    }
}

pub fn read(scalar: Item, fluid: &Fluid, model: &Model, geometry: Geometry) -> Result<Scalar> {
    Ok(Scalar {
        prandtl: prandtl(scalar, fluid)?,
        turbulent_prandtl: scalar.read("turbulent_prandtl", Item::positive)?.unwrap_or(TURBULENT_PRANDTL),
        flux: flux_model(scalar, model)?,
        buoyancy: buoyancy(scalar, geometry)?,
        reference: scalar.read("reference", Item::number)?.unwrap_or(0.0),
    })
}

fn prandtl(scalar: Item, fluid: &Fluid) -> Result<f64> {
    let Some(own) = fluid.prandtl else { return scalar.require("prandtl", "0.71")?.positive() };
    match scalar.get("prandtl") {
        Some(given) if (given.positive()? / own - 1.0).abs() > PRANDTL_TOLERANCE => Err(given.error(
            format!("the fluid's `conductivity` gives another Prandtl number, {}", show(own)),
            "remove one of them",
        )),
        _ => Ok(own),
    }
}

fn flux_model(scalar: Item, model: &Model) -> Result<Option<ScalarFlux>> {
    let Some(item) = scalar.get("model").filter(|item| item.node.as_text() != Some(GRADIENT_DIFFUSION)) else {
        scalar.forbid(&["coefficients"], "with gradient diffusion, which has only `turbulent_prandtl`")?;
        return Ok(None);
    };
    let name = item.choice(&model_names().into_iter().map(|name| (name, name)).collect::<Vec<_>>())?;
    if model.closure.fields().is_empty() {
        let cause = format!("`{name}` models a turbulent flux, but the flow is laminar");
        return Err(item.error(cause, format!("set it to \"{GRADIENT_DIFFUSION}\", or choose a turbulent closure")));
    }
    with_coefficients(scalar, item, |coefficients| ScalarFlux::build(name, coefficients, model)).map(Some)
}

/// b = -expansion gravity.
fn buoyancy(scalar: Item, geometry: Geometry) -> Result<Vector> {
    if scalar.get("gravity").or(scalar.get("expansion")).is_none() {
        return Ok([0.0; 3]);
    }
    let item = scalar.require("gravity", "[0, -9.81]")?;
    let gravity = components(item, Item::number, 0.0)?;
    match geometry {
        Geometry::Planar if gravity[2] != 0.0 => {
            Err(item.error("in a planar flow, gravity must lie in the plane", "give two components"))
        }
        Geometry::Axisymmetric if gravity[1..] != [0.0; 2] => Err(item
            .error("in an axisymmetric flow, gravity must lie along the axis, which is x", "write it like [-9.81, 0]")),
        _ => {
            let expansion = scalar.require("expansion", "3.4e-3")?.number()?;
            Ok(gravity.map(|part| -expansion * part))
        }
    }
}

/// Writes out what the document leaves to its defaults.
pub fn fill_in(document: &mut Node, scalar: &Scalar) {
    document.set_default(&["scalar", "turbulent_prandtl"], Value::Number(scalar.turbulent_prandtl));
    document.set_default(&["scalar", "reference"], Value::Number(scalar.reference));
    document.set_default(&["scalar", "model"], Value::Text(GRADIENT_DIFFUSION.into()));
    for coefficient in scalar.flux.iter().flat_map(|flux| &flux.coefficients) {
        document.set_default(&["scalar", "coefficients", coefficient.name], Value::Number(coefficient.value));
    }
}
