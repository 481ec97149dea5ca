//! What drawn blocks and mesh files have in common.

use super::refinement::Division;
use crate::case::item::Item;
use rans2d_input::Result;
use rans2d_mesh::{MeshError, NamedSide, NodeBlock, Side, UnnamedRun};

pub fn sides() -> [(&'static str, Side); 4] {
    Side::ALL.map(|side| (side.name(), side))
}

/// Blocks and the names of their sides, before refinement.
pub trait Layout {
    fn cells(&self) -> Vec<[usize; 2]>;

    fn divide(&self, divisions: &[[Division; 2]]) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)>;

    /// Each use of a boundary's name.
    fn names(&self) -> Vec<(&str, Item<'_>)>;

    /// The zone of each block; it may be empty.
    fn zones(&self) -> Vec<Option<&str>> {
        Vec::new()
    }

    /// What an error in this block or side points at.
    fn item(&self, block: usize, side: Option<Side>) -> Item<'_>;

    fn how_to_name(&self, run: &UnnamedRun) -> String;

    /// The remedy, where it is not the one for blocks that the user drew.
    fn how_to_mend(&self, _error: &MeshError) -> Option<&'static str> {
        None
    }

    fn is_wedge(&self) -> bool {
        false
    }
}
