//! One step of the temperature in the solids and in the fluid at once.
//!
//! It solves for the change of T in all cells under the solids' residual, by the multigrid of the pressure, whose coarse
//! levels follow the couplings. Conduction and the wall law are in the matrix in full. Convection is on its diagonal alone,
//! which leaves it symmetric and keeps the step from overshooting. So the fluid beside a solid moves with it, and a good
//! conductor finds its level as fast as a poor one.

use super::pass::Pass;
use crate::discrete::equations::{conduction, scalar};
use crate::discrete::{Domain, Facet, Flow, Neighbour};
use crate::problem::unknowns::SCALAR;
use rans2d_base::parallel::Arrays;
use rans2d_base::simd::fill;
use rans2d_mesh::Side;
use rans2d_numerics::grid::Strip;
use rans2d_numerics::linear::{Poisson, PoissonSolver};

/// What joins two cells that do not lie side by side.
#[derive(Clone, Copy)]
enum Joint {
    /// With its number among the grid's links.
    OfFluid(usize),
    /// With the number of the solid cell, and its side.
    OfSolid(usize, Side),
}

pub struct ConjugateStep {
    solver: PoissonSolver,
    /// Each with its entry in the matrix.
    joints: Vec<(Joint, usize)>,
}

impl ConjugateStep {
    /// `None` if there are no solids.
    pub fn new(domain @ Domain { grid, solids, .. }: &Domain) -> Option<Self> {
        solids.cells().first()?;
        let mut joints =
            Vec::from_iter(grid.links.iter().enumerate().map(|(number, link)| (Joint::OfFluid(number), link.cells())));
        for (number, cell) in solids.cells().iter().enumerate() {
            for (side, facet) in Side::ALL.into_iter().zip(&cell.facets) {
                let Some(other) = far_cell(domain, side, facet) else { continue };
                joints.push((Joint::OfSolid(number, side), [cell.place, other]));
                joints.extend(grid.holds_fluid(other).then_some((Joint::OfSolid(number, side), [other, cell.place])));
            }
        }
        joints.retain(|(_, [own, other])| own != other);
        let mut parts = Vec::from_iter(grid.volume.iter().map(|&volume| (volume > 0.0).then_some(0)));
        for cell in domain.heating.cells().iter().filter(|cell| !grid.holds_fluid(cell.place)) {
            parts[cell.place] = Some(1 + cell.zone);
        }
        let solver = PoissonSolver::new(&grid.shape, &|place| parts[place], joints.iter().map(|&(_, cells)| cells));
        let joints = joints.into_iter().map(|(joint, cells)| (joint, solver.system.links.entry(cells))).collect();
        Some(Self { solver, joints })
    }

    pub fn assemble(&mut self, pass @ Pass { flow, .. }: Pass) {
        let (Domain { grid, solids, .. }, Poisson { coupling, excess, links, .. }) =
            (flow.domain, &mut self.solver.system);
        grid.for_strips((coupling.parts(), excess.parts()), |strip, (coupling, excess)| {
            assemble_fluid(pass, strip, coupling, excess);
        });
        for cell in solids.cells() {
            excess[cell.place] = cell.capacity * flow.domain.time.rate;
            for (side, facet) in Side::ALL.into_iter().zip(&cell.facets) {
                let conductance = facet.area * conduction::coefficient(flow, facet);
                match facet.beyond {
                    Neighbour::Outside(_) => excess[cell.place] += conductance,
                    _ if far_cell(flow.domain, side, facet).is_some() => {}
                    _ => coupling[side.axis()][grid.shape.face(cell.place, side)] = conductance,
                }
            }
        }
        let conductance = |joint: Joint| match joint {
            Joint::OfFluid(number) => {
                let (link, diffusivity) = (&grid.links[number], scalar::diffusivity(flow));
                0.5 * (diffusivity[link.low] + diffusivity[link.high]) * grid.faces[link.axis].conductance[link.face]
            }
            Joint::OfSolid(number, side) => {
                let facet = &solids.cells()[number].facets[side as usize];
                facet.area * conduction::coefficient(flow, facet)
            }
        };
        links.set(|entries| self.joints.iter().for_each(|&(joint, entry)| entries[entry] += conductance(joint)));
        self.solver.prepare();
    }

    /// Finds the change of the temperature.
    pub fn solve(&mut self, Pass { flow: flow @ Flow { domain, .. }, forcing, .. }: Pass, work: &mut [f64]) {
        domain.grid.for_strips(self.solver.system.rhs.parts(), |strip, rows| {
            for cell in domain.solids.cells_in(strip) {
                rows[cell.place - strip.start] = forcing.map_or(0.0, |forcing| forcing.terms.cells[SCALAR][cell.place]);
            }
            conduction::add_rows(flow, strip, rows);
        });
        self.solver.cycle(work);
    }

    pub fn correct(&self, domain: &Domain, temperature: &mut [f64]) {
        let change = &self.solver.system.solution;
        domain.grid.for_strips(temperature, |strip, values| {
            let [own, volume] = [change, &domain.grid.volume].map(|all| strip.of(all));
            fill!(values, |cell, value| value + if volume[cell] > 0.0 { own[cell] } else { 0.0 });
            domain
                .solids
                .cells_in(strip)
                .iter()
                .for_each(|cell| values[cell.place - strip.start] += change[cell.place]);
        });
    }
}

/// The cell beyond a side of a solid one, unless it lies next door or there is none.
fn far_cell(domain: &Domain, side: Side, facet: &Facet) -> Option<usize> {
    domain.beyond(facet).filter(|&other| other != domain.grid.shape.neighbour(facet.path.cell, side))
}

fn assemble_fluid(pass @ Pass { flow, .. }: Pass, strip: &Strip, couplings: [&mut [f64]; 2], excess: &mut [f64]) {
    let (Flow { domain, state, .. }, diffusivity) = (flow, scalar::diffusivity(flow));
    for (axis, coupling) in couplings.into_iter().enumerate() {
        super::pressure::couple_neighbours(domain, strip, axis, diffusivity, coupling);
    }
    let (flux, volume, rate) = (strip.around_all(&state.flux), strip.of(&domain.grid.volume), domain.time.rate);
    let share = pass.steps().conjugate_convection;
    fill!(excess, |cell| {
        let passing = flux.west[cell].abs() + flux.east[cell].abs() + flux.south[cell].abs() + flux.north[cell].abs();
        0.5 * share * passing + rate * volume[cell]
    });
    for (number, _, cell) in
        domain.grid.boundary_cells(strip).filter(|&(number, ..)| domain.solids.behind(number).is_none())
    {
        excess[cell] += scalar::exchange(flow, number).implicit;
    }
    super::scalar::add_wave_inertia(pass, strip, excess);
}
