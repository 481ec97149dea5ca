//! What is asked, and what comes back.

pub mod outcome;
pub mod statement;
pub mod unknowns;
