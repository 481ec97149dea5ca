//! The span of an unsteady run, its step, and what it records.

use std::sync::Arc;

use super::start;
use crate::case::item::{Item, show};
use crate::case::{Time, Units};
use rans2d_input::Result;
use rans2d_input::document::{Node, Value};
use rans2d_solver::Problem;
use rans2d_solver::march::{Schedule, Timing};

const MOST_STEPS: f64 = 1e8;
const MOST_FILES: f64 = 1e5;

/// What a step that adapts may resolve, and whether that is the history.
pub const RESOLVED: &[(&str, bool)] = &[("history", true), ("means", false)];

/// The tables of a case that leave its flow as it is, so that a march can go on after they have changed.
const INCIDENTAL: [&str; 9] = ["title", "assumed", "mesh", "time", "view", "line", "probe", "published", "measured"];

pub fn read(time: Item, problem: &Problem, schedule: Option<Schedule>, units: Units) -> Result<Time> {
    let end = time.read("end", Item::positive)?;
    let part_of_span = |item: Item, most: f64| {
        let least = end.map_or(0.0, |end| end / most);
        item.positive()?;
        item.number_that(&format!("at least {} with this `end`", show(least)), |value| value >= least)
    };
    let average_from = time.read("average_from", |item| {
        item.non_negative()?;
        item.number_that("less than `end`", |from| end.is_none_or(|end| from < end))
    })?;
    let step = time.read("step", |item| part_of_span(item, MOST_STEPS))?;
    let interval = time.read("write_every", |item| part_of_span(item, MOST_FILES))?;
    let first = schedule.as_ref().and_then(|schedule| (schedule.at)(problem, 0.0).ok());
    let start = time.read("start", |item| start::read(item, first.as_ref().unwrap_or(problem), units))?.flatten();
    let resolves_history = time.read("resolve", |item| item.choice(RESOLVED))?;
    let named = |item: Item| Ok((item.name()?.trim().to_owned(), item.node.place.clone()));
    Ok(Time {
        timing: Timing {
            end,
            step,
            refinement: 1.0,
            average_from,
            interval,
            resolves_history: resolves_history.unwrap_or(start.is_some() || schedule.is_some()),
            start: start.as_ref().map(start::sizes),
            schedule,
        },
        start: start.map(Arc::new),
        recorded: time.elements("record").into_iter().map(named).collect::<Result<_>>()?,
        fingerprint: 0,
    })
}

/// Writes out the start, and takes the fingerprint of the finished `document`.
pub fn fill_in(document: &mut Node, time: &mut Time) {
    document.set_default(&["time", "start"], Value::Text(start::STARTS[0].0.into()));
    let mut flow = document.clone();
    flow.retain(&[], &|table| table.key == "time" || !INCIDENTAL.contains(&&*table.key));
    flow.retain(&["time"], &|entry| entry.key == "tables");
    flow.retain(&["solver"], &|entry| entry.key.ends_with("convection"));

    // The order of the tables and of their keys does not count.
    time.fingerprint = flow.to_string().lines().map(|line| crc32fast::hash(line.as_bytes())).fold(0, u32::wrapping_add);
}
