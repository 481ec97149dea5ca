//! The region to mesh, by its sides.

mod faces;
mod fills;
mod naming;
mod network;
mod periodic;
mod side;
mod upright;

use std::f64::consts::PI;

use faces::Faces;
use fills::Fill;
pub use naming::{Boundaries, Role};
use network::Network;
pub(crate) use network::{SWEEP, crossing};
pub(crate) use side::Side;
pub(crate) use upright::Upright;

use crate::fault::{Fault, FaultKind};
use crate::stroke::Stroke;
use rans2d_mesh::{DisjointSets, Xy, plane};

/// In degrees: two pieces that meet with less of a kink are one side,
const SMOOTH: f64 = 1.0;
/// and so are the facets of a curve: a row of so many kinks, each less than this.
const FACETS: (usize, f64) = (5, 16.0);

pub struct Region {
    pub(crate) sides: Vec<Side>,
    /// The widest gap that was closed, and its place.
    pub widest_gap: (f64, Xy),
}

impl Region {
    /// The `strokes` may come in any order and run either way; those of one group come together.
    pub fn new(strokes: &[Stroke], boundaries: Boundaries) -> Result<Self, Fault> {
        let mut network = Network::new(strokes)?;
        let faces = Faces::of(&network, strokes)?;
        naming::name_edges(&mut network, &faces, strokes, boundaries)?;
        let is_corner = corners(&network, &faces);
        let (mut sides, mut runs) = (Vec::new(), Vec::new());
        for contour in faces.contours.iter().filter(|contour| faces.fills[contour[0]] != Fill::Nothing) {
            let vertex = |half: usize| network.edges[half / 2].ends[half % 2];
            let first = (0..contour.len()).min_by_key(|&at| (!is_corner[vertex(contour[at])], vertex(contour[at])));
            let mut contour = contour.clone();
            contour.rotate_left(first.unwrap_or(0));
            let own = sides.len();
            for run in contour.chunk_by(|_, &next| !is_corner[vertex(next)]) {
                sides
                    .push(Side { is_ring: !is_corner[vertex(run[0])], ..Side::new(&network, &faces, run, boundaries) });
                runs.push([run[0], run[run.len() - 1]]);
            }
            close_contour(&mut sides, own);
        }
        let mut starting_with = vec![None; faces.fills.len()];
        runs.iter().enumerate().for_each(|(side, run)| starting_with[run[0]] = Some(side));
        sides.iter_mut().zip(runs).for_each(|(side, [_, last])| side.partner = starting_with[last ^ 1]);
        if sides.is_empty() {
            return Err(Fault { kind: FaultKind::Open, at: strokes[0].curve.at(0.0), origin: strokes[0].origin });
        }
        boundaries.periodic.iter().try_for_each(|&names| periodic::pair(&mut sides, names))?;
        Ok(Self { sides, widest_gap: network.widest_gap })
    }

    /// The name of each side that has one, with its origin.
    pub fn names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.sides.iter().filter_map(|side| Some((side.name.as_deref()?, side.origin)))
    }

    pub fn contains(&self, point: Xy) -> bool {
        self.sides.iter().map(|side| faces::windings(&side.line.points, point)).sum::<f64>() > 0.5
    }

    /// The place of each free end of a thin wall, with its origin.
    pub fn free_ends(&self) -> Vec<(Xy, usize)> {
        self.sides.iter().filter(|side| side.angle > 2.0 * PI - 1e-9).map(|side| (side.start, side.origin)).collect()
    }

    /// The number of contours that go round a part of the plain fluid, and not round a hole.
    pub fn parts(&self) -> usize {
        let area = |contour: &[Side]| {
            contour.iter().map(|side| faces::swept_area(&side.line.points, contour[0].start)).sum::<f64>()
        };
        self.sides
            .chunk_by(|a, b| a.contour == b.contour)
            .filter(|contour| contour[0].zone.is_none() && area(contour) > 1e-9 * contour[0].perimeter.powi(2))
            .count()
    }

    /// A fault at this place, charged to the nearest side.
    pub(crate) fn fault(&self, kind: FaultKind, at: Xy) -> Fault {
        let gap = |side: &Side| plane::distance(side.curve.at(side.line.nearest(&side.curve, at)), at);
        let nearest = self.sides.iter().map(|side| (gap(side), side)).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map_or(&self.sides[0], |found| found.1).fault(kind, at)
    }

    /// The side that ends where each one starts.
    pub(crate) fn previous(&self, side: usize) -> usize {
        let Side { contour, .. } = self.sides[side];
        if side > contour { side - 1 } else { (side..).find(|&last| self.sides[last].next == side).unwrap_or(side) }
    }
}

/// Makes one contour of the sides from `first` on.
fn close_contour(sides: &mut [Side], first: usize) {
    let (count, mut station) = (sides.len(), 0.0);
    let perimeter = sides[first..].iter().map(|side| side.curve.length()).sum();
    for (number, side) in sides.iter_mut().enumerate().skip(first) {
        (side.contour, side.station, side.perimeter) = (first, station, perimeter);
        side.next = if number + 1 < count { number + 1 } else { first };
        station += side.curve.length();
    }
}

/// Whether a side ends at each vertex.
fn corners(network: &Network, faces: &Faces) -> Vec<bool> {
    let mut kinks: Vec<f64> = network.degrees().iter().map(|&degree| if degree == 2 { 0.0 } else { 180.0 }).collect();
    let mut names = vec![None; kinks.len()];
    for (half, angle) in faces.angles.iter().enumerate() {
        let (edge, vertex) = (&network.edges[half / 2], network.edges[half / 2].ends[half % 2]);
        let is_renamed = names[vertex].replace(&edge.stroke.name).is_some_and(|other| *other != edge.stroke.name);
        kinks[vertex] = kinks[vertex].max(if is_renamed { 180.0 } else { (angle - PI).abs().to_degrees() });
    }
    let (mut rows, mut counts) = (DisjointSets::new(kinks.len()), vec![0; kinks.len()]);
    for edge in network.edges.iter().filter(|edge| edge.ends.iter().all(|&end| kinks[end] < FACETS.1)) {
        rows.unite(edge.ends[0] as u32, edge.ends[1] as u32);
    }
    let rows: Vec<usize> = (0..kinks.len()).map(|vertex| rows.first(vertex as u32) as usize).collect();
    rows.iter().zip(&kinks).for_each(|(&row, &kink)| counts[row] += usize::from(kink >= SMOOTH));
    kinks.iter().zip(rows).map(|(&kink, row)| kink >= SMOOTH && counts[row] < FACETS.0).collect()
}
