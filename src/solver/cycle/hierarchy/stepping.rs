//! What a time step asks of the levels. It is taken on the level `top`, which need not be the finest.

use super::{Hierarchy, Level};
use crate::discrete::{Condition, Domain};
use crate::problem::statement::Problem;
use crate::problem::tuning::Strategy;

impl<'a> Hierarchy<'a> {
    pub fn level(&mut self, top: usize) -> &mut Level<'a> {
        &mut self.levels[top]
    }

    pub fn finest_domain(&self) -> &Domain<'a> {
        self.levels[0].domain()
    }

    /// Gives the finest level what the `problem` gives, and the others the means of that.
    pub fn pose(&mut self, problem: &Problem) {
        self.levels[0].domain_mut().pose(problem);
        for level in 0..self.transfers.len() {
            let (fine, coarse, transfer) = self.pair(level);
            let (fine, coarse) = (fine.domain(), coarse.domain_mut());
            coarse.take_values(&Condition::restricted(&fine.conditions, &fine.grid, &coarse.grid, transfer));
        }
    }

    pub fn set_rate(&mut self, rate: f64) {
        self.levels.iter_mut().for_each(|level| level.domain_mut().time.rate = rate);
        self.pace = 1.0;
    }

    /// Derives all that the results need from the state.
    pub fn prepare(&mut self, top: usize) {
        self.levels[top].prepare();
    }

    pub fn relax(&mut self, top: usize, strategy: &Strategy, iterations: usize) {
        self.levels[top].prepare();
        self.smooth(top, iterations, strategy.damping);
    }

    /// One more iteration with the same matrix of the pressure, straight after [`Self::relax`].
    pub fn relax_on(&mut self, top: usize, strategy: &Strategy) {
        let cells = |level: usize| self.levels[level].domain().cell_count() as f64;
        self.count_from(self.iterations + usize::from(top == 0), self.work_units + cells(top) / cells(0));
        self.levels[top].smooth_on(&strategy.damping);
    }

    pub fn correct_from_below(&mut self, top: usize, strategy: &Strategy) {
        let bottom = self.bottom(top, strategy);
        if top < bottom {
            self.levels[top].evaluate(&mut self.residual);
            self.correct(top, bottom, strategy);
        }
    }

    /// Counts on from the work of an earlier run.
    pub fn count_from(&mut self, iterations: usize, work_units: f64) {
        (self.iterations, self.work_units) = (iterations, work_units);
    }
}
