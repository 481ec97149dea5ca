//! A march from its start to its end.

use super::means::{Mark, Means};
use super::outcome::{Course, Marched, Moment, Witness};
use super::pace::Pace;
use super::regime::{self, Regime, Span};
use super::rhythm::Rhythm;
use super::saved::{Saved, Story, stored};
use super::stage::{Onset, Stage};
use super::statement::Timing;
use super::stepper::Failure;
use super::track::Track;
use super::tuning::{LONGEST_LAG, MOST_STEPS, UNCONVERGED_SHARE};
use crate::cycle::Hierarchy;
use crate::discrete::{Condition, Domain, Physics, fluid_grid};
use crate::problem::outcome::{Progress, Solution, Status};
use crate::problem::statement::Problem;
use rans2d_base::clock::Clock;
use rans2d_numerics::grid::Placement;

/// Marches on the current thread pool. The `problem` sets the scales, so it should be that of a typical time.
pub fn march(problem: &Problem, timing: &Timing, onset: Onset, witness: &mut dyn Witness) -> Marched {
    rayon::scope(|_| {
        let (clock, placement) = (Clock::start("set-up"), Placement::new(&problem.mesh));
        let layout = placement.layout();
        let grid = fluid_grid(problem, &layout);
        let conditions = Condition::on(problem, &grid);
        let physics = Physics::with_start(problem, &grid, &conditions, timing.start.unwrap_or_default());
        let domain = Domain::new(&physics, &layout, grid, conditions).corrected_on(&placement);
        let hierarchy = Hierarchy::new(domain, layout, 0.0, clock);
        let mut stage = Stage { physics: &physics, timing, hierarchy, placement };
        let (track, means) = stage.begin(onset, &mut || witness.should_stop());
        witness.begun(track.stepper.pace.time, stage.solution());
        let mut march = March { stage, track, means };
        let ending = march.run(witness);
        march.finish(ending)
    })
}

/// A march on the finest grid.
struct March<'a> {
    stage: Stage<'a>,
    track: Track<'a>,
    means: Means,
}

impl March<'_> {
    fn tolerance(&self) -> f64 {
        self.stage.physics.problem.settings.tolerance
    }

    fn span(&self) -> Span {
        let Timing { average_from, schedule, .. } = self.stage.timing;
        let constant_from = schedule.as_ref().map_or(0.0, |schedule| schedule.constant_from);
        self.track.span(average_from.unwrap_or(0.0), constant_from, self.tolerance())
    }

    fn run(&mut self, witness: &mut dyn Witness) -> Result<Status, Failure> {
        let (mut span, first) = (self.span(), self.track.stepper.pace.steps);
        loop {
            let pace = &self.track.stepper.pace;
            match self.stage.timing.end {
                Some(end) if pace.has_reached(end) => return Ok(Status::Converged),
                None if span.is_settled(self.tolerance()) => return Ok(Status::Converged),
                None if pace.steps - first >= MOST_STEPS => return Ok(Status::IterationLimit),
                _ if pace.steps > 0 && witness.should_stop() => return Ok(Status::Interrupted),
                _ => {}
            }
            let (start, has_closed) = (pace.time, self.track.advance(&mut self.stage.hierarchy)?);
            let mut flow = self.stage.prepared_solution();
            self.add_to_means(start, has_closed, &mut flow);
            span = if has_closed { self.span() } else { span };
            let (Pace { time, steps, .. }, progress) = (&self.track.stepper.pace, self.progress(span.error));
            witness.step_done(&Moment { time: *time, steps: *steps, progress, span }, flow, &|| self.saved());
        }
    }

    fn add_to_means(&mut self, start: f64, has_closed: bool, flow: &mut Solution) {
        let (Timing { end, average_from, .. }, now) = (self.stage.timing, self.track.stepper.pace.time);
        let closed = self.track.rhythm.closed.back().filter(|_| has_closed);
        let of_stretch = closed.map(|closed| Mark { time: closed.end(), stretch: Some(closed.number) });
        // A run that finds its own end averages over whole cycles.
        let is_first =
            |mark: &Mark| self.means.marks.iter().all(|own| own.stretch.is_some()) && Some(mark.time) >= *average_from;
        let first = match end {
            Some(_) => average_from.filter(|from| (start..now).contains(from)),
            None => average_from.and(of_stretch).filter(is_first).map(|mark| mark.time),
        };
        self.means.add(
            [start, now],
            flow,
            first.map(|time| Mark { time, stretch: None }).into_iter().chain(of_stretch),
        );
        if let Some(last) = closed.map(|closed| closed.number) {
            self.means
                .retain(|own| own + LONGEST_LAG >= last || own.is_power_of_two() && own >= regime::left_out(last));
        }
    }

    fn progress(&self, error: f64) -> Progress {
        let hierarchy = &self.stage.hierarchy;
        Progress { iterations: hierarchy.iterations(), work_units: hierarchy.work_units(), residuals: vec![], error }
    }

    fn saved(&self) -> Saved {
        let (Stage { hierarchy, placement, .. }, Track { stepper, rhythm, .. }) = (&self.stage, &self.track);
        let (iterations, work_units, marks) =
            (hierarchy.iterations(), hierarchy.work_units(), self.means.marks.clone());
        Saved {
            story: Story { pace: stepper.pace.clone(), rhythm: rhythm.clone(), marks, iterations, work_units },
            states: stepper.trail.0.iter().map(|state| stored(hierarchy.finest_domain(), state, placement)).collect(),
            sums: self.means.arrays(),
        }
    }

    /// The span that the means are taken over.
    fn last_span(&self) -> Span {
        let (Timing { end, average_from, schedule, .. }, now) = (self.stage.timing, self.track.stepper.pace.time);
        let Rhythm { closed, open, .. } = &self.track.rhythm;
        let is_constant = schedule.as_ref().is_none_or(|schedule| schedule.constant_from <= now);
        let rest = closed
            .back()
            .filter(|_| is_constant && open.duration > 0.0)
            .map(|before| regime::rest(before, open, self.tolerance()));
        let span = match (rest.filter(|rest| end.is_some() && rest.is_settled(self.tolerance())), self.span()) {
            (Some(rest), _) => Span { from: now, to: now, ..rest },
            // The flow has begun to move again.
            (None, span) if span.regime == Regime::Steady && open.motion > self.tolerance() => {
                Span { regime: Regime::Transient, from: 0.0, error: f64::INFINITY, ..span }
            }
            (None, span) => span,
        };
        let kept = self.means.marks.iter().find(|mark| mark.stretch.is_none());
        match (end, *average_from) {
            (Some(_), Some(from)) => Span { from, to: now, ..span },
            (None, Some(from)) if span.regime != Regime::Steady => {
                Span { from: kept.map_or(from, |mark| mark.time), ..span }
            }
            _ => span,
        }
    }

    /// That of the means. Those over a given span of a transient are what they are, so only the iteration's is left.
    fn error(&self, span: Span, status: Status) -> f64 {
        let Timing { end, average_from, schedule, .. } = self.stage.timing;
        let is_forced =
            end.is_some() && average_from.is_some() && schedule.is_some() && !span.is_settled(self.tolerance());
        let is_transient = status == Status::Converged && (is_forced || span.error.is_infinite());
        let [left, travelled] = self.track.stepper.pace.distances;
        if is_transient { left / (travelled + f64::MIN_POSITIVE) } else { span.error }
    }

    fn finish(mut self, ending: Result<Status, Failure>) -> Marched {
        let (saved, span, pace) = (self.saved(), self.last_span(), self.track.stepper.pace.clone());
        self.stage.pose(pace.time);
        self.track.stepper.go_back(&mut self.stage.hierarchy);
        let (status, refusal) = match ending {
            Ok(Status::Converged) if pace.unconverged as f64 > UNCONVERGED_SHARE * pace.steps as f64 => {
                (Status::Stalled, None)
            }
            Ok(status) => (status, None),
            Err(Failure::Diverged) => (Status::Diverged, None),
            Err(Failure::Refused(cause)) => (Status::Diverged, Some(cause)),
        };
        let progress @ Progress { iterations, work_units, error, .. } = self.progress(self.error(span, status));
        let (levels, history) = (self.stage.hierarchy.depth(), vec![progress]);
        let last = Solution { status, iterations, work_units, levels, history, error, ..self.stage.solution() };
        let mut mean = last.clone();
        let [from, to] = self.means.average([span.from, span.to], pace.time, &mut mean);
        let Pace { time, steps, lengths: [step, _], unconverged, unresolved, .. } = pace;
        let course = Course { span: Span { from, to, ..span }, time, steps, step, unconverged, unresolved, refusal };
        Marched { mean, last, course, saved }
    }
}
