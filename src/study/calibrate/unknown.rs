//! A coefficient to be fitted.
//!
//! The search is for an angle, with value = middle + half range * sin(angle): whatever step it
//! takes, the value stays within its bounds.

use rans2d_input::{InputError, suggestion};
use rans2d_library::case::Case;
use rans2d_library::plot::significant;

#[derive(Clone, Debug)]
pub struct Unknown {
    pub name: String,
    /// As `--set` names it.
    pub key: String,
    pub bounds: [f64; 2],
    /// The value in the case.
    pub first_guess: f64,
    /// Where the search begins.
    pub start: f64,
}

impl Unknown {
    /// Reads `NAME=LOW:HIGH`, where the name is a coefficient of the case's closure or one of its parameters.
    pub fn parse(text: &str, case: &Case) -> Result<Self, InputError> {
        let parts = text.split_once('=').and_then(|(name, range)| {
            let (low, high) = range.split_once(':')?;
            Some((name.trim(), [low.trim().parse::<f64>().ok()?, high.trim().parse().ok()?]))
        });
        let (name, bounds) =
            parts.filter(|(_, [low, high])| low < high && (high - low).is_finite()).ok_or_else(|| {
                InputError::new(format!("cannot read `--fit {text}`"))
                    .help("write NAME=LOW:HIGH, with the lower bound first")
            })?;
        let coefficients =
            case.model.coefficients.iter().map(|known| ("turbulence.coefficients", known.name, known.value));
        let parameters = case.parameters.iter().map(|(name, value)| ("parameters", name.as_str(), *value));
        let mut known = coefficients.chain(parameters);
        let names = known.clone().map(|(_, name, _)| name);
        let (table, _, first_guess) = known.find(|&(_, known, _)| known == name).ok_or_else(|| {
            let cause = format!("`{name}` is neither a coefficient of {} nor a parameter of the case", case.model.name);
            InputError::new(cause).help(suggestion(name, names))
        })?;
        let key = format!("{table}.{name}");
        if !(bounds[0]..=bounds[1]).contains(&first_guess) {
            let cause = format!("the first guess of `{name}` is {first_guess}, outside its bounds");
            return Err(InputError::new(cause).help(format!("widen them, or start elsewhere with --set {key}=VALUE")));
        }
        Ok(Self { name: name.into(), key, bounds, first_guess, start: first_guess })
    }

    pub fn range(&self) -> f64 {
        self.bounds[1] - self.bounds[0]
    }

    /// The value when the angle has turned this far from the start.
    pub(super) fn value(&self, turn: f64) -> f64 {
        let [low, high] = self.bounds;
        (0.5 * (low + high + self.range() * (self.first_angle() + turn).sin())).clamp(low, high)
    }

    /// d(value)/d(turn).
    pub(super) fn slope(&self, turn: f64) -> f64 {
        0.5 * self.range() * (self.first_angle() + turn).cos()
    }

    /// A little inside the bounds, because on them the slope is zero.
    fn first_angle(&self) -> f64 {
        (2.0 * (self.start - self.bounds[0]) / self.range() - 1.0).clamp(-0.98, 0.98).asin()
    }

    /// A small change for a finite difference between runs of this `tolerance`, towards the middle of the bounds.
    pub(super) fn step(&self, value: f64, tolerance: f64) -> f64 {
        let [low, high] = self.bounds;
        let size =
            if low * high <= 0.0 { self.range() } else { self.range().min(value.abs().max(0.05 * self.range())) };
        (2.0 * tolerance.sqrt() * size).copysign(low + high - 2.0 * value)
    }

    pub fn is_on_a_bound(&self, value: f64) -> bool {
        self.bounds.iter().any(|bound| (value - bound).abs() < 2e-3 * self.range())
    }
}

/// Such as `c_mu = 0.09, sigma_k = 1`. Any further values are weights.
pub(super) fn assignments(unknowns: &[Unknown], values: &[f64]) -> String {
    let each =
        unknowns.iter().zip(values).map(|(unknown, &value)| format!("{} = {}", unknown.name, significant(value, 5)));
    let weights =
        Some(values.len() - unknowns.len()).filter(|&count| count > 0).map(|count| format!("{count} weights"));
    each.chain(weights).collect::<Vec<_>>().join(", ")
}
