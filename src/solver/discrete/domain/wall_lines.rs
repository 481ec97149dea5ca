//! The grid lines that leave the walls, in their order along each wall.

use std::collections::HashMap;
use std::ops::Range;

use rans2d_mesh::plane::{distance, dot, subtract, unit};
use rans2d_mesh::{Side, Xy};
use rans2d_numerics::grid::{BoundaryFace, Grid};

/// The cosine of the angle beyond which a wall turns a corner.
const CORNER: f64 = 0.6;
/// A base looks downstream: the cosine between the stream and the normal of each of its faces is above this.
const DOWNSTREAM: f64 = 0.3;

pub struct WallLine {
    /// The number of its wall face.
    pub face: usize,
    /// From the wall outwards, each with the height of its centre.
    pub cells: Vec<(usize, f64)>,
}

/// Lines whose faces follow each other, with the fluid on the left.
pub struct Chain {
    pub lines: Range<usize>,
    pub is_closed: bool,
    pub length: f64,
}

pub struct WallLines {
    pub lines: Vec<WallLine>,
    pub chains: Vec<Chain>,
    /// For each place, the line in which it lies lowest, and its height there.
    pub owners: Vec<Option<(usize, f64)>>,
}

impl WallLines {
    /// With a `stream`, a base such as a blunt trailing edge is left out, for no boundary layer runs along it.
    pub fn new(grid: &Grid, walls: &[usize], stream: Option<Xy>) -> Self {
        let mut all = Self { lines: Vec::new(), chains: Vec::new(), owners: vec![None; grid.volume.len()] };
        let faces = stream.map_or(walls.to_vec(), |stream| without_bases(grid, walls, stream));
        for (faces, is_closed) in chains(grid, &faces, -1.0) {
            let (first, length) = (all.lines.len(), faces.iter().map(|&face| width(&grid.boundary[face])).sum());
            all.lines.extend(faces.iter().map(|&face| WallLine { face, cells: line(grid, &grid.boundary[face]) }));
            all.chains.push(Chain { lines: first..all.lines.len(), is_closed, length });
        }
        for (number, line) in all.lines.iter().enumerate() {
            for &(cell, height) in &line.cells {
                if all.owners[cell].is_none_or(|(_, lowest)| height < lowest) {
                    all.owners[cell] = Some((number, height));
                }
            }
        }
        all
    }
}

/// In the plane.
pub fn width(face: &BoundaryFace) -> f64 {
    distance(face.ends[0], face.ends[1])
}

pub fn tangent(face: &BoundaryFace) -> Xy {
    unit(subtract(face.ends[1], face.ends[0]))
}

fn without_bases(grid: &Grid, walls: &[usize], stream: Xy) -> Vec<usize> {
    let is_base = |faces: &[usize]| faces.iter().all(|&face| -dot(grid.boundary[face].normal, stream) > DOWNSTREAM);
    chains(grid, walls, CORNER).into_iter().filter(|(faces, _)| !is_base(faces)).flat_map(|(faces, _)| faces).collect()
}

/// Runs of faces that turn by no more than the angle of this `cosine`, and whether each is a loop.
fn chains(grid: &Grid, faces: &[usize], cosine: f64) -> Vec<(Vec<usize>, bool)> {
    let face = |place: usize| &grid.boundary[faces[place]];
    let mut starting: HashMap<_, Vec<usize>> = HashMap::new();
    (0..faces.len()).for_each(|place| starting.entry(face(place).ends[0].map(f64::to_bits)).or_default().push(place));
    // On a thin wall the face that leads back along the other side starts at the same node.
    let after = |place: usize| {
        let turn = |next: usize| dot(tangent(face(place)), tangent(face(next)));
        let candidates = starting.get(&face(place).ends[1].map(f64::to_bits))?.iter().copied();
        candidates.max_by(|&a, &b| turn(a).total_cmp(&turn(b))).filter(|&next| turn(next) > cosine)
    };
    let next: Vec<Option<usize>> = (0..faces.len()).map(after).collect();
    let (mut is_first, mut is_free) = (vec![true; faces.len()], vec![true; faces.len()]);
    next.iter().flatten().for_each(|&place| is_first[place] = false);
    let mut chains = Vec::new();
    for first in (0..faces.len()).filter(|&place| is_first[place]).chain(0..faces.len()) {
        let onwards = std::iter::successors(Some(first), |&place| next[place]);
        let chain: Vec<usize> = onwards.take_while(|&place| std::mem::take(&mut is_free[place])).collect();
        if let Some(&last) = chain.last() {
            chains.push((chain.iter().map(|&place| faces[place]).collect(), next[last] == Some(first)));
        }
    }
    chains
}

/// It ends at a boundary, or where it no longer leads away from the wall.
fn line(grid: &Grid, wall: &BoundaryFace) -> Vec<(usize, f64)> {
    let (mut cell, mut side) = (wall.cell, Side::across(wall.axis, wall.outward < 0.0));
    let mut cells = vec![(cell, wall.distance)];
    while let Some((next, onwards)) = beyond(grid, cell, side) {
        let step = subtract(grid.centre(next), grid.centre(cell));
        let rise = -dot(step, wall.normal);
        if rise < 0.1 * rans2d_mesh::plane::length(step) {
            break;
        }
        cells.push((next, cells[cells.len() - 1].1 + rise));
        (cell, side) = (next, onwards);
    }
    cells
}

/// The cell on one side of another, and its own side that lies opposite.
fn beyond(grid: &Grid, cell: usize, side: Side) -> Option<(usize, Side)> {
    let linked = |cell: usize, side: Side| Some(grid.link(side.axis(), grid.shape.face(cell, side))?.cells()[1]);
    let neighbour = grid.shape.neighbour(cell, side);
    if grid.volume[neighbour] > 0.0 {
        return Some((neighbour, side));
    }
    let next = linked(cell, side)?;
    Side::ALL.into_iter().find(|&entry| linked(next, entry) == Some(cell)).map(|entry| (next, entry.reverse()))
}
