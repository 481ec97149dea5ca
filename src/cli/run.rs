//! `rans2d run`: solves one case and writes its results.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::case_options::CaseOptions;
use super::process::{self, Threads};
use super::progress::Meter;
use super::{Failure, console, memory};
use rans2d_base::parallel::with_partner_awake;
use rans2d_library::case::Case;
use rans2d_library::marching::Follower;
use rans2d_library::output::{Folder, Table, WriteError, checkpoint, digest, summary};
use rans2d_library::post::Results;
use rans2d_solver::march::Moment;
use rans2d_solver::{Observer, Progress, Snapshot, Status};

/// A run this long is worth the wait for its files to reach the disk.
const WORTH_SYNCING: Duration = Duration::from_secs(5);

const EXAMPLES: &str = "\
Examples:
  rans2d run step.toml
  rans2d run step.toml --model k-epsilon --set fluid.viscosity=1e-5 --out results/thin
  rans2d run step.toml --refine 2 --restart results/step --out results/fine
  rans2d run cylinder.toml --unsteady
  rans2d run pitzDaily    (the folder of an OpenFOAM case)

Exit status:
  0 converged; 2 bad input; 3 not converged; 130 interrupted; 1 anything else";

/// Solve a case, and write its results and a report
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    /// The folder for the results [default: results/<case name>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Start from the checkpoint in this folder; it may be of another closure or mesh
    #[arg(long, value_name = "DIR")]
    restart: Option<PathBuf>,
    /// The time between checkpoints in a long run
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    checkpoint_every: Duration,
    /// Print summary.json in place of the tables
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("give a number, zero or more")
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    arguments.threads.install(|| run(&arguments))
}

fn run(arguments: &Arguments) -> Result<(), Failure> {
    let began = Instant::now();
    let out = arguments.out.clone().unwrap_or_else(|| arguments.case.default_folder(""));
    let case = arguments.case.load_or_import(&out)?;
    memory::check([&case])?;
    let start = arguments.restart.as_ref().map(|path| checkpoint::read(path, &case.problem.mesh));
    let start = start.transpose().map_err(Failure::input)?;
    let mut folder = Folder::open(&out, "run")?;

    process::catch_interrupts();
    console::note(format!("{}: {}", case.title.replace(char::is_control, " "), digest::description(&case)));
    let meter = Meter::new(case.problem.settings.tolerance);
    let mut watch =
        Watch { case: &case, folder: &mut folder, meter, interval: arguments.checkpoint_every, saved: began };
    let results = with_partner_awake(|| case.solve_followed(start, &mut watch));
    drop(watch);

    if began.elapsed() >= WORTH_SYNCING {
        folder.make_durable();
    }
    let written = results.write_into(folder);
    results.warnings().iter().for_each(|warning| console::note(format!("warning: {warning}")));
    // The figures are printed even if the files could not be written.
    if arguments.json {
        console::print_json(&summary(&results))?;
        written?;
    } else {
        console::print(account(&results))?;
        written?;
        let (folder, seconds) = (out.display(), began.elapsed().as_secs_f64());
        console::print(format!(
            "\nResults in {folder} after {seconds:.2} s.\nOpen report.html or solution.vtu there."
        ))?;
    }
    match results.status() {
        Status::Converged => Ok(()),
        Status::Interrupted => Err(Failure::Interrupted),
        _ => Err(Failure::NotConverged),
    }
}

/// Shows progress, saves checkpoints, and stops the run on a signal.
struct Watch<'a> {
    case: &'a Case,
    folder: &'a mut Folder,
    meter: Meter,
    interval: Duration,
    saved: Instant,
}

impl Observer for Watch<'_> {
    fn cycle_done(&mut self, progress: &Progress, state: &dyn Fn() -> Snapshot) {
        self.meter.show(progress);
        if self.saved.elapsed() < self.interval {
            return;
        }
        let state = state();
        // A state that has blown up must not replace a sound checkpoint.
        if progress.error.is_finite() && state.fields.values().flatten().all(|value| value.is_finite()) {
            self.folder.make_durable();
            let saved =
                self.folder.replace(checkpoint::FILE, |file| checkpoint::write(&self.case.problem.mesh, &state, file));
            saved.unwrap_or_else(|error| self.failed(&error));
        }
        self.saved = Instant::now();
    }

    fn should_stop(&mut self) -> bool {
        process::interrupted()
    }
}

impl Follower for Watch<'_> {
    fn step_done(&mut self, moment: &Moment) -> bool {
        self.meter.show_step(moment, self.case.time.as_ref().and_then(|time| time.timing.end));
        let is_due = self.saved.elapsed() >= self.interval;
        self.saved = if is_due { Instant::now() } else { self.saved };
        is_due
    }

    fn folder(&mut self) -> Option<&mut Folder> {
        Some(self.folder)
    }

    fn failed(&mut self, error: &WriteError) {
        self.meter.note(&format!("warning: {error}; the run goes on"));
    }
}

/// The verdict and the answers, and then the tables behind them.
fn account(results: &Results) -> String {
    let mut parts = vec![console::paragraph(&[vec![results.verdict()], results.advice()].concat().join("\n"))];
    if results.has_solution && results.status() != Status::Diverged {
        let tables = |tables: &[Table]| tables.iter().filter(|table| !table.is_empty()).map(Table::to_string).collect();
        let is_in_doubt = results.realizability.as_ref().is_some_and(|stress| stress.is_in_doubt());
        let remark = digest::realizability(results).filter(|_| is_in_doubt);
        let sections: [Vec<String>; 4] = [
            tables(&[digest::answers(results), digest::published(results, false)]),
            vec![console::paragraph(&digest::scales(results))],
            tables(&[digest::walls, digest::forces, digest::openings, digest::heat].map(|table| table(results))),
            remark
                .iter()
                .chain(&digest::modifications(results.case()))
                .map(|remark| console::paragraph(remark))
                .collect(),
        ];
        parts.extend(sections.concat());
    }
    parts.join("\n")
}
