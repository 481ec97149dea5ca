//! The size of each unknown, and the step by which it is differenced.

use super::numbering::Family;
use crate::discrete::{Flow, Physics};
use crate::problem::unknowns::{PRESSURE, TURBULENCE, Unknown};
use rans2d_closure::Rank;
use rans2d_mesh::plane::length;

/// The usual step, over the size, of a central difference and of a one-sided one.
const STEP: f64 = 1e-6;
const ONE_SIDED_STEP: f64 = 1e-7;
/// Closures and limiters are not linear in the differences between cells, so a step is at most this share of them.
const SHARE_OF_DIFFERENCE: f64 = 1e-4;
/// Rounding would swamp a smaller step.
const LEAST_STEP: f64 = 1e-10;
/// A limiter has no derivative where a field is uniform, so it is turned off for changes below this share of the field.
/// All steps must be far smaller.
pub const FLAT_SHARE: f64 = 1e-4;
/// The equations are linear in the pressure and the drive, unless the closure sees their gradient.
const LINEAR_STEP: f64 = 1e-2;
const SEEN_STEP: f64 = 1e-8;

/// Whether a step forwards will do: the equations are linear in the unknown, or it changes them by factors.
pub fn is_one_sided(physics: &Physics, family: Family) -> bool {
    match family {
        Family::Field(PRESSURE) if physics.needs.pressure_gradient => false,
        Family::Field(slot) => slot == PRESSURE || physics.unknowns[slot].is_positive(),
        Family::Drive | Family::Flux(_) => true,
    }
}

pub fn size_and_step(flow @ Flow { domain, state, .. }: Flow, (family, place): (Family, usize)) -> [f64; 2] {
    let physics = domain.physics;
    let with = |size: f64, step: f64| [size, step * size];
    match family {
        Family::Drive if physics.needs.pressure_gradient => with(physics.speed * physics.frequency(), SEEN_STEP),
        Family::Field(PRESSURE) if physics.needs.pressure_gradient => with(physics.speed.powi(2), SEEN_STEP),
        Family::Drive => with(physics.speed * physics.frequency(), LINEAR_STEP),
        // But for the flow through a screen.
        Family::Field(PRESSURE) if domain.obstacles.beside_gates.binary_search(&place).is_ok() => {
            with(physics.speed.powi(2), STEP)
        }
        Family::Field(PRESSURE) => with(physics.speed.powi(2), LINEAR_STEP),
        Family::Flux(axis) => {
            let area = length(domain.grid.faces[axis].area.each_ref().map(|part| part[place]));
            with(state.flux[axis][place].abs() + 1e-3 * physics.speed * area, STEP)
        }
        Family::Field(slot) => {
            let (unknown, value) = (&physics.unknowns[slot], state.fields[slot][place]);
            match unknown.rank {
                _ if unknown.is_positive() => with(value, ONE_SIDED_STEP),
                Rank::Stress(_) => with(state.fields[TURBULENCE][place] + state.fields[TURBULENCE + 1][place], STEP),
                _ => {
                    let size = unknown.typical_size.max(value.abs());
                    let step = largest_step(unknown, value).min(SHARE_OF_DIFFERENCE * difference(flow, slot, place));
                    [size, step.max(LEAST_STEP * size)]
                }
            }
        }
    }
}

/// For a field of either sign. Its value may be far greater than its changes, as a temperature in kelvin is.
pub fn largest_step(unknown: &Unknown, value: f64) -> f64 {
    (STEP * unknown.typical_size).max(LEAST_STEP * value.abs())
}

/// How much a field, or the whole velocity, changes over the thickness of a cell.
fn difference(Flow { domain, derived, .. }: Flow, slot: usize, cell: usize) -> f64 {
    let slots = if slot < PRESSURE { 0..domain.physics.components } else { slot..slot + 1 };
    let slope: f64 = slots.map(|slot| length(derived.gradients.of(slot).map(|part| part[cell]))).sum();
    let [along_i, along_j] = domain.grid.dual.each_ref().map(|dual| length(dual.each_ref().map(|part| part[cell])));
    slope / along_i.max(along_j)
}
