//! The sizes that a shape asks for, whatever its flow.

use super::Sizes;
use crate::quads::{Map, Place, turned};
use crate::region::Side;

/// The least cells across a passage, apart from its wall layers; and their greatest length, over its breadth.
const ACROSS: f64 = 20.0;
const LONGEST: f64 = 1.0;
/// The least cells across a zone.
const ACROSS_A_ZONE: f64 = 8.0;
/// The least cells round a body; and in radians, how far a side turns within one.
const ROUND_A_BODY: f64 = 60.0;
const TURN: f64 = 0.07;
/// The least number of wall cells that would fill a passage, and that would span a body's perimeter.
const WALL_CELLS: [f64; 2] = [50.0, 400.0];
/// The least number of the cells at a sharp edge that would fill the passage beside it, its shorter side, and the
/// geometric mean of the two.
const AT_AN_EDGE: [f64; 3] = [30.0, 4.0, 45.0];
/// Likewise its sides, at a trailing edge or the end of a thin wall.
const AT_A_TIP: f64 = 200.0;

impl Sizes<'_> {
    pub(super) fn follow_shape(&mut self) {
        let (map, quads) = (self.map, self.map.quads);
        let (reaches, spans) = (reaches(map, &|side| side.is_permeable), reaches(map, &|_| false));
        let has_fluid = map.region.sides.iter().any(|side| !side.is_in_solid);
        let bounds = quads.bounding_sides();
        for half in quads.halves() {
            let part = &map.region.sides[bounds[half / 4]];
            if part.zone.is_some() {
                self.limit(half, spans[half] / ACROSS_A_ZONE, false);
            }
            if !(part.is_in_solid && has_fluid) {
                self.limit(half, (reaches[half] / ACROSS).min(LONGEST * reaches[turned(half, 1)]), false);
            }
            let Some(side) = quads.side(half).map(|side| &map.region.sides[side]) else { continue };
            self.limit(half, (map.length(half) * TURN / map.turning(half)).min(side.perimeter / ROUND_A_BODY), false);
            if side.is_wall {
                let (border, speed) = self.border_of(half);
                let height = (reaches[turned(half, 1)] / WALL_CELLS[0]).min(side.perimeter / WALL_CELLS[1]);
                self.layers[border] = self.layers[border].min(height / speed);
                self.slow_down(half, height);
            }
        }
        let mut passages = vec![f64::MAX; map.region.sides.len()];
        let spokes = || {
            quads.halves().filter_map(|half| {
                if let Place::Corner(side) = quads.places[quads.tails[half]] { Some((half, side)) } else { None }
            })
        };
        spokes()
            .for_each(|(half, side)| passages[side] = passages[side].min(reaches[half]).min(reaches[turned(half, 3)]));
        for (half, side) in spokes() {
            let Some(length) = at_corner(map, side, passages[side]) else { continue };
            self.limit(half, length, true);
            // The half-edge opposite to the one that arrives leads away from the corner's grid line too.
            self.limit(turned(half, 1), length, true);
        }
    }
}

/// The length of the cells at a corner from which a shear layer may leave: a sharp edge, or where a boundary changes.
fn at_corner(map: &Map, side: usize, passage: f64) -> Option<f64> {
    let sides = [side, map.region.previous(side)].map(|side| &map.region.sides[side]);
    let (angle, shorter) =
        (sides[0].angle.to_degrees(), sides[0].curve.length().min(sides[1].curve.length()).min(passage));
    let length = (passage / AT_AN_EDGE[0]).min(shorter / AT_AN_EDGE[1]).min((passage * shorter).sqrt() / AT_AN_EDGE[2]);
    match angle {
        _ if sides[0].is_ring || sides[0].is_in_solid || sides.iter().all(|side| side.period.is_some()) => None,
        310.0.. => Some(length.min(sides[0].curve.length().max(sides[1].curve.length()) / AT_A_TIP)),
        210.0.. => Some(length),
        _ if angle > 150.0 && sides[0].name != sides[1].name => Some(length),
        150.0.. => Some(3.0 * length),
        _ => None,
    }
}

/// For each half-edge, the true length of the row of cells that runs its way through its cell, from side to side.
/// It goes on through a side that it `passes`.
fn reaches(map: &Map, passes: &dyn Fn(&Side) -> bool) -> Vec<f64> {
    let (quads, mut reaches) = (map.quads, vec![0.0; map.quads.tails.len()]);
    let is_open = |half: usize| quads.side(half).is_none_or(|side| passes(&map.region.sides[side]));
    for first in quads.halves() {
        if reaches[first] == 0.0 {
            let mut row = vec![first];
            for end in [1, 3] {
                let next = |&half: &usize| {
                    quads.across(turned(half, end)).filter(|&other| is_open(other)).map(|other| turned(other, end))
                };
                row.extend(std::iter::successors(next(&first), next).take_while(|&half| half != first));
                if row.len() > 1 && next(&row[row.len() - 1]) == Some(first) {
                    break;
                }
            }
            let reach = row.iter().map(|&half| 0.5 * (map.length(half) + map.length(turned(half, 2)))).sum();
            row.iter().for_each(|&half| (reaches[half], reaches[turned(half, 2)]) = (reach, reach));
        }
    }
    reaches
}
