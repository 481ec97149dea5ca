//! The direct solution of the coarsest pressure level.

use super::elimination::Elimination;
use super::poisson::Poisson;
use rans2d_base::parallel::Scratch;

/// The factors of a level.
pub struct Direct {
    /// The cell of each unknown.
    cells: Vec<usize>,
    /// The axis and the place of each face between two cells that lie side by side.
    faces: Vec<(usize, usize)>,
    /// The entry in the matrix of each of those, and then of each link.
    entries: Vec<usize>,
    matrix: Elimination,
}

impl Direct {
    pub fn new(level: &Poisson, is_cell: &[bool]) -> Self {
        let cells: Vec<usize> = (0..is_cell.len()).filter(|&place| is_cell[place]).collect();
        let sides = |&(axis, cell): &(usize, usize)| [cell, cell - level.shape.sheet_of(cell).step(axis)];
        let faces = cells.iter().flat_map(|&cell| [(0, cell), (1, cell)]);
        let faces: Vec<_> = faces.filter(|face| is_cell[sides(face)[1]]).collect();
        let linked = level.links.pairs().map(|(pair, _)| pair);
        let unknown = |cell: usize| cells.partition_point(|&other| other < cell);
        let pairs: Vec<_> = faces.iter().map(sides).chain(linked).map(|pair| pair.map(unknown)).collect();
        let matrix = Elimination::new(cells.len(), &pairs);
        Self { entries: pairs.iter().map(|&pair| matrix.entry(pair)).collect(), cells, faces, matrix }
    }

    pub fn factorise(&mut self, level: &Poisson) {
        let of_faces = self.faces.iter().map(|&(axis, cell)| level.coupling[axis][cell]);
        let couplings = of_faces.chain(level.links.pairs().map(|(_, coupling)| coupling));
        self.matrix.factorise(|unknown| level.excess[self.cells[unknown]], self.entries.iter().copied().zip(couplings));
    }

    pub fn solve(&self, level: &Poisson, solution: &mut [f64]) {
        let (mut x, cells) = (Scratch::new(self.cells.len()), self.matrix.order().iter().map(|&own| self.cells[own]));
        x.iter_mut().zip(cells.clone()).for_each(|(x, cell)| *x = level.rhs[cell]);
        self.matrix.solve(&mut x);
        solution[..level.rhs.len()].fill(0.0);
        x.iter().zip(cells).for_each(|(x, cell)| solution[cell] = *x);
    }
}
