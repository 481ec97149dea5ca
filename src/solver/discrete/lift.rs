//! The body force and the Boussinesq force b (T - reference) in the plane, discretised as the pressure gradient is.
//!
//! Wherever the scheme takes a difference of pressure, it takes off the lift: the force integrated along the
//! same line. A pressure that balances the lift on every face then moves no fluid, on any grid.

use super::domain::{Domain, Kind};
use super::state::State;
use crate::problem::unknowns::{PRESSURE, SCALAR};
use rans2d_base::simd::fill;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{add, dot, scale, subtract};
use rans2d_numerics::grid::{Link, Run};

#[derive(Clone, Copy)]
pub struct Lift<'a> {
    domain: &'a Domain<'a>,
    buoyancy: Option<Buoyancy<'a>>,
}

#[derive(Clone, Copy)]
struct Buoyancy<'a> {
    scalar: &'a [f64],
    b: Xy,
    reference: f64,
}

impl<'a> Lift<'a> {
    /// `None` if there is no such force.
    #[inline]
    pub fn of(domain: &'a Domain, state: &'a State) -> Option<Self> {
        let buoyancy = domain.physics.scalar.as_ref().and_then(|setup| {
            let b = [setup.buoyancy[0], setup.buoyancy[1]];
            (b != [0.0; 2]).then(|| Buoyancy { scalar: &state.fields[SCALAR], b, reference: setup.reference })
        });
        (buoyancy.is_some() || domain.body_force.is_some()).then_some(Self { domain, buoyancy })
    }

    pub fn force_in(self, cell: usize) -> Xy {
        let buoyant = |Buoyancy { scalar, b, reference }| scale(b, scalar[cell] - reference);
        let given = self.domain.body_force.as_ref().map_or([0.0; 2], |[x, y, _]| [x[cell], y[cell]]);
        add(given, self.buoyancy.map_or([0.0; 2], buoyant))
    }

    /// Takes the lift from the low to the high cell off the jumps of pressure across a run of faces.
    pub fn take_off(self, run: Run, jump: &mut [f64]) {
        let (centre_x, centre_y) = run.centres(&self.domain.grid.centres);
        if let Some(Buoyancy { scalar, b: [b_x, b_y], reference }) = self.buoyancy {
            let scalar = run.sides(scalar);
            fill!(jump, |face, jump| jump
                - (scalar.at(face, 0.5) - reference) * (b_x * centre_x.jump(face) + b_y * centre_y.jump(face)));
        }
        if let Some([x, y, _]) = &self.domain.body_force {
            let image = run.image_of([x, y]);
            let (x, y) = run.vector_sides([x, y], image.as_ref());
            fill!(jump, |face, jump| jump
                - x.at(face, 0.5) * centre_x.jump(face)
                - y.at(face, 0.5) * centre_y.jump(face));
        }
    }

    /// The same lift across one face.
    pub fn across(self, link: &Link) -> f64 {
        let [low, high] = [link.low, link.high].map(|cell| link.seen(cell, self.force_in(cell)));
        0.5 * dot(add(low, high), link.span)
    }

    /// The lift along the straight line from one cell to another.
    pub fn between(self, from: usize, to: usize) -> f64 {
        let grid = &self.domain.grid;
        0.5 * dot(add(self.force_in(from), self.force_in(to)), subtract(grid.centre(to), grid.centre(from)))
    }

    /// The lift from a cell to its boundary face, found as the pressure on that face is.
    pub fn to_face(self, number: usize) -> f64 {
        let ((face, condition), grid) = (self.domain.face(number), &self.domain.grid);
        let (own, from) = (self.force_in(face.cell), grid.centre(face.cell));
        let to_cell = |other: usize| self.between(face.cell, other);
        match condition.kind {
            Kind::Inlet | Kind::Metered | Kind::Wall => face.extrapolated_of(to_cell),
            Kind::Symmetry => face.inside_of(to_cell),
            Kind::Outlet | Kind::Open => dot(own, subtract(face.centre, from)),
        }
    }
}

/// The centrifugal and Coriolis forces in one cell, in the plane. They are no part of the lift.
pub fn inertial_force(domain: &Domain, state: &State, cell: usize) -> Xy {
    let ([u, v, w], omega) = (state.velocity_in(cell), domain.physics.problem.frame_rotation);
    [
        -2.0 * (omega[1] * w - omega[2] * v),
        w * w * domain.grid.inverse_radius[cell] - 2.0 * (omega[2] * u - omega[0] * w),
    ]
}

/// The jumps of the pressure across a run of faces, less the lift.
pub fn pressure_jumps(domain: &Domain, state: &State, run: Run, jumps: &mut [f64]) {
    let pressure = run.sides(&state.fields[PRESSURE]);
    fill!(jumps, |face| pressure.jump(face));
    if let Some(lift) = Lift::of(domain, state) {
        lift.take_off(run, jumps);
    }
}

/// The same across one face.
pub fn pressure_jump(domain: &Domain, state: &State, link: &Link) -> f64 {
    let pressure = &state.fields[PRESSURE];
    pressure[link.high] - pressure[link.low] - Lift::of(domain, state).map_or(0.0, |lift| lift.across(link))
}
