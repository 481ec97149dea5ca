//! What is asked, and what comes back.

pub mod correction;
pub mod outcome;
pub mod series;
pub mod statement;
pub mod unknowns;
