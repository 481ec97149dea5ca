//! Strokes welded into a plane graph: its edges meet at their ends, and nowhere else.

use std::collections::BTreeSet;

use crate::fault::{Fault, FaultKind};
use crate::stroke::{Polyline, Stroke};
use rans2d_base::order::Order;
use rans2d_mesh::plane::{self, cross, distance, dot, subtract};
use rans2d_mesh::{DisjointSets, Xy};

/// Points are sorted along this unit vector, to which no piece is likely to be normal.
pub const SWEEP: Xy = [0.8775825618903728, 0.479425538604203];
/// Points are the same within this share of the size of the whole, or the next of the slack of their strokes.
const ROUNDING: f64 = 1e-10;
const SAME: f64 = 0.01;
/// No gap is closed that is wider than this share of a stroke's length.
const WIDEST_GAP: f64 = 0.05;

#[derive(Clone)]
pub struct Edge {
    pub stroke: Stroke,
    pub line: Polyline,
    pub ends: [usize; 2],
    /// The places of the strokes that have drawn it.
    pub drawn_by: Vec<usize>,
    /// The number of their groups, leaving out the strokes of zones.
    pub weight: usize,
}

pub struct Network {
    pub vertices: Vec<Xy>,
    pub edges: Vec<Edge>,
    /// The widest gap that was closed, and its place.
    pub widest_gap: (f64, Xy),
    rounding: f64,
}

impl Edge {
    pub fn fault(&self, kind: FaultKind, at: Xy) -> Fault {
        Fault { kind, at, origin: self.stroke.origin }
    }

    fn reach(&self, is_loose: bool) -> f64 {
        self.stroke.slack.min(WIDEST_GAP * self.stroke.curve.length()) * if is_loose { 1.0 } else { SAME }
    }
}

impl Network {
    pub fn new(strokes: &[Stroke]) -> Result<Self, Fault> {
        let [low, high] = Stroke::bounds(strokes);
        let rounding = ROUNDING * distance(low, high).max(plane::length(low));
        let mut network = Self { vertices: Vec::new(), edges: Vec::new(), widest_gap: (0.0, low), rounding };
        let is_long = |stroke: &Stroke| stroke.curve.length() > rounding.max(SAME * SAME * stroke.slack);
        for (place, stroke) in strokes.iter().enumerate().filter(|(_, stroke)| is_long(stroke)) {
            let (line, first) = (Polyline::of(&stroke.curve), network.vertices.len());
            network.vertices.extend([0.0, 1.0].map(|end| stroke.curve.at(end)));
            let (drawn_by, weight) = (vec![place], usize::from(stroke.zone.is_none()));
            network.edges.push(Edge { stroke: stroke.clone(), line, ends: [first, first + 1], drawn_by, weight });
        }
        for only_loose_ends in [false, true] {
            network.weld(only_loose_ends);
            network.merge_doubles(strokes);
        }
        network.split_at_vertices();
        network.merge_doubles(strokes);
        for edge in &mut network.edges {
            let [from, to] = edge.ends.map(|end| network.vertices[end]);
            edge.stroke.curve = edge.stroke.curve.pinned(from, to);
            edge.line = Polyline::of(&edge.stroke.curve);
            let last = edge.line.points.len() - 1;
            (edge.line.points[0], edge.line.points[last]) = (from, to);
        }
        network.check_crossings().map(|()| network)
    }

    pub fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.vertices.len()];
        self.edges.iter().flat_map(|edge| edge.ends).for_each(|end| degrees[end] += 1);
        degrees
    }

    /// The vertices in use, each after its place along [`SWEEP`] and before its reach.
    fn sorted_vertices(&self, widens_loose_ends: bool) -> Vec<(f64, usize, f64)> {
        let (degrees, mut reaches) = (self.degrees(), vec![0.0_f64; self.vertices.len()]);
        for edge in &self.edges {
            for end in edge.ends {
                reaches[end] = reaches[end].max(edge.reach(widens_loose_ends && degrees[end] == 1)).max(self.rounding);
            }
        }
        let used = (0..degrees.len()).filter(|&vertex| degrees[vertex] > 0);
        let mut sorted: Vec<_> = used.map(|at| (dot(self.vertices[at], SWEEP), at, reaches[at])).collect();
        sorted.order_by_number(|item| item.0);
        sorted
    }

    /// Unites each vertex with all within its reach; or each loose end with the nearest, another loose end if it can.
    fn weld(&mut self, only_loose_ends: bool) {
        let (sorted, degrees) = (self.sorted_vertices(only_loose_ends), self.degrees());
        let mut sets = DisjointSets::new(self.vertices.len());
        for &(key, vertex, reach) in sorted.iter().filter(|item| !only_loose_ends || degrees[item.1] == 1) {
            let gap = |other: usize| distance(self.vertices[vertex], self.vertices[other]);
            let near = within(&sorted, key - reach, key + reach).iter().map(|item| item.1);
            let mut near: Vec<usize> = near.filter(|&other| other != vertex && gap(other) <= reach).take(64).collect();
            near.order_by_number(|&other| gap(other) + if degrees[other] == 1 { 0.0 } else { reach });
            for &other in near.iter().take(if only_loose_ends { 1 } else { usize::MAX }) {
                sets.unite(vertex as u32, other as u32);
                if gap(other) > self.widest_gap.0 {
                    self.widest_gap = (gap(other), self.vertices[vertex]);
                }
            }
        }
        self.edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|end| sets.first(end as u32) as usize));
        self.edges.retain(|edge| edge.ends[0] != edge.ends[1] || edge.stroke.curve.length() > 2.0 * edge.stroke.slack);
    }

    fn merge_doubles(&mut self, strokes: &[Stroke]) {
        let (mut kept, mut at_vertex) = (Vec::<Edge>::new(), vec![Vec::new(); self.vertices.len()]);
        for edge in std::mem::take(&mut self.edges) {
            let tolerance = edge.reach(true).min(1e-3 * edge.stroke.curve.length()).max(self.rounding);
            let is_double = |other: &Edge| {
                let lies_on = |fraction: f64, there: f64| {
                    distance(edge.stroke.curve.at(fraction), other.stroke.curve.at(there)) <= tolerance
                };
                (other.ends == edge.ends && lies_on(0.3, 0.3) && lies_on(0.6, 0.6))
                    || (other.ends == [edge.ends[1], edge.ends[0]] && lies_on(0.3, 0.7) && lies_on(0.6, 0.4))
            };
            let others: &mut Vec<usize> = &mut at_vertex[edge.ends[0].min(edge.ends[1])];
            let Some(&first) = others.iter().find(|&&other| is_double(&kept[other])) else {
                others.push(kept.len());
                kept.push(edge);
                continue;
            };
            let first = &mut kept[first];
            first.drawn_by.extend(edge.drawn_by);
            let plain = first.drawn_by.iter().map(|&place| &strokes[place]).filter(|stroke| stroke.zone.is_none());
            first.weight = plain.map(|stroke| stroke.group).collect::<BTreeSet<_>>().len();
        }
        self.edges = kept;
    }

    /// Cuts each edge where a vertex lies on it.
    fn split_at_vertices(&mut self) {
        let (sorted, degrees) = (self.sorted_vertices(true), self.degrees());
        let widest = sorted.iter().fold(0.0, |widest, item| item.2.max(widest));
        for edge in std::mem::take(&mut self.edges) {
            let (curve, [low, high]) = (&edge.stroke.curve, plane::bounds(&edge.line.points));
            let margin = widest + 0.01 * curve.length();
            let mut cuts = Vec::new();
            for &(_, vertex, reach) in within(&sorted, dot(low, SWEEP) - 2.0 * margin, dot(high, SWEEP) + 2.0 * margin)
            {
                let point = self.vertices[vertex];
                let is_in_box = (0..2).all(|axis| (low[axis] - margin..=high[axis] + margin).contains(&point[axis]));
                if is_in_box && !edge.ends.contains(&vertex) {
                    let fraction = edge.line.nearest(curve, point);
                    if 0.0 < fraction && fraction < 1.0 && distance(curve.at(fraction), point) <= reach {
                        cuts.push((fraction, vertex));
                        self.vertices[vertex] = if degrees[vertex] == 1 { curve.at(fraction) } else { point };
                    }
                }
            }
            cuts.order_by_number(|cut| cut.0);
            let mut start = (0.0, edge.ends[0]);
            for end in cuts.into_iter().chain([(1.0, edge.ends[1])]) {
                let stroke = Stroke { curve: curve.cut(start.0, end.0), ..edge.stroke.clone() };
                let (line, drawn_by) = (Polyline::of(&stroke.curve), edge.drawn_by.clone());
                self.edges.push(Edge { stroke, line, ends: [start.1, end.1], drawn_by, weight: edge.weight });
                start = end;
            }
        }
    }

    fn check_crossings(&self) -> Result<(), Fault> {
        let mut pieces = Vec::new();
        for edge in &self.edges {
            for ends in edge.line.points.windows(2) {
                let [a, b] = [ends[0], ends[1]].map(|end| dot(end, SWEEP));
                pieces.push((a.min(b), a.max(b), [ends[0], ends[1]], edge));
            }
        }
        pieces.order_by_number(|piece| piece.0);
        for (place, &(_, end, own, edge)) in pieces.iter().enumerate() {
            for &(_, _, other, _) in pieces[place + 1..].iter().take_while(|other| other.0 <= end) {
                let is_shared = |end: &Xy| other.contains(end) && edge.ends.iter().any(|&at| self.vertices[at] == *end);
                let is_next = |end: &Xy| other.contains(end) && edge.line.points.windows(2).any(|ends| ends == other);
                if let Some([share, _]) =
                    crossing(own, other).filter(|_| !own.iter().any(|end| is_shared(end) || is_next(end)))
                {
                    return Err(edge.fault(FaultKind::Crossing, plane::between(own[0], own[1], share)));
                }
            }
        }
        Ok(())
    }
}

fn within(sorted: &[(f64, usize, f64)], low: f64, high: f64) -> &[(f64, usize, f64)] {
    &sorted[sorted.partition_point(|item| item.0 < low)..sorted.partition_point(|item| item.0 <= high)]
}

/// How far along each of two segments they cross, if they do.
pub fn crossing([a, b]: [Xy; 2], [c, d]: [Xy; 2]) -> Option<[f64; 2]> {
    let (first, second, offset) = (subtract(b, a), subtract(d, c), subtract(c, a));
    let determinant = cross(first, second);
    let shares = [cross(offset, second) / determinant, cross(offset, first) / determinant];
    let is_oblique = determinant * determinant > 1e-20 * dot(first, first) * dot(second, second);
    (is_oblique && shares.iter().all(|share| (0.0..=1.0).contains(share))).then_some(shares)
}
