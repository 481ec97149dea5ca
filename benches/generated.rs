//! `cargo bench --bench generated [FIRST LAST]`: how many generated cases converge with default settings.

#[path = "../tests/it/flow/generator/mod.rs"]
mod generator;

use rans2d::{Case, Overrides, Status};
use rayon::prelude::*;

fn main() {
    let bounds: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let numbers = if let [first, last] = bounds[..] { first..=last } else { 0..=199 };
    for model in ["k-epsilon", "shih-zhu-lumley"] {
        let solve = |(name, text): (String, String)| {
            let case = Case::from_text(&name, &text, ".", &Overrides::default().model(model));
            let results = case.unwrap_or_else(|error| panic!("{error}")).solve();
            if results.status() != Status::Converged {
                println!("{name}, {model}: {:?}", results.status());
                return None;
            }
            results.quantity("work_units").ok()?
        };
        let mut work: Vec<f64> = numbers.clone().into_par_iter().map(generator::case).filter_map(solve).collect();
        work.sort_by(f64::total_cmp);
        let [median, ninth_decile] = [5, 9].map(|tenths| work[work.len() * tenths / 10]);
        println!(
            "{model}: {} of {} converge; work units: median {median:.0}, ninth decile {ninth_decile:.0}",
            work.len(),
            numbers.clone().count()
        );
    }
}
