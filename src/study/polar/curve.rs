//! Solving the points of one Reynolds number: following the branch past the stall, or finding the angle of a lift.

use super::lift_search::next_angle;
use super::points::{Branch, Point};
use super::turntable::Turntable;
use crate::study::{Batch, across_cores};
use rans2d_library::case::Case;

/// In degrees. Above the first, a fresh start often passes through a stalled flow, and a neighbour within the second is
/// the quicker start.
const STEEP: f64 = 12.0;
const NEAR: f64 = 2.5;
/// The search for a lift takes at most so many solves.
const MOST_TRIES: usize = 14;

pub struct Curve {
    /// Stands for all the points in what they share.
    pub(crate) case: Case,
    /// In rising order; at least one.
    pub(crate) points: Vec<Point>,
    pub(super) turntable: Turntable,
    pub(super) trip: Option<[f64; 2]>,
}

impl Curve {
    pub(crate) fn reynolds(&self) -> f64 {
        super::points::reynolds(&self.case)
    }

    pub(super) fn solve(mut self, batch: Batch) -> Self {
        let points = std::mem::take(&mut self.points);
        let points = if points[0].lift.is_some() { self.at_lifts(points, batch) } else { at_angles(points, batch) };
        Self { points, ..self }
    }

    fn at_lifts(&self, points: Vec<Point>, batch: Batch) -> Vec<Point> {
        let level = self.turntable.at(0.0).ok().map(|case| Point::new(0.0, None, case).solved(None, batch));
        let is_open = |point: &&Point| point.results.is_none();
        let search = |point: &Point| {
            level.as_ref().filter(|_| is_open(&point)).and_then(|level| self.search(point.lift?, level, batch))
        };
        let found = across_cores(&points, search);
        let mut points: Vec<Point> =
            found.into_iter().zip(points).map(|(found, given)| found.unwrap_or(given)).collect();
        points.iter_mut().filter(|point| !point.has_stalled(&[])).for_each(|point| point.branch = Branch::BelowStall);
        points
    }

    /// From the flow at no incidence. It gives the nearest that it came, or `None` if the batch was stopped.
    fn search(&self, lift: f64, level: &Point, batch: Batch) -> Option<Point> {
        let mut tried: Vec<Point> = Vec::new();
        let miss = |point: &Point| point.lift_reached().map_or(f64::INFINITY, |own| (own - lift).abs());
        while tried.len() < MOST_TRIES && !tried.last().is_some_and(Point::is_converged) {
            let known = || [level].into_iter().chain(&tried);
            let next = next_angle(known().map(|point| (point.alpha, point.lift_reached())).collect(), lift);
            let Some(alpha) = next.map(|alpha| (alpha * 1e4).round() / 1e4).or(tried.is_empty().then_some(0.0)) else {
                break;
            };
            let Ok(case) = self.turntable.at(alpha) else { break };
            // Near the stall only a flow at less incidence is a fair start.
            let is_fair = |point: &&Point| match point.lift_reached() {
                Some(_) if alpha.abs() > STEEP => point.alpha.abs() < alpha.abs() + 0.1,
                reached => reached.is_some() && (point.alpha - alpha).abs() <= NEAR,
            };
            let start =
                known().filter(is_fair).min_by(|a, b| (a.alpha - alpha).abs().total_cmp(&(b.alpha - alpha).abs()));
            let point = Point::new(alpha, Some(lift), case).solved(start, batch);
            point.results.as_ref()?;
            tried.push(point);
        }
        tried.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)))
    }
}

fn at_angles(mut points: Vec<Point>, batch: Batch) -> Vec<Point> {
    let angles: Vec<f64> = points.iter().map(|point| point.alpha).collect();
    let level = (0..angles.len()).min_by(|&a, &b| angles[a].abs().total_cmp(&angles[b].abs())).unwrap_or(0);
    let waits = |place: usize| {
        let inner = if place > level { place - 1 } else { place + 1 };
        place != level && angles[place].abs() > STEEP && (angles[place] - angles[inner]).abs() <= NEAR
    };
    // The steepest take longest, and so go first.
    let mut places: Vec<usize> = (0..angles.len()).collect();
    places.sort_by(|&a, &b| angles[b].abs().total_cmp(&angles[a].abs()));
    places.retain(|&place| !waits(place) && points[place].results.is_none());
    for (&place, point) in places.iter().zip(across_cores(&places, |&place| points[place].solved(None, batch))) {
        points[place] = point;
    }

    let rising = follow(None, points.split_off(level), batch);
    let falling = follow(rising.first(), points.into_iter().rev(), batch);
    falling.into_iter().rev().chain(rising).collect()
}

/// Goes outwards from `first` through angles, some of which have had a fresh start. Unless that gave a flow below the
/// stall, an angle starts from the last that converged.
fn follow(first: Option<&Point>, angles: impl IntoIterator<Item = Point>, batch: Batch) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for fresh in angles {
        let before: Vec<&Point> = first.into_iter().chain(&points).filter(|point| point.is_converged()).collect();
        let is_settled = fresh.is_converged() && !fresh.has_stalled(&before);
        let continued = before.last().filter(|_| !is_settled).map(|last| fresh.solved(Some(last), batch));
        let point = match continued.filter(Point::is_converged) {
            Some(continued) => continued,
            None if fresh.results.is_some() => fresh,
            None => fresh.solved(None, batch),
        };
        let branch = if point.has_stalled(&before) { point.branch } else { Branch::BelowStall };
        points.push(Point { branch, ..point });
    }
    points
}
