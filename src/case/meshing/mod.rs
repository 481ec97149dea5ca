//! The `[mesh]` table.

mod blocks;
mod curves;
mod grid_file;
mod refinement;

use blocks::Blocks;
use grid_file::GridFile;
use refinement::{Division, Hold};

use super::boundaries::Declarations;
use super::item::Item;
use crate::input::{InputError, Result};
use crate::mesh::{Geometry, MAX_BLOCKS, MAX_CELLS, Mesh, MeshError, NamedSide, NodeBlock, Side};

pub const GEOMETRIES: &[(&str, Geometry)] = &[
    ("planar", Geometry::Planar),
    ("axisymmetric", Geometry::Axisymmetric),
    ("cross-section", Geometry::CrossSection),
];

pub fn sides() -> [(&'static str, Side); 4] {
    Side::ALL.map(|side| (side.name(), side))
}

/// Blocks and the names of their sides, before refinement.
trait Layout {
    fn cells(&self) -> Vec<[usize; 2]>;

    fn divide(&self, divisions: &[[Division; 2]]) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)>;

    /// Each use of a boundary's name.
    fn names(&self) -> Vec<(&str, Item<'_>)>;

    /// What an error in this block or side points at.
    fn item(&self, block: usize, side: Option<Side>) -> Item<'_>;

    /// The remedy for a side that has no name between these nodes, which count from 1.
    fn how_to_name(&self, block: usize, side: Side, nodes: [usize; 2]) -> String;
}

/// `mesh.hold_wall_cells` acts only if the closure `has_wall_functions`.
pub fn read(mesh: Item, boundaries: &Declarations, has_wall_functions: bool) -> Result<Mesh> {
    let layout = read_layout(mesh)?;
    boundaries.check_defined(&layout.names())?;
    let geometry = mesh.read("geometry", |item| item.choice(GEOMETRIES))?.unwrap_or_default();
    let factor = mesh.read("refine", Item::positive)?.unwrap_or(1.0);
    let hold = mesh.read("hold_wall_cells", |item| Hold::read(item, boundaries))?.unwrap_or(Hold::All(false));
    let holds_walls = hold != Hold::All(false) && has_wall_functions;
    let cells = layout.cells();
    let divisions = |factor: f64, held: &[[[bool; 2]; 2]]| -> Vec<[Division; 2]> {
        let division = |(cells, held): (&[usize; 2], &[[bool; 2]; 2])| {
            [0, 1].map(|d| Division { cells: cells[d], factor, held: held[d] })
        };
        cells.iter().zip(held).map(division).collect()
    };
    let build = |divisions: &[[Division; 2]]| {
        check_size(mesh, &*layout, divisions)?;
        let (blocks, sides) = layout.divide(divisions)?;
        Mesh::assemble(geometry, &blocks, &sides, &boundaries.periodic_pairs()?)
            .map_err(|error| explain(&error, &*layout, boundaries, factor))
    };
    let mut held = vec![[[false; 2]; 2]; cells.len()];
    if holds_walls && factor != 1.0 {
        let given = build(&divisions(1.0, &held))?;
        let is_held = given.patches.iter().map(|patch| hold.applies_to(&patch.name, boundaries));
        held = refinement::wall_layers(&given, &is_held.collect::<Vec<_>>());
    }
    let built = build(&divisions(factor, &held))?;
    boundaries.check_used(&built)?;
    Ok(built)
}

fn read_layout<'a>(mesh: Item<'a>) -> Result<Box<dyn Layout + 'a>> {
    let source = mesh.require_one_of(&["block", "file"])?;
    if source.key() == "file" {
        return Ok(Box::new(GridFile::read(mesh, source)?));
    }
    mesh.forbid(&["patch", "map", "scale"], "without `mesh.file`")?;
    let blocks = mesh.elements("block");
    if !(1..=MAX_BLOCKS).contains(&blocks.len()) {
        let cause = format!("the mesh has {} blocks", blocks.len());
        return Err(source.key_error(cause, format!("give at least one, and no more than the limit of {MAX_BLOCKS}")));
    }
    Ok(Box::new(Blocks::read(&blocks)?))
}

fn check_size(mesh: Item, layout: &dyn Layout, divisions: &[[Division; 2]]) -> Result<()> {
    let cells = |block: usize| divisions[block].iter().map(|division| division.refined_cells() as f64).product::<f64>();
    let total: f64 = (0..divisions.len()).map(cells).sum();
    if total <= MAX_CELLS as f64 {
        return Ok(());
    }
    let largest = (0..divisions.len()).max_by(|&a, &b| cells(a).total_cmp(&cells(b))).unwrap_or(0);
    let drawn = mesh.elements("block").get(largest).and_then(|block| block.get("cells"));
    let item = mesh.get("refine").or(drawn).unwrap_or_else(|| layout.item(largest, None));
    Err(item
        .error(format!("the mesh would have {total:.3e} cells, more than the limit of {MAX_CELLS}"), "use fewer cells"))
}

fn explain(error: &MeshError, layout: &dyn Layout, boundaries: &Declarations, refinement: f64) -> InputError {
    let remedy = match error {
        MeshError::Folded { .. } => {
            "the corners must go round the block in order, no corner may point inwards, and no curved side may cross another".into()
        }
        MeshError::Collapsed { .. } => "every side of a cell needs a length: move the nodes that coincide apart".into(),
        MeshError::NegativeRadius { .. } => "y is the radius in an axisymmetric mesh: keep to y >= 0".into(),
        MeshError::Overlap { .. } => "blocks may touch along their sides, but not cover each other".into(),
        MeshError::Unnamed { face, last_index, .. } => layout.how_to_name(face.block, face.side, [face.index + 1, last_index + 2]),
        MeshError::Mismatch { .. } => "give both sides the same ends, shape, number of cells and spacing".into(),
        MeshError::HalfNamed { .. } => "remove the name to join the sides, or name both to make a thin wall".into(),
        MeshError::NamedTwice { .. } => "make the ranges meet at one node, without overlap".into(),
        MeshError::Periodic { .. } => "one must be a shifted copy of the other, node for node".into(),
    };
    let mut items: Vec<Item> = error.culprits().into_iter().map(|(block, side)| layout.item(block, side)).collect();
    if let MeshError::Periodic { names } = error {
        items.extend(names.iter().filter_map(|name| boundaries.item(name)));
    }
    items.dedup_by(|a, b| std::ptr::eq(a.node, b.node));
    let explained =
        items.iter().fold(InputError::new(error.to_string()), |error, item| error.at(&item.node.place)).help(remedy);
    if refinement != 1.0 && matches!(error, MeshError::Mismatch { .. }) {
        explained
            .help("refining can part the nodes where a block joins only some of a side: split the larger block there")
    } else {
        explained
    }
}
