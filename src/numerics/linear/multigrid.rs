//! Multigrid for the pressure correction: cyclic reduction down to a few columns, which are solved directly.

use super::direct::Direct;
use super::links::Links;
use super::poisson::{Column, Poisson};
use super::reduction::{Reduction, columns_of};
use crate::grid::Shape;

/// Columns that end in a link stay once they are this few. Ever wider cells couple ever more
/// strongly along the columns, and a line solve that stops at the link no longer smooths the error.
const FEW_LINKED_COLUMNS: usize = 24;

/// A pressure-correction equation with all its coarser levels.
pub struct PoissonSolver {
    pub system: Poisson,
    reductions: Vec<Reduction>,
    coarsest: Direct,
}

impl PoissonSolver {
    /// `part` tells what a place holds, if anything: the couplings may jump from one part to another. `links` names each
    /// pair of linked cells both ways round.
    pub fn new(shape: &Shape, part: &dyn Fn(usize) -> Option<usize>, links: impl Iterator<Item = [usize; 2]>) -> Self {
        let system = Poisson::new(shape.clone(), Links::new(&Vec::from_iter(links)));
        let system = Poisson { solution: vec![0.0; shape.places()], ..system };
        // Where the outline changes, the columns on both sides stay, so that no level loses a passage.
        let differs = |Column { start, len }| (start..start + len).any(|at| part(at) != part(at - len));
        let with_edge = |column: Column| {
            let sheet = shape.sheet_of(column.start);
            let is_outermost = [0, sheet.columns - 1].contains(&sheet.position(column.start)[0]);
            (column, is_outermost || differs(column) || differs(column.east()))
        };
        let (mut reductions, mut finest) = (Vec::<Reduction>::new(), Vec::from_iter(columns_of(shape).map(with_edge)));
        loop {
            let level = reductions.last().map_or(&system, |last| &last.coarse);
            let mut must_stay: Vec<bool> = finest.iter().map(|&(_, is_at_edge)| is_at_edge).collect();
            keep_few_linked_columns(level, &mut must_stay);
            let Some(reduction) = Reduction::new(level, &must_stay) else {
                let mut is_cell = vec![false; level.shape.places()];
                for (own, (finest, _)) in columns_of(&level.shape).zip(finest) {
                    (0..own.len).for_each(|row| is_cell[own.start + row] = part(finest.start + row).is_some());
                }
                let coarsest = Direct::new(level, &is_cell);
                return Self { system, reductions, coarsest };
            };
            finest = reduction.keep(&finest);
            reductions.push(reduction);
        }
    }

    /// Builds the coarser levels from the couplings of `system`.
    pub fn prepare(&mut self) {
        let mut fine = &self.system;
        for reduction in &mut self.reductions {
            reduction.prepare(fine);
            fine = &reduction.coarse;
        }
        self.coarsest.factorise(fine);
    }

    /// One V-cycle from zero, which leaves about a tenth of the error in `system.solution`. `work` is any array of finite
    /// numbers over the places, and is overwritten.
    pub fn cycle(&mut self, work: &mut [f64]) {
        let mut solution = std::mem::take(&mut self.system.solution);
        cycle(&self.system, &mut self.reductions, &self.coarsest, work, &mut solution);
        self.system.solution = solution;
    }
}

fn keep_few_linked_columns(level: &Poisson, must_stay: &mut [bool]) {
    let is_linked = |Column { start, len }| level.links.rows_among(start..start + len).next().is_some();
    let linked = columns_of(&level.shape).enumerate().filter(|&(_, column)| is_linked(column));
    let free: Vec<usize> = linked.map(|(number, _)| number).filter(|&number| !must_stay[number]).collect();
    if free.len() <= FEW_LINKED_COLUMNS {
        free.into_iter().for_each(|column| must_stay[column] = true);
    }
}

/// All levels take turns with the arrays `guess` and `solution`.
fn cycle(system: &Poisson, reductions: &mut [Reduction], coarsest: &Direct, guess: &mut [f64], solution: &mut [f64]) {
    if let Some((reduction, rest)) = reductions.split_first_mut() {
        reduction.descend(system, guess);
        cycle(&reduction.coarse, rest, coarsest, guess, solution);
        reduction.ascend(system, guess, solution);
    } else {
        coarsest.solve(system, solution);
    }
}
