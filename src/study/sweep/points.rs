//! The values of each run of a sweep.

use serde::{Deserialize, Serialize};

use crate::study::warnings::{gathered, some_runs};
use rans2d_input::InputError;
use rans2d_library::case::Overrides;

/// Far above any real sweep; a slip in a range's step is refused at once.
pub const MOST_POINTS: usize = 100_000;
/// The key that stands for the closure.
pub const MODEL: &str = "model";

/// The values that each run of a sweep gives to a case. The default is one run that changes nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// Parameters, keys of the case such as `fluid.viscosity`, and [`MODEL`].
    pub(crate) keys: Vec<String>,
    /// For each run, the value of each key as it was typed.
    pub(crate) rows: Vec<Vec<String>>,
}

impl Default for Sweep {
    fn default() -> Self {
        Self { keys: Vec::new(), rows: vec![Vec::new()] }
    }
}

impl Sweep {
    /// Repeats each run with each of the `values`, which are read as [`Overrides::set`] reads them. The `key` is
    /// `model`, a parameter of the case, or any key with a dot. The key that is varied last changes fastest.
    ///
    /// # Errors
    /// If that makes more than 100,000 runs.
    pub fn vary(mut self, key: &str, values: &[impl ToString]) -> Result<Self, InputError> {
        if self.runs() * values.len() > MOST_POINTS {
            let cause = format!("the sweep has more than {MOST_POINTS} runs");
            return Err(InputError::new(cause).help("take fewer values"));
        }
        let with_each = |row: Vec<String>| values.iter().map(move |value| [&row[..], &[value.to_string()]].concat());
        self.rows = self.rows.into_iter().flat_map(with_each).collect();
        self.keys.push(key.into());
        Ok(self)
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.rows.len()
    }

    /// What to load the case of a `run` with: the `shared` overrides, and then its own values.
    ///
    /// # Panics
    /// If there is no such run.
    pub fn overrides(&self, run: usize, shared: &Overrides) -> Overrides {
        let assigned = |overrides: Overrides, (key, value): (&String, &String)| match key.as_str() {
            MODEL => overrides.model(value),
            _ if key.contains('.') => overrides.set(key, value),
            _ => overrides.set(&format!("parameters.{key}"), value),
        };
        let usual = self
            .keys
            .iter()
            .zip(self.medians())
            .filter_map(|(key, value)| Some((key, value?)))
            .fold(Overrides::default(), assigned);
        Overrides { usual: usual.set, ..self.keys.iter().zip(&self.rows[run]).fold(shared.clone(), assigned) }
    }

    /// Of each key that has numbers, in at most a thousand runs. The blocks of an outline are drawn for them.
    fn medians(&self) -> impl Iterator<Item = Option<&String>> {
        (0..self.keys.len()).map(|key| {
            let values = self.rows.iter().step_by(self.runs().div_ceil(1000) | 1).map(|row| &row[key]);
            let mut numbers: Vec<(f64, &String)> =
                values.filter_map(|value| Some((value.parse().ok()?, value))).collect();
            numbers.sort_by(|a, b| a.0.total_cmp(&b.0));
            numbers.get(numbers.len() / 2).map(|median| median.1)
        })
    }

    /// Each kind among the warnings of the runs, in their order, once: after the values of those that drew it.
    ///
    /// # Panics
    /// If there are warnings of more runs than the sweep has.
    pub fn warnings(&self, of_runs: impl IntoIterator<Item = Vec<String>>) -> Vec<String> {
        gathered(of_runs, |runs| some_runs(runs, self.runs(), |run| self.describe(run)))
    }

    /// A run by its values, such as `angle = 6, model = ssg`.
    pub(crate) fn describe(&self, run: usize) -> String {
        let pairs = self.keys.iter().zip(&self.rows[run]).map(|(key, value)| format!("{key} = {value}"));
        pairs.collect::<Vec<_>>().join(", ").replace(char::is_control, " ")
    }
}
