//! A run's progress on standard error: a bar on a terminal, plain lines otherwise.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::console;
use rans2d_library::plot::significant;
use rans2d_solver::Progress;
use rans2d_solver::march::{Moment, Span};

const STEPS: f64 = 1000.0;
const BETWEEN_LINES: Duration = Duration::from_secs(1);

/// Shows how far the error has fallen towards the tolerance, or how far an unsteady run has come.
pub struct Meter {
    bar: Option<ProgressBar>,
    tolerance: f64,
    largest_error: f64,
    last_line: Option<Instant>,
    /// When it was shown the first step, and the time of that.
    first_step: Option<(Instant, f64)>,
}

impl Meter {
    pub fn new(tolerance: f64) -> Self {
        let bar = std::io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{bar:30} {elapsed:>3}  {wide_msg}");
            ProgressBar::new(STEPS as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        Self { bar, tolerance, largest_error: tolerance, last_line: None, first_step: None }
    }

    pub fn show(&mut self, progress: &Progress) {
        let Progress { iterations, error, .. } = *progress;
        self.largest_error = self.largest_error.max(error.min(1.0));
        let done = (self.largest_error / error).ln() / (self.largest_error / self.tolerance).ln();
        self.draw(done, || format!("iteration {iterations}, error {error:.1e}"));
    }

    pub fn show_step(&mut self, &Moment { time, steps, span, .. }: &Moment, end: Option<f64>) {
        let (began, first) = *self.first_step.get_or_insert((Instant::now(), time));
        let end = end.or_else(|| span.likely_end(self.tolerance)).map(|end| end.max(time));
        self.draw(end.map_or(0.0, |end| time / end), || {
            let error = Some(span).filter(|span| span.error.is_finite());
            let error = error.map_or(String::new(), |Span { error, .. }| format!(", error of the means {error:.1e}"));
            let seconds =
                end.filter(|_| time > first).map(|end| began.elapsed().as_secs_f64() * (end - time) / (time - first));
            let left = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            let left = left.map_or(String::new(), |left| format!(", about {} left", HumanDuration(left)));
            format!("step {steps}, t = {}{error}{left}", significant(time, 4))
        });
    }

    fn draw(&mut self, done: f64, line: impl FnOnce() -> String) {
        if let Some(bar) = &self.bar {
            bar.set_message(line());
            bar.set_position((STEPS * done.clamp(0.0, 1.0)) as u64);
        } else if self.last_line.is_none_or(|printed| printed.elapsed() >= BETWEEN_LINES) {
            console::note(line());
            self.last_line = Some(Instant::now());
        }
    }

    /// Prints a line without spoiling the bar.
    pub fn note(&self, text: &str) {
        match &self.bar {
            Some(bar) => bar.suspend(|| console::note(text)),
            None => console::note(text),
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
