//! The closure's view of the flow.

use super::derivatives::pressure_gradient;
use super::gradients::Gradients;
use crate::discrete::{Domain, Physics, State};
use crate::problem::unknowns::{FLUX, TURBULENCE};
use rans2d_base::parallel::{Arrays, Scratch, zeros};
use rans2d_base::simd::fill;
use rans2d_closure::wall_law::ROOT_C_MU;
use rans2d_closure::{Corrected, Row};
use rans2d_numerics::grid::Strip;

/// Calls `work` with the cells of a strip, as far as a closure's stress depends on them. This is the one place
/// where the velocity gradient gets its hoop and swirl entries.
pub fn with_row<R>(
    domain: &Domain,
    state: &State,
    gradients: &Gradients,
    strip: &Strip,
    work: impl FnOnce(&Row) -> R,
) -> R {
    let (physics, zeros) = (domain.physics, zeros(strip.len));
    let zeros = &zeros[..strip.len];
    let field = |slot| state.part(strip, slot).unwrap_or(zeros);
    let over_radius = |component: usize, sign: f64| {
        let velocity = state.part(strip, component).filter(|_| physics.is_axisymmetric())?;
        let (inverse_radius, mut ratio) = (strip.of(&domain.grid.inverse_radius), Scratch::new(strip.len));
        fill!(ratio, |cell| sign * velocity[cell] * inverse_radius[cell]);
        Some(ratio)
    };
    let (round_axis, nearest) = ([None, over_radius(2, -1.0), over_radius(1, 1.0)], &domain.nearest_wall);
    let of_pressure = physics.needs.pressure_gradient.then(|| pressure_gradient(domain, state, strip));
    let of_field = physics.needs.field_gradient.and_then(|field| gradients.part(strip, TURBULENCE + field));
    work(&Row {
        viscosity: physics.problem.viscosity,
        frame_rotation: physics.problem.frame_rotation,
        buoyancy: physics.scalar.as_ref().map_or([0.0; 3], |scalar| scalar.buoyancy),
        gradient: [0, 1, 2].map(|i| {
            let [x, y] = gradients.part(strip, i).unwrap_or([zeros; 2]);
            [x, y, round_axis[i].as_deref().unwrap_or(zeros)]
        }),
        is_in_plane: physics.components == 2,
        fields: std::array::from_fn(|number| field(TURBULENCE + number)),
        wall_distance: strip.of(&nearest.distance),
        wall_normal: nearest.normal.as_ref().map_or([zeros; 3], |[x, y]| [strip.of(x), strip.of(y), zeros]),
        corner: domain.corners.as_ref().map_or([zeros; 3], |[x, y]| [strip.of(x), strip.of(y), zeros]),
        field_gradient: of_field.map_or([zeros; 3], |[x, y]| [x, y, zeros]),
        pressure_gradient: of_pressure.as_ref().map_or([zeros; 3], |parts| parts.each_ref().map(|part| &part[..])),
        roughness: domain.roughness.as_ref().map_or(zeros, |roughness| strip.of(roughness)),
        sublayer_error: domain.sublayer_error.as_ref().map_or(zeros, |error| strip.of(error)),
        scalar_flux: [FLUX, FLUX + 1, FLUX + 2].map(field),
        production_excess: [Corrected::KProduction, Corrected::Production]
            .map(|corrected| domain.correction.part(corrected, strip).map_or(zeros, |[excess]| excess)),
        added_anisotropy: domain.correction.part(Corrected::Anisotropy, strip),
        nudge: domain.correction.nudge_in(strip),
        ..Row::of_zeros(zeros)
    })
}

/// The eddy viscosity along a row, and the remainder if the closure has one.
pub fn closure_stress(physics: &Physics, row: &Row) -> (Scratch, Option<[Scratch; 6]>) {
    let mut eddy_viscosity = Scratch::new(row.len);
    let mut remainder = physics.needs.remainder.then(|| [(); 6].map(|()| Scratch::new(row.len)));
    let slices = remainder.as_mut().map(|remainder| remainder.each_mut().map(|part| &mut part[..]));
    physics.problem.closure.stress_row(row, &mut eddy_viscosity, slices);
    for (own, added) in remainder.iter_mut().flatten().zip(added_stress(row).iter().flatten()) {
        let added = &added[..];
        fill!(own, |cell, own| own + added[cell]);
    }
    (eddy_viscosity, remainder)
}

/// 2 k dev(b), if a correction adds the anisotropy b.
fn added_stress(row: &Row) -> Option<[Scratch; 6]> {
    let (parts @ [xx, yy, zz, ..], k) = (row.added_anisotropy?, row.fields[0]);
    Some(std::array::from_fn(|component| {
        let (own, share, mut stress) = (parts[component], f64::from(component < 3) / 3.0, Scratch::new(row.len));
        fill!(stress, |cell| 2.0 * k[cell] * (own[cell] - share * (xx[cell] + yy[cell] + zz[cell])));
        stress
    }))
}

/// The production by that stress.
pub fn added_production(row: &Row) -> Option<Scratch> {
    let (stress, mut production) = (added_stress(row)?, Scratch::new(row.len));
    let ([xx, yy, zz, xy, yz, xz], [u, v, w]) = (stress.each_ref().map(|part| &part[..]), row.gradient);
    fill!(production, |cell| {
        let normal = xx[cell] * u[0][cell] + yy[cell] * v[1][cell] + zz[cell] * w[2][cell];
        let in_plane = xy[cell] * (u[1][cell] + v[0][cell]);
        -(normal + in_plane + yz[cell] * (v[2][cell] + w[1][cell]) + xz[cell] * (u[2][cell] + w[0][cell]))
    });
    Some(production)
}

/// k and epsilon in every place. For a closure that lacks them, they are those of a shear layer in equilibrium with
/// its eddy viscosity: nu_t |S| / 0.3 and nu_t |S|^2, where |S| is at least 0.3 times the frequency of the flow.
pub fn k_and_epsilon(domain: &Domain, state: &State, gradients: &Gradients) -> [Vec<f64>; 2] {
    let (closure, least_rate) = (&domain.physics.problem.closure, ROOT_C_MU * domain.physics.frequency());
    let (lacks_k, mut both) = (closure.lacks_k(), [domain.grid.zeros(), domain.grid.zeros()]);
    domain.grid.for_strips(both.parts(), |strip, [k, epsilon]| {
        with_row(domain, state, gradients, strip, |row| {
            for cell in 0..strip.len {
                let values = row.fields.map(|field| field[cell]);
                (k[cell], epsilon[cell]) = if lacks_k {
                    let point = row.point(cell);
                    let rate = point.strain_rate_squared().sqrt().max(least_rate);
                    let shear = closure.stress(&point, &values).eddy_viscosity * rate;
                    (shear / ROOT_C_MU, shear * rate)
                } else {
                    closure.k_and_epsilon(&values)
                };
            }
        });
    });
    both
}
