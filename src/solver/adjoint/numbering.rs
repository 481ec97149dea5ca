//! The unknowns of a state as one vector. Each equation has the number of its unknown.

use crate::solver::discrete::{Domain, Kind, State};

/// The drive belongs to no cell, and neither does this place.
pub const NOWHERE: usize = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// By its slot.
    Field(usize),
    Drive,
    /// Through the faces across this axis.
    Flux(usize),
}

#[derive(PartialEq)]
pub struct Numbering {
    /// The family and the place of each unknown: the fields cell by cell, the drive, and then the fluxes.
    pub unknowns: Vec<(Family, usize)>,
    pub first_flux: usize,
    /// The numbers of the unknowns at each place.
    pub at: Vec<Vec<u32>>,
}

impl Numbering {
    pub fn new(domain @ Domain { grid, physics, .. }: &Domain) -> Self {
        let in_cell = |cell| physics.unknowns.iter().map(move |unknown| (Family::Field(unknown.slot), cell));
        let mut unknowns: Vec<_> = grid.cells().flat_map(in_cell).collect();
        unknowns.extend(physics.problem.drive.map(|_| (Family::Drive, NOWHERE)));
        let first_flux = unknowns.len();
        for axis in 0..2 {
            let mut is_open: Vec<bool> = grid.faces[axis].conductance.iter().map(|&value| value > 0.0).collect();
            for (face, condition) in grid.boundary.iter().zip(&domain.conditions).filter(|(face, _)| face.axis == axis)
            {
                is_open[face.face] &= !matches!(condition.kind, Kind::Wall | Kind::Symmetry);
            }
            unknowns.extend((0..is_open.len()).filter(|&face| is_open[face]).map(|face| (Family::Flux(axis), face)));
        }
        let mut at = vec![Vec::new(); grid.shape.places()];
        (0..).zip(&unknowns).for_each(|(number, &(_, place))| at[place].push(number));
        Self { unknowns, first_flux, at }
    }

    pub fn drive(&self) -> Option<usize> {
        self.at[NOWHERE].first().map(|&number| number as usize)
    }

    pub fn value<'a>(&self, state: &'a mut State, number: usize) -> &'a mut f64 {
        match self.unknowns[number] {
            (Family::Field(slot), cell) => &mut state.fields[slot][cell],
            (Family::Drive, _) => &mut state.driving_force,
            (Family::Flux(axis), face) => &mut state.flux[axis][face],
        }
    }

    pub fn values(&self, state: &mut State) -> Vec<f64> {
        (0..self.unknowns.len()).map(|number| *self.value(state, number)).collect()
    }

    pub fn set(&self, state: &mut State, values: impl IntoIterator<Item = f64>) {
        values.into_iter().enumerate().for_each(|(number, value)| *self.value(state, number) = value);
    }
}
