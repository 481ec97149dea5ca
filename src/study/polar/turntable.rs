//! The case of a polar at any angle.

use rans2d_input::Result;
use rans2d_library::case::{Case, Overrides};

pub struct Turntable {
    name: String,
    text: String,
    overrides: Overrides,
    /// Unless the overrides bear on the angle, turning the stream of this case is enough, and all share one mesh.
    shared: Option<Case>,
}

impl Turntable {
    pub fn new(name: String, text: String, overrides: Overrides) -> Self {
        Self { name, text, overrides, shared: None }
    }

    /// Makes every further case by turning the stream of this one.
    pub fn share(&mut self, case: &Case) {
        self.shared = Some(case.clone());
    }

    pub fn at(&self, alpha: f64) -> Result<Case> {
        match &self.shared {
            Some(case) => Ok(case.at_angle(alpha)),
            None => self.load(&self.overrides.clone().set("parameters.alpha", format_args!("{alpha:?}"))),
        }
    }

    pub fn load(&self, overrides: &Overrides) -> Result<Case> {
        Case::from_text(&self.name, &self.text, "", overrides)
    }
}
