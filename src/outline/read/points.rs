//! Curves through points: a table, or the border of a mesh. They are smooth between the corners that are found.

use super::Figure;
use rans2d_mesh::plane::{self, distance, subtract};
use rans2d_mesh::unstructured::Border;
use rans2d_mesh::{Curve, Xy};

/// In degrees: a turn of more than the first is a corner, and so is one of more than the second that is this many
/// times as sharp as those beside it.
const CORNER: [f64; 2] = [44.0, 3.0];
const SHARPER: f64 = 4.0;
/// A step that is this many times as long as the one beside it is a straight piece.
const LEAP: f64 = 8.0;
/// In radians: points that turn less than this lie in line.
const IN_LINE: f64 = 1e-7;

/// The curves between the corners. The points are a loop if the last is the first.
pub fn curves(mut points: Vec<Xy>) -> Vec<Curve> {
    let size = points.windows(2).map(|ends| distance(ends[0], ends[1])).sum::<f64>();
    points.dedup_by(|a, b| distance(*a, *b) <= 1e-9 * size);
    if points.len() < 2 {
        return Vec::new();
    }
    let last = points.len() - 1;
    let is_loop = last > 2 && distance(points[0], points[last]) <= 1e-9 * size;
    let mut is_break = breaks(&points, is_loop);
    match is_break.iter().position(|&is_break| is_break) {
        Some(first) if is_loop => {
            points = (0..=last).map(|point| points[(first + point) % last]).collect();
            is_break = (0..=last).map(|point| is_break[(first + point) % last]).collect();
        }
        Some(_) => {}
        None => {
            // With a point more at each end, the spline has no kink where it closes.
            let curve = Curve::spline([&[points[last - 1]], &points[..], &[points[1]]].concat());
            let (fractions, steps) = (curve.fractions(), (curve.fractions().len() - 1) / (last + 2));
            return vec![curve.cut(fractions[steps], fractions[(last + 1) * steps])];
        }
    }
    let ends: Vec<usize> = (0..=last).filter(|&point| is_break[point]).collect();
    ends.windows(2).map(|ends| Curve::spline(points[ends[0]..=ends[1]].into())).collect()
}

/// Whether a curve ends at each point: at a corner, or at the end of a straight piece.
fn breaks(points: &[Xy], is_loop: bool) -> Vec<bool> {
    let last = points.len() - 1;
    // The step that leaves the point `last` places before this one, so that none is negative.
    let step = |shifted: usize| subtract(points[shifted % last + 1], points[shifted % last]);
    let turn = |shifted: usize| match is_loop || (last + 1..2 * last).contains(&shifted) {
        true => plane::angle(step(shifted + last - 1), step(shifted)),
        false => 0.0,
    };
    let is_break = |at: usize| {
        let (own, [before, after]) = (turn(at), [at - 1, at].map(|from| plane::length(step(from))));
        // A turn the other way, or a corner, says nothing for a curve here.
        let beside =
            [at - 1, at + 1].map(|other| Some(turn(other) * own.signum()).filter(|turn| turn.to_degrees() < CORNER[0]));
        let gentlest = beside.map(|turn| turn.unwrap_or(0.0).max(0.0));
        let is_straight = |from: usize| turn(from).abs() < IN_LINE && turn(from + 1).abs() < IN_LINE;
        own.abs().to_degrees() > CORNER[0]
            || (own.abs().to_degrees() > CORNER[1] && own.abs() > SHARPER * gentlest[0].max(gentlest[1]))
            || before.max(after) > LEAP * before.min(after)
            || (own.abs() > IN_LINE && (is_straight(at + 1) || is_straight(at.max(2) - 2)))
    };
    (0..=last).map(|point| (!is_loop && point % last == 0) || is_break(point + last)).collect()
}

/// The curves along the edges of a border, each within one name. One that bounds several things comes once for each.
pub fn of_border(Border { points, edges, .. }: &Border) -> Vec<Figure> {
    let mut at_point = vec![Vec::new(); points.len()];
    for (edge, (ends, _)) in edges.iter().enumerate() {
        ends.iter().for_each(|&end| at_point[end as usize].push(edge));
    }
    let onwards = |point: u32, edge: usize| match at_point[point as usize][..] {
        [a, b] if edges[a].1 == edges[b].1 => Some(a + b - edge),
        _ => None,
    };
    let starts = || (0..2 * edges.len()).map(|half| (half / 2, edges[half / 2].0[half % 2]));
    let (mut figures, mut is_done) = (Vec::new(), vec![false; edges.len()]);
    // Chains from their ends first, and then the loops that are left.
    for (first, mut point) in starts().filter(|&(edge, point)| onwards(point, edge).is_none()).chain(starts()) {
        let (mut chain, mut next) = (vec![points[point as usize]], Some(first));
        while let Some(edge) = next.filter(|&edge| !std::mem::replace(&mut is_done[edge], true)) {
            point = edges[edge].0[usize::from(edges[edge].0[0] == point)];
            chain.push(points[point as usize]);
            next = onwards(point, edge);
        }
        for curve in curves(chain) {
            let figure = |name: &Option<String>| Figure { curve: curve.clone(), names: name.iter().cloned().collect() };
            figures.extend(edges[first].1.iter().map(figure));
        }
    }
    figures
}
