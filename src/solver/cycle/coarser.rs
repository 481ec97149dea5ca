//! Which coarser grids a flow can use.

use crate::discrete::{Condition, Domain, fluid_grid};
use rans2d_closure::WallTreatment;
use rans2d_numerics::fv::Transfer;
use rans2d_numerics::grid::{Coarsening, Grid, Layout};

/// The domain after `fine`, which has `layout` and `finer` domains before it.
pub fn coarser<'a>(fine: &Domain<'a>, layout: &Layout, finer: usize) -> Option<(Domain<'a>, Layout, Transfer)> {
    let (problem, limits) = (fine.physics.problem, &fine.physics.problem.settings.tuning.grids);
    let along = axes_to_coarsen(&fine.grid, limits.fewest_lines)?;
    let (coarsening, layout) = Coarsening::of(layout, &problem.mesh.points, along)?;
    let is_fluid = |&cell: &usize| layout.zoning.zone(cell).is_none_or(|zone| problem.zones[zone].solid().is_none());
    let (cells, is_line) = (layout.cells().filter(is_fluid).count(), layout.shape.lines()[0] < 4);
    let has_wall_functions = problem.closure.wall_treatment() == WallTreatment::Functions;
    let is_large = cells >= if is_line { 1 } else { limits.fewest_cells[usize::from(!has_wall_functions)] };
    if !is_large || 4 * cells > 3 * fine.grid.cell_count {
        return None;
    }
    let grid = fluid_grid(problem, &layout);
    if (0..2).any(|axis| grid.mean_growth(axis) > limits.fastest_growth) {
        return None;
    }
    let transfer = Transfer::new(coarsening, &fine.grid, &grid);
    let conditions = Condition::restricted(&fine.conditions, &fine.grid, &grid, &transfer);
    let domain = Domain::new(fine.physics, &layout, grid, conditions).corrected_as(fine, &transfer);
    let is_sure = !along[1] || finer < limits.sure_levels || !fine.physics.resolves_walls();
    (is_sure || mean_y_plus(&domain) <= limits.largest_y_plus).then_some((domain, layout, transfer))
}

/// With a friction that is only guessed.
fn mean_y_plus(domain: &Domain) -> f64 {
    let over_walls = |power| domain.walls().map(|(_, face)| face.area * face.distance.powi(power)).sum::<f64>();
    domain.physics.friction_velocity() / domain.physics.problem.viscosity * over_walls(1) / over_walls(0).max(1e-300)
}

/// Once one axis has too few lines, the other goes on alone while the cells are short that way, or form one line.
fn axes_to_coarsen(grid: &Grid, fewest_lines: usize) -> Option<[bool; 2]> {
    let lines = grid.shape.lines();
    let along = lines.map(|lines| lines >= fewest_lines);
    let pays = match along {
        // The columns of one sheet are the rows of another.
        _ if grid.links.iter().any(|link| link.axes[0] != link.axes[1]) => return Some([true; 2]),
        [true, false] => lines[1] < 4 || grid.mean_aspect_ratio() < 1.0,
        [false, true] => lines[0] < 4 || grid.mean_aspect_ratio() > 1.0,
        [both, _] => both,
    };
    pays.then_some(along)
}
