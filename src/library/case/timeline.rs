//! The names by which a formula knows the time: `t`, and the tables against it.

use std::cell::Cell;

/// A value against time.
#[derive(Clone)]
pub struct Signal {
    pub name: String,
    /// They rise.
    pub times: Vec<f64>,
    pub values: Vec<f64>,
    /// After this time it begins again. Its last row is then its first, a period later.
    pub period: Option<f64>,
}

#[derive(Clone, Default)]
pub struct Timeline {
    pub signals: Vec<Signal>,
    /// The time, while what is read may depend on it.
    pub now: Cell<Option<f64>>,
    /// Whether a formula has asked for it.
    pub is_used: Cell<bool>,
}

/// Linear between the rising `stations`, and constant beyond them.
pub fn interpolate(stations: &[f64], values: &[f64], place: f64) -> f64 {
    match stations.partition_point(|&station| station <= place) {
        0 => values[0],
        next if next == stations.len() => values[next - 1],
        next => {
            let fraction = (place - stations[next - 1]) / (stations[next] - stations[next - 1]);
            values[next - 1] + fraction * (values[next] - values[next - 1])
        }
    }
}

impl Timeline {
    /// Each name with its value at a time.
    pub fn values_at(&self, time: f64) -> impl Iterator<Item = (String, f64)> {
        let of_signal = move |Signal { name, times, values, period }: &Signal| {
            let time = period.map_or(time, |period| times[0] + (time - times[0]).rem_euclid(period));
            (name.clone(), interpolate(times, values, time))
        };
        self.signals.iter().map(of_signal).chain([("t".into(), time)])
    }

    /// Does some reading at a time.
    pub fn at<T>(&self, time: Option<f64>, read: impl FnOnce() -> T) -> T {
        let (before, value) = (self.now.replace(time), read());
        self.now.set(before);
        value
    }
}
