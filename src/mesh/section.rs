//! How a mesh in three dimensions stands for one in the plane: it is flat, one cell thick, or a wedge.

use super::Xy;
use super::plane;

pub type Xyz = [f64; 3];

/// A node lies in a plane if it is within this share of the mesh's size; single precision passes.
const TOLERANCE: f64 = 1e-5;
/// A node lies on the axis if it is within this share of the largest radius.
const AXIS_TOLERANCE: f64 = 1e-6;
/// The widest wedge, in radians.
const MAX_WEDGE_ANGLE: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    /// Between two values of the coordinate `normal`, which are the same if the mesh is flat.
    Slab { normal: usize, levels: [f64; 2] },
    /// Round a coordinate axis. `middle` points along the radius, in the next two coordinates of the cycle x, y, z.
    Wedge { axis: usize, middle: Xy, angle: f64, radius: f64 },
}

/// Which of the two planes a node lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Front,
    Back,
    Axis,
}

impl Section {
    /// Every way in which all the points lie in one or two planes, likeliest first.
    pub fn candidates(points: &[Xyz]) -> Vec<Self> {
        let (flat, thick): (Vec<Self>, Vec<Self>) =
            (0..3).rev().filter_map(|normal| Self::slab(points, normal)).partition(|slab| slab.depth() == 0.0);
        // A narrow slab far from an axis nearly fits a wedge; but no wedge has its nodes at exactly two levels.
        let is_slab = |wedge: &Self| thick.iter().any(|slab| slab.normal() == wedge.normal() && slab.is_exact(points));
        let wedges: Vec<Self> =
            (0..3).filter_map(|axis| Self::wedge(points, axis)).filter(|own| !is_slab(own)).collect();
        [flat, wedges, thick].concat()
    }

    fn is_exact(self, points: &[Xyz]) -> bool {
        let Self::Slab { normal, levels: [low, high] } = self else { return false };
        points.iter().all(|point| (point[normal] - low).min(high - point[normal]) <= 1e-6 * (high - low))
    }

    fn slab(points: &[Xyz], normal: usize) -> Option<Self> {
        let [low, high] = extent(points.iter().map(|point| point[normal]));
        let spans = others(normal).map(|axis| extent(points.iter().map(|point| point[axis]))).map(|[a, b]| b - a);
        let tolerance = (TOLERANCE * spans[0].max(spans[1])).min(0.01 * spans[0].min(spans[1]));
        let lie_within = |gap: f64| points.iter().all(|point| (point[normal] - low).min(high - point[normal]) <= gap);
        // The nodes of a very thin slab are told from noise by their lying at exactly two levels.
        if high - low > 1e-9 * spans[0].max(spans[1]) && lie_within(0.01 * (high - low)) {
            Some(Self::Slab { normal, levels: [low, high] })
        } else {
            (high - low <= tolerance).then_some(Self::Slab { normal, levels: [low; 2] })
        }
    }

    fn wedge(points: &[Xyz], axis: usize) -> Option<Self> {
        let offsets = || points.iter().map(|&point| round(axis, point));
        let outermost = offsets().max_by(|a, b| plane::dot(*a, *a).total_cmp(&plane::dot(*b, *b)))?;
        let radius = plane::length(outermost);
        let turn_of = |offset: Xy| plane::angle(outermost, offset);
        let [first, last] = extent(offsets().filter(|&offset| plane::length(offset) > 0.5 * radius).map(turn_of));
        let angle = last - first;
        let fits = |offset: Xy| {
            let miss = (turn_of(offset) - first).abs().min((turn_of(offset) - last).abs());
            miss < 0.01 * angle || miss * plane::length(offset) <= TOLERANCE * radius
        };
        let (sine, cosine) = (outermost[1].atan2(outermost[0]) + 0.5 * (first + last)).sin_cos();
        let is_wedge = (100.0 * TOLERANCE..MAX_WEDGE_ANGLE).contains(&angle) && offsets().all(fits);
        is_wedge.then_some(Self::Wedge { axis, middle: [cosine, sine], angle, radius })
    }

    pub fn is_wedge(self) -> bool {
        matches!(self, Self::Wedge { .. })
    }

    /// The coordinate that runs most nearly from one plane to the other.
    pub fn normal(self) -> usize {
        match self {
            Self::Slab { normal, .. } => normal,
            Self::Wedge { axis, middle, .. } => (axis + if middle[0].abs() > middle[1].abs() { 2 } else { 1 }) % 3,
        }
    }

    /// The area of a face in space over that of ours, which is for a unit depth or for the whole ring.
    pub fn depth(self) -> f64 {
        match self {
            Self::Slab { levels: [low, high], .. } => high - low,
            Self::Wedge { angle, .. } => angle.sin() / std::f64::consts::TAU,
        }
    }

    pub fn layer(self, point: Xyz) -> Layer {
        let is_behind = match self {
            Self::Slab { normal, levels: [low, high] } => high > low && point[normal] > 0.5 * (low + high),
            Self::Wedge { .. } if self.place(point)[1] == 0.0 => return Layer::Axis,
            Self::Wedge { axis, middle, .. } => plane::cross(middle, round(axis, point)) > 0.0,
        };
        if is_behind { Layer::Back } else { Layer::Front }
    }

    /// A slab keeps the order of its two coordinates. A wedge has x along its axis, and y for the distance from that.
    pub fn place(self, point: Xyz) -> Xy {
        match self {
            Self::Slab { normal, .. } => others(normal).map(|axis| point[axis]),
            Self::Wedge { axis, radius, .. } => {
                let distance = plane::length(round(axis, point));
                [point[axis], if distance > AXIS_TOLERANCE * radius { distance } else { 0.0 }]
            }
        }
    }

    /// The components along our x, our y and their cross product.
    pub fn vector(self, vector: Xyz) -> Xyz {
        match self {
            Self::Slab { normal, .. } => {
                let [u, v] = self.place(vector);
                [u, v, if normal == 1 { -vector[normal] } else { vector[normal] }]
            }
            Self::Wedge { axis, middle, .. } => {
                let across = round(axis, vector);
                let exact = |part: f64| if part.abs() < TOLERANCE * plane::length(across) { 0.0 } else { part };
                [vector[axis], exact(plane::dot(middle, across)), exact(plane::cross(middle, across))]
            }
        }
    }
}

/// The two of 0, 1 and 2 that are left.
pub fn others(dropped: usize) -> [usize; 2] {
    [[1, 2], [0, 2], [0, 1]][dropped]
}

/// The offset of a point from a coordinate axis.
fn round(axis: usize, point: Xyz) -> Xy {
    [point[(axis + 1) % 3], point[(axis + 2) % 3]]
}

/// The lowest and the highest value.
pub fn extent(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}
