//! The patches of the outline together: which way the flow passes each, and what the others hold.

use super::condition::Condition;
use super::given::Given;
use super::pressure::Pressure;
use super::setting::Setting;
use super::velocity::Velocity;
use rans2d_input::foam::Term;
use rans2d_mesh::plane;

/// A velocity crosses a face if this share of it is along the normal; a wall, whose faces may stand for a curve, if the next is.
pub const CROSSING: f64 = 1e-4;
const CROSSING_A_WALL: f64 = 0.05;

/// A patch of the outline, with what is said of the flow there.
pub struct Side<'a> {
    pub at: Condition<'a>,
    pub held: Condition<'a>,
    pub velocity: Velocity,
    pub pressure: Pressure,
}

/// Whether a velocity enters through any face of a patch, and whether it leaves through any.
#[derive(Clone, Copy, PartialEq)]
pub struct Passage {
    pub enters: bool,
    pub leaves: bool,
}

pub struct Chooser<'a> {
    pub setting: &'a Setting<'a>,
    pub sides: &'a [Side<'a>],
}

impl Chooser<'_> {
    pub fn passage(&self, at: Condition, velocity: &Given) -> Passage {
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
    pub fn stream(&self) -> Option<[f64; 3]> {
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
    pub fn levels(&self, side: &Side) -> Vec<Term> {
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
}
