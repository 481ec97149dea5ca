//! The `[mesh]` table.

mod aerofoil;
mod blocks;
mod curves;
mod faults;
mod grid_file;
mod layout;
mod outline;
mod refinement;
mod zones;

use std::collections::BTreeSet;

use aerofoil::AerofoilGrid;
pub use aerofoil::{Layer, flap};
use blocks::Blocks;
use grid_file::GridFile;
use layout::Layout;
pub use layout::sides;
pub use outline::{Blocked, Outline, Pieces, Sketch};
use refinement::{Division, Hold};
use zones::ZoneTables;

use super::boundaries::Declarations;
use super::item::{Item, LARGEST};
use rans2d_base::memory;
use rans2d_closure::WallTreatment;
use rans2d_input::{InputError, Result, choices};
use rans2d_mesh::unstructured::AXIS;
use rans2d_mesh::{Geometry, MAX_BLOCKS, MAX_CELLS, Mesh, NamedSide, NodeBlock, UnnamedRun, plane};
use rans2d_outline::WallLayer;

/// The peak of making a mesh and measuring its quality; 90 were resident on half a million cells.
const BYTES_PER_CELL: usize = 128;

const ON_ZONES: &str = "a piece between a zone and the fluid is no boundary; for a hole in a solid that lies outside the \
                        fluid, draw the solid's loop once more without `zone`";

pub const GEOMETRIES: &[(&str, Geometry)] = &[
    ("planar", Geometry::Planar),
    ("axisymmetric", Geometry::Axisymmetric),
    ("cross-section", Geometry::CrossSection),
];

/// An outline comes `blocked`. `mesh.hold_wall_cells` acts only if the closure has wall functions.
pub fn read(case: Item, blocked: Option<&Blocked>, boundaries: &Declarations, layer: Layer) -> Result<Mesh> {
    let (mesh, zones) = (case.require("mesh", "")?, ZoneTables::of(case));
    let is_defined = |name: &str| boundaries.kind(name).is_some();
    let given;
    let layout: &dyn Layout = match blocked {
        Some(blocked) => blocked,
        None => {
            given = read_layout(mesh, layer, &is_defined, zones)?;
            &*given
        }
    };
    let plan = Plan::read(mesh, layout)?;
    check_defined(mesh, plan.layout, boundaries)?;
    if let Some(aerofoil) = mesh.get("aerofoil").filter(|_| layer.unit_reynolds.is_none()) {
        let remedy = "add `farfield = { type = \"farfield\", speed = 1, angle = 4 }` under [boundary]";
        return Err(
            aerofoil.key_error("the grid round an aerofoil is sized for its far field, and there is none", remedy)
        );
    }
    let hold = mesh.read("hold_wall_cells", |item| Hold::read(item, boundaries, zones))?.unwrap_or(Hold::All(false));
    let build = |factor: f64, held: &[[[bool; 2]; 2]]| plan.build(factor, held, boundaries);
    let mut held = Vec::new();
    if hold != Hold::All(false) && layer.walls != WallTreatment::Resolved && plan.factor != 1.0 {
        let given = build(1.0, &held)?;
        held = refinement::wall_layers(&given, &hold, boundaries, zones);
    }
    build(plan.factor, &held)
}

/// The mesh of an outline with the very cells of its design.
pub fn unrefined(mesh: Item, blocked: &Blocked, boundaries: &Declarations) -> Result<Mesh> {
    check_defined(mesh, blocked, boundaries)?;
    Plan::read(mesh, blocked)?.build(1.0, &[], boundaries)
}

/// The mesh without regard to its conditions. Each run of faces that has no name becomes a patch, after the others.
pub fn draft(
    case: Item,
    is_defined: &dyn Fn(&str) -> bool,
    boundaries: Option<&Declarations>,
) -> Result<(Mesh, Vec<UnnamedRun>)> {
    let mesh = case.require("mesh", "{ file = \"mesh.msh\" }")?;
    if mesh.get("outline").is_none() {
        let layer =
            Layer { walls: WallTreatment::Resolved, has_transition: false, has_amplitude: false, unit_reynolds: None };
        return draft_of(&Plan::read(mesh, &*read_layout(mesh, layer, is_defined, ZoneTables::of(case))?)?);
    }
    let outline = &Outline::read(case, boundaries)?;
    let design = outline.design()?.fitted(&outline.region, None, outline.wishes(WallLayer::Laminar)?);
    draft_of(&Plan::read(mesh, &Blocked { outline, design: design.into() })?)
}

fn draft_of(plan: &Plan) -> Result<(Mesh, Vec<UnnamedRun>)> {
    let (blocks, sides) = plan.divide(plan.factor, &[])?;
    let (mesh, unnamed) = faults::with_unnamed_patches(plan.geometry, &blocks, sides)
        .map_err(|error| faults::explain(&error, plan.layout, |_| None, plan.factor))?;
    Ok((plan.zoned(mesh), unnamed))
}

/// What the table says, before any cell is made.
struct Plan<'a> {
    item: Item<'a>,
    layout: &'a dyn Layout,
    geometry: Geometry,
    factor: f64,
}

impl<'a> Plan<'a> {
    fn read(mesh: Item<'a>, layout: &'a dyn Layout) -> Result<Self> {
        let geometry = |item: Item| match item.choice(GEOMETRIES)? {
            geometry if geometry == Geometry::Axisymmetric || !layout.is_wedge() => Ok(geometry),
            _ => Err(item.error("the mesh is a wedge, which stands for an axisymmetric flow", "remove `geometry`")),
        };
        let default = if layout.is_wedge() { Geometry::Axisymmetric } else { Geometry::Planar };
        let geometry = mesh.read("geometry", geometry)?.unwrap_or(default);
        Ok(Self { item: mesh, layout, geometry, factor: mesh.read("refine", Item::positive)?.unwrap_or(1.0) })
    }

    fn build(&self, factor: f64, held: &[[[bool; 2]; 2]], boundaries: &Declarations) -> Result<Mesh> {
        let (blocks, sides) = self.divide(factor, held)?;
        let mesh = Mesh::assemble(self.geometry, &blocks, &sides, &boundaries.joined_pairs()?)
            .map_err(|error| faults::explain(&error, self.layout, |name| boundaries.item(name), self.factor))?;
        let mesh = self.zoned(mesh);
        boundaries.check_used(&mesh).map_err(|error| {
            let error = with_names_in_file(error, self.item, self.layout);
            if mesh.zones.is_empty() || self.item.get("outline").is_none() { error } else { error.help(ON_ZONES) }
        })?;
        Ok(mesh)
    }

    fn zoned(&self, mesh: Mesh) -> Mesh {
        mesh.with_zones(self.layout.zones())
    }

    /// `held` says of each block and direction which end cells keep their size; none do if it is empty.
    fn divide(&self, factor: f64, held: &[[[bool; 2]; 2]]) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)> {
        let division = |(block, cells): (usize, [usize; 2])| {
            [0, 1].map(|d| Division {
                cells: cells[d],
                factor,
                held: held.get(block).map_or([false; 2], |held| held[d]),
            })
        };
        let divisions: Vec<[Division; 2]> = self.layout.cells().into_iter().enumerate().map(division).collect();
        check_size(self.item, self.layout, &divisions)?;
        let (mut blocks, sides) = self.layout.divide(&divisions)?;
        let scale = self.item.read("scale", Item::positive)?.unwrap_or(1.0);
        for node in blocks.iter_mut().flat_map(|block| &mut block.nodes) {
            *node = plane::scale(*node, scale);
            if node.iter().any(|coordinate| coordinate.abs() > LARGEST) {
                let cause = format!("the mesh has a coordinate beyond {LARGEST:e}");
                return Err(self.layout.item(0, None).error(cause, "check the mesh and `scale`"));
            }
        }
        Ok((blocks, sides))
    }
}

fn check_defined(mesh: Item, layout: &dyn Layout, boundaries: &Declarations) -> Result<()> {
    let uses = layout.names();
    match uses.iter().find(|(name, _)| *name == AXIS && layout.is_wedge() && boundaries.kind(name).is_none()) {
        Some((_, item)) => Err(item.error(
            "this wedge reaches its axis, which is not defined",
            format!("add `{AXIS} = {{ type = \"axis\" }}` under [boundary]"),
        )),
        None => boundaries.check_defined(&uses).map_err(|error| with_names_in_file(error, mesh, layout)),
    }
}

fn with_names_in_file(error: InputError, mesh: Item, layout: &dyn Layout) -> InputError {
    let names: BTreeSet<&str> = layout.names().into_iter().map(|(name, _)| name).collect();
    match mesh.get("file").or(mesh.get("aerofoil")).or(mesh.get("outline")) {
        Some(_) => error.help(format!("the boundaries of the mesh are {}", choices(names))),
        None => error,
    }
}

fn read_layout<'a>(
    mesh: Item<'a>,
    layer: Layer,
    is_defined: &dyn Fn(&str) -> bool,
    zones: ZoneTables,
) -> Result<Box<dyn Layout + 'a>> {
    let source = mesh.require_one_of(&["block", "file", "aerofoil", "outline"])?;
    mesh.forbid(&["cells", "wall_cell", "drawn_at"], "without `mesh.outline`")?;
    if source.key() == "aerofoil" {
        return Ok(Box::new(AerofoilGrid::read(mesh, source, layer)?));
    }
    mesh.forbid(&["far_field", "y_plus"], "without `mesh.aerofoil` or `mesh.outline`")?;
    if source.key() == "file" {
        let file = GridFile::read(mesh, source, is_defined, zones)?;
        zones.check_are_among(&file.groups)?;
        return Ok(Box::new(file));
    }
    mesh.forbid(&["patch", "map"], "without `mesh.file`")?;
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
    let cause = if total > MAX_CELLS as f64 {
        format!("the mesh would have {total:.3e} cells, more than the limit of {MAX_CELLS}")
    } else {
        let Some(shortage) = memory::shortage(total as usize * BYTES_PER_CELL) else { return Ok(()) };
        format!("making a mesh of {total} cells {shortage}")
    };
    let largest = (0..divisions.len()).max_by(|&a, &b| cells(a).total_cmp(&cells(b))).unwrap_or(0);
    let drawn = mesh.elements("block").get(largest).and_then(|block| block.get("cells"));
    let item = mesh.get("refine").or(mesh.get("cells")).or(drawn).unwrap_or_else(|| layout.item(largest, None));
    Err(item.error(cause, "use fewer cells"))
}
