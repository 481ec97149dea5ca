//! The realizable algebraic stress model of Shih, Zhu and Lumley, NASA TM-106513 (1994), Eq. 3.
//!
//! ```text
//! u_i u_j = (2/3) k I - 2 nu_t S + (k^3/eps^2) dev[c_tau1 (G G + G^T G^T) + c_tau2 G G^T + c_tau3 G^T G] / (a2 + eta^3 + xi^3)
//! nu_t    = (2/3) / (a1 + eta) k^2/eps
//! eta     = (k/eps) sqrt(2 S:S),   xi = (k/eps) sqrt(2 W*:W*),   W*_ij = W_ij + c_rotation e_mji omega_m
//! ```
//!
//! G_ij = dU_i/dx_j, and S and W are its halves. k and epsilon obey the standard equations, with the
//! production of the whole stress. With W x = w × x, the quadratic terms are evaluated in the cheaper form
//!
//! ```text
//! dev[(2 c_tau1 + c_tau2 + c_tau3) S S + (2 c_tau1 - c_tau2 - c_tau3) w w^T] + (c_tau2 - c_tau3) (W S - S W)
//! ```
//!
//! A frame that turns at omega adds exactly e_mji omega_m to W, so c_rotation = 1 would make W* the
//! rotation that an observer at rest sees. The report prints 4, without a derivation, and that is the
//! default: the frame then counts four times as much as the fluid's own rotation. It enters xi alone;
//! the quadratic terms take G in the turning frame. So the stress depends on the frame, and in plane
//! flow, where those terms do no work, frame rotation leaves the production of k as it is.

use std::sync::Arc;

use super::k_epsilon::Transport;
use super::kinematics::{outer, plus_transpose};
use super::two_equation::TwoEquation;
use super::{Balance, Closure, Coefficients, Needs, Point, Stress};
use rans2d_base::tensor::{Tensor, cross};

struct ShihZhuLumley {
    a1: f64,
    a2: f64,
    c_tau: [f64; 3],
    c_rotation: f64,
    transport: Transport,
}

pub fn build(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    ShihZhuLumley {
        a1: coefficients.positive("a1", 5.5),
        a2: coefficients.positive("a2", 1000.0),
        c_tau: [coefficients.any("c_tau1", -4.0), coefficients.any("c_tau2", 13.0), coefficients.any("c_tau3", -2.0)],
        c_rotation: coefficients.any("c_rotation", 4.0),
        transport: Transport::STANDARD.read(coefficients),
    }
    .into_closure()
}

impl ShihZhuLumley {
    /// The stress but for the term in W S - S W, which does no work; and the factor of that term.
    #[inline(always)]
    fn working_stress(&self, point: &Point, k: f64, epsilon: f64) -> (Stress, f64) {
        let (time, [c_tau1, c_tau2, c_tau3]) = (k / epsilon, self.c_tau);
        let eta = time * point.strain_rate_squared().sqrt();
        let xi = time * point.rotation_rate_squared(self.c_rotation).sqrt();
        let size = k * time * time / (self.a2 + eta * eta * eta + xi * xi * xi);
        let (s, w) = (point.gradient.symmetric(), point.own_angular_velocity());
        let quadratic = (2.0 * c_tau1 + c_tau2 + c_tau3) * (s * s) + (2.0 * c_tau1 - c_tau2 - c_tau3) * outer(w, w);
        let eddy_viscosity = 2.0 / 3.0 * k * time / (self.a1 + eta);
        (Stress { eddy_viscosity, remainder: quadratic.deviator() * size }, (c_tau2 - c_tau3) * size)
    }
}

impl TwoEquation for ShihZhuLumley {
    const HAS_PLANE_LOOPS: bool = true;

    fn needs(&self) -> Needs {
        Needs { remainder: true, ..Needs::default() }
    }

    #[inline(always)]
    fn stress(&self, point: &Point, k: f64, epsilon: f64) -> Stress {
        let (stress, factor) = self.working_stress(point, k, epsilon);
        let (Tensor([x, y, z]), w) = (point.gradient.symmetric(), point.own_angular_velocity());
        let commutator = plus_transpose(Tensor([cross(w, x), cross(w, y), cross(w, z)]));
        Stress { remainder: stress.remainder + factor * commutator, ..stress }
    }

    #[inline(always)]
    fn balances(&self, point: &Point, k: f64, epsilon: f64) -> [Balance; 2] {
        let (stress, _) = self.working_stress(point, k, epsilon);
        self.transport.balances(point, k, epsilon, stress.eddy_viscosity, stress.production(point))
    }
}
