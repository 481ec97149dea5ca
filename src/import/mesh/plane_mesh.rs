//! Cells of any shape in the plane, with their patches and zones.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;

use super::patch::Patch;
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term};
use rans2d_mesh::section::{Section, Xyz, others};
use rans2d_mesh::{Xy, plane};

/// How much of OpenFOAM's mesh one of ours has.
#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    Same,
    /// The same cells, with the faces of its patches in another order.
    Renumbered,
    /// Only its boundary. The cells are the loops of that, and run clockwise round holes.
    Outline,
}

pub struct PlaneMesh {
    pub points: Vec<Xy>,
    /// Counter-clockwise, and in OpenFOAM's order.
    pub cells: Vec<Vec<u32>>,
    pub patches: Vec<Patch>,
    /// The cells of each. One that cannot be made is an error only if it is needed.
    pub zones: BTreeMap<String, Result<BTreeSet<usize>>>,
    pub section: Section,
    /// What an error in the mesh points at.
    pub source: Entry,
    /// Those of the case's `polyMesh`, as long as this is that mesh unchanged.
    pub files: Vec<PathBuf>,
    pub likeness: Likeness,
}

impl PlaneMesh {
    pub fn edges_of(corners: &[u32]) -> impl Iterator<Item = [u32; 2]> {
        (0..corners.len()).map(|corner| [corners[corner], corners[(corner + 1) % corners.len()]])
    }

    /// Turns a mesh whose cells run clockwise.
    pub(super) fn oriented(mut self) -> Self {
        if self.cells.iter().map(|cell| self.area(cell)).sum::<f64>() < 0.0 {
            self.cells.iter_mut().for_each(|cell| cell.reverse());
            self.patches.iter_mut().flat_map(|patch| &mut patch.edges).for_each(|edge| edge.reverse());
        }
        self
    }

    pub fn ends(&self, edge: [u32; 2]) -> [Xy; 2] {
        edge.map(|node| self.points[node as usize])
    }

    pub fn middle(&self, edge: [u32; 2]) -> Xy {
        let [from, to] = self.ends(edge);
        plane::between(from, to, 0.5)
    }

    /// Outwards, and as long as the edge.
    pub fn normal(&self, edge: [u32; 2]) -> Xy {
        let [from, to] = self.ends(edge);
        plane::left_of(plane::subtract(from, to))
    }

    /// For a unit depth, or of the whole ring.
    pub fn surface(&self, patch: &Patch) -> f64 {
        patch.edges.iter().map(|&edge| plane::length(self.normal(edge)) * self.span(self.middle(edge))).sum()
    }

    /// Likewise.
    pub fn volume(&self, cells: &BTreeSet<usize>) -> f64 {
        cells.iter().map(|&cell| self.area(&self.cells[cell]) * self.span(self.centre(cell))).sum()
    }

    fn span(&self, point: Xy) -> f64 {
        if self.section.is_wedge() { std::f64::consts::TAU * point[1] } else { 1.0 }
    }

    /// The centroid of a patch.
    pub fn place(&self, patch: &Patch) -> Xy {
        let lengths = || patch.edges.iter().map(|&edge| plane::length(self.normal(edge)));
        let moments = patch.edges.iter().zip(lengths()).map(|(&edge, length)| plane::scale(self.middle(edge), length));
        plane::scale(moments.fold([0.0; 2], plane::add), 1.0 / lengths().sum::<f64>())
    }

    /// The triangles that fan out from the first corner: the area and the centroid of each.
    fn fan(&self, cell: &[u32]) -> impl Iterator<Item = (f64, Xy)> {
        cell.windows(2).map(move |pair| {
            let [a, b, c] = [cell[0], pair[0], pair[1]].map(|node| self.points[node as usize]);
            let area = 0.5 * plane::cross(plane::subtract(b, a), plane::subtract(c, a));
            (area, plane::scale(plane::add(a, plane::add(b, c)), 1.0 / 3.0))
        })
    }

    pub(super) fn area(&self, cell: &[u32]) -> f64 {
        self.fan(cell).map(|triangle| triangle.0).sum()
    }

    pub fn centre(&self, cell: usize) -> Xy {
        let moments = self.fan(&self.cells[cell]).map(|(area, centre)| plane::scale(centre, area));
        plane::scale(moments.fold([0.0; 2], plane::add), 1.0 / self.area(&self.cells[cell]))
    }

    /// The cell to the left of each edge.
    pub fn owners(&self) -> HashMap<[u32; 2], usize> {
        self.cells
            .iter()
            .enumerate()
            .flat_map(|(cell, own)| Self::edges_of(own).map(move |edge| (edge, cell)))
            .collect()
    }

    pub fn patch(&self, name: &str) -> Option<&Patch> {
        self.patches.iter().find(|patch| patch.name == name)
    }

    /// The cells of the zone that `entry` names.
    pub fn zone(&self, entry: &Entry) -> Result<BTreeSet<usize>> {
        match (entry.word()?, self.zones.get(entry.word()?)) {
            (_, Some(zone)) => zone.clone(),
            ("all", None) => Ok((0..self.cells.len()).collect()),
            (name, None) => Err(entry.error(
                format!("the mesh has no cell zone `{name}`"),
                "name it in a block of blockMeshDict or in system/topoSetDict, or make it with OpenFOAM",
            )),
        }
    }

    /// The point in space, halfway through the depth, that stands for one in the plane.
    pub fn in_space(&self, [x, y]: [Term; 2]) -> [Term; 3] {
        let mut point = [Term::ZERO; 3];
        match self.section {
            Section::Slab { normal, levels: [low, high] } => {
                let [first, second] = others(normal);
                (point[first], point[second], point[normal]) = (x, y, (0.5 * (low + high)).into());
            }
            Section::Wedge { axis, middle, .. } => {
                let [cosine, sine] = middle.map(|part| (1e9 * part).round() / 1e9);
                (point[axis], point[(axis + 1) % 3], point[(axis + 2) % 3]) = (x, y.clone() * cosine, y * sine);
            }
        }
        point
    }

    pub fn lifted(&self, point: Xy) -> Xyz {
        self.in_space(point.map(Term::from)).map(|part| part.as_number().unwrap_or_default())
    }

    /// A vector in space, by our components.
    pub fn in_plane(&self, vector: &[Term]) -> Vec<Term> {
        if let [Term::Number(x), Term::Number(y), Term::Number(z)] = vector {
            return self.section.vector([*x, *y, *z]).map(Term::from).into();
        }
        let bases = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|basis| self.section.vector(basis));
        let component = |ours: usize| {
            vector.iter().zip(bases).fold(Term::ZERO, |sum, (part, basis)| sum + part.clone() * basis[ours])
        };
        (0..3).map(component).collect()
    }
}
