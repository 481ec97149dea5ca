//! The further terms with which a coarse grid solves for the error of a finer one.

use crate::discrete::equations::modelled;
use crate::discrete::{Domain, Flow, Residual, blank_fields};
use crate::problem::unknowns::{Fields, PRESSURE, Unknown};
use rans2d_base::parallel::{Arrays, Scratch};
use rans2d_base::simd::{fill, max};
use rans2d_numerics::fv::Rows;
use rans2d_numerics::grid::Strip;

/// Continuity takes its term through the faces, and has none in the cells.
pub struct Forcing {
    pub terms: Residual,
    /// The fields at which the terms have their full size.
    pub reference: Fields,
}

impl Forcing {
    pub fn zeros(domain: &Domain) -> Self {
        Self { terms: Residual::zeros(domain), reference: blank_fields(domain) }
    }

    pub fn add_to_residual(&self, flow: Flow, rows: &mut Residual) {
        flow.domain.grid.for_strips((rows.cells.parts(), rows.faces.parts()), |strip, (mut cells, faces)| {
            for unknown in flow.domain.physics.unknowns.iter().filter(|unknown| unknown.slot != PRESSURE) {
                self.add_to_cells(flow, strip, unknown, cells[unknown.slot]);
            }
            for (rows, term) in faces.into_iter().zip(self.terms.faces.each_ref().map(|terms| strip.of(terms))) {
                fill!(rows, |face, row| row + term[face]);
            }
        });
        let terms = self.terms.wall_cells.as_flattened();
        rows.wall_cells.as_flattened_mut().iter_mut().zip(terms).for_each(|(row, term)| *row += term);
        rows.drive += self.terms.drive;
    }

    pub(super) fn add_to_rows(&self, flow: Flow, strip: &Strip, unknown: &Unknown, rows: &mut Rows) {
        self.add_to_cells(flow, strip, unknown, &mut rows.residual);
        if unknown.is_positive() {
            let [term, reference] = [&self.terms.cells, &self.reference].map(|fields| strip.of(&fields[unknown.slot]));
            fill!(rows.excess, |cell, excess| excess + max(-term[cell], 0.0) / reference[cell]);
        }
    }

    pub(super) fn add_to_flux(&self, strip: &Strip, flux: &mut [Scratch; 2]) {
        for (axis, flux) in flux.iter_mut().enumerate() {
            let term = strip.all_faces(axis).of(&self.terms.faces[axis]);
            fill!(flux, |face, flux| flux + term[face]);
        }
    }

    /// A loss of a positive field fades with the field, so that it cannot drive it below zero.
    fn add_to_cells(&self, flow: Flow, strip: &Strip, unknown: &Unknown, residual: &mut [f64]) {
        let [term, reference, values] =
            [&self.terms.cells, &self.reference, &flow.state.fields].map(|fields| strip.of(&fields[unknown.slot]));
        if unknown.is_positive() {
            fill!(residual, |cell, residual| {
                let fading = values[cell] / reference[cell];
                residual + term[cell] * if term[cell] < 0.0 { fading } else { 1.0 }
            });
        } else {
            fill!(residual, |cell, residual| residual + term[cell]);
        }
        modelled::constrain(flow, strip, unknown, residual);
    }
}
