//! Vectors and second-rank tensors in three dimensions.
//!
//! Every operation is inlined down to scalars, so that a loop over cells can be vectorised
//! across the cells.

use std::ops::{Add, Div, Index, Mul, Neg, Sub};

/// Components along x, y and z; in an axisymmetric flow, axial, radial and swirl.
pub type Vector = [f64; 3];

/// A 3x3 tensor, by rows. The product of two tensors is the matrix product.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tensor(pub [[f64; 3]; 3]);

impl Tensor {
    pub const ZERO: Self = Self([[0.0; 3]; 3]);
    pub const IDENTITY: Self = Self([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);

    #[inline(always)]
    pub fn from_fn(entry: impl Fn(usize, usize) -> f64) -> Self {
        Self([
            [entry(0, 0), entry(0, 1), entry(0, 2)],
            [entry(1, 0), entry(1, 1), entry(1, 2)],
            [entry(2, 0), entry(2, 1), entry(2, 2)],
        ])
    }

    /// The symmetric tensor with the components xx, yy, zz, xy, yz, xz.
    #[inline(always)]
    pub fn from_components([xx, yy, zz, xy, yz, xz]: [f64; 6]) -> Self {
        Self([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    }

    /// The components xx, yy, zz, xy, yz, xz of a symmetric tensor.
    #[inline(always)]
    pub fn components(self) -> [f64; 6] {
        let [[xx, xy, xz], [_, yy, yz], [_, _, zz]] = self.0;
        [xx, yy, zz, xy, yz, xz]
    }

    #[inline(always)]
    pub fn transpose(self) -> Self {
        Self::from_fn(|i, j| self.0[j][i])
    }

    #[inline(always)]
    pub fn symmetric(self) -> Self {
        (self + self.transpose()) * 0.5
    }

    #[inline(always)]
    pub fn antisymmetric(self) -> Self {
        (self - self.transpose()) * 0.5
    }

    #[inline(always)]
    pub fn trace(self) -> f64 {
        self.0[0][0] + self.0[1][1] + self.0[2][2]
    }

    pub fn least_diagonal(self) -> f64 {
        self.0[0][0].min(self.0[1][1]).min(self.0[2][2])
    }

    /// The trace-free part.
    #[inline(always)]
    pub fn deviator(self) -> Self {
        let mean = self.trace() * (1.0 / 3.0);
        Self::from_fn(|i, j| if i == j { self.0[i][j] - mean } else { self.0[i][j] })
    }

    /// Without the entries xz, yz, zx and zy.
    #[inline(always)]
    pub fn in_plane(self) -> Self {
        Self::from_fn(|i, j| if (i == 2) == (j == 2) { self.0[i][j] } else { 0.0 })
    }

    /// A_ij B_ij.
    #[inline(always)]
    pub fn contract(self, other: Self) -> f64 {
        dot(self.0[0], other.0[0]) + dot(self.0[1], other.0[1]) + dot(self.0[2], other.0[2])
    }
}

#[inline(always)]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
pub fn norm(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

impl Index<(usize, usize)> for Tensor {
    type Output = f64;
    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.0[i][j]
    }
}

impl Add for Tensor {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|i, j| self.0[i][j] + other.0[i][j])
    }
}

impl Sub for Tensor {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|i, j| self.0[i][j] - other.0[i][j])
    }
}

impl Neg for Tensor {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::from_fn(|i, j| -self.0[i][j])
    }
}

impl Mul for Tensor {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let columns = other.transpose();
        Self::from_fn(
            #[inline(always)]
            |i, j| dot(self.0[i], columns.0[j]),
        )
    }
}

impl Mul<Vector> for Tensor {
    type Output = Vector;
    #[inline(always)]
    fn mul(self, vector: Vector) -> Vector {
        [dot(self.0[0], vector), dot(self.0[1], vector), dot(self.0[2], vector)]
    }
}

impl Mul<f64> for Tensor {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::from_fn(|i, j| self.0[i][j] * factor)
    }
}

impl Mul<Tensor> for f64 {
    type Output = Tensor;
    #[inline(always)]
    fn mul(self, tensor: Tensor) -> Tensor {
        tensor * self
    }
}

impl Div<f64> for Tensor {
    type Output = Self;
    #[inline(always)]
    fn div(self, divisor: f64) -> Self {
        self * (1.0 / divisor)
    }
}
