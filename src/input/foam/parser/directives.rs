//! The directives, which start with `#`. Those that would run code are left undone.

use super::expansion::negated;
use super::state::Parser;
use crate::Result;
use crate::foam::arithmetic::Dialect;
use crate::foam::entry::{Entry, Value};
use crate::foam::files::open_list;
use crate::foam::lexer::{Lexer, Token};
use crate::foam::macros::{self, Mode};
use crate::scanner::name_from;

const CODE: &str = "is computed by code, which rans2d never runs";

impl Parser<'_> {
    /// A directive among values.
    pub fn computed(&mut self, directive: &str, entry: &Entry, lexer: &mut Lexer) -> Result<Vec<Value>> {
        if self.conditional(directive, entry, lexer)? {
            return Ok(Vec::new());
        }
        let argument = match lexer.peek()? {
            Some(b'{') if directive == "#codeStream" => {
                let code = take_code(lexer)?;
                return Ok(vec![self.points_of(&code, entry)?.unwrap_or(Value::Unknown(CODE.into()))]);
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
    pub fn directive(&mut self, directive: Entry, lexer: &mut Lexer) -> Result<()> {
        let key = directive.key.clone();
        if key == "#print" || self.conditional(&key, &directive, lexer)? {
            return Ok(());
        }
        let arguments = match (key.as_str(), lexer.peek()?) {
            (_, Some(b'{')) => take_code(lexer).map(|_| Vec::new())?,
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
    pub fn leave_undone(&mut self, entry: Entry, fault: String) {
        let key = entry.key.replace('/', ".");
        self.scopes.insert(Entry { key, values: vec![Value::Unknown(fault)], ..entry }, Mode::Merge);
    }
}

pub fn mode(name: &str) -> Option<Mode> {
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

/// Passes over braces, and gives the `code` in them.
fn take_code(lexer: &mut Lexer) -> Result<String> {
    let (mut depth, mut keyword, mut code) = (0, String::new(), String::new());
    loop {
        match lexer.token()?.ok_or_else(|| lexer.scanner.expected("`}`"))? {
            Token::Mark(b'{') => depth += 1,
            Token::Mark(b'}') if depth == 1 => return Ok(code),
            Token::Mark(b'}') => depth -= 1,
            Token::Value(Value::Word(word)) => keyword = word,
            Token::Value(Value::Verbatim(text)) if keyword == "code" => code = text,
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
