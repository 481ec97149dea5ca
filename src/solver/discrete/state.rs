//! The unknowns on one grid.

use super::domain::{Condition, Domain, Kind};
use crate::problem::unknowns::{Fields, TURBULENCE};
use rans2d_base::parallel::Arrays;
use rans2d_base::simd::sum;
use rans2d_base::tensor::Vector;
use rans2d_closure::Values;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::dot;
use rans2d_numerics::grid::{BoundaryFace, Strip};

#[derive(Clone)]
pub struct State {
    pub fields: Fields,
    /// The volume flux through the faces across each axis.
    pub flux: [Vec<f64>; 2],
    pub driving_force: f64,
}

/// The part of a vector along a face.
#[inline]
pub fn tangential([u, v, w]: Vector, normal: Xy) -> Vector {
    let across = dot([u, v], normal);
    [u - across * normal[0], v - across * normal[1], w]
}

/// The fields of a place without a cell. Kernels run through those too, and divide by the positive fields.
pub fn blank_fields(domain: &Domain) -> Fields {
    domain.physics.unknowns.each(|unknown| vec![f64::from(unknown.is_positive()); domain.grid.shape.places()])
}

impl State {
    pub fn blank(domain: &Domain) -> Self {
        Self { fields: blank_fields(domain), flux: [domain.grid.zeros(), domain.grid.zeros()], driving_force: 0.0 }
    }

    pub fn copy_fields_to(&self, domain: &Domain, fields: &mut Fields) {
        domain.grid.for_strips(fields.parts(), |strip, mut fields| {
            for unknown in domain.physics.unknowns.iter() {
                fields[unknown.slot].copy_from_slice(strip.of(&self.fields[unknown.slot]));
            }
        });
    }

    pub fn copy_to(&self, domain: &Domain, other: &mut Self) {
        self.copy_fields_to(domain, &mut other.fields);
        domain.grid.for_strips(other.flux.parts(), |strip, flux| {
            flux.into_iter().zip(&self.flux).for_each(|(to, from)| to.copy_from_slice(strip.of(from)));
        });
        other.driving_force = self.driving_force;
    }

    /// A strip's part of a field, if the flow has that field.
    #[inline(always)]
    pub fn part(&self, strip: &Strip, slot: usize) -> Option<&[f64]> {
        self.fields.get(slot).map(|field| strip.of(field))
    }

    /// The fields u and v.
    #[inline(always)]
    pub fn in_plane(&self) -> [&[f64]; 2] {
        [&self.fields[0], &self.fields[1]]
    }

    #[inline(always)]
    pub fn velocity_in(&self, cell: usize) -> Vector {
        [self.fields[0][cell], self.fields[1][cell], self.fields.get(2).map_or(0.0, |w| w[cell])]
    }

    /// The velocity just inside a boundary face.
    #[inline(always)]
    pub fn velocity_inside(&self, face: &BoundaryFace) -> Vector {
        [face.inside(&self.fields[0]), face.inside(&self.fields[1]), self.fields.get(2).map_or(0.0, |w| face.inside(w))]
    }

    /// The velocity that a boundary face takes from the fluid. Through an opening it is the cell's
    /// own: sliding it along a skewed one would be convection without upwinding.
    #[inline(always)]
    pub fn velocity_behind(&self, kind: Kind, face: &BoundaryFace) -> Vector {
        if kind.holds_pressure() || kind == Kind::Metered {
            self.velocity_in(face.cell)
        } else {
            self.velocity_inside(face)
        }
    }

    /// The velocity along a wall, relative to what it would be if the fluid moved with the wall.
    #[inline(always)]
    pub fn slip(&self, face: &BoundaryFace, condition: &Condition) -> Vector {
        let inside = self.velocity_inside(face);
        let relative = |i: usize| inside[i] - condition.given[i] - face.distance * condition.turning[i];
        tangential([relative(0), relative(1), relative(2)], face.normal)
    }

    /// The speed at which fluid enters through a face, or zero.
    pub fn entry_speed(&self, face: &BoundaryFace) -> f64 {
        let [u, v, _] = self.velocity_in(face.cell);
        (-dot([u, v], face.normal)).max(0.0)
    }

    /// The closure's fields in one cell.
    #[inline(always)]
    pub fn turbulence_in(&self, cell: usize) -> Values {
        std::array::from_fn(|field| self.fields.get(TURBULENCE + field).map_or(0.0, |values| values[cell]))
    }

    pub fn take_velocity_from_fluxes(&mut self, Domain { grid, .. }: &Domain) {
        for cell in grid.cells() {
            let outflow = |side| {
                let (axis, face, outward) = grid.face_of(cell, side);
                outward * self.flux[axis][face]
            };
            [self.fields[0][cell], self.fields[1][cell]] = grid.velocity_in(cell, outflow);
        }
    }

    /// The flow into the domain.
    pub fn inflow(&self, domain: &Domain) -> f64 {
        domain.grid.boundary.iter().map(|face| (-face.outflow(&self.flux)).max(0.0)).sum()
    }

    /// The mean by volume of the velocity along a direction.
    pub fn bulk_velocity(&self, domain: &Domain, direction: Vector) -> f64 {
        let along = (0..domain.physics.components).filter(|&i| direction[i] != 0.0);
        along.map(|i| direction[i] * domain.grid.mean(&self.fields[i])).sum()
    }

    /// The mean by volume of the speed, in which the third component counts somewhat less.
    /// A fluid at rest must be able to converge too, so it is never zero.
    pub fn mean_speed(&self, domain: &Domain) -> f64 {
        let [volume, speed] = domain.grid.for_strips((), |strip, ()| {
            let [volume, u, v] = [&domain.grid.volume, &self.fields[0], &self.fields[1]].map(|field| strip.of(field));
            let in_plane = sum!(strip.len, |cell| volume[cell] * (u[cell] * u[cell] + v[cell] * v[cell]).sqrt());
            let third = self.part(strip, 2).map_or(0.0, |w| sum!(strip.len, |cell| volume[cell] * w[cell].abs()));
            [sum!(strip.len, |cell| volume[cell]), in_plane + third * 0.5_f64.sqrt()]
        });
        (speed / volume).max(1e-3 * domain.physics.speed)
    }
}
