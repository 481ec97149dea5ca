//! Arithmetic on points and vectors in the plane.

use rans2d_base::simd::{max, min};

/// A point or a vector in the plane of the mesh.
pub type Xy = [f64; 2];

#[inline]
pub fn add(a: Xy, b: Xy) -> Xy {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline]
pub fn subtract(a: Xy, b: Xy) -> Xy {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub fn scale(a: Xy, factor: f64) -> Xy {
    [a[0] * factor, a[1] * factor]
}

#[inline]
pub fn dot(a: Xy, b: Xy) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// Positive if `b` points to the left of `a`.
#[inline]
pub fn cross(a: Xy, b: Xy) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline]
pub fn length(a: Xy) -> f64 {
    dot(a, a).sqrt()
}

#[inline]
pub fn distance(a: Xy, b: Xy) -> f64 {
    length(subtract(a, b))
}

/// The vector of length 1 along `a`; zero if `a` is.
#[inline]
pub fn unit(a: Xy) -> Xy {
    scale(a, 1.0 / length(a).max(f64::MIN_POSITIVE))
}

/// `a` after a quarter turn counter-clockwise.
#[inline]
pub fn left_of(a: Xy) -> Xy {
    [-a[1], a[0]]
}

/// The unit vector at this angle from the x axis.
pub fn heading(angle: f64) -> Xy {
    [angle.cos(), angle.sin()]
}

/// The lower left and upper right corners of the box round some points.
pub fn bounds(points: &[Xy]) -> [Xy; 2] {
    points.iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], &[x, y]| {
        [[min(x, low[0]), min(y, low[1])], [max(x, high[0]), max(y, high[1])]]
    })
}

/// The angle from `a` to `b`, counter-clockwise, between -pi and pi.
pub fn angle(a: Xy, b: Xy) -> f64 {
    cross(a, b).atan2(dot(a, b))
}

/// The point this `fraction` of the way from `a` to `b`. A coordinate that they share is kept exactly.
#[inline]
pub fn between(a: Xy, b: Xy, fraction: f64) -> Xy {
    add(a, scale(subtract(b, a), fraction))
}

/// How far from `a` to `b`, from 0 to 1, the point of that segment nearest to `point` lies.
pub fn nearest_fraction(a: Xy, b: Xy, point: Xy) -> f64 {
    let along = subtract(b, a);
    if a == b { 0.0 } else { (dot(subtract(point, a), along) / dot(along, along)).clamp(0.0, 1.0) }
}

/// The mean of a quadrilateral's corners.
pub fn middle([a, b, c, d]: [Xy; 4]) -> Xy {
    scale(add(add(a, c), add(b, d)), 0.25)
}

/// The area of a quadrilateral; negative if its corners run clockwise.
#[inline]
pub fn signed_area([a, b, c, d]: [Xy; 4]) -> f64 {
    0.5 * cross(subtract(c, a), subtract(d, b))
}

/// The centre of area of a quadrilateral.
pub fn centroid([a, b, c, d]: [Xy; 4]) -> Xy {
    let [b, c, d] = [b, c, d].map(|corner| subtract(corner, a));
    let (first, second) = (cross(b, c), cross(c, d));
    let moment = add(scale(add(b, c), first), scale(add(c, d), second));
    add(a, scale(moment, 1.0 / (3.0 * (first + second))))
}

/// A point as messages show it.
pub fn show(point: Xy) -> String {
    let [x, y] = point.map(|value| value as f32 + 0.0);
    format!("({x}, {y})")
}
