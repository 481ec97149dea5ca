//! Where a march stands in time, and where its next step ends.

use serde::{Deserialize, Serialize};

use super::past::DEPTH;
use super::statement::Timing;
use super::tuning::{DEAD_BAND, FEWEST_STEPS, LONGEST_STEP, STEP_RATIO};

/// Times that differ by less than this share of a step are the same.
const ROUNDING: f64 = 1e-6;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Pace {
    pub time: f64,
    pub steps: usize,
    /// Of the last steps, the newest first.
    pub lengths: [f64; DEPTH - 1],
    /// The length that the next step should have, if it adapts.
    pub wanted: f64,
    /// The degree of the polynomial in time that has guessed best.
    pub degree: usize,
    /// The steps whose iteration missed its tolerance, and those that were too long for the flow.
    pub unconverged: usize,
    pub unresolved: usize,
    /// The sums of the distances by which the last iteration of each step, and the whole step, moved the state.
    pub distances: [f64; 2],
}

impl Pace {
    /// The time at which the next step ends. The flow passes its own width in the time `passage`.
    pub fn next_time(&self, timing: &Timing, passage: f64) -> f64 {
        let next_multiple = |period: f64| ((self.time / period + ROUNDING).floor() + 1.0) * period;
        let end = timing.end.unwrap_or(f64::INFINITY);
        if let Some(step) = timing.step.map(|step| step / timing.refinement) {
            return Some(next_multiple(step)).filter(|next| *next < end + ROUNDING * step).unwrap_or(end);
        }
        // While the flow is at rest, nothing in it tells of a pulse that is to come.
        let is_changing = timing.schedule.as_ref().is_some_and(|schedule| self.time < schedule.constant_from);
        let horizon = if is_changing && timing.end.is_none() { 2.0 * self.time.max(passage) } else { end };
        let longest = timing.end.unwrap_or((LONGEST_STEP * passage).max(self.time / FEWEST_STEPS));
        let wanted = self.wanted.min(longest).min(horizon / (FEWEST_STEPS * timing.refinement));
        let stop = timing.interval.map(next_multiple).filter(|stop| *stop < end - ROUNDING * wanted).unwrap_or(end);
        match ((stop - self.time) / wanted - ROUNDING).ceil() {
            ..=1.0 => stop,
            left @ ..=4.0 => self.time + (stop - self.time) / left,
            _ => self.time + wanted,
        }
    }

    /// How old the last states are at a time.
    pub fn ages(&self, time: f64) -> [f64; DEPTH] {
        let (length, [last, before]) = (time - self.time, self.lengths);
        [length, length + last, length + last + before]
    }

    /// Ends a step at a time. It should have been longer by this `factor`.
    pub fn move_to(&mut self, time: f64, factor: f64) {
        let length = time - self.time;
        (self.time, self.steps, self.lengths) = (time, self.steps + 1, [length, self.lengths[0]]);
        if !(DEAD_BAND[0]..DEAD_BAND[1]).contains(&(factor * length / self.wanted)) {
            self.wanted = length * factor.clamp(STEP_RATIO[0], STEP_RATIO[1]);
        }
    }

    pub fn has_reached(&self, time: f64) -> bool {
        self.time >= time - ROUNDING * self.lengths[0]
    }
}
