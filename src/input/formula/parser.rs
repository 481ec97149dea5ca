//! Recursive descent from the text of a formula to its tree.

use std::ops::Range;

use super::expression::Expression;
use super::functions::{self, ADD, COMPARISONS, DIVIDE, MULTIPLY, NEGATE, OF_MANY, OF_ONE, OF_TWO, SUBTRACT};
use crate::{suggestion, text};

/// The longest formula, in bytes.
pub const MAX_LENGTH: usize = 4000;
/// The deepest nesting of brackets, signs and powers.
const MAX_DEPTH: usize = 64;

/// What is wrong with a formula.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub struct FormulaError {
    pub cause: String,
    /// The bytes of the formula at fault.
    pub span: Range<usize>,
    pub remedy: String,
}

type Parsed = Result<Expression, FormulaError>;

pub fn parse(text: &str, variables: &[&str], constants: &[(String, f64)]) -> Parsed {
    if text.len() > MAX_LENGTH {
        let cause = format!("the formula is longer than the limit of {MAX_LENGTH} bytes");
        return fail(0..0, cause, "shorten it, or give the values in a table");
    }
    let mut parser = Parser { text, at: 0, depth: 0, variables, constants };
    let expression = parser.comparison()?;
    if parser.rest().is_empty() { Ok(expression) } else { parser.unexpected() }
}

pub fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub fn continues_name(character: char) -> bool {
    starts_name(character) || character.is_ascii_digit()
}

fn fail(span: Range<usize>, cause: impl Into<String>, remedy: impl Into<String>) -> Parsed {
    Err(FormulaError { cause: cause.into(), span, remedy: remedy.into() })
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    variables: &'a [&'a str],
    constants: &'a [(String, f64)],
}

impl<'a> Parser<'a> {
    /// Skips spaces, and gives what is left to read.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    /// Reads one of `spellings` if it comes next.
    fn accept(&mut self, spellings: &[&str]) -> bool {
        let rest = self.rest();
        spellings.iter().find(|sign| rest.starts_with(**sign)).inspect(|sign| self.at += sign.len()).is_some()
    }

    fn accept_minus(&mut self) -> bool {
        self.accept(&["-", "−", "–"])
    }

    fn comparison(&mut self) -> Parsed {
        let left = self.sum()?;
        match COMPARISONS.iter().find(|comparison| self.accept(&[comparison.name])) {
            Some(comparison) => Ok(Expression::binary(comparison, left, self.sum()?)),
            None => Ok(left),
        }
    }

    fn sum(&mut self) -> Parsed {
        let mut sum = self.product()?;
        loop {
            let operator = if self.accept(&["+"]) {
                &ADD
            } else if self.accept_minus() {
                &SUBTRACT
            } else {
                return Ok(sum);
            };
            sum = Expression::binary(operator, sum, self.product()?);
        }
    }

    fn product(&mut self) -> Parsed {
        let mut product = self.signed()?;
        loop {
            let operator = if self.accept(&["*", "×", "·"]) {
                &MULTIPLY
            } else if self.accept(&["/"]) {
                &DIVIDE
            } else {
                return Ok(product);
            };
            product = Expression::binary(operator, product, self.signed()?);
        }
    }

    /// Every recursion passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Parsed {
        if self.depth == MAX_DEPTH {
            let cause = format!("the formula is nested deeper than the limit of {MAX_DEPTH}");
            return fail(self.at..self.at, cause, "write it with fewer brackets");
        }
        self.depth += 1;
        let expression = if self.accept_minus() {
            Expression::unary(&NEGATE, self.signed()?)
        } else if self.accept(&["+"]) {
            self.signed()?
        } else {
            let base = self.operand()?;
            if self.accept(&["^", "**"]) { Expression::power(base, self.signed()?) } else { base }
        };
        self.depth -= 1;
        Ok(expression)
    }

    fn operand(&mut self) -> Parsed {
        let rest = self.rest();
        let start = self.at;
        if self.accept(&["("]) {
            let inside = self.comparison()?;
            self.close(start, inside)
        } else if rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            self.number()
        } else if rest.starts_with(starts_name) {
            self.at += rest.find(|c| !continues_name(c)).unwrap_or(rest.len());
            let name = start..self.at;
            if self.accept(&["("]) { self.call(name) } else { self.name(name) }
        } else if let Some(name) = braced(rest).next().filter(|name| rest.starts_with(name)) {
            self.at += name.len();
            self.name(start..self.at)
        } else if rest.starts_with('{') {
            fail(start..start + 1, "this brace is never closed", "add a `}`")
        } else {
            let span = start..start + rest.chars().next().map_or(0, char::len_utf8);
            fail(span, "a value is missing in the formula", "put a number, a name or a bracket here")
        }
    }

    /// Reads the `)` that matches the `(` at `opening`.
    fn close(&mut self, opening: usize, inside: Expression) -> Parsed {
        if self.accept(&[")"]) {
            Ok(inside)
        } else if self.rest().is_empty() {
            fail(opening..opening + 1, "this bracket is never closed", "add a `)`")
        } else {
            self.unexpected()
        }
    }

    fn number(&mut self) -> Parsed {
        let rest = self.rest();
        let digits_end =
            |from: usize| rest.len() - rest[from..].trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').len();
        let mut length = digits_end(0);
        if let Some(exponent) = rest[length..].strip_prefix(['e', 'E', 'd', 'D']) {
            let digits = exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                length = digits_end(rest.len() - digits.len());
            }
        }
        let span = self.at..self.at + length;
        self.at = span.end;
        match text::number(&rest[..length]) {
            Some(value) => Ok(Expression::Number(value)),
            None => fail(span, format!("`{}` is not a finite number", &rest[..length]), "write a number like 1.5e-3"),
        }
    }

    fn name(&self, span: Range<usize>) -> Parsed {
        let name = &self.text[span.clone()];
        if let Some(slot) = self.variables.iter().position(|variable| *variable == name) {
            Ok(Expression::Variable(slot))
        } else if let Some((_, value)) = self.constants.iter().find(|(constant, _)| constant == name) {
            Ok(Expression::Number(*value))
        } else if name == "pi" {
            Ok(Expression::Number(std::f64::consts::PI))
        } else if functions::names().any(|function| function == name) {
            fail(span, format!("`{name}` is a function"), format!("write `{name}(...)`"))
        } else {
            let constants = self.constants.iter().map(|(constant, _)| constant.as_str());
            let known = self.variables.iter().copied().chain(constants).chain(["pi"]);
            fail(span, format!("unknown name `{name}` in the formula"), suggestion(name, known))
        }
    }

    fn call(&mut self, span: Range<usize>) -> Parsed {
        let (name, opening) = (&self.text[span.clone()], self.at - 1);
        if !functions::names().any(|function| function == name) {
            let remedy = match self.name(span.clone()) {
                Ok(_) => format!("to multiply, write `{name}*(...)`"),
                Err(_) => suggestion(name, functions::names()),
            };
            return fail(span, format!("unknown function `{name}`"), remedy);
        }
        let mut arguments = Vec::new();
        let mut last = self.comparison()?;
        while self.accept(&[","]) {
            arguments.push(std::mem::replace(&mut last, self.comparison()?));
        }
        arguments.push(self.close(opening, last)?);
        apply(name, arguments).or_else(|usage| {
            fail(
                span.start..self.at,
                format!("wrong number of arguments for `{name}`"),
                format!("write `{name}({usage})`"),
            )
        })
    }

    /// The error for what stands where an operator or the end should.
    fn unexpected(&mut self) -> Parsed {
        let character = self.rest().chars().next().unwrap_or_default();
        let remedy = match character {
            ',' => "write numbers with a decimal point",
            ')' => "remove it, or add a `(` before it",
            '<' | '>' => "to ask for both, multiply two comparisons: `(a < x)*(x < b)`",
            _ if continues_name(character) || character == '(' => "to multiply, write `*`",
            _ => "the operators are + - * / ^ < <= > >=",
        };
        fail(self.at..self.at + character.len_utf8(), format!("unexpected `{character}` in the formula"), remedy)
    }
}

/// Applies a known function, or gives the arguments that it should have had.
fn apply(name: &str, arguments: Vec<Expression>) -> Result<Expression, &'static str> {
    if let Some(function) = OF_ONE.iter().find(|function| function.name == name) {
        let [argument] = arguments.try_into().or(Err("a"))?;
        Ok(Expression::unary(function, argument))
    } else if let Some(function) = OF_MANY.iter().find(|function| function.name == name) {
        let has_two = arguments.len() >= 2;
        let chain = arguments.into_iter().reduce(|left, right| Expression::binary(function, left, right));
        chain.filter(|_| has_two).ok_or("a, b, ...")
    } else if name == "if" {
        Ok(Expression::choice(arguments.try_into().or(Err("condition, then, otherwise"))?))
    } else {
        let [left, right] = arguments.try_into().or(Err("a, b"))?;
        Ok(match OF_TWO.iter().find(|function| function.name == name) {
            Some(function) => Expression::binary(function, left, right),
            None => Expression::power(left, right),
        })
    }
}

/// The parts of a formula that stand in braces, with those. Each is one name, whatever it holds.
pub fn braced(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive('}').filter(|part| part.ends_with('}')).filter_map(|part| Some(&part[part.rfind('{')?..]))
}
