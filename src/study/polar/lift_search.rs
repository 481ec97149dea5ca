//! The angle to try next in the search for a lift.

/// dcl/d(alpha) of a thin aerofoil, for a degree.
const LIFT_SLOPE: f64 = 0.11;
/// In degrees: the longest step, and the gap beside the greatest lift that is no longer worth halving.
const LONGEST_STEP: f64 = 6.0;
const NARROWEST_GAP: f64 = 0.3;

/// From the angles that were `tried`, each with its lift if it converged; `None` if the lift is out of reach. It takes
/// secants, and where the lift has fallen back it looks for its peak.
pub fn next_angle(mut tried: Vec<(f64, Option<f64>)>, lift: f64) -> Option<f64> {
    // Mirrored if need be, so that the search goes upwards from the first flow.
    let Some(way) = tried.iter().find_map(|&(_, own)| Some((lift - own?).signum())) else {
        return (tried.len() < 3).then_some(2.0 * tried.len() as f64 * lift.signum());
    };
    tried.iter_mut().for_each(|(alpha, own)| (*alpha, *own) = (way * *alpha, own.map(|own| way * (own - lift))));
    let known: Vec<(f64, f64)> = tried.iter().filter_map(|&(alpha, excess)| Some((alpha, excess?))).collect();
    let nearest = |is_wanted: &dyn Fn(f64, f64) -> bool| {
        known
            .iter()
            .copied()
            .filter(|&(alpha, excess)| is_wanted(alpha, excess))
            .min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    };
    let (best, excess) = nearest(&|_, _| true)?;
    let rises = |alpha: f64, other: f64| (other - excess) * (alpha - best) > 0.0;
    let slope = nearest(&rises).map_or(LIFT_SLOPE, |(alpha, other)| (other - excess) / (alpha - best));
    let step = (-excess / slope.min(2.0 * LIFT_SLOPE)).clamp(-LONGEST_STEP, LONGEST_STEP);
    // The room as far as the next angle that was tried, ahead of the best and behind it.
    let [ahead, behind] = [1.0, -1.0].map(|sign| {
        let gaps = tried.iter().map(|&(alpha, _)| sign * step.signum() * (alpha - best));
        gaps.filter(|&gap| gap > 0.0).fold(f64::INFINITY, f64::min)
    });
    let is_bracketed = known.iter().any(|&(_, excess)| excess > 0.0);
    let length = match step.abs() {
        length if length < 0.9 * ahead => length,
        _ if is_bracketed || ahead >= behind.min(LONGEST_STEP) && ahead > NARROWEST_GAP => 0.5 * ahead,
        _ if behind.is_finite() && behind > NARROWEST_GAP => -0.5 * behind,
        _ if ahead > NARROWEST_GAP => 0.5 * ahead,
        _ => return None,
    };
    Some(way * (best + length * step.signum())).filter(|alpha| alpha.abs() <= 90.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its lift peaks at 1.4 at 15 degrees, and it does not converge beyond 19.
    fn search(lift: f64) -> Vec<(f64, Option<f64>)> {
        let at = |alpha: f64| {
            let lift = 0.1 * alpha - 0.025 * (alpha.abs() - 13.0).max(0.0).powi(2).copysign(alpha);
            (alpha, (alpha.abs() < 19.0).then_some(lift))
        };
        let mut tried = vec![at(0.0)];
        while tried.len() < 20 && !tried.iter().any(|(_, own)| own.is_some_and(|own| (own - lift).abs() < 5e-4)) {
            let Some(alpha) = next_angle(tried.clone(), lift) else { break };
            tried.push(at(alpha));
        }
        tried
    }

    #[test]
    fn it_finds_a_lift_below_the_stall_and_gives_up_at_the_peak() {
        for (lift, angle, most) in [(0.5, 5.0, 3), (-1.0, -10.0, 4), (1.39, 14.37, 9), (-1.39, -14.37, 9)] {
            let tried = search(lift);
            assert!(tried.len() <= most && (tried[tried.len() - 1].0 - angle).abs() < 0.03, "{tried:?}");
        }
        let tried = search(2.0);
        assert!(tried.len() <= 15 && tried.iter().any(|(alpha, _)| (alpha - 15.0).abs() < 0.3), "{tried:?}");
    }
}
