//! The grids of a march, and the ways in which it begins on them.

use super::disturbance::disturb;
use super::means::Means;
use super::pace::Pace;
use super::past::DEPTH;
use super::rhythm::Rhythm;
use super::saved::{Saved, restored};
use super::statement::Timing;
use super::stepper::Stepper;
use super::track::Track;
use super::tuning::{FEWEST_CELLS, FIRST_STEP, STEADY_ITERATIONS};
use crate::cycle::{Hierarchy, from_snapshot};
use crate::discrete::{Physics, State};
use crate::problem::outcome::{Snapshot, Solution, Status};
use crate::problem::statement::{Problem, Settings, Start};
use crate::run::runaway::has_run_away;
use crate::run::strategy::ladder;
use crate::run::{results, solve};
use rans2d_numerics::grid::Placement;

/// The share of the inflow to which the fluxes of a start conserve mass.
const IMBALANCE: f64 = 1e-7;

/// How a march begins.
pub enum Onset<'a> {
    /// From this steady flow, or else the problem's own, with a disturbance.
    Disturbed(Option<&'a Snapshot>),
    From(&'a Snapshot),
    /// Where an earlier one left off.
    Resumed(Box<Saved>),
}

pub struct Stage<'a> {
    pub physics: &'a Physics<'a>,
    pub timing: &'a Timing,
    pub hierarchy: Hierarchy<'a>,
    pub placement: Placement<'a>,
}

impl<'a> Stage<'a> {
    /// The track on the finest grid, and the means so far.
    pub fn begin(&mut self, onset: Onset, should_stop: &mut dyn FnMut() -> bool) -> (Track<'a>, Means) {
        let first = self.pose(0.0);
        let track = match onset {
            Onset::Resumed(saved) => return self.resume(*saved),
            Onset::Disturbed(None) => self.rehearse(should_stop).unwrap_or_else(|| {
                let steady = self.steady_flow(first);
                self.start_from(&steady, true)
            }),
            Onset::Disturbed(Some(start)) => self.start_from(start, true),
            Onset::From(start) => self.start_from(start, false),
        };
        (track, Means::default())
    }

    /// Gives the grids the problem at a time, and returns it. A fault in it is left for the next step to find.
    pub fn pose(&mut self, time: f64) -> Problem {
        let then = self.timing.schedule.as_ref().and_then(|schedule| (schedule.at)(self.physics.problem, time).ok());
        then.inspect(|then| self.hierarchy.pose(then)).unwrap_or_else(|| self.physics.problem.clone())
    }

    /// The present flow, with all that follows from it derived anew.
    pub fn solution(&mut self) -> Solution {
        self.hierarchy.prepare(0);
        self.prepared_solution()
    }

    pub fn prepared_solution(&mut self) -> Solution {
        results::solution(self.hierarchy.finest().flow(), &self.placement, Status::Converged)
    }

    fn steady_flow(&mut self, problem: Problem) -> Snapshot {
        let max_iterations = problem.settings.max_iterations.min(STEADY_ITERATIONS);
        let settings = Settings { max_iterations, ..problem.settings.clone() };
        let steady = solve(&Problem { settings, ..problem }, None, &mut ());
        self.hierarchy.count_from(steady.iterations, self.hierarchy.work_units() + steady.work_units);
        steady.state
    }

    fn start_from(&mut self, start: &Snapshot, is_disturbed: bool) -> Track<'a> {
        let level = self.hierarchy.finest();
        level.change(|domain, state| from_snapshot(domain, state, start, &self.placement));
        if is_disturbed {
            level.change(disturb);
        }
        // The stored fluxes of a flow that is left as it is hold more than its velocity tells.
        self.set_out(0, is_disturbed || start.fluxes.is_empty(), Pace::default(), Rhythm::default())
    }

    /// Sets out from the state of the level `top`, once that conserves mass. Any step that `pace` wants is halved.
    fn set_out(&mut self, top: usize, needs_fluxes: bool, Pace { wanted, .. }: Pace, rhythm: Rhythm) -> Track<'a> {
        let (level, passage) = (self.hierarchy.level(top), 1.0 / self.physics.frequency());
        if needs_fluxes {
            level.take_first_guess(&vec![passage; level.domain().grid.shape.places()], IMBALANCE);
        }
        let wanted =
            if wanted > 0.0 { 0.5 * wanted } else { FIRST_STEP * passage.min(self.timing.end.unwrap_or(passage)) };
        Track::new(Stepper::new(&mut self.hierarchy, top, self.timing, Pace { wanted, ..Pace::default() }), rhythm)
    }

    /// Where only the final oscillation matters, lets the coarser grids in turn find it, and hands it to the finest.
    fn rehearse(&mut self, should_stop: &mut dyn FnMut() -> bool) -> Option<Track<'a>> {
        let (settings, Timing { end, average_from, schedule, .. }) = (&self.physics.problem.settings, self.timing);
        let is_free =
            end.is_none() && average_from.is_none() && schedule.is_none() && settings.start == Start::Turbulent;
        self.coarsest_of_use().filter(|_| is_free)?;
        self.hierarchy.start(&ladder(self.physics)[0].0, |flow, _| !has_run_away(flow, 0.0, 1.0));
        let coarsest = self.coarsest_of_use()?;
        self.hierarchy.level(coarsest).change(disturb);
        let mut track = self.set_out(coarsest, true, Pace::default(), Rhythm::default());
        for top in (1..=coarsest).rev() {
            let oscillates = track.rehearse(&mut self.hierarchy, settings.tolerance, &mut *should_stop);
            self.hierarchy.level(top).domain_mut().time.past = None;
            if !oscillates {
                return None;
            }
            self.hierarchy.hand_up(top);
            track = self.set_out(top - 1, true, track.stepper.pace, track.rhythm.carried_over());
        }
        Some(track)
    }

    fn coarsest_of_use(&mut self) -> Option<usize> {
        let coarse = 1..self.hierarchy.depth();
        coarse.take_while(|&level| self.hierarchy.level(level).domain().grid.cell_count >= FEWEST_CELLS).last()
    }

    /// A march that does not fit this problem only gives its last flow for a start.
    fn resume(&mut self, Saved { story, states, sums }: Saved) -> (Track<'a>, Means) {
        let (domain, placement) = (self.hierarchy.finest_domain(), &self.placement);
        let trail: Option<Vec<State>> = states.iter().map(|state| restored(domain, state, placement)).collect();
        let resumed = trail.filter(|trail| (1..=DEPTH).contains(&trail.len())).and_then(|trail| {
            self.pose(story.pace.time);
            self.hierarchy.count_from(story.iterations, story.work_units);
            self.hierarchy.finest().change(|_, state| state.clone_from(&trail[0]));
            let mut track = Track::new(Stepper::new(&mut self.hierarchy, 0, self.timing, story.pace), story.rhythm);
            track.stepper.trail.0 = trail.into();
            let means = Means::restored(story.marks, sums, &mut self.solution())?;
            track.fits(&mut self.hierarchy).then_some((track, means))
        });
        resumed
            .unwrap_or_else(|| self.begin(Onset::From(states.first().unwrap_or(&Snapshot::default())), &mut || false))
    }
}
