//! The arrays into which a step writes its new fields, while it reads the old ones. The two then change places.

use std::ops::Range;

use crate::discrete::{Domain, State};
use crate::problem::unknowns::{Fields, MODELLED};

/// As many as one step changes at once.
pub struct Spares(Vec<Vec<f64>>);

impl Spares {
    pub fn new(Domain { physics, grid, .. }: &Domain) -> Self {
        let count = physics.components.max(physics.unknowns.within(MODELLED).count());
        Self((0..count).map(|_| grid.zeros()).collect())
    }

    /// One for each field of the `state` among these `slots`. No step writes between the sheets, so there it is a copy.
    pub fn lend(&mut self, domain: &Domain, state: &State, slots: Range<usize>) -> Fields {
        Fields::from_fn(|slot| {
            let (field, mut spare) = (state.fields.get(slot).filter(|_| slots.contains(&slot))?, self.0.pop()?);
            domain.grid.shape.margins().for_each(|margin| spare[margin.clone()].copy_from_slice(&field[margin]));
            Some(spare)
        })
    }

    /// Puts the fields that were lent into the `state`, and keeps its old ones.
    pub fn exchange(&mut self, mut next: Fields, state: &mut State, slots: Range<usize>) {
        self.0.extend(slots.filter_map(|slot| Some(std::mem::replace(state.fields.get_mut(slot)?, next.take(slot)?))));
    }

    /// Between the steps, one serves the multigrid of the pressure.
    pub fn work(&mut self) -> &mut [f64] {
        &mut self.0[0]
    }
}
