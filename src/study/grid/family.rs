//! The grids of a study.

use serde_json::json;

use crate::study::Labelled;
use rans2d_input::{InputError, Result};
use rans2d_library::case::{Case, Overrides};
use rans2d_library::post::Results;

/// The grids differ by little, so each must be converged further than a single run is.
const TIGHTENING: f64 = 0.1;
/// A wall cell whose centre lies below this y+ is in the viscous sublayer, where the answer has a limit as it shrinks.
const SUBLAYER: f64 = 5.0;

/// A family of grids: one coarser than the case's own, that one, and finer ones.
#[derive(Clone, Copy, Debug)]
pub struct Grids {
    /// At least three.
    pub count: usize,
    /// Of the cell counts along a line, from one grid to the next.
    pub ratio: f64,
}

impl Grids {
    pub const USUAL: Self = Self { count: 3, ratio: 1.5 };
    /// The place of the case's own grid.
    pub(super) const OWN: usize = 1;

    /// The case on each grid, with its time step refined alike. Where wall functions bridge the cell beside a wall, it
    /// keeps its height: on the `bridged` walls, or else on all.
    pub fn cases(
        self,
        overrides: &Overrides,
        bridged: Option<&[String]>,
        load: impl Fn(&Overrides) -> Result<Case>,
    ) -> Result<Vec<Labelled<Case>>> {
        let case = |place: usize| {
            let factor = overrides.refine.unwrap_or(1.0) * self.ratio.powi(place as i32 - Self::OWN as i32);
            let mut overrides = overrides.clone().refine(factor);
            overrides.set.push(format!("mesh.hold_wall_cells={}", bridged.map_or(json!(true), |walls| json!(walls))));
            let mut case = load(&overrides)?;
            if let Some(time) = &mut case.time {
                time.timing.refinement = self.ratio.powi(place as i32 - Self::OWN as i32);
            }
            // The means of a turbulent wake settle too slowly for that.
            if case.time.is_none() || case.problem.closure.fields().is_empty() {
                case.problem.settings.tolerance *= TIGHTENING;
            }
            Ok(Labelled { label: format!("{} on {} cells", case.model.name, cells(&case)), item: case })
        };
        // A grid that is too large is refused before the others are built.
        let mut cases = (0..self.count).rev().map(case).collect::<Result<Vec<_>>>()?;
        cases.reverse();
        if cases.is_sorted_by(|coarser, finer| cells(&coarser.item) < cells(&finer.item)) {
            Ok(cases)
        } else {
            Err(InputError::new("two of the grids have the same cells")
                .help("raise --ratio, or give the case more cells"))
        }
    }
}

/// The walls of a `run` whose first cells lie above the viscous sublayer.
pub fn bridged_walls(run: &Results) -> Vec<String> {
    run.walls.iter().filter(|wall| wall.y_plus()[1] >= SUBLAYER).map(|wall| wall.name().into()).collect()
}

pub(super) fn cells(case: &Case) -> usize {
    case.problem.mesh.cell_count()
}
