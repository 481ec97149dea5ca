//! Closures side by side on one case.

use super::Labelled;
use super::batch::{error_cell, introduce, per_cent};
use crate::lab::Findings;
use rans2d_library::case::{Case, MeasuredAlong};
use rans2d_library::output::figures::{self, View};
use rans2d_library::output::{Table, digest, file_stem};
use rans2d_library::plot::{Figure, Series, significant};
use rans2d_library::post::{Columns, Results, headline_names};

/// `runs` are of one case, and not empty. `extra` names further quantities to tabulate.
pub fn report(runs: &[Labelled<Results>], extra: &[String]) -> Findings {
    let first = &runs[0].item;
    let mut findings = Findings::new(format!("{}: closures compared", first.case().title));
    introduce(&mut findings, runs);
    findings.table(quantities(runs, extra));
    findings.table(published(runs));
    for (place, run) in runs.iter().enumerate() {
        for name in extra {
            findings.json["runs"][place]["quantities"][name] = run.item.quantity(name).ok().flatten().into();
        }
    }
    let view = View::of(first);
    findings.show(runs.iter().map(|run| streamlines(run, &view)));
    findings.show(curves(runs, &view));
    findings
}

/// The picture of a run, under its label. One that would be too thin to make out is stretched.
pub(super) fn streamlines(run: &Labelled<Results>, view: &View) -> Figure {
    let Figure { caption, svg, .. } = figures::streamline_figure(&run.item, &view.stretched().unwrap_or(*view));
    let name = file_stem(&run.label.replace(", ", "_").replace(' ', "_"));
    Figure { name, caption: format!("{}. {caption}", legend(run)), svg }
}

/// The picture and the curves of a run that failed show where it did, and must not pass for a solution.
fn legend(run: &Labelled<Results>) -> String {
    if run.is_converged() { run.label.clone() } else { format!("{}, NOT CONVERGED", run.label) }
}

fn quantities(runs: &[Labelled<Results>], extra: &[String]) -> Table {
    let mut table = Table::new(["quantity"].into_iter().chain(runs.iter().map(|run| run.label.as_str())));
    let mut names = headline_names(runs[0].item.case());
    names.extend(["unrealizable_share", "work_units"].map(String::from));
    names.retain(|name| !extra.contains(name));
    for name in extra.iter().chain(&names) {
        let values: Vec<Option<f64>> = runs.iter().map(|run| run.quantity(name)).collect();
        if values.iter().any(Option::is_some) || extra.contains(name) {
            table.row([name.clone()].into_iter().chain(values.into_iter().map(digest::number)));
        }
    }
    table.row(["estimated error".into()].into_iter().chain(runs.iter().map(|run| error_cell(Some(run.item.error())))));
    table
}

/// Each published figure, with the difference of each closure that it is for.
fn published(runs: &[Labelled<Results>]) -> Table {
    let labels = runs.iter().map(|run| run.label.as_str());
    let mut table = Table::new(["difference in", "from", "source"].into_iter().chain(labels)).keyed_by(3);
    for figure in &runs[0].item.case().all_published {
        let holds = |case: &Case| figure.holds_for(&case.model.name, &case.parameters);
        let difference = |run: &Labelled<Results>| {
            let ours = run.quantity(&figure.quantity).filter(|_| holds(run.item.case()));
            per_cent(rans2d_library::post::Comparison { published: figure, ours }.difference())
        };
        if runs.iter().any(|run| holds(run.item.case())) {
            let reference = [figure.quantity.clone(), significant(figure.value, 4), figure.label.clone()];
            table.row(reference.into_iter().chain(runs.iter().map(difference)));
        }
    }
    table
}

/// A chart for each column that matters, of each wall along a stream and of each line.
fn curves(runs: &[Labelled<Results>], view: &View) -> Vec<Figure> {
    let first = &runs[0].item;
    let has_stream = first.walls.iter().any(|wall| wall.is_streamwise);
    let walls = first.walls.iter().filter(|wall| wall.is_streamwise || !has_stream);
    let walls = walls.map(|wall| (MeasuredAlong::Wall(wall.patch), &["cf", "cp", "nusselt"][..]));
    let lines = (0..first.profiles.len()).map(|line| (MeasuredAlong::Line(line), &["u", "w", "T", "k", "uv"][..]));
    let mut figures = Vec::new();
    for (along, usual) in walls.chain(lines) {
        let Some(table) = first.table_of(along) else { continue };
        let measured = first.case().measured.iter().filter(|measured| measured.along == along);
        let mut pairs: Vec<[&str; 2]> = usual.iter().map(|&column| [table.coordinate(), column]).collect();
        for measured in measured {
            let pair = [measured.coordinate.as_str(), &measured.quantity];
            pairs.extend(Some(pair).filter(|pair| !pairs.contains(pair)));
        }
        figures.extend(pairs.into_iter().filter_map(|pair| curve(runs, along, pair, view)));
    }
    figures
}

/// `None` if the column is zero in every run.
fn curve(runs: &[Labelled<Results>], along: MeasuredAlong, pair: [&str; 2], view: &View) -> Option<Figure> {
    let [coordinate, column] = pair;
    let legends: Vec<String> = runs.iter().map(legend).collect();
    let tables: Vec<(&str, &Columns)> =
        runs.iter().zip(&legends).filter_map(|(run, legend)| Some((&**legend, run.item.table_of(along)?))).collect();
    tables.iter().find(|(_, table)| table.mean_of(column, f64::abs).is_some_and(|size| size > 0.0))?;

    let is_wall = matches!(along, MeasuredAlong::Wall(_));
    let is_upright = !is_wall && coordinate == "y";
    let [x, y] = if is_upright { [column, coordinate] } else { pair };
    let mut chart = figures::curve_chart(&runs[0].item, tables.iter().copied(), x, y);
    for measured in &runs[0].item.case().measured {
        if measured.along == along && [&measured.coordinate, &measured.quantity] == pair {
            let points = measured.points.iter().map(|&[at, value]| if is_upright { [value, at] } else { [at, value] });
            chart = chart.with(Series::markers(&measured.label, points).black());
        }
    }
    if let Some([low, high]) = figures::span_in_view(&tables, coordinate, view) {
        chart = if is_upright { chart.y_range(low, high) } else { chart.x_range(low, high) };
    }
    let (kind, name) = (if is_wall { "wall" } else { "line" }, tables[0].1.name());
    let caption =
        format!("{} along the {kind} {name}. {}", figures::caption_name(column), figures::scales(&runs[0].item));
    Some(chart.figure(file_stem(&format!("{kind}_{name}_{column}_{coordinate}")), caption))
}
