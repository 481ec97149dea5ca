//! Rhie and Chow's coefficient: the change of velocity under a unit force that alternates along an axis.
//!
//! It takes a fixed time step, so that the converged answer is free of the relaxation. The neighbours along a row
//! move with the cell, as in SIMPLEC; those along a column are solved for.

use super::gradients::Gradients;
use super::stresses::Stresses;
use super::walls::Walls;
use super::waves::add_wave_frequency;
use crate::fv::Transport;
use crate::parallel::{Arrays, Scratch};
use crate::simd::{fill, max, min};
use crate::solver::discrete::{Domain, State};

/// Along a column, a rough force moves the fluid as much as if it acted on this many cells.
const CELLS_ACROSS: f64 = 5.0;
/// A column's response is at most this many of the cell's own time steps.
const MOST_STEPS: f64 = 2.0;

pub struct RhieChow([Vec<f64>; 2]);

impl RhieChow {
    pub(super) fn new(domain: &Domain) -> Self {
        Self([domain.grid.zeros(), domain.grid.zeros()])
    }

    pub(super) fn update(
        &mut self,
        domain: &Domain,
        state: &State,
        walls: &Walls,
        gradients: &Gradients,
        stresses: &Stresses,
    ) {
        let grid = &domain.grid;
        grid.for_strips(self.0.parts(), |strip, [rough, across]| {
            let mut transport = Transport::new(grid, strip, &state.flux, stresses.viscosity()).matrix(1.0);
            let (renewal, mut drag, mut fixed) =
                (transport.renewal(), Scratch::zeros(strip.len), Scratch::new(strip.len));
            grid.boundary_cells(strip)
                .for_each(|(number, _, cell)| drag[cell] += stresses.drag(domain, state, walls, number));
            let (volume, renewal, rate) = (strip.of(&grid.volume), &renewal[..], 0.15 * domain.physics.frequency());
            fill!(fixed, |cell| if volume[cell] > 0.0 { 0.43 * renewal[cell] + rate * volume[cell] } else { 1.0 });
            add_wave_frequency(domain, state, gradients, strip, 2.5, &mut fixed);
            let (fixed, drag) = (&fixed[..], &drag[..]);
            transport.cut_links();
            let (stencil, mut pivot, mut column) =
                (transport.stencil(), Scratch::new(strip.len), Scratch::copy_of(volume));
            fill!(pivot, |cell| drag[cell] + fixed[cell]);
            stencil.columns().factorise(&mut pivot);
            stencil.columns().solve(&pivot, 0, &mut column);
            let (column, coupling) = (&column[..], stencil.coupling);
            fill!(rough, across, |cell| {
                let column = min(column[cell], MOST_STEPS * volume[cell] / fixed[cell]);
                let by_row = max(coupling.west[cell] + coupling.east[cell] - renewal[cell], 0.0);
                let along = column * volume[cell] / (volume[cell] + by_row * column + f64::MIN_POSITIVE);
                let diagonal = drag[cell] + fixed[cell] + coupling.south[cell] + coupling.north[cell];
                [along, min(along, CELLS_ACROSS * volume[cell] / diagonal)]
            });
            // The answer must not depend on which of two like directions the columns happen to take.
            if domain.physics.is_isotropic {
                fill!(rough, across, |cell| [volume[cell]
                    / (drag[cell] + fixed[cell] + coupling.total(cell) / CELLS_ACROSS);
                    2]);
            }
        });
    }

    #[inline(always)]
    pub fn along(&self, axis: usize) -> &[f64] {
        &self.0[axis]
    }
}
