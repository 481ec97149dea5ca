//! The macros of m4, in which some dictionaries are written. Where they would ask Perl for a sum, it is worked out here;
//! no program is run.

use std::collections::HashMap;

use super::arithmetic::{Dialect, translate};
use super::term::Term;
use crate::formula::Formula;
use crate::scanner::{RawFile, name_from};
use crate::{InputError, Result};

/// The most bytes that all expansions may come to, and the deepest that calls may lie in arguments.
const MAX_BYTES: usize = if cfg!(fuzzing) { 100_000 } else { 10_000_000 };
const MAX_DEPTH: usize = 64;
/// The built-in macros that are plain words unless a bracket follows, and those that need none.
const CALLS: &str = "define undefine ifdef ifelse incr decr eval esyscmd syscmd include sinclude pushdef popdef shift \
    defn format len substr index translit patsubst regexp";
const COMMANDS: [&str; 4] = ["dnl", "changequote", "changecom", "divert"];

/// What is not understood.
type Outcome<T> = std::result::Result<T, String>;

/// The text that `m4` would print.
pub fn expand_m4(file: &RawFile) -> Result<RawFile> {
    let mut expander = Expander {
        pending: name_from(file.bytes()).chars().rev().collect(),
        macros: HashMap::new(),
        quotes: ["`".into(), "'".into()],
        comment: ["#".into(), "\n".into()],
        is_muted: false,
        budget: MAX_BYTES,
    };
    let text = expander.all().map_err(|what| {
        InputError::new(format!("`{}` has {what}: rans2d expands macros, and never runs code", file.name()))
            .help("make the dictionary with `m4`, and import the case again")
    })?;
    Ok(RawFile::new(format!("{} (expanded)", file.name()), text.into()))
}

struct Expander {
    /// What has yet to be read, from its end. An expansion goes back here, and is read again.
    pending: Vec<char>,
    macros: HashMap<String, String>,
    quotes: [String; 2],
    comment: [String; 2],
    /// By `divert(-1)`.
    is_muted: bool,
    budget: usize,
}

enum Piece {
    Text(String),
    /// Outside quotes, comments and names.
    Sign(char),
}

impl Expander {
    fn all(&mut self) -> Outcome<String> {
        let mut output = String::new();
        while let Some(piece) = self.piece(0)? {
            match piece {
                _ if self.is_muted => {}
                Piece::Text(text) => output += &text,
                Piece::Sign(sign) => output.push(sign),
            }
        }
        Ok(output)
    }

    fn accept(pending: &mut Vec<char>, mark: &str) -> bool {
        let length = mark.chars().count();
        let is_next = length > 0 && pending.iter().rev().take(length).copied().eq(mark.chars());
        pending.truncate(pending.len() - if is_next { length } else { 0 });
        is_next
    }

    fn take_while(&mut self, belongs: fn(&char) -> bool) -> String {
        std::iter::from_fn(|| self.pending.pop_if(|next| belongs(next))).collect()
    }

    fn piece(&mut self, depth: usize) -> Outcome<Option<Piece>> {
        let text = if Self::accept(&mut self.pending, &self.comment[0]) {
            let mut text = self.comment[0].clone();
            while !self.pending.is_empty() && !Self::accept(&mut self.pending, &self.comment[1]) {
                text.extend(self.pending.pop());
            }
            text + &self.comment[1]
        } else if self.pending.last().is_some_and(|first| first.is_ascii_alphabetic() || *first == '_') {
            let name = self.take_while(|next| next.is_ascii_alphanumeric() || *next == '_');
            self.call(name, depth)?
        } else if Self::accept(&mut self.pending, &self.quotes[0]) {
            self.quoted()?
        } else {
            return Ok(self.pending.pop().map(Piece::Sign));
        };
        Ok(Some(Piece::Text(text)))
    }

    /// Without the outermost quotes.
    fn quoted(&mut self) -> Outcome<String> {
        let (mut text, mut open) = (String::new(), 1);
        loop {
            match [1, 0].into_iter().find(|&side| Self::accept(&mut self.pending, &self.quotes[side])) {
                Some(1) if open == 1 => return Ok(text),
                Some(side) => {
                    open += [1, -1][side];
                    text += &self.quotes[side];
                }
                None => text.push(self.pending.pop().ok_or("a quote that is not closed")?),
            }
        }
    }

    /// Expands a macro, and gives back any other name.
    fn call(&mut self, name: String, depth: usize) -> Outcome<String> {
        let (plain, has_arguments) = (name.trim_start_matches("m4_"), self.pending.last() == Some(&'('));
        let is_built_in = COMMANDS.contains(&plain) || has_arguments && CALLS.split(' ').any(|own| own == plain);
        let body = self.macros.get(&name).cloned();
        if body.is_none() && !is_built_in {
            return Ok(name);
        }
        let arguments = if has_arguments { self.arguments(depth + 1)? } else { Vec::new() };
        let expansion = match body {
            Some(body) => filled(&body, &name, &arguments, self.budget),
            None => self.built_in(plain, &arguments)?,
        };
        self.budget = self.budget.checked_sub(1 + expansion.len()).ok_or("macros that expand without end")?;
        self.pending.extend(expansion.chars().rev());
        Ok(String::new())
    }

    /// From the opening bracket on.
    fn arguments(&mut self, depth: usize) -> Outcome<Vec<String>> {
        if depth > MAX_DEPTH {
            return Err("calls that are nested too deep".into());
        }
        self.pending.pop();
        let (mut arguments, mut argument, mut open) = (Vec::new(), String::new(), 0);
        self.take_while(char::is_ascii_whitespace);
        loop {
            match self.piece(depth)?.ok_or("a call without its closing bracket")? {
                Piece::Text(text) => argument += &text,
                Piece::Sign(')') if open == 0 => return Ok([arguments, vec![argument]].concat()),
                Piece::Sign(',') if open == 0 => {
                    arguments.push(std::mem::take(&mut argument));
                    self.take_while(char::is_ascii_whitespace);
                }
                Piece::Sign(sign) => {
                    open += i32::from(sign == '(') - i32::from(sign == ')');
                    argument.push(sign);
                }
            }
        }
    }

    fn built_in(&mut self, name: &str, arguments: &[String]) -> Outcome<String> {
        let given = |place: usize, default: &str| arguments.get(place).cloned().unwrap_or(default.into());
        let (first, second) = (given(0, ""), given(1, ""));
        match name {
            "define" => _ = self.macros.insert(first, second),
            "undefine" => _ = self.macros.remove(&first),
            "changequote" => self.quotes = [given(0, "`"), given(1, "'")],
            "changecom" => self.comment = [first, given(1, "\n")],
            "divert" if ["", "0", "-1"].contains(&&*first) => self.is_muted = first == "-1",
            "dnl" => _ = (self.take_while(|next| *next != '\n'), self.pending.pop()),
            "ifdef" => return Ok(given(if self.macros.contains_key(&first) { 1 } else { 2 }, "")),
            "ifelse" => {
                let chosen = arguments.chunks(3).enumerate().find_map(|(place, branch)| match branch {
                    [left, right, then] => (left == right).then_some(then),
                    rest => rest.first().filter(|_| place > 0),
                });
                return Ok(chosen.cloned().unwrap_or_default());
            }
            "incr" => return number(&format!("{first} + 1"), Dialect::Cpp),
            "decr" => return number(&format!("{first} - 1"), Dialect::Cpp),
            "eval" if arguments.len() == 1 => return number(&first, Dialect::Cpp),
            "esyscmd" => return number(printed(&first).ok_or(format!("the command `{first}`"))?, Dialect::Real),
            _ => return Err(format!("a call of `{name}`")),
        }
        Ok(String::new())
    }
}

/// With the arguments in place of `$1` and its kin. It stops once it is longer than `most`.
fn filled(body: &str, name: &str, arguments: &[String], most: usize) -> String {
    let mut parts = body.split('$');
    let mut text = parts.next().unwrap_or_default().to_owned();
    while let Some(part) = parts.next().filter(|_| text.len() <= most) {
        let (digits, rest) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        text += match digits.parse::<usize>() {
            Ok(0) => name,
            Ok(place) => arguments.get(place - 1).map_or("", String::as_str),
            Err(_) => "$",
        };
        text += rest;
    }
    text
}

/// The expression of `perl -e 'use Math::Trig; print (expression)'`.
fn printed(command: &str) -> Option<&str> {
    let script = command.trim().strip_prefix("perl")?.trim_start().strip_prefix("-e")?.trim().trim_matches(['\'', '"']);
    let mut statements = script.split(';').map(str::trim).filter(|own| !own.is_empty() && !own.starts_with("use "));
    let printing = statements.next().filter(|_| statements.next().is_none())?;
    printing.strip_prefix("printf").or(printing.strip_prefix("print"))
}

/// To Perl's fifteen digits.
fn number(expression: &str, dialect: Dialect) -> Outcome<String> {
    let unknown = || format!("`{}`, which is no arithmetic", expression.trim());
    let text = expression.replace("deg2rad", "radians");
    let value = if text.contains('^') {
        None
    } else if dialect == Dialect::Real && (text.contains("**") || text.contains("radians")) {
        Formula::parse(&text.replace("**", "^"), &[], &[]).ok().map(|formula| formula.evaluate(&[]))
    } else {
        translate(&text, dialect, &|_| None).ok().and_then(|own| own.components().first()?.as_number())
    };
    let value: f64 = value.filter(|value| value.is_finite()).ok_or_else(unknown)?;
    Ok(Term::from(format!("{value:.14e}").parse().unwrap_or(value)).to_string())
}
