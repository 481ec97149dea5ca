//! `mesh.aerofoil`: a grid that is made for the shape and the Reynolds number.

use std::path::Path;

use super::layout::Layout;
use super::refinement::Division;
use crate::case::item::{Item, show};
use rans2d_closure::WallTreatment;
use rans2d_input::Result;
use rans2d_mesh::aerofoil::{Aerofoil, CGrid, FAR_FIELD, Flap, Misshapen, Resolution, SIDES, WALL};
use rans2d_mesh::{MeshError, NamedSide, NodeBlock, Side, UnnamedRun, plane};

/// In chords.
const FAR_FIELD_DISTANCE: f64 = 20.0;
/// For a mesh that is drawn before it has a far field.
const USUAL_REYNOLDS: f64 = 3e6;
/// On a flat plate. Behind a suction peak y+ is five times as high.
const RESOLVED_Y_PLUS: f64 = 0.15;
const BRIDGED_Y_PLUS: f64 = 50.0;
/// The highest cell on the wall, in chords, however low the Reynolds number.
const HIGHEST_WALL_CELL: f64 = 2e-3;

/// What the cells on a wall depend on.
#[derive(Clone, Copy)]
pub struct Layer {
    pub walls: WallTreatment,
    /// The closure finds it.
    pub has_transition: bool,
    /// It does so by the e^N method.
    pub has_amplitude: bool,
    /// That of the free stream, for a unit length.
    pub unit_reynolds: Option<f64>,
}

pub struct AerofoilGrid<'a> {
    item: Item<'a>,
    grid: CGrid,
}

impl<'a> AerofoilGrid<'a> {
    pub fn read(mesh: Item<'a>, item: Item<'a>, layer: Layer) -> Result<Self> {
        mesh.forbid(&["patch", "map"], "without `mesh.file`")?;
        let aerofoil = section(item)?;
        if let Some(geometry) = mesh.get("geometry").filter(|item| item.node.as_text() != Some("planar")) {
            return Err(geometry.error("the grid round an aerofoil is planar", "remove `geometry`"));
        }
        let chord = mesh.read("scale", Item::positive)?.unwrap_or(1.0);
        let reynolds = layer.unit_reynolds.map_or(USUAL_REYNOLDS, |unit| unit * chord);
        let y_plus = y_plus(mesh)?.unwrap_or(if layer.walls == WallTreatment::Functions {
            BRIDGED_Y_PLUS
        } else {
            RESOLVED_Y_PLUS
        });
        // On a flat plate, cf = 0.027 Re^(-1/7). The centre of a cell lies half way up.
        let friction_velocity = (0.5 * 0.027 * reynolds.powf(-1.0 / 7.0)).sqrt();
        let wall_cell = (2.0 * y_plus / (friction_velocity * reynolds)).clamp(1e-9, HIGHEST_WALL_CELL);
        let resolution = match layer {
            Layer { has_amplitude: true, .. } => Resolution::AMPLIFYING,
            Layer { has_transition: true, .. } => Resolution::TRANSITIONAL,
            _ => Resolution::TURBULENT,
        };
        let displaced = displaced(mesh, &aerofoil)?;
        let bent =
            |aerofoil: Aerofoil| Ok(flap_of(mesh, &aerofoil)?.map_or(aerofoil.clone(), |flap| aerofoil.flapped(flap)));
        let grid = CGrid::new(bent(aerofoil)?, resolution, wall_cell, far_field(mesh)?);
        Ok(Self { item, grid: if let Some(displaced) = displaced { grid.round(bent(displaced)?) } else { grid } })
    }
}

/// `None` without a `mesh.displacement`.
fn displaced(mesh: Item, aerofoil: &Aerofoil) -> Result<Option<Aerofoil>> {
    let Some(table) = mesh.get("displacement") else { return Ok(None) };
    let [upper, lower] = SIDES.map(|side| table.read(side, |item| item.formula(&["x"])));
    let formulas = [upper?, lower?];
    let outwards = |side: usize, x: f64| formulas[side].as_ref().map_or(0.0, |formula| formula.evaluate(&[x]));
    aerofoil.displaced(outwards).map(Some).map_err(|fault| match fault {
        Misshapen::NotFinite(side, x) => table.get(SIDES[side]).unwrap_or(table).error(
            format!("the displacement is {} at x = {}", show(outwards(side, x)), show(x)),
            "make it less than a chord for each x from 0 to 1",
        ),
        Misshapen::TornNose => {
            table.key_error("the displaced sides do not meet at the nose", "make both formulas 0 at x = 0")
        }
        Misshapen::Crossed(x) => {
            table.key_error(format!("the displaced sides cross at x/c = {x:.3}"), "move them less far inwards")
        }
    })
}

fn flap_of(mesh: Item, aerofoil: &Aerofoil) -> Result<Option<Flap>> {
    mesh.read("flap", |item| {
        let [hinge, angle] = item.array("[0.75, 10]", Ok)?;
        let x = hinge.number_that("hinged at an x/c from 0.3 to 0.97", |x| (0.3..=0.97).contains(&x))?;
        let angle = angle.number_that("turned by at most 45 degrees", |angle| angle.abs() <= 45.0)?;
        Ok(aerofoil.flap(x, angle.to_radians()))
    })
}

/// That of `mesh.flap`, in the unit of the mesh.
pub fn flap(mesh: Item) -> Result<Option<Flap>> {
    let Some(item) = mesh.get("aerofoil").filter(|_| mesh.get("flap").is_some()) else { return Ok(None) };
    let (aerofoil, chord) = (parse(item)?, mesh.read("scale", Item::positive)?.unwrap_or(1.0));
    let flap = flap_of(mesh, &displaced(mesh, &aerofoil)?.unwrap_or(aerofoil))?;
    Ok(flap.map(|flap| Flap { hinge: plane::scale(flap.hinge, chord), ..flap }))
}

fn parse(item: Item) -> Result<Aerofoil> {
    match Aerofoil::named(item.name()?, &item.scope.folder) {
        Some(named) => named.map_err(|error| error.at(&item.node.place)),
        None => item.file(|path: &Path| Aerofoil::parse(&item.scope.kept.borrow_mut().text(path)?)),
    }
}

/// By its name, or from its file.
pub fn section(item: Item) -> Result<Aerofoil> {
    let aerofoil = parse(item)?;
    item.scope.warnings.borrow_mut().extend(aerofoil.repairs.iter().map(|repair| format!("in the aerofoil, {repair}")));
    Ok(aerofoil)
}

pub fn y_plus(mesh: Item) -> Result<Option<f64>> {
    mesh.read("y_plus", |item| item.number_that("between 0.001 and 1000", |value| (1e-3..=1e3).contains(&value)))
}

pub fn far_field(mesh: Item) -> Result<f64> {
    let reach = |item: Item| item.number_that("between 2 and 10000", |value| (2.0..=1e4).contains(&value));
    Ok(mesh.read("far_field", reach)?.unwrap_or(FAR_FIELD_DISTANCE))
}

impl Layout for AerofoilGrid<'_> {
    fn cells(&self) -> Vec<[usize; 2]> {
        self.grid.cells()
    }

    fn divide(&self, divisions: &[[Division; 2]]) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)> {
        let Division { factor, held: [holds_wall_cells, _], .. } = divisions[0][1];
        Ok(self.grid.blocks(factor, holds_wall_cells))
    }

    fn names(&self) -> Vec<(&str, Item<'_>)> {
        vec![(WALL, self.item), (FAR_FIELD, self.item)]
    }

    fn item(&self, _block: usize, _side: Option<Side>) -> Item<'_> {
        self.item
    }

    fn how_to_name(&self, _run: &UnnamedRun) -> String {
        REMEDY.into()
    }

    fn how_to_mend(&self, _error: &MeshError) -> Option<&'static str> {
        Some(REMEDY)
    }
}

const REMEDY: &str = "no grid could be made round the aerofoil there: smooth its points, or take out a step or a notch";
