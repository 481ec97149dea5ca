//! Converging without an expert, and saying so when it fails.

use rans2d::{Overrides, Status};
use rayon::prelude::*;

use super::{STEP, converged, figure, generator, load};
use crate::workspace::Workspace;

/// A case that does not converge in this many iterations must be named here, and must not run away.
#[test]
fn the_generated_cases_converge_but_for_those_that_are_named() {
    const MAY_FAIL: [&str; 1] = ["0005-cavity-shih-zhu-lumley"];
    let overrides = Overrides::default().set("solver.max_iterations", 200);
    for (name, text) in (0..28).map(generator::case) {
        let status = load(&text, &overrides).solve().status();
        let is_excused = MAY_FAIL.contains(&name.as_str()) && status == Status::IterationLimit;
        assert!(status == Status::Converged || is_excused, "{name}: {status:?}");
    }
}

#[test]
fn the_generated_cases_with_zones_converge_with_and_without_them() {
    for (name, text) in (0..5).flat_map(|number| [generator::zoned::case(number), generator::zoned::twin(number)]) {
        assert_eq!(load(&text, &Overrides::default()).solve().status(), Status::Converged, "{name}");
    }
}

/// Nothing was tuned on these seeds. 118 converge, with a median of 71 work units and a ninth decile of 329.
#[test]
#[ignore = "takes a minute; .ci/run asks for it"]
fn fresh_generated_cases_converge_and_know_their_error() {
    let cases = (9000..9100).map(generator::case).chain((9000..9020).map(generator::aerofoil::point));
    let runs = cases.collect::<Vec<_>>().into_par_iter().filter_map(|(name, text)| {
        let results = load(&text, &Overrides::default()).solve();
        let tight = Overrides::default().set("solver.tolerance", 1e-5);
        let exact = (results.status() == Status::Converged).then(|| load(&text, &tight).solve())?;
        let is_honest = generator::trust::error_of_totals(&results, &exact) <= 3.0 * results.error() + exact.error();
        Some((figure(&results, "work_units"), (!is_honest).then_some(name)))
    });
    let (mut work, too_sure): (Vec<f64>, Vec<_>) = runs.unzip();
    work.sort_by(f64::total_cmp);
    assert!(work.len() >= 116, "{} of 120 converge", work.len());
    assert!(work[work.len() / 2] <= 80.0 && work[work.len() * 9 / 10] <= 400.0, "{work:?}");
    assert!(too_sure.iter().flatten().count() <= 1, "{:?}", Vec::from_iter(too_sure.iter().flatten()));
}

/// Short steps follow the shedding of the first two for thousands of iterations. The third has a line of very thin
/// cells in its shear layer.
#[test]
fn flows_that_swing_settle_soon() {
    for (number, most_iterations) in [(202, 300), (250, 300), (279, 100)] {
        let (name, text) = generator::case(number);
        let overrides = Overrides::default().set("solver.max_iterations", most_iterations);
        assert_eq!(load(&text, &overrides).solve().status(), Status::Converged, "{name}");
    }
}

fn channel(cells: usize) -> String {
    format!(
        "fluid.viscosity = 5e-5
        turbulence.model = 'k-epsilon'
        drive.bulk_velocity = 1
        boundary = {{ entry.type = 'periodic', exit.type = 'periodic', wall.type = 'wall', centre.type = 'symmetry' }}
        [[mesh.block]]
        corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
        cells = [1, {cells}]
        west = 'entry'\neast = 'exit'\nsouth = 'wall'\nnorth = 'centre'"
    )
}

/// v is zero everywhere here, and must converge all the same.
#[test]
fn friction_is_smooth_as_the_wall_cell_passes_through_the_buffer_layer() {
    let runs: Vec<[f64; 2]> = (20..=100)
        .step_by(4)
        .map(|cells| converged(&channel(cells), Overrides::default()))
        .map(|results| ["wall.y_plus.mean", "wall.cf.mean"].map(|name| figure(&results, name)))
        .collect();
    assert!(runs[0][0] > 20.0 && runs[runs.len() - 1][0] < 7.0, "{runs:?}");
    assert!(runs.windows(2).all(|pair| (pair[1][1] / pair[0][1] - 1.0).abs() < 0.04), "{runs:?}");
}

#[test]
fn a_fluid_at_rest_stays_so_on_a_distorted_grid() {
    let still = "fluid = { viscosity = 0.01, body_force = [0, -1] }
        turbulence.model = 'laminar'
        boundary.wall.type = 'wall'
        [[mesh.block]]
        corners = [[0, 0], [1, 0.2], [1.3, 1], [0, 0.9]]
        cells = [24, 24]
        spacing_j = { first = 0.002 }
        arcs = { south = [0.5, 0.2] }
        west = 'wall'\neast = 'wall'\nsouth = 'wall'\nnorth = 'wall'";
    assert!(figure(&converged(still, Overrides::default()), "secondary_velocity") < 1e-4);
}

#[test]
fn a_flow_without_a_steady_state_ends_with_its_status_its_trouble_and_finite_fields() {
    let workspace = Workspace::empty();
    workspace.write("step.toml", STEP);
    workspace.run("run step.toml --refine 0.25 --model laminar --set fluid.viscosity=1e-9 --set solver.convection=central --out out", 3);
    let summary = workspace.json("out/summary.json");
    assert_ne!(summary["status"], "converged");
    assert!(summary["iterations"].as_u64().unwrap() < 1500, "{}", summary["iterations"]);
    assert!(summary["trouble"]["equation"].is_string() && !summary["fallbacks"].as_array().unwrap().is_empty());
    assert!(workspace.column("out/walls/floor.csv", "cf").iter().all(|cf| cf.is_finite()));
}
