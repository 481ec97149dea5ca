//! Every number of the iteration that was chosen by trial. None of them changes the equations.
//!
//! `cargo bench --bench generated -- --vary first.cycle.on_finest=5` tries another value, without a rebuild.
//! A heuristic stays only if it saves 3 % of the work on the cases that it acts on, or makes one of them converge.

use serde::{Deserialize, Serialize};

/// A group of numbers, each with its value.
macro_rules! tuned {
    ($(#[$about:meta])* $group:ident { $($(#[$meaning:meta])* $name:ident: $kind:ty = $value:expr,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Deserialize, Serialize)]
        pub struct $group { $($(#[$meaning])* pub $name: $kind,)* }

        impl $group {
            pub const TUNED: Self = Self { $($name: $value,)* };
        }
    };
}

tuned! {
    /// The strategies of a run, from the fast to the cautious, and what they have in common.
    Tuning {
        first: Strategy = Strategy { damping: Damping::TUNED, cycle: Cycle::TUNED },
        /// Its time steps stay long: short ones would follow a shear layer that sheds vortices.
        steadier: Strategy = STEADIER,
        stiffer: Strategy = STIFFER,
        /// Near a stall, the coarsest grids separate elsewhere than the finest, and mislead it.
        shallow: Strategy = SHALLOW,
        exceptions: Exceptions = Exceptions::TUNED,
        steps: Steps = Steps::TUNED,
        grids: Grids = Grids::TUNED,
        /// The iterations from rest on the coarsest grid.
        first_iterations: usize = 30,
        /// Their `largest_velocity_step`. Kept up any longer, the limit would hide a grid that runs away.
        first_velocity_step: f64 = 0.75,
        /// A laminar start without a steady state is taken as it stands after this many iterations.
        laminar_iterations: usize = 100,
        rough: Rough = Rough::TUNED,
        acceleration: Acceleration = Acceleration::TUNED,
        stop: Stopping = Stopping::TUNED,
    }
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Strategy {
    pub damping: Damping,
    pub cycle: Cycle,
}

tuned! {
    /// The under-relaxation of one iteration.
    Damping {
        /// 1/alpha - 1 of momentum: the inverse of its CFL number.
        momentum: f64 = 0.25,
        /// Likewise of the turbulence and the scalar.
        turbulence: f64 = 0.075,
        /// The share of a positive field's source, over the field, that is added to the diagonal.
        growth: f64 = 0.3,
        /// One over the longest time step, in units of speed / width.
        least_rate: f64 = 0.17,
        /// One over the time step, in units of the frequency of inertial and buoyant waves.
        waves: f64 = 2.5,
        /// The multiples of diffusion and convection in the matrix of momentum. The eddy viscosity rises with the
        /// strain, so a plain matrix can make a shear layer oscillate.
        diffusion: f64 = 1.0,
        convection: f64 = 1.0,
        /// The multiple of |nonlinear stress| / |strain| that the matrix of momentum takes for a viscosity.
        stiffness: f64 = 0.0,
        /// The under-relaxation of the pressure correction, and of the Jacobi step that is added to it.
        pressure: f64 = 1.0,
        rough_pressure: f64 = 0.4,
        /// The largest factor by which a positive field changes.
        largest_factor: f64 = 3.0,
        /// The most that a component of the velocity changes, over its own size plus the typical speed.
        largest_velocity_step: f64 = f64::INFINITY,
        /// The iterations for which the matrix of the pressure is kept.
        renewal: usize = 4,
    }
}

tuned! {
    /// One multigrid cycle.
    Cycle {
        /// The iterations on the finest grid. With an odd number, the acceleration sees a limiter that alternates.
        on_finest: usize = 3,
        /// On the next ones, before and after those below; and on the coarsest.
        before: usize = 2,
        after: usize = 2,
        on_coarsest: usize = 7,
        /// The most grids below the finest that it visits.
        coarser_levels: usize = 64,
        /// The shares of a coarse grid's correction that are taken: of the flow, and of a positive field.
        share: f64 = 1.0,
        positive_share: f64 = 1.0,
        /// The largest factor by which it changes a positive field. Acceleration may add half as much.
        largest_factor: f64 = 2.3,
        /// The cycles on each coarse grid at the start.
        first_cycles: usize = 2,
        /// The cycles before the acceleration sets in. Far from the solution it would hold the flow back.
        unmixed_cycles: usize = 2,
        /// The cycles to wait for each step of progress.
        patience: usize = 7,
    }
}

#[rustfmt::skip]
const STEADIER: Strategy = Strategy {
    damping: Damping { diffusion: 1.5, convection: 1.55, growth: 0.4, rough_pressure: 0.15, stiffness: 0.6, ..Damping::TUNED },
    cycle: Cycle { before: 1, on_coarsest: 4, share: 0.9, positive_share: 0.55, largest_factor: 1.4, patience: 30, ..Cycle::TUNED },
};

#[rustfmt::skip]
const STIFFER: Strategy = Strategy {
    damping: Damping { diffusion: 2.2, convection: 1.6, growth: 1.2, rough_pressure: 0.1, stiffness: 2.0, ..Damping::TUNED },
    cycle: Cycle { on_finest: 7, share: 0.7, positive_share: 0.15, unmixed_cycles: 4, patience: 35, ..STEADIER.cycle },
};

#[rustfmt::skip]
const SHALLOW: Strategy = Strategy {
    damping: Damping {
        momentum: 0.5, turbulence: 0.225, growth: 1.3, least_rate: 0.225, waves: 3.75, stiffness: 8.0, pressure: 0.8,
        rough_pressure: 0.1, largest_factor: 2.0, renewal: 1, ..Damping::TUNED
    },
    cycle: Cycle {
        on_finest: 10, on_coarsest: 16, coarser_levels: 1, share: 0.7, positive_share: 0.7, largest_factor: 1.4,
        unmixed_cycles: 10, patience: 25, ..Cycle::TUNED
    },
};

tuned! {
    /// What some closures and settings change in the strategies.
    Exceptions {
        /// The least `stiffness` at resolved walls.
        resolved_stiffness: f64 = 0.6,
        /// `first_cycles` at resolved walls, whose layers begin laminar: a front moves most cheaply on coarse grids.
        resolved_cycles: usize = 4,
        /// `first_cycles`, `on_coarsest` and the least `patience` for a closure of transition. Given the time, the
        /// coarsest grid would put a transition of its own in place of the finer ones'.
        transition_cycles: usize = 14,
        transition_on_coarsest: usize = 4,
        transition_patience: usize = 50,
        /// With the e^N method: factors on the shares of the coarse corrections, on the damping of momentum and on that of
        /// the turbulence. A laminar bubble amplifies the waves that short steps and whole corrections leave.
        amplified: [f64; 3] = [0.7, 0.7, 0.5],
        /// Its `first_cycles` and least `patience`.
        amplified_cycles: [usize; 2] = [4, 25],
        /// The under-relaxation of momentum in SIMPLE.
        simple_relaxation: f64 = 0.7,
        /// `on_finest`, `unmixed_cycles` and `patience` without multigrid.
        one_grid: [usize; 3] = [15, 15, 50],
    }
}

tuned! {
    /// The steps of single equations.
    Steps {
        /// The share of the whole diagonal that counts towards the turbulence's time step. On a stretched grid it
        /// stands for diffusion to the wall, which is the fastest process where a flow separates.
        diagonal_share: f64 = 0.2,
        /// But it is at most this many times that diffusion, or the thin cells of a wake would hardly move.
        wall_diffusions: f64 = 100.0,
        /// The share of a positive field's net loss, over the field, that is added to the diagonal (Patankar).
        loss_share: f64 = 0.5,
        /// The multiple of convection in the matrix of a bounded scheme, whose face values move faster than their cells.
        bounded_convection: f64 = 1.3,
        /// The shares of epsilon's source and sink that answer a relative rise of k in the same iteration.
        answer_to_energy: [f64; 2] = [0.75, 0.42],
        /// The weight of G_ij G_ji in the strain of `stiffness`. At 1 that strain would vanish in a vortex core.
        transposed_share: f64 = 0.97,
        /// The aspect ratio from which `rough_pressure` fades to a half, lest the flow across such cells oscillate.
        long_cell: f64 = 200.0,
        /// Beyond this squared sine of its skew, a cell's time step also feels the diffusion across its corners, of which it
        /// takes up to the second number times the geometric mean of the couplings along i and j. That term is explicit.
        skew: [f64; 2] = [0.75, 0.3],
        /// Below this cosine of its skew, a cell's velocity follows only in part the correction of its fluxes.
        least_cosine: f64 = 0.35,
        /// The share of `waves` that the scalar takes.
        scalar_waves: f64 = 0.4,
        /// The share of a porous drag that is trusted to damp them.
        porous_waves: f64 = 0.2,
        /// The share of a cell's inflow on the diagonal of the step that the fluid takes with the solids.
        conjugate_convection: f64 = 1.0,
        /// The most that a transported stress, over the trace, changes in one step.
        largest_stress_step: f64 = 0.1,
        /// The share of the fluid's rotation that turns the stresses, between those of LRR and SSG.
        turned_share: f64 = 0.6,
        /// The share of convection and diffusion that shortens the time of that turning, and its largest angle.
        turning_renewal: f64 = 0.4,
        largest_angle: f64 = 0.5,
        /// A driven flow is scaled by this share of its unbalanced force, and by at most the second.
        drive: [f64; 2] = [0.3, 0.1],
    }
}

tuned! {
    /// A coarser grid than these allow no longer resembles the flow.
    Grids {
        /// With wall functions alone, and with any other wall treatment.
        fewest_cells: [usize; 2] = [40, 80],
        /// The rows or columns that may still be halved.
        fewest_lines: usize = 12,
        /// The mean ratio of neighbouring cells.
        fastest_growth: f64 = 4.0,
        /// The mean y+ at which a resolved wall stays turbulent, and the coarse grids that pay even beyond it.
        largest_y_plus: f64 = 3.0,
        sure_levels: usize = 2,
    }
}

tuned! {
    /// The rough solution, from which a run begins again if its first attempt has failed far from any solution.
    Rough {
        /// The residual has then never been below this.
        far: f64 = 0.02,
        tolerance: f64 = 0.02,
        iterations: usize = 300,
    }
}

tuned! {
    /// Anderson's acceleration.
    Acceleration {
        /// On a larger mesh the first strategy goes without it, for it would add half to the memory.
        most_cells: usize = 400_000,
        /// The weight of the relative change of a positive field, which is noisy where the field does not matter.
        relative_weight: f64 = 0.03,
        pressure_weight: f64 = 2.0,
        /// Two changes in a row whose cosine is above this belong to one motion, as of a travelling front.
        same_way: f64 = 0.55,
        /// The share of its last advance by which such a motion is carried on.
        push: f64 = 0.6,
    }
}

tuned! {
    /// When a run ends.
    Stopping {
        /// A fall of the residual to this share counts as progress.
        progress: f64 = 0.6,
        /// Once the residual is low enough, the results get at least this many cycles to settle.
        least_to_settle: usize = 16,
        /// The error is at least this many times the scaled residual; after one cycle, the second many.
        least_weight: f64 = 2.5,
        blind_weight: f64 = 30.0,
        /// Where still fluid is entrained, the residual counts this share of speed / mean speed times, if that is above 1.
        /// The jet sets its scale, and the slow fluid the forces on the walls.
        entrainment: f64 = 0.15,
        /// The least and the most cycles for which a result is taken to go on changing as it did in the last.
        drift: [f64; 2] = [0.25, 10.0],
        /// The margin on the estimate. It grows from the cycle `late` on: the slowest errors show least in the residual.
        margin: f64 = 1.2,
        late: f64 = 8.0,
        /// A sum whose terms nearly cancel, such as the drag of a wing, is measured against this share of their sizes.
        cancelled: f64 = 0.01,
        /// The shear on one face may be this many times further off than a total, against the peak of its wall.
        local_slack: f64 = 10.0,
        /// A run has run away when its residual is this many times its least, and above 1;
        runaway_rise: f64 = 100.0,
        /// or its mean speed this many times the expected one, which would hide its residuals behind its own size;
        runaway_mean_speed: f64 = 1e4,
        /// or, with a residual above the first of these, any speed the second many times.
        runaway_speed: [f64; 2] = [0.4, 1e3],
    }
}
