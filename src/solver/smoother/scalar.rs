//! One step of the mean scalar.

use super::pass::Pass;
use crate::discrete::Flow;
use crate::discrete::derived::add_buoyant_frequency;
use crate::discrete::equations::scalar;
use crate::problem::unknowns::SCALAR;
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::fill;
use rans2d_numerics::fv::{Rows, Slopes};
use rans2d_numerics::grid::Strip;

pub fn step(pass @ Pass { flow, damping, .. }: Pass, next: &mut [f64]) {
    let (domain, share, steps) = (flow.domain, damping.turbulence, pass.steps());
    let least_rate = damping.least_rate * domain.physics.frequency();
    domain.grid.for_strips(next, |strip, next| {
        let transport = scalar::transport(flow, strip);
        let Rows { residual, mut excess } =
            pass.forced(strip, &domain.physics.unknowns[SCALAR], scalar::rows(flow, strip, &transport));
        let matrix = transport.matrix(Slopes { diffusion: 1.0, convection: steps.bounded_convection });
        let (volume, values, renewal) =
            (strip.of(&domain.grid.volume), strip.of(&flow.state.fields[SCALAR]), matrix.renewal());
        fill!(excess, |cell, excess| {
            let excess = excess + share * renewal(cell) + least_rate * volume[cell];
            if volume[cell] > 0.0 { excess } else { 1.0 }
        });
        add_wave_inertia(pass, strip, &mut excess);
        matrix.stencil().relax(&excess, [&residual], [next]);
        fill!(next, |cell, change| values[cell] + if volume[cell] > 0.0 { change } else { 0.0 });
    });
}

/// Keeps the step short of the period of internal waves. Where a drag K damps them, they creep at the rate N^2 / (N + K).
pub fn add_wave_inertia(
    pass @ Pass { flow: Flow { domain, derived, .. }, damping, .. }: Pass,
    strip: &Strip,
    excess: &mut [f64],
) {
    let factor = pass.steps().scalar_waves * damping.waves;
    if domain.obstacles.porous.is_empty() {
        return add_buoyant_frequency(domain, &derived.gradients, strip, factor, excess);
    }
    let (mut waves, volume) = (Scratch::zeros(strip.len), strip.of(&domain.grid.volume));
    add_buoyant_frequency(domain, &derived.gradients, strip, factor, &mut waves);
    for (number, cell) in domain.obstacles.porous_in(strip) {
        let [of_x, of_y, _] = derived.resistance.drags[number].rate;
        waves[cell] *=
            waves[cell] / (waves[cell] + pass.steps().porous_waves * of_x.min(of_y) * volume[cell] + f64::MIN_POSITIVE);
    }
    let waves = &waves[..];
    fill!(excess, |cell, excess| excess + waves[cell]);
}
