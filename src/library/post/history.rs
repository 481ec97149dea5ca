//! The quantities of an unsteady run at each step. A long history lies in a temporary file, so memory does not grow.

use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use tempfile::SpooledTempFile;

const MOST_IN_MEMORY: usize = 1 << 18;
/// A signal must fall below its mean by this share of its rms before it can cross again.
const HYSTERESIS: f64 = 0.5;

pub struct History {
    names: Vec<String>,
    /// The time and the quantities of each step. NaN stands for one that the flow did not have.
    rows: Mutex<SpooledTempFile>,
    len: usize,
}

/// Over a span of time.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Statistics {
    pub mean: f64,
    /// About the mean.
    pub rms: f64,
    pub min: f64,
    pub max: f64,
}

impl History {
    pub fn new(names: Vec<String>) -> Self {
        Self { names, rows: Mutex::new(SpooledTempFile::new(MOST_IN_MEMORY)), len: 0 }
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn steps(&self) -> usize {
        self.len
    }

    /// The place of a quantity in a row.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name).map(|place| place + 1)
    }

    pub fn push(&mut self, row: impl Iterator<Item = f64>) -> io::Result<()> {
        let bytes: Vec<u8> = row.flat_map(f64::to_le_bytes).collect();
        let file = self.rows.get_mut().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start((self.len * bytes.len()) as u64))?;
        file.write_all(&bytes).map(|()| self.len += 1)
    }

    pub fn try_for_rows(&self, visit: &mut dyn FnMut(&[f64]) -> io::Result<()>) -> io::Result<()> {
        let mut file = self.rows.lock().unwrap_or_else(PoisonError::into_inner);
        file.rewind()?;
        let (mut file, mut words) = (BufReader::new(&mut *file), vec![[0; 8]; 1 + self.names.len()]);
        let mut row = vec![0.0; words.len()];
        (0..self.len).try_for_each(|_| {
            file.read_exact(words.as_flattened_mut())?;
            row.iter_mut().zip(&words).for_each(|(number, &word)| *number = f64::from_le_bytes(word));
            visit(&row)
        })
    }

    /// Visits each step within a span, cut to it, as its two times and the signal's values then. The first step has
    /// only the value at its end. `None` if the history cannot be read.
    pub fn for_steps(
        &self,
        [from, to]: [f64; 2],
        signal: Signal,
        visit: &mut dyn FnMut([f64; 2], [f64; 2]),
    ) -> Option<()> {
        let mut last = None;
        let mut step = |row: &[f64]| {
            let (end, value) = (row[0], signal(row));
            let (start, before) = last.replace((end, value)).unwrap_or((0.0, value));
            let at = |time: f64| {
                if time == end { value } else { before + (value - before) * (time - start) / (end - start) }
            };
            if start < to && end >= from {
                let times = [start.max(from), end.min(to)];
                visit(times, times.map(at));
            }
            Ok(())
        };
        self.try_for_rows(&mut step).ok()
    }

    /// By the trapezoidal rule. `None` unless the signal has a value throughout the span, which may be an instant.
    pub fn statistics(&self, span: [f64; 2], signal: Signal) -> Option<Statistics> {
        let (mut origin, mut sums, [mut min, mut max]) = (None, [0.0; 3], [f64::MAX, f64::MIN]);
        self.for_steps(span, signal, &mut |[start, end], values| {
            for value in values {
                let offset = value - *origin.get_or_insert(value);
                sums.iter_mut()
                    .zip([1.0, offset, offset * offset])
                    .for_each(|(sum, term)| *sum += (end - start) * term);
                (min, max) = (min.min(value), max.max(value));
            }
        })?;
        let [_, mean, square] = sums.map(|sum| sum / sums[0].max(f64::MIN_POSITIVE));
        let (rms, mean) = ((square - mean * mean).max(0.0).sqrt(), origin? + mean);
        mean.is_finite().then_some(Statistics { mean, rms, min, max })
    }

    /// From the first to the last time that the signal rises through the mean of these `statistics`.
    pub fn frequency(&self, span: [f64; 2], signal: Signal, Statistics { mean, rms, .. }: Statistics) -> Option<f64> {
        let (mut is_armed, mut first, mut last, mut cycles) = (false, None, 0.0, -1.0);
        self.for_steps(span, signal, &mut |[start, end], [before, after]| {
            is_armed |= before < mean - HYSTERESIS * rms;
            if is_armed && before < mean && after >= mean {
                last = start + (end - start) * (mean - before) / (after - before);
                (is_armed, first, cycles) = (false, first.or(Some(last)), cycles + 1.0);
            }
        })?;
        Some(cycles / (last - first?)).filter(|_| cycles > 0.0)
    }
}

/// A number that follows from a row.
pub type Signal<'a> = &'a dyn Fn(&[f64]) -> f64;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_history_on_disk_gives_the_figures_of_a_wave() {
        let mut history = History::new(vec!["wave".into()]);
        for time in (1..=20_000).map(|step| 0.01 * f64::from(step) + 0.004 * f64::from(step).sin()) {
            history.push([time, 1e5 + 2.0 * (std::f64::consts::PI * time).sin()].into_iter()).unwrap();
        }
        assert!(history.rows.lock().unwrap().is_rolled());
        let (span, wave) = ([100.3, 106.3], &|row: &[f64]| row[1]);
        let figures @ Statistics { mean, rms, min, max } = history.statistics(span, wave).unwrap();
        let found = [mean - 1e5, rms, min - 1e5, max - 1e5, history.frequency(span, wave, figures).unwrap()];
        let exact = [0.0, 2.0_f64.sqrt(), -2.0, 2.0, 0.5];
        assert!(found.iter().zip(exact).all(|(found, exact)| (found - exact).abs() < 1e-3), "{found:?}");
        assert!(history.statistics(span, &|row| if row[0] < 103.0 { row[1] } else { f64::NAN }).is_none());
    }
}
