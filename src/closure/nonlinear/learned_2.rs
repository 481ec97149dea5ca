//! SST with corrections that were fitted through the solver to ducts and periodic hills of the Closure Challenge
//! (McConkey and others, 2026), and to channels. `validation/closure_challenge.py fit` gives these coefficients.
//!
//! The b's drive secondary flow, with a tensor of the wall's normal; that idea is from Yang's entry to the challenge.
//! The n's reshape a wall layer. The m's, k's and w's act where the flow is not parallel, near a wall, at a moderate
//! Reynolds number. The stress depends on no gradient of k or of the pressure, since that stalls a run on a fine grid.

use std::sync::Arc;

use super::on_sst::built_in;
use crate::{Closure, Coefficients};

const FORMULAS: [(&str, &str); 17] = [
    // Three signs that the flow is not parallel: rotation beyond strain, strain normal to the wall, and a pressure
    // gradient across it. g4 is 0 without any of them, and tends to 1.
    ("g1", "(xi^2 - eta^2) / (xi^2 + eta^2 + 2)"),
    ("g2", "s_nn / sqrt(s_nn^2 + 2)"),
    ("g3", "grad_p_n / (grad_p + 3)"),
    ("g4", "1 - 0.05 / (0.05 + 4 * g1^2 + g2^2 + g3^2)"),
    // Strain beyond equilibrium; the size of the eddies against the wall distance; eddies that are larger than it.
    ("g5", "(eta^2 - 11) / (eta^2 + 11)"),
    ("g6", "(l_y^2 - 3) / (l_y^2 + 3)"),
    ("g7", "1 - 150 / (l_y^4 + 150)"),
    // The slope of k away from the wall; the Reynolds number; the buffer layer.
    ("g8", "grad_k_n / sqrt(grad_k^2 + 4)"),
    ("g9", "(re_y - 300) / (re_y + 300)"),
    ("g10", "(40 * re_y / (400 + re_y^2))^2"),
    // Near a wall; and there at a moderate Reynolds number.
    ("g11", "l_y^2 / (l_y^2 + 0.2)"),
    ("g12", "g11 / (1 + (re_y / 3000)^2)"),
    ("beta_b", "g11 * (1 - g7) * (1 - corner^2) * (b1 + b2 * g5 + b3 / (1 + (re_y / 40)^2)) / (g_tn^2 + 1)"),
    ("beta_n", "m4 * g12 * g7"),
    ("f_mu", "exp(n1 * g10 + n2 * (160 * re_y / (6400 + re_y^2))^2 + g12 * g7 * (m1 + m2 * g7 + m3 * g9))"),
    (
        "f_k",
        "exp(n3 * g10 + n4 * (1 - g4) * corner^2 / (1 + (re_y / 40)^2) + g12 * (g4 * (k1 * g5 + k2 * g6 \
         + k3 * g6^2 + k4 * corner) + k5 * g1 + k6 * g2 * g6 + k7 * g7 * g9 + (k8 * g6^2 \
         + k9 * g7) * grad_p^2 / (grad_p^2 + 9)))",
    ),
    (
        "f_omega",
        "exp(n5 * g10 + n6 * (1 - g4) * g11 * g8 + g12 * (g4 * (w1 + w2 * g5 + w3 * g6 \
         + w4 * grad_p_t / (grad_p + 3) / (g_tn + 1)) + w5 * g1 + w6 * g2 * g6 + (w7 * g2 + w8 * g3) * g8))",
    ),
];

#[rustfmt::skip]
const FITTED: [(&str, f64); 30] = [
    ("b1", 0.563), ("b2", -0.953), ("b3", -0.324),
    ("n1", -0.172), ("n2", 0.192), ("n3", 0.057), ("n4", -0.465), ("n5", -0.062), ("n6", -0.022),
    ("m1", -0.157), ("m2", -0.928), ("m3", 0.672), ("m4", -0.297),
    ("k1", 0.104), ("k2", -0.025), ("k3", 0.624), ("k4", -0.443), ("k5", -1.028), ("k6", -1.048),
    ("k7", 0.038), ("k8", -0.054), ("k9", 0.162),
    ("w1", 0.203), ("w2", -0.001), ("w3", 0.093), ("w4", -0.58), ("w5", 0.163), ("w6", 0.743),
    ("w7", 0.374), ("w8", 0.056),
];

pub fn build(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    let constants = FITTED.map(|(name, value)| (name.to_owned(), coefficients.any(name, value)));
    built_in(&FORMULAS, &constants, coefficients)
}
