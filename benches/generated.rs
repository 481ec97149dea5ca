//! `cargo bench --bench generated -- [OPTIONS]`: how seeded cases converge, and what a tuned number is worth.

#[path = "../tests/it/flow/generator/mod.rs"]
mod generator;

use std::path::PathBuf;

use clap::Parser;
use generator::trust::{error_of_totals, figure};
use rans2d::{Case, Overrides, Results, Status};
use rans2d_solver::problem::tuning::Tuning;
use rayon::prelude::*;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Options {
    /// The first and the last seed
    #[arg(num_args = 2, default_values_t = [2000, 2999])]
    seeds: Vec<u64>,
    /// Points of aerofoils, in place of the internal flows and bluff bodies
    #[arg(long)]
    aerofoils: bool,
    /// Ducts of many small blocks, likewise
    #[arg(long, conflicts_with = "aerofoils")]
    tiled: bool,
    /// Cases with zones, likewise; they are then compared with the same flows without them
    #[arg(long, conflicts_with_all = ["aerofoils", "tiled"])]
    zoned: bool,
    /// Writes the cases into this folder too
    #[arg(long)]
    write: Option<PathBuf>,
    /// Case files to solve as well
    #[arg(long, num_args = 1..)]
    also: Vec<PathBuf>,
    /// Solves again with other tuned numbers, as NAME=VALUE[;NAME=VALUE]; once for each time that it is given
    #[arg(long)]
    vary: Vec<String>,
    /// Compares each run with one at a tolerance of 1e-6
    #[arg(long)]
    trust: bool,
    /// Cargo passes it.
    #[arg(long, hide = true)]
    bench: bool,
}

/// The names are those of `src/solver/problem/tuning.rs`, such as `first.cycle.on_finest`.
fn varied(changes: &str) -> Outcome<Tuning> {
    let mut numbers = serde_json::to_value(Tuning::TUNED)?;
    for change in changes.split(';') {
        let (name, value) = change.split_once('=').ok_or("write NAME=VALUE")?;
        let number = numbers.pointer_mut(&format!("/{}", name.replace('.', "/")));
        *number.ok_or(format!("no tuned number is called `{name}`"))? = serde_json::from_str(value)?;
    }
    Ok(serde_json::from_value(numbers)?)
}

/// The work of each case that converges. The others are named.
fn work(cases: &[Case], tuning: Tuning) -> Vec<Option<f64>> {
    let solve = |case: &Case| {
        let mut case = case.clone();
        case.problem.settings.tuning = tuning;
        let results = case.solve();
        let (status, work) = (results.status(), figure(&results, "work_units"));
        if status != Status::Converged {
            println!("{}: {status:?} after {:.0} work units", case.name, results.flow.solution.work_units);
        }
        work.filter(|_| status == Status::Converged)
    };
    let work: Vec<_> = cases.par_iter().map(solve).collect();
    println!("{} of {} converge", work.iter().flatten().count(), work.len());
    print_spread("work units", work.iter().flatten().copied());
    work
}

fn compare(before: &[Option<f64>], after: &[Option<f64>]) {
    let pairs = || before.iter().zip(after);
    let ratios: Vec<f64> = pairs().filter_map(|(&before, &after)| Some((after? / before?).ln())).collect();
    let [lost, won] =
        [true, false].map(|was| pairs().filter(|(a, b)| a.is_some() == was && b.is_some() != was).count());
    let change = (ratios.iter().sum::<f64>() / ratios.len() as f64).exp_m1();
    println!("work in the geometric mean: {:+.1} %; {lost} cases lost, {won} won", 100.0 * change);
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

fn print_trust(cases: &[Case]) {
    let errors = |case: &Case| {
        let (results, mut tight) = (case.solve(), case.clone());
        tight.problem.settings.tolerance = 1e-6;
        let exact = (results.status() == Status::Converged).then(|| tight.solve())?;
        let errors = [results.error(), error_of_totals(&results, &exact), error_of_friction(&results, &exact)];
        let is_known = exact.error() < 0.1 * results.error();
        if is_known && errors[1] > 3.0 * errors[0] {
            println!("{}: says {:.1e}, and is {:.1e} off", case.name, errors[0], errors[1]);
        }
        is_known.then_some(errors)
    };
    let errors: Vec<[f64; 3]> = cases.par_iter().filter_map(errors).collect();
    let honest = errors.iter().filter(|[said, totals, _]| *totals <= 3.0 * said).count();
    println!("{honest} of {} have their totals within three times their estimated error", errors.len());
    for (column, what) in
        ["estimated error, %", "error of the totals, %", "error of the friction, %"].iter().enumerate()
    {
        print_spread(what, errors.iter().map(|errors| 100.0 * errors[column]));
    }
}

fn print_spread(what: &str, values: impl Iterator<Item = f64>) {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    if let Some(largest) = values.last() {
        let [median, ninth_decile] = [5, 9].map(|tenths| values[values.len() * tenths / 10]);
        println!("{what}: median {median:.3}, ninth decile {ninth_decile:.3}, largest {largest:.3}");
    }
}

fn main() -> Outcome<()> {
    let (options, overrides) = (Options::parse(), Overrides::default());
    let variations = options.vary.iter().map(|changes| varied(changes)).collect::<Outcome<Vec<_>>>()?;
    let generate = match (options.aerofoils, options.tiled, options.zoned) {
        (true, ..) => generator::aerofoil::point,
        (_, true, _) => generator::tiled::case,
        (.., true) => generator::zoned::case,
        _ => generator::case,
    };
    let seeds = options.seeds[0]..=options.seeds[1];
    if let Some(folder) = &options.write {
        std::fs::create_dir_all(folder)?;
        seeds.clone().map(generate).try_for_each(|(name, text)| std::fs::write(folder.join(name + ".toml"), text))?;
    }
    let load = |(name, text): (String, String)| Case::from_text(&name, &text, ".", &overrides);
    let seeded = seeds.clone().map(generate).map(load);
    let cases = seeded.chain(options.also.iter().map(|path| Case::load(path, &overrides)));
    let cases = cases.collect::<Result<Vec<_>, _>>()?;
    if options.trust {
        print_trust(&cases);
        return Ok(());
    }
    let tuned = work(&cases, Tuning::TUNED);
    if options.zoned {
        println!("\nwithout their zones");
        let twins = work(&seeds.map(generator::zoned::twin).map(load).collect::<Result<Vec<_>, _>>()?, Tuning::TUNED);
        let ratios = || {
            cases
                .iter()
                .zip(tuned.iter().zip(&twins))
                .filter_map(|(case, (&own, &twin))| Some((&case.name, own? / twin?)))
        };
        ratios()
            .filter(|&(_, ratio)| ratio > 1.5)
            .for_each(|(name, ratio)| println!("{name}: {ratio:.2} times the work"));
        print_spread("with over without", ratios().map(|(_, ratio)| ratio));
    }
    for (changes, tuning) in options.vary.iter().zip(variations) {
        println!("\n{changes}");
        compare(&tuned, &work(&cases, tuning));
    }
    Ok(())
}
