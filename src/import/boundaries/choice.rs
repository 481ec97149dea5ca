//! Which boundary of ours the velocity and the pressure on a patch come to.

use super::condition::Condition;
use super::given::Given;
use super::inflow::Entrance;
use super::pressure::Pressure;
use super::setting::Setting;
use super::velocity::Velocity;
use crate::import::keys::{Keys, rounded};
use rans2d_input::Result;
use rans2d_input::foam::Term;
use rans2d_mesh::{Xy, plane};

/// A velocity crosses a face if this share of it is along the normal; a wall, whose faces may stand for a curve, if the next is.
const CROSSING: f64 = 1e-4;
const CROSSING_A_WALL: f64 = 0.05;
/// Above this Mach number a gas is not taken for incompressible.
const MOST_MACH: f64 = 0.3;

/// A patch of the outline, with what is said of the flow there.
pub struct Side<'a> {
    pub at: Condition<'a>,
    pub held: Condition<'a>,
    pub velocity: Velocity,
    pub pressure: Pressure,
}

/// Whether a velocity enters through any face of a patch, and whether it leaves through any.
#[derive(Clone, Copy, PartialEq)]
struct Passage {
    enters: bool,
    leaves: bool,
}

pub struct Chooser<'a> {
    pub setting: &'a Setting<'a>,
    pub sides: &'a [Side<'a>],
}

impl Chooser<'_> {
    fn passage(&self, at: Condition, velocity: &Given) -> Passage {
        let (mesh, values) = (self.setting.mesh, velocity.on_faces(self.setting, at));
        let fastest = values.iter().map(|own| plane::length([own[0], own[1]])).fold(0.0, f64::max);
        let least = fastest * if at.patch.is_wall() { CROSSING_A_WALL } else { CROSSING };
        let across = || {
            at.patch
                .edges
                .iter()
                .zip(&values)
                .map(|(&edge, own)| plane::dot(plane::unit(mesh.normal(edge)), [own[0], own[1]]))
        };
        Passage { enters: across().any(|speed| speed < -least), leaves: across().any(|speed| speed > least) }
    }

    /// The uniform stream that feeds the domain: that of the largest patch by which one enters.
    fn stream(&self) -> Option<[f64; 3]> {
        let feed = |side: &Side| {
            let stream = match &side.velocity {
                Velocity::Stream(stream) => *stream,
                Velocity::Given(given) => given.as_numbers()?.try_into().ok()?,
                _ => return None,
            };
            self.passage(side.at, &Given::of_numbers(&stream))
                .enters
                .then(|| (stream, self.setting.mesh.surface(side.at.patch)))
        };
        self.sides.iter().filter_map(feed).max_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
    }

    /// The pressures that other patches hold where the velocity is free.
    fn levels(&self, side: &Side) -> Vec<Term> {
        let others = self.sides.iter().filter(|other| other.at.patch.name != side.at.patch.name);
        let level = |other: &Side| match (&other.velocity, &other.pressure) {
            (
                Velocity::Free | Velocity::Stream(_),
                Pressure::Static(own) | Pressure::Total(own) | Pressure::Stream(own),
            ) => Some(own.clone()),
            _ => None,
        };
        others.filter_map(level).collect()
    }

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

    /// Refuses a gas that is given too high a speed, or the fall of pressure for one.
    fn check_is_slow(&self, side: &Side) -> Result<()> {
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

    fn inlet(&self, at: Condition, velocity: Given, file: &str) -> Result<Entrance> {
        self.setting.entrance(Keys::of_type("inlet"), at, Some(self.relative(at, velocity)?), file)
    }

    /// Whether a condition gives its velocity in a frame that stands still, while ours turns.
    fn is_absolute(&self, at: Condition) -> bool {
        let is_given_so = at.kind.starts_with("SRF") && !at.is_on("relative").unwrap_or(false);
        self.setting.frame.is_some_and(|frame| !frame.is_relative || is_given_so)
    }

    fn relative(&self, at: Condition, velocity: Given) -> Result<Given> {
        let Some(frame) = self.setting.frame.filter(|_| self.is_absolute(at)) else { return Ok(velocity) };
        let terms = velocity.into_formulas(self.setting, at)?.into_iter().zip(frame.velocity(self.setting.place()));
        Ok(Given::Formulas(terms.map(|(own, frame)| own - frame).collect()))
    }

    /// An inlet of a rotating frame, whose `speed` is along the normal in a frame that stands still.
    fn radial(&self, at: Condition, speed: Term, file: &str) -> Result<Entrance> {
        let (setting, edge) = (self.setting, at.patch.edges[0]);
        let (inwards, centre) = (
            plane::scale(plane::unit(setting.mesh.normal(edge)), -1.0),
            setting.frame.map_or([0.0; 2], |own| own.centre),
        );
        let is_straight = at
            .patch
            .edges
            .iter()
            .all(|&own| plane::dot(plane::unit(setting.mesh.normal(own)), inwards) < CROSSING - 1.0);
        let direction = if is_straight {
            inwards.map(Term::from)
        } else if setting
            .frame
            .is_some_and(|frame| !setting.mesh.section.is_wedge() && frame.is_round(setting.mesh, at.patch))
        {
            let ([x, y], sense) =
                (setting.place(), plane::dot(inwards, plane::subtract(setting.mesh.middle(edge), centre)).signum());
            let offset = [x - centre[0], y - centre[1]];
            offset.clone().map(|part| part * sense / Term::call("hypot", &offset))
        } else {
            return Err(at.error("is neither straight nor round, in a frame that turns", "give it a `fixedValue`"));
        };
        self.inlet(
            at,
            Given::Formulas(direction.map(|part| speed.clone() * part).into_iter().chain([Term::ZERO]).collect()),
            file,
        )
    }

    fn turning(&self, wall: Keys, rate: Term, centre: Xy) -> Keys {
        let rate = rate - self.setting.frame.filter(|frame| !frame.is_relative).map_or(0.0, |frame| frame.rate);
        match (rate == Term::ZERO, self.setting.mesh.section.is_wedge()) {
            (true, _) => wall,
            (_, true) => wall.with("angular_velocity", rate),
            (_, false) => wall.with("angular_velocity", rate).with_list("centre", &centre),
        }
    }

    /// A wall at rest, which a rotating frame sees turn backwards.
    fn turning_against_frame(&self, wall: Keys, at: Condition) -> Keys {
        match self.setting.frame.filter(|_| self.is_absolute(at)) {
            Some(frame) => self.turning(wall, (if frame.is_relative { -frame.rate } else { 0.0 }).into(), frame.centre),
            None => wall,
        }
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

    /// The velocity is given only where the flow comes in.
    fn streaming(&self, side: &Side, stream: [f64; 3], file: &str) -> Result<Entrance> {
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

    fn far_field(&self, side: &Side, stream @ [u, v, w]: [f64; 3], file: &str) -> Result<Entrance> {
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
    fn free(&self, side: &Side, file: &str) -> Result<Entrance> {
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
        let fixed = setting.turbulent_fields.iter().filter_map(|field| Condition::of(field, side.at.patch).ok());
        if let Some(condition) = fixed.into_iter().find(|own| own.kind == "fixedValue" || is_inlet && !own.is_free()) {
            setting.differs(format!(
                "{} is left out: fluid that enters at a static pressure has the turbulence of the cell beside it",
                condition.described()
            ));
        }
        if is_inlet && ["inletOutlet", "pressureInletUniformVelocity"].contains(&side.at.kind) {
            setting.differs(format!(
                "fluid enters `{name}` at its static pressure with the velocity inside, and not as `{}` has it",
                side.at.kind
            ));
        }
        Ok((Keys::of_type("outlet").with_nonzero("pressure", level), None))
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
