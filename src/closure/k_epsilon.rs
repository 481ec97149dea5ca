//! The standard k-epsilon model: Launder and Spalding, Comput. Methods Appl. Mech. Eng. 3 (1974).
//!
//! ```text
//! nu_t      = c_mu k^2/epsilon
//! Dk/Dt     = div((nu + nu_t/sigma_k) grad k) + P + B - epsilon
//! Deps/Dt   = div((nu + nu_t/sigma_epsilon) grad eps) + (eps/k) (c_epsilon1 (P + c_epsilon3 max(B, 0)) - c_epsilon2 eps)
//! ```
//!
//! P is the production by the mean gradient and B that by buoyancy. The paper has no B: as is usual,
//! it feeds epsilon only where the stratification is unstable. Most other models share these equations.

use std::sync::Arc;

use super::elementary::TINY;
use super::two_equation::TwoEquation;
use super::{Balance, Closure, Coefficients, Point, Stress};
use rans2d_base::simd::max;

/// The transport equations of k and epsilon, for any stress relation.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    pub c_epsilon1: f64,
    pub c_epsilon2: f64,
    pub c_epsilon3: f64,
    pub sigma_k: f64,
    pub sigma_epsilon: f64,
}

impl Transport {
    pub const STANDARD: Self =
        Self { c_epsilon1: 1.44, c_epsilon2: 1.92, c_epsilon3: 1.0, sigma_k: 1.0, sigma_epsilon: 1.3 };

    /// These defaults, with the user's overrides.
    pub fn read(self, coefficients: &mut Coefficients) -> Self {
        let sources = self.read_sources(coefficients);
        Self {
            sigma_k: coefficients.positive("sigma_k", self.sigma_k),
            sigma_epsilon: coefficients.positive("sigma_epsilon", self.sigma_epsilon),
            ..sources
        }
    }

    /// Likewise, for a model that has its own coefficients of diffusion.
    pub fn read_sources(self, coefficients: &mut Coefficients) -> Self {
        Self {
            c_epsilon1: coefficients.positive("c_epsilon1", self.c_epsilon1),
            c_epsilon2: coefficients.positive("c_epsilon2", self.c_epsilon2),
            c_epsilon3: coefficients.non_negative("c_epsilon3", self.c_epsilon3),
            ..self
        }
    }

    #[inline(always)]
    pub fn balances(&self, point: &Point, k: f64, epsilon: f64, eddy_viscosity: f64, production: f64) -> [Balance; 2] {
        let per_k = 1.0 / k;
        let frequency = epsilon * per_k;
        let (buoyancy, [production, of_epsilon]) = (point.buoyant_production(), point.corrected(production));
        let feed = self.c_epsilon1 * (of_epsilon + self.c_epsilon3 * max(buoyancy, 0.0));
        [
            Balance::split(
                point.viscosity + eddy_viscosity * (1.0 / self.sigma_k),
                production + buoyancy,
                frequency,
                per_k,
            ),
            Balance {
                diffusivity: point.viscosity + eddy_viscosity * (1.0 / self.sigma_epsilon),
                source: frequency * max(feed, 0.0),
                sink: self.c_epsilon2 * frequency + max(-feed, 0.0) * per_k,
            },
        ]
    }
}

/// How far k has fallen short of the epsilon y^2 / nu that goes with the homogeneous part of epsilon at a wall: 0
/// there, and 1 far from it. In a laminar layer it nears 1 much sooner than in a turbulent one.
#[inline(always)]
pub fn starvation(point: &Point, k: f64, epsilon: f64) -> f64 {
    max(1.0 - point.viscosity * k / max(epsilon * point.wall_distance * point.wall_distance, TINY), 0.0).powi(2)
}

struct KEpsilon {
    c_mu: f64,
    transport: Transport,
}

pub fn build(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    KEpsilon { c_mu: coefficients.positive("c_mu", 0.09), transport: Transport::STANDARD.read(coefficients) }
        .into_closure()
}

pub fn standard_k_epsilon() -> Arc<dyn Closure> {
    build(&mut Coefficients::new(&[]))
}

impl TwoEquation for KEpsilon {
    fn root_c_mu(&self) -> f64 {
        self.c_mu.sqrt()
    }

    #[inline(always)]
    fn stress(&self, _: &Point, k: f64, epsilon: f64) -> Stress {
        Stress::linear(self.c_mu * k * k / epsilon)
    }

    #[inline(always)]
    fn balances(&self, point: &Point, k: f64, epsilon: f64) -> [Balance; 2] {
        let eddy_viscosity = self.stress(point, k, epsilon).eddy_viscosity;
        self.transport.balances(point, k, epsilon, eddy_viscosity, eddy_viscosity * point.strain_rate_squared())
    }
}
