//! Reading the values of a case: each is checked as it is read, and an error points at its line.

use std::cell::RefCell;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::kept::KeptFiles;
use super::timeline::Timeline;
use rans2d_input::document::{Node, Value};
use rans2d_input::formula::{Formula, FormulaError};
use rans2d_input::{InputError, Result, choices, suggestion};
use rans2d_mesh::Xy;

/// No number in a case comes near this size; beyond it the arithmetic overflows.
pub const LARGEST: f64 = 1e30;

/// What the values of one case share.
#[derive(Default)]
pub struct Scope {
    /// Paths are relative to this.
    pub folder: PathBuf,
    pub parameters: Vec<(String, f64)>,
    pub timeline: Timeline,
    pub files: RefCell<Vec<PathBuf>>,
    pub kept: RefCell<KeptFiles>,
    pub warnings: RefCell<Vec<String>>,
}

/// One value of a case.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub node: &'a Node,
    pub scope: &'a Scope,
}

impl<'a> Item<'a> {
    pub fn key(self) -> &'a str {
        &self.node.key
    }

    pub fn error(self, cause: impl Into<String>, remedy: impl Into<String>) -> InputError {
        InputError::new(cause).at(&self.node.place).help(remedy)
    }

    /// An error that points at the key, not at its value.
    pub fn key_error(self, cause: impl Into<String>, remedy: impl Into<String>) -> InputError {
        InputError::new(cause).at(&self.node.key_place).help(remedy)
    }

    pub fn warn(self, warning: impl Display) {
        self.scope.warnings.borrow_mut().push(format!("{warning} ({:?})", self.node.key_place));
    }

    fn expected(self, what: &str, example: &str) -> InputError {
        self.error(format!("`{}` must be {what}", self.key()), format!("write it like {example}"))
    }

    pub fn get(self, key: &str) -> Option<Self> {
        self.node.get(key).map(|node| Self { node, ..self })
    }

    /// Reads the value of `key`, if it is given.
    pub fn read<T>(self, key: &str, reader: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(reader).transpose()
    }

    /// `example` is a value that the key could have.
    pub fn require(self, key: &str, example: &str) -> Result<Self> {
        let cause = || format!("`{key}` is missing from `{}`", self.key());
        self.get(key).ok_or_else(|| self.key_error(cause(), format!("add `{key} = {example}`")))
    }

    /// Whichever of these keys is given; it is an error to give two.
    pub fn one_of(self, keys: &[&str]) -> Result<Option<Self>> {
        let mut given = keys.iter().filter_map(|key| self.get(key));
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => {
                let cause = format!("`{}` and `{}` cannot both be given", first.key(), second.key());
                Err(second.key_error(cause, "remove one of them").at(&first.node.key_place))
            }
            (first, _) => Ok(first),
        }
    }

    pub fn require_one_of(self, keys: &[&str]) -> Result<Self> {
        let cause = || format!("`{}` needs one of {}", self.key(), choices(keys.iter().copied()));
        self.one_of(keys)?.ok_or_else(|| self.key_error(cause(), format!("add `{}`, for example", keys[0])))
    }

    /// Refuses these keys, which would have no effect.
    pub fn forbid(self, keys: &[&str], when: &str) -> Result<()> {
        let given = keys.iter().find_map(|key| self.get(key));
        given.map_or(Ok(()), |item| Err(item.key_error(format!("`{}` has no effect {when}", item.key()), "remove it")))
    }

    pub fn entries(self) -> impl Iterator<Item = Self> {
        self.node.entries().iter().map(move |node| Self { node, ..self })
    }

    pub fn is_text(self) -> bool {
        self.node.as_text().is_some()
    }

    pub fn list(self) -> Option<Vec<Self>> {
        let Value::List(list) = &self.node.value else { return None };
        Some(list.iter().map(|node| Self { node, ..self }).collect())
    }

    /// The elements of the list `key`; none if it is not given.
    pub fn elements(self, key: &str) -> Vec<Self> {
        self.get(key).and_then(Self::list).unwrap_or_default()
    }

    pub fn array<const N: usize, T>(self, example: &str, reader: impl Fn(Self) -> Result<T>) -> Result<[T; N]> {
        let wrong = || self.expected(&format!("a list of {N} values here"), example);
        let values = self.list().ok_or_else(wrong)?.into_iter().map(reader).collect::<Result<Vec<T>>>()?;
        values.try_into().map_err(|_| wrong())
    }

    pub fn text(self) -> Result<&'a str> {
        self.node.as_text().ok_or_else(|| self.expected("text", "\"this\", in quotes"))
    }

    pub fn name(self) -> Result<&'a str> {
        Some(self.text()?).filter(|name| !name.trim().is_empty()).ok_or_else(|| self.expected("a name", "\"floor\""))
    }

    pub fn flag(self) -> Result<bool> {
        let Value::Flag(flag) = self.node.value else {
            return Err(self.expected("true or false", "true, with no quotes"));
        };
        Ok(flag)
    }

    pub fn choice<T: Copy>(self, options: &[(&str, T)]) -> Result<T> {
        let text = self.text()?;
        let found = options.iter().find(|(name, _)| *name == text).map(|&(_, value)| value);
        let remedy = || suggestion(text, options.iter().map(|&(name, _)| name));
        found.ok_or_else(|| self.error(format!("unknown {} `{text}`", self.key()), remedy()))
    }

    /// A number, or a formula in these variables and the parameters.
    pub fn formula(self, variables: &[&str]) -> Result<Formula> {
        match &self.node.value {
            Value::Number(number) => Ok(Formula::constant(*number)),
            Value::Text(text) => Formula::parse(text, variables, &self.scope.parameters).or_else(|error| {
                let Some(now) = self.scope.timeline.now.get() else {
                    return Err(if self.depends_on_time(variables) {
                        self.untimely(error)
                    } else {
                        self.formula_error(error)
                    });
                };
                self.scope.timeline.is_used.set(true);
                self.formula_at(now, variables).map_err(|error| self.formula_error(error))
            }),
            _ => Err(self.expected("a number or a formula", "0.5 or \"1/2\"")),
        }
    }

    fn formula_at(self, time: f64, variables: &[&str]) -> std::result::Result<Formula, FormulaError> {
        let constants: Vec<_> =
            self.scope.parameters.iter().cloned().chain(self.scope.timeline.values_at(time)).collect();
        Formula::parse(self.node.as_text().unwrap_or_default(), variables, &constants)
    }

    /// Whether it is a formula that needs the time.
    pub fn depends_on_time(self, variables: &[&str]) -> bool {
        let is_timeless = |text| Formula::parse(text, variables, &self.scope.parameters).is_ok();
        self.formula_at(0.0, variables).is_ok() && !self.node.as_text().is_some_and(is_timeless)
    }

    fn untimely(self, error: FormulaError) -> InputError {
        let remedy =
            "only [boundary], [drive], `body_force` and heat sources know the time, and only with [time] or --unsteady";
        self.formula_error(FormulaError { remedy: remedy.into(), ..error })
    }

    /// Points into the formula that this item holds.
    pub fn formula_error(self, FormulaError { cause, span, remedy }: FormulaError) -> InputError {
        let place = &self.node.place;
        let start = self.node.as_text().and_then(|text| place.text().find(text));
        let inside = start.map(|start| place.part(start + span.start..start + span.end));
        InputError::new(format!("in `{}`: {cause}", self.key())).at(inside.as_ref().unwrap_or(place)).help(remedy)
    }

    pub fn number(self) -> Result<f64> {
        let value = self.formula(&[])?.evaluate(&[]);
        if value.abs() <= LARGEST {
            Ok(value)
        } else {
            let cause = format!("`{}` comes to {value:e}", self.key());
            Err(self.error(cause, format!("it must be a finite number, no larger than {LARGEST:e}")))
        }
    }

    /// A number that passes a test; `range` says which do.
    pub fn number_that(self, range: &str, passes: impl Fn(f64) -> bool) -> Result<f64> {
        let value = self.number()?;
        let cause = || format!("`{}` must be {range}, but is {}", self.key(), show(value));
        if passes(value) { Ok(value) } else { Err(self.error(cause(), format!("give a value that is {range}"))) }
    }

    pub fn positive(self) -> Result<f64> {
        self.number_that("positive", |value| value > 0.0)?;
        self.number_that("at least 1e-30", |value| value >= 1.0 / LARGEST)
    }

    pub fn non_negative(self) -> Result<f64> {
        self.number_that("zero or positive", |value| value >= 0.0)
    }

    /// A whole number from 1 on. A formula is rounded.
    pub fn count(self) -> Result<usize> {
        let is_count = |value: f64| value.round() >= 1.0 && (self.is_text() || value.fract() == 0.0);
        Ok(self.number_that("a whole number from 1 on", is_count)?.round() as usize)
    }

    pub fn count_up_to(self, most: usize) -> Result<usize> {
        self.number_that(&format!("at most {most}"), |value| value.round() <= most as f64)?;
        self.count()
    }

    pub fn point(self) -> Result<Xy> {
        self.array("[x, y]", Self::number)
    }

    /// Reads the file that this item names. Errors point here as well.
    pub fn file<T>(self, reader: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        let name = self.name()?;
        if name.contains(char::is_control) {
            return Err(self.error("this path holds a control character", "write it with forward slashes"));
        }
        let as_written = self.scope.folder.join(name);
        let path = if as_written.exists() { as_written } else { self.scope.folder.join(name.replace('\\', "/")) };
        let full_path = std::path::absolute(&path).unwrap_or_else(|_| path.clone());
        self.node.rewritten.get_or_init(|| full_path.display().to_string());
        self.scope.files.borrow_mut().push(full_path);
        reader(&path).map_err(|error| error.at(&self.node.place))
    }
}

/// A number as messages show it.
pub fn show(value: f64) -> String {
    let short = value as f32 + 0.0;
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        short.to_string()
    } else {
        format!("{value:.3e}").replace(".000", "")
    }
}
