//! Options whose value is a number within a range.

use std::ops::RangeInclusive;

/// A parser for clap that answers anything else with the `remedy`.
pub fn within(
    range: RangeInclusive<f64>,
    remedy: &'static str,
) -> impl Fn(&str) -> Result<f64, &'static str> + Clone + Send + Sync {
    move |text| text.parse().ok().filter(|number| range.contains(number)).ok_or(remedy)
}
