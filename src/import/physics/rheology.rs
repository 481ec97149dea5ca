//! Viscosities that depend on the rate of shear, sqrt(2 S:S).

use super::functions::Argument;
use crate::import::folder::FoamCase;
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term};

/// Keeps a quotient finite in a fluid at rest, as OpenFOAM's `SMALL` does.
const LEAST_RATE: f64 = 1e-15;

pub fn is_newtonian(model: &Entry) -> Result<bool> {
    Ok(["Newtonian", "constant"].contains(&model.word()?))
}

/// That of the `model`, which stands in `owner`. A generalised Newtonian model has `nu` as its viscosity at rest.
pub fn viscosity(case: &FoamCase, owner: &Entry, model: &Entry, nu: Option<f64>) -> Result<Term> {
    let given = owner.coefficients(model.word()?);
    let number = |key: &str| given.require(key)?.number();
    let at_rest = || nu.map_or_else(|| number("nu0"), Ok);
    let rate = Term::variable("shear_rate");
    let least = Term::call("max", &[rate.clone(), LEAST_RATE.into()]);
    let scaled = |time: &str| -> Result<Term> {
        Ok(rate.clone()
            * given.read("tauStar", Entry::number)?.map_or_else(|| number(time), |own| Ok(at_rest()? / own))?)
    };
    Ok(match model.word()? {
        "CrossPowerLaw" => {
            Term::from(at_rest()? - number("nuInf")?) / (scaled("m")?.power(number("n")?) + 1.0) + number("nuInf")?
        }
        "BirdCarreau" => {
            let a = given.read("a", Entry::number)?.unwrap_or(2.0);
            (scaled("k")?.power(a) + 1.0).power((number("n")? - 1.0) / a) * (at_rest()? - number("nuInf")?)
                + number("nuInf")?
        }
        "powerLaw" => {
            let consistency = if given.get("k").is_some() { number("k")? } else { at_rest()? };
            (least.power(number("n")? - 1.0) * consistency).clamp(number("nuMin")?, number("nuMax")?)
        }
        "HerschelBulkley" => {
            let stress = least.clone().power(number("n")?) * number("k")? + number("tau0")?;
            Term::call("min", &[at_rest()?.into(), stress / least])
        }
        "Casson" => {
            let root = (Term::from(number("tau0")?) / least).apply("sqrt") + number("m")?.sqrt();
            root.power(2.0).clamp(number("nuMin")?, number("nuMax")?)
        }
        "strainRateFunction" => Argument::Other(case, &least).scalar(given, "function")?,
        name => {
            let remedy =
                "rans2d has CrossPowerLaw, BirdCarreau, powerLaw, HerschelBulkley, Casson and strainRateFunction";
            return Err(model.error(format!("the viscosity follows `{name}`"), remedy));
        }
    })
}
