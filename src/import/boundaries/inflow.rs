//! The velocity and the turbulence of the fluid that comes in.

use std::fmt::Write;

use super::condition::Condition;
use super::given::{Given, Samples, along_patch};
use super::setting::Setting;
use crate::import::keys::{Keys, rounded};
use crate::import::mesh::Likeness;
use crate::import::physics::{ASSUMED_INTENSITY, eddy_ratio};
use rans2d_input::Result;
use rans2d_input::foam::Term;
use rans2d_mesh::plane;

/// That of our definition of the length scale.
const C_MU: f64 = 0.09;
/// What stands for no turbulence at all, which our models cannot start from.
const LEAST_INTENSITY: f64 = 1e-5;
const LEAST_RATIO: f64 = 1e-6;
/// Of the pressure in the corners of an inlet over U^2, as a root mean square over all cells.
const NOTABLE_RISE: f64 = 1e-3;

/// The keys of a boundary, and the text of its table if it has one.
pub type Entrance = (Keys, Option<String>);

impl Setting<'_> {
    /// Adds the turbulence, and the `velocity` if there is one, to the `keys` of an opening. They call its table `file`.
    pub fn entrance(&self, mut keys: Keys, at: Condition, velocity: Option<Given>, file: &str) -> Result<Entrance> {
        let mut values = Vec::new();
        for field in self.turbulent_fields {
            values.extend(self.turbulence_of(
                Condition::of(field, at.patch)?,
                velocity.as_ref(),
                keys.is_of_type("inlet"),
            )?);
        }
        if self.is_turbulent() && values.is_empty() && keys.is_of_type("inlet") {
            self.differs(format!(
                "the case has no turbulence for `{}`: an intensity of 5 % and a viscosity ratio of 10 are assumed",
                at.patch.name
            ));
            keys = keys.with("intensity", 0.05).with("viscosity_ratio", 10.0);
        }
        velocity.iter().for_each(|velocity| self.note_corners(at, velocity, &values));
        let places = |samples: &Samples| samples.iter().map(|sample| sample.0).collect::<Vec<_>>();
        let mut table = if let Some(Given::Sampled(samples)) = &velocity {
            Some(("u,v,w".to_owned(), samples.clone()))
        } else {
            None
        };
        for (key, given) in values {
            match (given, &mut table) {
                (Given::Sampled(column), Some((names, rows))) if places(&column) == places(rows) => {
                    _ = write!(names, ",{key}");
                    rows.iter_mut().zip(column).for_each(|(row, own)| row.1.extend(own.1));
                }
                (given, _) if keys.is_of_type("inlet") => {
                    keys = keys.with(key, given.into_formulas(self, at)?.remove(0))
                }
                (given, _) => keys = keys.with(key, self.mean(&given, at, key)),
            }
        }
        let Some((names, samples)) = table else {
            let terms = velocity.map(|own| own.into_formulas(self, at)).transpose()?;
            return Ok((terms.into_iter().fold(keys, |keys, terms| keys.with_vector("velocity", &terms)), None));
        };
        let (axis, rows) = along_patch(self, at, &samples)?;
        let mut text = format!("{},{names}\n", ["x", "y"][axis]);
        for (place, values) in rows {
            let cells: Vec<String> = [place].into_iter().chain(values).map(|own| Term::from(own).to_string()).collect();
            _ = writeln!(text, "{}", cells.join(","));
        }
        Ok((keys.with_text("profile", file), Some(text)))
    }

    /// OpenFOAM gives an inlet's face the shear du/dy of its cell. Beside a wall the stress nu_t du/dy then pushes that cell
    /// sideways, which raises its pressure by about nu_t U / dx.
    fn note_corners(&self, at: Condition, velocity: &Given, turbulence: &[(&str, Given)]) {
        let mesh = self.mesh;
        let is_on_wall =
            |node: &u32| mesh.patches.iter().any(|own| own.is_wall() && own.edges.as_flattened().contains(node));
        let corners: Vec<[u32; 2]> =
            at.patch.edges.iter().copied().filter(|edge| edge.iter().any(is_on_wall)).collect();
        let Some(&edge) = corners.first().filter(|_| mesh.likeness != Likeness::Outline) else { return };
        let place = mesh.middle(edge);
        let value = |key: &str| turbulence.iter().find(|own| own.0 == key).map(|own| own.1.at(self, place)[0]);
        let speed = velocity.at(self, place).into_iter().fold(0.0, f64::hypot);
        let Some(k) = value("k").or(value("intensity").map(|own| 1.5 * (own * speed).powi(2))) else { return };
        let eddy_viscosity = (value("epsilon").map(|epsilon| C_MU * k * k / epsilon))
            .or(value("omega").map(|omega| k / omega))
            .or(value("length_scale").map(|length| C_MU.powf(0.25) * k.sqrt() * length));
        let length = mesh.owners().get(&edge).map(|&cell| 2.0 * plane::distance(place, mesh.centre(cell)));
        let rise = eddy_viscosity.zip(length).map_or(0.0, |(own, length)| own / (speed * length));
        if rise.is_finite() && rise * (corners.len() as f64 / mesh.cells.len() as f64).sqrt() > NOTABLE_RISE {
            self.differs(format!(
                "OpenFOAM's pressure has a spike where `{}` meets a wall, as it multiplies the eddy viscosity of the inflow by the \
                 shear in the wall cell; rans2d's has none. In a short, coarse channel p differs by 4 %",
                at.patch.name
            ));
        }
    }

    /// For a boundary that takes one value of `key`.
    pub fn mean(&self, given: &Given, at: Condition, key: &str) -> f64 {
        given.as_numbers().map(|numbers| numbers[0]).unwrap_or_else(|| {
            self.differs(format!("`{key}` on `{}` is the mean of its given values", at.patch.name));
            given.on_faces(self, at).concat().iter().sum::<f64>() / at.patch.edges.len() as f64
        })
    }

    /// What a condition gives to the fluid that enters, if anything.
    pub fn entering(&self, condition: Condition, width: usize) -> Result<Option<Given>> {
        let key = match condition.kind {
            "inletOutlet" => "inletValue",
            "freestream" => "freestreamValue",
            "inletOutletTotalTemperature" | "totalTemperature" => "T0",
            "calculated" => "value",
            "uniformInletOutlet" => {
                return Ok(Some(self.formulas(self.time().function(condition.entry, "uniformInletValue", width)?)));
            }
            kind if condition.is_free()
                || kind.ends_with("WallFunction")
                || kind.starts_with("mapped")
                || kind == "outletInlet" =>
            {
                return Ok(None);
            }
            _ => {
                return self
                    .fixed(condition, width)?
                    .ok_or_else(|| condition.refusal("give the fluid that comes in a `fixedValue`"))
                    .map(Some);
            }
        };
        self.listed(condition, key, width).map(Some)
    }

    /// The same; or else the field's first value inside, which is what then comes in at first.
    pub fn entering_or_inner(&self, condition: Condition, width: usize) -> Result<Given> {
        if let Some(given) = self.entering(condition, width)? {
            return Ok(given);
        }
        let inner = condition.field.require("internalField")?.constant(width);
        let inner =
            inner.map_err(|_| condition.error("gives nothing to the fluid that comes in", "give it a `fixedValue`"))?;
        condition.entry.pass_over();
        self.differs(format!(
            "{} is no `fixedValue`, so the fluid comes in with the `internalField`",
            condition.described()
        ));
        Ok(Given::of_numbers(&inner))
    }

    /// Our keys for one field of the turbulence.
    fn turbulence_of(
        &self,
        condition: Condition,
        velocity: Option<&Given>,
        is_inlet: bool,
    ) -> Result<Vec<(&'static str, Given)>> {
        let number = |key, value: f64| Ok(vec![(key, Given::of_numbers(&[value]))]);
        let field = condition.field.key();
        let key = match field {
            "epsilon" => "epsilon",
            "omega" => "omega",
            _ => "k",
        };
        let given = match condition.kind {
            "turbulentIntensityKineticEnergyInlet" => {
                let intensity = condition.number("intensity")?.max(LEAST_INTENSITY);
                // OpenFOAM's refers to the speed on each face, and ours to the mean.
                match velocity.filter(|velocity| velocity.as_numbers().is_none()) {
                    Some(velocity) => local_energy(velocity, intensity),
                    None => return number("intensity", intensity),
                }
            }
            "turbulentMixingLengthDissipationRateInlet" => {
                return number(
                    "length_scale",
                    condition.number("mixingLength")?
                        * (C_MU / condition.number_or("Cmu", self.turbulence.c_mu)?).powf(0.75),
                );
            }
            "turbulentMixingLengthFrequencyInlet" => return number("length_scale", condition.number("mixingLength")?),
            "atmBoundaryLayerInletK" => Given::Formulas(vec![self.atmosphere(condition)?.k]),
            "atmBoundaryLayerInletEpsilon" => Given::Formulas(vec![self.atmosphere(condition)?.epsilon]),
            "atmBoundaryLayerInletOmega" => Given::Formulas(vec![self.atmosphere(condition)?.omega]),
            _ if field == "R" => self.energy_of_stresses(condition, self.entering_or_inner(condition, 6)?),
            _ => self.entering_or_inner(condition, 1)?,
        };
        if field == "nuTilda" {
            let ratio = eddy_ratio(self.mean(&given, condition, field) / self.fluid.viscosity).max(LEAST_RATIO);
            return Ok([number("intensity", ASSUMED_INTENSITY)?, number("viscosity_ratio", ratio)?].concat());
        }
        if given.as_numbers().is_none_or(|value| value[0] > 0.0) {
            return Ok(vec![(key, given)]);
        }
        self.differs(format!("{} is zero, for which a very small turbulence stands", condition.described()));
        match key {
            "k" if is_inlet => number("intensity", LEAST_INTENSITY),
            "k" => Ok(Vec::new()),
            _ => number("viscosity_ratio", 1e-3),
        }
    }

    /// Half the trace. The fluid that comes in has no other part of its stresses.
    fn energy_of_stresses(&self, condition: Condition, stresses: Given) -> Given {
        let spread = |own: &Vec<f64>| {
            let third = (own[0] + own[3] + own[5]) / 3.0;
            [own[0] - third, own[1], own[2], own[3] - third, own[4], own[5] - third]
                .into_iter()
                .fold(0.0, |most: f64, part| most.max(part.abs() / third))
        };
        let most = stresses.on_faces(self, condition).iter().map(spread).fold(0.0, f64::max);
        if most > 0.01 {
            let share = rounded(100.0 * most);
            self.differs(format!(
                "the stresses `R` enter `{}` isotropic, with their k; as given, they depart from that by {share} %",
                condition.patch.name
            ));
        }
        match stresses {
            Given::Formulas(own) => Given::Formulas(vec![(own[0].clone() + own[3].clone() + own[5].clone()) * 0.5]),
            Given::Sampled(samples) => Given::Sampled(
                samples.into_iter().map(|(at, own)| (at, vec![0.5 * (own[0] + own[3] + own[5])])).collect(),
            ),
        }
    }
}

/// k = 1.5 (I |U|)^2, which must stay positive.
fn local_energy(velocity: &Given, intensity: f64) -> Given {
    let factor = 1.5 * intensity * intensity;
    match velocity {
        Given::Formulas(terms) => Given::Formulas(vec![
            terms.iter().fold(Term::ZERO, |sum, own| sum + own.clone().power(2.0)) * factor + 1e-14,
        ]),
        Given::Sampled(samples) => {
            let energy = |own: &[f64]| (factor * own.iter().map(|part| part * part).sum::<f64>()).max(1e-14);
            Given::Sampled(samples.iter().map(|(place, own)| (*place, vec![energy(own)])).collect())
        }
    }
}
