//! The unknowns of a state as one vector. Each equation has the number of its unknown.

use std::ops::Range;

use crate::discrete::{Domain, Kind, State};
use crate::problem::unknowns::SCALAR;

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
    /// The family and the place of each unknown: the drive and the fields place by place, and then the fluxes.
    pub unknowns: Vec<(Family, usize)>,
    pub first_flux: usize,
    /// For the fields and for the fluxes, the first number at each place.
    starts: [Vec<usize>; 2],
}

impl Numbering {
    pub fn new(domain @ Domain { grid, physics, .. }: &Domain) -> Self {
        let mut is_open =
            grid.faces.each_ref().map(|faces| faces.conductance.iter().map(|&value| value > 0.0).collect::<Vec<_>>());
        for (face, condition) in grid.boundary.iter().zip(&domain.conditions) {
            is_open[face.axis][face.face] &= !matches!(condition.kind, Kind::Wall | Kind::Symmetry);
        }
        let in_cell = |cell: usize| {
            let slots = physics.unknowns.iter().map(|unknown| unknown.slot);
            slots
                .filter(move |&slot| slot == SCALAR || grid.holds_fluid(cell))
                .map(move |slot| (Family::Field(slot), cell))
        };
        let drive = physics.problem.drive.map(|_| (Family::Drive, NOWHERE));
        let mut unknowns: Vec<_> = drive.into_iter().chain(domain.cells().flat_map(in_cell)).collect();
        let first_flux = unknowns.len();
        let fluxes = (0..grid.shape.places()).flat_map(|face| [(0, face), (1, face)]);
        unknowns
            .extend(fluxes.filter(|&(axis, face)| is_open[axis][face]).map(|(axis, face)| (Family::Flux(axis), face)));
        let starts = [0..first_flux, first_flux..unknowns.len()].map(|part| {
            let mut starts = Vec::with_capacity(grid.shape.places() + 1);
            part.clone().for_each(|number| starts.resize(unknowns[number].1 + 1, number));
            starts.resize(grid.shape.places() + 1, part.end);
            starts
        });
        Self { unknowns, first_flux, starts }
    }

    /// The drive counts as the field of [`NOWHERE`].
    pub fn fields_at(&self, place: usize) -> Range<usize> {
        self.starts[0][place]..self.starts[0][place + 1]
    }

    pub fn fluxes_at(&self, place: usize) -> Range<usize> {
        self.starts[1][place]..self.starts[1][place + 1]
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
