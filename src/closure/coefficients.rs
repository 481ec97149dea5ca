//! Named coefficients. A model declares each by reading it, so its name, default and range stand once.

use super::error::{ModelError, nearest};

/// No coefficient of any model comes near this; beyond it the arithmetic overflows.
const LARGEST: f64 = 1e6;

/// One coefficient of a model that has been built.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coefficient {
    pub name: &'static str,
    pub default: f64,
    /// The value in use.
    pub value: f64,
    /// It is 0 or 1.
    pub is_switch: bool,
}

/// `overrides`, after one that turns the limiter off if a model with these `coefficients` has one.
pub fn without_limiter(coefficients: &[Coefficient], overrides: &[(String, f64)]) -> Vec<(String, f64)> {
    let limiter = coefficients.iter().filter(|coefficient| coefficient.name == "limiter");
    limiter.map(|limiter| (limiter.name.to_owned(), 0.0)).chain(overrides.iter().cloned()).collect()
}

/// Hands a model its coefficients, the user's where given, and keeps a record of them.
pub struct Coefficients<'a> {
    overrides: &'a [(String, f64)],
    /// Defaults that take the place of those in the code that reads them.
    presets: &'static [(&'static str, f64)],
    read: Vec<Coefficient>,
    error: Option<ModelError>,
}

impl<'a> Coefficients<'a> {
    pub(super) fn new(overrides: &'a [(String, f64)]) -> Self {
        Self { overrides, presets: &[], read: Vec::new(), error: None }
    }

    pub(super) fn preset(&mut self, presets: &'static [(&'static str, f64)]) -> &mut Self {
        self.presets = presets;
        self
    }

    pub(super) fn any(&mut self, name: &'static str, default: f64) -> f64 {
        self.take(name, default, "a number between -1e6 and 1e6", |_| true)
    }

    pub(super) fn positive(&mut self, name: &'static str, default: f64) -> f64 {
        self.take(name, default, "positive, between 1e-6 and 1e6", |value| value >= 1.0 / LARGEST)
    }

    pub(super) fn non_negative(&mut self, name: &'static str, default: f64) -> f64 {
        self.take(name, default, "between 0 and 1e6", |value| value >= 0.0)
    }

    pub(super) fn above_one(&mut self, name: &'static str, default: f64) -> f64 {
        self.take(name, default, "above 1, and at most 1e6", |value| value > 1.0)
    }

    /// An option that is on (1) or off (0).
    pub(super) fn switch(&mut self, name: &'static str, default: bool) -> bool {
        let value = self.take(name, f64::from(default), "0 (off) or 1 (on)", |value| value == 0.0 || value == 1.0);
        self.read.last_mut().into_iter().for_each(|own| own.is_switch = true);
        value != 0.0
    }

    fn take(&mut self, name: &'static str, default: f64, expected: &'static str, allows: fn(f64) -> bool) -> f64 {
        let default = self.presets.iter().find(|preset| preset.0 == name).map_or(default, |preset| preset.1);
        let value = self.overrides.iter().rfind(|(key, _)| key == name).map_or(default, |&(_, value)| value);
        if !(value.abs() <= LARGEST && allows(value)) {
            self.error.get_or_insert(ModelError::BadCoefficient { name, value, expected, default });
        }
        self.read.push(Coefficient { name, default, value, is_switch: false });
        value
    }

    /// All that `model` read, unless an override was out of range or is not among them.
    pub(super) fn finish(self, model: &str) -> Result<Vec<Coefficient>, ModelError> {
        let known: Vec<_> = self.read.iter().map(|coefficient| coefficient.name).collect();
        if let Some((name, _)) = self.overrides.iter().find(|(name, _)| !known.contains(&name.as_str())) {
            let nearest = nearest(name, known.iter().copied());
            return Err(ModelError::UnknownCoefficient { model: model.into(), name: name.clone(), nearest, known });
        }
        self.error.map_or(Ok(self.read), Err)
    }
}
