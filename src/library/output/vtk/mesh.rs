//! `mesh.vtu`, and the numbers by which a case file and the messages know a cell.

use vtkio::model::CellType;

use super::document::Document;
use crate::post::MeshSurvey;
use rans2d_mesh::Mesh;

/// Each cell's block, i and j, counted from 1; and if the mesh has zones, its zone from 1, or else 0.
pub fn cell_numbers(mesh: &Mesh) -> Vec<(&'static str, Vec<i32>)> {
    let [mut block, mut i, mut j] = [(); 3].map(|()| Vec::with_capacity(mesh.cell_count()));
    for (number, [columns, rows]) in (1..).zip(mesh.blocks.iter().map(|block| block.cells)) {
        for row in 1..=rows as i32 {
            i.extend(1..=columns as i32);
            j.resize(i.len(), row);
        }
        block.resize(i.len(), number);
    }
    let mut numbers = vec![("block", block), ("i", i), ("j", j)];
    if !mesh.zones.is_empty() {
        numbers.push(("zone", mesh.cell_zones().map(|zone| zone.map_or(0, |zone| zone as i32 + 1)).collect()));
    }
    numbers
}

pub fn mesh_file(mesh: &Mesh, survey: &MeshSurvey) -> Document {
    let mut document = Document::new(&mesh.points, CellType::Quad, &mesh.quads());
    cell_numbers(mesh).into_iter().for_each(|(name, numbers)| document.cell_array(name, 1, numbers));
    survey.measures.iter().for_each(|measure| document.cell_array(measure.name, 1, measure.values.clone()));
    document
}
