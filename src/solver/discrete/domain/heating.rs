//! The heat sources of the zones, on one grid.

use super::solids::Solids;
use crate::problem::statement::Problem;
use rans2d_mesh::Xy;
use rans2d_numerics::grid::{Grid, Layout, Strip};

pub struct ZoneCell {
    pub place: usize,
    pub zone: usize,
    pub volume: f64,
    centre: Xy,
    /// The heat that is released in it in unit time.
    pub power: f64,
}

/// The cells of all zones, solid or not, sorted by their place.
#[derive(Default)]
pub struct Heating(Vec<ZoneCell>);

impl Heating {
    pub fn new(problem: &Problem, layout: &Layout, grid: &Grid, solids: &Solids) -> Self {
        let cell = |(place, zone): (usize, usize)| {
            let (volume, centre) =
                solids.cell(place).map_or((grid.volume[place], grid.centre(place)), |own| (own.volume, own.centre));
            ZoneCell { place, zone, volume, centre, power: 0.0 }
        };
        let mut heating = Self(layout.zoning.cells().filter(|_| problem.scalar.is_some()).map(cell).collect());
        heating.pose(problem);
        heating
    }

    /// Takes the sources that the `problem` has.
    pub fn pose(&mut self, problem: &Problem) {
        for cell in &mut self.0 {
            let source = problem.zones[cell.zone].heat_source.as_ref();
            cell.power = source.map_or(0.0, |source| cell.volume * source(cell.centre));
        }
    }

    pub fn cells(&self) -> &[ZoneCell] {
        &self.0
    }

    pub fn cells_in(&self, strip: &Strip) -> &[ZoneCell] {
        &self.0[strip.range_in(&self.0, |cell| cell.place)]
    }
}
