//! The formula that a coded condition stands for, if it only names values and gives each face the same arithmetic.
//!
//! The text is read and never run. Declarations, assignments, `if` and one loop over the faces are understood.

use std::collections::{BTreeMap, BTreeSet};

use regex_lite::Regex;

use super::arithmetic::{Dialect, Operand, chosen, translate};

/// Our name for the values on the patch.
const FIELD: &str = "field_of_patch";
const MAX_LENGTH: usize = 10_000;
const MAX_DEPTH: usize = 8;
/// What is the same in other words.
const IDIOMS: [(&str, &str); 10] = [
    (r"//.*|(?s:/\*.*?\*/)", " "),
    (r"\(\s*\*\s*this\s*\)|\*\s*this\b", FIELD),
    (r"\bthis\s*->\s*", ""),
    (r"\bdb\(\)\.time\(\)\.(value|timeOutputValue)\(\)", "time()"),
    (r"\b(patch\(\)|\w+)\.Cf\(\)", "pos()"),
    (r"\.component\(\s*(0|vector::X)\s*\)", ".x()"),
    (r"\.component\(\s*(1|vector::Y)\s*\)", ".y()"),
    (r"\.component\(\s*(2|vector::Z)\s*\)", ".z()"),
    (r"\bvector::zero\b", "vector(0, 0, 0)"),
    (r"(\w+::)*\boperator\s*==?", "field_of_patch ="),
];

/// What is not understood.
type Outcome<T = ()> = Result<T, String>;

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns of this file are sound")
}

/// `names` gives the values of `pos()` and `time()`.
pub fn assigned_value(code: &str, names: &dyn Fn(&str) -> Option<Operand>) -> Outcome<Operand> {
    if code.len() > MAX_LENGTH {
        return Err("so long a text".into());
    }
    let plain =
        |code: String, (idiom, meaning): &(&str, &str)| pattern(idiom).replace_all(&code, *meaning).into_owned();
    let code = IDIOMS.iter().fold(code.to_owned(), plain);
    let assignment =
        pattern(r"(?s)^(?:static\s+)?(?:const\s+)?(?:([\w:<>]+)(\s*&\s*|\s+))?(\w+)\s*(?:=(.*)|\((.*)\))?$");
    let mut reader =
        Reader { names, assignment, values: BTreeMap::new(), fields: BTreeSet::new(), aliases: Vec::new() };
    reader.sequence(&code, 0, false)?;
    reader.values.remove(FIELD).ok_or_else(|| "no value for every face".into())
}

struct Reader<'a> {
    names: &'a dyn Fn(&str) -> Option<Operand>,
    /// Its type, `&`, its name, and its value or its arguments.
    assignment: Regex,
    values: BTreeMap<String, Operand>,
    /// The variables that have a value for each face, and the other names of the patch's own.
    fields: BTreeSet<String>,
    aliases: Vec<String>,
}

/// What is in the brackets that `text` starts with, and what follows them.
fn bracketed(text: &str, [open, close]: [char; 2]) -> Outcome<(&str, &str)> {
    let (text, mut depth) = (text.trim_start(), 0);
    let end = text.starts_with(open).then_some(text).and_then(|text| {
        text.find(|c| {
            depth += i32::from(c == open) - i32::from(c == close);
            depth == 0
        })
    });
    end.map(|end| (&text[1..end], &text[end + 1..])).ok_or_else(|| format!("an open `{open}`"))
}

fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.trim_start().strip_prefix(word).filter(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}

impl Reader<'_> {
    fn sequence(&mut self, mut text: &str, depth: usize, is_in_loop: bool) -> Outcome {
        while !text.trim().is_empty() {
            text = self.statement(text.trim_start(), depth, is_in_loop)?;
        }
        Ok(())
    }

    /// Reads one, and gives what follows it.
    fn statement<'t>(&mut self, text: &'t str, depth: usize, is_in_loop: bool) -> Outcome<&'t str> {
        if depth > MAX_DEPTH {
            return Err("so many braces".into());
        }
        if text.trim_start().starts_with('{') {
            let (inside, rest) = bracketed(text, ['{', '}'])?;
            return self.sequence(inside, depth + 1, is_in_loop).map(|()| rest);
        }
        if let Some(rest) = after_word(text, "if") {
            let (condition, rest) = bracketed(rest, ['(', ')'])?;
            let (condition, before) = (self.value(condition)?, self.values.clone());
            let mut rest = self.statement(rest, depth + 1, is_in_loop)?;
            let yes = std::mem::replace(&mut self.values, before);
            if let Some(other) = after_word(rest, "else") {
                rest = self.statement(other, depth + 1, is_in_loop)?;
            }
            let both = std::mem::take(&mut self.values)
                .into_iter()
                .filter_map(|(name, no)| Some((yes.get(&name)?.clone(), no, name)));
            self.values =
                both.map(|(yes, no, name)| Ok((name, chosen(condition.clone(), yes, no)?))).collect::<Outcome<_>>()?;
            return Ok(rest);
        }
        if let Some(rest) = after_word(text, "forAll").filter(|_| !is_in_loop) {
            let (head, rest) = bracketed(rest, ['(', ')'])?;
            let (body, rest) = bracketed(rest, ['{', '}'])
                .or_else(|error| rest.find(';').map(|end| rest.split_at(end + 1)).ok_or(error))?;
            return self.on_each_face(head.rsplit(',').next().unwrap_or_default().trim(), body, depth).map(|()| rest);
        }
        let (own, rest) = text.split_once(';').ok_or("a statement without `;`")?;
        self.assign(own.trim()).map(|()| rest)
    }

    /// What the loop assigns has no value before or after, as that would come from another face; unless it is a field.
    fn on_each_face(&mut self, index: &str, body: &str, depth: usize) -> Outcome {
        let assigned =
            pattern(r"(\w+)\s*=[^=]").captures_iter(body).map(|found| found[1].to_owned()).collect::<Vec<_>>();
        if let Some(name) = assigned.iter().find(|name| self.fields.contains(*name) || *name == FIELD) {
            return Err(format!("all of `{name}` assigned for each face"));
        }
        self.values.retain(|name, _| !assigned.contains(name));
        let subscript = |found: &regex_lite::Captures| if &found[1] == index { String::new() } else { found[0].into() };
        self.sequence(&pattern(r"\[\s*(\w+)\s*\]").replace_all(body, subscript), depth + 1, true)?;
        self.values.retain(|name, _| !assigned.contains(name));
        Ok(())
    }

    fn value(&self, text: &str) -> Outcome<Operand> {
        translate(text, Dialect::Cpp, &|name| self.values.get(self.own(name)).cloned().or_else(|| (self.names)(name)))
    }

    fn own<'n>(&self, name: &'n str) -> &'n str {
        if self.aliases.iter().any(|alias| alias == name) { FIELD } else { name }
    }

    fn assign(&mut self, statement: &str) -> Outcome {
        if statement.is_empty() || after_word(statement, "Info").is_some() {
            return Ok(());
        }
        let unknown =
            || format!("`{}`", statement.lines().next().unwrap_or_default().chars().take(40).collect::<String>());
        let parts = self.assignment.captures(statement).ok_or_else(unknown)?;
        let [kind, link, name, given, arguments] =
            [1, 2, 3, 4, 5].map(|part| parts.get(part).map(|own| own.as_str().trim()));
        let name = name.unwrap_or_default();
        if kind.is_some_and(|kind| kind.contains("Field")) {
            self.fields.insert(name.into());
        }
        let value = match (kind, given.or(arguments)) {
            (Some("fvPatch"), _) | (Some(_), None) => return Ok(()),
            (Some(_), Some(FIELD)) if link == Some("&") => {
                self.aliases.push(name.into());
                return Ok(());
            }
            // A field that is made of a size has no values yet, unless one follows that.
            (Some(_), Some(text)) if self.fields.contains(name) && text.contains("size()") => {
                let Some(Ok(value)) = text.split_once(',').map(|(_, value)| self.value(value)) else { return Ok(()) };
                value
            }
            (Some("vector" | "point"), Some(text)) if given.is_none() => self.value(&format!("vector({text})"))?,
            (Some("label" | "int"), Some(text)) => self.value(&format!("label({text})"))?,
            (Some(_), Some(_)) if link == Some("&") && !statement.starts_with("const") => return Err(unknown()),
            (Some(_), Some(text)) => self.value(&format!("1.0 * ({text})"))?,
            (None, _) => self.value(&format!("1.0 * ({})", given.ok_or_else(unknown)?))?,
        };
        self.values.insert(self.own(name).into(), value);
        Ok(())
    }
}
