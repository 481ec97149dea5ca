//! Conjugate gradients round the multigrid cycle, for a pressure correction that has to be accurate.
//!
//! Beside a re-entrant corner of a stretched grid, one cycle removes only a small part of some errors. The many
//! iterations of a steady run make up for that, but not the two or three of a time step.

use rans2d_base::parallel::Arrays;
use rans2d_base::simd::{dot, fill};
use rans2d_numerics::grid::Grid;
use rans2d_numerics::linear::{Poisson, PoissonSolver};

const MOST_CYCLES: usize = 8;
/// The first cycle will do if the best multiple of its correction is this near to 1.
const GOOD_FIT: f64 = 0.1;
/// Later ones go on until one lowers the energy of the error by less than this share of what all have.
const LEAST_GAIN: f64 = 0.02;

/// The work arrays.
#[derive(Default)]
pub struct ConjugateGradients {
    rhs: Vec<f64>,
    sum: Vec<f64>,
    direction: Vec<f64>,
    /// The matrix times the direction.
    image: Vec<f64>,
}

impl ConjugateGradients {
    /// In place of [`PoissonSolver::cycle`]. As that is not symmetric, each direction is made conjugate to the last
    /// (Notay, SIAM J. Sci. Comput. 22, 2000).
    pub fn solve(&mut self, grid: &Grid, solver: &mut PoissonSolver, work: &mut [f64]) {
        solver.cycle(work);
        self.direction.clone_from(&solver.system.solution);
        let (mut length, mut energy) = self.search(grid, &solver.system);
        if energy <= 0.0 || (length - 1.0).abs() < GOOD_FIT {
            return;
        }
        self.rhs.clone_from(&solver.system.rhs);
        self.sum.clear();
        self.sum.resize(self.rhs.len(), 0.0);
        let mut gained = 0.0;
        for cycles in 1.. {
            let (direction, image, gain) = (&self.direction[..], &self.image[..], length * length * energy);
            fill!(self.sum, |at, sum| sum + length * direction[at]);
            gained += gain;
            if gain <= LEAST_GAIN * gained || cycles == MOST_CYCLES {
                break;
            }
            fill!(solver.system.rhs, |at, residual| residual - length * image[at]);
            solver.cycle(work);
            let (correction, overlap) = (&solver.system.solution[..], dot(&solver.system.solution, image) / energy);
            fill!(self.direction, |at, last| correction[at] - overlap * last);
            (length, energy) = self.search(grid, &solver.system);
        }
        std::mem::swap(&mut solver.system.rhs, &mut self.rhs);
        std::mem::swap(&mut solver.system.solution, &mut self.sum);
    }

    /// The best multiple of the direction for the residual in `system.rhs`, and the energy of the direction.
    fn search(&mut self, grid: &Grid, system: &Poisson) -> (f64, f64) {
        self.image.resize(self.direction.len(), 0.0);
        multiply(grid, system, &self.direction, &mut self.image);
        let energy = dot(&self.direction, &self.image);
        (if energy > 0.0 { dot(&self.direction, &system.rhs) / energy } else { 0.0 }, energy)
    }
}

/// The net outflow that a correction `x` causes.
fn multiply(grid: &Grid, system: &Poisson, x: &[f64], product: &mut Vec<f64>) {
    grid.for_strips(product.parts(), |strip, product| {
        let inflow = strip.on_faces(|axis, run, flux| {
            let (coupling, x) = (run.of(&system.coupling[axis]), run.sides(x));
            fill!(flux, |face| coupling[face] * x.jump(face));
        });
        let (inflow, [own, excess, volume]) =
            (strip.around(&inflow), [x, &system.excess, &grid.volume].map(|all| strip.of(all)));
        fill!(product, |cell| {
            let outflow = excess[cell] * own[cell] - inflow.net(cell);
            if volume[cell] > 0.0 { outflow } else { 0.0 }
        });
    });
    system.links.add_outflow(x, product);
}
