//! The faces that do not lie between two neighbouring places: links, and the boundary.

use rans2d_mesh::{Rotation, Xy};

/// A face whose two cells are not laid side by side. Each of them has its own copy.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub axis: usize,
    pub face: usize,
    pub low: usize,
    pub high: usize,
    /// The axis that crosses the face in the low cell, and in the high one.
    pub axes: [usize; 2],
    /// From the centre of the low cell to that of the high one, were they laid side by side.
    pub span: Xy,
    pub seam: Option<Seam>,
}

/// A link of a pair that is periodic by rotation. Vectors and tensors turn as they cross it.
#[derive(Clone, Copy, Debug)]
pub struct Seam {
    /// The cell on the far side.
    pub beyond: usize,
    /// It lays that cell against the face.
    pub rotation: Rotation,
}

impl Seam {
    /// A vector field in the far cell, as the near one sees it.
    pub fn vector(self, field: [&[f64]; 2]) -> Xy {
        self.rotation.of(field.map(|part| part[self.beyond]))
    }
}

impl Link {
    /// A vector in one of its cells, as the face sees it.
    pub fn seen(&self, cell: usize, vector: Xy) -> Xy {
        self.seam.filter(|seam| seam.beyond == cell).map_or(vector, |seam| seam.rotation.of(vector))
    }

    /// The cell whose copy this is, then the other.
    pub fn cells(&self) -> [usize; 2] {
        if self.face == self.high { [self.high, self.low] } else { [self.low, self.high] }
    }
}

/// A face on a boundary.
#[derive(Clone, Debug)]
pub struct BoundaryFace {
    pub patch: usize,
    pub axis: usize,
    pub face: usize,
    pub cell: usize,
    /// 1 if the face points out of the fluid, else -1.
    pub outward: f64,
    /// Anticlockwise round the fluid.
    pub ends: [Xy; 2],
    pub centre: Xy,
    /// Out of the fluid.
    pub normal: Xy,
    pub area: f64,
    /// From the cell centre, along the normal.
    pub distance: f64,
    /// The next cell inwards, and the weight that extrapolates from it to the face.
    pub(super) behind: (usize, f64),
    /// The cells before and after along the boundary, and the weight of their difference.
    pub(super) along: ([usize; 2], f64),
}

impl BoundaryFace {
    /// The field where the normal through the face's centre passes the cell's.
    #[inline(always)]
    pub fn inside(&self, field: &[f64]) -> f64 {
        self.inside_of(|cell| field[cell])
    }

    #[inline(always)]
    pub fn inside_of(&self, field: impl Fn(usize) -> f64) -> f64 {
        let ([before, after], weight) = self.along;
        field(self.cell) + weight * (field(after) - field(before))
    }

    /// The field extrapolated linearly to the face.
    #[inline(always)]
    pub fn extrapolated(&self, field: &[f64]) -> f64 {
        self.extrapolated_of(|cell| field[cell])
    }

    #[inline(always)]
    pub fn extrapolated_of(&self, field: impl Fn(usize) -> f64) -> f64 {
        let (behind, weight) = self.behind;
        field(self.cell) + weight * (field(self.cell) - field(behind))
    }

    /// The flux out of the fluid, from the arrays over all faces.
    #[inline(always)]
    pub fn outflow(&self, flux: &[Vec<f64>; 2]) -> f64 {
        self.outward * flux[self.axis][self.face]
    }
}
