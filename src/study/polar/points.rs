//! One point of a polar.

use crate::study::Batch;
use rans2d_library::case::Case;
use rans2d_library::post::{Coefficients, Results, Side};
use rans2d_solver::Status;

/// A point has its given lift if it comes this near.
const SAME_LIFT: f64 = 5e-4;
/// An aerofoil has stalled, whatever its lift, if the flow is reversed on this share of its chord.
const STALLED_SHARE: f64 = 0.5;

/// Past the stall one angle may have several steady flows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branch {
    BelowStall,
    /// Continued from the angle before, as in a tunnel where the incidence is raised.
    RisingIncidence,
    /// No neighbour led to it.
    FreshStart,
}

impl Branch {
    pub fn name(self) -> &'static str {
        match self {
            Self::BelowStall => "below-stall",
            Self::RisingIncidence => "rising-incidence",
            Self::FreshStart => "fresh-start",
        }
    }
}

pub struct Point {
    /// In degrees; NaN until the search for a lift has begun.
    pub alpha: f64,
    /// That which it is to have.
    pub lift: Option<f64>,
    pub case: Case,
    pub branch: Branch,
    /// `None` until it has been solved.
    pub results: Option<Results>,
}

impl Point {
    pub fn new(alpha: f64, lift: Option<f64>, case: Case) -> Self {
        Self { alpha, lift, case, branch: Branch::FreshStart, results: None }
    }

    /// Only a point that converged, with any lift that it is to have, has figures.
    pub fn solution(&self) -> Option<&Results> {
        self.flow().filter(|_| !self.misses_lift())
    }

    pub fn lift_reached(&self) -> Option<f64> {
        Some(self.flow()?.walls.first()?.coefficients?.cl)
    }

    pub fn misses_lift(&self) -> bool {
        self.lift.zip(self.lift_reached()).is_some_and(|(wanted, reached)| (wanted - reached).abs() > SAME_LIFT)
    }

    fn flow(&self) -> Option<&Results> {
        self.results.as_ref().filter(|results| results.status() == Status::Converged)
    }

    pub fn is_converged(&self) -> bool {
        self.solution().is_some()
    }

    pub fn warnings(&self) -> Vec<String> {
        self.results.as_ref().map_or(Vec::new(), Results::warnings)
    }

    pub fn coefficients(&self) -> Option<Coefficients> {
        self.solution()?.walls.first()?.coefficients
    }

    pub fn sides(&self) -> Option<&[Side; 2]> {
        self.solution()?.walls.first()?.sides.as_ref()
    }

    /// Whether the side that bears the suction has separated, or the lift has fallen back since a point `before`.
    pub fn has_stalled(&self, before: &[&Self]) -> bool {
        let Some(own) = self.coefficients() else { return false };
        let has_lost_lift = |earlier: &&Self| {
            earlier.coefficients().is_some_and(|at| (own.cl - at.cl) * (self.alpha - earlier.alpha) < 0.0)
        };
        self.sides().is_some_and(|sides| sides[usize::from(own.cl < 0.0)].reversed > STALLED_SHARE)
            || before.iter().any(has_lost_lift)
    }

    /// The same angle, solved unless the batch is stopped. Its branch is the one that it has if it has stalled.
    pub fn solved(&self, start: Option<&Self>, batch: Batch) -> Self {
        let alpha = self.alpha;
        let label = start.map_or(format!("alpha = {alpha}"), |start| format!("alpha = {alpha} from {}", start.alpha));
        let results = batch.solve_one(&self.case, &label, start.and_then(Self::flow));
        let is_continued = start.is_some_and(|start| start.branch != Branch::FreshStart);
        let branch = if is_continued { Branch::RisingIncidence } else { Branch::FreshStart };
        Self { alpha, lift: self.lift, case: self.case.clone(), branch, results }
    }
}

pub fn reynolds(case: &Case) -> f64 {
    let reynolds = case.reference.velocity.unwrap_or(1.0) * case.reference.length / case.problem.viscosity;
    // The viscosity is its reciprocal, rounded.
    format!("{reynolds:.12e}").parse().unwrap_or(reynolds)
}
