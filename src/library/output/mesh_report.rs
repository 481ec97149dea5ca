//! The tables and files of `rans2d mesh`.

use serde_json::json;

use super::figures::{View, block_figure, mesh_figures, sketch_figure};
use super::{Folder, Page, Table, Tone, WriteError, vtk};
use crate::case::{Case, Draft, Sketch};
use crate::plot::{Figure, significant};
use crate::post::MeshSurvey;
use rans2d_mesh::{Mesh, neutral_map, plane, plot3d};

const MEASURES: &str = "Skew is the angle in degrees by which a cell's grid lines miss a right angle. Growth is the \
                        ratio of the sizes of neighbouring cells.";
const Y_PLUS: &str = "The expected y+ is a rough estimate for attached flow. A run reports the true one.";

pub fn size(mesh: &Mesh) -> String {
    let ([low, high], blocks) = (mesh.bounds().map(plane::show), mesh.blocks.len());
    format!(
        "{} cells in {blocks} block{}, from {low} to {high}.",
        mesh.cell_count(),
        if blocks == 1 { "" } else { "s" }
    )
}

pub fn quality(survey: &MeshSurvey) -> Table {
    let mut table = Table::new(["quality", "mean", "worst", "at"]);
    for measure in &survey.measures {
        let [x, y] = measure.worst_at.map(|coordinate| significant(coordinate, 4));
        table.row([
            measure.name.replace('_', " "),
            format!("{:.2}", measure.mean),
            format!("{:.2}", measure.worst),
            format!("({x}, {y})"),
        ]);
    }
    table
}

pub fn boundaries(survey: &MeshSurvey) -> Table {
    let range = |ends: [f64; 2]| {
        let mut ends = Vec::from(ends.map(|end| significant(end, 3)));
        ends.dedup();
        ends.join(" to ")
    };
    let mut table = Table::new(["boundary", "type", "faces", "distance to cell centre", "expected y+"]);
    for boundary in &survey.boundaries {
        let (distance, y_plus) = (range(boundary.cell_distance), boundary.y_plus.map(range).unwrap_or_default());
        table.row([boundary.name.clone(), boundary.kind.name().into(), boundary.faces.to_string(), distance, y_plus]);
    }
    table.without_empty_columns()
}

/// The number of cells in each zone, and their area in the plane.
fn zone_sizes(mesh: &Mesh) -> Vec<(usize, f64)> {
    let mut sizes = vec![(0, 0.0); mesh.zones.len()];
    for (zone, quad) in mesh.cell_zones().zip(mesh.quads()).filter_map(|(zone, quad)| Some((zone?, quad))) {
        sizes[zone] = (sizes[zone].0 + 1, sizes[zone].1 + plane::signed_area(mesh.positions(quad)));
    }
    sizes
}

/// None if the mesh has no zones. The numbers are those of the VTK files.
pub fn zones(mesh: &Mesh) -> Option<Table> {
    let mut table = Table::new(["zone", "number", "cells", "area"]);
    for ((number, name), (cells, area)) in (1..).zip(&mesh.zones).zip(zone_sizes(mesh)) {
        table.row([name.clone(), format!("{number}"), cells.to_string(), significant(area, 4)]);
    }
    (!mesh.zones.is_empty()).then_some(table)
}

fn outline_json(mesh: &Mesh, warnings: &[String]) -> serde_json::Value {
    let blocks: Vec<[usize; 2]> = mesh.blocks.iter().map(|block| block.cells).collect();
    let mut all = json!({ "format": 1, "cells": mesh.cell_count(), "blocks": blocks, "bounds": mesh.bounds(), "warnings": warnings });
    for ((number, name), (cells, area)) in (1..).zip(&mesh.zones).zip(zone_sizes(mesh)) {
        all["zones"][name] = json!({ "number": number, "cells": cells, "area": area });
    }
    all
}

pub fn json(case: &Case, survey: &MeshSurvey) -> serde_json::Value {
    let mut all = outline_json(&case.problem.mesh, &survey.warnings);
    for measure in &survey.measures {
        all["quality"][measure.name] =
            json!({ "mean": measure.mean, "max": measure.worst, "max_at": measure.worst_at });
    }
    for boundary in &survey.boundaries {
        all["boundaries"][&boundary.name] = json!({
            "type": boundary.kind.name(),
            "faces": boundary.faces,
            "cell_distance": boundary.cell_distance,
            "expected_y_plus": boundary.y_plus,
        });
    }
    all
}

/// `blocks` is the case with its outline as blocks, if that is wanted.
pub fn write(case: &Case, survey: &MeshSurvey, blocks: Option<String>, folder: Folder) -> Result<(), WriteError> {
    let mesh = &case.problem.mesh;
    blocks.map_or(Ok(()), |text| folder.stage("blocks.toml", text))?;
    folder.stage("mesh.xyz", plot3d::write(mesh))?;
    folder.stage("mesh.nmf", neutral_map::write(mesh))?;
    folder.stage_with("mesh.vtu", |file| vtk::mesh_file(mesh, survey).write(file))?;
    let view = View::of_mesh(case);
    let mut figures = mesh_figures(mesh, &view);
    figures.push(block_figure(mesh, &view, 0));
    stage_pictures(&figures, &folder)?;
    let mut page = Page::new(&case.title);
    page.paragraph(&size(mesh));
    for warning in &survey.warnings {
        page.notice(Tone::Warning, &format!("Warning: {warning}."));
    }
    page.figures(&figures).heading("Quality").table(&quality(survey)).paragraph(MEASURES);
    page.heading("Boundaries").table(&boundaries(survey));
    if survey.boundaries.iter().any(|boundary| boundary.y_plus.is_some()) {
        page.paragraph(Y_PLUS);
    }
    if let Some(zones) = zones(mesh) {
        page.heading("Zones").table(&zones);
    }
    folder.stage("mesh.html", page.finish())?;
    folder.commit()
}

/// Not under plots/, where a run into the same folder keeps its own.
fn stage_pictures(figures: &[Figure], folder: &Folder) -> Result<(), WriteError> {
    figures.iter().try_for_each(|figure| folder.stage(&format!("{}.svg", figure.name), &figure.svg))
}

/// What keeps the case from running.
pub fn draft_warnings(draft: &Draft) -> Vec<String> {
    let unnamed = (1..).zip(&draft.unnamed).map(|(number, run)| format!("?{number} has no name: {run}"));
    let undefined = draft.undefined.iter().map(|name| format!("the boundary `{name}` has no entry under [boundary]"));
    unnamed.chain(undefined).collect()
}

pub fn draft_json(draft: &Draft) -> serde_json::Value {
    let mut all = outline_json(&draft.mesh, &draft_warnings(draft));
    let unnamed = draft.unnamed.iter().map(|run| {
        let range = [run.faces.start + 1, run.faces.end + 1];
        json!({ "block": run.block + 1, "side": run.side.name(), "range": range, "ends": run.ends })
    });
    (all["unnamed"], all["undefined"]) = (unnamed.collect(), json!(draft.undefined));
    all
}

pub fn write_draft(draft: &Draft, folder: Folder) -> Result<(), WriteError> {
    let mesh = &draft.mesh;
    let mut figures = mesh_figures(mesh, &View::new(mesh.bounds()));
    figures.push(block_figure(mesh, &View::new(mesh.bounds()), draft.unnamed.len()));
    stage_pictures(&figures, &folder)?;
    let mut page = Page::new(&draft.title);
    page.paragraph(&size(mesh)).figures(&figures).heading("Left to do").list(draft_warnings(draft));
    folder.stage("mesh.html", page.finish())?;
    folder.commit()
}

pub fn write_sketch(sketch: &Sketch, folder: Folder) -> Result<(), WriteError> {
    let (figures, mut page) = ([sketch_figure(sketch)], Page::new("The outline"));
    stage_pictures(&figures, &folder)?;
    page.figures(&figures).heading("Left to do").list([sketch.fault.remedy().to_owned()]);
    folder.stage("mesh.html", page.finish())?;
    folder.commit()
}
