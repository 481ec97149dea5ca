//! The patches that `createPatch` and `createBaffles` would make.

use std::collections::HashSet;

use super::patch::Patch;
use super::plane_mesh::PlaneMesh;
use super::sets::Sets;
use rans2d_input::Result;
use rans2d_input::foam::Entry;

/// The name of a patch in either dictionary, which lists them or has them as its keywords.
pub fn name_of(entry: &Entry) -> Result<&str> {
    Ok(entry.read("name", Entry::word)?.unwrap_or(entry.key()))
}

impl PlaneMesh {
    /// Adds edges to a patch, which is new unless there is one of its name.
    fn extend(&mut self, patch: Patch, edges: Vec<[u32; 2]>) {
        self.files.clear();
        match self.patches.iter_mut().find(|own| own.name == patch.name) {
            Some(own) => own.edges.extend(edges),
            None => self.patches.push(Patch { edges, ..patch }),
        }
    }

    pub(super) fn create_patch(&mut self, entry: &Entry, sets: &Sets) -> Result<()> {
        let mut patch = Patch::declared(name_of(entry)?, entry.require_any(&["patchInfo", "dictionary"])?)?;
        let mut edges = Vec::new();
        if entry.require("constructFrom")?.word()? == "patches" {
            let names = entry.require("patches")?;
            for old in self.patches.iter_mut().filter(|old| names.selects(&old.name)) {
                edges.append(&mut old.edges);
                patch.is_in_plane |= std::mem::take(&mut old.is_in_plane);
            }
        } else {
            let faces = sets.named("faceSet", entry.require("set")?)?;
            let faces: HashSet<[u32; 2]> = faces.into_iter().map(|face| sets.faces[face]).collect();
            self.patches.iter_mut().for_each(|old| edges.extend(old.edges.extract_if(.., |edge| faces.contains(edge))));
        }
        self.extend(patch, edges);
        Ok(())
    }

    pub(super) fn create_baffle(&mut self, entry: &Entry, sets: &Sets) -> Result<()> {
        let kind = entry.require("type")?;
        if kind.word()? != "faceZone" {
            return Err(
                kind.error("rans2d makes baffles only of a `faceZone`", "make the mesh with OpenFOAM, and import that")
            );
        }
        let (owners, is_flipped) = (self.owners(), entry.read("flip", Entry::flag)?.unwrap_or(false));
        let faces = sets.named("faceZoneSet", entry.require("zoneName")?)?.into_iter().map(|face| sets.faces[face]);
        let faces: Vec<[u32; 2]> = faces.filter(|&[from, to]| owners.contains_key(&[to, from])).collect();
        for (side, patch) in baffle_sides(entry)?.into_iter().enumerate() {
            let is_reversed = (side == 1) != is_flipped;
            self.extend(
                patch,
                faces.iter().map(|&[from, to]| if is_reversed { [to, from] } else { [from, to] }).collect(),
            );
        }
        Ok(())
    }
}

pub fn baffle_sides(entry: &Entry) -> Result<Vec<Patch>> {
    if let Some(both) = entry.get("patchPairs") {
        let names = ["master", "slave"].map(|side| format!("{}_{side}", entry.key()));
        let side = |side: usize| {
            let mut patch = Patch::declared(&names[side], both)?;
            patch.groups.push(entry.key().into());
            Ok(Patch { partner: Some(names[1 - side].clone()), ..patch })
        };
        return (0..2).map(side).collect();
    }
    let sides = entry.get("patches").unwrap_or(entry).entries().iter().filter(|side| side.is_dictionary());
    sides.map(|side| Patch::declared(name_of(side)?, side)).collect()
}
