//! The rectangles between the lines. A side of one may lie against several others.
//!
//! An *arc* is the part of a line between two nodes. Half-arc 2 a runs along arc a, and 2 a + 1 against it.

use super::tracing::{Graph, Line, Mark, Station};
use crate::background::CrossField;
use crate::region::Region;
use crate::table::{interpolate, locate, mix, running_share, running_sum};
use rans2d_base::order::Order;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{between, distance};

pub struct Arc {
    pub nodes: [usize; 2],
    /// The side that it lies on, and the fractions of that at its ends.
    pub rim: Option<(usize, [f64; 2])>,
    /// The arc that has the same nodes in reverse.
    pub partner: Option<usize>,
    points: Vec<Xy>,
    /// At each point: the share of its length, the share of its conformal measure, and its length in triangles.
    shares: Vec<f64>,
    measures: Vec<f64>,
    pub steps: Vec<f64>,
    /// Its length in the conformal plane, where the patches are true rectangles.
    pub measure: f64,
}

pub struct Patches {
    pub nodes: usize,
    pub arcs: Vec<Arc>,
    /// The half-arcs along the four sides of each, counter-clockwise.
    pub rectangles: Vec<[Vec<usize>; 4]>,
}

impl Arc {
    fn new(line: &Line, [from, to]: [Mark; 2]) -> Self {
        let alongs: Vec<f64> = line.stations.iter().map(|station| station.along).collect();
        let at = |along: f64| {
            let (step, share) = locate(&alongs, along);
            let (a, b) = (line.stations[step], line.stations[step + 1]);
            Station {
                along,
                at: between(a.at, b.at, share),
                size: mix(a.size, b.size, share),
                density: mix(a.density, b.density, share),
            }
        };
        let inner = line.stations.iter().copied().filter(|own| from.along < own.along && own.along < to.along);
        let stations: Vec<Station> = [at(from.along)].into_iter().chain(inner).chain([at(to.along)]).collect();
        let by_step = |of: &dyn Fn(Station, Station) -> f64| {
            stations.windows(2).map(|ends| of(ends[0], ends[1])).collect::<Vec<_>>()
        };
        let measures = by_step(&|a, b| distance(a.at, b.at) * 0.5 * (a.density + b.density) + f64::MIN_POSITIVE);
        Self {
            nodes: [from.node, to.node],
            rim: None,
            partner: None,
            points: stations.iter().map(|station| station.at).collect(),
            shares: running_share(&by_step(&|a, b| b.along - a.along + f64::MIN_POSITIVE)),
            measures: running_share(&measures),
            steps: running_sum(&by_step(&|a, b| distance(a.at, b.at) * 2.0 / (a.size + b.size))),
            measure: measures.iter().sum(),
        }
    }

    /// Its length in triangles.
    pub fn span(&self) -> f64 {
        self.steps[self.steps.len() - 1]
    }

    /// The point at a share of its length, as are the places in the next four.
    pub fn point(&self, share: f64) -> Xy {
        let (step, share) = locate(&self.shares, share);
        between(self.points[step], self.points[step + 1], share)
    }

    pub fn steps_to(&self, share: f64) -> f64 {
        interpolate(&self.shares, &self.steps, share)
    }

    pub fn share_after(&self, steps: f64) -> f64 {
        interpolate(&self.steps, &self.shares, steps)
    }

    pub fn measure_to(&self, share: f64) -> f64 {
        interpolate(&self.shares, &self.measures, share)
    }

    pub fn share_at(&self, measure: f64) -> f64 {
        interpolate(&self.measures, &self.shares, measure)
    }
}

impl Patches {
    /// The error is a place where the lines bound no rectangle.
    pub fn new(region: &Region, field: &CrossField) -> Result<Self, Xy> {
        let mut graph = Graph::trace(region, field)?;
        graph.lines.iter_mut().for_each(|line| line.marks.order_by_number(|mark| mark.along));
        for (side, own) in region.sides.iter().enumerate() {
            own.partner
                .filter(|&partner| side < partner)
                .into_iter()
                .for_each(|partner| share_marks(&mut graph, side, partner));
        }
        let mut slots: Vec<Vec<Option<usize>>> = graph.nodes.iter().map(|&slots| vec![None; slots]).collect();
        let (mut arcs, mut firsts, mut arrivals) = (Vec::new(), Vec::new(), Vec::new());
        for (number, line) in graph.lines.iter().enumerate() {
            firsts.push(arcs.len());
            for ends in [&line.ends[..1], &line.marks, &line.ends[1..]].concat().windows(2) {
                let [from, to] = [ends[0], ends[1]];
                slots[from.node][from.slots[0]] = Some(2 * arcs.len());
                slots[to.node][to.slots[1]] = Some(2 * arcs.len() + 1);
                arrivals.extend([[to.node, to.slots[1]], [from.node, from.slots[0]]]);
                let rim = (number < region.sides.len()).then_some((number, [from.along, to.along]));
                arcs.push(Arc { rim, ..Arc::new(line, [from, to]) });
            }
        }
        for (number, arc) in arcs.iter_mut().enumerate() {
            let Some((side, _)) = arc.rim else { break };
            let from_end = graph.lines[side].marks.len() - (number - firsts[side]);
            arc.partner = region.sides[side].partner.map(|partner| firsts[partner] + from_end);
        }
        let mut patches = Self { nodes: graph.nodes.len(), arcs, rectangles: Vec::new() };
        // The half-arc that follows, and whether there is a corner between.
        patches.find_rectangles(&|half| {
            let [node, slot] = arrivals[half];
            let turned = |quarters: usize| slots[node][(slot + 2 * slots[node].len() - quarters) % slots[node].len()];
            turned(1).map(|next| (next, true)).or(turned(2).map(|next| (next, false)))
        })?;
        Ok(patches)
    }

    fn find_rectangles(&mut self, after: &dyn Fn(usize) -> Option<(usize, bool)>) -> Result<(), Xy> {
        let mut is_done: Vec<bool> = self.arcs.iter().flat_map(|arc| [false, arc.rim.is_some()]).collect();
        for first in 0..is_done.len() {
            if is_done[first] {
                continue;
            }
            let (mut sides, mut half, place) = (vec![Vec::new()], first, self.arcs[first / 2].point(0.5));
            while !std::mem::replace(&mut is_done[half], true) {
                let (next, is_corner) = after(half).ok_or(place)?;
                sides.last_mut().into_iter().for_each(|side| side.push(half));
                sides.extend(is_corner.then(Vec::new));
                half = next;
            }
            let last = sides.pop().unwrap_or_default();
            let mut sides: [Vec<usize>; 4] = sides.try_into().map_err(|_| place)?;
            sides[0] = [&last[..], &sides[0]].concat();
            self.rectangles.push(sides);
        }
        Ok(())
    }
}

/// Gives two sides that have the same nodes each other's marks.
fn share_marks(graph: &mut Graph, side: usize, partner: usize) {
    let mut pairs = Vec::new();
    for (line, is_own) in [(side, true), (partner, false)] {
        for mark in std::mem::take(&mut graph.lines[line].marks) {
            let copy = Mark { along: 1.0 - mark.along, node: graph.add_node(4), ..mark };
            pairs.push(if is_own { [mark, copy] } else { [copy, mark] });
        }
    }
    pairs.order_by_number(|pair| pair[0].along);
    graph.lines[side].marks = pairs.iter().map(|pair| pair[0]).collect();
    graph.lines[partner].marks = pairs.iter().rev().map(|pair| pair[1]).collect();
}
