//! Reading the values of an entry. Each is checked as it is read, and an error points at the entry's line.

use std::rc::Rc;

use super::entry::{Entry, Value, pattern};
use super::units;
use crate::{InputError, Result};

/// The values of a field on the faces of a patch, component after component.
#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    Uniform(Vec<f64>),
    OnFaces(Rc<[f64]>),
}

/// The values that are left of an entry, or of a list in it.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub entry: &'a Entry,
    rest: &'a [Value],
}

impl<'a> Values<'a> {
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    fn take<T>(&mut self, reader: impl FnOnce(&'a Value) -> Option<T>) -> Option<T> {
        let value = reader(self.rest.first()?)?;
        self.rest = &self.rest[1..];
        Some(value)
    }

    /// Takes a word or a text, if one comes next.
    pub fn word(&mut self) -> Option<&'a str> {
        self.take(|value| match value {
            Value::Word(word) | Value::Text(word) | Value::Verbatim(word) => Some(word.as_str()),
            _ => None,
        })
    }

    /// Takes this word, if it comes next.
    pub fn accept(&mut self, word: &str) -> bool {
        self.take(|value| matches!(value, Value::Word(own) if own == word).then_some(())).is_some()
    }

    pub fn dictionary(&mut self) -> Option<&'a Entry> {
        self.take(|value| if let Value::Dictionary(inner) = value { Some(&**inner) } else { None })
    }

    pub fn is_at_number(&self) -> bool {
        matches!(self.rest, [Value::Number(..), ..])
    }

    /// Takes units, if they come next, and gives their factor.
    pub fn units(&mut self) -> Result<f64> {
        let units = self.take(|value| if let Value::Units(units) = value { Some(units) } else { None });
        units.map_or(Some(1.0), |units| units::factor(units)).ok_or_else(|| self.expected("it in SI units"))
    }

    pub fn number(&mut self) -> Result<f64> {
        let number = self.take(|value| if let Value::Number(number, _) = value { Some(*number) } else { None });
        number.ok_or_else(|| self.expected("a constant number"))
    }

    pub fn count(&mut self) -> Result<usize> {
        let number = self.number()?;
        let is_whole = (number - number.round()).abs() < 1e-6 && (0.0..4e9).contains(&number);
        is_whole
            .then_some(number.round() as usize)
            .ok_or_else(|| self.expected(&format!("a whole number for {number}")))
    }

    /// What is in the brackets that come next. Their length may stand before them.
    pub fn list(&mut self) -> Result<Self> {
        let inner = match self.rest {
            [Value::List(inner), rest @ ..] | [Value::Number(_, true), Value::List(inner), rest @ ..] => {
                self.rest = rest;
                inner
            }
            _ => return Err(self.expected("a list in brackets")),
        };
        Ok(Self { entry: self.entry, rest: inner })
    }

    /// Reads a list to its end. `element` must take something.
    pub fn each<T>(&mut self, mut element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let (mut list, mut elements) = (self.list()?, Vec::new());
        while !list.is_empty() {
            elements.push(element(&mut list)?);
        }
        Ok(elements)
    }

    /// A number, or so many in brackets.
    pub fn tuple(&mut self, width: usize) -> Result<Vec<f64>> {
        let numbers = if width == 1 { vec![self.number()?] } else { self.each(Self::number)? };
        (numbers.len() == width)
            .then_some(numbers)
            .ok_or_else(|| self.expected(&format!("{width} numbers in brackets")))
    }

    pub fn vector(&mut self) -> Result<[f64; 3]> {
        self.tuple(3).map(|numbers| [numbers[0], numbers[1], numbers[2]])
    }

    pub fn expected(&self, what: &str) -> InputError {
        let key = self.entry.key();
        match first_unknown(self.rest).or_else(|| first_unknown(&self.entry.values)) {
            Some(fault) => self.entry.error(format!("`{key}` {fault}"), "write its value here"),
            None => self.entry.error(format!("rans2d cannot use this value of `{key}`"), format!("give {what}")),
        }
    }
}

fn first_unknown(values: &[Value]) -> Option<&str> {
    values.iter().find_map(|value| match value {
        Value::Unknown(fault) => Some(fault.as_str()),
        Value::List(inner) => first_unknown(inner),
        _ => None,
    })
}

impl Entry {
    pub fn values(&self) -> Values<'_> {
        Values { entry: self.noted(), rest: &self.values }
    }

    /// Every word of the value, in lists too.
    pub fn words(&self) -> Vec<&str> {
        fn of(value: &Value) -> Vec<&str> {
            match value {
                Value::Word(word) | Value::Text(word) | Value::Verbatim(word) => vec![word],
                Value::List(inner) => inner.iter().flat_map(of).collect(),
                _ => Vec::new(),
            }
        }
        self.values.iter().flat_map(of).collect()
    }

    /// Whether a name is among its words, or fits one of those that are in quotes.
    pub fn selects(&self, name: &str) -> bool {
        fn fits(value: &Value, name: &str) -> bool {
            match value {
                Value::Word(word) => word == name,
                Value::Text(text) => pattern(text).is_some_and(|pattern| pattern.is_match(name)),
                Value::List(inner) => inner.iter().any(|value| fits(value, name)),
                _ => false,
            }
        }
        self.values.iter().any(|value| fits(value, name))
    }

    /// Its entries, or else the dictionaries in its list, each under the word before it.
    pub fn members(&self) -> Vec<&Self> {
        let lists =
            self.values.iter().filter_map(|value| if let Value::List(list) = value { Some(list) } else { None });
        let listed =
            lists.flatten().filter_map(|own| if let Value::Dictionary(own) = own { Some(&**own) } else { None });
        self.entries().iter().chain(listed).map(Self::noted).collect()
    }

    fn only<'a, T>(&'a self, what: &str, reader: impl FnOnce(&mut Values<'a>) -> Option<T>) -> Result<T> {
        let mut values = self.values();
        reader(&mut values).filter(|_| values.is_empty()).ok_or_else(|| values.expected(what))
    }

    pub fn word(&self) -> Result<&str> {
        self.only("one word", Values::word)
    }

    pub fn count(&self) -> Result<usize> {
        self.only("a whole number", |values| values.count().ok())
    }

    pub fn flag(&self) -> Result<bool> {
        self.only("`on` or `off`", |values| match values.word() {
            Some("on" | "yes" | "true" | "y" | "t" | "any") => Some(true),
            Some("off" | "no" | "false" | "n" | "f" | "none") => Some(false),
            Some(_) => None,
            None => values.number().ok().map(|number| number != 0.0),
        })
    }

    /// Whether dimensions such as `[1 -1 -2 0 0 0 0]` have a power of the mass.
    pub fn has_mass(&self) -> bool {
        matches!(&self.values[..], [Value::Units(units)] if units::has_mass(units))
    }

    pub fn number(&self) -> Result<f64> {
        self.constant(1).map(|numbers| numbers[0])
    }

    pub fn vector(&self) -> Result<[f64; 3]> {
        self.constant(3).map(|numbers| [numbers[0], numbers[1], numbers[2]])
    }

    /// `List<label> 2(0 1)`, or `(0 1)`.
    pub fn labels(&self) -> Result<Vec<u32>> {
        match &self.values[..] {
            [Value::Numbers(numbers)] => Ok(numbers.iter().map(|&number| number as u32).collect()),
            _ => self.values().each(|values| values.count().map(|label| label as u32)),
        }
    }

    /// Values of `width` components.
    pub fn field(&self, width: usize) -> Result<Field> {
        let mut values = self.values();
        if !values.accept("nonuniform") {
            return self.constant(width).map(Field::Uniform);
        }
        Ok(Field::OnFaces(match values.rest {
            [Value::Numbers(numbers)] => Rc::clone(numbers),
            _ => values.each(|values| values.tuple(width))?.concat().into(),
        }))
    }

    /// `1`, `uniform 1`, `constant 1`, `nu [0 2 -1 0 0 0 0] 1`, `1 [cSt]` or `{ type constant; value 1; }`.
    pub fn constant(&self, width: usize) -> Result<Vec<f64>> {
        if matches!(self.read("type", Self::word)?, Some("constant" | "uniform")) {
            return self.require("value")?.constant(width);
        }
        let mut values = self.values();
        // The name of a dimensioned value is free; any other word is that of a function.
        if matches!(values.rest, [Value::Word(_), Value::Units(_), ..]) {
            values.word();
        }
        _ = ["uniform", "constant", &self.key].iter().any(|word| values.accept(word));
        let (before, numbers, after) = (values.units()?, values.tuple(width)?, values.units()?);
        let numbers: Vec<f64> = numbers.into_iter().map(|number| before * number * after).collect();
        let is_sound = values.is_empty() && numbers.iter().all(|number| number.is_finite());
        is_sound.then_some(numbers).ok_or_else(|| values.expected("one constant value, and end it with `;`"))
    }
}
