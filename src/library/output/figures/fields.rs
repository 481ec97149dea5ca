//! Pictures of fields.

use std::collections::BTreeSet;

use super::View;
use super::axes::scales;
use super::contours::streamlines;
use super::paint::Canvas;
use super::view::outline_points;
use crate::case::BoundaryKind;
use crate::plot::{Chart, ColourScale, Figure, Raster, Series, anisotropy_map, anisotropy_point};
use crate::post::Results;
use rans2d_base::parallel;
use rans2d_base::tensor::{Tensor, dot};
use rans2d_mesh::Geometry;

/// The most cells that the anisotropy map shows.
const MOST_DOTS: usize = 2000;

/// The speed with the streamlines, then each other field that the flow has.
pub fn field_figures(canvas: &Canvas) -> Vec<Figure> {
    let (results, flow) = (canvas.results, &canvas.results.flow);
    let (speed, viscosity) = (flow.reference_velocity, flow.case.problem.viscosity);
    let third = match flow.geometry() {
        Geometry::Planar => "The velocity across the plane.",
        Geometry::Axisymmetric => "The swirl velocity.",
        Geometry::CrossSection => "The velocity along the duct.",
    };
    // The field, its label and caption, and the offset and the unit that it is shown with.
    let fields = [
        ("w", "w / U", third, 0.0, speed),
        ("p", "C_{p}", "The pressure coefficient.", flow.reference_pressure, flow.dynamic_pressure()),
        ("k", "k / U^{2}", "The turbulent kinetic energy.", 0.0, speed * speed),
        ("nut", "ν_{t} / ν", "The ratio of the eddy viscosity to the molecular viscosity.", 0.0, viscosity),
        ("viscosity", "ν / ν_{ref}", "The viscosity, over that in the Reynolds number.", 0.0, viscosity),
        ("T", "T", "The temperature.", 0.0, 1.0),
        ("TT", "⟨T′T′⟩", "The variance of the temperature.", 0.0, 1.0),
    ];
    let of_field = |&(name, label, caption, offset, unit): &(&str, &str, &str, f64, f64)| {
        let values = flow.field(name).filter(|_| name != "w" || flow.has_third_component())?;
        let (per_unit, whole) = (1.0 / unit, (name == "T").then(|| canvas.with_solids()).flatten());
        let canvas = whole.as_ref().unwrap_or(canvas);
        let value = |cell| (values.at(cell) - offset) * per_unit;
        let chart = picture(canvas, ColourScale::sequential(label, canvas.range(value)), value);
        Some(chart.figure(name, caption))
    };
    let views = || {
        let close_up = canvas.view.close_up(results).map(|close| Figure {
            name: "bubble".into(),
            caption: "The same round the longest bubble.".into(),
            ..streamline_figure(results, &close)
        });
        let stretched = canvas.view.stretched().map(|view| Figure {
            name: "stretched".into(),
            caption: "The same, with its narrow way drawn longer.".into(),
            ..streamline_figure(results, &view)
        });
        [streamlines_on(canvas)].into_iter().chain(stretched).chain(close_up).collect()
    };
    let (mut figures, others): (Vec<_>, _) = parallel::join(views, || parallel::map(&fields, of_field));
    figures.extend(others.into_iter().flatten());
    figures
}

/// The speed with the streamlines.
pub fn streamline_figure(results: &Results, view: &View) -> Figure {
    streamlines_on(&Canvas::new(results, view))
}

fn streamlines_on(canvas: &Canvas) -> Figure {
    let results = canvas.results;
    let (velocity, unit) = (results.flow.velocity(), results.flow.reference_velocity);
    let speed = |cell| dot(velocity(cell), velocity(cell)).sqrt() / unit;
    let colours = ColourScale::sequential("|u| / U", [0.0, canvas.range(speed)[1]]).pale();
    let (raster, lines) = parallel::join(|| canvas.paint(colours, speed), || streamlines(results, &canvas.visible));
    let caption = format!("The speed, with streamlines. In eddies, less fluid flows between them. {}", scales(results));
    within_walls(canvas, raster)
        .with(Series::line("", canvas.view.with_images(&lines)).stroke("#000", 0.7))
        .figure("streamlines", caption)
}

/// The smallest principal stress, where any limiter acted, and the anisotropy map.
pub fn realizability_figures(canvas: &Canvas) -> Vec<Figure> {
    let Some(realizability) = &canvas.results.realizability else { return Vec::new() };
    let solution = &canvas.results.flow.solution;
    let stress = |cell: usize| Tensor::from_components(solution.stress[cell]);
    let smallest = |cell: usize| realizability.smallest_eigenvalue[cell] / stress(cell).trace().max(f64::MIN_POSITIVE);
    let colours = ColourScale::diverging("λ_{min} / 2k", 1.0 / 3.0);
    let caption = "The smallest principal Reynolds stress: a third of 2k in isotropic turbulence, and negative where the \
                   stresses are unrealizable.";
    let mut figures = vec![picture(canvas, colours, smallest).figure("realizability", caption)];

    if realizability.limited_share.is_some_and(|share| share > 0.0) {
        let acted = |cell: usize| f64::from(solution.limited[cell]);
        let chart = picture(canvas, ColourScale::sequential("limited", [0.0, 1.0]), acted);
        figures.push(chart.figure("limiter", "Where the closure's realizability limiter acted."));
    }
    let sample = (0..solution.stress.len()).step_by(solution.stress.len().div_ceil(MOST_DOTS) | 1);
    let map = anisotropy_map().with(Series::dots("", sample.map(|cell| anisotropy_point(stress(cell)))));
    figures.push(
        map.figure("anisotropy", "The anisotropy of a sample of the cells. Realizable stresses lie in the triangle."),
    );
    figures
}

fn picture(canvas: &Canvas, colours: ColourScale, value: impl Fn(usize) -> f64) -> Chart {
    within_walls(canvas, canvas.paint(colours, value))
}

fn within_walls(canvas: &Canvas, raster: Raster) -> Chart {
    let Canvas { results, view, .. } = canvas;
    let mesh = &results.flow.cells.mesh;
    let walls =
        Series::line("", view.with_images(&outline_points(mesh, results.walls.iter().map(|wall| wall.patch)))).black();
    let faces_of = |is_chosen: fn(BoundaryKind) -> bool| {
        let patches =
            mesh.patches.iter().zip(&results.case().boundary_kinds).filter(move |(_, kind)| is_chosen(**kind));
        patches.flat_map(|(patch, _)| patch.faces.iter().map(|face| face.edge))
    };
    // A zone goes on beyond these.
    let mirrors = BTreeSet::from_iter(faces_of(|kind| matches!(kind, BoundaryKind::Axis | BoundaryKind::Symmetry)));
    let borders = (0..mesh.zones.len()).flat_map(|zone| mesh.zone_border(zone));
    let inner = borders.filter(|face| !mirrors.contains(face)).chain(faces_of(BoundaryKind::is_thin));
    let inner: Vec<_> = inner.flat_map(|face| mesh.edge_ends(face).into_iter().chain([[f64::NAN; 2]])).collect();
    let chart = view.chart(mesh.geometry).backdrop(raster).with(walls);
    if inner.is_empty() { chart } else { chart.with(Series::line("", view.with_images(&inner)).stroke("#000", 0.7)) }
}
