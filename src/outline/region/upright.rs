//! A staggered periodic passage, set upright.
//!
//! A grid line that crosses a periodic passage must close on itself, so no conformal map fits one that is staggered.
//! Its blocks are found after each point has slid along the period until the periodic sides are square to that.

use super::{Region, Side};
use crate::stroke::{Polyline, tangent};
use crate::table::{interpolate, running_share, running_sum};
use rans2d_base::order::Order;
use rans2d_mesh::plane::{self, add, cross, distance, dot, left_of, scale, subtract};
use rans2d_mesh::{Curve, Motion, Rotation, Xy};

/// The slope of a periodic side that is worth the trouble.
const STAGGERED: f64 = 0.1;
const SAMPLES: usize = 512;

pub struct Upright {
    pub region: Region,
    slide: Slide,
    /// For each side: fractions of it as it is here, and as it was.
    fractions: Vec<[Vec<f64>; 2]>,
}

struct Slide {
    period: Motion,
    /// What the period leaves unchanged at points of one periodic boundary, rising; and how many periods on they lie.
    levels: Vec<f64>,
    phases: Vec<f64>,
}

impl Upright {
    /// None unless the region has one periodic pair, which is staggered and crosses each level once.
    pub fn of(region: &Region) -> Option<Self> {
        let slide = Slide::of(region)?;
        let (mut sides, mut fractions) = (Vec::<Side>::new(), Vec::new());
        for side in &region.sides {
            let mut given: Vec<f64> =
                (1..SAMPLES).map(|n| n as f64 / SAMPLES as f64).chain(side.line.fractions.iter().copied()).collect();
            given.order_by_number(|&fraction| fraction);
            given.dedup_by(|next, before| *next - *before < 1e-9);
            let points: Vec<Xy> = given.iter().map(|&fraction| slide.of_point(side.curve.at(fraction), -1.0)).collect();
            fractions.push([
                running_share(&points.windows(2).map(|ends| distance(ends[0], ends[1])).collect::<Vec<_>>()),
                given,
            ]);
            let curve = Curve::polyline(points);
            sides.push(Side {
                line: Polyline::of(&curve),
                curve,
                start: slide.of_point(side.start, -1.0),
                ..side.clone()
            });
        }
        for side in 0..sides.len() {
            let [leaving, arriving] = [(side, 0.0), (region.previous(side), 1.0)].map(|(own, end)| {
                plane::angle(tangent(&region.sides[own].curve, end), tangent(&sides[own].curve, end))
            });
            sides[side].angle += arriving - leaving;
        }
        for (first, last) in (0..sides.len())
            .map(|side| (region.sides[side].contour, side))
            .filter(|&(first, side)| region.sides[side].next == first)
        {
            super::close_contour(&mut sides[..=last], first);
        }
        Some(Self { region: Region { sides, widest_gap: region.widest_gap }, slide, fractions })
    }

    /// Where a point of the upright region came from.
    pub fn point(&self, point: Xy) -> Xy {
        self.slide.of_point(point, 1.0)
    }

    pub fn fraction(&self, side: usize, fraction: f64) -> f64 {
        interpolate(&self.fractions[side][0], &self.fractions[side][1], fraction)
    }
}

impl Slide {
    fn of(region: &Region) -> Option<Self> {
        let first = region.sides.iter().find(|side| side.period.is_some())?;
        let names = [&first.name, &region.sides[first.partner?].name];
        let mut slide = Self { period: first.period?, levels: Vec::new(), phases: Vec::new() };
        let mut points = Vec::new();
        for side in region.sides.iter().filter(|side| side.period.is_some() && side.name != *names[1]) {
            let own: Vec<Xy> = (0..=64).map(|n| side.curve.at(f64::from(n) / 64.0)).collect();
            let rises = || own.windows(2).map(|ends| slide.level(ends[1]) - slide.level(ends[0]));
            if side.name != *names[0] || !(rises().all(|rise| rise > 0.0) || rises().all(|rise| rise < 0.0)) {
                return None;
            }
            points.extend(own);
        }
        points.order_by_number(|&point| slide.level(point));
        slide.levels = points.iter().map(|&point| slide.level(point)).collect();
        slide.phases =
            running_sum(&points.windows(2).map(|ends| slide.periods_between(ends[0], ends[1])).collect::<Vec<_>>());
        let slid: f64 = points
            .windows(2)
            .map(|ends| distance(ends[0], slide.moved(ends[0], slide.periods_between(ends[0], ends[1]))))
            .sum();
        (slid > STAGGERED * (slide.levels[points.len() - 1] - slide.levels[0])).then_some(slide)
    }

    /// The point that a period which turns leaves in its place.
    fn centre(&self) -> Xy {
        let (half, angle) = (scale(self.period.shift, 0.5), self.period.rotation.angle());
        add(half, scale(left_of(half), 1.0 / (0.5 * angle).tan()))
    }

    fn level(&self, point: Xy) -> f64 {
        if self.period.turns() { distance(point, self.centre()) } else { cross(plane::unit(self.period.shift), point) }
    }

    fn periods_between(&self, from: Xy, to: Xy) -> f64 {
        match self.period.turns() {
            true => {
                plane::angle(subtract(from, self.centre()), subtract(to, self.centre())) / self.period.rotation.angle()
            }
            false => dot(subtract(to, from), self.period.shift) / dot(self.period.shift, self.period.shift),
        }
    }

    fn moved(&self, point: Xy, periods: f64) -> Xy {
        match self.period.turns() {
            true => Motion::taking(self.centre(), self.centre(), Rotation::by(periods * self.period.rotation.angle()))
                .of(point),
            false => add(point, scale(self.period.shift, periods)),
        }
    }

    /// Forwards with a `sense` of 1, and backwards with -1.
    fn of_point(&self, point: Xy, sense: f64) -> Xy {
        self.moved(point, sense * interpolate(&self.levels, &self.phases, self.level(point)))
    }
}
