//! The `[zone]` table: solids, porous zones and sources of heat.

use std::sync::Arc;

use super::Units;
use super::item::{Item, LARGEST};
use rans2d_base::tensor::Tensor;
use rans2d_input::{Result, choices, nearest, suggestion};
use rans2d_mesh::{EdgeFace, Geometry, Mesh, plane};
use rans2d_solver::{Matter, Porous, Profile, Solid, Zone};

#[derive(Clone, Copy, PartialEq)]
pub enum ZoneKind {
    Fluid,
    Porous,
    Solid,
}

pub const KINDS: &[(&str, ZoneKind)] =
    &[("solid", ZoneKind::Solid), ("porous", ZoneKind::Porous), ("fluid", ZoneKind::Fluid)];
pub const SOURCE_KEYS: [&str; 2] = ["heat_source", "power"];

impl ZoneKind {
    pub fn of(zone: Item) -> Result<Self> {
        zone.require("type", "\"solid\"")?.choice(KINDS)
    }

    /// Besides `type` and a source.
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Fluid => &[],
            Self::Porous => &["darcy", "forchheimer", "angle"],
            Self::Solid => &["conductivity", "angle", "density", "specific_heat", "contact_resistance"],
        }
    }
}

pub fn tables(case: Item) -> impl Iterator<Item = Item> {
    case.get("zone").into_iter().flat_map(Item::entries)
}

/// The table of each of the mesh's zones.
fn of_mesh<'a>(case: Item<'a>, mesh: &Mesh) -> Result<Vec<Item<'a>>> {
    let in_mesh = || mesh.zones.iter().map(String::as_str);
    let table = |name: &str| {
        tables(case).find(|table| table.key() == name).ok_or_else(|| {
            let guess = nearest(name, tables(case).map(Item::key).filter(|other| mesh.zone_named(other).is_none()));
            let guess = guess.map_or(String::new(), |other| format!("did you mean `{other}`? If not, "));
            let parts =
                case.get("mesh").into_iter().flat_map(|mesh| ["block", "outline"].map(|key| mesh.elements(key)));
            let named =
                parts.flatten().filter_map(|part| part.get("zone")).find(|zone| zone.node.as_text() == Some(name));
            let remedy =
                format!("{guess}add [zone.{name}] with a `type` of {}", choices(KINDS.iter().map(|kind| kind.0)));
            named.unwrap_or(case).error(format!("the zone `{name}` is not defined"), remedy)
        })
    };
    let found = in_mesh().map(table).collect::<Result<_>>()?;
    match tables(case).find(|table| mesh.zone_named(table.key()).is_none()) {
        Some(table) => {
            let remedy = format!("give a block or an outline `zone = \"{}\"`, or remove this", table.key());
            Err(table.key_error(format!("no cell lies in the zone `{}`", table.key()), remedy))
        }
        None => Ok(found),
    }
}

/// Gives the surface of each solid towards the fluid a patch of the zone's name. Returns whether each block is solid.
pub fn add_surfaces(case: Item, mesh: &mut Mesh) -> Result<Vec<bool>> {
    let zones = of_mesh(case, mesh)?;
    let kinds = zones.iter().map(|&zone| ZoneKind::of(zone)).collect::<Result<Vec<_>>>()?;
    let is_solid: Vec<bool> =
        mesh.blocks.iter().map(|block| block.zone.is_some_and(|zone| kinds[zone] == ZoneKind::Solid)).collect();
    for (number, zone) in zones.into_iter().enumerate() {
        let name = zone.key();
        if mesh.patch_named(name).is_some() && kinds[number] == ZoneKind::Solid {
            let cause = format!("`{name}` names both a solid and a side of the mesh");
            return Err(
                zone.key_error(cause, "the solid's surface in the fluid takes its name: give that side another")
            );
        }
        let beyond = mesh.zone_border(number).filter(|face| is_solid[face.block]).filter_map(|face| mesh.partner(face));
        let wetted: Vec<EdgeFace> = beyond.filter(|face| !is_solid[face.block]).collect();
        if !wetted.is_empty() {
            mesh.add_patch(name, &wetted);
        }
    }
    Ok(is_solid)
}

/// One for each of the mesh's zones. Only the sources know the time.
pub fn read(case: Item, mesh: &Mesh, units: Units, has_scalar: bool) -> Result<Vec<Zone>> {
    let zone = |(number, zone): (usize, Item)| {
        let kind = ZoneKind::of(zone)?;
        let allowed = || ["type"].iter().chain(kind.keys()).chain(&SOURCE_KEYS).copied();
        if let Some(stray) = zone.entries().find(|entry| allowed().all(|key| key != entry.key())) {
            let cause = format!("a zone of type `{}` has no `{}`", zone.require("type", "")?.text()?, stray.key());
            return Err(stray.key_error(cause, format!("it can have {}", choices(allowed().skip(1)))));
        }
        let source = zone.one_of(&SOURCE_KEYS)?;
        if let Some(heated) = source.or(zone.get("conductivity")) {
            units.check_heat(heated, has_scalar)?;
        }
        let matter = case.scope.timeline.at(None, || match kind {
            ZoneKind::Fluid => Ok(Matter::Fluid),
            ZoneKind::Porous => porous(zone, mesh.geometry).map(Matter::Porous),
            ZoneKind::Solid => solid(case, zone, mesh, units).map(Matter::Solid),
        })?;
        Ok(Zone { matter, heat_source: source.map(|source| heat_source(source, mesh, number, units)).transpose()? })
    };
    of_mesh(case, mesh)?.into_iter().enumerate().map(zone).collect()
}

/// A number, or the values along x and y once those are turned by the zone's `angle`. A third is that for the swirl or
/// the flow along a duct, and is otherwise the same as the second.
fn directional(zone: Item, item: Item, reader: fn(Item) -> Result<f64>) -> Result<Tensor> {
    let [x, y, z] = match item.list().as_deref() {
        None => [reader(item)?; 3],
        Some(&[x, y]) => [reader(x)?, reader(y)?, reader(y)?],
        Some(&[x, y, z]) => [reader(x)?, reader(y)?, reader(z)?],
        Some(_) => {
            return Err(item.error(format!("`{}` must be a number or a pair", item.key()), "write it like [1, 10]"));
        }
    };
    let [cos, sin] = plane::heading(zone.read("angle", Item::number)?.unwrap_or(0.0).to_radians());
    Ok(Tensor::from_components([y + (x - y) * cos * cos, y + (x - y) * sin * sin, z, (x - y) * sin * cos, 0.0, 0.0]))
}

fn porous(zone: Item, geometry: Geometry) -> Result<Porous> {
    let keys = ["darcy", "forchheimer"];
    if keys.iter().all(|key| zone.get(key).is_none()) {
        return Err(zone.key_error(
            format!("the porous zone `{}` has no resistance", zone.key()),
            "add `darcy` in 1/m², `forchheimer` in 1/m, or both",
        ));
    }
    let [darcy, forchheimer] = keys.map(|key| {
        let tensor = zone.read(key, |item| match item.list() {
            Some(pair) if pair.len() == 2 && geometry == Geometry::CrossSection => {
                Err(item.error(format!("`{key}` lacks its value along the duct"), "give one number, or three"))
            }
            _ => directional(zone, item, |part| part.non_negative()),
        });
        tensor.map(Option::unwrap_or_default)
    });
    Ok(Porous { darcy: darcy?, forchheimer: forchheimer? })
}

fn solid(case: Item, zone: Item, mesh: &Mesh, units: Units) -> Result<Solid> {
    let conductivity = directional(zone, zone.require("conductivity", "200")?, |part| part.positive())?;
    let mut capacity = 1.0 / units.heat_scale();
    for (key, example) in [("density", "2700"), ("specific_heat", "900")] {
        capacity *= match case.get("time") {
            Some(_) => {
                zone.require(key, example).map_err(|error| error.help("in time, a solid stores heat"))?.positive()?
            }
            None => zone.read(key, Item::positive)?.unwrap_or(0.0),
        };
    }
    let towards = |other: Item| Ok((contact(case, zone, other)? + contact(case, other, zone)?) * units.heat_scale());
    let contact_resistance = of_mesh(case, mesh)?.into_iter().map(towards).collect::<Result<_>>()?;
    Ok(Solid { conductivity: conductivity / units.heat_scale(), capacity, contact_resistance })
}

/// What a solid gives for its border with another.
fn contact(case: Item, zone: Item, other: Item) -> Result<f64> {
    let Some(given) = zone.get("contact_resistance").filter(|_| zone.key() != other.key()) else { return Ok(0.0) };
    if given.is_text() || given.node.entries().is_empty() {
        return given.non_negative();
    }
    let is_solid = |own: &Item| own.key() != zone.key() && ZoneKind::of(*own).is_ok_and(|kind| kind == ZoneKind::Solid);
    let solids = || tables(case).filter(is_solid).map(Item::key);
    if let Some(stray) = given.entries().find(|entry| solids().all(|name| name != entry.key())) {
        return Err(
            stray.key_error(format!("`{}` is not another solid", stray.key()), suggestion(stray.key(), solids()))
        );
    }
    Ok(given.read(other.key(), Item::non_negative)?.unwrap_or(0.0))
}

fn heat_source(item: Item, mesh: &Mesh, zone: usize, units: Units) -> Result<Profile<f64>> {
    if item.key() == "power" {
        let volume: f64 = mesh.zone_cells(zone).map(|(.., volume)| volume).sum();
        let source = item.number()? / (volume * units.heat_scale());
        return Ok(Arc::new(move |_| source));
    }
    let formula = item.formula(&["x", "y"])?;
    let is_sound = |value: f64| value.abs() <= LARGEST;
    if let Some((_, centre, _)) = mesh.zone_cells(zone).find(|(_, centre, _)| !is_sound(formula.evaluate(centre))) {
        let cause = format!("`heat_source` is not finite at {}", plane::show(centre));
        return Err(item.error(cause, "make it hold in the whole zone"));
    }
    // The centres of coarse cells can lie outside the zone.
    Ok(Arc::new(move |point| {
        Some(formula.evaluate(&point)).filter(|&value| is_sound(value)).unwrap_or(0.0) / units.heat_scale()
    }))
}
