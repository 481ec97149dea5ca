//! The boundary that each edge belongs to, where several strokes have drawn it or a zone lies beside it.

use super::faces::Faces;
use super::fills::Fill;
use super::network::Network;
use crate::fault::{Fault, FaultKind};
use crate::stroke::Stroke;

/// What the mesher needs to know of the boundary conditions and the zones.
#[derive(Clone, Copy)]
pub struct Boundaries<'a> {
    pub role: &'a dyn Fn(&str) -> Role,
    pub is_solid: &'a dyn Fn(&str) -> bool,
    pub periodic: &'a [[&'a str; 2]],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Wall,
    Opening,
    /// A thin wall that the flow passes through.
    Permeable,
    /// An axis, a plane of symmetry or a periodic side, which cuts through solids too.
    Cut,
}

impl Boundaries<'_> {
    pub(super) fn holds_solid(&self, fill: &Fill) -> bool {
        matches!(fill, Fill::Zone(zone) if (self.is_solid)(zone))
    }

    fn has_role(&self, stroke: &Stroke, role: Role) -> bool {
        stroke.name.as_deref().map(self.role) == Some(role)
    }

    /// Of the strokes along the outside, that with the lowest number names it.
    fn precedence(&self, stroke: &Stroke) -> u8 {
        match &stroke.zone {
            Some(_) if stroke.has_own_name => 0,
            None if self.has_role(stroke, Role::Cut) => 1,
            Some(zone) if (self.is_solid)(zone) => 2,
            None => 3,
            Some(_) => 4,
        }
    }
}

/// Leaves each edge the name of its boundary, or none if it is a join between two meshed faces.
pub fn name_edges(network: &mut Network, faces: &Faces, strokes: &[Stroke], given: Boundaries) -> Result<(), Fault> {
    for ((edge, sides), &is_thin) in network.edges.iter_mut().zip(faces.fills.chunks(2)).zip(&faces.is_thin) {
        let (is_outer, has_zone) =
            (sides.contains(&Fill::Nothing), sides.iter().any(|fill| matches!(fill, Fill::Zone(_))));
        let is_boundary = |stroke: &&Stroke| {
            let is_meant =
                if stroke.zone.is_none() { is_thin || !has_zone } else { stroke.has_own_name && stroke.name.is_some() };
            let parts_flow = !sides.iter().any(|fill| given.holds_solid(fill));
            is_outer || (parts_flow && (is_meant || given.has_role(stroke, Role::Permeable)))
        };
        let candidates = edge.drawn_by.iter().map(|&place| &strokes[place]).filter(is_boundary);
        let chosen =
            candidates.min_by_key(|stroke| (stroke.name.is_none(), has_zone.then(|| given.precedence(stroke))));
        edge.stroke.name = chosen.and_then(|stroke| stroke.name.clone());
        edge.stroke.origin = chosen.map_or(edge.stroke.origin, |stroke| stroke.origin);
        if chosen.is_some() && edge.stroke.name.is_none() && sides.iter().any(|fill| *fill != Fill::Nothing) {
            return Err(edge.fault(FaultKind::Unnamed, edge.stroke.curve.at(0.5)));
        }
    }
    Ok(())
}
