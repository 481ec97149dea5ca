//! A mesh of Gmsh's that is one cell thick. Its physical surfaces are the patches, and its volumes the zones.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::source::MeshFile;
use crate::import::mesh::plane_mesh::{Likeness, PlaneMesh};
use rans2d_input::Result;
use rans2d_mesh::unstructured::{Elements, Flattened};

pub fn flatten_gmsh(mut elements: Elements, file: &MeshFile) -> Result<PlaneMesh> {
    elements.choose_zones(&|_| true);
    let (Flattened { quads, section, names_in_planes }, cells) = elements.in_plane(file.file.name())?;
    if section.depth() == 0.0 {
        return Err(file.source.error("this mesh has no volumes", "extrude it by one layer, as `gmshToFoam` needs"));
    }
    let mut zones: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
    for (cell, zone) in (0..cells.len()).filter_map(|cell| Some((cell, quads.zone(cell)?))) {
        zones.entry(zone.into()).or_default().insert(cell);
    }
    let mut mesh = PlaneMesh {
        points: quads.points,
        cells: cells.into_iter().map(Vec::from).collect(),
        patches: Vec::new(),
        zones: zones.into_iter().map(|(name, cells)| (name, Ok(cells))).collect(),
        section,
        source: file.source.clone(),
        files: Vec::new(),
        likeness: Likeness::Renumbered,
    };
    for cell in 0..mesh.cells.len() {
        if mesh.area(&mesh.cells[cell]) < 0.0 {
            mesh.cells[cell].reverse();
        }
    }
    let (owners, axis) = (mesh.owners(), mesh.axis().into_iter().collect::<HashSet<_>>());
    let is_open = |&[from, to]: &[u32; 2]| !owners.contains_key(&[to, from]) && !axis.contains(&[from, to]);
    let mut open: BTreeSet<[u32; 2]> = owners.keys().copied().filter(is_open).collect();
    let mut named: BTreeMap<&str, Vec<[u32; 2]>> = names_in_planes.iter().map(|name| (&**name, Vec::new())).collect();
    for &([from, to], name) in &quads.named_edges {
        if let Some(edge) = open.take(&[from, to]).or_else(|| open.take(&[to, from])) {
            named.entry(&quads.names[name as usize]).or_default().push(edge);
        }
    }
    named.entry("defaultFaces").or_default().extend(open);
    for (name, edges) in named {
        let mut patch = file.patch(name, "patch")?;
        (patch.edges, patch.is_in_plane) = (edges, names_in_planes.contains(name));
        mesh.patches.push(patch);
    }
    Ok(mesh)
}
