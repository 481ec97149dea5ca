//! The warnings of many runs, each kind told once.

use std::collections::HashMap;

use rans2d_library::Case;

/// A warning that one or more runs drew, perhaps each with figures of its own.
struct Kind {
    /// As the first of the runs has it.
    text: String,
    runs: Vec<usize>,
    is_alike_in_all: bool,
}

/// Each kind among the warnings `of_runs`, after the words that `name` has for the places of the runs that drew it.
pub fn gathered(of_runs: impl IntoIterator<Item = Vec<String>>, name: impl Fn(&[usize]) -> String) -> Vec<String> {
    let (mut kinds, mut places) = (Vec::<Kind>::new(), HashMap::new());
    for (run, warnings) in of_runs.into_iter().enumerate() {
        let wordings: Vec<String> = warnings.iter().map(|text| wording(text)).collect();
        for (at, text) in warnings.into_iter().enumerate() {
            let repeats = wordings[..at].iter().filter(|&earlier| *earlier == wordings[at]).count();
            let place = *places.entry((wordings[at].clone(), repeats)).or_insert(kinds.len());
            match kinds.get_mut(place) {
                Some(kind) => {
                    kind.runs.push(run);
                    kind.is_alike_in_all &= kind.text == text;
                }
                None => kinds.push(Kind { text, runs: vec![run], is_alike_in_all: true }),
            }
        }
    }
    let told = |Kind { text, runs, is_alike_in_all }| match is_alike_in_all {
        true => format!("{}: {text}", name(&runs)),
        false => format!("{} (with the figures of {}): {text}", name(&runs), name(&runs[..1])),
    };
    kinds.into_iter().map(told).collect()
}

/// Words for some `runs` of so many `in_all`, each of which has a `label`.
pub fn some_runs(runs: &[usize], in_all: usize, label: impl Fn(usize) -> String) -> String {
    match *runs {
        [run] => label(run),
        _ if runs.len() == in_all => "every run".into(),
        [first, second] => format!("{} and {}", label(first), label(second)),
        _ => format!("{} and {} more", label(runs[0]), runs.len() - 1),
    }
}

/// The inputs that one of several cases marks as assumed, if any, in a sentence.
pub fn assumed_in(case: &Case) -> Option<String> {
    (!case.assumed.is_empty()).then(|| format!("Assumed in {}: {}.", case.name, case.assumed.join("; ")))
}

/// The text without its numbers. Names, which stand in backticks, stay whole.
fn wording(text: &str) -> String {
    let is_number = |word: &str| word.trim_matches(|c| "()[],;:.%".contains(c)).parse::<f64>().is_ok();
    let part = |(place, part): (usize, &str)| match place % 2 {
        0 => part.split(' ').filter(|word| !is_number(word)).collect(),
        _ => part.to_owned(),
    };
    text.split('`').enumerate().map(part).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn warnings_that_differ_only_in_their_figures_are_told_once() {
        let of_runs = [
            ["no length", "5 % of `fin 1` at (0.1, -2)", "1 cell is skewed"],
            ["no length", "12 % of `fin 1` at (3e-4, 1)", "5 % of `fin 2` at (0, 0)"],
            ["no length", "2 cell is skewed", "3 cell is skewed"],
        ];
        let name = |runs: &[usize]| some_runs(runs, 3, |run| ["a", "b", "c"][run].into());
        assert_eq!(
            gathered(of_runs.map(|texts| texts.map(String::from).into()), name),
            [
                "every run: no length",
                "a and b (with the figures of a): 5 % of `fin 1` at (0.1, -2)",
                "a and c (with the figures of a): 1 cell is skewed",
                "b: 5 % of `fin 2` at (0, 0)",
                "c: 3 cell is skewed",
            ]
        );
    }
}
