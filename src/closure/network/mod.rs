//! A small network that corrects SST. Its inputs are formulas in the features, and each output is added to the
//! correction or the helper of its name.

mod activation;
mod perceptron;
#[cfg(test)]
mod tests;

pub use activation::Activation;
pub use perceptron::Perceptron;

use crate::rows::{BLOCK, Block};
use perceptron::Pass;
use rans2d_input::formula::Formula;

/// As many as there are corrections.
pub const MOST_OUTPUTS: usize = 8;

/// The cells that pass side by side: a third of a block, in whole vectors.
const LANES: usize = BLOCK.div_ceil(3).next_multiple_of(4);

#[derive(Clone, Debug)]
pub struct Network {
    pub inputs: Vec<Formula>,
    pub outputs: Vec<&'static str>,
    pub perceptron: Perceptron,
}

impl Network {
    /// The outputs at a point, followed by zeros.
    pub(crate) fn at(&self, features: &[f64]) -> [f64; MOST_OUTPUTS] {
        let mut pass = Pass::<1>::through(&self.perceptron);
        self.inputs.iter().zip(pass.values()).for_each(|(input, value)| *value = [input.evaluate(features)]);
        let outputs = self.perceptron.forwards(&mut pass);
        std::array::from_fn(|output| outputs.get(output).map_or(0.0, |&[value]| value))
    }

    /// The same in a block of `len` cells, with its [`nudge`](crate::Row::nudge).
    pub(crate) fn along<const N: usize>(
        &self,
        features: &Block<N>,
        len: usize,
        nudge: Option<(usize, &[f64])>,
    ) -> Block<MOST_OUTPUTS> {
        let (mut block, mut pass) = ([[0.0; BLOCK]; MOST_OUTPUTS], Pass::through(&self.perceptron));
        for start in (0..len).step_by(LANES) {
            let cells = start..len.min(start + LANES);
            self.take_inputs(&features.each_ref().map(|feature| &feature[cells.clone()]), &mut pass);
            for (column, output) in block.iter_mut().zip(self.perceptron.forwards(&mut pass)) {
                column[cells.clone()].copy_from_slice(&output[..cells.len()]);
            }
        }
        if let Some((output, nudges)) = nudge {
            block[output].iter_mut().zip(nudges).for_each(|(value, nudge)| *value += nudge);
        }
        block
    }

    /// The derivatives of a sum by the weights, from its `slopes` by each output in cells with these `features`.
    pub fn by_weights(&self, features: &[Vec<f64>], slopes: &[Vec<f64>]) -> Vec<f64> {
        let (mut gradient, mut pass) = (vec![0.0; self.perceptron.weights.len()], Pass::through(&self.perceptron));
        for start in (0..slopes[0].len()).step_by(LANES) {
            let cells = start..slopes[0].len().min(start + LANES);
            self.take_inputs(&Vec::from_iter(features.iter().map(|feature| &feature[cells.clone()])), &mut pass);
            self.perceptron.forwards(&mut pass);
            let lanes = |own: &Vec<f64>| std::array::from_fn(|lane| own.get(start + lane).copied().unwrap_or(0.0));
            self.perceptron.backwards(&pass, slopes.iter().map(lanes).collect(), &mut gradient);
        }
        gradient
    }

    /// For at most [`LANES`] cells.
    fn take_inputs(&self, features: &[&[f64]], pass: &mut Pass<LANES>) {
        for (input, lanes) in self.inputs.iter().zip(pass.values()) {
            let (used, spare) = lanes.split_at_mut(features[0].len());
            input.evaluate_row(features, used);
            spare.fill(0.0);
        }
    }
}
