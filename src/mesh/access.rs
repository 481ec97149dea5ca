//! Cells, faces and extents of a mesh.

use super::{Across, Block, EdgeFace, Mesh, PatchFace, Side, Xy, plane};

impl Side {
    pub fn name(self) -> &'static str {
        ["south", "east", "north", "west"][self as usize]
    }

    /// The index that rises along this side: 0 for i, 1 for j.
    pub fn direction(self) -> usize {
        self as usize % 2
    }

    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// Whether the other index is at its highest on this side.
    pub fn is_far(self) -> bool {
        matches!(self, Self::East | Self::North)
    }

    /// The (i, j) of the node with this `index` along the side of a block of `cells`.
    pub fn node(self, cells: [usize; 2], index: usize) -> [usize; 2] {
        let mut node = if self.is_far() { cells } else { [0, 0] };
        node[self.direction()] = index;
        node
    }

    /// The (i, j) of the cell behind the face with this `index`.
    pub fn cell(self, cells: [usize; 2], index: usize) -> [usize; 2] {
        self.node(cells.map(|count| count - 1), index)
    }
}

impl Across {
    /// Whether the `next` face of a side lies on a boundary too, or carries on the same join.
    pub fn continues_as(self, next: Self) -> bool {
        match (self, next) {
            (Self::Patch(_), Self::Patch(_)) => true,
            (Self::Join { face: a, .. }, Self::Join { face: b, .. }) => {
                (a.block, a.side) == (b.block, b.side) && a.index.abs_diff(b.index) == 1
            }
            _ => false,
        }
    }
}

impl Block {
    /// The place in [`Mesh::points`] of node (i, j).
    pub fn node(&self, [i, j]: [usize; 2]) -> u32 {
        self.nodes[j * (self.cells[0] + 1) + i]
    }

    /// The south-west, south-east, north-east and north-west nodes of cell (i, j).
    pub fn corners(&self, [i, j]: [usize; 2]) -> [u32; 4] {
        [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(|node| self.node(node))
    }

    /// The (i, j) of every cell, in the mesh's order.
    pub fn cell_indices(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [ni, nj] = self.cells;
        (0..nj).flat_map(move |j| (0..ni).map(move |i| [i, j]))
    }
}

impl Mesh {
    pub fn positions<const N: usize>(&self, nodes: [u32; N]) -> [Xy; N] {
        nodes.map(|node| self.points[node as usize])
    }

    /// Whether j rises to the left of i in this block.
    pub fn is_right_handed(&self, block: &Block) -> bool {
        plane::signed_area(self.positions(block.corners([0, 0]))) > 0.0
    }

    /// The corners of every cell, counter-clockwise from its south-west one.
    pub fn quads(&self) -> Vec<[u32; 4]> {
        let mut quads = Vec::with_capacity(self.cell_count());
        for block in &self.blocks {
            let is_right_handed = self.is_right_handed(block);
            let corners = block.cell_indices().map(|cell| block.corners(cell));
            quads.extend(corners.map(|[a, b, c, d]| if is_right_handed { [a, b, c, d] } else { [a, d, c, b] }));
        }
        quads
    }

    /// The mean of the corners of every cell.
    pub fn centres(&self) -> Vec<Xy> {
        self.quads().into_iter().map(|quad| plane::middle(self.positions(quad))).collect()
    }

    /// The lower left and upper right corners of the box round the mesh.
    pub fn bounds(&self) -> [Xy; 2] {
        plane::bounds(&self.points)
    }

    /// Every face on the side of a block, with what lies beyond it.
    pub fn edge_faces(&self) -> impl Iterator<Item = (EdgeFace, Across)> {
        self.blocks.iter().enumerate().flat_map(|(block, Block { across, .. })| {
            Side::ALL.into_iter().zip(across).flat_map(move |(side, faces)| {
                faces.iter().enumerate().map(move |(index, &across)| (EdgeFace { block, side, index }, across))
            })
        })
    }

    /// The ends of a face, in the order of rising index.
    pub fn edge_ends(&self, face: EdgeFace) -> [Xy; 2] {
        let block = &self.blocks[face.block];
        self.positions([0, 1].map(|end| block.node(face.side.node(block.cells, face.index + end))))
    }

    /// The place and size of a boundary face.
    pub fn face_shape(&self, face: &PatchFace) -> FaceShape {
        let block = &self.blocks[face.edge.block];
        let cell = plane::middle(self.positions(block.corners(face.edge.side.cell(block.cells, face.edge.index))));
        let [a, b] = self.positions(face.ends);
        let (centre, length) = (plane::between(a, b, 0.5), plane::distance(a, b));
        let normal = [(b[1] - a[1]) / length, (a[0] - b[0]) / length];
        let offset = plane::dot(plane::subtract(centre, cell), normal);
        let normal = plane::scale(normal, offset.signum());
        FaceShape { centre, normal, length, area: length * self.geometry.depth(centre), cell_distance: offset.abs() }
    }

    /// For each block, the first block of the region that it is part of. None reaches through a block that `is_closed`.
    pub fn regions(&self, is_closed: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut regions = DisjointSets::new(self.blocks.len());
        for (face, across) in self.edge_faces() {
            if let Across::Join { face: other, .. } = across
                && !is_closed(face.block)
                && !is_closed(other.block)
            {
                regions.unite(face.block as u32, other.block as u32);
            }
        }
        (0..self.blocks.len()).map(|block| regions.first(block as u32) as usize).collect()
    }
}

/// The place and size of a boundary face.
#[derive(Clone, Copy, Debug)]
pub struct FaceShape {
    pub centre: Xy,
    /// The unit normal out of the fluid.
    pub normal: Xy,
    pub length: f64,
    /// For a unit depth, or for the whole ring if axisymmetric.
    pub area: f64,
    /// From the face to the centre of its cell, along the normal.
    pub cell_distance: f64,
}

/// Union-find, in which each set is known by its smallest member.
pub struct DisjointSets(Vec<u32>);

impl DisjointSets {
    pub fn new(members: usize) -> Self {
        Self((0..members as u32).collect())
    }

    pub fn first(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            let grandparent = self.0[self.0[member as usize] as usize];
            self.0[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    pub fn unite(&mut self, a: u32, b: u32) {
        let (a, b) = (self.first(a), self.first(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}
