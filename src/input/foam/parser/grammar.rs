//! The grammar of a dictionary: from tokens to entries and their values.

use std::path::Path;
use std::rc::Rc;

use super::directives::mode;
use super::expansion::negated;
use super::state::{PATTERN, Parser, WORD, weight};
use crate::Result;
use crate::foam::arithmetic::Dialect;
use crate::foam::entry::{Entry, Value, pattern};
use crate::foam::files::open_list;
use crate::foam::lexer::{Lexer, Token};
use crate::foam::macros::Mode;
use crate::scanner::RawFile;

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

impl Parser<'_> {
    /// An entry for the word or the text that was taken last.
    pub fn keyword(&mut self, key: String, is_quoted: bool, file: &Rc<RawFile>, lexer: &Lexer) -> Result<Entry> {
        let mut entry = Entry { is_quoted, ..Entry::new(key, file, lexer.scanner.span()) };
        let cost = if is_quoted { PATTERN } else { WORD };
        self.spend(cost + entry.key.len(), entry.key.matches('/').count(), &entry)?;
        if is_quoted {
            entry.pattern = pattern(&entry.key).map(Rc::new);
        }
        Ok(entry)
    }

    /// Reads up to and including the mark `end`, or to the end of the file.
    pub fn entries(&mut self, file: &Rc<RawFile>, lexer: &mut Lexer, end: Option<u8>) -> Result<()> {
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
    pub fn values(&mut self, entry: &Entry, lexer: &mut Lexer, end: Option<u8>) -> Result<Vec<Value>> {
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

    pub fn argument(&mut self, entry: &Entry, lexer: &mut Lexer) -> Result<Vec<Value>> {
        let token = lexer.token()?;
        self.value(token, entry, lexer)
    }
}
