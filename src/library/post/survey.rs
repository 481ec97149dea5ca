//! What can be said of a mesh before solving: its quality, and the y+ to expect.

use super::advice::{is_held_by_roughness, y_plus_range};
use crate::case::{BoundaryKind, Case};
use rans2d_mesh::{FaceShape, Geometry, Mesh, Quality, Xy, plane};
use rans2d_solver::{Boundary, Drive, DrivenBy};

/// Beyond these, accuracy and convergence suffer.
const DOUBTFUL_SKEW: f64 = 60.0;
const DOUBTFUL_GROWTH: f64 = 3.0;

pub struct MeshSurvey {
    pub measures: [Measure; 3],
    pub boundaries: Vec<BoundarySurvey>,
    /// Those of the case, and those about the y+ to expect.
    pub warnings: Vec<String>,
}

/// One measure of quality, over all cells.
pub struct Measure {
    pub name: &'static str,
    pub values: Vec<f64>,
    pub mean: f64,
    pub worst: f64,
    pub worst_at: Xy,
}

pub struct BoundarySurvey {
    pub name: String,
    pub kind: BoundaryKind,
    pub faces: usize,
    /// The least and the greatest distance from a face to the centre of its cell.
    pub cell_distance: [f64; 2],
    /// The same in expected wall units, on a wall in turbulent flow.
    pub y_plus: Option<[f64; 2]>,
}

impl MeshSurvey {
    pub fn of(case: &Case) -> Self {
        let mesh = &case.problem.mesh;
        let (Quality { aspect_ratio, skew, growth }, centres) = (Quality::of(mesh), mesh.centres());
        let measures = [("aspect_ratio", aspect_ratio), ("skew", skew), ("growth", growth)].map(|(name, values)| {
            let worst = (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            Measure { name, mean, worst: values[worst], worst_at: centres[worst], values }
        });
        let faces: Vec<Vec<FaceShape>> =
            mesh.patches.iter().map(|patch| patch.faces.iter().map(|face| mesh.face_shape(face)).collect()).collect();
        let range = y_plus_range(&*case.problem.closure);
        let wall_unit = friction_velocity(case, &faces).map(|speed| case.problem.viscosity / speed);
        let survey = |((patch, faces), &kind): ((&rans2d_mesh::Patch, &Vec<FaceShape>), &BoundaryKind)| {
            let distances = || faces.iter().map(|face| face.cell_distance);
            let cell_distance = [distances().fold(f64::MAX, f64::min), distances().fold(0.0, f64::max)];
            let in_wall_units = |face: &FaceShape| match &case.outlined {
                Some(outlined) => Some(face.cell_distance / nearest(&outlined.viscous_lengths, face.centre)?),
                None => Some(face.cell_distance / wall_unit?),
            };
            let wetted = faces.iter().zip(&patch.faces).filter(|(_, face)| !case.is_dry(face)).map(|(shape, _)| shape);
            let sample = wetted.filter(|_| kind == BoundaryKind::Wall && range.is_some());
            let y_plus =
                sample.filter_map(in_wall_units).map(|own| [own; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
            BoundarySurvey { name: patch.name.clone(), kind, faces: faces.len(), cell_distance, y_plus }
        };
        let boundaries: Vec<_> = mesh.patches.iter().zip(&faces).zip(&case.boundary_kinds).map(survey).collect();

        let mut warnings = case.all_warnings();
        for ((boundary, condition), faces) in boundaries.iter().zip(&case.problem.boundaries).zip(&faces) {
            let may_be_high = faces.iter().any(|face| is_held_by_roughness(condition, face));
            if let (Some([low, high]), Some(range)) = (boundary.y_plus, &range)
                && (high < *range.start() || (low > *range.end() && !may_be_high))
            {
                let (name, model, (start, end)) = (&boundary.name, &case.model.name, range.clone().into_inner());
                warnings.push(format!(
                    "expect y+ from {low:.1} to {high:.1} on `{name}`; {model} is made for {start} to {end}"
                ));
            }
        }
        Self { measures, boundaries, warnings }
    }
}

/// The value at the nearest of some places.
fn nearest(values: &[(Xy, f64)], point: Xy) -> Option<f64> {
    values
        .iter()
        .min_by(|a, b| plane::distance(a.0, point).total_cmp(&plane::distance(b.0, point)))
        .map(|found| found.1)
}

pub(super) fn quality_warnings(mesh: &Mesh) -> impl Iterator<Item = String> {
    let measures = [("skew", DOUBTFUL_SKEW), ("growth", DOUBTFUL_GROWTH)].into_iter().zip(Quality::worst(mesh));
    measures.filter(|((_, limit), (_, worst))| worst > limit).map(|((name, limit), (cell, worst))| {
        let place = plane::show(mesh.centres()[cell]);
        format!("the {name} of the cells reaches {worst:.1} at {place}; beyond {limit} it costs accuracy")
    })
}

/// If a given force drives the flow, the walls' mean shear balances it. Otherwise that of a flat plate
/// as long as the domain, cf = 0.027 Re^(-1/7), at the inlets' mean speed or the reference velocity.
fn friction_velocity(case: &Case, faces: &[Vec<FaceShape>]) -> Option<f64> {
    let (problem, mesh) = (&case.problem, &case.problem.mesh);
    let (mut wall_area, mut inlet_area, mut inflow) = (0.0, 0.0, 0.0);
    for (boundary, face) in problem
        .boundaries
        .iter()
        .zip(faces)
        .flat_map(|(boundary, faces)| faces.iter().map(move |face| (boundary, face)))
    {
        match boundary {
            Boundary::Wall { .. } => wall_area += face.area,
            Boundary::Inlet(profile) => {
                let [u, v, w] = profile(face.centre).velocity;
                (inlet_area, inflow) = (inlet_area + face.area, inflow + face.area * u.hypot(v).hypot(w));
            }
            _ => {}
        }
    }
    let shear = if let Some(Drive { by: DrivenBy::Force(force), .. }) = problem.drive {
        let volume = |quad| {
            let corners = mesh.positions(quad);
            let depth = if mesh.geometry == Geometry::Axisymmetric {
                std::f64::consts::TAU * plane::centroid(corners)[1]
            } else {
                1.0
            };
            depth * plane::signed_area(corners)
        };
        force.abs() * mesh.quads().into_iter().map(volume).sum::<f64>() / wall_area
    } else {
        let speed = if inflow > 0.0 { inflow / inlet_area } else { case.reference.velocity? };
        let [low, high] = mesh.bounds();
        let reynolds = speed * plane::distance(low, high) / problem.viscosity;
        0.5 * speed * speed * 0.027 * reynolds.powf(-1.0 / 7.0)
    };
    shear.is_normal().then(|| shear.sqrt())
}
