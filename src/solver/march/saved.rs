//! A march between two runs.

use serde::{Deserialize, Serialize};

use super::means::Mark;
use super::pace::Pace;
use super::rhythm::Rhythm;
use crate::discrete::{Domain, State};
use crate::problem::outcome::Snapshot;
use crate::run::results;
use rans2d_numerics::grid::Placement;

/// All that a march needs to go on with the same bits.
#[derive(Clone, Default)]
pub struct Saved {
    pub story: Story,
    /// The solver's own unknowns at the last steps, the newest first.
    pub states: Vec<Snapshot>,
    /// What the mean flow is made from.
    pub sums: Vec<Vec<f64>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Story {
    pub(super) pace: Pace,
    pub(super) rhythm: Rhythm,
    pub(super) marks: Vec<Mark>,
    pub(super) iterations: usize,
    pub(super) work_units: f64,
}

/// The unknowns as they are, unlike those of [`results::snapshot`].
pub fn stored(domain: &Domain, state: &State, placement: &Placement) -> Snapshot {
    let places = results::places(domain, placement);
    let gathered = |field: &[f64]| places.iter().map(|&place| field[place as usize]).collect();
    let fields = domain.physics.unknowns.iter().map(|own| (own.name.to_owned(), gathered(&state.fields[own.slot])));
    let mut fluxes = vec![[0.0; 4]; places.len()];
    placement.for_each_cell(|number, cell, sides| {
        fluxes[number] =
            sides.map(|side| domain.grid.face_of(cell, side)).map(|(axis, face, out)| out * state.flux[axis][face]);
    });
    Snapshot { fields: fields.collect(), fluxes, driving_force: state.driving_force }
}

/// `None` if the snapshot is of other unknowns or cells.
pub fn restored(domain: &Domain, snapshot: &Snapshot, placement: &Placement) -> Option<State> {
    let (unknowns, places) = (&domain.physics.unknowns, results::places(domain, placement));
    if snapshot.fluxes.len() != places.len() || snapshot.fields.len() != unknowns.iter().count() {
        return None;
    }
    let mut state = State { driving_force: snapshot.driving_force, ..State::blank(domain) };
    for unknown in unknowns.iter() {
        let values = places.iter().zip(snapshot.fields.get(unknown.name)?);
        values.for_each(|(&place, &value)| state.fields[unknown.slot][place as usize] = value);
    }
    placement.for_each_cell(|number, cell, sides| {
        for ((axis, face, outward), outflow) in
            sides.map(|side| domain.grid.face_of(cell, side)).into_iter().zip(snapshot.fluxes[number])
        {
            state.flux[axis][face] = outward * outflow;
        }
    });
    Some(state)
}
