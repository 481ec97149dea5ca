//! The pressure on the boundary, and its force on the cells.

use super::stresses::Stresses;
use crate::fv;
use crate::mesh::Xy;
use crate::mesh::plane::{add, dot, scale, subtract};
use crate::parallel::Arrays;
use crate::solver::discrete::buoyancy::Buoyancy;
use crate::solver::discrete::{Domain, Kind, State};
use crate::solver::problem::unknowns::PRESSURE;

pub struct PressureForce {
    on_boundary: Vec<f64>,
    gradient: [Vec<f64>; 2],
}

impl PressureForce {
    pub(super) fn new(domain: &Domain) -> Self {
        Self { on_boundary: vec![0.0; domain.conditions.len()], gradient: [domain.grid.zeros(), domain.grid.zeros()] }
    }

    pub(super) fn update(&mut self, domain: &Domain, state: &State, stresses: &Stresses) {
        let (grid, pressure) = (&domain.grid, &state.fields[PRESSURE]);
        for ((value, face), condition) in self.on_boundary.iter_mut().zip(&grid.boundary).zip(&domain.conditions) {
            let given = condition.given[PRESSURE];
            *value = match condition.kind {
                Kind::Inlet | Kind::Wall => face.extrapolated(pressure),
                Kind::Symmetry => face.inside(pressure),
                Kind::Outlet => given,
                Kind::Open => given - 0.5 * state.entry_speed(face).powi(2) + stresses.in_pressure(face.cell),
            };
        }
        domain.outlets().iter().for_each(|faces| self.balance_outlet(domain, state, stresses, faces));
        let on_boundary = &self.on_boundary;
        grid.for_strips(self.gradient.parts(), |strip, [x, y]| {
            fv::gradient(grid, strip, pressure, |number, _| on_boundary[number], [x, y]);
            if let Some(buoyancy) = Buoyancy::of(domain, state) {
                buoyancy.take_off(strip, [x, y]);
            }
        });
    }

    /// Lets the pressure on an outlet balance the forces along it, as in radial equilibrium.
    /// Its mean stays as given.
    fn balance_outlet(&mut self, domain: &Domain, state: &State, stresses: &Stresses, faces: &[usize]) {
        let (mut rise, mut weighted, mut area) = (0.0, 0.0, 0.0);
        let mut before: Option<(Xy, Xy)> = None;
        for &number in faces {
            let face = &domain.grid.boundary[number];
            let buoyant = Buoyancy::of(domain, state).map_or([0.0; 2], |buoyancy| buoyancy.force_in(face.cell));
            let force = add(inertial_force(domain, state, face.cell), buoyant);
            if let Some((centre, earlier)) = before.replace((face.centre, force)) {
                rise += dot(scale(add(force, earlier), 0.5), subtract(face.centre, centre));
            }
            self.on_boundary[number] += rise;
            (weighted, area) = (weighted + (rise - stresses.in_pressure(face.cell)) * face.area, area + face.area);
        }
        faces.iter().for_each(|&number| self.on_boundary[number] -= weighted / area);
    }

    pub fn on_boundary(&self, number: usize) -> f64 {
        self.on_boundary[number]
    }

    /// Less the buoyant force.
    #[inline(always)]
    pub fn gradient(&self) -> &[Vec<f64>; 2] {
        &self.gradient
    }
}

/// The centrifugal and Coriolis forces in one cell, in the plane.
fn inertial_force(domain: &Domain, state: &State, cell: usize) -> Xy {
    let ([u, v, w], omega) = (state.velocity_in(cell), domain.physics.problem.frame_rotation);
    [
        -2.0 * (omega[1] * w - omega[2] * v),
        w * w * domain.grid.inverse_radius[cell] - 2.0 * (omega[2] * u - omega[0] * w),
    ]
}
