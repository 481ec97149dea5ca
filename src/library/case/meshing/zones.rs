//! What the mesher needs to know of the `[zone.NAME]` tables.

use crate::case::item::Item;
use crate::case::zones::ZoneKind;
use rans2d_input::{Result, choices};

#[derive(Clone, Copy)]
pub struct ZoneTables<'a>(Option<Item<'a>>);

impl<'a> ZoneTables<'a> {
    pub fn of(case: Item<'a>) -> Self {
        Self(case.get("zone"))
    }

    pub fn has(self, name: &str) -> bool {
        self.table(name).is_some()
    }

    pub fn is_solid(self, name: &str) -> bool {
        self.table(name).and_then(|table| ZoneKind::of(table).ok()) == Some(ZoneKind::Solid)
    }

    /// Refuses a zone that is none of the `groups` of cells in a mesh file.
    pub fn check_are_among(self, groups: &[String]) -> Result<()> {
        let mut tables = self.0.into_iter().flat_map(Item::entries);
        let Some(table) = tables.find(|table| !groups.iter().any(|group| group == table.key())) else { return Ok(()) };
        let remedy = match groups {
            [] => "the file names no cells: in Gmsh, add a `Physical Surface`; in OpenFOAM, a cell zone".into(),
            _ => format!("its groups of cells are {}", choices(groups.iter().map(String::as_str))),
        };
        Err(table.key_error(format!("the mesh file has no zone `{}`", table.key()), remedy))
    }

    fn table(self, name: &str) -> Option<Item<'a>> {
        self.0?.get(name)
    }
}
