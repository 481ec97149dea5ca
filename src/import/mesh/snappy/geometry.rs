//! The surfaces of a `snappyHexMeshDict` that become patches.

use std::f64::consts::TAU;
use std::path::Path;

use super::surface::{Surface, Triangle, fan};
use crate::import::mesh::patch::Patch;
use crate::import::mesh::solid::{MAKE_IT, cross, minus, plus, turned, unit};
use rans2d_input::Result;
use rans2d_input::foam::{self, Entry};
use rans2d_mesh::section::Xyz;

/// Of the prism that stands for a cylinder.
const SIDES: u32 = 180;

/// `constant` is that folder of the case.
pub fn patches(file: &Entry, constant: &Path) -> Result<Vec<(Patch, Vec<Triangle>)>> {
    let (meshed, mut patches) = (file.require("castellatedMeshControls")?.require("refinementSurfaces")?, Vec::new());
    for given in file.require("geometry")?.entries().iter().filter(|given| given.is_dictionary()) {
        let name = given.read("name", Entry::word)?.unwrap_or(given.key());
        let Some(controls) = meshed.get(name) else { continue };
        if controls.get("faceZone").is_some() {
            match controls.get("faceType").filter(|kind| kind.word().ok() != Some("internal")) {
                Some(kind) => return Err(kind.error("rans2d makes no baffles of a surface", MAKE_IT)),
                None => continue,
            }
        }
        let Surface(regions) = surface(given, constant)?;
        let is_single = regions.len() == 1 && file.read("singleRegionName", Entry::flag)? != Some(false);
        for (region, triangles) in regions {
            let [naming, own] = [given, controls].map(|owner| owner.get("regions").and_then(|all| all.get(&region)));
            let name = match naming.and_then(|naming| naming.get("name")) {
                Some(name) => name.word()?.into(),
                None if is_single => name.into(),
                None => format!("{name}_{region}"),
            };
            let patch = match own.and_then(|own| own.get("patchInfo")).or(controls.get("patchInfo")) {
                Some(declared) => Patch::declared(&name, declared)?,
                None => Patch::new(&name, "wall", controls),
            };
            patches.push((patch, triangles));
        }
    }
    Ok(patches)
}

fn surface(given: &Entry, constant: &Path) -> Result<Surface> {
    let (kind, vector) = (given.require("type")?, |key: &str| given.require(key)?.vector());
    match kind.word()? {
        "triSurfaceMesh" | "triSurface" | "closedTriSurfaceMesh" | "distributedTriSurfaceMesh" => {
            from_file(given, constant)
        }
        "box" | "searchableBox" => {
            let (low, high) = (vector("min")?, vector("max")?);
            let base = [low, [high[0], low[1], low[2]], [high[0], high[1], low[2]], [low[0], high[1], low[2]]];
            Ok(prism(&base, [0.0, 0.0, high[2] - low[2]]))
        }
        "cylinder" | "searchableCylinder" => {
            let (start, radius) = (vector("point1")?, given.require("radius")?.number()?);
            let along = minus(vector("point2")?, start);
            let axis = unit(along);
            let across = unit(cross(axis, if axis[0].abs() < 0.5 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] }));
            let corner =
                |side: u32| plus(start, radius, turned(across, axis, TAU * f64::from(side) / f64::from(SIDES)));
            Ok(prism(&(0..SIDES).map(corner).collect::<Vec<_>>(), along))
        }
        other => Err(kind.error(format!("rans2d cannot cut a surface of the type `{other}`"), MAKE_IT)),
    }
}

fn from_file(given: &Entry, constant: &Path) -> Result<Surface> {
    let name = given.read("file", Entry::word)?.unwrap_or(given.key());
    let is_allowed = !cfg!(fuzzing) || !(name.contains("..") || name.starts_with('/'));
    let found = ["triSurface", "geometry"].iter().find_map(|folder| foam::find(&constant.join(folder), name));
    let missing = || given.error(format!("cannot find the surface `{name}`"), "put it into constant/triSurface");
    let mut surface = Surface::read(&found.filter(|_| is_allowed).ok_or_else(missing)?)?;
    let scale = given.read("scale", Entry::number)?.filter(|scale| *scale > 0.0).unwrap_or(1.0);
    let numbers = surface.0.iter_mut().flat_map(|region| region.1.as_flattened_mut().as_flattened_mut());
    numbers.for_each(|number| *number *= scale);
    Ok(surface)
}

/// Closed at both ends.
fn prism(base: &[Xyz], along: Xyz) -> Surface {
    let top: Vec<Xyz> = base.iter().map(|&corner| plus(corner, 1.0, along)).collect();
    let side = |from: usize| {
        let to = (from + 1) % base.len();
        [[base[from], base[to], top[to]], [base[from], top[to], top[from]]]
    };
    Surface(vec![("region0".into(), (0..base.len()).flat_map(side).chain(fan(base)).chain(fan(&top)).collect())])
}
