//! What each face of a network holds: nothing, the fluid or a zone.
//!
//! The *depth* of a face is the fewest strokes between it and the outside, leaving out those of zones. The fluid lies
//! at odd depths. A zone takes all that lies within its loop, but for what has a loop of its own in there: a hole, a
//! passage through a solid, or another zone.

use std::collections::BTreeSet;

use super::network::{Edge, Network};
use crate::fault::{Fault, FaultKind};
use crate::stroke::Stroke;
use rans2d_base::order::Order;
use rans2d_mesh::DisjointSets;

#[derive(Clone, PartialEq)]
pub enum Fill {
    Nothing,
    Fluid,
    Zone(String),
}

struct Plan<'a> {
    network: &'a Network,
    /// The face to the left of each half-edge.
    faces: &'a [usize],
    /// The last face, which is unbounded.
    outside: usize,
}

/// A zone as one outline draws it.
struct Enclosure<'a> {
    zone: &'a str,
    faces: BTreeSet<usize>,
    border: Vec<&'a Edge>,
}

/// The fill and the depth of each face.
pub fn of_faces(
    network: &Network,
    faces: &[usize],
    outside: usize,
    strokes: &[Stroke],
) -> Result<(Vec<Fill>, Vec<usize>), Fault> {
    let plan = Plan { network, faces, outside };
    let loops: BTreeSet<_> = strokes.iter().filter_map(|own| Some((own.group, own.zone.as_deref()?))).collect();
    let mut enclosures =
        loops.into_iter().map(|(group, zone)| plan.enclosure(group, zone, strokes)).collect::<Result<Vec<_>, _>>()?;
    enclosures.order_by_key(|enclosure| usize::MAX - enclosure.faces.len());
    let depths = plan.depths_beside(&enclosures);
    let mut fills: Vec<Fill> = depths.iter().map(|depth| [Fill::Nothing, Fill::Fluid][depth % 2].clone()).collect();
    for (place, enclosure) in enclosures.iter().enumerate() {
        enclosures[..place].iter().try_for_each(|larger| enclosure.check_is_apart_from_or_in(larger))?;
        plan.taken_by(enclosure, &depths).into_iter().for_each(|face| fills[face] = Fill::Zone(enclosure.zone.into()));
    }
    Ok((fills, depths))
}

impl<'a> Plan<'a> {
    /// The least sum of the costs on any way in. `cost` is that of crossing a half-edge into its face.
    fn depths(&self, cost: &dyn Fn(usize) -> usize) -> Vec<usize> {
        let (mut depths, mut has_changed) = (vec![usize::MAX / 2; self.outside + 1], true);
        depths[self.outside] = 0;
        while std::mem::take(&mut has_changed) {
            for (half, &face) in self.faces.iter().enumerate() {
                let depth = depths[self.faces[half ^ 1]] + cost(half);
                has_changed |= depth < depths[face];
                depths[face] = depths[face].min(depth);
            }
        }
        depths
    }

    /// Where zones close an outline that would be open without them, their border counts as a stroke.
    fn depths_beside(&self, enclosures: &[Enclosure]) -> Vec<usize> {
        let weight = |half: usize| self.network.edges[half / 2].weight;
        let plain = self.depths(&weight);
        let is_void = |face: usize| plain[face] == 0 && !enclosures.iter().any(|own| own.faces.contains(&face));
        let has_outer_stroke = |&half: &usize| weight(half) > 0 && self.faces[half ^ 1] == self.outside;
        let closed = (0..self.faces.len()).filter(has_outer_stroke).map(|half| self.faces[half]);
        let closed: BTreeSet<usize> = closed.filter(|&face| is_void(face)).collect();
        self.depths(&|half| weight(half).max(usize::from(closed.contains(&self.faces[half]))))
    }

    fn enclosure(&self, group: usize, zone: &'a str, strokes: &[Stroke]) -> Result<Enclosure<'a>, Fault> {
        let is_own = |&&place: &&usize| strokes[place].group == group && strokes[place].zone.as_deref() == Some(zone);
        let (mut degrees, edges) = (vec![0; self.network.vertices.len()], &self.network.edges);
        let own: Vec<(&Edge, &usize)> =
            edges.iter().filter_map(|edge| Some((edge, edge.drawn_by.iter().find(is_own)?))).collect();
        own.iter().flat_map(|(edge, _)| edge.ends).for_each(|end| degrees[end] += 1);
        let mut ends = own.iter().flat_map(|&(edge, &place)| edge.ends.map(|end| (end, strokes[place].origin)));
        if let Some((end, origin)) = ends.find(|&(end, _)| degrees[end] == 1) {
            return Err(Fault { kind: FaultKind::OpenZone, at: self.network.vertices[end], origin });
        }
        let crossed = self.depths(&|half| edges[half / 2].drawn_by.iter().find(is_own).map_or(0, |_| 1));
        let faces = self.faces.iter().copied().filter(|&face| crossed[face] % 2 == 1).collect();
        Ok(Enclosure { zone, faces, border: own.into_iter().map(|(edge, _)| edge).collect() })
    }

    fn taken_by(&self, Enclosure { faces, .. }: &Enclosure, depths: &[usize]) -> Vec<usize> {
        let mut levels = DisjointSets::new(self.outside + 1);
        for sides in self.faces.chunks(2).filter(|sides| depths[sides[0]] == depths[sides[1]]) {
            levels.unite(sides[0] as u32, sides[1] as u32);
        }
        let beyond = (0..=self.outside).filter(|face| !faces.contains(face));
        let reaching_out: BTreeSet<u32> = beyond.map(|face| levels.first(face as u32)).collect();
        let least = faces.iter().map(|&face| depths[face]).min();
        let is_taken = |&face: &usize| Some(depths[face]) == least || reaching_out.contains(&levels.first(face as u32));
        faces.iter().copied().filter(is_taken).collect()
    }
}

impl Enclosure<'_> {
    fn check_is_apart_from_or_in(&self, larger: &Self) -> Result<(), Fault> {
        let is_nested = self.faces.len() < larger.faces.len() && self.faces.is_subset(&larger.faces);
        if self.zone == larger.zone || is_nested || self.faces.is_disjoint(&larger.faces) {
            return Ok(());
        }
        let meets = |edge: &&&Edge| larger.border.iter().any(|other| other.ends.contains(&edge.ends[0]));
        let edge = self.border.iter().find(meets).unwrap_or(&self.border[0]);
        Err(edge.fault(FaultKind::Overlap, edge.line.points[0]))
    }
}
