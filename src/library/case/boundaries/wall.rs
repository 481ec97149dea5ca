//! Still, sliding, turning and rough walls.

use std::sync::Arc;

use super::surface::{Surface, speed, uniform};
use crate::case::Units;
use crate::case::item::{Item, LARGEST, show};
use crate::case::scalar_keys::SCALAR_KEYS;
use rans2d_base::tensor::Vector;
use rans2d_closure::Closure;
use rans2d_closure::wall_law::E;
use rans2d_input::Result;
use rans2d_mesh::{Geometry, Xy, plane};
use rans2d_solver::{Profile, WallScalar};

/// The share of a wall's greatest speed that may lie along a face's normal, as it does where flat
/// faces stand for a curve.
const NORMAL_SHARE: f64 = 0.05;
/// On a fully rough wall the law is u+ = ln(1 + E y / (0.3 k_s)) / kappa, which is ln((y + z0) / z0) / kappa.
const GRAIN_OVER_ROUGHNESS_LENGTH: f64 = E / 0.3;
const ROUGHNESS_KEYS: [&str; 2] = ["roughness", "roughness_length"];

pub struct Wall {
    pub velocity: Profile<Vector>,
    /// The point about which it turns, if it does.
    pub pivot: Option<Xy>,
    pub roughness: Profile<f64>,
    pub scalar: WallScalar,
}

pub fn read(item: Item, surface: &Surface, units: Units) -> Result<Wall> {
    let velocity = velocity(item, surface)?;
    let turns = match surface.geometry {
        Geometry::Axisymmetric => surface.faces.iter().any(|face| velocity(face.centre)[2] != 0.0),
        _ => item.get("angular_velocity").is_some(),
    };
    Ok(Wall {
        velocity,
        pivot: turns.then_some(centre(item)?),
        roughness: sand_grain(item, surface)?,
        scalar: scalar(item, surface, units)?,
    })
}

/// The height of the sand grains that are as rough as the wall.
fn sand_grain(item: Item, surface: &Surface) -> Result<Profile<f64>> {
    let Some(given) = item.one_of(&ROUGHNESS_KEYS)? else { return Ok(uniform(0.0)) };
    let (height, factor) =
        (heights(given, surface)?, if given.key() == "roughness" { 1.0 } else { GRAIN_OVER_ROUGHNESS_LENGTH });
    Ok(Arc::new(move |point| factor * height(point)))
}

fn heights(given: Item, surface: &Surface) -> Result<Profile<f64>> {
    if given.depends_on_time(&["x", "y"]) {
        return Err(given.error("roughness cannot change with time", "leave `t` out"));
    }
    surface.field_that(given, "zero or positive", |height| (0.0..=LARGEST).contains(&height))
}

pub fn check_roughness(item: Item, surface: &Surface, closure: &dyn Closure) -> Result<()> {
    let Some(given) = item.one_of(&ROUGHNESS_KEYS)? else { return Ok(()) };
    let heights = heights(given, surface)?;
    let height = surface.faces.iter().map(|face| heights(face.centre)).fold(0.0, f64::max);
    if height > 0.0 && !closure.allows_roughness() {
        return Err(given.key_error(
            "roughness acts through wall functions for rough walls, which this model does not have",
            "remove it, or choose a model such as `k-epsilon` or `k-omega-sst`",
        ));
    }
    let share = surface.share(|face| face.cell_distance < heights(face.centre));
    // A closure that shifts its wall distance resolves the flow among the grains.
    if share == 0.0 || closure.needs().roughness {
        return Ok(());
    }
    let place = format!("above the centre of the wall cell on {:.0} % of `{}`", (100.0 * share).max(1.0), item.key());
    let remedy = format!("make the wall cells taller, at least {}", show(2.0 * height));
    given.warn(match given.key() {
        "roughness" => format!(
            "the roughness stands {place}. If it stands for the roughness length of a terrain, keep the cells and give \
             `roughness_length`, here about {}. If it is the height of real grains, the wall function understates the \
             friction: {remedy}",
            format_args!("{:.1e}", height / GRAIN_OVER_ROUGHNESS_LENGTH)
        ),
        _ => format!("the roughness length stands {place}, where no law of the wall holds: {remedy}"),
    });
    Ok(())
}

fn centre(item: Item) -> Result<Xy> {
    Ok(item.read("centre", Item::point)?.unwrap_or([0.0; 2]))
}

fn scalar(item: Item, surface: &Surface, units: Units) -> Result<WallScalar> {
    if item.get("heat_transfer_coefficient").is_none() {
        item.forbid(&["ambient_temperature"], "without `heat_transfer_coefficient`")?;
    }
    let Some(given) = item.one_of(&SCALAR_KEYS)? else { return Ok(WallScalar::Flux(uniform(0.0))) };
    let field = surface.field(given)?;
    match given.key() {
        "scalar_flux" => Ok(WallScalar::Flux(field)),
        "heat_flux" if units.specific_heat.is_none() => Err(given.key_error(
            "`heat_flux` is in W/m², and needs the fluid's `density` and `specific_heat`",
            "add them under [fluid], or give the kinematic `scalar_flux`",
        )),
        "heat_flux" => Ok(WallScalar::Flux(Arc::new(move |point| field(point) / units.heat_scale()))),
        "heat_flow" => {
            units.check_heat(given, true)?;
            Ok(WallScalar::Flux(uniform(given.number()? / (surface.area() * units.heat_scale()))))
        }
        "heat_transfer_coefficient" => {
            units.check_heat(given, true)?;
            let field = surface.field_that(given, "zero or positive", |value| (0.0..=LARGEST).contains(&value))?;
            let ambient = surface.field(item.require("ambient_temperature", "293")?)?;
            Ok(WallScalar::Convective {
                ambient,
                coefficient: Arc::new(move |point| field(point) / units.heat_scale()),
            })
        }
        _ => Ok(WallScalar::Value(field)),
    }
}

fn velocity(item: Item, surface: &Surface) -> Result<Profile<Vector>> {
    if item.get("angular_velocity").is_none() || surface.geometry == Geometry::Axisymmetric {
        item.forbid(&["centre"], "unless the wall turns in the plane of the mesh")?;
    }
    let Some(motion) = item.one_of(&["velocity", "angular_velocity"])? else { return Ok(uniform([0.0; 3])) };
    let velocity: Profile<Vector> = if motion.key() == "velocity" {
        surface.velocity(motion)?
    } else if surface.geometry == Geometry::Axisymmetric {
        let rate = surface.field(motion)?;
        Arc::new(move |point| [0.0, 0.0, rate(point) * point[1]])
    } else {
        let (rate, centre) = (motion.number()?, centre(item)?);
        Arc::new(move |[x, y]| [-rate * (y - centre[1]), rate * (x - centre[0]), 0.0])
    };
    let fastest = greatest_speed(surface, &velocity);
    let crossing = surface
        .faces
        .iter()
        .zip(surface.inflows(&*velocity))
        .find(|(face, flow)| flow.abs() > NORMAL_SHARE * fastest * face.area);
    match crossing {
        Some((face, _)) => Err(motion.error(
            format!("the wall `{}` moves across itself at {}", item.key(), plane::show(face.centre)),
            "a wall can only slide along itself; for blowing or suction, use an inlet",
        )),
        None => Ok(Arc::clone(&velocity)),
    }
}

pub fn greatest_speed(surface: &Surface, velocity: &Profile<Vector>) -> f64 {
    surface.faces.iter().map(|face| speed(velocity(face.centre))).fold(0.0, f64::max)
}
