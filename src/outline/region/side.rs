//! One side of a region.

use super::faces::Faces;
use super::fills::Fill;
use super::naming::{Boundaries, Role};
use super::network::Network;
use crate::fault::{Fault, FaultKind};
use crate::stroke::Polyline;
use rans2d_mesh::{Curve, Motion, Xy, plane};

/// A smooth part of the boundary with one name. It has the region on its left.
#[derive(Clone)]
pub(crate) struct Side {
    pub curve: Curve,
    pub line: Polyline,
    /// None between two zones.
    pub name: Option<String>,
    pub zone: Option<String>,
    /// Sides have the same number if they bound the same connected part of the region.
    pub part: usize,
    pub is_in_solid: bool,
    /// Whether fluid on its left meets a wall or a solid there.
    pub is_wall: bool,
    /// Whether the flow passes from it to a partner that lies against it.
    pub is_permeable: bool,
    /// The side that has the same nodes in reverse: across a thin wall, a zone's border or a periodic pair.
    pub partner: Option<usize>,
    /// The motion that lays it on its partner, if it is periodic.
    pub period: Option<Motion>,
    /// The side that follows it.
    pub next: usize,
    /// The corner at its start, and the region's angle there.
    pub start: Xy,
    pub angle: f64,
    /// Whether it closes on itself with no corner.
    pub is_ring: bool,
    /// The first side of its contour, the way from there to this one, and the whole way round.
    pub contour: usize,
    pub station: f64,
    pub perimeter: f64,
    pub origin: usize,
}

impl Side {
    /// From a `run` of half-edges, as yet alone.
    pub(super) fn new(network: &Network, faces: &Faces, run: &[usize], boundaries: Boundaries) -> Self {
        let piece = |&half: &usize| {
            let curve = &network.edges[half / 2].stroke.curve;
            if half % 2 == 0 { curve.clone() } else { curve.reversed() }
        };
        let (edge, curve) = (&network.edges[run[0] / 2], Curve::joined(run.iter().map(piece).collect()));
        let [is_in_solid, is_on_solid] = [run[0], run[0] ^ 1].map(|half| boundaries.holds_solid(&faces.fills[half]));
        let role =
            edge.stroke.name.as_deref().map_or(if is_on_solid { Role::Wall } else { Role::Permeable }, boundaries.role);
        Self {
            line: Polyline::of(&curve),
            curve,
            name: edge.stroke.name.clone(),
            zone: if let Fill::Zone(zone) = &faces.fills[run[0]] { Some(zone.clone()) } else { None },
            part: faces.faces[run[0]],
            is_in_solid,
            is_wall: !is_in_solid && role == Role::Wall,
            is_permeable: !is_in_solid && role == Role::Permeable,
            partner: None,
            period: None,
            next: 0,
            start: network.vertices[edge.ends[run[0] % 2]],
            angle: faces.angles[run[0]],
            is_ring: false,
            contour: 0,
            station: 0.0,
            perimeter: 0.0,
            origin: edge.stroke.origin,
        }
    }

    pub(super) fn fault(&self, kind: FaultKind, at: Xy) -> Fault {
        Fault { kind, at, origin: self.origin }
    }

    /// A fraction of its length, brought within 0 to 1.
    pub fn bounded(&self, fraction: f64) -> f64 {
        if self.is_ring { fraction.rem_euclid(1.0) } else { fraction.clamp(0.0, 1.0) }
    }

    pub fn at(&self, fraction: f64) -> Xy {
        self.curve.at(self.bounded(fraction))
    }

    /// The direction of the chord over this `span` of its length, round a fraction of it.
    pub fn direction(&self, fraction: f64, span: f64) -> Xy {
        plane::unit(plane::subtract(self.at(fraction + 0.5 * span), self.at(fraction - 0.5 * span)))
    }
}
