//! The mesh of a case whose boundaries are not all named and defined yet.

use std::path::Path;

use super::boundaries::Declarations;
use super::item::{Item, Scope};
use super::meshing::{Pieces, Sketch};
use super::{Overrides, load, meshing};
use rans2d_input::document::Node;
use rans2d_input::{Result, Source, text};
use rans2d_mesh::{Mesh, MeshFile, UnnamedRun};
use rans2d_outline::Design;

pub struct Draft {
    pub title: String,
    /// Each of the runs without a name is a patch; they come last, in their order.
    pub mesh: Mesh,
    pub unnamed: Vec<UnnamedRun>,
    /// The names that [boundary] lacks.
    pub undefined: Vec<String>,
}

impl Draft {
    /// Reads only the mesh. `path` is a case, or else a mesh file itself.
    pub fn load(path: &Path, overrides: &Overrides) -> Result<Self> {
        let (document, scope) = prepare(path, overrides)?;
        let case = Item { node: &document, scope: &scope };
        let is_defined = |name: &str| document.find(&["boundary", name]).is_some();
        let (mesh, unnamed) = meshing::draft(case, &is_defined, declarations(case).as_ref())?;
        let names = mesh.patches[..mesh.patches.len() - unnamed.len()].iter().map(|patch| patch.name.clone());
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self {
            title: case.read("title", Item::text)?.unwrap_or(&stem).into(),
            undefined: names.filter(|name| !is_defined(name)).collect(),
            mesh,
            unnamed,
        })
    }

    pub fn is_complete(&self) -> bool {
        self.unnamed.is_empty() && self.undefined.is_empty()
    }
}

impl Sketch {
    /// None unless the case at `path` has an outline that gives no mesh.
    pub fn load(path: &Path, overrides: &Overrides) -> Option<Self> {
        let (document, scope) = prepare(path, overrides).ok()?;
        let case = Item { node: &document, scope: &scope };
        let boundaries = declarations(case);
        let pieces = document.find(&["mesh", "outline"]).and_then(|_| Pieces::read(case, boundaries.as_ref()).ok())?;
        Some(pieces.sketch(pieces.region(boundaries.as_ref()).ok()?.and_then(|region| Design::new(&region)).err()?))
    }
}

/// A mesh file or a drawing stands for a case that has nothing else.
fn prepare(path: &Path, overrides: &Overrides) -> Result<(Node, Scope)> {
    if !load::is_mesh(path) {
        return load::prepare(&text::read(path)?, path.parent().unwrap_or(Path::new("")), overrides);
    }
    let file = toml::Value::from(path.to_string_lossy().as_ref());
    let line = if MeshFile::is_drawing(path) {
        format!("mesh.outline = [{{ file = {file} }}]")
    } else {
        format!("mesh.file = {file}")
    };
    load::prepare(&Source::new("the command line", line), Path::new(""), overrides)
}

fn declarations(case: Item) -> Option<Declarations> {
    Declarations::read(case.get("boundary")?).ok()
}
