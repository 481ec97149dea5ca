//! A smooth field of crosses that follows the sides.
//!
//! A cross at the angle theta is the vector z = (cos 4 theta, sin 4 theta). The field is found by diffusing z and
//! normalising it in turn (Viertel and Osting 2019). Where it winds round a triangle, three or five blocks meet.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Triangles;
use crate::region::Region;
use crate::sparse::Matrix;
use rans2d_mesh::plane::{self, add, cross, dot, heading, left_of, scale, subtract, unit};
use rans2d_mesh::{Rotation, Xy};

/// In degrees: the angles of a corner beyond which it takes two, three and four cells.
const STEPS: [f64; 3] = [126.0, 234.0, 310.0];
/// In place of the second, if the wall layers are to wrap round blunt edges.
const WRAPPED: f64 = 295.0;
/// In place of the first, where a wall meets an opening or the like: its layer should end there, and not turn.
const OBLIQUE_END: f64 = 136.0;
/// In degrees: a corner may take one cell more or fewer, if theirs then miss a right angle by less than this.
const TOLERATED_SKEW: f64 = 35.0;
/// The weight that holds a given cross.
const HELD: f64 = 1e8;
const MOST_STEPS: usize = 24;

pub struct CrossField {
    pub triangles: Triangles,
    /// z at each point.
    crosses: Vec<Xy>,
    /// |dw/dz| at each point, of the conformal map w(z) whose axes follow the field.
    pub densities: Vec<f64>,
    /// The cells that meet in the corner at the start of each side.
    pub quarters: Vec<usize>,
    pub singularities: Vec<Singularity>,
}

pub struct Singularity {
    pub triangle: usize,
    pub at: Xy,
    /// The directions of the lines that leave it, counter-clockwise.
    pub spokes: Vec<Xy>,
}

impl CrossField {
    /// A step diffuses z over about 1 / (2 sqrt(inertia)) triangles. If it `wraps`, no lines leave a blunt edge.
    pub fn new(region: &Region, triangles: Triangles, inertia: f64, wraps: bool) -> Self {
        let quarters = (0..region.sides.len()).map(|side| usual_quarters(region, side, wraps)).collect();
        let mut field =
            Self { triangles, crosses: Vec::new(), densities: Vec::new(), quarters, singularities: Vec::new() };
        let edges: Vec<[usize; 2]> = (0..field.triangles.tails.len()).map(|edge| field.triangles.ends(edge)).collect();
        let mut matrix = Matrix::new(field.triangles.points.len(), 1, &edges);
        field.diffuse(&mut matrix, &field.on_sides(region), inertia);
        if wraps || field.absorb_into_corners(region) {
            field.diffuse(&mut matrix, &field.round_corners(region), inertia);
        }
        field.singularities = (0..field.triangles.count()).filter_map(|triangle| field.singularity(triangle)).collect();
        field.densities = field.conformal_factor(&mut matrix);
        field
    }

    /// Of the four directions of the cross at a point in or beside a triangle, that nearest to `guide`.
    pub fn direction(&self, triangle: usize, point: Xy, guide: Xy) -> Xy {
        let weighted =
            self.triangles.weights(triangle, point).map(|(corner, weight)| scale(self.crosses[corner], weight));
        Rotation::by(0.25 * plane::angle(fourfold(guide), weighted.into_iter().fold([0.0; 2], add))).of(guide)
    }

    /// The cross that a corner has at this `angle` from the side that leaves it, if its cells are equal.
    fn in_corner(&self, region: &Region, side: usize, angle: f64) -> Xy {
        let excess = 1.0 - self.quarters[side] as f64 * FRAC_PI_2 / region.sides[side].angle.max(1e-6);
        let along = unit(self.triangles.vector(self.triangles.rims[side][0]));
        Rotation::by(4.0 * excess * angle).of(fourfold(along))
    }

    /// The crosses that the sides prescribe.
    fn on_sides(&self, region: &Region) -> Vec<Option<Xy>> {
        let (triangles, mut given) = (&self.triangles, vec![None; self.triangles.points.len()]);
        for (side, rim) in triangles.rims.iter().enumerate() {
            for edges in rim.windows(2) {
                let along = add(unit(triangles.vector(edges[0])), unit(triangles.vector(edges[1])));
                given[triangles.tails[edges[1]]] = Some(fourfold(unit(along)));
            }
            // Half way between the two sides, by the angle that the triangles have there.
            let arriving = triangles.vector(*triangles.rims[region.previous(side)].last().unwrap_or(&rim[0]));
            let (leaving, angle) = (unit(triangles.vector(rim[0])), region.sides[side].angle);
            let drawn = angle + plane::angle(Rotation::by(angle).of(leaving), scale(arriving, -1.0));
            let excess = drawn.max(0.02) - self.quarters[side] as f64 * FRAC_PI_2;
            given[triangles.tails[rim[0]]] = Some(Rotation::by(2.0 * excess).of(fourfold(leaving)));
        }
        given
    }

    /// Those, and the crosses next to each corner, which keep singularities out of it.
    fn round_corners(&self, region: &Region) -> Vec<Option<Xy>> {
        let mut given = self.on_sides(region);
        for side in (0..region.sides.len()).filter(|&side| !is_acute(region, side)) {
            for (angle, edge) in self.triangles.fan(side) {
                given[self.triangles.ends(edge)[1]].get_or_insert(self.in_corner(region, side, angle));
            }
        }
        given
    }

    /// Lets each corner take up a singularity beside it, where it can. False if none has one.
    fn absorb_into_corners(&mut self, region: &Region) -> bool {
        let mut is_any = false;
        for (number, side) in region.sides.iter().enumerate().filter(|&(side, _)| !is_acute(region, side)) {
            let winding: isize = self.triangles.fan(number).iter().map(|&(_, edge)| self.winding(edge / 3)).sum();
            let quarters = self.quarters[number].saturating_add_signed(-winding);
            let is_free = side.partner.is_none() && region.sides[region.previous(number)].partner.is_none();
            if is_free && (side.angle.to_degrees() / quarters as f64 - 90.0).abs() < TOLERATED_SKEW {
                self.quarters[number] = quarters;
            }
            is_any |= winding != 0;
        }
        is_any
    }

    /// Returns the diagonal.
    fn assemble_laplacian(&self, matrix: &mut Matrix) -> Vec<f64> {
        let (triangles, mut diagonal) = (&self.triangles, vec![0.0; self.triangles.points.len()]);
        matrix.clear();
        for edge in 0..triangles.tails.len() {
            let weight = half_cotangent(triangles, edge);
            matrix.couple(triangles.ends(edge), weight);
            triangles.ends(edge).into_iter().for_each(|end| diagonal[end] += weight);
        }
        diagonal
    }

    /// Steps of (L + m) z' = m z / |z|, from z = 0.
    fn diffuse(&mut self, matrix: &mut Matrix, given: &[Option<Xy>], inertia: f64) {
        let diagonal = self.assemble_laplacian(matrix);
        let masses: Vec<f64> =
            given.iter().zip(diagonal).map(|(given, own)| given.map_or(inertia * own, |_| HELD)).collect();
        masses.iter().enumerate().for_each(|(point, &mass)| matrix.add(point, point, mass));
        matrix.factorise(0.0);
        self.crosses = vec![[0.0; 2]; given.len()];
        for _ in 0..MOST_STEPS {
            let [x, y] = [0, 1].map(|axis| {
                let right = (0..given.len()).map(|at| masses[at] * given[at].unwrap_or(self.crosses[at])[axis]);
                matrix.solve(&right.collect::<Vec<_>>())
            });
            let before = std::mem::replace(&mut self.crosses, x.into_iter().zip(y).map(|z| unit(z.into())).collect());
            if before.iter().zip(&self.crosses).all(|(&old, &new)| dot(old, new) > 0.999) {
                break;
            }
        }
    }

    /// The turn of z along each edge of a triangle.
    fn turns(&self, triangle: usize) -> [f64; 3] {
        let crosses = self.triangles.corners(triangle).map(|corner| self.crosses[corner]);
        [0, 1, 2].map(|corner| plane::angle(crosses[corner], crosses[(corner + 1) % 3]))
    }

    fn winding(&self, triangle: usize) -> isize {
        (self.turns(triangle).iter().sum::<f64>() / TAU).round() as isize
    }

    /// Round it, 4 theta = phase + winding phi; a spoke leaves at each phi where the cross is radial.
    fn singularity(&self, triangle: usize) -> Option<Singularity> {
        let winding = Some(self.winding(triangle)).filter(|&winding| winding != 0)? as f64;
        let corners = self.triangles.corners(triangle);
        let at = scale(corners.map(|corner| self.triangles.points[corner]).into_iter().fold([0.0; 2], add), 1.0 / 3.0);
        let phase_at = |corner: usize| {
            let bearing = plane::angle([1.0, 0.0], subtract(self.triangles.points[corner], at));
            Rotation::by(-winding * bearing).of(self.crosses[corner])
        };
        let (phase, valence) =
            (plane::angle([1.0, 0.0], corners.map(phase_at).into_iter().fold([0.0; 2], add)), 4.0 - winding);
        let spokes = (0..valence as usize).map(|spoke| heading((phase + TAU * spoke as f64) / valence)).collect();
        Some(Singularity { triangle, at, spokes })
    }

    /// e^h, where grad h is grad theta turned to the left, in the sense of least squares.
    fn conformal_factor(&self, matrix: &mut Matrix) -> Vec<f64> {
        let (triangles, mut right) = (&self.triangles, vec![0.0; self.triangles.points.len()]);
        self.assemble_laplacian(matrix);
        matrix.factorise(1e-10);
        for triangle in (0..triangles.count()).filter(|&triangle| self.winding(triangle) == 0) {
            let ([first, _, last], [a, _, c]) =
                (self.turns(triangle), [0, 1, 2].map(|n| triangles.vector(3 * triangle + n)));
            let slope = scale(left_of(subtract(scale(c, first), scale(a, last))), 0.25 / cross(c, a));
            for edge in 3 * triangle..3 * triangle + 3 {
                let (flux, [from, to]) = (
                    half_cotangent(triangles, edge) * dot(left_of(slope), triangles.vector(edge)),
                    triangles.ends(edge),
                );
                right[to] += flux;
                right[from] -= flux;
            }
        }
        matrix.solve(&right).into_iter().map(|h| h.clamp(-50.0, 50.0).exp()).collect()
    }
}

/// Of the angle opposite to an edge. It is kept positive, so that the Laplacian has a maximum principle.
fn half_cotangent(triangles: &Triangles, edge: usize) -> f64 {
    let [a, b] = [Triangles::after(edge), Triangles::before(edge)].map(|other| triangles.vector(other));
    (-0.5 * dot(a, b) / cross(a, b)).clamp(0.01, 100.0)
}

/// The cross of a unit vector.
fn fourfold(direction: Xy) -> Xy {
    let doubled = |[x, y]: Xy| [x * x - y * y, 2.0 * x * y];
    doubled(doubled(direction))
}

/// Such a corner needs a singularity beside it.
fn is_acute(region: &Region, side: usize) -> bool {
    region.sides[side].angle < 0.24 * PI
}

fn usual_quarters(region: &Region, side: usize, wraps: bool) -> usize {
    let (own, before) = (&region.sides[side], &region.sides[region.previous(side)]);
    let is_end = own.name != before.name && !(own.is_wall && before.is_wall);
    let steps = [if is_end { OBLIQUE_END } else { STEPS[0] }, if wraps { WRAPPED } else { STEPS[1] }, STEPS[2]];
    1 + steps.iter().filter(|&&step| own.angle.to_degrees() > step).count()
}
