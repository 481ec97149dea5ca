//! What is asked of an unsteady run, beyond its problem.

use std::sync::Arc;

use crate::problem::statement::Problem;
use crate::problem::unknowns::StartSizes;

#[derive(Clone)]
pub struct Timing {
    /// Without it, the run goes on until the flow is steady or periodic, or its means have settled.
    pub end: Option<f64>,
    /// Without it, the step adapts.
    pub step: Option<f64>,
    /// Divides the step, whether that is given or chosen.
    pub refinement: f64,
    pub average_from: Option<f64>,
    /// A step that adapts ends at each multiple of this.
    pub interval: Option<f64>,
    /// Whether the step follows the flow's history closely, or only as far as its means need.
    pub resolves_history: bool,
    /// If the flow starts from given fields.
    pub start: Option<StartSizes>,
    /// If anything that is given changes with time.
    pub schedule: Option<Schedule>,
}

type Change = dyn Fn(&Problem, f64) -> Result<Problem, String> + Send + Sync;

/// How the boundary values and the forces change. Each boundary stays of its kind.
#[derive(Clone)]
pub struct Schedule {
    /// The problem as it is at a time, or why there is none.
    pub at: Arc<Change>,
    /// From this time on nothing changes. It may be infinite.
    pub constant_from: f64,
}
