//! A checked multi-block mesh, as the user drew it.

use super::motion::Motion;
use super::plane::Xy;

/// What the plane of the mesh stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Geometry {
    /// Areas and volumes are for a unit depth.
    #[default]
    Planar,
    /// x is the axis, y the radius, and the third velocity component is the swirl.
    Axisymmetric,
    /// The cross-section of a straight duct: the third velocity component runs along the duct.
    CrossSection,
}

impl Geometry {
    /// What turns a length in the plane into an area: a unit depth, or the whole ring.
    #[inline]
    pub fn depth(self, place: Xy) -> f64 {
        if self == Self::Axisymmetric { std::f64::consts::TAU * place[1] } else { 1.0 }
    }
}

/// A side of a block or of a cell. i runs from west to east, j from south to north.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    South,
    East,
    North,
    West,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::South, Self::East, Self::North, Self::West];

    /// The axis that crosses this side: 0 for i, 1 for j.
    #[inline]
    pub fn axis(self) -> usize {
        usize::from(matches!(self, Self::South | Self::North))
    }

    #[inline]
    pub fn across(axis: usize, high: bool) -> Self {
        [[Self::West, Self::East], [Self::South, Self::North]][axis][usize::from(high)]
    }

    #[inline]
    pub fn reverse(self) -> Self {
        Self::across(self.axis(), !self.is_far())
    }
}

/// A cell face on the side of a block; `index` rises with i or j.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeFace {
    pub block: usize,
    pub side: Side,
    pub index: usize,
}

/// What lies beyond a face on the side of a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Across {
    /// The boundary with this place in [`Mesh::patches`].
    Patch(usize),
    /// Another cell. `motion` lays it against this face, and is none except across a periodic pair.
    Join { face: EdgeFace, motion: Motion },
}

/// One structured block. It may be left-handed.
#[derive(Clone, Debug)]
pub struct Block {
    /// The number of cells along i and j.
    pub cells: [usize; 2],
    /// The place in [`Mesh::points`] of node (i, j), at `j * (cells[0] + 1) + i`.
    pub nodes: Vec<u32>,
    /// Cell (i, j) is cell `first_cell + j * cells[0] + i` of the mesh.
    pub first_cell: usize,
    /// For each side in the order of [`Side::ALL`], what lies beyond each of its faces.
    pub across: [Vec<Across>; 4],
    /// The place in [`Mesh::zones`] of the zone that it lies in.
    pub zone: Option<usize>,
}

/// A face on a boundary.
#[derive(Clone, Copy, Debug)]
pub struct PatchFace {
    pub edge: EdgeFace,
    /// Its two ends in [`Mesh::points`], in the direction in which the patch runs.
    pub ends: [u32; 2],
}

/// A named boundary.
#[derive(Clone, Debug)]
pub struct Patch {
    pub name: String,
    /// In order along the boundary, one connected piece after another. An open piece runs towards
    /// rising x, or rising y where its ends have the same x. The faces of a periodic boundary, or of
    /// one inside the mesh, are listed too, though their blocks know them as joins.
    pub faces: Vec<PatchFace>,
}

/// Blocks with no folded cell, whose every edge face is on a patch or joined to another.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub geometry: Geometry,
    /// Joined blocks share their points. Points on the axis have y = 0 exactly.
    pub points: Vec<Xy>,
    pub blocks: Vec<Block>,
    pub patches: Vec<Patch>,
    /// The names of the zones. A face between two zones is a join like any other.
    pub zones: Vec<String>,
}

impl Mesh {
    pub fn cell_count(&self) -> usize {
        self.blocks.iter().map(|block| block.cells[0] * block.cells[1]).sum()
    }
}
