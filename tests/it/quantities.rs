//! `[quantities]`, the means across lines and openings, and the headline that suits a case.

use rans2d::{Case, Overrides, Results};

use crate::solving::{converged, figure, load};
use crate::workspace::{Workspace, assert_near};

/// Poiseuille's flow with a mean speed of `speed`: the pressure falls by 1.2 `speed` in a unit of length.
const CHANNEL: &str = r#"
fluid = { viscosity = 0.1, density = 1 }
turbulence.model = "laminar"
parameters = { speed = 1, tap = 1, gain = 2 }
mesh.block = [{ corners = [[0, 0], [3, 0], [3, 1], [0, 1]], cells = [12, 32], west = "inlet", east = "outlet", south = "wall", north = "roof" }]
line = [{ name = "cut", x = 1.6 }, { name = "slant", from = [2, 1], to = [1, 0] }]
probe = [{ name = "middle", at = [1.1, 0.4] }]
scalar.prandtl = 1
reference.length = 1
[boundary]
inlet = { type = "inlet", velocity = ["6 * speed * y * (1 - y)", 0], temperature = "y^2" }
outlet = { type = "outlet", pressure = 1e5 }
wall = { type = "wall" }
roof = { type = "wall" }
[quantities]
drop = "{wall.p@x=tap} - { wall.p@x=2 }"
length = "gain * sqrt(drop) * {cut.T} / {cut.flow_rate}^2 + {middle.u}"
"#;

fn first_names(results: &Results, count: usize) -> Vec<String> {
    results.quantities().into_iter().take(count).map(|(name, _)| name).collect()
}

#[test]
fn the_means_across_a_line_and_an_opening_are_those_of_poiseuilles_flow() {
    let results = converged(CHANNEL, Overrides::default().set("scalar.prandtl", 1e4));
    for owner in ["cut", "slant", "outlet"] {
        let of = |name: &str| figure(&results, &format!("{owner}.{name}"));
        assert_near(of("flow_rate"), 1.0, 0.005);
        assert_near(of("uniformity"), 1.0 - 1.0 / 27_f64.sqrt(), 0.005);
        assert_near(of("total_pressure") - of("pressure"), 27.0 / 35.0, 0.01);
        assert!(of("angle").abs() < 0.05 && of("swirl_angle") == 0.0, "{owner}");
        assert_near(of("T"), 0.3, 0.005);
    }
    assert_near(figure(&results, "inlet.share"), 1.0, 1e-6);
    let oblique = load(CHANNEL, &Overrides::default().set("boundary.inlet.velocity", "[1, -1]")).solve();
    assert_near(figure(&oblique, "inlet.angle"), -45.0, 1e-9);
}

#[test]
fn formulas_lead_the_headline_of_runs_sweeps_and_studies_and_can_be_calibrated() {
    let here = Workspace::empty();
    here.write("case.toml", CHANNEL);
    let printed = here.run("run case.toml --out out", 0).out;
    let rows: Vec<&str> = printed.lines().skip_while(|line| !line.starts_with("quantity")).collect();
    assert!(rows[1].starts_with("drop") && rows[2].starts_with("length") && !rows[2].ends_with('m'), "{printed}");
    assert_near(here.json("out/summary.json")["quantities"]["drop"].clone(), 1.2, 0.005);
    here.run("check out/resolved.toml", 0);
    here.run("sweep case.toml --vary tap=0.5,1.5 --out swept", 0);
    here.column("swept/sweep.csv", "drop")
        .into_iter()
        .zip([1.8, 0.6])
        .for_each(|(own, exact)| assert_near(own, exact, 0.005));
    assert!(here.run("study grid case.toml", 0).out.contains("drop"));
    here.write("case.toml", format!("{CHANNEL}[[published]]\nquantity = 'drop'\nvalue = 1.8\ncitation = 'Poiseuille'"));
    let fitted = here.run("calibrate case.toml --fit speed=0.5:3", 0).out;
    assert!(fitted.contains("1.50"), "{fitted}");
}

#[test]
fn the_gradient_of_a_formula_follows_its_inputs_and_its_parameters() {
    let solved =
        |key: &str, value: f64| converged(CHANNEL, Overrides::default().set("solver.tolerance", 1e-10).set(key, value));
    let gradient = solved("parameters.gain", 2.0).gradient(&[("length", &[3.0])]).unwrap();
    for (key, value) in [("parameters.speed", 1.0), ("parameters.tap", 1.0), ("parameters.gain", 2.0)] {
        let [ahead, behind] = [1e-4, -1e-4].map(|step| figure(&solved(key, value + step), "length"));
        assert_near(gradient.of(key).unwrap()[0], 3.0 * (ahead - behind) / 2e-4, 1e-3);
    }
}

#[test]
fn an_unsteady_run_records_a_formula_at_each_step() {
    let text = format!("{CHANNEL}square = '{{cut.flow_rate}}^2'\nswing = '{{square.max}} - {{square.min}}'");
    let overrides = Overrides::default()
        .set("time", "{ end = 1, step = 0.025, average_from = 0, start = 'steady' }")
        .set("boundary.inlet.velocity", "['2 + sin(2 * pi * t)', 0]");
    let results = converged(&text, overrides);
    assert_eq!(results.history("square").unwrap().len(), results.history("t").unwrap().len());
    assert_near(figure(&results, "square"), 4.5, 0.02);
    assert_near(figure(&results, "swing"), 8.0, 0.02);
}

#[test]
fn a_faulty_formula_is_refused_and_one_without_a_value_is_warned_of() {
    let here = Workspace::empty();
    for (line, status, words) in [
        ("a = '{inlet.presure}'", 2, "`inlet.pressure`"),
        ("a = 'inlet.pressure'", 2, "stands in braces"),
        ("a = '2 * {inlet.pressure'", 2, "never closed"),
        ("a = '{a}'", 2, "only those above"),
        ("a = '{b.rms}'\nb = 'a'", 2, "only those above"),
        ("a = '{drop.rms}'", 2, "only an unsteady run"),
        ("a = '{outlet.share_2}'", 2, "no quantity"),
        ("gain = 1", 2, "a parameter has that name"),
        ("pressure_loss = 1", 2, "rans2d has one"),
        ("a = '{wall.p@x=7}'", 0, "`a` has no value, as this run has no `wall.p@x=7`"),
        ("a = 'sqrt(-drop)'", 0, "no finite number"),
    ] {
        here.write("case.toml", format!("{CHANNEL}{line}"));
        let message = here.run("run case.toml", status).err;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_manifold_gives_its_shares_and_a_ball_in_a_pipe_its_drag() {
    let solved = |mesh: &str, boundaries: &str| {
        let text = format!(
            "fluid.viscosity = 1\nturbulence.model = 'laminar'\nreference.length = 1\nmesh.cells = 1500\n{mesh}\n\
             [boundary]\ninlet = {{ type = 'inlet', speed = 0.01 }}\noutlet.type = 'outlet'\nwall.type = 'wall'\n{boundaries}"
        );
        Case::from_text("case", &text, ".", &Overrides::default()).unwrap().solve()
    };
    // The slots are alike but for their widths, whose cubes nearly share the flow.
    let slots = "mesh.outline = [{ name = 'wall', start = [0, 0], path = [{ to = [4, 0] }, { to = [4, 0.5] }, { to = [24, 0.5] }, \
        { to = [24, 1.5], name = 'outlet' }, { to = [4, 1.5] }, { to = [4, 3] }, { to = [24, 3] }, { to = [24, 3.5], name = 'outlet' }, \
        { to = [4, 3.5] }, { to = [4, 4] }, { to = [0, 4] }, { to = [0, 0], name = 'inlet' }] }]";
    let manifold = solved(slots, "");
    assert_eq!(first_names(&manifold, 2), ["outlet.share_1", "outlet.share_2"]);
    assert_near(figure(&manifold, "outlet.share_1"), 8.0 / 9.0, 0.005);
    assert_near(figure(&manifold, "outlet.share_1") + figure(&manifold, "outlet.share_2"), 1.0, 1e-6);
    let ball = "mesh.geometry = 'axisymmetric'\nmesh.outline = [{ name = 'wall', start = [-3, 0], path = [{ to = [-0.5, 0], name = 'axis' }, \
        { to = [0.5, 0], through = [0, 0.5], name = 'ball' }, { to = [3, 0], name = 'axis' }, { to = [3, 1], name = 'outlet' }, \
        { to = [-3, 1] }, { to = [-3, 0], name = 'inlet' }] }]";
    assert_eq!(first_names(&solved(ball, "axis.type = 'axis'\nball.type = 'wall'"), 2), ["ball.cd", "ball.force_x"]);
}
