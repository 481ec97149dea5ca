//! What is kept of the steps of an unsteady run.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::history::{History, Statistics};
use crate::case::Case;
use rans2d_mesh::plane;
use rans2d_solver::march::{Course, Regime, Saved};

/// A force whose rms is below this share of the force on its wall has no frequency worth the name.
const LEAST_SWING: f64 = 1e-5;

/// The velocity in the plane at one time, for the animation.
pub struct Frame {
    pub time: f64,
    pub velocity: [Vec<f32>; 2],
}

/// The fields that were written on the way.
#[derive(Clone, Default)]
pub struct Series {
    /// The time of each file, and where it lies.
    pub files: Vec<(f64, PathBuf)>,
    /// Those of them that lie in no output folder last as long as this.
    pub scratch: Vec<Arc<tempfile::TempDir>>,
}

/// All that a march needs to go on.
#[derive(Clone)]
pub struct Resumption {
    /// See [`crate::case::Time::fingerprint`].
    pub fingerprint: u32,
    pub saved: Arc<Saved>,
    pub history: Arc<History>,
    pub series: Series,
}

pub struct Record {
    pub course: Course,
    pub resumption: Resumption,
    /// The last few, the oldest first.
    pub frames: VecDeque<Frame>,
}

impl Record {
    pub fn history(&self) -> &History {
        &self.resumption.history
    }

    pub fn span(&self) -> [f64; 2] {
        [self.course.span.from, self.course.span.to]
    }

    /// `None` if the quantity was not recorded, or the flow lacked it at some time.
    pub fn statistics(&self, name: &str) -> Option<Statistics> {
        let column = self.history().column(name)?;
        self.history().statistics(self.span(), &|row| row[column])
    }

    /// Of the force on a wall across the stream, or along y if there is none.
    pub fn frequency(&self, case: &Case, wall: &str) -> Option<f64> {
        let [x, y] = ["force_x", "force_y"].map(|part| self.history().column(&format!("{wall}.{part}")));
        let (x, y, stream) = (x?, y?, case.reference.stream.unwrap_or([1.0, 0.0]));
        let (across, [from, to]) = (&|row: &[f64]| plane::cross(stream, [row[x], row[y]]), self.span());
        let (statistics, size) = (self.history().statistics([from, to], across)?, &|row: &[f64]| row[x].hypot(row[y]));
        if statistics.rms <= LEAST_SWING * self.history().statistics([from, to], size)?.max {
            return None;
        }
        // A single period need not hold two crossings, so a little of the one before is taken too.
        let period = self.course.span.period.filter(|_| self.course.span.regime == Regime::Periodic);
        let from = period.map_or(from, |period| from.min(to - 2.4 * period));
        self.history().frequency([from, self.course.time], across, statistics)
    }
}
