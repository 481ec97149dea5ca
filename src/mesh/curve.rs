//! The side of a block or a piece of an outline: a line, an arc, or a traced path, measured by its length.

use std::rc::Rc;

use super::{Xy, plane};

/// A curve, and how to walk along it at a steady speed.
#[derive(Clone)]
pub struct Curve {
    place: Rc<dyn Fn(f64) -> Xy>,
    /// Values of the parameter of `place`, each with the length up to there; linear between.
    stations: Vec<[f64; 2]>,
}

impl Curve {
    /// The chords by which a smooth curve is measured.
    const CHORDS: usize = 4096;

    pub fn line(from: Xy, to: Xy) -> Self {
        Self::polyline(vec![from, to])
    }

    /// The circular arc through three points. `None` if they are in line and out of order.
    pub fn arc(from: Xy, through: Xy, to: Xy) -> Option<Self> {
        let (before, after, chord) =
            (plane::subtract(through, from), plane::subtract(to, through), plane::subtract(to, from));
        // The arc turns by twice the angle between its two chords.
        let half_turn = plane::angle(before, after);
        if half_turn.sin().abs() < 1e-12 {
            return (plane::dot(before, after) > 0.0).then(|| Self::line(from, to));
        }
        let place = move |fraction: f64| {
            let (sine, cosine) = (half_turn * (fraction - 1.0)).sin_cos();
            let turned = [cosine * chord[0] - sine * chord[1], sine * chord[0] + cosine * chord[1]];
            plane::add(from, plane::scale(turned, (half_turn * fraction).sin() / half_turn.sin()))
        };
        let length = plane::length(chord) * half_turn / half_turn.sin();
        Some(Self { place: Rc::new(place), stations: vec![[0.0, 0.0], [1.0, length]] })
    }

    /// Straight pieces through two or more points.
    pub fn polyline(points: Vec<Xy>) -> Self {
        let pieces = points.len() - 1;
        let place = move |parameter: f64| {
            let piece = (parameter as usize).min(pieces - 1);
            plane::between(points[piece], points[piece + 1], parameter - piece as f64)
        };
        Self::measured(Rc::new(place), (0..=pieces).map(|point| point as f64))
    }

    /// A cubic spline through two or more points, none the same as the one before. Its tangent at
    /// each point is that of the parabola through it and its neighbours.
    pub fn spline(points: Vec<Xy>) -> Self {
        let pieces = points.len() - 1;
        if pieces == 1 {
            return Self::polyline(points);
        }
        let chords: Vec<f64> = points.windows(2).map(|ends| plane::distance(ends[0], ends[1])).collect();
        let direction =
            |piece: usize| plane::scale(plane::subtract(points[piece + 1], points[piece]), 1.0 / chords[piece]);
        let mut tangents: Vec<Xy> = (1..pieces)
            .map(|point| {
                let weight = chords[point - 1] / (chords[point - 1] + chords[point]);
                plane::between(direction(point - 1), direction(point), weight)
            })
            .collect();
        tangents.insert(0, plane::between(tangents[0], direction(0), 2.0));
        tangents.push(plane::between(tangents[pieces - 1], direction(pieces - 1), 2.0));
        let place = move |parameter: f64| {
            let piece = (parameter as usize).min(pieces - 1);
            let (t, from, to) = (parameter - piece as f64, points[piece], points[piece + 1]);
            let [leaving, arriving] = [piece, piece + 1]
                .map(|end| plane::subtract(plane::scale(tangents[end], chords[piece]), plane::subtract(to, from)));
            let bulge = plane::subtract(plane::scale(leaving, 1.0 - t), plane::scale(arriving, t));
            plane::add(plane::between(from, to, t), plane::scale(bulge, t * (1.0 - t)))
        };
        let steps = Self::CHORDS.div_ceil(pieces);
        Self::measured(Rc::new(place), (0..=pieces * steps).map(|step| step as f64 / steps as f64))
    }

    /// The path of `place` as its argument runs from 0 to 1.
    pub fn traced(place: impl Fn(f64) -> Xy + 'static) -> Self {
        Self::traced_by(Self::CHORDS, place)
    }

    /// Likewise, measured by so many `chords`.
    pub fn traced_by(chords: usize, place: impl Fn(f64) -> Xy + 'static) -> Self {
        Self::measured(Rc::new(place), (0..=chords).map(|step| step as f64 / chords as f64))
    }

    /// One or more curves, each of which starts where the one before ends.
    pub fn joined(pieces: Vec<Self>) -> Self {
        let mut stations = vec![[0.0; 2]];
        for (number, piece) in pieces.iter().enumerate() {
            let before = stations[stations.len() - 1][1];
            let station = |fraction: f64| [number as f64 + fraction, before + fraction * piece.length()];
            stations.extend(piece.fractions().into_iter().skip(1).map(station));
        }
        let place = move |parameter: f64| {
            let piece = (parameter as usize).min(pieces.len() - 1);
            pieces[piece].at(parameter - piece as f64)
        };
        Self { place: Rc::new(place), stations }
    }

    fn measured(place: Rc<dyn Fn(f64) -> Xy>, parameters: impl Iterator<Item = f64>) -> Self {
        let (mut length, mut last) = (0.0, None);
        let station = |parameter| {
            let point = place(parameter);
            length += last.replace(point).map_or(0.0, |last| plane::distance(last, point));
            [parameter, length]
        };
        Self { stations: parameters.map(station).collect(), place }
    }

    pub fn length(&self) -> f64 {
        self.stations[self.stations.len() - 1][1]
    }

    /// The point at this fraction of the length.
    pub fn at(&self, fraction: f64) -> Xy {
        let length = fraction * self.length();
        let next = self.stations.partition_point(|station| station[1] < length).clamp(1, self.stations.len() - 1);
        let ([from, start], [to, end]) = (self.stations[next - 1], self.stations[next]);
        (self.place)(if end > start { from + (to - from) * (length - start) / (end - start) } else { from })
    }

    /// The fractions of its length, from 0 to 1, between which it is a line or an arc, or nearly so.
    pub fn fractions(&self) -> Vec<f64> {
        let inner = self.stations[1..self.stations.len() - 1].iter().map(|station| station[1] / self.length());
        [0.0].into_iter().chain(inner.filter(|fraction| 0.0 < *fraction && *fraction < 1.0)).chain([1.0]).collect()
    }

    /// The part between two fractions of its length, the lower first.
    pub fn cut(&self, from: f64, to: f64) -> Self {
        let inner = self.fractions().into_iter().filter(|fraction| from < *fraction && *fraction < to);
        let station = |fraction: f64| [fraction, (fraction - from) * self.length()];
        let (stations, whole) = ([from].into_iter().chain(inner).chain([to]).map(station).collect(), self.clone());
        Self { place: Rc::new(move |fraction| whole.at(fraction)), stations }
    }

    /// The same curve drawn on to ends that lie near its own.
    pub fn pinned(&self, from: Xy, to: Xy) -> Self {
        let misses = [plane::subtract(from, self.at(0.0)), plane::subtract(to, self.at(1.0))];
        let loose = self.clone();
        let place = move |fraction: f64| match fraction {
            ..=0.0 => from,
            1.0.. => to,
            _ => plane::add(loose.at(fraction), plane::between(misses[0], misses[1], fraction)),
        };
        Self { place: Rc::new(place), ..self.cut(0.0, 1.0) }
    }

    /// The same curve, run the other way.
    pub fn reversed(&self) -> Self {
        let (place, length) = (Rc::clone(&self.place), self.length());
        let stations = self.stations.iter().rev().map(|&[parameter, reached]| [-parameter, length - reached]).collect();
        Self { place: Rc::new(move |parameter| place(-parameter)), stations }
    }

    /// The part between the points nearest to `from` and `to`, running that way. Not for arcs.
    pub fn part(&self, from: Xy, to: Xy) -> Self {
        let (start, end) = (self.nearest_parameter(from), self.nearest_parameter(to));
        let inside = |parameter: &f64| start.min(end) < *parameter && *parameter < start.max(end);
        let mut parameters: Vec<f64> = self.stations.iter().map(|station| station[0]).filter(inside).collect();
        if start > end {
            parameters.reverse();
        }
        Self::measured(Rc::clone(&self.place), [start].into_iter().chain(parameters).chain([end]))
    }

    fn nearest_parameter(&self, point: Xy) -> f64 {
        let on_chord = |ends: &[[f64; 2]]| {
            let ([from, _], [to, _]) = (ends[0], ends[1]);
            let (a, b) = ((self.place)(from), (self.place)(to));
            let fraction = plane::nearest_fraction(a, b, point);
            (plane::distance(point, plane::between(a, b, fraction)), from + (to - from) * fraction)
        };
        self.stations.windows(2).map(on_chord).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |nearest| nearest.1)
    }
}
