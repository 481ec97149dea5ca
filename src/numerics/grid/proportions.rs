//! How uneven the cells of a grid are.

use super::Grid;

impl Grid {
    /// The geometric mean of the ratios, larger over smaller, of the cells that are neighbours along an axis.
    pub fn mean_growth(&self, axis: usize) -> f64 {
        let pairs = self
            .cells()
            .map(|cell| [cell, cell - self.shape.sheet_of(cell).step(axis)].map(|place| self.volume[place]));
        let (sum, count) = pairs
            .filter(|&[_, other]| other > 0.0)
            .fold((0.0, 0.0_f64), |(sum, count), [own, other]| (sum + (own / other).ln().abs(), count + 1.0));
        (sum / count.max(1.0)).exp()
    }

    /// The geometric mean of the cells' length along the rows over their length along the columns.
    pub fn mean_aspect_ratio(&self) -> f64 {
        let both_faces = |cell: usize, axis: usize| {
            let conductance = &self.faces[axis].conductance;
            conductance[cell] + conductance[cell + self.shape.sheet_of(cell).step(axis)]
        };
        let logarithms = self.cells().map(|cell| 0.5 * (both_faces(cell, 1) / both_faces(cell, 0)).ln());
        (logarithms.filter(|logarithm| logarithm.is_finite()).sum::<f64>() / self.cell_count as f64).exp()
    }
}
