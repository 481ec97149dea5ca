//! The drag of porous zones, and the balance of forces across their borders, across screens and across fans.
//!
//! At such a gate the pressure has a kink or a jump, so it is not interpolated. The fluid from one centre to the next is
//! given a balance of its own, with three resistances in a row: each cell's half, R = d / D with Rhie and Chow's D, and
//! the thin layer's. That gives the flux, and the pressure on each side of the face. A uniform flow through any of them is
//! then exact, however strong they are.

use super::stresses::Stresses;
use crate::discrete::lift::inertial_force;
use crate::discrete::{Domain, Gate, State};
use crate::problem::statement::{Boundary, Fan};
use rans2d_base::tensor::{Vector, norm};
use rans2d_mesh::plane::{add, dot};
use rans2d_numerics::grid::Strip;

/// Of the flow through a fan, over its typical flow, for the slope of its curve.
const FAN_STEP: f64 = 1e-3;

/// What a porous cell does to unit mass.
#[derive(Clone, Copy, Default)]
pub struct Drag {
    pub force: Vector,
    pub rate: Vector,
}

/// The state of a gate.
#[derive(Clone, Copy, Default)]
pub struct Passage {
    /// Of the two cells' halves, as in a steady flow.
    resistances: [f64; 2],
    /// The rise of the pressure along each that would balance its drag, the drive, and the forces of rotation.
    lifts: [f64; 2],
    /// Across the thin layer the pressure falls by loss |u| u / 2 + slope u - push.
    loss: f64,
    slope: f64,
    push: f64,
}

impl Passage {
    /// The cells' velocity along the normal. The one that resists more has more weight.
    fn approach(&self, gate: &Gate, state: &State) -> f64 {
        let ([low, high], [of_low, of_high]) = (normal_velocities(gate, state), self.resistances);
        low + (high - low) * of_high / (of_low + of_high)
    }

    /// Solves R (u - approach) + inertia u = force - fall(u).
    pub fn speed(&self, gate: &Gate, state: &State, force: f64, inertia: f64) -> f64 {
        let of_cells = self.resistances[0] + self.resistances[1];
        let (force, linear) =
            (of_cells * self.approach(gate, state) + force + self.push, of_cells + self.slope + inertia);
        2.0 * force / (linear + (linear * linear + 2.0 * self.loss * force.abs()).sqrt())
    }

    /// Those of the pressure from the low centre to the face, and from the face to the high centre.
    pub fn rises(&self, gate: &Gate, state: &State, jump: f64) -> [f64; 2] {
        let lag = self.approach(gate, state) - self.speed(gate, state, self.lifts[0] + self.lifts[1] - jump, 0.0);
        [0, 1].map(|side| self.lifts[side] + self.resistances[side] * lag)
    }

    /// How fast the fall across the thin layer grows with the speed.
    pub fn stiffness(&self, speed: f64) -> f64 {
        self.loss * speed.abs() + self.slope
    }
}

pub struct Resistance {
    /// One for each porous cell, and one for each gate.
    pub drags: Vec<Drag>,
    pub passages: Vec<Passage>,
}

impl Resistance {
    pub(super) fn new(Domain { obstacles, .. }: &Domain) -> Self {
        Self {
            drags: vec![Drag::default(); obstacles.porous.len()],
            passages: vec![Passage::default(); obstacles.gates.len()],
        }
    }

    pub(super) fn update_drags(&mut self, domain: &Domain, state: &State, stresses: &Stresses) {
        let problem = domain.physics.problem;
        for (drag, cell) in self.drags.iter_mut().zip(&domain.obstacles.porous) {
            let (porous, velocity) =
                (problem.zones[cell.zone].porous().expect("it is porous"), state.velocity_in(cell.place));
            let viscosity =
                if problem.rheology.is_some() { stresses.viscosity()[cell.place] } else { problem.viscosity };
            *drag = Drag { force: porous.force(viscosity, velocity), rate: porous.rates(viscosity, norm(velocity)) };
        }
    }

    /// Shortens the `times` for which a force along an `axis` of the grid acts in the cells of a strip.
    pub fn shorten(&self, domain: &Domain, strip: &Strip, axis: usize, times: &mut [f64]) {
        let [x, y] = domain.grid.dual_of(strip)[axis];
        for (number, cell) in domain.obstacles.porous_in(strip) {
            let (own, [of_x, of_y, _]) = (steady_rate(domain, times[cell]), self.drags[number].rate);
            let [x, y] = [x[cell].powi(2), y[cell].powi(2)];
            times[cell] = 1.0 / ((x + y) / (x / (own + of_x) + y / (own + of_y)) + domain.time.rate);
        }
    }

    /// Adds to the `rates` of a strip's cells how fast the force of a screen or a fan grows with their velocity. A stiff
    /// one keeps its flux, and holds the cells beside it to that; in a viscous layer, harder than the wall does.
    pub fn add_hold(&self, domain: &Domain, state: &State, strip: &Strip, rates: &mut [f64]) {
        for (number, _) in (0..2).flat_map(|axis| domain.obstacles.gates_in(strip, axis)) {
            let (gate, passage) = (&domain.obstacles.gates[number], &self.passages[number]);
            let stiffness = passage.stiffness(state.flux[gate.link.axis][gate.link.face] / gate.area);
            let share = stiffness / (passage.resistances[0] + passage.resistances[1] + stiffness);
            for (cell, resistance) in gate.sides(&domain.grid).into_iter().zip(passage.resistances) {
                if let Some(cell) = cell.and_then(|cell| strip.local(cell)) {
                    rates[cell] += share * resistance * gate.area;
                }
            }
        }
    }

    /// `times` are Rhie and Chow's coefficients along the two axes.
    pub(super) fn update_passages(&mut self, domain: &Domain, state: &State, times: [&[f64]; 2]) {
        for (passage, gate @ Gate { link, .. }) in self.passages.iter_mut().zip(&domain.obstacles.gates) {
            let cells = gate.cells();
            let lift = |side: usize| {
                let drag = domain.obstacles.porous_number(cells[side]).map(|number| self.drags[number].force);
                let drive = domain.drive.map(|drive| drive.direction.map(|part| part * state.driving_force));
                let forces = drag.into_iter().chain(drive).map(|[x, y, _]| [x, y]);
                let force = forces.fold(inertial_force(domain, state, cells[side]), add);
                dot(link.seen(cells[side], force), gate.legs[side])
            };
            let resistance =
                |side: usize| gate.distances[side] * steady_rate(domain, times[link.axes[side]][cells[side]]);
            let loss = match gate.patch.map(|patch| &domain.boundaries[patch]) {
                Some(&Boundary::Screen { loss }) => loss,
                _ => 0.0,
            };
            *passage =
                Passage { resistances: [0, 1].map(resistance), lifts: [0, 1].map(lift), loss, slope: 0.0, push: 0.0 };
        }
        for (patch, boundary) in domain.boundaries.iter().enumerate() {
            if let Boundary::Fan(fan) = boundary {
                self.drive_by(fan, patch, domain, state);
            }
        }
    }

    /// Takes the tangent of the curve at the flow of the cells, which keeps a steep curve stable.
    fn drive_by(&mut self, fan: &Fan, patch: usize, domain: &Domain, state: &State) {
        let ring = domain.grid.geometry.depth([0.0, 1.0]);
        let gates = || domain.obstacles.gates.iter().enumerate().filter(|(_, gate)| gate.patch == Some(patch));
        let sense = |gate: &Gate| dot(fan.direction, gate.normal).signum();
        let speed = |gate: &Gate| mean_speed(gate, state);
        let [area, flow] = gates().fold([0.0; 2], |[area, flow], (_, gate)| {
            let own = ring * gate.area * 0.5 * gate.sides(&domain.grid).iter().flatten().count() as f64;
            [area + own, flow + own * sense(gate) * speed(gate)]
        });
        let (rise, step) = ((fan.curve)(flow), FAN_STEP * area * domain.physics.speed);
        let slope = area * (((fan.curve)(flow - step) - (fan.curve)(flow + step)) / (2.0 * step)).max(0.0);
        for (number, gate) in gates() {
            (self.passages[number].slope, self.passages[number].push) =
                (slope, sense(gate) * rise + slope * speed(gate));
        }
    }
}

/// One over a time, less the part of the time step. What is built on it does not change with the step.
fn steady_rate(domain: &Domain, time: f64) -> f64 {
    (1.0 / time - domain.time.rate).max(1e-12 / time)
}

/// Along the normal of a gate, by mass over the fluid between the two centres.
pub fn mean_speed(gate: &Gate, state: &State) -> f64 {
    let ([low, high], [of_low, of_high]) = (normal_velocities(gate, state), gate.distances);
    low + (high - low) * of_high / (of_low + of_high)
}

fn normal_velocities(gate: &Gate, state: &State) -> [f64; 2] {
    gate.cells().map(|cell| dot(gate.link.seen(cell, state.in_plane().map(|part| part[cell])), gate.normal))
}
