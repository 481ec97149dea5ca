//! Formulas of ours that are put together from parts, with all that is constant worked out.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::formula::Formula;

/// How tightly the outermost operator of a formula binds.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Binding {
    Sum,
    Product,
    Whole,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Formula(String, Binding),
}

impl Term {
    pub const ZERO: Self = Self::Number(0.0);
    const ONE: Self = Self::Number(1.0);

    pub fn variable(name: &str) -> Self {
        Self::Formula(name.into(), Binding::Whole)
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// Not a number if it needs another variable than these.
    pub fn at(&self, names: &[&str], values: &[f64]) -> f64 {
        let parsed = || Formula::parse(&self.to_string(), names, &[]);
        self.as_number().unwrap_or_else(|| parsed().map_or(f64::NAN, |formula| formula.evaluate(values)))
    }

    /// One of the functions of our formulas.
    pub fn call(name: &str, arguments: &[Self]) -> Self {
        let texts: Vec<String> = arguments.iter().map(Self::to_string).collect();
        Self::Formula(format!("{name}({})", texts.join(", ")), Binding::Whole).folded(arguments)
    }

    /// 1 or 0, by one of `<`, `<=`, `>` and `>=`.
    pub fn compared(self, operator: &str, other: Self) -> Self {
        Self::Formula(format!("({self} {operator} {other})"), Binding::Whole).folded(&[self, other])
    }

    fn folded(self, parts: &[Self]) -> Self {
        if parts.iter().all(|part| part.as_number().is_some()) { Self::Number(self.at(&[], &[])) } else { self }
    }

    pub fn apply(self, function: &str) -> Self {
        Self::call(function, &[self])
    }

    pub fn power(self, exponent: impl Into<Self>) -> Self {
        match exponent.into() {
            Self::ZERO => Self::ONE,
            Self::ONE => self,
            exponent => Self::call("pow", &[self, exponent]),
        }
    }

    pub fn clamp(self, low: f64, high: f64) -> Self {
        Self::call("min", &[Self::call("max", &[self, low.into()]), high.into()])
    }

    /// As an operand that must bind at least so tightly.
    fn within(&self, least: Binding) -> String {
        let binding = match self {
            Self::Number(number) if *number < 0.0 => Binding::Sum,
            Self::Number(_) => Binding::Whole,
            Self::Formula(_, binding) => *binding,
        };
        if binding < least { format!("({self})") } else { self.to_string() }
    }
}

/// A number has the shortest text that gives it back.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(format!("{:?}", number + 0.0).trim_end_matches(".0")),
            Self::Formula(text, _) => f.write_str(text),
        }
    }
}

impl From<f64> for Term {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Number(number) => Self::Number(-number),
            term => Self::Formula(format!("-{}", term.within(Binding::Product)), Binding::Sum),
        }
    }
}

impl<T: Into<Self>> Add<T> for Term {
    type Output = Self;

    fn add(self, other: T) -> Self {
        match (self, other.into()) {
            (Self::Number(a), Self::Number(b)) => Self::Number(a + b),
            (Self::ZERO, term) | (term, Self::ZERO) => term,
            (a, Self::Number(b)) if b < 0.0 => a - -b,
            (a, b) => Self::Formula(format!("{a} + {}", b.within(Binding::Product)), Binding::Sum),
        }
    }
}

impl<T: Into<Self>> Sub<T> for Term {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        match (self, other.into()) {
            (Self::Number(a), Self::Number(b)) => Self::Number(a - b),
            (term, Self::ZERO) => term,
            (Self::ZERO, term) => -term,
            (a, Self::Number(b)) if b < 0.0 => a + -b,
            (a, b) => Self::Formula(format!("{a} - {}", b.within(Binding::Product)), Binding::Sum),
        }
    }
}

impl<T: Into<Self>> Mul<T> for Term {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        match (self, other.into()) {
            (Self::Number(a), Self::Number(b)) => Self::Number(a * b),
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            (Self::ONE, term) | (term, Self::ONE) => term,
            (Self::Number(-1.0), term) | (term, Self::Number(-1.0)) => -term,
            (a, b) => {
                let [a, b] = [a, b].map(|factor| factor.within(Binding::Product));
                Self::Formula(format!("{a} * {b}"), Binding::Product)
            }
        }
    }
}

impl<T: Into<Self>> Div<T> for Term {
    type Output = Self;

    fn div(self, other: T) -> Self {
        match (self, other.into()) {
            (Self::Number(a), Self::Number(b)) => Self::Number(a / b),
            (term @ Self::ZERO, _) | (term, Self::ONE) => term,
            (a, b) => Self::Formula(
                format!("{} / {}", a.within(Binding::Product), b.within(Binding::Whole)),
                Binding::Product,
            ),
        }
    }
}
