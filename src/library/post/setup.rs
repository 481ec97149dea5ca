//! Doubts about a case that need no solution.

use super::bodies::span;
use super::headline::{has_coefficients, is_closed};
use super::survey::quality_warnings;
use crate::case::Case;
use crate::plot::significant;
use rans2d_mesh::{Geometry, Xy, plane};
use rans2d_solver::{Boundary, DrivenBy};

/// A body whose size is within this share of 1 was drawn in its own length.
const UNIT_SIZE: f64 = 0.02;

impl Case {
    /// Those found in loading it, and those about its mesh, its drive and its reference length.
    pub(super) fn all_warnings(&self) -> Vec<String> {
        let own = [self.drive_warning(), self.length_warning()].into_iter().flatten();
        self.warnings.iter().cloned().chain(own).chain(quality_warnings(&self.problem.mesh)).collect()
    }

    fn drive_warning(&self) -> Option<String> {
        let (problem, mesh) = (&self.problem, &self.problem.mesh);
        let is_periodic = problem.boundaries.iter().any(|boundary| matches!(boundary, Boundary::Periodic));
        let moves_fluid = |(boundary, patch): (&Boundary, &rans2d_mesh::Patch)| match boundary {
            Boundary::Wall { velocity, .. } => {
                patch.faces.iter().any(|face| velocity(mesh.face_shape(face).centre) != [0.0; 3])
            }
            Boundary::Symmetry | Boundary::Periodic => false,
            _ => true,
        };
        let is_driven = || {
            problem.drive.is_some_and(|drive| !matches!(drive.by, DrivenBy::Force(0.0) | DrivenBy::BulkVelocity(0.0)))
                || self.time.as_ref().and_then(|time| time.timing.start).is_some_and(|start| start.speed > 0.0)
                || problem.body_force.is_some()
                || problem.scalar.as_ref().is_some_and(|scalar| scalar.buoyancy != [0.0; 3])
                || problem.boundaries.iter().zip(&mesh.patches).any(moves_fluid)
        };
        ((is_periodic || mesh.geometry == Geometry::CrossSection) && !is_driven()).then(|| {
            "nothing drives the flow, so the fluid is at rest: give [drive] a `bulk_velocity` or a `pressure_gradient`"
                .into()
        })
    }

    /// Whether a run gives cl or cd among its answers.
    pub(crate) fn reports_coefficients(&self) -> bool {
        (0..self.boundary_kinds.len()).any(|patch| has_coefficients(self, patch))
    }

    fn length_warning(&self) -> Option<String> {
        let stream =
            self.reference.stream.filter(|_| !self.reference.is_length_given && self.reports_coefficients())?;
        let mesh = &self.problem.mesh;
        let walls = mesh.patches.iter().enumerate().filter(|&(patch, _)| has_coefficients(self, patch));
        let sizes = walls.map(|(_, patch)| {
            let points: Vec<Xy> = patch.faces.iter().flat_map(|face| mesh.positions(face.ends)).collect();
            (patch, sizes(&points, stream))
        });
        let (wall, sizes @ [length, width, _]) = sizes.max_by(|a, b| a.1[0].total_cmp(&b.1[0]))?;
        let is_unit = |size: f64| (size - 1.0).abs() < UNIT_SIZE;
        let (name, is_half) = (&wall.name, !is_closed(wall));
        (!(sizes.into_iter().any(is_unit) || is_half && is_unit(2.0 * width))).then(|| {
            format!(
                "cl, cd and cm rest on a length of 1, as `reference.length` is not given, but `{name}` is {} long",
                significant(length, 4)
            )
        })
    }
}

/// The greatest distance between the points, by two sweeps; and their extents across a stream and along it.
fn sizes(points: &[Xy], [x, y]: Xy) -> [f64; 3] {
    let farthest = |from: Xy| {
        let distance = |point: &Xy| plane::distance(from, *point);
        points.iter().copied().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(from)
    };
    let end = farthest(points[0]);
    let [across, along] = [[-y, x], [x, y]].map(|direction| span(points, direction)).map(|[low, high]| high - low);
    [plane::distance(end, farthest(end)), across, along]
}
