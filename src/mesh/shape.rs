//! Filling a four-sided shape with nodes.

use super::{Curve, NodeBlock, Side, Xy, plane};

/// The outline of a block.
#[derive(Clone)]
pub struct Shape {
    /// South-west, south-east, north-east, north-west.
    pub corners: [Xy; 4],
    /// In the order of [`Side::ALL`], each running towards rising i or j.
    pub sides: [Curve; 4],
}

impl Shape {
    pub fn straight(corners: [Xy; 4]) -> Self {
        let sides = Side::ALL.map(|side| {
            let [from, to] = side.ends(corners);
            Curve::line(from, to)
        });
        Self { corners, sides }
    }

    /// The length on which the spacing along i (0) or j (1) is measured: the south or the west side.
    pub fn length(&self, direction: usize) -> f64 {
        self.sides[[Side::South, Side::West][direction] as usize].length()
    }

    /// Transfinite interpolation between sides whose nodes lie at these fractions of their length.
    /// It is written as the straight-sided block plus the bulge of each side, so a block between two
    /// arcs with one centre gets concentric grid lines.
    pub fn fill(&self, fractions: [&[f64]; 4]) -> NodeBlock {
        let [south, east, north, west] = Side::ALL.map(|side| self.bulges(side, fractions[side as usize]));
        let [on_south, on_east, on_north, on_west] = fractions;
        let [south_west, south_east, north_east, north_west] = self.corners;
        NodeBlock::from_indices([on_south.len() - 1, on_west.len() - 1], |i, j| {
            // Where the lines between opposite nodes cross, in the unit square.
            let (lean_i, lean_j) = (on_north[i] - on_south[i], on_east[j] - on_west[j]);
            let determinant = 1.0 - lean_i * lean_j;
            let s = (on_south[i] + on_west[j] * lean_i) / determinant;
            let t = (on_west[j] + on_south[i] * lean_j) / determinant;
            let straight = blend(blend(south_west, south_east, s), blend(north_west, north_east, s), t);
            plane::add(straight, plane::add(blend(south[i], north[i], t), blend(west[j], east[j], s)))
        })
    }

    /// The offsets of a side from its chord. Should the curve miss a corner, it is drawn on to it.
    fn bulges(&self, side: Side, fractions: &[f64]) -> Vec<Xy> {
        let curve = &self.sides[side as usize];
        let (from, to) = (curve.at(0.0), curve.at(1.0));
        fractions.iter().map(|&fraction| plane::subtract(curve.at(fraction), blend(from, to, fraction))).collect()
    }
}

/// Linear interpolation that is exact at both ends.
fn blend(a: Xy, b: Xy, fraction: f64) -> Xy {
    if fraction == 1.0 { b } else { plane::between(a, b, fraction) }
}

impl Side {
    /// The corners at which this side of a block starts and ends.
    pub fn ends(self, corners: [Xy; 4]) -> [Xy; 2] {
        [[0, 1], [1, 2], [3, 2], [0, 3]][self as usize].map(|corner| corners[corner])
    }
}
