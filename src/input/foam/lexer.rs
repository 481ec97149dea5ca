//! Words, numbers, marks and lists.

use super::entry::Value;
use crate::Result;
use crate::scanner::{RawFile, Scanner, name_from};

pub enum Token {
    /// One of [`MARKS`].
    Mark(u8),
    Value(Value),
}

const MARKS: &[u8] = b"(){}[];";
/// The most copies that the lists like `3{0}` of one file may ask for.
const MAX_COPIES: usize = if cfg!(fuzzing) { 1_000 } else { 1_000_000 };

/// How a binary file holds the numbers of its lists.
#[derive(Clone, Copy)]
struct Architecture {
    is_big_endian: bool,
    has_long_labels: bool,
    has_short_scalars: bool,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub scanner: Scanner<'a>,
    binary: Option<Architecture>,
    copies_left: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a RawFile) -> Self {
        Self { scanner: Scanner::new(file), binary: None, copies_left: MAX_COPIES }
    }

    /// Lists are binary from here on. `architecture` is the header's, such as `LSB;label=32;scalar=64`.
    pub(super) fn expect_binary(&mut self, architecture: &str) {
        let [is_big_endian, has_long_labels, has_short_scalars] =
            ["MSB", "label=64", "scalar=32"].map(|part| architecture.contains(part));
        self.binary = Some(Architecture { is_big_endian, has_long_labels, has_short_scalars });
    }

    /// The next byte that is neither blank nor in a comment.
    pub(super) fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            self.scanner.take_while(|byte| byte.is_ascii_whitespace() || byte == 0x1a);
            match self.scanner.rest() {
                [b'/', b'/', ..] => _ = self.scanner.take_line(),
                [b'/', b'*', ..] => {
                    self.scanner.take(2);
                    self.scanner.take_through("*/")?;
                }
                rest => return Ok(rest.first().copied()),
            }
        }
    }

    /// Takes `mark` if it comes next.
    pub(super) fn accept(&mut self, mark: u8) -> Result<bool> {
        Ok(self.peek()? == Some(mark) && !self.scanner.take(1).is_empty())
    }

    pub(super) fn expect(&mut self, mark: u8) -> Result<()> {
        if self.accept(mark)? { Ok(()) } else { Err(self.scanner.expected(&format!("`{}`", char::from(mark)))) }
    }

    pub(super) fn token(&mut self) -> Result<Option<Token>> {
        let Some(first) = self.peek()? else { return Ok(None) };
        let value = match self.scanner.rest() {
            [b'[', ..] => Value::Units(name_from(&self.scanner.take_through("]")?[1..])),
            _ if MARKS.contains(&first) => return Ok(Some(Token::Mark(self.scanner.take(1)[0]))),
            [b'#', b'{', ..] => {
                Value::Verbatim(name_from(self.scanner.take_through("#}")?.get(2..).unwrap_or_default()))
            }
            [b'#', b' ' | b'\t', ..] => {
                self.scanner.take(1);
                self.peek()?;
                Value::Word(format!("#{}", name_from(self.word())))
            }
            [b'$', b'{', ..] | [b'-', b'$', b'{', ..] => Value::Word(name_from(self.bracketed(*b"{}")?)),
            [b'"', ..] => Value::Text(self.quoted()?),
            _ => {
                let word = name_from(self.word());
                match (word.parse(), components(&word)) {
                    (Ok(number), _) if f64::is_finite(number) => Value::Number(number, !word.contains(['.', 'e', 'E'])),
                    (_, Some(width)) => Value::Numbers(self.list(|lexer| lexer.tuple(width))?.concat().into()),
                    _ if word == "List<label>" => {
                        Value::Numbers(self.list(Self::label)?.into_iter().map(f64::from).collect())
                    }
                    _ if word == "List<bool>" && self.binary.is_some() => {
                        self.list(|lexer| lexer.scanner.binary::<1>(false)).map(|_| Value::List(Vec::new()))?
                    }
                    _ => Value::Word(word),
                }
            }
        };
        Ok(Some(Token::Value(value)))
    }

    /// Takes all up to and including the bracket that closes the first one.
    pub(super) fn bracketed(&mut self, [open, close]: [u8; 2]) -> Result<&'a [u8]> {
        let mut depth = 0;
        let end = self.scanner.rest().iter().position(|&byte| {
            depth += i64::from(byte == open) - i64::from(byte == close);
            byte == close && depth <= 0
        });
        let end = end.ok_or_else(|| self.scanner.expected(&format!("`{}`", char::from(close))))?;
        Ok(self.scanner.take(end + 1))
    }

    fn quoted(&mut self) -> Result<String> {
        self.scanner.take(1);
        let mut is_escaped = false;
        let inside = self.scanner.take_while(|byte| {
            let goes_on = is_escaped || byte != b'"';
            is_escaped = !is_escaped && byte == b'\\';
            goes_on
        });
        self.expect(b'"').map(|()| name_from(inside))
    }

    /// A word that starts with a letter may hold pairs of brackets, as `div(phi,U)` does.
    pub(super) fn word(&mut self) -> &'a [u8] {
        let rest = self.scanner.rest();
        let nests = rest.first().is_some_and(u8::is_ascii_alphabetic);
        let (mut depth, mut end) = (0_usize, 0);
        for at in 0..rest.len() {
            match rest[at..] {
                [b'(', ..] if nests => depth += 1,
                [b')', ..] if depth > 0 => depth -= 1,
                [b'/', b'/' | b'*', ..] | [b'"', ..] => break,
                _ if rest[at].is_ascii_whitespace() || MARKS.contains(&rest[at]) => break,
                _ => {}
            }
            end = if depth == 0 { at + 1 } else { end };
        }
        self.scanner.take(end)
    }

    fn written<T: std::str::FromStr>(&mut self, what: &str) -> Result<T> {
        self.peek()?;
        self.word();
        self.scanner.parsed(what)
    }

    /// `2(a b)`, `(a b)` or `2{a}`.
    pub fn list<T: Clone>(&mut self, mut element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut elements = Vec::new();
        if self.accept(b'(')? {
            while !self.accept(b')')? {
                elements.push(element(self)?);
            }
            return Ok(elements);
        }
        let count = self.written("the length of a list")?;
        match self.peek()? {
            Some(b'{') if count <= self.copies_left => {
                self.copies_left -= count;
                self.expect(b'{')?;
                elements.resize(count, element(self)?);
                self.expect(b'}')?;
            }
            // An empty binary list has no brackets.
            next if count == 0 && next != Some(b'(') => {}
            _ => {
                self.expect(b'(')?;
                for _ in 0..count {
                    elements.push(element(self)?);
                }
                self.expect(b')')?;
            }
        }
        Ok(elements)
    }

    /// An index or a count in a list.
    pub fn label(&mut self) -> Result<u32> {
        let what = "a whole number from 0 on";
        let label = match self.binary {
            None => return self.written(what),
            Some(form) if form.has_long_labels => i64::from_le_bytes(self.scanner.binary(form.is_big_endian)?),
            Some(form) => i32::from_le_bytes(self.scanner.binary(form.is_big_endian)?).into(),
        };
        label.try_into().map_err(|_| self.scanner.expected(what))
    }

    fn scalar(&mut self) -> Result<f64> {
        let what = "a finite number";
        let scalar = match self.binary {
            None => self.written(what)?,
            Some(form) if form.has_short_scalars => f32::from_le_bytes(self.scanner.binary(form.is_big_endian)?).into(),
            Some(form) => f64::from_le_bytes(self.scanner.binary(form.is_big_endian)?),
        };
        if scalar.is_finite() { Ok(scalar) } else { Err(self.scanner.expected(what)) }
    }

    /// A scalar, a vector or a tensor in a list.
    pub fn tuple(&mut self, width: usize) -> Result<Vec<f64>> {
        let has_brackets = width > 1 && self.binary.is_none();
        if has_brackets {
            self.expect(b'(')?;
        }
        let numbers = (0..width).map(|_| self.scalar()).collect::<Result<_>>()?;
        if has_brackets {
            self.expect(b')')?;
        }
        Ok(numbers)
    }
}

/// The number of scalars in each element of the kind of list that `word` announces.
fn components(word: &str) -> Option<usize> {
    let kind = word.strip_prefix("List<")?.strip_suffix('>')?;
    [("scalar", 1), ("vector", 3), ("symmTensor", 6), ("tensor", 9)]
        .into_iter()
        .find(|known| known.0 == kind)
        .map(|known| known.1)
}
