//! A rough solution on a coarse mesh of an outline, by which the cells of the real one are sized.
//!
//! It is always that of SST with its own coefficients, which holds at any y+. So the mesh depends on the closure only
//! through its wall treatment, and not on its coefficients, its corrections or the solver's settings.

use std::sync::Arc;

use super::Case;
use rans2d_base::tensor::norm;
use rans2d_closure::{Closure, WallTreatment};
use rans2d_mesh::{Xy, plane};
use rans2d_outline::{Flow, WallFace, WallLayer};
use rans2d_solver::{Boundary, Convection, Problem, Progress, Settings, Solution, Status};

const MODEL: &str = "k-omega-sst";
const TOLERANCE: f64 = 0.05;
/// A solution with a greater scaled residual says nothing.
const RUNAWAY: f64 = 10.0;
/// With multigrid; and if that runs away, on one grid with upwind convection.
const MOST_ITERATIONS: [usize; 2] = [16, 100];
/// The share of the cells that are slower than the scale of the velocity.
const SLOWER: f64 = 0.95;
/// The least height of a wall cell, over the roughness that its centre must clear.
const OVER_ROUGHNESS: f64 = 2.5;

pub struct Pilot {
    pub flow: Flow,
    /// The centre of each wall face, and nu / u_tau there.
    pub viscous_lengths: Vec<(Xy, f64)>,
}

pub fn wall_layer(closure: &dyn Closure) -> WallLayer {
    match closure.wall_treatment() {
        _ if closure.fields().is_empty() => WallLayer::Laminar,
        WallTreatment::Resolved => WallLayer::Resolved,
        WallTreatment::Functions => WallLayer::Bridged,
        WallTreatment::Blended => WallLayer::Either,
    }
}

impl Pilot {
    /// The mesh of the `case` is `scale` times its outline. `clearance` gives the roughness height of a wall by its name.
    /// None if the flow ran away at once.
    pub fn solve(mut case: Case, scale: f64, clearance: &dyn Fn(&str) -> f64) -> Option<Self> {
        let closure = match wall_layer(&*case.problem.closure) {
            WallLayer::Laminar => Arc::clone(&case.problem.closure),
            _ => rans2d_closure::build(MODEL, &[]).ok()?.closure,
        };
        for inlet in &mut case.developed_inlets {
            inlet.duct.closure = Arc::clone(&closure);
            // If its duct fails, a uniform inflow will do.
            _ = inlet.develop(&mut case.problem, TOLERANCE, &mut ());
        }
        let settings = Settings { tolerance: TOLERANCE, max_iterations: MOST_ITERATIONS[0], ..Settings::default() };
        let mut problem = Problem { closure, settings, ..case.problem };
        problem.scalar.iter_mut().for_each(|scalar| scalar.flux = None);
        let solution = sound_solution(&problem).or_else(|| {
            let (upwind, settings) = (Convection::Upwind, &mut problem.settings);
            (settings.convection, settings.turbulence_convection) = (upwind, upwind);
            (settings.multigrid, settings.max_iterations) = (false, MOST_ITERATIONS[1]);
            sound_solution(&problem)
        })?;
        let (mut walls, mut viscous_lengths) = (Vec::new(), Vec::new());
        for ((patch, values), boundary) in problem.mesh.patches.iter().zip(&solution.patches).zip(&problem.boundaries) {
            let least_height = OVER_ROUGHNESS * clearance(&patch.name) / scale;
            let wetted = patch.faces.iter().zip(values).filter(|(face, _)| problem.solid_in(face.edge.block).is_none());
            for (face, values) in wetted.filter(|_| matches!(boundary, Boundary::Wall { .. })) {
                let (viscous_length, [from, to]) =
                    (problem.viscosity / norm(values.shear).max(1e-60).sqrt(), problem.mesh.positions(face.ends));
                let length = plane::distance(from, to);
                walls.push(WallFace { face: face.edge, length, viscous_length: viscous_length / scale, least_height });
                viscous_lengths.push((values.centre, viscous_length));
            }
        }
        Some(Self {
            flow: Flow { values: scaled_values(&solution, problem.mesh.cell_count()), walls },
            viscous_lengths,
        })
    }
}

fn sound_solution(problem: &Problem) -> Option<Solution> {
    let solution = rans2d_solver::solve(problem, None, &mut ());
    let is_low = |last: &Progress| last.residuals.iter().all(|&(_, residual)| residual < RUNAWAY);
    (solution.has_state && solution.status != Status::Diverged && solution.history.last().is_some_and(is_low))
        .then_some(solution)
}

/// The velocity over a speed that few cells pass, and the scalar over twice its range.
fn scaled_values(solution: &Solution, cells: usize) -> Vec<[f64; 4]> {
    let zeros = vec![0.0; cells];
    let [u, v, w, scalar] = ["u", "v", "w", "T"].map(|name| solution.state.fields.get(name).unwrap_or(&zeros));
    let mut speeds: Vec<f64> = (0..cells).map(|cell| norm([u[cell], v[cell], w[cell]])).collect();
    let speed =
        speeds.select_nth_unstable_by((SLOWER * cells as f64) as usize, f64::total_cmp).1.max(f64::MIN_POSITIVE);
    let [low, high] = scalar.iter().fold([f64::MAX, f64::MIN], |[low, high], &value| [low.min(value), high.max(value)]);
    // A scalar that is uniform but for the error of iteration asks for nothing.
    let range = 2.0 * (high - low).max(1e-3 * high.abs()).max(f64::MIN_POSITIVE);
    (0..cells).map(|cell| [u[cell] / speed, v[cell] / speed, w[cell] / speed, (scalar[cell] - low) / range]).collect()
}
