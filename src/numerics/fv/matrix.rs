//! The upwind matrix of a transport equation. It only steers the iteration.

use crate::grid::{Around, Grid, Strip};
use crate::linear::Stencil;
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, kernel, max, min};

/// How many times a matrix takes each term. A term that answers a step more strongly than its upwind form would
/// make the step overshoot.
#[derive(Clone, Copy, Debug)]
pub struct Slopes {
    pub diffusion: f64,
    pub convection: f64,
}

impl Slopes {
    pub const PLAIN: Self = Self { diffusion: 1.0, convection: 1.0 };
}

pub struct Matrix<'a> {
    strip: &'a Strip,
    flux: &'a [Vec<f64>; 2],
    /// On each face, the coupling in the row of the low cell, and in that of the high cell.
    of_low: [Scratch; 2],
    of_high: [Scratch; 2],
}

impl<'a> Matrix<'a> {
    pub(super) fn new(
        grid: &Grid,
        strip: &'a Strip,
        flux: &'a [Vec<f64>; 2],
        diffusivity: &[Scratch; 2],
        slopes: Slopes,
    ) -> Self {
        let [mut of_low, mut of_high] = [(); 2].map(|()| [0, 1].map(|axis| strip.face_scratch(axis)));
        for (axis, (of_low, of_high)) in of_low.iter_mut().zip(&mut of_high).enumerate() {
            let all = strip.all_faces(axis);
            let (flux, conductance, diffusivity) =
                (all.of(&flux[axis]), all.of(&grid.faces[axis].conductance), &diffusivity[axis][..]);
            fill!(of_low, of_high, |face| {
                let diffusion = slopes.diffusion * diffusivity[face] * conductance[face];
                let convection = slopes.convection * flux[face];
                [diffusion + max(-convection, 0.0), diffusion + max(convection, 0.0)]
            });
            for (_, face) in grid.boundary_of(strip, axis) {
                (of_low[face.face - strip.start], of_high[face.face - strip.start]) = (0.0, 0.0);
            }
            // The cell beyond a link lags, unless it closes a ring: its coupling stays on the diagonal alone.
            for link in strip.links(axis) {
                if link.is_loop || link.is_above_cell {
                    of_high[link.local] = 0.0;
                }
                if link.is_loop || !link.is_above_cell {
                    of_low[link.local] = 0.0;
                }
            }
        }
        Self { strip, flux, of_low, of_high }
    }

    /// Takes all neighbours out of the row of a cell, whose change is then given.
    pub fn isolate(&mut self, cell: usize) {
        for (axis, step) in [self.strip.stride, 1].into_iter().enumerate() {
            (self.of_high[axis][cell], self.of_low[axis][cell + step]) = (0.0, 0.0);
        }
    }

    #[inline(always)]
    pub fn stencil(&self) -> Stencil<'_> {
        let (low, high) = (self.strip.around(&self.of_low), self.strip.around(&self.of_high));
        let coupling = Around { west: high.west, east: low.east, south: high.south, north: low.north };
        Stencil { stride: self.strip.stride, coupling, rings: &self.strip.rings }
    }

    /// Takes the links at the ends of the columns out of the matrix.
    pub fn cut_links(&mut self) {
        for link in self.strip.links(1) {
            (self.of_low[1][link.local], self.of_high[1][link.local]) = (0.0, 0.0);
        }
    }

    /// Adds `share` max(sin^2 - `least`, 0) / (1 - `least`) sqrt(a_i a_j) for each skewed cell, with the sine of its
    /// skew and its couplings along i and j. That is about the diffusion across its corners, which the matrix lacks.
    pub fn add_skewed(&self, [least, share]: [f64; 2], rates: &mut [f64]) {
        let coupling = self.stencil().coupling;
        for &(cell, sine_squared) in &self.strip.skewed {
            let product = (coupling.west[cell] + coupling.east[cell]) * (coupling.south[cell] + coupling.north[cell]);
            rates[cell] += share * max(sine_squared - least, 0.0) / (1.0 - least) * product.sqrt();
        }
    }

    /// The rate, times the volume, at which convection and the weaker diffusion renew each cell.
    /// Relaxing by this and not by the whole diagonal leaves thin cells as quick as any other.
    #[inline(always)]
    pub fn renewal(&self) -> impl Fn(usize) -> f64 + Copy {
        let (coupling, flux) = (self.stencil().coupling, self.strip.around_all(self.flux));
        kernel!(|cell| {
            let inflow_i = max(flux.west[cell], 0.0) + max(-flux.east[cell], 0.0);
            let inflow_j = max(flux.south[cell], 0.0) + max(-flux.north[cell], 0.0);
            min(
                coupling.west[cell] + coupling.east[cell] + inflow_j,
                coupling.south[cell] + coupling.north[cell] + inflow_i,
            )
        })
    }
}
