//! The region round a point that segments in the plane enclose. They may cross, touch and lie on each other.

use std::collections::{BTreeMap, HashMap};

use rans2d_mesh::section::extent;
use rans2d_mesh::{Xy, plane};

/// Its ends, and the number of its patch.
pub type Segment = ([Xy; 2], usize);
/// Each corner with the patch of the edge that leaves it. The region lies on its left.
pub type Loop = Vec<(Xy, usize)>;

/// Points are one if they are this share of their size apart. The first passes the digits of most files; the second parts
/// the sides of a sharp edge in a wide domain, and the last closes a gap.
const SAME_POINT: [f64; 3] = [1e-6, 1e-9, 3e-5];

pub enum Flaw {
    NotEnclosed,
    /// The region lies on both sides of this patch at this place, as where a surface has a gap.
    BothSides(usize, Xy),
}

/// The outer loop, and then those of the holes. Where segments lie on each other, the first counts.
pub fn around(point: Xy, segments: &[Segment]) -> Result<Vec<Loop>, Flaw> {
    let [usual, others @ ..] = SAME_POINT;
    let attempt = |share: f64| loops_in(&Network::of(segments, share), point);
    attempt(usual).or_else(|flaw| others.into_iter().find_map(|share| attempt(share).ok()).ok_or(flaw))
}

fn loops_in(network: &Network, point: Xy) -> Result<Vec<Loop>, Flaw> {
    let cycles = network.cycles();
    let areas: Vec<f64> = cycles.iter().map(|cycle| network.area(cycle)).collect();
    let innermost = |point: Xy, is_fit: &dyn Fn(usize) -> bool| {
        let holds = |&cycle: &usize| areas[cycle] > 0.0 && is_fit(cycle) && network.encloses(&cycles[cycle], point);
        (0..cycles.len()).filter(holds).min_by(|&a, &b| areas[a].total_cmp(&areas[b]))
    };
    let outer = innermost(point, &|_| true).ok_or(Flaw::NotEnclosed)?;
    // A cycle that runs clockwise is the outside of a connected part, and a hole in the face that this lies in.
    let is_hole = |&cycle: &usize| {
        let node = cycles[cycle][0][0];
        let is_apart = |other: usize| cycles[other].iter().all(|edge| edge[0] != node);
        areas[cycle] <= 0.0 && innermost(network.points[node], &is_apart) == Some(outer)
    };
    let traced = |cycle: &Vec<[usize; 2]>| {
        let patch = |&[from, to]: &[usize; 2]| network.edges[&[from.min(to), from.max(to)]];
        let mut sorted = cycle.clone();
        sorted.sort_unstable();
        match cycle.iter().find(|[from, to]| sorted.binary_search(&[*to, *from]).is_ok()) {
            Some(edge) => Err(Flaw::BothSides(patch(edge), network.points[edge[0]])),
            None => Ok(cycle.iter().map(|edge| (network.points[edge[0]], patch(edge))).collect()),
        }
    };
    [outer].into_iter().chain((0..cycles.len()).filter(is_hole)).map(|cycle| traced(&cycles[cycle])).collect()
}

/// Edges that meet only at their ends.
struct Network {
    points: Vec<Xy>,
    /// The patch of each, by its ends in rising order.
    edges: BTreeMap<[usize; 2], usize>,
}

impl Network {
    fn of(segments: &[Segment], same_point: f64) -> Self {
        let ends = || segments.iter().flat_map(|segment| segment.0);
        let gap = same_point * extent(ends().map(plane::length))[1];
        let mut stops: Vec<Vec<Xy>> = segments.iter().map(|segment| segment.0.into()).collect();
        let span = |segment: usize, axis: usize| extent(segments[segment].0.iter().map(|end| end[axis]));
        let mut order: Vec<_> = (0..segments.len()).map(|own| (span(own, 0), span(own, 1), own)).collect();
        order.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        for (place, &(x, y, first)) in order.iter().enumerate() {
            let later = order[place + 1..].iter().take_while(|other| other.0[0] <= x[1] + gap);
            for &(_, _, second) in later.filter(|other| other.1[0] <= y[1] + gap && y[0] <= other.1[1] + gap) {
                for point in meetings(segments[first].0, segments[second].0, gap) {
                    [first, second].into_iter().for_each(|own| stops[own].push(point));
                }
            }
        }
        let (mut network, mut squares) = (Self { points: Vec::new(), edges: BTreeMap::new() }, HashMap::new());
        for (mut stops, &([from, to], patch)) in stops.into_iter().zip(segments) {
            let along = |point: &Xy| plane::dot(plane::subtract(*point, from), plane::subtract(to, from));
            stops.sort_by(|a, b| along(a).total_cmp(&along(b)));
            let nodes: Vec<usize> = stops.into_iter().map(|stop| network.node(stop, gap, &mut squares)).collect();
            for pair in nodes.windows(2).filter(|pair| pair[0] != pair[1]) {
                network.edges.entry([pair[0].min(pair[1]), pair[0].max(pair[1])]).or_insert(patch);
            }
        }
        network
    }

    /// That of the same or a neighbouring square of side `gap`, or else a new one.
    fn node(&mut self, point: Xy, gap: f64, squares: &mut HashMap<[i64; 2], usize>) -> usize {
        let [i, j] = point.map(|part| (part / gap).clamp(-1e15, 1e15).round() as i64);
        let mut near = [0, -1, 1].into_iter().flat_map(|di| [0, -1, 1].map(|dj| [i + di, j + dj]));
        near.find_map(|square| squares.get(&square).copied()).unwrap_or_else(|| {
            squares.insert([i, j], self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// The walks round all faces, each of which turns left as far as it can.
    fn cycles(&self) -> Vec<Vec<[usize; 2]>> {
        let mut neighbours = vec![Vec::new(); self.points.len()];
        for &[a, b] in self.edges.keys() {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let mut next = BTreeMap::new();
        for (node, round) in neighbours.iter_mut().enumerate() {
            let bearing =
                |other: usize| plane::angle([1.0, 0.0], plane::subtract(self.points[other], self.points[node]));
            round.sort_by(|&a, &b| bearing(a).total_cmp(&bearing(b)));
            for (place, &to) in round.iter().enumerate() {
                next.insert([round[(place + 1) % round.len()], node], [node, to]);
            }
        }
        let walk = || {
            let first = next.pop_first()?.1;
            Some(std::iter::successors(Some(first), |edge| next.remove(edge)).collect())
        };
        std::iter::from_fn(walk).collect()
    }

    /// Edges that are walked both ways add exactly nothing.
    fn area(&self, cycle: &[[usize; 2]]) -> f64 {
        let mut sorted = cycle.to_vec();
        sorted.sort_by_key(|&[from, to]| [from.min(to), from.max(to)]);
        0.5 * sorted.iter().map(|&[from, to]| plane::cross(self.points[from], self.points[to])).sum::<f64>()
    }

    fn encloses(&self, cycle: &[[usize; 2]], point: Xy) -> bool {
        let is_passed = |edge: &&[usize; 2]| {
            let [from, to] = edge.map(|node| plane::subtract(self.points[node], point));
            (from[1] > 0.0) != (to[1] > 0.0) && (plane::cross(from, to) > 0.0) == (to[1] > 0.0)
        };
        cycle.iter().filter(is_passed).count() % 2 == 1
    }
}

/// The ends of either segment that lie on the other; or else their crossing.
fn meetings(first: [Xy; 2], second: [Xy; 2], gap: f64) -> Vec<Xy> {
    let lies_on = |&(end, [from, to]): &(Xy, [Xy; 2])| {
        plane::distance(end, plane::between(from, to, plane::nearest_fraction(from, to, end))) <= gap
    };
    let pairs = [(first[0], second), (first[1], second), (second[0], first), (second[1], first)];
    let touching: Vec<Xy> = pairs.iter().copied().filter(lies_on).map(|pair| pair.0).collect();
    let [a, b, c, d] =
        pairs.map(|(end, [from, to])| plane::cross(plane::subtract(to, from), plane::subtract(end, from)));
    match touching.is_empty() && a * b < 0.0 && c * d < 0.0 {
        true => vec![plane::between(first[0], first[1], a / (a - b))],
        false => touching,
    }
}
