//! A mesh in space that is one cell thick, and so is known by the faces on its boundary.

use std::collections::BTreeSet;
use std::path::Path;

use super::patch::Patch;
use super::plane_mesh::{Likeness, PlaneMesh};
use rans2d_base::tensor::{dot, norm};
use rans2d_input::foam::Entry;
use rans2d_input::{InputError, Result};
use rans2d_mesh::section::{Layer, Section, Xyz};
use rans2d_mesh::unstructured::poly_mesh::{self, Face, PolyMesh};

pub const MAKE_IT: &str = "make the mesh with OpenFOAM, and import the case again";

pub struct Solid {
    pub points: Vec<Xyz>,
    /// The faces of each run counter-clockwise as seen from outside.
    pub patches: Vec<(Patch, Vec<Face>)>,
    /// The numbers of the cells in each zone.
    pub zones: Vec<(String, Vec<u32>)>,
    /// What an error in the mesh points at.
    pub source: Entry,
}

pub fn cross(a: Xyz, b: Xyz) -> Xyz {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

/// a + factor b.
pub fn plus(a: Xyz, factor: f64, b: Xyz) -> Xyz {
    [0, 1, 2].map(|axis| a[axis] + factor * b[axis])
}

pub fn minus(a: Xyz, b: Xyz) -> Xyz {
    plus(a, -1.0, b)
}

pub fn unit(a: Xyz) -> Xyz {
    a.map(|part| part / norm(a))
}

/// Turned about a unit `axis` through the origin, by Rodrigues's formula.
pub fn turned(point: Xyz, axis: Xyz, angle: f64) -> Xyz {
    let across = cross(axis, point);
    plus(plus(point, angle.sin(), across), 1.0 - angle.cos(), cross(axis, across))
}

impl Solid {
    /// With the files that it is read from.
    pub fn read(folder: &Path) -> Result<(Self, Vec<std::path::PathBuf>)> {
        let PolyMesh { points, patches, zones, boundary, files } = poly_mesh::read(folder)?;
        let declared = |(entry, faces): (&Entry, _)| Ok((Patch::declared(entry.key(), entry)?, faces));
        let patches = boundary.entries().iter().zip(patches).map(declared).collect::<Result<_>>()?;
        let source = boundary.entries().first().unwrap_or(&boundary).clone();
        Ok((Self { points, patches, zones, source }, files))
    }

    /// Adds its image in a plane, as `mirrorMesh` does. The faces in that plane vanish.
    pub fn mirror(&mut self, origin: Xyz, normal: Xyz, tolerance: f64) {
        let mut images: Vec<u32> = (0..self.points.len() as u32).collect();
        for image in &mut images {
            let point = self.points[*image as usize];
            let height = dot(minus(point, origin), normal);
            if height.abs() > tolerance {
                *image = self.points.len() as u32;
                self.points.push(plus(point, -2.0 * height, normal));
            }
        }
        let cells = self.patches.iter().flat_map(|patch| &patch.1).map(|face| face.cell + 1).max().unwrap_or(0);
        for (_, faces) in &mut self.patches {
            faces.retain(|face| face.nodes.iter().any(|&node| images[node as usize] != node));
            let image = |face: &Face| Face {
                nodes: face.nodes.iter().rev().map(|&node| images[node as usize]).collect(),
                cell: face.cell.saturating_add(cells),
            };
            faces.extend(faces.iter().map(image).collect::<Vec<_>>());
        }
        for (_, zone) in &mut self.zones {
            zone.extend(zone.iter().map(|cell| cell.saturating_add(cells)).collect::<Vec<_>>());
        }
    }

    fn section(&self) -> Result<Section> {
        let listed = self.patches.iter().map(|(patch, faces)| (&*patch.name, &*patch.kind, &faces[..]));
        let elements = poly_mesh::elements(self.points.clone(), &listed.collect::<Vec<_>>(), &[]);
        elements.plane_section(self.source.file_name()).map_err(|error| {
            let is_thin = |section: &Section| {
                self.patches.iter().any(|(patch, faces)| {
                    let is_flat = |face: &Face| {
                        face.nodes
                            .iter()
                            .map(|&node| section.layer(self.points[node as usize]))
                            .all(|own| own != Layer::Back)
                    };
                    ["empty", "wedge"].contains(&&*patch.kind) && faces.iter().any(is_flat)
                })
            };
            match Section::candidates(&self.points).iter().any(|section| section.depth() > 0.0 && is_thin(section)) {
                true => self.uneven(),
                false => error,
            }
        })
    }

    fn uneven(&self) -> InputError {
        self.source.error(
            "the mesh is one cell thick, but the nodes of its front and its back differ",
            "give both the same vertices, curved edges and gradings: `edgeGrading` has an entry for each",
        )
    }

    /// The cells are the faces in the front.
    pub fn flatten(self) -> Result<PlaneMesh> {
        let section = self.section()?;
        let layers: Vec<Layer> = self.points.iter().map(|&point| section.layer(point)).collect();
        let has = |layer: Layer, nodes: &[u32]| nodes.iter().any(|&node| layers[node as usize] == layer);
        let is_in_front = |nodes: &[u32]| has(Layer::Front, nodes) && !has(Layer::Back, nodes);
        let (mut fronts, mut patches) = (Vec::new(), Vec::new());
        for (mut patch, faces) in self.patches {
            for face in faces {
                if has(Layer::Front, &face.nodes) != has(Layer::Back, &face.nodes) {
                    patch.is_in_plane = true;
                    fronts.extend(is_in_front(&face.nodes).then_some(face));
                } else {
                    // Two faces of a cell run along their common edge in opposite directions.
                    let edges = PlaneMesh::edges_of(&face.nodes).filter(|ends| is_in_front(ends));
                    patch.edges.extend(edges.map(|[from, to]| [to, from]));
                }
            }
            patches.push(patch);
        }
        fronts.sort_by_key(|face| face.cell);
        let zone = |(name, cells): (String, Vec<u32>)| {
            let cells: BTreeSet<u32> = cells.into_iter().collect();
            (name, Ok((0..fronts.len()).filter(|&cell| cells.contains(&fronts[cell].cell)).collect()))
        };
        let zones = self.zones.into_iter().map(zone).collect();
        let points = self.points.iter().map(|&point| section.place(point)).collect();
        let cells = fronts.into_iter().map(|face| face.nodes).collect();
        Ok(PlaneMesh {
            points,
            cells,
            patches,
            zones,
            section,
            source: self.source,
            files: Vec::new(),
            likeness: Likeness::Same,
        }
        .oriented())
    }
}
