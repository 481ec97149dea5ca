//! The pieces of an outline, as they are given.

use rans2d_mesh::plane::{self, add, cross, distance, dot, left_of, scale, subtract, unit};
use rans2d_mesh::{Curve, Xy};

/// The most pieces in an outline.
pub const MAX_STROKES: usize = if cfg!(fuzzing) { 200 } else { 20_000 };
/// How far a flattened curve may bow from one of its chords, over the length of that: a turn of 2 degrees.
const FLATNESS: f64 = 0.004;

#[derive(Clone)]
pub struct Stroke {
    pub curve: Curve,
    /// That of its boundary.
    pub name: Option<String>,
    /// Whether that name was given to it alone, and not to its whole loop.
    pub has_own_name: bool,
    /// The zone that its loop encloses.
    pub zone: Option<String>,
    /// The widest gap at one of its ends that is closed.
    pub slack: f64,
    /// The loop or the drawing that it belongs to. Within one, a piece that is drawn twice counts once.
    pub group: usize,
    /// The caller's number for it.
    pub origin: usize,
}

impl Stroke {
    /// Points along it, from end to end, between which it is nearly straight.
    pub fn points(&self) -> Vec<Xy> {
        Polyline::of(&self.curve).points
    }

    /// The corners of the box round some strokes.
    pub fn bounds(strokes: &[Self]) -> [Xy; 2] {
        plane::bounds(&strokes.iter().flat_map(Self::points).collect::<Vec<_>>())
    }
}

/// A curve as straight pieces.
#[derive(Clone)]
pub(crate) struct Polyline {
    /// Of the curve's length.
    pub fractions: Vec<f64>,
    pub points: Vec<Xy>,
}

impl Polyline {
    pub fn of(curve: &Curve) -> Self {
        let given = curve.fractions();
        let mut dense = Self { fractions: vec![0.0], points: vec![curve.at(0.0)] };
        given[1..].iter().for_each(|&fraction| dense.follow(curve, fraction, 8));
        let mut kept = vec![0];
        dense.thin(0, dense.points.len() - 1, &mut kept);
        Self {
            fractions: kept.iter().map(|&point| dense.fractions[point]).collect(),
            points: kept.iter().map(|&point| dense.points[point]).collect(),
        }
    }

    /// Adds points up to the fraction `to`, halving the step at most `depth` times.
    fn follow(&mut self, curve: &Curve, to: f64, depth: u32) {
        let last = self.points.len() - 1;
        let (middle, end) = (0.5 * (self.fractions[last] + to), curve.at(to));
        if depth > 0 && bow([self.points[last], end], curve.at(middle)) > FLATNESS {
            self.follow(curve, middle, depth - 1);
            self.follow(curve, to, depth - 1);
        } else {
            self.fractions.push(to);
            self.points.push(end);
        }
    }

    /// Douglas and Peucker's. The tolerance is far tighter, so that a small bump on a long curve is kept.
    fn thin(&self, first: usize, last: usize, kept: &mut Vec<usize>) {
        let ends = [self.points[first], self.points[last]];
        let farthest = (first + 1..last).map(|point| (point, bow(ends, self.points[point])));
        let share = self.fractions[last] - self.fractions[first];
        let tolerance = if share > 0.02 { 0.01 * FLATNESS } else { FLATNESS };
        match farthest.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|found| found.1 > tolerance) {
            Some((point, _)) => {
                // Near the middle, or the depth could be that of the whole list.
                let point = point.clamp(first + (last - first).div_ceil(8), last - (last - first).div_ceil(8));
                self.thin(first, point, kept);
                self.thin(point, last, kept);
            }
            None => kept.push(last),
        }
    }

    /// The fraction of `curve`, whose polyline this is, that lies nearest to `point`.
    pub fn nearest(&self, curve: &Curve, point: Xy) -> f64 {
        let on_piece = |piece: usize| {
            let (a, b) = (self.points[piece], self.points[piece + 1]);
            let share = plane::nearest_fraction(a, b, point);
            let fraction = crate::table::mix(self.fractions[piece], self.fractions[piece + 1], share);
            (distance(point, plane::between(a, b, share)), fraction)
        };
        let start = (0..self.points.len() - 1).map(on_piece).min_by(|a, b| a.0.total_cmp(&b.0));
        (0..3).fold(start.map_or(0.0, |found| found.1), |fraction, _| {
            let miss = dot(subtract(point, curve.at(fraction)), tangent(curve, fraction));
            (fraction + miss / curve.length()).clamp(0.0, 1.0)
        })
    }
}

/// The distance of a point from a chord, over the length of that.
pub(crate) fn bow([a, b]: [Xy; 2], point: Xy) -> f64 {
    let foot = plane::between(a, b, plane::nearest_fraction(a, b, point));
    distance(point, foot) / distance(a, b).max(f64::MIN_POSITIVE)
}

pub(crate) fn tangent(curve: &Curve, fraction: f64) -> Xy {
    const STEP: f64 = 1e-6;
    unit(subtract(curve.at((fraction + STEP).min(1.0)), curve.at((fraction - STEP).max(0.0))))
}

/// Rounds the corner between two curves: what is left of the first, the arc, and what is left of the second.
/// None if there is no corner, or no room for this `radius`.
pub fn fillet(before: &Curve, after: &Curve, radius: f64) -> Option<[Curve; 3]> {
    let turn = plane::angle(tangent(before, 1.0), tangent(after, 0.0));
    let (curves, setback) = ([before, after], radius * (0.5 * turn).tan().abs());
    let mut fractions = [1.0 - setback / before.length(), setback / after.length()];
    let centre_by = |curve: &Curve, fraction: f64| {
        add(curve.at(fraction), scale(left_of(tangent(curve, fraction)), radius.copysign(turn)))
    };
    // Newton's method, for the place where the two curves cross once they are offset by the radius.
    let mut miss = [0.0; 2];
    for _ in 0..30 {
        fractions = fractions.map(|fraction| fraction.clamp(0.0, 1.0));
        miss = subtract(centre_by(after, fractions[1]), centre_by(before, fractions[0]));
        let [a, b] = [0, 1].map(|n| {
            let [low, high] = [(fractions[n] - 1e-3).max(0.0), (fractions[n] + 1e-3).min(1.0)];
            scale(subtract(centre_by(curves[n], high), centre_by(curves[n], low)), 1.0 / (high - low))
        });
        fractions = [fractions[0] + cross(miss, b) / cross(a, b), fractions[1] + cross(miss, a) / cross(a, b)];
    }
    if !(turn.abs() > 1e-4 && plane::length(miss) < 1e-5 * radius) {
        return None;
    }
    let [end, start] = fractions.map(|fraction| fraction.clamp(0.0, 1.0));
    let (from, to, centre) = (before.at(end), after.at(start), centre_by(before, end));
    let outwards = unit(subtract(plane::between(from, to, 0.5), centre));
    Some([before.cut(0.0, end), Curve::arc(from, add(centre, scale(outwards, radius)), to)?, after.cut(start, 1.0)])
}

/// A box that lies `reach` times the size of the `bodies` from their middle. With an `axis`, it is the upper half.
pub fn far_field(bodies: &[Stroke], reach: f64, name: &str, axis: Option<&str>) -> Vec<Stroke> {
    let [mut low, high] = Stroke::bounds(bodies);
    if axis.is_some() {
        low[1] = -high[1];
    }
    let ([x, y], half) = (plane::between(low, high, 0.5), reach * (high[0] - low[0]).max(high[1] - low[1]));
    let south = if axis.is_some() { 0.0 } else { y - half };
    let corners = [[x - half, south], [x + half, south], [x + half, y + half], [x - half, y + half]];
    let side = |side: usize| Stroke {
        curve: Curve::line(corners[side], corners[(side + 1) % 4]),
        name: Some(axis.filter(|_| side == 0).unwrap_or(name).into()),
        has_own_name: true,
        zone: None,
        slack: 0.0,
        group: usize::MAX,
        origin: bodies[0].origin,
    };
    (0..4).map(side).collect()
}
