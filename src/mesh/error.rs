//! Why blocks do not make a mesh.

use std::fmt;
use std::ops::Range;

use super::plane::show;
use super::{EdgeFace, Side, Xy};

/// The message is the cause; it counts blocks, cells and nodes from 1.
#[derive(Clone, Debug, thiserror::Error)]
pub enum MeshError {
    #[error("block {} has a folded cell at i = {}, j = {}, near {}", block + 1, cell[0] + 1, cell[1] + 1, show(*near))]
    Folded { block: usize, cell: [usize; 2], near: Xy },
    #[error("block {} has a collapsed cell at i = {}, j = {}, near {}", block + 1, cell[0] + 1, cell[1] + 1, show(*near))]
    Collapsed { block: usize, cell: [usize; 2], near: Xy },
    #[error("block {} reaches a negative radius at {}", block + 1, show(*near))]
    NegativeRadius { block: usize, near: Xy },
    #[error("block {} overlaps a block near {}", block + 1, show(*near))]
    Overlap { block: usize, near: Xy },
    #[error("{}", unnamed(.0))]
    Unnamed(Vec<UnnamedRun>),
    #[error("{} and {} meet, but their nodes do not match near {}", side(face), side(other), show(*near))]
    Mismatch { face: EdgeFace, other: EdgeFace, near: Xy },
    #[error("{} has no name, but lies against {}, which is named `{name}`", side(face), side(other))]
    HalfNamed { face: EdgeFace, other: EdgeFace, name: String },
    #[error("part of {} is named both `{}` and `{}`", side(face), names[0], names[1])]
    NamedTwice { face: EdgeFace, names: [String; 2] },
    #[error("the periodic boundaries `{}` and `{}` do not match", names[0], names[1])]
    Periodic { names: [String; 2] },
    #[error("the flow cannot pass `{name}` at {}, where no side of that name lies against it", super::plane::show(*near))]
    OneSided { name: String, near: Xy },
}

/// Faces in a row on the side of a block, which have neither a name nor a neighbour.
#[derive(Clone, Debug)]
pub struct UnnamedRun {
    pub block: usize,
    pub side: Side,
    pub faces: Range<usize>,
    pub ends: [Xy; 2],
}

impl fmt::Display for UnnamedRun {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [from, to] = self.ends.map(show);
        write!(f, "the {} side of block {}, from {from} to {to}", self.side.name(), self.block + 1)
    }
}

fn unnamed(runs: &[UnnamedRun]) -> String {
    let [UnnamedRun { block, side, ends, .. }] = runs else {
        return format!("{} sides have neither a name nor a neighbour", runs.len());
    };
    let [from, to] = ends.map(show);
    format!("the {} side of block {} has neither a name nor a neighbour from {from} to {to}", side.name(), block + 1)
}

fn side(face: &EdgeFace) -> String {
    format!("the {} side of block {}", face.side.name(), face.block + 1)
}

impl MeshError {
    /// The blocks at fault, and their sides if known.
    pub fn culprits(&self) -> Vec<(usize, Option<Side>)> {
        let of = |face: &EdgeFace| (face.block, Some(face.side));
        match self {
            Self::Folded { block, .. }
            | Self::Collapsed { block, .. }
            | Self::NegativeRadius { block, .. }
            | Self::Overlap { block, .. } => vec![(*block, None)],
            Self::Unnamed(runs) => runs.iter().map(|run| (run.block, Some(run.side))).collect(),
            Self::NamedTwice { face, .. } => vec![of(face)],
            Self::Mismatch { face, other, .. } | Self::HalfNamed { face, other, .. } => vec![of(face), of(other)],
            Self::Periodic { .. } | Self::OneSided { .. } => Vec::new(),
        }
    }
}
