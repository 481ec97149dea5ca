//! The flux of the scalar as its equation sees it, in the way that momentum sees the stress.

use super::gradients::Gradients;
use super::stresses::Stresses;
use super::walls::Walls;
use crate::discrete::{Domain, Kind, State};
use crate::problem::unknowns::{FLUX, SCALAR};
use rans2d_base::parallel::Arrays;
use rans2d_base::simd::fill;
use rans2d_mesh::plane::dot;

pub struct Diffusion {
    diffusivity: Vec<f64>,
    remainder: Option<[Vec<f64>; 2]>,
}

impl Diffusion {
    pub(super) fn new(domain: &Domain) -> Option<Self> {
        let scalar = domain.physics.scalar.as_ref()?;
        Some(Self {
            diffusivity: vec![scalar.diffusivity; domain.grid.shape.places()],
            remainder: scalar.flux.map(|_| [domain.grid.zeros(), domain.grid.zeros()]),
        })
    }

    pub(super) fn update(&mut self, domain: &Domain, state: &State, gradients: &Gradients, stresses: &Stresses) {
        let Some(scalar) = domain.physics.scalar.as_ref().filter(|_| domain.physics.is_turbulent()) else { return };
        let (molecular, share) = (scalar.diffusivity, 1.0 / scalar.turbulent_prandtl);
        domain.grid.for_strips(
            (self.diffusivity.parts(), self.remainder.parts()),
            |strip, (diffusivity, remainder)| {
                let (effective, viscosity) = (strip.of(stresses.viscosity()), domain.physics.problem.viscosity);
                let turbulent = move |cell: usize| share * (effective[cell] - viscosity);
                fill!(diffusivity, |cell| molecular + turbulent(cell));
                for (axis, remainder) in remainder.into_iter().flatten().enumerate() {
                    let (flux, slope) = (strip.of(&state.fields[FLUX + axis]), strip.of(gradients.of(SCALAR)[axis]));
                    fill!(remainder, |cell| flux[cell] + turbulent(cell) * slope[cell]);
                }
            },
        );
    }

    /// Molecular and turbulent together.
    pub fn diffusivity(&self) -> &[f64] {
        &self.diffusivity
    }

    /// What a transported flux has beyond gradient diffusion. The implicit part stays on the faces,
    /// where it keeps scalar and flux from forming a checkerboard.
    pub fn remainder(&self) -> Option<[&[f64]; 2]> {
        self.remainder.as_ref().map(|[x, y]| [&x[..], y])
    }

    /// The flux between a boundary face and its cell for a unit difference of the scalar.
    pub fn transfer_coefficient(&self, domain: &Domain, walls: &Walls, number: usize) -> f64 {
        let (face, condition) = domain.face(number);
        match condition.kind {
            Kind::Wall => walls.overall_coefficient(domain, number),
            Kind::Inlet => self.diffusivity[face.cell] / face.distance,
            _ => 0.0,
        }
    }

    /// What molecules and turbulence carry into the fluid through a unit area of a boundary face.
    pub fn influx(&self, domain: &Domain, state: &State, walls: &Walls, number: usize) -> f64 {
        let (face, condition) = domain.face(number);
        let difference = condition.given[SCALAR] - face.inside(&state.fields[SCALAR]);
        match (condition.kind, self.remainder()) {
            (Kind::Wall, _) => walls.heat(domain, &state.fields[SCALAR], number)[0],
            (Kind::Inlet, _) => self.transfer_coefficient(domain, walls, number) * difference,
            (Kind::Outlet | Kind::Metered | Kind::Open, Some(remainder)) if face.outflow(&state.flux) > 0.0 => {
                -dot(remainder.map(|part| part[face.cell]), face.normal)
            }
            _ => 0.0,
        }
    }
}
