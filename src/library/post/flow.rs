//! A solution on its mesh: the fields by name, their values anywhere, and the scales of the results.

use super::cells::{Cells, Stencil};
use super::dimensional::{BoundaryFace, CellValues};
use super::heat::{HeatScales, SCALAR_FLUXES, mean_scalar};
use crate::case::{BoundaryKind, Case, ReferencePressure};
use rans2d_base::tensor::{Vector, norm};
use rans2d_mesh::{EdgeFace, Geometry, Xy, plane};
use rans2d_solver::{Scalar, Snapshot, Solution};

/// The components of the Reynolds stress, in the order in which they are stored.
pub const STRESSES: [&str; 6] = ["uu", "vv", "ww", "uv", "vw", "uw"];

/// A case with its solution, which it gives in the units of the case.
#[derive(Clone)]
pub struct Flow {
    pub case: Case,
    /// As the solver gave it, and so in the solver's units.
    pub solution: Solution,
    /// The faces of each patch, in the mesh's order of both.
    pub patches: Vec<Vec<BoundaryFace>>,
    pub cells: Cells,
    /// U in cp and cf.
    pub reference_velocity: f64,
    pub reference_pressure: f64,
    /// If the case has a scalar.
    pub heat: Option<HeatScales>,
    /// Its turbulent flux, where that is not among the unknowns.
    scalar_flux: Vec<Vector>,
    /// For each block and side, the patch of each face and its place there.
    boundary_faces: Vec<[Vec<Option<[usize; 2]>>; 4]>,
}

impl Flow {
    pub(super) fn new(case: Case, solution: Solution) -> Self {
        let cells = Cells::new(case.problem.mesh.clone());
        let mut boundary_faces: Vec<_> =
            cells.mesh.blocks.iter().map(|block| block.across.each_ref().map(|side| vec![None; side.len()])).collect();
        for (patch, faces) in cells.mesh.patches.iter().map(|patch| &patch.faces).enumerate() {
            for (place, edge) in faces.iter().map(|face| face.edge).enumerate() {
                // A solid shares its surface with the fluid.
                let of_solid = cells.mesh.partner(edge).filter(|other| case.problem.solid_in(other.block).is_some());
                for EdgeFace { block, side, index } in
                    [edge].into_iter().chain(of_solid.filter(|_| case.boundary_kinds[patch] == BoundaryKind::Wall))
                {
                    boundary_faces[block][side as usize][index] = Some([patch, place]);
                }
            }
        }
        let mut flow = Self {
            case,
            solution,
            patches: Vec::new(),
            cells,
            reference_velocity: 1.0,
            reference_pressure: 0.0,
            heat: None,
            scalar_flux: Vec::new(),
            boundary_faces,
        };
        flow.read_solution();
        flow
    }

    /// Takes another solution of the same case.
    pub(super) fn replace(&mut self, solution: Solution) {
        self.solution = solution;
        self.read_solution();
    }

    fn read_solution(&mut self) {
        if self.rests_on_mean_speed() {
            self.set_speed(self.mean_of_velocity(norm));
        }
        self.read_boundaries();
        if let Some(scalar) = &self.case.problem.scalar {
            self.scalar_flux = self.flux_by_gradient(scalar);
        }
    }

    /// Whether the reference velocity is the volume average of the speed, as neither the case nor an inlet gives one.
    pub(super) fn rests_on_mean_speed(&self) -> bool {
        self.case.reference.velocity.is_none() && self.case.reference.driven_inlets.is_empty()
    }

    fn set_speed(&mut self, speed: f64) {
        // A fluid at rest has no scale of its own.
        self.reference_velocity = if speed > 0.0 { speed } else { 1.0 };
    }

    /// Takes the faces from the solution, and the references that follow from them.
    pub(super) fn read_boundaries(&mut self) {
        let converted = |face| BoundaryFace::new(face, self.case.units);
        self.patches = self.solution.patches.iter().map(|faces| faces.iter().map(converted).collect()).collect();
        let mean_speed = |&inlet: &usize| {
            let total = |part: fn(&BoundaryFace) -> f64| self.patches[inlet].iter().map(part).sum::<f64>();
            total(|face| face.flow_rate.abs()) / total(|face| face.area)
        };
        let fastest_inlet = self.case.reference.driven_inlets.iter().map(mean_speed).reduce(f64::max);
        if let Some(speed) = self.case.reference.velocity.or(fastest_inlet) {
            self.set_speed(speed);
        }
        self.reference_pressure = match self.case.reference.pressure {
            ReferencePressure::Value(pressure) => pressure,
            ReferencePressure::At(point) => self.probe("p", point).unwrap_or_default(),
            ReferencePressure::Patch(patch) => self.mean_pressure(patch),
        };
        self.heat = self.case.problem.scalar.as_ref().map(|scalar| HeatScales::of(&self.case, &self.patches, scalar));
    }

    /// The unknowns in the solver's units, for a checkpoint or another run's start.
    pub fn solver_state(&self) -> &Snapshot {
        &self.solution.state
    }

    /// The fields that the solver solved for, by name.
    pub fn unknowns(&self) -> impl Iterator<Item = (&str, CellValues<'_>)> {
        self.solution.state.fields.keys().filter_map(|name| Some((name.as_str(), self.field(name)?)))
    }

    /// That of a periodic or duct flow.
    pub fn driving_force(&self) -> Option<f64> {
        self.case.problem.drive.map(|_| self.solution.state.driving_force * self.case.units.stress_scale())
    }

    pub fn geometry(&self) -> Geometry {
        self.cells.mesh.geometry
    }

    /// A transported field, `nut`, or one of [`STRESSES`] or [`SCALAR_FLUXES`].
    pub fn field(&self, name: &str) -> Option<CellValues<'_>> {
        let Solution { state, eddy_viscosity, stress, .. } = &self.solution;
        let place_in = |names: &[&str]| names.iter().position(|&component| component == name);
        let (values, stride) = match (place_in(&STRESSES), place_in(&SCALAR_FLUXES)) {
            (Some(component), _) => (stress.as_flattened().get(component..)?, STRESSES.len()),
            (_, Some(component)) if !self.scalar_flux.is_empty() => (&self.scalar_flux.as_flattened()[component..], 3),
            _ if name == "nut" => (eddy_viscosity.as_slice(), 1),
            _ => (state.fields.get(name)?.as_slice(), 1),
        };
        CellValues::new(name, values, stride, self.case.units)
    }

    /// The velocity as a function of the cell.
    pub fn velocity(&self) -> impl Fn(usize) -> Vector {
        self.vector(["u", "v", "w"])
    }

    /// Three fields as a function of the cell; one that the flow lacks is zero.
    pub fn vector(&self, names: [&str; 3]) -> impl Fn(usize) -> Vector + use<'_> {
        let [x, y, z] = names.map(|name| self.field(name).unwrap_or(CellValues::ZERO));
        move |cell| [x.at(cell), y.at(cell), z.at(cell)]
    }

    /// Whether there is swirl, or flow along a duct.
    pub fn has_third_component(&self) -> bool {
        self.field("w").is_some_and(|w| w.iter().any(|w| w != 0.0))
    }

    pub fn dynamic_pressure(&self) -> f64 {
        0.5 * self.case.units.stress_scale() * self.reference_velocity * self.reference_velocity
    }

    pub fn pressure_coefficient(&self, pressure: f64) -> f64 {
        (pressure - self.reference_pressure) / self.dynamic_pressure()
    }

    /// The area-weighted mean on a patch.
    pub fn mean_pressure(&self, patch: usize) -> f64 {
        let faces = &self.patches[patch];
        let area: f64 = faces.iter().map(|face| face.area).sum();
        if area > 0.0 {
            faces.iter().map(|face| face.pressure * face.area).sum::<f64>() / area
        } else {
            faces.iter().map(|face| face.pressure).sum::<f64>() / faces.len() as f64
        }
    }

    /// The heat that enters the fluid through a patch in unit time, by convection and diffusion.
    pub fn heat_flow(&self, patch: usize) -> Option<f64> {
        let faces = self.heat.map(|_| &self.patches[patch])?;
        let capacity = self.case.units.heat_scale();
        Some(faces.iter().map(|face| face.heat_flux * face.area - capacity * face.flow_rate * face.scalar).sum())
    }

    /// The mean of T on an opening, weighted by the flow through it.
    pub fn bulk_scalar(&self, patch: usize) -> Option<f64> {
        mean_scalar(self.heat.map(|_| &self.patches[patch])?, |face| face.flow_rate.abs())
    }

    /// -(nu_t / Pr_t) grad(T) in each cell; empty if the flux is transported, or the flow laminar.
    fn flux_by_gradient(&self, scalar: &Scalar) -> Vec<[f64; 3]> {
        let Some(values) = self.field("T").filter(|_| scalar.flux.is_none()) else { return Vec::new() };
        let flux = |(cell, viscosity): (usize, &f64)| {
            let [x, y] = self.cells.gradient(self.cells.cell(cell), |cell| values.at(cell));
            [x, y, 0.0].map(|slope| -viscosity / scalar.turbulent_prandtl * slope)
        };
        self.solution.eddy_viscosity.iter().enumerate().map(flux).collect()
    }

    /// The volume average of a function of the velocity.
    pub fn mean_of_velocity(&self, function: impl Fn(Vector) -> f64) -> f64 {
        let velocity = self.velocity();
        self.volume_average(|cell| function(velocity(cell)))
    }

    pub fn fluid_cells(&self) -> impl Iterator<Item = usize> {
        let blocks =
            self.cells.mesh.blocks.iter().enumerate().filter(|&(block, _)| self.case.problem.solid_in(block).is_none());
        blocks.flat_map(|(_, block)| block.first_cell..block.first_cell + block.cells[0] * block.cells[1])
    }

    /// Over the fluid.
    pub(super) fn volume_average(&self, in_cell: impl Fn(usize) -> f64) -> f64 {
        let (mut sum, mut total) = (0.0, 0.0);
        for cell in self.fluid_cells() {
            let volume = self.volume(cell);
            sum += in_cell(cell) * volume;
            total += volume;
        }
        sum / total
    }

    pub(super) fn volume(&self, cell: usize) -> f64 {
        plane::signed_area(self.cells.mesh.positions(self.cells.quads[cell])) * self.depth(self.cells.centres[cell])
    }

    /// What turns a length in the plane into an area.
    pub(super) fn depth(&self, place: Xy) -> f64 {
        self.geometry().depth(place)
    }

    /// The value of a field at a point, or in the nearest cell if the point is outside the mesh.
    pub fn probe(&self, name: &str, point: Xy) -> Option<f64> {
        let distance = |cell: usize| plane::distance(self.cells.centres[cell], point);
        let nearest =
            (0..self.cells.centres.len()).map(|cell| (cell, distance(cell))).min_by(|a, b| a.1.total_cmp(&b.1))?;
        self.value_near(name, point, nearest.0)
    }

    /// The same for a point in or near the cell with this number.
    pub(super) fn value_near(&self, name: &str, point: Xy, cell: usize) -> Option<f64> {
        let cell = self.cells.locate(point, self.cells.cell(cell));
        self.interpolator(name).map(|value| value(&self.cells.stencil(cell, point)))
    }

    /// The patch of a face and its place there, unless it joins two blocks.
    pub(super) fn place_of(&self, EdgeFace { block, side, index }: EdgeFace) -> Option<[usize; 2]> {
        self.boundary_faces[block][side as usize][index]
    }

    /// Interpolates the field `name`, towards its values on the boundary where the solver gives them.
    pub(super) fn interpolator(&self, name: &str) -> Option<impl Fn(&Stencil) -> f64> {
        let values = self.field(name)?;
        let read = boundary_value(name);
        let on_face = move |edge| {
            let [patch, place] = self.place_of(edge)?;
            Some(read?(&self.patches[patch][place]))
        };
        Some(move |stencil: &Stencil| stencil.value(|cell| values.at(cell), on_face))
    }
}

fn boundary_value(name: &str) -> Option<fn(&BoundaryFace) -> f64> {
    match name {
        "u" => Some(|face| face.velocity[0]),
        "v" => Some(|face| face.velocity[1]),
        "w" => Some(|face| face.velocity[2]),
        "p" => Some(|face| face.pressure),
        "T" => Some(|face| face.scalar),
        _ => None,
    }
}
