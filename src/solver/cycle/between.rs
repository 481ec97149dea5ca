//! How states, residuals and corrections pass between two grids.

use crate::discrete::tensors::keep_within_bounds;
use crate::discrete::{Domain, Residual, State};
use crate::problem::tuning::Cycle;
use crate::problem::unknowns::{Fields, PRESSURE, SCALAR, TURBULENCE};
use rans2d_base::parallel::{Arrays, Scratch};
use rans2d_base::simd::{fill, max, min};
use rans2d_closure::{Rank, Restriction};
use rans2d_numerics::fv::Transfer;
use rans2d_numerics::grid::Strip;

pub fn restrict_state(transfer: &Transfer, (fine, from): (&Domain, &State), coarse: &Domain, state: &mut State) {
    coarse.grid.for_strips((state.fields.parts(), state.flux.parts()), |strip, (mut means, flux)| {
        for unknown in coarse.physics.unknowns.iter() {
            let field = &from.fields[unknown.slot][..];
            let (other, is_squared) = match unknown.restriction {
                Restriction::Mean => {
                    transfer.mean(strip, &fine.grid, move |cell| field[cell], means[unknown.slot]);
                    continue;
                }
                Restriction::KeepsRatio { other } => (TURBULENCE + other, false),
                Restriction::KeepsSquareRatio { other } => (TURBULENCE + other, true),
            };
            let numerator = move |value: f64| if is_squared { value * value } else { value };
            let (of_other, mut ratio) = (&from.fields[other][..], Scratch::new(strip.len));
            ratio.fill(1.0);
            transfer.mean(strip, &fine.grid, move |cell| numerator(of_other[cell]) / field[cell], &mut ratio);
            let [own, other] = means.several([unknown.slot, other]);
            let (other, ratio) = (&**other, &ratio[..]);
            fill!(own, |cell| numerator(other[cell]) / ratio[cell]);
        }
        transfer.sum_faces(strip, &from.flux, flux);
    });
    state.driving_force = from.driving_force;
    restrict_solids(transfer, (fine, from), coarse, state);
}

/// The means by volume of their temperature.
fn restrict_solids(transfer: &Transfer, (fine, from): (&Domain, &State), coarse: &Domain, state: &mut State) {
    let (Some(means), false) = (state.fields.get_mut(SCALAR), coarse.solids.cells().is_empty()) else { return };
    let mut volumes = Scratch::zeros(means.len());
    for cell in fine.solids.cells() {
        let parent = transfer.parent(cell.place);
        volumes[parent] += cell.volume;
        means[parent] += cell.volume / volumes[parent] * (from.fields[SCALAR][cell.place] - means[parent]);
    }
}

/// A coarse field in the cells of a strip, and zero in the places that lack it. Nothing is interpolated across a gate
/// or in a solid: there the pressure and the temperature have kinks of any strength.
fn prolong(
    transfer: &Transfer,
    [coarse, fine]: [&Domain; 2],
    strip: &Strip,
    slot: usize,
    field: impl Fn(usize) -> f64 + Copy,
    values: &mut [f64],
) {
    transfer.interpolate(strip, &coarse.grid, field, values);
    let volume = strip.of(&fine.grid.volume);
    fill!(values, |cell, value| if volume[cell] > 0.0 { value } else { 0.0 });
    let mut inject = |place: usize| values[place - strip.start] = field(transfer.parent(place));
    match slot {
        PRESSURE => fine.obstacles.beside_gates_in(strip).iter().copied().for_each(inject),
        SCALAR => fine.solids.cells_in(strip).iter().for_each(|cell| inject(cell.place)),
        _ => {}
    }
}

/// Replaces each row of a coarse residual by the sum of the fine rows in it, less its own. The fine wall cells are
/// taken to be solved.
pub fn subtract_from_restricted(transfer: &Transfer, fine: &Residual, coarse: &Domain, rows: &mut Residual) {
    coarse.grid.for_strips((rows.cells.parts(), rows.faces.parts()), |strip, (mut cells, faces)| {
        let subtract = |sums: &[f64], own: &mut [f64]| fill!(own, |at, own| sums[at] - own);
        let [mut first, mut second] = [(); 2].map(|()| Scratch::zeros(strip.len));
        for unknown in coarse.physics.unknowns.iter().filter(|unknown| unknown.slot != PRESSURE) {
            transfer.sum(strip, &fine.cells[unknown.slot], &mut first);
            subtract(&first, cells[unknown.slot]);
        }
        transfer.sum_faces(strip, &fine.faces, [&mut first, &mut second]);
        [first, second].iter().zip(faces).for_each(|(sums, own)| subtract(sums, own));
    });
    rows.wall_cells.as_flattened_mut().iter_mut().for_each(|own| *own = -*own);
    rows.drive = fine.drive - rows.drive;
}

/// What a coarse level has done to its fields.
#[derive(Clone, Copy)]
pub struct Change<'a> {
    pub domain: &'a Domain<'a>,
    pub before: &'a Fields,
    pub after: &'a Fields,
}

/// A positive field changes by a limited factor. The fluxes stay as they are, since they conserve mass.
pub fn correct(transfer: &Transfer, coarse: Change, taken: &Cycle, fine: &Domain, fields: &mut Fields) {
    let (largest, least) = (taken.largest_factor, 1.0 / taken.largest_factor);
    let unknowns = &fine.physics.unknowns;
    fine.grid.for_strips(fields.parts(), |strip, mut fields| {
        let (domains, mut change) = ([coarse.domain, fine], Scratch::zeros(strip.len));
        // The scalar's flux soon follows the rest. Corrected, it would spill into quiet fluid and stir it.
        for unknown in unknowns.iter().filter(|unknown| !matches!(unknown.rank, Rank::Vector(_))) {
            let (before, after, is_factor) =
                (&coarse.before[unknown.slot][..], &coarse.after[unknown.slot][..], unknown.is_positive());
            if is_factor {
                let rise = move |cell: usize| min(max(after[cell] / before[cell], least), largest) - 1.0;
                prolong(transfer, domains, strip, unknown.slot, rise, &mut change);
            } else {
                prolong(transfer, domains, strip, unknown.slot, move |cell| after[cell] - before[cell], &mut change);
            }
            let (change, share) = (&change[..], if is_factor { taken.positive_share } else { taken.share });
            fill!(fields[unknown.slot], |cell, value| value
                + share * change[cell] * if is_factor { value } else { 1.0 });
        }
        keep_within_bounds(unknowns, &mut fields);
    });
}

/// All but the fluxes.
pub fn interpolate_state(transfer: &Transfer, (coarse, from): (&Domain, &State), fine: &Domain, state: &mut State) {
    fine.grid.for_strips(state.fields.parts(), |strip, mut fields| {
        let volume = strip.of(&fine.grid.volume);
        for unknown in fine.physics.unknowns.iter() {
            let (field, blank) = (&from.fields[unknown.slot][..], f64::from(unknown.is_positive()));
            prolong(transfer, [coarse, fine], strip, unknown.slot, move |cell| field[cell], fields[unknown.slot]);
            fill!(fields[unknown.slot], |cell, value| value + if volume[cell] > 0.0 { 0.0 } else { blank });
        }
    });
    state.driving_force = from.driving_force;
}
