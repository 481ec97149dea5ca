//! From the pieces of a file to elements, or to its cell arrays.

use super::piece::{self, Cell, Outcome, Piece, refusal};
use super::{legacy, xml};
use crate::unstructured::elements::Elements;
use rans2d_input::Result;
use rans2d_input::scanner::RawFile;

/// The cell arrays that number boundaries: our own, Gmsh's and OpenFOAM's, and meshio's for each format that it reads.
const NUMBER_ARRAYS: [&str; 9] = [
    "boundary",
    "CellEntityIds",
    "gmsh:physical",
    "patchID",
    "su2:tag",
    "medit:ref",
    "nastran:ref",
    "netgen:index",
    "ugrid:ref",
];

/// The one that numbers zones. Without it, the first of those does so too.
const ZONE_ARRAY: &str = "zone";

/// The cells of a file in their order, by the mean of their corners, and its cell arrays by their names.
pub struct CellData {
    pub centres: Vec<[f64; 2]>,
    pub arrays: Vec<(String, Vec<f64>)>,
}

pub fn parse(file: &RawFile) -> Result<Elements> {
    let mut elements = Elements::default();
    // A file may have an array of that name which holds no numbers.
    let with_zones = pieces(file, &[&NUMBER_ARRAYS[..], &[ZONE_ARRAY]].concat());
    for piece in with_zones.or_else(|_| pieces(file, &NUMBER_ARRAYS))? {
        add_piece(&mut elements, piece).map_err(|cause| refusal(file, &cause))?;
    }
    Ok(elements)
}

/// With those of the `wanted` arrays that the file has.
pub fn cell_data(file: &RawFile, wanted: &[&str]) -> Result<CellData> {
    let [Piece { points, cells, arrays }] =
        pieces(file, wanted)?.try_into().map_err(|_| refusal(file, "it is not in one piece"))?;
    let centre = |Cell { corners, .. }: &Cell| {
        [0, 1].map(|axis| corners.iter().map(|&node| points[node as usize][axis] / corners.len() as f64).sum())
    };
    Ok(CellData { centres: cells.iter().map(centre).collect(), arrays })
}

/// Each corner of their cells is one of their points.
fn pieces(file: &RawFile, wanted: &[&str]) -> Result<Vec<Piece>> {
    let pieces = match file.bytes().trim_ascii_start() {
        [b'<', ..] => xml::read(file.bytes(), wanted).map_err(|cause| refusal(file, &cause))?,
        _ => vec![legacy::read(file, wanted)?],
    };
    for Piece { points, cells, .. } in &pieces {
        if let Some(cell) = cells.iter().position(|cell| cell.corners.iter().any(|&node| node as usize >= points.len()))
        {
            return Err(refusal(file, &format!("cell {cell} uses a point that is not there")));
        }
    }
    Ok(pieces)
}

fn add_piece(elements: &mut Elements, Piece { points, cells, arrays }: Piece) -> Outcome<()> {
    let first = elements.points.len() as u32;
    elements.points.extend(points);
    let numbers = match NUMBER_ARRAYS.iter().find_map(|known| arrays.iter().find(|array| array.0 == *known)) {
        Some((name, numbers)) if numbers.len() != cells.len() => {
            return Err(format!("`{name}` has {} numbers for {} cells", numbers.len(), cells.len()));
        }
        found => found.map_or(&[][..], |array| &array.1),
    };
    let zones = arrays.iter().find(|array| array.0 == ZONE_ARRAY && array.1.len() == cells.len());
    let has_solids = cells.iter().any(|cell| cell.kind >= piece::TETRAHEDRON);
    for (cell, Cell { kind, mut corners }) in cells.into_iter().enumerate() {
        corners.iter_mut().for_each(|node| *node += first);
        let dimension = match (kind, corners.len()) {
            (piece::VERTEX | piece::POLY_VERTEX, _) => 0,
            (piece::LINE | piece::POLY_LINE, _) => 1,
            (piece::TRIANGLE | piece::QUAD | piece::POLYGON, 3..) | (piece::PIXEL, 4) => 2,
            (piece::TETRAHEDRON, 4) | (piece::PYRAMID, 5) | (piece::WEDGE, 6) => 3,
            (piece::HEXAHEDRON | piece::VOXEL, 8) => 3,
            (kind, count) => return Err(format!("cell {cell} is of VTK's type {kind}, with {count} points")),
        };
        if matches!(kind, piece::PIXEL | piece::VOXEL) {
            corners.chunks_mut(4).for_each(|face| face.swap(2, 3));
        }
        let numbers = zones.filter(|_| dimension == 2 + usize::from(has_solids)).map_or(numbers, |array| &array.1);
        let name = numbers.get(cell).filter(|&&number| number >= 0.0).map(|&number| elements.numbered(number as u64));
        elements.add(dimension, &corners, name);
    }
    Ok(())
}
