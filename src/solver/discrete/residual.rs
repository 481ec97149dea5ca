//! The residual of all the discrete equations.

use super::derived::Derived;
use super::domain::Domain;
use super::equations::momentum::Momentum;
use super::equations::{Flow, conduction, continuity, modelled, scalar};
use super::rows::Residual;
use super::state::State;
use crate::problem::statement::{Drive, DrivenBy};
use crate::problem::unknowns::{MODELLED, PRESSURE, SCALAR};
use rans2d_base::parallel::Arrays;
use rans2d_base::simd::fill;
use rans2d_closure::Rank;

/// Writes all of `derived` and `rows`. Nothing that they held before matters.
pub fn residual(domain: &Domain, state: &State, derived: &mut Derived, rows: &mut Residual) {
    derived.update(domain, state);
    let flow = Flow { domain, state, derived };
    domain.grid.for_strips((rows.cells.parts(), rows.faces.parts()), |strip, (mut cells, faces)| {
        let momentum = Momentum::new(flow, strip);
        for component in 0..domain.physics.components {
            cells[component].copy_from_slice(&momentum.rows(component).residual);
        }

        let implied = continuity::implied_flux(flow, strip);
        continuity::net_inflow(domain, strip, strip.around(&implied), cells[PRESSURE]);
        for ((row, implied), own) in faces.into_iter().zip(&implied).zip(&state.flux) {
            let (implied, own) = (&implied[..], strip.of(own));
            fill!(row, |face| implied[face] - own[face]);
        }

        let mut shared = None;
        for unknown in domain.physics.unknowns.within(MODELLED) {
            shared.take_if(|_| !matches!(unknown.rank, Rank::Stress(1..)));
            let transport = shared.get_or_insert_with(|| modelled::transport(flow, strip, unknown));
            cells[unknown.slot].copy_from_slice(&modelled::rows(flow, strip, transport, unknown).residual);
        }
        if let Some(cells) = cells.get_mut(SCALAR) {
            cells.copy_from_slice(&scalar::rows(flow, strip, &scalar::transport(flow, strip)).residual);
            conduction::add_rows(flow, strip, cells);
        }
    });
    continuity::make_solvable(domain, &mut rows.cells[PRESSURE]);
    modelled::wall_cell_rows(flow, &mut rows.wall_cells);
    rows.drive = drive(flow);
}

/// The row of the drive.
pub fn drive(Flow { domain, state, .. }: Flow) -> f64 {
    match domain.drive {
        Some(Drive { direction, by: DrivenBy::BulkVelocity(given) }) => given - state.bulk_velocity(domain, direction),
        Some(Drive { by: DrivenBy::Force(given), .. }) => given - state.driving_force,
        None => 0.0,
    }
}
