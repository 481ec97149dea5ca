//! Anderson's acceleration: the next cycle starts from the combination of the last few results
//! that changed least. It removes the few slow or growing modes that the cycle leaves.

use nalgebra::{SMatrix, SVector};

use crate::parallel::{Arrays, Scratch};
use crate::simd::{fill, max, min, sum};
use crate::solver::discrete::tensors::keep_within_bounds;
use crate::solver::discrete::{Domain, State};
use crate::solver::problem::unknowns::{Fields, PRESSURE};

/// The most cycles that are remembered.
const DEPTH: usize = 8;
/// Mixing changes a positive field by at most this factor.
const LARGEST_FACTOR: f64 = 1.5;
/// Of the relative change of a positive field, which is large and noisy where the field does not matter.
const RELATIVE_WEIGHT: f64 = 0.04;

struct Cycle {
    result: State,
    /// The start of the cycle while it runs; then its scaled change.
    change: Fields,
}

#[derive(Default)]
pub struct Anderson {
    cycles: Vec<Cycle>,
    /// The cycles begun so far.
    count: usize,
    /// The scalar products of the changes.
    products: [[f64; DEPTH]; DEPTH],
}

impl Anderson {
    /// Ends a cycle by mixing, and begins the next.
    pub(super) fn mix(&mut self, domain: &Domain, state: &mut State) {
        if self.count > 0 {
            let (newest, known) = ((self.count - 1) % DEPTH, self.count.min(DEPTH));
            self.record(domain, state, newest, known);
            if let Some(weights) = self.weights(known) {
                combine(domain, state, &self.cycles[..known], weights);
            }
        }
        match self.cycles.get_mut(self.count % DEPTH) {
            Some(cycle) => state.copy_fields_to(domain, &mut cycle.change),
            None => self.cycles.push(Cycle { result: state.clone(), change: state.fields.clone() }),
        }
        self.count += 1;
    }

    fn record(&mut self, domain: &Domain, state: &State, newest: usize, known: usize) {
        let (physics, Cycle { result, change }) = (domain.physics, &mut self.cycles[newest]);
        state.copy_to(domain, result);
        domain.grid.for_strips(change.parts(), |strip, mut change| {
            for unknown in physics.unknowns.iter() {
                let new = strip.of(&state.fields[unknown.slot]);
                if unknown.is_positive() {
                    fill!(change[unknown.slot], |cell, old| RELATIVE_WEIGHT * (new[cell] - old) / (new[cell] + old));
                } else {
                    let weight = if unknown.slot == PRESSURE { 2.0 } else { 1.0 } / unknown.typical_size;
                    fill!(change[unknown.slot], |cell, old| weight * (new[cell] - old));
                }
            }
        });
        let products: [f64; DEPTH] = domain.grid.for_strips((), |strip, ()| {
            let mut products = [0.0; DEPTH];
            for (product, other) in products.iter_mut().zip(&self.cycles[..known]) {
                for slot in physics.unknowns.iter().map(|unknown| unknown.slot) {
                    let (own, other) = (strip.of(&self.cycles[newest].change[slot]), strip.of(&other.change[slot]));
                    *product += sum!(strip.len, |cell| own[cell] * other[cell]);
                }
            }
            products
        });
        for (other, product) in products.into_iter().enumerate() {
            (self.products[newest][other], self.products[other][newest]) = (product, product);
        }
    }

    /// The weights, with a sum of one, that make the combined change smallest.
    fn weights(&self, known: usize) -> Option<[f64; DEPTH]> {
        // A slightly larger diagonal keeps nearly equal changes from cancelling by huge weights.
        let matrix = SMatrix::<f64, DEPTH, DEPTH>::from_fn(|i, j| match i.max(j) < known {
            true => self.products[i][j] * if i == j { 1.0 + 1e-4 } else { 1.0 },
            false => f64::from(i == j),
        });
        let weights = matrix.cholesky()?.solve(&SVector::from_fn(|i, _| f64::from(i < known)));
        let weights = weights / weights.sum();
        (known > 1 && weights.sum().is_finite()).then(|| weights.into())
    }
}

fn combine(domain: &Domain, state: &mut State, cycles: &[Cycle], weights: [f64; DEPTH]) {
    let (physics, State { fields, flux, driving_force }) = (domain.physics, state);
    *driving_force = cycles.iter().zip(weights).map(|(cycle, weight)| weight * cycle.result.driving_force).sum();
    domain.grid.for_strips((fields.parts(), flux.parts()), |strip, (mut fields, flux)| {
        // Summing differences leaves a value that no cycle changed exactly as it is.
        let blend = |values: &mut [f64], is_positive: bool, part: &dyn Fn(&State) -> &[f64]| {
            let (mut step, newest) = (Scratch::zeros(strip.len), &*values);
            for (cycle, weight) in cycles.iter().zip(weights) {
                let result = strip.of(part(&cycle.result));
                fill!(step, |at, step| step + weight * (result[at] - newest[at]));
            }
            let step = &step[..];
            match is_positive {
                true => fill!(values, |at, value| {
                    min(max(value + step[at], value * (1.0 / LARGEST_FACTOR)), value * LARGEST_FACTOR)
                }),
                false => fill!(values, |at, value| value + step[at]),
            }
        };
        for unknown in physics.unknowns.iter() {
            blend(fields[unknown.slot], unknown.is_positive(), &|state| &state.fields[unknown.slot]);
        }
        for (axis, flux) in flux.into_iter().enumerate() {
            blend(flux, false, &|state| &state.flux[axis]);
        }
        keep_within_bounds(&physics.unknowns, &mut fields);
    });
}
