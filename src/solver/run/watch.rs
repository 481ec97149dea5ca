//! Judging from the history of the residuals whether a strategy is working.

use super::forecast::least_error;

/// The residual has run away when it is this many times its least.
const RUNAWAY: f64 = 100.0;
/// A fall to this share counts as progress.
const PROGRESS: f64 = 0.6;
/// Once the residual has been low enough, the results get at least this many cycles to settle.
const LEAST_TO_SETTLE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The residual has fallen well below its last mark: this state is worth keeping.
    Progress,
    Undecided,
    /// The residual is low enough, and no longer falls. What is left is a creeping transition or a wandering eddy,
    /// which no other strategy would stop.
    Drifting,
    Stalled,
    Diverged,
}

pub struct Watch {
    mark: f64,
    cycles_since_mark: usize,
    patience: usize,
    tolerance: f64,
}

impl Watch {
    /// It waits `patience` cycles for each step of progress, and three times as many far below the `tolerance`.
    pub fn new(patience: usize, tolerance: f64) -> Self {
        Self { mark: f64::INFINITY, cycles_since_mark: 0, patience, tolerance }
    }

    pub fn judge(&mut self, residual: f64) -> Verdict {
        self.cycles_since_mark += 1;
        if !residual.is_finite() || residual > (RUNAWAY * self.mark).max(1.0) {
            Verdict::Diverged
        } else if residual < PROGRESS * self.mark {
            *self = Self { mark: residual, cycles_since_mark: 0, ..*self };
            Verdict::Progress
        } else {
            self.judge_without_progress(residual)
        }
    }

    fn judge_without_progress(&self, residual: f64) -> Verdict {
        let is_low = |residual: f64| least_error(residual) < self.tolerance;
        let is_settling = is_low(residual) || is_low(self.mark);
        let patience = if is_settling { self.patience.max(LEAST_TO_SETTLE) } else { self.patience };
        match self.cycles_since_mark / patience {
            0 => Verdict::Undecided,
            1 | 2 if residual < 0.1 * self.tolerance => Verdict::Undecided,
            _ if is_low(residual) => Verdict::Drifting,
            1 | 2 if is_low(self.mark) => Verdict::Undecided,
            _ => Verdict::Stalled,
        }
    }
}
