//! One line of the catalogue.

use std::sync::Arc;

use super::{Closure, Coefficients};

/// A named model in the catalogue.
#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    pub source: &'static str,
    /// What could not be checked against a source, if anything.
    pub unverified: Option<&'static str>,
    pub(super) recipe: Recipe,
}

#[derive(Clone, Copy)]
pub(super) enum Recipe {
    Function(fn(&mut Coefficients) -> Arc<dyn Closure>),
    /// Stress transport, as `rapid+slow`, and the defaults that differ from the pair's.
    Pair(&'static str, &'static [(&'static str, f64)]),
}

impl Entry {
    pub(super) const fn new(
        name: &'static str,
        summary: &'static str,
        source: &'static str,
        build: fn(&mut Coefficients) -> Arc<dyn Closure>,
    ) -> Self {
        Self { name, summary, source, unverified: None, recipe: Recipe::Function(build) }
    }

    pub(super) const fn pair(
        name: &'static str,
        summary: &'static str,
        source: &'static str,
        parts: &'static str,
        defaults: &'static [(&'static str, f64)],
    ) -> Self {
        Self { name, summary, source, unverified: None, recipe: Recipe::Pair(parts, defaults) }
    }

    pub(super) const fn unverified(self, what: &'static str) -> Self {
        Self { unverified: Some(what), ..self }
    }

    /// The `rapid+slow` pair that the model is another name for, if it is.
    pub fn parts(&self) -> Option<&'static str> {
        if let Recipe::Pair(parts, []) = self.recipe { Some(parts) } else { None }
    }
}
