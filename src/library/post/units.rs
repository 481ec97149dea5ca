//! The names of the units of a case's results.

use crate::case::Case;
use rans2d_mesh::Geometry;

/// The unit of each kind of result, for a whole ring and for a unit depth.
#[rustfmt::skip]
const UNITS: &[(&[&str], [&str; 2])] = &[
    (&["x", "y", "s", "length", "displacement_thickness", "momentum_thickness"], ["m"; 2]),
    (&["separation", "reattachment", "first_separation", "last_reattachment", "bubble_length"], ["m"; 2]),
    (&["x_at_min", "y_at_min", "x_at_max", "y_at_max", "first_zero", "last_zero", "half_width"], ["m"; 2]),
    (&["U", "u", "v", "w", "u_edge", "velocity", "bulk_velocity", "secondary_velocity"], ["m/s"; 2]),
    (&["k", "k_estimate", "R", "R_min_eigenvalue", "uu", "vv", "ww", "uv", "vw", "uw"], ["m²/s²"; 2]),
    (&["epsilon", "epsilon_estimate"], ["m²/s³"; 2]),
    (&["angle", "swirl_angle"], ["°"; 2]),
    (&["t"], ["s"; 2]),
    (&["omega"], ["1/s"; 2]),
    (&["nut", "nu_tilde", "viscosity"], ["m²/s"; 2]),
    (&["p", "pressure", "total_pressure", "pressure_loss", "pressure_rise", "tau", "tau_x", "tau_y", "tau_z"], ["Pa"; 2]),
    (&["driving_force"], ["Pa/m"; 2]),
    (&["area"], ["m²", "m"]),
    (&["flow_rate", "stream_function"], ["m³/s", "m²/s"]),
    (&["force", "force_x", "force_y", "force_z"], ["N", "N/m"]),
    (&["pressure_force_x", "pressure_force_y", "friction_force_x", "friction_force_y"], ["N", "N/m"]),
    (&["torque", "shaft_torque"], ["N m", "N m/m"]),
    (&["heat_flux"], ["W/m²"; 2]),
    (&["heat_flow", "power"], ["W", "W/m"]),
];

impl Case {
    /// The SI unit of a field, a column or a named quantity, if it has one and the case has a density.
    ///
    /// T has none here: it is in kelvin or in degrees Celsius, as the case gives it.
    pub(crate) fn unit_of(&self, name: &str) -> Option<&'static str> {
        let name = Some(name).filter(|name| self.own_quantity(name).is_none())?;
        let mut parts = name.split('@').next()?.rsplit('.');
        let kind = parts.find(|part| !["min", "max", "mean", "rms"].contains(part))?;
        if kind.starts_with("heat_") { self.units.specific_heat } else { self.units.density }?;
        let (_, units) = UNITS.iter().find(|(names, _)| names.contains(&kind))?;
        Some(units[usize::from(self.problem.mesh.geometry != Geometry::Axisymmetric)])
    }

    /// `label`, followed by the unit of `name` in brackets if it has one.
    #[doc(hidden)]
    pub fn with_unit(&self, label: &str, name: &str) -> String {
        self.unit_of(name).map_or(label.into(), |unit| format!("{label} [{unit}]"))
    }
}
