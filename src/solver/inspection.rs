//! A solved flow, put back on its grid to be looked at.

use crate::cycle::from_snapshot;
use crate::discrete::derived::with_row;
use crate::discrete::{Condition, Derived, Domain, Physics, State, fluid_grid};
use crate::problem::outcome::Snapshot;
use crate::problem::statement::Problem;
use rans2d_closure::{Needs, Point, Values};
use rans2d_numerics::grid::Placement;

/// Builds the finest grid of a problem, whose physics may be amended.
pub fn with_domain<R>(
    problem: &Problem,
    amend: fn(&mut Physics),
    work: impl for<'a> FnOnce(Domain<'a>, Placement<'a>) -> R,
) -> R {
    let placement = Placement::new(&problem.mesh);
    let layout = placement.layout();
    let grid = fluid_grid(problem, &layout);
    let conditions = Condition::on(problem, &grid);
    let mut physics = Physics::new(problem, &grid, &conditions);
    amend(&mut physics);
    work(Domain::new(&physics, &layout, grid, conditions).corrected_on(&placement), placement)
}

/// Shows each cell of fluid, by its number in the mesh, with all that the stress of any closure could see there. The
/// gradient of a field is that of the first.
pub fn for_each_point(problem: &Problem, solved: &Snapshot, show: &mut dyn FnMut(usize, &Point, &Values)) {
    let asks_for_all = |physics: &mut Physics| {
        let field_gradient = physics.is_turbulent().then_some(0);
        physics.needs =
            Needs { wall_distance: true, corner: true, pressure_gradient: true, field_gradient, ..physics.needs };
    };
    with_domain(problem, asks_for_all, |domain, placement| {
        let (mut state, mut derived) = (State::blank(&domain), Derived::new(&domain));
        from_snapshot(&domain, &mut state, solved, &placement);
        derived.walls.update(&domain, &state);
        derived.update_gradients(&domain, &state, |_| true);
        let mut numbers = vec![0; domain.grid.shape.places()];
        placement.for_each_cell(|number, place, _| numbers[place] = number);
        for strip in &domain.grid.strips {
            with_row(&domain, &state, &derived.gradients, strip, |row| {
                for cell in (0..strip.len).filter(|cell| domain.grid.holds_fluid(strip.start + cell)) {
                    show(numbers[strip.start + cell], &row.point(cell), &row.fields.map(|field| field[cell]));
                }
            });
        }
    });
}
