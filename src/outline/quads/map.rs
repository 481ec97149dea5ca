//! The coarse mesh as a smooth map. An inner edge is a cubic, one on a side follows its true curve, and each cell is
//! a Coons patch. A grid line keeps its direction through a regular point, and its length for a unit of width.

use super::{Place, Quads, turned};
use crate::region::Region;
use crate::table::{eased, mix};
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{self, add, between, cross, dot, left_of, scale, subtract, unit};

/// In radians: the most that an edge is bent to meet a wall at a right angle.
const MOST_BEND: f64 = 0.3;

/// An edge takes after one that is nearer to it than this share of its length, and is not free to bend like it.
const ECHO: f64 = 0.3;

pub struct Map<'a> {
    pub quads: &'a Quads,
    pub region: &'a Region,
    /// For each half-edge: its speeds at both ends, over its mean speed,
    paces: Vec<[f64; 2]>,
    /// and the angle by which it leaves its start to the left of its chord.
    bends: Vec<f64>,
    /// The half-edge on its left that it takes after, and its weight. A thin cell would fold if its long edges differed.
    echoes: Vec<Option<(usize, f64)>>,
}

impl<'a> Map<'a> {
    pub fn new(quads: &'a Quads, region: &'a Region) -> Self {
        let mut map = Self { quads, region, paces: Vec::new(), bends: Vec::new(), echoes: Vec::new() };
        map.paces = quads.halves().map(|half| [3, 1].map(|end| map.pace(half, end))).collect();
        map.bends = quads.halves().map(|half| map.bend(half)).collect();
        map.echoes = quads.halves().map(|half| map.echo(half)).collect();
        map
    }

    /// The half-edge that carries this one on: beyond its head, one quarter turn on, or beyond its tail, three on.
    fn in_line(&self, half: usize, end: usize) -> Option<usize> {
        let point = self.quads.ends(half)[usize::from(end == 1)];
        self.quads.twin(turned(half, end)).filter(|_| self.quads.is_regular(point)).map(|beside| turned(beside, end))
    }

    /// Its length for a unit of width.
    pub fn speed(&self, half: usize) -> f64 {
        self.length(half) / self.quads.width(half)
    }

    /// Along its curve, if it lies on a side.
    pub fn length(&self, half: usize) -> f64 {
        let [from, to] = self.quads.fractions(half);
        self.quads
            .side(half)
            .map_or(self.quads.length(half), |side| (to - from) * self.region.sides[side].curve.length())
    }

    /// The harmonic mean keeps the cubic monotone.
    fn pace(&self, half: usize, end: usize) -> f64 {
        self.in_line(half, end).map_or(1.0, |other| 2.0 * self.speed(other) / (self.speed(other) + self.speed(half)))
    }

    /// That of the parabola through the points before and after the start of a half-edge.
    fn bend_in_line(&self, half: usize) -> Option<f64> {
        let before = self.in_line(half, 3)?;
        let [own, other] = [half, before].map(|edge| self.quads.length(edge));
        Some(plane::angle(self.quads.vector(half), self.quads.vector(before)) * own / (own + other))
    }

    fn bend(&self, half: usize) -> f64 {
        let (quads, Some(twin)) = (self.quads, self.quads.twin(half)) else { return 0.0 };
        self.bend_in_line(half).unwrap_or_else(|| {
            let of_arc = self.bend_in_line(twin).map_or(0.0, |bend| -bend);
            let Place::On(side, fraction) = quads.places[quads.tails[half]] else { return of_arc };
            let side = &self.region.sides[side];
            let shortest = quads.length(turned(half, 3)).min(quads.length(turned(twin, 1)));
            let normal = left_of(side.direction(fraction, 0.2 * shortest / side.curve.length()));
            let most = if side.is_wall { MOST_BEND * (shortest / quads.length(half)).min(1.0) } else { 0.0 };
            plane::angle(quads.vector(half), normal).max(of_arc - most).min(of_arc + most)
        })
    }

    /// The nearest parallel edge on the left that is less free: one on a side is least so, then one at an irregular point.
    fn echo(&self, half: usize) -> Option<(usize, f64)> {
        let quads = self.quads;
        let freedom = |half: usize| {
            quads.twin(half).map_or(0, |_| 1 + usize::from(quads.ends(half).iter().all(|&end| quads.is_regular(end))))
        };
        let (reach, mut gap, mut own) = (ECHO * quads.length(half), 0.0, half);
        while gap < reach && freedom(half) > 0 {
            gap += 0.5 * (quads.length(turned(own, 1)) + quads.length(turned(own, 3))) + f64::EPSILON * reach;
            if freedom(turned(own, 2)) < freedom(half) {
                return (gap < reach).then_some((turned(own, 2), reach / gap - 1.0));
            }
            own = quads.twin(turned(own, 2)).filter(|&next| next != half)?;
        }
        None
    }

    /// The point at this share of the width of a half-edge: along its chord and to the left, over the length of that.
    fn shape(&self, half: usize, share: f64) -> Xy {
        let (quads, along) = (self.quads, eased(share, self.paces[half]));
        let Some(twin) = quads.twin(half) else {
            let (chord, offset) =
                (quads.vector(half), subtract(self.on_edge(half, share), quads.points[quads.tails[half]]));
            return scale([dot(chord, offset), cross(chord, offset)], 1.0 / dot(chord, chord));
        };
        let own = [along, along * (1.0 - along) * (self.bends[half] * (1.0 - along) - self.bends[twin] * along)];
        let left =
            self.echoes[half].map(|(other, weight)| (subtract([1.0, 0.0], self.shape(other, 1.0 - share)), weight));
        let right = self.echoes[twin].map(|(other, weight)| (self.shape(other, share), weight));
        let blend =
            |(sum, total): (Xy, f64), (shape, weight): (Xy, f64)| (add(sum, scale(shape, weight)), total + weight);
        let (sum, total) = left.into_iter().chain(right).fold((own, 1.0), blend);
        scale(sum, 1.0 / total)
    }

    /// The point at this share of the width of a half-edge.
    pub fn on_edge(&self, half: usize, share: f64) -> Xy {
        let [from, to] = self.quads.ends(half).map(|end| self.quads.points[end]);
        match self.quads.side(half) {
            _ if share == 0.0 => from,
            _ if share == 1.0 => to,
            Some(side) => {
                let [from, to] = self.quads.fractions(half);
                self.region.sides[side].at(mix(from, to, eased(share, self.paces[half])))
            }
            None => {
                let [along, across] = self.shape(half, share);
                add(between(from, to, along), scale(left_of(subtract(to, from)), across))
            }
        }
    }

    /// Calls `put` with the place in each list and the point, for all these shares of the way east and north through
    /// the cell of the half-edge `south`.
    pub fn fill(&self, south: usize, [east, north]: [&[f64]; 2], put: &mut dyn FnMut(usize, usize, Xy)) {
        let edges = |shares: &[f64], [along, against]: [usize; 2]| {
            let ends = |&share: &f64| {
                [self.on_edge(turned(south, along), share), self.on_edge(turned(south, against), 1.0 - share)]
            };
            shares.iter().map(ends).collect::<Vec<_>>()
        };
        let [sw, se, ne, nw] = [0, 1, 2, 3].map(|corner| self.quads.points[self.quads.tails[turned(south, corner)]]);
        let columns = edges(east, [0, 2]);
        for (j, (&v, [on_east, on_west])) in north.iter().zip(edges(north, [1, 3])).enumerate() {
            let bulges = [subtract(on_west, between(sw, nw, v)), subtract(on_east, between(se, ne, v))];
            for (i, (&u, &[on_south, on_north])) in east.iter().zip(&columns).enumerate() {
                let point = match u {
                    0.0 => on_west,
                    1.0 => on_east,
                    _ if v == 1.0 => on_north,
                    _ => add(between(on_south, on_north, v), between(bulges[0], bulges[1], u)),
                };
                put(i, j, point);
            }
        }
    }

    /// In degrees, the greatest skew of the grid lines in a cell; 90 or more where they fold.
    pub fn skew(&self, cell: usize) -> f64 {
        const SHARES: [f64; 6] = [0.0, 0.02, 0.49, 0.51, 0.98, 1.0];
        let mut points = [[[0.0; 2]; 6]; 6];
        self.fill(4 * cell, [&SHARES; 2], &mut |i, j, point| points[j][i] = point);
        let cosine = |(i, j): (usize, usize)| {
            let [rising, falling] =
                [subtract(points[j + 1][i + 1], points[j][i]), subtract(points[j + 1][i], points[j][i + 1])];
            let (a, b) = (unit(subtract(rising, falling)), unit(add(rising, falling)));
            if dot(a, b).is_nan() { -1.0 } else { cross(a, b) }
        };
        (0..9).map(|spot| cosine((2 * (spot % 3), 2 * (spot / 3)))).fold(1.0, f64::min).max(-1.0).acos().to_degrees()
    }

    /// In radians, how far a side turns along one of its half-edges.
    pub fn turning(&self, half: usize) -> f64 {
        let points = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| self.on_edge(half, share));
        let turns =
            points.windows(3).map(|three| plane::angle(subtract(three[1], three[0]), subtract(three[2], three[1])));
        turns.map(f64::abs).sum::<f64>() * 4.0 / 3.0
    }
}
