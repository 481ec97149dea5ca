//! The conditions on the temperature, or on a passive scalar.

use super::condition::Condition;
use super::given::Given;
use super::setting::Setting;
use crate::import::keys::Keys;
use crate::import::mesh::Patch;
use crate::import::physics::Scalar;
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term, Values};

impl Setting<'_> {
    /// What the scalar adds to a `boundary`.
    pub fn heat(&self, scalar: &Scalar, patch: &Patch, boundary: &Keys) -> Result<Keys> {
        let (condition, keys) = (Condition::of(&scalar.field, patch)?, Keys::default());
        let formula = |given: Given| Ok(given.into_formulas(self, condition)?.remove(0));
        if boundary.is_of_type("wall") {
            return self.heat_on_wall(scalar, condition);
        }
        if boundary.is_of_type("inlet") {
            return Ok(keys.with("temperature", formula(self.entering_or_inner(condition, 1)?)?));
        }
        if boundary.is_of_type("open") || boundary.is_of_type("farfield") {
            return Ok(
                keys.with("temperature", self.mean(&self.entering_or_inner(condition, 1)?, condition, "temperature"))
            );
        }
        if condition.is_free() || condition.kind == patch.kind {
            return Ok(keys);
        }
        if !boundary.is_of_type("outlet") {
            return Err(condition.error(
                "is on a boundary without friction, which in rans2d is adiabatic",
                "make it `zeroGradient`, or the boundary a wall",
            ));
        }
        let Some(given) = self.entering(condition, 1)? else { return Ok(keys) };
        if boundary.has("flow_rate") {
            self.differs(format!("{} is left out, as the flow only leaves there", condition.described()));
            return Ok(keys);
        }
        if condition.kind == "fixedValue" {
            self.differs(format!("{} holds only where fluid enters", condition.described()));
        }
        Ok(keys.with("temperature", self.mean(&given, condition, "temperature")))
    }

    fn heat_on_wall(&self, scalar: &Scalar, condition: Condition) -> Result<Keys> {
        let (entry, keys) = (condition.entry, Keys::default());
        let listed = |key: &str| -> Result<Term> {
            match condition.get(key)?.words().first() {
                Some(&"nonuniform") => Ok(self.listed(condition, key, 1)?.into_formulas(self, condition)?.remove(0)),
                _ => self.time().scalar(entry, key),
            }
        };
        let area = self.mesh.surface(condition.patch) * self.mesh.section.depth();
        entry.ignore(&["kappa", "alphaEff", "relaxation", "qrRelaxation", "qr", "Qr", "refValue"]);
        Ok(match condition.kind {
            _ if condition.is_free() || condition.kind == "inletOutlet" => keys,
            "fixedGradient" | "uniformFixedGradient" => {
                if self.is_turbulent() {
                    self.differs(format!("the flux through `{}` is its `gradient` times the fluid's diffusivity, without the wall function's", condition.patch.name));
                }
                keys.with(
                    "scalar_flux",
                    listed(entry.require_any(&["gradient", "uniformGradient"])?.key())?
                        * (self.fluid.viscosity / scalar.prandtl),
                )
            }
            "turbulentHeatFluxTemperature" => {
                let flux =
                    listed("q")? / if entry.read("heatSource", Entry::word)? == Some("power") { area } else { 1.0 };
                entry.ignore(&["gradient"]);
                match self.fluid.thermal {
                    Some(_) => keys.with("heat_flux", flux),
                    None => keys.with("scalar_flux", flux / self.fluid.property(&["rhoCp0", "Cp0"])?),
                }
            }
            "externalWallHeatFluxTemperature" | "externalTemperature"
                if condition.number_or("emissivity", 0.0)? == 0.0 =>
            {
                let given = match entry.read("mode", Entry::word)? {
                    Some("power") => "Q",
                    Some("flux") => "q",
                    Some(_) => "h",
                    None => entry.require_any(&["q", "Q", "h"])?.key(),
                };
                match given {
                    "h" => keys
                        .with("heat_transfer_coefficient", through_layers(entry, listed("h")?)?)
                        .with("ambient_temperature", listed("Ta")?),
                    _ => keys.with("heat_flux", listed(given)? / if given == "Q" { area } else { 1.0 }),
                }
            }
            _ => {
                let given = self
                    .fixed(condition, 1)?
                    .ok_or_else(|| condition.refusal("give the wall a `fixedValue` or a flux"))?;
                keys.with("temperature", given.into_formulas(self, condition)?.remove(0))
            }
        })
    }
}

/// The coefficient of heat transfer, with the resistance of the wall's layers in series.
fn through_layers(entry: &Entry, coefficient: Term) -> Result<Term> {
    let list = |key: &str| entry.read(key, |own| own.values().each(Values::number)).map(Option::unwrap_or_default);
    let resistance: f64 =
        list("thicknessLayers")?.iter().zip(list("kappaLayers")?).map(|(depth, own)| depth / own).sum();
    Ok(coefficient.clone() / (coefficient * resistance + 1.0))
}
