//! The properties of the fluid.

use std::rc::Rc;

use super::rheology;
use super::solver::{Heat, Solver};
use super::turbulence::{Turbulence, inner_value};
use crate::import::folder::FoamCase;
use crate::import::keys::{Keys, rounded};
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Field, Term};

/// J/(kmol K).
const GAS_CONSTANT: f64 = 8314.47;
/// The greatest relative change of the density for which Boussinesq's approximation is taken to hold.
const MOST_EXPANSION: f64 = 0.2;

pub struct Fluid {
    /// None if the fluid could not be read.
    pub file: Option<Rc<Entry>>,
    /// Kinematic; at a unit rate of shear if it is a formula.
    pub viscosity: f64,
    formula: Term,
    pub thermal: Option<Thermal>,
}

/// What a fluid that follows `thermophysicalProperties` comes to at its mean temperature.
#[derive(Clone, Copy)]
pub struct Thermal {
    pub density: f64,
    pub specific_heat: f64,
    pub prandtl: f64,
    pub expansion: f64,
    /// That at which the fluid starts.
    pub temperature: f64,
    /// The speed of sound; infinite in a liquid.
    pub sound: f64,
}

impl Fluid {
    pub fn read(case: &FoamCase, solver: &Solver, turbulence: &Turbulence) -> Result<Self> {
        if solver.heat == Heat::Thermophysical {
            return Self::thermophysical(case);
        }
        let file = case.required(&["constant/transportProperties", "constant/physicalProperties"])?;
        file.entries().iter().filter(|entry| entry.key().ends_with("Coeffs")).for_each(Entry::pass_over);
        file.ignore(&["rho", "rhoRef", "rhoInf", "mu", "Pr", "Prt", "beta", "TRef", "Cp", "Cp0", "rhoCp0", "Ubar"]);
        let own = file.any(&["transportModel", "viscosityModel"]).filter(|_| solver.name != "icoFoam");
        let own = own.map(|model| Ok((!rheology::is_newtonian(model)?).then_some(model))).transpose()?.flatten();
        let nu = || file.require("nu")?.number();
        let (model, formula) = match (own, &turbulence.rheology) {
            (Some(model), _) => (own, rheology::viscosity(case, &file, model, None)?),
            (_, Some((owner, model))) => (Some(model), rheology::viscosity(case, owner, model, Some(nu()?))?),
            _ => (None, nu()?.into()),
        };
        file.ignore(&["nu"]);
        if let Some(model) = model.filter(|_| formula.as_number().is_none() && turbulence.model != "laminar") {
            let cause = format!("the viscosity follows `{}`, which rans2d has only in laminar flow", model.word()?);
            return Err(model.error(cause, "make the fluid Newtonian, or give `--model laminar`"));
        }
        let viscosity = formula.at(&["shear_rate"], &[1.0]);
        let formula = formula + turbulence.frozen_viscosity(case, viscosity);
        Ok(Self { file: Some(Rc::clone(&file)), viscosity, formula, thermal: None })
    }

    /// For one that could not be read, so that the rest of the case can be checked.
    pub fn stand_in() -> Self {
        Self { file: None, viscosity: 1.0, formula: 1.0.into(), thermal: None }
    }

    /// A further number in its file, under the first of these names.
    pub fn property(&self, keys: &[&str]) -> Result<f64> {
        self.file.as_ref().map_or(Ok(1.0), |file| file.require_any(keys)?.number())
    }

    fn thermophysical(case: &FoamCase) -> Result<Self> {
        let file = case.required(&["constant/thermophysicalProperties", "constant/physicalProperties"])?;
        let (kinds, mixture) = (file.require("thermoType")?, file.require("mixture")?);
        file.pass_over();
        let number = |group: &str, key: &str| mixture.require(group)?.require(key)?.number();
        let [low, high] = temperatures(case)?;
        let (mean, start) = (0.5 * (low + high), inner_value(case, "T").unwrap_or(0.5 * (low + high)));
        let unknown = |kind: &Entry| {
            Err(kind.error(format!("rans2d has no counterpart of this `{}`", kind.key()), "give constant properties"))
        };
        let state = kinds.require("equationOfState")?;
        let (density, expansion, stiffness) = match state.word()? {
            "rhoConst" => (number("equationOfState", "rho")?, 0.0, f64::INFINITY),
            "Boussinesq" => (number("equationOfState", "rho0")?, number("equationOfState", "beta")?, f64::INFINITY),
            "perfectGas" | "incompressiblePerfectGas" => {
                let level = number("equationOfState", "pRef").or_else(|error| inner_value(case, "p").ok_or(error))?;
                let stiffness = GAS_CONSTANT / number("specie", "molWeight")? * mean;
                (level / stiffness, 1.0 / mean, stiffness)
            }
            _ => return unknown(state),
        };
        let gas = GAS_CONSTANT / number("specie", "molWeight")?;
        let specific_heat = match kinds.require("thermo")?.word()? {
            "hConst" => number("thermodynamics", "Cp")?,
            "eConst" => number("thermodynamics", "Cv")? + if stiffness.is_finite() { gas } else { 0.0 },
            _ => return unknown(kinds.require("thermo")?),
        };
        let (dynamic, prandtl) = match kinds.require("transport")?.word()? {
            "const" => {
                let mu = number("transport", "mu")?;
                (
                    mu,
                    number("transport", "Pr")
                        .or_else(|_| number("transport", "kappa").map(|own| mu * specific_heat / own))?,
                )
            }
            // With Eucken's conductivity.
            "sutherland" => {
                let mu = number("transport", "As")? * mean.sqrt() / (1.0 + number("transport", "Ts")? / mean);
                (mu, specific_heat / (1.32 * (specific_heat - gas) + 1.77 * gas))
            }
            _ => return unknown(kinds.require("transport")?),
        };
        let change = (expansion * (high - low)).abs();
        let account = format!("the given temperatures change the density by {} %", rounded(100.0 * change));
        if change > MOST_EXPANSION {
            let remedy =
                format!("rans2d has Boussinesq's approximation, which it takes up to {} %", 100.0 * MOST_EXPANSION);
            return Err(state.error(account, remedy));
        }
        case.notes.differs(format!(
            "the properties are those at {} K, with Boussinesq's approximation: {account}",
            rounded(mean)
        ));
        let sound = (stiffness * specific_heat / (specific_heat - gas)).abs().sqrt();
        let thermal = Thermal { density, specific_heat, prandtl, expansion, temperature: start, sound };
        Ok(Self {
            file: Some(Rc::clone(&file)),
            viscosity: dynamic / density,
            formula: (dynamic / density).into(),
            thermal: Some(thermal),
        })
    }

    /// What multiplies a kinematic pressure in the new case.
    pub fn density(&self) -> f64 {
        self.thermal.map_or(1.0, |thermal| thermal.density)
    }

    pub fn keys(&self) -> Keys {
        let keys = Keys::default().with("viscosity", self.formula.clone());
        self.thermal
            .into_iter()
            .fold(keys, |keys, own| keys.with("density", own.density).with("specific_heat", own.specific_heat))
    }
}

/// The lowest and the highest that the field `T` starts with or is given.
fn temperatures(case: &FoamCase) -> Result<[f64; 2]> {
    let field = case.field("T")?;
    let conditions = field.require("boundaryField")?.entries().iter();
    let given = conditions.filter_map(|condition| condition.any(&["inletValue", "value", "uniformValue"]));
    let values =
        given.chain(field.get("internalField")).filter_map(|entry| entry.field(1).ok()).flat_map(|field| match field {
            Field::Uniform(value) => value,
            Field::OnFaces(values) => values.to_vec(),
        });
    Ok(rans2d_mesh::section::extent(values.filter(|value| *value > 0.0)))
}
