//! What a condition says of the pressure.

use super::condition::Condition;
use super::given::Given;
use super::setting::Setting;
use crate::import::keys::rounded;
use rans2d_input::Result;
use rans2d_input::foam::Term;
use rans2d_mesh::plane;
use rans2d_mesh::section::extent;

/// Conditions that leave the pressure to the flow.
const FREE: [&str; 5] = [
    "fixedFluxPressure",
    "fixedFluxExtrapolatedPressure",
    "buoyantPressure",
    "extrapolatedCalculated",
    "wallBuoyantPressure",
];

#[derive(Clone)]
pub enum Pressure {
    Free,
    Static(Term),
    /// Where the flow comes in; where it leaves, this is the static pressure.
    Total(Term),
    /// Held only where the flow leaves.
    Stream(Term),
}

impl Setting<'_> {
    pub fn pressure_on(&self, condition: Condition) -> Result<Pressure> {
        let entry = condition.entry;
        let listed = |key: &str| self.level(condition, self.listed(condition, key, 1)?);
        let of_time = |key: &str| self.level(condition, Given::Formulas(self.time().function(entry, key, 1)?));
        Ok(match condition.kind {
            kind if FREE.contains(&kind) || condition.is_free() => {
                entry.pass_over();
                Pressure::Free
            }
            "freestreamPressure" if entry.get("freestreamValue").is_none() => Pressure::Free,
            "freestreamPressure" => Pressure::Stream(listed("freestreamValue")?),
            "outletInlet" => Pressure::Stream(listed("outletValue")?),
            // These hold it where the flow comes in, and else leave it free; a far field does the opposite.
            "freestream" | "inletOutlet" => {
                self.differs(format!(
                    "{} holds the pressure where the flow leaves, and not where it enters",
                    condition.described()
                ));
                Pressure::Stream(listed(entry.require_any(&["freestreamValue", "inletValue"])?.key())?)
            }
            "totalPressure" | "entrainmentPressure" if entry.require("p0")?.words().first() == Some(&"nonuniform") => {
                Pressure::Total(listed("p0")?)
            }
            "totalPressure" | "entrainmentPressure" | "uniformTotalPressure" => {
                Pressure::Total(of_time(entry.require_any(&["p0", "pressure"])?.key())?)
            }
            "fixedMean" | "fixedMeanOutletInlet" => Pressure::Static(of_time("meanValue")?),
            "fixedMeanValue" => Pressure::Static(listed("meanValue")?),
            _ => {
                let refusal = || condition.refusal("give it `zeroGradient`, a `fixedValue` or a `totalPressure`");
                Pressure::Static(self.level(condition, self.fixed(condition, 1)?.ok_or_else(refusal)?)?)
            }
        })
    }

    /// The mean over the patch, without the centrifugal part that a frame gives it.
    fn level(&self, condition: Condition, given: Given) -> Result<Term> {
        let edges = &condition.patch.edges;
        let mean = |values: &[f64]| {
            let lengths = edges.iter().map(|&edge| plane::length(self.mesh.normal(edge)));
            values.iter().zip(lengths.clone()).map(|(value, length)| value * length).sum::<f64>() / lengths.sum::<f64>()
        };
        let heads: Vec<f64> =
            edges.iter().map(|&edge| self.frame.map_or(0.0, |frame| frame.head(self.mesh.middle(edge)))).collect();
        let (values, [least, most]) = (given.on_faces(self, condition).concat(), extent(heads.iter().copied()));
        if most - least > 0.01 * most {
            self.differs(format!(
                "the pressure on `{}` rises with the radius to balance the rotation, and is not uniform",
                condition.patch.name
            ));
        }
        let ([low, high], head) = (extent(values.iter().copied()), mean(&heads) * self.fluid.density());
        match given {
            Given::Formulas(mut terms) if low == high => Ok(terms.remove(0) - head),
            _ => {
                let (name, spread) = (&condition.patch.name, rounded(high - low));
                self.differs(format!(
                    "the pressure on `{name}` varies by {spread} along it, but only its mean is held, and is constant"
                ));
                Ok((mean(&values) - head).into())
            }
        }
    }
}
