//! Rigid motions of the plane, which lay one periodic boundary on the other.

use super::{Xy, plane};

/// About the origin, counter-clockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    cosine: f64,
    sine: f64,
}

impl Rotation {
    pub const NONE: Self = Self { cosine: 1.0, sine: 0.0 };

    pub fn by(angle: f64) -> Self {
        Self { cosine: angle.cos(), sine: angle.sin() }
    }

    pub fn angle(self) -> f64 {
        self.sine.atan2(self.cosine)
    }

    #[inline]
    pub fn of(self, [x, y]: Xy) -> Xy {
        [self.cosine * x - self.sine * y, self.sine * x + self.cosine * y]
    }

    pub fn inverse(self) -> Self {
        Self { sine: -self.sine, ..self }
    }
}

/// A rotation, then a shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub rotation: Rotation,
    pub shift: Xy,
}

impl Motion {
    pub const NONE: Self = Self::shift([0.0; 2]);

    pub const fn shift(shift: Xy) -> Self {
        Self { rotation: Rotation::NONE, shift }
    }

    /// The one with this rotation that takes `from` to `to`.
    pub fn taking(from: Xy, to: Xy, rotation: Rotation) -> Self {
        Self { rotation, shift: plane::subtract(to, rotation.of(from)) }
    }

    pub fn turns(self) -> bool {
        self.rotation != Rotation::NONE
    }

    pub fn of(self, point: Xy) -> Xy {
        plane::add(self.rotation.of(point), self.shift)
    }

    pub fn inverse(self) -> Self {
        Self::taking(self.shift, [0.0; 2], self.rotation.inverse())
    }

    /// True of just one of a motion and its inverse.
    pub fn is_forward(self) -> bool {
        if self.turns() { self.rotation.sine > 0.0 } else { self.shift > [0.0; 2] }
    }
}
