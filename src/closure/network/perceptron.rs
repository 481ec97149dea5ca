//! Dense layers, x' = f(W x + b), with no f after the last. `N` points pass through them side by side.

use super::activation::Activation;
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::vectorised;

#[derive(Clone, Debug)]
pub struct Perceptron {
    /// The number of inputs, and then that of the units in each layer.
    pub widths: Vec<usize>,
    pub activation: Activation,
    /// Layer by layer and unit by unit: the bias, and then the weight on each input.
    pub weights: Vec<f64>,
}

/// The numbers of the inputs and of every unit, in the order of the layers.
pub(super) struct Pass<const N: usize> {
    sums: Scratch,
    values: Scratch,
}

impl<const N: usize> Pass<N> {
    pub fn through(perceptron: &Perceptron) -> Self {
        let len = N * perceptron.widths.iter().sum::<usize>();
        Self { sums: Scratch::new(len), values: Scratch::new(len) }
    }

    /// The first are the inputs.
    pub fn values(&mut self) -> &mut [[f64; N]] {
        self.values.as_chunks_mut().0
    }
}

impl Perceptron {
    /// The outputs, for the inputs that the `pass` holds.
    pub(super) fn forwards<'a, const N: usize>(&self, pass: &'a mut Pass<N>) -> &'a [[f64; N]] {
        let (sums, values) = (pass.sums.as_chunks_mut::<N>().0, pass.values.as_chunks_mut::<N>().0);
        let (mut weights, mut first) = (&self.weights[..], 0);
        for layer in self.widths.windows(2) {
            let (inputs, units) = (first..first + layer[0], first + layer[0]..first + layer[0] + layer[1]);
            let own;
            (own, weights) = weights.split_at((inputs.len() + 1) * units.len());
            weigh(own, &values[inputs], &mut sums[units.clone()]);
            first = units.start;
            if !weights.is_empty() {
                self.activation.apply(sums[units.clone()].as_flattened(), values[units].as_flattened_mut());
            }
        }
        &sums[first..]
    }

    /// After a pass forwards: from the `slopes` of a sum by the outputs, adds those by the weights to `gradient`.
    pub(super) fn backwards<const N: usize>(&self, pass: &Pass<N>, mut slopes: Vec<[f64; N]>, gradient: &mut [f64]) {
        let (sums, values) = (pass.sums.as_chunks::<N>().0, pass.values.as_chunks::<N>().0);
        let (mut last_weight, mut last_input) = (self.weights.len(), values.len() - slopes.len());
        for &width in self.widths.iter().rev().skip(1) {
            let (own, inputs) = (last_weight - (width + 1) * slopes.len()..last_weight, last_input - width..last_input);
            let mut by_inputs = vec![[0.0; N]; width];
            let units = self.weights[own.clone()].chunks(width + 1).zip(gradient[own.clone()].chunks_mut(width + 1));
            for ((weights, gradient), slope) in units.zip(&slopes) {
                gradient[0] += slope.iter().sum::<f64>();
                for (input, (value, by_input)) in values[inputs.clone()].iter().zip(&mut by_inputs).enumerate() {
                    gradient[input + 1] += slope.iter().zip(value).map(|(slope, value)| slope * value).sum::<f64>();
                    by_input.iter_mut().zip(slope).for_each(|(sum, slope)| *sum += weights[input + 1] * slope);
                }
            }
            if inputs.start > 0 {
                let pairs = by_inputs.as_flattened_mut().iter_mut().zip(sums[inputs.clone()].as_flattened());
                pairs.for_each(|(slope, &sum)| *slope *= self.activation.slope(sum));
            }
            (slopes, last_weight, last_input) = (by_inputs, own.start, inputs.start);
        }
    }
}

/// W x + b. A unit's `N` sums stay in registers.
fn weigh<const N: usize>(weights: &[f64], inputs: &[[f64; N]], sums: &mut [[f64; N]]) {
    vectorised!(|| {
        for (unit, sums) in weights.chunks_exact(inputs.len() + 1).zip(sums) {
            let mut own = [unit[0]; N];
            for (weight, input) in unit[1..].iter().zip(inputs) {
                own.iter_mut().zip(input).for_each(|(sum, input)| *sum += weight * input);
            }
            *sums = own;
        }
    });
}
