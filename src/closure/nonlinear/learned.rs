//! SST with corrections that were fitted through the solver to ducts and periodic hills of the Closure Challenge
//! (McConkey and others, 2026). People cite it by its name, so it must not change.
//!
//! The quadratic terms drive secondary flow, and n1 and n2 reshape the buffer layer slightly. All else vanishes in
//! parallel shear, and fades away from walls and at a high Reynolds number. The limiter keeps the stress realizable.

use std::sync::Arc;

use super::on_sst::built_in;
use crate::{Closure, Coefficients};

const FORMULAS: [(&str, &str); 11] = [
    // Where the corrections act: near a wall, beyond its buffer layer, at a moderate Reynolds number and strain.
    ("g1", "l_y^2 / (l_y^2 + 0.2) / (1 + (100 / re_y)^2 + (re_y / re_y_max)^4) / (1 + (eta / 8)^4)"),
    // The excess of rotation over strain, and g1 where that is not small.
    ("g2", "(xi^2 - eta^2) / (xi^2 + eta^2 + 2)"),
    ("g3", "g1 * g2^2 / (g2^2 + q_min^2)"),
    // A shear layer that has left the wall; strain beyond equilibrium; eddies that are too small to reach the wall.
    ("g4", "eta^2 / (eta^2 + 9 * l_y^4 + 0.01)"),
    ("g5", "max(eta - 3.4, 0) / (eta + 0.01)"),
    ("g6", "1 / (1 + l_y^2)"),
    (
        "f_mu",
        "1 + g1 * g2 * (m1 + m2 * g2 + m3 * g4 + m4 * g6) \
         + n1 * (40 * re_y / (400 + re_y^2))^2 + n2 * (160 * re_y / (6400 + re_y^2))^2",
    ),
    ("beta1", "b1 / (30 + eta^2 + xi^2)"),
    ("beta2", "b2 / (30 + eta^2 + xi^2)"),
    ("f_k", "1 + g3 * (k1 + k2 * g2 + k3 * g4 + k4 * g5 + k5 * g6)"),
    ("f_omega", "1 + g3 * (w1 + w2 * g2 + w3 * g4 + w4 * g5 + w5 * g6) + w6 * g2 / (1 + (re_y / 150)^2)"),
];

#[rustfmt::skip]
const FITTED: [(&str, f64); 19] = [
    ("b1", -0.5), ("b2", 1.15), ("n1", -0.04), ("n2", 0.06),
    ("m1", 0.174), ("m2", -0.198), ("m3", -1.61), ("m4", -2.22),
    ("k1", 0.236), ("k2", -3.33), ("k3", 1.38), ("k4", -3.11), ("k5", 0.294),
    ("w1", 0.924), ("w2", 1.11), ("w3", 0.416), ("w4", 2.1), ("w5", -0.0803), ("w6", -0.491),
];
const RE_Y_MAX: f64 = 1610.0;
const Q_MIN: f64 = 0.03;

pub fn build(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    let mut constants = FITTED.map(|(name, value)| (name.to_owned(), coefficients.any(name, value))).to_vec();
    for (name, value) in [("re_y_max", RE_Y_MAX), ("q_min", Q_MIN)] {
        constants.push((name.into(), coefficients.positive(name, value)));
    }
    built_in(&FORMULAS, &constants, coefficients)
}
