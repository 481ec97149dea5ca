//! The arithmetic of `#calc`, `#eval` and the conditions that take expressions, as formulas of ours.
//!
//! It is the part of C++ that has no statements: operators, the usual functions, and vectors of three.

use std::f64::consts::PI;

use super::term::Term;

/// As for our own formulas.
const MAX_DEPTH: usize = 64;
const MAX_LENGTH: usize = 4000;
/// From the loosest.
const OPERATORS: [&[&str]; 8] =
    [&["||"], &["&&"], &["&"], &["^"], &["==", "!="], &["<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"]];
/// Those that our formulas have under the same name.
const FUNCTIONS: &str = "sqrt cbrt exp log log10 sin cos tan asin acos atan sinh cosh tanh floor ceil round";

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// The quotient of two integers is an integer.
    Cpp,
    Real,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Integer(f64),
    Scalar(Term),
    Vector([Term; 3]),
}
use Operand::{Integer, Scalar, Vector};

/// What is not understood.
type Outcome<T = Operand> = Result<T, String>;

impl Operand {
    pub fn components(self) -> Vec<Term> {
        match self {
            Integer(number) => vec![number.into()],
            Scalar(term) => vec![term],
            Vector(terms) => terms.into(),
        }
    }

    fn scalar(self) -> Outcome<Term> {
        <[Term; 1]>::try_from(self.components()).map(|[term]| term).map_err(|_| "a vector in place of a number".into())
    }

    fn map(self, function: impl Fn(Term) -> Term) -> Self {
        match self {
            Integer(number) => whole(function(number.into())),
            Scalar(term) => Scalar(function(term)),
            Vector(terms) => Vector(terms.map(function)),
        }
    }

    fn checked(self) -> Outcome {
        let fault = |term: Term| match term {
            Term::Number(number) => (!number.is_finite()).then_some("a result that is no finite number"),
            Term::Formula(text, _) => (text.len() > MAX_LENGTH).then_some("so long a formula"),
        };
        self.clone().components().into_iter().find_map(fault).map_or(Ok(self), |fault| Err(fault.into()))
    }
}

fn whole(term: Term) -> Operand {
    term.as_number().map_or(Scalar(term), Integer)
}

fn truncated(term: Term) -> Term {
    term.clone().apply("sign") * term.apply("abs").apply("floor")
}

fn dot([a, b, c]: [Term; 3], [x, y, z]: [Term; 3]) -> Term {
    a * x + b * y + c * z
}

fn is_true(term: Term) -> Term {
    term.apply("abs").compared(">", Term::ZERO)
}

/// `names` gives the value of a macro such as `$a`, of a variable, and of a call without arguments such as `pos()`.
pub fn translate(text: &str, dialect: Dialect, names: &dyn Fn(&str) -> Option<Operand>) -> Outcome {
    let mut reader = Reader { rest: text.trim_end().trim_end_matches(';'), dialect, names, depth: 0 };
    let operand = reader.choice()?;
    if reader.rest.trim().is_empty() { Ok(operand) } else { Err(reader.unexpected()) }
}

struct Reader<'a> {
    rest: &'a str,
    dialect: Dialect,
    names: &'a dyn Fn(&str) -> Option<Operand>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn accept(&mut self, mark: &str) -> bool {
        self.rest = self.rest.trim_start();
        let is_doubled = mark == "&" && self.rest.starts_with("&&");
        self.rest.strip_prefix(mark).filter(|_| !is_doubled).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: &str) -> Outcome<()> {
        if self.accept(mark) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> String {
        match self.rest.split_whitespace().next() {
            Some(word) => format!("`{}`", word.chars().take(30).collect::<String>()),
            None => "a formula that is cut short".into(),
        }
    }

    fn take_while(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Outcome) -> Outcome {
        self.depth += 1;
        let operand = if self.depth > MAX_DEPTH { Err("so many brackets".into()) } else { inner(self) };
        self.depth -= 1;
        operand?.checked()
    }

    fn choice(&mut self) -> Outcome {
        let condition = self.operation(0)?;
        if !self.accept("?") {
            return Ok(condition);
        }
        let yes = self.nested(Self::choice)?;
        self.expect(":")?;
        chosen(condition, yes, self.nested(Self::choice)?)
    }

    fn operation(&mut self, level: usize) -> Outcome {
        let Some(operators) = OPERATORS.get(level) else { return self.nested(Self::signed) };
        let mut left = self.operation(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.accept(operator)) {
            left = combine(left, operator, self.operation(level + 1)?, self.dialect)?.checked()?;
        }
        Ok(left)
    }

    fn signed(&mut self) -> Outcome {
        match ["-", "+", "!", "(scalar)", "(double)", "(label)", "(int)"].into_iter().find(|mark| self.accept(mark)) {
            Some("-") => Ok(self.nested(Self::signed)?.map(|term| -term)),
            Some("+") => self.nested(Self::signed),
            Some("!") => Ok(whole(Term::from(1.0) - is_true(self.nested(Self::signed)?.scalar()?))),
            Some(cast) => call(cast.trim_matches(['(', ')']), vec![self.nested(Self::signed)?]),
            None => match self.primary()? {
                Vector(terms) => Ok(self.component().map_or(Vector(terms.clone()), |axis| Scalar(terms[axis].clone()))),
                operand => Ok(operand),
            },
        }
    }

    fn component(&mut self) -> Option<usize> {
        let forms = [[".x()", ".y()", ".z()"], [".x", ".y", ".z"], ["[0]", "[1]", "[2]"]];
        forms.iter().find_map(|forms| forms.iter().position(|form| self.accept(form)))
    }

    fn primary(&mut self) -> Outcome {
        if self.accept("(") {
            let inner = self.choice()?;
            return self.expect(")").map(|()| inner);
        }
        if self.accept("$") {
            let name = format!("${}", self.macro_name()?);
            return (self.names)(&name).ok_or_else(|| format!("`{name}`, which is no number above it"));
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            let mut last = ' ';
            let is_digit = |c: char, last: char| c.is_ascii_digit() || ".eE".contains(c) || "eE".contains(last);
            let text = self.take_while(|c| is_digit(c, std::mem::replace(&mut last, c)));
            let number: f64 = text.parse().map_err(|_| format!("`{text}`"))?;
            return Ok(if text.contains(['.', 'e', 'E']) { Scalar(number.into()) } else { Integer(number) });
        }
        let name = self.name();
        if name.is_empty() {
            return Err(self.unexpected());
        }
        let mut arguments = Vec::new();
        if self.accept("(") && !self.accept(")") {
            while arguments.is_empty() || self.accept(",") {
                arguments.push(self.choice()?);
            }
            self.expect(")")?;
        }
        match (self.names)(name).filter(|_| arguments.is_empty()) {
            Some(operand) => Ok(operand),
            None => call(name, arguments),
        }
    }

    /// Without its namespaces.
    fn name(&mut self) -> &'a str {
        loop {
            let name = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
            if !self.accept("::") {
                return name;
            }
        }
    }

    /// `a`, `{a/b}`, `<vector>a`, `[(vector) a]` or `:a.b`.
    fn macro_name(&mut self) -> Outcome<&'a str> {
        for (open, close) in [("{", "}"), ("[", "]")] {
            if self.accept(open) {
                let inside = self.take_while(|c| !close.contains(c));
                return self.expect(close).map(|()| inside.rsplit([')', '>']).next().unwrap_or(inside).trim());
            }
        }
        if self.accept("<") {
            self.take_while(|c| c != '>');
            self.expect(">")?;
        }
        let whole = self.rest;
        let scope = self.take_while(|c| ".:!".contains(c)).len();
        let name = self.take_while(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
        let is_method = self.rest.starts_with('(');
        let length = scope + name.rfind('.').filter(|_| is_method).unwrap_or(name.len());
        self.rest = &whole[length..];
        Ok(&whole[..length])
    }
}

/// `condition ? yes : no`.
pub fn chosen(condition: Operand, yes: Operand, no: Operand) -> Outcome {
    let condition = condition.scalar()?;
    let choose = |yes: Term, no: Term| if yes == no { yes } else { Term::call("if", &[condition.clone(), yes, no]) };
    match (yes, no) {
        (Integer(yes), Integer(no)) => whole(choose(yes.into(), no.into())),
        (Vector(yes), Vector(no)) => Vector([0, 1, 2].map(|axis| choose(yes[axis].clone(), no[axis].clone()))),
        (yes, no) => Scalar(choose(yes.scalar()?, no.scalar()?)),
    }
    .checked()
}

fn combine(left: Operand, operator: &str, right: Operand, dialect: Dialect) -> Outcome {
    let are_integers = dialect == Dialect::Cpp && matches!((&left, &right), (Integer(_), Integer(_)));
    let (a, b) = match (left, operator, right) {
        (Vector([a, b, c]), "+", Vector([x, y, z])) => return Ok(Vector([a + x, b + y, c + z])),
        (Vector([a, b, c]), "-", Vector([x, y, z])) => return Ok(Vector([a - x, b - y, c - z])),
        (Vector(a), "&", Vector(b)) => return Ok(Scalar(dot(a, b))),
        (Vector(a), "^", Vector(b)) => {
            let product = |i: usize, j: usize| a[i].clone() * b[j].clone();
            return Ok(Vector([(1, 2), (2, 0), (0, 1)].map(|(i, j)| product(i, j) - product(j, i))));
        }
        (vector @ Vector(_), "*", factor) | (factor, "*", vector @ Vector(_)) => {
            return factor.scalar().map(|factor| vector.map(|term| term * factor.clone()));
        }
        (vector @ Vector(_), "/", divisor) => {
            return divisor.scalar().map(|divisor| vector.map(|term| term / divisor.clone()));
        }
        (left, _, right) => (left.scalar()?, right.scalar()?),
    };
    let term = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" if are_integers => truncated(a / b),
        "/" => a / b,
        "%" => a.clone() - truncated(a / b.clone()) * b,
        "&&" => is_true(a) * is_true(b),
        "||" => is_true(is_true(a) + is_true(b)),
        "==" => Term::from(1.0) - is_true(a - b),
        "!=" => is_true(a - b),
        "&" | "^" => return Err(format!("`{operator}` between numbers")),
        comparison => a.compared(comparison, b),
    };
    Ok(if are_integers { whole(term) } else { Scalar(term) })
}

fn call(name: &str, arguments: Vec<Operand>) -> Outcome {
    if let [Vector(terms)] = &arguments[..] {
        let square = dot(terms.clone(), terms.clone());
        return match name {
            "magSqr" => Ok(Scalar(square)),
            "mag" => Ok(Scalar(square.apply("sqrt"))),
            "normalised" => Ok(Vector(terms.clone().map(|term| term / square.clone().apply("sqrt")))),
            "vector" | "point" | "toPoint" | "toFace" => Ok(Vector(terms.clone())),
            _ => Err(format!("`{name}` of a vector")),
        };
    }
    let keeps_integers = ["abs", "mag", "min", "max", "sqr", "sign"].contains(&name)
        && arguments.iter().all(|argument| matches!(argument, Integer(_)));
    let terms = arguments.into_iter().map(Operand::scalar).collect::<Outcome<Vec<Term>>>()?;
    let x = terms.first().cloned().unwrap_or(Term::ZERO);
    let term = match (name, &terms[..]) {
        ("vector" | "point", [x, y, z]) => return Ok(Vector([x.clone(), y.clone(), z.clone()])),
        ("label" | "int", [_]) => return Ok(whole(truncated(x))),
        ("true" | "false", []) => return Ok(Integer(f64::from(name == "true"))),
        ("pi" | "M_PI", []) => PI.into(),
        ("twoPi", []) => (2.0 * PI).into(),
        ("piByTwo", []) => (0.5 * PI).into(),
        ("degToRad", []) => (PI / 180.0).into(),
        ("degToRad", [_]) => x.apply("radians"),
        ("radToDeg", [_]) => x * (180.0 / PI),
        ("scalar" | "double" | "float" | "toPoint" | "toFace", [_]) => x,
        ("abs" | "fabs" | "mag", [_]) => x.apply("abs"),
        ("sqr" | "magSqr", [_]) => x.power(2.0),
        ("pow3", [_]) => x.power(3.0),
        ("pow4", [_]) => x.power(4.0),
        ("pow025", [_]) => x.power(0.25),
        ("sign", [_]) => x.apply("step") * 2.0 - 1.0,
        ("pos", [_]) => x.compared(">", Term::ZERO),
        ("pos0", [_]) => x.apply("step"),
        ("neg", [_]) => x.compared("<", Term::ZERO),
        ("pow" | "atan2" | "hypot" | "min" | "max", [_, _]) => Term::call(name, &terms),
        (_, [_]) if FUNCTIONS.split(' ').any(|known| known == name) => x.apply(name),
        _ => return Err(format!("`{name}`")),
    };
    Ok(if keeps_integers { whole(term) } else { Scalar(term) })
}
