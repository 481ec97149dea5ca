//! Pairing the sides of two periodic boundaries.

use super::Side;
use crate::fault::{Fault, FaultKind};
use rans2d_mesh::plane::{self, add, scale, subtract};
use rans2d_mesh::{Motion, Rotation, Xy};

/// A copy may be out of place by this share of its length.
const TOLERANCE: f64 = 1e-3;

pub fn pair(sides: &mut [Side], names: [&str; 2]) -> Result<(), Fault> {
    let [ours, theirs] = names
        .map(|name| (0..sides.len()).filter(|&side| sides[side].name.as_deref() == Some(name)).collect::<Vec<_>>());
    // A name that is not in the outline is reported with the other unused names.
    let (Some(&first), false) = (ours.first(), theirs.is_empty()) else { return Ok(()) };
    let mean = |of_side: &dyn Fn(&Side) -> Xy| {
        [&ours, &theirs]
            .map(|own| scale(own.iter().map(|&side| of_side(&sides[side])).fold([0.0; 2], add), 1.0 / own.len() as f64))
    };
    let ([from, to], [chord, copied]) =
        (mean(&|side| side.at(0.5)), mean(&|side| subtract(side.at(1.0), side.at(0.0))));
    let turn = Rotation::by(plane::angle(chord, scale(copied, -1.0)));
    let copies_by = |motion: Motion| {
        let copy_of = |&own: &usize| {
            let reach = TOLERANCE * sides[own].curve.length();
            let lies_on = |other: usize, at: f64| {
                plane::distance(motion.of(sides[own].at(at)), sides[other].at(1.0 - at)) <= reach
            };
            theirs.iter().copied().find(|&other| [0.0, 0.3, 0.6, 1.0].iter().all(|&at| lies_on(other, at)))
        };
        ours.iter()
            .map(copy_of)
            .collect::<Option<Vec<usize>>>()
            .filter(|_| ours.len() == theirs.len())
            .map(|copies| (copies, motion))
    };
    let copies = copies_by(Motion::shift(subtract(to, from))).or_else(|| copies_by(Motion::taking(from, to, turn)));
    let (copies, motion) = copies.ok_or_else(|| sides[first].fault(FaultKind::Unpaired, sides[first].at(0.5)))?;
    for (own, copy) in ours.into_iter().zip(copies) {
        for (side, partner, period) in [(own, copy, motion), (copy, own, motion.inverse())] {
            (sides[side].partner, sides[side].period) = (Some(partner), Some(period));
        }
    }
    Ok(())
}
