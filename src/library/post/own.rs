//! The quantities that a case defines by formulas of the others.

use super::quantities::is_of_run;
use super::{Quantity, Results};
use crate::case::{Case, OwnQuantity};
use rans2d_input::{InputError, Result};

/// The first step of a difference, over its input or over 1. It shrinks until the formula is this nearly linear.
const STEP: f64 = 1e-4;
const BEND: f64 = 1e-4;

impl Case {
    pub(super) fn own_quantity(&self, name: &str) -> Option<&OwnQuantity> {
        self.own_quantities.iter().find(|own| own.name == name)
    }

    /// Refuses a formula of `[quantities]` that names what no run of the case has.
    #[doc(hidden)]
    pub fn check_own_quantities(&self) -> Result<()> {
        for own in &self.own_quantities {
            if is_of_run(&own.name) {
                let error = InputError::new(format!("a quantity cannot be named `{}`", own.name)).at(&own.place);
                return Err(error.help("rans2d has one of that name: choose another"));
            }
            for (name, place) in &own.inputs {
                Quantity::parse(self, name).map_err(|error| error.at(place))?;
            }
        }
        Ok(())
    }

    /// The built-in quantities from which the one with this name follows.
    pub(super) fn sources_of<'a>(&'a self, name: &'a str) -> Vec<&'a str> {
        let of_inputs = |own: &'a OwnQuantity| own.inputs.iter().flat_map(|input| self.sources_of(&input.0)).collect();
        self.own_quantity(name).map_or(vec![name], of_inputs)
    }
}

/// The derivative by each input, at these values of them.
pub fn slopes(own: &OwnQuantity, values: &[f64]) -> Vec<f64> {
    let centre = own.formula.evaluate(values);
    let slope = |input: usize| {
        let at = |step: f64| {
            let mut moved = values.to_vec();
            moved[input] += step;
            own.formula.evaluate(&moved)
        };
        let steps = std::iter::successors(Some(STEP * values[input].abs().max(1.0)), |step| Some(0.1 * step));
        let mut sides =
            steps.take_while(|&step| values[input] + step != values[input]).map(|step| (at(step), at(-step), step));
        let linear =
            sides.find(|(ahead, behind, _)| (ahead + behind - 2.0 * centre).abs() <= BEND * (ahead - behind).abs());
        // It is never linear at an extreme or a kink.
        linear.map_or(0.0, |(ahead, behind, step)| (ahead - behind) / (2.0 * step))
    };
    (0..values.len()).map(slope).collect()
}

impl Results {
    /// A sentence on each that this run has no value for, unless that follows from another.
    pub(super) fn own_quantity_warnings(&self) -> Vec<String> {
        let case = self.case();
        let is_missing = |name: &str| !matches!(self.quantity(name), Ok(Some(_)));
        let warning = |own: &OwnQuantity| {
            let reason = match own.inputs.iter().find(|input| is_missing(&input.0)) {
                Some((input, _)) if case.own_quantity(input).is_some() => return None,
                Some((input, _)) => format!("this run has no `{input}`"),
                None => "its formula gives no finite number".into(),
            };
            Some(format!("the quantity `{}` has no value, as {reason}", own.name))
        };
        case.own_quantities.iter().filter(|own| is_missing(&own.name)).filter_map(warning).collect()
    }
}
