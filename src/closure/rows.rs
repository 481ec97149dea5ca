//! From physics at a point to a vectorised loop along a row, and back.

use std::slice::from_mut;

use super::{Balance, Closure, MAX_FIELDS, Point, Row, Stress, Values};
use rans2d_base::simd;

/// Cells whose results are gathered on the stack, where they cannot overlap the inputs. The
/// compiler vectorises a loop with this many slices only if it knows that.
///
/// It is one more than a multiple of eight: a loop that checks bounds takes its last cell alone, and would else take eight.
pub const BLOCK: usize = 129;

/// `N` numbers for each of at most [`BLOCK`] cells.
pub type Block<const N: usize> = [[f64; BLOCK]; N];

/// Fills `outputs` with what `kernel` gives in each cell. Mark `kernel` `#[inline(always)]`.
#[inline(always)]
fn map_row<const N: usize>(row: &Row, mut outputs: [&mut [f64]; N], kernel: impl Fn(&Point, &Values) -> [f64; N]) {
    simd::vectorised!(|| {
        let mut block = [[0.0; BLOCK]; N];
        for start in (0..row.len).step_by(BLOCK) {
            let cells = row.window(start);
            for cell in 0..cells.len {
                store(&mut block, cell, kernel(&cells.point(cell), &cells.values(cell)));
            }
            copy_out(&block, &mut outputs, start, cells.len);
        }
    });
}

/// [`Closure::stress_row`] from the stress at a point. Mark `kernel` `#[inline(always)]`.
#[inline(always)]
pub fn map_stress(
    row: &Row,
    eddy_viscosity: &mut [f64],
    remainder: Option<[&mut [f64]; 6]>,
    kernel: impl Fn(&Point, &Values) -> Stress,
) {
    match remainder {
        Some([xx, yy, zz, xy, yz, xz]) => map_row(
            row,
            [eddy_viscosity, xx, yy, zz, xy, yz, xz],
            #[inline(always)]
            |point, values| kernel(point, values).columns(),
        ),
        None => map_row(
            row,
            [eddy_viscosity],
            #[inline(always)]
            |point, values| [kernel(point, values).eddy_viscosity],
        ),
    }
}

/// [`Closure::balance_row`] from the balances at a point. Mark `kernel` `#[inline(always)]`.
#[inline(always)]
pub fn map_balances<const N: usize>(
    row: &Row,
    balances: &mut [[&mut [f64]; 3]],
    kernel: impl Fn(&Point, &Values) -> [Balance; N],
) {
    simd::vectorised!(|| {
        let mut blocks = [[[0.0; BLOCK]; 3]; N];
        for start in (0..row.len).step_by(BLOCK) {
            let cells = row.window(start);
            for cell in 0..cells.len {
                let terms = kernel(&cells.point(cell), &cells.values(cell));
                for field in 0..N {
                    let Balance { diffusivity, source, sink } = terms[field];
                    store(&mut blocks[field], cell, [diffusivity, source, sink]);
                }
            }
            for (block, outputs) in blocks.iter().zip(&mut *balances) {
                copy_out(block, outputs, start, cells.len);
            }
        }
    });
}

/// The two methods of [`Closure`] for a row, from the closure's own `stress` and `balances` at a point. If the constant
/// `has_plane_loops` is true, each gets a second loop for flow in the plane.
macro_rules! along_rows {
    () => {
        along_rows!(has_plane_loops: false);
    };
    (has_plane_loops: $has_plane_loops:expr) => {
        fn stress_row(&self, row: &$crate::Row, eddy_viscosity: &mut [f64], remainder: Option<[&mut [f64]; 6]>) {
            if $has_plane_loops && row.is_in_plane {
                return $crate::rows::map_stress(
                    row,
                    eddy_viscosity,
                    remainder,
                    #[inline(always)]
                    |point, values| {
                        let stress = self.stress(&point.in_plane(), values);
                        $crate::Stress { remainder: stress.remainder.in_plane(), ..stress }
                    },
                );
            }
            $crate::rows::map_stress(
                row,
                eddy_viscosity,
                remainder,
                #[inline(always)]
                |point, values| self.stress(point, values),
            );
        }

        fn balance_row(&self, row: &$crate::Row, balances: &mut [[&mut [f64]; 3]]) {
            if $has_plane_loops && row.is_in_plane {
                return $crate::rows::map_balances(
                    row,
                    balances,
                    #[inline(always)]
                    |point, values| self.balances(&point.in_plane(), values),
                );
            }
            $crate::rows::map_balances(
                row,
                balances,
                #[inline(always)]
                |point, values| self.balances(point, values),
            );
        }
    };
}
pub(super) use along_rows;

/// Fills `outputs` a block of cells at a time. A closure whose parts are chosen at run time makes
/// one pass of [`map_block`] for each part, and so is compiled once for all their combinations.
pub fn by_blocks<const N: usize>(row: &Row, mut outputs: [&mut [f64]; N], passes: impl Fn(&Row) -> Block<N>) {
    for start in (0..row.len).step_by(BLOCK) {
        let cells = row.window(start);
        copy_out(&passes(&cells), &mut outputs, start, cells.len);
    }
}

/// What `kernel` gives in each of a block's cells, from the cell's place in the block, its point and
/// its values. Mark `kernel` `#[inline(always)]`.
#[inline(always)]
pub fn map_block<const N: usize>(cells: &Row, kernel: impl Fn(usize, &Point, &Values) -> [f64; N]) -> Block<N> {
    simd::vectorised!(|| {
        let mut block = [[0.0; BLOCK]; N];
        let cells = cells.window(0);
        for cell in 0..cells.len {
            store(&mut block, cell, kernel(cell, &cells.point(cell), &cells.values(cell)));
        }
        block
    })
}

/// The numbers of one cell.
#[inline(always)]
pub fn load<const N: usize>(block: &Block<N>, cell: usize) -> [f64; N] {
    let mut numbers = [0.0; N];
    for (number, column) in numbers.iter_mut().zip(block) {
        *number = column[cell];
    }
    numbers
}

#[inline(always)]
fn store<const N: usize>(block: &mut Block<N>, cell: usize, numbers: [f64; N]) {
    for index in 0..N {
        block[index][cell] = numbers[index];
    }
}

#[inline(always)]
fn copy_out<const N: usize>(block: &Block<N>, outputs: &mut [&mut [f64]; N], start: usize, len: usize) {
    for (output, column) in outputs.iter_mut().zip(block) {
        output[start..start + len].copy_from_slice(&column[..len]);
    }
}

/// The slices of [`Closure::balance_row`] in one list: diffusivity, source and sink of each field.
pub fn flattened<'a, const N: usize>(balances: &'a mut [[&mut [f64]; 3]]) -> [&'a mut [f64]; N] {
    let mut slices = balances.as_flattened_mut().iter_mut();
    std::array::from_fn(|_| &mut **slices.next().expect("one balance for each field"))
}

/// The balance of each of a closure's fields at one point, from the code that the solver runs.
pub fn balances_at(closure: &dyn Closure, point: &Point, values: &Values) -> Vec<Balance> {
    let mut balances = vec![Balance::default(); closure.fields().len()];
    let mut slices: Vec<_> = balances
        .iter_mut()
        .map(|terms| [&mut terms.diffusivity, &mut terms.source, &mut terms.sink].map(from_mut))
        .collect();
    closure.balance_row(&Row::of_one(point, values), &mut slices);
    balances
}

impl Row<'_> {
    /// The block of cells from `start` on.
    #[inline(always)]
    fn window(&self, start: usize) -> Self {
        self.cut(start, BLOCK.min(self.len - start))
    }

    #[inline(always)]
    fn values(&self, cell: usize) -> Values {
        let mut values = [0.0; MAX_FIELDS];
        for (value, field) in values.iter_mut().zip(&self.fields) {
            *value = field[cell];
        }
        values
    }
}
