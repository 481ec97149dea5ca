//! Tables of numbers, as spreadsheets, Tecplot and scripts write them.

mod cells;
mod header;
mod tecplot;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

pub use cells::could_mark_thousands;
use cells::{Row, Separator};
pub use header::starts_with_error_cell;

use super::{InputError, Place, Result, Source, choices};

/// The most lines in a table.
pub const MAX_LINES: usize = 1_000_000;
/// The most columns in a table: more than a spreadsheet has.
const MAX_COLUMNS: usize = 20_000;

/// Rows of cells under a header, if there is one. Only the columns that are asked for must hold numbers.
pub struct Table<'a> {
    source: &'a Arc<Source>,
    names: Vec<&'a str>,
    /// At least one.
    rows: Vec<Row<'a>>,
    width: usize,
}

impl<'a> Table<'a> {
    /// `expected` are names that the header may have. `zone` picks one of several Tecplot zones, or
    /// of the [parts](Self::parts) of another table, from 1.
    pub fn parse(source: &'a Arc<Source>, expected: &[&str], zone: Option<usize>) -> Result<Self> {
        let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;|\"`".contains(c));
        if source.text.lines().nth(MAX_LINES).is_some() {
            let cause = format!("`{}` has more than the limit of {MAX_LINES} lines", source.name);
            return Err(InputError::new(cause).help("thin the table out"));
        }
        let all_lines: Vec<&str> = source.text.lines().filter(|line| !is_blank(line)).collect();
        let tecplot_names = tecplot::names(&all_lines);
        if let Some(name) = tecplot_names.as_ref().and_then(|names| names.get(MAX_COLUMNS)) {
            return Err(too_many_columns(source, name, MAX_COLUMNS));
        }
        let is_tecplot = tecplot_names.is_some();
        let lines = if is_tecplot { tecplot::select_zone(source, &all_lines, zone)? } else { &all_lines };
        let body: Vec<&str> = lines.iter().copied().filter(|line| !header::is_comment(line)).collect();
        if let Some(names) = &tecplot_names
            && let Some(rows) = tecplot::rows_by_blocks(source, &body, names.len())?
        {
            return Ok(Self { source, names: names.clone(), rows, width: names.len() });
        }
        check_column_count(source, lines, MAX_COLUMNS)?;
        let separator = Separator::detect(&body);
        let split = |line: &'a str| {
            let cells = without_remark(line);
            if header::is_comment(line) { Vec::new() } else { separator.in_line(cells).split(cells) }
        };
        let mut rows: Vec<Row> = lines.iter().map(|&line| Row { line, cells: split(line) }).collect();

        let shapes: Vec<(usize, usize)> =
            rows.iter().map(|row| (cells::count_numbers(&row.cells), row.cells.len())).collect();
        let (numbers, width) = commonest(shapes.iter().copied().filter(|shape| shape.0 >= 2)).ok_or_else(|| {
            InputError::new(format!("`{}` has no rows of numbers", source.name))
                .help("a table has two or more columns, with commas, semicolons, tabs or spaces between them")
        })?;
        let first_full = shapes.iter().position(|&shape| shape == (numbers, width)).unwrap_or(0);
        let (start, names) = match tecplot_names {
            Some(names) => (0, names),
            None => header::find(&lines[..first_full], separator, width, expected)
                .map_or((0, Vec::new()), |(at, names)| (at + 1, names)),
        };
        // Rows of units stand before the first number, and notes after the last; all between is data.
        let is_data = |at: &usize| {
            let (count, length) = shapes[*at];
            count > 0 && !lines[*at].contains('=') && (!names.is_empty() || 2 * count >= length)
        };
        let first = (start..first_full).find(is_data).unwrap_or(first_full);
        let is_note = |row: &Row| {
            row.cells.len() != width
                && row.cells.first().is_none_or(|cell| cell.starts_with(char::is_alphabetic))
                && cells::count_numbers(&row.cells) < 2
        };
        let last = rows.iter().rposition(|row| !is_note(row)).unwrap_or(0).max(first_full);
        rows.truncate(last + 1);
        rows.drain(..first);
        rows.retain(|row| !row.cells.is_empty());

        let mut table = Self { source, width: if names.is_empty() { width } else { names.len() }, names, rows };
        if let Some(zone) = zone.filter(|_| !is_tecplot) {
            let parts = table.parts();
            let part = parts[tecplot::zone_index(source, Some(zone), parts.len())?].clone();
            table.rows = table.rows.drain(part).collect();
        }
        if separator == Separator::Mark('\t') {
            table.drop_aligning_tabs();
        }
        table.check_widths(separator)?;
        Ok(table)
    }

    /// Several tabs in a row only line the columns up, if every row is complete without them.
    fn drop_aligning_tabs(&mut self) {
        let filled = |cells: &[&str]| cells.iter().filter(|cell| !cell.is_empty()).count();
        let width = filled(&self.names);
        if self.rows.iter().all(|row| filled(&row.cells) == width) {
            self.rows.iter_mut().for_each(|row| row.cells.retain(|cell| !cell.is_empty()));
            self.names.retain(|name| !name.is_empty());
            self.width = width;
        }
    }

    fn check_widths(&self, separator: Separator) -> Result<()> {
        let is_wrong = |row: &Row| {
            row.cells.len() > self.width
                || (row.cells.len() < self.width && separator.in_line(without_remark(row.line)) == Separator::Spaces)
        };
        let Some(row) = self.rows.iter().position(is_wrong) else { return Ok(()) };
        let count = self.rows[row].cells.len();
        let remedy = match separator {
            Separator::Mark(',') => "with decimal commas, put semicolons between the cells",
            _ => "give every row a number for each column; a name with spaces in it needs quotes",
        };
        Err(self.row_error(row, &format!("has {count} cells, but the table has {} columns", self.width)).help(remedy))
    }

    /// The runs of rows between blank lines and comments.
    pub fn parts(&self) -> Vec<Range<usize>> {
        let start = |row: &Row| row.line.as_ptr().addr();
        let parts = self.rows.chunk_by(|row, next| start(next) <= start(row) + row.line.len() + 1);
        parts.scan(0, |first, part| Some(std::mem::replace(first, *first + part.len())..*first)).collect()
    }

    /// The names of the columns; none if there is no header.
    pub fn names(&self) -> &[&'a str] {
        &self.names
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The column with the first of these `names` that any has, in either letter case and with any unit.
    pub fn column(&self, names: &[&str]) -> Result<Option<usize>> {
        for wanted in names {
            let alike = (0..self.names.len()).filter(|&at| header::plain(self.names[at]) == header::plain(wanted));
            let alike: Vec<usize> = alike.collect();
            match alike[..] {
                [] => {}
                [only] => return Ok(Some(only)),
                [_, second, ..] => {
                    return Err(InputError::new(format!("two columns are named `{wanted}`"))
                        .at(&self.source.place_of(self.names[second]))
                        .help("rename one, or pick the column by its number"));
                }
            }
        }
        Ok(None)
    }

    /// The error for a column that is not there.
    pub fn missing(&self, name: &str) -> InputError {
        let error = InputError::new(format!("`{}` has no column `{name}`", self.source.name));
        match self.names.first() {
            Some(first) => {
                error.at(&self.source.place_of(first)).help(format!("it has {}", choices(self.names.iter().copied())))
            }
            None => error.at(&self.row_place(0)).help("put a row with the name of each column above the numbers"),
        }
    }

    /// The numbers in a column, in the order of the file.
    pub fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        self.numbers_or(column, None)
    }

    /// Likewise, with what stands for an empty cell if the column may have gaps.
    pub fn numbers_or(&self, column: usize, gap: Option<f64>) -> Result<Vec<f64>> {
        let name = self.names.get(column).map_or_else(|| (column + 1).to_string(), |name| format!("`{name}`"));
        let number = |(index, row): (usize, &Row)| {
            let cell = row.cells.get(column).copied().unwrap_or_default();
            cells::number(cell).or(gap.filter(|_| cell.is_empty())).ok_or_else(|| {
                let fault =
                    if cell.is_empty() { "an empty cell".into() } else { format!("`{cell}`, which is not a number,") };
                let place = if cell.is_empty() { self.row_place(index) } else { self.source.place_of(cell) };
                self.error_at(&place, &format!("has {fault} in column {name}"))
                    .help("give a plain number, with no unit and no mark for thousands, or remove the row")
            })
        };
        let numbers = self.rows.iter().enumerate().map(number).collect::<Result<_>>()?;
        self.check_decimal_mark(column)?;
        Ok(numbers)
    }

    /// Where both marks occur, one of them may stand for thousands.
    fn check_decimal_mark(&self, column: usize) -> Result<()> {
        for (mark, other) in [(',', '.'), ('.', ',')] {
            let could_group = |cell: &str| could_mark_thousands(cell, mark);
            let Some(row) =
                self.rows.iter().position(|row| row.cells.get(column).is_some_and(|cell| could_group(cell)))
            else {
                continue;
            };
            let mut all = self.rows.iter().flat_map(|row| &row.cells);
            if let Some(cell) = all.find(|cell| cell.contains(other) && cells::number(cell).is_some()) {
                let fault = format!("has `{}`, but the table also has `{cell}`", self.rows[row].cells[column]);
                return Err(self
                    .row_error(row, &fault)
                    .help("use one decimal mark throughout, and none for thousands"));
            }
        }
        Ok(())
    }

    pub fn row_place(&self, row: usize) -> Place {
        self.source.place_of(self.rows[row].line)
    }

    /// An error that starts with the row's number in the file, as a spreadsheet counts it.
    pub fn row_error(&self, row: usize, fault: &str) -> InputError {
        self.error_at(&self.row_place(row), fault)
    }

    fn error_at(&self, place: &Place, fault: &str) -> InputError {
        InputError::new(format!("row {} of `{}` {fault}", place.line(), self.source.name)).at(place)
    }
}

/// Refuses, before they are cut up, `lines` of which one may have more than the `most` cells.
pub fn check_column_count(source: &Arc<Source>, lines: &[&str], most: usize) -> Result<()> {
    let is_too_wide = |line: &&&str| {
        line.len() >= most && Separator::ALL.iter().any(|separator| separator.cuts_into_more_than(most, line))
    };
    lines.iter().find(is_too_wide).map_or(Ok(()), |line| Err(too_many_columns(source, line, most)))
}

fn too_many_columns(source: &Arc<Source>, part: &str, most: usize) -> InputError {
    let row = source.place_of(part).line();
    InputError::new(format!("row {row} of `{}` has more than the limit of {most} columns", source.name))
        .help("give each quantity a column, and each point a row")
}

fn without_remark(line: &str) -> &str {
    line.split_once(" # ").map_or(line, |(data, _)| data)
}

fn commonest(shapes: impl Iterator<Item = (usize, usize)>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    shapes.for_each(|shape| *counts.entry(shape).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(shape, _)| shape)
}
