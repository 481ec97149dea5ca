//! The RNG k-epsilon model: Yakhot, Orszag, Thangam, Gatski and Speziale, Phys. Fluids A 4 (1992).
//!
//! The standard equations with other constants, and with c_epsilon1 lowered by
//!
//! ```text
//! R = eta (1 - eta/eta0) / (1 + beta eta^3),   eta = (k/eps) sqrt(2 S:S),   S = (G + G^T)/2
//! ```

use std::sync::Arc;

use super::k_epsilon::Transport;
use super::two_equation::TwoEquation;
use super::{Balance, Closure, Coefficients, Point, Stress};

struct Rng {
    c_mu: f64,
    eta0: f64,
    beta: f64,
    transport: Transport,
}

pub fn build(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    let transport =
        Transport { c_epsilon1: 1.42, c_epsilon2: 1.68, sigma_k: 0.7194, sigma_epsilon: 0.7194, ..Transport::STANDARD };
    Rng {
        c_mu: coefficients.positive("c_mu", 0.0845),
        eta0: coefficients.positive("eta0", 4.38),
        beta: coefficients.positive("beta", 0.012),
        transport: transport.read(coefficients),
    }
    .into_closure()
}

impl TwoEquation for Rng {
    fn root_c_mu(&self) -> f64 {
        self.c_mu.sqrt()
    }

    #[inline(always)]
    fn stress(&self, _: &Point, k: f64, epsilon: f64) -> Stress {
        Stress::linear(self.c_mu * k * (k / epsilon))
    }

    #[inline(always)]
    fn balances(&self, point: &Point, k: f64, epsilon: f64) -> [Balance; 2] {
        let (eddy_viscosity, squared) = (self.stress(point, k, epsilon).eddy_viscosity, point.strain_rate_squared());
        let eta = k / epsilon * squared.sqrt();
        let r = eta * (1.0 - eta * (1.0 / self.eta0)) / (1.0 + self.beta * eta * eta * eta);
        let transport = Transport { c_epsilon1: self.transport.c_epsilon1 - r, ..self.transport };
        transport.balances(point, k, epsilon, eddy_viscosity, eddy_viscosity * squared)
    }
}
