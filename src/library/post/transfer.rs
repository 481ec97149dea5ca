//! Carrying a solution over to another mesh, as a start there.

use std::sync::Arc;

use super::cells::{Cells, Stencil};
use rans2d_base::parallel;
use rans2d_mesh::Mesh;
use rans2d_solver::Snapshot;

/// The cells that one search follows, each from the one before.
const CHUNK: usize = 4096;

pub fn is_same_mesh(a: &Mesh, b: &Mesh) -> bool {
    let same_blocks = a.blocks.iter().map(|block| &block.nodes).eq(b.blocks.iter().map(|block| &block.nodes));
    same_blocks && a.points == b.points && a.geometry == b.geometry
}

/// `state` on the mesh `to`: unchanged if that is the same mesh, else interpolated and without fluxes.
pub fn transfer(state: Snapshot, from: &Arc<Mesh>, to: &Mesh) -> Snapshot {
    if is_same_mesh(from, to) {
        return state;
    }
    let cells = Cells::new(Arc::clone(from));
    let centres = to.centres();
    let stencils = parallel::map(&centres.chunks(CHUNK).collect::<Vec<_>>(), |chunk| {
        let stencils = chunk.iter().scan(cells.cell(0), |cell, &centre| {
            *cell = cells.locate(centre, *cell);
            Some(cells.stencil(*cell, centre).bounded())
        });
        stencils.collect::<Vec<Stencil>>()
    });
    let interpolated = |values: Vec<f64>| {
        stencils.iter().flatten().map(|stencil| stencil.value(|cell| values[cell], |_| None)).collect()
    };
    let fields = state.fields.into_iter().map(|(name, values)| (name, interpolated(values))).collect();
    Snapshot { fields, fluxes: Vec::new(), ..state }
}
