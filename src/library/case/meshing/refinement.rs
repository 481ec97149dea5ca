//! Dividing blocks more or less finely than the case does, with or without the cells beside walls.

use super::zones::ZoneTables;
use crate::case::BoundaryKind;
use crate::case::boundaries::Declarations;
use crate::case::item::Item;
use rans2d_input::Result;
use rans2d_mesh::{Across, DisjointSets, EdgeFace, Mesh, Spacing, plane};

/// The walls whose cells keep their height.
#[derive(PartialEq)]
pub enum Hold<'a> {
    All(bool),
    Only(Vec<&'a str>),
}

impl<'a> Hold<'a> {
    pub fn read(item: Item<'a>, boundaries: &Declarations, zones: ZoneTables) -> Result<Self> {
        let Some(names) = item.list() else { return item.flag().map(Self::All) };
        let wall = |item: Item<'a>| match item.name()? {
            name if is_wall(name, boundaries, zones) => Ok(name),
            name => Err(item.error(
                format!("`{name}` is not a wall"),
                "name boundaries of type `wall` or solid zones, or give true",
            )),
        };
        names.into_iter().map(wall).collect::<Result<_>>().map(Self::Only)
    }

    fn applies_to(&self, wall: &str) -> bool {
        match self {
            Self::All(holds) => *holds,
            Self::Only(walls) => walls.contains(&wall),
        }
    }
}

/// The surface of a solid is a wall of its name.
fn is_wall(name: &str, boundaries: &Declarations, zones: ZoneTables) -> bool {
    boundaries.kind(name) == Some(BoundaryKind::Wall) || zones.is_solid(name)
}

/// How one direction of one block is divided.
#[derive(Clone, Copy, Debug)]
pub struct Division {
    /// As the case gives it.
    pub cells: usize,
    pub factor: f64,
    /// Whether the first and the last cell keep their size.
    pub held: [bool; 2],
}

impl Division {
    fn held_cells(self) -> usize {
        self.held.into_iter().filter(|&held| held).count().min(self.cells)
    }

    /// Halves go to the even count.
    pub fn refined_cells(self) -> usize {
        let free = self.cells - self.held_cells();
        let refined = (free as f64 * self.factor).round_ties_even() as usize;
        refined.max(free.min(1)).saturating_add(self.held_cells())
    }

    /// Where the nodes lie on a side of this `length`, from 0 to 1. `None` if the end cells do not fit.
    pub fn fractions(self, spacing: Spacing, length: f64) -> Option<Vec<f64>> {
        let finer = |size: Option<f64>| size.map(|size| size / self.factor);
        if self.held_cells() == 0 {
            return Spacing { first: finer(spacing.first), last: finer(spacing.last) }
                .fractions(self.refined_cells(), length);
        }
        let given = spacing.fractions(self.cells, length)?;
        if self.held_cells() == self.cells {
            return Some(given);
        }
        let (start, end) = (usize::from(self.held[0]), self.cells - usize::from(self.held[1]));
        let first = finer(spacing.first.and(Some(given[start + 1] - given[start])));
        let last = finer(spacing.last.and(Some(given[end] - given[end - 1])));
        let free_length = given[end] - given[start];
        let free = Spacing { first, last }.fractions(self.refined_cells() - self.held_cells(), free_length)?;
        let inner = free[..free.len() - 1].iter().map(|fraction| given[start] + fraction * free_length);
        Some(given[..start].iter().copied().chain(inner).chain(given[end..].iter().copied()).collect())
    }
}

/// For each block and direction, whether the first and the last layer of cells lies on a held wall, or
/// carries on such a layer of a joined block.
pub fn wall_layers(mesh: &Mesh, hold: &Hold, boundaries: &Declarations, zones: ZoneTables) -> Vec<[[bool; 2]; 2]> {
    let solid = |face: EdgeFace| Some(&mesh.zones[mesh.blocks[face.block].zone?]).filter(|name| zones.is_solid(name));
    let layer =
        |block: usize, direction: usize, is_last: bool| (4 * block + 2 * direction + usize::from(is_last)) as u32;
    let end_layer = |face: EdgeFace, is_last: bool| {
        let direction = face.side.direction();
        let index = if is_last { mesh.blocks[face.block].cells[direction] - 1 } else { 0 };
        (face.index == index).then(|| layer(face.block, direction, is_last))
    };
    let tangent = |face| {
        let [start, end] = mesh.edge_ends(face);
        plane::subtract(end, start)
    };
    let on_a_wall = 4 * mesh.blocks.len() as u32;
    let mut layers = DisjointSets::new(on_a_wall as usize + 1);
    for (face, across) in mesh.edge_faces() {
        let name = match across {
            Across::Patch(patch) => Some(&mesh.patches[patch].name),
            Across::Join { face: other, .. } => solid(other),
        };
        if solid(face).is_none() && name.is_some_and(|name| is_wall(name, boundaries, zones) && hold.applies_to(name)) {
            layers.unite(layer(face.block, 1 - face.side.direction(), face.side.is_far()), on_a_wall);
        }
        if let Across::Join { face: other, .. } = across {
            let is_reversed = plane::dot(tangent(face), tangent(other)) < 0.0;
            for is_last in [false, true] {
                if let (Some(a), Some(b)) = (end_layer(face, is_last), end_layer(other, is_last != is_reversed)) {
                    layers.unite(a, b);
                }
            }
        }
    }
    let walls = layers.first(on_a_wall);
    let mut is_held =
        |block, direction| [false, true].map(|is_last| layers.first(layer(block, direction, is_last)) == walls);
    (0..mesh.blocks.len()).map(|block| [is_held(block, 0), is_held(block, 1)]).collect()
}
