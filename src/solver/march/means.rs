//! The mean flow, from its running integral over time. That is kept at the few times at which a span may begin or end.

use serde::{Deserialize, Serialize};

use crate::problem::outcome::Solution;
use rans2d_base::simd::fill;

/// A time at which the integral is kept.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Mark {
    pub time: f64,
    /// The number of the stretch that ends there. A mark without one is kept for good.
    pub stretch: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Means {
    /// The numbers of the last solution, and their integrals since the start.
    last: Vec<f64>,
    integral: Vec<f64>,
    pub marks: Vec<Mark>,
    at_marks: Vec<Vec<f64>>,
}

impl Means {
    /// From its marks and its [`Self::arrays`], if those fit each other and such a `solution`.
    pub fn restored(marks: Vec<Mark>, arrays: Vec<Vec<f64>>, solution: &mut Solution) -> Option<Self> {
        let len = numbers_of(solution, 0).len();
        let fits = arrays.len() == marks.len() + 2 && arrays.iter().all(|array| array.len() == len);
        let mut arrays = arrays.into_iter();
        fits.then_some(Self { last: arrays.next()?, integral: arrays.next()?, marks, at_marks: arrays.collect() })
    }

    pub fn arrays(&self) -> Vec<Vec<f64>> {
        [&self.last, &self.integral].into_iter().chain(&self.at_marks).cloned().collect()
    }

    /// Takes in a step between two times, and keeps the integral at those `marks` within it. The flow is linear
    /// in each step, but for the first, as a start has no pressure.
    pub fn add(&mut self, [start, end]: [f64; 2], solution: &mut Solution, marks: impl Iterator<Item = Mark>) {
        let numbers = numbers_of(solution, self.last.len());
        if self.last.is_empty() {
            (self.last, self.integral) = (numbers.clone(), vec![0.0; numbers.len()]);
        }
        let (last, new) = (&self.last[..], &numbers[..]);
        let integrate = |integral: &mut [f64], duration: f64| {
            let weight = 0.5 * duration / (end - start);
            fill!(integral, |at, sum| sum + duration * (last[at] + weight * (new[at] - last[at])));
        };
        for mark in marks {
            let mut integral = self.integral.clone();
            integrate(&mut integral, mark.time - start);
            self.marks.push(mark);
            self.at_marks.push(integral);
        }
        integrate(&mut self.integral, end - start);
        self.last = numbers;
    }

    /// Forgets the marks of the stretches that are not `wanted`.
    pub fn retain(&mut self, wanted: impl Fn(usize) -> bool) {
        let is_kept = |mark: &Mark| mark.stretch.is_none_or(&wanted);
        let mut marks = self.marks.iter();
        self.at_marks.retain(|_| marks.next().is_some_and(is_kept));
        self.marks.retain(is_kept);
    }

    /// Turns the `solution` at the time `now` into the mean over the span that has marks and is nearest to this one,
    /// and returns that span.
    pub fn average(&self, span: [f64; 2], now: f64, solution: &mut Solution) -> [f64; 2] {
        let zeros = vec![0.0; self.integral.len()];
        let known = || {
            self.marks.iter().map(|mark| mark.time).zip(&self.at_marks).chain([(0.0, &zeros), (now, &self.integral)])
        };
        let [(from, first), (to, last)] = span.map(|time| {
            known().min_by(|a, b| (a.0 - time).abs().total_cmp(&(b.0 - time).abs())).unwrap_or((now, &self.integral))
        });
        if from >= to {
            return [now; 2];
        }
        let mut means = first.iter().zip(last).map(|(first, last)| (last - first) / (to - from));
        solution.for_numbers(|numbers| numbers.iter_mut().zip(&mut means).for_each(|(own, mean)| *own = mean));
        [from, to]
    }
}

fn numbers_of(solution: &mut Solution, expected: usize) -> Vec<f64> {
    let mut all = Vec::with_capacity(expected);
    solution.for_numbers(|numbers| all.extend_from_slice(numbers));
    all
}
