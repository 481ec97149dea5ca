//! The strategies of a run, suited to its closure and its settings.

use crate::discrete::Physics;
use crate::problem::statement::{Algorithm, Settings};
use crate::problem::tuning::{Damping, Strategy, Tuning};

/// Those to try in turn, each with what sets it apart from the one before, in words for the user.
pub fn ladder(physics: &Physics) -> Vec<(Strategy, &'static str)> {
    let Tuning { first, steadier, stiffer, shallow, .. } = physics.problem.settings.tuning;
    let mut ladder = vec![
        (first, ""),
        (steadier, "damped the shear layers and the coarse corrections"),
        (stiffer, "damped them more, and slowed the turbulence"),
        (shallow, "took short steps, on two grids at most"),
    ];
    ladder.iter_mut().for_each(|(strategy, _)| suit(strategy, physics));
    ladder
}

fn suit(Strategy { damping, cycle }: &mut Strategy, physics: &Physics) {
    let (settings, exceptions) = (&physics.problem.settings, &physics.problem.settings.tuning.exceptions);
    *damping = relaxed(*damping, settings);
    if physics.resolves_walls() {
        damping.stiffness = damping.stiffness.max(exceptions.resolved_stiffness);
        cycle.first_cycles = exceptions.resolved_cycles;
    }
    if physics.problem.closure.amplitude_field().is_some() {
        let ([corrections, momentum, turbulence], [first_cycles, patience]) =
            (exceptions.amplified, exceptions.amplified_cycles);
        (cycle.share, cycle.positive_share) = (corrections * cycle.share, corrections * cycle.positive_share);
        (cycle.first_cycles, cycle.patience) = (first_cycles, cycle.patience.max(patience));
        cycle.on_coarsest = exceptions.transition_on_coarsest;
        damping.momentum *= momentum;
        (damping.turbulence, damping.growth) = (turbulence * damping.turbulence, turbulence * damping.growth);
    } else if physics.problem.closure.predicts_transition() {
        (cycle.first_cycles, cycle.on_coarsest) = (exceptions.transition_cycles, exceptions.transition_on_coarsest);
        cycle.patience = cycle.patience.max(exceptions.transition_patience);
    }
    if !settings.multigrid {
        [cycle.on_finest, cycle.unmixed_cycles, cycle.patience] = exceptions.one_grid;
    }
}

/// The under-relaxation that the settings give takes the place of the first strategy's, and the others keep their ratio.
fn relaxed(damping: Damping, settings: &Settings) -> Damping {
    let Tuning { first, exceptions, .. } = &settings.tuning;
    let of_simple = (settings.algorithm == Algorithm::Simple).then_some(exceptions.simple_relaxation);
    let ratio = |alpha: Option<f64>, first: f64| alpha.map_or(1.0, |alpha| (1.0 / alpha - 1.0) / first);
    Damping {
        momentum: damping.momentum * ratio(settings.relaxation.or(of_simple), first.damping.momentum),
        turbulence: damping.turbulence * ratio(settings.turbulence_relaxation, first.damping.turbulence),
        ..damping
    }
}
