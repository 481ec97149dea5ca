//! Finding one's way among the cells: neighbours, the cell round a point, and interpolation.

use std::collections::BTreeSet;
use std::sync::Arc;

use rans2d_mesh::{Across, Block, EdgeFace, Mesh, Motion, Side, Xy, plane};

/// A cell, by its block and its (i, j) there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub block: usize,
    pub at: [usize; 2],
}

/// What lies beyond one side of a cell.
#[derive(Clone, Copy, Debug)]
pub enum Beyond {
    /// `entry` is the neighbour's side that is shared; `shift` lays it against that side.
    Cell { cell: Cell, entry: Side, shift: Xy },
    /// Also one of a pair that is periodic by rotation, beyond which vectors have other components.
    Boundary(EdgeFace),
}

/// Where a value is known.
#[derive(Clone, Copy, Debug)]
enum Source {
    Cell(usize),
    Face(EdgeFace),
}

/// Linear interpolation to a point, from its cell and the two neighbours on that side of the centre.
#[derive(Clone, Copy, Debug)]
pub struct Stencil {
    cell: usize,
    others: [(Source, f64); 2],
}

impl Stencil {
    /// The nearest stencil whose values stay between those that it draws on, and so keep their sign.
    pub fn bounded(self) -> Self {
        let weights = self.others.map(|(_, weight)| weight.max(0.0));
        let total = (weights[0] + weights[1]).max(1.0);
        Self { others: [0, 1].map(|n| (self.others[n].0, weights[n] / total)), ..self }
    }

    /// A boundary face without a value of its own has that of its cell.
    pub fn value(&self, in_cell: impl Fn(usize) -> f64, on_face: impl Fn(EdgeFace) -> Option<f64>) -> f64 {
        let own = in_cell(self.cell);
        let change = |(source, weight): (Source, f64)| match source {
            Source::Cell(cell) => weight * (in_cell(cell) - own),
            Source::Face(face) => on_face(face).map_or(0.0, |value| weight * (value - own)),
        };
        own + change(self.others[0]) + change(self.others[1])
    }
}

/// A mesh with the corners and the centre of each cell at hand.
#[derive(Clone)]
pub struct Cells {
    pub mesh: Arc<Mesh>,
    /// Counter-clockwise.
    pub quads: Vec<[u32; 4]>,
    pub centres: Vec<Xy>,
    /// The joined faces that a patch lies on, from both sides. No field is smooth across them.
    inner_faces: BTreeSet<EdgeFace>,
}

impl Cells {
    pub fn new(mesh: Arc<Mesh>) -> Self {
        let quads = mesh.quads();
        let centres = quads.iter().map(|&quad| plane::middle(mesh.positions(quad))).collect();
        let on_patches = mesh.patches.iter().flat_map(|patch| &patch.faces).map(|face| face.edge);
        let both_sides =
            on_patches.filter_map(|edge| match mesh.blocks[edge.block].across[edge.side as usize][edge.index] {
                Across::Join { face, motion: Motion::NONE } => Some([edge, face]),
                _ => None,
            });
        Self { inner_faces: both_sides.flatten().collect(), mesh, quads, centres }
    }

    /// The cell's place in the mesh's order.
    pub fn index(&self, Cell { block, at: [i, j] }: Cell) -> usize {
        let block = &self.mesh.blocks[block];
        block.first_cell + j * block.cells[0] + i
    }

    pub fn cell(&self, index: usize) -> Cell {
        let block = self.mesh.blocks.partition_point(|block| block.first_cell <= index) - 1;
        let Block { first_cell, cells: [ni, _], .. } = self.mesh.blocks[block];
        Cell { block, at: [(index - first_cell) % ni, (index - first_cell) / ni] }
    }

    pub fn behind(&self, face: EdgeFace) -> Cell {
        Cell { block: face.block, at: face.side.cell(self.mesh.blocks[face.block].cells, face.index) }
    }

    #[inline]
    pub fn beyond(&self, cell: Cell, side: Side) -> Beyond {
        let block = &self.mesh.blocks[cell.block];
        let (along, across) = (side.direction(), 1 - side.direction());
        let mut at = cell.at;
        at[across] = if side.is_far() { at[across] + 1 } else { at[across].wrapping_sub(1) };
        if at[across] < block.cells[across] {
            return Beyond::Cell { cell: Cell { at, ..cell }, entry: opposite(side), shift: [0.0; 2] };
        }
        match block.across[side as usize][at[along]] {
            Across::Join { face, motion } if !motion.turns() && !self.inner_faces.contains(&face) => {
                Beyond::Cell { cell: self.behind(face), entry: face.side, shift: motion.shift }
            }
            _ => Beyond::Boundary(EdgeFace { block: cell.block, side, index: at[along] }),
        }
    }

    /// South-west, south-east, north-east, north-west: side `n` runs from corner `n` to the next.
    fn corners(&self, cell: Cell) -> [Xy; 4] {
        self.mesh.positions(self.mesh.blocks[cell.block].corners(cell.at))
    }

    #[inline]
    pub fn middle_of_side(&self, cell: Cell, side: Side) -> Xy {
        let nodes = self.mesh.blocks[cell.block].corners(cell.at);
        let end = |corner: usize| self.mesh.points[nodes[corner % 4] as usize];
        plane::between(end(side as usize), end(side as usize + 1), 0.5)
    }

    pub fn stencil(&self, cell: Cell, point: Xy) -> Stencil {
        let index = self.index(cell);
        let centre = self.centres[index];
        let offset = plane::subtract(point, centre);
        let axes = [Side::East, Side::North].map(|side| plane::subtract(self.middle_of_side(cell, side), centre));
        let [along_i, along_j] = components(offset, axes);
        let sides = [
            if along_i < 0.0 { Side::West } else { Side::East },
            if along_j < 0.0 { Side::South } else { Side::North },
        ];
        let others = sides.map(|side| match self.beyond(cell, side) {
            Beyond::Cell { cell, shift, .. } => {
                (Source::Cell(self.index(cell)), plane::add(self.centres[self.index(cell)], shift))
            }
            Beyond::Boundary(face) => (Source::Face(face), self.middle_of_side(cell, side)),
        });
        let weights = components(offset, others.map(|(_, place)| plane::subtract(place, centre)));
        // The bounds act only on a point outside the cell.
        Stencil { cell: index, others: [0, 1].map(|n| (others[n].0, weights[n].clamp(-0.25, 1.0))) }
    }

    /// By central differences between the neighbours, which are one-sided beside a boundary.
    pub fn gradient(&self, cell: Cell, value: impl Fn(usize) -> f64) -> Xy {
        let [(first, a), (second, b)] = self.neighbours(cell);
        components([first, second].map(|[to, from]| value(to) - value(from)), [[a[0], b[0]], [a[1], b[1]]])
    }

    /// The same for any field: two pairs of cells, each with the gradient for a unit difference between them.
    pub fn differences(&self, cell: Cell) -> [([usize; 2], Xy); 2] {
        let [(first, a), (second, b)] = self.neighbours(cell);
        [(first, [1.0, 0.0]), (second, [0.0, 1.0])]
            .map(|(pair, unit)| (pair, components(unit, [[a[0], b[0]], [a[1], b[1]]])))
    }

    /// Along i and along j, the cells ahead and behind, and the vector between them.
    fn neighbours(&self, cell: Cell) -> [([usize; 2], Xy); 2] {
        let [south, east, north, west] = Side::ALL.map(|side| {
            let (other, shift) = match self.beyond(cell, side) {
                Beyond::Cell { cell, shift, .. } => (self.index(cell), shift),
                Beyond::Boundary(_) => (self.index(cell), [0.0; 2]),
            };
            (plane::add(self.centres[other], shift), other)
        });
        // Across a single cell nothing changes, over any distance.
        [(east, west, Side::East), (north, south, Side::North)].map(|(to, from, side)| {
            let lone = || plane::subtract(self.middle_of_side(cell, side), from.0);
            ([to.1, from.1], if to.0 == from.0 { lone() } else { plane::subtract(to.0, from.0) })
        })
    }

    /// The cell round `point`, or one near it if it is outside the mesh. The search is short if `hint` is near.
    pub fn locate(&self, point: Xy, hint: Cell) -> Cell {
        /// Meshes of the same curved boundary differ by less than this many cells.
        const CLOSE: f64 = 0.05;
        let seeds = (0..self.mesh.blocks.len()).map(|block| self.seed(block, point));
        let mut best = (f64::INFINITY, hint);
        for start in std::iter::once(hint).chain(seeds) {
            let (cell, cells_outside) = self.walk(start, point);
            if cells_outside < CLOSE {
                return cell;
            }
            let corners = self.corners(cell);
            let gap =
                (0..4).map(|n| distance_to_segment(point, corners[n], corners[(n + 1) % 4])).fold(f64::MAX, f64::min);
            if gap < best.0 {
                best = (gap, cell);
            }
        }
        best.1
    }

    /// The nearest to `point` of a few cells spread over a block.
    fn seed(&self, block: usize, point: Xy) -> Cell {
        const SPREAD: usize = 6;
        let [ni, nj] = self.mesh.blocks[block].cells.map(|count| count - 1);
        let spread = (0..=SPREAD).flat_map(|j| (0..=SPREAD).map(move |i| [ni * i / SPREAD, nj * j / SPREAD]));
        let distance = |at| plane::distance(self.centres[self.index(Cell { block, at })], point);
        Cell { block, at: spread.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or_default() }
    }

    /// Steps towards `point` as far as boundaries allow. Gives the last cell, and by how many of
    /// its widths the point still lies outside it.
    fn walk(&self, mut cell: Cell, point: Xy) -> (Cell, f64) {
        let most_steps: usize = self.mesh.blocks.iter().map(|block| 2 * (block.cells[0] + block.cells[1])).sum();
        for _ in 0..most_steps {
            let corners = self.corners(cell);
            let area = plane::signed_area(corners);
            let outside = [0, 1, 2, 3].map(|n| {
                plane::cross(plane::subtract(point, corners[n]), plane::subtract(corners[(n + 1) % 4], corners[n]))
                    / area
            });
            let exits = Side::ALL.into_iter().zip(outside).filter(|&(_, widths)| widths > 1e-9);
            let open = exits.filter_map(|(side, widths)| match self.beyond(cell, side) {
                Beyond::Cell { cell, shift: [0.0, 0.0], .. } => Some((cell, widths)),
                _ => None,
            });
            match open.max_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((next, _)) => cell = next,
                None => return (cell, outside.into_iter().fold(0.0, f64::max)),
            }
        }
        (cell, f64::INFINITY)
    }
}

pub fn opposite(side: Side) -> Side {
    Side::ALL[(side as usize + 2) % 4]
}

/// The components of `vector` along two axes that need not be orthogonal.
fn components(vector: Xy, [a, b]: [Xy; 2]) -> [f64; 2] {
    let area = plane::cross(a, b);
    if area == 0.0 { [0.0; 2] } else { [plane::cross(vector, b) / area, plane::cross(a, vector) / area] }
}

fn distance_to_segment(point: Xy, a: Xy, b: Xy) -> f64 {
    plane::distance(point, plane::between(a, b, plane::nearest_fraction(a, b, point)))
}
