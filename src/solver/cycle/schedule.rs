//! What one cycle does.

use crate::solver::smoother::Damping;

#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub damping: Damping,
    /// The iterations: on the finest level; on the next ones, before and after those below; and on the coarsest.
    pub on_finest: usize,
    pub before: usize,
    pub after: usize,
    pub on_coarsest: usize,
    /// The cycles of the start on each coarse level.
    pub first_cycles: usize,
    /// The most levels below the finest that it visits.
    pub coarser_levels: usize,
    /// The share of a coarse correction that is taken, and the most that it changes a positive field.
    pub correction: f64,
    pub largest_factor: f64,
}
