//! From the rows through the patches to one mesh. Where no row parts two nodes, they become one.

use super::{Beyond, Place, Quads, turned};
use crate::layout::{Arc, Rows};
use crate::region::Region;
use crate::sparse::EdgeIndex;
use crate::table::{mix, running_share};
use rans2d_base::order::Order;
use rans2d_mesh::plane::{add, between, distance, scale, subtract};
use rans2d_mesh::{DisjointSets, Xy};

/// Of the vanished arcs nearest to an unsound point, so many are tried for a row that parts its nodes.
const MOST_TRIED: usize = 4;

/// The nodes of all patches, before any are made one.
struct Lattices {
    points: Vec<Xy>,
    places: Vec<Place>,
    /// The nodes along each arc.
    along_arcs: Vec<Vec<usize>>,
    tails: Vec<usize>,
    coincident: Vec<[usize; 2]>,
}

impl Quads {
    /// Adds rows where nodes that must stay apart would merge. The error is a place where that does not help.
    pub(super) fn new(region: &Region, quarters: &[usize], mut rows: Rows) -> Result<Self, Xy> {
        let arcs = &rows.patches.arcs;
        loop {
            let (mut quads, along_arcs) = Lattices::new(region, &rows).merged();
            let Some(unsound) =
                quads.connect(&rows, &along_arcs).or_else(|| quads.misfit(region, quarters, &along_arcs, &rows))
            else {
                return quads.label_chords().map(|()| quads);
            };
            let place = quads.points[unsound];
            let remoteness = |&arc: &usize| match along_arcs[arc][0] == unsound {
                true => -arcs[arc].span(),
                false => distance(arcs[arc].point(0.5), place),
            };
            let mut vanished: Vec<usize> = (0..arcs.len()).filter(|&arc| rows.crossings[arc].is_empty()).collect();
            vanished.order_by_number(remoteness);
            if !vanished.into_iter().take(MOST_TRIED).any(|arc| rows.force(arc)) {
                return Err(place);
            }
        }
    }

    /// Finds what lies beyond each half-edge; or else a point at which the mesh is no manifold.
    fn connect(&mut self, rows: &Rows, along_arcs: &[Vec<usize>]) -> Option<usize> {
        let edges: Vec<[usize; 2]> = self.halves().map(|half| self.ends(half)).collect();
        let (index, mut beyond) = (EdgeIndex::new(self.points.len(), &edges), vec![None; edges.len()]);
        for (arc, nodes) in rows.patches.arcs.iter().zip(along_arcs) {
            let Some((side, _)) = arc.rim else { break };
            for (place, ends) in nodes.windows(2).enumerate() {
                let opposite = |partner: usize| [2, 1].map(|back| along_arcs[partner][nodes.len() - back - place]);
                let partner = arc.partner.and_then(|partner| index.find(opposite(partner)));
                match index.find([ends[0], ends[1]]) {
                    Some(half) => beyond[half] = Some(Beyond::Side(side, partner)),
                    None => return Some(ends[0]),
                }
            }
        }
        for (half, &[from, to]) in edges.iter().enumerate() {
            match beyond[half].or(index.find([to, from]).map(Beyond::Twin)) {
                Some(found) if from != to && index.find([from, to]) == Some(half) => self.beyond.push(found),
                _ => return Some(from),
            }
        }
        None
    }

    /// A point with the wrong number of cells, or one that stands for two corners.
    fn misfit(&self, region: &Region, quarters: &[usize], along_arcs: &[Vec<usize>], rows: &Rows) -> Option<usize> {
        let is_lost_corner = |(arc, nodes): &(&Arc, &Vec<usize>)| {
            let corner = arc.nodes[0];
            region.sides.get(corner).is_some_and(|side| !side.is_ring) && self.places[nodes[0]] != Place::Corner(corner)
        };
        let is_wrong = |&point: &usize| match self.places[point] {
            Place::Inner => !(3..=6).contains(&self.valences[point]),
            Place::Corner(side) => self.valences[point] != quarters[side],
            Place::On(..) => self.valences[point] != 2,
        };
        let lost = rows.patches.arcs.iter().zip(along_arcs).find(is_lost_corner).map(|(_, nodes)| nodes[0]);
        lost.or_else(|| (0..self.points.len()).find(is_wrong))
    }

    fn label_chords(&mut self) -> Result<(), Xy> {
        self.ways = vec![usize::MAX; self.tails.len()];
        for first in self.halves() {
            if self.ways[first] != usize::MAX {
                continue;
            }
            let mut open = vec![(first, 2 * self.widths.len())];
            self.widths.push(self.length(first).max(f64::MIN_POSITIVE.sqrt()));
            while let Some((half, way)) = open.pop() {
                match std::mem::replace(&mut self.ways[half], way) {
                    usize::MAX => open
                        .extend(self.across(half).into_iter().chain([turned(half, 2)]).map(|other| (other, way ^ 1))),
                    before if before != way => return Err(self.points[self.tails[half]]),
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

impl Lattices {
    fn new(region: &Region, rows: &Rows) -> Self {
        let (points, places) = (vec![[0.0; 2]; rows.patches.nodes], vec![Place::Inner; rows.patches.nodes]);
        let mut lattices = Self { points, places, along_arcs: Vec::new(), tails: Vec::new(), coincident: Vec::new() };
        for (arc, crossings) in rows.patches.arcs.iter().zip(&rows.crossings) {
            let inner = crossings.windows(2).map(|pair| (lattices.add_node([0.0; 2]), 0.5 * (pair[0] + pair[1])));
            let nodes: Vec<(usize, f64)> =
                [(arc.nodes[0], 0.0)].into_iter().chain(inner).chain([(arc.nodes[1], 1.0)]).collect();
            for &(node, share) in &nodes {
                lattices.points[node] = arc.point(share);
                if let Some((side, [from, to])) = arc.rim {
                    lattices.places[node] = match region.sides.get(node).filter(|own| !own.is_ring) {
                        Some(_) => Place::Corner(node),
                        None => Place::On(side, region.sides[side].bounded(mix(from, to, share))),
                    };
                }
            }
            lattices.coincident.extend(crossings.is_empty().then_some(arc.nodes));
            lattices.along_arcs.push(nodes.iter().map(|node| node.0).take(crossings.len() + 1).collect());
        }
        rows.patches.rectangles.iter().for_each(|sides| lattices.fill(sides));
        lattices
    }

    fn add_node(&mut self, point: Xy) -> usize {
        self.points.push(point);
        self.places.push(Place::Inner);
        self.points.len() - 1
    }

    /// The nodes along a side of a patch.
    fn along(&self, halves: &[usize]) -> Vec<usize> {
        let mut nodes = Vec::new();
        for &half in halves {
            nodes.pop();
            let start = nodes.len();
            nodes.extend(&self.along_arcs[half / 2]);
            if half % 2 == 1 {
                nodes[start..].reverse();
            }
        }
        nodes
    }

    /// By transfinite interpolation.
    fn fill(&mut self, sides: &[Vec<usize>; 4]) {
        let [south, east, mut north, mut west] = sides.each_ref().map(|halves| self.along(halves));
        north.reverse();
        west.reverse();
        let [ni, nj] = [south.len() - 1, east.len() - 1];
        if ni == 0 || nj == 0 {
            let (one, other) = if ni == 0 { (&west, &east) } else { (&south, &north) };
            return self.coincident.extend(one.iter().zip(other).map(|(&a, &b)| [a, b]));
        }
        let [s, e, n, w] =
            [&south, &east, &north, &west].map(|side| side.iter().map(|&node| self.points[node]).collect::<Vec<_>>());
        let [on_s, on_e, on_n, on_w] = [&s, &e, &n, &w]
            .map(|side| running_share(&side.windows(2).map(|ends| distance(ends[0], ends[1])).collect::<Vec<_>>()));
        let mut below = south;
        for j in 1..=nj {
            let mut node_at = |i: usize| {
                let (u_slope, v_slope) = (on_n[i] - on_s[i], on_e[j] - on_w[j]);
                let u = (on_s[i] + on_w[j] * u_slope) / (1.0 - u_slope * v_slope).max(1e-6);
                let v = on_w[j] + u * v_slope;
                let bilinear = between(between(s[0], s[ni], u), between(n[0], n[ni], u), v);
                self.add_node(subtract(add(between(s[i], n[i], v), between(w[j], e[j], u)), bilinear))
            };
            let row = if j == nj {
                north.clone()
            } else {
                [west[j]].into_iter().chain((1..ni).map(&mut node_at)).chain([east[j]]).collect()
            };
            (0..ni).for_each(|i| self.tails.extend([below[i], below[i + 1], row[i + 1], row[i]]));
            below = row;
        }
    }

    /// The mesh with nothing but its points and cells, and the points along each arc.
    fn merged(self) -> (Quads, Vec<Vec<usize>>) {
        let mut sets = DisjointSets::new(self.points.len());
        self.coincident.iter().for_each(|&[a, b]| sets.unite(a as u32, b as u32));
        let (mut numbers, mut sums, mut places) = (Vec::new(), Vec::<(Xy, f64)>::new(), Vec::new());
        for (node, (&point, &place)) in self.points.iter().zip(&self.places).enumerate() {
            let first = sets.first(node as u32) as usize;
            numbers.push(if first == node { sums.len() } else { numbers[first] });
            if first == node {
                sums.push(([0.0; 2], 0.0));
                places.push(place);
            }
            let number = numbers[node];
            sums[number] = (add(sums[number].0, point), sums[number].1 + 1.0);
            if matches!((places[number], place), (Place::Inner, _) | (Place::On(..), Place::Corner(_))) {
                places[number] = place;
            }
        }
        let (tails, mut valences): (Vec<usize>, _) =
            (self.tails.iter().map(|&node| numbers[node]).collect(), vec![0; sums.len()]);
        tails.iter().for_each(|&point| valences[point] += 1);
        let points = sums.into_iter().map(|(sum, count)| scale(sum, 1.0 / count)).collect();
        let along_arcs =
            self.along_arcs.iter().map(|nodes| nodes.iter().map(|&node| numbers[node]).collect()).collect();
        (
            Quads { points, places, tails, beyond: Vec::new(), ways: Vec::new(), widths: Vec::new(), valences },
            along_arcs,
        )
    }
}
