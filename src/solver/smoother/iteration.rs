//! The order of the steps in an iteration.

use std::ops::Range;

use super::conjugate_heat::ConjugateStep;
use super::forcing::Forcing;
use super::momentum::MomentumStep;
use super::pass::Pass;
use super::pressure::PressureCorrection;
use super::response::Response;
use super::spares::Spares;
use super::{drive, modelled, scalar};
use crate::discrete::equations::continuity;
use crate::discrete::{Derived, Domain, Flow, State};
use crate::problem::tuning::Damping;
use crate::problem::unknowns::{Fields, MODELLED, PRESSURE, SCALAR, SLOTS, TURBULENCE};
use rans2d_base::parallel::Arrays;
use rans2d_mesh::Xy;

/// The equations that are iterated on, and the state that they change.
pub struct Subject<'a> {
    pub domain: &'a Domain<'a>,
    pub state: &'a mut State,
    pub derived: &'a mut Derived,
    pub forcing: Option<&'a Forcing>,
}

impl Subject<'_> {
    fn pass<'a>(&'a self, damping: &'a Damping) -> Pass<'a> {
        let flow = Flow { domain: self.domain, state: self.state, derived: self.derived };
        Pass { flow, forcing: self.forcing, damping }
    }

    /// The row of the drive.
    fn shortfall(&self) -> f64 {
        let flow = Flow { domain: self.domain, state: self.state, derived: self.derived };
        crate::discrete::drive(flow) + self.forcing.map_or(0.0, |forcing| forcing.terms.drive)
    }

    /// Replaces the fields in these `slots` by those that a `step` writes.
    fn advance<R>(
        &mut self,
        spares: &mut Spares,
        slots: Range<usize>,
        damping: &Damping,
        step: impl FnOnce(Pass, &mut Fields) -> R,
    ) -> R {
        let mut next = spares.lend(self.domain, self.state, slots.clone());
        let outcome = step(self.pass(damping), &mut next);
        spares.exchange(next, self.state, slots);
        outcome
    }

    /// Solves the rows of the wall cells.
    fn hold_wall_cells(&mut self) {
        self.derived.walls.update(self.domain, self.state);
        for unknown in self.domain.physics.unknowns.within(MODELLED).filter(|unknown| unknown.is_held_at_walls()) {
            let field = unknown.slot - TURBULENCE;
            for (number, (cell, faces)) in self.domain.wall_cells().enumerate() {
                let offset = self.forcing.map_or(0.0, |forcing| forcing.terms.wall_cells[number][field]);
                let by_law = self.derived.walls.mean(faces, |layer| layer.values[field]);
                self.state.fields[unknown.slot][cell] = by_law / (1.0 - offset);
            }
        }
    }

    /// Derives what an iteration starts from, once something else has changed the state.
    pub fn prepare(&mut self) {
        self.hold_wall_cells();
        self.derived.update_gradients(self.domain, self.state, |unknown| !MODELLED.contains(&unknown.slot));
        self.update_forces(true);
    }

    fn update_forces(&mut self, renews: bool) {
        self.derived.update_forces(self.domain, self.state, renews);
    }
}

pub struct Smoother {
    momentum: MomentumStep,
    pressure: PressureCorrection,
    conjugate: Option<ConjugateStep>,
    /// See [`drive::through_gates`]: that direction, and the answer to a unit force along it.
    driven: Option<(Xy, State)>,
    spares: Spares,
}

impl Smoother {
    pub fn new(domain: &Domain) -> Self {
        Self {
            momentum: MomentumStep::new(domain),
            pressure: PressureCorrection::new(domain),
            conjugate: ConjugateStep::new(domain),
            driven: drive::through_gates(domain).map(|direction| (direction, State::blank(domain))),
            spares: Spares::new(domain),
        }
    }

    /// The subject must have been [prepared](Subject::prepare), or its residual just been found.
    pub fn smooth(&mut self, mut subject: Subject, damping: &Damping, iterations: usize) {
        for done in 0..iterations {
            let renews = done % damping.renewal == 0;
            if done > 0 {
                subject.update_forces(renews);
            }
            self.iterate(&mut subject, damping, renews);
        }
    }

    /// One more iteration, straight after [`Self::smooth`].
    pub fn smooth_on(&mut self, mut subject: Subject, damping: &Damping) {
        subject.update_forces(false);
        self.iterate(&mut subject, damping, false);
    }

    /// The responses and the matrices of the multigrid change little, and are kept unless it `renews` them.
    fn iterate(&mut self, subject: &mut Subject, damping: &Damping, renews: bool) {
        self.solve_momentum(subject, damping, renews);
        self.correct_pressure(subject, damping, renews);
        if subject.domain.physics.scalar.is_some() {
            self.solve_scalar(subject, damping, renews);
        }
        subject.hold_wall_cells();
        subject.derived.update_gradients(subject.domain, subject.state, |_| true);
        if subject.domain.physics.is_turbulent() {
            subject.derived.update_balances(subject.domain, subject.state);
            subject.advance(&mut self.spares, MODELLED, damping, modelled::step);
        }
    }

    fn solve_momentum(&mut self, subject: &mut Subject, damping: &Damping, renews: bool) {
        let net_force = subject
            .advance(&mut self.spares, 0..PRESSURE, damping, |pass, next| self.momentum.take(pass, renews, next));
        if self.driven.is_none() {
            let (shortfall, response) = (subject.shortfall(), self.momentum.response(&subject.derived.resistance));
            drive::balance(subject.domain, subject.state, response, shortfall, net_force);
        }
    }

    fn correct_pressure(&mut self, subject: &mut Subject, damping: &Damping, renews: bool) {
        let (domain, response) = (subject.domain, self.momentum.response(&subject.derived.resistance));
        if renews {
            self.pressure.assemble(domain, subject.state, response);
            self.pressure.weigh_roughness(subject.pass(damping), response);
        }
        // The new fluxes do not depend on the old.
        let mut flux = std::mem::take(&mut subject.state.flux);
        self.pressure.solve(subject.pass(damping), &mut flux, self.spares.work());
        subject.state.flux = flux;
        self.pressure.correct_all(domain, subject.state, response, damping);
        if let Some((direction, unit)) = &mut self.driven {
            if renews {
                self.pressure.answer_force(domain, unit, response, *direction, self.spares.work());
            }
            let shortfall = subject.shortfall();
            drive::add_answer(domain, subject.state, unit, *direction, shortfall);
        }
    }

    fn solve_scalar(&mut self, subject: &mut Subject, damping: &Damping, renews: bool) {
        subject.advance(&mut self.spares, SCALAR..SLOTS, damping, |pass, next| scalar::step(pass, &mut next[SCALAR]));
        let Some(conjugate) = &mut self.conjugate else { return };
        if renews {
            conjugate.assemble(subject.pass(damping));
        }
        conjugate.solve(subject.pass(damping), self.spares.work());
        conjugate.correct(subject.domain, &mut subject.state.fields[SCALAR]);
    }

    /// Gives a state the fluxes of its velocity.
    pub fn interpolate_fluxes(domain: &Domain, state: &mut State) {
        let mut flux = std::mem::take(&mut state.flux);
        domain.grid.for_strips(flux.parts(), |strip, own| {
            let plain = continuity::plain_flux(domain, state, strip);
            own.into_iter().zip(plain).for_each(|(own, plain)| own.copy_from_slice(&plain[..strip.len]));
        });
        state.flux = flux;
    }

    /// Makes the fluxes conserve mass to within a `share` of the inflow, and corrects the velocity with them. Each
    /// cell takes part by its `mobility`, which has the units of time. The pressure stays.
    pub fn project(&mut self, domain: &Domain, state: &mut State, mobility: &[f64], share: f64) {
        self.pressure.project(domain, state, Response::isotropic(mobility), share, self.spares.work());
    }

    /// The same with the pressures that are given, and it keeps the pressure that it finds between them.
    pub fn seep(&mut self, domain: &Domain, state: &mut State, mobility: &[f64], share: f64) {
        self.pressure.seep(domain, state, Response::isotropic(mobility), share, self.spares.work());
    }

    /// A projection with the response of the last iteration.
    pub fn conserve_mass(&mut self, Subject { domain, state, derived, .. }: Subject, share: f64) {
        self.pressure.project(domain, state, self.momentum.response(&derived.resistance), share, self.spares.work());
    }
}
