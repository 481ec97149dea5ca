//! The mesh as the new case has it: its files, and its keys.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::PathBuf;

use super::plane_mesh::{Likeness, PlaneMesh};
use crate::import::keys::{Keys, rounded};
use crate::import::notes::Notes;
use rans2d_mesh::plane;
use rans2d_mesh::unstructured::{AXIS, Quads, find_blocks};

/// Where the new case expects a copy of the case's own mesh.
pub const MESH_FOLDER: &str = "polyMesh";
/// Any other is written in the plane, in Gmsh's format.
const MESH_FILE: &str = "mesh.msh";
/// Quadrilaterals are free if they fall into more blocks than this, with fewer cells in each than the next.
const FEW_BLOCKS: usize = 50;
const SMALL_BLOCK: usize = 16;

pub struct Export {
    /// The sections for the mesh.
    pub keys: String,
    /// The files to copy into [`MESH_FOLDER`], or else the name and the text of the one to write.
    pub copies: Vec<PathBuf>,
    pub written: Option<(String, String)>,
    /// Whether its cells are ours.
    pub is_remeshed: bool,
}

impl PlaneMesh {
    /// The edges on the axis of a wedge, which has no faces there.
    pub fn axis(&self) -> Vec<[u32; 2]> {
        let edges = self.cells.iter().filter(|_| self.section.is_wedge()).flat_map(|cell| Self::edges_of(cell));
        edges.filter(|&edge| self.middle(edge)[1] == 0.0).collect()
    }

    /// `boundaries` and `zones` are those that the case defines.
    pub fn export(&self, boundaries: &[(String, Keys)], zones: &[(String, BTreeSet<usize>)], notes: &Notes) -> Export {
        let axis = self.axis();
        let edges_of = |name: &str| {
            self.patch(name).filter(|own| name != AXIS || !own.edges.is_empty()).map_or(&axis[..], |own| &own.edges)
        };
        let lines: Vec<(&str, &[[u32; 2]])> = boundaries.iter().map(|(name, _)| (&**name, edges_of(name))).collect();
        let is_copied = !self.files.is_empty() && zones.is_empty();
        let file = Keys::default().with_text("file", if is_copied { MESH_FOLDER } else { MESH_FILE });
        let geometry = if self.section.is_wedge() { "axisymmetric" } else { "planar" };
        let geometry = Keys::default().with_text("geometry", geometry);
        let flaw = self.irregularity(&lines);
        let is_remeshed = flaw.is_some() || self.likeness == Likeness::Outline;
        let keys = match flaw {
            _ if self.likeness == Likeness::Outline => {
                notes.differs("the mesh is rans2d's own, in place of snappyHexMesh's: it fills a cut through the same surfaces, without their refinement and layers. `rans2d study grid` tells how good it is");
                geometry.section("mesh") + &file.section("[mesh.outline]")
            }
            None => file.and(geometry).section("mesh"),
            Some(flaw) => {
                let walls = boundaries.iter().filter(|(_, keys)| keys.is_of_type("wall"));
                let height = self.wall_cell(walls.flat_map(|(name, _)| edges_of(name)));
                let kept = height.map_or(String::new(), |own| {
                    format!(", with the median height of its wall cells, {}", rounded(own))
                });
                notes.differs(format!("{flaw}, so a new mesh is made from the boundary{kept}"));
                geometry.with_nonzero("wall_cell", rounded(height.unwrap_or(0.0))).section("mesh")
                    + &file.section("[mesh.outline]")
            }
        };
        match is_copied {
            true => Export { keys, is_remeshed, copies: self.files.clone(), written: None },
            false => Export {
                keys,
                is_remeshed,
                copies: Vec::new(),
                written: Some((MESH_FILE.into(), self.gmsh(&lines, zones))),
            },
        }
    }

    /// Why the cells make no blocks to solve on.
    fn irregularity(&self, lines: &[(&str, &[[u32; 2]])]) -> Option<String> {
        let cells: Vec<[u32; 4]> = self.cells.iter().flat_map(|cell| cell[..].try_into()).collect();
        if cells.len() < self.cells.len() {
            return Some(format!(
                "{} of the {} cells are not quadrilaterals",
                self.cells.len() - cells.len(),
                self.cells.len()
            ));
        }
        let named_edges =
            (0..).zip(lines).flat_map(|(name, line)| line.1.iter().map(move |&edge| (edge, name))).collect();
        let names = lines.iter().map(|line| line.0.into()).collect();
        let quads = Quads { points: self.points.clone(), cells, names, named_edges, ..Quads::default() };
        let blocks = find_blocks("", &quads, &|_| true).map_or(usize::MAX, |found| found.0.len());
        (blocks > FEW_BLOCKS.max(self.cells.len() / SMALL_BLOCK))
            .then(|| "the quadrilaterals do not lie in blocks".into())
    }

    /// The median of twice the distance from a wall to the centre of its cell.
    fn wall_cell<'a>(&self, edges: impl Iterator<Item = &'a [u32; 2]>) -> Option<f64> {
        let owners = self.owners();
        let height = |&edge: &[u32; 2]| {
            let offset = plane::subtract(self.middle(edge), self.centre(*owners.get(&edge)?));
            Some(2.0 * plane::dot(offset, plane::unit(self.normal(edge))))
        };
        let mut heights: Vec<f64> = edges.filter_map(height).filter(|height| *height > 0.0).collect();
        heights.sort_by(f64::total_cmp);
        heights.get(heights.len() / 2).copied()
    }

    /// In version 2.2, with the nodes of the front alone.
    fn gmsh(&self, lines: &[(&str, &[[u32; 2]])], zones: &[(String, BTreeSet<usize>)]) -> String {
        let mut numbers = vec![0; self.points.len()];
        let (mut nodes, mut elements) = (Vec::new(), Vec::new());
        let mut add = |group: usize, corners: &[u32]| {
            let mut element = format!("{} {} 2 {group} {group}", elements.len() + 1, corners.len() - 1);
            for &corner in corners {
                let ([x, y], number) = (self.points[corner as usize], &mut numbers[corner as usize]);
                if *number == 0 {
                    *number = nodes.len() + 1;
                    nodes.push(format!("{number} {x:?} {y:?} 0"));
                }
                _ = write!(element, " {number}");
            }
            elements.push(element);
        };
        let groups: BTreeMap<usize, usize> = (lines.len() + 1..)
            .zip(zones)
            .flat_map(|(group, zone)| zone.1.iter().map(move |&cell| (cell, group)))
            .collect();
        for (cell, corners) in self.cells.iter().enumerate() {
            let group = groups.get(&cell).copied().unwrap_or(0);
            match corners.len() {
                3 | 4 if self.likeness != Likeness::Outline => add(group, corners),
                // Only the outline of such a mesh is used.
                _ => corners.windows(2).skip(1).for_each(|pair| add(group, &[corners[0], pair[0], pair[1]])),
            }
        }
        (1..).zip(lines).for_each(|(group, line)| line.1.iter().for_each(|edge| add(group, edge)));
        let named = lines.iter().map(|line| (1, line.0)).chain(zones.iter().map(|zone| (2, &*zone.0)));
        let names =
            (1..).zip(named).map(|(group, (dimension, name))| format!("{dimension} {group} \"{name}\"")).collect();
        let section =
            |(name, rows): (&str, Vec<String>)| format!("${name}\n{}\n{}\n$End{name}\n", rows.len(), rows.join("\n"));
        let sections = [("PhysicalNames", names), ("Nodes", nodes), ("Elements", elements)].map(section);
        format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{}", sections.concat())
    }
}
