//! What to tell the user about an unsteady run.

use super::record::Record;
use crate::case::Case;
use crate::plot::{percentage, significant};
use rans2d_solver::Status;
use rans2d_solver::march::{Course, Regime, Span};

/// A given step is too long if more than this share of the steps should have been less than half as long.
const UNRESOLVED_SHARE: f64 = 0.25;

impl Record {
    pub(super) fn verdict(&self, case: &Case, status: Status, error: f64) -> String {
        let Course { time, steps, ref refusal, .. } = self.course;
        let reached = format!("t = {} in {steps} steps", significant(time, 4));
        let ending = match (status, refusal) {
            (Status::Converged, _) => format!("Reached {reached}."),
            (_, Some(cause)) => format!("NOT CONVERGED: {cause}. The run reached {reached}."),
            (Status::Stalled, _) => {
                format!("NOT CONVERGED: many steps missed their tolerance on the way to {reached}.")
            }
            (Status::Diverged, _) => format!("NOT CONVERGED: the run diverged after it had reached {reached}."),
            (Status::IterationLimit, _) => format!("NOT CONVERGED: the means had not settled by {reached}."),
            _ => format!("NOT CONVERGED: interrupted at {reached}."),
        };
        format!("{ending} {}", self.findings(case, error))
    }

    fn findings(&self, case: &Case, error: f64) -> String {
        let span @ Span { regime, from, to, period, .. } = self.course.span;
        let [from, to, period] = [from, to, period.unwrap_or(f64::NAN)].map(|time| significant(time, 4));
        let is_settled = span.is_settled(case.problem.settings.tolerance);
        let kind = match regime {
            Regime::Steady if span.from == span.to => {
                return format!("The flow has become steady; estimated error {}.", percentage(error));
            }
            Regime::Steady => {
                return format!("The flow has become steady. The results are means from t = {from} to {to}.");
            }
            Regime::Periodic if is_settled => format!("The flow is periodic, with a period of {period}. "),
            Regime::Periodic => format!("The flow oscillates, and its last period was {period}. "),
            Regime::Irregular => "The flow does not repeat itself. ".into(),
            Regime::Transient => String::new(),
        };
        let error = match error.is_finite() {
            true if error == span.error => format!("; estimated error {}", percentage(error)),
            true => format!("; the iteration has left an error of at most {}", percentage(error)),
            false => String::new(),
        };
        format!("{kind}The results are means from t = {from} to {to}{error}.")
    }

    pub(super) fn advice(&self, status: Status) -> Option<&'static str> {
        Some(match status {
            Status::Converged => return None,
            _ if self.course.refusal.is_some() => "Make the formulas hold at all times, or end the run earlier.",
            Status::Interrupted | Status::IterationLimit => "Continue with --restart and the folder of these results.",
            _ => "Check the boundary values and the mesh. If the case gives time.step, shorten it or leave it out.",
        })
    }

    pub(super) fn warnings(&self, case: &Case, status: Status) -> impl Iterator<Item = String> {
        let Course { span, steps, unconverged, unresolved, .. } = self.course;
        let timing = case.time.as_ref().map(|time| &time.timing);
        let is_chosen = timing.is_some_and(|timing| timing.average_from.is_none());
        let is_unsettled =
            status == Status::Converged && is_chosen && !span.is_settled(case.problem.settings.tolerance);
        let is_too_long =
            timing.is_some_and(|timing| timing.step.is_some()) && unresolved as f64 > UNRESOLVED_SHARE * steps as f64;
        let warnings = [
            is_unsettled.then(|| {
                "the flow had not settled by `time.end`, so its means depend on that time: leave it out to run until \
                 they do not, or choose their span with `time.average_from`"
                    .into()
            }),
            (unconverged > 0).then(|| format!("the iteration missed its tolerance in {unconverged} of {steps} steps")),
            is_too_long.then(|| {
                format!(
                    "in {unresolved} of {steps} steps `time.step` was too long for the flow, which damps and slows its \
                     oscillations: compare with half the step, or leave it out"
                )
            }),
        ];
        warnings.into_iter().flatten()
    }
}
