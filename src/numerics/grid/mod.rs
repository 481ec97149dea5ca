//! The mesh as the solver sees it: all cells in one index space, with metrics and coarser levels.

mod coarsening;
mod edge;
mod layout;
mod merge;
mod metrics;
mod parting;
mod piece;
mod placement;
mod proportions;
mod run;
mod shape;
mod strip;
mod weights;
mod zoning;

pub use coarsening::Coarsening;
pub use edge::{BoundaryFace, Link, Seam};
pub use layout::{Beyond, Layout};
pub use metrics::{Grid, depth, side_geometry};
pub use placement::Placement;
pub use run::{Pair, Run, Sides};
pub use shape::{Shape, Sheet};
pub use strip::{Around, Strip};
pub use weights::sudden_faces;
pub use zoning::Divide;

use rans2d_base::parallel::{Part, Parts, Total};
use rans2d_base::simd::sum;

impl Grid {
    /// Runs `work` on every strip in parallel, with the strip's part of each of `outputs`, and
    /// adds up what it returns in a fixed order.
    pub fn for_strips<P: Part, T: Total>(&self, outputs: P, work: impl Fn(&Strip, P) -> T + Sync) -> T {
        let places = |strip: usize| self.strips[strip].start..self.strips[strip].start + self.strips[strip].len;
        let parts = Parts { count: self.strips.len(), elements: &places, fewest_shared: strip::SMALLEST_SHARED };
        parts.each(outputs, &|strip, part| work(&self.strips[strip], part))
    }

    /// The sum over the cells of a `measure` of a field.
    pub fn total(&self, field: &[f64], measure: impl Fn(f64) -> f64 + Sync + Copy) -> f64 {
        self.for_strips((), |strip, ()| {
            let field = strip.of(field);
            sum!(strip.len, |cell| measure(field[cell]))
        })
    }

    /// The mean of a field by volume.
    pub fn mean(&self, field: &[f64]) -> f64 {
        let [total, volume] = self.for_strips((), |strip, ()| {
            let (field, volume) = (strip.of(field), strip.of(&self.volume));
            [sum!(strip.len, |cell| volume[cell] * field[cell]), sum!(strip.len, |cell| volume[cell])]
        });
        total / volume
    }

    /// Runs `work` on every boundary face in parallel, with its number and its element of `outputs`.
    pub fn for_boundary_faces<T: Send>(&self, outputs: &mut [T], work: impl Fn(usize, &BoundaryFace, &mut T) + Sync) {
        let count = self.strips.len().min(2 * self.boundary.len().div_ceil(2000)).max(1);
        let start = |part: usize| part * self.boundary.len() / count;
        let fewest_shared = if self.shape.places() < strip::SMALLEST_SHARED { usize::MAX } else { 0 };
        Parts { count, elements: &|part| start(part)..start(part + 1), fewest_shared }.each(
            outputs,
            &|part, outputs| {
                (start(part)..).zip(outputs).for_each(|(number, output)| work(number, &self.boundary[number], output));
            },
        );
    }
}
