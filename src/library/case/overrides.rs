//! Changing a document as the command line asks.

use std::sync::Arc;

use super::Overrides;
use super::fluid;
use super::item::{Item, Scope};
use rans2d_closure::CUSTOM;
use rans2d_input::document::{Assignment, Node, Value};
use rans2d_input::{InputError, Result, suggestion};

const MODEL: [&str; 2] = ["turbulence", "model"];
/// The setting that adds a `[time]` table, and leaves one that is there as it is.
const UNSTEADY: &str = "time={}";

impl Overrides {
    /// Makes the case unsteady, as `--unsteady` does.
    #[must_use]
    pub fn unsteady(mut self) -> Self {
        self.set.push(UNSTEADY.into());
        self
    }
}

/// Applies all but the refinement, which needs the parameters.
pub fn apply(document: &mut Node, overrides: &Overrides, scope: &Scope) -> Result<()> {
    let model_of = |document: &Node| document.find(&MODEL).and_then(Node::as_text).map(String::from);
    let own_model = model_of(document);
    for text in &overrides.set {
        if text == UNSTEADY {
            document.set_default(&["time"], Value::Table(Vec::new()));
            continue;
        }
        let assignment = Assignment::parse("--set", text)?;
        check_parameter(&assignment, document)?;
        fluid::open_shorthand(document);
        assignment.apply(document)?;
    }
    if let Some(model) = &overrides.model {
        Assignment::parse("--model", &format!("turbulence.model={model}"))?.apply(document)?;
    }
    if let Some(own_model) = own_model.filter(|own| Some(own) != model_of(document).as_ref()) {
        drop_own_coefficients(document, &own_model, scope);
        if own_model == CUSTOM {
            document.retain(&["turbulence"], &|node| !["relation", "on_sst", "network"].contains(&&*node.key));
        }
    }
    Ok(())
}

/// `--refine` multiplies the case's own `mesh.refine`.
pub fn refine(document: &mut Node, factor: f64, scope: &Scope) -> Result<()> {
    if !(factor > 0.0 && factor.is_finite()) {
        return Err(InputError::new(format!("the refinement must be positive, but is {factor}"))
            .help("2 doubles every cell count, and 0.5 halves it"));
    }
    let own = document.find(&["mesh", "refine"]).map(|node| Item { node, scope }.positive()).transpose()?;
    Assignment::parse("--refine", &format!("mesh.refine={:?}", own.unwrap_or(1.0) * factor))?.apply(document)
}

/// A parameter that the case does not declare would change nothing.
fn check_parameter(assignment: &Assignment, document: &Node) -> Result<()> {
    let declared = document.get("parameters").map_or(&[][..], Node::entries);
    let is_declared = |name: &str| declared.iter().any(|parameter| parameter.key == name);
    match &assignment.path[..] {
        [table, name] if table.text() == "parameters" && !is_declared(name.text()) => {
            let remedy = suggestion(name.text(), declared.iter().map(|parameter| &*parameter.key));
            Err(InputError::new(format!("the case has no parameter `{}`", name.text())).at(name).help(remedy))
        }
        [name] if is_declared(name.text()) && document.get(name.text()).is_none() => {
            Err(InputError::new(format!("unknown key `{}`", name.text()))
                .at(name)
                .help(format!("did you mean `parameters.{}`?", name.text())))
        }
        _ => Ok(()),
    }
}

/// The coefficients in the file belong to the file's model.
fn drop_own_coefficients(document: &mut Node, own_model: &str, scope: &Scope) {
    let (path, file) = (["turbulence", "coefficients"], Arc::clone(&document.place.source));
    let is_own = |node: &Node| Arc::ptr_eq(&node.place.source, &file);
    if let Some(node) = document.find(&path).filter(|table| table.entries().iter().any(is_own)) {
        Item { node, scope }.warn(format!("the case's coefficients are for `{own_model}`, and are left out"));
        document.retain(&path, &|node| !is_own(node));
    }
}
