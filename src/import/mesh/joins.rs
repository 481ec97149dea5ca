//! Patches that lie against each other, and through which the flow passes.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::patch::Patch;
use super::plane_mesh::PlaneMesh;
use rans2d_mesh::plane;

/// Two nodes are one if they are this share of an edge apart.
const SAME_NODE: f64 = 0.02;
/// A node lies on an edge if it is this share of that edge away, as it may be where both stand for a curve.
const ON_EDGE: f64 = 0.1;

impl PlaneMesh {
    /// As `mergePatchPairs` does: what the two have in common is no boundary any more.
    pub(super) fn merge(&mut self, pair: [usize; 2]) {
        self.sew(pair);
        let edges = pair.map(|patch| self.patches[patch].edges.iter().copied().collect::<HashSet<_>>());
        for (patch, other) in pair.into_iter().zip(edges.iter().rev()) {
            self.patches[patch].edges.retain(|&[from, to]| !other.contains(&[to, from]));
        }
    }

    /// Splits the single cyclic patches of old versions into their halves, and joins the pairs that lie in one place.
    pub(super) fn couple(&mut self) {
        for whole in 0..self.patches.len() {
            let patch = &mut self.patches[whole];
            if patch.kind == "cyclic" && patch.partner.is_none() && patch.entry.get("coupleGroup").is_none() {
                let [first, second] = [0, 1].map(|half| format!("{}_half{half}", patch.name));
                patch.groups.push(std::mem::replace(&mut patch.name, first.clone()));
                patch.partner = Some(second.clone());
                let edges = patch.edges.split_off(patch.edges.len() / 2);
                let other = Patch { name: second, partner: Some(first), edges, ..patch.clone() };
                self.patches.push(other);
                self.files.clear();
            }
        }
        for first in 0..self.patches.len() {
            let Some(second) = self.partner(first).filter(|&second| second > first) else { continue };
            let [own, other] = [first, second].map(|patch| &self.patches[patch]);
            let longest = own.edges.iter().map(|&edge| plane::length(self.normal(edge))).fold(0.0, f64::max);
            let depth = |edge: &[u32; 2]| {
                let gaps = other.edges.iter().map(|&across| self.gap(self.middle(*edge), across).1);
                gaps.fold(f64::INFINITY, f64::min)
            };
            let is_near = plane::distance(self.place(own), self.place(other)) < longest;
            if is_near && own.edges.iter().all(|edge| depth(edge) < ON_EDGE * longest) && self.face_to_face(own, other)
            {
                self.sew([first, second]);
                self.patches[first].is_inside = true;
                self.patches[second].edges.clear();
            }
        }
    }

    /// Unlike the ends of a very short periodic channel, which have their cells between them.
    fn face_to_face(&self, own: &Patch, other: &Patch) -> bool {
        let (owners, edge) = (self.owners(), own.edges[0]);
        let gap = other.edges.iter().map(|&across| self.gap(self.middle(edge), across).1).fold(f64::INFINITY, f64::min);
        owners.get(&edge).is_some_and(|&cell| gap < self.gap(self.centre(cell), edge).1)
    }

    /// The other patch of a coupled pair.
    pub fn partner(&self, patch: usize) -> Option<usize> {
        let own = Some(&self.patches[patch]).filter(|own| own.is_coupled())?;
        let group = own.entry.get("coupleGroup").and_then(|group| group.word().ok());
        let is_partner = |other: &Patch| {
            Some(&other.name) == own.partner.as_ref()
                || other.name != own.name && other.groups.iter().any(|name| Some(&**name) == group)
        };
        self.patches.iter().position(is_partner)
    }

    /// How far along an edge a point lies, and how far from it.
    fn gap(&self, point: [f64; 2], edge: [u32; 2]) -> (f64, f64) {
        let [from, to] = self.ends(edge);
        let fraction = plane::nearest_fraction(from, to, point);
        (fraction, plane::distance(point, plane::between(from, to, fraction)))
    }

    /// Gives both patches the same nodes where they touch. A cell gains a corner where only the other side has a node.
    fn sew(&mut self, [first, second]: [usize; 2]) {
        self.files.clear();
        let reaches = |patch: usize| {
            let mut reaches: HashMap<u32, f64> = HashMap::new();
            for &edge in &self.patches[patch].edges {
                let reach = SAME_NODE * plane::length(self.normal(edge));
                edge.iter()
                    .for_each(|&node| _ = reaches.entry(node).and_modify(|own| *own = own.min(reach)).or_insert(reach));
            }
            reaches
        };
        let (kept, replaced) = (reaches(first), reaches(second));
        let twin = |(&node, &reach): (&u32, &f64)| {
            let is_twin = |&(&other, &own): &(&u32, &f64)| {
                plane::distance(self.points[node as usize], self.points[other as usize]) <= reach.min(own)
            };
            Some((node, kept.iter().filter(is_twin).map(|found| *found.0).min()?))
        };
        let twins: HashMap<u32, u32> = replaced.iter().filter_map(twin).collect();
        let of_patches = self.patches.iter_mut().flat_map(|patch| patch.edges.as_flattened_mut());
        for node in self.cells.iter_mut().flatten().chain(of_patches) {
            *node = twins.get(node).copied().unwrap_or(*node);
        }
        let nodes = [second, first].map(|patch| self.patches[patch].edges.as_flattened().iter().copied().collect());
        let owners = self.owners();
        for (patch, (others, own)) in [first, second].into_iter().zip(nodes.iter().zip(nodes.iter().rev())) {
            let others: Vec<u32> = BTreeSet::difference(others, own).copied().collect();
            let edges = std::mem::take(&mut self.patches[patch].edges);
            self.patches[patch].edges = edges.into_iter().flat_map(|edge| self.split(edge, &others, &owners)).collect();
        }
    }

    /// The pieces of an edge between those of the `nodes` that lie on it.
    fn split(&mut self, edge: [u32; 2], nodes: &[u32], owners: &HashMap<[u32; 2], usize>) -> Vec<[u32; 2]> {
        let reach = ON_EDGE * plane::length(self.normal(edge));
        let placed = nodes.iter().map(|&node| (self.gap(self.points[node as usize], edge), node));
        let mut inside: Vec<_> =
            placed.filter(|&((along, away), _)| along > 0.0 && along < 1.0 && away < reach).collect();
        inside.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let inside: Vec<u32> = inside.into_iter().map(|found| found.1).collect();
        if let Some(cell) = owners.get(&edge).map(|&cell| &mut self.cells[cell]) {
            let after = cell.iter().position(|&node| node == edge[0]).map_or(0, |corner| corner + 1);
            cell.splice(after..after, inside.iter().copied());
        }
        [&edge[..1], &inside, &edge[1..]].concat().windows(2).map(|ends| [ends[0], ends[1]]).collect()
    }
}
