//! Which places an unknown acts on: all within two steps, since a face takes the gradients of both its cells.

use crate::grid::Grid;
use rans2d_mesh::Side;

/// Diamonds of two steps fit into the plane with the colours (column + shift row) mod count, for these counts and shifts.
/// The first leaves no gaps.
const TILINGS: [[usize; 2]; 8] = [[13, 5], [14, 4], [15, 4], [16, 6], [17, 4], [18, 4], [19, 4], [20, 4]];

pub struct Neighbourhoods {
    /// The places within two steps of each, itself included, in order. A place without a cell counts if it holds a face.
    pub near: Vec<Vec<usize>>,
    /// Two places of one colour have no neighbour in common.
    pub colour: Vec<usize>,
}

impl Neighbourhoods {
    /// `further` are pairs of neighbours that the grid does not know.
    pub fn new(grid: &Grid, further: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut beside = vec![Vec::new(); grid.shape.places()];
        let mut join = |first: usize, second: usize| {
            beside[first].push(second);
            beside[second].push(first);
        };
        for cell in grid.cells() {
            [Side::East, Side::North].into_iter().for_each(|side| join(cell, grid.shape.neighbour(cell, side)));
        }
        for link in &grid.links {
            let [own, other] = link.cells();
            join(own, other);
            join(link.face, other);
        }
        further.for_each(|[first, second]| join(first, second));
        let within_two = |first: &Vec<usize>| {
            let mut near: Vec<usize> = first.iter().flat_map(|&next| &beside[next]).chain(first).copied().collect();
            near.sort_unstable();
            near.dedup();
            near
        };
        let near: Vec<_> = beside.iter().map(within_two).collect();
        Self { colour: colours(grid, &near), near }
    }
}

/// The fewest of any tiling. Links spoil each in its own way, and one that fits their period not at all.
fn colours(grid: &Grid, near: &[Vec<usize>]) -> Vec<usize> {
    let (mut best, mut fewest) = (Vec::new(), usize::MAX);
    for tiling @ [count, _] in TILINGS {
        if count < fewest {
            let colours = tiled(grid, near, tiling);
            let used = colours.iter().max().map_or(0, |last| last + 1);
            if used < fewest {
                (best, fewest) = (colours, used);
            }
        }
    }
    best
}

/// The colours of a tiling; but where a link spoils it, each place takes the first colour that is free.
fn tiled(grid: &Grid, near: &[Vec<usize>], [count, shift]: [usize; 2]) -> Vec<usize> {
    let mut colours = vec![usize::MAX; near.len()];
    let is_free = |colours: &[usize], place: usize, colour: usize| {
        near[place].iter().flat_map(|&next| &near[next]).all(|&other| colours[other] != colour)
    };
    for place in 0..near.len() {
        let [column, row] = grid.shape.side_by_side(place);
        let tiled = (column + shift * row) % count;
        if is_free(&colours, place, tiled) {
            colours[place] = tiled;
        }
    }
    for place in 0..near.len() {
        if colours[place] == usize::MAX {
            colours[place] = (0..).find(|&colour| is_free(&colours, place, colour)).expect("the colours never run out");
        }
    }
    colours
}
