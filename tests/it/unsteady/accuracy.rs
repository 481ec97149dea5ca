//! The order in time, exact solutions, and every closure.

use rans2d::{Overrides, Results};

use super::{PIPE, square};
use crate::solving::{converged, figure, with_model};
use crate::workspace::{STEP, assert_near};

fn distance(first: &[f64], second: &[f64]) -> f64 {
    (first.iter().zip(second).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / first.len() as f64).sqrt()
}

fn last(results: &Results, name: &str) -> Vec<f64> {
    results.last().field(name).unwrap()
}

fn with_step(step: f64) -> Overrides {
    Overrides::default().set("time.step", step)
}

/// Taylor and Green's vortices in a stream, which also carries a wave of temperature.
fn vortices() -> String {
    "fluid.viscosity = 0.05
    turbulence.model = 'laminar'
    scalar.prandtl = 0.7
    solver.convection = 'quick'
    time.end = 1
    time.start = { velocity = ['1 + sin(x)*cos(y)', '0.5 - cos(x)*sin(y)'], temperature = 'sin(x)*sin(y)' }
    boundary.south = { type = 'periodic', partner = 'north' }
    boundary.west = { type = 'periodic', partner = 'east' }
    boundary.north.type = 'periodic'
    boundary.east.type = 'periodic'\n"
        .to_owned()
        + &square(24)
}

#[test]
fn the_taylor_green_vortex_is_second_order_in_time() {
    let runs = [0.05, 0.025, 0.0125].map(|step| converged(&vortices(), with_step(step)));
    for name in ["U", "p", "T"] {
        let [long, middle, short] = runs.each_ref().map(|run| last(run, name));
        let order = (distance(&long, &middle) / distance(&middle, &short)).log2();
        println!("order of {name} in time: {order:.2}");
        assert!(order > 1.9, "{name}: {order}");
    }
    let exact = |&[x, y]: &[f64; 2]| 1.0 + (x - 1.0).sin() * (y - 0.5).cos() * (-0.1_f64).exp();
    let exact: Vec<f64> = runs[2].cell_centres().iter().map(exact).collect();
    let adapted = converged(&vortices(), Overrides::default());
    assert!([&runs[2], &adapted].iter().all(|run| distance(&last(run, "u"), &exact) < 0.01));
}

/// In a uniform shear S(t), k-epsilon has the solution k / epsilon = 1 + b t =: tau and k = tau^((r - 1) / b), if
/// production over dissipation is held at r = (C_2 - 1 - b) / (C_1 - 1). A body force gives the shear that does so.
#[test]
fn k_and_epsilon_are_second_order_in_time_on_a_manufactured_shear() {
    let wall =
        "{ type = 'inlet', velocity = ['s*(y - pi)/(1 + b*t)', 0], k = '(1 + b*t)^n', epsilon = '(1 + b*t)^(n - 1)' }";
    let text = format!(
        "parameters = {{ b = 0.3, r = '(0.92 - b)/0.44', n = '(r - 1)/b', s = 'sqrt(r/0.09)' }}
        fluid = {{ viscosity = 1e-5, body_force = ['-b*s*(y - pi)/(1 + b*t)^2', 0] }}
        turbulence.model = 'k-epsilon'
        time = {{ end = 2, start = {{ velocity = ['s*(y - pi)', 0], k = 1, epsilon = 1 }} }}
        boundary = {{ south = {wall}, north = {wall}, west.type = 'periodic', east.type = 'periodic' }}\n{}",
        square(8)
    );
    let (ratio, tau): (f64, f64) = ((0.92 - 0.3) / 0.44, 1.6);
    let errors = [0.1, 0.05].map(|step| {
        let (run, k) = (converged(&text, with_step(step)), tau.powf((ratio - 1.0) / 0.3));
        let u: Vec<f64> =
            run.cell_centres().iter().map(|at| (ratio / 0.09).sqrt() * (at[1] - std::f64::consts::PI) / tau).collect();
        [("k", vec![k; 64]), ("epsilon", vec![k / tau; 64]), ("u", u)]
            .map(|(name, exact)| distance(&last(&run, name), &exact))
    });
    let orders = [0, 1, 2].map(|field| (errors[0][field] / errors[1][field]).log2());
    println!("orders of k, epsilon and u in time: {orders:.2?}");
    assert!(orders.iter().all(|&order| order > 1.9), "{orders:?}, {errors:?}");
}

#[test]
fn a_pulsating_pipe_has_womersleys_amplitude() {
    // On the axis it is |1 - 1 / J_0(i^(3/2) a)| / w, with a^2 = w / nu; and J_0 there is ber(a) + i bei(a).
    let (frequency, mut term, mut bessel) = (std::f64::consts::PI, [1.0, 0.0], [1.0, 0.0]);
    for count in (1..20).map(f64::from) {
        term = [-term[1], term[0]].map(|part| part * frequency / 0.5 / (4.0 * count * count));
        bessel = [bessel[0] + term[0], bessel[1] + term[1]];
    }
    let amplitude = f64::hypot(bessel[0] - 1.0, bessel[1]) / bessel[0].hypot(bessel[1]) / frequency;
    let results = converged(PIPE, Overrides::default());
    assert_near(figure(&results, "centre.u.rms"), amplitude / 2.0_f64.sqrt(), 0.015);
    assert_near(results.record.as_ref().unwrap().course.span.period.unwrap(), 2.0, 2e-3);
    assert!(figure(&results, "centre.u").abs() < 0.01 * amplitude);
}

/// Without a time derivative in Rhie and Chow's term, either its size or the speed of the iteration would go with the step.
#[test]
fn no_step_however_short_moves_a_steady_flow() {
    let tight = Overrides::default().set("solver.tolerance", 1e-8);
    let steady = converged(STEP, &tight);
    for step in [1.0, 1e-4] {
        let overrides = with_step(step).set("time.end", 10.0 * step).set("time.start", "rest");
        let marched = crate::solving::load(STEP, &overrides).solve_from(&steady);
        let moved = ["U", "p"].map(|name| distance(&last(&marched, name), &last(&steady, name)));
        assert!(moved.iter().all(|&moved| moved < 2e-5), "{step}: {moved:?}");
    }
}

#[test]
fn every_closure_starts_from_rest_and_stays_positive() {
    let runs_on_mesh = |name| rans2d::Case::from_text("step", STEP, "", &with_model(name)).is_ok();
    for entry in rans2d_closure::CATALOGUE.iter().filter(|entry| runs_on_mesh(entry.name)) {
        let inflow =
            "{ type = 'inlet', speed = 'sin(t)^2', intensity = 0.05, viscosity_ratio = 10, temperature = 'sin(t)' }";
        let settings = [
            ("time.start", "rest"),
            ("time.end", "2"),
            ("time.step", "0.25"),
            ("scalar.prandtl", "0.7"),
            ("boundary.inlet", inflow),
        ];
        let overrides =
            settings.into_iter().fold(with_model(entry.name).refine(0.5), |all, (key, value)| all.set(key, value));
        let results = converged(STEP, overrides);
        let positive = ["k", "epsilon", "omega", "nu_tilde"].into_iter().filter_map(|name| results.last().field(name));
        assert!(positive.flatten().all(|value| value >= 0.0), "{}", entry.name);
        assert_near(*results.history("outlet.flow_rate").unwrap().last().unwrap(), 2.0 * 2.0_f64.sin().powi(2), 1e-3);
    }
}
