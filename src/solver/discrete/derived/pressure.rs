//! The pressure on the boundary, and its force on the cells.

use super::far_field::FarField;
use super::resistance::Resistance;
use super::stresses::Stresses;
use crate::discrete::lift::{Lift, inertial_force, pressure_jumps};
use crate::discrete::{Domain, Kind, State};
use crate::problem::unknowns::PRESSURE;
use rans2d_base::parallel::Arrays;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{add, dot, scale, subtract};
use rans2d_numerics::fv;

pub struct PressureForce {
    on_boundary: Vec<f64>,
    gradient: [Vec<f64>; 2],
    /// The mean of [`Stresses::in_pressure`] over each outlet, if that is to stay as it is whatever the state.
    pub held_stresses: Vec<f64>,
}

impl PressureForce {
    pub(super) fn new(domain: &Domain) -> Self {
        Self {
            on_boundary: vec![0.0; domain.conditions.len()],
            gradient: [domain.grid.zeros(), domain.grid.zeros()],
            held_stresses: Vec::new(),
        }
    }

    pub(super) fn update(
        &mut self,
        domain: &Domain,
        state: &State,
        stresses: &Stresses,
        resistance: &Resistance,
        far_field: FarField,
    ) {
        let (grid, pressure) = (&domain.grid, &state.fields[PRESSURE]);
        for ((value, face), condition) in self.on_boundary.iter_mut().zip(&grid.boundary).zip(&domain.conditions) {
            let given = condition.given[PRESSURE];
            *value = match condition.kind {
                Kind::Inlet | Kind::Metered | Kind::Wall => face.extrapolated(pressure),
                Kind::Symmetry => face.inside(pressure),
                Kind::Outlet => far_field.pressure(condition),
                Kind::Open => given - 0.5 * state.entry_speed(face).powi(2) + stresses.in_pressure(face.cell),
            };
        }
        (0..domain.outlets().len()).for_each(|outlet| self.balance_outlet(domain, state, stresses, outlet));
        let on_boundary = &self.on_boundary;
        grid.for_strips(self.gradient.parts(), |strip, [along_x, along_y]| {
            let jumps = strip.on_faces(|_, run, jump| pressure_jumps(domain, state, run, jump));
            let to_boundary = |number: usize| rise_to(domain, state, number, on_boundary[number]);
            fv::gauss_gradient(grid, strip, &jumps, to_boundary, [along_x, along_y]);
            for (axis, jumps) in jumps.iter().enumerate() {
                for (number, face) in domain.obstacles.gates_in(strip, axis) {
                    // Each cell's rise to a gate takes the place of its share of the jump.
                    let (gate, weight) = (&domain.obstacles.gates[number], grid.faces[axis].weight[strip.start + face]);
                    let rises = resistance.passages[number].rises(gate, state, jumps[face]);
                    for ((cell, rise), share) in gate.sides(grid).into_iter().zip(rises).zip([weight, 1.0 - weight]) {
                        let Some(cell) = cell.and_then(|cell| strip.local(cell)) else { continue };
                        let slope = (rise - share * jumps[face]) * gate.area / grid.volume[strip.start + cell];
                        along_x[cell] += slope * gate.normal[0];
                        along_y[cell] += slope * gate.normal[1];
                    }
                }
            }
        });
    }

    /// Lets the pressure on an outlet balance the forces along it, as in radial equilibrium.
    /// Its mean stays as given.
    fn balance_outlet(&mut self, domain: &Domain, state: &State, stresses: &Stresses, outlet: usize) {
        let (faces, held) = (&domain.outlets()[outlet], self.held_stresses.get(outlet).copied());
        let (mut rise, mut weighted, mut area) = (0.0, 0.0, 0.0);
        let mut before: Option<(Xy, Xy)> = None;
        for &number in faces {
            let face = &domain.grid.boundary[number];
            let lifting = Lift::of(domain, state).map_or([0.0; 2], |lift| lift.force_in(face.cell));
            let force = add(inertial_force(domain, state, face.cell), lifting);
            if let Some((centre, earlier)) = before.replace((face.centre, force)) {
                rise += dot(scale(add(force, earlier), 0.5), subtract(face.centre, centre));
            }
            self.on_boundary[number] += rise;
            let stress = held.unwrap_or(stresses.in_pressure(face.cell));
            (weighted, area) = (weighted + (rise - stress) * face.area, area + face.area);
        }
        faces.iter().for_each(|&number| self.on_boundary[number] -= weighted / area);
    }

    pub fn on_boundary(&self, number: usize) -> f64 {
        self.on_boundary[number]
    }

    /// From a cell to its boundary face, less the lift.
    pub fn rise_to(&self, domain: &Domain, state: &State, number: usize) -> f64 {
        rise_to(domain, state, number, self.on_boundary[number])
    }

    /// Less the body force and the buoyant one.
    #[inline(always)]
    pub fn gradient(&self) -> &[Vec<f64>; 2] {
        &self.gradient
    }
}

fn rise_to(domain: &Domain, state: &State, number: usize, on_face: f64) -> f64 {
    let lift = Lift::of(domain, state).map_or(0.0, |lift| lift.to_face(number));
    on_face - state.fields[PRESSURE][domain.grid.boundary[number].cell] - lift
}
