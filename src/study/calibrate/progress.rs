//! The best values so far, kept on disk so that a fit can be taken up again.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Unknown;
use rans2d_input::{InputError, text};
use rans2d_library::output::{Folder, WriteError};

/// With this ending, it is known for ours although it is in no manifest.
const FILE: &str = "best-so-far.rans2d";

#[derive(Serialize, Deserialize)]
struct Saved {
    format: u32,
    values: BTreeMap<String, f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    weights: Vec<f64>,
}

pub(super) fn save(folder: &Folder, unknowns: &[Unknown], values: &[f64]) -> Result<(), WriteError> {
    let weights = values[unknowns.len()..].into();
    let values = unknowns.iter().map(|unknown| unknown.key.clone()).zip(values.iter().copied()).collect();
    folder.replace(FILE, |file| Ok(serde_json::to_writer_pretty(file, &Saved { format: 1, values, weights })?))
}

/// Lets each unknown that an earlier fit in this folder had start from its best value there, and likewise any
/// `weights`.
pub fn resume(folder: &Folder, unknowns: &mut [Unknown], weights: &mut [f64]) -> Result<(), InputError> {
    let path = folder.path().join(FILE);
    let source =
        text::read(&path).map_err(|error| error.help("give the --out of the earlier fit, or leave out --resume"))?;
    let saved = serde_json::from_str::<Saved>(&source.text).ok().filter(|saved| saved.format == 1);
    let saved = saved.ok_or_else(|| InputError::new(format!("`{}` is no record of a fit", path.display())))?;
    if saved.weights.len() == weights.len() {
        weights.copy_from_slice(&saved.weights);
    } else if !saved.weights.is_empty() {
        let cause = format!("the earlier fit had {} weights, and this one has {}", saved.weights.len(), weights.len());
        return Err(InputError::new(cause).help("fit the same network with --fit network, or leave out --resume"));
    }
    for unknown in unknowns {
        if let Some(value) = saved.values.get(&unknown.key) {
            unknown.start = value.clamp(unknown.bounds[0], unknown.bounds[1]);
        }
    }
    Ok(())
}
