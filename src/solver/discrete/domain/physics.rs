//! What every grid level shares: the problem, its unknowns and its scales.

use super::conditions::{Condition, Kind};
use super::scalar::ScalarSetup;
use super::speeds::{driven_speed, given_speed};
use crate::problem::statement::{FreeStream, Problem};
use crate::problem::unknowns::{Sizes, StartSizes, Unknowns};
use rans2d_base::tensor::norm;
use rans2d_closure::{Corrected, Field, Needs, Point, WallTreatment, balances_at};
use rans2d_mesh::{Geometry, plane};
use rans2d_numerics::fv::FAR;
use rans2d_numerics::grid::Grid;

pub struct Physics<'a> {
    pub problem: &'a Problem,
    pub unknowns: Unknowns,
    /// Two, or three with swirl or flow along a duct.
    pub components: usize,
    /// All of the closure's, also those that stay zero.
    pub fields: Vec<Field>,
    pub needs: Needs,
    wall_treatment: WallTreatment,
    pub scalar: Option<ScalarSetup<'a>>,
    /// What each of the closure's fields is given everywhere, so that a free stream keeps it.
    pub sustenance: Vec<f64>,
    /// The bounded scheme does not limit changes well below this share of a field. Only the adjoint has any.
    pub flat_share: f64,
    /// A typical speed, known before the flow is.
    pub speed: f64,
    /// The width of a channel with this much fluid for its boundary.
    pub width: f64,
}

impl<'a> Physics<'a> {
    pub fn new(problem: &'a Problem, grid: &Grid, conditions: &[Condition]) -> Self {
        Self::with_start(problem, grid, conditions, StartSizes::default())
    }

    pub fn with_start(problem: &'a Problem, grid: &Grid, conditions: &[Condition], start: StartSizes) -> Self {
        let forces = || problem.body_force.iter().flat_map(|force| grid.cells().map(|cell| force(grid.centre(cell))));
        let has_anisotropy = problem.correction[Corrected::Anisotropy].is_some();
        let has_third = grid.geometry == Geometry::CrossSection
            || conditions.iter().any(|condition| condition.given[2] != 0.0)
            || start.has_third_component
            || problem.frame_rotation[..2] != [0.0, 0.0]
            || problem.drive.is_some_and(|drive| drive.direction[2] != 0.0)
            || has_anisotropy && grid.geometry == Geometry::Axisymmetric
            || forces().any(|force| force[2] != 0.0);
        let components = 2 + usize::from(has_third);
        let scalar =
            problem.scalar.as_ref().map(|scalar| ScalarSetup::new(problem, scalar, grid, conditions, start.scalar));
        let [low, high] = problem.mesh.bounds();
        let width = if grid.cell_count > 0 { width(grid, conditions) } else { plane::distance(low, high) };
        let buoyant = scalar.as_ref().map_or(0.0, |scalar| scalar.buoyant_speed(problem, width));
        let speeds = [
            given_speed(problem, grid, conditions, width).max(buoyant).max(start.speed),
            driven_speed(problem, width, forces().map(norm).fold(0.0, f64::max)),
        ];
        let speed = speeds.into_iter().find(|&speed| speed > 0.0).unwrap_or(problem.viscosity / width);
        let spread = scalar.as_ref().map_or(1.0, |scalar| scalar.spread(speed, width));
        let needs = problem.closure.needs();
        Self {
            problem,
            unknowns: Unknowns::new(problem, components, Sizes { speed, width, spread }),
            components,
            fields: problem.closure.fields(),
            needs: Needs { remainder: needs.remainder || has_anisotropy, ..needs },
            wall_treatment: problem.closure.wall_treatment(),
            scalar,
            sustenance: sustenance(problem),
            flat_share: 0.0,
            speed,
            width,
        }
    }

    /// One over the time in which the flow passes its own width.
    pub fn frequency(&self) -> f64 {
        self.speed / self.width
    }

    pub fn resolves_walls(&self) -> bool {
        self.is_turbulent() && self.wall_treatment == WallTreatment::Resolved
    }

    /// The friction velocity of a turbulent channel of this speed and width.
    pub fn friction_velocity(&self) -> f64 {
        self.speed * (0.035 * (self.speed * self.width / self.problem.viscosity).powf(-0.25)).sqrt().max(0.03)
    }

    pub fn is_turbulent(&self) -> bool {
        !self.fields.is_empty()
    }

    /// Whether the viscosity in the equations of momentum differs from cell to cell.
    pub fn has_varying_viscosity(&self) -> bool {
        self.is_turbulent() || self.problem.rheology.is_some()
    }

    /// The part of it that does not. Its share of the stress, -nu G^T, has no divergence and is left out.
    #[inline]
    pub fn uniform_viscosity(&self) -> f64 {
        if self.problem.rheology.is_some() { 0.0 } else { self.problem.viscosity }
    }

    /// A power law has no viscosity at rest, so it is given no smaller shear rate than this.
    pub fn least_shear_rate(&self) -> f64 {
        1e-6 * self.frequency()
    }

    pub fn is_axisymmetric(&self) -> bool {
        self.problem.mesh.geometry == Geometry::Axisymmetric
    }

    /// Whether the stress is a nonlinear function of the velocity gradient.
    pub fn has_nonlinear_stress(&self) -> bool {
        self.needs.remainder && !self.unknowns.has_stresses()
    }

    pub fn resolves_nonlinear_stress(&self) -> bool {
        self.has_nonlinear_stress() && self.wall_treatment != WallTreatment::Functions
    }

    pub fn has_wall_law(&self) -> bool {
        self.wall_treatment != WallTreatment::Resolved
    }
}

/// The rate at which each field would decay in the free stream (Spalart and Rumsey, AIAA J. 45, 2007).
fn sustenance(problem: &Problem) -> Vec<f64> {
    let Some(FreeStream { inflow, .. }) = problem.free_stream() else { return Vec::new() };
    let values = problem.closure.values_from(inflow.k, inflow.epsilon, problem.viscosity);
    let point = Point { viscosity: problem.viscosity, wall_distance: FAR, ..Point::default() };
    let balances = balances_at(&*problem.closure, &point, &values).into_iter().zip(values);
    balances.map(|(balance, value)| (balance.sink * value - balance.source).max(0.0)).collect()
}

/// Twice the volume over the area that bounds it; mirrors count only if there is nothing else.
fn width(grid: &Grid, conditions: &[Condition]) -> f64 {
    let volume: f64 = grid.volume.iter().sum();
    let area = |with_mirrors: bool| {
        let faces = grid.boundary.iter().zip(conditions);
        faces
            .filter(|(_, condition)| with_mirrors || condition.kind != Kind::Symmetry)
            .map(|(face, _)| face.area)
            .sum::<f64>()
    };
    [area(false), area(true)].into_iter().find(|&area| area > 0.0).map_or(volume.sqrt(), |area| 2.0 * volume / area)
}
