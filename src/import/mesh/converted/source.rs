//! The file that a case converts, and the types that its patches are then given by hand.

use crate::import::folder::{FoamCase, VELOCITY, names_in};
use crate::import::mesh::patch::Patch;
use crate::import::script::Command;
use rans2d_input::foam::{self, Entry};
use rans2d_input::scanner::RawFile;
use rans2d_input::{InputError, Result};

const CONVERTERS: [&str; 3] = ["gmshToFoam", "fluentMeshToFoam", "fluent3DMeshToFoam"];
/// Where a mesh is looked for if no script names one.
const FOLDERS: [&str; 5] = ["", "mesh/", "Mesh/", "constant/", "constant/polyMesh/"];

pub struct MeshFile<'a> {
    case: &'a FoamCase,
    command: Option<&'a Command>,
    pub file: RawFile,
    /// What an error in the mesh points at.
    pub source: Entry,
    /// What is left of a `polyMesh` that was made of it.
    boundary: Option<Entry>,
}

impl<'a> MeshFile<'a> {
    /// The one that a script names; or else, if it `may_guess`, the only one that the case has.
    pub fn find(case: &'a FoamCase, may_guess: bool) -> Result<Option<Self>> {
        let command = case.commands().iter().find(|command| CONVERTERS.contains(&&*command.name));
        let is_allowed = |name: &str| !cfg!(fuzzing) || !name.starts_with('/');
        let named = command
            .and_then(|command| command.arguments.iter().find(|name| is_allowed(name) && case.has(name)).cloned());
        let listed = FOLDERS.iter().flat_map(|folder| {
            names_in(&case.root().join(folder)).into_iter().map(move |name| format!("{folder}{name}"))
        });
        let meshes: Vec<String> = listed.filter(|name| name.trim_end_matches(".gz").ends_with(".msh")).collect();
        let name = match (named, command, &meshes[..]) {
            (Some(name), ..) => name,
            (_, None, [only]) if may_guess => only.clone(),
            (_, None, _) => return Ok(None),
            (_, Some(command), _) => {
                let step = format!("{} {}", command.name, command.arguments.join(" "));
                let cause = format!("the case `{}` has no mesh, nor the file for `{step}`", case.root().display());
                return Err(InputError::new(cause).help("make that file, as with `gmsh -3`, and import the case again"));
            }
        };
        if command.is_none() {
            case.notes.differs(format!("the mesh is that of {name} as it stands, though no script says so"));
        }
        let file = RawFile::read(&foam::find(case.root(), &name).unwrap_or_default())?;
        let source = foam::parse_dictionary(RawFile::new(file.name(), Vec::new()), case.root())?;
        let boundary = foam::find(case.root(), "constant/polyMesh/boundary").map(|path| foam::read_named_list(&path));
        Ok(Some(Self { case, command, file, source, boundary: boundary.transpose()? }))
    }

    pub fn is_gmsh(&self) -> bool {
        self.file.bytes().trim_ascii_start().starts_with(b"$")
    }

    /// The number that the script gives the converter.
    pub fn option(&self, name: &str) -> Result<Option<f64>> {
        let given = self.command.and_then(|command| command.after(name)?.first());
        let unknown = |word| InputError::new(format!("rans2d cannot follow `{name} {word}`")).help("write the number");
        given.map(|word| word.parse().map_err(|_| unknown(word))).transpose()
    }

    /// Of the type that the case has stored, or else that its conditions need, or else `kind`.
    pub fn patch(&self, name: &str, kind: &str) -> Result<Patch> {
        let stored = self.boundary.as_ref().and_then(|boundary| boundary.get(name));
        if let Some(patch) = stored.map(|own| Patch::declared(name, own)).transpose()?.filter(|own| own.kind != "patch")
        {
            return Ok(patch);
        }
        let needed = |field: &str| {
            let field = self.case.peruse(&format!("{}/{field}", self.case.start())).ok()??;
            let condition = field.get("boundaryField")?.get(name)?.get("type")?.word().ok()?;
            let constraint = ["empty", "wedge", "symmetry", "symmetryPlane"].into_iter().find(|own| *own == condition);
            constraint.or((condition == "noSlip" || condition.contains("Wall")).then_some("wall"))
        };
        Ok(Patch::new(name, [VELOCITY[0], "nut"].into_iter().find_map(needed).unwrap_or(kind), &self.source))
    }
}
