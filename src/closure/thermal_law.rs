//! The law of the wall for a scalar, with the sublayer resistance P of Jayatilleke (1969):
//!
//! ```text
//! T+ = Pr y+ in the sublayer,   T+ = Pr_t (u+ + P) in the log layer
//! P  = 9.24 ((Pr/Pr_t)^0.75 - 1) (1 + 0.28 exp(-0.007 Pr/Pr_t))
//! ```
//!
//! The two are joined as those of the velocity are. Sand grains lower the E of the log law to E_r, and make P
//! 3.15 Pr^0.695 (1/E_r - 1/E)^0.359 + (E_r/E)^0.6 P; that formula is unverified.

use super::wall_law::{E, KAPPA, Profile, rough_e};

#[derive(Clone, Copy, Debug)]
pub struct ThermalLaw {
    /// Pr / Pr_t.
    ratio: f64,
    /// P of a smooth wall.
    resistance: f64,
    /// 3.15 Pr^0.695.
    rough_factor: f64,
}

impl ThermalLaw {
    pub fn new(prandtl: f64, turbulent_prandtl: f64) -> Self {
        let ratio = prandtl / turbulent_prandtl;
        let resistance = 9.24 * (ratio.powf(0.75) - 1.0) * (1.0 + 0.28 * (-0.007 * ratio).exp());
        Self { ratio, resistance, rough_factor: 3.15 * prandtl.powf(0.695) }
    }

    /// Its `friction` is the flux over what conduction alone would give, Pr y+ / T+.
    pub fn profile(self, y_plus: f64, roughness_plus: f64) -> Profile {
        let e = rough_e(roughness_plus);
        let resistance = match roughness_plus > 0.0 {
            true => self.rough_factor * (1.0 / e - 1.0 / E).powf(0.359) + (e / E).powf(0.6) * self.resistance,
            false => self.resistance,
        };
        // ln(1 + exp(x)) and its derivative, in a form that an oil's resistance cannot overflow.
        let x = (e * y_plus).max(1e-9).ln() + KAPPA * resistance;
        let small = (-x.abs()).exp();
        let (logarithm, derivative) = (x.max(0.0) + small.ln_1p(), if x > 0.0 { 1.0 } else { small } / (1.0 + small));
        Profile::joined(self.ratio * y_plus, logarithm, derivative)
    }

    /// The same for a wall cell whose centre lies at `y_plus`, in a layer with this `eddy_viscosity` over nu.
    ///
    /// In the buffer layer nu_t is far from linear, and the mean of the first two cells overstates it on the face
    /// between them. At a high Prandtl number much of the whole resistance lies there. The wall cell takes what is lost.
    pub fn in_wall_cell(self, y_plus: f64, roughness_plus: f64, eddy_viscosity: impl Fn(f64) -> f64) -> Profile {
        let Profile { friction, slope } = self.profile(y_plus, roughness_plus);
        let [own, on_face, next] = [1.0, 2.0, 3.0].map(|height| 1.0 + self.ratio * eddy_viscosity(height * y_plus));
        let lost = (2.0 / on_face - 4.0 / (own + next)).max(0.0);
        let share = 1.0 / (1.0 + lost * friction);
        Profile { friction: share * friction, slope: share * slope }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn t_plus(prandtl: f64, y_plus: f64, roughness_plus: f64) -> f64 {
        prandtl * y_plus / ThermalLaw::new(prandtl, 0.85).profile(y_plus, roughness_plus).friction
    }

    #[test]
    fn it_has_conduction_and_the_log_law_as_its_limits() {
        for (prandtl, resistance) in [(0.025, -10.99), (0.71, -1.492), (7.0, 45.11), (5000.0, 6197.1)] {
            assert!((t_plus(prandtl, 0.2, 0.0) / (0.2 * prandtl) - 1.0).abs() < 1e-3, "Pr {prandtl}");
            let log_law = 0.85 * ((E * 1e5_f64).ln() / KAPPA + resistance);
            assert!((t_plus(prandtl, 1e5, 0.0) / log_law - 1.0).abs() < 1e-3, "Pr {prandtl}");
        }
    }

    #[test]
    fn its_slope_is_its_derivative_through_the_buffer_layer() {
        for (prandtl, roughness_plus) in [(0.025, 0.0), (0.71, 0.0), (0.71, 20.0), (7.0, 0.0)] {
            for y_plus in (1..400).map(|step| 0.25 * f64::from(step)) {
                let rise = t_plus(prandtl, y_plus * 1.0001, roughness_plus) / t_plus(prandtl, y_plus, roughness_plus);
                let slope = ThermalLaw::new(prandtl, 0.85).profile(y_plus, roughness_plus).slope;
                assert!((rise.ln() / 1.0001_f64.ln() - slope).abs() < 1e-3, "Pr {prandtl}, y+ {y_plus}");
            }
        }
    }

    #[test]
    fn roughness_raises_the_friction_more_than_the_heat_transfer() {
        let friction = Profile::new(500.0, 100.0).friction / Profile::new(500.0, 0.0).friction;
        let transfer = t_plus(0.71, 500.0, 0.0) / t_plus(0.71, 500.0, 100.0);
        assert!(1.0 < transfer && transfer < friction, "{transfer}, {friction}");
    }
}
