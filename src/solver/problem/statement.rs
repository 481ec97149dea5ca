//! What the solver is asked to solve.

use std::sync::Arc;

pub use super::profile::Profile;
use super::tuning::Tuning;
use super::zones::{Solid, Zone};
use rans2d_base::tensor::Vector;
use rans2d_closure::{Closure, Correction, ScalarFlux};
use rans2d_mesh::{Mesh, Xy};
pub use rans2d_numerics::fv::Convection;

/// The fluid that enters through an opening.
#[derive(Clone, Copy, Debug, Default)]
pub struct Inflow {
    pub velocity: Vector,
    /// Positive, as is `epsilon`, unless the flow is laminar.
    pub k: f64,
    pub epsilon: f64,
    pub scalar: f64,
}

/// The uniform stream far from a body. Its turbulence is sustained, and so reaches the body as it is given.
#[derive(Clone, Copy, Debug)]
pub struct FreeStream {
    pub inflow: Inflow,
    pub pressure: f64,
    /// Where the vortex and the source lie that stand for the walls, if the far field surrounds them.
    pub centre: Option<Xy>,
}

/// The condition on the scalar at a wall.
#[derive(Clone)]
pub enum WallScalar {
    Value(Profile<f64>),
    /// The kinematic flux into the fluid; zero for an adiabatic wall.
    Flux(Profile<f64>),
    /// That flux is `coefficient` (`ambient` - T).
    Convective {
        ambient: Profile<f64>,
        coefficient: Profile<f64>,
    },
    /// The surface of a solid zone, through which T and its flux are continuous.
    Solid,
}

/// A thin fan. The same rise acts on all its faces.
#[derive(Clone)]
pub struct Fan {
    /// The rise of the kinematic pressure, from the flow through it: for a unit depth, or through the whole ring.
    pub curve: Arc<dyn Fn(f64) -> f64 + Send + Sync>,
    /// The flows for which that is known.
    pub range: [f64; 2],
    /// It blows through each face to the side that this points to.
    pub direction: Xy,
}

type AlongRow = dyn Fn([&[f64]; 2], &mut [f64]) + Send + Sync;

/// The viscosity of a generalised Newtonian fluid along a row of cells, from their shear rate sqrt(2 S:S) and their T.
#[derive(Clone)]
pub struct Rheology {
    pub along_row: Arc<AlongRow>,
    /// It stands for T where that is not solved for.
    pub typical_scalar: f64,
}

impl Rheology {
    pub fn at(&self, shear_rate: f64, scalar: f64) -> f64 {
        let mut viscosity = [0.0];
        (self.along_row)([&[shear_rate], &[scalar]], &mut viscosity);
        viscosity[0]
    }
}

/// A transported scalar T, such as the temperature.
#[derive(Clone)]
pub struct Scalar {
    pub prandtl: f64,
    pub turbulent_prandtl: f64,
    /// Transport equations for its flux and variance; without them, gradient diffusion.
    pub flux: Option<ScalarFlux>,
    /// b = -expansion gravity, so that the buoyant force on unit mass is b (T - reference).
    pub buoyancy: Vector,
    pub reference: f64,
}

/// What fluid brings that enters by an outlet. What is not given is that of the cell beside it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Backflow {
    /// k and epsilon.
    pub turbulence: Option<[f64; 2]>,
    pub scalar: Option<f64>,
}

/// The condition on one patch.
#[derive(Clone)]
pub enum Boundary {
    Inlet(Profile<Inflow>),
    /// Fixed mean static pressure.
    Outlet {
        pressure: f64,
        backflow: Backflow,
    },
    /// An outlet with a given flow: this mean speed along the normal.
    Metered {
        mean_speed: f64,
    },
    /// Still surroundings at this total pressure. Entrained fluid enters along the normal, with
    /// the k, epsilon and scalar of `ambient`.
    Open {
        pressure: f64,
        ambient: Inflow,
    },
    FarField(FreeStream),
    /// `velocity` is in the frame of the solution; `roughness` is the sand-grain height.
    Wall {
        velocity: Profile<Vector>,
        roughness: Profile<f64>,
        /// How far a place lies behind a trip, along the wall; negative ahead of it.
        behind_trip: Option<Profile<f64>>,
        scalar: WallScalar,
    },
    /// A symmetry plane, a slip wall, or the axis.
    Symmetry,
    /// One of a periodic pair, which the mesh has joined.
    Periodic,
    /// A thin wall whose sides the mesh has joined. The pressure falls by `loss` u_n^2 / 2 through it.
    Screen {
        loss: f64,
    },
    /// Likewise joined.
    Fan(Fan),
}

/// What drives a streamwise-periodic flow along `direction`, or the flow along a straight duct.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    /// A unit vector.
    pub direction: Vector,
    pub by: DrivenBy,
}

#[derive(Clone, Copy, Debug)]
pub enum DrivenBy {
    /// The force on unit mass: minus the mean gradient of the kinematic pressure.
    Force(f64),
    /// The volume average of the velocity along the direction; the force is found to match.
    BulkVelocity(f64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    Simple,
    #[default]
    Simplec,
}

/// The side from which a run without a stored state approaches its solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    /// Turbulent layers on all walls.
    #[default]
    Turbulent,
    /// The laminar flow, into which turbulence has to come with the inflow.
    Laminar,
}

/// How to solve. Only the schemes change the converged answer; `start` chooses where there are several.
#[derive(Clone, Debug)]
pub struct Settings {
    pub convection: Convection,
    pub scalar_convection: Convection,
    /// `Bounded` or `Upwind`.
    pub turbulence_convection: Convection,
    pub algorithm: Algorithm,
    pub multigrid: bool,
    pub start: Start,
    /// Under-relaxation of momentum, in (0, 1); the solver chooses if it is not given.
    pub relaxation: Option<f64>,
    /// Likewise for the turbulence fields.
    pub turbulence_relaxation: Option<f64>,
    /// The bound on the scaled residuals and on the relative error left in the results.
    pub tolerance: f64,
    /// The most iterations on the finest grid.
    pub max_iterations: usize,
    pub tuning: Tuning,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            convection: Convection::Quick,
            // A scalar must not overshoot where two streams meet.
            scalar_convection: Convection::Bounded,
            turbulence_convection: Convection::Bounded,
            algorithm: Algorithm::Simplec,
            multigrid: true,
            start: Start::Turbulent,
            relaxation: None,
            turbulence_relaxation: None,
            tolerance: 1e-3,
            max_iterations: 5000,
            tuning: Tuning::TUNED,
        }
    }
}

impl Settings {
    /// The defaults with this closure. Ahead of the abrupt end of a laminar bubble QUICK makes the shape factor wiggle,
    /// which the e^N method feeds back.
    pub fn for_closure(closure: &dyn Closure) -> Self {
        let default = Self::default();
        Self {
            convection: closure.amplitude_field().map_or(default.convection, |_| Convection::LinearUpwind),
            ..default
        }
    }
}

/// A checked problem, ready to solve.
#[derive(Clone)]
pub struct Problem {
    pub mesh: Arc<Mesh>,
    /// With a `rheology` it is only a typical value.
    pub viscosity: f64,
    /// Only in laminar flow.
    pub rheology: Option<Rheology>,
    pub closure: Arc<dyn Closure>,
    pub correction: Correction,
    /// One for each of the mesh's patches, in their order.
    pub boundaries: Vec<Boundary>,
    /// Likewise for its zones.
    pub zones: Vec<Zone>,
    /// The angular velocity of the frame. The centrifugal force is part of the pressure.
    pub frame_rotation: Vector,
    pub drive: Option<Drive>,
    /// A further force on unit mass.
    pub body_force: Option<Profile<Vector>>,
    pub scalar: Option<Scalar>,
    pub settings: Settings,
}

impl Problem {
    /// Leaving out a third velocity component.
    pub fn unknowns_in_cell(&self) -> usize {
        let of_scalar = self.scalar.as_ref().map_or(0, |scalar| if scalar.flux.is_some() { 4 } else { 1 });
        3 + self.closure.fields().len() + of_scalar
    }

    /// What a block of the mesh is made of, unless the fluid fills it.
    pub fn solid_in(&self, block: usize) -> Option<&Solid> {
        self.zones[self.mesh.blocks[block].zone?].solid()
    }

    pub fn has_solids(&self) -> bool {
        self.zones.iter().any(|zone| zone.solid().is_some())
    }

    /// The free stream, if the walls induce a flow in it.
    pub fn stream_round_body(&self) -> Option<&FreeStream> {
        self.free_stream().filter(|stream| stream.centre.is_some())
    }

    /// All far fields have the same.
    pub fn free_stream(&self) -> Option<&FreeStream> {
        self.boundaries
            .iter()
            .find_map(|boundary| if let Boundary::FarField(stream) = boundary { Some(stream) } else { None })
    }
}
