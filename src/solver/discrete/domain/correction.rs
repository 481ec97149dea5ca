//! The corrections to the closure, on one grid.

use rans2d_base::parallel::Arrays;
use rans2d_closure::{Corrected, Correction};
use rans2d_numerics::fv::Transfer;
use rans2d_numerics::grid::{Grid, Placement, Strip};

#[derive(Default)]
pub struct PlacedCorrection {
    /// For each correction that is given, an array for each of its numbers, less their neutral value.
    columns: [Vec<Vec<f64>>; 3],
    /// See [`Row::nudge`](rans2d_closure::Row::nudge).
    nudge: Option<(usize, Vec<f64>)>,
}

impl PlacedCorrection {
    pub fn new(correction: &Correction, grid: &Grid, placement: &Placement) -> Self {
        let mut placed = Self::default();
        for (corrected, values) in correction.given() {
            for component in 0..corrected.width() {
                let column = placed.column(corrected, component, grid);
                placement.for_each_cell(|number, cell, _| {
                    column[cell] = values[number * corrected.width() + component] - corrected.neutral();
                });
            }
        }
        placed
    }

    /// The means over the cells of a coarser grid.
    pub fn restricted(&self, fine: &Grid, coarse: &Grid, transfer: &Transfer) -> Self {
        let restricted = |column: &Vec<f64>| {
            let mut means = coarse.zeros();
            coarse.for_strips(means.parts(), |strip, means| transfer.mean(strip, fine, |cell| column[cell], means));
            means
        };
        Self { columns: self.columns.each_ref().map(|columns| columns.iter().map(restricted).collect()), nudge: None }
    }

    /// One of the arrays. A correction that was not given starts out neutral.
    pub fn column(&mut self, corrected: Corrected, component: usize, grid: &Grid) -> &mut Vec<f64> {
        let columns = &mut self.columns[corrected as usize];
        columns.resize_with(corrected.width(), || grid.zeros());
        &mut columns[component]
    }

    /// What is added to this output of a network, and to no other. It starts out as zero.
    pub fn nudge(&mut self, output: usize, grid: &Grid) -> &mut Vec<f64> {
        self.nudge.take_if(|(own, _)| *own != output);
        &mut self.nudge.get_or_insert_with(|| (output, grid.zeros())).1
    }

    pub fn nudge_in(&self, strip: &Strip) -> Option<(usize, &[f64])> {
        self.nudge.as_ref().map(|(output, nudges)| (*output, strip.of(nudges)))
    }

    /// A strip's part of the `N` arrays of a correction, if it is given.
    pub fn part<const N: usize>(&self, corrected: Corrected, strip: &Strip) -> Option<[&[f64]; N]> {
        Some(self.columns[corrected as usize].first_chunk()?.each_ref().map(|column| strip.of(column)))
    }
}
