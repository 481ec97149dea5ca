//! The sets, baffles and patches that are added to a mesh, as far as the case's scripts or dictionaries show them.

use super::making::make;
use super::patching::{baffle_sides, name_of};
use super::plane_mesh::PlaneMesh;
use super::sets::Sets;
use crate::import::folder::FoamCase;
use rans2d_input::Result;
use rans2d_input::foam::Entry;

/// `velocity` is that field, which tells the patches that the case expects.
pub fn prepare(case: &FoamCase, velocity: Option<&Entry>) -> Result<PlaneMesh> {
    let conditions = velocity.and_then(|field| field.get("boundaryField")).map_or(&[][..], Entry::entries);
    let is_expected = |name: &str| conditions.iter().any(|condition| condition.key() == name);
    let mut mesh = make(case, conditions)?;
    let is_new = mesh.files.is_empty();
    let listed = |file: &Option<Entry>, keys: &[&str]| -> Vec<Entry> {
        file.iter().filter_map(|file| file.any(keys)).flat_map(Entry::members).cloned().collect()
    };
    let actions = listed(&case.dictionary("", "topoSet").unwrap_or_default(), &["actions"]);
    let sets = Sets::make(&mut mesh, &actions.iter().collect::<Vec<_>>())?;
    for baffle in listed(&case.dictionary("", "createBaffles")?, &["baffles"]) {
        let sides = baffle_sides(&baffle)?;
        let is_wanted =
            case.runs("createBaffles") || !case.has_script() || sides.iter().any(|own| is_expected(&own.name));
        if is_wanted && sides.iter().all(|side| mesh.patch(&side.name).is_none_or(|own| own.edges.is_empty())) {
            mesh.create_baffle(&baffle, &sets)?;
        }
    }
    for patch in listed(&case.dictionary("", "createPatch")?, &["patches", "patchInfo"]) {
        let name = name_of(&patch)?;
        if is_new && case.runs("createPatch") || is_expected(name) && mesh.patch(name).is_none() {
            mesh.create_patch(&patch, &sets)?;
        }
    }
    mesh.couple();
    Ok(mesh)
}
