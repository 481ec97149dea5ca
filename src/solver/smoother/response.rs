//! How the flow answers a change of the pressure.

use crate::discrete::derived::Resistance;
use crate::discrete::{Domain, State};

#[derive(Clone, Copy)]
pub struct Response<'a> {
    /// The change of velocity in one iteration under a unit force along each axis of the grid. The two differ only in
    /// porous cells.
    pub along: [&'a [f64]; 2],
    /// If screens and fans resist too.
    pub resistance: Option<&'a Resistance>,
}

impl<'a> Response<'a> {
    pub fn isotropic(mobility: &'a [f64]) -> Self {
        Self { along: [mobility; 2], resistance: None }
    }

    /// The flux through a gate for a unit jump of the pressure: its resistances lie in a row.
    pub fn through_gate(self, domain: &Domain, state: &State, number: usize) -> f64 {
        let gate = &domain.obstacles.gates[number];
        let (link, speed) = (&gate.link, state.flux[gate.link.axis][gate.link.face] / gate.area);
        let [low, high] = [0, 1].map(|side| gate.distances[side] / self.along[link.axes[side]][gate.cells()[side]]);
        gate.area / (low + high + self.resistance.map_or(0.0, |own| own.passages[number].stiffness(speed)))
    }
}
