//! A channel made from the models themselves stands in for DNS, so the right answers are known.

use std::fmt::Write;

use super::*;
use crate::lab::{model, simple_shear, stress_of};

const RE_TAU: f64 = 200.0;

/// Rows of y/h, y+, U, dU/dy, uu, vv, ww, uv, epsilon and the four pressure terms. The stress is Speziale's
/// with nu_t = 9, and the pressure terms are LRR's with C2 = 0.55.
fn rows() -> Vec<Vec<f64>> {
    let (relation, transported) = (model("speziale", &[]).unwrap(), model("lrr", &[("c2".into(), 0.55)]).unwrap());
    let terms = transported.second_moment.as_ref().unwrap();
    let row = |step: i32| {
        let y = 2.0 * f64::from(step);
        let (point, epsilon) = (simple_shear(0.1 * (1.0 - y / RE_TAU), 1.0), 0.09);
        let stress = stress_of(&relation, &point, 3.0, epsilon);
        let pressure = terms.rapid(&point, stress) + terms.slow(&point, stress, epsilon);
        let mean = [y / RE_TAU, y, 0.1 * y * (1.0 - 0.5 * y / RE_TAU), point.gradient[(0, 1)]];
        [&mean[..], &stress.components()[..4], &[epsilon], &pressure.components()[..4]].concat()
    };
    (0..=100).map(row).collect()
}

fn text(header: &str, separator: &str, cells: impl Fn(&[f64]) -> Vec<f64>) -> String {
    rows().iter().fold(format!("{header}\n"), |mut text, row| {
        let _ = writeln!(text, "{}", cells(row).iter().map(f64::to_string).collect::<Vec<_>>().join(separator));
        text
    })
}

fn assert_recovers_the_models(channels: &[Channel]) {
    let json = &compare(channels, &default_models()).json["channels"][0];
    let best = &json["relations"][0];
    assert_eq!(best["model"], "speziale");
    assert!(
        best["errors"].as_object().unwrap().values().all(|error| error.as_f64().unwrap() < 2e-3),
        "{}",
        best["errors"]
    );
    assert_eq!(json["paper"]["ranking_reproduced"], false);
    for c2 in json["implied_c2"]["rotta"].as_object().unwrap().values() {
        assert!((c2.as_f64().unwrap() - 0.55).abs() < 1e-6, "{c2}");
    }
}

#[test]
fn the_files_of_a_dns_give_back_the_models_that_made_them() {
    let folder = tempfile::tempdir().unwrap();
    let write = |extension: &str, cells: &dyn Fn(&[f64]) -> Vec<f64>| {
        std::fs::write(folder.path().join(format!("chan200.{extension}")), text("# a comment", " ", cells)).unwrap();
    };
    assert!(read(folder.path()).unwrap_err().cause().contains("no channel DNS"));
    write("means", &|row| vec![row[0], row[1], row[2], row[3] * RE_TAU]);
    assert!(read(folder.path()).unwrap_err().cause().contains("chan200.reystress"));
    write("reystress", &|row| [&row[..2], &row[4..8]].concat());
    write("kbal", &|row| vec![row[0], row[1], -row[8], 0.0, 0.0, 0.0]);
    for (index, name) in ["uubal", "vvbal", "wwbal", "uvbal"].into_iter().enumerate() {
        write(name, &|row| vec![row[0], row[1], if index < 3 { -row[8] / 1.5 } else { 0.0 }, 0.0, row[9 + index], 0.0]);
    }
    assert_recovers_the_models(&read(folder.path()).unwrap());
}

#[test]
fn a_table_does_too_and_a_wrong_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let read_table = |header: &str, cells: &dyn Fn(&[f64]) -> Vec<f64>| {
        let path = folder.path().join("own.csv");
        std::fs::write(&path, text(header, ",", cells)).unwrap();
        read(&path)
    };
    let whole = "y+,U,uu,vv,ww,uv,epsilon,pi_uu,pi_vv,pi_ww,pi_uv";
    assert_recovers_the_models(&read_table(whole, &|row| [&row[1..3], &row[4..]].concat()).unwrap());
    let cause = |header, cells| read_table(header, cells).unwrap_err().cause().to_owned();
    assert!(cause("y+,U,uu,vv,ww,uv", &|row| [&row[1..3], &row[4..8]].concat()).contains("epsilon"));
    let header = "y+,U,uu,vv,ww,uv,epsilon";
    assert!(cause(header, &|row| [&row[1..3], &row[4..7], &[-row[7], row[8]]].concat()).contains("`uv` is positive"));
    assert!(cause(header, &|row| [&row[1..3], &row[4..8], &[-row[8]]].concat()).contains("not positive"));
}
