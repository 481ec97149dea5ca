//! Gathering the coarse cells into few rectangles. A side of one may join several others.

use crate::quads::{Quads, turned};
use rans2d_mesh::plane;

/// The south half-edge of each cell, row by row.
#[derive(Clone)]
pub struct Block(pub Vec<Vec<usize>>);

impl Block {
    /// Each is the largest of those that grow from one of the first cells that are left.
    pub fn cover(quads: &Quads) -> Vec<Self> {
        let (mut blocks, mut is_taken) = (Vec::new(), vec![false; quads.cells().len()]);
        loop {
            let (mut is_tried, mut largest) = (is_taken.clone(), None::<Self>);
            for seed in quads.halves().filter(|half| half % 4 == 0) {
                for first in [seed, seed + 1].into_iter().take(if is_tried[seed / 4] { 0 } else { 2 }) {
                    let block = Self::grown(quads, first, &mut is_taken.clone());
                    block.0.iter().flatten().for_each(|south| is_tried[south / 4] = true);
                    largest = largest.filter(|other| other.count() >= block.count()).or(Some(block));
                }
            }
            let Some(block) = largest else { return blocks };
            block.0.iter().flatten().for_each(|south| is_taken[south / 4] = true);
            blocks.push(block.upright(quads));
        }
    }

    fn count(&self) -> usize {
        self.0.len() * self.0[0].len()
    }

    fn grown(quads: &Quads, seed: usize, is_taken: &mut [bool]) -> Self {
        let mut block = Self(vec![vec![seed]]);
        is_taken[seed / 4] = true;
        for quarters in [2, 1, 2, 0] {
            while let Some(row) = block.next_row(quads, is_taken) {
                block.0.push(row);
            }
            block = (0..quarters).fold(block, |block, _| block.turned());
        }
        block
    }

    /// Takes the cells to the north, if they are a row of free ones.
    fn next_row(&self, quads: &Quads, is_taken: &mut [bool]) -> Option<Vec<usize>> {
        let above = self.0[self.0.len() - 1]
            .iter()
            .map(|&south| quads.twin(turned(south, 2)).filter(|twin| !is_taken[twin / 4]));
        let row = above.collect::<Option<Vec<usize>>>()?;
        let mut cells: Vec<usize> = row.iter().map(|south| south / 4).collect();
        cells.sort_unstable();
        let is_row = row.windows(2).all(|pair| quads.twin(turned(pair[0], 1)) == Some(turned(pair[1], 3)))
            && cells.windows(2).all(|pair| pair[0] != pair[1]);
        is_row.then(|| cells.iter().for_each(|&cell| is_taken[cell] = true)).map(|()| row)
    }

    /// The same cells, with the east side as the south.
    fn turned(self) -> Self {
        Self((0..self.0[0].len()).rev().map(|i| self.0.iter().map(|row| turned(row[i], 1)).collect()).collect())
    }

    /// With i as nearly along x as may be.
    fn upright(self, quads: &Quads) -> Self {
        let eastwardness = |block: &Self| {
            plane::unit(block.0.iter().flatten().map(|&south| quads.vector(south)).fold([0.0; 2], plane::add))[0]
        };
        let turns = std::iter::successors(Some(self.clone()), |block| Some(block.clone().turned())).take(4);
        turns.max_by(|a, b| eastwardness(a).total_cmp(&eastwardness(b))).unwrap_or(self)
    }

    /// The half-edges along the south, east, north or west side, by rising index.
    pub fn side(&self, side: usize) -> Vec<usize> {
        let cells: Vec<usize> = match side {
            0 => self.0[0].clone(),
            1 => self.0.iter().map(|row| row[row.len() - 1]).collect(),
            2 => self.0[self.0.len() - 1].clone(),
            _ => self.0.iter().map(|row| row[0]).collect(),
        };
        cells.into_iter().map(|south| turned(south, side)).collect()
    }
}
