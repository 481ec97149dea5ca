//! Which places an unknown acts on: all within two steps, since a face takes the gradients of both its cells.

use std::collections::{BTreeSet, VecDeque};

use crate::grid::Grid;
use rans2d_mesh::Side;

/// Diamonds of two steps fit into the plane with the colours (column + shift row) mod count, for these counts and shifts.
/// The first leaves no gaps.
const TILINGS: [[usize; 2]; 8] = [[13, 5], [14, 4], [15, 4], [16, 6], [17, 4], [18, 4], [19, 4], [20, 4]];
/// With so many colours, the last tiling could be mended along any seam that was tried, in half of so many moves for each
/// place that it spoilt.
const ROOMY_COLOURS: usize = 21;
const MOST_MOVES: usize = 30;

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

/// Those of a tiling that fits the period, if one does. Where links spoil it much, one with more room is mended instead.
fn colours(grid: &Grid, near: &[Vec<usize>]) -> Vec<usize> {
    let is_periodic = grid.links.iter().any(|link| link.axis == 0);
    let fits = |&[count, _]: &[usize; 2]| is_periodic && grid.shape.sheets()[0].columns.is_multiple_of(count);
    let tight = Colouring::tiled(grid, near, TILINGS.into_iter().find(fits).unwrap_or(TILINGS[0])).finished();
    if tight.iter().all(|&colour| colour < ROOMY_COLOURS) {
        return tight;
    }
    let mended = Colouring::tiled(grid, near, TILINGS[TILINGS.len() - 1]).mended().finished();
    if mended.iter().max() < tight.iter().max() { mended } else { tight }
}

struct Colouring<'a> {
    near: &'a [Vec<usize>],
    colours: Vec<Option<usize>>,
    /// The places that have none yet.
    waiting: VecDeque<usize>,
}

impl<'a> Colouring<'a> {
    /// But for the places where a link spoils the tiling.
    fn tiled(grid: &Grid, near: &'a [Vec<usize>], [count, shift]: [usize; 2]) -> Self {
        let mut own = Self { near, colours: vec![None; near.len()], waiting: VecDeque::new() };
        for place in 0..near.len() {
            let [column, row] = grid.shape.side_by_side(place);
            let colour = (column + shift * row) % count;
            if own.is_free(place, colour) {
                own.colours[place] = Some(colour);
            } else {
                own.waiting.push_back(place);
            }
        }
        own
    }

    /// The places that share a neighbour with this one, some several times over.
    fn rivals(&self, place: usize) -> impl Iterator<Item = usize> + use<'a> {
        let near = self.near;
        near[place].iter().flat_map(|&next| &near[next]).copied()
    }

    fn is_free(&self, place: usize, colour: usize) -> bool {
        self.rivals(place).all(|other| self.colours[other] != Some(colour))
    }

    /// Each waiting place takes the colour that the fewest rivals have, and they wait in their turn. One that has been
    /// moved counts for more, so that the search does not go round in circles.
    fn mended(mut self) -> Self {
        let mut moves = vec![0; self.near.len()];
        for _ in 0..MOST_MOVES * self.waiting.len() {
            let Some(place) = self.waiting.pop_front() else { break };
            let (rivals, mut costs) = (BTreeSet::from_iter(self.rivals(place)), [0; ROOMY_COLOURS]);
            for &other in &rivals {
                self.colours[other].into_iter().for_each(|colour| costs[colour] += 1 + moves[other]);
            }
            let colour = (0..ROOMY_COLOURS).min_by_key(|&colour| costs[colour]);
            for other in rivals {
                if self.colours[other] == colour {
                    self.colours[other] = None;
                    self.waiting.push_back(other);
                }
            }
            (self.colours[place], moves[place]) = (colour, moves[place] + 1);
        }
        self
    }

    /// Each place that still waits takes the first colour that is free.
    fn finished(mut self) -> Vec<usize> {
        while let Some(place) = self.waiting.pop_front() {
            self.colours[place] = (0..).find(|&colour| self.is_free(place, colour));
        }
        self.colours.into_iter().flatten().collect()
    }
}
