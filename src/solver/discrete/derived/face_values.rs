//! The values on a boundary face of all unknowns but the pressure.

use super::far_field::FarField;
use super::walls::Walls;
use crate::discrete::state::tangential;
use crate::discrete::{Domain, Kind, State};
use crate::problem::unknowns::{FLUX, MODELLED, SCALAR, SLOTS, TURBULENCE, Unknown};
use rans2d_base::tensor::Vector;
use rans2d_closure::{AtWall, mirrored};
use rans2d_numerics::grid::BoundaryFace;

/// Whether the condition on a face gives the value of a modelled field.
#[inline(always)]
pub fn fixes_value(state: &State, unknown: &Unknown, kind: Kind, face: &BoundaryFace) -> bool {
    match kind {
        Kind::Inlet => face.outflow(&state.flux) <= 0.0,
        Kind::Wall => matches!(unknown.at_wall, AtWall::Value { .. }),
        // Nothing diffuses in with entrained fluid, so its values must not enter a gradient either.
        Kind::Open | Kind::Outlet | Kind::Metered | Kind::Symmetry => false,
    }
}

pub fn set_face_values(
    domain: &Domain,
    state: &State,
    walls: &Walls,
    far_field: FarField,
    number: usize,
    values: &mut [f64; SLOTS],
) {
    let (physics, (face, condition)) = (domain.physics, domain.face(number));
    let in_mirror =
        |vector: Vector| if domain.is_on_axis(face) { [vector[0], 0.0, 0.0] } else { tangential(vector, face.normal) };
    values[..3].copy_from_slice(&match condition.kind {
        Kind::Inlet | Kind::Wall => far_field.velocity(condition),
        Kind::Outlet | Kind::Metered | Kind::Open => state.velocity_in(face.cell),
        Kind::Symmetry => in_mirror(state.velocity_inside(face)),
    });
    for unknown in physics.unknowns.within(MODELLED) {
        values[unknown.slot] = match condition.kind {
            // The cell's own value: sliding along the boundary could make it negative.
            kind if !fixes_value(state, unknown, kind, face) => state.fields[unknown.slot][face.cell],
            Kind::Wall if unknown.slot < FLUX => walls.layer(number).values[unknown.slot - TURBULENCE],
            _ => condition.given[unknown.slot],
        };
    }
    if condition.kind == Kind::Symmetry {
        let own = |slot: usize| state.fields.get(slot).map_or(0.0, |field| field[face.cell]);
        if physics.unknowns.has_stresses() {
            let stress = mirrored(std::array::from_fn(|component| own(TURBULENCE + component)), face.normal);
            values[TURBULENCE..][..6].copy_from_slice(&stress);
        }
        values[FLUX..][..3].copy_from_slice(&in_mirror([FLUX, FLUX + 1, FLUX + 2].map(own)));
    }
    if let Some(scalar) = state.fields.get(SCALAR) {
        values[SCALAR] = scalar_on(domain, state, walls, number, scalar);
    }
}

fn scalar_on(domain: &Domain, state: &State, walls: &Walls, number: usize, scalar: &[f64]) -> f64 {
    let (face, condition) = domain.face(number);
    match condition.kind {
        Kind::Wall => walls.heat(domain, scalar, number)[1],
        Kind::Inlet => condition.given[SCALAR],
        _ if condition.admits_scalar && face.outflow(&state.flux) < 0.0 => condition.given[SCALAR],
        Kind::Open | Kind::Outlet | Kind::Metered => scalar[face.cell],
        Kind::Symmetry => face.inside(scalar),
    }
}
