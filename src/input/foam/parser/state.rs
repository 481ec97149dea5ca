//! Where the parser stands, and the limits that keep a file from taking all time and memory.

use std::path::Path;

use crate::Result;
use crate::foam::entry::{Entry, Value};
use crate::foam::macros::{Mode, Scopes};

/// The deepest that dictionaries, lists and included files may lie in each other.
pub const MAX_DEPTH: usize = 32;
/// The most words in a file, with all that it includes and expands.
const MAX_WORDS: usize = if cfg!(fuzzing) { 10_000 } else { 100_000 };
/// What each counts for towards that limit, where a number counts for one.
pub const WORD: usize = 20;
pub const PATTERN: usize = 20 * WORD;
pub const FILE: usize = 500 * WORD;

pub struct Parser<'a> {
    pub case: &'a Path,
    pub scopes: Scopes,
    pub mode: Mode,
    /// The lists, directives and files that are open.
    nesting: usize,
    budget: usize,
}

impl<'a> Parser<'a> {
    pub fn new(case: &'a Path) -> Self {
        Self { case, scopes: Scopes::new(), mode: Mode::Merge, nesting: 0, budget: MAX_WORDS * WORD }
    }

    /// Counts something that goes `depth` deeper than the place at which it stands.
    pub fn spend(&mut self, weight: usize, depth: usize, entry: &Entry) -> Result<()> {
        if weight > self.budget || self.scopes.depth() + self.nesting + depth > MAX_DEPTH {
            let cause =
                format!("the file is beyond the limit of {MAX_WORDS} words, or nested more than {MAX_DEPTH} deep");
            return Err(entry.error(cause, "look for a file that includes itself, or for macros that multiply"));
        }
        self.budget -= weight;
        Ok(())
    }

    pub fn nested<T>(&mut self, entry: &Entry, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.spend(1, 1, entry)?;
        self.nesting += 1;
        let outcome = inner(self);
        self.nesting -= 1;
        outcome
    }
}

pub fn weight(value: &Value) -> usize {
    fn of(entry: &Entry) -> usize {
        let inside = entry.values.iter().map(weight).chain(entry.entries().iter().map(of));
        WORD + entry.key.len() + inside.sum::<usize>()
    }
    match value {
        Value::Number(..) | Value::Numbers(_) => 1,
        Value::Word(text) | Value::Text(text) | Value::Verbatim(text) | Value::Units(text) | Value::Unknown(text) => {
            WORD + text.len() / 4
        }
        Value::List(inner) => 1 + inner.iter().map(weight).sum::<usize>(),
        Value::Dictionary(inner) => of(inner),
    }
}
