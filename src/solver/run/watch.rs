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
    /// The last two residuals, the latest first.
    recent: [f64; 2],
}

impl Watch {
    /// It waits `patience` cycles for each step of progress.
    pub fn new(patience: usize) -> Self {
        Self { mark: f64::INFINITY, cycles_since_mark: 0, patience, recent: [f64::INFINITY; 2] }
    }

    /// How many times its last change a result may yet move, if changes fall as the residuals do.
    pub fn still_to_come(&self, residual: f64) -> f64 {
        let rate = (residual / self.recent[1]).sqrt().min(0.9);
        (rate / (1.0 - rate)).max(0.5)
    }

    pub fn judge(&mut self, residual: f64) -> Verdict {
        (self.cycles_since_mark, self.recent) = (self.cycles_since_mark + 1, [residual, self.recent[0]]);
        if !residual.is_finite() || residual > (RUNAWAY * self.mark).max(1.0) {
            Verdict::Diverged
        } else if residual < PROGRESS * self.mark {
            *self = Self { mark: residual, cycles_since_mark: 0, ..*self };
            Verdict::Progress
        } else if self.cycles_since_mark >= self.patience {
            Verdict::Stalled
        } else {
            Verdict::Undecided
        }
    }
}
