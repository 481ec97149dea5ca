//! Whether a gas is slow enough to be incompressible.

use super::pressure::Pressure;
use super::sides::{Chooser, Side};
use super::velocity::Velocity;
use crate::import::keys::rounded;
use rans2d_input::Result;
use rans2d_input::foam::Term;

/// Above this Mach number a gas is not taken for incompressible.
const MOST_MACH: f64 = 0.3;

impl Chooser<'_> {
    /// Refuses a gas that is given too high a speed, or the fall of pressure for one.
    pub fn check_is_slow(&self, side: &Side) -> Result<()> {
        let (setting, Some(gas)) = (self.setting, self.setting.fluid.thermal) else { return Ok(()) };
        let (typical, area) = (
            |term: &Term| setting.clock.typical(term, setting.mesh.place(side.at.patch)),
            setting.mesh.surface(side.at.patch),
        );
        let magnitude = |parts: &[f64]| parts.iter().copied().fold(0.0, f64::hypot);
        let speed = match (&side.velocity, &side.pressure) {
            (Velocity::Given(given), _) => {
                given.on_faces(setting, side.at).iter().map(|own| magnitude(own)).fold(0.0, f64::max)
            }
            (Velocity::Stream(stream), _) => magnitude(stream),
            (Velocity::Speed(speed), _) => typical(speed).abs(),
            (Velocity::FlowRate(rate) | Velocity::Developed(rate) | Velocity::Outflow(rate), _) => {
                typical(rate).abs() / area
            }
            (_, Pressure::Static(level) | Pressure::Total(level)) => (2.0 / gas.density
                * self.levels(side).iter().map(|other| typical(level) - typical(other)).fold(0.0, f64::max))
            .sqrt(),
            _ => 0.0,
        };
        match speed / gas.sound {
            mach if mach > MOST_MACH => Err(side.at.error(
                &format!("has a Mach number of {}", rounded(mach)),
                &format!("rans2d solves incompressible flow, up to {MOST_MACH}"),
            )),
            mach if mach > MOST_MACH / 3.0 => {
                setting.differs(format!(
                    "the gas is incompressible, though the speed changes its density by {} %",
                    rounded(50.0 * mach * mach)
                ));
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
