//! The dictionaries that are open while a file is read: how entries join them, and how macros find entries in them.

use super::arithmetic::Operand;
use super::entry::{Entry, Value, look_up};

/// What an entry does to an earlier one of its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// A dictionary adds to a dictionary; anything else replaces.
    Merge,
    Overwrite,
    Protect,
}

/// The name and the entries so far of each, from the file itself inwards.
pub struct Scopes(Vec<(String, Vec<Entry>)>);

impl Scopes {
    pub fn new() -> Self {
        Self(vec![Default::default()])
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn open(&mut self, name: &str) {
        self.0.push((name.into(), Vec::new()));
    }

    pub fn close(&mut self) -> Vec<Entry> {
        self.0.pop().unwrap_or_default().1
    }

    /// The levels from which a `path` starts, of which the innermost goes first; and the rest of it.
    fn start<'a>(&self, path: &'a str) -> (std::ops::Range<usize>, &'a str) {
        let bare = path.trim_start_matches([':', '!', '/', '.']);
        let prefix = &path[..path.len() - bare.len()];
        let steps_out = match prefix {
            _ if prefix.starts_with([':', '!', '/']) => self.0.len() - 1,
            _ if prefix.contains('/') => prefix.matches("..").count(),
            _ => prefix.len().saturating_sub(1),
        };
        (0..self.0.len().saturating_sub(steps_out), bare)
    }

    /// The entry that a macro stands for. `path` is without its `$`.
    pub fn find(&self, path: &str) -> Option<&Entry> {
        let (levels, bare) = self.start(path);
        levels.rev().find_map(|level| self.within(level, bare)).inspect(|found| found.pass_over())
    }

    fn within(&self, level: usize, path: &str) -> Option<&Entry> {
        follow(&self.0[level].1, path).or_else(|| {
            let (first, rest) = path.split_once(['.', '/'])?;
            self.0.get(level + 1).filter(|inner| inner.0 == first).and_then(|_| self.within(level + 1, rest))
        })
    }

    /// A keyword such as `a/b` puts `b` into the dictionary `a`.
    pub fn insert(&mut self, mut entry: Entry, mode: Mode) {
        let path = entry.key.clone();
        if !is_scoped(&path) {
            let level = self.0.len() - 1;
            return merge(&mut self.0[level].1, entry, mode);
        }
        let (levels, bare) = self.start(&path);
        let (mut level, mut keys) = (levels.end.saturating_sub(1), bare.split('/').collect::<Vec<_>>());
        while keys.len() > 1 && self.0.get(level + 1).is_some_and(|inner| inner.0 == keys[0]) {
            (level, _) = (level + 1, keys.remove(0));
        }
        (entry.key, entry.is_quoted, entry.pattern) = (keys.pop().unwrap_or_default().into(), false, None);
        let mut scope = &mut self.0[level].1;
        for key in keys {
            let place = scope.iter().position(|own| own.key == key).unwrap_or_else(|| {
                scope.push(Entry::new(key, &entry.file, entry.span.clone()));
                scope.len() - 1
            });
            scope = scope[place].entries.get_or_insert_default();
        }
        merge(scope, entry, mode);
    }

    /// Removes what has the keyword of `selector`, or fits its pattern.
    pub fn remove(&mut self, selector: &Entry) {
        let (levels, bare) = if is_scoped(&selector.key) { self.start(&selector.key) } else { (0..self.0.len(), "") };
        let (mut scope, mut keys) = (&mut self.0[levels.end.saturating_sub(1)].1, bare.split('/'));
        let last = keys.next_back().filter(|last| !last.is_empty()).unwrap_or(&selector.key);
        for key in keys {
            let Some(inner) = scope.iter_mut().find(|own| own.key == key) else { return };
            scope = inner.entries.get_or_insert_default();
        }
        scope.retain(|entry| entry.key != last && !selector.fits(&entry.key));
    }
}

/// The keywords of schemes have slashes too, as `laplacian((1/A(U)),p)` has.
fn is_scoped(key: &str) -> bool {
    key.contains('/') && !key.contains('(')
}

/// The entry at a path such as `a.b` or `a/b`.
pub fn follow<'a>(entries: &'a [Entry], path: &str) -> Option<&'a Entry> {
    let named = |key: &str| entries.iter().find(|entry| entry.key == key);
    let inside = || path.split_once(['.', '/']).and_then(|(first, rest)| follow(named(first)?.noted().entries(), rest));
    named(path).or_else(inside).or_else(|| look_up(entries, path).filter(|found| found.is_dictionary()))
}

fn merge(scope: &mut Vec<Entry>, entry: Entry, mode: Mode) {
    let is_same = |old: &&mut Entry| old.key == entry.key && !old.key.starts_with('#');
    match scope.iter_mut().find(is_same) {
        Some(_) if mode == Mode::Protect => {}
        Some(Entry { entries: Some(old), .. }) if entry.is_dictionary() && mode == Mode::Merge => {
            entry.entries.into_iter().flatten().for_each(|inner| merge(old, inner, mode));
        }
        Some(old) => *old = entry,
        None => scope.push(entry),
    }
}

/// What an entry is in arithmetic.
pub fn operand(entry: &Entry) -> Option<Operand> {
    match entry.values[..] {
        [Value::Number(number, true)] => Some(Operand::Integer(number)),
        _ => (entry.number().ok().map(|number| Operand::Scalar(number.into())))
            .or_else(|| entry.vector().ok().map(|vector| Operand::Vector(vector.map(Into::into))))
            .or_else(|| entry.flag().ok().map(|flag| Operand::Integer(flag.into()))),
    }
}

/// What an entry is inside a word or a path.
pub fn text(entry: &Entry) -> Option<String> {
    match &entry.values[..] {
        [Value::Word(word) | Value::Text(word)] => Some(word.clone()),
        [Value::Number(number, _)] => Some(number.to_string()),
        _ => None,
    }
}
