//! Cutting a march into stretches, each one cycle of the monitored quantity that swings most.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::tuning::{FIRST_PATIENCE, HYSTERESIS};
use crate::run::gauges::Gauge;

/// The stretches that are remembered.
const MEMORY: usize = 256;

/// What one monitored quantity did in a stretch.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Tally {
    /// The integrals over time of the value and of its square. Both count from the `origin`, to keep their digits.
    sums: [f64; 2],
    origin: f64,
    pub range: [f64; 2],
    /// What its errors are measured against.
    pub size: f64,
}

impl Tally {
    fn from(value: f64) -> Self {
        Self { sums: [0.0; 2], origin: value, range: [value; 2], size: f64::MIN_POSITIVE }
    }

    /// By the trapezoidal rule.
    fn add(&mut self, duration: f64, values: [f64; 2], size: f64) {
        let [first, last] = values.map(|value| value - self.origin);
        self.sums[0] += 0.5 * duration * (first + last);
        self.sums[1] += 0.5 * duration * (first * first + last * last);
        self.range = [self.range[0].min(values[1]), self.range[1].max(values[1])];
        self.size = self.size.max(size);
    }

    pub fn swing(&self) -> f64 {
        (self.range[1] - self.range[0]) / self.size
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stretch {
    /// Counted from 1.
    pub number: usize,
    pub start: f64,
    pub duration: f64,
    /// Whether it runs from one upward crossing to the next.
    pub is_cycle: bool,
    pub tallies: Vec<Tally>,
    /// The sum of the distances by which its steps moved the state.
    pub motion: f64,
}

impl Stretch {
    pub fn mean(&self, gauge: usize) -> f64 {
        self.tallies[gauge].origin + self.tallies[gauge].sums[0] / self.duration
    }

    /// About the mean.
    pub fn rms(&self, gauge: usize) -> f64 {
        let [mean, square] = self.tallies[gauge].sums.map(|sum| sum / self.duration);
        (square - mean * mean).max(0.0).sqrt()
    }

    pub fn end(&self) -> f64 {
        self.start + self.duration
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rhythm {
    /// The oldest first.
    pub closed: VecDeque<Stretch>,
    pub open: Stretch,
    /// The gauge whose crossings end a stretch.
    pub lead: usize,
    /// The level that it crosses, and the lower one that it must have been below. There is none in the first stretch.
    levels: Option<[f64; 2]>,
    is_armed: bool,
    /// The steps of the open stretch, and the most that it may have.
    steps: usize,
    patience: usize,
    /// The gauges at the last step.
    last: Vec<f64>,
}

impl Default for Rhythm {
    fn default() -> Self {
        Self {
            closed: VecDeque::new(),
            open: Stretch { number: 1, start: 0.0, duration: 0.0, is_cycle: false, tallies: vec![], motion: 0.0 },
            lead: 0,
            levels: None,
            is_armed: false,
            steps: 0,
            patience: FIRST_PATIENCE,
            last: vec![],
        }
    }
}

impl Rhythm {
    /// For the same flow on another grid, from the time 0.
    pub fn carried_over(&self) -> Self {
        let mut next = Self { lead: self.lead, levels: self.levels, patience: self.patience, ..Self::default() };
        next.open.is_cycle = self.open.is_cycle;
        next
    }

    /// Whether it can have followed so many gauges.
    pub fn fits(&self, gauges: usize) -> bool {
        let mut stretches = self.closed.iter().chain([&self.open]);
        self.lead < gauges && self.last.len() == gauges && stretches.all(|stretch| stretch.tallies.len() == gauges)
    }

    /// Takes in a step of this `length`, and returns the share of it at which a stretch has ended, if one has.
    pub fn follow(&mut self, length: f64, gauges: &[Gauge], motion: f64) -> Option<f64> {
        if self.last.is_empty() {
            self.last = gauges.iter().map(|gauge| gauge.value).collect();
            self.open.tallies = self.last.iter().copied().map(Tally::from).collect();
        }
        self.steps += 1;
        let crossing = self.crossing(gauges[self.lead].value);
        let ending = crossing.or((self.steps >= self.patience).then_some(1.0));
        let share = ending.unwrap_or(1.0);
        self.add(share, length, gauges, share * motion);
        if ending.is_some() {
            self.close(crossing.is_some());
            self.add(1.0, (1.0 - share) * length, gauges, (1.0 - share) * motion);
        }
        ending
    }

    /// The share of the step at which the leading gauge rises through its level.
    fn crossing(&mut self, value: f64) -> Option<f64> {
        let ([level, low], last) = (self.levels?, self.last[self.lead]);
        self.is_armed |= last < low;
        (self.is_armed && last < level && value >= level).then(|| (level - last) / (value - last))
    }

    /// Goes this `share` of the way from the last values to the `gauges`.
    fn add(&mut self, share: f64, length: f64, gauges: &[Gauge], motion: f64) {
        for ((tally, last), gauge) in self.open.tallies.iter_mut().zip(&mut self.last).zip(gauges) {
            let value = *last + share * (gauge.value - *last);
            tally.add(share * length, [std::mem::replace(last, value), value], gauge.size);
        }
        self.open.duration += share * length;
        self.open.motion += motion;
    }

    fn close(&mut self, has_crossed: bool) {
        let (lead, tallies) = (self.lead, self.last.iter().copied().map(Tally::from).collect());
        self.choose_levels();
        let is_cycle = has_crossed && lead == self.lead;
        let next = Stretch {
            number: self.open.number + 1,
            start: self.open.end(),
            duration: 0.0,
            is_cycle,
            tallies,
            motion: 0.0,
        };
        let closed = std::mem::replace(&mut self.open, next);
        self.closed.push_back(Stretch { is_cycle: closed.is_cycle && has_crossed, ..closed });
        if self.closed.len() > MEMORY {
            self.closed.pop_front();
        }
        self.patience = if has_crossed { (3 * self.steps).max(self.patience / 2) } else { self.patience * 3 / 2 };
        (self.steps, self.is_armed) = (0, false);
    }

    /// The lead and its level stay while they serve, for a change would shift the crossings.
    fn choose_levels(&mut self) {
        let swing = |gauge: usize| self.open.tallies[gauge].swing();
        let widest = (0..self.last.len()).max_by(|&a, &b| swing(a).total_cmp(&swing(b))).unwrap_or(0);
        if swing(widest) > 2.0 * swing(self.lead) {
            (self.lead, self.levels) = (widest, None);
        }
        let [low, high] = self.open.tallies[self.lead].range;
        let (middle, band) = (0.5 * (low + high), HYSTERESIS * (high - low));
        let level = self.levels.map(|[level, _]| level).filter(|level| (level - middle).abs() < band).unwrap_or(middle);
        self.levels = Some([level, level - band]);
    }
}
