//! The `[time]` table, which makes a case unsteady.

mod schedule;
mod signals;
mod start;
mod table;

pub use schedule::{Survey, survey};
pub use signals::signals;
pub use start::STARTS;
pub use table::{RESOLVED, fill_in, read};
