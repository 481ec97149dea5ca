//! Rhie and Chow's coefficient: the time for which a force that alternates along an axis acts on the fluid.
//!
//! That time is cut short by convection, by diffusion along the axis and to the nearest wall, by waves and by pores. Diffusion
//! across the axis does not count, as the force is smooth that way: with it the coefficient would vanish in long thin
//! cells, and leave the pressure rough along them. In the section of a duct it does count: there the normal stresses alone
//! drive the flow, and would set up streaks in cells that are so loosely tied to their faces. Nothing here depends on
//! the relaxation. Within a time step it is D / (1 + rate D), and the flux remembers its past.

use super::gradients::Gradients;
use super::resistance::Resistance;
use super::stresses::Stresses;
use super::waves::add_wave_frequency;
use crate::discrete::{Domain, State};
use rans2d_base::parallel::{Arrays, Scratch};
use rans2d_base::simd::fill;
use rans2d_mesh::Geometry;

/// The weights of the rates: of the flux through all four faces, of viscosity / size^2, and of the waves' frequency.
const CONVECTION: f64 = 0.7;
const DIFFUSION: f64 = 2.0;
const WAVES: f64 = 2.5;

pub struct RhieChow([Vec<f64>; 2]);

impl RhieChow {
    pub(super) fn new(domain: &Domain) -> Self {
        Self([domain.grid.zeros(), domain.grid.zeros()])
    }

    pub(super) fn update(
        &mut self,
        domain: &Domain,
        state: &State,
        gradients: &Gradients,
        stresses: &Stresses,
        resistance: &Resistance,
    ) {
        let grid = &domain.grid;
        let across = if grid.geometry == Geometry::CrossSection { 1.0 } else { 0.0 };
        grid.for_strips(self.0.parts(), |strip, [along_i, along_j]| {
            let [volume, viscosity, distance] =
                [&grid.volume, stresses.viscosity(), &domain.nearest_wall.distance].map(|field| strip.of(field));
            let (flux, mut shared) = (strip.around_all(&state.flux), Scratch::new(strip.len));
            fill!(shared, |cell| {
                let passing =
                    (flux.west[cell].abs() + flux.east[cell].abs()) + (flux.south[cell].abs() + flux.north[cell].abs());
                CONVECTION * passing + volume[cell] * viscosity[cell] / (distance[cell] * distance[cell])
            });
            if let rate @ f64::MIN_POSITIVE.. = domain.time.rate {
                fill!(shared, |cell, shared| shared + rate * volume[cell]);
            }
            add_wave_frequency(domain, state, gradients, strip, WAVES, &mut shared);
            let (shared, [[ix, iy], [jx, jy]]) = (&shared[..], grid.dual_of(strip));
            fill!(along_i, along_j, |cell| {
                let (i, j) = (ix[cell] * ix[cell] + iy[cell] * iy[cell], jx[cell] * jx[cell] + jy[cell] * jy[cell]);
                let time = |fineness: f64| {
                    volume[cell] / (shared[cell] + volume[cell] * viscosity[cell] * fineness + f64::MIN_POSITIVE)
                };
                [time(DIFFUSION * (i + across * j)), time(DIFFUSION * (j + across * i))]
            });
            resistance.shorten(domain, strip, 0, along_i);
            resistance.shorten(domain, strip, 1, along_j);
        });
    }

    #[inline(always)]
    pub fn along(&self, axis: usize) -> &[f64] {
        &self.0[axis]
    }
}
