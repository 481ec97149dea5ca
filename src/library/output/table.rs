//! Tables of text, for the terminal, Markdown and HTML.

use std::fmt::{self, Write};

use super::prose::prose;

pub const TERMINAL_WIDTH: usize = 80;
/// No column is wrapped to less than this.
const NARROWEST_TEXT: usize = 24;
const GAP: &str = "  ";

/// Rows of text under a row of headings. Its `Display` aligns the columns for a terminal.
#[derive(Clone, Debug)]
pub struct Table {
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
    /// So many columns at the start name the rows.
    keys: usize,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: on_one_line(headings), rows: Vec::new(), keys: 1 }
    }

    /// Says that it takes the first `keys` columns, and not one, to tell the rows apart.
    pub fn keyed_by(self, keys: usize) -> Self {
        Self { keys, ..self }
    }

    /// Adds a row; missing cells are empty.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        let mut row = on_one_line(cells);
        row.resize(self.headings.len(), String::new());
        self.rows.push(row);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The same table without the columns that have nothing in them.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.headings.len()).rev() {
            if self.rows.iter().all(|row| row[column].is_empty()) {
                self.headings.remove(column);
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }

    /// For each column, whether it holds numbers and is set to the right.
    fn numeric(&self) -> Vec<bool> {
        let is_number =
            |cell: &str| cell.trim_start_matches(['-', '+', '±', '†', ' ']).chars().take(1).all(|c| c.is_ascii_digit());
        (0..self.headings.len()).map(|column| self.rows.iter().all(|row| is_number(&row[column]))).collect()
    }

    pub fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let literal =
            |cell: &String| cell.replace('\\', "\\\\").replace('|', "\\|").replace('<', "\\<").replace('[', "\\[");
        let rule = self.numeric().into_iter().map(|numeric| if numeric { "---:" } else { "---" }.into());
        let mut text = line(self.headings.iter().map(literal).collect()) + &line(rule.collect());
        text.extend(self.rows.iter().map(|row| line(row.iter().map(literal).collect())));
        text
    }

    pub(super) fn html(&self) -> String {
        let numeric = self.numeric();
        let mut html = String::from("<table>\n");
        for (tag, row) in [("th", &self.headings)].into_iter().chain(self.rows.iter().map(|row| ("td", row))) {
            html.push_str("<tr>");
            for (cell, &numeric) in row.iter().zip(&numeric) {
                let _ =
                    write!(html, "<{tag}{}>{}</{tag}>", if numeric { " class=\"number\"" } else { "" }, prose(cell));
            }
            html.push_str("</tr>\n");
        }
        html + "</table>"
    }
}

/// A table that is too wide for a terminal has its long texts wrapped, or else is cut into panels.
impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let widths = self.widths();
        for (number, panel) in self.panels(&widths).iter().enumerate() {
            if number > 0 {
                writeln!(formatter)?;
            }
            self.write_panel(formatter, panel, &widths)?;
        }
        Ok(())
    }
}

impl Table {
    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.headings].into_iter().chain(&self.rows)
    }

    /// The width of each column, with those of long texts narrowed as far as the terminal asks.
    fn widths(&self) -> Vec<usize> {
        let longest = |column: usize, length: fn(&str) -> usize| self.lines().map(|row| length(&row[column])).max();
        let columns = 0..self.headings.len();
        let mut widths: Vec<usize> = columns.clone().filter_map(|column| longest(column, length)).collect();
        let longest_word = |text: &str| text.split(' ').map(length).max().unwrap_or(0).max(NARROWEST_TEXT);
        let least: Vec<usize> = columns.clone().filter_map(|column| longest(column, longest_word)).collect();
        while span(widths.iter().copied()) > TERMINAL_WIDTH
            && let Some(widest) = columns.clone().filter(|&at| widths[at] > least[at]).max_by_key(|&at| widths[at])
        {
            widths[widest] -= 1;
        }
        widths
    }

    /// The columns of each panel. Each begins with those that name the rows. A column whose heading has come before
    /// says little alone, and stays with the one to its left.
    fn panels(&self, widths: &[usize]) -> Vec<Vec<usize>> {
        let keys: Vec<usize> = (0..self.keys.min(widths.len())).collect();
        let (mut panels, mut panel) = (Vec::new(), keys.clone());
        let others: Vec<usize> = (keys.len()..widths.len()).collect();
        for group in others.chunk_by(|_, &next| self.headings[..next].contains(&self.headings[next])) {
            if panel.len() > keys.len() && span(panel.iter().chain(group).map(|&at| widths[at])) > TERMINAL_WIDTH {
                panels.push(std::mem::replace(&mut panel, keys.clone()));
            }
            panel.extend(group);
        }
        panels.push(panel);
        panels
    }

    fn write_panel(&self, formatter: &mut fmt::Formatter, columns: &[usize], widths: &[usize]) -> fmt::Result {
        let numeric = self.numeric();
        for row in self.lines() {
            let cells: Vec<Vec<String>> = columns.iter().map(|&column| wrap(&row[column], widths[column])).collect();
            for depth in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
                let mut line = String::new();
                for (&column, cell) in columns.iter().zip(&cells) {
                    let text = cell.get(depth).map_or("", String::as_str);
                    let padding = " ".repeat(widths[column] - length(text));
                    if numeric[column] {
                        write!(line, "{padding}{text}{GAP}")
                    } else {
                        write!(line, "{text}{padding}{GAP}")
                    }?;
                }
                writeln!(formatter, "{}", line.trim_end())?;
            }
        }
        Ok(())
    }
}

fn on_one_line(cells: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    cells.into_iter().map(|cell| cell.into().replace(char::is_control, " ")).collect()
}

fn length(text: &str) -> usize {
    text.chars().count()
}

/// The width of these columns side by side.
fn span(widths: impl Iterator<Item = usize>) -> usize {
    widths.map(|width| width + GAP.len()).sum::<usize>().saturating_sub(GAP.len())
}

/// The lines of `text`, broken at spaces so that none is longer than `width` unless one word is.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if length(line) + 1 + length(word) <= width => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_table_is_wrapped_or_cut_into_panels_and_loses_nothing() {
        let names: Vec<String> = (0..9).map(|column| format!("quantity_{column}")).collect();
        let mut figures = Table::new(&names).keyed_by(2);
        figures.row((0..9).map(|column| column.to_string()));
        let mut texts = Table::new(["name", "meaning"]);
        texts.row(["a", &"word ".repeat(40)]);
        let [figures, texts] = [figures, texts].map(|table| table.to_string());
        assert!(figures.lines().chain(texts.lines()).all(|line| length(line) <= TERMINAL_WIDTH));
        assert_eq!(
            names.iter().map(|name| figures.matches(name).count()).collect::<Vec<_>>(),
            [2, 2, 1, 1, 1, 1, 1, 1, 1]
        );
        assert_eq!(texts.matches("word").count(), 40);
    }

    #[test]
    fn a_panel_does_not_part_a_repeated_heading_from_its_lead() {
        let mut table = Table::new(["wall", "x", "pressure", "friction", "y", "pressure", "friction"]);
        table.row(["1.00000e-10"; 7]);
        let text = table.to_string();
        let headings: Vec<Vec<&str>> = text.lines().step_by(3).map(|line| line.split_whitespace().collect()).collect();
        assert_eq!(headings, [["wall", "x", "pressure", "friction"], ["wall", "y", "pressure", "friction"]]);
    }

    #[test]
    fn a_marked_number_is_still_a_number() {
        let mut table = Table::new(["a", "b", "c"]);
        table.row(["†+3", "± 0.1", "† fitted"]);
        assert_eq!(table.numeric(), [true, true, false]);
    }

    #[test]
    fn numbers_align_to_the_right_and_names_stay_text() {
        let mut table = Table::new(["wall", "note", "x"]);
        table.row(["<a|b>", "", "-5.3"]).row(["floor", "", "12"]);
        let table = table.without_empty_columns();
        assert_eq!(table.to_string(), "wall      x\n<a|b>  -5.3\nfloor    12\n");
        assert!(table.markdown().contains("| \\<a\\|b> | -5.3 |"));
        assert!(table.html().contains("<td>&lt;a|b&gt;</td>"));
    }
}
