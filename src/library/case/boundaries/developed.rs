//! A fully developed inlet: the flow in a duct of the inlet's section, one cell long and periodic.

use std::sync::Arc;

use super::context::Context;
use super::surface::{Surface, uniform};
use super::wall;
use crate::case::item::Item;
use crate::case::scalar_keys::SCALAR_VALUE;
use crate::case::timeline::interpolate;
use crate::case::{BoundaryKind, DevelopedInlet};
use rans2d_input::{InputError, Place, Result};
use rans2d_mesh::{Geometry, Mesh, NamedSide, NodeBlock, PatchFace, Side, Xy, plane};
use rans2d_solver::{
    Boundary, Drive, DrivenBy, Inflow, Observer, Problem, Rheology, Settings, Snapshot, Status, StopOnly, WallScalar,
};

/// The length of the duct, in widths.
const LENGTH: f64 = 100.0;

pub fn is_developed(profile: Item) -> bool {
    profile.node.as_text().is_some_and(|text| text.replace(['-', '_'], " ").eq_ignore_ascii_case("fully developed"))
}

/// An inlet whose duct ended with this status.
pub struct Undeveloped {
    pub status: Status,
    pub inlet: String,
    pub place: Place,
}

impl DevelopedInlet {
    pub(super) fn read(item: Item, patch: usize, flow_rate: f64, context: &Context) -> Result<Self> {
        let duct = duct(item, patch, &Surface::of(context.mesh, patch), flow_rate, context)?;
        Ok(Self { patch, flow_rate, duct, place: item.node.place.clone() })
    }

    /// Solves the duct, and gives its flow to the inlet of `problem`, which keeps its swirl and its scalar.
    pub(crate) fn develop(
        &self,
        problem: &mut Problem,
        tolerance: f64,
        observer: &mut dyn Observer,
    ) -> std::result::Result<(), Undeveloped> {
        let duct = Problem { settings: Settings { tolerance, ..self.duct.settings.clone() }, ..self.duct.clone() };
        let solution = rans2d_solver::solve(&duct, None, &mut StopOnly(observer));
        if solution.status != Status::Converged {
            let inlet = problem.mesh.patches[self.patch].name.clone();
            return Err(Undeveloped { status: solution.status, inlet, place: self.place.clone() });
        }
        let developed = self.profile(&solution.state, &problem.mesh);
        if let Boundary::Inlet(inflow) = &mut problem.boundaries[self.patch] {
            let stated = Arc::clone(inflow);
            *inflow = Arc::new(move |point| {
                let (([u, v], k, epsilon), stated) = (developed(point), stated(point));
                Inflow { velocity: [u, v, stated.velocity[2]], k, epsilon, ..stated }
            });
        }
        Ok(())
    }

    /// The velocity, k and epsilon at each point of the inlet.
    fn profile(&self, state: &Snapshot, mesh: &Mesh) -> impl Fn(Xy) -> (Xy, f64, f64) + use<> {
        let faces = Surface::of(mesh, self.patch).faces;
        let inward = plane::scale(faces[0].normal, -1.0);
        let ([start, end], origin) = (mesh.positions(mesh.patches[self.patch].faces[0].ends), faces[0].centre);
        let station = move |point: Xy| plane::dot(plane::subtract(point, origin), plane::subtract(end, start));
        let stations: Vec<f64> = faces.iter().map(|face| station(face.centre)).collect();
        let field = |name: &str| state.fields.get(name).cloned().unwrap_or_else(|| vec![0.0; faces.len()]);
        let mut speed: Vec<f64> =
            field("u").into_iter().zip(field("v")).map(|(u, v)| plane::dot([u, v], inward)).collect();
        let [k, epsilon] =
            state.k_and_epsilon().map_or_else(|| ["k", "epsilon"].map(field), |both| both.map(Vec::clone));
        // The solver met the flow rate only to its tolerance.
        let found: f64 = speed.iter().zip(faces.iter()).map(|(speed, face)| speed * face.area).sum();
        speed.iter_mut().for_each(|speed| *speed *= self.flow_rate / found);
        move |point| {
            let [speed, k, epsilon] =
                [&speed, &k, &epsilon].map(|values| interpolate(&stations, values, station(point)));
            (plane::scale(inward, speed), k, epsilon)
        }
    }
}

impl Undeveloped {
    const REMEDY: &str = "give it a velocity, k and epsilon, and a long inlet duct";

    fn cause(&self) -> String {
        let ending = if self.status == Status::Interrupted { "was interrupted" } else { "did not converge" };
        format!("the fully developed flow of the inlet `{}` {ending}", self.inlet)
    }

    pub fn warning(&self) -> String {
        let remedy = if self.status == Status::Interrupted { String::new() } else { format!(": {}", Self::REMEDY) };
        format!("{}, so these results have a uniform inflow there{remedy} ({:?})", self.cause(), self.place)
    }

    pub fn error(&self) -> InputError {
        InputError::new(self.cause()).at(&self.place).help(Self::REMEDY)
    }
}

fn duct(item: Item, patch: usize, surface: &Surface, flow_rate: f64, context: &Context) -> Result<Problem> {
    let refuse = |need: &str| {
        item.error(format!("a fully developed inlet must {need}"), "give a `profile` table or formulas instead")
    };
    let faces = &context.mesh.patches[patch].faces;
    let inward = plane::scale(surface.faces[0].normal, -1.0);
    if !surface.is_straight() || faces.windows(2).any(|pair| pair[0].ends[1] != pair[1].ends[0]) {
        return Err(refuse("be one straight line"));
    }
    if surface.geometry == Geometry::Axisymmetric && inward[1].abs() > 1e-4 {
        return Err(refuse("be normal to the axis"));
    }
    if flow_rate <= 0.0 {
        return Err(refuse("carry fluid in"));
    }
    let nodes: Vec<u32> = faces.iter().map(|face| face.ends[0]).chain([faces[faces.len() - 1].ends[1]]).collect();
    let sides = [nodes[0], nodes[faces.len()]].map(|node| side_condition(node, inward, context));
    let [Some(south), Some(north)] = sides else { return Err(refuse("end on walls, symmetry planes or the axis")) };
    let [south, north] = [south?, north?];
    if ![&south, &north].iter().any(|side| matches!(side, Boundary::Wall { .. })) {
        return Err(refuse("have a wall at one end at least"));
    }

    // A long cell keeps convection through it from slowing the iteration.
    let length = LENGTH * surface.faces.iter().map(|face| face.length).sum::<f64>();
    let inward = if surface.geometry == Geometry::Axisymmetric { [inward[0].signum(), 0.0] } else { inward };
    let block = NodeBlock::from_indices([1, faces.len()], |i, j| {
        plane::add(context.mesh.points[nodes[j] as usize], plane::scale(inward, i as f64 * length))
    });
    let names = Side::ALL.map(|side| NamedSide::whole(side.name(), 0, side));
    let mesh = Mesh::assemble(surface.geometry, &[block], &names, &[["west", "east"]])
        .map_err(|_| refuse("be one straight line"))?;
    let scalar = context.declared[patch].1.one_of(&SCALAR_VALUE)?.and_then(|given| surface.field(given).ok());
    let scalar = scalar.map(|field| surface.mean(&*field));
    Ok(Problem {
        mesh: Arc::new(mesh),
        viscosity: context.viscosity,
        rheology: context
            .rheology
            .clone()
            .map(|own| Rheology { typical_scalar: scalar.unwrap_or(own.typical_scalar), ..own }),
        zones: Vec::new(),
        closure: Arc::clone(context.closure),
        boundaries: vec![south, Boundary::Periodic, north, Boundary::Periodic],
        frame_rotation: context.frame_rotation,
        drive: Some(Drive {
            direction: [inward[0], inward[1], 0.0],
            by: DrivenBy::BulkVelocity(flow_rate / surface.area()),
        }),
        correction: Default::default(),
        body_force: None,
        scalar: None,
        settings: Settings::default(),
    })
}

/// The condition on the boundary that meets the inlet at `node`, if a duct can have it. A wall keeps
/// its roughness and its speed along the duct.
fn side_condition(node: u32, inward: Xy, context: &Context) -> Option<Result<Boundary>> {
    let touches = |face: &&PatchFace| face.ends.contains(&node) && !context.is_solid[face.edge.block];
    context.declared.iter().enumerate().find_map(|(patch, &(kind, item))| {
        let face = context.mesh.patches[patch].faces.iter().find(touches)?;
        match kind {
            BoundaryKind::Symmetry | BoundaryKind::Axis => Some(Ok(Boundary::Symmetry)),
            BoundaryKind::Wall => {
                Some(wall::read(item, &Surface::of(context.mesh, patch), context.units).map(|wall| {
                    let place = context.mesh.face_shape(face).centre;
                    let [u, v, _] = (wall.velocity)(place);
                    let [u, v] = plane::scale(inward, plane::dot([u, v], inward));
                    Boundary::Wall {
                        velocity: uniform([u, v, 0.0]),
                        roughness: uniform((wall.roughness)(place)),
                        behind_trip: None,
                        scalar: WallScalar::Flux(uniform(0.0)),
                    }
                }))
            }
            _ => None,
        }
    })
}
