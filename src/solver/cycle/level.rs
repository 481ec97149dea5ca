//! One grid with its state, and the forcing that makes it solve for the error of a finer one.

use super::between;
use super::first_guess;
use crate::discrete::{Derived, Domain, Flow, Residual, State, residual};
use crate::problem::tuning::{Cycle, Damping};
use crate::problem::unknowns::SCALAR;
use crate::smoother::{Forcing, Smoother, Subject};
use rans2d_base::parallel;
use rans2d_numerics::fv::Transfer;

pub struct Level<'a> {
    domain: Domain<'a>,
    state: State,
    /// Those of the last [`Self::evaluate`].
    derived: Derived,
    smoother: Smoother,
    /// Brandt's full approximation scheme: at the restricted state, the residual is that of the finer level.
    forcing: Option<Forcing>,
    /// The driving force of that state.
    restricted_force: f64,
}

impl<'a> Level<'a> {
    /// While this thread makes its arrays, another can do `other` work with the domain.
    pub(super) fn new_beside<R: Send>(domain: Domain<'a>, other: impl FnOnce(&Domain<'a>) -> R + Send) -> (Self, R) {
        let arrays = || (State::blank(&domain), Derived::new(&domain), Smoother::new(&domain));
        let ((state, derived, smoother), other) = parallel::join(arrays, || other(&domain));
        (Self { domain, state, derived, smoother, forcing: None, restricted_force: 0.0 }, other)
    }

    /// The same level without a trace of a flow that has run away, in blank places too.
    pub(super) fn cleared(self) -> Self {
        Self::new_beside(self.domain, |_| ()).0
    }

    pub fn domain(&self) -> &Domain<'a> {
        &self.domain
    }

    pub fn domain_mut(&mut self) -> &mut Domain<'a> {
        &mut self.domain
    }

    /// With what was last derived.
    pub fn flow(&self) -> Flow<'_> {
        Flow { domain: &self.domain, state: &self.state, derived: &self.derived }
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn change<R>(&mut self, change: impl FnOnce(&Domain, &mut State) -> R) -> R {
        change(&self.domain, &mut self.state)
    }

    /// Finds the residual of the present state, and all that is derived from it.
    pub(super) fn evaluate(&mut self, rows: &mut Residual) -> Flow<'_> {
        rows.wall_cells.resize(self.domain.wall_cells().count(), Default::default());
        residual(&self.domain, &self.state, &mut self.derived, rows);
        self.forcing.as_ref().inspect(|forcing| forcing.add_to_residual(self.flow(), rows));
        self.flow()
    }

    /// Makes it ready to be smoothed. A restriction does so too.
    pub(super) fn prepare(&mut self) {
        let Self { domain, state, derived, forcing, .. } = self;
        Subject { domain, state, derived, forcing: forcing.as_ref() }.prepare();
    }

    pub(super) fn smooth(&mut self, damping: &Damping, iterations: usize) {
        let Self { domain, state, derived, forcing, smoother, .. } = self;
        let subject = Subject { domain, state, derived, forcing: forcing.as_ref() };
        smoother.smooth(subject, damping, iterations);
    }

    pub(super) fn smooth_on(&mut self, damping: &Damping) {
        let Self { domain, state, derived, forcing, smoother, .. } = self;
        smoother.smooth_on(Subject { domain, state, derived, forcing: forcing.as_ref() }, damping);
    }

    /// Takes over the state of the finer level, which has just been evaluated to these `rows`.
    pub(super) fn restrict_from(&mut self, fine: &Self, rows: &Residual, transfer: &Transfer) {
        let mut forcing = self.forcing.take().unwrap_or_else(|| Forcing::zeros(&self.domain));
        // A coarser grid has other bubbles, and its march would mislead the finer one's.
        self.derived.holds_march = true;
        between::restrict_state(transfer, (&fine.domain, &fine.state), &self.domain, &mut self.state);
        residual(&self.domain, &self.state, &mut self.derived, &mut forcing.terms);
        between::subtract_from_restricted(transfer, rows, &self.domain, &mut forcing.terms);
        self.state.copy_fields_to(&self.domain, &mut forcing.reference);
        (self.forcing, self.restricted_force) = (Some(forcing), self.state.driving_force);
    }

    /// Adds what the coarser level has changed since the restriction.
    pub(super) fn correct_from(&mut self, coarse: &Self, transfer: &Transfer, taken: &Cycle) {
        let before = &coarse.forcing.as_ref().expect("the coarser level was restricted to").reference;
        let change = between::Change { domain: &coarse.domain, before, after: &coarse.state.fields };
        between::correct(transfer, change, taken, &self.domain, &mut self.state.fields);
        self.state.driving_force += taken.share * (coarse.state.driving_force - coarse.restricted_force);
    }

    pub fn start_from_rest(&mut self) {
        let mobility = first_guess::at_rest(&self.domain, &mut self.state);
        self.take_first_guess(&mobility, 1e-3);
        // Else the whole head would first act on the fluid at one opening, which a tight filter lets move only slowly.
        if !self.domain.obstacles.porous.is_empty() && self.domain.has_head() {
            self.smoother.seep(&self.domain, &mut self.state, &mobility, 1e-3);
        }
    }

    /// In thin cells, a slight error in the interpolated direction is a large cross flow, so the fluxes are balanced.
    pub(super) fn start_from(&mut self, coarse: &Self, transfer: &Transfer) {
        between::interpolate_state(transfer, (&coarse.domain, &coarse.state), &self.domain, &mut self.state);
        self.take_first_guess(&vec![1.0 / self.domain.physics.frequency(); self.domain.grid.shape.places()], 0.1);
    }

    pub fn take_first_guess(&mut self, mobility: &[f64], imbalance: f64) {
        (self.forcing, self.derived.holds_march) = (None, false);
        Smoother::interpolate_fluxes(&self.domain, &mut self.state);
        self.smoother.project(&self.domain, &mut self.state, mobility, imbalance);
    }

    /// Frees what only an iteration needs, before the results take their memory.
    pub fn into_parts(self) -> (Domain<'a>, State, Derived) {
        (self.domain, self.state, self.derived)
    }

    /// Balances the fluxes to within this share of the inflow.
    pub fn conserve_mass(&mut self, imbalance: f64) {
        let Self { domain, state, derived, smoother, .. } = self;
        smoother.conserve_mass(Subject { domain, state, derived, forcing: None }, imbalance);
    }

    /// Closes the balance of heat as a whole, by the one shift of T in all cells that does so.
    pub fn conserve_heat(&mut self, rows: &mut Residual) {
        let Some(step) = self.domain.physics.unknowns.get(SCALAR).map(|unknown| 1e-3 * unknown.typical_size) else {
            return;
        };
        let mut gain_after = |shift: f64| {
            self.domain.cells().for_each(|cell| self.state.fields[SCALAR][cell] += shift);
            self.evaluate(rows).domain.grid.total(&rows.cells[SCALAR], |gain| gain)
        };
        let [gain, shifted] = [0.0, step].map(&mut gain_after);
        gain_after(if shifted < gain { step * shifted / (gain - shifted) } else { -step });
    }
}
