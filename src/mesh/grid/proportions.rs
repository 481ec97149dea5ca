//! How uneven the cells of a grid are.

use super::Grid;

impl Grid {
    /// The geometric mean of the ratios, larger over smaller, of the cells that are neighbours along an axis.
    pub fn mean_growth(&self, axis: usize) -> f64 {
        let pairs = self.cells().map(|cell| [cell, cell - self.shape.step(axis)].map(|place| self.volume[place]));
        let (sum, count) = pairs
            .filter(|&[_, other]| other > 0.0)
            .fold((0.0, 0.0_f64), |(sum, count), [own, other]| (sum + (own / other).ln().abs(), count + 1.0));
        (sum / count.max(1.0)).exp()
    }
}
