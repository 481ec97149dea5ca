//! The adjoint against central differences of whole solves.

use rans2d::{Overrides, Results, Status};

use crate::solving::{converged, figure, load, with_model, with_threads};
use crate::workspace::Workspace;

const STEP: &str = include_str!("../data/small_step.toml");
const HILLS: &str = include_str!("../data/small_hills.toml");
const SWIRL: &str = include_str!("../data/small_swirl.toml");
const DUCT: &str = include_str!("../../cases/square_duct.toml");
const HEATED: &str = include_str!("../../src/cli/templates/heated.toml");
const CHANNEL: &str = include_str!("../../cases/channel.toml");

/// Each with one of its coefficients.
const MODELS: [(&str, &str, f64); 4] = [
    ("k-epsilon", "c_mu", 0.09),
    ("shih-zhu-lumley", "a1", 5.5),
    ("k-omega-sst", "a1", 0.31),
    ("spalart-allmaras", "c_b1", 0.1355),
];
const SHARE: f64 = 1e-4;
const TOLERANCE: f64 = 1e-3;

/// A flow, and the result whose gradient is tested.
struct Subject<'a> {
    text: &'a str,
    overrides: Overrides,
    result: &'a str,
}

/// Smooth, and alike on no two grid lines.
fn pattern([x, y]: [f64; 2], component: usize) -> f64 {
    1.0 + 0.5 * (0.7 * x + 2.0 * y + component as f64).sin()
}

impl Subject<'_> {
    fn values(&self, results: &Results) -> Vec<f64> {
        let column = self
            .result
            .rsplit_once('.')
            .and_then(|(table, column)| Some(results.wall(table).or(results.profile(table))?.column(column)?.to_vec()));
        results.field(self.result).or(column).unwrap_or_else(|| vec![results.quantity(self.result).unwrap().unwrap()])
    }

    /// Against each of `corrections` with its width, and each of `numbers` with its value.
    #[track_caller]
    fn check(&self, corrections: &[(&str, usize)], numbers: &[(&str, f64)]) {
        let overrides = self.overrides.clone().set("solver.tolerance", 1e-9);
        let (case, results) = (load(self.text, &overrides), converged(self.text, &overrides));
        let count = self.values(&results).len();
        let weights: Vec<f64> = (0..count).map(|at| 1.0 + 0.5 * (9.0 * at as f64 / count as f64).sin()).collect();
        let gradient =
            results.gradient(&[(self.result, &weights)]).unwrap_or_else(|error| panic!("{overrides:?}: {error}"));
        let difference = |changed: &dyn Fn(f64) -> rans2d::Case| {
            let [ahead, behind] = [SHARE, -SHARE].map(|share| changed(share).solve_from(&results));
            assert_eq!([ahead.status(), behind.status()], [Status::Converged; 2], "{overrides:?}");
            let changes =
                self.values(&ahead).into_iter().zip(self.values(&behind)).map(|(ahead, behind)| ahead - behind);
            changes.zip(&weights).map(|(change, weight)| change * weight).sum::<f64>() / (2.0 * SHARE)
        };
        let compare = |name: &str, adjoint: f64, differenced: f64| {
            let error = (adjoint / differenced - 1.0).abs();
            println!("{} by {name}: {adjoint:e}, off by {error:.1e}; {overrides:?}", self.result);
            assert!(error < TOLERANCE, "{} by {name}: {adjoint} and {differenced}; {overrides:?}", self.result);
        };
        for &(name, width) in corrections {
            let in_cell = |&centre| (0..width).map(move |component| pattern(centre, component));
            let direction: Vec<f64> = results.cell_centres().iter().flat_map(in_cell).collect();
            let changed = |share: f64| {
                let values: Vec<f64> = direction
                    .iter()
                    .map(|part| if width == 1 { 1.0 + share * part } else { 0.1 * share * part })
                    .collect();
                case.with_correction(name, &values).unwrap()
            };
            let adjoint: f64 =
                gradient.of(name).unwrap().iter().zip(&direction).map(|(slope, part)| slope * part).sum();
            compare(name, if width == 1 { adjoint } else { 0.1 * adjoint }, difference(&changed));
        }
        for &(key, value) in numbers {
            let changed = |share: f64| load(self.text, &overrides.clone().set(key, value * (1.0 + share)));
            compare(key, value * gradient.of(key).unwrap()[0], difference(&changed));
        }
    }
}

/// With each of the closures, against the production, a coefficient and a parameter.
#[track_caller]
fn check_with_each_model(text: &str, overrides: &Overrides, result: &str, parameters: &[(&str, f64)]) {
    for (model, coefficient, value) in MODELS {
        let key = format!("turbulence.coefficients.{coefficient}");
        let subject = Subject { text, overrides: overrides.clone().model(model), result };
        subject.check(&[("production", 1)], &[&[(key.as_str(), value)], parameters].concat());
    }
}

#[test]
fn of_the_reattachment_behind_a_step() {
    check_with_each_model(STEP, &Overrides::default(), "floor.reattachment", &[("parameters.roof", 3.0)]);
}

#[test]
fn of_the_velocity_over_driven_hills() {
    check_with_each_model(HILLS, &Overrides::default(), "U", &[("parameters.height", 0.5)]);
}

#[test]
fn of_the_friction_in_a_duct() {
    check_with_each_model(DUCT, &Overrides::default().refine(0.4), "side.cf", &[]);
}

#[test]
fn of_the_pressure_loss_of_a_swirling_pipe() {
    check_with_each_model(SWIRL, &Overrides::default(), "pressure_loss", &[("parameters.swirl", 0.5)]);
}

#[test]
fn of_a_closure_that_sees_the_walls_and_the_gradients_of_k_and_the_pressure() {
    let typed = "[turbulence.on_sst]
        g1 = 'tanh(0.1 * (grad_k + grad_k_n + grad_p - grad_p_n + grad_p_t))'
        f_mu = '1 + 0.2 * g1'
        f_k = '1 + 0.1 * tanh(s_nn + 0.1 * g_tn) * g1'
        beta_n = '0.05 * (g1 - 1)'
        beta_c = '-0.05 * corner'";
    for (text, result) in [(STEP, "pressure_loss"), (HILLS, "U")] {
        let overrides = Overrides::default().set("turbulence.model", "custom");
        let subject = Subject { text: &format!("{text}\n{typed}"), overrides, result };
        subject.check(&[("production", 1)], &[("turbulence.coefficients.a1", 0.31)]);
    }
}

#[test]
fn by_the_other_corrections() {
    for (text, model, result) in [(STEP, "k-epsilon", "x4.u"), (HILLS, "k-omega-sst", "R")] {
        let overrides = with_model(model).set("correction.anisotropy", "[0, 0, 0, 0, 0, 0]");
        Subject { text, overrides, result }.check(&[("k_production", 1), ("anisotropy", 6)], &[]);
    }
}

#[test]
fn of_results_that_rest_on_the_whole_flow_or_have_units() {
    let heated = Overrides::default().set("scalar.prandtl", 0.7).set("boundary.floor.scalar_flux", 1);
    for (text, overrides, result) in [
        (HILLS, Overrides::default().set("fluid.density", 998), "p"),
        (HILLS, Overrides::default().set("fluid.density", 998), "driving_force"),
        (HILLS, with_model("k-omega-sst"), "epsilon"),
        (CHANNEL, Overrides::default(), "bulk_velocity"),
        (CHANNEL, with_model("ssg"), "wall.cf.mean"),
        (STEP, Overrides::default().set("fluid.density", 1.2), "step.force_x"),
        (STEP, with_model("bsl-earsm"), "inlet.pressure"),
        (STEP, heated.set("boundary.inlet.scalar", 0), "floor.stanton.max"),
    ] {
        Subject { text, overrides, result }.check(&[("production", 1)], &[]);
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let results = converged(STEP, Overrides::default());
    let slopes = || results.gradient(&[("pressure_loss", &[1.0])]).unwrap().of("production").unwrap();
    assert_eq!(with_threads(1, slopes), with_threads(3, slopes));
}

#[test]
fn what_has_no_gradient_is_refused() {
    let unfinished = load(STEP, &Overrides::default().set("solver.max_iterations", 2)).solve();
    assert!(unfinished.gradient(&[("pressure_loss", &[1.0])]).err().unwrap().cause().contains("not converged"));

    let results = converged(STEP, Overrides::default());
    for (name, weights, cause) in [
        ("U", &[1.0][..], "finite weights"),
        ("pressure_loss", &[f64::NAN], "finite weights"),
        ("floor.reatachment", &[1.0], "no quantity"),
        ("roof.reattachment", &[1.0], "no gradient"),
        ("work_units", &[1.0], "no gradient"),
    ] {
        let error = results.gradient(&[(name, weights)]).err().unwrap();
        assert!(error.cause().contains(cause), "{error}");
    }
    let gradient = results.gradient(&[("pressure_loss", &[1.0])]).unwrap();
    assert!(gradient.residual() < 1e-7 && gradient.names().iter().all(|name| gradient.of(name).is_ok()));
    assert!(gradient.of("anisotropy").is_err() && gradient.of("parameters.height").is_err());
}

#[test]
fn round_an_aerofoil_whose_lift_reaches_the_far_field() {
    let overrides = Overrides::default().refine(0.3).set("mesh.far_field", 3).set("parameters.alpha", 4);
    let overrides = overrides.set("fluid.viscosity", 1e-5).set("mesh.y_plus", 0.5);
    let subject = Subject { text: crate::aerofoils::NACA_0012, overrides, result: "aerofoil.cl" };
    subject.check(&[("production", 1)], &[("parameters.alpha", 4.0)]);
}

/// Its k and epsilon are uniform along the flow, and its T in most cells, where a limiter has no derivative.
fn heated() -> String {
    HEATED.replace("[parameters]", "[parameters]\ninlet = 20").replace("temperature = 20", "temperature = 'inlet'")
}

#[test]
fn by_what_changes_a_fully_developed_inlet() {
    let subject = Subject { text: HEATED, overrides: Overrides::default().refine(0.5), result: "floor.nusselt.mean" };
    let numbers = [("parameters.speed", 15.0), ("parameters.height", 0.05), ("turbulence.coefficients.c_mu", 0.09)];
    subject.check(&[], &numbers);
}

#[test]
fn the_temperature_of_the_inlet_only_shifts_that_of_the_flow() {
    for inlet in [0.0, 20.0, 2000.0] {
        let results = converged(&heated(), Overrides::default().refine(0.3).set("parameters.inlet", inlet));
        for (result, expected) in [("floor.T.max", 1.0), ("floor.nusselt.mean", 0.0)] {
            let slope = results.gradient(&[(result, &[1.0])]).unwrap().of("parameters.inlet").unwrap()[0];
            assert!((slope - expected).abs() < 1e-4, "{result} at {inlet}: {slope}");
        }
    }
}

#[test]
fn the_files_of_a_case_may_change_after_its_solve() {
    let here = Workspace::new();
    here.run("mesh step.toml --out grid", 0);
    here.run("run step.toml --set correction.production=1.1 --out corrected", 0);
    here.write("inlet.csv", "y,u\n0,1\n9,2");
    let overrides = Overrides::default()
        .set("mesh", "{ file = 'grid/mesh.xyz', map = 'grid/mesh.nmf' }")
        .set("correction.file", "corrected/solution.vtu")
        .set("boundary.inlet", "{ type = 'inlet', profile = 'inlet.csv', k = '0.001 * roof', epsilon = 0.001 }");
    let results = rans2d::Case::load(here.path("step.toml"), &overrides).unwrap().solve();
    let slope = || results.gradient(&[("pressure_loss", &[1.0])]).unwrap().of("parameters.roof").unwrap();
    let before = slope();
    here.write("inlet.csv", "y,u\n0,3\n9,1");
    assert!(slope() == before && before != [0.0]);
    drop(here);
    assert_eq!(slope(), before);
}

const SHAPED: &str = r#"
parameters = { alpha = 3, crest = 0.002, belly = 0, flap = 4 }
fluid.viscosity = 2e-6
turbulence.model = "spalart-allmaras"
mesh.aerofoil = "naca2412"
mesh.refine = 0.5
mesh.flap = [0.75, "flap"]
mesh.displacement = { upper = "crest * sin(pi * x)^2", lower = "belly * sqrt(x) * (1 - x)" }
boundary.aerofoil = { type = "wall" }
boundary.farfield = { type = "farfield", speed = 1, angle = "alpha" }
solver.tolerance = 1e-6
"#;

#[test]
fn of_the_forces_on_an_aerofoil_by_its_shape_with_and_without_transition() {
    let numbers = [("alpha", 3.0, 0.01), ("crest", 0.002, 5e-5), ("belly", 0.0, 2e-4), ("flap", 4.0, 0.02)];
    for (model, numbers, third) in
        [("spalart-allmaras", &numbers[..], "hinge_moment"), ("spalart-allmaras-en", &numbers[..2], "cm")]
    {
        let names = ["cl", "cd", third].map(|name| format!("aerofoil.{name}"));
        let results = converged(SHAPED, with_model(model));
        let gradients = names.each_ref().map(|name| results.gradient(&[(name, &[1.0])]).unwrap());
        for &(name, value, step) in numbers {
            let key = format!("parameters.{name}");
            let [ahead, behind] =
                [step, -step].map(|step| load(SHAPED, &with_model(model).set(&key, value + step)).solve_from(&results));
            for (name, gradient) in names.iter().zip(&gradients) {
                let differenced = (figure(&ahead, name) - figure(&behind, name)) / (2.0 * step);
                let error = gradient.of(&key).unwrap()[0] / differenced - 1.0;
                println!("{model}: {name} by {key}: {differenced:e}, off by {error:.1e}");
                assert!(error.abs() < 0.01, "{model}: {name} by {key} is off by {error}");
            }
        }
    }
}

#[test]
fn a_gradient_is_the_same_whatever_was_differentiated_before() {
    let [first, second] = [(); 2].map(|()| converged(STEP, Overrides::default()));
    let of = |results: &Results, name: &str| results.gradient(&[(name, &[1.0])]).unwrap();
    let by_roof = |gradient: &rans2d::Gradient| gradient.of("parameters.roof").unwrap()[0];
    let loss = of(&first, "pressure_loss");
    let (expected, shared) = (by_roof(&loss), by_roof(&of(&first, "floor.reattachment")));
    assert_eq!(by_roof(&of(&second, "floor.reattachment")), shared);
    drop(first);
    assert_eq!(by_roof(&loss), expected);
}
