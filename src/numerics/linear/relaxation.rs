//! Line relaxation of a convection-diffusion system on one strip of columns.

use super::Lines;
use crate::grid::Around;
use rans2d_base::parallel::{Scratch, zeros};
use rans2d_base::simd::{sum, vectorised};

/// (excess + sum of couplings) x - sum of coupling x_neighbour = rhs, with x = 0 off the strip.
#[derive(Clone, Copy)]
pub struct Stencil<'a> {
    pub stride: usize,
    pub coupling: Around<'a>,
    /// Sorted pairs of cells in one column: the second lies south of the first, across a link.
    pub rings: &'a [[usize; 2]],
}

impl<'a> Stencil<'a> {
    pub fn columns(self) -> Lines<'a> {
        Lines { stride: self.stride, south: self.coupling.south, north: self.coupling.north }
    }

    /// An approximate solution: the rows are solved once, then the columns one after another
    /// downstream. That is exact for strong coupling either way, and for pure convection.
    /// Several right-hand sides share the factors.
    pub fn relax<const N: usize>(self, excess: &[f64], rhs: [&[f64]; N], mut x: [&mut [f64]; N]) {
        vectorised!(|| {
            let (len, stride) = (x[0].len(), self.stride);
            let (west, east, excess) = (&self.coupling.west[..len], &self.coupling.east[..len], &excess[..len]);
            let mut pivot = Scratch::new(len);
            let pivot = &mut pivot[..len];
            let zeros = &zeros(stride)[..stride];
            self.solve_rows(excess, rhs, zeros, pivot, &mut x);

            for cell in 0..len {
                pivot[cell] = excess[cell] + west[cell] + east[cell];
            }
            self.columns().factorise(pivot);
            let eastwards = sum!(len, |cell| west[cell] - east[cell]) >= 0.0;
            let columns = len / stride;
            for step in 0..columns {
                let start = stride * if eastwards { step } else { columns - 1 - step };
                for (rhs, x) in rhs.iter().zip(&mut x) {
                    self.pull(rhs, zeros, start, x);
                }
                self.columns().solve(pivot, start, x.each_mut().map(|x| &mut x[start..][..stride]));
                let rings = &self.rings[self.rings.partition_point(|ring| ring[0] < start)..];
                for ring in rings.iter().take_while(|ring| ring[0] < start + stride) {
                    self.close(*ring, pivot, start, &mut x);
                }
            }
        });
    }

    /// Adds what the two ends of a ring do to the column at `start`, which was solved with nothing beyond them (Woodbury).
    /// Were they to lag, thin cells on the two sides of the link would swap their changes for ever.
    #[inline(never)]
    fn close(self, [lower, upper]: [usize; 2], inverse_pivot: &[f64], start: usize, solutions: &mut [&mut [f64]]) {
        let ([mut by_upper, mut by_lower], [first, last]) =
            ([(); 2].map(|()| Scratch::zeros(self.stride)), [lower - start, upper - start]);
        (by_upper[first], by_lower[last]) = (self.coupling.south[lower], self.coupling.north[upper]);
        self.columns().solve(inverse_pivot, start, [&mut by_upper[..], &mut by_lower[..]]);
        let [a, b, c, d] = [1.0 - by_lower[first], by_upper[first], by_lower[last], 1.0 - by_upper[last]];
        for x in solutions {
            let [at_lower, at_upper] =
                [d * x[lower] + b * x[upper], c * x[lower] + a * x[upper]].map(|x| x / (a * d - b * c));
            for (row, x) in x[start..][..self.stride].iter_mut().enumerate() {
                *x += at_upper * by_upper[row] + at_lower * by_lower[row];
            }
        }
    }

    /// Replaces the column at `start` by its right-hand side, with the pull of the columns beside it.
    #[inline(always)]
    fn pull(self, rhs: &[f64], zeros: &[f64], start: usize, x: &mut [f64]) {
        let stride = self.stride;
        let (before, rest) = x.split_at_mut(start);
        let (own, after) = rest.split_at_mut(stride);
        let from_west = if before.is_empty() { zeros } else { &before[start - stride..] };
        let from_east = if after.is_empty() { zeros } else { &*after };
        let (from_west, from_east, rhs) = (&from_west[..stride], &from_east[..stride], &rhs[start..][..stride]);
        let (west, east) = (&self.coupling.west[start..][..stride], &self.coupling.east[start..][..stride]);
        for row in 0..stride {
            own[row] = rhs[row] + west[row] * from_west[row] + east[row] * from_east[row];
        }
    }

    /// The Thomas algorithm along all rows at once, each taking the other rows as zero.
    #[inline(always)]
    fn solve_rows<const N: usize>(
        self,
        excess: &[f64],
        rhs: [&[f64]; N],
        zeros: &[f64],
        carry: &mut [f64],
        x: &mut [&mut [f64]; N],
    ) {
        let (stride, Around { west, east, south, north }) = (self.stride, self.coupling);
        let (mut carry_before, mut inverse) = (zeros, Scratch::new(stride));
        let inverse = &mut inverse[..stride];
        for (at, carry) in (0..).step_by(stride).zip(carry.chunks_exact_mut(stride)) {
            let (west, east, south, north) =
                (&west[at..][..stride], &east[at..][..stride], &south[at..][..stride], &north[at..][..stride]);
            let (excess, carried) = (&excess[at..][..stride], &carry_before[..stride]);
            for row in 0..stride {
                inverse[row] =
                    1.0 / (excess[row] + south[row] + north[row] + east[row] + west[row] * (1.0 - carried[row]));
                carry[row] = east[row] * inverse[row];
            }
            for (rhs, x) in rhs.iter().zip(x.iter_mut()) {
                let (before, rest) = x.split_at_mut(at);
                let known = if at == 0 { zeros } else { &before[at - stride..] };
                let (x, rhs, known) = (&mut rest[..stride], &rhs[at..][..stride], &known[..stride]);
                for row in 0..stride {
                    x[row] = (rhs[row] + west[row] * known[row]) * inverse[row];
                }
            }
            carry_before = carry;
        }
        for x in x {
            let mut x_after = zeros;
            for (carry, x) in carry.chunks_exact(stride).zip(x.chunks_exact_mut(stride)).rev() {
                for ((x, carry), after) in x.iter_mut().zip(carry).zip(x_after) {
                    *x += carry * after;
                }
                x_after = x;
            }
        }
    }
}
