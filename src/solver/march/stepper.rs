//! One implicit step: its first guess, its iteration, and whether it was too long.

use super::pace::Pace;
use super::past::{DEPTH, Distance, Trail, go_half_back};
use super::statement::Timing;
use super::tuning::{
    self, BRISK, ITERATION, NOISE, RESOLUTION, SHORTEST_STEP, SLOW_RATE, STEP_RATIO, SWINGING, WORTH_A_DEGREE,
};
use crate::cycle::Hierarchy;
use crate::discrete::{Physics, State, blank_fields};
use crate::problem::statement::DrivenBy;
use crate::problem::tuning::Strategy;
use crate::problem::unknowns::Fields;
use crate::run::runaway::has_run_away;
use crate::run::strategy::ladder;

/// Why no step could be taken.
pub enum Failure {
    Diverged,
    /// The problem has no values at that time.
    Refused(String),
}

/// How far the state of a step lies from other states.
#[derive(Clone, Copy)]
struct Attempt {
    /// From that before the last round of iterations.
    last: Distance,
    /// From the parabola through the last steps: a measure of the error of the step.
    surprise: Distance,
    /// From that of the step before.
    change: Distance,
    /// From the line through the last two steps, once the iteration has ended.
    off_line: f64,
    is_converged: bool,
}

pub struct Stepper<'a> {
    physics: &'a Physics<'a>,
    timing: &'a Timing,
    /// The level that it moves.
    pub top: usize,
    pub pace: Pace,
    pub trail: Trail,
    /// The line and the parabola through the last states, at the end of the step.
    guesses: [State; 2],
    /// The fields before the last round of iterations.
    before: Fields,
    /// To try in turn: two brisk ones, and then those of a steady run.
    strategies: Vec<Strategy>,
}

impl<'a> Stepper<'a> {
    /// Starts from the present state of the level `top`.
    pub fn new(hierarchy: &mut Hierarchy<'a>, top: usize, timing: &'a Timing, pace: Pace) -> Self {
        let (level, mut trail) = (hierarchy.level(top), Trail::default());
        let (domain, physics) = (level.domain(), level.domain().physics);
        trail.push(domain, level.state());
        let mut strategies: Vec<Strategy> = ladder(physics).into_iter().map(|(strategy, _)| strategy).collect();
        strategies.splice(..0, tuning::strategies(strategies[0]));
        // A step that adapts is shortened before it needs the cautious ones.
        strategies.truncate(if timing.step.is_some() { usize::MAX } else { BRISK + 1 });
        Self {
            physics,
            timing,
            top,
            pace,
            trail,
            guesses: [(); 2].map(|()| State::blank(domain)),
            before: blank_fields(domain),
            strategies,
        }
    }

    /// Takes a step, and returns how far the state has moved.
    pub fn advance(&mut self, hierarchy: &mut Hierarchy) -> Result<f64, Failure> {
        let passage = self.passage();
        let shortest = SHORTEST_STEP * passage.min(self.timing.end.unwrap_or(passage)).max(1e-3 * self.pace.time);
        loop {
            self.pace.wanted = self.pace.wanted.max(shortest);
            let time = self.pace.next_time(self.timing, passage);
            let attempt = self.solve(hierarchy, time)?;
            let factor = attempt.filter(|attempt| attempt.is_converged).map_or(0.0, |attempt| self.factor(attempt));
            if self.timing.step.is_some() || factor >= STEP_RATIO[0] || self.pace.wanted <= shortest {
                return attempt.map(|attempt| self.accept(hierarchy, time, attempt, factor)).ok_or(Failure::Diverged);
            }
            self.pace.wanted = (time - self.pace.time) * factor.max(STEP_RATIO[0].powi(2));
        }
    }

    /// The time in which the flow passes its own width.
    pub fn passage(&self) -> f64 {
        1.0 / self.physics.frequency()
    }

    /// Gives the level the state of the last step.
    pub fn go_back(&self, hierarchy: &mut Hierarchy) {
        hierarchy.level(self.top).change(|domain, state| self.trail.0[0].copy_to(domain, state));
    }

    fn accept(&mut self, hierarchy: &mut Hierarchy, time: f64, attempt: Attempt, factor: f64) -> f64 {
        let (level, pace) = (hierarchy.level(self.top), &mut self.pace);
        // Where the iteration is slow, a parabola amplifies what it leaves. A line then guesses as well, and does not.
        let misses = [attempt.change.transported, attempt.off_line, attempt.surprise.transported];
        pace.degree = misses.windows(2).take_while(|pair| pair[1] < WORTH_A_DEGREE * pair[0]).count();
        self.trail.push(level.domain(), level.state());
        pace.move_to(time, factor);
        pace.unconverged += usize::from(!attempt.is_converged);
        pace.unresolved += usize::from(attempt.is_converged && factor < STEP_RATIO[0]);
        pace.distances = [pace.distances[0] + attempt.last.transported, pace.distances[1] + attempt.change.transported];
        attempt.change.transported
    }

    /// By how much the step should change. For a wave of frequency w the surprise is (w dt)^2 times the change,
    /// so a weak instability is followed as closely as a strong one.
    fn factor(&self, Attempt { change, surprise, off_line, .. }: Attempt) -> f64 {
        if self.trail.0.len() < DEPTH {
            return 1.0;
        }
        let Timing { resolves_history: is_history, refinement, .. } = *self.timing;
        let resolution = RESOLUTION[usize::from(is_history)] / refinement.powi(2);
        // The surprise is also w dt times the distance from the line, in which a slow drift cannot hide a fast wave.
        let of_wave = if is_history { resolution.sqrt() * off_line } else { f64::INFINITY };
        let noise = NOISE[1 + usize::from(is_history)] * self.physics.problem.settings.tolerance / refinement.powi(3);
        (((resolution * change.transported).min(of_wave) + noise) / (surprise.transported + f64::MIN_POSITIVE)).sqrt()
    }

    /// Solves for the state at a time, with one strategy after another. `None` if the flow runs away with the last.
    fn solve(&mut self, hierarchy: &mut Hierarchy, time: f64) -> Result<Option<Attempt>, Failure> {
        if let Some(schedule) = &self.timing.schedule {
            hierarchy.pose(&(schedule.at)(self.physics.problem, time).map_err(Failure::Refused)?);
        }
        let (domain, ages) = (hierarchy.level(self.top).domain_mut(), &self.pace.ages(time)[..self.trail.0.len()]);
        let rate = self.trail.set_past(domain, ages);
        // A start has no pressure, and the first step's may be that of a jolt.
        let pressures = self.pace.steps.saturating_sub(1);
        for (states, guess) in (2..).zip(&mut self.guesses) {
            self.trail.predict(domain, &ages[..ages.len().min(states)], pressures, guess);
        }
        let guess = self
            .pace
            .degree
            .checked_sub(1)
            .map_or(&self.trail.0[0], |line_or_parabola| &self.guesses[line_or_parabola.min(1)]);
        hierarchy.level(self.top).change(|domain, state| guess.copy_to(domain, state));
        let mut attempt = None;
        let is_thorough = self.is_held_by_noise(rate);
        for number in (if is_thorough { BRISK } else { 0 })..self.strategies.len() {
            attempt = self.iterate(hierarchy, self.strategies[number], rate, is_thorough);
            match attempt {
                Some(Attempt { is_converged: true, .. }) => break,
                Some(_) => {}
                None => {
                    hierarchy.clear();
                    self.go_back(hierarchy);
                }
            }
        }
        Ok(attempt)
    }

    /// In a long step a brisk iteration leaves an error that the next guess amplifies. The parabola then guesses no better
    /// than the line, and that noise, not the flow, would set the step: as while a solid warms up in a steady stream.
    fn is_held_by_noise(&self, rate: f64) -> bool {
        let is_long = rate < SLOW_RATE * self.physics.frequency();
        self.timing.step.is_none() && self.trail.0.len() == DEPTH && self.pace.degree < 2 && is_long
    }

    /// Rounds of iterations, until one changes the state by little beside the error of the step itself.
    fn iterate(
        &mut self,
        hierarchy: &mut Hierarchy,
        mut strategy: Strategy,
        rate: f64,
        is_thorough: bool,
    ) -> Option<Attempt> {
        hierarchy.set_rate(rate);
        hierarchy.level(self.top).change(|domain, state| {
            if let Some(DrivenBy::Force(force)) = domain.drive.map(|drive| drive.by) {
                state.driving_force = force;
            }
        });
        // This puts the derivative's share on the diagonal of every transport equation.
        strategy.damping.least_rate = strategy.damping.least_rate.max(rate / self.physics.frequency());
        // The smooth part of the guess's error changes too little in an iteration to be noticed, and adds up.
        hierarchy.correct_from_below(self.top, &strategy);
        hierarchy.relax(self.top, &strategy, 1);
        let mut attempt = None;
        for round in 0..strategy.cycle.patience {
            hierarchy.level(self.top).change(|domain, state| state.copy_fields_to(domain, &mut self.before));
            if round == 0 {
                hierarchy.relax_on(self.top, &strategy);
            } else {
                hierarchy.correct_from_below(self.top, &strategy);
                hierarchy.relax(self.top, &strategy, strategy.cycle.on_finest);
            }
            let (earlier, now) = (attempt, *attempt.insert(self.measure(hierarchy, rate)?));
            if now.is_converged && (round > 0 || !is_thorough) {
                break;
            }
            if earlier.is_some_and(|earlier: Attempt| now.last.transported > SWINGING * earlier.last.transported) {
                hierarchy.level(self.top).change(|domain, state| go_half_back(domain, &self.before, state));
            }
        }
        hierarchy.prepare(self.top);
        let level = hierarchy.level(self.top);
        let off_line = Distance::between(level.domain(), &self.guesses[0].fields, &level.state().fields).transported;
        attempt.map(|attempt| Attempt { off_line, ..attempt })
    }

    /// `None` if the flow has run away.
    fn measure(&self, hierarchy: &mut Hierarchy, rate: f64) -> Option<Attempt> {
        let flow = hierarchy.level(self.top).flow();
        let [last, surprise, change] = [&self.before, &self.guesses[1].fields, &self.trail.0[0].fields]
            .map(|fields| Distance::between(flow.domain, fields, &flow.state.fields));
        let tolerance = self.physics.problem.settings.tolerance;
        let ([of_surprise, of_change], noise) = (ITERATION.map(|multiple| multiple * tolerance), NOISE[0] * tolerance);
        let allowed = |part: fn(Distance) -> f64| of_surprise * part(surprise) + of_change * part(change) + noise;
        // The pressure that makes a given change of velocity grows as the step shrinks.
        let of_pressure =
            tuning::PRESSURE_SLACK * allowed(|own| own.pressure) + noise * rate / self.physics.frequency();
        let is_converged = last.transported <= allowed(|own| own.transported) && last.pressure <= of_pressure;
        let is_sound = last.pressure.is_finite() && !has_run_away(flow, last.transported, 1.0);
        is_sound.then_some(Attempt { last, surprise, change, off_line: 0.0, is_converged })
    }
}
