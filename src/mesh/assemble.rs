//! From blocks of nodes and the names of their sides to a checked mesh.

use std::ops::Range;

use super::access::DisjointSets;
use super::rim::{self, RimFace};
use super::{Across, Block, Geometry, Mesh, MeshError, Motion, Patch, Side, Xy, checks, joins, patches};

/// The most cells in a mesh. A fuzzer would spend all its time on the largest.
pub const MAX_CELLS: usize = if cfg!(fuzzing) { 5_000 } else { 20_000_000 };
/// The most blocks in a mesh.
pub const MAX_BLOCKS: usize = 10_000;

/// The nodes of one block, before it is joined to others.
#[derive(Clone, Debug, PartialEq)]
pub struct NodeBlock {
    /// The number of cells along i and j; both are positive.
    pub cells: [usize; 2],
    /// Node (i, j) is at `j * (cells[0] + 1) + i`.
    pub nodes: Vec<Xy>,
}

impl NodeBlock {
    /// Places node (i, j) at `place(i / ni, j / nj)`.
    pub fn from_fn(cells: [usize; 2], place: impl Fn(f64, f64) -> Xy) -> Self {
        Self::from_indices(cells, |i, j| place(i as f64 / cells[0] as f64, j as f64 / cells[1] as f64))
    }

    pub fn from_indices(cells: [usize; 2], place: impl Fn(usize, usize) -> Xy) -> Self {
        let mut nodes = Vec::with_capacity((cells[0] + 1) * (cells[1] + 1));
        for j in 0..=cells[1] {
            nodes.extend((0..=cells[0]).map(|i| place(i, j)));
        }
        Self { cells, nodes }
    }

    pub fn node(&self, i: usize, j: usize) -> Xy {
        self.nodes[j * (self.cells[0] + 1) + i]
    }
}

/// Faces on the side of a block that belong to a boundary.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedSide {
    pub name: String,
    pub block: usize,
    pub side: Side,
    /// The indices of the faces, which must exist; `None` for the whole side.
    pub faces: Option<Range<usize>>,
}

impl NamedSide {
    pub fn whole(name: &str, block: usize, side: Side) -> Self {
        Self { name: name.into(), block, side, faces: None }
    }
}

impl Mesh {
    /// Joins each face that has no name to the one that it lies against, and each `periodic` pair of
    /// boundaries to each other. Named faces that lie against each other stay apart, as a thin wall,
    /// unless their boundary is paired with itself.
    /// The patches are in the order in which `sides` first names them.
    pub fn assemble(
        geometry: Geometry,
        blocks: &[NodeBlock],
        sides: &[NamedSide],
        periodic: &[[&str; 2]],
    ) -> Result<Self, MeshError> {
        let mut mesh = Self::of_separate_blocks(geometry, blocks);
        let is_right_handed = checks::handedness(&mesh)?;
        let mut faces = rim::faces(&mesh, &is_right_handed);
        if geometry == Geometry::Axisymmetric {
            rim::snap_to_axis(&mut mesh, &faces)?;
        }
        mesh.name_faces(&mut faces, sides)?;
        joins::join_unnamed(&mesh, &mut faces);
        for names in periodic {
            joins::join_periodic(&mut mesh, &mut faces, *names)?;
        }
        mesh.share_points(&mut faces);
        checks::rim_is_sound(&mesh, &faces, &is_right_handed)?;
        for face in &faces {
            let join = face.partner.map(|(other, motion)| Across::Join { face: faces[other].edge, motion });
            mesh.blocks[face.edge.block].across[face.edge.side as usize].extend(join.or(face.patch.map(Across::Patch)));
        }
        patches::fill(&mut mesh, &faces);
        Ok(mesh)
    }

    fn of_separate_blocks(geometry: Geometry, node_blocks: &[NodeBlock]) -> Self {
        let mut mesh =
            Self { geometry, points: Vec::new(), blocks: Vec::new(), patches: Vec::new(), zones: Vec::new() };
        let mut first_cell = 0;
        for NodeBlock { cells, nodes } in node_blocks {
            let first_node = mesh.points.len() as u32;
            mesh.points.extend(nodes);
            let nodes = (first_node..mesh.points.len() as u32).collect();
            mesh.blocks.push(Block { cells: *cells, nodes, first_cell, across: Default::default(), zone: None });
            first_cell += cells[0] * cells[1];
        }
        mesh
    }

    /// Makes an empty patch for each name, and marks its faces.
    fn name_faces(&mut self, faces: &mut [RimFace], sides: &[NamedSide]) -> Result<(), MeshError> {
        for NamedSide { name, block, side, faces: indices } in sides {
            let patch = self.patch_named(name).unwrap_or_else(|| {
                self.patches.push(Patch { name: name.clone(), faces: Vec::new() });
                self.patches.len() - 1
            });
            let first = faces.partition_point(|face| (face.edge.block, face.edge.side) < (*block, *side));
            let on_side = &mut faces[first..first + self.blocks[*block].cells[side.direction()]];
            let indices = indices.clone().unwrap_or(0..on_side.len());
            for face in &mut on_side[indices] {
                if let Some(other) = face.patch.replace(patch).filter(|&other| other != patch) {
                    let names = [self.patches[other].name.clone(), name.clone()];
                    return Err(MeshError::NamedTwice { face: face.edge, names });
                }
            }
        }
        Ok(())
    }

    pub fn patch_named(&self, name: &str) -> Option<usize> {
        self.patches.iter().position(|patch| patch.name == name)
    }

    /// Keeps one of each set of points that a join brings together.
    fn share_points(&mut self, faces: &mut [RimFace]) {
        let mut sets = DisjointSets::new(self.points.len());
        for face in faces.iter() {
            if let Some((other, Motion::NONE)) = face.partner {
                // The two run opposite ways; the other end is united from the other side.
                sets.unite(face.ends[0], faces[other].ends[1]);
            }
        }
        let mut renumbered: Vec<u32> = Vec::with_capacity(self.points.len());
        let mut kept = 0;
        for point in 0..self.points.len() {
            let first = sets.first(point as u32) as usize;
            if first == point {
                self.points[kept] = self.points[point];
                renumbered.push(kept as u32);
                kept += 1;
            } else {
                renumbered.push(renumbered[first]);
            }
        }
        self.points.truncate(kept);
        let nodes = self.blocks.iter_mut().flat_map(|block| &mut block.nodes);
        for node in nodes.chain(faces.iter_mut().flat_map(|face| &mut face.ends)) {
            *node = renumbered[*node as usize];
        }
    }
}
