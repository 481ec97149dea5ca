//! The strategies of a run: from the fast default down to heavily relaxed steps on one grid.

use crate::fv::Slopes;
use crate::solver::cycle::{Correction, Schedule};
use crate::solver::discrete::Physics;
use crate::solver::smoother::Damping;

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub schedule: Schedule,
    /// The cycles before Anderson's acceleration sets in. Far from the solution it would hold the flow back.
    pub unmixed_cycles: usize,
    /// The cycles to wait for each step of progress.
    pub patience: usize,
    /// It begins from the last sound state even if the one before has only stalled.
    pub goes_back: bool,
    /// What sets it apart from the one before, for the user.
    pub remedy: &'static str,
}

impl Strategy {
    /// The strategies to try, each more cautious than the last.
    pub fn ladder(physics: &Physics) -> Vec<Self> {
        let bold = Self::bold(physics);
        let (steady, stiff) = (bold.steadier(), bold.steadier().stiffer());
        let first = if physics.problem.closure.predicts_transition() { bold.for_transition(physics) } else { bold };
        let mut ladder = match physics.problem.settings.multigrid {
            true => vec![first, steady, stiff, stiff.last_resort()],
            false => vec![bold.on_one_grid(), steady.on_one_grid(), stiff.last_resort()],
        };
        // Transported stresses damp a vortex less than an eddy viscosity does, and transition creeps.
        let is_slow = physics.unknowns.has_stresses() || physics.problem.closure.predicts_transition();
        ladder.iter_mut().filter(|_| is_slow).for_each(|strategy| strategy.patience *= 3);
        ladder
    }

    fn bold(physics: &Physics) -> Self {
        let stiffness = if physics.resolves_walls() { 0.6 } else { 0.0 };
        let schedule = Schedule {
            damping: Damping { stiffness, ..Damping::light(&physics.problem.settings) },
            // With an odd number, the acceleration sees a limiter that switches back and forth.
            on_finest: 3,
            first_cycles: 2,
            before: 2,
            after: if physics.unknowns.has_stresses() { 3 } else { 2 },
            on_coarsest: 8,
            coarser_levels: usize::MAX,
            correction: Correction::WHOLE,
        };
        Self { schedule, unmixed_cycles: 2, patience: 12, goes_back: false, remedy: "" }
    }

    /// Transition creeps a cell at a time, which is cheapest on the coarse grids. A laminar bubble sheds vortices under
    /// short steps, and settles only under long ones and frequent acceleration. Without a body there is seldom such a
    /// bubble, and gentler corrections serve better.
    fn for_transition(self, physics: &Physics) -> Self {
        let mut schedule = Schedule { first_cycles: 16, ..self.schedule };
        if physics.problem.stream_round_body().is_some() {
            schedule.damping.momentum *= if physics.problem.settings.relaxation.is_none() { 0.45 } else { 1.0 };
            schedule.on_finest = 2;
        } else {
            schedule.correction =
                Correction { share: 0.7, positive_share: 0.7, largest_factor: 1.4, ..Correction::WHOLE };
        }
        Self { schedule, patience: 33, ..self }
    }

    /// The time steps stay long: short ones would follow a shear layer that sheds vortices, and never settle.
    fn steadier(self) -> Self {
        let slopes = Slopes { diffusion: 1.5, convection: 1.45 };
        let schedule = Schedule {
            damping: Damping { slopes, growth: 0.4, rough_pressure: 0.2, stiffness: 0.6, ..self.schedule.damping },
            before: 1,
            on_coarsest: 4,
            correction: Correction {
                upwinding: 0.35,
                slowness: 1.8,
                share: 0.9,
                positive_share: 0.55,
                largest_factor: 1.4,
            },
            ..self.schedule
        };
        Self { schedule, patience: 30, remedy: "damped the shear layers and the coarse grids", ..self }
    }

    fn stiffer(self) -> Self {
        let (slopes, Schedule { damping, correction, .. }) =
            (Slopes { diffusion: 2.2, convection: 1.6 }, self.schedule);
        let schedule = Schedule {
            damping: Damping { slopes, growth: 1.2, rough_pressure: 0.1, stiffness: 2.0, ..damping },
            on_finest: 7,
            correction: Correction { upwinding: 0.6, share: 0.7, positive_share: 0.15, ..correction },
            ..self.schedule
        };
        Self {
            schedule,
            unmixed_cycles: 4,
            patience: 35,
            remedy: "damped them more, and slowed the turbulence",
            ..self
        }
    }

    fn on_one_grid(self) -> Self {
        let schedule = Schedule { coarser_levels: 0, on_finest: 15, ..self.schedule };
        Self { schedule, unmixed_cycles: 15, patience: 50, ..self }
    }

    fn last_resort(mut self) -> Self {
        self.schedule.damping = Damping { growth: 1.3, stiffness: 8.0, ..self.schedule.damping.calmer() };
        Self { patience: 20, goes_back: true, remedy: "took short steps without coarse grids", ..self.on_one_grid() }
    }
}
