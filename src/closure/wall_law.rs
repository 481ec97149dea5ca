//! The law of the wall, with Launder and Spalding's velocity scale u_k = C_mu^(1/4) sqrt(k).

use super::field::{MAX_FIELDS, Values};

pub const KAPPA: f64 = 0.41;
pub const E: f64 = 9.8;
/// The square root of C_mu = 0.09.
pub const ROOT_C_MU: f64 = 0.3;

/// The profile between a wall and the centre of the cell beside it.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// The shear over what viscosity alone would give: y+ / u+.
    pub friction: f64,
    /// The velocity gradient at the centre over U / y.
    pub slope: f64,
}

impl Profile {
    pub const LINEAR: Self = Self { friction: 1.0, slope: 1.0 };

    /// 1/u+^4 = 1/y+^4 + 1/L^4 joins the sublayer smoothly to the log law L = ln(1 + E y+) / kappa.
    pub fn new(y_plus: f64, roughness_plus: f64) -> Self {
        let argument = (rough_e(roughness_plus) * y_plus).max(1e-9);
        Self::joined(y_plus, (1.0 + argument).ln(), argument / (1.0 + argument))
    }

    /// Joins the `linear` profile to `logarithm` / kappa, where `derivative` is that of the logarithm by ln(y).
    pub fn joined(linear: f64, logarithm: f64, derivative: f64) -> Self {
        let (log_weight, log_slope) = ((KAPPA * linear / logarithm).powi(4), derivative / logarithm);
        Self { friction: (1.0 + log_weight).sqrt().sqrt(), slope: (1.0 + log_weight * log_slope) / (1.0 + log_weight) }
    }

    /// The share of the shear that turbulence carries at the centre.
    pub fn turbulent_share(self) -> f64 {
        1.0 - self.slope / self.friction
    }
}

/// Sand grains of height k_s divide E by 1 + 0.3 k_s+, as in Colebrook's formula.
pub fn rough_e(roughness_plus: f64) -> f64 {
    E / (1.0 + 0.3 * roughness_plus)
}

/// A cell beside a wall.
#[derive(Clone, Copy, Debug)]
pub struct WallCell {
    pub viscosity: f64,
    /// Of its centre from the wall.
    pub distance: f64,
    /// Its speed along the wall, relative to the wall.
    pub slip: f64,
    /// The height of the sand grains.
    pub roughness: f64,
}

/// What a closure makes of the flow between a wall and the centre of the cell beside it.
#[derive(Clone, Copy, Debug)]
pub struct WallLayer {
    pub profile: Profile,
    /// One over the viscous length; zero if the wall is resolved.
    pub per_length: f64,
    /// Of k in the cell.
    pub production: f64,
    /// The rate at which k or nu-tilde leaks from the cell into a rough wall.
    pub leak: f64,
    /// Those of the closure's fields that have a value on the wall, or are held in the cell.
    pub values: Values,
}

impl WallLayer {
    /// A linear profile, and fields that vanish on the wall.
    pub const VISCOUS: Self =
        Self { profile: Profile::LINEAR, per_length: 0.0, production: 0.0, leak: 0.0, values: [0.0; MAX_FIELDS] };

    /// Launder and Spalding's wall functions. `values_with` gives the fields for an epsilon.
    pub fn logarithmic(cell: &WallCell, u_k: f64, values_with: impl FnOnce(f64) -> Values) -> Self {
        let per_length = u_k / cell.viscosity;
        let profile = Profile::new(per_length * cell.distance, per_length * cell.roughness);
        let (shear, slope) =
            (profile.friction * cell.viscosity * cell.slip / cell.distance, u_k / (KAPPA * cell.distance));
        Self { profile, per_length, production: shear * slope, leak: 0.0, values: values_with(u_k * u_k * slope) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn u_plus(y_plus: f64) -> f64 {
        y_plus / Profile::new(y_plus, 0.0).friction
    }

    #[test]
    fn it_has_the_sublayer_and_the_log_law_as_its_limits() {
        assert!((u_plus(0.5) / 0.5 - 1.0).abs() < 1e-4);
        assert!((u_plus(300.0) - (E * 300.0_f64).ln() / KAPPA).abs() < 2e-3);
    }

    #[test]
    fn its_slope_is_its_derivative_through_the_buffer_layer() {
        for y_plus in (1..400).map(|step| 0.25 * f64::from(step)) {
            let derivative = (u_plus(y_plus * 1.0001) / u_plus(y_plus)).ln() / 1.0001_f64.ln();
            assert!((derivative - Profile::new(y_plus, 0.0).slope).abs() < 1e-3, "y+ {y_plus}");
        }
    }

    #[test]
    fn a_fully_rough_wall_follows_nikuradse() {
        let (y_plus, roughness_plus) = (1e5, 1e4);
        let nikuradse = f64::ln(y_plus / roughness_plus) / KAPPA + 8.5;
        assert!((y_plus / Profile::new(y_plus, roughness_plus).friction - nikuradse).abs() < 0.05);
    }
}
