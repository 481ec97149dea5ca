//! The syntax of OpenFOAM's files, ASCII or binary. Arithmetic in them is worked out; code is never run.

mod arithmetic;
mod entry;
mod files;
mod lexer;
mod m4;
mod macros;
mod parser;
mod point_list;
mod statements;
mod term;
#[cfg(test)]
mod tests;
mod units;
mod values;

pub use arithmetic::{Dialect, Operand, translate};
pub use entry::Entry;
pub use files::{find, open_list};
pub use lexer::Lexer;
pub use m4::expand_m4;
pub use parser::{parse_dictionary, read_dictionary, read_named_list, read_values};
pub use statements::assigned_value;
pub use term::Term;
pub use values::{Field, Values};
