//! `cargo bench --bench outlines -- KIND [FIRST LAST]`: how seeded outlines mesh, and how they compare with their twins.

#[allow(dead_code, reason = "the other benchmark of generated cases uses the rest")]
#[path = "../tests/it/flow/generator/mod.rs"]
mod generator;
#[path = "../tests/it/outlines/shapes.rs"]
mod shapes;

use clap::{Parser, ValueEnum};
use generator::draw::Draw;
use rans2d::{Case, Overrides, Status};
use rans2d_mesh::Quality;
use rayon::prelude::*;

#[derive(Parser)]
struct Options {
    #[arg(default_value = "shapes")]
    kind: Kind,
    /// The first and the last seed
    #[arg(num_args = 2, default_values_t = [5000, 5199])]
    seeds: Vec<u64>,
    /// Prints the case of each seed, and no more
    #[arg(long)]
    print: bool,
    /// Cargo passes it.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Meshes random shapes with holes
    Shapes,
    /// Meshes and solves the outlines of generated cases, and solves the twin of each that does not converge
    Generated,
}

/// Of a case that was meshed.
struct Trial {
    cells: f64,
    blocks: f64,
    /// The per cent of its cells with a skew above 45 degrees.
    skewed: f64,
    /// The work units, if it converged.
    work: Option<f64>,
    is_lost: bool,
}

fn case(kind: Kind, seed: u64) -> (String, String) {
    match (kind, generator::case(seed)) {
        (Kind::Shapes, _) => (format!("shape {seed}"), shapes::random(seed)),
        (Kind::Generated, (name, blocked)) => (name, shapes::outline_of(&blocked)),
    }
}

fn work(case: &Case) -> Option<f64> {
    let results = case.solve();
    (results.status() == Status::Converged).then_some(results.flow.solution.work_units)
}

fn trial(kind: Kind, seed: u64) -> Option<Trial> {
    let ((name, text), overrides) =
        (case(kind, seed), Overrides { solves_nothing: kind == Kind::Shapes, ..Overrides::default() });
    let case = Case::from_text(&name, &text, ".", &overrides)
        .inspect_err(|error| println!("{name}: {}", error.cause()))
        .ok()?;
    let skews = Quality::of(&case.problem.mesh).skew;
    let skewed = 100.0 * skews.iter().filter(|&&skew| skew > 45.0).count() as f64 / skews.len() as f64;
    let own = (kind == Kind::Generated).then(|| work(&case));
    let twin = || Case::from_text(&name, &generator::case(seed).1, ".", &overrides).ok().and_then(|twin| work(&twin));
    let is_lost = own == Some(None) && twin().is_some();
    if own == Some(None) {
        println!("{name}: does not converge, {} its twin", if is_lost { "unlike" } else { "like" });
    }
    if skewed > 1.0 {
        println!("{name}: {skewed:.1} % of the cells are skewed");
    }
    Some(Trial { cells: skews.len() as f64, blocks: case.blocks().len() as f64, skewed, work: own.flatten(), is_lost })
}

fn main() {
    let Options { kind, seeds, print, .. } = Options::parse();
    let seeds: Vec<u64> = (seeds[0]..=seeds[1]).collect();
    if print {
        return seeds.into_iter().for_each(|seed| println!("{}", case(kind, seed).1));
    }
    let trials: Vec<Trial> = seeds.par_iter().filter_map(|&seed| trial(kind, seed)).collect();
    let count = |holds: fn(&Trial) -> bool| trials.iter().filter(|trial| holds(trial)).count();
    println!("{} of {} are meshed, {} with no cell skewed", trials.len(), seeds.len(), count(|own| own.skewed == 0.0));
    if kind == Kind::Generated {
        println!(
            "{} converge; {} do not, though their twins do",
            count(|own| own.work.is_some()),
            count(|own| own.is_lost)
        );
    }
    let rows = trials.iter().map(|own| [Some(own.cells), Some(own.blocks), Some(own.skewed), own.work]);
    for (column, what) in ["cells", "blocks", "skewed cells, %", "work units"].into_iter().enumerate() {
        let mut values: Vec<f64> = rows.clone().filter_map(|row| row[column]).collect();
        values.sort_by(f64::total_cmp);
        if let Some(largest) = values.last() {
            let [median, ninth_decile] = [5, 9].map(|tenths| values[values.len() * tenths / 10]);
            println!("{what}: median {median:.1}, ninth decile {ninth_decile:.1}, largest {largest:.1}");
        }
    }
}
