//! What a march tells on the way, and what it gives back.

use super::regime::Span;
use super::saved::Saved;
use crate::problem::outcome::{Progress, Solution};

/// Where a march stands after a step.
pub struct Moment {
    pub time: f64,
    pub steps: usize,
    /// Its `error` is that of the means.
    pub progress: Progress,
    pub span: Span,
}

/// Follows a march and can stop it.
pub trait Witness: Send {
    /// Called before the first step, with the time and the flow. A march that was resumed is past the time 0.
    fn begun(&mut self, time: f64, flow: Solution);

    fn step_done(&mut self, moment: &Moment, flow: Solution, save: &dyn Fn() -> Saved);

    /// Asked after each step, also on a coarser grid.
    fn should_stop(&mut self) -> bool;
}

/// The end of a march.
pub struct Marched {
    /// Over the span of its course.
    pub mean: Solution,
    pub last: Solution,
    pub course: Course,
    pub saved: Saved,
}

/// How a march went.
pub struct Course {
    pub span: Span,
    pub time: f64,
    pub steps: usize,
    /// The length of the last one.
    pub step: f64,
    /// The steps whose iteration missed its tolerance, and those that were too long for the flow.
    pub unconverged: usize,
    pub unresolved: usize,
    /// Why the problem had no values at the next time, if that ended it.
    pub refusal: Option<String>,
}
