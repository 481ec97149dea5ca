//! Rectangles of a block's cells, and how they lie in an index space.

use std::ops::Range;

use rans2d_mesh::plane::{cross, length, subtract};
use rans2d_mesh::{Across, Block, EdgeFace, Mesh, Motion, Side};

/// A position or a step in an index space.
pub type Index = [i64; 2];

fn outward(side: Side) -> Index {
    let mut step = [0, 0];
    step[side.axis()] = if side.is_far() { 1 } else { -1 };
    step
}

/// Maps the indices of a block into the common index space, by a turn, a mirror and an offset.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// The images of a step in i and of a step in j.
    pub steps: [Index; 2],
    offset: Index,
}

impl Pose {
    pub fn upright(mirrored: bool) -> Self {
        Self { steps: [[1, 0], [0, if mirrored { -1 } else { 1 }]], offset: [0, 0] }
    }

    pub fn turned(self) -> Self {
        let turn = |[i, j]: Index| [-j, i];
        Self { steps: self.steps.map(turn), offset: turn(self.offset) }
    }

    pub fn shifted(self, by: Index) -> Self {
        Self { offset: [self.offset[0] + by[0], self.offset[1] + by[1]], ..self }
    }

    pub fn step(self, [i, j]: Index) -> Index {
        [0, 1].map(|axis| i * self.steps[0][axis] + j * self.steps[1][axis])
    }

    pub fn place(self, cell: Index) -> Index {
        let step = self.step(cell);
        [step[0] + self.offset[0], step[1] + self.offset[1]]
    }

    pub fn side(self, side: Side) -> Side {
        let step = self.step(outward(side));
        Side::across(usize::from(step[0] == 0), step[0] + step[1] > 0)
    }
}

/// A rectangle of cells in one block.
#[derive(Clone, Debug)]
pub struct Piece {
    pub block: usize,
    pub span: [Range<i64>; 2],
    pub pose: Pose,
    pub sheet: usize,
}

impl Piece {
    /// The lowest and the highest place that it takes.
    pub fn bounds(&self) -> [Index; 2] {
        let first = self.pose.place([self.span[0].start, self.span[1].start]);
        let last = self.pose.place([self.span[0].end - 1, self.span[1].end - 1]);
        [[0, 1].map(|axis| first[axis].min(last[axis])), [0, 1].map(|axis| first[axis].max(last[axis]))]
    }

    /// Keeps what lies west of this column of its sheet, and returns the rest.
    pub fn split_off(&mut self, column: i64) -> Self {
        let (axis, mut east) = (usize::from(self.pose.steps[0][0] == 0), self.clone());
        let (Range { start, end }, west) = (self.span[axis].clone(), column - self.bounds()[0][0]);
        (self.span[axis], east.span[axis]) = match self.pose.steps[axis][0] > 0 {
            true => (start..start + west, start + west..end),
            false => (end - west..end, start..end - west),
        };
        east
    }

    /// The cells along its four sides.
    pub fn rim(&self) -> impl Iterator<Item = Rim> + '_ {
        Side::ALL.into_iter().flat_map(move |side| {
            let across = &self.span[side.axis()];
            let fixed = if side.is_far() { across.end - 1 } else { across.start };
            self.span[1 - side.axis()].clone().map(move |along| {
                let cell = if side.axis() == 0 { [fixed, along] } else { [along, fixed] };
                Rim { block: self.block, cell, side }
            })
        })
    }
}

/// One side of one cell of a block.
#[derive(Clone, Copy, Debug)]
pub struct Rim {
    pub block: usize,
    pub cell: Index,
    pub side: Side,
}

impl Rim {
    pub fn of(mesh: &Mesh, EdgeFace { block, side, index }: EdgeFace) -> Self {
        let mut cell = [index as i64; 2];
        cell[side.axis()] = if side.is_far() { mesh.blocks[block].cells[side.axis()] as i64 - 1 } else { 0 };
        Self { block, cell, side }
    }

    pub fn next_door(self) -> Index {
        let step = outward(self.side);
        [self.cell[0] + step[0], self.cell[1] + step[1]]
    }

    /// The length of this side over that of the cell across it.
    pub fn coupling(self, mesh: &Mesh) -> f64 {
        let size = size_of_cell(mesh, self.block, self.cell);
        size[1 - self.side.axis()] / size[self.side.axis()]
    }

    /// What the block says lies beyond, or `None` inside the block.
    pub fn across(self, mesh: &Mesh) -> Option<Across> {
        let (block, axis) = (&mesh.blocks[self.block], self.side.axis());
        let inside = (0..block.cells[axis] as i64).contains(&self.next_door()[axis]);
        (!inside).then(|| block.across[self.side as usize][self.cell[1 - axis] as usize])
    }

    /// The same face seen from the cell that touches it; none across a periodic pair.
    pub fn facing(self, mesh: &Mesh) -> Option<Self> {
        match self.across(mesh) {
            None => Some(Self { cell: self.next_door(), side: self.side.reverse(), ..self }),
            Some(Across::Join { face, motion: Motion::NONE }) => Some(Self::of(mesh, face)),
            Some(_) => None,
        }
    }
}

pub fn corners_of(block: &Block, [i, j]: Index) -> [u32; 4] {
    let (first, width) = (j as usize * (block.cells[0] + 1) + i as usize, block.cells[0] + 1);
    [first, first + 1, first + width + 1, first + width].map(|node| block.nodes[node])
}

fn is_left_handed(mesh: &Mesh, block: usize) -> bool {
    let [a, b, c, d] = corners_of(&mesh.blocks[block], [0, 0]).map(|point| mesh.points[point as usize]);
    cross(subtract(c, a), subtract(d, b)) < 0.0
}

/// Its lengths along i and j.
pub fn size_of_cell(mesh: &Mesh, block: usize, cell: Index) -> [f64; 2] {
    let [a, b, _, d] = corners_of(&mesh.blocks[block], cell).map(|point| mesh.points[point as usize]);
    [b, d].map(|corner| length(subtract(corner, a)))
}

/// Cuts a block wherever the side that it is joined to changes.
pub fn cut(mesh: &Mesh, number: usize) -> Vec<Piece> {
    let (block, pose) = (&mesh.blocks[number], Pose::upright(is_left_handed(mesh, number)));
    let [along_i, along_j] = [0, 1].map(|axis| {
        let sides = [false, true].map(|high| &block.across[Side::across(1 - axis, high) as usize]);
        let inner = (1..block.cells[axis]).filter(|&at| sides.iter().any(|side| !side[at - 1].continues_as(side[at])));
        let cuts: Vec<i64> = [0].into_iter().chain(inner).chain([block.cells[axis]]).map(|at| at as i64).collect();
        cuts.windows(2).map(|pair| pair[0]..pair[1]).collect::<Vec<_>>()
    });
    let piece = |i: &Range<i64>, j: &Range<i64>| Piece { block: number, span: [i.clone(), j.clone()], pose, sheet: 0 };
    along_i.iter().flat_map(|i| along_j.iter().map(|j| piece(i, j))).collect()
}
