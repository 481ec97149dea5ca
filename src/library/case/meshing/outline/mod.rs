//! `[[mesh.outline]]`: a boundary, for which the blocks are found.

mod files;
mod pieces;
mod shapes;

use std::sync::Arc;

pub use pieces::{Pieces, Sketch};

use super::layout::Layout;
use super::refinement::Division;
use crate::case::boundaries::Declarations;
use crate::case::item::Item;
use rans2d_input::Result;
use rans2d_mesh::{MAX_CELLS, MeshError, NamedSide, NodeBlock, Side, Spacing, UnnamedRun};
use rans2d_outline::{Design, Region, WallLayer, Wishes};

/// The fewest cells that may be asked for.
const FEWEST_CELLS: usize = 100;

pub struct Outline<'a> {
    pub region: Region,
    pieces: Pieces<'a>,
}

/// An outline with its blocks.
pub struct Blocked<'a> {
    pub outline: &'a Outline<'a>,
    pub design: Arc<Design>,
}

impl<'a> Outline<'a> {
    /// Without `boundaries`, all are walls.
    pub fn read(case: Item<'a>, boundaries: Option<&Declarations<'a>>) -> Result<Self> {
        let pieces = Pieces::read(case, boundaries)?;
        let region = pieces.region(boundaries)?.map_err(|fault| pieces.explain(&fault))?;
        Ok(Self { region, pieces })
    }

    pub fn design(&self) -> Result<Design> {
        Design::new(&self.region).map_err(|fault| self.pieces.explain(&fault))
    }

    pub fn wishes(&self, layer: WallLayer) -> Result<Wishes> {
        let cells = self.pieces.mesh.read("cells", |item| {
            item.number_that(&format!("at least {FEWEST_CELLS}"), |cells| cells >= FEWEST_CELLS as f64)?;
            item.count_up_to(MAX_CELLS)
        })?;
        self.pieces.mesh.one_of(&["y_plus", "wall_cell"])?;
        let wall_cell = self.pieces.mesh.read("wall_cell", Item::positive)?;
        Ok(Wishes { layer, y_plus: super::aerofoil::y_plus(self.pieces.mesh)?, wall_cell, cells })
    }
}

impl Layout for Blocked<'_> {
    fn cells(&self) -> Vec<[usize; 2]> {
        self.design.cells()
    }

    fn divide(&self, divisions: &[[Division; 2]]) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)> {
        let held: Vec<_> = divisions.iter().map(|block| block.map(|division| division.held)).collect();
        let factor = divisions[0][0].factor;
        let divide =
            |cells, held| Division { cells, factor, held }.fractions(Spacing::default(), 1.0).unwrap_or_default();
        Ok(self.design.mesh(&self.outline.region, &held, &divide))
    }

    fn names(&self) -> Vec<(&str, Item<'_>)> {
        self.outline.region.names().map(|(name, origin)| (name, self.outline.pieces.origins[origin])).collect()
    }

    fn zones(&self) -> Vec<Option<&str>> {
        self.design.zones(&self.outline.region)
    }

    fn item(&self, _block: usize, _side: Option<Side>) -> Item<'_> {
        self.outline.pieces.origins[0]
    }

    fn how_to_name(&self, _run: &UnnamedRun) -> String {
        REMEDY.into()
    }

    fn how_to_mend(&self, error: &MeshError) -> Option<&'static str> {
        (!matches!(error, MeshError::NegativeRadius { .. } | MeshError::Periodic { .. })).then_some(REMEDY)
    }

    fn is_wedge(&self) -> bool {
        self.outline.pieces.is_wedge
    }
}

const REMEDY: &str = "no sound mesh was made of the outline there: ask for more cells, or simplify its shape";
