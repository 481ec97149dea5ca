//! `cargo bench --bench generated [FIRST LAST] [--trust]`: how the generated cases converge with default settings.
//! With `--trust`, also how far their results are from those of a run with a hundredth of the tolerance.

#[path = "../tests/it/flow/generator/mod.rs"]
mod generator;

use rans2d::{Case, Overrides, Results, Status};
use rayon::prelude::*;

struct Record {
    work_units: f64,
    /// The largest relative errors of a total and of the local friction, and the work to the tighter tolerance.
    trust: Option<[f64; 3]>,
}

fn figure(results: &Results, name: &str) -> Option<f64> {
    results.quantity(name).ok()?
}

/// A force counts against the largest force on a wall, so that one which nearly vanishes does not lead.
fn error_of_totals(results: &Results, exact: &Results) -> f64 {
    let quantities = exact.quantities();
    let forces = quantities.iter().filter(|(name, _)| name.contains(".force_"));
    let largest_force = forces.map(|(_, force)| force.abs()).fold(0.0, f64::max);
    let kinds = [".force_x", ".force_y", ".torque", ".heat_flow", ".nusselt.mean", "driving_force", "pressure_loss"];
    let totals =
        quantities.iter().filter(|(name, value)| *value != 0.0 && kinds.iter().any(|kind| name.ends_with(kind)));
    let errors = totals.filter_map(|(name, value)| {
        let size = if name.contains(".force_") { largest_force } else { value.abs() };
        Some((figure(results, name)? - value).abs() / size)
    });
    errors.fold(0.0, f64::max)
}

/// Against the peak of all walls.
fn error_of_friction(results: &Results, exact: &Results) -> f64 {
    let friction = |of: &Results| -> Vec<f64> {
        let walls = exact.quantities().into_iter().filter_map(|(name, _)| of.wall(name.strip_suffix(".force_x")?));
        walls.flat_map(|wall| wall.column("cf").unwrap_or_default()).copied().collect()
    };
    let (own, exact) = (friction(results), friction(exact));
    let peak = exact.iter().fold(f64::MIN_POSITIVE, |peak, cf| cf.abs().max(peak));
    own.iter().zip(&exact).map(|(own, exact)| (own - exact).abs() / peak).fold(0.0, f64::max)
}

fn solve((name, text): (String, String), checks_trust: bool) -> Option<Record> {
    let run = |overrides: Overrides| Case::from_text(&name, &text, ".", &overrides).expect("it is well formed").solve();
    let results = run(Overrides::default());
    if results.status() != Status::Converged {
        println!("{name}: {:?} after {:.0} work units", results.status(), figure(&results, "work_units")?);
        return None;
    }
    let exact = checks_trust.then(|| run(Overrides::default().set("solver.tolerance", 1e-5)));
    let trust = exact.filter(|exact| exact.status() == Status::Converged).and_then(|exact| {
        Some([error_of_totals(&results, &exact), error_of_friction(&results, &exact), figure(&exact, "work_units")?])
    });
    Some(Record { work_units: figure(&results, "work_units")?, trust })
}

fn print_spread(what: &str, values: impl Iterator<Item = f64>) {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    if let Some(largest) = values.last() {
        let [median, ninth_decile] = [5, 9].map(|tenths| values[values.len() * tenths / 10]);
        println!("{what}: median {median:.3}, ninth decile {ninth_decile:.3}, largest {largest:.3}");
    }
}

fn main() {
    let bounds: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let checks_trust = std::env::args().any(|argument| argument == "--trust");
    let numbers = if let [first, last] = bounds[..] { first..=last } else { 2000..=2999 };
    let cases = numbers.clone().into_par_iter().map(generator::case);
    let records: Vec<Record> = cases.filter_map(|case| solve(case, checks_trust)).collect();
    println!("{} of {} converge", records.len(), numbers.count());
    print_spread("work units", records.iter().map(|record| record.work_units));
    if checks_trust {
        let trusted = || records.iter().filter_map(|record| record.trust);
        let within = trusted().filter(|[totals, friction, _]| *totals <= 1e-3 && *friction <= 1e-2).count();
        println!("{within} of {} have their totals within 0.1 % and their friction within 1 %", trusted().count());
        print_spread("error of the totals, %", trusted().map(|[totals, ..]| 100.0 * totals));
        print_spread("error of the friction, %", trusted().map(|[_, friction, _]| 100.0 * friction));
        print_spread(
            "work to 1e-5 over that to the default",
            records.iter().filter_map(|record| Some(record.trust?[2] / record.work_units)),
        );
    }
}
