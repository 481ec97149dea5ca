//! Stress relations fed with DNS, after Juntasaro, Gururatana, Buranarote and Juntasaro.

use serde_json::{Value, json};

use super::channel::{Channel, Station};
use crate::lab::findings::{labelled, object};
use crate::lab::numbers::running_integral;
use crate::lab::{Findings, is_realizable, named, stress_of};
use rans2d_base::tensor::Tensor;
use rans2d_closure::Model;
use rans2d_library::output::Table;
use rans2d_library::plot::{Chart, Figure, Series};

const CRAFT: &str = "craft-launder-suga-low-re";
const JUNTASARO: &str = "juntasaro-low-re";

/// The relations that the paper ranks, less that of Abe, Jang and Leschziner. It finds Craft's the closest.
pub const RANKED: [&str; 9] = [
    "pope",
    "nisizima-yoshizawa",
    "speziale",
    "myong-kasagi",
    "rubinstein-barton",
    "shih-zhu-lumley-1993",
    "lien-chen-leschziner",
    CRAFT,
    "apsley-leschziner",
];

const ERRORS: [&str; 5] = ["shear", "normal", "all", "outer", "velocity"];
const SHEAR: usize = 0;
const NORMAL: usize = 1;
const ALL: usize = 2;
const VELOCITY: usize = 4;
/// The relations that a chart shows, best first; more could not be told apart.
const MOST_LINES: usize = 6;

struct Score<'a> {
    model: &'a Model,
    stresses: Vec<Tensor>,
    velocities: Vec<f64>,
    errors: [f64; 5],
}

fn modelled(model: &Model, station: &Station) -> Tensor {
    stress_of(model, &station.point(), station.k(), station.epsilon)
}

/// Eq. 9 integrated once is (1 + nu_t) dU/dy = 1 - y/h.
fn velocities(channel: &Channel, model: &Model) -> Vec<f64> {
    let slope = |station: &Station| {
        let station = Station { shear: station.shear.max(1e-9), ..*station };
        (1.0 - station.y / channel.re_tau) / (1.0 - modelled(model, &station)[(0, 1)] / station.shear)
    };
    let (y, slopes): (Vec<_>, Vec<_>) = channel.stations.iter().map(|station| (station.y, slope(station))).unzip();
    running_integral(&y, &slopes).into_iter().map(|rise| channel.stations[0].velocity + rise).collect()
}

fn score<'a>(channel: &Channel, model: &'a Model) -> Score<'a> {
    let stresses: Vec<_> = channel.stations.iter().map(|station| modelled(model, station)).collect();
    let velocities = velocities(channel, model);
    let error = |lowest: f64, square: fn(Tensor) -> f64| {
        let gaps = channel.stations.iter().zip(&stresses).map(|(station, &stress)| square(stress - station.stress));
        channel.mean([lowest, f64::INFINITY], gaps).sqrt()
    };
    let slips =
        channel.stations.iter().zip(&velocities).map(|(station, velocity)| (velocity - station.velocity).powi(2));
    let errors = [
        error(0.0, |gap| gap[(0, 1)].powi(2)),
        error(0.0, |gap| (0..3).map(|i| gap[(i, i)].powi(2)).sum::<f64>() / 3.0),
        error(0.0, |gap| gap.contract(gap)),
        error(30.0, |gap| gap.contract(gap)),
        channel.mean([0.0, f64::INFINITY], slips).sqrt(),
    ];
    Score { model, stresses, velocities, errors }
}

/// Ranks `models` by the error of the whole stress, and adds the result to `findings` and to `entry`.
pub fn compare(channel: &Channel, models: &[&Model], stem: &str, findings: &mut Findings, entry: &mut Value) {
    let mut scores: Vec<_> = models.iter().map(|model| score(channel, model)).collect();
    scores.sort_by(|a, b| a.errors[ALL].total_cmp(&b.errors[ALL]));
    let mut table = Table::new([&["rank", "relation"], &ERRORS[..], &["unrealizable"]].concat()).keyed_by(2);
    let mut ranking = Vec::new();
    for (rank, Score { model, stresses, velocities, errors }) in scores.iter().enumerate() {
        let share =
            channel.mean([0.0, f64::INFINITY], stresses.iter().map(|&stress| f64::from(!is_realizable(stress))));
        let name = format!("{}{}", model.name, if model.unverified.is_some() { " *" } else { "" });
        table.row(
            [(rank + 1).to_string()]
                .into_iter()
                .chain(labelled(&name, *errors))
                .chain([format!("{:.0} %", 100.0 * share)]),
        );
        let mut listed = profiles(stresses.iter().copied(), velocities.iter().copied());
        listed["model"] = json!(model.name);
        listed["errors"] = object(ERRORS, *errors);
        listed["unrealizable_share"] = json!(share);
        ranking.push(listed);
    }
    findings.table(table);
    if scores.iter().any(|score| score.model.unverified.is_some()) {
        findings.paragraph("* Some of its coefficients are unverified.");
    }
    entry["relations"] = json!(ranking);
    let stations = || channel.stations.iter();
    entry["dns"] = profiles(stations().map(|station| station.stress), stations().map(|station| station.velocity));
    entry["y_plus"] = stations().map(|station| station.y).collect();
    judge_paper(&scores, findings, entry);
    let damping = implied_damping(channel, stem, entry);
    findings.show(figures(channel, &scores, stem).into_iter().chain([damping]));
}

fn profiles(stresses: impl Iterator<Item = Tensor> + Clone, velocities: impl Iterator<Item = f64>) -> Value {
    let column = |index: usize| stresses.clone().map(|stress| stress.components()[index]).collect::<Value>();
    json!({ "uu": column(0), "vv": column(1), "ww": column(2), "uv": column(3), "u": velocities.collect::<Value>() })
}

/// The paper's two findings, if every relation that they concern was scored.
fn judge_paper(scores: &[Score], findings: &mut Findings, entry: &mut Value) {
    let errors = |name: &str| scores.iter().find(|score| score.model.name == name).map(|score| score.errors);
    let (Some(craft), Some(own)) = (errors(CRAFT), errors(JUNTASARO)) else { return };
    let Some(ranked) = RANKED.into_iter().map(|name| Some((name, errors(name)?))).collect::<Option<Vec<_>>>() else {
        return;
    };
    let ahead = |kind: usize| -> Vec<&str> {
        ranked.iter().filter(|(_, errors)| errors[kind] < craft[kind]).map(|&(name, _)| name).collect()
    };
    let is_closest = ahead(SHEAR).is_empty() && ahead(NORMAL).is_empty();
    let verdict = |holds: bool| if holds { "reproduced" } else { "not reproduced" };
    let listed = |kind| if ahead(kind).is_empty() { "none".into() } else { ahead(kind).join(", ") };
    findings.paragraph(format!(
        "Juntasaro and others find Craft, Launder and Suga's the closest of the earlier relations. That is {}. \
         Closer in uv: {}. Closer in the normal stresses: {}.",
        verdict(is_closest),
        listed(SHEAR),
        listed(NORMAL),
    ));
    let gains = [SHEAR, NORMAL, VELOCITY].map(|kind| own[kind] < craft[kind]);
    let [shear, normal, velocity] = gains.map(verdict);
    findings.paragraph(format!(
        "That their own relation improves on it is {shear} for uv, {normal} for the normal stresses, and {velocity} \
         for the velocity."
    ));
    entry["paper"] = json!({
        "ranking_reproduced": is_closest,
        "closer_than_craft": { "shear": ahead(SHEAR), "normal": ahead(NORMAL) },
        "improves_on_craft": { "shear": gains[0], "normal": gains[1], "velocity": gains[2] },
    });
}

/// Eq. 1: the f_mu with which Craft's C_mu gives the uv of the DNS, beside the damping functions.
fn implied_damping(channel: &Channel, stem: &str, entry: &mut Value) -> Figure {
    let models = named(&["juntasaro", JUNTASARO, CRAFT]);
    let damping = |shear_stress: &dyn Fn(&Station) -> f64| -> Vec<[f64; 2]> {
        let point = |station: &Station| {
            let f_mu = shear_stress(station) / modelled(&models[0], station)[(0, 1)];
            // Both stresses vanish at the centre.
            [station.k().powi(2) / station.epsilon, if station.y < 0.98 * channel.re_tau { f_mu } else { f64::NAN }]
        };
        channel.stations.iter().map(point).collect()
    };
    let implied = damping(&|station| station.stress[(0, 1)]);
    entry["re_t"] = implied.iter().map(|point| point[0]).collect();
    entry["f_mu"] = implied.iter().map(|point| point[1]).collect();
    Chart::new("Re_{t}", "f_{μ}")
        .y_range(0.0, 1.5)
        .with(Series::line("Gibson and Dafa'Alla", damping(&|station| modelled(&models[1], station)[(0, 1)])))
        .with(Series::line("Craft, Launder and Suga", damping(&|station| modelled(&models[2], station)[(0, 1)])))
        .with(Series::dots("DNS", implied).black())
        .figure(format!("{stem}_f_mu"), "The damping that the DNS implies with the C_mu of Craft, Launder and Suga.")
}

fn figures(channel: &Channel, scores: &[Score], stem: &str) -> Vec<Figure> {
    let chart = |name: &str, label: &str, of_dns: &dyn Fn(&Station) -> f64, of_model: &dyn Fn(&Score, usize) -> f64| {
        let heights = || channel.stations.iter().map(|station| station.y).enumerate();
        let line = |score: &Score| Series::line(&score.model.name, heights().map(|(i, y)| [y, of_model(score, i)]));
        let peak = channel.stations.iter().map(of_dns).fold(0.0, f64::max);
        Chart::new("y^{+}", label)
            .log_x()
            .x_range(1.0, channel.re_tau)
            .y_range(if name == "vv" { -0.6 * peak } else { 0.0 }, if name.starts_with('u') { 1.5 } else { 3.0 } * peak)
            .with_all(scores.iter().take(MOST_LINES).map(line))
            .with(
                Series::line("DNS", channel.stations.iter().map(|station| [station.y, of_dns(station)]))
                    .black()
                    .dash(1),
            )
            .figure(format!("{stem}_{name}"), format!("The closest relations. DNS: {}.", channel.credit))
    };
    let stresses = [("uu", "uu^{+}", 1.0), ("vv", "vv^{+}", 1.0), ("ww", "ww^{+}", 1.0), ("uv", "−uv^{+}", -1.0)];
    let stresses = stresses.into_iter().enumerate().map(|(index, (name, label, sign))| {
        let component = |stress: Tensor| sign * stress.components()[index];
        chart(name, label, &|station| component(station.stress), &|score, i| component(score.stresses[i]))
    });
    stresses.chain([chart("u", "U^{+}", &|station| station.velocity, &|score, i| score.velocities[i])]).collect()
}
