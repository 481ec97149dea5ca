//! The derivative with respect to one number of a case: a difference of f - l.R between cases that are built anew.

use std::sync::Arc;

use super::{Gradient, ends_here};
use crate::case::{Case, Overrides};
use crate::post::Results;
use rans2d_base::parallel;
use rans2d_input::{InputError, Result, formula};
use rans2d_mesh::{Mesh, plane};
use rans2d_solver::{AdjointError, Nearby};

/// The step of a parameter or a coefficient, over its value.
const STEP: f64 = 1e-6;
/// A value near zero says nothing of its scale, so the step grows until its effect is this many rounding errors.
const CLEAR_EFFECT: f64 = 1e6;
/// The first step from zero, and the factor by which a step grows.
const LEAST_STEP: f64 = 1e-12;
const GROWTH: f64 = 100.0;
/// Building a mesh is dear, so a shape first tries one step forwards, of a size that needs no growth.
const SHAPE_STEP: f64 = 1e-7;
/// That will do unless a side of a cell changes by more than this share of it, which is about the error.
const LARGEST_STRAIN: f64 = 1e-5;
/// Of the flow in the duct of a fully developed inlet, whose error must be small beside the effect of a step.
const INLET_TOLERANCE: f64 = 1e-10;

/// The same unknowns in a case with another value of one number.
struct Neighbour {
    nearby: Nearby,
    results: Results,
    /// See [`strain`].
    strain: f64,
}

/// What a step of a number does to f - l.R.
struct Difference {
    change: f64,
    step: f64,
    /// See [`Nearby::overreach`].
    overreach: f64,
}

pub(super) fn first_step(value: f64) -> f64 {
    if value == 0.0 { LEAST_STEP } else { STEP * value.abs() }
}

/// The step to try after one whose effect was not clear, unless that was the longest.
pub(super) fn grown(step: f64, value: f64) -> Option<f64> {
    (step < 0.1 * STEP * value.abs().max(1.0)).then_some(GROWTH * step)
}

impl Gradient {
    pub(super) fn by_number(&self, key: &str, value: f64) -> Result<f64> {
        if self.case.developed_inlets.is_empty()
            && let Some(slope) = self.by_shape(key, value)
        {
            return Ok(slope);
        }
        let mut step = first_step(value);
        loop {
            let mut difference = self.difference(key, value, step)?;
            if difference.overreach > 1.0 {
                difference = self.difference(key, value, step / difference.overreach)?;
            } else if let Some(longer) = grown(step, value).filter(|_| !self.is_clear(difference.change)) {
                step = longer;
                continue;
            }
            return Ok(difference.change / difference.step);
        }
    }

    /// Whether a change of f - l.R stands out from rounding. The error that iteration leaves in a developed inlet is
    /// far above that.
    pub(super) fn is_clear(&self, change: f64) -> bool {
        let noise = self.adjoint.noise + f64::EPSILON * self.value.abs();
        change.abs() >= CLEAR_EFFECT * noise && self.case.developed_inlets.is_empty()
    }

    /// By one step forwards; `None` unless the number does nothing but move the mesh, and gently.
    fn by_shape(&self, key: &str, value: f64) -> Option<f64> {
        let name = key.strip_prefix("parameters.")?;
        if !self.case.names_only_in(name, &[&["mesh"]]) || formula::names(&self.names, name) {
            return None;
        }
        let other = value + SHAPE_STEP.max(STEP * value.abs());
        let ahead = self.neighbour(key, other).ok()?;
        if ahead.strain > LARGEST_STRAIN || ahead.nearby.overreach > 0.0 {
            return None;
        }
        // All shapes share it.
        let own = self.kept.neighbour("", 0.0, || self.neighbour_in(&self.case, key)).ok()?;
        Some((self.lagrangian(&ahead).ok()? - self.lagrangian(&own).ok()?) / (other - value))
    }

    fn difference(&self, key: &str, value: f64, step: f64) -> Result<Difference> {
        let at = |value: f64| {
            let neighbour = self.neighbour(key, value)?;
            Result::Ok((value, self.lagrangian(&neighbour)?, neighbour.nearby.overreach))
        };
        let [ahead, behind] = match parallel::join(|| at(value + step), || at(value - step)) {
            (Ok(ahead), Ok(behind)) => [ahead, behind],
            // At the end of its range, as where a coefficient of zero turns a term off.
            (Ok(one), Err(_)) | (Err(_), Ok(one)) => [one, at(value)?],
            (Err(error), Err(_)) => return Err(error.help(format!("the derivative needs a slight change of `{key}`"))),
        };
        Ok(Difference { step: ahead.0 - behind.0, change: ahead.1 - behind.1, overreach: ahead.2.max(behind.2) })
    }

    /// f - l.R.
    fn lagrangian(&self, Neighbour { nearby, results, .. }: &Neighbour) -> Result<f64> {
        Ok(self.objective.value(results).ok_or_else(ends_here)? - self.adjoint.work(nearby))
    }

    fn neighbour(&self, key: &str, value: f64) -> Result<Arc<Neighbour>> {
        self.kept.neighbour(key, value, || {
            let mut case = self.case.changed(&Overrides::default().set(key, format!("{value:?}")))?;
            case.develop_inlets(INLET_TOLERANCE, &mut ()).map_err(|failure| failure.error())?;
            self.neighbour_in(&case, key)
        })
    }

    fn neighbour_in(&self, case: &Case, key: &str) -> Result<Neighbour> {
        let refusal =
            |error: AdjointError| InputError::new(format!("there is no derivative with respect to `{key}`: {error}"));
        let (nearby, solution) = self.adjoint.in_other(&case.problem).map_err(refusal)?;
        let strain = strain(&self.case.problem.mesh, &case.problem.mesh);
        Ok(Neighbour { nearby, results: Results::with_tables_alone(case, solution), strain })
    }
}

/// The greatest change of a side of a cell between two meshes with the same cells, over its length.
fn strain(mesh: &Mesh, other: &Mesh) -> f64 {
    let mut greatest: f64 = 0.0;
    for (own, other_corners) in mesh.quads().into_iter().zip(other.quads()) {
        let [own, moved] = [mesh.positions(own), other.positions(other_corners)];
        for corner in 0..4 {
            let [side, moved] = [own, moved].map(|corners| plane::subtract(corners[(corner + 1) % 4], corners[corner]));
            greatest = greatest.max(plane::distance(side, moved) / plane::length(side));
        }
    }
    greatest
}
