//! The sets and zones of cells and of faces that `topoSet` would make.

use std::collections::{BTreeMap, BTreeSet};

use super::plane_mesh::PlaneMesh;
use super::shape::Shape;
use super::solid::unit;
use rans2d_base::tensor::dot;
use rans2d_input::Result;
use rans2d_input::foam::Entry;

/// The numbers of cells, or of faces among [`Sets::faces`].
type Set = BTreeSet<usize>;

pub struct Sets {
    /// Each edge of the mesh once, as the earlier of its cells runs along it.
    pub faces: Vec<[u32; 2]>,
    /// By their type and their name. One that cannot be made is an error only if it is needed.
    made: BTreeMap<(String, String), Result<Set>>,
}

impl Sets {
    /// Carries out the `actions`, and gives the mesh the cell zones that it lacks.
    pub fn make(mesh: &mut PlaneMesh, actions: &[&Entry]) -> Result<Self> {
        let owners = mesh.owners();
        let is_first =
            |[from, to]: &[u32; 2]| owners.get(&[*to, *from]).is_none_or(|other| owners[&[*from, *to]] < *other);
        let faces = mesh.cells.iter().flat_map(|cell| PlaneMesh::edges_of(cell)).filter(is_first).collect();
        let mut sets = Self { faces, made: BTreeMap::new() };
        for (kind, (name, zone)) in
            ["cellSet", "cellZoneSet"].into_iter().flat_map(|kind| mesh.zones.iter().map(move |zone| (kind, zone)))
        {
            sets.made.insert((kind.into(), name.clone()), zone.clone());
        }
        for action in actions {
            let (kind, name) = (action.require("type")?.word()?, action.require("name")?.word()?);
            let set = sets.after(action, kind, name, mesh);
            sets.made.insert((kind.into(), name.into()), set);
        }
        for kind in ["cellZoneSet", "cellSet"] {
            for ((_, name), set) in sets.made.iter().filter(|(key, _)| key.0 == kind) {
                if mesh.files.is_empty() && kind == "cellZoneSet" || !mesh.zones.contains_key(name) {
                    mesh.zones.insert(name.clone(), set.clone());
                }
            }
        }
        Ok(sets)
    }

    /// The set of this type that `entry` names.
    pub fn named(&self, kind: &str, entry: &Entry) -> Result<Set> {
        let one = |name: &str| {
            let missing = || entry.error(format!("there is no {kind} `{name}`"), "make it in system/topoSetDict");
            self.made.get(&(kind.into(), name.into())).ok_or_else(missing)?.clone()
        };
        entry.words().into_iter().try_fold(Set::new(), |all, name| Ok(&all | &one(name)?))
    }

    fn after(&self, action: &Entry, kind: &str, name: &str, mesh: &PlaneMesh) -> Result<Set> {
        let before = || self.made.get(&(kind.into(), name.into())).cloned().unwrap_or(Ok(Set::new()));
        let count = if kind.starts_with("cell") { mesh.cells.len() } else { self.faces.len() };
        let chosen = || self.chosen(action, mesh).map(|set| set.range(..count).copied().collect::<Set>());
        let deed = action.require("action")?;
        Ok(match deed.word()? {
            "new" => chosen()?,
            "add" => &before()? | &chosen()?,
            "subtract" | "delete" => &before()? - &chosen()?,
            "subset" => &before()? & &chosen()?,
            "invert" => &(0..count).collect::<Set>() - &before()?,
            "clear" | "remove" => Set::new(),
            "list" => before()?,
            other => return Err(deed.error(format!("rans2d has no action `{other}`"), REMEDY)),
        })
    }

    fn chosen(&self, action: &Entry, mesh: &PlaneMesh) -> Result<Set> {
        let (source, given) = (action.require("source")?, action.get("sourceInfo").unwrap_or(action));
        let faces_where =
            |holds: &dyn Fn([u32; 2]) -> bool| (0..self.faces.len()).filter(|&face| holds(self.faces[face])).collect();
        let (set, zone) = (["set", "sets", "faceSet"], ["zone", "zones", "name"]);
        Ok(match source.word()? {
            "cellToCell" | "setToCellZone" => self.named("cellSet", given.require_any(&set)?)?,
            "zoneToCell" => self.named("cellZoneSet", given.require_any(&zone)?)?,
            "faceToFace" | "setToFaceZone" => self.named("faceSet", given.require_any(&set)?)?,
            "zoneToFace" => self.named("faceZoneSet", given.require_any(&zone)?)?,
            "patchToFace" => {
                let names = given.require_any(&["patch", "patches", "name"])?;
                let patches = mesh.patches.iter().filter(|patch| names.selects(&patch.name));
                let edges: BTreeSet<&[u32; 2]> = patches.flat_map(|patch| &patch.edges).collect();
                faces_where(&|face| edges.contains(&face))
            }
            "normalToFace" => {
                let (normal, slack) = (unit(given.require("normal")?.vector()?), given.require("cos")?.number()?);
                let normal = mesh.section.vector(normal);
                faces_where(&|face| 1.0 - dot(unit([mesh.normal(face)[0], mesh.normal(face)[1], 0.0]), normal) < slack)
            }
            name => match (name.strip_suffix("ToCell"), name.strip_suffix("ToFace")) {
                (Some(kind), _) => Shape::read(kind, source, given)?.cells(mesh)?,
                (_, kind) => {
                    let shape = Shape::read(kind.unwrap_or(name), source, given)?;
                    faces_where(&|face| shape.contains(mesh.lifted(mesh.middle(face))))
                }
            },
        })
    }
}

const REMEDY: &str = "make the mesh and its sets with OpenFOAM, and import that";
