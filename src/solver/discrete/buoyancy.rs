//! The Boussinesq force b (T - reference), discretised as the pressure gradient is.
//!
//! Wherever the scheme takes a difference of pressure, it takes off the lift: the force integrated along the
//! same line. A pressure that balances the lift on every face then moves no fluid, on any grid.

use super::domain::{Domain, Kind};
use super::state::State;
use crate::mesh::Xy;
use crate::mesh::grid::{Run, Strip};
use crate::mesh::plane::{dot, scale, subtract};
use crate::simd::fill;
use crate::solver::problem::unknowns::SCALAR;

/// The force in the plane.
#[derive(Clone, Copy)]
pub struct Buoyancy<'a> {
    domain: &'a Domain<'a>,
    scalar: &'a [f64],
    b: Xy,
    reference: f64,
}

impl<'a> Buoyancy<'a> {
    #[inline]
    pub fn of(domain: &'a Domain, state: &'a State) -> Option<Self> {
        let setup = domain.physics.scalar.as_ref()?;
        let b = [setup.buoyancy[0], setup.buoyancy[1]];
        (b != [0.0; 2]).then(|| Self { domain, scalar: &state.fields[SCALAR], b, reference: setup.reference })
    }

    pub fn force_in(self, cell: usize) -> Xy {
        scale(self.b, self.scalar[cell] - self.reference)
    }

    /// The lift from the low to the high cell of each face in a run.
    pub fn lift_across(self, axis: usize, run: Run, lift: &mut [f64]) {
        let Self { b: [b_x, b_y], reference, .. } = self;
        let (span, scalar) = (run.of_both(&self.domain.grid.faces[axis].span), run.sides(self.scalar));
        fill!(lift, |face| (scalar.at(face, 0.5) - reference) * (b_x * span.0[face] + b_y * span.1[face]));
    }

    /// The lift from the centre of a cell to a place where the scalar has this value.
    fn lift_from(self, cell: usize, place: Xy, value: f64) -> f64 {
        (0.5 * (self.scalar[cell] + value) - self.reference)
            * dot(self.b, subtract(place, self.domain.grid.centre[cell]))
    }

    /// The lift from a cell to its boundary face, found as the pressure on that face is.
    pub fn lift_to(self, number: usize) -> f64 {
        let (face, condition) = self.domain.face(number);
        let to_cell = |other: usize| self.lift_from(face.cell, self.domain.grid.centre[other], self.scalar[other]);
        match condition.kind {
            Kind::Inlet | Kind::Wall => face.extrapolated_of(to_cell),
            Kind::Symmetry => face.inside_of(to_cell),
            Kind::Outlet | Kind::Open => self.lift_from(face.cell, face.centre, self.scalar[face.cell]),
        }
    }

    /// Turns the pressure gradient in the cells of a strip into what buoyancy leaves of it.
    pub fn take_off(self, strip: &Strip, slope: [&mut [f64]; 2]) {
        let grid = &self.domain.grid;
        // The lift from the low cell up to each face, and from there on to the high cell.
        let mut beyond = strip.on_faces(|axis, run, lift| self.lift_across(axis, run, lift));
        let mut up_to = [0, 1].map(|axis| strip.face_scratch(axis));
        for (axis, (up_to, beyond)) in up_to.iter_mut().zip(&mut beyond).enumerate() {
            let (weight, lift) = (strip.runs[axis][0].of(&grid.faces[axis].weight), &beyond[..]);
            fill!(up_to, |face| weight[face] * lift[face]);
            fill!(beyond, |face, lift| (1.0 - weight[face]) * lift);
            for (number, face) in grid.boundary_of(strip, axis) {
                let lift = face.outward * self.lift_to(number);
                (up_to[face.face - strip.start], beyond[face.face - strip.start]) = (lift, lift);
            }
        }
        let (up_to, beyond, [along_i, along_j]) = (strip.around(&up_to), strip.around(&beyond), grid.dual_of(strip));
        for ((slope, along_i), along_j) in slope.into_iter().zip(along_i).zip(along_j) {
            fill!(slope, |cell, slope| slope
                - along_i[cell] * (beyond.west[cell] + up_to.east[cell])
                - along_j[cell] * (beyond.south[cell] + up_to.north[cell]));
        }
    }
}
