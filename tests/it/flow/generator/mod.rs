//! Seeded, reasonable cases of the kinds that users bring, in units of a width and a speed of the flow.

pub mod aerofoil;
mod builder;
pub mod draw;
mod open;
mod passages;
mod recirculating;
pub mod tiled;
pub mod trust;
pub mod zoned;

use builder::Builder;

/// A name, the largest Reynolds number, and what lays the blocks out and returns the geometry.
type Family = (&'static str, f64, fn(&mut Builder) -> &'static str);

const FAMILIES: [Family; 12] = [
    ("step", 1e7, Builder::step),
    ("diffuser", 1e7, Builder::diffuser),
    ("bend", 1e7, Builder::bend),
    ("jet", 1e7, |case| case.jet(false)),
    ("swirl", 1e7, |case| case.jet(true)),
    ("cavity", 1e6, Builder::cavity),
    ("ribs", 1e6, Builder::ribs),
    ("tubes", 2e5, Builder::tube_bank),
    ("tee", 1e6, Builder::tee),
    ("orifice", 1e6, Builder::orifice),
    ("free-jet", 1e6, Builder::free_jet),
    ("body", 1e7, Builder::body),
];

/// The case with this number, as a name and the text of a case file.
pub fn case(number: u64) -> (String, String) {
    let (family, largest_reynolds, lay_out) = FAMILIES[number as usize % FAMILIES.len()];
    let mut case = Builder::new(number, largest_reynolds);
    let geometry = lay_out(&mut case);
    (format!("{number:04}-{family}-{}", case.model), case.text(geometry))
}
