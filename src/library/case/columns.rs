//! The columns that a case takes from a table file.

use super::item::{Item, LARGEST};
use rans2d_input::table::Table;
use rans2d_input::{Result, suggestion};

/// Other names by which a quantity's column is known.
const ALIASES: &[(&str, &[&str])] = &[
    ("x", &["points:0"]),
    ("y", &["r", "points:1"]),
    ("u", &["ux", "u_x", "u:0"]),
    ("v", &["uy", "u_y", "u:1"]),
    ("w", &["uz", "u_z", "u:2"]),
    ("k", &["tke"]),
    ("epsilon", &["eps", "ε"]),
    ("omega", &["ω"]),
    ("t", &["time"]),
    ("scalar", &["temperature", "t"]),
];

/// A table, with the case's choice of columns and factors.
pub struct Columns<'a> {
    item: Item<'a>,
    pub table: Table<'a>,
    quantities: &'a [&'a str],
}

/// Hands `reader` the table that `item` names: by its path, or as `{ file = ..., columns = ... }`.
pub fn read<T>(item: Item, quantities: &[&str], reader: impl FnOnce(&Columns) -> Result<T>) -> Result<T> {
    let mut expected: Vec<&str> = quantities.iter().flat_map(|quantity| names_of(quantity)).collect();
    for entry in ["columns", "scale", "offset"].into_iter().filter_map(|key| item.get(key)).flat_map(Item::entries) {
        if !quantities.contains(&entry.key()) {
            let remedy = suggestion(entry.key(), quantities.iter().copied());
            return Err(entry.key_error(format!("`{}` is not read from this table", entry.key()), remedy));
        }
        expected.extend(entry.node.as_text());
    }
    let file = if item.node.entries().is_empty() { item } else { item.require("file", "\"table.csv\"")? };
    let zone = item.read("zone", Item::count)?;
    file.file(|path| {
        let source = item.scope.kept.borrow_mut().text(path)?;
        reader(&Columns { item, table: Table::parse(&source, &expected, zone)?, quantities })
    })
}

fn names_of(quantity: &str) -> Vec<&str> {
    let aliases = ALIASES.iter().find(|(name, _)| *name == quantity).map_or(&[][..], |found| found.1);
    [&[quantity], aliases].concat()
}

impl Columns<'_> {
    fn option(&self, key: &str, quantity: &str) -> Option<Item<'_>> {
        self.item.get(key)?.get(quantity)
    }

    fn index(&self, quantity: &str) -> Result<Option<usize>> {
        match self.option("columns", quantity) {
            Some(choice) => match choice.node.as_text() {
                Some(name) => self.table.column(&[name])?.map(Some).ok_or_else(|| self.table.missing(name)),
                None => Ok(Some(choice.count_up_to(self.table.width())? - 1)),
            },
            // Two bare columns can only be the two that are wanted.
            None if self.table.names().is_empty() && self.table.width() == 2 && self.quantities.len() == 2 => {
                Ok(self.quantities.iter().position(|name| *name == quantity))
            }
            None => self.table.column(&names_of(quantity)),
        }
    }

    pub fn get(&self, quantity: &str) -> Result<Option<Vec<f64>>> {
        self.index(quantity)?.map(|index| self.numbers(quantity, index)).transpose()
    }

    /// The same, or else the column with another `name`, or else the only one that is left.
    pub fn require_or_other(&self, quantity: &str, name: &str) -> Result<Vec<f64>> {
        let used: Vec<usize> = self.quantities.iter().filter_map(|quantity| self.index(quantity).ok()?).collect();
        let left: Vec<usize> = (0..self.table.width()).filter(|index| !used.contains(index)).collect();
        let named = self.table.column(&[name])?.filter(|index| left.contains(index));
        match (self.index(quantity)?, named, &left[..]) {
            (None, Some(index), _) | (None, None, &[index]) => self.numbers(quantity, index),
            _ => self.require(quantity),
        }
    }

    fn numbers(&self, quantity: &str, index: usize) -> Result<Vec<f64>> {
        let [scale, offset] = ["scale", "offset"].map(|key| self.option(key, quantity).map(Item::number).transpose());
        let (scale, offset) = (scale?.unwrap_or(1.0), offset?.unwrap_or(0.0));
        let values: Vec<f64> = self.table.numbers(index)?.into_iter().map(|value| scale * value + offset).collect();
        match values.iter().position(|value| value.abs() > LARGEST) {
            Some(row) => {
                Err(self.table.row_error(row, &format!("has a `{quantity}` beyond {LARGEST:e}")).help("remove the row"))
            }
            None => Ok(values),
        }
    }

    pub fn require(&self, quantity: &str) -> Result<Vec<f64>> {
        let remedy =
            || format!("to pick a column, write `{{ file = \"...\", columns = {{ {quantity} = NAME or NUMBER }} }}`");
        self.get(quantity)?.ok_or_else(|| self.table.missing(quantity).help(remedy()))
    }

    /// The names of the columns that no quantity is read from.
    pub fn unused(&self) -> Vec<&str> {
        let used: Vec<usize> = self.quantities.iter().filter_map(|quantity| self.index(quantity).ok()?).collect();
        let names = self.table.names().iter().enumerate();
        names.filter(|(index, name)| !used.contains(index) && !name.is_empty()).map(|(_, name)| *name).collect()
    }
}
