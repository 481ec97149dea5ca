//! One step of approximate cyclic reduction.
//!
//! It eliminates every other column with an exact line solve, and passes a five-point approximation
//! of the Schur complement on to the next level (Ries, Trottenberg and Winter's MGR, coarsened one way
//! only). That is robust to any cell aspect ratio, and exact for the long one-dimensional modes of a duct.

use std::ops::Range;

use super::links::Interpolation;
use super::poisson::{Column, Poisson};
use crate::grid::Shape;
use rans2d_base::parallel::{Part, Parts, Scratch};
use rans2d_base::simd::{are_equal, vectorised};
use rans2d_mesh::Side;

/// A level is shared between threads in parts of about this many unknowns.
const PART: usize = 2500;

/// Neighbouring columns of one sheet.
struct Group {
    /// Their numbers among all the columns of the level.
    numbers: Range<usize>,
    first: Column,
}

impl Group {
    fn all_of(shape: &Shape) -> Vec<Self> {
        let (mut groups, mut before) = (vec![], 0);
        for sheet in shape.sheets() {
            let count = (sheet.places().len() / (2 * PART) * 2).clamp(1, sheet.columns);
            groups.extend((0..count).map(|group| {
                let [first, end] = [group, group + 1].map(|border| border * sheet.columns / count);
                let start = sheet.index(first, 0);
                Self { numbers: before + first..before + end, first: Column { start, len: sheet.stride() } }
            }));
            before += sheet.columns;
        }
        groups
    }

    fn places(&self) -> Range<usize> {
        self.first.start..self.first.start + self.numbers.len() * self.first.len
    }

    /// The number and the places of each column, with its part of `values`.
    #[inline(always)]
    fn columns<'a>(&self, values: &'a mut [f64]) -> impl Iterator<Item = (usize, Column, &'a mut [f64])> {
        let (Column { start, len }, first) = (self.first, self.numbers.start);
        let with_places = move |(own, values)| (first + own, Column { start: start + own * len, len }, values);
        values.chunks_exact_mut(len).enumerate().map(with_places)
    }
}

/// Runs `work` on each group in parallel.
fn for_groups<P: Part>(groups: &[Group], outputs: P, work: impl Fn(&Group, P) + Sync) {
    Parts { count: groups.len(), elements: &|group| groups[group].places(), fewest_shared: 2 * PART }
        .each(outputs, &|group, outputs| work(&groups[group], outputs));
}

/// All the columns of a level, in the order of their numbers.
pub(super) fn columns_of(shape: &Shape) -> impl Iterator<Item = Column> {
    shape.sheets().iter().flat_map(|&sheet| {
        (0..sheet.columns).map(move |column| Column { start: sheet.index(column, 0), len: sheet.stride() })
    })
}

/// What becomes of a fine column.
#[derive(Clone, Copy)]
struct Fate {
    is_eliminated: bool,
    /// Its own coarse column; if it is eliminated, its western neighbour's.
    coarse: Column,
}

/// The step from one level to the next coarser.
pub struct Reduction {
    fates: Vec<Fate>,
    /// The number and the places of the fine column that each coarse one is.
    origins: Vec<(usize, Column)>,
    /// Of the fine level, and of the coarse one.
    groups: [Vec<Group>; 2],
    /// Of the linked cells, along their rows.
    interpolation: Interpolation,
    inverse_pivot: Vec<f64>,
    pub coarse: Poisson,
}

impl Reduction {
    /// None if no column can be eliminated. The first and the last of each sheet must stay.
    pub fn new(fine: &Poisson, must_stay: &[bool]) -> Option<Self> {
        let (columns, mut origins) = (Vec::from_iter(columns_of(&fine.shape)), Vec::<(usize, Column)>::new());
        let mut lines = Vec::from_iter(fine.shape.sheets().iter().map(|sheet| [0, sheet.rows]));
        for (number, &column) in columns.iter().enumerate() {
            if must_stay[number] || origins.last().is_some_and(|last| last.0 + 1 < number) {
                origins.push((number, column));
                lines[fine.shape.number_of(column.start)][0] += 1;
            }
        }
        if origins.len() == columns.len() {
            return None;
        }
        let (shape, mut fates) = (Shape::new(lines), Vec::<Fate>::new());
        for (&(number, _), coarse) in origins.iter().zip(columns_of(&shape)) {
            fates.extend(
                fates.last().filter(|_| fates.len() < number).map(|&west| Fate { is_eliminated: true, ..west }),
            );
            fates.push(Fate { is_eliminated: false, coarse });
        }
        let (interpolation, links) = Interpolation::new(&fine.links, |cell| {
            let number = columns.partition_point(|column| column.start <= cell) - 1;
            let (Fate { is_eliminated, coarse }, row) = (fates[number], cell - columns[number].start);
            [coarse, if is_eliminated { coarse.east() } else { coarse }].map(|parent| parent.start + row)
        });
        let (inverse_pivot, groups) = (vec![0.0; fine.shape.places()], [&fine.shape, &shape].map(Group::all_of));
        let coarse = Poisson::new(shape, links);
        Some(Self { fates, origins, groups, interpolation, inverse_pivot, coarse })
    }

    /// What the columns that stay hold of a list over all the fine ones.
    pub fn keep<T: Copy>(&self, columns: &[T]) -> Vec<T> {
        self.origins.iter().map(|&(number, _)| columns[number]).collect()
    }

    /// Factorises the fine columns, and builds the coarse matrix.
    pub fn prepare(&mut self, fine: &Poisson) {
        let Self { fates, origins, groups, interpolation, inverse_pivot, coarse, .. } = self;
        for_groups(&groups[0], &mut inverse_pivot[..], |group, pivot| {
            let (Column { start, len: stride }, len) = (group.first, pivot.len());
            let (west, east) = (&fine.coupling[0][start..][..len], &fine.coupling[0][start + stride..][..len]);
            for (cell, (pivot, excess)) in pivot.iter_mut().zip(&fine.excess[start..]).enumerate() {
                *pivot = excess + west[cell] + east[cell] + f64::MIN_POSITIVE;
            }
            fine.links.rows_among(group.places()).for_each(|(link, cell)| pivot[cell] += fine.links.diagonal(link));
            fine.lines(group.first).factorise(pivot);
        });
        // The interpolation must be linear: a constant one doubles the smooth error that crosses a link, on each level.
        let share_of_west = |cell: usize| {
            let [west, east] = [cell, fine.shape.neighbour(cell, Side::East)].map(|face| fine.coupling[0][face]);
            west / (west + east + f64::MIN_POSITIVE)
        };
        interpolation.restrict(&fine.links, share_of_west, &mut coarse.links);
        let Poisson { coupling: [west, south], excess, .. } = coarse;
        for_groups(&groups[1], [&mut west[..], south, excess], |group, [west, south, excess]| {
            let others = south.chunks_exact_mut(group.first.len).zip(excess.chunks_exact_mut(group.first.len));
            for ((number, _, west), (south, excess)) in group.columns(west).zip(others) {
                let (number, column) = origins[number];
                let eliminated = [number.wrapping_sub(1), number + 1]
                    .map(|other| fates.get(other).is_some_and(|other| other.is_eliminated));
                vectorised!(|| reduce_column(fine, column, eliminated, [west, south, excess]));
            }
        });
    }

    /// Solves the eliminated columns with the others at zero, and hands the residual down. `guess` is a work array.
    pub fn descend(&mut self, fine: &Poisson, guess: &mut [f64]) {
        let Self { fates, origins, groups, interpolation, inverse_pivot, coarse } = self;
        for_groups(&groups[0], &mut guess[..], |group, guess| {
            for (number, column, x) in group.columns(guess) {
                if fates[number].is_eliminated { x.copy_from_slice(column.of(&fine.rhs)) } else { x.fill(0.0) }
            }
            solve_columns(fine, inverse_pivot, group, guess, |number| fates[number].is_eliminated);
        });
        for_groups(&groups[1], &mut coarse.rhs[..], |group, rhs| {
            for (number, _, rhs) in group.columns(rhs) {
                let (_, column) = origins[number];
                fine.pull(column, [column.west().of(guess), column.east().of(guess)], rhs);
            }
        });
        interpolation.hand_down(&fine.links.pull(&fine.links.gather(guess)), &coarse.links, &mut coarse.rhs);
    }

    /// Solves the eliminated columns between the coarse ones, then relaxes the coarse ones. `solution` comes in as
    /// that of the coarse level.
    pub fn ascend(&mut self, fine: &Poisson, guess: &mut [f64], solution: &mut [f64]) {
        let Self { fates, groups: [groups, _], interpolation, inverse_pivot, coarse, .. } = self;
        // The columns of one kind are solved, and the others copied. `beside` says where `known` has a column's western
        // neighbour, its own values and its eastern neighbour.
        let relax = |group: &Group, x: &mut [f64], pull: &[f64], is_eliminated: bool, known: &[f64], beside: Beside| {
            let is_chosen = |number: usize| fates[number].is_eliminated == is_eliminated;
            let mut links = fine.links.rows_among(group.places()).peekable();
            for (number, column, x) in group.columns(x) {
                let ([west, own, east], offset) =
                    (beside(number, column).map(|own| own.of(known)), column.start - group.first.start);
                if is_chosen(number) {
                    fine.pull(column, [west, east], x)
                } else {
                    x.copy_from_slice(own)
                }
                while let Some((link, cell)) = links.next_if(|&(_, cell)| cell < offset + column.len) {
                    x[cell - offset] += if is_chosen(number) { pull[link] } else { 0.0 };
                }
            }
            solve_columns(fine, inverse_pivot, group, x, is_chosen);
        };
        let pull = fine.links.pull(&interpolation.of(&coarse.links, solution));
        for_groups(groups, &mut guess[..], |group, guess| {
            relax(group, guess, &pull, true, solution, &|number, _| {
                let own = fates[number].coarse;
                [own, own, own.east()]
            });
        });
        let pull = fine.links.pull(&fine.links.gather(guess));
        for_groups(groups, &mut solution[..], |group, solution| {
            relax(group, solution, &pull, false, guess, &|_, own| [own.west(), own, own.east()]);
        });
    }
}

type Beside<'a> = &'a dyn Fn(usize, Column) -> [Column; 3];

/// In place, those of a group that are `chosen` by their number.
#[inline(always)]
fn solve_columns(level: &Poisson, inverse_pivot: &[f64], group: &Group, x: &mut [f64], chosen: impl Fn(usize) -> bool) {
    let first = group.numbers.start;
    level.lines(group.first).solve_each(&inverse_pivot[group.first.start..], x, |column| chosen(first + column));
}

/// The coarse couplings of a column that stays. Couplings along a row add in series; an eliminated
/// neighbour hands over its other terms in proportion to how tightly it is tied to this column.
#[inline(always)]
fn reduce_column(fine: &Poisson, column: Column, eliminated: [bool; 2], [west, south, stored]: [&mut [f64]; 3]) {
    let (len, mut excess) = (west.len(), Scratch::copy_of(column.of(&fine.excess)));
    let (south, excess) = (&mut south[..len], &mut excess[..len]);
    west.copy_from_slice(column.of(&fine.coupling[0]));
    south.copy_from_slice(column.of(&fine.coupling[1]));
    let mut share = Scratch::new(len);
    let share = &mut share[..len];
    for (side, (other, near, far)) in
        [(column.west(), column, column.west()), (column.east(), column.east(), column.east().east())]
            .into_iter()
            .enumerate()
    {
        if !eliminated[side] {
            continue;
        }
        let (near, far) = (&near.of(&fine.coupling[0])[..len], &far.of(&fine.coupling[0])[..len]);
        let (other_south, other_excess) = (&other.of(&fine.coupling[1])[..len], &other.of(&fine.excess)[..len]);
        for row in 0..len {
            share[row] = near[row] / (near[row] + far[row] + f64::MIN_POSITIVE);
            excess[row] += share[row] * other_excess[row];
        }
        for row in 1..len {
            south[row] += 0.5 * (share[row - 1] + share[row]) * other_south[row];
        }
        if side == 0 {
            (0..len).for_each(|row| west[row] = share[row] * far[row]);
        }
    }
    // Away from an outlet it stays zero, and memory that is never written costs nothing.
    if !are_equal(stored, excess) {
        stored.copy_from_slice(excess);
    }
}
