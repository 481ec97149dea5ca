//! What can be tested only from inside: the residual, made-up closures, and a manufactured solution.

mod fields;
mod manufactured;
mod residual;

use super::Problem;
use crate::case::{Case, Overrides};

fn problem_from(text: &str) -> Problem {
    Case::from_text("test", text, ".", &Overrides::default()).unwrap().problem
}
