//! The boundary conditions, sampled on the faces of one grid level.

use std::f64::consts::TAU;

use crate::problem::statement::{Boundary, FreeStream, Inflow, Problem, Scalar, WallScalar};
use crate::problem::unknowns::{PRESSURE, SCALAR, SLOTS, TURBULENCE};
use rans2d_base::tensor::Vector;
use rans2d_mesh::plane::{dot, length, scale, subtract};
use rans2d_mesh::{Geometry, Xy};
use rans2d_numerics::fv::Transfer;
use rans2d_numerics::grid::{BoundaryFace, Grid};

/// A far field holds the pressure where more than this share of the stream's speed is along its normal. Elsewhere it
/// gives the velocity, so a stream that grazes it never turns into the backflow of an outlet.
const STEEP_OUTFLOW: f64 = 0.4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Inlet,
    Outlet,
    /// An outlet whose flow is that of its given velocity. How it is spread, and the pressure, come from inside.
    Metered,
    Open,
    Wall,
    #[default]
    Symmetry,
}

impl Kind {
    pub fn holds_pressure(self) -> bool {
        matches!(self, Self::Outlet | Self::Open)
    }
}

/// The condition on one face.
#[derive(Clone, Copy, Debug, Default)]
pub struct Condition {
    pub kind: Kind,
    /// The value of each unknown, as far as this kind of boundary gives it.
    pub given: [f64; SLOTS],
    /// Whether fluid that enters where the pressure is held brings the given turbulence, and the given scalar.
    pub admits_turbulence: bool,
    pub admits_scalar: bool,
    /// G^T n of a wall that turns: the gradient of a rigid motion, which causes no shear.
    pub turning: Vector,
    /// On a far field, the velocity that a unit source at the body would induce.
    pub influence: Xy,
    pub roughness: f64,
    /// See [`Boundary::Wall`].
    pub behind_trip: Option<f64>,
    /// A wall gives the scalar's flux in place of its value. On a solid it adds none of its own.
    pub gives_scalar_flux: bool,
    /// Between a wall and the value that it gives: one over the coefficient of heat transfer to its surroundings.
    pub(super) resistance: f64,
}

impl Condition {
    pub fn velocity(&self) -> Vector {
        [self.given[0], self.given[1], self.given[2]]
    }

    /// `None` if it gives the flux.
    pub fn thermal_resistance(&self) -> Option<f64> {
        (!self.gives_scalar_flux).then_some(self.resistance)
    }

    /// On the outside of a solid, where all but a wall is adiabatic.
    pub fn of_heat(problem: &Problem, patch: usize, place: Xy) -> Self {
        let mut condition = Self { gives_scalar_flux: true, ..Self::default() };
        if let Boundary::Wall { scalar, .. } = &problem.boundaries[patch] {
            condition.sample_wall(scalar, place);
        }
        condition
    }

    fn sample_wall(&mut self, scalar: &WallScalar, place: Xy) {
        (self.given[SCALAR], self.gives_scalar_flux, self.resistance) = match scalar {
            WallScalar::Value(value) => (value(place), false, 0.0),
            WallScalar::Flux(flux) => (flux(place), true, 0.0),
            WallScalar::Convective { ambient, coefficient } if coefficient(place) > 0.0 => {
                (ambient(place), false, 1.0 / coefficient(place))
            }
            WallScalar::Convective { .. } | WallScalar::Solid => (0.0, true, 0.0),
        };
    }

    fn sample(problem: &Problem, geometry: Geometry, face: &BoundaryFace) -> Self {
        let mut condition = Self::default();
        let mut admit = |inflow: &Inflow| {
            let fields = problem.closure.values_from(inflow.k, inflow.epsilon, problem.viscosity);
            condition.given[TURBULENCE..][..fields.len()].copy_from_slice(&fields);
        };
        match &problem.boundaries[face.patch] {
            Boundary::Inlet(profile) => {
                let inflow = profile(face.centre);
                admit(&inflow);
                condition.kind = Kind::Inlet;
                condition.given[..3].copy_from_slice(&inflow.velocity);
            }
            Boundary::Outlet { pressure, backflow } => {
                if let Some([k, epsilon]) = backflow.turbulence {
                    admit(&Inflow { k, epsilon, ..Inflow::default() });
                }
                (condition.kind, condition.given[PRESSURE]) = (Kind::Outlet, *pressure);
                condition.admits_turbulence = backflow.turbulence.is_some();
                condition.admits_scalar = backflow.scalar.is_some();
            }
            Boundary::Metered { mean_speed } => {
                condition.kind = Kind::Metered;
                condition.given[..2].copy_from_slice(&scale(face.normal, *mean_speed));
            }
            Boundary::Open { pressure, ambient } => {
                admit(ambient);
                (condition.kind, condition.given[PRESSURE]) = (Kind::Open, *pressure);
                (condition.admits_turbulence, condition.admits_scalar) = (true, true);
            }
            Boundary::FarField(FreeStream { inflow, pressure, centre }) => {
                admit(inflow);
                let stream = [inflow.velocity[0], inflow.velocity[1]];
                let leaves = dot(stream, face.normal) > STEEP_OUTFLOW * length(stream);
                (condition.kind, condition.given[PRESSURE]) =
                    (if leaves { Kind::Outlet } else { Kind::Inlet }, *pressure);
                condition.given[..3].copy_from_slice(&inflow.velocity);
                let offset = centre.map(|centre| subtract(face.centre, centre));
                condition.influence =
                    offset.map_or([0.0; 2], |offset| scale(offset, 1.0 / (TAU * dot(offset, offset))));
            }
            Boundary::Wall { velocity, roughness, behind_trip, .. } => {
                let (own, [first, second]) = (velocity(face.centre), face.ends.map(|end| velocity(end)));
                let along = subtract(face.ends[1], face.ends[0]);
                let rate = dot([second[0] - first[0], second[1] - first[1]], face.normal) / length(along).powi(2);
                // A formula need not hold at the very ends of its wall.
                let rate = if rate.is_finite() { rate } else { 0.0 };
                let has_ring = geometry == Geometry::Axisymmetric && face.centre[1] > 0.0;
                let swirl = if has_ring { -own[2] * face.normal[1] / face.centre[1] } else { 0.0 };
                (condition.kind, condition.roughness) = (Kind::Wall, roughness(face.centre));
                condition.behind_trip = behind_trip.as_ref().map(|behind| behind(face.centre));
                condition.turning = [rate * along[0], rate * along[1], swirl];
                condition.given[..3].copy_from_slice(&own);
            }
            Boundary::Symmetry | Boundary::Periodic | Boundary::Screen { .. } | Boundary::Fan(_) => {}
        }
        if let Some(scalar) = &problem.scalar {
            condition.sample_scalar(scalar, &problem.boundaries[face.patch], face.centre);
        }
        condition
    }

    fn sample_scalar(&mut self, scalar: &Scalar, boundary: &Boundary, place: Xy) {
        self.given[SCALAR] = match boundary {
            Boundary::Inlet(profile) => profile(place).scalar,
            Boundary::Open { ambient: inflow, .. } | Boundary::FarField(FreeStream { inflow, .. }) => inflow.scalar,
            Boundary::Outlet { backflow, .. } => backflow.scalar.unwrap_or(0.0),
            Boundary::Wall { scalar, .. } => return self.sample_wall(scalar, place),
            _ => 0.0,
        };
        if self.kind == Kind::Open {
            // Still surroundings carry their own weight. The pressure is the given one at the origin.
            let [x, y, _] = scalar.buoyancy;
            self.given[PRESSURE] += (self.given[SCALAR] - scalar.reference) * dot([x, y], place);
        }
    }

    /// The conditions on the finest grid.
    pub fn on(problem: &Problem, grid: &Grid) -> Vec<Self> {
        grid.boundary.iter().map(|face| Self::sample(problem, grid.geometry, face)).collect()
    }

    /// The means of the fine conditions by area, so that a coarse inlet carries the same flow.
    pub fn restricted(conditions: &[Self], fine: &Grid, coarse: &Grid, transfer: &Transfer) -> Vec<Self> {
        let (mut means, mut areas) = (vec![Self::default(); coarse.boundary.len()], vec![0.0; coarse.boundary.len()]);
        for (face, condition) in fine.boundary.iter().zip(conditions) {
            let parent = transfer.parent_face(coarse, face);
            areas[parent] += face.area;
            let (mean, share) = (&mut means[parent], if face.area > 0.0 { face.area / areas[parent] } else { 1.0 });
            let pairs =
                mean.given.iter_mut().zip(condition.given).chain(mean.turning.iter_mut().zip(condition.turning));
            let pairs = pairs.chain(mean.influence.iter_mut().zip(condition.influence));
            pairs.for_each(|(mean, value)| *mean += share * (value - *mean));
            let blend = |mean: f64, value: f64| mean + share * (value - mean);
            let (given, turning, influence) = (mean.given, mean.turning, mean.influence);
            let roughness = blend(mean.roughness, condition.roughness);
            let behind_trip = condition.behind_trip.map(|own| blend(mean.behind_trip.unwrap_or(own), own));
            *mean = Self { given, turning, influence, roughness, behind_trip, ..*condition };
        }
        means
    }
}
