//! Inlets and walls as a rotating frame sees them.

use super::condition::Condition;
use super::given::Given;
use super::inflow::Entrance;
use super::sides::{CROSSING, Chooser};
use crate::import::keys::Keys;
use rans2d_input::Result;
use rans2d_input::foam::Term;
use rans2d_mesh::{Xy, plane};

impl Chooser<'_> {
    /// Whether a condition gives its velocity in a frame that stands still, while ours turns.
    fn is_absolute(&self, at: Condition) -> bool {
        let is_given_so = at.kind.starts_with("SRF") && !at.is_on("relative").unwrap_or(false);
        self.setting.frame.is_some_and(|frame| !frame.is_relative || is_given_so)
    }

    pub fn relative(&self, at: Condition, velocity: Given) -> Result<Given> {
        let Some(frame) = self.setting.frame.filter(|_| self.is_absolute(at)) else { return Ok(velocity) };
        let terms = velocity.into_formulas(self.setting, at)?.into_iter().zip(frame.velocity(self.setting.place()));
        Ok(Given::Formulas(terms.map(|(own, frame)| own - frame).collect()))
    }

    /// An inlet of a rotating frame, whose `speed` is along the normal in a frame that stands still.
    pub fn radial(&self, at: Condition, speed: Term, file: &str) -> Result<Entrance> {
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

    pub fn turning(&self, wall: Keys, rate: Term, centre: Xy) -> Keys {
        let rate = rate - self.setting.frame.filter(|frame| !frame.is_relative).map_or(0.0, |frame| frame.rate);
        match (rate == Term::ZERO, self.setting.mesh.section.is_wedge()) {
            (true, _) => wall,
            (_, true) => wall.with("angular_velocity", rate),
            (_, false) => wall.with("angular_velocity", rate).with_list("centre", &centre),
        }
    }

    /// A wall at rest, which a rotating frame sees turn backwards.
    pub fn turning_against_frame(&self, wall: Keys, at: Condition) -> Keys {
        match self.setting.frame.filter(|_| self.is_absolute(at)) {
            Some(frame) => self.turning(wall, (if frame.is_relative { -frame.rate } else { 0.0 }).into(), frame.centre),
            None => wall,
        }
    }
}
