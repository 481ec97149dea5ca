//! Strain and rotation: S = (G + G^T)/2 less its trace, and W = (G - G^T)/2, with G_ij = dU_i/dx_j.

use super::Point;
use rans2d_base::tensor::{Tensor, Vector, dot};

/// The velocity gradient of a solid-body rotation, e_mji omega_m.
#[inline(always)]
pub fn spin([x, y, z]: Vector) -> Tensor {
    Tensor([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])
}

/// A + A^T.
#[inline(always)]
pub fn plus_transpose(tensor: Tensor) -> Tensor {
    tensor + tensor.transpose()
}

/// a_i b_j.
#[inline(always)]
pub fn outer(a: Vector, b: Vector) -> Tensor {
    Tensor::from_fn(|i, j| a[i] * b[j])
}

impl Point {
    #[inline(always)]
    pub fn strain(&self) -> Tensor {
        self.gradient.symmetric().deviator()
    }

    /// 2 S_ij S_ij.
    #[inline(always)]
    pub fn strain_rate_squared(&self) -> f64 {
        let [xx, yy, zz, xy, yz, xz] = self.strain().components();
        2.0 * dot([xx, yy, zz], [xx, yy, zz]) + 4.0 * dot([xy, yz, xz], [xy, yz, xz])
    }

    /// Half the vorticity.
    #[inline(always)]
    pub(super) fn own_angular_velocity(&self) -> Vector {
        let w = self.gradient.antisymmetric();
        [w[(2, 1)], w[(0, 2)], w[(1, 0)]]
    }

    /// The fluid's angular velocity, half its vorticity, plus `frame_weight` times that of the frame.
    /// A weight of 1 gives what an observer at rest sees.
    #[inline(always)]
    pub fn angular_velocity(&self, frame_weight: f64) -> Vector {
        let (own, [x, y, z]) = (self.own_angular_velocity(), self.frame_rotation);
        [own[0] + frame_weight * x, own[1] + frame_weight * y, own[2] + frame_weight * z]
    }

    /// 2 W_ij W_ij, with the rotation of [`Point::angular_velocity`].
    #[inline(always)]
    pub fn rotation_rate_squared(&self, frame_weight: f64) -> f64 {
        let angular_velocity = self.angular_velocity(frame_weight);
        4.0 * dot(angular_velocity, angular_velocity)
    }
}

/// As a stress turns about an axis, each of xx, yy, zz, xy, yz, xz changes by these multiples of all six.
pub fn turning_about(axis: usize) -> [[f64; 6]; 6] {
    let spin = spin(Tensor::IDENTITY.0[axis]);
    let from: [[f64; 6]; 6] = std::array::from_fn(|other| {
        let unit = Tensor::from_components(std::array::from_fn(|component| f64::from(component == other)));
        (spin * unit - unit * spin).components()
    });
    std::array::from_fn(|own| from.map(|changes| changes[own]))
}

/// The mean of a stress and its image in a mirror.
pub fn mirrored(stress: [f64; 6], normal: [f64; 2]) -> [f64; 6] {
    let normal = [normal[0], normal[1], 0.0];
    let mirror = Tensor::from_fn(|i, j| Tensor::IDENTITY[(i, j)] - 2.0 * normal[i] * normal[j]);
    let own = Tensor::from_components(stress);
    ((own + mirror * own * mirror) * 0.5).components()
}
