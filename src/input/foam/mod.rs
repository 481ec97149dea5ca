//! The syntax of OpenFOAM's files, ASCII or binary. Code in them is recognised, and never run.

mod entry;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;

pub use entry::{Entry, Field};
pub use lexer::Lexer;
pub use parser::{find, open_list, read_dictionary, read_named_list};
