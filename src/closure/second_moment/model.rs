//! The terms of the stress equations, for any pair of pressure-strain models.

use std::sync::Arc;

use super::anisotropy::Anisotropy;
use super::distortion::{Distortion, Rapid};
use super::slow::{self, Slow, viscous_parameter};
use crate::closure::Point;
use crate::closure::kinematics::{outer, plus_transpose, spin};
use crate::closure::launder_sharma::LOG_LAYER_LENGTH;
use crate::simd::min;
use crate::tensor::Tensor;

/// The share of the anisotropy of buoyant production that pressure takes back in isotropic turbulence.
pub const ISOTROPIC_BUOYANT_SHARE: f64 = 0.3;

/// The terms of the stress equations at a point.
#[derive(Clone)]
pub struct SecondMoment {
    pub(super) rapid: Arc<dyn Rapid>,
    pub(in crate::closure) slow: Arc<dyn Slow>,
    /// The two constants of the wall reflection; zero without it.
    pub(super) reflection: [f64; 2],
}

impl SecondMoment {
    pub fn is_two_component(&self) -> bool {
        self.rapid.is_two_component()
    }

    /// The rapid pressure-strain correlation.
    pub fn rapid(&self, point: &Point, stress: Tensor) -> Tensor {
        self.rapid.per_k(&Anisotropy::of_stress(stress), &Distortion::at(point)) * (0.5 * stress.trace())
    }

    /// The slow pressure-strain correlation, less the anisotropic part of the dissipation.
    pub fn slow(&self, point: &Point, stress: Tensor, epsilon: f64) -> Tensor {
        let anisotropy = Anisotropy::of_stress(stress);
        let viscous = viscous_parameter(point, 0.5 * stress.trace(), epsilon);
        slow::correlation(self.slow.coefficients(&anisotropy, viscous), &anisotropy) * epsilon
    }

    /// The rate of change of the stress, without diffusion.
    pub fn rate(&self, point: &Point, stress: Tensor, epsilon: f64) -> Tensor {
        self.other_terms(point, stress, epsilon) + self.rapid(point, stress) + self.slow(point, stress, epsilon)
    }

    /// All of the rate but the rapid and slow parts.
    #[inline(always)]
    pub(super) fn other_terms(&self, point: &Point, stress: Tensor, epsilon: f64) -> Tensor {
        let production = -plus_transpose((point.gradient + 2.0 * spin(point.frame_rotation)) * stress);
        let buoyancy = plus_transpose(outer(point.buoyancy, point.scalar_flux));
        production + buoyancy - ISOTROPIC_BUOYANT_SHARE * buoyancy.deviator()
            + self.wall_reflection(point, stress, epsilon)
            - Tensor::IDENTITY * (2.0 / 3.0 * epsilon)
    }

    /// The form of Launder, Reece and Rodi (Abid and Speziale, Eq. 17):
    /// [c_w1 (eps/k) dev(R) - 2 c_w2 (W R - R W)] k^1.5/(eps y). The length ratio is held to its log-layer
    /// value, since a larger one would undo the return to isotropy.
    #[inline(always)]
    pub fn wall_reflection(&self, point: &Point, stress: Tensor, epsilon: f64) -> Tensor {
        let ([c_w1, c_w2], k) = (self.reflection, 0.5 * stress.trace());
        let turning = plus_transpose(spin(point.angular_velocity(1.0)) * stress);
        (c_w1 * epsilon * (1.0 / k) * stress.deviator() - 2.0 * c_w2 * turning)
            * min(point.length_ratio(k, epsilon), LOG_LAYER_LENGTH)
    }
}
