//! Conduction, alone and with a flow.

use std::f64::consts::{PI, TAU};

use rans2d::Overrides;

use super::{RIB, SLABS, assert_close, assert_second_order, converged, figure, load, tight, with};
use crate::solving::with_threads;

const FIN: &str = include_str!("../../data/zones/fin.toml");
const THICK_PIPE: &str = include_str!("../../data/zones/thick_pipe.toml");

#[test]
fn layered_slabs_with_a_source_and_a_contact_resistance() {
    let (source, [steel, heater, beyond]) = (1e6, [0.02 / 15.0, 0.01 / 2.0, 0.01 + 0.03 / 0.5 + 1.0 / 25.0]);
    // The flux into the held wall, from the two ways to the temperature at the far side of the heater.
    let left = (280.0 - 300.0 + 0.01 * source * (beyond + 0.5 * heater)) / (steel + heater + beyond);
    let mean = left * (steel + 0.5 * heater) - source * 0.01 * heater / 6.0;
    assert_second_order(SLABS, tight(), |results| {
        assert_close(figure(results, "held.heat_flow"), -0.05 * left, 1e-6);
        assert_close(figure(results, "steel.T.max") - 300.0, left * steel, 1e-6);
        assert_close(figure(results, "foam.T.max") - 280.0, (0.01 * source - left) * (beyond - 0.01), 1e-6);
        (figure(results, "heater.T.mean") - 300.0) / mean - 1.0
    });
}

/// The flux is continuous across the slanted border, and the conductivity of the second solid is turned.
#[test]
fn a_temperature_that_is_linear_in_each_solid_is_exact_on_skewed_cells() {
    let text = "fluid = { viscosity = 1 }\nscalar.prandtl = 1\nturbulence.model = 'laminar'
        zone.a = { type = 'solid', conductivity = 100 }
        zone.b = { type = 'solid', conductivity = [3, 1], angle = 45 }
        boundary.first = { type = 'wall', temperature = 'x + y' }
        boundary.second = { type = 'wall', temperature = '49.5 * x + y' }
        [[mesh.block]]
        corners = [[-1, 0.3], [0, 0], [0, 1], [-0.8, 1.4]]
        cells = [12, 12]
        zone = 'a'\nwest = 'first'\nsouth = 'first'\nnorth = 'first'
        [[mesh.block]]
        corners = [[0, 0], [1, 0.4], [1.3, 1.1], [0, 1]]
        cells = [12, 12]
        spacing_i = { expansion = 4 }
        zone = 'b'\neast = 'second'\nsouth = 'second'\nnorth = 'second'";
    let results = converged(text, tight());
    for (&[x, y], ours) in results.cell_centres().iter().zip(results.field("T").unwrap()) {
        assert!((ours - (y + x * if x < 0.0 { 1.0 } else { 49.5 })).abs() < 1e-5, "{ours} at {x}, {y}");
    }
}

/// Far from the ends, the wall conducts as a ring, and Nu = 48/11.
#[test]
fn a_pipe_with_a_thick_wall() {
    let (per_length, flow) = (2000.0 / 4.0, 2e6 * 0.1 * PI * 1e-4);
    let inner = per_length / (PI * 8.0 * 48.0 / 11.0);
    let outer = inner + per_length * 3f64.ln() / (TAU * 4.0);
    assert_second_order(THICK_PIPE, tight(), |results| {
        assert!(figure(results, "heat_imbalance") < 1e-9);
        assert_close(figure(results, "outlet.T") - 300.0, 2000.0 / flow, 3e-3);
        (figure(results, "outside.T@x=2") - figure(results, "pipe.T_bulk@x=2")) / outer - 1.0
    });
}

/// By separation of variables, with the roots of z tan z = Bi.
#[test]
fn a_fin() {
    let (biot, slenderness) = (100.0 * 0.002 / 50.0, 25.0);
    let root = |n: u32| (0..200).fold(0.06, |z: f64, _| 0.5 * (z + f64::from(n) * PI + (biot / z).atan()));
    let term = |z: f64| 4.0 * z.sin().powi(2) / (2.0 * z + (2.0 * z).sin()) * (z * slenderness).tanh();
    let exact = 50.0 * 80.0 * (0..200).map(root).map(term).sum::<f64>();
    assert_second_order(FIN, tight(), |results| figure(results, "root.heat_flow") / exact - 1.0);
}

/// With no loss from its flank, the fin is a slab whose one face is warmed suddenly.
#[test]
fn a_solid_stores_heat() {
    let (end, diffusivity) = (60.0, 50.0 / (8000.0 * 500.0));
    let mode = |z: f64| 2.0 / (z * z) * (-z * z * diffusivity * end / 0.05_f64.powi(2)).exp();
    let exact = 80.0 * (1.0 - (0..20).map(|n| mode((f64::from(n) + 0.5) * PI)).sum::<f64>());
    let overrides = with(&[
        ("time.end", "60"),
        ("time.start.temperature", "300"),
        ("boundary.flank.heat_transfer_coefficient", "0"),
    ]);
    assert_close(figure(converged(FIN, overrides).last(), "fin.T.mean") - 300.0, exact, 3e-3);
}

#[test]
fn a_source_may_change_with_time() {
    let insulated = FIN.replace(", temperature = 380", "");
    let settings = [
        ("time.end", "10"),
        ("time.start.temperature", "300"),
        ("boundary.flank.heat_transfer_coefficient", "0"),
        ("zone.fin.power", "'80 * t'"),
    ];
    let rise = 40.0 * 100.0 / (8000.0 * 500.0 * 1e-4);
    assert_close(figure(converged(&insulated, with(&settings)).last(), "fin.T.mean") - 300.0, rise, 2e-3);
}

fn turbulent() -> Overrides {
    let inflow = [("boundary.inlet.intensity", "0.05"), ("boundary.inlet.length_scale", "0.1")];
    with(&inflow).set("parameters.reynolds", 3e4).model("k-epsilon")
}

/// A good conductor follows 1 - exp(-t / tau), where tau is here two thousand passages of the flow.
#[test]
fn a_slow_solid_in_a_fast_stream_warms_up_in_long_steps() {
    let overrides = with(&[("parameters.ratio", "1e4"), ("zone.rib.density", "100"), ("zone.rib.specific_heat", "10")])
        .refine(0.25);
    let last = figure(&converged(RIB, &overrides), "rib.T.mean");
    let results = converged(RIB, overrides.set("time.start", "rest").set("time.end", 1e4 * last));
    assert_close(figure(results.last(), "rib.T.mean"), last * (1.0 - (-1f64).exp()), 5e-3);
    assert!(results.history("t").unwrap().len() < 800, "{}", results.history("t").unwrap().len());
}

/// The same flow has a wall in the place of the solid, with the same heat.
#[test]
fn a_solid_of_any_conductivity_costs_little_work_and_keeps_the_balance_of_heat() {
    let mut blocks: Vec<String> =
        RIB[..RIB.find("[zone.rib]").unwrap()].split("[[mesh.block]]").map(String::from).collect();
    blocks.remove(2);
    [(1, "east"), (2, "west"), (4, "south")]
        .into_iter()
        .for_each(|(block, side)| blocks[block] += &format!("{side} = 'rib'\n"));
    let hollow =
        blocks.join("[[mesh.block]]").replace("base.type = \"wall\"", "rib = { type = 'wall', heat_flow = 'power' }");
    let buoyant = with(&[("scalar.gravity", "[0, -3]"), ("scalar.expansion", "1")]);
    for overrides in [Overrides::default(), turbulent(), buoyant] {
        let plain = converged(&hollow, &overrides);
        for ratio in [0.1, 10.0, 1e4] {
            let results = converged(RIB, overrides.clone().set("parameters.ratio", ratio));
            assert!(figure(&results, "work_units") <= 1.5 * figure(&plain, "work_units"), "{ratio}, {overrides:?}");
            assert_close(figure(&results, "rib.heat_flow"), 0.1, 2e-3);
            assert_close(-figure(&results, "outlet.heat_flow") - figure(&results, "inlet.heat_flow"), 0.1, 1e-6);
        }
    }
}

#[test]
fn the_default_tolerance_finds_the_temperature_of_a_good_conductor() {
    let overrides = turbulent().set("parameters.ratio", 1e4).refine(0.5);
    let [ours, exact] =
        [1e-3, 1e-7].map(|tolerance| converged(RIB, overrides.clone().set("solver.tolerance", tolerance)));
    assert_close(figure(&ours, "rib.T.max"), figure(&exact, "rib.T.max"), 1e-3);
}

#[test]
fn a_solid_holds_no_flow_and_a_run_with_one_restarts_and_keeps_its_bits() {
    let case = load(RIB, &turbulent().refine(0.5));
    let [one, two] = [1, 2].map(|threads| with_threads(threads, || case.solve()));
    assert_eq!(one.field("T"), two.field("T"));
    let is_solid = |&[x, y]: &[f64; 2]| (0.0..1.0).contains(&x) && y < 1.0;
    for name in ["u", "v", "k", "nut"] {
        let mut values = one.cell_centres().iter().zip(one.field(name).unwrap());
        assert!(values.all(|(centre, value)| (value == 0.0) == is_solid(centre)), "{name}");
    }
    let again = case.solve_from(&one);
    assert!(figure(&again, "work_units") < 15.0);
    assert_close(figure(&again, "rib.T.max"), figure(&one, "rib.T.max"), 1e-3);
    let finer = load(RIB, &turbulent()).solve_from(&one);
    assert_close(figure(&finer, "rib.T.max"), figure(&converged(RIB, turbulent()), "rib.T.max"), 2e-3);
}

/// Two streams run against each other on the two sides of a plate.
#[test]
fn a_solid_parts_two_fluids() {
    let block = |low: f64, high: f64, sides: &str| {
        format!(
            "[[mesh.block]]\ncorners = [[0, {low}], [20, {low}], [20, {high}], [0, {high}]]\ncells = [48, 12]\n{sides}\n"
        )
    };
    let text = "fluid.viscosity = 0.02\nscalar.prandtl = 1\nturbulence.model = 'laminar'
        zone.plate = { type = 'solid', conductivity = 1 }
        boundary.hot = { type = 'inlet', speed = 1, temperature = 1 }
        boundary.cold = { type = 'inlet', speed = 1, temperature = 0 }
        boundary.cooled.type = 'outlet'\nboundary.warmed.type = 'outlet'\nboundary.shell.type = 'wall'\n"
        .to_owned()
        + &block(0.0, 1.0, "west = 'hot'\neast = 'cooled'\nsouth = 'shell'")
        + &block(1.0, 1.5, "zone = 'plate'\nwest = 'shell'\neast = 'shell'")
        + &block(1.5, 2.5, "east = 'cold'\nwest = 'warmed'\nnorth = 'shell'");
    let results = converged(&text, tight());
    assert_close(figure(&results, "cooled.T") + figure(&results, "warmed.T"), 1.0, 1e-6);
    assert_close(figure(&results, "plate.T.mean"), 0.5, 1e-6);
    assert!((0.3..0.45).contains(&figure(&results, "warmed.T")), "{}", figure(&results, "warmed.T"));

    let no_way_out = text.replace("boundary.warmed.type = 'outlet'", "boundary.warmed.type = 'wall'");
    let error = rans2d::Case::from_text("test", &no_way_out, ".", &Overrides::default()).err().unwrap();
    assert!(error.to_string().contains("no way out"), "{error}");
}
