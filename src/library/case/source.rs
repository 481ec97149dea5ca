//! From a file or a text to a [`Case`], by way of its outline if it has one.

use std::path::Path;
use std::sync::Arc;

use super::item::Item;
use super::kept::KeptFiles;
use super::load::{FORMAT, Stage, is_mesh, prepare_with_signals, read};
use super::{Case, Overrides, meshing, outlined, scalar, settings, time};
use rans2d_input::document::{Node, Value};
use rans2d_input::{InputError, Result, Source, formula, text};

impl Case {
    /// Reads and checks a case file, with the tables and the grid that it names.
    pub fn load(path: impl AsRef<Path>, overrides: &Overrides) -> std::result::Result<Self, InputError> {
        let path = path.as_ref();
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if path.is_file() && is_mesh(path) {
            return Err(InputError::new(format!("`{}` is not a case file", path.display()))
                .help("a case names its mesh as `file` under [mesh]; `rans2d mesh` takes the mesh itself"));
        }
        Self::from_source(&name, &text::read(path)?, path.parent().unwrap_or(Path::new("")), overrides, None)
    }

    /// Like [`Case::load`], for the `text` of a file `name`.toml in `folder`.
    pub fn from_text(
        name: &str,
        text: &str,
        folder: impl AsRef<Path>,
        overrides: &Overrides,
    ) -> std::result::Result<Self, InputError> {
        Self::from_source(name, &Source::new(format!("{name}.toml"), text), folder.as_ref(), overrides, None)
    }

    /// Loads the case again with further overrides, which must leave its number of cells and its closure's fields.
    /// It reads no file again.
    pub(crate) fn changed(&self, overrides: &Overrides) -> Result<Self> {
        let source = Source::new(format!("{}.toml", self.name), &self.resolved);
        let mut case = Self::from_source(&self.name, &source, Path::new(""), overrides, Some(self))?;
        if self.network.as_ref().is_some_and(|network| network.is_attached) {
            case = case.with_weights(self.weights())?;
        }
        self.attached.given().try_fold(case, |case, (corrected, values)| case.with_correction(corrected.name(), values))
    }

    /// Whether no text of the case has this parameter's name, but for that in the tables with these `paths`.
    pub(crate) fn names_only_in(&self, parameter: &str, paths: &[&[&str]]) -> bool {
        fn names(node: &Node, parameter: &str) -> bool {
            match &node.value {
                Value::Text(text) => formula::names(text, parameter),
                Value::List(nodes) | Value::Table(nodes) => nodes.iter().any(|node| names(node, parameter)),
                Value::Flag(_) | Value::Number(_) => false,
            }
        }
        let Ok(mut document) = self.document() else { return false };
        for (key, table) in paths.iter().chain([&&["title"][..]]).filter_map(|path| path.split_last()) {
            document.retain(table, &|node| node.key != *key);
        }
        !names(&document, parameter)
    }

    /// That of `resolved`.
    pub(super) fn document(&self) -> Result<Node> {
        Node::parse(&Source::new("the resolved case", &self.resolved))
    }

    fn from_source(
        name: &str,
        source: &Arc<Source>,
        folder: &Path,
        overrides: &Overrides,
        earlier: Option<&Self>,
    ) -> Result<Self> {
        let (mut document, scope) = prepare_with_signals(source, folder, overrides)?;
        scope.kept.replace(earlier.map_or_else(KeptFiles::default, |earlier| earlier.kept.clone()));
        let variant = |set: &[String], reader: &mut dyn FnMut(Item) -> Result<()>| {
            let overrides = Overrides { set: [&overrides.set, set].concat(), ..overrides.clone() };
            let (document, scope) = prepare_with_signals(source, folder, &overrides)?;
            reader(Item { node: &document, scope: &scope })
        };
        let mut case = if document.find(&["mesh", "outline"]).is_some() {
            outlined::hold_blocks(&mut document, &overrides.usual, &variant)?;
            let earlier = earlier.and_then(|earlier| earlier.outlined.as_ref());
            outlined::read(name, Item { node: &document, scope: &scope }, overrides, earlier, &variant)?
        } else {
            read(name, Item { node: &document, scope: &scope }, Stage::Final(None))?
        };
        case.resolved = case.resolve(document);
        if source.is_guessed && !case.resolved.is_ascii() {
            let guess = "is not UTF-8, and is read as Windows-1252: if its title or names look wrong, save it as UTF-8";
            case.warnings.push(format!("`{}` {guess}", source.name));
        }
        Ok(case)
    }

    /// The document with its defaults written out.
    fn resolve(&mut self, mut document: Node) -> String {
        document.set_default(&["format"], Value::Number(FORMAT));
        document.set_default(&["title"], Value::Text(self.title.clone()));
        let geometry = meshing::GEOMETRIES.iter().find(|known| known.1 == self.problem.mesh.geometry);
        document.set_default(&["mesh", "geometry"], Value::Text(geometry.map_or("", |known| known.0).into()));
        for coefficient in &self.model.coefficients {
            document.set_default(&["turbulence", "coefficients", coefficient.name], Value::Number(coefficient.value));
        }
        if let Some(scalar) = &self.problem.scalar {
            scalar::fill_in(&mut document, scalar);
        }
        settings::fill_in(&mut document, &self.problem.settings);
        if let Some(time) = &mut self.time {
            time::fill_in(&mut document, time);
            time.fingerprint ^= self.network.as_ref().map_or(0, |network| network.checksum());
        }
        document.to_string()
    }
}
