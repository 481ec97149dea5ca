//! From the solver's index space back to the mesh's order of cells and faces.

use std::collections::BTreeMap;

use crate::discrete::derived::{closure_stress, k_and_epsilon, with_row};
use crate::discrete::equations::{conduction, momentum};
use crate::discrete::lift::Lift;
use crate::discrete::lift::pressure_jump;
use crate::discrete::{Domain, Flow, Kind, Residual, SolidCell};
use crate::problem::outcome::{FaceValues, Snapshot, Solution, Status, Trouble};
use crate::problem::unknowns::{PRESSURE, SCALAR};
use rans2d_base::parallel::{self, Arrays};
use rans2d_base::tensor::{Tensor, norm};
use rans2d_closure::Stress;
use rans2d_mesh::{PatchFace, plane};
use rans2d_numerics::grid::{Pair, Placement};

/// The place of each cell of the mesh.
pub fn places(domain: &Domain, placement: &Placement) -> Vec<u32> {
    let mut places = vec![0; domain.cell_count()];
    placement.for_each_cell(|number, cell, _| places[number] = cell as u32);
    places
}

fn gather<T: Copy>(places: &[u32], field: &[T]) -> Vec<T> {
    places.iter().map(|&place| field[place as usize]).collect()
}

/// A solid has nothing but its temperature.
fn clear_solids<T: Default>(domain: &Domain, places: &[u32], field: &mut [T]) {
    if !domain.solids.cells().is_empty() {
        let solid = field.iter_mut().zip(places).filter(|&(_, &place)| !domain.grid.holds_fluid(place as usize));
        solid.for_each(|(value, _)| *value = T::default());
    }
}

/// From the solver's pressure to p + 2k/3, whose mean is zero in a closed domain.
#[derive(Clone, Copy)]
pub struct Reported<'a> {
    flow: Flow<'a>,
    level: f64,
}

impl<'a> Reported<'a> {
    pub fn unlevelled(flow: Flow<'a>) -> Self {
        Self { flow, level: 0.0 }
    }

    fn new(flow @ Flow { domain, state, .. }: Flow<'a>) -> Self {
        let unlevelled = Self::unlevelled(flow);
        let weighted = |cell: usize| domain.grid.volume[cell] * unlevelled.pressure(state.fields[PRESSURE][cell], cell);
        let level = if domain.is_closed {
            domain.grid.cells().map(weighted).sum::<f64>() / domain.volume.max(f64::MIN_POSITIVE)
        } else {
            0.0
        };
        Self { flow, level }
    }

    pub fn pressure(self, pressure: f64, cell: usize) -> f64 {
        pressure - self.flow.derived.stresses.in_pressure(cell) - self.level
    }
}

pub fn snapshot(flow @ Flow { domain, state, derived, .. }: Flow, placement: &Placement) -> Snapshot {
    let (physics, places, reported) = (domain.physics, places(domain, placement), Reported::new(flow));
    let named =
        physics.unknowns.iter().map(|unknown| (unknown.name.to_owned(), gather(&places, &state.fields[unknown.slot])));
    let mut fields: BTreeMap<String, Vec<f64>> = named.collect();
    for (pressure, &cell) in fields.get_mut("p").into_iter().flatten().zip(&places) {
        *pressure = reported.pressure(*pressure, cell as usize);
    }
    for name in ["w"].into_iter().chain(physics.fields.iter().map(|field| field.name)) {
        fields.entry(name.to_owned()).or_insert_with(|| vec![0.0; places.len()]);
    }
    if physics.is_turbulent() && !(fields.contains_key("k") && fields.contains_key("epsilon")) {
        let names = if physics.problem.closure.lacks_k() { Snapshot::ESTIMATES } else { ["k", "epsilon"] };
        let both = k_and_epsilon(domain, state, &derived.gradients).map(|field| gather(&places, &field));
        fields.extend(names.map(str::to_owned).into_iter().zip(both));
    }
    if physics.problem.rheology.is_some() {
        fields.insert("viscosity".into(), gather(&places, derived.stresses.viscosity()));
    }
    for (_, field) in fields.iter_mut().filter(|(name, _)| *name != "T") {
        clear_solids(domain, &places, field);
    }
    let mut fluxes = vec![[0.0; 4]; places.len()];
    placement.for_each_cell(|number, cell, sides| {
        fluxes[number] = sides.map(|side| {
            let (axis, face, outward) = domain.grid.face_of(cell, side);
            outward * state.flux[axis][face]
        });
    });
    Snapshot { fields, fluxes, driving_force: state.driving_force }
}

/// The flow, without the story of the run.
pub fn solution(flow @ Flow { domain, state, .. }: Flow, placement: &Placement, status: Status) -> Solution {
    let (turbulence, snapshot) = parallel::join(|| Turbulence::of(flow, placement), || snapshot(flow, placement));
    let reported = Reported::new(flow);
    let on_patch = |faces: &[PatchFace]| faces.iter().map(|face| face_values(reported, placement, face)).collect();
    let (net, inflow): (f64, f64) =
        (domain.grid.boundary.iter().map(|face| face.outflow(&state.flux)).sum(), state.inflow(domain));
    Solution {
        status,
        has_state: true,
        state: snapshot,
        eddy_viscosity: turbulence.eddy_viscosity,
        stress: turbulence.stress,
        limited: turbulence.limited,
        patches: domain.physics.problem.mesh.patches.iter().map(|patch| on_patch(&patch.faces)).collect(),
        mass_imbalance: if inflow > 0.0 { net.abs() / inflow } else { 0.0 },
        error: f64::INFINITY,
        levels: 1,
        history: vec![],
        iterations: 0,
        work_units: 0.0,
        trouble: None,
        began_laminar: false,
        fallbacks: vec![],
        phases: vec![],
    }
}

/// The turbulence in each cell of the mesh.
#[derive(Default)]
pub struct Turbulence {
    pub eddy_viscosity: Vec<f64>,
    pub stress: Vec<[f64; 6]>,
    limited: Vec<bool>,
}

impl Turbulence {
    pub fn of(Flow { domain, state, derived, .. }: Flow, placement: &Placement) -> Self {
        if !domain.physics.is_turbulent() {
            return Self::default();
        }
        let (closure, len) = (&domain.physics.problem.closure, domain.grid.shape.places());
        let has_limiter = closure.is_limited(&Default::default(), &closure.values_from(1.0, 1.0, 1.0)).is_some();
        let (mut eddy_viscosity, mut stress) = (vec![0.0; len], vec![[0.0; 6]; len]);
        let mut limited = has_limiter.then(|| vec![false; len]);
        let [k, _] = k_and_epsilon(domain, state, &derived.gradients);
        let arrays = ((eddy_viscosity.parts(), stress.parts()), limited.parts());
        domain.grid.for_strips(arrays, |strip, ((eddy_viscosity, stress), mut limited)| {
            with_row(domain, state, &derived.gradients, strip, |row| {
                let (viscosity, remainder) = closure_stress(domain.physics, row);
                eddy_viscosity.copy_from_slice(&viscosity);
                for (cell, stress) in stress.iter_mut().enumerate() {
                    let (point, values) = (row.point(cell), row.fields.map(|field| field[cell]));
                    let remainder =
                        remainder.as_ref().map_or([0.0; 6], |parts| parts.each_ref().map(|part| part[cell]));
                    let own = Stress { eddy_viscosity: viscosity[cell], remainder: Tensor::from_components(remainder) };
                    *stress = own.total(k[strip.start + cell], point.gradient).components();
                    if let Some(limited) = &mut limited {
                        limited[cell] = closure.is_limited(&point, &values) == Some(true);
                    }
                }
            });
        });
        let places = places(domain, placement);
        let (mut eddy_viscosity, mut stress) = (gather(&places, &eddy_viscosity), gather(&places, &stress));
        let mut limited = limited.map_or(vec![], |limited| gather(&places, &limited));
        clear_solids(domain, &places, &mut eddy_viscosity);
        clear_solids(domain, &places, &mut stress);
        clear_solids(domain, &places, &mut limited);
        Self { eddy_viscosity, stress, limited }
    }
}

pub fn face_values(reported: Reported, placement: &Placement, face: &PatchFace) -> FaceValues {
    let flow @ Flow { domain, state, derived, .. } = reported.flow;
    let (physics, grid) = (domain.physics, &domain.grid);
    let ((cell, side), shape) = (placement.locate_face(face.edge), physics.problem.mesh.face_shape(face));
    let (axis, place, outward) = grid.face_of(cell, side);
    let (ring, depth) = if physics.is_axisymmetric() { (std::f64::consts::TAU, shape.centre[1]) } else { (1.0, 1.0) };
    let mut result = FaceValues {
        centre: shape.centre,
        normal: shape.normal,
        area: ring * shape.length * depth,
        flow_rate: ring * outward * state.flux[axis][place],
        ..FaceValues::default()
    };
    if let Some(SolidCell { facets, .. }) = domain.solids.cell(cell) {
        let facet = &facets[side as usize];
        return FaceValues {
            scalar: conduction::on_face(flow, facet),
            scalar_flux: conduction::influx(flow, facet),
            ..result
        };
    }
    let Some(number) = grid.boundary_number(axis, place) else {
        let (link, weight) = (grid.between_cells(axis, place), grid.faces[axis].weight[place]);
        let on_face = |slot: usize| {
            state.fields.get(slot).map_or(0.0, |own| Pair { low: own[link.low], high: own[link.high] }.at(weight))
        };
        let pressure = match domain.obstacles.gate_number(axis, place) {
            Some(gate) => state.fields[PRESSURE][cell] + rise_to_gate(flow, gate, outward),
            None => on_face(PRESSURE),
        };
        let [low, high] = [link.low, link.high].map(|own| link.seen(own, state.in_plane().map(|part| part[own])));
        let ([u, v], pressure) = (plane::between(low, high, weight), reported.pressure(pressure, cell));
        return FaceValues { velocity: [u, v, on_face(2)], pressure, scalar: on_face(SCALAR), ..result };
    };
    result.velocity = [0, 1, 2].map(|slot| derived.gradients.on_boundary(number, slot));
    result.pressure = reported.pressure(derived.pressure.on_boundary(number), cell);
    (result.scalar, result.scalar_flux) = (derived.gradients.on_boundary(number, SCALAR), flow.scalar_influx(number));
    if domain.conditions[number].kind == Kind::Wall {
        (result.shear, result.normal_stress) = (flow.wall_shear(number), momentum::normal_stress(flow, number));
        result.y_plus =
            grid.boundary[number].distance * norm(result.shear).sqrt() / derived.walls.viscosity(domain, number);
    }
    result
}

/// That of the pressure, from the low cell if the face points `outward` of it, and else from the high one.
fn rise_to_gate(Flow { domain, state, derived }: Flow, number: usize, outward: f64) -> f64 {
    let (gate, side) = (&domain.obstacles.gates[number], usize::from(outward < 0.0));
    let lift =
        Lift::of(domain, state).map_or(0.0, |lift| plane::dot(lift.force_in(gate.cells()[side]), gate.legs[side]));
    let rises = derived.resistance.passages[number].rises(gate, state, pressure_jump(domain, state, &gate.link));
    outward * (rises[side] + lift)
}

/// Where the residual of this equation is largest.
pub fn trouble(domain: &Domain, rows: &Residual, equation: &'static str) -> Option<Trouble> {
    let rows = &rows.cells[domain.physics.unknowns.iter().find(|unknown| unknown.name == equation)?.slot];
    let cell = domain.cells().max_by(|&a, &b| rows[a].abs().total_cmp(&rows[b].abs()))?;
    Some(Trouble { equation, place: domain.solids.cell(cell).map_or(domain.grid.centre(cell), |own| own.centre) })
}
