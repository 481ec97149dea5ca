//! What every grid level shares of the scalar: its constants and its scales.

use super::conditions::{Condition, Kind};
use super::speeds::through_pores;
use crate::problem::statement::{Boundary, Problem, Scalar, WallScalar};
use crate::problem::unknowns::SCALAR;
use rans2d_base::tensor::{Vector, norm};
use rans2d_closure::{ScalarFlux, ThermalLaw};
use rans2d_mesh::PatchFace;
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
    /// The heat that the zones release or that is put into the solids, and the area through which the fluid takes it up.
    power: f64,
    wetted_area: f64,
    /// The heat that the solids lose to the outside for a unit rise of T.
    leak: f64,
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
        let outside = Outside::of_solids(problem);
        let faces = || {
            let of_fluid = grid.boundary.iter().zip(conditions).map(|(face, own)| (own.kind, face.area, own));
            of_fluid.chain(outside.iter().map(|face| (Kind::Wall, face.area, &face.condition)))
        };
        let given = |kind: Kind| {
            let fixed = faces().filter(move |(own, _, condition)| {
                *own == kind && !condition.gives_scalar_flux && (kind != Kind::Outlet || condition.admits_scalar)
            });
            fixed.map(|(_, area, condition)| (area, condition.given[SCALAR]))
        };
        // Most of the fluid is like the surroundings, else like the inflow, else like the walls.
        let kinds = [Kind::Open, Kind::Inlet, Kind::Outlet, Kind::Wall];
        let mean = |kind: Kind| {
            let (_, origin) = given(kind).next()?;
            let area: f64 = given(kind).map(|(area, _)| area).sum();
            Some(origin + given(kind).map(|(own, value)| own * (value - origin)).sum::<f64>() / area)
        };
        let first = kinds.into_iter().find_map(mean).unwrap_or(scalar.reference);
        let values = || kinds.into_iter().flat_map(given).map(|(_, value)| value).chain(start.into_iter().flatten());
        let fluxes = conditions.iter().filter(|condition| condition.gives_scalar_flux);
        let is_wetted = |patch: usize| {
            !problem.has_solids()
                || matches!(problem.boundaries[patch], Boundary::Wall { scalar: WallScalar::Solid, .. })
        };
        let put_in = outside.iter().filter(|face| face.condition.gives_scalar_flux);
        let ring = problem.mesh.geometry.depth([0.0, 1.0]);
        let released = problem.zones.iter().enumerate().filter_map(|(zone, own)| {
            let source = own.heat_source.as_ref()?;
            Some(
                problem
                    .mesh
                    .zone_cells(zone)
                    .map(|(_, centre, volume)| source(centre).abs() * volume / ring)
                    .sum::<f64>(),
            )
        });
        Self {
            power: released.chain(put_in.map(|face| face.area * face.condition.given[SCALAR].abs())).sum(),
            wetted_area: grid.boundary.iter().filter(|face| is_wetted(face.patch)).map(|face| face.area).sum(),
            leak: outside.iter().filter_map(Outside::leak).sum(),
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
    pub fn buoyant_speed(&self, problem: &Problem, width: f64) -> f64 {
        let (gravity, flux) = (norm(self.buoyancy), self.wall_flux.max(self.power / self.wetted_area.max(1e-300)));
        let by_value = 0.5 * (gravity * self.difference * width).sqrt();
        let by_flux = (gravity * flux * width).cbrt();
        let force = gravity * (self.difference + flux * width / self.diffusivity);
        through_pores(problem, force, by_value.max(by_flux).min(force * width * width / (12.0 * problem.viscosity)))
    }

    /// A typical size of its changes. Never zero.
    pub fn spread(&self, speed: f64, width: f64) -> f64 {
        // A Stanton number of 0.01, or conduction if that carries more.
        let transfer = 0.01 * speed + self.diffusivity / width;
        let by_power = self.power / (transfer * self.wetted_area + self.leak);
        let spread = self.difference.max(self.wall_flux / transfer).max(by_power);
        if spread > 0.0 && spread.is_finite() { spread } else { 1.0 }
    }
}

/// A face of a solid on the boundary of the mesh.
struct Outside {
    area: f64,
    condition: Condition,
    /// That of the solid, from its middle.
    resistance: f64,
}

impl Outside {
    fn of_solids(problem @ Problem { mesh, .. }: &Problem) -> Vec<Self> {
        let faces =
            mesh.patches.iter().enumerate().flat_map(|(patch, own)| own.faces.iter().map(move |face| (patch, face)));
        let outside = |(patch, face): (usize, &PatchFace)| {
            let (solid, shape) = (problem.solid_in(face.edge.block)?, mesh.face_shape(face));
            let depth = shape.cell_distance * mesh.blocks[face.edge.block].cells[face.edge.side.axis()] as f64;
            Some(Self {
                area: shape.area / mesh.geometry.depth([0.0, 1.0]),
                condition: Condition::of_heat(problem, patch, shape.centre),
                resistance: 3.0 * depth / solid.conductivity.trace(),
            })
        };
        faces.filter_map(outside).collect()
    }

    fn leak(&self) -> Option<f64> {
        Some(self.area / (self.resistance + self.condition.thermal_resistance()?))
    }
}
