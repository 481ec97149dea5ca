//! The lift, drag and moment of an aerofoil against its angle of attack.

mod aerodyn;
mod charts;
mod curve;
mod lift_search;
mod measured;
mod plan;
mod points;
mod report;
mod setup;
mod tables;
mod turntable;

pub use curve::Curve;
pub use measured::Measured;
pub use plan::{PolarPlan, numbers};

use crate::study::Batch;
use points::Point;
use rans2d_input::InputError;
use rans2d_library::case::Case;
use rans2d_library::post::Results;

/// An aerofoil at many angles of attack or lifts, and at one or more Reynolds numbers.
pub struct Polar {
    /// One for each Reynolds number; at least one.
    pub(crate) curves: Vec<Curve>,
}

impl Polar {
    /// Finds out whether a solve can have its memory, as [`Case::check_memory`] does.
    ///
    /// # Errors
    /// If it cannot.
    pub fn check_memory(&self) -> Result<(), InputError> {
        self.points().map(|point| &point.case).max_by_key(|case| case.memory()).map_or(Ok(()), Case::check_memory)
    }

    /// Solves each point that has no results, and follows the flow past the stall. Which one starts from which does not
    /// depend on the number of cores. If the batch is stopped, the finished points keep their results.
    #[must_use]
    pub fn solve(self, batch: Batch) -> Self {
        Self { curves: self.curves.into_iter().map(|curve| curve.solve(batch)).collect() }
    }

    /// Each angle in rising order, one Reynolds number after another, with its results if it has been solved. Its wall is
    /// named `aerofoil`.
    pub fn results(&self) -> impl Iterator<Item = (f64, Option<&Results>)> {
        self.points().map(|point| (point.alpha, point.results.as_ref()))
    }

    pub(crate) fn is_converged(&self) -> bool {
        self.points().all(Point::is_converged)
    }

    /// Stands for all the points in what they share.
    pub(crate) fn case(&self) -> &Case {
        &self.curves[0].case
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        self.curves.iter().flat_map(|curve| &curve.points)
    }
}
