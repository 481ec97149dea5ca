//! One coarse, conforming mesh of quadrilaterals, and the smooth map of the region that it stands for.
//!
//! Half-edge 4 c + i of cell c runs from its corner i to the next, counter-clockwise. A *chord* is a row of cells, as
//! the edges across it see it. Each has a width, and a cell should be a rectangle of the widths of its two chords.

mod assembly;
mod map;
mod search;
mod smoothing;

pub use map::Map;

use crate::region::{Region, Upright};
use rans2d_mesh::{DisjointSets, Xy, plane};

#[derive(Clone)]
pub struct Quads {
    pub points: Vec<Xy>,
    pub places: Vec<Place>,
    /// The point at which each half-edge starts.
    pub tails: Vec<usize>,
    pub beyond: Vec<Beyond>,
    /// For each half-edge, twice its chord; and one more if it crosses that backwards.
    pub ways: Vec<usize>,
    pub widths: Vec<f64>,
    /// The number of cells at each point.
    pub valences: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Inner,
    /// At the start of this side.
    Corner(usize),
    /// At this fraction of a side.
    On(usize, f64),
}

#[derive(Clone, Copy)]
pub enum Beyond {
    Twin(usize),
    /// With the half-edge that has the same nodes on the side's partner.
    Side(usize, Option<usize>),
}

/// The half-edge of the same cell that lies so many quarter turns on.
pub fn turned(half: usize, quarters: usize) -> usize {
    half - half % 4 + (half + quarters) % 4
}

impl Quads {
    pub fn halves(&self) -> std::ops::Range<usize> {
        0..self.tails.len()
    }

    pub fn cells(&self) -> std::ops::Range<usize> {
        0..self.tails.len() / 4
    }

    pub fn ends(&self, half: usize) -> [usize; 2] {
        [self.tails[half], self.tails[turned(half, 1)]]
    }

    pub fn vector(&self, half: usize) -> Xy {
        let [from, to] = self.ends(half);
        plane::subtract(self.points[to], self.points[from])
    }

    pub fn length(&self, half: usize) -> f64 {
        plane::length(self.vector(half))
    }

    pub fn width(&self, half: usize) -> f64 {
        self.widths[self.ways[half] / 2]
    }

    pub fn twin(&self, half: usize) -> Option<usize> {
        if let Beyond::Twin(twin) = self.beyond[half] { Some(twin) } else { None }
    }

    pub fn side(&self, half: usize) -> Option<usize> {
        if let Beyond::Side(side, _) = self.beyond[half] { Some(side) } else { None }
    }

    /// Its twin, or its like on the partner of its side.
    pub fn across(&self, half: usize) -> Option<usize> {
        match self.beyond[half] {
            Beyond::Twin(twin) => Some(twin),
            Beyond::Side(_, partner) => partner,
        }
    }

    /// For each cell, a side of the part of the region that it lies in.
    pub fn bounding_sides(&self) -> Vec<usize> {
        let (mut parts, mut sides) = (DisjointSets::new(self.cells().len()), vec![0; self.cells().len()]);
        self.halves().for_each(|half| parts.unite(half as u32 / 4, self.twin(half).unwrap_or(half) as u32 / 4));
        for (half, side) in self.halves().filter_map(|half| Some((half, self.side(half)?))) {
            sides[parts.first(half as u32 / 4) as usize] = side;
        }
        self.cells().map(|cell| sides[parts.first(cell as u32) as usize]).collect()
    }

    /// Whether grid lines pass straight through a point, and no side ends there.
    pub fn is_regular(&self, point: usize) -> bool {
        match self.places[point] {
            Place::Inner => self.valences[point] == 4,
            Place::Corner(_) => false,
            Place::On(..) => true,
        }
    }

    /// The fractions of its side at the ends of a half-edge on one. On a ring the second may pass 1.
    pub fn fractions(&self, half: usize) -> [f64; 2] {
        let fraction =
            |point: usize, at_corner: f64| if let Place::On(_, own) = self.places[point] { own } else { at_corner };
        let [from, to] = self.ends(half);
        let (from, to) = (fraction(from, 0.0), fraction(to, 1.0));
        [from, if to < from - 0.5 { to + 1.0 } else { to }]
    }

    /// From an upright passage to the staggered one that it stands for.
    pub fn stagger(&mut self, upright: &Upright) {
        for (point, place) in self.points.iter_mut().zip(&mut self.places) {
            *point = upright.point(*point);
            if let Place::On(side, fraction) = place {
                *fraction = upright.fraction(*side, *fraction);
            }
        }
    }

    /// Widens each chord as it has grown in the mean since `before`, and returns the lengths of the half-edges then,
    /// each so widened.
    pub fn stretch_from(&mut self, before: &Self) -> Vec<f64> {
        let mut sums = vec![[0.0; 2]; self.widths.len()];
        for half in self.halves() {
            sums[self.ways[half] / 2] =
                plane::add(sums[self.ways[half] / 2], [(self.length(half) / before.length(half)).ln(), 1.0]);
        }
        self.widths.iter_mut().zip(sums).for_each(|(width, [sum, count])| *width *= (sum / count).exp());
        self.halves().map(|half| before.length(half) * self.width(half) / before.width(half)).collect()
    }

    /// Puts each point of the boundary where its place says.
    fn pin(&mut self, region: &Region) {
        for (point, place) in self.points.iter_mut().zip(&self.places) {
            match *place {
                Place::Inner => {}
                Place::Corner(side) => *point = region.sides[side].start,
                Place::On(side, fraction) => *point = region.sides[side].at(fraction),
            }
        }
    }
}
