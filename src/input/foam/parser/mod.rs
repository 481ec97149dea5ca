//! From files to entries, with macros expanded and directives carried out.

mod directives;
mod expansion;
mod grammar;
mod state;

pub use grammar::{parse_dictionary, read_dictionary, read_named_list, read_values};
