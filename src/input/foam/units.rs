//! What stands in square brackets beside a number: exponents of the SI units, or units by name.

use std::f64::consts::{PI, TAU};

#[rustfmt::skip]
const UNITS: &[(&str, f64)] = &[
    ("1", 1.0), ("%", 0.01),
    ("m", 1.0), ("km", 1e3), ("cm", 1e-2), ("mm", 1e-3), ("um", 1e-6), ("l", 1e-3), ("ml", 1e-6),
    ("s", 1.0), ("ms", 1e-3), ("us", 1e-6), ("min", 60.0), ("hr", 3600.0), ("day", 86400.0), ("Hz", 1.0),
    ("kg", 1.0), ("g", 1e-3), ("K", 1.0), ("kmol", 1.0), ("mol", 1e-3),
    ("N", 1.0), ("Pa", 1.0), ("kPa", 1e3), ("MPa", 1e6), ("bar", 1e5), ("atm", 101_325.0),
    ("J", 1.0), ("kJ", 1e3), ("W", 1.0), ("kW", 1e3), ("cSt", 1e-6), ("cP", 1e-3),
    ("rad", 1.0), ("deg", PI / 180.0), ("rot", TAU), ("rpm", TAU / 60.0),
];

/// The newest versions name dimensions, whose units are those of SI.
const DIMENSIONS: &str = "length area volume time rate velocity acceleration temperature density pressure \
    kinematicPressure kinematicViscosity dynamicViscosity volumetricFlux massFlux dimless";

/// The factor to SI units, if they are known.
pub fn factor(units: &str) -> Option<f64> {
    if units.split_whitespace().all(|exponent| exponent.parse::<f64>().is_ok()) {
        return Some(1.0);
    }
    let (mut product, mut sign) = (1.0, 1.0);
    for part in units.replace('/', " / ").replace('*', " ").split_whitespace() {
        if part == "/" {
            sign = -1.0;
            continue;
        }
        let (name, power) = part.split_once('^').unwrap_or((part, "1"));
        let named = || DIMENSIONS.split_whitespace().any(|own| own == name).then_some(1.0);
        product *= UNITS
            .iter()
            .find(|unit| unit.0 == name)
            .map(|unit| unit.1)
            .or_else(named)?
            .powf(sign * power.parse::<f64>().ok()?);
        sign = 1.0;
    }
    Some(product)
}

/// Whether they have a power of the mass, as a pressure has unless it is kinematic.
pub fn has_mass(units: &str) -> bool {
    match units.split_whitespace().next().map(str::parse::<f64>) {
        Some(Ok(power)) => power != 0.0,
        _ => ["kg", "Pa", "bar", "pressure"].iter().any(|name| units.contains(name)),
    }
}
