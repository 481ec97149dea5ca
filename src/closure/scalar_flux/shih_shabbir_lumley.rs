//! The rapid and slow pressure-scalar-gradient terms of Shih, Shabbir and Lumley, NASA TM-104413 (1991):
//! Eqs. 3.16, 3.22 to 3.24, and 3.31, which is 3.29 when gamma = 0.
//!
//! The printed C1, C2, C3 = 1.8, -1.8, 4.5 break Eq. 3.14, which needs C2 = -3 C1 and C3 = 2 C1. The repaired
//! form takes 0, as Shih, Lumley and Chen (1990) did. Eq. 3.30 is identically zero as printed; the
//! realizability condition asks for II_d = (1 - tr d^2)/2.
//!
//! beta and gamma are those of the closure's own slow term, as joint realizability needs, or Choi and
//! Lumley's if it has none. H always takes theirs, as in the report: Rotta's would halve f1.
//!
//! Two guards act only far from any measured state. f1 lies between 1 and 100. And where the flux is larger
//! than the variance allows, the coefficients take the variance that it implies, and f1 grows in proportion,
//! which brings the flux back.

use std::sync::Arc;

use super::buoyancy::{Buoyancy, Form};
use super::{Pressure, PressureModel, ScalarPoint, absolute_gradient, combination};
use crate::closure::elementary::{TINY, tanh};
use crate::closure::kinematics::{outer, plus_transpose};
use crate::closure::second_moment::{ChoiLumley, ISOTROPIC_BUOYANT_SHARE, Slow, viscous_parameter};
use crate::closure::{Anisotropy, Coefficients, Model, Point};
use crate::tensor::{Tensor, Vector, dot};

/// The least that a divisor of order 1 may be: they vanish as the stress or the flux reaches a limit.
pub const LEAST_DIVISOR: f64 = 1e-6;

struct ShihShabbirLumley {
    form: Form,
    c: [f64; 3],
    slow: Arc<dyn Slow>,
    has_limiter: bool,
}

pub(super) fn build(form: Form, coefficients: &mut Coefficients, model: &Model) -> Box<dyn PressureModel> {
    let [c1, c2, c3] = if form == Form::Published { [1.8, -1.8, 4.5] } else { [0.0; 3] };
    Box::new(ShihShabbirLumley {
        form,
        c: [coefficients.any("c1", c1), coefficients.any("c2", c2), coefficients.any("c3", c3)],
        slow: model.second_moment.as_ref().map_or_else(|| Arc::new(ChoiLumley) as _, |terms| terms.slow.clone()),
        has_limiter: coefficients.switch("limiter", true),
    })
}

/// The joint state of the stress and the scalar.
pub struct Joint {
    pub anisotropy: Anisotropy,
    pub q2: f64,
    pub variance: f64,
    pub flux: Vector,
    /// (t2 R - f f) over its trace.
    d: Tensor,
}

impl Joint {
    pub fn new(stress: Tensor, variance: f64, flux: Vector) -> Self {
        let (anisotropy, q2) = (Anisotropy::of_stress(stress), stress.trace());
        // Schwarz's inequality in every direction: t2 >= f R^-1 f.
        let adjugate = anisotropy.squared - anisotropy.b / 3.0 + Tensor::IDENTITY * (1.0 / 9.0 + anisotropy.second);
        let implied = 27.0 * dot(flux, adjugate * flux) / (q2 * anisotropy.flatness.max(LEAST_DIVISOR));
        let variance = variance.max(implied).max(dot(flux, flux) / q2).max(TINY);
        let d = stress - outer(flux, flux) / variance;
        Self { anisotropy, q2, variance, flux, d: d / d.trace().max(LEAST_DIVISOR * q2) }
    }

    /// F_d, Eq. 3.19: 1 for isotropy with no flux, 0 where the scalar follows one velocity component.
    pub fn flatness(&self) -> f64 {
        Anisotropy::new(self.d.deviator()).flatness
    }

    /// 2 U_j,k X_ijk, with X of Eq. 3.16.
    pub fn rapid(&self, g: Tensor, [c1, c2, c3]: [f64; 3]) -> Vector {
        let (b, f, root) = (self.anisotropy.b, self.flux, self.flatness().sqrt());
        let [d1, d2, d3] = [0.1 + c1 * root, -0.3 + c2 * root, 0.2 + c3 * root];
        let (gf, fg) = (g * f, g.transpose() * f);
        let nonlinear = [(d1, b * gf), (d2, b * fg), (d2 * b.contract(g), f), (d3, g * (b * f))];
        combination([(0.8, gf), (-0.2, fg), (2.0, combination(nonlinear))])
    }

    /// f1, Eq. 3.31, with H of Appendix C.
    pub fn relaxation(&self, [beta, gamma]: [f64; 2], beta_in_h: f64, time_scale_ratio: f64) -> f64 {
        let (Anisotropy { b, squared, second, .. }, dd) = (self.anisotropy, self.d * self.d);
        let second_d = 0.5 * (1.0 - dd.trace());
        let divisor = (second_d / 3.0 + b.contract(dd - self.d)).max(LEAST_DIVISOR);
        let linear = (beta + gamma * second - 2.0) * second_d / 6.0;
        let nonlinear = 0.5 * gamma * (squared.contract(dd - self.d) - second * second_d);
        let h = 1.1 + 0.55 * (beta_in_h - 1.0) * tanh(4.0 * (time_scale_ratio - 1.0));
        0.5 * beta + time_scale_ratio + (nonlinear - linear) / divisor + h * self.flatness().sqrt()
    }
}

impl PressureModel for ShihShabbirLumley {
    fn at(&self, point: &Point, scalar: &ScalarPoint, time_scale_ratio: f64) -> Pressure {
        let joint = Joint::new(scalar.stress, scalar.variance, point.scalar_flux);
        let viscous = viscous_parameter(point, 0.5 * joint.q2, scalar.epsilon);
        let [slow, [beta_in_h, _]] =
            [&*self.slow, &ChoiLumley].map(|slow| slow.coefficients(&joint.anisotropy, viscous));
        let share = scalar.variance / joint.variance;
        let mut pressure = Pressure {
            flux_source: joint.rapid(absolute_gradient(point), self.c),
            relaxation: joint.relaxation(slow, beta_in_h, time_scale_ratio).clamp(1.0, 100.0) / share.max(0.25),
            stress_source: Tensor::ZERO,
        };
        if point.buoyancy != [0.0; 3] {
            let (taken, stress_source) = self.buoyant_parts(&joint, point.buoyancy);
            pressure.flux_source = combination([(1.0, pressure.flux_source), (-scalar.variance, taken)]);
            pressure.stress_source = stress_source;
        }
        pressure
    }
}

impl ShihShabbirLumley {
    /// Y_ik b_k over the variance, and [`Pressure::stress_source`].
    ///
    /// The exact Y_ik is positive semi-definite and has the variance as its trace, so the first lies in the ball
    /// whose diameter is b. The limiter holds it there, and the second within |b| |f|.
    fn buoyant_parts(&self, joint: &Joint, b: Vector) -> (Vector, Tensor) {
        let (buoyancy, size) = (Buoyancy::new(self.form, joint), dot(b, b));
        let within =
            |bound: f64, square: f64| if self.has_limiter && square > bound { (bound / square).sqrt() } else { 1.0 };
        let from_centre = combination([(1.0 / joint.variance, buoyancy.y2() * b), (-0.5, b)]);
        let of_stress =
            plus_transpose(ISOTROPIC_BUOYANT_SHARE * outer(b, joint.flux) - buoyancy.y3_along(b)).deviator();
        (
            combination([(0.5, b), (within(0.25 * size, dot(from_centre, from_centre)), from_centre)]),
            of_stress * within(size * dot(joint.flux, joint.flux), of_stress.contract(of_stress)),
        )
    }
}
