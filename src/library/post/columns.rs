//! Values along a wall or a line, and the figures that can be read from them.

use rans2d_mesh::{Xy, plane};

/// A table of numbers with named columns: a row for each face of a wall, or each point of a line.
///
/// The first columns are `x`, `y` and the distance `s` along it. A value that is not defined is NaN.
#[derive(Clone, Debug)]
pub struct Columns {
    name: String,
    columns: Vec<(&'static str, Vec<f64>)>,
    /// The area or the length that each row stands for.
    weights: Vec<f64>,
    /// The rows that do not adjoin the row before.
    breaks: Vec<usize>,
    /// The rows of a line that lie in a solid, rising.
    dry: Vec<usize>,
}

impl Columns {
    pub(super) fn new(name: &str, places: &[Xy], s: Vec<f64>, weights: Vec<f64>, breaks: Vec<usize>) -> Self {
        let [x, y] = [0, 1].map(|axis| places.iter().map(|place| place[axis]).collect());
        Self { name: name.into(), columns: vec![("x", x), ("y", y), ("s", s)], weights, breaks, dry: Vec::new() }
    }

    pub(super) fn push(&mut self, name: &'static str, values: impl IntoIterator<Item = f64>) {
        self.columns.push((name, values.into_iter().collect()));
    }

    pub(super) fn with_dry_rows(self, dry: Vec<usize>) -> Self {
        Self { dry, ..self }
    }

    /// The rows that lie in the fluid, each with its weight.
    pub(super) fn wetted_rows(&self) -> impl Iterator<Item = (usize, &f64)> {
        self.weights.iter().enumerate().filter(|(row, _)| self.dry.binary_search(row).is_err())
    }

    /// The name of the wall or the line.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the columns, in the order of the CSV file.
    pub fn headings(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|(name, _)| *name)
    }

    /// The values under one heading.
    pub fn column(&self, heading: &str) -> Option<&[f64]> {
        self.columns.iter().find(|(name, _)| *name == heading).map(|(_, values)| values.as_slice())
    }

    /// The value of `column` at the first place where the column `coordinate` equals `position`,
    /// interpolated linearly; `None` beyond the rows.
    pub fn interpolate(&self, column: &str, coordinate: &str, position: f64) -> Option<f64> {
        self.crossings(coordinate, position, column).next()
    }

    #[doc(hidden)]
    pub fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = f64>> {
        (0..self.weights.len()).map(|row| self.columns.iter().map(move |(_, values)| values[row]))
    }

    /// The column to plot against: `x` or `y` if the rows run steadily and mostly along it, else `s`.
    #[doc(hidden)]
    pub fn coordinate(&self) -> &'static str {
        let [x, y] = [0, 1].map(|axis| &self.columns[axis].1);
        let steps = || (1..x.len()).map(|row| [x[row] - x[row - 1], y[row] - y[row - 1]]);
        let length: f64 = steps().map(plane::length).sum();
        let runs_along = |axis: usize| {
            let [advance, travel] = steps().fold([0.0; 2], |[a, t], step| [a + step[axis], t + step[axis].abs()]);
            advance.abs() >= 0.999 * travel && travel >= 0.7 * length
        };
        (0..2).find(|&axis| runs_along(axis)).map_or("s", |axis| self.columns[axis].0)
    }

    /// Two columns as the points of a curve, with a NaN at each break; empty if either is missing.
    #[doc(hidden)]
    pub fn points(&self, x: &str, y: &str) -> Vec<Xy> {
        let pairs = self.column(x).unwrap_or_default().iter().zip(self.column(y).unwrap_or_default());
        let gap = |row| self.breaks.binary_search(&row).ok().map(|_| [f64::NAN; 2]);
        pairs.enumerate().flat_map(|(row, (&x, &y))| gap(row).into_iter().chain([[x, y]])).collect()
    }

    /// The values of `read` at each place where `column` reaches `level`.
    pub(crate) fn crossings(&self, column: &str, level: f64, read: &str) -> impl Iterator<Item = f64> + use<> {
        let points = self.points(column, read);
        (0..points.len())
            .filter_map(move |row| {
                let ([a, from], [b, to]) = (points[row], points[(row + 1).min(points.len() - 1)]);
                let crosses = (a - level) * (b - level) < 0.0;
                if a == level { Some(from) } else { crosses.then(|| from + (to - from) * (level - a) / (b - a)) }
            })
            .filter(|value| value.is_finite())
    }

    /// Weighted by area on a wall, and by length on a line.
    pub(crate) fn mean(&self, column: &str) -> Option<f64> {
        self.mean_of(column, |value| value)
    }

    #[doc(hidden)]
    pub fn mean_of(&self, column: &str, function: impl Fn(f64) -> f64) -> Option<f64> {
        let rows = self.column(column)?.iter().zip(&self.weights).filter(|(value, _)| value.is_finite());
        let [sum, total] =
            rows.fold([0.0; 2], |[sum, total], (&value, weight)| [sum + function(value) * weight, total + weight]);
        (total > 0.0).then(|| sum / total)
    }

    /// The row in which `sign` times the column is greatest, and the value there.
    #[doc(hidden)]
    pub fn extreme(&self, column: &str, sign: f64) -> Option<(usize, f64)> {
        let rows = self.column(column)?.iter().copied().enumerate().filter(|(_, value)| value.is_finite());
        rows.max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)))
    }

    /// `s` and the value at the vertex of the parabola through the extreme row and its neighbours.
    pub(super) fn vertex(&self, column: &str, sign: f64) -> Option<Xy> {
        let (row, value) = self.extreme(column, sign)?;
        let (s, values) = (self.column("s")?, self.column(column)?);
        if row == 0 || row + 1 == s.len() || self.breaks.contains(&row) || self.breaks.contains(&(row + 1)) {
            return Some([s[row], value]);
        }
        let [before, after] = [row - 1, row + 1].map(|other| (values[other] - value) / (s[other] - s[row]));
        let curvature = (after - before) / (s[row + 1] - s[row - 1]);
        let slope = before + curvature * (s[row] - s[row - 1]);
        let shift = -slope / (2.0 * curvature);
        Some(if shift.is_finite() { [s[row] + shift, value + 0.5 * slope * shift] } else { [s[row], value] })
    }

    /// The greatest magnitude of the column's slope along `s`.
    pub(super) fn steepest(&self, column: &str) -> Option<f64> {
        let points = self.points("s", column);
        let slopes = points.iter().zip(points.iter().skip(1)).map(|(a, b)| ((b[1] - a[1]) / (b[0] - a[0])).abs());
        slopes.filter(|slope| slope.is_finite()).reduce(f64::max)
    }

    /// The distance from the start of the line to where the column, past its peak, has fallen half
    /// of the way to its last value.
    pub(super) fn half_width(&self, column: &str) -> Option<f64> {
        let (row, peak) = self.extreme(column, 1.0)?;
        let (start, far) = (self.column("s")?[row], *self.column(column)?.last()?);
        self.crossings(column, 0.5 * (peak + far), "s").find(|&s| s > start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parabola(breaks: Vec<usize>) -> Columns {
        let s = vec![0.0, 0.5, 1.5, 1.75, 3.0];
        let places: Vec<Xy> = s.iter().map(|&s| [2.0, s]).collect();
        let mut table = Columns::new("line", &places, s.clone(), vec![1.0; 5], breaks);
        table.push("u", s.iter().map(|s| 1.0 - (s - 1.2) * (s - 1.2)));
        table
    }

    #[test]
    fn the_peak_of_a_parabola_is_found_between_uneven_rows() {
        let [s, peak] = parabola(Vec::new()).vertex("u", 1.0).unwrap();
        assert!((s - 1.2).abs() + (peak - 1.0).abs() < 1e-12);
    }

    #[test]
    fn nothing_is_interpolated_across_a_break_or_beyond_the_ends() {
        let table = parabola(vec![2]);
        assert_eq!(table.coordinate(), "y");
        assert_eq!([0.25, 1.0, 3.0, 3.1].map(|y| table.interpolate("s", "y", y)), [Some(0.25), None, Some(3.0), None]);
    }
}
