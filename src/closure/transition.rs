//! The envelope e^N method of Drela and Giles, AIAA J. 25 (1987), and how its waves start turbulence.
//!
//! The correlations are those that NASA's Turbulence Modeling Resource gives for the amplification factor transport
//! model. They take the shape factor H and the momentum thickness theta of the layer itself:
//!
//! ```text
//! dN/ds        = dN/dRe_theta (l + m l) / (2 theta),   where Re_theta > Re_0
//! dN/dRe_theta = 0.028 (H - 1) - 0.0345 exp(-(3.87 / (H - 1) - 2.52)^2)
//! l            = (6.54 H - 14.07) / H^2,   m l = 0.058 (H - 4)^2 / (H - 1) - 0.068
//! log10 Re_0   = 0.7 tanh(14 / (H - 1) - 9.24) + 2.492 / (H - 1)^0.43 + 0.62
//! N_crit       = -8.43 - 2.4 ln(0.025 tanh(Tu / 0.025))                                  (Mack, with Drela's limit)
//! ```
//!
//! The rest is ours. With a = N - N_crit and the intermittency g, which rises from 0 to 1 as a goes from 0 to 4, the
//! equation of nu-tilde gains
//!
//! ```text
//! 0.2 |W| max(c_seed g |W| y^2 - n, 0) - 0.25 (1 - g) |W| (n - 0.3 nu)
//! ```
//!
//! The first term ends by a = 6. The second outweighs any production, so turbulence cannot keep itself up ahead of the
//! front. The 4 and c_seed = 0.002 were fitted to the drag of McGhee's Eppler 387 (NASA TM 4062).

use super::Closure;
use super::elementary::clamp;
use super::wall_law::ROOT_C_MU;
use rans2d_base::simd::{max, min};

/// From this a on, a layer is left to its closure.
pub const TURBULENT: f64 = 6.0;
/// Growth sets in over this much of log10 Re_theta on either side of Re_0.
const ONSET: f64 = 0.08;
/// No laminar layer is fuller than the first. At the second, waves grow as fast as in a free shear layer.
pub const SHAPE_FACTORS: [f64; 2] = [1.9, 12.0];
/// Re_k = u(k) k / nu, from which grains of height k trip a layer (Braslow and Knox, NACA TN 4363).
const TRIPPING_GRAINS: f64 = 600.0;

/// The a at which the intermittency reaches 1.
const BREAKDOWN: f64 = 4.0;
/// Once the waves break down, a gains at least this much in a momentum thickness.
const LEAST_GROWTH: f64 = 0.01;
/// And at most this much from one cell to the next, so that transition takes a few cells however long they are.
const LONGEST_GAIN: f64 = 2.0;
/// nu_t / (|W| y^2) of the turbulence behind a trip. Its peak is about Clauser's 0.0168 U delta*.
const TRIP_SEED: f64 = 0.02;

/// Rises from 0 to 1 between two values of x, with a continuous slope.
#[inline(always)]
pub fn ramp(x: f64, from: f64, to: f64) -> f64 {
    let share = clamp((x - from) * (1.0 / (to - from)), 0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// N_crit under a stream of this turbulence intensity.
pub fn critical_amplification(intensity: f64) -> f64 {
    -8.43 - 2.4 * (0.025 * (intensity / 0.025).tanh()).ln()
}

/// The inverse, for an N_crit above 0.43.
pub fn intensity_for(critical_amplification: f64) -> f64 {
    0.025 * ((-(critical_amplification + 8.43) / 2.4).exp() / 0.025).atanh()
}

/// A boundary layer at one station.
#[derive(Clone, Copy, Debug)]
pub struct BoundaryLayer {
    pub speed: f64,
    pub momentum_thickness: f64,
    pub shape_factor: f64,
}

impl BoundaryLayer {
    /// dN/ds.
    pub fn growth_rate(&self, viscosity: f64) -> f64 {
        let (shape, theta) = (clamp(self.shape_factor, SHAPE_FACTORS[0], SHAPE_FACTORS[1]), self.momentum_thickness);
        let inverse = 1.0 / (shape - 1.0);
        let critical = 0.7 * (14.0 * inverse - 9.24).tanh() + 2.492 * inverse.powf(0.43) + 0.62;
        let slope = 0.028 / inverse - 0.0345 * (-(3.87 * inverse - 2.52).powi(2)).exp();
        let thickening = (6.54 * shape - 14.07) / (shape * shape) + 0.058 * (shape - 4.0).powi(2) * inverse - 0.068;
        let onset = ramp((self.speed * theta / viscosity).log10() - critical, -ONSET, ONSET);
        onset * max(0.5 * slope * thickening, 0.0) / theta
    }

    /// The a that sand grains of this height bring about. They stand in about Blasius's profile, whose slope at the
    /// wall is 0.22 U / theta.
    pub fn tripped_by(&self, roughness: f64, viscosity: f64) -> f64 {
        let reynolds = self.speed * (0.22 * roughness / self.momentum_thickness).tanh() * roughness / viscosity;
        4.0 * (max(reynolds, 1e-10) / TRIPPING_GRAINS).ln()
    }
}

/// a after a `step` along the wall at this dN/ds.
pub fn advanced(a: f64, rate: f64, step: f64, momentum_thickness: f64) -> f64 {
    let gain = step * (rate + ramp(a, 0.0, 1.5) * LEAST_GROWTH / momentum_thickness);
    let to_onset = clamp(-a, 0.0, gain);
    a + to_onset + LONGEST_GAIN * ((gain - to_onset) / LONGEST_GAIN).tanh()
}

/// The a that a trip leaves a layer so many of its lengths behind it, and the share of its seed there.
pub fn behind_trip(lengths: f64) -> [f64; 2] {
    [min(0.5 * BREAKDOWN + 2.0 * lengths, TURBULENT), ramp(lengths, -1.0, 1.0) * (1.0 - ramp(lengths, 2.0, 4.0))]
}

/// The terms that transition adds to the equation of k or of nu-tilde.
#[derive(Clone, Copy)]
pub struct Onset {
    /// The field is k, and stands for nu_t |W| / 0.3.
    is_energy: bool,
    /// The rate at which the field decays in a laminar layer, over |W|, and the nu_t that is left of it there.
    decay: f64,
    trace: f64,
    seed: f64,
}

impl Onset {
    pub fn of(closure: &dyn Closure, viscosity: f64) -> Self {
        // Production is at most 0.14 |W| in Spalart and Allmaras's model, and a third of |W| in those of k and omega.
        let (is_energy, is_own) =
            (!closure.lacks_k(), closure.predicts_transition() && closure.amplitude_field().is_none());
        let [decay, trace] = if is_energy { [0.5, 1e-4] } else { [0.25, 0.3] };
        Self { is_energy, decay: if is_own { 0.0 } else { decay }, trace: trace * viscosity, seed: closure.seed() }
    }

    /// The source and the sink. `trip` is the share of a trip's seed.
    #[inline(always)]
    pub fn terms(self, [a, trip]: [f64; 2], value: f64, vorticity: f64, distance: f64) -> [f64; 2] {
        let intermittency = ramp(a, 0.0, BREAKDOWN);
        let per_eddy_viscosity = if self.is_energy { vorticity * (1.0 / ROOT_C_MU) } else { 1.0 };
        let seed =
            (self.seed * intermittency + TRIP_SEED * trip) * vorticity * distance * distance * per_eddy_viscosity;
        let seeding = if value < seed { 0.2 * vorticity * max(1.0 - ramp(a, 3.0, TURBULENT), trip) } else { 0.0 };
        let decay = self.decay * vorticity * (1.0 - intermittency);
        [seeding * seed + decay * self.trace * per_eddy_viscosity, seeding + decay]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layer(reynolds: f64, shape_factor: f64) -> BoundaryLayer {
        BoundaryLayer { speed: reynolds, momentum_thickness: 1.0, shape_factor }
    }

    #[test]
    fn the_growth_is_that_of_nasas_formulas() {
        // dN/dRe_theta (1 + m) l / 2, worked out apart from this code, for Blasius's layer and for one that separates.
        for (shape_factor, expected) in [(2.59, 0.002_220), (4.0, 0.026_27)] {
            let rate = layer(1000.0, shape_factor).growth_rate(1.0);
            assert!((rate / expected - 1.0).abs() < 1e-3, "{shape_factor}: {rate}");
        }
        // Blasius's layer is stable below Re_theta = 237.
        assert!(layer(195.0, 2.59).growth_rate(1.0) == 0.0 && layer(290.0, 2.59).growth_rate(1.0) > 0.002_22);
    }

    #[test]
    fn macks_relation_has_its_inverse() {
        assert!((critical_amplification(0.0007) - 9.005).abs() < 1e-3);
        for critical in [0.5, 4.0, 14.0] {
            assert!((critical_amplification(intensity_for(critical)) - critical).abs() < 1e-9);
        }
    }
}
