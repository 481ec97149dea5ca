//! The last states of a march, and the polynomials in time through them.

use std::collections::VecDeque;

use super::tuning::{LEAST_SHARE, TURBULENCE_DISTANCE};
use crate::discrete::equations::continuity::plain_flux;
use crate::discrete::tensors::keep_within_bounds;
use crate::discrete::{Domain, Past, State};
use crate::problem::unknowns::{Fields, PRESSURE, SCALAR, TURBULENCE};
use rans2d_base::parallel::Arrays;
use rans2d_base::simd::{fill, max, sum};

/// The number of states that a step draws on.
pub const DEPTH: usize = 3;

/// One for each state, the newest first.
type Weights = [f64; DEPTH];

/// The value at 0 of the polynomial through values that are so old (Lagrange).
fn extrapolation(ages: &[f64]) -> Weights {
    let others = |own: usize| ages.iter().enumerate().filter(move |&(other, _)| other != own).map(|(_, age)| age);
    std::array::from_fn(|own| ages.get(own).map_or(0.0, |age| others(own).map(|other| other / (other - age)).product()))
}

/// The backward difference formula on these values: the slope at 0 is sum(weight (new - value)).
fn backward_difference(ages: &[f64]) -> Weights {
    let weights = extrapolation(ages);
    std::array::from_fn(|own| ages.get(own).map_or(0.0, |age| weights[own] / age))
}

/// The mean of BDF2 and BDF3, which is A-stable and has half the error of BDF2 (Vatsa, Carpenter and Lockard, AIAA
/// 2010-980). The first two steps have only BDF1 and BDF2.
fn derivative(ages: &[f64]) -> Weights {
    let (second, third) = (backward_difference(&ages[..ages.len().min(2)]), backward_difference(ages));
    std::array::from_fn(|own| 0.5 * (second[own] + third[own]))
}

/// The states at the ends of the last steps, the newest first.
#[derive(Default)]
pub struct Trail(pub VecDeque<State>);

impl Trail {
    pub fn push(&mut self, domain: &Domain, state: &State) {
        let oldest = if self.0.len() == DEPTH { self.0.pop_back() } else { None };
        self.0.push_front(oldest.unwrap_or_else(|| State::blank(domain)));
        state.copy_to(domain, &mut self.0[0]);
    }

    /// Extrapolates the states that have these `ages`. Only so many of them have a sound pressure.
    pub fn predict(&self, domain: &Domain, ages: &[f64], pressures: usize, guess: &mut State) {
        // A parabola through the pressure would amplify what the iteration leaves.
        self.blend(domain, extrapolation(ages), extrapolation(&ages[..pressures.clamp(1, 2).min(ages.len())]), guess);
        domain.grid.for_strips(guess.fields.parts(), |_, mut fields| {
            keep_within_bounds(&domain.physics.unknowns, &mut fields);
        });
    }

    /// Gives the domain the past of the derivative at that time, and returns its rate.
    pub fn set_past(&self, domain: &mut Domain, ages: &[f64]) -> f64 {
        let mut past = match domain.time.past.take() {
            Some(Past { fields, smoothing }) => State { fields, flux: smoothing, driving_force: 0.0 },
            None => State::blank(domain),
        };
        let weights = derivative(ages);
        self.blend(domain, weights, weights, &mut past);
        let mut smoothing = std::mem::take(&mut past.flux);
        domain.grid.for_strips(smoothing.parts(), |strip, smoothing| {
            for (smoothing, plain) in smoothing.into_iter().zip(&plain_flux(domain, &past, strip)) {
                let plain = &plain[..];
                fill!(smoothing, |face, flux| flux - plain[face]);
            }
        });
        domain.time.past = Some(Past { fields: past.fields, smoothing });
        weights.iter().sum()
    }

    /// sum(weight state). A positive field that has fallen faster than the steps resolve is held above zero.
    fn blend(&self, domain: &Domain, weights: Weights, of_pressure: Weights, blend: &mut State) {
        let states: [&State; DEPTH] = std::array::from_fn(|age| self.0.get(age).unwrap_or(&self.0[0]));
        domain.grid.for_strips((blend.fields.parts(), blend.flux.parts()), |strip, (mut fields, flux)| {
            for unknown in domain.physics.unknowns.iter() {
                let (values, blend) =
                    (states.map(|state| strip.of(&state.fields[unknown.slot])), &mut fields[unknown.slot]);
                combine(if unknown.slot == PRESSURE { of_pressure } else { weights }, values, blend);
                if unknown.is_positive() {
                    let (least, newest) = (LEAST_SHARE * weights.iter().sum::<f64>(), values[0]);
                    fill!(blend, |cell, value| max(value, least * newest[cell]));
                }
            }
            for (axis, flux) in flux.into_iter().enumerate() {
                combine(weights, states.map(|state| strip.of(&state.flux[axis])), flux);
            }
        });
        blend.driving_force = states.iter().zip(of_pressure).map(|(state, weight)| weight * state.driving_force).sum();
    }
}

/// The sum is written in differences, so that what has not changed picks up no rounding.
fn combine([first, second, third]: Weights, [new, old, oldest]: [&[f64]; DEPTH], sum: &mut [f64]) {
    let total = first + second + third;
    fill!(sum, |at| total * new[at] + second * (old[at] - new[at]) + third * (oldest[at] - new[at]));
}

/// Takes back half of what has happened to the fields since `before`, which ends a swing between two states.
pub fn go_half_back(domain: &Domain, before: &Fields, state: &mut State) {
    domain.grid.for_strips(state.fields.parts(), |strip, mut fields| {
        for unknown in domain.physics.unknowns.iter() {
            let before = strip.of(&before[unknown.slot]);
            fill!(fields[unknown.slot], |cell, value| 0.5 * (before[cell] + value));
        }
    });
}

/// How far apart two states are: root mean squares of the differences over the typical sizes. Every cell counts
/// alike, as the mesh is fine where the flow matters.
#[derive(Clone, Copy)]
pub struct Distance {
    /// Of the velocity, the scalar and the turbulence together.
    pub transported: f64,
    pub pressure: f64,
}

impl Distance {
    pub fn between(domain: &Domain, first: &Fields, second: &Fields) -> Self {
        let physics = domain.physics;
        let [flow, pressure, turbulence, of_turbulence] = domain.grid.for_strips((), |strip, ()| {
            let (volume, mut squares) = (strip.of(&domain.grid.volume), [0.0; 4]);
            for unknown in physics.unknowns.iter().filter(|own| own.slot <= TURBULENCE || own.slot == SCALAR) {
                let [first, second] = [first, second].map(|fields| strip.of(&fields[unknown.slot]));
                let square = |share: f64| {
                    let sum = sum!(strip.len, |cell| {
                        let difference = second[cell] - share * first[cell];
                        if volume[cell] > 0.0 { difference * difference } else { 0.0 }
                    });
                    let solids = domain.solids.cells_in(strip).iter().filter(|_| unknown.slot == SCALAR);
                    let of_solids =
                        solids.map(|cell| cell.place - strip.start).map(|cell| (second[cell] - first[cell]).powi(2));
                    (sum + of_solids.sum::<f64>()) / unknown.typical_size.powi(2)
                };
                match unknown.slot {
                    PRESSURE => squares[1] = square(1.0),
                    TURBULENCE => [squares[2], squares[3]] = [1.0, 0.0].map(square),
                    _ => squares[0] += square(1.0),
                }
            }
            squares
        });
        let rms = |sum: f64| (sum / domain.cell_count() as f64).sqrt();
        let [weight, noise] = TURBULENCE_DISTANCE;
        let turbulence = rms(turbulence) / rms(of_turbulence).max(1.0) - noise * physics.problem.settings.tolerance;
        Self { transported: rms(flow).hypot(weight * max(0.0, turbulence)), pressure: rms(pressure) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_are_exact_for_a_parabola_on_uneven_steps() {
        let (ages, parabola) = ([0.3, 0.5, 1.1], |age: f64| 2.0 - 3.0 * age + 5.0 * age * age);
        let weighted = |weights: Weights, value: &dyn Fn(f64) -> f64| -> f64 {
            weights.iter().zip(ages).map(|(weight, age)| weight * value(age)).sum()
        };
        assert!((weighted(extrapolation(&ages), &parabola) - 2.0).abs() < 1e-12);
        assert!((weighted(derivative(&ages), &|age| 2.0 - parabola(age)) - 3.0).abs() < 1e-12);
        assert_eq!(derivative(&[0.5]), [2.0, 0.0, 0.0]);
    }
}
