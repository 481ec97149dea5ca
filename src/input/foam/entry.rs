//! A keyword with its values or its dictionary. It remembers whether it was read, so that none is lost in silence.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use regex_lite::{Regex, RegexBuilder};

use crate::scanner::RawFile;
use crate::{InputError, Result};

/// The most memory for the regular expression of one keyword.
const MAX_PATTERN_BYTES: usize = 1 << 16;

#[derive(Clone)]
pub enum Value {
    Word(String),
    /// In quotes.
    Text(String),
    /// With whether it is written as an integer, which C++ divides in its own way.
    Number(f64, bool),
    /// A list such as `List<vector> 2((1 0 0) (2 0 0))`, component after component.
    Numbers(Rc<[f64]>),
    /// What stands between `#{` and `#}`.
    Verbatim(String),
    List(Vec<Value>),
    /// What stands in square brackets, as text.
    Units(String),
    Dictionary(Box<Entry>),
    /// Code, or a macro that is not defined. It is an error only if it is needed; this ends the sentence that says why.
    Unknown(String),
}

#[derive(Clone)]
pub struct Entry {
    pub(super) key: String,
    /// A keyword in quotes is a regular expression.
    pub(super) is_quoted: bool,
    pub(super) pattern: Option<Rc<Regex>>,
    pub(super) file: Rc<RawFile>,
    pub(super) span: Range<usize>,
    pub(super) values: Vec<Value>,
    /// In the order of the file. `None` if this is no dictionary.
    pub(super) entries: Option<Vec<Entry>>,
    pub(super) was_read: Cell<bool>,
}

impl Entry {
    pub(super) fn new(key: impl Into<String>, file: &Rc<RawFile>, span: Range<usize>) -> Self {
        let (key, file, was_read) = (key.into(), Rc::clone(file), Cell::new(false));
        Self { key, is_quoted: false, pattern: None, file, span, values: Vec::new(), entries: None, was_read }
    }

    pub fn key(&self) -> &str {
        &self.key
    }

    /// Whether its keyword stands for itself alone.
    pub fn is_literal(&self) -> bool {
        !self.is_quoted
    }

    pub fn file_name(&self) -> &str {
        self.file.name()
    }

    pub fn error(&self, cause: impl AsRef<str>, remedy: impl Into<String>) -> InputError {
        self.fault(cause.as_ref()).help(remedy)
    }

    /// An error without a remedy.
    pub fn fault(&self, cause: &str) -> InputError {
        self.file.error(self.span.clone(), cause)
    }

    pub fn entries(&self) -> &[Self] {
        self.entries.as_deref().unwrap_or_default()
    }

    pub fn is_dictionary(&self) -> bool {
        self.entries.is_some()
    }

    pub(super) fn fits(&self, key: &str) -> bool {
        self.pattern.as_ref().is_some_and(|pattern| pattern.is_match(key))
    }

    pub(super) fn noted(&self) -> &Self {
        self.was_read.set(true);
        self
    }

    /// The entry with this keyword, or else the last whose pattern fits.
    pub fn get(&self, key: &str) -> Option<&Self> {
        look_up(self.entries(), key).map(Self::noted)
    }

    /// The first that is there of the keywords which OpenFOAM's versions have for one thing.
    pub fn any(&self, keys: &[&str]) -> Option<&Self> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// As a patch finds its condition: by its bare name; or else by the last bare name of one of its `groups`; or else
    /// by what is in quotes.
    pub fn matching(&self, name: &str, groups: &[String]) -> Option<&Self> {
        let bare = || self.entries().iter().filter(|entry| !entry.is_quoted && entry.is_dictionary());
        let named = bare().find(|entry| entry.key == name).or_else(|| bare().rfind(|own| groups.contains(&own.key)));
        named.map(Self::noted).or_else(|| self.get(name))
    }

    pub fn require(&self, key: &str) -> Result<&Self> {
        self.require_any(&[key])
    }

    pub fn require_any(&self, keys: &[&str]) -> Result<&Self> {
        self.any(keys).ok_or_else(|| self.error(format!("`{}` is missing from `{}`", keys[0], self.key), "add it"))
    }

    /// Reads the value of `key`, if it is given.
    pub fn read<'a, T>(&'a self, key: &str, reader: impl FnOnce(&'a Self) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(reader).transpose()
    }

    /// Where a model of this name finds its coefficients: in a dictionary of their own, or else here.
    pub fn coefficients(&self, model: &str) -> &Self {
        let own = |key: &str| look_up(self.entries(), key).filter(|own| own.is_dictionary());
        own(&format!("{model}Coeffs")).or_else(|| own(model)).map_or(self, Self::noted)
    }

    /// Counts this entry as read, with all that is in it.
    pub fn pass_over(&self) {
        self.noted().entries().iter().for_each(Self::pass_over);
    }

    /// The same for those of its entries that cannot change the flow.
    pub fn ignore(&self, keys: &[&str]) {
        self.entries().iter().filter(|entry| keys.contains(&entry.key())).for_each(Self::pass_over);
    }

    /// The paths of the entries in it that nothing has read.
    pub fn unread(&self) -> Vec<String> {
        let of = |entry: &Self| match entry.was_read.get() {
            true => entry.unread().into_iter().map(|path| format!("{}/{path}", entry.key)).collect(),
            false => vec![entry.key.clone()],
        };
        self.entries().iter().flat_map(of).collect()
    }

    /// Refuses a directive or a macro in it that could not be carried out, and so may hide any entry.
    pub fn check_is_whole(&self) -> Result<()> {
        self.check_is_whole_in(&|key| key != "functions")
    }

    /// Likewise, but only under the keywords that `matter`.
    pub fn check_is_whole_in(&self, matter: &dyn Fn(&str) -> bool) -> Result<()> {
        for entry in self.entries().iter().filter(|entry| matter(&entry.key)) {
            if let (true, [Value::Unknown(fault)]) = (entry.key.starts_with(['#', '$']), &entry.values[..]) {
                return Err(entry.error(format!("`{}` {fault}", entry.key), "write out what it gives"));
            }
            entry.check_is_whole()?;
        }
        Ok(())
    }
}

/// None for a text that is no regular expression, and so stands only for itself.
pub(super) fn pattern(text: &str) -> Option<Regex> {
    RegexBuilder::new(&format!("^(?:{text})$")).size_limit(MAX_PATTERN_BYTES).build().ok()
}

pub(super) fn look_up<'a>(entries: &'a [Entry], key: &str) -> Option<&'a Entry> {
    entries.iter().find(|entry| entry.key == key).or_else(|| entries.iter().rfind(|entry| entry.fits(key)))
}
