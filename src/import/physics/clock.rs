//! The time of a case, and its tables against that.

use std::cell::{Cell, RefCell};

use super::solver::Solver;
use crate::import::keys::Keys;
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term};
use rans2d_mesh::Xy;

/// More snapshots than this are thinned out.
const MOST_SNAPSHOTS: f64 = 100.0;

struct Table {
    /// From our time 0 to the end, or over one period.
    rows: Vec<[f64; 2]>,
    period: Option<f64>,
}

#[derive(Default)]
pub struct Clock {
    /// OpenFOAM's times. A steady case counts its iterations so.
    start: f64,
    end: f64,
    pub is_transient: bool,
    interval: Option<f64>,
    tables: RefCell<Vec<Table>>,
    /// Whether any formula has the time in it.
    is_consulted: Cell<bool>,
}

fn name(table: usize) -> String {
    format!("signal{}", table + 1)
}

impl Clock {
    /// `start` is the time of the fields that the case starts from.
    pub fn read(solver: &Solver, start: f64) -> Result<Self> {
        let Some(control) = &solver.control else { return Ok(Self::default()) };
        let number = |key: &str| control.read(key, Entry::number);
        if !solver.is_transient {
            return Ok(Self { end: number("endTime").unwrap_or_default().unwrap_or(f64::MAX), ..Self::default() });
        }
        let end = control.require("endTime")?.number()?;
        if end <= start {
            return Err(control.require("endTime")?.error("the run ends before it starts", "give a later `endTime`"));
        }
        let writing = number("writeInterval").unwrap_or_default();
        let interval = match control.read("writeControl", Entry::word).unwrap_or_default().unwrap_or("timeStep") {
            "timeStep" => writing.zip(number("deltaT").unwrap_or_default()).map(|(steps, step)| steps * step),
            "runTime" | "adjustable" | "adjustableRunTime" => writing,
            _ => None,
        };
        let thinned = |own: f64| own * ((end - start) / own / MOST_SNAPSHOTS - 1e-9).ceil();
        let interval = interval.filter(|own| *own > 0.0 && *own < end - start).map(thinned);
        Ok(Self { start, end, is_transient: true, interval, ..Self::default() })
    }

    /// OpenFOAM's time: a formula in ours, or in a steady case that of its last iteration.
    pub fn now(&self) -> Term {
        self.is_consulted.set(true);
        if self.is_transient { Term::variable("t") + self.start } else { self.end.into() }
    }

    /// Whether a span of OpenFOAM's time covers all that counts of the run.
    pub fn is_within(&self, [from, to]: [f64; 2]) -> bool {
        to >= self.end && from <= if self.is_transient { self.start } else { self.end }
    }

    /// What is linear between `rows` of OpenFOAM's time and a value, and beyond them constant or repeated.
    pub fn table(&self, rows: &[[f64; 2]], repeats: bool) -> Term {
        let (first, last) = (rows[0], rows[rows.len() - 1]);
        if rows.iter().all(|row| row[1] == first[1]) || last[0] <= first[0] {
            return first[1].into();
        }
        let period = repeats.then_some(last[0] - first[0]);
        if !self.is_transient {
            let time = period.map_or(self.end, |period| first[0] + (self.end - first[0]).rem_euclid(period));
            let next = rows.partition_point(|row| row[0] <= time).clamp(1, rows.len() - 1);
            let ([from, low], [to, high]) = (rows[next - 1], rows[next]);
            return (if time >= to { high } else { low + (high - low) * ((time - from) / (to - from)).max(0.0) })
                .into();
        }
        let ends = [[self.start, first[1]], [self.end, last[1]]];
        let [before, after] =
            [first[0] > self.start, last[0] < self.end].map(|is_short| usize::from(is_short && !repeats));
        let mut rows = [&ends[..before], rows, &ends[1..=after.max(1)][..after]].concat();
        for row in 0..rows.len() {
            // A jump is two rows of one time.
            let earliest = if row == 0 { f64::MIN } else { rows[row - 1][0] + 1e-9 * (self.end - self.start) };
            rows[row][0] = (rows[row][0] - self.start).max(earliest);
        }
        self.tables.borrow_mut().push(Table { rows, period });
        Term::variable(&name(self.tables.borrow().len() - 1))
    }

    /// A value that tells what kind of boundary a formula is for: at no special time, and with each table at its peak.
    pub fn typical(&self, term: &Term, [x, y]: Xy) -> f64 {
        let tables = self.tables.borrow();
        let names: Vec<String> =
            ["x", "y", "t"].map(String::from).into_iter().chain((0..tables.len()).map(name)).collect();
        let peak = |table: &Table| table.rows.iter().map(|row| row[1]).max_by(|a, b| a.abs().total_cmp(&b.abs()));
        let time = std::f64::consts::FRAC_1_SQRT_2 * (self.end - self.start);
        let values: Vec<f64> = [x, y, time].into_iter().chain(tables.iter().filter_map(peak)).collect();
        term.at(&names.iter().map(String::as_str).collect::<Vec<_>>(), &values)
    }

    /// Those of `[time]`, but for its start; and the files of the tables that are `used` in this text.
    pub fn keys(&self, used: &str) -> (Keys, Vec<(String, String)>) {
        let (mut named, mut files) = (Keys::default(), Vec::new());
        for (name, table) in (0..).map(name).zip(self.tables.borrow().iter()).filter(|own| used.contains(&own.0)) {
            let file = Keys::default().with_text("file", &format!("{name}.csv"));
            named = named.with_table(&name, &file.with_nonzero("period", table.period.unwrap_or(0.0)));
            let rows: String = table.rows.iter().map(|[time, value]| format!("{time:?},{value:?}\n")).collect();
            files.push((format!("{name}.csv"), format!("t,value\n{rows}")));
        }
        let tidy = |time: f64| format!("{time:.12e}").parse().unwrap_or(time);
        let mut span = Keys::default().with("end", tidy(self.end - self.start));
        // The first moments of an impulsive start would else take most of the steps.
        if files.is_empty() && !self.is_consulted.get() {
            span = span.with_text("resolve", "means");
        }
        (span.with_nonzero("write_every", self.interval.map_or(0.0, tidy)).with_table("tables", &named), files)
    }
}
