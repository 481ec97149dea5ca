//! Which quantities sum up a run, and which of them answer the question that its case asks.

use std::collections::HashSet;

use super::{Quantity, Results, openings, zones};
use crate::case::{BoundaryKind, Case, Published};
use rans2d_base::order::Order;
use rans2d_mesh::{Geometry, Mesh, Patch};
use rans2d_solver::{Boundary, WallScalar};

/// A published figure with the run's own.
pub struct Comparison<'a> {
    pub published: &'a Published,
    pub ours: Option<f64>,
}

impl Comparison<'_> {
    /// Ours less theirs, as a share of theirs.
    pub fn difference(&self) -> Option<f64> {
        Some((self.ours? - self.published.value) / self.published.value.abs()).filter(|share| share.is_finite())
    }
}

impl Results {
    /// The figures that sum up the run, with their names: the case's own, those that it has published values
    /// for, then losses, heat transfer, bubbles, forces and pressures.
    pub fn quantities(&self) -> Vec<(String, f64)> {
        self.values_of(headline_names(self.case()))
    }

    /// The few of them that such a case is solved for.
    pub(crate) fn answers(&self) -> Vec<(String, f64)> {
        self.values_of(answer_names(self.case()))
    }

    /// The columns of an unsteady run's history, each with the value that stands in if it was not recorded.
    pub(crate) fn history_columns(&self) -> Vec<(String, f64)> {
        let mut columns = self.quantities();
        for (record, name) in
            self.record.iter().flat_map(|record| record.history().names().iter().map(move |name| (record, name)))
        {
            if columns.iter().all(|column| column.0 != *name) && record.statistics(name).is_some() {
                columns.push((name.clone(), f64::NAN));
            }
        }
        columns
    }

    /// The recorded quantities whose histories say most, in that order. A coefficient stands for its force.
    pub(crate) fn telling_names(&self) -> Vec<String> {
        let (case, mut seen) = (self.case(), HashSet::new());
        let mut names: Vec<String> = requested_names(case).chain(answer_names(case)).collect();
        names.order_by_key(|name| !name.ends_with(".cl") && !name.ends_with(".cd"));
        let is_dull = |name: &str| {
            let figures = ["separation", "reattachment", "loss_coefficient", "cd_"];
            figures.iter().any(|figure| name.contains(figure))
                || name.contains(".force_") && (0..case.boundary_kinds.len()).any(|patch| has_coefficients(case, patch))
        };
        let has_history = |name: &str| self.record.as_ref().is_some_and(|record| record.statistics(name).is_some());
        names.retain(|name| !is_dull(name) && has_history(name) && seen.insert(name.clone()));
        if names.is_empty() {
            headline_names(case).into_iter().filter(|name| has_history(name)).collect()
        } else {
            names
        }
    }

    pub(crate) fn comparisons(&self) -> Vec<Comparison<'_>> {
        let compare = |published| Comparison { published, ours: self.value_of(&published.quantity) };
        self.case().published.iter().map(compare).collect()
    }

    fn value_of(&self, name: &str) -> Option<f64> {
        Quantity::parse(self.case(), name).ok()?.of(self)
    }

    fn values_of(&self, names: Vec<String>) -> Vec<(String, f64)> {
        names.into_iter().filter_map(|name| self.value_of(&name).map(|value| (name, value))).collect()
    }
}

/// The names of the quantities that sum up any run of a case, the most telling first.
pub fn headline_names(case: &Case) -> Vec<String> {
    let mut names = own_names(case);
    names.extend(case.all_published.iter().map(|figure| figure.quantity.clone()));
    names.extend(answer_names(case));
    let is_wall = |patch: usize| case.boundary_kinds[patch] == BoundaryKind::Wall && case.is_wetted(patch);
    let along_duct = case.problem.mesh.geometry == Geometry::CrossSection;
    names.extend(of_patches(
        case,
        if along_duct { &["force_z"] } else { &["reattachment", "separation", "force_x"] },
        is_wall,
    ));
    names.extend(of_patches(case, &["pressure"], |patch| case.boundary_kinds[patch] == BoundaryKind::Inlet));
    if case.problem.scalar.is_some() {
        names.extend(of_patches(case, &["heat_flow", "nusselt.mean"], is_wall));
        names.extend(of_patches(case, &["T"], |patch| case.boundary_kinds[patch] == BoundaryKind::Outlet));
    }
    if case.time.is_some() {
        names.extend(of_patches(case, &["force_y"], |patch| is_wall(patch) && mesh_is_planar(case)));
        names.extend(of_patches(case, &["flow_rate"], |patch| case.boundary_kinds[patch].is_opening()));
    }
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names
}

/// The quantities that an unsteady run reads after each step.
pub fn recorded_names(case: &Case) -> Vec<(String, Quantity)> {
    let (names, mut seen) = (headline_names(case), HashSet::new());
    names.iter().flat_map(|name| Quantity::behind(case, name)).filter(|(name, _)| seen.insert(name.clone())).collect()
}

fn mesh_is_planar(case: &Case) -> bool {
    case.problem.mesh.geometry == Geometry::Planar
}

/// Those that the case asks for by name, and those of its probes.
fn requested_names(case: &Case) -> impl Iterator<Item = String> {
    let fields =
        [("u", true), ("v", true), ("w", !mesh_is_planar(case)), ("p", true), ("T", case.problem.scalar.is_some())];
    let of_probes = case.probes.iter().flat_map(move |probe| {
        fields.into_iter().filter(|field| field.1).map(|(field, _)| format!("{}.{field}", probe.name))
    });
    case.time.iter().flat_map(|time| &time.recorded).map(|(name, _)| name.clone()).chain(of_probes)
}

fn own_names(case: &Case) -> Vec<String> {
    case.own_quantities.iter().map(|own| own.name.clone()).collect()
}

/// The share of each outlet, or of each of its separate parts, if there are several.
fn share_names(case: &Case) -> Vec<String> {
    let mesh = &case.problem.mesh;
    let of_outlet = |patch: usize| match (&mesh.patches[patch].name, openings::parts(mesh, patch).len()) {
        (name, 1) => vec![format!("{name}.share")],
        (name, count) => (1..=count).map(|part| format!("{name}.share_{part}")).collect(),
    };
    let outlets = (0..mesh.patches.len()).filter(|&patch| case.boundary_kinds[patch] == BoundaryKind::Outlet);
    let names: Vec<String> = outlets.flat_map(of_outlet).collect();
    if names.len() > 1 && case.boundary_kinds.contains(&BoundaryKind::Inlet) { names } else { Vec::new() }
}

fn answer_names(case: &Case) -> Vec<String> {
    let (mesh, kinds) = (&case.problem.mesh, &case.boundary_kinds);
    let is_wall = |patch: usize| kinds[patch] == BoundaryKind::Wall && case.is_wetted(patch);
    let is_body = |patch: usize| is_wall(patch) && is_closed(&mesh.patches[patch]);
    let sheds =
        |patch| case.time.is_some() && mesh_is_planar(case) && (is_body(patch) || has_coefficients(case, patch));
    let mut names = own_names(case);
    names.extend(zones::names(case));
    names.extend(of_patches(case, &["strouhal"], sheds));
    let has_stream = kinds.iter().any(|kind| kind.is_opening());
    let is_external = kinds.contains(&BoundaryKind::FarField);
    if is_external && mesh.geometry == Geometry::Planar {
        names.extend(of_patches(case, &["cl", "cd", "cm", "cd_pressure", "cd_friction"], is_wall));
        let has_transition = |patch| is_body(patch) && case.problem.closure.predicts_transition();
        names.extend(of_patches(case, &["transition_upper", "transition_lower"], has_transition));
        names.extend(of_patches(case, &["separation_upper", "separation_lower"], is_body));
    } else if is_external {
        names.extend(of_patches(case, &["cd", "cd_pressure", "cd_friction"], is_wall));
    } else if mesh.geometry == Geometry::Planar && has_stream {
        let is_in_stream = |patch| has_coefficients(case, patch);
        names.extend(of_patches(case, &["cl", "cd"], is_in_stream));
        names.extend(of_patches(case, &["force_x", "force_y"], is_body));
        names.extend(of_patches(case, &["separation_upper", "separation_lower"], is_in_stream));
    } else {
        names.extend(of_patches(case, &["cd", "force_x"], |patch| has_coefficients(case, patch)));
    }
    names.extend(share_names(case));
    names.extend(of_patches(case, &["torque"], |patch| case.pivots[patch] == Some([0.0; 2])));
    names.extend(of_patches(case, &["shaft_torque"], |patch| case.pivots[patch].is_some_and(|at| at != [0.0; 2])));
    names.extend(of_patches(case, &["nusselt.mean", "heat_flow"], |patch| is_heated(case, patch) && is_wall(patch)));
    names.extend(of_patches(case, &["heat_flow"], |patch| is_heated(case, patch) && !is_wall(patch)));
    let has_loss = is_passage(kinds) && !is_external;
    names.extend(has_loss.then(|| "pressure_loss".into()));
    names.extend(case.problem.drive.iter().flat_map(|_| ["bulk_velocity".into(), "driving_force".into()]));
    if mesh.geometry == Geometry::CrossSection {
        names.push("secondary_velocity".into());
    } else if has_stream {
        names.extend(of_patches(case, &["reattachment"], |patch| is_wall(patch) && !is_body(patch)));
    }
    names.extend(has_loss.then(|| "pressure_loss_coefficient".into()));
    names.extend(requested_names(case));
    names
}

/// Whether its cl or cd is among the answers: any wall under a far field, and a whole body in an inlet's stream.
pub(super) fn has_coefficients(case: &Case, patch: usize) -> bool {
    let (mesh, kinds) = (&case.problem.mesh, &case.boundary_kinds);
    let is_body = || match mesh.geometry {
        Geometry::Planar => is_closed(&mesh.patches[patch]),
        Geometry::Axisymmetric => spans_axis(mesh, &mesh.patches[patch]),
        Geometry::CrossSection => false,
    };
    kinds[patch] == BoundaryKind::Wall
        && case.is_wetted(patch)
        && case.reference.stream.is_some()
        && (kinds.contains(&BoundaryKind::FarField) || is_body())
}

/// The names of these `figures` of each chosen patch.
fn of_patches(case: &Case, figures: &[&str], is_chosen: impl Fn(usize) -> bool) -> Vec<String> {
    let patches = case.problem.mesh.patches.iter().enumerate().filter(|&(place, _)| is_chosen(place));
    patches.flat_map(|(_, patch)| figures.iter().map(|figure| format!("{}.{figure}", patch.name))).collect()
}

/// Whether the fluid passes from one opening to another, rather than mixing with its surroundings.
fn is_passage(kinds: &[BoundaryKind]) -> bool {
    let count = |wanted| kinds.iter().filter(|&&kind| kind == wanted).count();
    let [inlets, outlets, open] = [BoundaryKind::Inlet, BoundaryKind::Outlet, BoundaryKind::Open].map(count);
    if inlets > 0 { outlets > 0 && open == 0 } else { outlets + open >= 2 }
}

pub(super) fn is_closed(patch: &Patch) -> bool {
    let starts: HashSet<u32> = patch.faces.iter().map(|face| face.ends[0]).collect();
    patch.faces.iter().all(|face| starts.contains(&face.ends[1]))
}

/// Whether each of its parts runs from the axis back to it, and so goes round a body of revolution.
fn spans_axis(mesh: &Mesh, patch: &Patch) -> bool {
    let mut parts = patch.faces.chunk_by(|a, b| a.ends[1] == b.ends[0]);
    parts.all(|part| mesh.positions([part[0].ends[0], part[part.len() - 1].ends[1]]).iter().all(|end| end[1] == 0.0))
}

fn is_heated(case: &Case, patch: usize) -> bool {
    let mesh = &case.problem.mesh;
    match &case.problem.boundaries[patch] {
        Boundary::Wall { scalar: WallScalar::Value(_) | WallScalar::Convective { .. }, .. } => true,
        Boundary::Wall { scalar: WallScalar::Flux(flux), .. } => {
            mesh.patches[patch].faces.iter().any(|face| flux(mesh.face_shape(face).centre) != 0.0)
        }
        _ => false,
    }
}
