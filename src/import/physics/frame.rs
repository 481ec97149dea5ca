//! A rotating zone or frame, as a frame that turns the whole domain.

use std::collections::HashSet;

use super::clock::Clock;
use super::functions::Argument;
use super::solver::Solver;
use super::sources::{is_active, selected};
use crate::import::folder::FoamCase;
use crate::import::mesh::{Patch, PlaneMesh};
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term};
use rans2d_mesh::{Xy, plane};

pub struct Frame {
    /// About z, or about the axis of a wedge.
    pub rate: f64,
    pub centre: Xy,
    pub entry: Entry,
    /// Whether OpenFOAM's velocities are relative to it, as ours are.
    pub is_relative: bool,
    /// The edges of the zone's cells, and the patches there that stand still.
    edges: HashSet<[u32; 2]>,
    still: HashSet<String>,
    is_wedge: bool,
}

impl Frame {
    pub fn read(case: &FoamCase, solver: &Solver, mesh: &PlaneMesh, clock: &Clock) -> Result<Option<Self>> {
        if solver.name.contains("SRF") {
            let file = case.required(&["constant/SRFProperties"])?;
            let rate = file.coefficients(file.require("SRFModel")?.word()?).require("rpm")?.number()?
                * std::f64::consts::TAU
                / 60.0;
            return Ok(Some(Self { is_relative: true, ..Self::turning(&file, rate.into(), mesh)? }));
        }
        if solver.is_plain() {
            return Ok(None);
        }
        let (mut zones, new_file) = (Vec::new(), case.optional(&["constant/MRFProperties"])?);
        let old_path =
            Some(case.root().join("constant/MRFZones")).filter(|path| path.is_file() && solver.name == "MRFSimpleFoam");
        let old_file = old_path.map(|path| rans2d_input::foam::read_named_list(&path)).transpose()?;
        let options = case.optional(&["constant/fvOptions", "system/fvOptions"])?;
        let is_source = |option: &&Entry| matches!(option.read("type", Entry::word), Ok(Some("MRFSource")));
        let listed = new_file.as_deref().into_iter().chain(&old_file).flat_map(Entry::members);
        for zone in listed.chain(options.iter().flat_map(|file| file.entries()).filter(is_source)) {
            zone.pass_over();
            zones.extend(is_active(zone)?.then_some(zone));
        }
        let zone = match zones[..] {
            [] => return Ok(None),
            [zone] => zone,
            [_, second, ..] => {
                return Err(
                    second.error("there is a second rotating zone", "rans2d turns the whole domain at one rate")
                );
            }
        };
        let given = zone.coefficients("MRFSource");
        let rate = match given.get("rpm") {
            Some(_) => Argument::Time(case, clock).scalar(given, "rpm")? * (std::f64::consts::TAU / 60.0),
            None => Argument::Time(case, clock).scalar(given, "omega")?,
        };
        let cells = if old_file.is_some() { mesh.zones.get(zone.key()).cloned() } else { None }
            .unwrap_or_else(|| selected(mesh, &[zone]))?;
        let edges = cells.into_iter().flat_map(|cell| PlaneMesh::edges_of(&mesh.cells[cell])).collect();
        // A word stands for a group only if no patch has that name.
        let is_still = |patch: &&Patch| {
            let groups = patch.groups.iter().filter(|group| mesh.patch(group).is_none());
            given
                .get("nonRotatingPatches")
                .is_some_and(|names| groups.chain([&patch.name]).any(|own| names.selects(own)))
        };
        let still = mesh.patches.iter().filter(is_still).map(|patch| patch.name.clone()).collect();
        let frame = Self { edges, still, ..Self::turning(given, rate, mesh)? };
        if frame.is_wedge && frame.rate != 0.0 {
            case.notes.differs(
                "on a wedge the swirl of OpenFOAM's rotating zone is not that of the same flow without a zone, while \
                 rans2d's is; round a turning shaft U differs by 5 %",
            );
        }
        Ok(Some(frame).filter(|frame| frame.rate != 0.0))
    }

    fn turning(given: &Entry, rate: Term, mesh: &PlaneMesh) -> Result<Self> {
        let varies = || given.error("the rate of this rotating zone changes", "rans2d's frame turns steadily");
        let (sense, centre) = Self::axis(given, mesh)?;
        let (rate, is_wedge) = (sense * rate.as_number().ok_or_else(varies)?, mesh.section.is_wedge());
        Ok(Self {
            rate,
            centre,
            entry: given.clone(),
            is_relative: false,
            edges: HashSet::new(),
            still: HashSet::new(),
            is_wedge,
        })
    }

    /// The sense of the `axis` that is `given`, and the place of its `origin` in the plane.
    pub fn axis(given: &Entry, mesh: &PlaneMesh) -> Result<(f64, Xy)> {
        let axis = given.require("axis")?;
        let origin = given.any(&["origin", "centre"]).map(Entry::vector).transpose()?.unwrap_or_default();
        match (mesh.section.vector(axis.vector()?), mesh.section.is_wedge(), mesh.section.place(origin)) {
            ([0.0, 0.0, sense], false, centre) if sense != 0.0 => Ok((sense.signum(), centre)),
            ([sense, 0.0, 0.0], true, [_, 0.0]) if sense != 0.0 => Ok((sense.signum(), [0.0; 2])),
            _ => Err(axis.error(
                "what turns about this axis leaves the plane",
                "use the normal of the plane, or the axis of the wedge",
            )),
        }
    }

    /// Whether OpenFOAM turns a patch with the zone, whatever its condition says.
    pub fn carries(&self, patch: &Patch) -> Result<bool> {
        match patch.edges.iter().filter(|edge| self.edges.contains(*edge)).count() {
            inside if inside == 0 || self.still.contains(&patch.name) => Ok(false),
            inside if inside == patch.edges.len() => Ok(true),
            _ => Err(self.refusal(&format!("holds only a part of `{}`", patch.name))),
        }
    }

    pub fn refusal(&self, fault: &str) -> rans2d_input::InputError {
        self.entry.error(
            format!("the rotating zone {fault}"),
            "rans2d turns the whole domain, so all that stands still must be round",
        )
    }

    /// Its own velocity at a place.
    pub fn velocity(&self, [x, y]: [Term; 2]) -> [Term; 3] {
        match self.is_wedge {
            true => [Term::ZERO, Term::ZERO, y * self.rate],
            false => [(y - self.centre[1]) * -self.rate, (x - self.centre[0]) * self.rate, Term::ZERO],
        }
    }

    /// The centrifugal part of the kinematic pressure, which ours goes without.
    pub fn head(&self, point: Xy) -> f64 {
        0.5 * (self.rate * if self.is_wedge { point[1] } else { plane::distance(point, self.centre) }).powi(2)
    }

    /// Whether a patch keeps its place as the frame turns.
    pub fn is_round(&self, mesh: &PlaneMesh, patch: &Patch) -> bool {
        let is_level = |&edge: &[u32; 2]| {
            let [from, to] = mesh.ends(edge).map(|end| plane::distance(end, self.centre));
            (from - to).abs() < 0.02 * plane::length(mesh.normal(edge))
        };
        self.is_wedge || patch.edges.iter().all(is_level)
    }
}
