//! The grid levels, and the cycle of the full approximation scheme over them.

mod stepping;

use super::acceleration::Anderson;
use super::coarser::coarser;
use super::level::Level;
use crate::discrete::{Domain, Flow, Residual};
use crate::problem::tuning::{Damping, Strategy};
use rans2d_base::clock::Clock;
use rans2d_numerics::fv::Transfer;
use rans2d_numerics::grid::Layout;

pub struct Hierarchy<'a> {
    /// The finest comes first.
    levels: Vec<Level<'a>>,
    /// From each level to the next.
    transfers: Vec<Transfer>,
    /// That of the level which was evaluated last. It has room for the finest.
    residual: Residual,
    /// The level that stands for the finest: the first, unless a rough solution will do.
    top: usize,
    /// On that level.
    iterations: usize,
    work_units: f64,
    /// Lengthens the longest time step where most of the fluid is slow, as round a free jet.
    pace: f64,
    clock: Clock,
}

impl<'a> Hierarchy<'a> {
    /// `work_units` were spent before.
    pub fn new(mut domain: Domain<'a>, mut layout: Layout, work_units: f64, clock: Clock) -> Self {
        let is_multigrid = domain.physics.problem.settings.multigrid;
        let (mut levels, mut transfers) = (vec![], vec![]);
        loop {
            let next = |fine: &Domain<'a>| is_multigrid.then(|| coarser(fine, &layout, transfers.len())).flatten();
            let (level, next) = Level::new_beside(domain, next);
            levels.push(level);
            let Some((coarse, coarse_layout, transfer)) = next else { break };
            (domain, layout) = (coarse, coarse_layout);
            transfers.push(transfer);
        }
        Self {
            residual: Residual::zeros(levels[0].domain()),
            levels,
            transfers,
            top: 0,
            iterations: 0,
            work_units,
            pace: 1.0,
            clock,
        }
    }

    /// It solves on the third grid, or on the last if there are fewer, and interpolates the result.
    pub fn rough(self) -> Self {
        Self { top: self.transfers.len().min(2), ..self }
    }

    /// The residual of the finest level, for the stopping test.
    pub fn evaluate_finest(&mut self) -> (Flow<'_>, &Residual) {
        let flow = self.levels[self.top].evaluate(&mut self.residual);
        self.clock.enter("stop");
        (flow, &self.residual)
    }

    pub fn finest(&mut self) -> &mut Level<'a> {
        &mut self.levels[self.top]
    }

    pub fn close_balances(&mut self) {
        self.clock.enter("last projection");
        // A flow carries its whole T, of which the heat that it has taken up may be a small part.
        let has_heated_zones = !self.finest().domain().heating.cells().is_empty();
        self.finest().conserve_mass(if has_heated_zones { 1e-11 } else { 1e-7 });
        if has_heated_zones {
            self.levels[self.top].conserve_heat(&mut self.residual);
        }
    }

    pub fn into_finest(mut self) -> (Level<'a>, Clock) {
        (1..=self.top).rev().for_each(|level| self.hand_up(level));
        self.clock.enter("results");
        (self.levels.swap_remove(0), self.clock)
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// Counts the work of another solve towards this one.
    pub fn charge(&mut self, work_units: f64) {
        self.work_units += work_units;
    }

    pub fn work_units(&self) -> f64 {
        self.work_units
    }

    /// The first half of a cycle: iterations on the finest grid.
    pub fn smooth_finest(&mut self, strategy: &Strategy, most_iterations: usize) {
        self.clock.enter("finest residual");
        self.levels[self.top].prepare();
        self.smooth(self.top, strategy.cycle.on_finest.min(most_iterations), strategy.damping);
    }

    /// The second half, once the finest level has been evaluated.
    pub fn correct_finest(&mut self, strategy: &Strategy, acceleration: Option<&mut Anderson>) {
        self.clock.enter("transfers");
        self.correct(self.top, self.bottom(self.top, strategy), strategy);
        if let Some(anderson) = acceleration {
            self.clock.enter("acceleration");
            let largest_factor = 0.5 * (1.0 + strategy.cycle.largest_factor);
            self.finest().change(|domain, state| anderson.mix(domain, state, largest_factor));
        }
    }

    /// A V-cycle from a prepared level down to `bottom`.
    fn cycle(&mut self, level: usize, bottom: usize, strategy: &Strategy) {
        self.smooth(level, strategy.cycle.before, strategy.damping);
        if level < bottom {
            self.levels[level].evaluate(&mut self.residual);
            self.correct(level, bottom, strategy);
        }
        self.levels[level].prepare();
        self.smooth(level, strategy.cycle.after, strategy.damping);
    }

    fn correct(&mut self, level: usize, bottom: usize, strategy: &Strategy) {
        if level == bottom {
            return;
        }
        let (finer, coarser) = self.levels.split_at_mut(level + 1);
        coarser[0].restrict_from(&finer[level], &self.residual, &self.transfers[level]);
        match level + 1 == bottom {
            true => self.smooth(bottom, strategy.cycle.on_coarsest, strategy.damping),
            false => self.cycle(level + 1, bottom, strategy),
        }
        let (fine, coarse, transfer) = self.pair(level);
        fine.correct_from(coarse, transfer, &strategy.cycle);
    }

    fn smooth(&mut self, level: usize, iterations: usize, mut damping: Damping) {
        let cells = |level: usize| self.levels[level].domain().cell_count() as f64;
        self.work_units += cells(level) / cells(0) * iterations as f64;
        self.iterations += if level == self.top { iterations } else { 0 };
        damping.least_rate *= self.pace;
        self.clock.enter(["finest iterations", "second grid's", "coarser grids'"][level.min(2)]);
        self.levels[level].smooth(&damping, iterations);
        self.clock.enter(if level == 0 { "finest residual" } else { "transfers" });
    }

    /// A level, the next coarser one, and the transfer between them.
    fn pair(&mut self, fine: usize) -> (&mut Level<'a>, &mut Level<'a>, &Transfer) {
        let (finer, coarser) = self.levels.split_at_mut(fine + 1);
        (&mut finer[fine], &mut coarser[0], &self.transfers[fine])
    }

    /// The coarsest level that a cycle from `top` visits.
    fn bottom(&self, top: usize, strategy: &Strategy) -> usize {
        top.saturating_add(strategy.cycle.coarser_levels).min(self.transfers.len())
    }

    /// The first guess on the finest level. A coarsest level that spoils it is dropped for good.
    pub fn start(&mut self, strategy: &Strategy, is_sound: impl Fn(Flow, &Residual) -> bool) {
        while !self.climb(strategy, &is_sound) {
            let spoiler = self.bottom(self.top, strategy);
            self.levels.truncate(spoiler);
            self.transfers.truncate(spoiler - 1);
            self.clear();
        }
    }

    /// Full multigrid: from rest on the coarsest level, each finer one starts from the one before.
    /// Returns whether the coarse levels stayed sound.
    fn climb(&mut self, strategy: &Strategy, is_sound: impl Fn(Flow, &Residual) -> bool) -> bool {
        let coarsest = self.bottom(self.top, strategy);
        self.levels[coarsest].start_from_rest();
        self.pace = 1.0;
        if coarsest > self.top {
            self.levels[coarsest].prepare();
            let tuning = &self.levels[0].domain().physics.problem.settings.tuning;
            let (iterations, largest_velocity_step) = (tuning.first_iterations, tuning.first_velocity_step);
            // From rest the response changes too fast for the pressure's matrix to be kept.
            self.smooth(coarsest, iterations, Damping { renewal: 1, largest_velocity_step, ..strategy.damping });
        }
        for top in (self.top + 1..=coarsest).rev() {
            for _ in 0..strategy.cycle.first_cycles {
                self.levels[top].prepare();
                self.cycle(top, self.bottom(top, strategy), strategy);
            }
            if !is_sound(self.levels[top].evaluate(&mut self.residual), &self.residual) {
                return false;
            }
            self.set_pace(top);
            self.hand_up(top);
        }
        true
    }

    /// Makes the flow of a level the first guess of the next finer one.
    pub fn hand_up(&mut self, level: usize) {
        self.clock.enter("set-up");
        let (fine, coarse, transfer) = self.pair(level - 1);
        fine.start_from(coarse, transfer);
    }

    pub fn set_pace(&mut self, level: usize) {
        let (domain, state) = (self.levels[level].domain(), self.levels[level].state());
        self.pace = (state.mean_speed(domain) / domain.physics.speed).min(1.0).sqrt();
    }

    /// Wipes out a flow that has run away.
    pub fn clear(&mut self) {
        self.levels = self.levels.drain(..).map(Level::cleared).collect();
    }
}
