use std::f64::consts::PI;

use super::*;
use rans2d_solver::{Inflow, Observer, Status};

const PIPE: [&str; 4] =
    ["mesh.geometry=axisymmetric", "boundary.axis.type=axis", "mesh.block.1.south=axis", "mesh.block.2.south=axis"];
const FROM_TABLE: &str = "boundary.inlet={type='inlet', profile='in.csv'}";

fn inflow(case: &Case, y: f64) -> Inflow {
    let patch = case.problem.mesh.patch_named("inlet").unwrap();
    let Boundary::Inlet(profile) = &case.problem.boundaries[patch] else { panic!("no inlet") };
    profile([0.0, y])
}

fn inlet(keys: &str, more: &[&str]) -> Case {
    load(&[&[&*format!("boundary.inlet={{type='inlet', {keys}}}")], more].concat())
}

fn developed(keys: &str, more: &[&str]) -> Case {
    inlet(keys, more).solve().case().clone()
}

#[test]
fn turbulence_can_be_given_in_every_usual_way() {
    let k: f64 = 1.5 * 0.2 * 0.2;
    for (keys, epsilon) in [
        ("length_scale=0.5", 0.09_f64.powf(0.75) * k.powf(1.5) / 0.5),
        ("viscosity_ratio=10", 0.09 * k * k / 1e-4),
        ("omega='8 * y'", 0.09 * k * 4.0),
    ] {
        let inflow = inflow(&inlet(&format!("speed=2, intensity=0.1, {keys}"), &[]), 0.5);
        assert_eq!(inflow.velocity, [2.0, 0.0, 0.0]);
        assert_near(inflow.k, k, 1e-12);
        assert_near(inflow.epsilon, epsilon, 1e-12);
    }
}

#[test]
fn a_flow_rate_scales_the_velocity_but_not_the_swirl() {
    assert_near(inflow(&inlet("flow_rate=3, k=1, epsilon=1", &["parameters.height=2"]), 0.5).velocity[0], 1.5, 1e-12);
    assert_near(inflow(&inlet("flow_rate=3, velocity=['y', 0], k=1, epsilon=1", &[]), 0.25).velocity[0], 1.5, 1e-12);
    let [u, _, w] = inflow(&inlet("flow_rate=3, velocity=[1, 0, 2], k=1, epsilon=1", &PIPE), 0.5).velocity;
    assert_near(u, 3.0 / PI, 1e-12);
    assert_eq!(w, 2.0);
}

#[test]
fn a_fully_developed_laminar_inlet_is_a_parabola() {
    let finer = ["turbulence.model=laminar", "fluid.viscosity=0.01", "mesh.refine=4"];
    let keys = "profile='fully developed', speed=2";
    let (channel, pipe) = (developed(keys, &finer), developed(keys, &[&finer[..], &PIPE].concat()));
    for y in [4.5 / 32.0, 15.5 / 32.0, 24.5 / 32.0] {
        assert_near(inflow(&channel, y).velocity[0], 12.0 * y * (1.0 - y), 0.003);
        assert_near(inflow(&pipe, y).velocity[0], 4.0 * (1.0 - y * y), 0.003);
    }
}

#[test]
fn a_fully_developed_turbulent_inlet_stays_as_it_is() {
    let case = developed(
        "profile='fully developed', flow_rate=2",
        &["mesh.refine=2", "mesh.block.2.corners.2.1=60", "mesh.block.2.corners.3.1=60"],
    );
    let (results, y) = (case.solve(), 3.5 / 16.0);
    assert_near(results.flow.probe("u", [40.0, y]).unwrap(), inflow(&case, y).velocity[0], 0.002);
    assert_near(results.flow.probe("k", [40.0, y]).unwrap(), inflow(&case, y).k, 0.005);
    assert_refused(
        load_with(
            &[],
            &["boundary.inlet={type='inlet', profile='fully developed', speed=1}", "boundary.wall.type=slip"],
        ),
        &["a wall"],
    );
}

#[test]
fn a_fully_developed_inlet_is_left_to_the_solve_which_can_be_stopped_there() {
    struct StopsOnce(bool);
    impl Observer for StopsOnce {
        fn should_stop(&mut self) -> bool {
            std::mem::take(&mut self.0)
        }
    }
    let case = inlet("profile='fully developed', velocity=[2, 1]", &[]);
    assert_eq!([0.1, 0.5].map(|y| inflow(&case, y).velocity), [[2.0, 0.0, 0.0]; 2]);
    assert_eq!((case.reference.velocity, case.reference.stream), (Some(2.0), Some([1.0, 0.0])));
    let results = case.solve_observed(Some(&case.solve()), &mut StopsOnce(true));
    assert_eq!(results.status(), Status::Interrupted);
    assert!(results.warnings()[0].contains("the inlet `inlet` was interrupted"));
}

#[test]
fn a_fully_developed_inlet_that_does_not_converge_is_named() {
    let mut case = inlet("profile='fully developed', speed=2", &[]);
    case.developed_inlets[0].duct.settings.max_iterations = 1;
    let results = case.solve();
    assert_eq!(results.status(), Status::IterationLimit);
    assert!(results.verdict().starts_with("NOT CONVERGED: no fully developed flow"), "{}", results.verdict());
    assert!(results.warnings()[0].contains("the inlet `inlet` did not converge"));
    assert!(results.gradient(&[("pressure_loss", &[1.0])]).is_err());
}

#[test]
fn a_table_is_interpolated_whatever_its_order_and_encoding() {
    let text = "Run 3 at 20 °C\r\n\r\nEps;U (m/s);Y;K\r\n4;3;1;0\r\n2;2;0,5;0,5\r\n1;0;0;0\r\n";
    let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [b"y,u,k,epsilon\n0,0,0,1\n0.5,2,0.5,2\n1,3,0,4\n", &*encoding_rs::WINDOWS_1252.encode(text).0, &wide]
    {
        let Inflow { velocity, k, epsilon, .. } =
            inflow(&load_with(&[("in.csv", bytes)], &[FROM_TABLE]).unwrap(), 0.75);
        assert_eq!((velocity, k, epsilon), ([2.5, 0.0, 0.0], 0.25, 3.0));
    }
}

#[test]
fn a_table_that_does_not_serve_is_refused_with_its_row() {
    for (rows, words) in [
        ("0,1,1,1\n0.8,1,1,1", ["row 3", "does not cover the inlet"]),
        ("1,1,1,1\n0.2,1,1,1", ["row 3", "does not cover the inlet"]),
        ("0,1,1,1\n0.5,1,-1,1\n1,1,1,1", ["row 3", "k = -1"]),
        ("0,1,0,1\n1,1,0,1", ["row 3", "k = 0"]),
        ("0,1,1,1\n0,2,1,1\n1,1,1,1", ["row 3", "repeats y = 0"]),
        ("0,1,1,1\n1,,1,1", ["in.csv:3:", "empty cell"]),
    ] {
        assert_refused(load_with(&[("in.csv", format!("y,u,k,epsilon\n{rows}").as_bytes())], &[FROM_TABLE]), &words);
    }
    assert_refused(load_with(&[("In.CSV", b"")], &[FROM_TABLE]), &["in.csv"]);
    let millimetres = load_with(&[("in.csv", b"y,u,k,epsilon,vv\n0,1,1,1,1\n1000,1,1,1,1")], &[FROM_TABLE]).unwrap();
    assert!(millimetres.warnings[0].contains("units") && millimetres.warnings[1].contains("`vv`"));
}

#[test]
fn two_traverses_are_refused_and_one_in_any_order_is_read() {
    let from_table = |table: &str, profile: &str| {
        let inlet = format!("boundary.inlet={{type='inlet', k=1, epsilon=1, profile={profile}}}");
        load_with(&[("in.csv", table.as_bytes())], &[&inlet])
    };
    let (first, second) = ("0 1\n0.5 1\n1 1\n", "0.01 0.2\n0.4 0.2\n0.99 0.2\n");
    for between in ["\n\n", "# behind\n", ")\n((xy/key/label \"b\")\n", ""] {
        assert_refused(from_table(&format!("y u\n{first}{between}{second}"), "'in.csv'"), &["another traverse"]);
    }
    let picked = from_table(&format!("y u\n{first}\n{second}"), "{file='in.csv', zone=2}").unwrap();
    assert_eq!(inflow(&picked, 0.3).velocity[0], 0.2);
    for rows in ["0 0\n0.5 1\n1 2\n0.7 1.4\n0.2 0.4\n", "0.5 1\n0 0\n1 2\n0.2 0.4\n", "0 0\n0.2 0.4\n\n0.5 1\n1 2\n"] {
        assert_near(inflow(&from_table(&format!("y u\n{rows}"), "'in.csv'").unwrap(), 0.3).velocity[0], 0.6, 1e-12);
    }
}

#[test]
fn a_fluctuation_is_not_taken_for_the_mean() {
    for name in ["v'", "v(rms)", "V (rms) [m/s]"] {
        let table = format!("y,U,{name}\n0,1,0.3\n1,1,0.3\n");
        let inlet = "boundary.inlet={type='inlet', k=1, epsilon=1, profile='in.csv'}";
        let case = load_with(&[("in.csv", table.as_bytes())], &[inlet]).unwrap();
        assert!(inflow(&case, 0.5).velocity == [1.0, 0.0, 0.0] && case.warnings[0].contains(name));
    }
}

#[test]
fn the_types_of_other_programs_point_to_ours() {
    for (theirs, ours) in
        [("noSlip", "`wall`"), ("no-slip", "`wall`"), ("inletOutlet", "`outlet`"), ("cyclic", "`periodic`")]
    {
        assert_refused(load_with(&[], &[&format!("boundary.wall.type={theirs}")]), &[ours]);
    }
}
