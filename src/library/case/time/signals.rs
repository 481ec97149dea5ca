//! Tables against time.

use crate::case::columns::{self, Columns};
use crate::case::item::{Item, show};
use crate::case::timeline::Signal;
use rans2d_input::{Result, formula};

/// Those of `[time.tables]`. `reserved` are the names that formulas keep for themselves.
pub fn signals(time: Item, reserved: &[&str]) -> Result<Vec<Signal>> {
    let end = time.read("end", Item::positive)?;
    let read = |item: Item| {
        let name = item.key();
        let is_taken = reserved.contains(&name) || item.scope.parameters.iter().any(|parameter| parameter.0 == name);
        if !formula::is_name(name) || is_taken {
            let remedy = "use letters, digits and `_`; x, y, t, pi and the names of the parameters are taken";
            return Err(item.key_error(format!("a table cannot be named `{name}`"), remedy));
        }
        let (times, values) = columns::read(item, &["t", "value"], |columns| rows(columns, name))?;
        let signal = Signal { name: name.into(), times, values, period: None };
        match item.get("period") {
            Some(period) => repeated(signal, period),
            None => check_cover(item, &signal.times, end).map(|()| signal),
        }
    };
    time.get("tables").into_iter().flat_map(Item::entries).map(read).collect()
}

fn rows(columns: &Columns, name: &str) -> Result<(Vec<f64>, Vec<f64>)> {
    let (times, values) = (columns.require("t")?, columns.require_or_other("value", name)?);
    if let Some(row) = (1..times.len()).find(|&row| times[row] <= times[row - 1]) {
        let fault = format!("has t = {}, which is not later than the row before", show(times[row]));
        return Err(columns.table.row_error(row, &fault).help("the times must rise; a jump needs two close ones"));
    }
    if times.len() < 2 {
        return Err(columns.table.row_error(0, "is the only one").help("a table against time needs two rows at least"));
    }
    Ok((times, values))
}

/// A table that is shorter than its period is closed by its first value.
fn repeated(mut signal: Signal, item: Item) -> Result<Signal> {
    let length = signal.times[signal.times.len() - 1] - signal.times[0];
    let range = format!("at least the table's length of {}", show(length));
    let period = item.number_that(&range, |period| period >= (1.0 - 1e-6) * length)?;
    if period > length {
        signal.times.push(signal.times[0] + period);
        signal.values.push(signal.values[0]);
    }
    Ok(Signal { period: Some(period), ..signal })
}

/// A run without an end keeps the last value.
fn check_cover(item: Item, times: &[f64], end: Option<f64>) -> Result<()> {
    let (first, last) = (times[0], times[times.len() - 1]);
    if first <= times[1] - first && end.is_none_or(|end| end - last <= last - times[times.len() - 2]) {
        return Ok(());
    }
    let run = end.map_or("begins at 0".into(), |end| format!("lasts from 0 to {}", show(end)));
    Err(item.error(
        format!("the table `{}` reaches from t = {} to {}, but the run {run}", item.key(), show(first), show(last)),
        "add rows, give it a `period`, or set its `scale` and `offset`",
    ))
}
