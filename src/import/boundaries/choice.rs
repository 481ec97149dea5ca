//! Which boundary of ours the velocity and the pressure on a patch come to.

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
    pub fn boundary(&self, side: &Side, file: &str) -> Result<Entrance> {
        let (setting, at) = (self.setting, side.at);
        let (name, plain) = (&at.patch.name, |keys: Keys| Ok((keys, None)));
        self.check_is_slow(side)?;
        // The newest versions leave it to the condition whether a wall turns with the zone.
        let is_explicit = self.sides.iter().any(|other| other.at.kind == "MRFnoSlip");
        let is_fixed = matches!(
            side.velocity,
            Velocity::Given(_) | Velocity::Turning(..) | Velocity::Speed(_) | Velocity::FlowRate(_)
        );
        let frame = setting.frame.filter(|frame| !frame.is_relative && !is_explicit && is_fixed);
        if frame.map(|frame| frame.carries(at.patch)).transpose()? == Some(true)
            && (at.patch.is_wall() || at.kind == "noSlip")
        {
            return plain(Keys::of_type("wall").and(setting.wall_law(at.patch)?));
        }
        if let Some(frame) = setting.frame.filter(|frame| !frame.is_relative && !frame.is_round(setting.mesh, at.patch))
            && !matches!(side.velocity, Velocity::Carried)
        {
            return Err(
                frame.refusal(&format!("would turn `{name}`, which stands still and is no circle round the axis"))
            );
        }
        if !matches!(
            (&side.velocity, &side.pressure),
            (Velocity::Free | Velocity::Stream(_) | Velocity::Slip, _) | (_, Pressure::Free | Pressure::Stream(_))
        ) {
            return self.overdetermined(side, file);
        }
        self.by_velocity(side, file)
    }

    fn by_velocity(&self, side: &Side, file: &str) -> Result<Entrance> {
        let (setting, at) = (self.setting, side.at);
        let (name, plain) = (&at.patch.name, |keys: Keys| Ok((keys, None)));
        let (inlet, wall) =
            (Keys::of_type("inlet"), || setting.wall_law(at.patch).map(|law| Keys::of_type("wall").and(law)));
        match &side.velocity {
            Velocity::Symmetry => plain(Keys::of_type("symmetry")),
            Velocity::Slip => {
                if at.kind == "empty" {
                    setting.differs(format!("`{name}` is `empty` but lies on the outline, and becomes a slip wall"));
                } else if !matches!(side.pressure, Pressure::Free) {
                    setting.differs(format!("`{name}` is a slip wall, without the pressure that it holds, by which OpenFOAM lets fluid through"));
                } else if at.patch.is_wall() && setting.is_turbulent() {
                    setting.differs(format!(
                        "the turbulence does not feel `{name}`, which slips, though OpenFOAM's mesh calls it a wall"
                    ));
                }
                plain(Keys::of_type("slip"))
            }
            Velocity::Carried => plain(wall()?),
            Velocity::Turning(rate, centre) => plain(self.turning(wall()?, rate.clone(), *centre)),
            Velocity::Speed(speed) if *speed == Term::ZERO => plain(wall()?),
            Velocity::Speed(speed) if setting.frame.is_some() => self.radial(at, speed.clone(), file),
            Velocity::FlowRate(rate) if setting.frame.is_some() => {
                self.radial(at, rate.clone() / setting.mesh.surface(at.patch), file)
            }
            Velocity::Speed(speed) => setting.entrance(inlet.with("speed", speed.clone()), at, None, file),
            Velocity::FlowRate(rate) => setting.entrance(inlet.with("flow_rate", rate.clone()), at, None, file),
            Velocity::Developed(rate) => {
                plain(inlet.with_text("profile", "fully developed").with("flow_rate", rate.clone()))
            }
            Velocity::Outflow(rate) => plain(Keys::of_type("outlet").with("flow_rate", rate.clone())),
            Velocity::Given(given) => {
                let (passage, numbers) = (self.passage(at, given), given.as_numbers());
                let is_at_rest = numbers.as_deref() == Some(&[0.0; 3]);
                // A stream that runs along a patch which is no wall brings its own turbulence, as at an inlet.
                let is_wall = at.patch.is_wall() || !setting.is_turbulent() || is_at_rest || at.kind.contains("Wall");
                match (&side.pressure, numbers.as_deref()) {
                    _ if is_at_rest => plain(self.turning_against_frame(wall()?, at)),
                    (Pressure::Stream(_), Some(&[u, v, w])) if passage.leaves => self.far_field(side, [u, v, w], file),
                    _ if !passage.enters && !passage.leaves && is_wall => plain(
                        wall()?.with_vector("velocity", &self.relative(at, given.clone())?.into_formulas(setting, at)?),
                    ),
                    _ => self.inlet(at, given.clone(), file),
                }
            }
            Velocity::Stream(stream) => self.streaming(side, *stream, file),
            Velocity::Free => self.free(side, file),
        }
    }

    pub fn inlet(&self, at: Condition, velocity: Given, file: &str) -> Result<Entrance> {
        self.setting.entrance(Keys::of_type("inlet"), at, Some(self.relative(at, velocity)?), file)
    }

    /// Both the velocity and the pressure are given, of which OpenFOAM then keeps neither exactly.
    fn overdetermined(&self, side: &Side, file: &str) -> Result<Entrance> {
        let (name, uniform) =
            (&side.at.patch.name, if let Velocity::Given(given) = &side.velocity { given.as_numbers() } else { None });
        let stream = uniform
            .and_then(|own| <[f64; 3]>::try_from(own).ok())
            .filter(|own| *own != [0.0; 3] && !side.at.patch.is_wall());
        let is_inlet = |stream: &[f64; 3]| {
            self.passage(side.at, &Given::of_numbers(stream)) == Passage { enters: true, leaves: false }
        };
        let is_alone = self.levels(side).is_empty()
            && self.sides.iter().filter(|own| !matches!(own.pressure, Pressure::Free)).count() == 1;
        match stream.filter(|stream| !is_inlet(stream)) {
            Some(stream) => {
                self.setting.differs(format!("`{name}` fixes both the velocity and the pressure, and becomes a far field, which holds one of them"));
                self.far_field(side, stream, file)
            }
            None if is_alone => {
                self.setting
                    .case
                    .notes
                    .drops(format!("the level of the pressure, which `{name}` fixes beside the velocity"));
                self.by_velocity(side, file)
            }
            None => Err(side.held.refusal(&format!("beside `{}`, the pressure must be `zeroGradient`", side.at.kind))),
        }
    }
}
