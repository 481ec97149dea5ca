//! One step of the mean scalar.

use super::pass::Pass;
use crate::discrete::derived::add_buoyant_frequency;
use crate::discrete::equations::scalar;
use crate::problem::unknowns::SCALAR;
use rans2d_base::simd::fill;
use rans2d_numerics::fv::{Rows, Slopes};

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
        add_buoyant_frequency(domain, &flow.derived.gradients, strip, steps.scalar_waves * damping.waves, &mut excess);
        matrix.stencil().relax(&excess, [&residual], [next]);
        fill!(next, |cell, change| values[cell] + change);
    });
}
