//! Drawing the curves that DXF and SVG share, through an affine map.

use std::f64::consts::TAU;

use super::Figure;
use crate::MAX_STROKES;
use rans2d_mesh::plane::{self, add, between, heading, scale};
use rans2d_mesh::{Curve, Xy};

/// No coordinate is larger.
const LARGEST: f64 = 1e30;

/// The images of the x axis, of the y axis, and of the origin.
#[derive(Clone, Copy)]
pub struct Affine(pub [Xy; 3]);

impl Affine {
    pub const NONE: Self = Self::scaling([1.0; 2]);

    pub const fn scaling([x, y]: Xy) -> Self {
        Self([[x, 0.0], [0.0, y], [0.0; 2]])
    }

    pub fn shift(shift: Xy) -> Self {
        Self([[1.0, 0.0], [0.0, 1.0], shift])
    }

    pub fn turn(degrees: f64) -> Self {
        let axis = heading(degrees.to_radians());
        Self([axis, plane::left_of(axis), [0.0; 2]])
    }

    fn of_vector(self, [x, y]: Xy) -> Xy {
        add(scale(self.0[0], x), scale(self.0[1], y))
    }

    pub fn of(self, point: Xy) -> Xy {
        add(self.of_vector(point), self.0[2])
    }

    /// The `inner` map, and then this one.
    pub fn after(self, Self([x, y, origin]): Self) -> Self {
        Self([self.of_vector(x), self.of_vector(y), self.of(origin)])
    }
}

/// The error is the cause, in words for the user.
pub type Drawn = Result<(), String>;

pub struct Pen<'a> {
    pub figures: &'a mut Vec<Figure>,
    pub frame: Affine,
    pub names: Vec<String>,
}

impl Pen<'_> {
    /// The curve is in the final frame. One of no length is left out.
    pub fn put(&mut self, curve: Curve) -> Drawn {
        if !(curve.length() <= LARGEST && plane::length(curve.at(0.0)) <= LARGEST) {
            return Err(format!("this curve is not finite, or has a coordinate beyond {LARGEST:e}"));
        }
        if self.figures.len() == MAX_STROKES {
            return Err(format!("the drawing has more than the limit of {MAX_STROKES} curves"));
        }
        self.figures.extend((curve.length() > 0.0).then(|| Figure { curve, names: self.names.clone() }));
        Ok(())
    }

    pub fn line(&mut self, from: Xy, to: Xy) -> Drawn {
        self.put(Curve::line(self.frame.of(from), self.frame.of(to)))
    }

    pub fn trace(&mut self, chords: usize, place: impl Fn(f64) -> Xy + 'static) -> Drawn {
        let frame = self.frame;
        self.put(Curve::traced_by(chords, move |share| frame.of(place(share))))
    }

    /// The image of the unit circle under `shape`, from one angle through a `sweep`, in radians.
    pub fn ellipse(&mut self, shape: Affine, from: f64, sweep: f64) -> Drawn {
        let chords = (360.0 * sweep.abs().min(TAU) / TAU) as usize + 8;
        self.trace(chords, move |share| shape.of(heading(from + share * sweep)))
    }

    /// By de Casteljau's construction.
    pub fn bezier<const N: usize>(&mut self, controls: [Xy; N]) -> Drawn {
        self.trace(96, move |share| {
            let mut points = controls;
            for place in (1..N).rev().flat_map(|count| 0..count) {
                points[place] = between(points[place], points[place + 1], share);
            }
            points[0]
        })
    }
}
