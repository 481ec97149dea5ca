//! The strategies of a run: from the fast default down to heavily relaxed steps on one grid.

use crate::solver::cycle::Schedule;
use crate::solver::discrete::Physics;
use crate::solver::smoother::Damping;

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub schedule: Schedule,
    /// The cycles before Anderson's acceleration sets in. Far from the solution it would hold the flow back.
    pub unmixed_cycles: usize,
    /// The cycles to wait for each step of progress.
    pub patience: usize,
    /// What sets it apart from the one before, for the user.
    pub remedy: &'static str,
}

impl Strategy {
    /// The strategies to try, each more cautious than the last.
    pub fn ladder(physics: &Physics) -> Vec<Self> {
        let settings = &physics.problem.settings;
        // Transported stresses damp a vortex less than an eddy viscosity does: progress is slower, and coarse grids
        // need more iterations.
        let (slowness, after) = if physics.unknowns.has_stresses() { (2, 3) } else { (1, 2) };
        let stiffness = if physics.resolves_walls() { [0.6, 1.0] } else { [0.0, 2.0] };
        let light = Damping { stiffness: stiffness[0], ..Damping::light(settings) };
        let calm = Damping { stiffness: stiffness[1], ..light.calmer() };
        let stiff = Damping { stiffness: 8.0, ..calm };
        let first = Schedule {
            damping: light,
            // With an odd number, the acceleration sees a limiter that switches back and forth.
            on_finest: 3,
            first_cycles: 2,
            before: 2,
            after,
            on_coarsest: 8,
            coarser_levels: usize::MAX,
            correction: 1.0,
            largest_factor: 2.0,
        };
        // Transition creeps a cell at a time, which is cheapest on the coarse grids. A laminar bubble sheds vortices
        // under short steps, and settles only under long ones and frequent acceleration.
        let momentum = light.momentum * if settings.relaxation.is_none() { 0.45 } else { 1.0 };
        let transitional = Schedule { damping: Damping { momentum, ..light }, on_finest: 2, first_cycles: 16, ..first };
        // Without a body there is seldom such a bubble, and gentler corrections serve better.
        let transitional = match physics.problem.stream_round_body() {
            Some(_) => transitional,
            None => Schedule { first_cycles: 16, correction: 0.7, largest_factor: 1.4, ..first },
        };
        let damped = Schedule { damping: calm, on_finest: 5, after: 3, correction: 0.7, largest_factor: 1.4, ..first };
        let shallow = Schedule { damping: stiff, coarser_levels: 1, on_finest: 10, on_coarsest: 16, ..damped };
        let single = |damping, on_finest| Schedule { damping, coarser_levels: 0, on_finest, ..damped };
        let rung = |schedule, unmixed_cycles, patience: usize, remedy| Self {
            schedule,
            unmixed_cycles,
            patience: patience * slowness,
            remedy,
        };
        let last = rung(single(stiff.calmer(), 30), 15, 50, "took very short steps");
        match settings.multigrid {
            true => vec![
                if physics.problem.closure.predicts_transition() {
                    rung(transitional, 2, 100, "")
                } else {
                    rung(first, 2, 16, "")
                },
                rung(damped, 5, 20, "took shorter steps"),
                rung(shallow, 10, 30, "left out all coarse grids but one"),
                rung(single(stiff, 15), 15, 50, "went on without coarse grids"),
                last,
            ],
            false => {
                vec![rung(single(light, 15), 15, 50, ""), rung(single(calm, 15), 15, 50, "took shorter steps"), last]
            }
        }
    }
}
