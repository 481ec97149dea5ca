//! Following an unsteady run: its history, its series of fields and its checkpoints.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::case::{Case, Time};
use crate::output::checkpoint::{self, Restart};
use crate::output::{Folder, WriteError, unsteady};
use crate::post::{Frame, History, Quantity, Record, Results, Resumption, Series, recorded_names};
use rans2d_solver::march::{self, Marched, Moment, Onset, Saved, Witness};
use rans2d_solver::{Observer, Snapshot, Solution};

/// The pictures of the animation.
const FRAMES: usize = 20;

/// An observer that also takes the files of a run as they come.
pub trait Follower: Observer {
    /// Returns whether it is time for a checkpoint.
    fn step_done(&mut self, moment: &Moment) -> bool;

    fn folder(&mut self) -> Option<&mut Folder> {
        None
    }

    /// A file could not be written. The run goes on.
    fn failed(&mut self, _error: &WriteError) {}
}

/// Passes each step on as if it were a cycle.
pub struct AsCycles<'a>(pub &'a mut dyn Observer);

impl Observer for AsCycles<'_> {
    fn cycle_done(&mut self, progress: &rans2d_solver::Progress, state: &dyn Fn() -> Snapshot) {
        self.0.cycle_done(progress, state);
    }

    fn should_stop(&mut self) -> bool {
        self.0.should_stop()
    }
}

impl Follower for AsCycles<'_> {
    fn step_done(&mut self, moment: &Moment) -> bool {
        self.cycle_done(&moment.progress, &Snapshot::default);
        false
    }
}

/// The inlets of the `case` have been developed.
pub fn march(case: &Case, time: &Time, restart: Option<Restart>, follower: &mut dyn Follower) -> Results {
    let (state, earlier) = restart.map_or((None, None), |Restart { state, march }| (Some(state), march));
    let is_foreign = earlier.as_ref().is_some_and(|earlier| earlier.fingerprint != time.fingerprint);
    let mut earlier = earlier.filter(|_| !is_foreign);
    let onset = match (&mut earlier, time.start.as_deref()) {
        (Some(earlier), _) => Onset::Resumed(Arc::unwrap_or_clone(std::mem::take(&mut earlier.saved)).into()),
        (None, Some(own)) => Onset::From(state.as_ref().unwrap_or(own)),
        (None, None) => Onset::Disturbed(state.as_ref()),
    };
    let mut recorder = Recorder::new(case, time, earlier, follower);
    if is_foreign {
        recorder.warn("the run to restart from was of another case, so its last flow is the start at t = 0".into());
    }
    let marched = march::march(&case.problem, &time.timing, onset, &mut recorder);
    recorder.finish(marched)
}

struct Recorder<'a> {
    case: &'a Case,
    time: &'a Time,
    follower: &'a mut dyn Follower,
    /// The run that this one continues, until it has begun.
    earlier: Option<Resumption>,
    /// The flow at the last step, and the quantities that are read from it.
    instant: Option<Results>,
    quantities: Vec<Quantity>,
    history: History,
    series: Series,
    /// The multiples of `write_every` that have passed.
    written: f64,
    frames: VecDeque<Frame>,
    warnings: Vec<String>,
}

impl<'a> Recorder<'a> {
    fn new(case: &'a Case, time: &'a Time, earlier: Option<Resumption>, follower: &'a mut dyn Follower) -> Self {
        let (names, quantities) = recorded_names(case).into_iter().unzip();
        let (history, series, frames) = (History::new(names), Series::default(), VecDeque::new());
        Self {
            case,
            time,
            follower,
            earlier,
            instant: None,
            quantities,
            history,
            series,
            written: -1.0,
            frames,
            warnings: vec![],
        }
    }

    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn check_history(&mut self, written: std::io::Result<()>) {
        if let Err(error) = written {
            self.warn(format!(
                "steps are missing from the history, as no temporary file could be written: {}",
                error.kind()
            ));
        }
    }

    /// Takes over the history and the series. A quantity that is new has no past.
    fn continue_from(&mut self, Resumption { history, series, .. }: Resumption) {
        let columns: Vec<_> = self.history.names().iter().map(|name| history.column(name)).collect();
        let copied = history.try_for_rows(&mut |row| {
            self.history.push([row[0]].into_iter().chain(columns.iter().map(|at| at.map_or(f64::NAN, |at| row[at]))))
        });
        self.check_history(copied);
        self.series = series;
    }

    /// Whether a further multiple of `write_every` has passed.
    fn is_due(&mut self, time: f64) -> bool {
        let passed = self.time.timing.interval.map_or(-1.0, |interval| (time / interval + 1e-6).floor());
        std::mem::replace(&mut self.written, passed) < passed
    }

    fn write_fields(&mut self, time: f64, flow: Solution) {
        let (instant, series) = (Results::new(self.case, flow), &mut self.series);
        let written = match self.follower.folder() {
            Some(folder) => unsteady::extend_series(series, time, &instant, folder),
            None => scratch_folder(series).and_then(|folder| unsteady::extend_series(series, time, &instant, &folder)),
        };
        if let Err(error) = written {
            self.follower.failed(&error);
            self.warn("times are missing from solution.pvd, as their files could not be written".into());
        }
    }

    /// The frames cover a period once there is one, and else the whole run.
    fn keep_frame(&mut self, moment: &Moment, state: &Snapshot) {
        let spacing = moment.span.period.or(self.time.timing.end).unwrap_or(moment.time) / FRAMES as f64;
        if self.frames.back().is_none_or(|last| (last.time / spacing).floor() < (moment.time / spacing).floor()) {
            let velocity = ["u", "v"].map(|name| state.fields[name].iter().map(|&value| value as f32).collect());
            self.frames.drain(..self.frames.len().saturating_sub(FRAMES - 1));
            self.frames.push_back(Frame { time: moment.time, velocity });
        }
    }

    fn write_checkpoint(&mut self, saved: &Saved) {
        let (Some(instant), Some(folder)) = (&self.instant, self.follower.folder()) else { return };
        let march = checkpoint::March {
            fingerprint: self.time.fingerprint,
            saved,
            history: &self.history,
            series: &self.series,
        };
        let (mesh, state) = (&self.case.problem.mesh, instant.flow.solver_state());
        let columns: Vec<_> = self.history.names().iter().map(|name| (name.clone(), f64::NAN)).collect();
        folder.make_durable();
        let written = (folder
            .replace(checkpoint::FILE, |file| checkpoint::write_march(mesh, state, Some(march), file)))
        .and_then(|()| {
            folder.publish(unsteady::HISTORY, |file| unsteady::write_history(&self.history, &columns, file))
        });
        written.unwrap_or_else(|error| self.follower.failed(&error));
    }

    fn finish(self, Marched { mean, last, course, saved }: Marched) -> Results {
        let Self { case, time, history, series, frames, warnings, .. } = self;
        let case = Case { warnings: [&case.warnings[..], &warnings].concat(), ..case.clone() };
        let resumption =
            Resumption { fingerprint: time.fingerprint, saved: Arc::new(saved), history: Arc::new(history), series };
        Results::new(&case, mean).with_record(Record { course, resumption, frames }, Results::new(&case, last))
    }
}

/// Where the series of a run without an output folder waits to be written.
fn scratch_folder(series: &mut Series) -> Result<Folder, WriteError> {
    if series.scratch.last().is_none_or(|shared| Arc::strong_count(shared) > 1) {
        let folder = tempfile::tempdir().map_err(|error| WriteError::new(&std::env::temp_dir(), error))?;
        series.scratch.push(Arc::new(folder));
    }
    Folder::open(series.scratch[series.scratch.len() - 1].path(), "run")
}

impl Witness for Recorder<'_> {
    fn begun(&mut self, time: f64, flow: Solution) {
        let is_due = self.is_due(time);
        match self.earlier.take().filter(|_| time > 0.0) {
            Some(earlier) => self.continue_from(earlier),
            None if is_due => self.write_fields(time, flow.clone()),
            None => {}
        }
        self.instant = Some(Results::new(self.case, flow));
    }

    fn step_done(&mut self, moment: &Moment, flow: Solution, save: &dyn Fn() -> Saved) {
        if self.is_due(moment.time) {
            self.write_fields(moment.time, flow.clone());
        }
        self.keep_frame(moment, &flow.state);
        let Some(instant) = &mut self.instant else { return };
        instant.move_on(flow, self.history.names());
        let values = self.quantities.iter().map(|quantity| quantity.of(instant).unwrap_or(f64::NAN));
        let written = self.history.push([moment.time].into_iter().chain(values));
        self.check_history(written);
        if self.follower.step_done(moment) {
            self.write_checkpoint(&save());
        }
    }

    fn should_stop(&mut self) -> bool {
        self.follower.should_stop()
    }
}
