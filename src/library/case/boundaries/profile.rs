//! An inlet's values from a table.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::surface::Surface;
use super::traverse;
use crate::case::columns::{self, Columns};
use crate::case::item::{Item, show};
use crate::case::timeline::interpolate;
use rans2d_base::order::Order;
use rans2d_input::{Result, choices};
use rans2d_mesh::plane;
use rans2d_solver::Profile;

const COLUMNS: [&str; 9] = ["x", "y", "u", "v", "w", "k", "epsilon", "omega", "scalar"];

/// A table that is this many times as long as its inlet is probably in other units.
const SUSPICIOUS_LENGTH: f64 = 9.0;

/// The quantities that a profile gives, by name.
pub type Quantities = BTreeMap<&'static str, Profile<f64>>;

pub fn read(item: Item, surface: &Surface, has_scalar: bool) -> Result<Quantities> {
    let wanted = if has_scalar { &COLUMNS[..] } else { &COLUMNS[..COLUMNS.len() - 1] };
    columns::read(item, wanted, |columns| {
        let (axis, places) = coordinate(columns, surface)?;
        if columns.get("v")?.is_none() {
            columns.require("u")?;
        }
        traverse::check_parts(&columns.table, &places)?;
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.order_by_number(|&item| places[item]);
        let stations: Arc<[f64]> = order.iter().map(|&row| places[row]).collect();
        check_cover(item, columns, surface, axis, [order[0], order[order.len() - 1]].map(|row| (row, places[row])))?;

        let mut quantities = Quantities::new();
        for name in &wanted[2..] {
            let Some(values) = columns.get(name)? else { continue };
            if let Some(rows) =
                order.windows(2).find(|rows| places[rows[0]] == places[rows[1]] && values[rows[0]] != values[rows[1]])
            {
                let fault = format!("repeats {} = {} with another `{name}`", COLUMNS[axis], show(places[rows[1]]));
                return Err(columns
                    .table
                    .row_error(rows[1], &fault)
                    .at(&columns.table.row_place(rows[0]))
                    .help("keep one of the rows"));
            }
            let (along, sorted): (_, Vec<f64>) =
                (Arc::clone(&stations), order.iter().map(|&row| values[row]).collect());
            traverse::check_merging(&columns.table, name, &places, &values, &sorted)?;
            if *name == ["v", "u"][axis] {
                traverse::check_speeds(&columns.table, name, &places, &values)?;
            }
            let profile: Profile<f64> = Arc::new(move |point| interpolate(&along, &sorted, point[axis]));
            if ["k", "epsilon", "omega"].contains(name) {
                let bad_face = surface.faces.iter().find(|face| profile(face.centre) <= 0.0);
                let beside = bad_face
                    .map(|face| order[stations.partition_point(|&at| at < face.centre[axis]).min(order.len() - 1)]);
                if let Some(row) = values.iter().position(|&value| value < 0.0).or(beside) {
                    let fault = format!("has {name} = {}", show(values[row]));
                    return Err(columns
                        .table
                        .row_error(row, &fault)
                        .help("it must be positive, except on a wall, where it may be 0"));
                }
            }
            quantities.insert(name, profile);
        }
        if !columns.unused().is_empty() {
            item.warn(format!("these columns of the profile are not used: {}", choices(columns.unused())));
        }
        Ok(quantities)
    })
}

/// The lowest and highest value of one coordinate, over the face centres or out to the `reach` of
/// the faces' ends.
fn extent(surface: &Surface, axis: usize, reach: f64) -> [f64; 2] {
    surface.faces.iter().fold([f64::MAX, f64::MIN], |[low, high], face| {
        let half = reach * 0.5 * face.length * face.normal[1 - axis].abs();
        [low.min(face.centre[axis] - half), high.max(face.centre[axis] + half)]
    })
}

/// The coordinate along which the inlet mostly runs, or the other if the table has only that.
fn coordinate(columns: &Columns, surface: &Surface) -> Result<(usize, Vec<f64>)> {
    let spans = [0, 1].map(|axis| extent(surface, axis, 1.0)).map(|[low, high]| high - low);
    let axis = usize::from(spans[1] >= spans[0]);
    if columns.get(COLUMNS[axis])?.is_none()
        && spans[1 - axis] > 1e-3 * plane::length(spans)
        && let Some(places) = columns.get(COLUMNS[1 - axis])?
    {
        return Ok((1 - axis, places));
    }
    Ok((axis, columns.require(COLUMNS[axis])?))
}

/// `ends` are the rows with the lowest and the highest coordinate, and those coordinates.
fn check_cover(item: Item, columns: &Columns, surface: &Surface, axis: usize, ends: [(usize, f64); 2]) -> Result<()> {
    let ([first, last], [low, high]) = (extent(surface, axis, 0.0), extent(surface, axis, 1.0));
    let slack = 1e-6 * (high - low);
    let ranges = format!(
        "{} runs from {} to {} in the table, and from {} to {} on the inlet",
        COLUMNS[axis],
        show(ends[0].1),
        show(ends[1].1),
        show(low),
        show(high)
    );
    if let Some(end) = [ends[0].1 > first + slack, ends[1].1 < last - slack].iter().position(|&is_short| is_short) {
        let error =
            columns.table.row_error(ends[end].0, &format!("ends the table, which does not cover the inlet: {ranges}"));
        return Err(error.help("add rows out to both ends of the inlet, or set the table's `scale` and `offset`"));
    }
    if ends[1].1 - ends[0].1 > SUSPICIOUS_LENGTH * (high - low) {
        item.warn(format!("check the units of the profile: {ranges}"));
    }
    Ok(())
}
