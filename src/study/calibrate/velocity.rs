//! A true velocity field, and the error of ours against it.

use std::io::Read;
use std::path::Path;

use rans2d_base::tensor::{Vector, norm};
use rans2d_input::table::Table;
use rans2d_input::{InputError, Source, text};
use rans2d_library::post::Results;

const COMPONENTS: [&str; 3] = ["u", "v", "w"];
/// Below this share of the mean speed, a cell's error counts by its square: the fit needs a smooth misfit.
const ROUNDING: f64 = 0.01;
const MOST_BYTES: u64 = 256 << 20;

/// u, v and w of each cell in turn, from a table that has a row for each and may be gzipped. Without w, it is zero.
pub fn read(path: &Path, cells: usize) -> Result<Vec<f64>, InputError> {
    let name = path.display().to_string();
    let source = if path.extension().is_some_and(|extension| extension == "gz") {
        let mut content = String::new();
        let read = flate2::read::MultiGzDecoder::new(text::open(path, MOST_BYTES)?)
            .take(MOST_BYTES)
            .read_to_string(&mut content);
        read.map_err(|error| InputError::new(format!("`{name}` is no gzipped text: {error}")))?;
        Source::new(&name, content)
    } else {
        text::read(path)?
    };
    let table = Table::parse(&source, &COMPONENTS, None)?;
    let column = |component: &str| match table.column(&[component])? {
        Some(column) => table.numbers(column),
        None if component == "w" => Ok(vec![0.0; cells]),
        None => Err(table.missing(component)),
    };
    let [u, v, w] = [column("u")?, column("v")?, column("w")?];
    if u.len() != cells {
        let cause = format!("`{name}` has {} rows, but the mesh has {cells} cells", u.len());
        return Err(InputError::new(cause).help("give one row for each cell, block by block with i fastest"));
    }
    Ok((0..cells).flat_map(|cell| [u[cell], v[cell], w[cell]]).collect())
}

/// In the same order.
pub fn of(results: &Results) -> Vec<f64> {
    let fields = COMPONENTS.map(|name| results.field(name));
    let cell = |cell: usize| fields.each_ref().map(|field| field.as_ref().map_or(0.0, |field| field[cell]));
    (0..results.cell_centres().len()).flat_map(cell).collect()
}

pub fn total_speed(field: &[f64]) -> f64 {
    field.as_chunks().0.iter().copied().map(norm).sum()
}

fn differences<'a>(ours: &'a [f64], truth: &'a [f64]) -> impl Iterator<Item = Vector> + 'a {
    let pairs = ours.as_chunks::<3>().0.iter().zip(truth.as_chunks::<3>().0);
    pairs.map(|(ours, truth)| std::array::from_fn(|i| ours[i] - truth[i]))
}

/// mean |U - U_true| / mean |U_true|.
pub fn score(ours: &[f64], truth: &[f64]) -> f64 {
    differences(ours, truth).map(norm).sum::<f64>() / total_speed(truth)
}

/// Numbers whose squares sum to nearly the [`score`].
pub fn residuals(ours: &[f64], truth: &[f64]) -> Vec<f64> {
    let (total, least) = total_and_least(truth);
    let scaled = |difference: Vector| difference.map(|part| part / (total * norm(difference).hypot(least)).sqrt());
    differences(ours, truth).flat_map(scaled).collect()
}

/// The derivatives of half the sum of their squares by each of `ours`.
pub fn slopes<'a>(ours: &'a [f64], truth: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    let (total, least) = total_and_least(truth);
    differences(ours, truth).flat_map(move |difference| {
        let rounded = norm(difference).hypot(least);
        difference.map(|part| part * (1.0 - 0.5 * (norm(difference) / rounded).powi(2)) / (total * rounded))
    })
}

fn total_and_least(truth: &[f64]) -> (f64, f64) {
    let total = total_speed(truth);
    (total, ROUNDING * total / (truth.len() / 3) as f64)
}

#[test]
fn the_slopes_are_those_of_the_residuals() {
    let (ours, truth) = ([1.0, 0.3, 0.0, 0.5, 0.101, 0.002], [0.9, 0.1, 0.1, 0.5, 0.1, 0.0]);
    for (at, slope) in slopes(&ours, &truth).enumerate() {
        let [ahead, behind] = [1e-7, -1e-7].map(|step| {
            let mut ours = ours;
            ours[at] += step;
            residuals(&ours, &truth).iter().map(|residual| 0.5 * residual * residual).sum::<f64>()
        });
        assert!((slope - (ahead - behind) / 2e-7).abs() < 1e-7, "{at}");
    }
}
