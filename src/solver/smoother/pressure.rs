//! The pressure correction, which makes the fluxes conserve mass.

use std::convert::identity;

use super::conjugate::ConjugateGradients;
use super::pass::Pass;
use super::response::Response;
use crate::discrete::equations::continuity;
use crate::discrete::{Domain, Kind, State};
use crate::problem::statement::Algorithm;
use crate::problem::tuning::Damping;
use crate::problem::unknowns::PRESSURE;
use rans2d_base::parallel::{Arrays, Scratch};
use rans2d_base::simd::{fill, max, min};
use rans2d_mesh::plane::dot;
use rans2d_mesh::{Side, Xy};
use rans2d_numerics::fv;
use rans2d_numerics::grid::{BoundaryFace, Link, Pair, Strip};
use rans2d_numerics::linear::{Poisson, PoissonSolver};

/// How a boundary face answers a correction of its cell's pressure.
#[derive(Clone, Copy, Default)]
struct Opening {
    /// The share of the correction that drops across the face.
    drop: f64,
    /// The outflow for a unit correction.
    coupling: f64,
}

pub struct PressureCorrection {
    solver: PoissonSolver,
    in_time_step: ConjugateGradients,
    /// The links between different cells, each with its entry in the matrix and its coupling.
    links: Vec<(Link, usize, f64)>,
    openings: Vec<Opening>,
    /// The rise of each cell's pressure for a unit inflow, beyond the correction: see [`Self::weigh_roughness`].
    rough_weight: Vec<f32>,
}

impl PressureCorrection {
    pub fn new(Domain { grid, .. }: &Domain) -> Self {
        let links = || grid.links.iter().filter(|link| link.low != link.high);
        let solver =
            PoissonSolver::new(&grid.shape, &|place| grid.holds_fluid(place).then_some(0), links().map(Link::cells));
        let links = links().map(|&link| (link, solver.system.links.entry(link.cells()), 0.0)).collect();
        Self {
            solver,
            in_time_step: ConjugateGradients::default(),
            links,
            openings: vec![Opening::default(); grid.boundary.len()],
            rough_weight: vec![0.0; grid.shape.places()],
        }
    }

    /// The matrix, for a velocity that changes by `response` times the force.
    pub fn assemble(&mut self, domain: &Domain, state: &State, response: Response) {
        let grid = &domain.grid;
        for ((opening, face), condition) in self.openings.iter_mut().zip(&grid.boundary).zip(&domain.conditions) {
            let reach = response.along[face.axis][face.cell] / face.distance;
            opening.drop = match condition.kind {
                Kind::Outlet => 1.0,
                // The rest is taken up by the dynamic pressure of the fluid that enters.
                Kind::Open => 1.0 / (1.0 + reach * state.entry_speed(face)),
                _ => 0.0,
            };
            opening.coupling = opening.drop * reach * face.area;
        }
        let (Poisson { coupling, excess, links, .. }, openings) = (&mut self.solver.system, &self.openings);
        grid.for_strips((coupling.parts(), excess.parts()), |strip, (couplings, excess)| {
            for (axis, coupling) in couplings.into_iter().enumerate() {
                couple(domain, strip, axis, response.along[axis], weight_of_response, coupling);
                cut_edges(domain, strip, axis, coupling);
                for (number, face) in domain.obstacles.gates_in(strip, axis) {
                    if let Some(coupling) = coupling.get_mut(face).filter(|coupling| **coupling > 0.0) {
                        *coupling = response.through_gate(domain, state, number);
                    }
                }
            }
            // Most of this array is never written, and so takes no memory.
            grid.boundary_cells(strip).for_each(|(.., cell)| excess[cell] = 0.0);
            grid.boundary_cells(strip).for_each(|(number, _, cell)| excess[cell] += openings[number].coupling);
        });
        for (link, _, coupling) in &mut self.links {
            let (faces, [low, high]) = (&grid.faces[link.axis], [0, 1].map(|side| response.along[link.axes[side]]));
            *coupling = match domain.obstacles.gate_number(link.axis, link.face) {
                Some(number) => response.through_gate(domain, state, number),
                None => {
                    Pair { low: low[link.low], high: high[link.high] }.at(weight_of_response(faces.weight[link.face]))
                        * faces.conductance[link.face]
                }
            };
        }
        links.set(|entries| self.links.iter().for_each(|&(_, entry, coupling)| entries[entry] += coupling));
        self.solver.prepare();
    }

    /// Sets `flux` from the velocity and the pressure, and finds the correction that would balance it.
    pub fn solve(&mut self, Pass { flow, forcing, .. }: Pass, flux: &mut [Vec<f64>; 2], work: &mut [f64]) {
        flow.domain.grid.for_strips((flux.parts(), self.solver.system.rhs.parts()), |strip, (own, rhs)| {
            let mut flux = continuity::implied_flux(flow, strip);
            forcing.inspect(|forcing| forcing.add_to_flux(strip, &mut flux));
            continuity::net_inflow(flow.domain, strip, strip.around(&flux), rhs);
            own.into_iter().zip(&flux).for_each(|(own, flux)| own.copy_from_slice(&flux[..strip.len]));
        });
        continuity::make_solvable(flow.domain, &mut self.solver.system.rhs);
        match flow.domain.time.past {
            Some(_) => self.in_time_step.solve(&flow.domain.grid, &mut self.solver, work),
            None => self.solver.cycle(work),
        }
    }

    /// Corrects the fluxes and the velocity until the cells' imbalances sum to at most this `share` of the inflow.
    pub fn project(&mut self, domain: &Domain, state: &mut State, response: Response, share: f64, work: &mut [f64]) {
        self.assemble(domain, state, response);
        self.balance(domain, state, response, 0.0, &|state| share * state.inflow(domain), work);
    }

    /// The same from a uniform pressure, which takes the corrections too: Darcy's flow between the given pressures.
    pub fn seep(&mut self, domain: &Domain, state: &mut State, response: Response, share: f64, work: &mut [f64]) {
        self.assemble(domain, state, response);
        for ((face, condition), opening) in domain.grid.boundary.iter().zip(&domain.conditions).zip(&self.openings) {
            let fall = state.fields[PRESSURE][face.cell] - condition.given[PRESSURE];
            state.flux[face.axis][face.face] += face.outward * opening.coupling * fall;
        }
        self.balance(domain, state, response, 1.0, &|state| share * state.inflow(domain), work);
        state.take_velocity_from_fluxes(domain);
    }

    /// Makes `unit` the flow and the pressure with which the present matrix answers a unit force along a periodic `direction`.
    pub fn answer_force(
        &mut self,
        domain: &Domain,
        unit: &mut State,
        response: Response,
        direction: Xy,
        work: &mut [f64],
    ) {
        const SHARE: f64 = 1e-2;
        let Domain { grid, .. } = domain;
        unit.fields[PRESSURE].fill(0.0);
        grid.for_strips(unit.flux.parts(), |strip, flux| {
            for (axis, flux) in flux.into_iter().enumerate() {
                let all = strip.all_faces(axis);
                let (coupling, (x, y)) = (all.of(&self.solver.system.coupling[axis]), all.centres(&grid.centres));
                fill!(flux, |face| coupling[face] * (direction[0] * x.jump(face) + direction[1] * y.jump(face)));
            }
        });
        self.links
            .iter()
            .for_each(|(link, _, coupling)| unit.flux[link.axis][link.face] = coupling * dot(direction, link.span));
        let through = |state: &State| grid.links.iter().map(|link| state.flux[link.axis][link.face].abs()).sum::<f64>();
        self.balance(domain, unit, response, 1.0, &|state| SHARE * through(state), work);
        unit.take_velocity_from_fluxes(domain);
    }

    fn balance(
        &mut self,
        domain: &Domain,
        state: &mut State,
        response: Response,
        of_pressure: f64,
        tolerance: &dyn Fn(&State) -> f64,
        work: &mut [f64],
    ) {
        const MOST_CYCLES: usize = 30;
        for _ in 0..MOST_CYCLES {
            domain.grid.for_strips(self.solver.system.rhs.parts(), |strip, rhs| {
                continuity::net_inflow(domain, strip, strip.around_all(&state.flux), rhs);
            });
            continuity::make_solvable(domain, &mut self.solver.system.rhs);
            if domain.grid.total(&self.solver.system.rhs, f64::abs) <= tolerance(state) {
                break;
            }
            self.solver.cycle(work);
            self.correct(domain, state, response, |strip, pressure| {
                let [correction, volume] = [&self.solver.system.solution, &domain.grid.volume].map(|all| strip.of(all));
                fill!(pressure, |cell, own| own
                    + if volume[cell] > 0.0 { of_pressure * correction[cell] } else { 0.0 });
            });
        }
    }

    /// Applies the correction to the fluxes and the velocity, and leaves the pressure to `correct_pressure`.
    fn correct(
        &self,
        domain: &Domain,
        state: &mut State,
        response: Response,
        correct_pressure: impl Fn(&Strip, &mut [f64]) + Sync,
    ) {
        let (system, fields) = (&self.solver.system, state.fields.several([0, 1, PRESSURE]).map(Arrays::parts));
        domain.grid.for_strips((state.flux.parts(), fields), |strip, (flux, [u, v, pressure])| {
            self.correct_fluxes(domain, strip, flux);
            self.correct_velocity(domain, strip, response, [u, v]);
            correct_pressure(strip, pressure);
        });
        for (link, _, coupling) in &self.links {
            state.flux[link.axis][link.face] -= coupling * (system.solution[link.high] - system.solution[link.low]);
        }
    }

    fn correct_fluxes(&self, domain: &Domain, strip: &Strip, flux: [&mut [f64]; 2]) {
        let system = &self.solver.system;
        for (axis, flux) in flux.into_iter().enumerate() {
            let all = strip.all_faces(axis);
            let (coupling, correction) = (all.of(&system.coupling[axis]), all.sides(&system.solution));
            fill!(flux, |face, flux| flux - coupling[face] * correction.jump(face));
            for (number, face) in domain.grid.boundary_of(strip, axis) {
                if let Some(own) = strip.local(face.face) {
                    flux[own] += face.outward * self.openings[number].coupling * system.solution[face.cell];
                }
            }
        }
    }

    fn correct_velocity(&self, domain: &Domain, strip: &Strip, response: Response, velocity: [&mut [f64]; 2]) {
        let correction = &self.solver.system.solution;
        let on_boundary =
            |number: usize, face: &BoundaryFace| (1.0 - self.openings[number].drop) * correction[face.cell];
        let (mut slope, response) = ([(); 2].map(|()| Scratch::new(strip.len)), strip.of(response.along[0]));
        fv::five_point_gradient(
            &domain.grid,
            strip,
            correction,
            on_boundary,
            slope.each_mut().map(|slope| &mut slope[..]),
        );
        let least_cosine = domain.physics.problem.settings.tuning.steps.least_cosine;
        fv::shorten_along_skew(&domain.grid, strip, least_cosine, slope.each_mut().map(|slope| &mut slope[..]));
        let porous = domain.obstacles.porous_in(strip).map(|(_, cell)| strip.start + cell);
        for place in porous.chain(domain.obstacles.beside_gates_in(strip).iter().copied()) {
            let (cell, change) = (place - strip.start, self.change_by_fluxes(domain, place));
            slope.iter_mut().zip(change).for_each(|(slope, change)| slope[cell] = -change / response[cell]);
        }
        for (velocity, slope) in velocity.into_iter().zip(&slope) {
            let slope = &slope[..];
            fill!(velocity, |cell, velocity| velocity - response[cell] * slope[cell]);
        }
    }

    /// The change of a cell's velocity that goes with the corrections of its fluxes. Unlike the gradient of the
    /// correction, it knows that the response differs by direction, and jumps at a gate.
    fn change_by_fluxes(&self, Domain { grid, .. }: &Domain, cell: usize) -> Xy {
        let (system, sheet) = (&self.solver.system, grid.shape.sheet_of(cell));
        let outflow = |side: Side| {
            let (axis, face, next) = (side.axis(), sheet.face(cell, side), sheet.neighbour(cell, side));
            let fall = |other: usize| system.solution[cell] - system.solution[other];
            if grid.holds_fluid(next) {
                system.coupling[axis][face] * fall(next)
            } else if let Some(number) = grid.boundary_number(axis, face) {
                self.openings[number].coupling * system.solution[cell]
            } else {
                let at = self.links.binary_search_by_key(&(axis, face), |(link, ..)| (link.axis, link.face));
                at.map_or(0.0, |at| self.links[at].2 * fall(self.links[at].0.cells()[1]))
            }
        };
        grid.velocity_in(cell, outflow)
    }

    /// The correction assumes a smooth response, and so falls short for a rough error in the pressure.
    /// A Jacobi step with the local response makes up for that. In Stokes flow it is Cahouet and
    /// Chabard's term, -viscosity div(u).
    pub fn weigh_roughness(&mut self, pass: Pass, response: Response) {
        let (domain, rhie_chow, long_cell) = (pass.flow.domain, &pass.flow.derived.rhie_chow, pass.steps().long_cell);
        domain.grid.for_strips(self.rough_weight.parts(), |strip, weight| {
            let [smooth_i, smooth_j, along_i, along_j] =
                [response.along[0], response.along[1], rhie_chow.along(0), rhie_chow.along(1)]
                    .map(|field| strip.of(field));
            let couplings = [0, 1].map(|axis| {
                let mut coupling = strip.face_scratch(axis);
                couple(domain, strip, axis, rhie_chow.along(axis), identity, &mut coupling);
                coupling
            });
            let (coupling, [[ix, iy], [jx, jy]]) = (strip.around(&couplings), domain.grid.dual_of(strip));
            fill!(weight, |cell| {
                let (local, smooth) = (min(along_i[cell], along_j[cell]), min(smooth_i[cell], smooth_j[cell]));
                let (i, j) = (ix[cell] * ix[cell] + iy[cell] * iy[cell], jx[cell] * jx[cell] + jy[cell] * jy[cell]);
                let share = min(max(long_cell * long_cell * min(i, j) / max(i, j), 0.5), 1.0);
                (share * (smooth - local) / (smooth * coupling.total(cell))) as f32
            });
        });
    }

    /// Applies the correction to the fluxes, the velocity and the pressure.
    pub fn correct_all(&self, domain: &Domain, state: &mut State, response: Response, damping: &Damping) {
        let (share, rough_share) = match domain.physics.problem.settings.algorithm {
            Algorithm::Simple => (damping.momentum / (1.0 + damping.momentum), 0.0),
            Algorithm::Simplec => (damping.pressure, damping.rough_pressure),
        };
        self.correct(domain, state, response, |strip, pressure| {
            let system = &self.solver.system;
            let [correction, inflow, volume] =
                [&system.solution, &system.rhs, &domain.grid.volume].map(|field| strip.of(field));
            let weight = strip.of(&self.rough_weight);
            fill!(pressure, |cell, pressure| {
                let change = share * correction[cell] + rough_share * f64::from(weight[cell]) * inflow[cell];
                pressure + if volume[cell] > 0.0 { change } else { 0.0 }
            });
        });
    }
}

/// Beside a cell that is over three times smaller, a large one would have almost no say, though the jump of the pressure
/// moves it most. The correction would then overshoot.
#[inline(always)]
fn weight_of_response(weight: f64) -> f64 {
    if (weight - 0.5).abs() > 0.25 { 0.5 } else { weight }
}

/// The flux through each face of a strip for a unit jump, and none through those that the stencil does not cross.
pub(super) fn couple_neighbours(
    domain: &Domain,
    strip: &Strip,
    axis: usize,
    diffusivity: &[f64],
    coupling: &mut [f64],
) {
    couple(domain, strip, axis, diffusivity, identity, coupling);
    cut_edges(domain, strip, axis, coupling);
}

fn cut_edges(domain: &Domain, strip: &Strip, axis: usize, coupling: &mut [f64]) {
    let edges = domain.grid.boundary_of(strip, axis).map(|(_, face)| face.face - strip.start);
    let edges = edges.chain(strip.links(axis).iter().map(|link| link.local));
    edges.filter(|&face| face < strip.len).for_each(|face| coupling[face] = 0.0);
}

/// The same as if all faces were interior. The response is interpolated with the `amended` weights.
fn couple(
    domain: &Domain,
    strip: &Strip,
    axis: usize,
    response: &[f64],
    amended: impl Fn(f64) -> f64,
    coupling: &mut [f64],
) {
    let (faces, all) = (&domain.grid.faces[axis], strip.all_faces(axis));
    let (response, weight, conductance) = (all.sides(response), all.of(&faces.weight), all.of(&faces.conductance));
    fill!(coupling, |face| response.at(face, amended(weight[face])) * conductance[face]);
}
