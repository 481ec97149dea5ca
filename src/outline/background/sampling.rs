//! Points on the sides and between them, spaced by the local size of the shape.

use crate::fault::{Fault, FaultKind};
use crate::region::{Region, SWEEP, Side, crossing};
use crate::stroke::bow;
use rans2d_base::order::Order;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{self, add, between, distance, dot, left_of, subtract, unit};

const MAX_PIECES: usize = if cfg!(fuzzing) { 1_000 } else { 40_000 };
/// The least pieces on a side, and across a gap.
const ON_A_SIDE: usize = 4;
const ACROSS_A_GAP: f64 = 3.0;
/// How far a side may bow from a piece, over the length of that: a turn of 18 degrees.
const BOW: f64 = 0.04;
/// At a corner of more degrees than the first, as at a trailing edge, a piece is at most this share of its side.
const TIP: (f64, f64) = (310.0, 0.04);
/// The growth of a size with the distance.
const GROWTH: f64 = 0.35;
/// The gap within an acute corner counts until the pieces are this share of its shorter side.
const IN_A_WEDGE: f64 = 1.0 / 12.0;
/// No piece is halved that is a smaller share of its side.
const SHORTEST: f64 = 1e-5;

#[derive(Clone, Copy)]
pub struct Piece {
    pub side: usize,
    pub fractions: [f64; 2],
    pub ends: [Xy; 2],
    middle: Xy,
    length: f64,
    inwards: Xy,
}

/// The pieces of each side in turn. A `fineness` above 1 makes them shorter.
pub fn on_sides(region: &Region, fineness: f64) -> Result<Vec<Piece>, Fault> {
    let first = (ON_A_SIDE as f64 * fineness).round() as usize;
    let mut fractions =
        vec![(0..=first).map(|point| point as f64 / first as f64).collect::<Vec<_>>(); region.sides.len()];
    loop {
        let pieces = pieces(region, &fractions);
        let mut sorted = pieces.clone();
        sorted.order_by_number(|piece| dot(piece.middle, SWEEP));
        let is_long: Vec<bool> = pieces.iter().map(|piece| piece.is_too_long(region, &sorted, fineness)).collect();
        if !is_long.contains(&true) {
            return Ok(pieces);
        }
        if pieces.len() > MAX_PIECES {
            let shortest = pieces.iter().min_by(|a, b| a.length.total_cmp(&b.length)).unwrap_or(&pieces[0]);
            return Err(region.fault(FaultKind::TooIntricate, shortest.middle));
        }
        let starts = crate::table::running_sum(&fractions.iter().map(|own| own.len() as f64 - 1.0).collect::<Vec<_>>());
        for (side, own) in fractions.iter_mut().enumerate() {
            let (count, mut halved) = (own.len() - 1, vec![0.0]);
            for (piece, ends) in own.windows(2).enumerate() {
                let opposite = region.sides[side].partner.map(|partner| starts[partner] as usize + count - 1 - piece);
                if is_long[starts[side] as usize + piece] || opposite.is_some_and(|opposite| is_long[opposite]) {
                    halved.push(0.5 * (ends[0] + ends[1]));
                }
                halved.push(ends[1]);
            }
            *own = halved;
        }
    }
}

/// Two sides that lie against each other get the very same points.
fn pieces(region: &Region, fractions: &[Vec<f64>]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (number, (side, own)) in region.sides.iter().zip(fractions).enumerate() {
        let point = |at: usize| match side.partner.filter(|&partner| partner < number && side.period.is_none()) {
            _ if at == 0 => side.start,
            _ if at == own.len() - 1 => region.sides[side.next].start,
            Some(partner) => region.sides[partner].at(fractions[partner][own.len() - 1 - at]),
            None => side.at(own[at]),
        };
        let points: Vec<Xy> = (0..own.len()).map(point).collect();
        pieces.extend(points.windows(2).zip(own.windows(2)).map(|(ends, fractions)| Piece {
            side: number,
            fractions: [fractions[0], fractions[1]],
            ends: [ends[0], ends[1]],
            middle: between(ends[0], ends[1], 0.5),
            length: distance(ends[0], ends[1]),
            inwards: left_of(unit(subtract(ends[1], ends[0]))),
        }));
    }
    pieces
}

impl Piece {
    fn is_too_long(&self, region: &Region, sorted: &[Self], fineness: f64) -> bool {
        let (key, reach) = (dot(self.middle, SWEEP), ACROSS_A_GAP * fineness * self.length);
        let [first, last] =
            [key - reach, key + reach].map(|end| sorted.partition_point(|own| dot(own.middle, SWEEP) < end));
        let is_crowded_by = |other: &Self| {
            let offset = subtract(other.middle, self.middle);
            dot(offset, offset) < reach * reach
                && (self.length > 1.6 * other.length + GROWTH * plane::length(offset)
                    || self.faces(other, region)
                    || (!self.ends.iter().any(|end| other.ends.contains(end))
                        && crossing(self.ends, other.ends).is_some()))
        };
        self.fractions[1] - self.fractions[0] > SHORTEST
            && (self.is_bowed(&region.sides[self.side], BOW / fineness)
                || self.is_long_at_a_tip(region)
                || sorted[first..last].iter().any(is_crowded_by))
    }

    fn is_long_at_a_tip(&self, region: &Region) -> bool {
        let (side, [from, to]) = (&region.sides[self.side], self.fractions);
        let is_tip = |corner: &Side| corner.angle > TIP.0.to_radians();
        to - from > TIP.1 && ((from == 0.0 && is_tip(side)) || (to == 1.0 && is_tip(&region.sides[side.next])))
    }

    /// A lone kink does not count, as no halving would end it.
    fn is_bowed(&self, side: &Side, limit: f64) -> bool {
        let [first, last] = self.fractions.map(|end| side.line.fractions.partition_point(|&fraction| fraction < end));
        last > first + 1 && side.line.points[first..last].iter().any(|&point| bow(self.ends, point) > limit)
    }

    /// Whether fluid lies between the two, and the way round by the boundary is much longer.
    fn faces(&self, other: &Self, region: &Region) -> bool {
        let (offset, [own, theirs]) =
            (subtract(other.middle, self.middle), [self, other].map(|piece| &region.sides[piece.side]));
        let cosines = [dot(unit(offset), self.inwards), -dot(unit(offset), other.inwards)];
        if own.part != theirs.part || cosines[0].min(cosines[1]) < -0.1 || cosines[0] + cosines[1] < 0.7 {
            return false;
        }
        let station = |piece: &Self, side: &Side| {
            side.station + 0.5 * (piece.fractions[0] + piece.fractions[1]) * side.curve.length()
        };
        let way = (station(self, own) - station(other, theirs)).abs();
        let is_acute = |before: &Side, after: usize| {
            before.next == after && region.sides[after].angle < 0.4 * std::f64::consts::PI
        };
        let is_wedge = is_acute(own, other.side) || is_acute(theirs, self.side);
        (own.contour != theirs.contour || way.min(own.perimeter - way) > 2.0 * plane::length(offset))
            && !(is_wedge && self.length < IN_A_WEDGE * own.curve.length().min(theirs.curve.length()))
    }
}

/// The centres of a quadtree's squares, each about as large as the nearest pieces allow. Some lie outside the region.
pub fn between_sides(pieces: &[Piece]) -> Vec<Xy> {
    let [low, high] = plane::bounds(&pieces.iter().map(|piece| piece.ends[0]).collect::<Vec<_>>());
    let (mut points, half) = (Vec::new(), 0.5 * (high[0] - low[0]).max(high[1] - low[1]));
    divide(between(low, high, 0.5), half, &pieces.iter().collect::<Vec<_>>(), &mut points);
    points
}

/// `half` is half the side of the square.
fn divide(centre: Xy, half: f64, pieces: &[&Piece], points: &mut Vec<Xy>) {
    let gap = |piece: &Piece| bow(piece.ends, centre) * piece.length;
    let sizes: Vec<f64> = pieces.iter().map(|piece| piece.length + GROWTH * gap(piece)).collect();
    let size = sizes.iter().copied().fold(f64::MAX, f64::min);
    if 2.0 * half > 1.3 * size {
        // Only these can matter anywhere in the square.
        let near = pieces
            .iter()
            .zip(sizes)
            .filter(|(piece, own)| *own <= size + 3.0 * GROWTH * half || gap(piece) <= 1.5 * half + 0.5 * piece.length);
        let near: Vec<&Piece> = near.map(|found| *found.0).collect();
        for quarter in [[-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]] {
            divide(add(centre, plane::scale(quarter, half)), 0.5 * half, &near, points);
        }
    } else if pieces.iter().all(|piece| gap(piece) > 0.45 * piece.length) {
        points.push(centre);
    }
}
