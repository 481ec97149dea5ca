//! The derivatives with respect to all of a closure's weights or parameters together. No case is built again for them.

use super::Gradient;
use super::numbers::{first_step, grown};
use crate::case::Case;
use rans2d_input::{InputError, Result, formula};

/// The keys of `[turbulence.on_sst]` that act in their own cell alone.
const SOURCES: [&str; 2] = ["f_k", "f_omega"];

impl Case {
    /// Refuses a case whose results have no derivatives with respect to weights.
    #[doc(hidden)]
    pub fn check_has_gradient_by_weights(&self) -> Result<()> {
        if self.network.is_none() {
            let cause = format!("the model `{}` has no network", self.model.name);
            return Err(InputError::new(cause).help("give the case the model `custom` and a [turbulence.network]"));
        }
        let Some(inlet) = self.developed_inlets.first() else { return Ok(()) };
        Err(InputError::new(
            "there is no gradient by a network's weights with a fully developed inlet, which follows them",
        )
        .at(&inlet.place)
        .help("give the inlet a `profile` table, or make the duct before it a part of the mesh"))
    }
}

impl Gradient {
    /// The derivatives by each output in each cell, taken back through the network.
    pub(super) fn by_weights(&self) -> Result<Vec<f64>> {
        self.case.check_has_gradient_by_weights()?;
        let Some((network, features)) = self.case.network.as_ref().zip(self.features.as_ref()) else {
            return Ok(Vec::new());
        };
        let are_sources: Vec<bool> = network.evaluated.outputs.iter().map(|key| SOURCES.contains(key)).collect();
        let slopes = self.adjoint.by_outputs(&self.case.problem, &are_sources);
        // A solid has no slopes, and its features may give inputs that are no numbers.
        let cells: Vec<usize> =
            (0..slopes[0].len()).filter(|&cell| slopes.iter().any(|own| own[cell] != 0.0)).collect();
        let [features, slopes] = [&features.features[..], &slopes].map(|arrays| {
            Vec::from_iter(arrays.iter().map(|array| cells.iter().map(|&cell| array[cell]).collect::<Vec<_>>()))
        });
        Ok(network.as_stored(&network.evaluated.by_weights(&features, &slopes)))
    }

    /// `None` unless the key is that of a parameter which acts in the closure's formulas alone.
    pub(super) fn by_parameter_of_formulas(&self, key: &str) -> Option<f64> {
        let name = key.strip_prefix("parameters.").filter(|name| self.is_of_formulas(name))?;
        // No work is done under the lock, for which a thread of the pool might wait.
        if self.of_formulas.get().is_none() {
            self.of_formulas.set(self.by_parameters_of_formulas()).ok();
        }
        self.of_formulas.get()?[self.case.parameters.iter().position(|own| own.0 == name)?]
    }

    fn is_of_formulas(&self, parameter: &str) -> bool {
        let names_only_in = |tables| self.case.names_only_in(parameter, tables);
        self.case.developed_inlets.is_empty()
            && !formula::names(&self.names, parameter)
            && !names_only_in(&[])
            && names_only_in(&[&["turbulence", "on_sst"], &["turbulence", "relation"]])
    }

    /// By central differences of the closure alone. There is an entry for each parameter of the case.
    fn by_parameters_of_formulas(&self) -> Vec<Option<f64>> {
        let Case { parameters, problem, .. } = &self.case;
        let own = (0..parameters.len()).filter(|&at| self.is_of_formulas(&parameters[at].0));
        let mut steps: Vec<(usize, f64)> = own.map(|at| (at, first_step(parameters[at].1))).collect();
        let mut slopes = vec![None; parameters.len()];
        while !steps.is_empty() {
            let closure = |at: usize, step: f64| {
                let mut parameters = parameters.clone();
                parameters[at].1 += step;
                self.case.model_with(parameters).ok().map(|model| model.closure)
            };
            let both = |(at, step)| Some(((at, step), [closure(at, step)?, closure(at, -step)?]));
            let (taken, pairs): (Vec<_>, Vec<_>) = steps.drain(..).filter_map(both).unzip();
            for ((at, step), change) in taken.into_iter().zip(self.adjoint.between_closures(problem, &pairs)) {
                let value = parameters[at].1;
                match grown(step, value).filter(|_| !self.is_clear(change)) {
                    Some(step) => steps.push((at, step)),
                    None => slopes[at] = Some(change / ((value + step) - (value - step))),
                }
            }
        }
        slopes
    }
}
