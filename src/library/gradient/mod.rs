//! The gradient of a run's results.

use crate::case::{self, Case, Overrides};
use crate::post::kept::Lent;
use crate::post::{Objective, Results};
use rans2d_base::{memory, parallel};
use rans2d_input::{InputError, suggestion};
use rans2d_solver::{Adjoint, AdjointError, Corrected, Linearised, Nearby, Status};

/// The step of a parameter or a coefficient, over its value.
const STEP: f64 = 1e-6;
/// A value near zero says nothing of its scale, so the step grows until its effect is this many rounding errors.
const CLEAR_EFFECT: f64 = 1e6;
/// The first step from zero.
const LEAST_STEP: f64 = 1e-12;
/// Of the flow in the duct of a fully developed inlet, whose error must be small beside the effect of a step.
const INLET_TOLERANCE: f64 = 1e-10;

/// The derivatives of a weighted sum of results. Each is worked out when it is asked for, without a further solve.
pub struct Gradient {
    case: Case,
    objective: Objective,
    adjoint: Adjoint,
    value: f64,
    kept: Lent,
}

/// What a step of a number does to f - l.R.
struct Difference {
    change: f64,
    step: f64,
    /// See [`Nearby::overreach`].
    overreach: f64,
}

impl Results {
    /// The gradient of a weighted sum of results, by the discrete adjoint.
    ///
    /// Each term is a name with a weight for each of its numbers: a field such as `U`, a column of a wall or a line
    /// such as `floor.cf`, or a quantity such as `floor.reattachment`.
    ///
    /// Further gradients of the same results share the factorisation, which is most of the work. It is kept until they
    /// are dropped, or other results are differentiated.
    ///
    /// # Errors
    /// If a name is unknown or its weights do not fit; if the run is unsteady or has not converged; if the memory
    /// would not do; or if the equations have no derivative at this flow.
    pub fn gradient(&self, terms: &[(&str, &[f64])]) -> Result<Gradient, InputError> {
        let case = self.case();
        if case.time.is_some() {
            return Err(InputError::new(
                "an unsteady run has no gradient: the adjoint is that of the steady equations",
            )
            .help("remove [time], or take differences between runs"));
        }
        if let Some(probe) = case.probes.iter().find(|probe| {
            terms.iter().any(|term| term.0.trim().rsplit_once('.').is_some_and(|(owner, _)| owner == probe.name))
        }) {
            return Err(InputError::new(format!("the probe `{}` has no gradient", probe.name))
                .help("draw a line through its point, and weigh a quantity such as `LINE.u@x=2`"));
        }
        if self.status() != Status::Converged {
            return Err(InputError::new("a run that has not converged has no gradient").help(self.verdict()));
        }
        let objective = Objective::new(self, terms)?;
        let is_shared = self.kept.claim();
        if let Some(shortage) = memory::shortage(Linearised::memory(&case.problem)).filter(|_| !is_shared) {
            let cause = format!("the gradient on {} cells {shortage}", case.problem.mesh.cell_count());
            return Err(InputError::new(cause).help("use fewer cells"));
        }
        let (value, weights) = objective.value(self).zip(objective.weights(self)).ok_or_else(ends_here)?;
        let adjoint = self.kept.adjoint(&case.problem, self.flow.solver_state(), weights).map_err(|error| {
            let remedy = "converge further with a smaller `solver.tolerance`, or take another closure or mesh";
            InputError::new(format!("there is no gradient with `{}`: {error}", case.model.name)).help(remedy)
        })?;
        Ok(Gradient { case: case.clone(), objective, adjoint, value, kept: self.kept.lent() })
    }
}

fn ends_here() -> InputError {
    InputError::new("a weighted figure has no derivative, as the slightest change leaves it without a value")
}

impl Gradient {
    /// The weighted sum itself.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The residual of the adjoint equations, over their right-hand side.
    pub fn residual(&self) -> f64 {
        self.adjoint.residual
    }

    /// All that [`Gradient::of`] takes: corrections, `parameters.NAME` and `turbulence.coefficients.NAME`.
    pub fn names(&self) -> Vec<String> {
        let corrections = Corrected::ALL.into_iter().filter(|&corrected| self.check(corrected).is_ok());
        corrections.map(|corrected| corrected.name().into()).chain(self.numbers().map(|(key, _)| key)).collect()
    }

    /// The derivatives with respect to each number of a correction, or the one with respect to a number of the case.
    ///
    /// # Errors
    /// If the name is not among [`Gradient::names`], or the case is not valid with a slightly different value.
    pub fn of(&self, name: &str) -> Result<Vec<f64>, InputError> {
        if let Some(corrected) = Corrected::named(name) {
            self.check(corrected)?;
            return Ok(self.adjoint.by_correction(&self.case.problem, corrected));
        }
        let (_, value) = self.numbers().find(|(key, _)| key == name).ok_or_else(|| {
            let remedy = suggestion(name, self.names().iter().map(String::as_str));
            InputError::new(format!("there is no derivative with respect to `{name}`")).help(remedy)
        })?;
        Ok(vec![self.by_number(name, value)?])
    }

    /// An anisotropy changes how the equations are discretised, even where it is zero.
    fn check(&self, corrected: Corrected) -> Result<(), InputError> {
        case::check_applies(corrected, &self.case.model)?;
        if corrected == Corrected::Anisotropy && self.case.problem.correction[corrected].is_none() {
            return Err(
                InputError::new("the case was solved without an `anisotropy`").help("give it one; zeros will do")
            );
        }
        Ok(())
    }

    /// The key and the value of each parameter, and of each coefficient that is no switch.
    fn numbers(&self) -> impl Iterator<Item = (String, f64)> {
        let coefficients = self.case.model.coefficients.iter().filter(|coefficient| !coefficient.is_switch);
        let parameters = self.case.parameters.iter().map(|(name, value)| (format!("parameters.{name}"), *value));
        parameters.chain(coefficients.map(|known| (format!("turbulence.coefficients.{}", known.name), known.value)))
    }

    fn by_number(&self, key: &str, value: f64) -> Result<f64, InputError> {
        let noise = self.adjoint.noise + f64::EPSILON * self.value.abs();
        let mut step = if value == 0.0 { LEAST_STEP } else { STEP * value.abs() };
        loop {
            let mut difference = self.difference(key, value, step)?;
            // The error that iteration leaves in a developed inlet is far above rounding.
            let is_clear = difference.change.abs() >= CLEAR_EFFECT * noise && self.case.developed_inlets.is_empty();
            if difference.overreach > 1.0 {
                difference = self.difference(key, value, step / difference.overreach)?;
            } else if !is_clear && step < 0.1 * STEP * value.abs().max(1.0) {
                step *= 100.0;
                continue;
            }
            return Ok(difference.change / difference.step);
        }
    }

    fn difference(&self, key: &str, value: f64, step: f64) -> Result<Difference, InputError> {
        let at = |value: f64| self.lagrangian(key, value).map(|(lagrangian, overreach)| (value, lagrangian, overreach));
        let [ahead, behind] = match parallel::join(|| at(value + step), || at(value - step)) {
            (Ok(ahead), Ok(behind)) => [ahead, behind],
            // At the end of its range, as where a coefficient of zero turns a term off.
            (Ok(one), Err(_)) | (Err(_), Ok(one)) => [one, at(value)?],
            (Err(error), Err(_)) => return Err(error.help(format!("the derivative needs a slight change of `{key}`"))),
        };
        Ok(Difference { step: ahead.0 - behind.0, change: ahead.1 - behind.1, overreach: ahead.2.max(behind.2) })
    }

    /// f - l.R with the same unknowns, in the case that has this value; and the overreach of that change.
    fn lagrangian(&self, key: &str, value: f64) -> Result<(f64, f64), InputError> {
        let neighbour = self.kept.neighbour(key, value, || self.neighbour(key, value))?;
        let (nearby, results) = &*neighbour;
        Ok((self.objective.value(results).ok_or_else(ends_here)? - self.adjoint.work(nearby), nearby.overreach))
    }

    fn neighbour(&self, key: &str, value: f64) -> Result<(Nearby, Results), InputError> {
        let mut case = self.case.changed(&Overrides::default().set(key, format!("{value:?}")))?;
        case.develop_inlets(INLET_TOLERANCE, &mut ()).map_err(|failure| failure.error())?;
        let refusal =
            |error: AdjointError| InputError::new(format!("there is no derivative with respect to `{key}`: {error}"));
        let (nearby, solution) = self.adjoint.in_other(&case.problem).map_err(refusal)?;
        Ok((nearby, Results::new(&case, solution)))
    }
}
