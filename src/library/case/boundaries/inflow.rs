//! The fluid that comes in through inlets and open boundaries.

use std::sync::Arc;

use super::context::Context;
use super::developed;
use super::profile::{self, Quantities};
use super::surface::{Surface, speed, uniform};
use crate::case::item::Item;
use crate::case::scalar_keys::SCALAR_VALUE;
use crate::case::{BoundaryKind, DevelopedInlet};
use rans2d_base::tensor::Vector;
use rans2d_input::Result;
use rans2d_solver::{Backflow, Inflow, Profile};

/// The C_mu of the definitions that relate k and epsilon to a length scale, a viscosity and omega.
pub const C_MU: f64 = 0.09;

/// Still surroundings, unless the case says otherwise.
const AMBIENT_INTENSITY: f64 = 1e-3;
const AMBIENT_VISCOSITY_RATIO: f64 = 1.0;

/// The turbulence of the uniform flow that stands for a fully developed one until a solve.
const STAND_IN_INTENSITY: f64 = 0.05;
const STAND_IN_VISCOSITY_RATIO: f64 = 10.0;

const ENERGY_KEYS: [&str; 2] = ["k", "intensity"];
const DISSIPATION_KEYS: [&str; 4] = ["epsilon", "omega", "length_scale", "viscosity_ratio"];

/// The inflow; and the inlet that a solve must develop, if the inflow only stands in for that.
pub fn inlet(item: Item, patch: usize, context: &Context) -> Result<(Profile<Inflow>, Option<DevelopedInlet>)> {
    let surface = Surface::of(context.mesh, patch);
    let source = item.get("profile");
    let is_developed = source.is_some_and(developed::is_developed);
    let table = source
        .filter(|_| !is_developed)
        .map(|source| profile::read(source, &surface, context.scalar.is_some()))
        .transpose()?
        .unwrap_or_default();
    let velocity = velocity(item, &surface, &table)?;
    let scalar = given(item, &SCALAR_VALUE, &table, |item| surface.field(item))?
        .map_or_else(|| uniform(context.scalar_by_default(item)), |given| given.1);
    if let Some(source) = source.filter(|_| is_developed) {
        item.forbid(&[&ENERGY_KEYS[..], &DISSIPATION_KEYS].concat(), "on a fully developed inlet")?;
        let developed = DevelopedInlet::read(source, patch, surface.inflows(&*velocity).sum(), context)?;
        let Inflow { velocity: [u, v, _], k, epsilon, .. } = stand_in(&surface, developed.flow_rate, context);
        let inflow = move |point| Inflow { velocity: [u, v, velocity(point)[2]], k, epsilon, scalar: scalar(point) };
        return Ok((Arc::new(inflow), Some(developed)));
    }
    let mean_speed = surface.mean(|point| speed(velocity(point))).max(context.least_speed);
    let (k, epsilon) = turbulence(item, &surface, &table, mean_speed, context)?;
    check_turbulence_is_given(
        item,
        [k.is_some(), epsilon.is_some()],
        ", or set `profile = \"fully developed\"`",
        context,
    )?;
    let inflow = move |point| {
        let k = k.as_ref().map_or(0.0, |k| k(point));
        let epsilon = epsilon.as_ref().map_or(0.0, |epsilon| epsilon(point, k));
        Inflow { velocity: velocity(point), k, epsilon, scalar: scalar(point) }
    };
    Ok((Arc::new(inflow), None))
}

/// The uniform flow through a straight inlet, which has the mean speed and the direction of the developed one.
fn stand_in(surface: &Surface, flow_rate: f64, context: &Context) -> Inflow {
    let speed = flow_rate / surface.area();
    let ([u, v], k) = (surface.faces[0].normal.map(|part| -speed * part), 1.5 * (STAND_IN_INTENSITY * speed).powi(2));
    let epsilon = C_MU * k * k / (STAND_IN_VISCOSITY_RATIO * context.viscosity);
    Inflow { velocity: [u, v, 0.0], k, epsilon, scalar: 0.0 }
}

pub fn check_total_pressure_inlet(item: Item, context: &Context) -> Result<()> {
    item.forbid(&["velocity", "speed", "flow_rate", "profile"], "beside `total_pressure`")?;
    check_turbulence_is_given(
        item,
        [item.one_of(&ENERGY_KEYS)?.is_some(), item.one_of(&DISSIPATION_KEYS)?.is_some()],
        "",
        context,
    )
}

fn check_turbulence_is_given(item: Item, has_k_and_epsilon: [bool; 2], or_else: &str, context: &Context) -> Result<()> {
    let (what, remedy) = match has_k_and_epsilon {
        _ if !context.is_turbulent() => return Ok(()),
        [false, _] => ("k", "`k` and `epsilon`, or `intensity = 0.05` and `viscosity_ratio = 10`"),
        [_, false] => ("epsilon", "`epsilon`, `omega`, `length_scale` or `viscosity_ratio`"),
        _ => return Ok(()),
    };
    Err(item.key_error(format!("the inlet `{}` has no `{what}`", item.key()), format!("add {remedy}{or_else}")))
}

/// What an open boundary entrains, or a far field brings. An intensity refers to `reference_speed`.
pub fn ambient(item: Item, patch: usize, reference_speed: f64, context: &Context) -> Result<Inflow> {
    let [k, epsilon] = ambient_turbulence(item, patch, reference_speed, context)?;
    let scalar = item.one_of(&SCALAR_VALUE)?.map_or_else(|| Ok(context.scalar_by_default(item)), Item::number)?;
    Ok(Inflow { velocity: [0.0; 3], k, epsilon, scalar })
}

/// Likewise for what enters by an outlet, as far as that gives it.
pub fn backflow(item: Item, patch: usize, reference_speed: f64, context: &Context) -> Result<Backflow> {
    let is_given = ENERGY_KEYS.iter().chain(&DISSIPATION_KEYS).any(|key| item.get(key).is_some());
    Ok(Backflow {
        turbulence: is_given.then(|| ambient_turbulence(item, patch, reference_speed, context)).transpose()?,
        scalar: item.one_of(&SCALAR_VALUE)?.map(Item::number).transpose()?,
    })
}

/// Those for what fluid carries in.
pub fn carried_keys() -> Vec<&'static str> {
    [&ENERGY_KEYS[..], &DISSIPATION_KEYS, &SCALAR_VALUE].concat()
}

/// k and epsilon.
fn ambient_turbulence(item: Item, patch: usize, reference_speed: f64, context: &Context) -> Result<[f64; 2]> {
    let surface = Surface::of(context.mesh, patch);
    for key in ENERGY_KEYS.into_iter().chain(DISSIPATION_KEYS) {
        item.read(key, Item::positive)?;
    }
    let (k, epsilon) = turbulence(item, &surface, &Quantities::new(), reference_speed, context)?;
    let anywhere = surface.faces[0].centre;
    let k = k.map_or(1.5 * (AMBIENT_INTENSITY * reference_speed).powi(2), |k| k(anywhere));
    // The sources that sustain a free stream go with its omega, which must stay small beside a boundary layer's.
    let growth = match context.declared[patch].0 {
        BoundaryKind::FarField => ((k / 1.5).sqrt() / (AMBIENT_INTENSITY * reference_speed)).max(1.0),
        _ => 1.0,
    };
    let eddy_viscosity = growth * AMBIENT_VISCOSITY_RATIO * context.viscosity;
    let epsilon = epsilon.map_or(C_MU * k * k / eddy_viscosity, |epsilon| epsilon(anywhere, k));
    Ok([k, epsilon])
}

/// Whichever of `keys` the boundary or its table gives.
fn given<'a>(
    item: Item<'a>,
    keys: &[&'a str],
    table: &Quantities,
    reader: impl Fn(Item) -> Result<Profile<f64>>,
) -> Result<Option<(&'a str, Profile<f64>)>> {
    match (item.one_of(keys)?, keys.iter().find_map(|&key| Some((key, Arc::clone(table.get(key)?))))) {
        (Some(item), Some((column, _))) => Err(item.key_error(
            format!("`{}` is given, but the profile has a column `{column}`", item.key()),
            "remove one of them",
        )),
        (Some(item), None) => Ok(Some((item.key(), reader(item)?))),
        (None, column) => Ok(column),
    }
}

/// The shape comes from the table, `velocity` or `speed`; `flow_rate` scales its part in the plane.
fn velocity(item: Item, surface: &Surface, table: &Quantities) -> Result<Profile<Vector>> {
    let along_normal = |speed: Profile<f64>| -> Profile<Vector> {
        let inward = surface.inward();
        Arc::new(move |point| {
            let (speed, [x, y]) = (speed(point), inward(point));
            [speed * x, speed * y, 0.0]
        })
    };
    let shape: Profile<Vector> = match item.one_of(&["velocity", "speed"])? {
        _ if !table.is_empty() => {
            item.forbid(&["velocity", "speed"], "beside a `profile` table")?;
            let [u, v, w] = ["u", "v", "w"].map(|name| table.get(name).cloned().unwrap_or(uniform(0.0)));
            surface.check_third_component(item.get("profile").unwrap_or(item), &w)?;
            Arc::new(move |point| [u(point), v(point), w(point)])
        }
        Some(speed) if speed.key() == "speed" => along_normal(surface.field(speed)?),
        Some(velocity) => surface.velocity(velocity)?,
        None if item.get("flow_rate").is_some() => along_normal(uniform(1.0)),
        None => {
            let remedy = "add `velocity = [1, 0]`, a `speed`, a `flow_rate`, a `total_pressure` or a `profile` table";
            return Err(item.key_error(format!("the inlet `{}` has no velocity", item.key()), remedy));
        }
    };
    let Some(flow_rate) = item.get("flow_rate") else { return Ok(shape) };
    let unscaled: f64 = surface.inflows(&*shape).sum();
    if unscaled <= 1e-9 * surface.area() * surface.mean(|point| speed(shape(point))) {
        return Err(flow_rate
            .error("this inlet's velocity carries nothing in, so it cannot be scaled", "point it into the domain"));
    }
    let factor = flow_rate.number()? / unscaled;
    Ok(Arc::new(move |point| {
        let [u, v, w] = shape(point);
        [factor * u, factor * v, w]
    }))
}

/// Epsilon from the place and the k there.
type Dissipation = Box<dyn Fn([f64; 2], f64) -> f64 + Send + Sync>;

/// k and epsilon, as far as they are given.
fn turbulence(
    item: Item,
    surface: &Surface,
    table: &Quantities,
    mean_speed: f64,
    context: &Context,
) -> Result<(Option<Profile<f64>>, Option<Dissipation>)> {
    let read = |item: Item| match item.key() {
        "intensity" if mean_speed == 0.0 => {
            Err(item.error("there is no speed for this intensity to refer to", "give `k`"))
        }
        "intensity" => surface
            .field_that(item, "a fraction between 0 and 1, such as 0.05 for 5 %", |value| value > 0.0 && value < 1.0),
        _ if context.is_turbulent() => surface.positive_field(item),
        _ => surface.field_that(item, "zero or positive", |value| value >= 0.0),
    };
    let k = given(item, &ENERGY_KEYS, table, read)?.map(|(key, value)| match key {
        "k" => value,
        _ => Arc::new(move |point| 1.5 * (value(point) * mean_speed).powi(2)),
    });
    let viscosity = context.viscosity;
    let epsilon = given(item, &DISSIPATION_KEYS, table, read)?.map(|(key, value)| -> Dissipation {
        match key {
            "epsilon" => Box::new(move |point, _| value(point)),
            "omega" => Box::new(move |point, k| C_MU * k * value(point)),
            "length_scale" => Box::new(move |point, k| (C_MU.sqrt() * k).powf(1.5) / value(point)),
            _ => Box::new(move |point, k| C_MU * k * k / (viscosity * value(point))),
        }
    });
    Ok(if context.is_turbulent() { (k, epsilon) } else { (None, None) })
}
