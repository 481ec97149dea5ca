//! What is asked, and what comes back.

pub mod outcome;
mod profile;
pub mod series;
pub mod statement;
pub mod tuning;
pub mod unknowns;
pub mod zones;
