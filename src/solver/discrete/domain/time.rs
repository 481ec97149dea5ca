//! The time derivative within one implicit step: d(phi)/dt = rate phi - past.

use crate::problem::unknowns::Fields;
use rans2d_base::simd::fill;
use rans2d_numerics::grid::Strip;

/// The default is that of a steady flow.
#[derive(Default)]
pub struct TimeDerivative {
    pub rate: f64,
    /// A grid that only corrects a finer one has none: it is part of that grid's forcing.
    pub past: Option<Past>,
}

/// What the earlier steps add to the derivative, with its sign reversed.
pub struct Past {
    pub fields: Fields,
    /// Likewise for Rhie and Chow's part of the flux, s = F - u.S, which obeys ds/dt + s / D = -C roughness (Choi,
    /// Numer. Heat Transfer A 36, 1999). So a short step neither removes s nor changes a steady flow.
    pub smoothing: [Vec<f64>; 2],
}

impl TimeDerivative {
    /// Takes V d(phi)/dt off the gain of each cell of a strip.
    pub fn subtract(&self, strip: &Strip, slot: usize, volume: &[f64], values: &[f64], gain: &mut [f64]) {
        let rate = self.rate;
        match self.past.as_ref().map(|past| strip.of(&past.fields[slot])) {
            Some(past) => fill!(gain, |cell, gain| gain + volume[cell] * (past[cell] - rate * values[cell])),
            None => fill!(gain, |cell, gain| gain - volume[cell] * rate * values[cell]),
        }
    }
}
