//! The steps on one grid, and what they show of the flow.

use super::regime::{self, Regime, Span};
use super::rhythm::Rhythm;
use super::stepper::{Failure, Stepper};
use super::tuning::{LONGEST_REHEARSAL, MOST_STEPS, REHEARSED_ERROR};
use crate::cycle::Hierarchy;
use crate::run::gauges::{self, Gauge};

pub struct Track<'a> {
    pub stepper: Stepper<'a>,
    pub rhythm: Rhythm,
    gauges: Vec<Gauge>,
}

impl<'a> Track<'a> {
    pub fn new(stepper: Stepper<'a>, rhythm: Rhythm) -> Self {
        Self { stepper, rhythm, gauges: Vec::new() }
    }

    /// Whether its rhythm can have come from the flow that was last derived.
    pub fn fits(&mut self, hierarchy: &mut Hierarchy) -> bool {
        gauges::read_some(hierarchy.level(self.stepper.top).flow(), 0, &mut self.gauges);
        self.rhythm.fits(self.gauges.len())
    }

    /// Takes a step, and returns whether a stretch has ended in it.
    pub fn advance(&mut self, hierarchy: &mut Hierarchy) -> Result<bool, Failure> {
        let motion = self.stepper.advance(hierarchy)?;
        gauges::read_some(hierarchy.level(self.stepper.top).flow(), 0, &mut self.gauges);
        Ok(self.rhythm.follow(self.stepper.pace.lengths[0], &self.gauges, motion).is_some())
    }

    /// What the closed stretches show. The flow counts as steady only from `constant_from` on.
    pub fn span(&self, from: f64, constant_from: f64, tolerance: f64) -> Span {
        let (closed, to) = (&self.rhythm.closed, self.stepper.pace.time);
        let before = closed.len().checked_sub(2).filter(|_| to >= constant_from.max(from));
        let rest = before.map(|before| regime::rest(&closed[before], &closed[before + 1], tolerance));
        let quiet = || {
            regime::quiet(&self.rhythm, self.stepper.passage(), tolerance)
                .filter(|_| 0.75 * to >= constant_from.max(from))
        };
        (rest.filter(|rest| rest.is_settled(tolerance)).or_else(quiet).map(|rest| Span { from: to, to, ..rest }))
            .or_else(|| regime::oscillation(&self.rhythm, from, tolerance))
            .unwrap_or(Span { regime: Regime::Transient, from, to, period: None, error: f64::INFINITY })
    }

    /// Goes on until the oscillation is roughly the final one, and returns whether there is any.
    pub fn rehearse(
        &mut self,
        hierarchy: &mut Hierarchy,
        tolerance: f64,
        mut should_stop: impl FnMut() -> bool,
    ) -> bool {
        while !should_stop() && self.stepper.pace.steps < MOST_STEPS {
            let Ok(has_closed) = self.advance(hierarchy) else { return false };
            if has_closed {
                let span = self.span(0.0, 0.0, tolerance);
                if span.regime == Regime::Steady {
                    return false;
                }
                if span.error < REHEARSED_ERROR || self.rhythm.closed.len() >= LONGEST_REHEARSAL {
                    break;
                }
            }
        }
        true
    }
}
