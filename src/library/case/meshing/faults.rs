//! From what is wrong with a mesh to an error that points into the case.

use super::layout::Layout;
use crate::case::item::Item;
use rans2d_input::InputError;
use rans2d_mesh::{Geometry, Mesh, MeshError, NamedSide, NodeBlock, UnnamedRun};

/// An error lists no more sides without a name than this.
const MOST_LISTED: usize = 20;

/// `boundary` gives the condition of a name.
pub fn explain<'a>(
    error: &MeshError,
    layout: &'a dyn Layout,
    boundary: impl Fn(&str) -> Option<Item<'a>>,
    refinement: f64,
) -> InputError {
    let remedy = match error {
        MeshError::Unnamed(runs) => return unnamed(error, runs, layout),
        MeshError::Folded { .. } => {
            "the corners must go round the block in order, no corner may point inwards, and no curved side may cross another"
        }
        MeshError::Collapsed { .. } => "every side of a cell needs a length: move the nodes that coincide apart",
        MeshError::NegativeRadius { .. } => "y is the radius in an axisymmetric mesh: keep to y >= 0",
        MeshError::Overlap { .. } => "blocks may touch along their sides, but not cover each other",
        MeshError::Mismatch { .. } => {
            "give both sides the same ends and number of cells, and the shape and the spacing in only one of the blocks"
        }
        MeshError::HalfNamed { .. } => "remove the name to join the sides, or name both to make a thin wall",
        MeshError::NamedTwice { .. } => "make the ranges meet at one node, without overlap",
        MeshError::Periodic { .. } => "one must be a shifted or turned copy of the other, node for node",
        MeshError::OneSided { .. } => {
            "a screen or a fan lies inside the fluid: give its name to the sides of both blocks, with the same nodes"
        }
    };
    let mut items: Vec<Item> = error.culprits().into_iter().map(|(block, side)| layout.item(block, side)).collect();
    match error {
        MeshError::Periodic { names } => items.extend(names.iter().filter_map(|name| boundary(name))),
        MeshError::OneSided { name, .. } => items.extend(boundary(name)),
        _ => {}
    }
    let explained = pointing_at(error, items).help(layout.how_to_mend(error).unwrap_or(remedy));
    if refinement != 1.0 && matches!(error, MeshError::Mismatch { .. }) {
        explained
            .help("refining can part the nodes where a block joins only some of a side: split the larger block there")
    } else {
        explained
    }
}

fn pointing_at(error: &MeshError, mut items: Vec<Item>) -> InputError {
    items.dedup_by(|a, b| std::ptr::eq(a.node, b.node));
    items.iter().fold(InputError::new(error.to_string()), |error, item| error.at(&item.node.place))
}

fn unnamed(error: &MeshError, runs: &[UnnamedRun], layout: &dyn Layout) -> InputError {
    let listed = &runs[..runs.len().min(MOST_LISTED)];
    let explained = pointing_at(error, listed.iter().map(|run| layout.item(run.block, Some(run.side))).collect());
    let remedies = listed.iter().map(|run| match runs.len() {
        1 => layout.how_to_name(run),
        _ => format!("{run}:\n{}", layout.how_to_name(run)),
    });
    let more = if runs.len() > listed.len() { ", and lists them all" } else { "" };
    let general = [
        layout.how_to_mend(error).unwrap_or("a side needs no name where another has the same nodes").into(),
        format!("`rans2d mesh` draws the sides that have no name{more}"),
    ];
    remedies.chain(general).fold(explained, InputError::help)
}

/// The mesh, with a patch of its own for each side that has no name.
pub fn with_unnamed_patches(
    geometry: Geometry,
    blocks: &[NodeBlock],
    mut sides: Vec<NamedSide>,
) -> std::result::Result<(Mesh, Vec<UnnamedRun>), MeshError> {
    let runs = match Mesh::assemble(geometry, blocks, &sides, &[]) {
        Err(MeshError::Unnamed(runs)) => runs,
        outcome => return Ok((outcome?, Vec::new())),
    };
    for (number, UnnamedRun { block, side, faces, .. }) in (1..).zip(runs.iter().cloned()) {
        let name = format!("?{number} (block {}, {})", block + 1, side.name());
        sides.push(NamedSide { name, block, side, faces: Some(faces) });
    }
    Ok((Mesh::assemble(geometry, blocks, &sides, &[])?, runs))
}
