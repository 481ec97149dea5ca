//! Setting a run up, and the simpler flows that it may start from.

use super::control::{Origin, Run};
use crate::cycle::Hierarchy;
use crate::discrete::{Condition, Domain, Physics, fluid_grid};
use crate::problem::outcome::{Observer, Snapshot, Solution};
use crate::problem::statement::{Problem, Settings, Start};
use rans2d_base::clock::Clock;
use rans2d_closure::{laminar, standard_k_epsilon};
use rans2d_numerics::grid::Placement;

/// k over the square of the speed, and epsilon / k over the frequency of the flow: too weak to trip any layer.
const QUIET_ENERGY: f64 = 1e-10;
const QUIET_DECAY: f64 = 100.0;

/// Solves on the current thread pool, from `start` or else from coarser grids.
pub fn solve(problem: &Problem, start: Option<&Snapshot>, observer: &mut dyn Observer) -> Solution {
    // Inside the pool, a parallel loop need not be handed over from another thread.
    rayon::scope(|_| solve_on(Solved::Finest, problem, start, observer))
}

/// The grid on which the flow is solved.
#[derive(Clone, Copy, PartialEq)]
enum Solved {
    Finest,
    Coarse,
}

fn solve_on(solved: Solved, problem: &Problem, start: Option<&Snapshot>, observer: &mut dyn Observer) -> Solution {
    let (clock, placement) = (Clock::start("set-up"), Placement::new(&problem.mesh));
    let layout = placement.layout();
    let grid = fluid_grid(problem, &layout);
    let conditions = Condition::on(problem, &grid);
    let physics = Physics::new(problem, &grid, &conditions);
    let began_laminar = start.is_none() && physics.is_turbulent() && problem.settings.start == Start::Laminar;
    let laminar = began_laminar.then(|| laminar_start(&physics, observer));
    let spent = laminar.as_ref().map_or(0.0, |laminar| laminar.work_units);
    let hierarchy =
        Hierarchy::new(Domain::new(&physics, &layout, grid, conditions).corrected_on(&placement), layout, spent, clock);
    let roughly = |observer: &mut dyn Observer| rough_solution(&physics, observer);
    // A rough solution has no scalar flux to hand on, and without one the scalar would not diffuse.
    let transports_flux = problem.scalar.as_ref().is_some_and(|scalar| scalar.flux.is_some());
    let can_be_rough = solved == Solved::Finest && hierarchy.depth() > 1 && !transports_flux;
    let origin = match (start, &laminar) {
        (Some(stored), _) => Origin::Stored(stored),
        (_, Some(laminar)) => Origin::Laminar(&laminar.state),
        _ => Origin::Rest(can_be_rough.then_some(&roughly)),
    };
    let hierarchy = if solved == Solved::Coarse { hierarchy.rough() } else { hierarchy };
    let mut run = Run::new(&physics, hierarchy, placement, observer);
    let status = run.converge(origin);
    Solution { began_laminar, ..run.finish(status) }
}

/// The flow on a coarse grid, with the most robust closure if it is turbulent.
fn rough_solution(physics: &Physics, observer: &mut dyn Observer) -> Solution {
    let (problem, limits) = (physics.problem, physics.problem.settings.tuning.rough);
    let settings =
        Settings { tolerance: limits.tolerance, max_iterations: limits.iterations, ..problem.settings.clone() };
    let closure = if physics.is_turbulent() { standard_k_epsilon() } else { laminar() };
    let rough = Problem { closure, correction: Default::default(), settings, ..problem.clone() };
    solve_on(Solved::Coarse, &rough, None, &mut StopOnly(observer))
}

/// The laminar flow, with a trace of turbulence in its state.
fn laminar_start(physics: &Physics, observer: &mut dyn Observer) -> Solution {
    let problem = physics.problem;
    let max_iterations = problem.settings.max_iterations.min(problem.settings.tuning.laminar_iterations);
    let settings = Settings { max_iterations, ..problem.settings.clone() };
    let laminar = Problem { closure: laminar(), correction: Default::default(), settings, ..problem.clone() };
    let mut solution = solve(&laminar, None, &mut StopOnly(observer));
    let (k, cells) = (QUIET_ENERGY * physics.speed.powi(2), solution.state.fluxes.len());
    for (name, value) in [("k", k), ("epsilon", QUIET_DECAY * physics.frequency() * k)] {
        solution.state.fields.insert(name.into(), vec![value; cells]);
    }
    solution
}

/// Passes on no cycles: a flow that prepares a run is no checkpoint of that run.
pub struct StopOnly<'a>(pub &'a mut dyn Observer);

impl Observer for StopOnly<'_> {
    fn should_stop(&mut self) -> bool {
        self.0.should_stop()
    }
}
