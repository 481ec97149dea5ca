//! Tridiagonal systems along the columns of a grid.

use rans2d_base::simd::vectorised;

/// Columns of `stride` unknowns each, one after another, with
/// (excess + south + north) x - south x_south - north x_north = rhs.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub stride: usize,
    pub south: &'a [f64],
    pub north: &'a [f64],
}

impl Lines<'_> {
    /// Turns `excess` into the inverse pivots. Several columns advance together, to hide the
    /// latency of the division and to share it in a vector register.
    pub fn factorise(self, excess: &mut [f64]) {
        vectorised!(|| {
            let done = self.factorise_together::<8>(0, excess);
            let done = self.factorise_together::<4>(done, excess);
            let done = self.factorise_together::<2>(done, excess);
            self.factorise_together::<1>(done, excess);
        });
    }

    /// Takes as many columns from `start` on as it can share between N lanes, and returns their end.
    #[inline(always)]
    fn factorise_together<const N: usize>(self, start: usize, excess: &mut [f64]) -> usize {
        let len = (excess.len() - start) / self.stride / N * self.stride;
        let (excess, south, north) =
            (&mut excess[start..][..N * len], &self.south[start..][..N * len], &self.north[start..][..N * len]);
        // The row sum of the row before, over its pivot. Before the first, x is zero.
        let mut share = [1.0; N];
        for row in 0..len {
            let (mut own, mut below, mut above) = ([0.0; N], [0.0; N], [0.0; N]);
            for lane in 0..N {
                (own[lane], below[lane], above[lane]) =
                    (excess[lane * len + row], south[lane * len + row], north[lane * len + row]);
            }
            for lane in 0..N {
                let row_sum = own[lane] + below[lane] * share[lane];
                own[lane] = 1.0 / (row_sum + above[lane]);
                share[lane] = row_sum * own[lane];
            }
            (0..N).for_each(|lane| excess[lane * len + row] = own[lane]);
        }
        start + N * len
    }

    /// Solves in place those columns of `x` that are `chosen` by their number. Four advance together, so that none
    /// waits on its own recurrence.
    #[inline(always)]
    pub fn solve_each(self, inverse_pivot: &[f64], x: &mut [f64], chosen: impl Fn(usize) -> bool) {
        let columns = x.chunks_exact_mut(self.stride).enumerate().filter(|&(column, _)| chosen(column));
        let mut columns = columns.map(|(column, x)| (column * self.stride, x)).fuse();
        loop {
            match [(); 4].map(|()| columns.next()) {
                [Some(a), Some(b), Some(c), Some(d)] => self.solve_together(inverse_pivot, [a, b, c, d]),
                rest => return rest.into_iter().flatten().for_each(|(start, x)| self.solve(inverse_pivot, start, [x])),
            }
        }
    }

    #[inline(always)]
    fn solve_together(self, inverse_pivot: &[f64], columns: [(usize, &mut [f64]); 4]) {
        let len = self.stride;
        let [a, b, c, d] = columns;
        let mut lanes = [
            self.lane(inverse_pivot, a),
            self.lane(inverse_pivot, b),
            self.lane(inverse_pivot, c),
            self.lane(inverse_pivot, d),
        ];
        let mut known = [0.0; 4];
        for row in 0..len {
            for (([pivot, south, _], x), known) in lanes.iter_mut().zip(&mut known) {
                *known = x[row] * pivot[row] + south[row] * pivot[row] * *known;
                x[row] = *known;
            }
        }
        known = [0.0; 4];
        for row in (0..len).rev() {
            for (([pivot, _, north], x), known) in lanes.iter_mut().zip(&mut known) {
                *known = x[row] + north[row] * pivot[row] * *known;
                x[row] = *known;
            }
        }
    }

    /// The inverse pivots, the couplings to the south and the north, and the unknowns of one column.
    #[inline(always)]
    fn lane<'b>(&'b self, pivot: &'b [f64], (start, x): (usize, &'b mut [f64])) -> ([&'b [f64]; 3], &'b mut [f64]) {
        let len = self.stride;
        ([&pivot[start..][..len], &self.south[start..][..len], &self.north[start..][..len]], &mut x[..len])
    }

    /// Solves the columns from `start` on in place: each of `x` comes in as a right-hand side.
    ///
    /// Both recurrences advance two rows in one step, which halves their latency.
    #[inline(always)]
    pub fn solve<const N: usize>(self, inverse_pivot: &[f64], start: usize, mut x: [&mut [f64]; N]) {
        let len = x[0].len();
        let [pivot, south, north] = [inverse_pivot, self.south, self.north].map(|all| &all[start..][..len]);
        let [pivots, souths, norths] = [pivot, south, north].map(|all| &all.as_chunks::<2>().0[..len / 2]);

        let (mut pairs, mut known) = (x.each_mut().map(|x| &mut x.as_chunks_mut::<2>().0[..len / 2]), [0.0; N]);
        for pair in 0..len / 2 {
            let (pivot, south) = (pivots[pair], souths[pair]);
            let carry = [south[0] * pivot[0], south[1] * pivot[1]];
            for (x, known) in pairs.iter_mut().zip(&mut known) {
                let own = [x[pair][0] * pivot[0], x[pair][1] * pivot[1]];
                x[pair][0] = own[0] + carry[0] * *known;
                *known = (own[1] + carry[1] * own[0]) + (carry[1] * carry[0]) * *known;
                x[pair][1] = *known;
            }
        }
        for (x, known) in x.iter_mut().zip(&mut known) {
            *known = x.get_mut(len / 2 * 2).map_or(0.0, |odd| {
                *odd = (*odd + south[len - 1] * *known) * pivot[len - 1];
                *odd
            });
        }
        let mut pairs = x.map(|x| &mut x.as_chunks_mut::<2>().0[..len / 2]);
        for pair in (0..len / 2).rev() {
            let (pivot, north) = (pivots[pair], norths[pair]);
            let carry = [north[0] * pivot[0], north[1] * pivot[1]];
            for (x, known) in pairs.iter_mut().zip(&mut known) {
                let own = x[pair];
                x[pair][1] = own[1] + carry[1] * *known;
                *known = (own[0] + carry[0] * own[1]) + (carry[0] * carry[1]) * *known;
                x[pair][0] = *known;
            }
        }
    }
}
