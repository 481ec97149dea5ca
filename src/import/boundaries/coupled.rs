//! Cyclic patches: periodic pairs, fans and screens.

use super::condition::Condition;
use super::setting::Setting;
use crate::import::keys::Keys;
use crate::import::physics::Argument;
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term, Values};
use rans2d_mesh::{Xy, plane};

/// The keys of the boundary, unless the flow just passes; and those of `[drive]`, if it drives the flow.
type Coupling = (Option<Keys>, Option<Keys>);

impl Setting<'_> {
    pub fn coupled(&self, number: usize) -> Result<Coupling> {
        let patch = &self.mesh.patches[number];
        let lonely = || {
            patch.entry.error(format!("the cyclic patch `{}` has no partner", patch.name), "give its `neighbourPatch`")
        };
        let partner = self.mesh.partner(number).ok_or_else(lonely)?;
        let velocity = Condition::of(self.velocity, patch)?;
        let pressure = self.pressure.map_or(Ok(velocity), |field| Condition::of(field, patch))?;
        if !velocity.kind.starts_with("cyclic") && velocity.kind != "ggi" {
            return Err(velocity.refusal("on a cyclic patch, make it `cyclic`"));
        }
        let is_plain = pressure.kind.starts_with("cyclic") || pressure.kind == "ggi";
        let outwards = plane::unit(patch.edges.iter().map(|&edge| self.mesh.normal(edge)).fold([0.0; 2], plane::add));
        if patch.is_inside {
            return Ok((if is_plain { None } else { Some(self.obstacle(pressure, outwards)?) }, None));
        }
        let periodic = Some(Keys::of_type("periodic").with_text("partner", &self.mesh.patches[partner].name));
        // The first of the pair has the jump, by which the pressure rises as the flow leaves through it.
        if is_plain || partner < number {
            pressure.entry.pass_over();
            return Ok((periodic, None));
        }
        let shift = plane::subtract(self.mesh.place(patch), self.mesh.place(&self.mesh.patches[partner]));
        let jump = match pressure.kind.trim_end_matches("AMI") {
            "fixedJump" => pressure.number("jump")?.into(),
            "uniformJump" => self.time().scalar(pressure.entry, "jumpTable")?,
            "fan" => Some(self.fan_curve(pressure)?).filter(|rise| rise.as_number().is_some()).ok_or_else(|| {
                pressure.error("has a curve, but a periodic flow takes only a given jump", "make it constant")
            })?,
            _ => return Err(pressure.refusal("use `cyclic`, or `fixedJump`")),
        };
        pressure.entry.ignore(&["jump"]);
        self.case.notes.drops(format!(
            "the jump of the pressure at `{}`, for a mean gradient: the pressure is the periodic rest",
            patch.name
        ));
        Ok((
            periodic,
            Some(
                Keys::default()
                    .with("pressure_gradient", -jump / plane::length(shift))
                    .with_list("direction", &plane::unit(shift)),
            ),
        ))
    }

    /// A fan or a screen inside the mesh, through which a positive flow runs `outwards`.
    fn obstacle(&self, pressure: Condition, outwards: Xy) -> Result<Keys> {
        let (entry, name) = (pressure.entry, &pressure.patch.name);
        let fan = |rise: Term| Keys::of_type("fan").with("pressure_rise", rise).with_list("direction", &outwards);
        entry.ignore(&["jump", "jump0", "relax", "minJump", "uniformJump"]);
        Ok(match pressure.kind {
            "fan" | "fanPressureJump" => fan(self.fan_curve(pressure)?),
            "fixedJump" => fan(pressure.number("jump")?.into()),
            "uniformJump" => fan(self.time().scalar(entry, "jumpTable")?),
            "porousBafflePressure" => {
                let (length, viscous) = (pressure.number("length")?, pressure.number("D")? * self.fluid.viscosity);
                if viscous == 0.0 {
                    return Ok(Keys::of_type("screen").with("loss", pressure.number("I")? * length));
                }
                self.differs(format!(
                    "the loss of pressure across `{name}` follows the mean speed through it, and acts only along the `direction` of the fan that it becomes"
                ));
                let speed = Term::variable("flow_rate") / self.mesh.surface(pressure.patch);
                fan((speed.clone().apply("abs") * (0.5 * pressure.number("I")?) + viscous)
                    * speed
                    * (-length * self.fluid.density()))
            }
            _ => return Err(pressure.refusal("use `cyclic`, `fan` or `porousBafflePressure`")),
        })
    }

    /// The rise of the pressure, as a formula in our `flow_rate`.
    fn fan_curve(&self, pressure: Condition) -> Result<Term> {
        let entry = pressure.entry;
        let mode = entry.read("mode", Entry::word)?.unwrap_or("velocity");
        if mode == "nonDimensional" || pressure.is_on("nonDimensional")? || pressure.is_on("reverse")? {
            return Err(pressure.error("is reversed or has no dimensions", "give its `jumpTable` against the speed"));
        }
        let is_of_volume = mode == "volumeFlowRate" || entry.get("fanCurve").is_some();
        let scale = if is_of_volume { self.mesh.section.depth() } else { 1.0 / self.mesh.surface(pressure.patch) };
        let argument = Term::call("max", &[Term::variable("flow_rate"), Term::ZERO]) * scale;
        let curve = entry.require_any(&["jumpTable", "fanCurve", "f"])?;
        let rise = match curve.key() {
            "f" => (0..)
                .zip(curve.values().each(Values::number)?)
                .take(16)
                .fold(Term::ZERO, |sum, (power, own)| sum + argument.clone().power(f64::from(power)) * own),
            key => Argument::Other(self.case, &argument).scalar(entry, key)?,
        };
        if rise.as_number().is_none() && !is_of_volume && mode == "velocity" && !pressure.is_on("uniformJump")? {
            self.differs(format!(
                "the fan `{}` follows the mean speed through it, and not that on each face",
                pressure.patch.name
            ));
        }
        Ok(Term::call("max", &[rise, Term::ZERO]))
    }
}
