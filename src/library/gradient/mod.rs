//! The gradient of a run's results.

mod closure;
mod numbers;

use std::sync::{Arc, OnceLock};

use crate::case::{self, Case, MeasuredAlong};
use crate::post::kept::Lent;
use crate::post::{Features, Figure, Objective, Results};
use rans2d_base::memory;
use rans2d_input::{InputError, suggestion};
use rans2d_solver::{Adjoint, Corrected, Linearised, Status};

/// The name of the derivatives with respect to [`Case::weights`].
const NETWORK: &str = "network";

/// The derivatives of a weighted sum of results. Each is worked out when it is asked for, without a further solve.
pub struct Gradient {
    case: Case,
    objective: Objective,
    adjoint: Adjoint,
    value: f64,
    kept: Lent,
    /// Those of the terms, in which a position may be a formula.
    names: String,
    /// Of the flow, if a network sees them.
    features: Option<Arc<Features>>,
    /// By each parameter that acts in the closure's formulas alone.
    of_formulas: OnceLock<Vec<Option<f64>>>,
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
        self.gradient_with(terms, Vec::new())
    }

    /// With further terms, each of which reads one table.
    #[doc(hidden)]
    pub fn gradient_with(
        &self,
        terms: &[(&str, &[f64])],
        of_tables: Vec<(MeasuredAlong, Box<Figure>)>,
    ) -> Result<Gradient, InputError> {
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
        let objective =
            of_tables.into_iter().fold(Objective::new(self, terms)?, |sum, (along, figure)| sum.with(along, figure));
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
        Ok(Gradient {
            case: case.clone(),
            objective,
            adjoint,
            value,
            kept: self.kept.lent(),
            names: Vec::from_iter(terms.iter().map(|term| term.0)).join(" "),
            features: case.network.is_some().then(|| self.features()),
            of_formulas: OnceLock::new(),
        })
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

    /// All that [`Gradient::of`] takes: corrections, `network`, `parameters.NAME` and `turbulence.coefficients.NAME`.
    pub fn names(&self) -> Vec<String> {
        let corrections = Corrected::ALL.into_iter().filter(|&corrected| self.check(corrected).is_ok());
        let network = self.case.check_has_gradient_by_weights().ok().map(|()| NETWORK);
        corrections
            .map(Corrected::name)
            .chain(network)
            .map(String::from)
            .chain(self.numbers().map(|(key, _)| key))
            .collect()
    }

    /// The derivatives with respect to each number of a correction or to each of [`Case::weights`], or the one with
    /// respect to a number of the case.
    ///
    /// # Errors
    /// If the name is not among [`Gradient::names`], or the case is not valid with a slightly different value.
    pub fn of(&self, name: &str) -> Result<Vec<f64>, InputError> {
        if let Some(corrected) = Corrected::named(name) {
            self.check(corrected)?;
            return Ok(self.adjoint.by_correction(&self.case.problem, corrected));
        }
        if name == NETWORK {
            return self.by_weights();
        }
        let (_, value) = self.numbers().find(|(key, _)| key == name).ok_or_else(|| {
            let remedy = suggestion(name, self.names().iter().map(String::as_str));
            InputError::new(format!("there is no derivative with respect to `{name}`")).help(remedy)
        })?;
        Ok(vec![self.by_parameter_of_formulas(name).map_or_else(|| self.by_number(name, value), Ok)?])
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
}
