//! A number for every discrete equation.

use super::domain::Domain;
use crate::problem::unknowns::Fields;
use rans2d_closure::Values;

/// What each equation leaves over. It has a row for every unknown of a `State`.
#[derive(Clone)]
pub struct Residual {
    /// The net gain of each cell; that of the pressure is the net inflow. Zero where a wall holds the field.
    pub cells: Fields,
    /// The flux that the velocity and the pressure imply, less the state's.
    pub faces: [Vec<f64>; 2],
    /// For each wall cell and each field that is held there, the wall layer's value over the cell's, less one.
    pub wall_cells: Vec<Values>,
    /// The bulk velocity or the driving force that is given, less the state's.
    pub drive: f64,
}

impl Residual {
    pub fn zeros(domain: &Domain) -> Self {
        Self {
            cells: domain.physics.unknowns.each(|_| domain.grid.zeros()),
            faces: [domain.grid.zeros(), domain.grid.zeros()],
            wall_cells: vec![Values::default(); domain.wall_cells().count()],
            drive: 0.0,
        }
    }
}
