//! The temperatures and the heat of the zones, and what passes through screens and fans.

use super::{BoundaryFace, Flow, Results};
use crate::case::{BoundaryKind, Case};
use crate::plot::significant;
use rans2d_base::tensor::dot;
use rans2d_mesh::{EdgeFace, Geometry, PatchFace, Xy, plane};
use rans2d_solver::{Boundary, FacePart, Series, WallScalar, Weights};

const TEMPERATURES: [(&str, Summary); 3] =
    [("T.max", Summary::Max), ("T.mean", Summary::Mean), ("T.min", Summary::Min)];

#[derive(Clone, Copy)]
pub enum Summary {
    Max,
    Mean,
    Min,
}

/// Where the solution has a temperature.
#[derive(Clone, Copy)]
enum Spot {
    Cell(usize),
    /// A patch, and a face of it.
    Face(usize, usize),
}

/// `ZONE.T.max` or its like: a weighted sum of temperatures, whose weights are also its gradient.
#[derive(Clone, Copy)]
pub struct ZoneTemperature {
    zone: usize,
    summary: Summary,
}

impl ZoneTemperature {
    pub fn named(case: &Case, name: &str) -> Option<Self> {
        case.problem.scalar.as_ref()?;
        TEMPERATURES.into_iter().find_map(|(figure, summary)| {
            Some(Self { zone: case.problem.mesh.zone_named(name.strip_suffix(figure)?.strip_suffix('.')?)?, summary })
        })
    }

    pub fn of(self, flow: &Flow) -> f64 {
        total(flow, &self.terms(flow))
    }

    pub fn weights(self, flow: &Flow, factor: f64) -> Weights {
        let mut weights = vec![(Series::Field("T".into()), vec![0.0; flow.cells.centres.len()])];
        for (spot, weight) in self.terms(flow) {
            match spot {
                Spot::Cell(cell) => weights[0].1[cell] += factor * weight,
                Spot::Face(patch, face) => {
                    let mut on_patch = vec![0.0; flow.patches[patch].len()];
                    on_patch[face] = factor * weight;
                    weights.push((Series::Face(patch, FacePart::Scalar), on_patch));
                }
            }
        }
        weights
    }

    /// The extremes are sought on the zone's border too, where they mostly lie.
    fn terms(self, flow: &Flow) -> Vec<(Spot, f64)> {
        let mesh = &flow.cells.mesh;
        let sign = match self.summary {
            Summary::Max => 1.0,
            Summary::Min => -1.0,
            Summary::Mean => {
                let volume: f64 = mesh.zone_cells(self.zone).map(|(.., volume)| volume).sum();
                return mesh.zone_cells(self.zone).map(|(cell, _, own)| (Spot::Cell(cell), own / volume)).collect();
            }
        };
        let inside = mesh.zone_cells(self.zone).map(|(cell, ..)| alone(Spot::Cell(cell)));
        let all = inside.chain(mesh.zone_border(self.zone).filter_map(|face| on_border(flow, face)));
        let valued = all.map(|terms| (sign * total(flow, &terms), terms));
        valued.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(Vec::new(), |(_, terms)| terms.into())
    }
}

fn alone(spot: Spot) -> [(Spot, f64); 2] {
    [(spot, 1.0), (spot, 0.0)]
}

fn total(flow: &Flow, terms: &[(Spot, f64)]) -> f64 {
    let in_cells = flow.field("T");
    let at = |spot: Spot| match spot {
        Spot::Cell(cell) => in_cells.map_or(f64::NAN, |values| values.at(cell)),
        Spot::Face(patch, face) => flow.patches[patch][face].scalar,
    };
    terms.iter().map(|&(spot, weight)| weight * at(spot)).sum()
}

/// The temperature on a face of a zone. Between two cells the resistances to heat, which lie in a row, share the difference.
fn on_border(flow: &Flow, face: EdgeFace) -> Option<[(Spot, f64); 2]> {
    let (problem, mesh) = (&flow.case.problem, &flow.cells.mesh);
    if let Some([patch, place]) =
        flow.place_of(face).filter(|&[patch, _]| flow.case.boundary_kinds[patch] != BoundaryKind::Periodic)
    {
        return Some(alone(Spot::Face(patch, place)));
    }
    let other = mesh.partner(face)?;
    let resistance = |edge: EdgeFace| {
        let block = &mesh.blocks[edge.block];
        let shape = mesh.face_shape(&PatchFace {
            edge,
            ends: [0, 1].map(|end| block.node(edge.side.node(block.cells, edge.index + end))),
        });
        let normal = [shape.normal[0], shape.normal[1], 0.0];
        shape.cell_distance / problem.solid_in(edge.block).map_or(1.0, |solid| dot(solid.conductivity * normal, normal))
    };
    let contact = problem
        .solid_in(face.block)
        .zip(mesh.blocks[other.block].zone)
        .map(|(solid, zone)| solid.contact_resistance[zone]);
    let share = resistance(face) / (resistance(face) + contact.unwrap_or(0.0) + resistance(other));
    Some(
        [(face, 1.0 - share), (other, share)]
            .map(|(edge, weight)| (Spot::Cell(flow.cells.index(flow.cells.behind(edge))), weight)),
    )
}

pub type Reading = Box<dyn Fn(&Flow) -> Option<f64> + Send + Sync>;

/// The quantity of a zone, a screen or a fan that has this name.
pub fn reading(case: &Case, name: &str) -> Option<Reading> {
    if let Some(temperature) = ZoneTemperature::named(case, name) {
        return Some(Box::new(move |flow| Some(temperature.of(flow))));
    }
    let (mesh, (owner, figure)) = (&case.problem.mesh, name.rsplit_once('.')?);
    if let Some(zone) = mesh.zone_named(owner).filter(|_| figure == "power" && case.problem.scalar.is_some()) {
        return if case.time.is_none() { Some(Box::new(move |flow| Some(flow.power(zone)))) } else { None };
    }
    let porous = mesh.zone_named(owner).filter(|&zone| case.problem.zones[zone].porous().is_some());
    if let Some((zone, axis)) = porous.zip(["force_x", "force_y"].iter().position(|force| *force == figure)) {
        return Some(Box::new(move |flow| flow.drag(zone, axis)));
    }
    let patch = mesh.patch_named(owner)?;
    let value: fn(&Flow, usize) -> f64 = match (case.boundary_kinds[patch], figure) {
        (BoundaryKind::Screen | BoundaryKind::Fan, "flow_rate") => Flow::flow_through,
        (BoundaryKind::Screen, "pressure_loss") => Flow::loss_through,
        (BoundaryKind::Fan, "pressure_rise") => Flow::rise_through,
        _ => return None,
    };
    Some(Box::new(move |flow| Some(value(flow, patch))))
}

/// The names of such quantities, which are among the answers of any case that has them.
pub fn names(case: &Case) -> Vec<String> {
    let (problem, mut names) = (&case.problem, Vec::new());
    for (zone, name) in problem.zones.iter().zip(&problem.mesh.zones) {
        names.extend(zone.porous().filter(|_| problem.free_stream().is_some()).map(|_| format!("{name}.force_x")));
        let is_warm = zone.solid().is_some() || zone.heat_source.is_some();
        names.extend(["T.max", "T.mean"].iter().filter(|_| is_warm).map(|figure| format!("{name}.{figure}")));
    }
    for (patch, kind) in problem.mesh.patches.iter().zip(&case.boundary_kinds).filter(|(_, kind)| kind.is_thin()) {
        let change = if *kind == BoundaryKind::Fan { "pressure_rise" } else { "pressure_loss" };
        names.extend(["flow_rate", change].map(|figure| format!("{}.{figure}", patch.name)));
    }
    names
}

impl Case {
    /// Whether a face of the mesh belongs to a solid, so that no fluid touches it.
    pub(crate) fn is_dry(&self, face: &PatchFace) -> bool {
        self.problem.solid_in(face.edge.block).is_some()
    }

    /// Whether the fluid touches a patch.
    pub(crate) fn is_wetted(&self, patch: usize) -> bool {
        !self.problem.mesh.patches[patch].faces.iter().all(|face| self.is_dry(face))
    }
}

impl Flow {
    /// The heat that a zone releases in unit time.
    fn power(&self, zone: usize) -> f64 {
        let source = |centre| self.case.problem.zones[zone].heat_source.as_ref().map_or(0.0, |source| source(centre));
        self.case.units.heat_scale()
            * self.cells.mesh.zone_cells(zone).map(|(_, centre, volume)| volume * source(centre)).sum::<f64>()
    }

    /// The force of the fluid on a porous zone. That on a whole ring lies along its axis.
    fn drag(&self, zone: usize, axis: usize) -> Option<f64> {
        let (problem, velocity, viscosities) = (&self.case.problem, self.velocity(), self.field("viscosity"));
        let (porous, is_cancelled) =
            (problem.zones[zone].porous()?, axis == 1 && self.geometry() == Geometry::Axisymmetric);
        let force = |(cell, _, volume): (usize, Xy, f64)| {
            let viscosity = viscosities.map_or(problem.viscosity, |own| own.at(cell));
            volume * porous.force(viscosity, velocity(cell))[axis]
        };
        Some(if is_cancelled {
            0.0
        } else {
            -self.case.units.stress_scale() * self.cells.mesh.zone_cells(zone).map(force).sum::<f64>()
        })
    }

    /// |heat in - heat out| / heat in, over the boundaries and the sources of a steady flow. What the fluid carries counts
    /// from the mean T of the outflow.
    pub(crate) fn heat_imbalance(&self) -> Option<f64> {
        self.heat.filter(|_| self.case.time.is_none())?;
        let is_outer = |boundary: &Boundary| {
            !matches!(
                boundary,
                Boundary::Periodic
                    | Boundary::Screen { .. }
                    | Boundary::Fan(_)
                    | Boundary::Wall { scalar: WallScalar::Solid, .. }
            )
        };
        let faces = || {
            self.patches
                .iter()
                .zip(&self.case.problem.boundaries)
                .filter(|(_, own)| is_outer(own))
                .flat_map(|(faces, _)| faces)
        };
        let level = super::heat::mean_scalar(faces(), |face| face.flow_rate.max(0.0)).unwrap_or(0.0);
        let capacity = self.case.units.heat_scale();
        let gains = faces().map(|face| face.heat_flux * face.area - capacity * face.flow_rate * (face.scalar - level));
        let gains = gains.chain((0..self.cells.mesh.zones.len()).map(|zone| self.power(zone)));
        let [net, gross] = gains.fold([0.0; 2], |[net, gross], gain: f64| [net + gain, gross + gain.abs()]);
        Some(if gross > 0.0 { 2.0 * net.abs() / gross } else { 0.0 })
    }

    /// 1 on the side of a fan by which the flow is meant to enter, and -1 on the other; on a screen, by which it does.
    fn senses(&self, patch: usize) -> impl Iterator<Item = (f64, &BoundaryFace)> {
        self.patches[patch].iter().map(move |face| match &self.case.problem.boundaries[patch] {
            Boundary::Fan(fan) => (plane::dot(fan.direction, face.normal).signum(), face),
            _ => (face.flow_rate.signum(), face),
        })
    }

    fn flow_through(&self, patch: usize) -> f64 {
        0.5 * self.senses(patch).map(|(sense, face)| sense * face.flow_rate).sum::<f64>()
    }

    /// Weighted by the flow.
    fn loss_through(&self, patch: usize) -> f64 {
        let ambient = self.case.units.ambient_pressure;
        self.patches[patch].iter().map(|face| face.flow_rate * (face.pressure - ambient)).sum::<f64>()
            / self.flow_through(patch)
    }

    /// Weighted by the area.
    fn rise_through(&self, patch: usize) -> f64 {
        let area: f64 = self.patches[patch].iter().map(|face| 0.5 * face.area).sum();
        self.senses(patch).map(|(sense, face)| -sense * face.pressure * face.area).sum::<f64>() / area
    }
}

impl Results {
    /// The solid that gets hottest, and its greatest temperature.
    pub(crate) fn hottest_part(&self) -> Option<(&str, f64)> {
        let problem = &self.case().problem;
        let solids = || (0..problem.zones.len()).filter(|&zone| problem.zones[zone].solid().is_some());
        let peak = |zone: usize| {
            (problem.mesh.zones[zone].as_str(), ZoneTemperature { zone, summary: Summary::Max }.of(&self.flow))
        };
        solids().map(peak).max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| self.has_solution)
    }

    pub(super) fn fan_warnings(&self) -> impl Iterator<Item = String> {
        self.case().problem.boundaries.iter().enumerate().filter_map(|(patch, boundary)| {
            let Boundary::Fan(fan) = boundary else { return None };
            let (flow, name) = (self.flow.flow_through(patch), &self.flow.cells.mesh.patches[patch].name);
            (!(fan.range[0]..=fan.range[1]).contains(&flow)).then(|| {
                let place = if flow < 0.0 { "runs backwards" } else { "lies beyond its table" };
                format!(
                    "the flow of {} through the fan `{name}` {place}, where its curve is a guess",
                    significant(flow, 4)
                )
            })
        })
    }
}
