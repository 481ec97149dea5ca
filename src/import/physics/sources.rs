//! Forces, porous zones and sources of heat.

use std::collections::BTreeSet;

use super::clock::Clock;
use super::fluid::Fluid;
use super::functions::Argument;
use super::solver::Solver;
use crate::import::folder::FoamCase;
use crate::import::keys::Keys;
use crate::import::mesh::{PlaneMesh, Shape, cross, unit};
use rans2d_input::Result;
use rans2d_input::foam::{self, Entry, Term};
use rans2d_mesh::plane;
use rans2d_mesh::section::{Xyz, others};

const OPTION_FILES: [&[&str]; 3] =
    [&["constant/fvOptions", "system/fvOptions"], &["constant/fvModels"], &["system/fvConstraints"]];
const LIMITERS: [&str; 7] = [
    "limitPressure",
    "limitVelocity",
    "limitMag",
    "limitTemperature",
    "limitTurbulenceViscosity",
    "velocityDampingConstraint",
    "bound",
];

type Cells = BTreeSet<usize>;

pub struct Zone {
    pub name: String,
    pub cells: Cells,
    pub keys: Keys,
    pub entry: Entry,
}

pub struct Sources<'a> {
    case: &'a FoamCase,
    mesh: &'a PlaneMesh,
    clock: &'a Clock,
    fluid: &'a Fluid,
    /// With where it is given.
    pub drive: Option<(Keys, Entry)>,
    /// On unit mass; or on unit volume, if the fluid has a density.
    pub force: Vec<Term>,
    pub zones: Vec<Zone>,
}

pub fn is_active(entry: &Entry) -> Result<bool> {
    Ok(entry.is_dictionary() && entry.key() != "FoamFile" && entry.read("active", Entry::flag)?.unwrap_or(true))
}

/// The cells that the first of these dictionaries to say so selects.
pub fn selected(mesh: &PlaneMesh, given: &[&Entry]) -> Result<Cells> {
    let find = |keys: &[&str]| given.iter().find_map(|own| own.any(keys));
    match (find(&["selectionMode", "select"]), find(&["cellZone", "cellSet"])) {
        (Some(mode), _) if mode.word()? == "all" => Ok((0..mesh.cells.len()).collect()),
        (Some(mode), _) if !["cellZone", "cellSet"].contains(&mode.word()?) => {
            Err(mode.error(format!("rans2d cannot select cells by `{}`", mode.word()?), "make a cell zone of them"))
        }
        (_, Some(shape)) if shape.is_dictionary() => {
            Shape::read(shape.require("type")?.word()?, shape.require("type")?, shape)?.cells(mesh)
        }
        (_, Some(name)) => mesh.zone(name),
        _ => {
            Err(given[0]
                .error(format!("`{}` does not say which cells it acts on", given[0].key()), "give it a `cellZone`"))
        }
    }
}

impl<'a> Sources<'a> {
    /// Each that would change the flow, and has no counterpart, is noted as an obstacle.
    pub fn read(case: &'a FoamCase, solver: &Solver, mesh: &'a PlaneMesh, clock: &'a Clock, fluid: &'a Fluid) -> Self {
        let mut sources = Self { case, mesh, clock, fluid, drive: None, force: vec![Term::ZERO; 3], zones: Vec::new() };
        for names in OPTION_FILES.iter().filter(|_| !solver.is_plain()) {
            let Some(Some(file)) = case.notes.attempt(case.optional(names)) else { continue };
            for option in file.get("options").unwrap_or(&file).members() {
                case.notes.attempt(sources.add(option));
            }
        }
        case.notes.attempt(sources.add_those_of(solver));
        sources
    }

    /// What some solvers have built in.
    fn add_those_of(&mut self, solver: &Solver) -> Result<()> {
        match &*solver.name {
            "boundaryFoam" | "channelFoam" => {
                self.fluid.file.iter().try_for_each(|file| self.drive_at(file.require("Ubar")?))
            }
            "porousSimpleFoam" if self.case.has("constant/porousZones") => {
                let file = foam::read_named_list(&self.case.root().join("constant/porousZones"))?;
                file.entries().iter().try_for_each(|zone| {
                    let missing = || zone.error(format!("the mesh has no cell zone `{}`", zone.key()), "make it");
                    self.add_porous(
                        zone,
                        zone.get("Darcy").unwrap_or(zone),
                        self.mesh.zones.get(zone.key()).ok_or_else(missing)?.clone()?,
                    )
                })
            }
            "porousSimpleFoam" => self
                .case
                .optional(&["constant/porosityProperties"])?
                .iter()
                .flat_map(|file| file.members())
                .try_for_each(|zone| {
                    if !is_active(zone)? {
                        zone.pass_over();
                        return Ok(());
                    }
                    self.add_porosity(zone, zone)
                }),
            _ => Ok(()),
        }
    }

    fn add(&mut self, option: &Entry) -> Result<()> {
        if !is_active(option)? {
            option.pass_over();
            return Ok(());
        }
        let (name, kind) = (option.key(), option.require("type")?.word()?);
        let given = option.coefficients(kind);
        [option, given]
            .iter()
            .for_each(|own| own.ignore(&["fields", "fieldNames", "U", "relaxation", "gradP0", "log", "libs"]));
        let refusal = |why: &str| {
            option.error(
                format!("the source `{name}`, a `{kind}`, would change the flow{why}"),
                "set `active no` to leave it out",
            )
        };
        let time = |key: &str| given.get(key).or(option.get(key)).map(Entry::number).transpose();
        if let (Some(start), Some(duration)) = (time("timeStart")?.filter(|start| *start >= 0.0), time("duration")?)
            && !self.clock.is_within([start, start + duration])
        {
            return Err(refusal(", and acts for only a part of the run"));
        }
        let is_everywhere = || Ok(selected(self.mesh, &[given, option])?.len() == self.mesh.cells.len());
        match kind {
            "MRFSource" => option.pass_over(),
            _ if LIMITERS.contains(&kind) => {
                option.pass_over();
                self.case.notes.drops(format!("the limiter `{name}`"));
            }
            "meanVelocityForce" | "pressureGradientExplicitSource" | "patchMeanVelocityForce"
                if self.drive.is_none() =>
            {
                if !is_everywhere()? {
                    return Err(refusal(", and acts on only a part of the domain"));
                }
                if given.get("patch").is_some() {
                    self.case
                        .notes
                        .differs(format!("`{name}` holds the mean velocity of the volume, and not that of its patch"));
                }
                self.drive_at(given.require("Ubar")?)?;
            }
            "explicitPorositySource" | "porosityForce" => self.add_porosity(option, given)?,
            "semiImplicitSource" | "vectorSemiImplicitSource" | "scalarSemiImplicitSource" => {
                self.add_explicit(option, given)?
            }
            _ => return Err(refusal("")),
        }
        Ok(())
    }

    fn drive_at(&mut self, mean: &Entry) -> Result<()> {
        let [u, v, w] = self.mesh.section.vector(mean.vector()?);
        if w != 0.0 || [u, v] == [0.0; 2] {
            return Err(mean.error("this does not drive the flow in the plane", "point it along a cyclic pair"));
        }
        let keys =
            Keys::default().with("bulk_velocity", plane::length([u, v])).with_list("direction", &plane::unit([u, v]));
        self.drive = Some((keys, mean.clone()));
        Ok(())
    }

    /// A force on all cells, or heat.
    fn add_explicit(&mut self, option: &Entry, given: &Entry) -> Result<()> {
        let cells = selected(self.mesh, &[given, option])?;
        let is_total = given.require("volumeMode")?.word()? == "absolute";
        let volume = if is_total { self.mesh.volume(&cells) * self.mesh.section.depth() } else { 1.0 };
        for source in given.require_any(&["sources", "injectionRateSuSp"])?.members() {
            let (width, time) = (if source.key() == "U" { 3 } else { 1 }, Argument::Time(self.case, self.clock));
            let (explicit, implicit) = match source.is_dictionary() {
                true => (
                    time.function(source, "explicit", width)?,
                    source.get("implicit").map_or(Ok(0.0), |own| {
                        own.number().or_else(|error| own.flag().map(f64::from).map_err(|_| error))
                    })?,
                ),
                false => source.values().list().and_then(|mut pair| {
                    Ok((pair.tuple(width)?.into_iter().map(Term::from).collect(), pair.number()?))
                })?,
            };
            let rates: Vec<Term> = explicit.into_iter().map(|rate| rate / volume).collect();
            match source.key() {
                "U" if implicit == 0.0 && cells.len() == self.mesh.cells.len() => {
                    self.force =
                        self.force.drain(..).zip(self.mesh.in_plane(&rates)).map(|(old, new)| old + new).collect();
                }
                "T" | "h" | "e" if implicit == 0.0 => {
                    self.add_zone(option, cells.clone(), Keys::of_type("fluid").with("heat_source", rates[0].clone()))?;
                }
                field => {
                    let remedy = "rans2d takes a force on all cells, and heat in any, without an implicit part";
                    return Err(source.error(format!("this source of `{field}` would change the flow"), remedy));
                }
            }
        }
        Ok(())
    }

    fn add_porosity(&mut self, option: &Entry, given: &Entry) -> Result<()> {
        let cells = selected(self.mesh, &[given, option])?;
        let model = given.require("type")?;
        match model.word()? {
            name @ ("DarcyForchheimer" | "fixedCoeff") => self.add_porous(option, given.coefficients(name), cells),
            name => Err(model.error(
                format!("the porosity follows `{name}`, which would change the flow"),
                "rans2d has `DarcyForchheimer` and `fixedCoeff`",
            )),
        }
    }

    fn add_porous(&mut self, option: &Entry, given: &Entry, cells: Cells) -> Result<()> {
        let system = [given, option.coefficients("explicitPorositySource"), option]
            .into_iter()
            .find_map(|own| own.get("coordinateSystem"));
        let axes = system.map_or(Ok(IDENTITY), axes)?.map(|axis| self.mesh.section.vector(axis));
        let across = (0..3).find(|&axis| axes[axis][2].abs() > 1.0 - 1e-6);
        let tilted =
            || system.unwrap_or(given).error("the axes of this porous zone leave the plane", "lay two of them in it");
        let resistances = [(["d", "alpha"], [1.0, 1.0 / self.fluid.viscosity]), (["f", "beta"], [1.0, 2.0])];
        let (mut keys, mut angle) = (Keys::of_type("porous"), 0.0);
        for (name, (names, factors)) in ["darcy", "forchheimer"].into_iter().zip(resistances) {
            let Some((entry, factor)) =
                names.iter().zip(factors).find_map(|(name, factor)| Some((given.get(name)?, factor)))
            else {
                continue;
            };
            // A negative resistance is a multiple of the greatest.
            let (values, most) = entry.vector().map(|own| (own, own.into_iter().fold(0.0, f64::max)))?;
            let values = values.map(|value| factor * if value < 0.0 { -value * most } else { value });
            if values.iter().all(|value| *value == values[0]) {
                keys = keys.with_nonzero(name, values[0]);
                continue;
            }
            let across = across.ok_or_else(tilted)?;
            let [first, second] = others(across);
            let ours = [values[first], values[second], values[across]];
            (keys, angle) = (
                keys.with_list(name, &ours[..2 + usize::from(self.mesh.section.is_wedge())]),
                axes[first][1].atan2(axes[first][0]).to_degrees(),
            );
        }
        given.ignore(&["rhoRef"]);
        if keys.has("darcy") || keys.has("forchheimer") {
            self.add_zone(option, cells, keys.with_nonzero("angle", angle))
        } else {
            Ok(())
        }
    }

    fn add_zone(&mut self, option: &Entry, cells: Cells, keys: Keys) -> Result<()> {
        if let Some(other) = self.zones.iter().find(|other| !other.cells.is_disjoint(&cells)) {
            return Err(option.error(
                format!("`{}` acts on cells of `{}`", option.key(), other.name),
                "zones may not overlap in rans2d",
            ));
        }
        let is_taken =
            |name: &String| self.mesh.patch(name).is_some() || self.zones.iter().any(|zone| zone.name == *name);
        let names = std::iter::successors(Some(option.key().replace(['"', '\\', '.'], "")), |name| {
            Some(format!("{name}_zone"))
        });
        let name = names.into_iter().find(|name| !is_taken(name)).unwrap_or_default();
        match cells.is_empty() {
            true => self.case.notes.drops(format!("the source `{name}`, which has no cells")),
            false => self.zones.push(Zone { name, cells, keys, entry: option.clone() }),
        }
        Ok(())
    }
}

const IDENTITY: [Xyz; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Those of a Cartesian `coordinateSystem`, of which two are given.
fn axes(system: &Entry) -> Result<[Xyz; 3]> {
    system.pass_over();
    let given = system.any(&["rotation", "coordinateRotation"]).filter(|own| own.is_dictionary()).unwrap_or(system);
    let kinds = [system.get("type"), system.get("rotation").filter(|own| !own.is_dictionary()), given.get("type")];
    let is_known =
        |kind: &&Entry| matches!(kind.word(), Ok("cartesian" | "axes" | "axesRotation" | "none" | "identity"));
    if let Some(kind) =
        kinds.into_iter().flatten().find(|kind| !is_known(kind)).or(Some(system).filter(|own| !own.is_dictionary()))
    {
        return Err(kind.error("rans2d cannot follow this coordinate system", "give its axes `e1` and `e2`"));
    }
    let mut axes = [["e1", "direction"], ["e2", "e2"], ["e3", "axis"]].map(|keys| given.any(&keys).map(Entry::vector));
    let Some(first) = (0..3).find(|&axis| axes[axis].is_some() && axes[(axis + 1) % 3].is_some()) else {
        return Ok(IDENTITY);
    };
    let mut take = |axis: usize| axes[axis % 3].take().unwrap_or(Ok(IDENTITY[0]));
    let (leading, next) = (unit(take(first)?), take(first + 1)?);
    let last = unit(cross(leading, next));
    let mut found = [leading, cross(last, leading), last];
    found.rotate_right(first);
    Ok(found)
}
