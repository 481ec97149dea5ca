//! A closure that is a network: its file, its results, its gradient and its fit.

use rans2d::{Case, Overrides, Results, Status};
use serde_json::json;

use crate::solving::{converged, figure, load, with_threads};
use crate::workspace::{STEP, Workspace, assert_near};

const HILLS: &str = include_str!("../data/small_hills.toml");
const SWIRL: &str = include_str!("../data/small_swirl.toml");
const DUCT: &str = include_str!("../../cases/square_duct.toml");

/// It sees each group of features, and acts on the stress, on a source and through a helper.
const UNTRAINED: &str = "
[turbulence.network]
inputs = ['tanh(eta / 5)', 'corner', 'tanh(0.1 * grad_k_n)', 'tanh(0.1 * grad_p_t)']
outputs = ['f_mu', 'beta_n', 'f_omega', 'g1']
hidden = [3, 2]
[turbulence.on_sst]
beta2 = 'g1 / (10 + eta^2)'";

fn custom() -> Overrides {
    Overrides::default().model("custom")
}

/// In single precision.
fn safetensors(tensors: &[(&str, &[usize], &[f32])], metadata: serde_json::Value) -> Vec<u8> {
    let (mut header, mut data) = (json!({ "__metadata__": metadata }), Vec::new());
    for &(name, shape, numbers) in tensors {
        let start = data.len();
        data.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        header[name] = json!({ "dtype": "F32", "shape": shape, "data_offsets": [start, data.len()] });
    }
    let header = header.to_string();
    [&(header.len() as u64).to_le_bytes(), header.as_bytes(), &data].concat()
}

fn from_pytorch(last_bias: f32) -> Vec<u8> {
    let tensors: [(_, &[_], &[_]); 4] = [
        ("0.weight", &[2, 2], &[0.5, -1.0, 0.25, 2.0]),
        ("0.bias", &[2], &[0.125, -0.5]),
        ("2.weight", &[1, 2], &[0.25, -0.125]),
        ("2.bias", &[1], &[last_bias]),
    ];
    let said = json!({ "format": "pt", "inputs": "min(eta, 9) / 9, corner", "outputs": "f_k", "activation": "Tanh" });
    safetensors(&tensors, said)
}

const WITH_FILE: &str = "--model custom --set turbulence.network.file=net.safetensors";

#[test]
fn a_file_gives_the_flow_of_the_same_network_in_formulas() {
    let typed = "[turbulence.on_sst]
        g1 = 'min(eta, 9) / 9'
        f_k = '1.0625 + 0.25 * tanh(0.5 * g1 - corner + 0.125) - 0.125 * tanh(0.25 * g1 + 2 * corner - 0.5)'";
    let typed = converged(&format!("{STEP}\n{typed}"), custom().set("turbulence.coefficients.limiter", 1));
    let here = Workspace::new();
    here.write("net.safetensors", from_pytorch(0.0625));
    let printed = here.run(&format!("run step.toml {WITH_FILE} --out first"), 0);
    let summary = here.json("first/summary.json");
    assert_near(summary["quantities"]["floor.reattachment"].clone(), figure(&typed, "floor.reattachment"), 1e-8);

    let notice = summary["modifications"][0].as_str().unwrap();
    assert!(notice.contains("user's model") && notice.contains("net.safetensors (2-2-1, tanh"), "{notice}");
    assert!(printed.out.contains("user's model") && here.text("first/report.html").contains("s model, which"));
    // The copy among the results needs no further keys either.
    here.run(&format!("run step.toml {} --out second", WITH_FILE.replace("net.", "first/network.")), 0);
    assert_eq!(here.json("second/summary.json")["quantities"], summary["quantities"]);
}

#[test]
fn a_sweep_takes_up_a_file_that_has_changed() {
    let here = Workspace::new();
    let lengths = [0.0, 0.125].map(|bias| {
        here.write("net.safetensors", from_pytorch(bias));
        here.run(&format!("sweep step.toml {WITH_FILE} --vary roof=3,3.2 --out sweep"), 0);
        assert!(here.text("sweep/sweep.json").contains("user's model"));
        assert_eq!(here.text("sweep/sweep.csv").matches("the network of net.safetensors").count(), 2);
        here.column("sweep/sweep.csv", "floor.reattachment")[0]
    });
    assert!(lengths[1] < 0.98 * lengths[0], "{lengths:?}");
}

#[test]
fn what_is_wrong_with_a_network_is_named() {
    let here = Workspace::new();
    let whole = from_pytorch(0.0);
    let unsaid = safetensors(&[("0.weight", &[1, 1], &[1.0]), ("1.weight", &[1, 1], &[1.0])], json!({}));
    let named = "--set turbulence.network.inputs=['eta'] --set turbulence.network.outputs=['f_k']";
    for (bytes, flags, words) in [
        (&whole[..whole.len() - 1], "", "is damaged"),
        (b"PK\x03\x04 an archive of torch.save", "", "not a safetensors file"),
        (&from_pytorch(f32::NAN), "", "`2.bias` has a weight of NaN"),
        (&vec![0; 5 << 20], "", "limit of 4 MiB"),
        (&unsaid, "", "has no `inputs`"),
        (&unsaid, named, "has no `activation`"),
        (&whole, "--set turbulence.network.inputs=['eta']", "from 1 inputs to 1 outputs"),
        (&whole, "--set turbulence.network.inputs=['log(eta)','xi']", "`inputs` is not finite"),
        (&whole, "--set turbulence.network.outputs=['g1']", "a helper that no formula uses"),
        (&whole, "--set turbulence.network.outputs=['fk']", "`f_k`"),
    ] {
        here.write("net.safetensors", bytes);
        let printed = here.run(&format!("check step.toml {WITH_FILE} {flags}"), 2);
        assert!(printed.err.contains(words), "{words}: {}", printed.err);
    }
}

fn trained(text: &str, overrides: Overrides) -> Case {
    let case = load(&format!("{text}\n{UNTRAINED}"), &overrides.set("solver.tolerance", 1e-9));
    let weights = case.weights().iter().enumerate().map(|(at, weight)| weight + 0.05 * (at as f64).cos());
    case.with_weights(&Vec::from_iter(weights)).unwrap()
}

fn central_difference(results: &Results, name: &str, changed: impl Fn(f64) -> Case) -> f64 {
    let [ahead, behind] = [1e-4, -1e-4].map(|step| changed(step).solve_from(results));
    assert_eq!([ahead.status(), behind.status()], [Status::Converged; 2]);
    (figure(&ahead, name) - figure(&behind, name)) / 2e-4
}

#[test]
fn the_gradient_by_the_weights_agrees_with_differences_in_each_geometry() {
    for (text, overrides, name) in [
        (STEP, custom(), "floor.reattachment"),
        (HILLS, custom(), "driving_force"),
        (SWIRL, custom(), "pressure_loss"),
        (DUCT, custom().refine(0.4), "driving_force"),
    ] {
        let case = trained(text, overrides);
        let results = case.solve();
        let slopes = results.gradient(&[(name, &[1.0])]).unwrap().of("network").unwrap();
        // The first layer alone, and all.
        for count in [15, slopes.len()] {
            let direction = |at: usize| if at < count { (1.0 + (at * at) as f64).sin() } else { 0.0 };
            let changed = |step: f64| {
                let weights = case.weights().iter().enumerate().map(|(at, weight)| weight + step * direction(at));
                case.with_weights(&Vec::from_iter(weights)).unwrap()
            };
            let adjoint: f64 = slopes.iter().enumerate().map(|(at, slope)| slope * direction(at)).sum();
            assert_near(adjoint, central_difference(&results, name, changed), 1e-3);
        }
    }
}

#[test]
fn the_gradient_by_the_parameters_of_formulas_agrees_with_differences() {
    // `height` shapes the mesh as well, and `b` is a part of `c`.
    let parameters = [("a", 0.2), ("zero", 0.0), ("b", 0.3), ("height", 0.5)];
    let text = HILLS.replace("height = 0.5", "height = 0.5\na = 0.2\nzero = 0\nb = 0.3\nc = '2 * b'");
    for typed in [
        "[turbulence.on_sst]\nf_k = '1 + tanh(a * eta) * height / 5'\nbeta2 = '(b + c + zero) / (30 + eta^2)'",
        "[turbulence.relation]\nc_mu = '0.1 / (1 + a * height * tanh(eta))'\nbeta2 = '(b + c + zero) / (30 + eta^2)'",
    ] {
        let (text, overrides) = (format!("{text}\n{typed}"), custom().set("solver.tolerance", 1e-9));
        let results = converged(&text, &overrides);
        let gradient = results.gradient(&[("driving_force", &[1.0])]).unwrap();
        for (name, value) in parameters {
            let key = format!("parameters.{name}");
            let changed = |step: f64| load(&text, &overrides.clone().set(&key, value + step));
            assert_near(gradient.of(&key).unwrap()[0], central_difference(&results, "driving_force", changed), 1e-3);
        }
    }
}

#[test]
fn weights_that_came_as_an_array_go_with_the_results() {
    let (here, case) = (Workspace::empty(), trained(HILLS, custom()));
    let [results, on_two] = [1, 2].map(|threads| with_threads(threads, || case.solve()));
    assert_eq!(results.field("U"), on_two.field("U"));
    results.write(here.path("out")).unwrap();
    assert_eq!(Case::load(here.path("out/resolved.toml"), &Overrides::default()).unwrap().weights(), case.weights());

    let slope = results.gradient(&[("driving_force", &[1.0])]).unwrap().of("parameters.height").unwrap()[0];
    let changed = |step: f64| trained(HILLS, custom().set("parameters.height", 0.5 + step));
    assert_near(slope, central_difference(&results, "driving_force", changed), 1e-3);
}

#[test]
fn the_limiter_keeps_the_stress_of_a_network_realizable() {
    let table = "[turbulence.network]\ninputs = ['eta']\noutputs = ['beta2']\nhidden = []";
    let shares = |overrides: Overrides| {
        let case = load(&format!("{STEP}\n{table}"), &overrides.set("solver.max_iterations", 20));
        figure(&case.with_weights(&[0.2, 0.0]).unwrap().solve(), "unrealizable_share")
    };
    assert!(shares(custom()) == 0.0 && shares(custom().set("turbulence.coefficients.limiter", 0)) > 0.0);
}

#[test]
fn calibrate_trains_a_network_and_saves_it() {
    let here = Workspace::new();
    let table = "[turbulence.network]\ninputs = ['tanh(eta / 5)', 'tanh(l_y)']\noutputs = ['f_k']\nhidden = [2]";
    here.write("net.toml", STEP.replace("k-epsilon", "custom") + table);
    let fit = "calibrate net.toml --fit network --target floor.reattachment=5 --tolerance 1e-5 --out fit";
    assert!(here.run(&format!("{fit} --trials 2"), 3).err.contains("9 weights were fitted"));
    let so_far = here.json("fit/calibration.json")["misfit_of_each_trial"].clone();
    here.run(&format!("{fit} --resume"), 0);
    let found = here.json("fit/calibration.json");
    assert!(found["misfit_of_each_trial"][0].as_f64() < so_far[0].as_f64());
    assert!(found["targets"][0]["error_before"].as_f64().unwrap() > 0.03);

    here.run(&format!("run step.toml {} --out trained", WITH_FILE.replace("net.", "fit/network.")), 0);
    assert_near(here.json("trained/summary.json")["quantities"]["floor.reattachment"].clone(), 5.0, 5e-3);
}
