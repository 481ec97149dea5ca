//! What a hidden unit makes of its weighted sum z.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use crate::elementary::{exp, ln, polynomial, tanh};
use rans2d_base::simd::{fill, max};

/// The slope of `leaky_relu` below zero, as in PyTorch and JAX.
const LEAK: f64 = 0.01;
/// `gelu_tanh` is z sigmoid(a z + b z^3), with a = sqrt(8/pi) and b = 0.044715 a.
const GELU: [f64; 2] = [1.595_769_121_605_730_8, 0.044715 * 1.595_769_121_605_730_8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activation {
    Tanh,
    Sigmoid,
    Relu,
    LeakyRelu,
    Elu,
    Softplus,
    Silu,
    Gelu,
    GeluTanh,
}

impl Activation {
    pub const NAMED: &[(&str, Self)] = &[
        ("tanh", Self::Tanh),
        ("sigmoid", Self::Sigmoid),
        ("relu", Self::Relu),
        ("leaky_relu", Self::LeakyRelu),
        ("elu", Self::Elu),
        ("softplus", Self::Softplus),
        ("silu", Self::Silu),
        ("gelu", Self::Gelu),
        ("gelu_tanh", Self::GeluTanh),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    pub(super) fn apply(self, sums: &[f64], values: &mut [f64]) {
        let sums = &sums[..values.len()];
        macro_rules! each {
            (|$z:ident| $value:expr) => {
                fill!(values, |at| {
                    let $z = sums[at];
                    $value
                })
            };
        }
        match self {
            Self::Tanh => each!(|z| tanh(z)),
            Self::Sigmoid => each!(|z| sigmoid(z)),
            Self::Relu => each!(|z| max(z, 0.0)),
            Self::LeakyRelu => each!(|z| max(z, LEAK * z)),
            Self::Elu => each!(|z| if z > 0.0 { z } else { exp(z) - 1.0 }),
            Self::Softplus => each!(|z| max(z, 0.0) + ln(1.0 + exp(-z.abs()))),
            Self::Silu => each!(|z| z * sigmoid(z)),
            Self::Gelu => each!(|z| z * normal_share(z)),
            Self::GeluTanh => each!(|z| z * sigmoid(z * (GELU[0] + GELU[1] * z * z))),
        }
    }

    pub(super) fn slope(self, z: f64) -> f64 {
        let of_gated = |gate: f64, rate: f64| gate * (1.0 + z * rate * (1.0 - gate));
        match self {
            Self::Tanh => 1.0 - tanh(z).powi(2),
            Self::Sigmoid => sigmoid(z) * sigmoid(-z),
            Self::Relu | Self::LeakyRelu | Self::Elu if z > 0.0 => 1.0,
            Self::Relu => 0.0,
            Self::LeakyRelu => LEAK,
            Self::Elu => exp(z),
            Self::Softplus => sigmoid(z),
            Self::Silu => of_gated(sigmoid(z), 1.0),
            Self::Gelu => normal_share(z) + z * exp(-0.5 * z * z) / TAU.sqrt(),
            Self::GeluTanh => of_gated(sigmoid(z * (GELU[0] + GELU[1] * z * z)), GELU[0] + 3.0 * GELU[1] * z * z),
        }
    }
}

#[inline(always)]
fn sigmoid(z: f64) -> f64 {
    1.0 / (1.0 + exp(-z))
}

/// The normal distribution function, to 1e-7: Abramowitz and Stegun, 7.1.26.
#[inline(always)]
fn normal_share(z: f64) -> f64 {
    let t = 1.0 / (1.0 + 0.3275911 * FRAC_1_SQRT_2 * z.abs());
    let series = polynomial(t, [0.254829592, -0.284496736, 1.421413741, -1.453152027, 1.061405429]);
    0.5 + (0.5 - 0.5 * t * series * exp(-0.5 * z * z)).copysign(z)
}
