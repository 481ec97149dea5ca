//! What a condition says of the velocity.

use super::condition::Condition;
use super::given::Given;
use super::setting::Setting;
use crate::import::keys::rounded;
use crate::import::physics::Frame;
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term};
use rans2d_mesh::section::extent;
use rans2d_mesh::{Xy, plane};

/// A part of the velocity across the plane is noise up to this share of the speed.
const NOISE: f64 = 0.01;
/// Conditions under which the flow finds its own way through.
const FREE: [&str; 7] = [
    "pressureInletOutletVelocity",
    "pressureInletVelocity",
    "pressureNormalInletOutletVelocity",
    "fluxCorrectedVelocity",
    "pressureInletOutletParSlipVelocity",
    "pressureInletUniformVelocity",
    "convectiveOutlet",
];

#[derive(Clone)]
pub enum Velocity {
    Given(Given),
    /// Along the inward normal.
    Speed(Term),
    /// For a unit depth, or through the whole ring: in, in with the profile of an endless duct, and out.
    FlowRate(Term),
    Developed(Term),
    Outflow(Term),
    /// Of a wall, about a centre.
    Turning(Term, Xy),
    /// That of a wall which is fixed in the rotating frame.
    Carried,
    /// Where the flow comes in; where it leaves, it is free.
    Stream([f64; 3]),
    Free,
    Slip,
    Symmetry,
}

impl Setting<'_> {
    pub fn velocity_on(&self, condition: Condition) -> Result<Velocity> {
        let entry = condition.entry;
        let rest = || Velocity::Given(Given::of_numbers(&[0.0; 3]));
        let vector = |key: &str| self.time().function(entry, key, 3).map(|terms| self.formulas(terms));
        let velocity = match condition.kind {
            "symmetry" | "symmetryPlane" => Velocity::Symmetry,
            "slip" | "empty" => Velocity::Slip,
            "fixedNormalSlip" if condition.get("fixedValue")?.vector()? == [0.0; 3] => Velocity::Slip,
            "fixedShearStress" if condition.get("tau")?.vector()? == [0.0; 3] => Velocity::Slip,
            "partialSlip" if condition.number("valueFraction")? == 0.0 => Velocity::Slip,
            "partialSlip" if condition.number("valueFraction")? == 1.0 => rest(),
            "noSlip" | "SRFWallVelocity" => rest(),
            "MRFnoSlip" => Velocity::Carried,
            // On a mesh that stands still, it keeps its first value.
            "movingWallVelocity" if entry.get("value").is_some() => {
                Velocity::Given(self.listed(condition, "value", 3)?)
            }
            "movingWallVelocity" => rest(),
            "translatingWallVelocity" => Velocity::Given(vector("U")?),
            "rotatingWallVelocity" => {
                let (sense, centre) = Frame::axis(entry, self.mesh)?;
                Velocity::Turning(self.rate_of_turn(entry)? * sense, centre)
            }
            "freestream" | "freestreamVelocity" => {
                self.stream(condition, self.listed(condition, "freestreamValue", 3)?)?
            }
            "inletOutlet" => self.stream(condition, self.listed(condition, "inletValue", 3)?)?,
            "uniformInletOutlet" => self.stream(condition, vector("uniformInletValue")?)?,
            "outletInlet" => Velocity::Free,
            "surfaceNormalFixedValue" | "uniformNormalFixedValue" => self.normal_speed(condition)?,
            "flowRateInletVelocity" => self.metered(condition)?,
            "flowRateOutletVelocity" => Velocity::Outflow(self.flow_rate(condition, "rhoOutlet")?),
            "mapped" | "mappedFixedValue"
                if condition.is_on("setAverage")?
                    || entry.get("average").is_some() && entry.get("setAverage").is_none() =>
            {
                entry.pass_over();
                self.differs(format!(
                    "`{}` has the profile of an endless duct, in place of one that is mapped from downstream",
                    condition.patch.name
                ));
                let average = self.mesh.section.vector(condition.get("average")?.vector()?);
                Velocity::Developed(
                    (plane::length([average[0], average[1]]) * self.mesh.surface(condition.patch)).into(),
                )
            }
            "SRFVelocity" => Velocity::Given(self.listed(condition, "inletValue", 3)?),
            "SRFFreestreamVelocity" => Velocity::Given(self.turning_stream(condition)?),
            "parabolicVelocity" => Velocity::Given(self.parabola(condition)?),
            "atmBoundaryLayerInletVelocity" => {
                let (speed, direction) =
                    (self.atmosphere(condition)?.speed, entry.require_any(&["flowDir", "n"])?.vector()?);
                Velocity::Given(
                    self.formulas(crate::import::mesh::unit(direction).map(|part| speed.clone() * part).into()),
                )
            }
            "cylindricalInletVelocity" | "swirlInletVelocity" => Velocity::Given(self.swirl(condition)?),
            "pressureDirectedInletVelocity" | "pressureDirectedInletOutletVelocity" => {
                self.differs(format!("fluid enters `{}` without regard to its `inletDirection`", condition.patch.name));
                entry.pass_over();
                Velocity::Free
            }
            kind if FREE.contains(&kind) || condition.is_free() => {
                if entry.get("tangentialVelocity").is_some_and(|own| own.vector().ok() != Some([0.0; 3])) {
                    self.differs(format!("fluid enters `{}` without its `tangentialVelocity`", condition.patch.name));
                }
                entry.ignore(&["inletValue", "fieldInf", "lInf"]);
                Velocity::Free
            }
            _ => {
                let remedy = "give it a `fixedValue` and import; the new case can have a formula in x, y and t there";
                Velocity::Given(self.fixed(condition, 3)?.ok_or_else(|| condition.refusal(remedy))?)
            }
        };
        if let Velocity::Given(given) = velocity {
            self.in_plane(condition, given).map(Velocity::Given)
        } else {
            Ok(velocity)
        }
    }

    fn stream(&self, condition: Condition, given: Given) -> Result<Velocity> {
        match self.in_plane(condition, given)?.as_numbers().as_deref() {
            Some([0.0, 0.0, 0.0]) => Ok(Velocity::Free),
            Some(&[u, v, w]) => Ok(Velocity::Stream([u, v, w])),
            _ => Err(condition.error(
                "has a stream that is not uniform and constant",
                "give it a `fixedValue` where the flow enters",
            )),
        }
    }

    /// Without the part across the plane, which must be no more than noise.
    fn in_plane(&self, condition: Condition, mut given: Given) -> Result<Given> {
        let is_flat = matches!(&given, Given::Formulas(terms) if terms[2] == Term::ZERO);
        if self.mesh.section.is_wedge() || is_flat {
            return Ok(given);
        }
        let values = given.on_faces(self, condition);
        let [across, speed] = [2..3, 0..3]
            .map(|parts| extent(values.iter().flat_map(|own| &own[parts.clone()]).map(|part| part.abs()))[1]);
        if across > NOISE * speed {
            let letters = rans2d_mesh::section::others(self.mesh.section.normal()).map(|axis| ["x", "y", "z"][axis]);
            let fault =
                format!("points out of the plane of the mesh, which is that of {} and {}", letters[0], letters[1]);
            return Err(condition
                .error(&fault, "OpenFOAM would not solve for that component: move it into the plane, or make it 0"));
        }
        if across > 0.0 {
            self.case.notes.drops(format!(
                "the velocity across the plane on `{}`, which is {} at most",
                condition.patch.name,
                rounded(across)
            ));
        }
        match &mut given {
            Given::Formulas(terms) => terms[2] = Term::ZERO,
            Given::Sampled(samples) => samples.iter_mut().for_each(|sample| sample.1[2] = 0.0),
        }
        Ok(given)
    }

    fn rate_of_turn(&self, entry: &Entry) -> Result<Term> {
        match entry.get("rpm") {
            Some(_) => Ok(self.time().scalar(entry, "rpm")? * (std::f64::consts::TAU / 60.0)),
            None => self.time().scalar(entry, "omega"),
        }
    }

    fn normal_speed(&self, condition: Condition) -> Result<Velocity> {
        let key = if condition.kind == "uniformNormalFixedValue" { "uniformValue" } else { "refValue" };
        let outwards = match condition.get(key)?.words().first() {
            Some(&"nonuniform") => self.listed(condition, key, 1)?.into_formulas(self, condition)?.remove(0),
            _ => self.time().scalar(condition.entry, key)?,
        };
        let ramp = condition.entry.read("ramp", |_| self.time().scalar(condition.entry, "ramp"))?;
        Ok(Velocity::Speed(-outwards * ramp.unwrap_or(1.0.into())))
    }

    fn metered(&self, condition: Condition) -> Result<Velocity> {
        let rate = self.flow_rate(condition, "rhoInlet")?;
        let profile = condition.entry.get("profile").inspect(|profile| profile.pass_over());
        if profile.is_none() && !condition.is_on("extrapolateProfile")? {
            return Ok(Velocity::FlowRate(rate));
        }
        let is_steady = rate.as_number().is_some();
        let shape = if is_steady { "that of an endless duct" } else { "uniform" };
        self.differs(format!(
            "the profile on `{}` is {shape}, in place of the one that OpenFOAM forms",
            condition.patch.name
        ));
        Ok(if is_steady { Velocity::Developed(rate) } else { Velocity::FlowRate(rate) })
    }

    fn flow_rate(&self, condition: Condition, density: &str) -> Result<Term> {
        let entry = condition.entry;
        let rate = entry.require_any(&["volumetricFlowRate", "massFlowRate", "meanVelocity", "flowRate"])?.key();
        let (given, own) = (self.time().scalar(entry, rate)?, entry.read(density, Entry::number)?);
        let is_mass = rate == "massFlowRate" || rate == "flowRate" && self.fluid.thermal.is_some();
        Ok(match self.fluid.thermal {
            _ if rate == "meanVelocity" => return Ok(given * self.mesh.surface(condition.patch)),
            _ if !is_mass || entry.read("rho", Entry::word).is_ok_and(|name| name == Some("none")) => given,
            Some(thermal) => given / thermal.density,
            None => given / own.map_or_else(|| condition.number(density), Ok)?,
        } / self.mesh.section.depth())
    }

    /// That of foam-extend, across the patch's extent along `y`.
    fn parabola(&self, condition: Condition) -> Result<Given> {
        let across = self.along(condition.get("y")?.vector()?);
        let nodes = condition.patch.edges.iter().flat_map(|&edge| self.mesh.ends(edge));
        let [low, high] = extent(nodes.map(|node| self.clock.typical(&across, node)));
        let peak = condition.entry.require_any(&["maxValue", "maxvalue"])?.number()?;
        let shape = (Term::from(1.0) - ((across - 0.5 * (low + high)) / (0.5 * (high - low))).power(2.0)) * peak;
        Ok(self
            .formulas(crate::import::mesh::unit(condition.get("n")?.vector()?).map(|part| shape.clone() * part).into()))
    }

    fn swirl(&self, condition: Condition) -> Result<Given> {
        let (entry, (sense, centre), [x, y]) =
            (condition.entry, Frame::axis(condition.entry, self.mesh)?, self.place());
        let offset = [x - centre[0], y.clone() - centre[1]];
        let radius = if self.mesh.section.is_wedge() { y } else { Term::call("hypot", &offset) };
        let part = |key: &str| entry.require(key)?.number();
        let round = match entry.get("tangentialVelocity") {
            Some(speed) => Term::from(speed.number()? * sense),
            None => self.rate_of_turn(entry)? * sense * radius.clone(),
        };
        let (radial, axial) = (part("radialVelocity")?, part("axialVelocity")? * sense);
        let [cosine, sine] = offset.map(|part| part / radius.clone());
        Ok(Given::Formulas(match self.mesh.section.is_wedge() {
            true => vec![axial.into(), radial.into(), round],
            false => vec![
                cosine.clone() * radial - sine.clone() * round.clone(),
                sine * radial + cosine * round,
                axial.into(),
            ],
        }))
    }

    /// A stream that is fixed in space, by the axes of the frame.
    fn turning_stream(&self, condition: Condition) -> Result<Given> {
        let [u, v, w] = self.mesh.section.vector(condition.get("UInf")?.vector()?);
        let frame = self.frame.filter(|_| self.clock.is_transient && !self.mesh.section.is_wedge());
        let angle = frame.map_or(Term::ZERO, |frame| self.clock.now() * frame.rate);
        let (cosine, sine) = (angle.clone().apply("cos"), angle.apply("sin"));
        Ok(Given::Formulas(vec![cosine.clone() * u + sine.clone() * v, cosine * v - sine * u, w.into()]))
    }
}
