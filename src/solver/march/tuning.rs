//! Every number of the march that was chosen by trial.

use crate::problem::tuning::{Cycle, Damping, Strategy};

/// The first step, the shortest, and the longest of a run without an end, in units of the time in which the flow passes its own width.
pub const FIRST_STEP: f64 = 1e-3;
pub const SHORTEST_STEP: f64 = 1e-6;
pub const LONGEST_STEP: f64 = 30.0;
/// The (w dt)^2 that a step aims at: where only the means of a free oscillation matter, and where the history does.
pub const RESOLUTION: [f64; 2] = [0.12, 0.015];
/// A run with an end takes at least this many steps of its own choice, so that it misses no short pulse. Without one, a step
/// may grow beyond the longest to this part of the time so far, since a solid can be far slower than the flow.
pub const FEWEST_STEPS: f64 = 100.0;
/// A run without one gives up after this many steps.
pub const MOST_STEPS: usize = 50_000;
/// The step is kept unless it should change by a factor outside these, so a periodic flow soon has one step.
pub const DEAD_BAND: [f64; 2] = [0.9, 1.2];
/// The least and the greatest factor from one step to the next. A step that needs less than the first is taken again.
pub const STEP_RATIO: [f64; 2] = [0.5, 1.5];

/// What the last round of iterations may change, over the tolerance: this multiple of the step's distance from its
/// first guess, and this of its distance from the step before. The pressure may change by more.
pub const ITERATION: [f64; 2] = [200.0, 2.0];
pub const PRESSURE_SLACK: f64 = 3.0;
/// The multiples of the tolerance below which a distance does not count: in the iteration, and in the choice of the step
/// for each [`RESOLUTION`].
pub const NOISE: [f64; 3] = [1e-4, 1e-2, 1e-3];
/// A run has stalled if more than this share of its steps miss their tolerance.
pub const UNCONVERGED_SHARE: f64 = 0.1;

/// A step is long if the rate of its derivative is below this many times that at which the flow passes its own width.
pub const SLOW_RATE: f64 = 10.0;

pub const BRISK: usize = 2;

/// The brisk strategies: the first of a steady run, with the damping of momentum left to the time derivative; and the same with
/// that of the turbulence increased, which otherwise can swing against the flow from one iteration to the next.
pub fn strategies(Strategy { damping, cycle }: Strategy) -> [Strategy; BRISK] {
    let brisk = Damping { momentum: 0.1 * damping.momentum, least_rate: 0.0, ..damping };
    let cycle = Cycle { on_finest: 1, on_coarsest: 2, coarser_levels: 1, patience: 6, ..cycle };
    [brisk, Damping { turbulence: 15.0 * damping.turbulence, ..brisk }].map(|damping| Strategy { damping, cycle })
}

/// A round that changes the state by more than this share of what the last did is taken by half.
pub const SWINGING: f64 = 0.7;

/// The weight of the turbulence's relative change beside the velocity's, and the multiple of the tolerance that is taken
/// off it first. In thin cells it creeps on from iteration to iteration, however short the step.
pub const TURBULENCE_DISTANCE: [f64; 2] = [0.02, 0.3];
/// A first guess of higher degree is taken while it misses by less than this share of what the lower one does.
pub const WORTH_A_DEGREE: f64 = 0.6;
/// The share of its last value below which neither the past nor the guess of a positive field falls.
pub const LEAST_SHARE: f64 = 0.25;

/// The steps after which a stretch without a crossing ends, at first.
pub const FIRST_PATIENCE: usize = 24;
/// A signal must fall below its level by this share of its swing before it can cross again.
pub const HYSTERESIS: f64 = 0.15;
/// A flow is at rest once its monitored quantities have kept within this share of the tolerance for so many passages.
pub const QUIET: [f64; 2] = [0.2, 10.0];
/// The most cycles of the leading signal in one period.
pub const LONGEST_LAG: usize = 3;
/// The fewest stretches over which an irregular flow is averaged.
pub const FEWEST_STRETCHES: usize = 12;
/// The errors that periodic and irregular means may have, as multiples of the tolerance. The second falls only as the
/// root of the time.
pub const PERIODIC_SLACK: f64 = 10.0;
pub const IRREGULAR_SLACK: f64 = 30.0;

/// A grid sits out the transient if it has this many cells: until its means have this error, and for this many
/// stretches at most.
pub const FEWEST_CELLS: usize = 2000;
pub const REHEARSED_ERROR: f64 = 0.15;
pub const LONGEST_REHEARSAL: usize = 16;
/// The steady start is taken as it stands after this many iterations.
pub const STEADY_ITERATIONS: usize = 200;
/// The disturbance: the speed of its waves over the typical one, and that of its push over the backflow's.
pub const SEED: f64 = 3e-3;
pub const PUSH: f64 = 4.0;
