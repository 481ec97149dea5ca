//! Whether a flow is steady, periodic or irregular, and how far its means may be off.

use serde::Serialize;

use super::rhythm::{Rhythm, Stretch};
use super::tuning::{FEWEST_STRETCHES, IRREGULAR_SLACK, LONGEST_LAG, PERIODIC_SLACK, QUIET};
use rans2d_base::order::Order;

/// The means of an irregular flow are compared between this many parts of their span.
const BATCHES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Regime {
    /// It has come to rest.
    Steady,
    /// It oscillates, and is judged by how well it repeats itself.
    Periodic,
    /// It is judged by the scatter of its means.
    Irregular,
    /// None of those, so far.
    Transient,
}

/// The span of time that stands for a flow.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub regime: Regime,
    /// They are the same in a steady flow.
    pub from: f64,
    pub to: f64,
    pub period: Option<f64>,
    /// How far the means may be from those of an endless run, as a share; infinite if nothing tells.
    pub error: f64,
}

impl Span {
    /// The error at which a run stops.
    pub fn allowed_error(&self, tolerance: f64) -> f64 {
        match self.regime {
            Regime::Periodic => PERIODIC_SLACK * tolerance,
            Regime::Irregular => IRREGULAR_SLACK * tolerance,
            Regime::Steady | Regime::Transient => tolerance,
        }
    }

    pub fn is_settled(&self, tolerance: f64) -> bool {
        self.error <= self.allowed_error(tolerance)
    }

    /// When the error will be the allowed one, if it halves with each period, or falls as the root of the time.
    pub fn likely_end(&self, tolerance: f64) -> Option<f64> {
        let excess = Some(self.error / self.allowed_error(tolerance)).filter(|excess| excess.is_finite())?.max(1.0);
        Some(if self.regime == Regime::Irregular {
            self.to * excess * excess
        } else {
            self.to + self.period? * excess.log2().ceil()
        })
    }

    fn over(regime: Regime, stretches: &[&Stretch], period: Option<f64>, error: f64) -> Self {
        Self { regime, from: stretches[0].start, to: stretches[stretches.len() - 1].end(), period, error }
    }
}

/// The number of the last stretch that the means of an irregular flow leave out: a quarter to a half of them all.
pub fn left_out(stretches: usize) -> usize {
    (stretches / 2).checked_ilog2().map_or(0, |power| 1 << power)
}

/// What the stretches that begin at `from` or later say of an oscillation.
pub fn oscillation(rhythm: &Rhythm, from: f64, tolerance: f64) -> Option<Span> {
    let stretches: Vec<&Stretch> = rhythm.closed.iter().filter(|stretch| stretch.start >= from).collect();
    let cycles = stretches.iter().rev().take_while(|stretch| stretch.is_cycle).count();
    let periodic =
        (1..=LONGEST_LAG).filter_map(|lag| periodic(&stretches[stretches.len() - cycles..], lag, rhythm.lead));
    let spans: Vec<Span> = periodic.chain(irregular(&stretches, rhythm.lead)).collect();
    let settled = spans.iter().find(|span| span.is_settled(tolerance));
    settled.or(spans.last().filter(|span| span.regime == Regime::Irregular)).or(spans.first()).copied()
}

/// The last `lag` cycles as one period. Its error is the largest of what any figure of a cycle has yet to change.
fn periodic(cycles: &[&Stretch], lag: usize, lead: usize) -> Option<Span> {
    let last = &cycles[cycles.len().checked_sub(lag)?..];
    let error = cycles.len().checked_sub(3 * lag).map_or(f64::INFINITY, |first| {
        let of_cycle = |cycle: usize| {
            let alike @ [.., newest] = [0, 1, 2].map(|period| cycles[first + period * lag + cycle]);
            let of_gauge = |gauge: usize| {
                let swing = 0.5 * (newest.rms(gauge) - alike[1].rms(gauge)).abs();
                to_come(alike.map(|own| own.mean(gauge))).max(swing) / newest.tallies[gauge].size
            };
            let amplitudes @ [oldest, before, _] = alike.map(|own| own.rms(lead) / newest.rms(lead));
            // Two cycles may agree by chance, as at the top of a beat.
            let of_lead =
                [to_come(amplitudes), 0.2 * (before - oldest).abs(), (alike[1].duration / newest.duration - 1.0).abs()];
            (0..newest.tallies.len()).map(of_gauge).chain(of_lead).fold(0.0, f64::max)
        };
        (0..lag).map(of_cycle).fold(0.0, f64::max)
    });
    Some(Span::over(Regime::Periodic, last, Some(last.iter().map(|cycle| cycle.duration).sum()), error))
}

/// The rest of the geometric series that three values begin: from one to ten times their last change.
fn to_come([oldest, before, last]: [f64; 3]) -> f64 {
    let (change, earlier) = (last - before, before - oldest);
    let ratio = if change * earlier > 0.0 { (change / earlier).clamp(0.5, 10.0 / 11.0) } else { 0.5 };
    change.abs() * ratio / (1.0 - ratio)
}

/// Its error is the largest standard error of the batches' means.
fn irregular(stretches: &[&Stretch], lead: usize) -> Option<Span> {
    let (last, left_out) = (stretches.last()?, left_out(stretches.last()?.number));
    let kept = &stretches[stretches.partition_point(|stretch| stretch.number <= left_out)..];
    if kept.len() < FEWEST_STRETCHES {
        return None;
    }
    let mean = |stretches: &[&Stretch], value: &dyn Fn(&Stretch) -> f64| {
        let integral =
            |value: &dyn Fn(&Stretch) -> f64| stretches.iter().map(|own| own.duration * value(own)).sum::<f64>();
        integral(value) / integral(&|_| 1.0)
    };
    let standard_error = |value: &dyn Fn(&Stretch) -> f64| {
        let batch = |number: usize| &kept[number * kept.len() / BATCHES..(number + 1) * kept.len() / BATCHES];
        let square = |number: usize| (mean(batch(number), value) - mean(kept, value)).powi(2);
        ((0..BATCHES).map(square).sum::<f64>() / (BATCHES * (BATCHES - 1)) as f64).sqrt()
    };
    let of_gauge = |gauge: usize| standard_error(&|own| own.mean(gauge)) / mean(kept, &|own| own.tallies[gauge].size);
    // An oscillation that grows or decays has settled means too.
    let of_amplitude = 0.5 * standard_error(&|own| own.rms(lead)) / mean(kept, &|own| own.rms(lead));
    let error = (0..last.tallies.len()).map(of_gauge).fold(of_amplitude, f64::max);
    // A stray crossing cuts a cycle in two, so the median is the better guide.
    let mut cycles: Vec<f64> = kept.iter().filter(|own| own.is_cycle).map(|own| own.duration).collect();
    cycles.order_by_number(|&duration| duration);
    let period = (2 * cycles.len() > kept.len()).then(|| cycles[cycles.len() / 2]);
    Some(Span::over(Regime::Irregular, kept, period, error))
}

/// The end of the `last` stretch as a steady flow. Its error is what is left to come of a motion that dies away
/// exponentially, at the rate that it did since the stretch `before`.
pub fn rest(before: &Stretch, last: &Stretch, tolerance: f64) -> Span {
    let speed = |stretch: &Stretch| stretch.motion / stretch.duration;
    let decay = (speed(before) / speed(last)).ln() * 2.0 * last.duration / (before.duration + last.duration);
    let moved = last.tallies.iter().map(|tally| tally.swing()).fold(last.motion, f64::max);
    // What is left then is the noise of the iteration, which does not decay.
    let is_noise = last.motion < 0.02 * tolerance && last.duration >= before.duration;
    let to_come = if is_noise { 1.0 } else { 1.0 / decay.clamp(0.0, 1.0) };
    let error = if moved == 0.0 { 0.0 } else { moved * to_come };
    Span { regime: Regime::Steady, from: last.end(), to: last.end(), period: None, error }
}

/// The last quarter of a run as a steady flow, where what the iteration leaves hides the decay of the motion. The
/// flow passes its own width in the time `passage`.
pub fn quiet(rhythm: &Rhythm, passage: f64, tolerance: f64) -> Option<Span> {
    let (last, [share, passages]) = (rhythm.closed.back()?, QUIET);
    let from = last.end() - (0.25 * last.end()).max(passages * passage);
    let before = rhythm.closed.iter().rposition(|stretch| stretch.start <= from)?.checked_sub(1)?;
    let speed = |stretch: &Stretch| stretch.motion / stretch.duration;
    let swing = |gauge: usize| {
        let ranges = rhythm.closed.range(before + 1..).map(|stretch| stretch.tallies[gauge].range);
        let [low, high] = ranges.fold([f64::MAX, f64::MIN], |[low, high], own| [low.min(own[0]), high.max(own[1])]);
        (high - low) / last.tallies[gauge].size
    };
    // As much again may come in each further quarter, but not for long.
    let error = (0..last.tallies.len()).map(swing).fold(0.0, f64::max) / share;
    let is_quiet = error <= tolerance && speed(last) <= speed(&rhythm.closed[before]);
    is_quiet.then_some(Span { regime: Regime::Steady, from: last.end(), to: last.end(), period: None, error })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::gauges::Gauge;

    /// The first span that settles, of a signal that is sampled at even steps.
    fn settled(signal: impl Fn(f64) -> f64) -> Option<Span> {
        let (mut rhythm, step) = (Rhythm::default(), 0.0313);
        (1..20_000).map(|number| f64::from(number) * step).find_map(|time| {
            let gauges = [1.0, signal(time)].map(|value| Gauge { value, size: 1.0 });
            rhythm.follow(step, &gauges, (signal(time) - signal(time - step)).abs())?;
            let [before, last] = [2, 1].map(|age| rhythm.closed.get(rhythm.closed.len().wrapping_sub(age)));
            let spans = [Some(rest(before?, last?, 1e-3)), oscillation(&rhythm, 0.0, 1e-3)];
            spans.into_iter().flatten().find(|span| span.is_settled(1e-3))
        })
    }

    #[test]
    fn each_kind_of_signal_is_known() {
        let wave = |frequency: f64, time: f64| (std::f64::consts::TAU * frequency * time).sin();
        let saturating = settled(|t| wave(0.8, t) / (1.0 + 1e6 * (-0.8 * t).exp()).sqrt()).unwrap();
        assert!(saturating.regime == Regime::Periodic && (saturating.period.unwrap() - 1.25).abs() < 1e-3);
        assert!(1e6 * (-0.8 * saturating.to).exp() < 0.02, "{saturating:?}");

        let doubled = settled(|t| wave(1.0, t) + 0.2 * wave(0.5, t + 0.3)).unwrap();
        assert!((doubled.period.unwrap() - 2.0).abs() < 1e-2, "{doubled:?}");
        assert_eq!(settled(|t| wave(1.0, t) + 0.3 * wave(0.1357, t)).unwrap().regime, Regime::Irregular);

        let decaying = settled(|t| 0.3 + wave(1.0, t) * (-0.05 * t).exp()).unwrap();
        assert!(decaying.regime == Regime::Steady && (-0.05 * decaying.to).exp() < 1e-3, "{decaying:?}");
        assert!(settled(|t| 1e-3 * t).is_none());
    }
}
