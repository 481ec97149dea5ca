//! Cutting the lines of a table into cells, and finding what separates them.

use crate::text;

pub struct Row<'a> {
    pub line: &'a str,
    pub cells: Vec<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Mark(char),
    Spaces,
}

impl Separator {
    pub const ALL: [Self; 5] = [Self::Mark(';'), Self::Mark('\t'), Self::Mark('|'), Self::Mark(','), Self::Spaces];

    /// The one that leaves the largest share of numbers in these lines.
    pub fn detect(lines: &[&str]) -> Self {
        let scores = Self::ALL.map(|separator| {
            let share = |line: &&str| {
                let cells = separator.split(line);
                let (numbers, filled) = (count_numbers(&cells), cells.iter().filter(|cell| !cell.is_empty()).count());
                if numbers >= 2 { numbers as f64 / filled as f64 } else { 0.0 }
            };
            lines.iter().rev().take(200).map(share).sum::<f64>()
        });
        // Tabs are spaces too, but they can mark an empty cell: a near tie goes to the earlier one.
        let best = scores.into_iter().fold(0.0, f64::max);
        Self::ALL.into_iter().zip(scores).find(|&(_, score)| score >= 0.9 * best).map_or(Self::Spaces, |found| found.0)
    }

    /// That of one line of a table, in which spaces may stand for tabs.
    pub fn in_line(self, line: &str) -> Self {
        if self == Self::Mark('\t') && has_spaces_for_tabs(line) { Self::Spaces } else { self }
    }

    /// Whether it would cut the line into more than so many cells. Only those are looked at.
    pub fn cuts_into_more_than(self, most: usize, line: &str) -> bool {
        match self {
            Self::Mark(mark) => line.split(mark).nth(most).is_some(),
            Self::Spaces => line.split_whitespace().nth(most).is_some(),
        }
    }

    /// The cells without their quotes and padding, up to the last that is not empty.
    pub fn split(self, line: &str) -> Vec<&str> {
        let is_separator = |c: char| if let Self::Mark(mark) = self { c == mark } else { c.is_whitespace() };
        let (mut cells, mut start, mut is_quoted) = (Vec::new(), 0, false);
        for (at, character) in line.char_indices() {
            is_quoted ^= character == '"';
            if !is_quoted && is_separator(character) {
                cells.push(&line[start..at]);
                start = at + character.len_utf8();
            }
        }
        cells.push(&line[start..]);
        if self == Self::Spaces {
            cells.retain(|cell| !cell.is_empty());
        }
        cells.iter_mut().for_each(|cell| *cell = unquoted(cell));
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    }
}

/// Whether a line is all numbers, some of which only spaces part. Digits before a space and three after it may be one number.
fn has_spaces_for_tabs(line: &str) -> bool {
    let digits = |word: &str| word.bytes().take_while(u8::is_ascii_digit).count();
    let has_several = |cell: &str| {
        let mut pairs = cell.split_whitespace().zip(cell.split_whitespace().skip(1));
        pairs.any(|(word, next)| word.contains(['.', ',']) || digits(next) != 3)
    };
    line.split('\t').any(has_several) && line.split_whitespace().all(|word| number(word).is_some())
}

/// A mark at the end closes a quotation only if one was opened: `v'` is a name of its own.
fn unquoted(cell: &str) -> &str {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let mut cell = cell.trim_matches(is_padding);
    while let Some(quote) = cell.chars().next().filter(|first| matches!(first, '"' | '\'')) {
        cell = cell[1..].strip_suffix(quote).unwrap_or(&cell[1..]).trim_matches(is_padding);
    }
    cell
}

/// A number with a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    match cell.split_once(',') {
        Some((whole, fraction)) if fraction.starts_with(|c: char| c.is_ascii_digit()) => {
            text::number(&format!("{whole}.{fraction}"))
        }
        _ => text::number(cell),
    }
}

/// Whether the `mark` in a number has three digits after it, and more than a zero before.
pub fn could_mark_thousands(cell: &str, mark: char) -> bool {
    cell.split_once(mark)
        .is_some_and(|(whole, rest)| rest.len() == 3 && !whole.trim_start_matches(['-', '0']).is_empty())
}

pub fn count_numbers(cells: &[&str]) -> usize {
    cells.iter().filter(|cell| number(cell).is_some()).count()
}
