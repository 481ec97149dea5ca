//! What can be tested only from inside: the residual, made-up closures, and manufactured solutions.

mod fields;
mod manufactured;
mod residual;
mod turbulence;

use rans2d_library::case::{Case, Overrides};
use rans2d_numerics::grid::Placement;
use rans2d_solver::Problem;
use rans2d_solver::discrete::{Condition, Domain, Physics, fluid_grid};

fn problem_from(text: &str) -> Problem {
    Case::from_text("test", text, ".", &Overrides::default()).unwrap().problem
}

fn with_domain<R>(problem: &Problem, work: impl FnOnce(Domain, &Placement) -> R) -> R {
    let placement = Placement::new(&problem.mesh);
    let layout = placement.layout();
    let grid = fluid_grid(problem, &layout);
    let conditions = Condition::on(problem, &grid);
    let physics = Physics::new(problem, &grid, &conditions);
    work(Domain::new(&physics, &layout, grid, conditions), &placement)
}
