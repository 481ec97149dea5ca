//! Porous zones, screens and fans.

use std::f64::consts::PI;

use rans2d::Overrides;

use super::{FAN, FILTER, PLUG, assert_close, assert_second_order, converged, figure, tight, with};

const BRINKMAN: &str = include_str!("../../data/zones/brinkman.toml");
const CAVITY: &str = include_str!("../../../cases/porous_cavity.toml");

#[test]
fn brinkmans_channel() {
    let exact = 0.4 * (1.0 - 5f64.tanh() / 5.0);
    assert_second_order(BRINKMAN, tight(), |results| figure(results, "bulk_velocity") / exact - 1.0);
    let by_flow = BRINKMAN.replace("pressure_gradient = -1", &format!("bulk_velocity = {exact}"));
    assert_close(figure(&converged(&by_flow, tight()), "driving_force"), 1.0, 1e-3);
}

#[test]
fn a_plug_and_a_screen_of_any_strength_leave_no_wiggle() {
    for [darcy, forchheimer, loss] in [[1e3, 0.0, 0.5], [1e5, 100.0, 5.0], [1e8, 5e4, 1e4]] {
        let given = [("darcy", darcy), ("forchheimer", forchheimer), ("loss", loss)];
        let overrides = given.iter().fold(tight(), |all, (name, value)| all.set(&format!("parameters.{name}"), value));
        let results = converged(PLUG, overrides);
        let (slope, step) = (1.2 * 2.0 * (1e-3 * darcy + forchheimer), 2.4 * loss);
        let [u, v, p] = ["u", "v", "p"].map(|name| results.field(name).unwrap());
        for (cell, &[x, _]) in results.cell_centres().iter().enumerate() {
            let exact = slope * (1.2 - x).clamp(0.0, 0.2) + if x < 2.0 { step } else { 0.0 };
            assert!((u[cell] - 2.0).abs() < 1e-6 && v[cell].abs() < 1e-6, "{} at {x}", u[cell]);
            assert!((p[cell] - exact).abs() < 1e-6 * (exact + 2.4), "{} for {exact} at {x}", p[cell]);
        }
        assert_close(figure(&results, "gauze.pressure_loss"), step, 1e-6);
        assert_close(figure(&results, "plug.force_x"), 0.2 * slope, 1e-6);
    }
}

/// Driven by its pressures, the flow is a millionth of what they would drive through the empty duct.
#[test]
fn a_tight_plug_sets_the_flow_between_two_pressures() {
    let text = PLUG.replace("velocity = [2, 0]", "total_pressure = 100");
    for darcy in [1e6_f64, 1e9, 1e11] {
        let results = converged(
            &text,
            with(&[("parameters.forchheimer", "0"), ("parameters.loss", "0")]).set("parameters.darcy", darcy),
        );
        let linear = 1.2e-3 * darcy * 0.2;
        assert_close(figure(&results, "outlet.flow_rate"), 200.0 / (linear + (linear * linear + 240.0).sqrt()), 1e-3);
    }
}

/// Between periodic sides nothing holds the flow straight, so it runs as Darcy's law has it.
#[test]
fn a_resistance_with_a_direction_turns_the_flow() {
    let text = BRINKMAN
        .replace("\"symmetry\"", "'periodic'\ncentre.partner = 'wall'")
        .replace("wall.type = \"wall\"", "wall.type = 'periodic'\nentry.partner = 'exit'");
    let overrides = with(&[
        ("zone.bed.darcy", "[10, 40]"),
        ("zone.bed.angle", "30"),
        ("drive.direction", "[1, 0]"),
        ("solver.tolerance", "1e-7"),
    ]);
    let (results, (sin, cos)) = (converged(&text, overrides), 30f64.to_radians().sin_cos());
    assert_close(results.field("u").unwrap()[7], cos * cos + sin * sin / 4.0, 1e-5);
    assert_close(results.field("v").unwrap()[7], sin * cos * 0.75, 1e-5);
}

#[test]
fn the_porous_cavity_of_lauriat_and_prasad() {
    for (darcy_number, nusselt) in [(1e-5, 3.02), (1e-4, 2.84), (1e-3, 2.41), (1e-2, 1.70)] {
        let results = converged(CAVITY, Overrides::default().set("parameters.darcy_number", darcy_number));
        assert_close(figure(&results, "hot.nusselt.mean"), nusselt, 0.01);
    }
}

#[test]
fn a_filter_or_a_screen_of_any_loss_costs_little_work() {
    let empty = FILTER[..FILTER.find("[zone]").unwrap()].to_owned();
    let replaced = |zone: &str| empty.replace("zone = \"lower\"", zone).replace("zone = \"upper\"", zone);
    let screened =
        replaced("west = 's'").replace("west = \"", "east = 's'\nwest = \"") + "s = { type = 'screen', loss = 'loss' }";
    for overrides in [Overrides::default(), with(&[("parameters.reynolds", "50")]).model("laminar")] {
        let most = 1.5 * figure(&converged(&replaced(""), &overrides), "work_units");
        for (text, loss) in [(FILTER, 1.0), (FILTER, 1e4), (&screened, 100.0), (&screened, 1e4)] {
            let work = figure(&converged(text, overrides.clone().set("parameters.loss", loss)), "work_units");
            assert!(work <= most, "{work} at a loss of {loss}, {overrides:?}");
        }
    }
}

/// With no friction, the fan's rise is the loss of the screen and of the jet that leaves.
#[test]
fn a_fan_works_where_its_curve_meets_that_of_the_duct() {
    let text = FAN.replace("duct = { type = \"wall\" }", "duct = { type = 'slip' }");
    let of_duct = 5.0 * 0.5 * 1.2046 / (PI * 0.01_f64).powi(2);
    let results = converged(&text, tight().model("laminar"));
    let flow = (200.0 / (of_duct + 200.0 / 0.09)).sqrt();
    assert_close(figure(&results, "fan.flow_rate"), flow, 1e-5);
    assert_close(figure(&results, "fan.pressure_rise"), of_duct * flow * flow, 1e-5);

    // So steep that it nearly gives the flow; and blowing the other way.
    let table = tight().model("laminar").set("boundary.fan.pressure_rise", "[[0.099, 1000], [0.101, -1000]]");
    let steep = converged(&text, &table);
    assert_close(figure(&steep, "fan.flow_rate"), 0.1 - of_duct * 0.01 / 1e6, 1e-5);
    assert!(steep.warnings().iter().all(|warning| !warning.contains("fan")));
    let beyond = converged(&text, table.set("boundary.fan.pressure_rise", "[[0, 200], [0.05, 190]]"));
    assert!(beyond.warnings().iter().any(|warning| warning.contains("beyond its table")));
}

#[test]
fn a_steady_flow_through_a_plug_and_a_screen_stays_so_in_time() {
    let results = converged(PLUG, with(&[("time.end", "0.5"), ("time.start", "rest")]));
    assert_close(figure(results.last(), "pressure_loss"), 108.0, 1e-3);
}

/// If the flow at a screen moved with the length of the step, each change of it would call for a shorter one.
#[test]
fn a_fan_starts_a_flow_that_comes_to_its_steady_state_in_few_steps() {
    let results = converged(FAN, with(&[("time.start", "rest"), ("time.end", "1")]).refine(0.5));
    let steady = converged(FAN, Overrides::default().refine(0.5));
    assert_close(figure(results.last(), "fan.flow_rate"), figure(&steady, "fan.flow_rate"), 1e-3);
    assert!(results.history("t").unwrap().len() < 400, "{}", results.history("t").unwrap().len());
}

#[test]
fn short_steps_are_stable_between_unequal_cells_of_a_filter_and_the_free_fluid() {
    let settings =
        [("time.start", "rest"), ("time.end", "0.2"), ("parameters.loss", "500"), ("parameters.upper_loss", "100")];
    assert!(converged(FILTER, with(&settings).refine(0.5)).history("t").unwrap().len() < 200);
}

#[test]
fn an_oblique_stream_loses_its_sideways_speed_in_a_plug_without_a_wiggle() {
    let text = PLUG
        .replace("south = \"sides\"", "south = 'below'")
        .replace("sides.type = \"slip\"", "sides.type = 'periodic'\nbelow.type = 'periodic'");
    for forchheimer in [5.0, 200.0, 5e4] {
        let overrides = tight()
            .set("boundary.inlet.velocity", "[2, 1]")
            .set("parameters.darcy", 0)
            .set("parameters.forchheimer", forchheimer);
        let results = converged(&text, overrides);
        let mut row: Vec<_> =
            results.cell_centres().iter().zip(results.field("v").unwrap()).filter(|(at, _)| at[1] < 0.05).collect();
        row.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        assert!(row.windows(2).all(|pair| pair[1].1 < pair[0].1 + 1e-3 && pair[1].1 > -1e-4), "{row:?}");
        assert!(row[14].1 > 0.999 && row[30].1 < 0.7, "{row:?}");
    }
}

/// The drive is then far greater than the friction, and the pressure balances it in the free fluid.
#[test]
fn a_periodic_duct_with_a_tight_plug_is_driven_by_its_force_or_its_flow() {
    let text = PLUG
        .replace("{ type = \"inlet\", velocity = [2, 0] }", "{ type = 'periodic' }")
        .replace("\"outlet\"\nsides", "'periodic'\nsides");
    let text = text.replace("\"slip\"", "'wall'").replace("darcy = 1e5", "darcy = 1e8");
    let gradient = 1.2 * (0.2 * (1e5 + 50.0) + 2.5) / 3.0;
    assert_close(figure(&converged(&text, with(&[("drive.bulk_velocity", "1")])), "driving_force"), gradient, 2e-3);
    assert_close(
        figure(&converged(&text, with(&[]).set("drive.pressure_gradient", -gradient)), "bulk_velocity"),
        1.0,
        5e-3,
    );
}
