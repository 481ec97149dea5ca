//! The faces round the rim of each block, while the mesh is put together.

use super::{EdgeFace, Mesh, MeshError, Motion, Side, Xy, plane};

#[derive(Clone, Debug)]
pub struct RimFace {
    pub edge: EdgeFace,
    /// The (i, j) of the cell behind it.
    pub cell: [usize; 2],
    /// From the first to the second, the fluid is on the left.
    pub ends: [u32; 2],
    /// The cell's area over the face's length.
    pub depth: f64,
    pub patch: Option<usize>,
    /// The face that it is joined to, and the motion that lays that face on this one.
    pub partner: Option<(usize, Motion)>,
}

impl RimFace {
    pub fn centre(&self, mesh: &Mesh) -> Xy {
        let [a, b] = mesh.positions(self.ends);
        plane::between(a, b, 0.5)
    }

    pub fn length(&self, mesh: &Mesh) -> f64 {
        let [a, b] = mesh.positions(self.ends);
        plane::distance(a, b)
    }

    pub fn cell_corners(&self, mesh: &Mesh) -> [Xy; 4] {
        mesh.positions(mesh.blocks[self.edge.block].corners(self.cell))
    }
}

/// In the order of [`EdgeFace`].
pub fn faces(mesh: &Mesh, is_right_handed: &[bool]) -> Vec<RimFace> {
    let mut faces = Vec::new();
    for (number, block) in mesh.blocks.iter().enumerate() {
        for side in Side::ALL {
            let has_fluid_on_left = matches!(side, Side::South | Side::East) == is_right_handed[number];
            faces.extend((0..block.cells[side.direction()]).map(|index| {
                let [a, b] = [index, index + 1].map(|node| block.node(side.node(block.cells, node)));
                let mut face = RimFace {
                    edge: EdgeFace { block: number, side, index },
                    cell: side.cell(block.cells, index),
                    ends: if has_fluid_on_left { [a, b] } else { [b, a] },
                    depth: 0.0,
                    patch: None,
                    partner: None,
                };
                face.depth = plane::signed_area(face.cell_corners(mesh)).abs() / face.length(mesh);
                face
            }));
        }
    }
    faces
}

/// Puts on the axis the points that CAD or rounding left beside it, and refuses those beyond it.
pub fn snap_to_axis(mesh: &mut Mesh, faces: &[RimFace]) -> Result<(), MeshError> {
    let largest_radius = mesh.bounds()[1][1];
    let mut on_axis = Vec::new();
    for face in faces {
        let radii = face.cell_corners(mesh).map(|corner| corner[1]);
        let height = radii.into_iter().fold(f64::MIN, f64::max) - radii.into_iter().fold(f64::MAX, f64::min);
        let height = height.min(face.depth.max(face.length(mesh)));
        let tolerance = (1e-4 * largest_radius).max(0.01 * height).min(0.25 * height);
        on_axis.extend(face.ends.into_iter().filter(|&end| mesh.points[end as usize][1].abs() <= tolerance));
    }
    for point in on_axis {
        mesh.points[point as usize][1] = 0.0;
    }
    let ends = faces.iter().map(|face| (face.edge.block, mesh.points[face.ends[0] as usize]));
    match ends.filter(|(_, point)| point[1] < 0.0).min_by(|a, b| a.1[1].total_cmp(&b.1[1])) {
        Some((block, near)) => Err(MeshError::NegativeRadius { block, near }),
        None => Ok(()),
    }
}
