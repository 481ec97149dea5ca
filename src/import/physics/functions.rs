//! OpenFOAM's functions of one variable, `Function1`, as formulas.

use std::f64::consts::{PI, TAU};
use std::path::PathBuf;

use super::clock::Clock;
use crate::import::folder::FoamCase;
use rans2d_input::foam::{self, Entry, Term, Values};
use rans2d_input::{Result, text};

/// The most pieces that a formula has room for.
const MOST_PIECES: usize = 36;

/// Each has its argument first.
type Rows = Vec<Vec<f64>>;

/// What a function is of.
#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Time(&'a FoamCase, &'a Clock),
    Other(&'a FoamCase, &'a Term),
}

/// What is linear between the `rows`, and constant beyond them. Of many rows, those that add least are left out.
pub fn piecewise(rows: &[[f64; 2]], argument: &Term) -> Term {
    let mut rows: Vec<[f64; 2]> =
        rows.iter().copied().step_by(1 + rows.len() / 2000).chain(rows.last().copied()).collect();
    rows.dedup_by_key(|row| row[0]);
    while rows.len() > MOST_PIECES + 1 {
        let area = |row: &usize| {
            let [a, b, c] = [rows[row - 1], rows[*row], rows[row + 1]];
            ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs()
        };
        rows.remove((1..rows.len() - 1).min_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or(1));
    }
    let short = |value: f64| format!("{value:.7e}").parse().unwrap_or(value);
    rows.windows(2).fold(rows[0][1].into(), |sum: Term, pair| {
        let ([from, low], [to, high]) = (pair[0], pair[1]);
        sum + (argument.clone().clamp(short(from), short(to)) - short(from)) * short((high - low) / (to - from))
    })
}

impl<'a> Argument<'a> {
    fn case(self) -> &'a FoamCase {
        let (Self::Time(case, _) | Self::Other(case, _)) = self;
        case
    }

    fn term(self) -> Term {
        match self {
            Self::Time(_, clock) => clock.now(),
            Self::Other(_, term) => term.clone(),
        }
    }

    pub fn scalar(self, owner: &Entry, key: &str) -> Result<Term> {
        Ok(self.function(owner, key, 1)?.remove(0))
    }

    fn scalar_or(self, owner: &Entry, key: &str, default: f64) -> Result<Term> {
        owner.get(key).map_or(Ok(default.into()), |_| self.scalar(owner, key))
    }

    /// The `width` components of the function that `owner` has as `key`.
    pub fn function(self, owner: &Entry, key: &str, width: usize) -> Result<Vec<Term>> {
        let entry = owner.require(key)?;
        let mut values = entry.values();
        let (kind, given) = match entry.is_dictionary() {
            true => (entry.require("type")?.word()?, entry.coefficients(entry.require("type")?.word()?)),
            false => {
                let kind = values.word().unwrap_or("constant");
                (kind, owner.any(&[&format!("{key}Coeffs"), &format!("{kind}Coeffs")]).unwrap_or(owner))
            }
        };
        // A function without a dictionary of its own cannot have parts, as those would be read without end.
        let part = |name: &str, width: usize| match name == key && std::ptr::eq(given, owner) {
            true => Err(entry.error(format!("`{key}` is a function of itself"), "give it a dictionary")),
            false => self.function(given, name, width),
        };
        let times =
            |factor: Term, terms: Vec<Term>| terms.into_iter().map(|term| factor.clone() * term).collect::<Vec<_>>();
        let since = |keys: &[&str]| Ok(self.term() - given.any(keys).map(Entry::number).transpose()?.unwrap_or(0.0));
        Ok(match kind {
            "zero" | "one" => vec![f64::from(kind == "one").into(); width],
            "table" | "tableFile" | "csvFile" | "csv" => self.tabulated(given, values, width)?,
            "polynomial" => self.polynomial(given, values, width)?,
            "scale" if !std::ptr::eq(given, owner) => times(part("scale", 1)?.remove(0), part("value", width)?),
            "sine" | "cosine" | "square"
                if !["amplitude", "scale", "level", "frequency", "period"].contains(&key)
                    || !std::ptr::eq(given, owner) =>
            {
                let frequency = match given.get("frequency") {
                    Some(_) => part("frequency", 1)?.remove(0),
                    None => Term::from(1.0) / part("period", 1)?.remove(0),
                };
                let cycles: Result<Term> = since(&["t0", "start"]);
                let wave = wave(kind, cycles? * frequency, given)?;
                // One fork has a scalar amplitude and a `scale`; the other only the amplitude.
                let swing = match given.get("scale") {
                    Some(_) => times(self.scalar_or(given, "amplitude", 1.0)?, part("scale", width)?),
                    None => part("amplitude", width)?,
                };
                times(wave, swing).into_iter().zip(part("level", width)?).map(|(swing, level)| level + swing).collect()
            }
            "step" => vec![since(&["start"])?.apply("step"); width],
            "linearRamp" | "quadraticRamp" | "halfCosineRamp" | "quarterSineRamp" | "quarterCosineRamp" => {
                let share = (since(&["start"])? / given.require("duration")?.number()?).clamp(0.0, 1.0);
                vec![ramp(kind, share); width]
            }
            "coded" | "expression" => {
                return Err(
                    entry.error(format!("`{key}` is computed by code, which rans2d never runs"), "give a `table`")
                );
            }
            _ => entry.constant(width)?.into_iter().map(Term::from).collect(),
        })
    }

    fn polynomial(self, given: &Entry, values: Values, width: usize) -> Result<Vec<Term>> {
        let mut values = if values.is_empty() { given.require("coeffs")?.values() } else { values };
        // Pairs of a coefficient and a power; or, in the newest form, the coefficients of each power in turn.
        let pair = |values: &mut Values| values.list().and_then(|mut own| Ok((own.tuple(width)?, own.tuple(width)?)));
        let terms = { values }.each(pair).or_else(|error| {
            let coefficients = values.each(|values| values.tuple(width)).map_err(|_| error)?;
            Ok((0..).zip(coefficients).map(|(power, own)| (own, vec![f64::from(power); width])).collect::<Vec<_>>())
        })?;
        let component = |part: usize| {
            terms
                .iter()
                .take(MOST_PIECES + 1)
                .fold(Term::ZERO, |sum, (own, power)| sum + self.term().power(power[part]) * own[part])
        };
        if terms.len() > MOST_PIECES {
            Err(values.expected("fewer terms"))
        } else {
            Ok((0..width).map(component).collect())
        }
    }

    /// From the `values` after the word `table`, or else from what is `given` beside it.
    pub fn tabulated(self, given: &Entry, mut values: Values, width: usize) -> Result<Vec<Term>> {
        let listed = |values: &mut Values| {
            values.each(|values| values.list().and_then(|mut row| Ok([row.tuple(1)?, row.tuple(width)?].concat())))
        };
        let rows = match (values.is_empty(), given.get("values")) {
            (false, _) => listed(&mut values)?,
            (true, Some(own)) => listed(&mut own.values())?,
            (true, None) if given.get("componentColumns").is_some() => columns(&self.path(given)?, given, width)?,
            (true, None) => listed(&mut foam::read_values(&self.path(given)?, self.case().root())?.values())?,
        };
        if rows.is_empty() || !rows.is_sorted_by(|a, b| a[0] <= b[0]) {
            return Err(values.expected("a table whose first column rises"));
        }
        if given.read("interpolationScheme", Entry::word)?.is_some_and(|scheme| scheme != "linear") {
            self.case().notes.differs(format!("the table of `{}` is interpolated linearly", values.entry.key()));
        }
        given.ignore(&["format", "readerType"]);
        let repeats = given.read("outOfBounds", Entry::word)? == Some("repeat");
        let component = |part: usize| {
            let rows: Vec<[f64; 2]> = rows.iter().map(|row| [row[0], row[1 + part]]).collect();
            match self {
                Self::Time(_, clock) => clock.table(&rows, repeats),
                Self::Other(_, argument) => piecewise(&rows, argument),
            }
        };
        Ok((0..width).map(component).collect())
    }

    fn path(self, given: &Entry) -> Result<PathBuf> {
        let entry = given.require_any(&["file", "fileName"])?;
        let roots = [
            ("${FOAM_CASE}/", ""),
            ("$FOAM_CASE/", ""),
            ("<case>/", ""),
            ("<constant>", "constant"),
            ("<system>", "system"),
        ];
        let name = roots.iter().fold(entry.word()?.to_owned(), |name, (tag, folder)| name.replace(tag, folder));
        let is_allowed = !cfg!(fuzzing) || !(name.contains("..") || name.starts_with('/'));
        foam::find(self.case().root(), &name)
            .filter(|_| is_allowed)
            .ok_or_else(|| entry.error(format!("cannot find `{name}`"), "check the path"))
    }
}

fn wave(kind: &str, cycles: Term, given: &Entry) -> Result<Term> {
    if kind != "square" {
        return Ok((cycles * TAU).apply(&kind[..3]));
    }
    let mark = given.any(&["markSpace", "mark"]).map(Entry::number).transpose()?.unwrap_or(1.0);
    let share = mark / (mark + given.read("space", Entry::number)?.unwrap_or(1.0));
    Ok((cycles.clone() - cycles.apply("floor")).compared("<", share.into()) * 2.0 - 1.0)
}

fn ramp(kind: &str, share: Term) -> Term {
    match kind {
        "linearRamp" => share,
        "quadraticRamp" => share.power(2.0),
        "halfCosineRamp" => (Term::from(1.0) - (share * PI).apply("cos")) * 0.5,
        "quarterSineRamp" => (share * (0.5 * PI)).apply("sin"),
        _ => Term::from(1.0) - (share * (0.5 * PI)).apply("cos"),
    }
}

/// Those of a CSV file.
fn columns(path: &std::path::Path, given: &Entry, width: usize) -> Result<Rows> {
    let listed = given.require("componentColumns")?;
    let wanted = [vec![given.require("refColumn")?.count()?], listed.values().each(Values::count)?].concat();
    let separator = given.read("separator", Entry::word)?.and_then(|own| own.chars().next()).unwrap_or(',');
    let merges = given.read("mergeSeparators", Entry::flag)?.unwrap_or(false);
    let row = |line: &str| {
        let cells: Vec<&str> =
            line.split(separator).map(str::trim).filter(|cell| !merges || !cell.is_empty()).collect();
        let row: Option<Vec<f64>> = wanted.iter().map(|&column| text::number(cells.get(column)?)).collect();
        let cause = || format!("`{}` has a row without the {} numbers that this asks for", path.display(), 1 + width);
        row.filter(|row| row.len() == 1 + width).ok_or_else(|| listed.error(cause(), "check the columns"))
    };
    let source = text::read(path)?;
    source
        .text
        .lines()
        .skip(given.require("nHeaderLine")?.count()?)
        .filter(|line| !line.trim().is_empty())
        .map(row)
        .collect()
}
