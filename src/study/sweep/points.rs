//! The values of each run of a sweep.

use serde::{Deserialize, Serialize};

/// Far above any real sweep; a slip in a range's step is refused at once.
pub const MOST_POINTS: usize = 100_000;
/// The key that stands for the closure.
pub const MODEL: &str = "model";

/// Values are kept as they were typed, to be read as `--set` reads them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Points {
    /// Parameters, keys of the case such as `fluid.viscosity`, and [`MODEL`].
    pub keys: Vec<String>,
    /// For each point, the value of each key.
    pub rows: Vec<Vec<String>>,
}
