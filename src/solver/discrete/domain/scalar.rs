//! What every grid level shares of the scalar: its constants and its scales.

use super::conditions::{Condition, Kind};
use crate::problem::statement::{Problem, Scalar};
use crate::problem::unknowns::SCALAR;
use rans2d_base::tensor::{Vector, norm};
use rans2d_closure::{ScalarFlux, ThermalLaw};
use rans2d_numerics::grid::Grid;

pub struct ScalarSetup<'a> {
    /// The molecular diffusivity.
    pub diffusivity: f64,
    pub turbulent_prandtl: f64,
    /// Laminar flow has no turbulent flux to transport.
    pub flux: Option<&'a ScalarFlux>,
    /// The force on unit mass is this vector times T - `reference`.
    pub buoyancy: Vector,
    pub reference: f64,
    pub law: ThermalLaw,
    /// The value to start from.
    pub first: f64,
    /// Between the highest and the lowest value that a boundary gives.
    difference: f64,
    /// The largest flux that a wall gives.
    wall_flux: f64,
}

impl<'a> ScalarSetup<'a> {
    /// `start` is the range of the values from which an unsteady flow starts.
    pub fn new(
        problem: &Problem,
        scalar: &'a Scalar,
        grid: &Grid,
        conditions: &[Condition],
        start: Option<[f64; 2]>,
    ) -> Self {
        let faces = || grid.boundary.iter().zip(conditions);
        let given = |kind: Kind| {
            let fixed = faces().filter(move |(_, condition)| condition.kind == kind && !condition.gives_scalar_flux);
            fixed.map(|(face, condition)| (face.area, condition.given[SCALAR]))
        };
        // Most of the fluid is like the surroundings, else like the inflow, else like the walls.
        let kinds = [Kind::Open, Kind::Inlet, Kind::Wall];
        let mean = |kind: Kind| {
            let (_, origin) = given(kind).next()?;
            let area: f64 = given(kind).map(|(area, _)| area).sum();
            Some(origin + given(kind).map(|(own, value)| own * (value - origin)).sum::<f64>() / area)
        };
        let first = kinds.into_iter().find_map(mean).unwrap_or(scalar.reference);
        let values = || kinds.into_iter().flat_map(given).map(|(_, value)| value).chain(start.into_iter().flatten());
        let fluxes = conditions.iter().filter(|condition| condition.gives_scalar_flux);
        Self {
            diffusivity: problem.viscosity / scalar.prandtl,
            turbulent_prandtl: scalar.turbulent_prandtl,
            flux: scalar.flux.as_ref().filter(|_| !problem.closure.fields().is_empty()),
            buoyancy: scalar.buoyancy,
            reference: scalar.reference,
            law: ThermalLaw::new(scalar.prandtl, scalar.turbulent_prandtl),
            first,
            difference: values().fold(first, f64::max) - values().fold(first, f64::min),
            wall_flux: fluxes.map(|condition| condition.given[SCALAR].abs()).fold(0.0, f64::max),
        }
    }

    pub fn is_buoyant(&self) -> bool {
        self.buoyancy != [0.0; 3]
    }

    /// The speed of the flow that buoyancy drives across `width`: half that of free fall, unless viscosity holds it.
    pub fn buoyant_speed(&self, width: f64, viscosity: f64) -> f64 {
        let gravity = norm(self.buoyancy);
        let by_value = 0.5 * (gravity * self.difference * width).sqrt();
        let by_flux = (gravity * self.wall_flux * width).cbrt();
        let largest_difference = self.difference + self.wall_flux * width / self.diffusivity;
        by_value.max(by_flux).min(gravity * largest_difference * width * width / (12.0 * viscosity))
    }

    /// A typical size of its changes. Never zero.
    pub fn spread(&self, speed: f64, width: f64) -> f64 {
        // A Stanton number of 0.01, or conduction if that carries more.
        let spread = self.difference.max(self.wall_flux / (0.01 * speed + self.diffusivity / width));
        if spread > 0.0 { spread } else { 1.0 }
    }
}
