//! What a solution may cost, in work units and allocations; and how close it is when the solver stops.

use rans2d::{Overrides, Status};
use rans2d_numerics::grid::Placement;

use super::{STEP, converged, figure, generator, load};
use crate::solving::with_threads;
use crate::workspace::assert_near;

const BEND: &str = include_str!("../../../benches/cases/duct_bend.toml");
const CONE: &str = include_str!("../../../benches/cases/cone.toml");

#[test]
fn it_stops_soon_and_within_a_thousandth_of_the_converged_result() {
    let pressure = "inlet.pressure";
    for (case, name, budget) in [(STEP, "floor.reattachment", 50.0), (BEND, pressure, 60.0), (CONE, pressure, 50.0)] {
        let default = converged(case, Overrides::default());
        let full = converged(case, Overrides::default().set("solver.tolerance", 1e-6));
        assert!(figure(&default, "work_units") <= budget, "{}", figure(&default, "work_units"));
        [name, pressure].into_iter().for_each(|name| assert_near(figure(&default, name), figure(&full, name), 1e-3));
    }
}

#[test]
fn a_finer_grid_takes_no_more_work_and_does_not_stop_early() {
    let finer = Overrides::default().refine(2.0);
    let (default, full) = (converged(STEP, &finer), converged(STEP, finer.clone().set("solver.tolerance", 1e-5)));
    assert!(figure(&default, "work_units") <= 60.0, "{}", figure(&default, "work_units"));
    assert_near(figure(&default, "floor.reattachment"), figure(&full, "floor.reattachment"), 1e-3);
}

#[test]
fn a_row_of_blades_on_a_very_skewed_grid_converges_soon() {
    let results = converged(include_str!("../../data/blade_row.toml"), Overrides::default());
    assert!(figure(&results, "work_units") <= 130.0, "{}", figure(&results, "work_units"));
}

/// From rest, the jet through this orifice overshoots on the coarsest grid unless the velocity's steps are limited.
#[test]
fn a_violent_start_does_not_cost_the_coarse_grids() {
    let results = converged(&generator::case(5301).1, Overrides::default());
    assert!(figure(&results, "work_units") <= 120.0, "{}", figure(&results, "work_units"));
}

/// This lid-driven cavity is still far from its answer when the strategy with two grids ends.
#[test]
fn a_slow_eddy_gets_all_grids_again() {
    let results = converged(&generator::case(2621).1, Overrides::default());
    assert!(figure(&results, "work_units") <= 1500.0, "{}", figure(&results, "work_units"));
}

#[test]
fn a_stiff_screen_across_resolved_wall_layers_costs_little_work() {
    let [screened, open] = [generator::zoned::case(1068), generator::zoned::twin(1068)]
        .map(|(_, text)| figure(&converged(&text, Overrides::default()), "work_units"));
    assert!(screened <= 1.5 * open, "{screened} against {open}");
}

/// Its diffusion divides by the trace of the stress, in blank places too.
#[test]
fn stress_transport_with_a_tensor_diffusivity_converges_soon() {
    let results = converged(STEP, Overrides::default().model("gibson-launder").refine(0.5));
    assert!(figure(&results, "work_units") <= 80.0, "{}", figure(&results, "work_units"));
}

#[test]
fn a_cycle_allocates_only_its_entry_in_the_history() {
    let allocations = |iterations: usize| {
        let overrides = Overrides::default().refine(0.5).set("solver.tolerance", 1e-15);
        let case = load(STEP, &overrides.set("solver.max_iterations", iterations));
        let solve = || assert_eq!(case.solve().status(), Status::IterationLimit);
        with_threads(1, || allocation_counter::measure(solve).count_total)
    };
    let further = allocations(75).saturating_sub(allocations(45));
    assert!(further <= 20, "{further} allocations in 30 iterations");
}

/// These take 73 to 165 work units.
#[test]
fn a_mesh_of_many_blocks_has_few_blank_places_and_converges_soon() {
    for (name, text) in (0..6).map(generator::tiled::case) {
        let case = load(&text, &Overrides::default());
        let (places, cells) = (Placement::new(&case.problem.mesh).layout().shape.places(), case.cell_centres().len());
        assert!(10 * places < 18 * cells, "{name}: {places} places for {cells} cells");
        let results = case.solve();
        assert_eq!(results.status(), Status::Converged, "{name}");
        assert!(figure(&results, "work_units") <= 200.0, "{name}: {}", figure(&results, "work_units"));
    }
}
