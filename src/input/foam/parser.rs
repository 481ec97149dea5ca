//! From files to entries, with macros expanded and directives carried out.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::arithmetic::{Dialect, Operand, translate};
use super::entry::{Entry, Value, pattern};
use super::lexer::{Lexer, Token};
use super::macros::{self, Mode, Scopes};
use crate::Result;
use crate::scanner::{RawFile, name_from};

/// The deepest that dictionaries, lists and included files may lie in each other.
const MAX_DEPTH: usize = 32;
/// The most words in a file, with all that it includes and expands.
const MAX_WORDS: usize = if cfg!(fuzzing) { 10_000 } else { 100_000 };
/// What each counts for towards that limit, where a number counts for one.
const WORD: usize = 20;
const PATTERN: usize = 20 * WORD;
const FILE: usize = 500 * WORD;
const CODE: &str = "is computed by code, which rans2d never runs";

/// The file `name` in `folder`; or its gzipped copy, or the original from which a script would copy it.
pub fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let endings = ["", ".gz", ".orig", ".orig.gz", ".org", ".org.gz"];
    endings.iter().map(|ending| folder.join(format!("{name}{ending}"))).find(|path| path.is_file())
}

/// A file of keywords, as one dictionary. `case` is the folder that `$FOAM_CASE` stands for.
pub fn read_dictionary(path: &Path, case: &Path) -> Result<Entry> {
    parse_dictionary(RawFile::read(path)?, case)
}

pub fn parse_dictionary(file: RawFile, case: &Path) -> Result<Entry> {
    let (mut parser, file) = (Parser::new(case), Rc::new(file));
    parser.entries(&file, &mut open_list(&file)?.1, None)?;
    Ok(Entry { entries: Some(parser.scopes.close()), ..whole(&file) })
}

/// A file that holds values and no keyword.
pub fn read_values(path: &Path, case: &Path) -> Result<Entry> {
    let file = Rc::new(RawFile::read(path)?);
    let entry = whole(&file);
    Ok(Entry { values: Parser::new(case).values(&entry, &mut open_list(&file)?.1, None)?, ..entry })
}

/// A file that holds `2 ( a { .. } b { .. } )`, as one dictionary.
pub fn read_named_list(path: &Path) -> Result<Entry> {
    let (mut parser, file) = (Parser::new(Path::new("")), Rc::new(RawFile::read(path)?));
    let (_, mut lexer) = open_list(&file)?;
    if lexer.peek()? != Some(b'(') {
        lexer.token()?;
    }
    if lexer.peek()?.is_some() {
        lexer.expect(b'(')?;
        parser.entries(&file, &mut lexer, Some(b')'))?;
    }
    Ok(Entry { entries: Some(parser.scopes.close()), ..whole(&file) })
}

/// The entry that stands for a file, under its name without `.gz` or `.orig`.
fn whole(file: &Rc<RawFile>) -> Entry {
    let name = Path::new(file.name()).file_name().unwrap_or_default().to_string_lossy();
    Entry::new([".gz", ".orig", ".org"].iter().fold(&*name, |name, ending| name.trim_end_matches(ending)), file, 0..0)
}

/// Reads the header, if there is one. Gives the class that it names, and a lexer at the data.
pub fn open_list(file: &RawFile) -> Result<(String, Lexer<'_>)> {
    let (mut lexer, mut words) = (Lexer::new(file), Vec::new());
    lexer.peek()?;
    if lexer.scanner.rest().starts_with(b"FoamFile") {
        while !lexer.accept(b'}')? {
            match lexer.token()?.filter(|_| words.len() < MAX_WORDS) {
                Some(Token::Value(Value::Word(word) | Value::Text(word))) => words.push(word),
                Some(_) => {}
                None => return Err(lexer.scanner.expected("`}`")),
            }
        }
    }
    let value = |key: &str| words.windows(2).find(|pair| pair[0] == key).map(|pair| pair[1].as_str());
    if value("format") == Some("binary") {
        lexer.expect_binary(value("arch").unwrap_or_default());
    }
    Ok((value("class").unwrap_or_default().into(), lexer))
}

struct Parser<'a> {
    case: &'a Path,
    scopes: Scopes,
    mode: Mode,
    /// The lists, directives and files that are open.
    nesting: usize,
    budget: usize,
}

impl<'a> Parser<'a> {
    fn new(case: &'a Path) -> Self {
        Self { case, scopes: Scopes::new(), mode: Mode::Merge, nesting: 0, budget: MAX_WORDS * WORD }
    }

    /// Counts something that goes `depth` deeper than the place at which it stands.
    fn spend(&mut self, weight: usize, depth: usize, entry: &Entry) -> Result<()> {
        if weight > self.budget || self.scopes.depth() + self.nesting + depth > MAX_DEPTH {
            let cause =
                format!("the file is beyond the limit of {MAX_WORDS} words, or nested more than {MAX_DEPTH} deep");
            return Err(entry.error(cause, "look for a file that includes itself, or for macros that multiply"));
        }
        self.budget -= weight;
        Ok(())
    }

    fn nested<T>(&mut self, entry: &Entry, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.spend(1, 1, entry)?;
        self.nesting += 1;
        let outcome = inner(self);
        self.nesting -= 1;
        outcome
    }

    /// An entry for the word or the text that was taken last.
    fn keyword(&mut self, key: String, is_quoted: bool, file: &Rc<RawFile>, lexer: &Lexer) -> Result<Entry> {
        let mut entry = Entry { is_quoted, ..Entry::new(key, file, lexer.scanner.span()) };
        let cost = if is_quoted { PATTERN } else { WORD };
        self.spend(cost + entry.key.len(), entry.key.matches('/').count(), &entry)?;
        if is_quoted {
            entry.pattern = pattern(&entry.key).map(Rc::new);
        }
        Ok(entry)
    }

    /// Reads up to and including the mark `end`, or to the end of the file.
    fn entries(&mut self, file: &Rc<RawFile>, lexer: &mut Lexer, end: Option<u8>) -> Result<()> {
        let mut next_mode = None;
        loop {
            let mut entry = match lexer.token()? {
                None if end.is_none() => return Ok(()),
                Some(Token::Mark(mark)) if Some(mark) == end => return Ok(()),
                Some(Token::Mark(b';')) => continue,
                // Older versions take a brace too many for the end of the file.
                Some(Token::Mark(b'}')) if end.is_none() && lexer.clone().peek()?.is_none() => return Ok(()),
                Some(Token::Value(Value::Word(key))) => self.keyword(key, false, file, lexer)?,
                Some(Token::Value(Value::Text(key))) => self.keyword(key, true, file, lexer)?,
                _ => return Err(lexer.scanner.expected("a keyword or a closing bracket")),
            };
            if entry.key.starts_with('#') {
                match mode(&entry.key[1..]) {
                    Some(mode) => next_mode = Some(mode),
                    None => self.directive(entry, lexer)?,
                }
                continue;
            }
            if entry.key.starts_with('$') && !entry.is_quoted {
                match self.expand(&entry.key, &entry)?.as_deref() {
                    Some([Value::Word(key) | Value::Text(key)]) => entry.key.clone_from(key),
                    Some([Value::Dictionary(found)]) => {
                        found.entries().iter().for_each(|inner| self.scopes.insert(inner.clone(), Mode::Merge));
                        continue;
                    }
                    _ => {
                        self.leave_undone(entry, "is no dictionary above this".into());
                        continue;
                    }
                }
            }
            if lexer.accept(b'{')? {
                entry.entries = Some(self.dictionary(&entry, lexer)?);
            } else {
                entry.values = self.values(&entry, lexer, Some(b';'))?;
                if let [Value::Dictionary(inner)] = &mut entry.values[..] {
                    (entry.entries, entry.values) = (inner.entries.take(), Vec::new());
                }
            }
            self.scopes.insert(entry, next_mode.take().unwrap_or(self.mode));
        }
    }

    /// After its opening brace.
    fn dictionary(&mut self, entry: &Entry, lexer: &mut Lexer) -> Result<Vec<Entry>> {
        self.spend(1, 1, entry)?;
        self.scopes.open(&entry.key);
        self.entries(&entry.file, lexer, Some(b'}'))?;
        Ok(self.scopes.close())
    }

    /// Reads up to and including the mark `end`, or to the end of the file.
    fn values(&mut self, entry: &Entry, lexer: &mut Lexer, end: Option<u8>) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        loop {
            match lexer.token()? {
                None if end.is_none() => return Ok(values),
                Some(Token::Mark(mark)) if Some(mark) == end => return Ok(values),
                Some(Token::Mark(b';')) => {}
                Some(Token::Mark(b'{')) => {
                    let name = if let Some(Value::Word(name) | Value::Text(name)) = values.last() { name } else { "" };
                    let mut inner = Entry::new(name, &entry.file, lexer.scanner.span());
                    inner.entries = Some(self.dictionary(&inner, lexer)?);
                    values.push(Value::Dictionary(Box::new(inner)));
                }
                token => values.extend(self.value(token, entry, lexer)?),
            }
        }
    }

    /// What one token stands for, with any that belong to it.
    fn value(&mut self, token: Option<Token>, entry: &Entry, lexer: &mut Lexer) -> Result<Vec<Value>> {
        let value = match token {
            Some(Token::Mark(b'(')) => Value::List(self.nested(entry, |own| own.values(entry, lexer, Some(b')')))?),
            Some(Token::Value(Value::Word(word))) if word.starts_with('#') => {
                return self.nested(entry, |own| own.computed(&word, entry, lexer));
            }
            Some(Token::Value(Value::Word(word))) if word.starts_with("${{") => {
                self.calculate(word[2..].trim_matches(['{', '}']), Dialect::Real, entry)?
            }
            Some(Token::Value(Value::Word(word))) if word.starts_with('$') || word.starts_with("-$") => {
                let name = word.trim_start_matches('-');
                let undefined = || vec![Value::Unknown(format!("needs `{name}`, which is not defined above it"))];
                let values = self.expand(name, entry)?.unwrap_or_else(undefined);
                return Ok(if name == word { values } else { values.into_iter().map(negated).collect() });
            }
            Some(Token::Value(value)) => value,
            _ => {
                return Err(
                    entry.error(format!("`{}` has no end", entry.key), "close its brackets, and end it with `;`")
                );
            }
        };
        self.spend(if let Value::List(_) = value { 1 } else { weight(&value) }, 0, entry)?;
        Ok(vec![value])
    }

    fn argument(&mut self, entry: &Entry, lexer: &mut Lexer) -> Result<Vec<Value>> {
        let token = lexer.token()?;
        self.value(token, entry, lexer)
    }

    /// A copy of what a macro in `user` stands for.
    fn expand(&mut self, name: &str, user: &Entry) -> Result<Option<Vec<Value>>> {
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
    fn substituted(&self, text: &str) -> String {
        let mut parts = text.split('$');
        let first = parts.next().unwrap_or_default().to_owned();
        parts.take(MAX_DEPTH).fold(first, |done, part| {
            let plain = || part.split_at(part.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(part.len()));
            let (name, rest) = part.strip_prefix('{').and_then(|part| part.split_once('}')).unwrap_or_else(plain);
            let value = self.scopes.find(name).and_then(macros::text);
            done + &value.unwrap_or_else(|| format!("${name}")) + rest
        })
    }

    fn calculate(&mut self, text: &str, dialect: Dialect, entry: &Entry) -> Result<Value> {
        self.spend(WORD + text.len(), 1, entry)?;
        let names = |name: &str| self.scopes.find(name.strip_prefix('$')?).and_then(macros::operand);
        let number = |term: &super::term::Term| Value::Number(term.as_number().unwrap_or_default(), false);
        Ok(match translate(&text.replace("\\\n", " "), dialect, &names) {
            Ok(Operand::Integer(number)) => Value::Number(number, true),
            Ok(Operand::Scalar(term)) => number(&term),
            Ok(Operand::Vector(terms)) => Value::List(terms.iter().map(number).collect()),
            Err(what) => Value::Unknown(format!("has {what}: rans2d does arithmetic, and never runs code")),
        })
    }

    /// A directive among values.
    fn computed(&mut self, directive: &str, entry: &Entry, lexer: &mut Lexer) -> Result<Vec<Value>> {
        if self.conditional(directive, entry, lexer)? {
            return Ok(Vec::new());
        }
        let argument = match lexer.peek()? {
            Some(b'{') if directive == "#codeStream" => {
                return skip_code(lexer).map(|()| vec![Value::Unknown(CODE.into())]);
            }
            Some(b'{') => name_from(lexer.bracketed(*b"{}")?.split_last().map_or(&[], |(_, inside)| &inside[1..])),
            _ => match &self.argument(entry, lexer)?[..] {
                [Value::Word(text) | Value::Text(text) | Value::Verbatim(text)] => text.clone(),
                values if directive == "#neg" => return Ok(values.iter().cloned().map(negated).collect()),
                _ => String::new(),
            },
        };
        Ok(vec![match directive {
            "#calc" => self.calculate(&argument, Dialect::Cpp, entry)?,
            "#eval" => self.calculate(&argument, Dialect::Real, entry)?,
            "#word" => Value::Word(self.substituted(argument.trim())),
            "#include" | "#includeIfPresent" | "#sinclude" => match self.open(&argument, entry)? {
                Some(file) => return self.values(&Entry::new(&entry.key, &file, 0..0), &mut open_list(&file)?.1, None),
                None if directive == "#include" => Value::Unknown(format!("cannot find `{argument}`")),
                None => return Ok(Vec::new()),
            },
            _ => Value::Unknown(format!("needs `{directive}`, which rans2d does not carry out")),
        }])
    }

    /// Carries out `#if` and its kin, if the directive is one of them.
    fn conditional(&mut self, directive: &str, entry: &Entry, lexer: &mut Lexer) -> Result<bool> {
        let mut holds = match directive {
            "#if" | "#ifeq" => self.condition(directive, entry, lexer)?,
            "#else" | "#elif" => return skip_to(&["#endif"], entry, lexer).map(|_| true),
            other => return Ok(other == "#endif"),
        };
        while !holds {
            holds = skip_to(&["#else", "#elif", "#endif"], entry, lexer)? != "#elif"
                || self.condition("#if", entry, lexer)?;
        }
        Ok(true)
    }

    fn condition(&mut self, directive: &str, entry: &Entry, lexer: &mut Lexer) -> Result<bool> {
        let mut operand = || {
            Ok(Entry { values: self.argument(entry, lexer)?, ..Entry::new(directive, &entry.file, entry.span.clone()) })
        };
        let first: Entry = operand()?;
        // What only OpenFOAM's environment defines is equal to nothing.
        if directive == "#ifeq" {
            Ok(macros::text(&operand()?).is_some_and(|own| Some(own) == macros::text(&first)))
        } else {
            first.flag()
        }
    }

    /// A directive among entries.
    fn directive(&mut self, directive: Entry, lexer: &mut Lexer) -> Result<()> {
        let key = directive.key.clone();
        if key == "#print" || self.conditional(&key, &directive, lexer)? {
            return Ok(());
        }
        let arguments = match (key.as_str(), lexer.peek()?) {
            (_, Some(b'{')) => skip_code(lexer).map(|()| Vec::new())?,
            ("#includeFunc" | "#includeModel" | "#includeConstraint", _) => vec![Value::Text(call(lexer)?)],
            _ => self.argument(&directive, lexer)?,
        };
        let given = Entry { values: arguments, ..directive.clone() };
        let name = macros::text(&given).unwrap_or_default();
        let fault = match key.as_str() {
            // That file only repeats the types that the mesh gives its patches.
            _ if name.ends_with("caseDicts/setConstraintTypes") => return Ok(()),
            "#message" | "#calcInclude" | "#codeInclude" => return Ok(()),
            "#includeFunc" => {
                self.scopes.insert(given, Mode::Merge);
                return Ok(());
            }
            "#inputMode" => {
                self.mode = mode(&name).filter(|_| name != "default").unwrap_or(Mode::Merge);
                return Ok(());
            }
            "#remove" => return self.remove(&given.values, &directive, lexer),
            "#include" | "#includeIfPresent" | "#sinclude" => match self.open(&name, &directive)? {
                Some(file) => return self.nested(&directive, |own| own.entries(&file, &mut open_list(&file)?.1, None)),
                None if key == "#include" || self.path(&name, &directive).1.contains('$') => {
                    format!("cannot find `{name}`")
                }
                None => return Ok(()),
            },
            "#includeEtc" => format!("needs OpenFOAM's own file `{name}`"),
            _ => "is something that rans2d does not carry out: it never runs code".into(),
        };
        self.leave_undone(directive, fault);
        Ok(())
    }

    fn remove(&mut self, selectors: &[Value], directive: &Entry, lexer: &Lexer) -> Result<()> {
        for selector in selectors {
            match selector {
                Value::List(inner) => self.remove(inner, directive, lexer)?,
                Value::Word(key) | Value::Text(key) => {
                    let selector =
                        self.keyword(key.clone(), matches!(selector, Value::Text(_)), &directive.file, lexer)?;
                    self.scopes.remove(&selector);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Keeps it for [`Entry::check_is_whole`].
    fn leave_undone(&mut self, entry: Entry, fault: String) {
        let key = entry.key.replace('/', ".");
        self.scopes.insert(Entry { key, values: vec![Value::Unknown(fault)], ..entry }, Mode::Merge);
    }

    /// The folder from which a file's `name` starts, and the rest of it.
    fn path(&self, name: &str, user: &Entry) -> (PathBuf, String) {
        let name = self.substituted(name);
        let roots = [("$FOAM_CASE/", ""), ("<case>/", ""), ("<constant>/", "constant"), ("<system>/", "system")];
        let rooted = roots.iter().find_map(|(tag, folder)| Some((self.case.join(folder), name.strip_prefix(tag)?)));
        let beside = Path::new(user.file.name()).parent().unwrap_or(Path::new(""));
        let (folder, name) = rooted.unwrap_or((beside.into(), &name));
        (folder, name.into())
    }

    fn open(&mut self, name: &str, user: &Entry) -> Result<Option<Rc<RawFile>>> {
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

fn mode(name: &str) -> Option<Mode> {
    match name {
        "merge" => Some(Mode::Merge),
        "overwrite" => Some(Mode::Overwrite),
        "default" | "protect" | "warn" | "error" => Some(Mode::Protect),
        _ => None,
    }
}

/// `name`, or `name(arguments)` over any number of lines.
fn call(lexer: &mut Lexer) -> Result<String> {
    let name = name_from(lexer.scanner.take_while(|byte| !byte.is_ascii_whitespace() && !b"(;}".contains(&byte)));
    Ok(if lexer.peek()? == Some(b'(') { name + &name_from(lexer.bracketed(*b"()")?) } else { name })
}

/// Passes over braces, and the code in them.
fn skip_code(lexer: &mut Lexer) -> Result<()> {
    let mut depth = 0;
    loop {
        match lexer.token()?.ok_or_else(|| lexer.scanner.expected("`}`"))? {
            Token::Mark(b'{') => depth += 1,
            Token::Mark(b'}') if depth == 1 => return Ok(()),
            Token::Mark(b'}') => depth -= 1,
            _ => {}
        }
    }
}

/// Passes over a branch that is not taken, and gives the one of `ends` that closes it.
fn skip_to(ends: &[&str], entry: &Entry, lexer: &mut Lexer) -> Result<String> {
    let mut depth = 0;
    loop {
        let token = lexer.token()?.ok_or_else(|| entry.error("this `#if` has no end", "close it with `#endif`"))?;
        let Token::Value(Value::Word(word)) = token else { continue };
        match word.as_str() {
            "#if" | "#ifeq" => depth += 1,
            end if depth == 0 && ends.contains(&end) => return Ok(word),
            "#endif" => depth -= 1,
            _ => {}
        }
    }
}

fn negated(value: Value) -> Value {
    match value {
        Value::Number(number, is_whole) => Value::Number(-number, is_whole),
        Value::List(inner) => Value::List(inner.into_iter().map(negated).collect()),
        unknown @ Value::Unknown(_) => unknown,
        _ => Value::Unknown("has a sign before what is no number".into()),
    }
}

/// A copy has yet to be read.
fn unread(mut entry: Entry) -> Entry {
    entry.was_read.set(false);
    entry.entries = entry.entries.map(|entries| entries.into_iter().map(unread).collect());
    entry
}

fn weight(value: &Value) -> usize {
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
