//! Building a model by its name.

use std::sync::Arc;

use super::entry::Recipe;
use super::error::{ModelError, nearest};
use super::second_moment::{self, Part, RAPID_PARTS, SLOW_PARTS, SecondMoment};
use super::{CATALOGUE, Closure, Coefficient, Coefficients, LEFT_OUT};

/// The name of a closure that is typed into a case file.
pub const CUSTOM: &str = "custom";

/// A closure, with the name and the coefficients that it was built from.
#[derive(Clone)]
pub struct Model {
    pub name: String,
    pub closure: Arc<dyn Closure>,
    /// The pressure-strain model, if the closure transports the stresses.
    pub second_moment: Option<SecondMoment>,
    /// Every coefficient, with the value in use.
    pub coefficients: Vec<Coefficient>,
    /// What could not be checked against a source, if anything.
    pub unverified: Option<&'static str>,
}

impl Model {
    /// Whether the turbulence is confined to the x-y plane, which no flow on a mesh is.
    pub fn is_two_component(&self) -> bool {
        self.second_moment.as_ref().is_some_and(SecondMoment::is_two_component)
    }
}

/// Builds the model `name` for the solver, with `overrides` in place of its default coefficients.
pub fn build(name: &str, overrides: &[(String, f64)]) -> Result<Model, ModelError> {
    let model = build_without_mesh(name, overrides)?;
    if model.is_two_component() { Err(ModelError::OnlyWithoutMesh { name: name.into() }) } else { Ok(model) }
}

/// Builds any model: an entry of the catalogue, or a `rapid+slow` pair.
pub fn build_without_mesh(name: &str, overrides: &[(String, f64)]) -> Result<Model, ModelError> {
    let entry = CATALOGUE.iter().find(|entry| entry.name == name);
    let mut coefficients = Coefficients::new(overrides);
    let (closure, second_moment) = match entry.map(|entry| entry.recipe) {
        Some(Recipe::Function(build)) => (build(&mut coefficients), None),
        Some(Recipe::Pair(parts)) => build_pair(parts, &mut coefficients)?,
        None => build_pair(name, &mut coefficients)?,
    };
    let unverified = entry.and_then(|entry| entry.unverified);
    Ok(Model { name: name.into(), closure, second_moment, coefficients: coefficients.finish(name)?, unverified })
}

fn build_pair(
    name: &str,
    coefficients: &mut Coefficients,
) -> Result<(Arc<dyn Closure>, Option<SecondMoment>), ModelError> {
    let (rapid, slow) = name.split_once('+').ok_or_else(|| unknown(name))?;
    let (closure, terms) =
        second_moment::build(part("rapid", RAPID_PARTS, rapid)?, part("slow", SLOW_PARTS, slow)?, coefficients);
    Ok((closure, Some(terms)))
}

fn part<'a, T: ?Sized>(kind: &'static str, parts: &'a [Part<T>], name: &str) -> Result<&'a Part<T>, ModelError> {
    let known = || parts.iter().map(|part| part.name).collect();
    let part = parts.iter().find(|part| part.name == name.trim());
    part.ok_or_else(|| ModelError::UnknownPart { kind, name: name.trim().into(), known: known() })
}

fn unknown(name: &str) -> ModelError {
    match LEFT_OUT.iter().find(|(left_out, _)| *left_out == name) {
        Some(&(name, reason)) => ModelError::LeftOut { name, reason },
        None if name == CUSTOM => ModelError::NoRelation,
        None => {
            let names = CATALOGUE.iter().map(|entry| entry.name).chain([CUSTOM]);
            ModelError::UnknownModel { name: name.into(), nearest: nearest(name, names) }
        }
    }
}
