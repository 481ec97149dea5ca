//! The damped step of one modelled field, which keeps it within its bounds.

use super::pass::Pass;
use crate::discrete::Flow;
use crate::discrete::derived::Terms;
use crate::problem::tuning::Steps;
use crate::problem::unknowns::Unknown;
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, max, min};
use rans2d_closure::Bounds;
use rans2d_numerics::fv::{Matrix, Rows};
use rans2d_numerics::grid::Strip;

/// The steps of the fields that have one matrix.
pub struct Step<'a> {
    volume: &'a [f64],
    pass: Pass<'a>,
    pub matrix: Matrix<'a>,
    /// The volume over the local time step.
    inertia: Scratch,
}

impl<'a> Step<'a> {
    pub fn new(pass: Pass<'a>, strip: &'a Strip, unknown: &Unknown, matrix: Matrix<'a>) -> Self {
        let Pass { flow: Flow { domain, derived, .. }, damping, .. } = pass;
        let Steps { diagonal_share, wall_diffusions, .. } = *pass.steps();
        let (volume, mut inertia) = (strip.of(&domain.grid.volume), Scratch::new(strip.len));
        let (share, rate) = match unknown.is_convected {
            true => (damping.turbulence, damping.least_rate * domain.physics.frequency()),
            false => (0.0, 0.0),
        };
        let (distance, diffusivity) =
            (strip.of(&domain.nearest_wall.distance), strip.of(derived.balances.diffusivity(unknown.slot)));
        let (coupling, renewal) = (matrix.stencil().coupling, matrix.renewal());
        fill!(inertia, |cell| {
            let to_wall = volume[cell] * diffusivity[cell] / (distance[cell] * distance[cell]);
            share * (renewal(cell) + min(diagonal_share * coupling.total(cell), wall_diffusions * to_wall))
                + rate * volume[cell]
        });
        matrix.add_skewed(pass.steps().skew, &mut inertia);
        Self { volume, pass, matrix, inertia }
    }

    /// Adds the inertia and the slope of the loss to the rows. The step of a positive field is shorter yet where it
    /// grows fast, or would lose much of itself.
    pub fn damp(&self, loss_slope: f64, is_positive: bool, Terms { values, source, sink }: Terms, rows: &mut Rows) {
        let (volume, inertia, growth) = (self.volume, &self.inertia[..], self.pass.damping.growth);
        let (residual, loss_share) = (&rows.residual[..], self.pass.steps().loss_share);
        fill!(rows.excess, |cell, excess| {
            let excess = excess + inertia[cell] + volume[cell] * loss_slope * sink[cell];
            let guard = (growth * volume[cell] * source[cell] + loss_share * max(-residual[cell], 0.0)) / values[cell];
            (if volume[cell] > 0.0 { excess } else { 1.0 }) + if is_positive { guard } else { 0.0 }
        });
    }

    pub fn solve(&self, rows: &Rows, change: &mut [f64]) {
        self.matrix.stencil().relax(&rows.excess, [&rows.residual], [change]);
    }

    /// Turns a change into the new value.
    pub fn apply(&self, unknown: &Unknown, values: &[f64], next: &mut [f64]) {
        let (floor, largest, least) =
            (unknown.floor, self.pass.damping.largest_factor, 1.0 / self.pass.damping.largest_factor);
        match unknown.bounds {
            Bounds::None => fill!(next, |cell, change| values[cell] + change),
            Bounds::Within(least, most) => fill!(next, |cell, change| min(max(values[cell] + change, least), most)),
            Bounds::Positive => fill!(next, |cell, change| {
                let value = values[cell];
                max(min(max(value + change, least * value), largest * value), floor)
            }),
        }
    }
}
