//! What passes through the openings, and the total pressure that it loses between them.

use std::ops::Range;

use super::Results;
use super::crossing::Crossing;
use crate::case::BoundaryKind;
use rans2d_base::order::Order;
use rans2d_mesh::{Mesh, Xy, plane};

impl Results {
    /// The name and the patch of each boundary that fluid can cross.
    pub(crate) fn openings(&self) -> impl Iterator<Item = (&str, usize)> {
        let patches = self.flow.cells.mesh.patches.iter().zip(&self.case().boundary_kinds).enumerate();
        patches.filter(|(_, (_, kind))| kind.is_opening()).map(|(place, (patch, _))| (patch.name.as_str(), place))
    }

    /// Out of the domain.
    pub(crate) fn flow_rate(&self, patch: usize) -> f64 {
        self.flow.patches[patch].iter().map(|face| face.flow_rate).sum()
    }

    /// The mean of p + rho |u|^2 / 2, weighted by the flow; `None` if no net flow passes.
    pub(crate) fn total_pressure(&self, patch: usize) -> Option<f64> {
        Crossing::of_openings(&self.flow, &[patch]).total_pressure()
    }

    /// The fall of the total pressure from the inlets to the outlets. Where the case has none of
    /// either, the other openings by which fluid enters, or leaves, stand in.
    pub(crate) fn pressure_loss(&self) -> Option<f64> {
        let kinds = &self.case().boundary_kinds;
        let [entry, exit] = [(BoundaryKind::Inlet, -1.0), (BoundaryKind::Outlet, 1.0)].map(|(usual, outwards)| {
            let passes =
                |&patch: &usize| kinds[patch] != BoundaryKind::Periodic && outwards * self.flow_rate(patch) > 0.0;
            let patches = self.openings().map(|(_, patch)| patch).filter(passes);
            let (own, others): (Vec<_>, Vec<_>) = patches.partition(|&patch| kinds[patch] == usual);
            Crossing::of_openings(&self.flow, if own.is_empty() { &others } else { &own })
                .total_pressure_above_ambient()
        });
        Some(entry? - exit?)
    }

    /// The part that these `faces` of a patch have in the flow through the domain: into it at an inlet, and else out.
    pub(super) fn share(&self, patch: usize, faces: Range<usize>) -> Option<f64> {
        let (mesh, kinds) = (&self.flow.cells.mesh, &self.case().boundary_kinds);
        let rate = |patch: usize, faces: Range<usize>| {
            self.flow.patches[patch][faces].iter().map(|face| face.flow_rate).sum::<f64>()
        };
        let open = self.openings().map(|(_, patch)| patch).filter(|&patch| kinds[patch] != BoundaryKind::Periodic);
        let gross: f64 =
            open.flat_map(|patch| parts(mesh, patch).into_iter().map(move |part| rate(patch, part).abs())).sum();
        let sense = if kinds[patch] == BoundaryKind::Inlet { -1.0 } else { 1.0 };
        Some(sense * rate(patch, faces) / (0.5 * gross))
    }
}

/// The faces of each connected part of a patch, by rising x; or by rising y, if the parts lie further apart in that.
pub fn parts(mesh: &Mesh, patch: usize) -> Vec<Range<usize>> {
    let (mut parts, mut first) = (Vec::new(), 0);
    for run in mesh.patches[patch].faces.chunk_by(|a, b| a.ends[1] == b.ends[0]) {
        let [start, end] = mesh.positions([run[0].ends[0], run[run.len() - 1].ends[1]]);
        parts.push((plane::between(start, end, 0.5), first..first + run.len()));
        first += run.len();
    }
    let [low, high] = plane::bounds(&parts.iter().map(|part| part.0).collect::<Vec<Xy>>());
    let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
    parts.order_by_number(|part| part.0[axis]);
    parts.into_iter().map(|part| part.1).collect()
}
