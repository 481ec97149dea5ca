//! Patches where the velocity is not fixed throughout: far fields, outlets and open boundaries.

use super::condition::Condition;
use super::given::Given;
use super::inflow::Entrance;
use super::pressure::Pressure;
use super::sides::{Chooser, Passage, Side};
use super::velocity::Velocity;
use crate::import::keys::Keys;
use rans2d_input::Result;
use rans2d_input::foam::Term;

impl Chooser<'_> {
    /// The velocity is given only where the flow comes in.
    pub fn streaming(&self, side: &Side, stream: [f64; 3], file: &str) -> Result<Entrance> {
        let passage = self.passage(side.at, &Given::of_numbers(&stream));
        let is_outer = passage.enters || !passage.leaves && self.stream() == Some(stream);
        match &side.pressure {
            Pressure::Stream(_) | Pressure::Free if is_outer || self.stream() == Some(stream) => {
                self.far_field(side, stream, file)
            }
            Pressure::Static(_) if is_outer => {
                self.setting.differs(format!(
                    "`{}` becomes a far field, which holds the pressure only where the stream leaves",
                    side.at.patch.name
                ));
                self.far_field(side, stream, file)
            }
            _ => {
                self.setting.differs(format!(
                    "fluid that comes in by `{}` does not take the `inletValue` or `freestreamValue` of U",
                    side.at.patch.name
                ));
                self.free(side, file)
            }
        }
    }

    pub fn far_field(&self, side: &Side, stream @ [u, v, w]: [f64; 3], file: &str) -> Result<Entrance> {
        let (setting, passage) = (self.setting, self.passage(side.at, &Given::of_numbers(&stream)));
        let level = match &side.pressure {
            Pressure::Static(own) | Pressure::Total(own) | Pressure::Stream(own) => own.clone(),
            Pressure::Free => self.levels(side).into_iter().next().unwrap_or(Term::ZERO),
        };
        // All far fields of ours have one stream, in a frame that stands still.
        if self.stream().is_some_and(|main| main != stream)
            || setting.frame.is_some()
            || w != 0.0
            || setting.mesh.section.is_wedge() && v != 0.0
        {
            return match passage {
                Passage { enters: false, leaves: true } => {
                    Ok((Keys::of_type("outlet").with_nonzero("pressure", level), None))
                }
                _ => {
                    setting.differs(format!(
                        "the velocity is fixed all along `{}`, also where the flow would leave",
                        side.at.patch.name
                    ));
                    self.inlet(side.at, Given::of_numbers(&stream), file)
                }
            };
        }
        setting.differs(format!(
            "the far field `{}` fixes the velocity where the stream grazes it, while OpenFOAM lets fluid pass there. That matters if it is \
             near: over a plate whose boundary layer fills half the domain, U differs by a quarter",
            side.at.patch.name
        ));
        if setting.is_turbulent() {
            setting.differs(
                "the turbulence of a far field reaches the body as it is given, while OpenFOAM's decays on the way",
            );
        }
        let keys = Keys::of_type("farfield").with("speed", u.hypot(v)).with_nonzero("angle", v.atan2(u).to_degrees());
        // What enters elsewhere is what a patch by which the stream only leaves would bring too.
        let feeds = |other: &&Side| {
            matches!(other.velocity, Velocity::Stream(_) | Velocity::Given(_))
                && !other.at.patch.is_wall()
                && self.passage(other.at, &Given::of_numbers(&stream)).enters
        };
        let source = if passage.enters { side } else { self.sides.iter().find(feeds).unwrap_or(side) };
        setting.entrance(keys.with_nonzero("pressure", level), source.at, None, file)
    }

    /// The flow finds its own way through.
    pub fn free(&self, side: &Side, file: &str) -> Result<Entrance> {
        let (setting, name, others) = (self.setting, &side.at.patch.name, self.levels(side));
        if setting.scalar.is_some_and(|scalar| scalar.is_buoyant()) {
            setting.differs(format!(
                "the pressure along `{name}` balances the buoyancy there, where OpenFOAM's p_rgh is uniform"
            ));
        }
        let level = match &side.pressure {
            Pressure::Total(level) => {
                if setting.frame.is_some() {
                    setting.differs(format!("fluid that enters by `{name}` turns with the frame, and its total pressure is that in the frame"));
                }
                return setting.entrance(Keys::of_type("open").with("pressure", level.clone()), side.at, None, file);
            }
            Pressure::Static(level) | Pressure::Stream(level) => level.clone(),
            Pressure::Free => return self.undetermined(side, file),
        };
        let typical = |level: &Term| setting.clock.typical(level, [0.0; 2]);
        let is_inlet = others.iter().any(|other| typical(other) < typical(&level));
        if is_inlet && ["inletOutlet", "pressureInletUniformVelocity"].contains(&side.at.kind) {
            setting.differs(format!(
                "fluid enters `{name}` at its static pressure with the velocity inside, and not as `{}` has it",
                side.at.kind
            ));
        }
        let outlet = Keys::of_type("outlet").with_nonzero("pressure", level);
        let conditions = setting.turbulent_fields.iter().filter_map(|field| Condition::of(field, side.at.patch).ok());
        if !conditions.into_iter().any(|own| own.kind == "fixedValue" || is_inlet && !own.is_free()) {
            return Ok((outlet, None));
        }
        let entrance = setting.entrance(outlet, side.at, None, file)?;
        if entrance.0.has("intensity") && !setting.turbulence.fields.contains(&"nuTilda") {
            setting.differs(format!(
                "the intensity on `{name}` refers to a speed that the pressures suggest, and not to that of the fluid which enters: give it `k`"
            ));
        }
        Ok(entrance)
    }

    /// Neither the velocity nor the pressure is given, which leaves the flow through it to OpenFOAM's iteration.
    fn undetermined(&self, side: &Side, file: &str) -> Result<Entrance> {
        let (level, stream) = (self.levels(side).into_iter().next(), self.stream());
        let passage = stream.map(|stream| self.passage(side.at, &Given::of_numbers(&stream)));
        let (kind, entrance) = match stream.zip(passage) {
            Some((stream, Passage { enters: true, .. })) => ("a far field", self.far_field(side, stream, file)?),
            Some((_, Passage { leaves: false, .. })) if self.has_way_out(side) => {
                ("a slip wall", (Keys::of_type("slip"), None))
            }
            _ => ("an outlet", (Keys::of_type("outlet").with_nonzero("pressure", level.unwrap_or(Term::ZERO)), None)),
        };
        self.setting.differs(format!("`{}` fixes neither the velocity nor the pressure, as both are `zeroGradient` or the like, and becomes {kind}", side.at.patch.name));
        Ok(entrance)
    }

    /// Whether the stream can leave by another patch.
    fn has_way_out(&self, side: &Side) -> bool {
        let is_exit = |other: &Side| {
            let leaves = self.stream().is_some_and(|stream| self.passage(other.at, &Given::of_numbers(&stream)).leaves);
            matches!(other.velocity, Velocity::Free | Velocity::Stream(_)) && leaves
        };
        !self.levels(side).is_empty() || self.sides.iter().any(is_exit)
    }
}
