//! Where the cells come from: a `polyMesh`, a file that is converted, or blocks that may be snapped and extruded.

use super::blocks;
use super::converted::{MeshFile, flatten_gmsh, read_fluent};
use super::motions::{mirror, transform};
use super::patch::Patch;
use super::plane_mesh::{Likeness, PlaneMesh};
use super::sheet::{Extrusion, PLANES, Sheet, Sweep};
use super::snappy;
use super::solid::{MAKE_IT, Solid};
use crate::import::folder::{FoamCase, names_in};
use crate::import::script::Command;
use rans2d_input::foam::{self, Entry};
use rans2d_input::scanner::RawFile;
use rans2d_input::{InputError, Result};
use rans2d_mesh::unstructured::gmsh;

const DICTIONARIES: [&str; 3] = ["system/blockMeshDict", "constant/polyMesh/blockMeshDict", "constant/blockMeshDict"];
/// Programs that make another shape of the blocks, or make the mesh in their place.
const FOREIGN_STEPS: &str = "extrude2DMesh cartesian2DMesh cartesianMesh subsetMesh mergeMeshes stitchMesh makeAxialMesh \
    ideasUnvToFoam plot3dToFoam setSet moveDynamicMesh surfaceTransformPoints";
const SHAPERS: [&str; 2] = ["snappyHexMesh", "extrudeMesh"];

/// `conditions` are the velocity's, which tell the patches that the case expects.
pub fn make(case: &FoamCase, conditions: &[Entry]) -> Result<PlaneMesh> {
    let maker = Maker { case, conditions };
    if let Some(folder) = maker.stored("") {
        let (solid, files) = Solid::read(&case.root().join(folder))?;
        // What is stored may be only the blocks that snappyHexMesh starts from.
        if !(maker.lacks_patch(&solid) && case.has("system/snappyHexMeshDict") && maker.has_surfaces()) {
            let Some(layer) = Sheet::single_layer(&solid) else { return Ok(PlaneMesh { files, ..solid.flatten()? }) };
            case.notes.differs("the mesh has several layers between its `empty` patches, and only its front is used");
            return Ok(PlaneMesh { likeness: Likeness::Renumbered, ..layer.flatten()? });
        }
    }
    maker.refuse(&FOREIGN_STEPS.split_whitespace().collect::<Vec<_>>())?;
    let has_blocks = DICTIONARIES.iter().any(|name| case.has(name) || case.has(&format!("{name}.m4")));
    match MeshFile::find(case, !has_blocks)? {
        Some(file) => maker.converted(&file),
        None => maker.of_blocks(),
    }
}

fn is_empty(condition: &Entry) -> bool {
    matches!(condition.read("type", Entry::word), Ok(Some("empty")))
}

struct Maker<'a> {
    case: &'a FoamCase,
    conditions: &'a [Entry],
}

impl Maker<'_> {
    fn lacks_mesh(&self, why: &str) -> InputError {
        InputError::new(format!("the case `{}` has no mesh, {why}", self.case.root().display())).help(MAKE_IT)
    }

    fn refuse(&self, steps: &[&str]) -> Result<()> {
        steps.iter().find(|step| self.case.runs(step)).map_or(Ok(()), |step| {
            Err(self.lacks_mesh(&format!("and its script makes one with `{step}`, which rans2d cannot do here")))
        })
    }

    /// The `polyMesh` of the case that `folder` leads to.
    fn stored(&self, folder: &str) -> Option<String> {
        let spare = (!self.case.runs("blockMesh")).then_some("constant/polyMesh.orig");
        let is_whole =
            |mesh: &String| ["points", "faces", "boundary"].iter().all(|own| self.case.has(&format!("{mesh}/{own}")));
        ["constant/polyMesh"].into_iter().chain(spare).map(|mesh| format!("{folder}{mesh}")).find(is_whole)
    }

    fn lacks_patch(&self, solid: &Solid) -> bool {
        let has = |name: &str| {
            solid.patches.iter().any(|(patch, _)| patch.name == name || patch.groups.iter().any(|own| own == name))
        };
        self.conditions.iter().any(|own| own.is_literal() && !is_empty(own) && !has(own.key()))
    }

    fn has_surfaces(&self) -> bool {
        ["constant/triSurface", "constant/geometry"].iter().any(|own| !names_in(&self.case.root().join(own)).is_empty())
    }

    fn converted(&self, file: &MeshFile) -> Result<PlaneMesh> {
        self.refuse(&SHAPERS)?;
        if !file.is_gmsh() {
            let solid = self.moved(read_fluent(file)?, self.case.commands())?;
            return Ok(PlaneMesh { likeness: Likeness::Renumbered, ..solid.flatten()? });
        }
        self.refuse(&["mirrorMesh"])?;
        let mut elements = gmsh::parse(&file.file)?;
        for command in self.case.commands().iter().filter(|command| command.name == "transformPoints") {
            transform(command, &mut elements.points)?;
        }
        flatten_gmsh(elements, file)
    }

    fn block_dictionary(&self, folder: &str) -> Result<Entry> {
        let (case, names) = (self.case, DICTIONARIES.map(|name| format!("{folder}{name}")));
        let template = names.iter().find_map(|name| foam::find(case.root(), &format!("{name}.m4")));
        let plain = match case.dictionary(folder, "blockMesh")? {
            None => names.iter().find_map(|name| case.peruse(name).transpose()).transpose()?,
            given => given,
        };
        match (plain, template) {
            (Some(plain), template) if template.is_none() || !case.runs("m4") => Ok(plain),
            (_, Some(path)) => foam::parse_dictionary(foam::expand_m4(&RawFile::read(&path)?)?, case.root()),
            _ => Err(match names_in(case.root()).iter().find(|name| name.ends_with(".geo")) {
                Some(script) => self
                    .lacks_mesh(&format!("but only the script `{script}`"))
                    .help(format!("or run `gmsh -3 {script}`")),
                None => self.lacks_mesh(&format!("and no `{}`", names[0])),
            }),
        }
    }

    /// That of a step which a script takes; or, if no script makes the mesh, one that is there and `is_likely`.
    fn step(&self, folder: &str, program: &str, is_likely: bool) -> Result<Option<Entry>> {
        if self.case.runs(program) {
            let missing = || self.lacks_mesh(&format!("and no dictionary for the `{program}` of its script"));
            return self.case.dictionary(folder, program)?.ok_or_else(missing).map(Some);
        }
        if !is_likely || self.case.runs("blockMesh") {
            return Ok(None);
        }
        let file = self.case.dictionary(folder, program)?;
        file.iter().for_each(|_| {
            self.case.notes.differs(format!("no script says so, but the mesh follows the dictionary of `{program}`"))
        });
        Ok(file)
    }

    fn of_blocks(&self) -> Result<PlaneMesh> {
        let (case, has_empty) = (self.case, self.conditions.iter().any(is_empty));
        let extrusion =
            self.step("", "extrudeMesh", true)?.map(|file| Extrusion::read(&file, has_empty)).transpose()?;
        let folder = extrusion.as_ref().map_or("", |own| &own.folder);
        if let Some((mesh, own)) = self.stored(folder).zip(extrusion.as_ref()).filter(|_| !folder.is_empty()) {
            let solid = self.shaped(Solid::read(&case.root().join(mesh))?.0, None, Some(own))?;
            return Ok(PlaneMesh { likeness: Likeness::Renumbered, ..self.moved(solid, case.commands())?.flatten()? });
        }
        let file = self.block_dictionary(folder)?;
        let lacks_patch = || blocks::build(&file, false, &case.notes).is_ok_and(|own| self.lacks_patch(&own.0));
        let is_likely =
            extrusion.is_some() || self.has_surfaces() || case.has("system/snappyHexMeshDict") && lacks_patch();
        let snapping = self.step(folder, "snappyHexMesh", is_likely)?;
        let likeness = match (&snapping, &extrusion) {
            (Some(_), _) => Likeness::Outline,
            (_, Some(_)) => Likeness::Renumbered,
            _ => Likeness::Same,
        };
        let (mut solid, pairs) = blocks::build(&file, likeness == Likeness::Same, &case.notes)?;
        if !pairs.is_empty() && likeness != Likeness::Same {
            return Err(file.require("mergePatchPairs")?.error("rans2d cannot snap or extrude merged blocks", MAKE_IT));
        }
        if !case.has_script() && case.has("system/mirrorMeshDict") {
            case.notes.differs("the blocks are mirrored by system/mirrorMeshDict, though no script says so");
            mirror(case, None, &mut solid)?;
        }
        let shaping = case.commands().iter().position(|command| SHAPERS.contains(&&*command.name));
        let (before, after) = case.commands().split_at(shaping.unwrap_or(0));
        let solid = self.shaped(self.moved(solid, before)?, snapping.as_ref(), extrusion.as_ref())?;
        let mut mesh = PlaneMesh { likeness, ..self.moved(solid, after)?.flatten()? };
        pairs.into_iter().for_each(|pair| mesh.merge(pair));
        Ok(mesh)
    }

    /// After `snappyHexMesh` with its dictionary, and then `extrudeMesh`.
    fn shaped(&self, solid: Solid, snapping: Option<&Entry>, extrusion: Option<&Extrusion>) -> Result<Solid> {
        let constant = self.case.root().join(extrusion.map_or("", |own| &own.folder)).join("constant");
        let is_front = |patch: &Patch| match extrusion {
            Some(own) => own.patches.selects(&patch.name),
            None => patch.kind == "empty" || self.conditions.iter().any(|own| own.key() == patch.name && is_empty(own)),
        };
        let (sheet, depth) = match (snapping, extrusion) {
            (Some(file), _) => snappy::cut(file, &constant, solid, &is_front, extrusion.is_some())?,
            (_, Some(own)) => {
                let missing = || own.patches.error("the mesh has no such patch to extrude", "name one of its patches");
                (Sheet::of_faces(&solid, &|patch, _| is_front(patch)).ok_or_else(missing)?, 0.0)
            }
            _ => return Ok(solid),
        };
        Ok(match extrusion {
            Some(own) => sheet.extruded(own.sweep, own.names.each_ref().map(String::as_str)),
            None => sheet.extruded(Sweep::Straight(depth), PLANES),
        })
    }

    fn moved(&self, mut solid: Solid, commands: &[Command]) -> Result<Solid> {
        let notes = &self.case.notes;
        for command in commands {
            match &*command.name {
                "transformPoints" => transform(command, &mut solid.points)?,
                "mirrorMesh" => mirror(self.case, Some(command), &mut solid)?,
                name @ ("refineMesh" | "refineWallLayer" | "refineHexMesh") => {
                    notes.differs(format!("the mesh is without `{name}`: `--refine` makes it finer"));
                }
                "changeDictionary" => notes.differs("the edits of `changeDictionary` are not made"),
                _ => {}
            }
        }
        Ok(solid)
    }
}
