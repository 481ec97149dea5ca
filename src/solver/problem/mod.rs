//! What is asked, and what comes back.

pub mod outcome;
pub mod series;
pub mod statement;
pub mod tuning;
pub mod unknowns;
pub mod zones;
