//! What to tell the user about a run: how it ended, and why its results may be in doubt.

use std::ops::RangeInclusive;

use super::{Results, Wall, realizability, wake};
use crate::case::BoundaryKind;
use crate::plot::percentage;
use rans2d_closure::{Closure, WallTreatment};
use rans2d_mesh::FaceShape;
use rans2d_mesh::plane;
use rans2d_solver::march::Regime;
use rans2d_solver::{Boundary, Progress, Solution, Status, USABLE_ERROR};

/// y+ falls to zero wherever the flow separates, so a small part of a wall may always be out of range.
const TOLERATED_SHARE: f64 = 0.2;
/// The height of the layer that sand grains disturb, in their own height.
const ROUGHNESS_LAYER: f64 = 5.0;
/// Under a stream with less turbulence than this, a closure that is integrated to the wall has several solutions.
const LOW_INTENSITY: f64 = 0.01;
/// With fewer cells a run is quick on one grid.
const WORTH_MULTIGRID: usize = 2000;

/// The y+ that the closure's wall treatment is made for; `None` in laminar flow.
pub fn y_plus_range(closure: &dyn Closure) -> Option<RangeInclusive<f64>> {
    (!closure.fields().is_empty()).then(|| match closure.wall_treatment() {
        WallTreatment::Functions => 15.0..=500.0,
        WallTreatment::Resolved => 0.0..=2.0,
        WallTreatment::Blended if closure.predicts_transition() => 0.0..=2.0,
        WallTreatment::Blended => 0.0..=500.0,
    })
}

/// Whether a lower wall cell would soon sink into the roughness, so that a high y+ is no reason to ask for one.
pub fn is_held_by_roughness(wall: &Boundary, face: &FaceShape) -> bool {
    matches!(wall, Boundary::Wall { roughness, .. } if face.cell_distance < ROUGHNESS_LAYER * roughness(face.centre))
}

impl Results {
    /// How the run ended, in a sentence.
    #[doc(hidden)]
    pub fn verdict(&self) -> String {
        let Solution { status, iterations, mass_imbalance, error, .. } = self.flow.solution;
        if let Some(record) = &self.record {
            return record.verdict(self.case(), status, error);
        }
        let ending = match status {
            _ if self.case().has_failed_inlet => {
                return "NOT CONVERGED: no fully developed flow was found for an inlet, so the case was not solved."
                    .into();
            }
            Status::Converged => {
                let (error, has_zones) = (percentage(error), !self.case().problem.zones.is_empty());
                let rough = |share: f64| if share == 0.0 { "0".into() } else { format!("{share:.0e}") };
                let (mass, heat) = (rough(mass_imbalance), self.flow.heat_imbalance().filter(|_| has_zones).map(rough));
                let heat = heat.map_or(String::new(), |imbalance| format!(", heat imbalance {imbalance}"));
                return format!(
                    "Converged in {iterations} iterations; estimated error {error}, mass imbalance {mass}{heat}."
                );
            }
            Status::Stalled if self.is_drifting() => "the residuals are low, but a result still drifts",
            Status::Stalled => "the residuals stalled",
            Status::Diverged => "the run diverged",
            Status::IterationLimit => "the limit was reached",
            _ => "interrupted",
        };
        let state = match (self.has_solution, status) {
            (false, _) => {
                " There is no solution: the fields grew without bound, and the files hold zeros in their place.".into()
            }
            (true, Status::Diverged) => " The files hold an earlier iterate, which is not a solution.".into(),
            _ if error.is_finite() => format!(" The estimated error is {}.", percentage(error)),
            _ => String::new(),
        };
        format!("NOT CONVERGED: {ending} after {iterations} iterations.{state}")
    }

    /// Whether the residuals have met the tolerance while the results are far from it.
    fn is_drifting(&self) -> bool {
        let (solution, tolerance) = (&self.flow.solution, self.case().problem.settings.tolerance);
        let is_low = |last: &Progress| last.residuals.iter().all(|&(_, residual)| residual < tolerance);
        solution.history.last().is_some_and(is_low) && solution.error > tolerance.max(USABLE_ERROR)
    }

    /// Where the trouble lies and what to try; empty if the run converged.
    #[doc(hidden)]
    pub fn advice(&self) -> Vec<String> {
        if let Some(record) = &self.record {
            return record.advice(self.status()).into_iter().map(String::from).collect();
        }
        let remedy = match self.status() {
            Status::Converged => return Vec::new(),
            _ if self.case().has_failed_inlet => "Give that inlet a velocity, k and epsilon, and a long inlet duct.",
            Status::Interrupted if self.has_solution => {
                return vec!["Continue with --restart and the folder of these results.".into()];
            }
            Status::IterationLimit if self.has_solution => "Continue with --restart, or raise solver.max_iterations.",
            Status::Stalled if self.is_drifting() => {
                return vec![format!(
                    "A force, a flow rate or a wall value may still move by {}, as when a transition creeps or an eddy \
                     wanders. Continue with --restart to see whether it comes to rest; if not, the flow may have no \
                     steady state, and --unsteady follows it in time.",
                    percentage(self.error())
                )];
            }
            Status::Stalled => {
                "The flow may have no steady state: --unsteady follows it in time. Or look at the mesh there with \
                 `rans2d mesh`, move an outlet that cuts an eddy, or try --set solver.convection=upwind for a first-order answer."
            }
            _ => {
                "Check the boundary values, and the mesh there with `rans2d mesh`; or solve with k-epsilon first and \
                 continue from that with --restart."
            }
        };
        let place = self.flow.solution.trouble.iter().map(|trouble| {
            let [x, y] = trouble.place.map(|coordinate| format!("{coordinate:.3e}").parse().unwrap_or(coordinate));
            format!("The largest residual is that of {}, at {}.", trouble.equation, plane::show([x, y]))
        });
        place.chain([remedy.into()]).collect()
    }

    /// Reasons to doubt the results, such as y+ out of the closure's range, and those of the case itself.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.get_or_init(|| [self.case().all_warnings(), self.own_warnings()].concat()).clone()
    }

    fn own_warnings(&self) -> Vec<String> {
        if !self.has_solution {
            return self.multigrid_warning().into_iter().collect();
        }
        let missed = self.profiles.iter().filter(|table| table.rows().next().is_none());
        let missed = missed.map(|table| format!("the line `{}` lies outside the mesh", table.name()));
        let single = [
            self.error_warning(),
            self.wake_warning(),
            self.y_plus_warning(),
            self.transition_warning(),
            realizability::bound_warning(&self.flow),
            self.buoyancy_warning(),
            self.multigrid_warning(),
        ];
        let unsteady = self.record.iter().flat_map(|record| record.warnings(self.case(), self.status()));
        unsteady
            .chain(single.into_iter().flatten())
            .chain(self.backflow_warnings())
            .chain(self.fan_warnings())
            .chain(missed)
            .chain(self.own_quantity_warnings())
            .collect()
    }

    fn wake_warning(&self) -> Option<String> {
        let remedy = match self.record.as_ref().map(|record| record.course.span.regime) {
            None if self.case().time.is_none() => ". In a plane, --unsteady follows the shedding from a whole body",
            Some(Regime::Steady) => ". Symmetry, a coarse mesh or the eddy viscosity has kept this one from shedding",
            _ => return None,
        };
        Some(wake::warning(&self.flow)? + remedy)
    }

    fn multigrid_warning(&self) -> Option<String> {
        let is_wanted = self.case().problem.settings.multigrid && self.flow.fluid_cells().count() >= WORTH_MULTIGRID;
        (is_wanted && self.flow.solution.levels == 1).then(|| {
            "the mesh allows no multigrid, so the run is slow: a coarser grid \
             needs a dozen cells each way, sizes that change gently, and cells that do not fold when they are merged"
                .into()
        })
    }

    fn error_warning(&self) -> Option<String> {
        let tolerance = self.case().problem.settings.tolerance;
        (self.status() == Status::Converged && self.error() > tolerance && self.case().time.is_none()).then(|| {
            let [error, tolerance] = [self.error(), tolerance].map(percentage);
            format!(
                "the estimated error of {error} is above the tolerance of {tolerance}: the residuals no longer fall, \
                 and a result still drifts"
            )
        })
    }

    #[doc(hidden)]
    pub fn y_plus_range(&self) -> Option<RangeInclusive<f64>> {
        y_plus_range(&*self.case().problem.closure)
    }

    /// The share of the wall's area on which y+ is out of that range.
    pub(crate) fn y_plus_share_out_of_range(&self, wall: &Wall) -> f64 {
        let Some(range) = self.y_plus_range() else { return 0.0 };
        let (problem, faces) = (&self.case().problem, &self.flow.patches[wall.patch]);
        let on_mesh = problem.mesh.patches[wall.patch].faces.iter();
        let out = faces.iter().zip(on_mesh).filter(|(_, own)| !self.case().is_dry(own)).filter(|(face, own)| {
            let may_be_high = is_held_by_roughness(&problem.boundaries[wall.patch], &problem.mesh.face_shape(own));
            face.y_plus < *range.start() || (face.y_plus > *range.end() && !may_be_high)
        });
        out.fold(0.0, |area, (face, _)| area + face.area) / faces.iter().map(|face| face.area).sum::<f64>()
    }

    fn y_plus_warning(&self) -> Option<String> {
        let (low, high) = self.y_plus_range()?.into_inner();
        // The face of a step lies in dead water, where y+ is small on any mesh.
        let shares = self.main_walls().map(|wall| (wall.name(), self.y_plus_share_out_of_range(wall)));
        let out: Vec<String> = shares
            .filter(|&(_, share)| share > TOLERATED_SHARE)
            .map(|(name, share)| format!("{:.0} % of `{name}`", 100.0 * share))
            .collect();
        (!out.is_empty()).then(|| {
            let model = &self.case().model.name;
            format!("y+ is outside {low} to {high}, the range of {model}, on {}", out.join(", "))
        })
    }

    fn transition_warning(&self) -> Option<String> {
        let problem = &self.case().problem;
        let is_resolved =
            !problem.closure.fields().is_empty() && problem.closure.wall_treatment() == WallTreatment::Resolved;
        let is_in_doubt = is_resolved && !problem.closure.predicts_transition() && !problem.closure.trips_itself();
        let wall = self.main_walls().find(|wall| is_in_doubt && wall.least_intensity < LOW_INTENSITY)?;
        let is_fed = self
            .case()
            .boundary_kinds
            .iter()
            .any(|kind| matches!(kind, BoundaryKind::Inlet | BoundaryKind::Open | BoundaryKind::FarField));
        let remedy = match (is_fed, self.flow.solution.began_laminar) {
            (true, true) => return None,
            (true, false) => ": give the inflow more turbulence, or start anew with solver.start = \"laminar\"",
            (false, true) => ": no inflow brings turbulence to a laminar start",
            (false, false) => "",
        };
        let (wall, model) = (wall.name(), &self.case().model.name);
        Some(format!("part of `{wall}` is laminar, and there {model} depends on the start and the grid{remedy}"))
    }

    fn backflow_warnings(&self) -> impl Iterator<Item = String> {
        let outlets = self.openings().filter(|&(_, patch)| self.case().boundary_kinds[patch] == BoundaryKind::Outlet);
        outlets.filter_map(|(name, patch)| {
            let rates = || self.flow.patches[patch].iter().map(|face| face.flow_rate);
            let (back, out) =
                (rates().map(|rate| (-rate).max(0.0)).sum::<f64>(), rates().map(|rate| rate.max(0.0)).sum::<f64>());
            let faces = self.openings().flat_map(|(_, patch)| &self.flow.patches[patch]);
            let passing: f64 = faces.map(|face| face.flow_rate.max(0.0)).sum();
            let is_fed_here = !self.case().boundary_kinds.contains(&BoundaryKind::Inlet) && out < 0.01 * back;
            (back > 0.01 * passing && !is_fed_here).then(|| {
                if back < 0.5 * out {
                    format!(
                        "{:.0} % of what leaves through `{name}` flows back in: move it downstream",
                        100.0 * back / out
                    )
                } else {
                    format!(
                        "{:.0} % of the flow enters through the outlet `{name}`, which sets nothing of what comes in: \
                         check the inlets, or make that part an `inlet` or `open`",
                        100.0 * back / passing
                    )
                }
            })
        })
    }

    /// Buoyancy about a T far from the flow's own adds a great hydrostatic pressure.
    fn buoyancy_warning(&self) -> Option<String> {
        let scalar = self.case().problem.scalar.as_ref().filter(|scalar| scalar.buoyancy != [0.0; 3])?;
        let [low, high] =
            self.flow.field("T")?.iter().fold([f64::MAX, f64::MIN], |[low, high], t| [low.min(t), high.max(t)]);
        (scalar.reference == 0.0 && low > 2.0 * (high - low) && high > low).then(|| {
            "buoyancy is measured from T = 0, which adds a hydrostatic part to pressures and forces: set \
             `scalar.reference` to a temperature of the flow"
                .into()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::{Case, Overrides};

    #[test]
    fn an_error_above_the_tolerance_is_told_whatever_the_status() {
        let text = include_str!("../../../tests/data/small_step.toml");
        let case = Case::from_text("step", text, "", &Overrides::default()).unwrap();
        let solution = rans2d_solver::solve(&case.problem, None, &mut ());
        let ended = |status, error| Results::new(&case, Solution { status, error, ..solution.clone() });

        let sound = ended(Status::Converged, 5e-4);
        assert!(sound.verdict().contains("estimated error 0.050 %") && !sound.summary().contains("tolerance"));
        let doubtful = ended(Status::Converged, 5e-3).summary();
        assert!(doubtful.contains("\"error\": 0.005") && doubtful.contains("0.50 % is above the tolerance of 0.10 %"));
        let drifting = ended(Status::Stalled, 0.25);
        assert!(drifting.verdict().contains("residuals are low") && drifting.verdict().contains("25 %"));
        assert!(drifting.advice()[0].contains("may still move by 25 %"));

        let mut stalled = Solution { status: Status::Stalled, error: 0.25, ..solution.clone() };
        stalled.history.last_mut().unwrap().residuals[0].1 = 0.1;
        let verdict = Results::new(&case, stalled).verdict();
        assert!(verdict.contains("residuals stalled") && verdict.contains("25 %"), "{verdict}");
    }
}
