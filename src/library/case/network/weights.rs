//! A network with its weights as its file has them.

use std::sync::Arc;

use serde_json::json;

use super::layers::{Arrangement, arrange};
use super::tensors::{Tensor, Tensors};
use rans2d_closure::{Activation, Network, Perceptron};
use rans2d_input::formula::Formula;
use rans2d_input::{InputError, Result};

/// Each costs a multiplication in every cell, twice in an iteration.
const MOST_WEIGHTS: usize = 20_000;
/// As for a coefficient: beyond this the arithmetic overflows.
const LARGEST: f64 = 1e6;

#[derive(Clone)]
pub struct CaseNetwork {
    /// The name of the file that holds these very weights, if one does.
    pub(super) file: Option<String>,
    /// Whether the weights came as an array, and so are not those of the case file.
    pub(crate) is_attached: bool,
    /// Its metadata say what the inputs, the outputs and the activation are.
    stored: Arc<Tensors>,
    places: Arc<[usize]>,
    pub(crate) evaluated: Arc<Network>,
}

impl CaseNetwork {
    pub(super) fn new(
        mut stored: Tensors,
        inputs: Vec<(String, Formula)>,
        outputs: Vec<&'static str>,
        activation: Activation,
    ) -> Result<Self> {
        let Arrangement { widths, places } = arrange(&stored.tensors, inputs.len(), outputs.len())?;
        if places.len() > MOST_WEIGHTS {
            let cause = format!("the network has {} weights, and the limit is {MOST_WEIGHTS}", places.len());
            return Err(InputError::new(cause).help("use fewer layers or units"));
        }
        let (texts, inputs): (Vec<String>, _) = inputs.into_iter().unzip();
        let said = [("inputs", json!(texts).to_string()), ("outputs", json!(outputs).to_string())];
        stored.metadata.extend(said.map(|(key, list)| (key.into(), list)));
        stored.metadata.insert("activation".into(), activation.name().into());
        let weights = vec![0.0; widths.windows(2).map(|layer| (layer[0] + 1) * layer[1]).sum()];
        let evaluated = Arc::new(Network { inputs, outputs, perceptron: Perceptron { widths, activation, weights } });
        let numbers = stored.numbers.clone();
        Self { file: None, is_attached: false, stored: Arc::new(stored), places: places.into(), evaluated }
            .with(&numbers)
    }

    /// With other weights, in the order of [`Self::weights`].
    pub(crate) fn with(&self, weights: &[f64]) -> Result<Self> {
        if weights.len() != self.places.len() {
            let cause = format!("the network has {} weights, but is given {}", self.places.len(), weights.len());
            return Err(InputError::new(cause).help("give them in the order of the case's own"));
        }
        let names = self.stored.tensors.iter().flat_map(|tensor| std::iter::repeat_n(&tensor.name, tensor.count()));
        if let Some((name, weight)) = names.zip(weights).find(|(_, weight)| weight.is_nan() || weight.abs() > LARGEST) {
            return Err(InputError::new(format!("`{}` has a weight of {weight:e}", name.escape_debug()))
                .help(format!("keep each between -{LARGEST:e} and {LARGEST:e}; the training may have diverged")));
        }
        let (mut stored, mut evaluated) = (Tensors::clone(&self.stored), Network::clone(&self.evaluated));
        stored.numbers = weights.into();
        self.places.iter().zip(weights).for_each(|(&place, &weight)| evaluated.perceptron.weights[place] = weight);
        Ok(Self { file: None, stored: Arc::new(stored), evaluated: Arc::new(evaluated), ..self.clone() })
    }

    /// The name and the shape of each tensor.
    pub fn tensors(&self) -> impl Iterator<Item = (&str, &[usize])> {
        self.stored.tensors.iter().map(|Tensor { name, shape }| (&name[..], &shape[..]))
    }

    /// Those of each tensor in turn.
    pub fn weights(&self) -> &[f64] {
        &self.stored.numbers
    }

    /// From the order of the perceptron to that of [`Self::weights`].
    pub(crate) fn as_stored(&self, values: &[f64]) -> Vec<f64> {
        self.places.iter().map(|&place| values[place]).collect()
    }

    /// Whether the weights of one mean the same in the other.
    pub fn is_like(&self, other: &Self) -> bool {
        let said = |own: &Self| ["inputs", "outputs", "activation"].map(|key| own.stored.metadata[key].clone());
        self.stored.tensors == other.stored.tensors && said(self) == said(other)
    }

    /// A safetensors file that needs no further keys.
    pub fn bytes(&self) -> Vec<u8> {
        self.stored.bytes()
    }

    /// Of the weights, whatever their names, layout and precision in the file.
    pub(crate) fn checksum(&self) -> u32 {
        crc32fast::hash(&Vec::from_iter(self.evaluated.perceptron.weights.iter().flat_map(|own| own.to_le_bytes())))
    }

    /// A sentence that goes with every result.
    pub fn notice(&self) -> String {
        format!("custom is a user's model, which rans2d has not validated: {}.", self.description())
    }

    /// What tells it from other networks.
    pub fn description(&self) -> String {
        let Perceptron { widths, activation, .. } = &self.evaluated.perceptron;
        let widths: Vec<String> = widths.iter().map(usize::to_string).collect();
        format!(
            "k-omega-sst with {} ({}, {}, checksum {:08x})",
            self.file.as_ref().map_or("a network".into(), |file| format!("the network of {file}")),
            widths.join("-"),
            activation.name(),
            self.checksum(),
        )
    }
}
