//! A loaded case with other weights or parameters in its closure. Nothing else of it is built again.

use std::sync::Arc;

use super::item::{Item, Scope};
use super::{Case, turbulence};
use rans2d_closure::Model;
use rans2d_input::document::Value;
use rans2d_input::{InputError, Result};

impl Case {
    /// The weights of the closure's network; none if it has none. They are those of each tensor, in the order of their
    /// names and with the last index fastest.
    pub fn weights(&self) -> &[f64] {
        self.network.as_ref().map_or(&[], |network| network.weights())
    }

    /// The same case with other [`Case::weights`].
    ///
    /// # Errors
    /// If the closure has no network, or the weights are not as many as its own or are not finite.
    pub fn with_weights(&self, weights: &[f64]) -> std::result::Result<Self, InputError> {
        let own = self.network.as_ref().ok_or_else(|| {
            InputError::new(format!("the model `{}` has no network", self.model.name))
                .help("give the case the model `custom` and a [turbulence.network]")
        })?;
        let mut network = own.with(weights)?;
        let (mut case, change) = (self.clone(), own.checksum() ^ network.checksum());
        network.is_attached = true;
        case.network = Some(network);
        case.model = case.model_with(self.parameters.clone())?;
        let ducts = case.developed_inlets.iter_mut().map(|inlet| &mut inlet.duct);
        ducts.chain([&mut case.problem]).for_each(|problem| problem.closure = Arc::clone(&case.model.closure));
        case.time.iter_mut().for_each(|time| time.fingerprint ^= change);
        Ok(case)
    }

    /// Its closure, if the parameters had these values.
    pub(crate) fn model_with(&self, parameters: Vec<(String, f64)>) -> Result<Model> {
        let (document, scope) = (self.document()?, Scope { parameters, ..Scope::default() });
        let table = Item { node: &document, scope: &scope }.require("turbulence", "{}")?;
        turbulence::read(table, self.network.as_ref())
    }

    /// `resolved`, but with a network that came as an array read from this `file`.
    pub(crate) fn resolved_beside(&self, file: &std::path::Path) -> String {
        let is_attached = self.network.as_ref().is_some_and(|network| network.is_attached);
        let Some(mut document) = is_attached.then(|| self.document().ok()).flatten() else {
            return self.resolved.clone();
        };
        document.retain(&["turbulence"], &|table| table.key != "network");
        document.set_default(&["turbulence", "network", "file"], Value::Text(file.display().to_string()));
        document.to_string()
    }
}
