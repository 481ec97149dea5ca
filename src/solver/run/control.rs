//! Cycles with one strategy after another, until one converges.

use super::forecast::Forecast;
use super::gauges;
use super::monitor::{entrainment_weight, largest_residual, scaled_residuals};
use super::results;
use super::runaway::has_run_away;
use super::strategy::ladder;
use super::watch::{USABLE_ERROR, Verdict, Watch};
use crate::cycle::{Anderson, Hierarchy, from_snapshot};
use crate::discrete::{Flow, Physics, State};
use crate::problem::outcome::{Observer, Progress, Snapshot, Solution, Status};
use crate::problem::tuning::Strategy;
use rans2d_numerics::grid::Placement;

type Solve<'s> = &'s dyn Fn(&mut dyn Observer) -> Solution;

/// Where a run begins.
pub enum Origin<'s> {
    /// With a way to a rough solution, should that fail.
    Rest(Option<Solve<'s>>),
    /// It gets one try.
    Stored(&'s Snapshot),
    /// It chooses the solution, and so serves every try.
    Laminar(&'s Snapshot),
}

impl Origin<'_> {
    fn snapshot(&self) -> Option<&Snapshot> {
        match self {
            Self::Rest(_) => None,
            Self::Stored(snapshot) | Self::Laminar(snapshot) => Some(snapshot),
        }
    }
}

pub struct Run<'a> {
    physics: &'a Physics<'a>,
    hierarchy: Hierarchy<'a>,
    placement: Placement<'a>,
    observer: &'a mut dyn Observer,
    history: Vec<Progress>,
    fallbacks: Vec<String>,
    /// The state at the last step of progress, to go back to.
    sound: Option<State>,
}

impl<'a> Run<'a> {
    pub fn new(
        physics: &'a Physics,
        hierarchy: Hierarchy<'a>,
        placement: Placement<'a>,
        observer: &'a mut dyn Observer,
    ) -> Self {
        Self { physics, hierarchy, placement, observer, history: vec![], fallbacks: vec![], sound: None }
    }

    /// Each strategy goes on from where the last one stalled, or from its last sound state.
    pub fn converge(&mut self, mut origin: Origin) -> Status {
        let (problem, ladder) = (self.physics.problem, ladder(self.physics));
        let is_small = problem.mesh.cell_count() <= problem.settings.tuning.acceleration.most_cells;
        self.begin(origin.snapshot(), &ladder[0].0);
        // A start from nothing is cheap to repeat, so the first attempt from it keeps no sound state.
        let mut status = self.attempt(&ladder[0].0, is_small, matches!(origin, Origin::Stored(_)));
        for (strategy, remedy) in &ladder[1..] {
            if !matches!(status, Status::Stalled | Status::Diverged) || self.iterations_left() == 0 {
                break;
            }
            self.record_remedy(status, remedy);
            if let Some(rough) = self.rough_start(&mut origin) {
                self.fallbacks
                    .push("They had never been low: began again from a rough solution on a coarse grid.".into());
                self.clear();
                self.begin(Some(&rough), strategy);
            } else if status == Status::Diverged && !self.go_back() {
                self.begin_again(&mut origin, strategy);
            }
            status = self.attempt(strategy, true, true);
        }
        // The last strategy's two grids barely move a slow eddy, such as that of a closed cavity.
        if status == Status::Stalled && !self.is_usable() && self.hierarchy.depth() > 2 {
            self.record_remedy(status, "went back to long steps on all grids");
            status = self.attempt(&ladder[1].0, true, true);
        }
        if status == Status::Stalled && self.is_usable() { Status::Converged } else { status }
    }

    fn record_remedy(&mut self, status: Status, remedy: &str) {
        let fault = if status == Status::Stalled { "stalled" } else { "grew" };
        let iterations = self.hierarchy.iterations();
        self.fallbacks.push(format!("After {iterations} iterations the residuals {fault}: {remedy}."));
    }

    /// A run that has failed far from any solution may only have come the wrong way. It gets one other start.
    fn rough_start(&mut self, origin: &mut Origin) -> Option<Snapshot> {
        let Origin::Rest(solve_roughly) = origin else { return None };
        let least = self.history.iter().map(|cycle| largest_residual(&cycle.residuals)).fold(f64::INFINITY, f64::min);
        let rough =
            solve_roughly.take().filter(|_| least > self.physics.problem.settings.tuning.rough.far)?(self.observer);
        self.hierarchy.charge(rough.work_units);
        (rough.status == Status::Converged).then_some(rough.state)
    }

    fn begin_again(&mut self, origin: &mut Origin, strategy: &Strategy) {
        if let Origin::Stored(_) = origin {
            self.fallbacks.push("No sound state had come of the given start: began afresh.".into());
            *origin = Origin::Rest(None);
        }
        self.begin(origin.snapshot(), strategy);
    }

    /// Whether only the weight of entrainment keeps the residual from being low, and the error is small even so.
    fn is_usable(&self) -> bool {
        let (settings, last) = (&self.physics.problem.settings, &self.history[self.history.len() - 1]);
        let is_low = |&(_, residual): &(_, f64)| settings.tuning.stop.least_weight * residual < settings.tolerance;
        last.error <= USABLE_ERROR && last.residuals.iter().all(is_low)
    }

    fn iterations_left(&self) -> usize {
        self.physics.problem.settings.max_iterations - self.hierarchy.iterations()
    }

    fn begin(&mut self, start: Option<&Snapshot>, strategy: &Strategy) {
        let Some(snapshot) = start else {
            return self.hierarchy.start(strategy, |flow, rows| {
                !has_run_away(flow, largest_residual(&scaled_residuals(flow, rows)), 1.0)
            });
        };
        self.hierarchy.finest().change(|domain, state| from_snapshot(domain, state, snapshot, &self.placement));
        self.hierarchy.set_pace(0);
    }

    /// Clears every level of what has run away, and returns whether there was a sound state to take up.
    fn go_back(&mut self) -> bool {
        let sound = self.sound.take();
        self.clear();
        sound.map(|sound| self.hierarchy.finest().change(|_, state| *state = sound)).is_some()
    }

    fn clear(&mut self) {
        self.sound = None;
        self.hierarchy.clear();
    }

    /// Cycles until the run ends or the strategy fails.
    fn attempt(&mut self, strategy: &Strategy, is_accelerated: bool, keeps_copies: bool) -> Status {
        let settings = &self.physics.problem.settings;
        let (mut watch, mut anderson) =
            (Watch::new(&settings.tuning.stop, strategy.cycle.patience, settings.tolerance), Anderson::default());
        let (mut forecast, mut cycles) = (Forecast::default(), 0);
        loop {
            cycles += 1;
            self.hierarchy.smooth_finest(strategy, self.iterations_left());
            let Some((residual, error)) = self.measure(&mut forecast, watch.mark()) else { return Status::Diverged };
            match watch.judge(residual, error) {
                Verdict::Converged => return Status::Converged,
                _ if self.iterations_left() == 0 => return Status::IterationLimit,
                _ if self.observer.should_stop() => return Status::Interrupted,
                Verdict::Stalled => return Status::Stalled,
                Verdict::Progress if keeps_copies && cycles > 1 && residual < 0.1 => self.keep(),
                Verdict::Progress | Verdict::Undecided => {}
            }
            let is_mixed = is_accelerated && cycles > strategy.cycle.unmixed_cycles;
            self.hierarchy.correct_finest(strategy, is_mixed.then_some(&mut anderson));
        }
    }

    /// Evaluates the finest level and reports on it. Returns the largest scaled residual and the error,
    /// unless the flow has run away from the `least` residual.
    fn measure(&mut self, forecast: &mut Forecast, least: f64) -> Option<(f64, f64)> {
        let (iterations, work_units) = (self.hierarchy.iterations(), self.hierarchy.work_units());
        let (flow, rows) = self.hierarchy.evaluate_finest();
        let residuals = scaled_residuals(flow, rows);
        let residual = largest_residual(&residuals) * entrainment_weight(flow);
        let (limits, is_sound) = (&self.physics.problem.settings.tuning.stop, !has_run_away(flow, residual, least));
        let error = forecast.error(limits, residual, |gauges| gauges::read(flow, gauges));
        let progress = Progress { iterations, work_units, residuals, error };
        // A flow that has run away is no checkpoint.
        if is_sound {
            self.observer.cycle_done(&progress, &|| results::snapshot(flow, &self.placement));
        }
        self.history.push(progress);
        is_sound.then_some((residual, error))
    }

    fn keep(&mut self) {
        let level = self.hierarchy.finest();
        level.state().copy_to(level.domain(), self.sound.get_or_insert_with(|| State::blank(level.domain())));
    }

    pub fn finish(mut self, status: Status) -> Solution {
        let has_diverged = status == Status::Diverged;
        let has_state = !has_diverged || self.go_back();
        if !has_state {
            self.hierarchy.finest().start_from_rest();
        } else if !has_diverged {
            self.hierarchy.close_balances();
        }
        let Self { mut hierarchy, placement, history, fallbacks, .. } = self;
        let (iterations, work_units) = (hierarchy.iterations(), hierarchy.work_units());
        let error = history.last().filter(|_| !has_diverged).map_or(f64::INFINITY, |last| last.error);
        let worst = history.last().and_then(|last| last.residuals.iter().max_by(|a, b| a.1.total_cmp(&b.1)));
        let worst = worst.filter(|_| status != Status::Converged).map(|&(equation, _)| equation);
        let trouble = worst.and_then(|equation| {
            let (flow, rows) = hierarchy.evaluate_finest();
            results::trouble(flow.domain, rows, equation)
        });
        let (levels, (level, clock)) = (hierarchy.depth(), hierarchy.into_finest());
        let (domain, state, mut derived) = level.into_parts();
        derived.update(&domain, &state);
        let flow = Flow { domain: &domain, state: &state, derived: &derived };
        let solution = results::solution(flow, &placement, status);
        let phases = clock.stop();
        Solution { has_state, phases, history, error, levels, iterations, work_units, trouble, fallbacks, ..solution }
    }
}
