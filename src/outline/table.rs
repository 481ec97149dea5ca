//! Functions that are given at points and are linear between them.

/// The interval of the rising `knots` that holds `x`, and how far along it `x` lies, from 0 to 1.
pub fn locate(knots: &[f64], x: f64) -> (usize, f64) {
    let interval = knots.partition_point(|&knot| knot <= x).clamp(1, knots.len() - 1) - 1;
    let width = knots[interval + 1] - knots[interval];
    (interval, if width > 0.0 { ((x - knots[interval]) / width).clamp(0.0, 1.0) } else { 0.5 })
}

pub fn interpolate(knots: &[f64], values: &[f64], x: f64) -> f64 {
    let (interval, share) = locate(knots, x);
    mix(values[interval], values[interval + 1], share)
}

pub fn mix(from: f64, to: f64, share: f64) -> f64 {
    from + share * (to - from)
}

/// Zero, and the sum up to each of the `steps`.
pub fn running_sum(steps: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; steps.len() + 1];
    for (place, step) in steps.iter().enumerate() {
        sums[place + 1] = sums[place] + step;
    }
    sums
}

/// Likewise, as shares of the whole.
pub fn running_share(steps: &[f64]) -> Vec<f64> {
    let mut sums = running_sum(steps);
    let whole = sums[steps.len()].max(f64::MIN_POSITIVE);
    sums.iter_mut().for_each(|sum| *sum /= whole);
    sums
}

/// The cubic from 0 to 1 that has these slopes at its ends.
pub fn eased(x: f64, [first, last]: [f64; 2]) -> f64 {
    x + x * (1.0 - x) * ((first - 1.0) * (1.0 - x) - (last - 1.0) * x)
}
