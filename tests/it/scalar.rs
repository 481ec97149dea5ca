//! The transported scalar: exact solutions, benchmarks, balances and invariances.

use std::f64::consts::PI;

use rans2d::{Case, Overrides, Results, Status};

use crate::solving::{converged, figure, with_model, with_threads};
use crate::workspace::{STEP, assert_near};

const FLUX_MODELS: [&str; 4] =
    ["gradient-diffusion", "launder", "shih-shabbir-lumley-published", "shih-shabbir-lumley-repaired"];

/// A square whose sides are walls, hot in the west and cold in the east, at a Rayleigh number of 1e5.
const CAVITY: &str = r#"
    fluid.viscosity = 0.71
    turbulence.model = "laminar"
    scalar = { prandtl = 0.71, gravity = [0, -71000], expansion = 1, reference = 0.5 }
    line = [{ name = "vertical", x = 0.5 }, { name = "horizontal", y = 0.5 }]

    [[mesh.block]]
    corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
    cells = [48, 48]
    spacing_i = { first = 0.007, last = 0.007 }
    spacing_j = { first = 0.01, last = 0.01 }
    west = "hot"
    east = "cold"
    south = "rest"
    north = "rest"

    [boundary]
    hot = { type = "wall", scalar = 1 }
    cold = { type = "wall", scalar = 0 }
    rest = { type = "wall" }
"#;

/// A pipe of unit diameter and bulk velocity, heated along its 80 diameters.
const PIPE: &str = r#"
    fluid.viscosity = 1e-5
    turbulence.model = "k-epsilon"
    scalar.prandtl = 0.71
    mesh.geometry = "axisymmetric"

    [[mesh.block]]
    corners = [[0, 0], [80, 0], [80, 0.5], [0, 0.5]]
    cells = [40, 32]
    spacing_j = { last = 0.015 }
    west = "inlet"
    east = "outlet"
    south = "axis"
    north = "wall"

    [boundary]
    inlet = { type = "inlet", velocity = [1, 0], k = 4e-3, epsilon = 6e-4, scalar = 0 }
    outlet = { type = "outlet" }
    axis = { type = "axis" }
    wall = { type = "wall", scalar_flux = 0.001 }
"#;

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).fold(0.0, f64::max)
}

fn developed_nusselt(results: &Results) -> f64 {
    results.wall("wall").unwrap().interpolate("nusselt_bulk", "x", 70.0).unwrap()
}

fn heated_step(model: &str, flux_model: &str) -> Overrides {
    with_model(model)
        .set("scalar", format!("{{ prandtl = 0.71, model = \"{flux_model}\" }}"))
        .set("boundary.floor.scalar", 1)
}

fn stratified_step(model: &str, flux_model: &str, expansion: f64) -> Overrides {
    heated_step(model, flux_model).set("scalar.gravity", "[0, -1]").set("scalar.expansion", expansion)
}

#[test]
fn the_heated_cavity_matches_de_vahl_davis() {
    let results = converged(CAVITY, Overrides::default());
    for (name, benchmark) in [("hot.nusselt.mean", 4.519), ("vertical.u.max", 34.73), ("horizontal.v.max", 68.59)] {
        assert_near(figure(&results, name), benchmark, 0.01);
    }
    assert_near(-figure(&results, "cold.heat_flow"), figure(&results, "hot.heat_flow"), 1e-3);
}

#[test]
fn the_reference_only_adds_a_hydrostatic_pressure() {
    let nusselt = |reference: f64| {
        let overrides =
            Overrides::default().refine(0.5).set("scalar.reference", reference).set("solver.tolerance", 1e-7);
        figure(&converged(CAVITY, overrides), "hot.nusselt.mean")
    };
    assert_near(nusselt(-3.0), nusselt(0.5), 1e-5);
}

#[test]
fn a_stratified_fluid_stays_at_rest_on_a_skewed_grid() {
    let skewed =
        Overrides::default().refine(0.4).set("mesh.block.1.corners", "[[0, 0], [1, 0.3], [1.4, 1.3], [0.4, 1]]");
    let layered =
        ["hot", "cold", "rest"].iter().fold(skewed, |all, wall| all.set(&format!("boundary.{wall}.scalar"), "y"));
    let results = converged(CAVITY, layered.set("solver.tolerance", 1e-4));
    // Free fall would reach 270.
    let speed = largest(["u", "v"].into_iter().flat_map(|name| results.field(name).unwrap()));
    assert!(speed < 1e-3, "{speed}");
}

/// A uniform stream between cold walls that move with it: T = exp(-decay x) sin(pi y).
#[test]
fn convection_and_diffusion_are_second_order_on_a_skewed_grid() {
    let diffusivity = 0.03;
    let decay = ((1.0 + (2.0 * diffusivity * PI).powi(2)).sqrt() - 1.0) / (2.0 * diffusivity);
    let text = format!(
        r#"
        fluid.viscosity = {diffusivity}
        turbulence.model = "laminar"
        scalar.prandtl = 1
        solver.tolerance = 1e-7
        boundary.inlet = {{ type = "inlet", velocity = [1, 0], scalar = "exp(-{decay} * x) * sin(pi * y)" }}
        boundary.outlet.type = "outlet"
        boundary.wall = {{ type = "wall", velocity = [1, 0], scalar = 0 }}
        [[mesh.block]]
        corners = [[0, 0], [3, 0], [3.5, 1], [0.5, 1]]
        cells = [24, 12]
        west = "inlet"
        east = "outlet"
        south = "wall"
        north = "wall"
        "#
    );
    let [coarse, fine] = [1.0, 2.0].map(|factor| {
        let results = converged(&text, Overrides::default().refine(factor));
        let cells = results.cell_centres().iter().zip(results.field("T").unwrap()).filter(|([x, _], _)| *x < 2.0);
        let errors: Vec<_> = cells.map(|([x, y], value)| (value - (-decay * x).exp() * (PI * y).sin()).abs()).collect();
        errors.iter().sum::<f64>() / errors.len() as f64
    });
    assert!((coarse / fine).log2() > 1.8 && fine < 1e-3, "{coarse}, {fine}");
}

/// Between a hot and a cold wall the flow along a vertical duct is a cubic, with its peak at 1 / (72 sqrt 3).
#[test]
fn buoyancy_drives_the_flow_along_a_duct() {
    let slot = Overrides::default()
        .set("mesh.geometry", "cross-section")
        .set("scalar.gravity", "[0, 0, -0.71]")
        .set("drive.pressure_gradient", 0)
        .set("boundary.rest.type", "symmetry");
    assert_near(figure(&converged(CAVITY, slot), "horizontal.w.max"), 1.0 / (72.0 * 3f64.sqrt()), 0.01);
}

#[test]
fn a_laminar_pipe_has_the_nusselt_numbers_of_graetz() {
    let laminar = || with_model("laminar").set("fluid.viscosity", 0.003).refine(1.5);
    assert_near(developed_nusselt(&converged(PIPE, laminar())), 48.0 / 11.0, 0.005);
    let isothermal = laminar().set("boundary.wall", "{ type = \"wall\", scalar = 1 }");
    assert_near(developed_nusselt(&converged(PIPE, isothermal)), 3.657, 0.005);
}

/// Gnielinski's correlation, with f = 0.018 at this Reynolds number.
fn gnielinski(prandtl: f64) -> f64 {
    let friction: f64 = 0.018 / 8.0;
    friction * 99_000.0 * prandtl / (1.0 + 12.7 * friction.sqrt() * (prandtl.powf(2.0 / 3.0) - 1.0))
}

#[test]
fn the_thermal_wall_function_holds_from_the_sublayer_to_the_log_layer() {
    for prandtl in [0.71, 7.0] {
        for wall_cell in [2e-4, 1e-3, 2e-3, 0.015, 0.04] {
            let overrides = with_model("k-omega-sst")
                .set("scalar.prandtl", prandtl)
                .set("mesh.block.1.spacing_j.last", wall_cell)
                .set("mesh.block.1.cells", if wall_cell < 0.01 { "[20, 64]" } else { "[20, 12]" });
            assert_near(developed_nusselt(&converged(PIPE, overrides)), gnielinski(prandtl), 0.15);
        }
    }
}

#[test]
fn every_flux_model_conserves_heat_in_a_turning_pipe() {
    for flux_model in FLUX_MODELS {
        let overrides = with_model("ssg").set("scalar.model", flux_model).set("boundary.wall.velocity", "[0, 0, 0.1]");
        let results = converged(PIPE, overrides);
        let [wall, inlet, outlet] =
            ["wall", "inlet", "outlet"].map(|name| figure(&results, &format!("{name}.heat_flow")));
        assert_near(wall, 0.08 * PI, 1e-12);
        assert_near(outlet.abs(), wall + inlet, 2e-3);
        if !flux_model.starts_with("shih") {
            assert_near(developed_nusselt(&results), gnielinski(0.71), 0.1);
        }
    }
}

#[test]
fn a_cold_floor_damps_the_turbulence_and_a_hot_one_feeds_it() {
    for (model, flux_model) in [("k-epsilon", FLUX_MODELS[0]), ("ssg", FLUX_MODELS[1]), ("ssg", FLUX_MODELS[3])] {
        let [stable, passive, unstable] = [-0.05, 0.0, 0.05].map(|expansion| {
            let results = converged(STEP, stratified_step(model, flux_model, expansion));
            let cells = results.cell_centres().iter().zip(results.field("k").unwrap());
            cells.filter(|([x, _], _)| *x > 15.0).map(|(_, k)| k).sum::<f64>()
        });
        assert!(stable < passive && passive < unstable, "{flux_model}: {stable}, {passive}, {unstable}");
    }
}

#[test]
fn a_plume_converges_with_a_transported_flux() {
    let overrides = with_model("ssg").refine(0.4).set("scalar.model", FLUX_MODELS[3]).set("solver.max_iterations", 600);
    let results = converged(include_str!("../../cases/buoyant_plume.toml"), overrides);
    assert!(results.field("uT").unwrap().iter().sum::<f64>() > 0.0, "warm fluid rises faster");
}

#[test]
fn a_passive_scalar_stays_within_its_bounds_and_leaves_the_flow_alone() {
    let (plain, heated) =
        (converged(STEP, Overrides::default()), converged(STEP, heated_step("k-epsilon", FLUX_MODELS[0])));
    assert_near(figure(&heated, "floor.reattachment"), figure(&plain, "floor.reattachment"), 1e-3);
    assert!(heated.field("T").unwrap().iter().all(|value| (-1e-4..1.0).contains(value)));

    let restarted =
        Case::from_text("step", STEP, ".", &heated_step("k-epsilon", FLUX_MODELS[0])).unwrap().solve_from(&plain);
    assert_eq!(restarted.status(), Status::Converged);
    assert_near(figure(&restarted, "floor.heat_flow"), figure(&heated, "floor.heat_flow"), 1e-3);
}

#[test]
fn the_origin_and_the_unit_of_the_scalar_change_nothing() {
    let plain = converged(STEP, heated_step("k-epsilon", "launder"));
    let kelvin =
        heated_step("k-epsilon", "launder").set("boundary.inlet.scalar", 293).set("boundary.floor.scalar", 273);
    assert_near(figure(&converged(STEP, kelvin), "floor.heat_flow"), -20.0 * figure(&plain, "floor.heat_flow"), 1e-4);
}

#[test]
fn a_uniform_scalar_converges() {
    for flux_model in FLUX_MODELS {
        let uniform =
            heated_step("k-epsilon", flux_model).set("boundary.inlet.scalar", 293).set("boundary.floor.scalar", 293);
        assert!(largest(converged(STEP, uniform).field("T").unwrap().iter().map(|value| value - 293.0)) < 1e-6);
    }
}

#[test]
fn the_thread_count_changes_no_bit() {
    let overrides = || stratified_step("ssg", FLUX_MODELS[3], 0.02);
    let [one, three] = [1, 3].map(|count| with_threads(count, || converged(STEP, overrides()).field("TT").unwrap()));
    assert_eq!(one, three);
}

#[test]
fn stresses_and_scalar_allocate_nothing_in_a_cycle() {
    let allocations = |iterations: usize| {
        let overrides = stratified_step("ssg", FLUX_MODELS[3], 0.02).set("solver.tolerance", 1e-15);
        let case = Case::from_text("step", STEP, ".", &overrides.set("solver.max_iterations", iterations)).unwrap();
        let solve = || assert_eq!(case.solve().status(), Status::IterationLimit);
        with_threads(1, || allocation_counter::measure(solve).count_total)
    };
    // Each cycle has an entry in the history.
    let further = allocations(90).saturating_sub(allocations(60));
    assert!(further <= 20, "{further} allocations in 30 iterations");
}
