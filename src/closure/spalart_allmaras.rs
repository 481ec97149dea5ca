//! The one-equation model of Spalart and Allmaras, La Recherche Aerospatiale 1 (1994), as NASA's Turbulence Modeling
//! Resource states it: "SA". The unknown n is their nu-tilde. |W| = sqrt(2 W:W), with W = (G - G^T)/2 as seen at rest.
//!
//! ```text
//! nu_t  = n f_v1,   f_v1 = X^3 / (X^3 + c_v1^3),   f_v2 = 1 - X / (1 + X f_v1),   X = n / nu
//! Dn/Dt = c_b1 (f_r1 - f_t2) St n - (c_w1 f_w - c_b1 f_t2 / kappa^2) (n/y)^2
//!         + (div((nu + n) grad n) + c_b2 |grad n|^2) / sigma
//! St    = |W| + n f_v2 / (kappa y)^2,   r = min(n / (St kappa^2 y^2), 10),   g = r + c_w2 (r^6 - r)
//! f_w   = g ((1 + c_w3^6) / (g^6 + c_w3^6))^(1/6),   f_t2 = c_t3 exp(-c_t4 X^2)
//! ```
//!
//! St is kept positive as by Allmaras, Johnson and Spalart (ICCFD7, 2012). f_r1 is 1, unless `rotation_curvature` turns
//! on the correction of Shur, Strelets, Travin and Spalart (2000), "SA-RC". `qcr` turns on the quadratic stress of
//! Spalart (2000), "QCR2000". The model has no k, and no term for buoyancy.
//!
//! Over sand grains of height k_s it is "SA-rough" (Aupoix and Spalart, Int. J. Heat Fluid Flow 24, 2003): y becomes
//! y + 0.03 k_s, X gains 0.5 k_s / y in f_v1, f_v2 = 1 - n / (nu + n f_v1), and dn/dy = n / y on the wall.
//!
//! In a layer of constant stress n = kappa u_tau y down to the wall. The wall law is the velocity of that solution.
//!
//! With [transition](super::transition) it has a second field, N - N_crit, and c_t3 = 0: with f_t2 a layer could stay
//! laminar or turbulent as it began.

use std::sync::Arc;

use super::contract::SEED;
use super::elementary::{TINY, exp, ln};
use super::kinematics::{plus_transpose, spin};
use super::own_layer::OwnLayer;
use super::rows::{map_balances, map_stress};
use super::transition::TURBULENT;
use super::wall_law::{Profile, ROOT_C_MU, WallCell, WallLayer};
use super::{AtWall, Balance, Bounds, Closure, Coefficients, Field, Needs, Point, Row, Stress};
use super::{Values, WallTreatment, values_of};
use rans2d_base::simd::{max, min};
use rans2d_base::tensor::Tensor;

/// How far the origin lies within a rough wall, over the height of its grains.
const ORIGIN: f64 = 0.03;

struct SpalartAllmaras {
    c_b: [f64; 2],
    sigma: f64,
    kappa: f64,
    c_v1: f64,
    c_w: [f64; 3],
    c_t3: f64,
    c_t4: f64,
    /// c_r1 to c_r3, if the correction is on.
    c_r: Option<[f64; 3]>,
    /// Zero without the quadratic stress.
    c_cr1: f64,
    layer: OwnLayer,
    has_transition: bool,
    c_seed: f64,
}

pub fn build(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    read(coefficients, false)
}

pub fn build_with_transition(coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    read(coefficients, true)
}

fn read(coefficients: &mut Coefficients, has_transition: bool) -> Arc<dyn Closure> {
    let c_t3 = if has_transition { 0.0 } else { 1.2 };
    let [c_b1, c_b2, sigma, kappa, c_v1, c_w3] =
        [("c_b1", 0.1355), ("c_b2", 0.622), ("sigma", 2.0 / 3.0), ("kappa", 0.41), ("c_v1", 7.1), ("c_w3", 2.0)]
            .map(|(name, default)| coefficients.positive(name, default));
    let [c_w2, c_t3, c_t4, c_r1, c_r2, c_r3, c_cr1] =
        [("c_w2", 0.3), ("c_t3", c_t3), ("c_t4", 0.5), ("c_r1", 1.0), ("c_r2", 12.0), ("c_r3", 1.0), ("c_cr1", 0.3)]
            .map(|(name, default)| coefficients.non_negative(name, default));
    Arc::new(SpalartAllmaras {
        c_b: [c_b1, c_b2],
        sigma,
        kappa,
        c_v1,
        c_w: [c_b1 / (kappa * kappa) + (1.0 + c_b2) / sigma, c_w2, c_w3],
        c_t3,
        c_t4,
        c_r: coefficients.switch("rotation_curvature", false).then_some([c_r1, c_r2, c_r3]),
        c_cr1: if coefficients.switch("qcr", false) { c_cr1 } else { 0.0 },
        layer: OwnLayer::with_eddy_viscosity(|y| kappa * y * f_v1(kappa * y, c_v1)),
        has_transition,
        c_seed: if has_transition { coefficients.positive("c_seed", SEED) } else { SEED },
    })
}

#[inline(always)]
fn f_v1(ratio: f64, c_v1: f64) -> f64 {
    ratio.powi(3) / (ratio.powi(3) + c_v1.powi(3))
}

/// X, finite even without viscosity.
#[inline(always)]
fn viscosity_ratio(n: f64, viscosity: f64) -> f64 {
    min(n / viscosity, 1e30)
}

/// |W| + `added`, but bent so that it stays above a tenth of |W|.
#[inline(always)]
fn modified_vorticity(vorticity: f64, added: f64) -> f64 {
    let bent = vorticity * (0.49 * vorticity + 0.9 * added) / (-0.5 * vorticity - added);
    vorticity + if added >= -0.7 * vorticity { added } else { bent }
}

/// ```text
/// f_r1 = (1 + c_r1) 2 |S| / (|S| + |W|) (1 - c_r3 atan(c_r2 rt)) - c_r1,   rt = 2 (W S) : DS/Dt / ((|S|^2 + |W|^2)/2)^2
/// ```
#[inline(always)]
fn f_r1([c_r1, c_r2, c_r3]: [f64; 3], point: &Point) -> f64 {
    let (strain, squares) = (point.strain(), [point.strain_rate_squared(), point.rotation_rate_squared(1.0)]);
    let change = Tensor::from_components(point.strain_change) + plus_transpose(spin(point.frame_rotation) * strain);
    let mean_square = max(0.5 * (squares[0] + squares[1]), TINY);
    let turning = 2.0 * (spin(point.angular_velocity(1.0)) * strain).contract(change) / (mean_square * mean_square);
    let share = squares[0].sqrt() / max(squares[0].sqrt() + squares[1].sqrt(), TINY);
    (1.0 + c_r1) * 2.0 * share * (1.0 - c_r3 * (c_r2 * turning).atan()) - c_r1
}

impl SpalartAllmaras {
    /// `height` is above the wall, not above the origin within it.
    #[inline(always)]
    fn damping(&self, ratio: f64, height: f64, roughness: f64) -> f64 {
        f_v1(ratio + 0.5 * roughness / max(height + ORIGIN * roughness, TINY), self.c_v1)
    }

    /// 1 + nu_t in a layer of constant stress. All is in wall units.
    fn viscosity_in_layer(&self, height: f64, roughness: f64) -> f64 {
        let ratio = self.kappa * (height + ORIGIN * roughness);
        1.0 + ratio * self.damping(ratio, height, roughness)
    }

    /// The velocity there, by the midpoint rule in the logarithm of the height.
    fn velocity_in_layer(&self, height: f64, roughness: f64) -> f64 {
        const STEPS: i32 = 24;
        let offset = 1.0 + ORIGIN * roughness;
        let step = (height / offset).ln_1p() / f64::from(STEPS);
        let middles = (0..STEPS).map(|place| offset * (step * (f64::from(place) + 0.5)).exp_m1());
        middles.map(|middle| step * (middle + offset) / self.viscosity_in_layer(middle, roughness)).sum()
    }

    #[inline(always)]
    fn f_w(&self, r: f64) -> f64 {
        let [_, c_w2, c_w3] = self.c_w;
        let g = r + c_w2 * (r.powi(6) - r);
        g * exp(ln((1.0 + c_w3.powi(6)) / (g.powi(6) + c_w3.powi(6))) * (1.0 / 6.0))
    }

    #[inline(always)]
    fn balance(&self, point: &Point, n: f64, f_r1: f64) -> [Balance; 1] {
        let ([c_b1, c_b2], ratio) = (self.c_b, viscosity_ratio(n, point.viscosity));
        let f_v2 = 1.0 - ratio / (1.0 + ratio * self.damping(ratio, point.wall_distance, point.roughness));
        let f_t2 = self.c_t3 * exp(-self.c_t4 * ratio * ratio);
        // The vorticity of a log layer that has this n at this height.
        let log_rate = n / max((self.kappa * (point.wall_distance + ORIGIN * point.roughness)).powi(2), TINY);
        let vorticity = modified_vorticity(point.rotation_rate_squared(1.0).sqrt(), f_v2 * log_rate);
        let f_w = self.f_w(min(log_rate / vorticity, 10.0));
        let growth = c_b1 * (f_r1 - f_t2) * vorticity * (1.0 + point.production_excess[1]);
        let decay = (self.c_w[0] * self.kappa.powi(2) * f_w - c_b1 * f_t2) * log_rate;
        [Balance {
            diffusivity: (point.viscosity + n) * (1.0 / self.sigma),
            source: (max(growth, 0.0) + max(-decay, 0.0)) * n + c_b2 / self.sigma * point.cross_gradient,
            sink: max(decay, 0.0) + max(-growth, 0.0),
        }]
    }
}

impl Closure for SpalartAllmaras {
    fn fields(&self) -> Vec<Field> {
        let nu_tilde = Field {
            bounds: Bounds::Positive,
            at_wall: AtWall::Value { diffusivity: 1.0 / self.sigma },
            size: |speed, width| 1e-3 * speed * width,
            // In the log layer the destruction goes as n^2 f_w, and f_w as r^2.5.
            loss_slope: 4.5,
            ..Field::plain("nu_tilde")
        };
        // It goes a third of the way at a time. Its size keeps it from ruling the acceleration.
        let amplitude =
            Field { is_convected: false, size: |_, _| 50.0, loss_slope: 3.0, ..Field::plain("log_amplitude") };
        [nu_tilde].into_iter().chain(self.has_transition.then_some(amplitude)).collect()
    }

    fn wall_treatment(&self) -> WallTreatment {
        WallTreatment::Blended
    }

    fn predicts_transition(&self) -> bool {
        self.has_transition
    }

    fn seed(&self) -> f64 {
        self.c_seed
    }

    fn amplitude_field(&self) -> Option<usize> {
        self.has_transition.then_some(1)
    }

    fn wall_layer(&self, cell: &WallCell, &[n, ..]: &Values) -> WallLayer {
        let (origin, height) = (ORIGIN * cell.roughness, cell.distance + ORIGIN * cell.roughness);
        let per_length = n / (self.kappa * cell.viscosity * height);
        let [y_plus, roughness_plus] = [cell.distance, cell.roughness].map(|length| length * per_length);
        let smooth = WallLayer { profile: self.layer.profile(y_plus), per_length, ..WallLayer::VISCOUS };
        if roughness_plus == 0.0 {
            return smooth;
        }
        // As a ratio, so that the law of the smooth wall is its limit.
        let friction = smooth.profile.friction * self.velocity_in_layer(y_plus, 0.0)
            / self.velocity_in_layer(y_plus, roughness_plus);
        let on_wall = n * origin / height;
        WallLayer {
            profile: Profile { friction, slope: friction / self.viscosity_in_layer(y_plus, roughness_plus) },
            leak: (cell.viscosity + on_wall) / (self.sigma * height * 2.0 * cell.distance),
            values: values_of([on_wall]),
            ..smooth
        }
    }

    fn eddy_viscosity_in_layer(&self, y_plus: f64, roughness_plus: f64) -> f64 {
        self.viscosity_in_layer(y_plus, roughness_plus) - 1.0
    }

    fn needs(&self) -> Needs {
        Needs {
            wall_distance: true,
            roughness: true,
            cross_gradient: Some([0, 0]),
            strain_change: self.c_r.is_some(),
            remainder: self.c_cr1 > 0.0,
            ..Needs::default()
        }
    }

    /// The n that gives the eddy viscosity 0.09 k^2 / epsilon. Newton's method comes down on it from above.
    fn values_from(&self, k: f64, epsilon: f64, viscosity: f64) -> Values {
        let (eddy_viscosity, cube) = ((ROOT_C_MU * k).powi(2) / epsilon, (self.c_v1 * viscosity).powi(3));
        let newton = |n: f64, _| {
            n - (n.powi(3) * (n - eddy_viscosity) - eddy_viscosity * cube) / (n * n * (4.0 * n - 3.0 * eddy_viscosity))
        };
        let n = (0..8).fold(eddy_viscosity + (eddy_viscosity * cube).powf(0.25), newton);
        values_of([n, if self.has_transition { TURBULENT } else { 0.0 }])
    }

    fn k_and_epsilon(&self, _: &Values) -> (f64, f64) {
        (0.0, 0.0)
    }

    /// The quadratic part is c_cr1 (O t - t O), with t = 2 nu_t S and O = 2 W / sqrt(G:G).
    #[inline(always)]
    fn stress(&self, point: &Point, &[n, ..]: &Values) -> Stress {
        let eddy_viscosity =
            n * self.damping(viscosity_ratio(n, point.viscosity), point.wall_distance, point.roughness);
        let size = max(0.5 * (point.strain_rate_squared() + point.rotation_rate_squared(1.0)), TINY).sqrt();
        let turned = plus_transpose(spin(point.angular_velocity(1.0)) * point.strain());
        Stress { eddy_viscosity, remainder: turned * (4.0 * self.c_cr1 * eddy_viscosity / size) }
    }

    fn stress_row(&self, row: &Row, eddy_viscosity: &mut [f64], remainder: Option<[&mut [f64]; 6]>) {
        map_stress(
            row,
            eddy_viscosity,
            remainder,
            #[inline(always)]
            |point, values| self.stress(point, values),
        );
    }

    fn balance_row(&self, row: &Row, balances: &mut [[&mut [f64]; 3]]) {
        // No term at a point moves N.
        balances[1..].as_flattened_mut().iter_mut().for_each(|terms| terms.fill(0.0));
        match self.c_r {
            Some(c_r) => map_balances(row, balances, |point, &[n, ..]| self.balance(point, n, f_r1(c_r, point))),
            None => map_balances(
                row,
                balances,
                #[inline(always)]
                |point, &[n, ..]| self.balance(point, n, 1.0),
            ),
        }
    }
}
