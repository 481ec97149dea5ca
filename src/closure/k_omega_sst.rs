//! The shear-stress transport model in the form of Menter, Kuntz and Langtry (2003), "SST-2003".
//!
//! ```text
//! nu_t      = a1 k / max(a1 omega, F2 |S|),   |S| = sqrt(2 S:S),   S = (G + G^T)/2
//! P         = min(nu_t |S|^2, production_limit beta* k omega),   beta* = 0.09
//! Dk/Dt     = div((nu + sigma_k nu_t) grad k) + P + B - beta* k omega
//! Domega/Dt = div((nu + sigma_omega nu_t) grad omega) + gamma (P + max(B, 0))/nu_t - beta omega^2 + (1 - F1) CD
//! CD        = 2 sigma_omega2 grad k . grad omega / omega
//! F1        = tanh(min(max(sqrt(k)/(beta* omega y), 500 nu/(omega y^2)), 4 sigma_omega2 k/(max(CD, 0) y^2))^4)
//! F2        = tanh(max(2 sqrt(k)/(beta* omega y), 500 nu/(omega y^2))^2)
//! ```
//!
//! Each coefficient is F1 times that of set 1 plus (1 - F1) times that of set 2. The paper bounds CD
//! in F1 by 1e-10, which has units; here the bound is zero, so that units change nothing. B is the
//! production by buoyancy, which the paper does not have.

use std::sync::Arc;

use super::elementary::{TINY, tanh};
use super::own_layer::match_sublayer;
use super::two_equation::{BETA_STAR, TwoEquation};
use super::{Balance, Closure, Coefficients, Field, Needs, Point, Stress};
use crate::simd::{max, min};

/// The pairs are for the inner layer (k-omega) and the outer one (k-epsilon).
struct Sst {
    sigma_k: [f64; 2],
    sigma_omega: [f64; 2],
    beta: [f64; 2],
    gamma: [f64; 2],
    a1: f64,
    production_limit: f64,
}

pub fn build(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    let mut read = |name, default| coefficients.positive(name, default);
    Sst {
        sigma_k: [read("sigma_k1", 0.85), read("sigma_k2", 1.0)],
        sigma_omega: [read("sigma_omega1", 0.5), read("sigma_omega2", 0.856)],
        beta: [read("beta1", 0.075), read("beta2", 0.0828)],
        gamma: [read("gamma1", 5.0 / 9.0), read("gamma2", 0.44)],
        a1: read("a1", 0.31),
        production_limit: read("production_limit", 10.0),
    }
    .into_closure()
}

/// The turbulent length over the wall distance, and its counterpart in the viscous sublayer.
#[inline(always)]
fn nearness_to_wall(point: &Point, k: f64, omega: f64) -> [f64; 2] {
    let per_distance = 1.0 / max(point.wall_distance, TINY);
    let per_speed = per_distance * (1.0 / omega);
    [k.sqrt() * per_speed * (1.0 / BETA_STAR), 500.0 * point.viscosity * per_speed * per_distance]
}

impl Sst {
    /// k / nu_t: omega, or more where the shear stress would pass a1 k.
    #[inline(always)]
    fn limited_omega(&self, point: &Point, k: f64, omega: f64) -> f64 {
        let [turbulent, viscous] = nearness_to_wall(point, k, omega);
        let argument = max(2.0 * turbulent, viscous);
        max(omega, tanh(argument * argument) * point.strain_rate_squared().sqrt() * (1.0 / self.a1))
    }
}

impl TwoEquation for Sst {
    const SCALE: Field = Field::OMEGA;

    fn sublayer_omega(&self) -> Option<f64> {
        Some(6.0 / self.beta[0])
    }

    fn needs(&self) -> Needs {
        Needs { wall_distance: true, sublayer_error: true, cross_gradient: Some([0, 1]), ..Needs::default() }
    }

    #[inline(always)]
    fn stress(&self, point: &Point, k: f64, omega: f64) -> Stress {
        Stress::linear(k / self.limited_omega(point, k, omega))
    }

    #[inline(always)]
    fn balances(&self, point: &Point, k: f64, omega: f64) -> [Balance; 2] {
        let (per_k, per_omega) = (1.0 / k, 1.0 / omega);
        let cross_diffusion = 2.0 * self.sigma_omega[1] * point.cross_gradient * per_omega;
        let [turbulent, viscous] = nearness_to_wall(point, k, omega);
        let spread = max(cross_diffusion * point.wall_distance * point.wall_distance, TINY);
        let argument = min(max(turbulent, viscous), 4.0 * self.sigma_omega[1] * k / spread);
        let f1 = tanh((argument * argument) * (argument * argument));
        let blend = |[inner, outer]: [f64; 2]| outer + f1 * (inner - outer);

        let limited_omega = self.limited_omega(point, k, omega);
        let eddy_viscosity = k / limited_omega;
        let production =
            min(eddy_viscosity * point.strain_rate_squared(), self.production_limit * BETA_STAR * k * omega);
        let buoyancy = point.buoyant_production();
        let of_k = Balance::split(
            point.viscosity + blend(self.sigma_k) * eddy_viscosity,
            production + buoyancy,
            BETA_STAR * omega,
            per_k,
        );
        let mut of_omega = Balance::split(
            point.viscosity + blend(self.sigma_omega) * eddy_viscosity,
            (1.0 - f1) * cross_diffusion,
            blend(self.beta) * omega,
            per_omega,
        );
        of_omega.source += blend(self.gamma) * (production + max(buoyancy, 0.0)) * limited_omega * per_k;
        [of_k, match_sublayer(of_omega, point, omega * self.beta[0] * (1.0 / 6.0))]
    }
}
