//! Judging from the history of the residuals whether a strategy is working.

/// The residual has run away when it is this many times its least.
const RUNAWAY: f64 = 100.0;
/// A fall to this share counts as progress.
const PROGRESS: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The residual has fallen well below its last mark: this state is worth keeping.
    Progress,
    Undecided,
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
    /// It waits `patience` cycles for each step of progress. Far below the `tolerance` it waits longer: what is left then
    /// is mostly a creeping front, which shorter steps would slow down.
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
        } else if self.cycles_since_mark >= self.patience * if residual < 0.1 * self.tolerance { 3 } else { 1 } {
            Verdict::Stalled
        } else {
            Verdict::Undecided
        }
    }
}
