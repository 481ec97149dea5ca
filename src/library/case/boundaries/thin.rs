//! Screens and fans.

use std::sync::Arc;

use super::surface::Surface;
use crate::case::Units;
use crate::case::columns::{self, Columns};
use crate::case::item::{Item, LARGEST, show};
use rans2d_input::Result;
use rans2d_mesh::{Geometry, plane};
use rans2d_solver::{Boundary, Fan};

/// The least cosine between the direction of a fan and the normal of its faces.
const LEAST_COSINE: f64 = 0.05;

type Curve = (Box<dyn Fn(f64) -> f64 + Send + Sync>, [f64; 2]);

pub fn screen(item: Item) -> Result<Boundary> {
    Ok(Boundary::Screen { loss: item.require("loss", "2")?.non_negative()? })
}

pub fn fan(item: Item, surface: &Surface, units: Units) -> Result<Boundary> {
    if surface.geometry == Geometry::CrossSection {
        return Err(item.key_error("the cross-section of a duct cannot have a fan", "drive the flow with [drive]"));
    }
    let given = item.require("direction", "[1, 0]")?;
    let direction = plane::unit(given.point()?);
    let crosses = |normal| plane::dot(direction, normal).abs() >= LEAST_COSINE;
    if let Some(face) = surface.faces.iter().find(|face| !crosses(face.normal)) {
        let cause = format!("the `direction` does not cross the fan `{}` at {}", item.key(), plane::show(face.centre));
        return Err(given.error(cause, "point it to the side to which the fan blows"));
    }
    let rise = item.require("pressure_rise", "\"100 - 50 * flow_rate^2\"")?;
    let is_file = rise.node.as_text().is_some_and(|text| {
        rise.scope.folder.join(text).is_file()
            || [".csv", ".txt", ".dat", ".tsv"].iter().any(|end| text.to_lowercase().ends_with(end))
    });
    let (curve, range) = match rise.list() {
        Some(rows) => by_rows(
            rise,
            rows.into_iter().map(|row| row.array("[flow_rate, pressure_rise]", Item::number)).collect::<Result<_>>()?,
        )?,
        None if is_file || rise.get("file").is_some() => {
            by_rows(rise, columns::read(rise, &["flow_rate", "pressure_rise"], rows_of)?)?
        }
        None => by_formula(rise)?,
    };
    Ok(Boundary::Fan(Fan { curve: Arc::new(move |flow| curve(flow) / units.stress_scale()), range, direction }))
}

fn rows_of(columns: &Columns) -> Result<Vec<[f64; 2]>> {
    let (flows, rises) = (columns.require("flow_rate")?, columns.require("pressure_rise")?);
    Ok(flows.into_iter().zip(rises).map(Into::into).collect())
}

/// Straight between the rows, and straight on beyond them.
fn by_rows(item: Item, mut rows: Vec<[f64; 2]>) -> Result<Curve> {
    if rows.first().zip(rows.last()).is_some_and(|(first, last)| first[0] > last[0]) {
        rows.reverse();
    }
    if rows.len() < 2 {
        return Err(item.error("the curve of a fan needs two points at least", "write it like [[0, 100], [0.5, 0]]"));
    }
    if let Some(pair) = rows.windows(2).find(|pair| pair[1][0] <= pair[0][0]) {
        let cause = format!("the curve of the fan turns back at a flow of {}", show(pair[1][0]));
        return Err(item.error(cause, "give one rise for each flow, in order, with the flow first"));
    }
    let range = [rows[0][0], rows[rows.len() - 1][0]];
    let curve = move |flow: f64| {
        let next = rows.partition_point(|row| row[0] <= flow).clamp(1, rows.len() - 1);
        let ([from, low], [to, high]) = (rows[next - 1], rows[next]);
        low + (high - low) * (flow - from) / (to - from)
    };
    Ok((Box::new(curve), range))
}

/// A flow that runs backwards meets the rise at rest.
fn by_formula(item: Item) -> Result<Curve> {
    let formula = item.formula(&["flow_rate"])?;
    if !(-LARGEST..=LARGEST).contains(&formula.evaluate(&[0.0])) {
        return Err(item.error("`pressure_rise` is not finite at a `flow_rate` of 0", "make it hold from there on"));
    }
    Ok((Box::new(move |flow| formula.evaluate(&[flow.max(0.0)])), [0.0, f64::INFINITY]))
}
