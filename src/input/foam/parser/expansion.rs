//! What macros and arithmetic stand for, and the files that they and the directives name.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::state::{FILE, MAX_DEPTH, Parser, WORD, weight};
use crate::Result;
use crate::foam::arithmetic::{Dialect, Operand, translate};
use crate::foam::entry::{Entry, Value};
use crate::foam::files::{find, open_list};
use crate::foam::macros::{self, Scopes};
use crate::foam::point_list::listed_points;
use crate::foam::term::Term;
use crate::scanner::RawFile;

impl Parser<'_> {
    /// A copy of what a macro in `user` stands for.
    pub fn expand(&mut self, name: &str, user: &Entry) -> Result<Option<Vec<Value>>> {
        let path =
            self.substituted(name[1..].strip_prefix('{').and_then(|name| name.strip_suffix('}')).unwrap_or(&name[1..]));
        let (path, default) = path.split_once(":-").map_or((&*path, None), |(path, default)| (path, Some(default)));
        let other_file = match path.split_once('!').filter(|(file, _)| !file.is_empty()) {
            Some((file, _)) => self.open(file, user)?.map(|file| self.apart(&file, user)).transpose()?,
            None => None,
        };
        let found = match other_file.as_ref().zip(path.split_once('!')) {
            Some((entries, (_, path))) => macros::follow(entries, path),
            None => self.scopes.find(path),
        };
        let values = match found {
            Some(found) if found.is_dictionary() => vec![Value::Dictionary(Box::new(unread(found.clone())))],
            Some(found) => found.values.clone(),
            None => {
                let value = |text: &str| text.parse().map_or(Value::Word(text.into()), |own| Value::Number(own, false));
                return Ok(default.map(|text| vec![value(text)]));
            }
        };
        self.spend(1 + values.iter().map(weight).sum::<usize>(), depth(&values), user)?;
        Ok(Some(values))
    }

    /// The entries of a file that is read on its own.
    fn apart(&mut self, file: &Rc<RawFile>, user: &Entry) -> Result<Vec<Entry>> {
        let own = std::mem::replace(&mut self.scopes, Scopes::new());
        self.nested(user, |parser| parser.entries(file, &mut open_list(file)?.1, None))?;
        Ok(std::mem::replace(&mut self.scopes, own).close())
    }

    /// With each `$a` and `${a}` that stands for a word or a number replaced by that.
    pub fn substituted(&self, text: &str) -> String {
        let mut parts = text.split('$');
        let first = parts.next().unwrap_or_default().to_owned();
        parts.take(MAX_DEPTH).fold(first, |done, part| {
            let plain = || part.split_at(part.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(part.len()));
            let (name, rest) = part.strip_prefix('{').and_then(|part| part.split_once('}')).unwrap_or_else(plain);
            let value = self.scopes.find(name).and_then(macros::text);
            done + &value.unwrap_or_else(|| format!("${name}")) + rest
        })
    }

    pub fn calculate(&mut self, text: &str, dialect: Dialect, entry: &Entry) -> Result<Value> {
        self.spend(WORD + text.len(), 1, entry)?;
        let names = |name: &str| self.scopes.find(name.strip_prefix('$')?).and_then(macros::operand);
        let number = |term: &Term| Value::Number(term.as_number().unwrap_or_default(), false);
        Ok(match translate(&text.replace("\\\n", " "), dialect, &names) {
            Ok(Operand::Integer(number)) => Value::Number(number, true),
            Ok(Operand::Scalar(term)) => number(&term),
            Ok(Operand::Vector(terms)) => Value::List(terms.iter().map(number).collect()),
            Err(what) => Value::Unknown(format!("has {what}: rans2d does arithmetic, and never runs code")),
        })
    }

    /// The list that some code stands for, if it only lists points.
    pub fn points_of(&mut self, code: &str, entry: &Entry) -> Result<Option<Value>> {
        self.spend(FILE + code.len(), 2, entry)?;
        let names = |name: &str| self.scopes.find(name.strip_prefix('$')?).and_then(macros::operand);
        let list = |point: [f64; 3]| Value::List(point.map(|part| Value::Number(part, false)).into());
        Ok(listed_points(code, &names).map(|points| Value::List(points.into_iter().map(list).collect())))
    }

    /// The folder from which a file's `name` starts, and the rest of it.
    pub fn path(&self, name: &str, user: &Entry) -> (PathBuf, String) {
        let name = self.substituted(name);
        let roots = [("$FOAM_CASE/", ""), ("<case>/", ""), ("<constant>/", "constant"), ("<system>/", "system")];
        let rooted = roots.iter().find_map(|(tag, folder)| Some((self.case.join(folder), name.strip_prefix(tag)?)));
        let beside = Path::new(user.file.name()).parent().unwrap_or(Path::new(""));
        let (folder, name) = rooted.unwrap_or((beside.into(), &name));
        (folder, name.into())
    }

    pub fn open(&mut self, name: &str, user: &Entry) -> Result<Option<Rc<RawFile>>> {
        self.spend(FILE, 1, user)?;
        let (folder, name) = self.path(name, user);
        // A fuzzer must not wander through the machine's files.
        let is_allowed = !cfg!(fuzzing) || !(name.contains("..") || name.starts_with('/'));
        // Scripts copy `0.orig` to `0`, where the other files look for it.
        let mut copies = ["0/", "0.orig/", "0.org/"].iter().map(|start| name.replacen("0/", start, 1));
        let in_case = |name: &str| find(self.case, name.strip_prefix("./")?);
        let path = copies.find_map(|name| in_case(&name).or_else(|| find(&folder, &name))).filter(|_| is_allowed);
        path.map(|path| RawFile::read(&path).map(Rc::new)).transpose()
    }
}

/// A copy has yet to be read.
fn unread(mut entry: Entry) -> Entry {
    entry.was_read.set(false);
    entry.entries = entry.entries.map(|entries| entries.into_iter().map(unread).collect());
    entry
}

fn depth(values: &[Value]) -> usize {
    fn of(entry: &Entry) -> usize {
        entry.entries().iter().map(|inner| 1 + of(inner)).fold(depth(&entry.values), usize::max)
    }
    let inside = |value: &Value| match value {
        Value::List(inner) => 1 + depth(inner),
        Value::Dictionary(inner) => of(inner),
        _ => 0,
    };
    values.iter().map(inside).max().unwrap_or(0)
}

pub fn negated(value: Value) -> Value {
    match value {
        Value::Number(number, is_whole) => Value::Number(-number, is_whole),
        Value::List(inner) => Value::List(inner.into_iter().map(negated).collect()),
        unknown @ Value::Unknown(_) => unknown,
        _ => Value::Unknown("has a sign before what is no number".into()),
    }
}
