//! The steps from the case's files to its mesh, as far as its scripts or its dictionaries show them.

use super::blocks;
use super::patching::{baffle_sides, name_of};
use super::plane_mesh::PlaneMesh;
use super::sets::Sets;
use super::solid::{Solid, cross, minus, turned, unit};
use crate::import::folder::{FoamCase, names_in};
use crate::import::script::Command;
use rans2d_base::tensor::dot;
use rans2d_input::foam::Entry;
use rans2d_input::{InputError, Result};
use rans2d_mesh::section::Xyz;

const DICTIONARIES: [&str; 3] = ["system/blockMeshDict", "constant/polyMesh/blockMeshDict", "constant/blockMeshDict"];
/// Programs that make another shape of the blocks, or make the mesh in their place.
const FOREIGN_STEPS: [&str; 16] = [
    "snappyHexMesh",
    "extrudeMesh",
    "extrude2DMesh",
    "cartesian2DMesh",
    "cartesianMesh",
    "subsetMesh",
    "mergeMeshes",
    "stitchMesh",
    "makeAxialMesh",
    "gmshToFoam",
    "fluentMeshToFoam",
    "fluent3DMeshToFoam",
    "ideasUnvToFoam",
    "plot3dToFoam",
    "setSet",
    "moveDynamicMesh",
];
const MAKE_IT: &str = "make the mesh with OpenFOAM, and import the case again";

/// `velocity` is that field, which tells the patches that the case expects.
pub fn prepare(case: &FoamCase, velocity: Option<&Entry>) -> Result<PlaneMesh> {
    let conditions = velocity.and_then(|field| field.get("boundaryField")).map_or(&[][..], Entry::entries);
    let is_expected = |name: &str| conditions.iter().any(|condition| condition.key() == name);
    let is_whole =
        |folder: &&str| ["points", "faces", "boundary"].iter().all(|own| case.has(&format!("{folder}/{own}")));
    let spare = (!case.runs("blockMesh")).then_some("constant/polyMesh.orig");
    let made = ["constant/polyMesh"].into_iter().chain(spare).find(is_whole);
    let mut mesh = if let Some(folder) = made {
        let (solid, files) = Solid::read(&case.root().join(folder))?;
        PlaneMesh { files, ..solid.flatten()? }
    } else {
        from_blocks(case, conditions)?
    };
    let listed = |file: &Option<Entry>, keys: &[&str]| -> Vec<Entry> {
        file.iter().filter_map(|file| file.any(keys)).flat_map(Entry::members).cloned().collect()
    };
    let actions = listed(&dictionary(case, "topoSet").unwrap_or_default(), &["actions"]);
    let sets = Sets::make(&mut mesh, &actions.iter().collect::<Vec<_>>())?;
    for baffle in listed(&dictionary(case, "createBaffles")?, &["baffles"]) {
        let sides = baffle_sides(&baffle)?;
        let is_wanted =
            case.runs("createBaffles") || !case.has_script() || sides.iter().any(|own| is_expected(&own.name));
        if is_wanted && sides.iter().all(|side| mesh.patch(&side.name).is_none_or(|own| own.edges.is_empty())) {
            mesh.create_baffle(&baffle, &sets)?;
        }
    }
    for patch in listed(&dictionary(case, "createPatch")?, &["patches", "patchInfo"]) {
        let name = name_of(&patch)?;
        if made.is_none() && case.runs("createPatch") || is_expected(name) && mesh.patch(name).is_none() {
            mesh.create_patch(&patch, &sets)?;
        }
    }
    mesh.couple();
    Ok(mesh)
}

/// That of a utility: the one that a script gives it, or else the usual one.
fn dictionary(case: &FoamCase, program: &str) -> Result<Option<Entry>> {
    dictionary_for(case, program, case.commands().iter().find(|command| command.name == program))
}

fn dictionary_for(case: &FoamCase, program: &str, command: Option<&Command>) -> Result<Option<Entry>> {
    let given = command.and_then(|command| command.after("-dict")?.first()).filter(|name| case.has(name));
    let file = case.peruse(given.unwrap_or(&format!("system/{program}Dict")))?;
    file.iter().try_for_each(Entry::check_is_whole).map(|()| file)
}

fn from_blocks(case: &FoamCase, conditions: &[Entry]) -> Result<PlaneMesh> {
    let lacks_mesh = |why: String| InputError::new(format!("the case `{}` has no mesh, {why}", case.root().display()));
    if let Some(step) = FOREIGN_STEPS.iter().find(|step| case.runs(step)) {
        return Err(lacks_mesh(format!("and its script makes one with `{step}`, which rans2d cannot do")).help(MAKE_IT));
    }
    let file = match dictionary(case, "blockMesh")? {
        Some(file) => file,
        None => DICTIONARIES.iter().find_map(|name| case.peruse(name).transpose()).transpose()?.ok_or_else(|| {
            match DICTIONARIES.iter().find(|name| case.has(&format!("{name}.m4"))) {
                Some(name) => lacks_mesh(format!("and `{name}.m4` is a program, which rans2d never runs"))
                    .help(format!("make the dictionary: m4 {name}.m4 > {name}")),
                None => lacks_mesh("and no `system/blockMeshDict`".into()).help(MAKE_IT),
            }
        })?,
    };
    let (mut solid, pairs) = blocks::build(&file, &case.notes)?;
    let is_missing = |condition: &Entry| {
        let is_its = |(patch, _): &(super::patch::Patch, _)| {
            patch.name == condition.key() || patch.groups.iter().any(|own| own == condition.key())
        };
        condition.is_literal() && !solid.patches.iter().any(is_its)
    };
    let has_surfaces =
        ["triSurface", "geometry"].iter().any(|own| !names_in(&case.root().join("constant").join(own)).is_empty());
    if case.has("system/snappyHexMeshDict")
        && !case.runs("blockMesh")
        && (has_surfaces || conditions.iter().any(is_missing))
    {
        return Err(lacks_mesh("and its blocks are only the start for `snappyHexMesh`, which rans2d cannot do".into())
            .help(MAKE_IT));
    }
    if !case.has_script() && case.has("system/mirrorMeshDict") {
        case.notes.differs("the blocks are mirrored by system/mirrorMeshDict, though no script says so");
        mirror(case, None, &mut solid)?;
    }
    for command in case.commands() {
        match &*command.name {
            "transformPoints" => transform(command, &mut solid.points)?,
            "mirrorMesh" => mirror(case, Some(command), &mut solid)?,
            name @ ("refineMesh" | "refineWallLayer" | "refineHexMesh") => {
                case.notes
                    .differs(format!("the mesh is that of the blocks, without `{name}`: `--refine` makes it finer"));
            }
            "changeDictionary" => case.notes.differs("the edits of `changeDictionary` are not made"),
            _ => {}
        }
    }
    let mut mesh = solid.flatten()?;
    pairs.into_iter().for_each(|pair| mesh.merge(pair));
    Ok(mesh)
}

fn mirror(case: &FoamCase, command: Option<&Command>, solid: &mut Solid) -> Result<()> {
    let missing = || InputError::new("a script runs `mirrorMesh`, which has no dictionary").help(MAKE_IT);
    let file = dictionary_for(case, "mirrorMesh", command)?.ok_or_else(missing)?;
    let given = file.get("pointAndNormalDict").unwrap_or(&file);
    let (origin, normal) =
        (given.require_any(&["point", "basePoint"])?, given.require_any(&["normal", "normalVector"])?);
    solid.mirror(origin.vector()?, unit(normal.vector()?), file.require("planeTolerance")?.number()?);
    Ok(())
}

/// As `transformPoints` does, which takes its options in this order however they are given.
fn transform(command: &Command, points: &mut [Xyz]) -> Result<()> {
    let unknown = || {
        InputError::new(format!("rans2d cannot follow `transformPoints {}`", command.arguments.join(" "))).help(MAKE_IT)
    };
    let words: Vec<String> =
        command.arguments.join(" ").replace(['=', ','], " ").split_whitespace().map(String::from).collect();
    let mut steps: Vec<(&str, Vec<f64>)> = Vec::new();
    for word in &words {
        match (word.parse(), steps.last_mut()) {
            (Ok(number), Some(step)) => step.1.push(number),
            _ => steps.push((word, Vec::new())),
        }
    }
    steps.sort_by_key(|step| ["-translate", "", "-scale"].iter().position(|own| *own == step.0).unwrap_or(1));
    for (name, numbers) in steps {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let turn = |point: Xyz, axis: usize, degrees: f64| turned(point, axes[axis], degrees.to_radians());
        for point in points.iter_mut() {
            *point = match (name.trim_start_matches('-'), &numbers[..]) {
                ("translate", &[x, y, z]) => minus(*point, [-x, -y, -z]),
                ("scale", &[all]) => point.map(|part| all * part),
                ("scale", &[x, y, z]) => [x * point[0], y * point[1], z * point[2]],
                ("rotate-x" | "Rx", &[angle]) => turn(*point, 0, angle),
                ("rotate-y" | "Ry", &[angle]) => turn(*point, 1, angle),
                ("rotate-z" | "Rz", &[angle])
                | ("rollPitchYaw", &[0.0, 0.0, angle])
                | ("yawPitchRoll", &[angle, 0.0, 0.0]) => turn(*point, 2, angle),
                ("rotate-angle", &[x, y, z, angle]) => turned(*point, unit([x, y, z]), angle.to_radians()),
                ("rotate", &[a, b, c, x, y, z]) => {
                    let [from, to] = [[a, b, c], [x, y, z]].map(unit);
                    turned(*point, unit(cross(from, to)), dot(from, to).acos())
                }
                _ => return Err(unknown()),
            };
        }
    }
    Ok(())
}
