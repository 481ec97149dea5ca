//! The constrained Delaunay triangles of a region, cut open along its thin walls.

use std::collections::BTreeMap;

use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::sampling::{self, Piece};
use crate::fault::{Fault, FaultKind};
use crate::region::Region;
use crate::sparse::EdgeIndex;
use rans2d_mesh::plane::{self, cross, distance, subtract};
use rans2d_mesh::{DisjointSets, Xy};

/// Edge 3 t + i of triangle t runs from its corner i to the next, counter-clockwise.
pub struct Triangles {
    pub points: Vec<Xy>,
    /// The point at which each edge starts.
    pub tails: Vec<usize>,
    pub beyond: Vec<Beyond>,
    /// The mean length of the edges at each point.
    pub sizes: Vec<f64>,
    /// The edges along each side.
    pub rims: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub enum Beyond {
    Edge(usize),
    Side { side: usize, fractions: [f64; 2] },
}

struct Site {
    at: Point2<f64>,
    number: usize,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.at
    }
}

impl Triangles {
    pub fn of(region: &Region, fineness: f64) -> Result<Self, Fault> {
        let pieces = sampling::on_sides(region, fineness)?;
        let (mut points, mut numbers) = (Vec::new(), BTreeMap::new());
        let mut number_of = |point: Xy| {
            *numbers.entry(point.map(|part| (part + 0.0).to_bits())).or_insert_with(|| {
                points.push(point);
                points.len() - 1
            })
        };
        let rim: Vec<[usize; 2]> = pieces.iter().map(|piece| piece.ends.map(&mut number_of)).collect();
        points.extend(sampling::between_sides(&pieces));
        let all = delaunay(&points, &rim);
        Self::within(&points, &all, &rim, &pieces).map_err(|at| region.fault(FaultKind::Crossing, at))
    }

    /// Those of `all` the edges' triangles that lie to the left of the `rim`. The error is where that fails.
    fn within(points: &[Xy], all: &[[usize; 2]], rim: &[[usize; 2]], pieces: &[Piece]) -> Result<Self, Xy> {
        let (edges, on_rim) = (EdgeIndex::new(points.len(), all), EdgeIndex::new(points.len(), rim));
        let inside = |ends: [usize; 2]| edges.find(ends).ok_or(points[ends[0]]);
        let mut open = rim.iter().map(|&ends| inside(ends)).collect::<Result<Vec<_>, _>>()?;
        let (mut kept, mut places) = (Vec::new(), vec![usize::MAX; all.len()]);
        while let Some(first) = open.pop().map(|edge| edge - edge % 3) {
            for edge in (first..first + 3).take(if places[first] == usize::MAX { 3 } else { 0 }) {
                places[edge] = kept.len();
                kept.push(all[edge]);
                if on_rim.find(all[edge]).is_none() {
                    open.push(inside([all[edge][1], all[edge][0]])?);
                }
            }
        }
        let beyond_edge = |&[from, to]: &[usize; 2]| match on_rim.find([from, to]) {
            Some(piece) => Ok(Beyond::Side { side: pieces[piece].side, fractions: pieces[piece].fractions }),
            None if on_rim.find([to, from]).is_some() => Err(points[from]),
            None => inside([to, from]).map(|edge| Beyond::Edge(places[edge])),
        };
        let beyond = kept.iter().map(beyond_edge).collect::<Result<_, _>>()?;
        let mut rims = vec![Vec::new(); pieces[pieces.len() - 1].side + 1];
        for (piece, &ends) in pieces.iter().zip(rim) {
            rims[piece.side].push(places[inside(ends)?]);
        }
        let mut triangles = Self { points: Vec::new(), tails: Vec::new(), beyond, sizes: Vec::new(), rims };
        triangles.number_fans(&kept.iter().map(|ends| points[ends[0]]).collect::<Vec<_>>());
        Ok(triangles)
    }

    /// Gives a point of its own to each fan of triangles round one of the edges' `starts`.
    fn number_fans(&mut self, starts: &[Xy]) {
        let (mut fans, mut counts) = (DisjointSets::new(starts.len()), Vec::new());
        for edge in 0..starts.len() {
            if let Beyond::Edge(twin) = self.beyond[edge] {
                fans.unite(edge as u32, Self::after(twin) as u32);
            }
        }
        for (edge, &start) in starts.iter().enumerate() {
            let first = fans.first(edge as u32) as usize;
            self.tails.push(if first == edge { self.points.len() } else { self.tails[first] });
            if first == edge {
                self.points.push(start);
                self.sizes.push(0.0);
                counts.push(0.0);
            }
            let others = [Self::after(edge), Self::before(edge)];
            self.sizes[self.tails[edge]] += others.iter().map(|&other| distance(start, starts[other])).sum::<f64>();
            counts[self.tails[edge]] += 2.0;
        }
        self.sizes.iter_mut().zip(counts).for_each(|(size, count)| *size /= count);
    }

    pub fn after(edge: usize) -> usize {
        edge - edge % 3 + (edge + 1) % 3
    }

    pub fn before(edge: usize) -> usize {
        edge - edge % 3 + (edge + 2) % 3
    }

    pub fn count(&self) -> usize {
        self.tails.len() / 3
    }

    pub fn corners(&self, triangle: usize) -> [usize; 3] {
        [0, 1, 2].map(|corner| self.tails[3 * triangle + corner])
    }

    pub fn ends(&self, edge: usize) -> [usize; 2] {
        [self.tails[edge], self.tails[Self::after(edge)]]
    }

    pub fn vector(&self, edge: usize) -> Xy {
        let [from, to] = self.ends(edge);
        subtract(self.points[to], self.points[from])
    }

    /// The edges that leave the corner at the start of a side, counter-clockwise from that side. Each comes after
    /// its angle from the side.
    pub fn fan(&self, side: usize) -> Vec<(f64, usize)> {
        let mut fan = vec![(0.0, self.rims[side][0])];
        while let (angle, edge) = fan[fan.len() - 1]
            && let Beyond::Edge(next) = self.beyond[Self::before(edge)]
        {
            fan.push((angle + plane::angle(self.vector(edge), self.vector(next)), next));
        }
        fan
    }

    /// The corners of a triangle, each with its barycentric weight at `point` or at a place near it in the triangle.
    pub fn weights(&self, triangle: usize, point: Xy) -> [(usize, f64); 3] {
        let corners = self.corners(triangle);
        let offsets = corners.map(|corner| subtract(self.points[corner], point));
        let areas = [0, 1, 2].map(|n| cross(offsets[(n + 1) % 3], offsets[(n + 2) % 3]).max(f64::MIN_POSITIVE));
        [0, 1, 2].map(|n| (corners[n], areas[n] / (areas[0] + areas[1] + areas[2])))
    }
}

/// The edges of each triangle in turn. An edge of the `rim` that crosses another is missing.
fn delaunay(points: &[Xy], rim: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let site = |(number, &[x, y]): (usize, &Xy)| Site { at: spade::mitigate_underflow(Point2::new(x, y)), number };
    let sites = points.iter().enumerate().map(site).collect();
    let Ok(mesh) = ConstrainedDelaunayTriangulation::<Site>::try_bulk_load_cdt(sites, rim.into(), |_| ()) else {
        return Vec::new();
    };
    let mut edges = Vec::new();
    for face in mesh.inner_faces() {
        let [a, b, c] = face.vertices().map(|vertex| vertex.data().number);
        edges.extend([[a, b], [b, c], [c, a]]);
    }
    edges
}
