//! The short tables that sum up a run, for the terminal and the report alike.

use super::Table;
use super::checkpoint::geometry_name;
use crate::case::Case;
use crate::plot::{percentage, significant};
use crate::post::{Loads, Results, Wall};
use rans2d_closure::{CUSTOM, Departure};
use rans2d_mesh::Xy;

/// Figures that agree in more digits than this differ only by rounding.
const MOST_SHARED_DIGITS: f64 = 9.0;

/// Four significant digits, or a dash where there is no figure.
pub fn number(value: impl Into<Option<f64>>) -> String {
    significant(value.into().unwrap_or(f64::NAN), 4)
}

/// The same with the unit of this `kind` of result, if the case has units.
pub(super) fn amount(case: &Case, value: f64, kind: &str) -> String {
    [&number(value), case.unit_of(kind).unwrap_or_default()].join(" ").trim().to_owned()
}

/// A `number`, but zero for what is mere rounding beside figures of this `size`.
fn number_beside(value: f64, size: f64) -> String {
    number(if value.abs() < 1e-9 * size { 0.0 } else { value })
}

/// Figures of one kind. Those that lie close together, like absolute pressures, get the digits to tell them apart.
pub fn numbers(values: &[Option<f64>]) -> Vec<String> {
    let [low, high] = values.iter().flatten().fold([f64::MAX, f64::MIN], |[low, high], &v| [low.min(v), high.max(v)]);
    let size = low.abs().max(high.abs());
    let shared_digits = (size / (high - low)).log10().floor();
    let is_offset = size >= 10.0 && (2.0..=MOST_SHARED_DIGITS).contains(&shared_digits);
    let digits = if is_offset { 5 + shared_digits as usize } else { 4 };
    let show = |value: f64| significant(if value.abs() < 1e-12 * size { 0.0 } else { value }, digits);
    values.iter().map(|value| show(value.unwrap_or(f64::NAN))).collect()
}

/// What is solved, in a few words.
pub fn description(case: &Case) -> String {
    let mesh = &case.problem.mesh;
    let unsteady = if case.time.is_some() { ", unsteady" } else { "" };
    format!("{}, {}, {} cells{unsteady}", case.model.label(), geometry_name(mesh.geometry), mesh.cell_count())
}

/// The closure on one line, for a table that may travel without its report.
pub fn closure(case: &Case) -> String {
    match &case.network {
        Some(network) => format!("{CUSTOM}, a user's model: {}", network.description()).replace(char::is_control, " "),
        None if case.model.name == CUSTOM => format!("{CUSTOM}, a user's model: the formulas of the case"),
        None => case.model.label(),
    }
}

/// A sentence for each of the case's models that is a user's network, or departs from its published equations.
pub fn modifications(case: &Case) -> Vec<String> {
    let flux = case.problem.scalar.iter().flat_map(|scalar| &scalar.flux).map(|flux| (flux.name, &flux.departures));
    let models = [(&*case.model.name, &case.model.departures)].into_iter().chain(flux);
    let of_network = case.network.iter().map(|network| network.notice());
    of_network.chain(models.filter_map(|(name, departures)| Departure::notice(name, departures))).collect()
}

/// The inputs that the case marks as assumed, if any, in a sentence.
pub fn assumed(case: &Case) -> Option<String> {
    (!case.assumed.is_empty()).then(|| format!("Assumed: {}.", case.assumed.join("; ")))
}

/// Each published figure beside the run's own.
pub fn published(results: &Results, with_citations: bool) -> Table {
    let mut table = Table::new(["quantity", "rans2d", "published", "difference", "source", "citation"]);
    for comparison in results.comparisons() {
        let figure = comparison.published;
        let uncertainty = figure.uncertainty.map_or(String::new(), |half| format!(" ± {half}"));
        table.row([
            figure.quantity.clone(),
            number(comparison.ours),
            format!("{}{uncertainty}", figure.value),
            comparison.difference().map_or(String::new(), |share| format!("{:+.1} %", 100.0 * share)),
            figure.label.clone(),
            if with_citations { figure.citation.clone() } else { String::new() },
        ]);
    }
    table.without_empty_columns()
}

/// What such a case is solved for.
pub fn answers(results: &Results) -> Table {
    let record = results.record.as_ref().filter(|record| record.span()[0] < record.span()[1]);
    let mut table =
        Table::new(["quantity", if record.is_some() { "mean" } else { "value" }, "rms", "min", "max", "unit"]);
    for (name, value) in results.answers() {
        let unit = results.case().unit_of(&name).unwrap_or_default();
        let statistics = record.and_then(|record| record.statistics(&name)).filter(|own| own.mean == value);
        let [rms, min, max] = statistics.map(|own| [own.rms, own.min, own.max].map(number)).unwrap_or_default();
        table.row([name, number(value), rms, min, max, unit.into()]);
    }
    table.without_empty_columns()
}

/// The hottest part, and the velocity, the length and the pressure that the results rest on, with a sentence on each line.
pub fn scales(results: &Results) -> String {
    let (case, flow, reference) = (results.case(), &results.flow, &results.case().reference);
    let amount = |value, kind| amount(case, value, kind);
    let origin = reference.velocity_origin.as_ref().map_or(String::new(), |origin| format!(", {origin}"));
    let hottest = results
        .hottest_part()
        .map(|(name, peak)| format!("The hottest part is `{name}`, at T = {}.", significant(peak, 5)));
    if flow.fluid_cells().next().is_none() {
        return hottest.unwrap_or_default();
    }
    let mut text = hottest.map_or(String::new(), |sentence| sentence + "\n");
    text += &format!("Coefficients rest on U = {}{origin}.", amount(flow.reference_velocity, "velocity"));
    let (length, has_nusselt) = (amount(reference.length, "length"), flow.heat.is_some() && !results.walls.is_empty());
    let on_length = [(case.reports_coefficients(), "cl, cd and cm"), (has_nusselt, "Nu")];
    let on_length: Vec<&str> =
        on_length.into_iter().filter_map(|(is_given, names)| is_given.then_some(names)).collect();
    if reference.is_length_given {
        let reynolds = number(flow.reference_velocity * reference.length / case.problem.viscosity);
        text += &format!("\nRe = {reynolds} {} on L = {length}.", if has_nusselt { "and Nu rest" } else { "rests" });
    } else if !on_length.is_empty() {
        text += &format!("\nL = {length} in {}, as `reference.length` is not given.", on_length.join(" and in "));
    }
    if case.problem.rheology.is_some() {
        text += &format!("\nThe viscosity in Re and Pr is {}.", amount(case.problem.viscosity, "viscosity"));
    }
    if case.units.ambient_pressure != 0.0 && !results.walls.is_empty() {
        text += &format!("\nForces are those of the pressure above {} Pa.", case.units.ambient_pressure);
    }
    text
}

/// The ends of the bubbles, the stagnation points and y+.
pub fn walls(results: &Results) -> Table {
    let is_turbulent = results.y_plus_range().is_some();
    let mut table = Table::new(["wall", "separation", "reattachment", "stagnation", "y+ min", "mean", "max"]);
    for wall in results.wetted_walls() {
        let points = [wall.separations(), wall.reattachments(), wall.zeros(|zero| zero.is_stagnation)];
        let longest = wall.longest_bubble().map_or([None; 2], |bubble| [bubble.separation, bubble.reattachment]);
        let points = points.map(|points| {
            places(if wall.faces_the_stream() { &[] } else { &points }, longest, wall.table.coordinate())
        });
        let y_plus = wall.y_plus().map(|value| if is_turbulent { significant(value, 3) } else { String::new() });
        if is_turbulent || points.iter().any(|points| !points.is_empty()) {
            table.row([wall.name().into()].into_iter().chain(points).chain(y_plus));
        }
    }
    table.without_empty_columns()
}

/// The force on each wall and on all of them, with the parts of pressure and friction.
pub fn forces(results: &Results) -> Table {
    let [x, y, z] = ["force x", "force y", "force z"].map(|label| results.case().with_unit(label, "force"));
    let mut table = Table::new(["wall", &x, "pressure", "friction", &y, "pressure", "friction", &z]);
    let parts = |loads: Loads| [loads.force, loads.pressure_force, loads.friction_force];
    let mut rows: Vec<_> = results.wetted_walls().map(|wall| (wall.name(), parts(wall.loads))).collect();
    let size = rows.iter().flat_map(|row| row.1).flatten().fold(0.0, |size, force| force.abs().max(size));
    let acts = [0, 1, 2].map(|axis| rows.iter().any(|row| row.1[0][axis].abs() > 1e-9 * size));
    if rows.len() > 1 {
        let total = [0, 1, 2].map(|part| [0, 1, 2].map(|axis| rows.iter().map(|row| row.1[part][axis]).sum()));
        rows.push(("(all)", total));
    }
    for (name, forces) in rows.into_iter().filter(|_| acts.contains(&true)) {
        let cell = |(axis, part): (usize, usize)| {
            if acts[axis] { number_beside(forces[part][axis], size) } else { String::new() }
        };
        table.row([name.into()].into_iter().chain([(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (2, 0)].map(cell)));
    }
    table.without_empty_columns()
}

/// A few points of a wall, by the coordinate that runs along it. Those that are `foremost` are never left out.
fn places(points: &[Xy], foremost: [Option<Xy>; 2], coordinate: &str) -> String {
    const MOST: usize = 4;
    let place = |&[x, y]: &Xy| match coordinate {
        "x" => number(x),
        "y" => number(y),
        _ => format!("({},{})", number(x), number(y)),
    };
    let more = (points.len() > MOST).then(|| format!("and {} more", points.len() - MOST));
    let mut shown = points.to_vec();
    while shown.len() > MOST
        && let Some(last) = shown.iter().rposition(|&point| !foremost.contains(&Some(point)))
    {
        shown.remove(last);
    }
    let list = shown.iter().map(place).chain(more).collect::<Vec<_>>().join(", ");
    if list.is_empty() || coordinate == "s" { list } else { format!("{coordinate} = {list}") }
}

pub fn openings(results: &Results) -> Table {
    let (case, flow) = (results.case(), &results.flow);
    let headings = [("opening", ""), ("flow rate out", "flow_rate"), ("mean pressure", "p"), ("total pressure", "p")];
    let mut table = Table::new(headings.map(|(label, kind)| case.with_unit(label, kind)));
    let column = |value: &dyn Fn(usize) -> Option<f64>| {
        let size = flow.dynamic_pressure();
        let rounded = |(_, patch)| value(patch).map(|value| if value.abs() < 1e-12 * size { 0.0 } else { value });
        numbers(&results.openings().map(rounded).collect::<Vec<_>>())
    };
    let (means, totals) =
        (column(&|patch| Some(flow.mean_pressure(patch))), column(&|patch| results.total_pressure(patch)));
    for (row, (name, patch)) in results.openings().enumerate() {
        table.row([name, &number(results.flow_rate(patch)), &means[row], &totals[row]]);
    }
    table
}

/// What crosses each boundary that is not adiabatic; empty without a scalar.
pub fn heat(results: &Results) -> Table {
    let (case, flow) = (results.case(), &results.flow);
    let heat_flow = case.with_unit("heat flow in", "heat_flow");
    let mut table = Table::new(["boundary", &heat_flow, "mean T", "mean St", "mean Nu", "on bulk T"]);
    if flow.heat.is_none() {
        return table;
    }
    let walls: Vec<&Wall> = results.walls.iter().filter(|wall| wall.is_heated()).collect();
    let patches = || results.openings().map(|(_, patch)| patch);
    let temperatures =
        walls.iter().map(|wall| wall.table.mean("T")).chain(patches().map(|patch| flow.bulk_scalar(patch)));
    let mut temperatures = numbers(&temperatures.collect::<Vec<_>>()).into_iter();
    for (wall, temperature) in walls.iter().zip(&mut temperatures) {
        let [stanton, nusselt] = ["stanton", "nusselt"].map(|column| number(wall.table.mean(column)));
        let on_bulk = wall.table.mean("nusselt_bulk").filter(|_| wall.is_streamwise && patches().next().is_some());
        let heat_flow = number(flow.heat_flow(wall.patch));
        table.row([
            wall.name().into(),
            heat_flow,
            temperature,
            stanton,
            nusselt,
            on_bulk.map_or(String::new(), number),
        ]);
    }
    // What enters and what leaves may differ only in late digits, as they count from T = 0.
    let carried: Vec<f64> = patches().filter_map(|patch| flow.heat_flow(patch)).collect();
    let sizes = numbers(&carried.iter().map(|heat| Some(heat.abs())).collect::<Vec<_>>());
    for ((((name, _), heat), size), temperature) in results.openings().zip(carried).zip(sizes).zip(temperatures) {
        let sign = if heat < 0.0 && size != "0" { "-" } else { "" };
        table.row([name.into(), format!("{sign}{size}"), temperature]);
    }
    table.without_empty_columns()
}

/// How much of the turbulence is unrealizable and what that means, and where the limiter acted; `None` in laminar flow.
pub fn realizability(results: &Results) -> Option<String> {
    let stress = results.realizability.as_ref()?;
    let mut text = match stress.unrealizable_share {
        0.0 => "The Reynolds stresses are realizable in every cell: no normal stress is negative.".into(),
        share => {
            format!(
                "The model gives a negative normal Reynolds stress, which no real turbulence has, in {} of the cells. \
             They hold {} of the turbulent kinetic energy",
                percentage(share),
                percentage(stress.unrealizable_energy_share),
            ) + if stress.is_in_doubt() {
                ", so the mixing may be overstated: compare with a realizable model such as shih-zhu-lumley."
            } else {
                ", which is little."
            }
        }
    };
    if results.case().model.closure.lacks_k() {
        text += " The closure has no k, so this rests on an estimate of it, and says little.";
    }
    text.extend(stress.limited_share.map(|share| format!(" The limiter acted in {} of the cells.", percentage(share))));
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_of_the_longest_bubble_is_among_the_few_places_that_are_shown() {
        let points = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|x| [x, 0.0]);
        assert_eq!(places(&points, [None, Some(points[4])], "x"), "x = 1.000, 2.000, 3.000, 5.000, and 2 more");
    }

    #[test]
    fn figures_that_lie_close_together_are_told_apart() {
        assert_eq!(numbers(&[Some(101325.0), Some(101326.2341), None]), ["101325.000", "101326.234", "-"]);
        assert_eq!(numbers(&[Some(1.0), Some(0.123456), Some(1e-17)]), ["1.000", "0.1235", "0"]);
        assert_eq!(numbers(&[Some(2.0), Some(2.0 + 1e-13)]), ["2.000"; 2]);
    }
}
