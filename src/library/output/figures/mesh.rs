//! Pictures of a mesh.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use super::View;
use super::view::outline_points;
use crate::case::Sketch;
use crate::plot::{Figure, Series};
use rans2d_mesh::{Block, Geometry, Mesh, Xy, plane};

/// More grid lines than this across a block would merge into grey.
const MOST_LINES: usize = 240;
/// More boundaries than this would not be told apart in a legend.
const MOST_LABELS: usize = 16;

/// The grid lines and the named boundaries within `view`.
fn mesh_figure(mesh: &Mesh, view: &View) -> Figure {
    let stride = mesh.blocks.iter().flat_map(|block| block.cells).max().unwrap_or(1).div_ceil(MOST_LINES);
    let lines = Series::line("", grid_lines(mesh, |_| stride)).stroke("#555", 0.35);
    let caption = match stride {
        1 => format!("The mesh of {} cells.", mesh.cell_count()),
        _ => format!("The mesh of {} cells; one grid line in {stride} is drawn.", mesh.cell_count()),
    };
    view.chart(mesh.geometry).with(lines).with_all(boundaries(mesh)).with_all(zones(mesh)).figure("mesh", caption)
}

/// The mesh within `view`, and the blocks of the whole domain if that is only a part.
pub fn mesh_figures(mesh: &Mesh, view: &View) -> Vec<Figure> {
    let mut figures = vec![mesh_figure(mesh, view)];
    let whole = view.moved_to(mesh.bounds());
    if !(view.contains(whole.low) && view.contains(whole.high)) {
        let View { low, high, .. } = *view;
        let frame = Series::guide("", [low, [high[0], low[1]], high, [low[0], high[1]], low]).dash(1);
        let blocks = Series::guide("", grid_lines(mesh, |block| block.cells[0].max(block.cells[1])));
        let chart = whole.chart(mesh.geometry).with(blocks).with_all(boundaries(mesh)).with(frame);
        figures
            .push(chart.figure("domain", "The whole domain and its blocks. The other pictures show the dashed part."));
    }
    figures
}

/// The blocks within `view`, with their numbers. The last `unnamed` patches are marked as such.
pub fn block_figure(mesh: &Mesh, view: &View, unnamed: usize) -> Figure {
    let blocks = Series::guide("", grid_lines(mesh, |block| block.cells[0].max(block.cells[1])));
    let first = mesh.patches.len() - unnamed;
    let margin = 0.02 * plane::length(view.extent());
    let mut chart = widened(view, margin)
        .chart(mesh.geometry)
        .with(blocks)
        .with(Series::line("", outline_points(mesh, 0..first)).black())
        .with_all(zones(mesh));
    if unnamed > 0 {
        chart = chart.with(Series::line("no name", outline_points(mesh, first..mesh.patches.len())).width(3.0));
    }
    for (number, block) in (1..).zip(&mesh.blocks) {
        let middle = middle_in_view(mesh, block, view);
        chart = if view.contains(middle) { chart.note(middle, format!("{number}")) } else { chart };
    }
    for (number, patch) in (1..).zip(&mesh.patches[first..]) {
        let face = mesh.face_shape(&patch.faces[patch.faces.len() / 2]);
        chart = chart.note(plane::subtract(face.centre, plane::scale(face.normal, margin)), format!("?{number}"));
    }
    let marks = if unnamed > 0 { " A question mark is on each side that has no name." } else { "" };
    chart.figure("blocks", format!("The blocks by their numbers.{marks}"))
}

/// The cell that lies half way across what `view` shows of a block. Half way by count would lie among the wall cells.
fn middle_in_view(mesh: &Mesh, block: &Block, view: &View) -> Xy {
    let corners = |cell| mesh.positions(block.corners(cell));
    let mut middle = block.cells.map(|count| count / 2);
    for along in [0, 1, 0] {
        let cell = |index| if along == 0 { [index, middle[1]] } else { [middle[0], index] };
        let length = |index| {
            let [from, to] = [index, index + 1].map(|index| mesh.points[block.node(cell(index)) as usize]);
            if view.contains(plane::middle(corners(cell(index)))) { plane::distance(from, to) } else { 0.0 }
        };
        let mut left = 0.5 * (0..block.cells[along]).map(length).sum::<f64>();
        let is_half_way = |&index: &usize| {
            left -= length(index);
            left < 0.0
        };
        middle = (0..block.cells[along]).find(is_half_way).map_or(middle, cell);
    }
    plane::middle(corners(middle))
}

/// An outline that gives no mesh, with the place at fault.
pub fn sketch_figure(Sketch { lines, fault }: &Sketch) -> Figure {
    let names: BTreeSet<&Option<String>> = lines.iter().map(|line| &line.0).collect();
    let points = |name: Option<&Option<String>>| {
        let own = lines.iter().filter(|line| name.is_none_or(|name| line.0 == *name));
        own.flat_map(|line| line.1.iter().copied().chain([[f64::NAN; 2]])).collect::<Vec<_>>()
    };
    let series = names.iter().map(|&name| {
        Series::line(
            if names.len() <= MOST_LABELS { name.as_deref().unwrap_or("no name") } else { "" },
            points(Some(name)),
        )
    });
    let view = View::new(plane::bounds(&points(None)));
    let radius = 0.02 * plane::length(view.extent());
    let chart = widened(&view, 2.0 * radius).chart(Geometry::Planar).with_all(series);
    let ring =
        (0..=24).map(|step| plane::add(fault.at, plane::scale(plane::heading(f64::from(step) * TAU / 24.0), radius)));
    chart
        .with(Series::line("at fault", ring).stroke("#c0341d", 2.5))
        .figure("outline", format!("The ring marks where {fault}."))
}

fn widened(view: &View, margin: f64) -> View {
    view.moved_to([view.low.map(|part| part - margin), view.high.map(|part| part + margin)])
}

fn boundaries(mesh: &Mesh) -> impl Iterator<Item = Series> {
    // The surface of a solid is drawn with its zone.
    mesh.patches.iter().enumerate().filter(|(_, patch)| mesh.zone_named(&patch.name).is_none()).map(|(place, patch)| {
        Series::line(if mesh.patches.len() <= MOST_LABELS { &patch.name } else { "" }, outline_points(mesh, [place]))
            .width(3.0)
    })
}

/// The border of each zone.
fn zones(mesh: &Mesh) -> impl Iterator<Item = Series> {
    mesh.zones.iter().enumerate().map(|(zone, name)| {
        let mut points: Vec<Xy> = Vec::new();
        for [from, to] in mesh.zone_border(zone).map(|face| mesh.edge_ends(face)) {
            if points.last() != Some(&from) {
                points.extend([[f64::NAN; 2], from]);
            }
            points.push(to);
        }
        Series::line(if mesh.zones.len() <= MOST_LABELS { format!("zone {name}") } else { String::new() }, points)
            .width(2.0)
    })
}

/// One grid line in every `stride` of each block, and its sides, as one curve with breaks.
fn grid_lines(mesh: &Mesh, stride: impl Fn(&Block) -> usize) -> Vec<Xy> {
    let mut points = Vec::new();
    for block in &mesh.blocks {
        for (along, across) in [(0, 1), (1, 0)] {
            let every =
                |direction: usize, stride| (0..block.cells[direction]).step_by(stride).chain([block.cells[direction]]);
            for line in every(across, stride(block)) {
                let nodes = every(along, block.cells[along].div_ceil(MOST_LINES / 2));
                let nodes = nodes.map(|node| if along == 0 { [node, line] } else { [line, node] });
                points.extend(nodes.map(|node| mesh.points[block.node(node) as usize]).chain([[f64::NAN; 2]]));
            }
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::{Case, Overrides};

    #[test]
    fn the_number_of_a_graded_block_stands_in_the_middle_of_what_is_shown() {
        let text = "fluid.viscosity = 1\nturbulence.model = 'laminar'\nboundary.wall = { type = 'wall' }\n\
                    boundary.lid = { type = 'wall', velocity = [1, 0] }\n\
                    [[mesh.block]]\ncorners = [[0, 0], [8, 0], [8, 1], [0, 1]]\ncells = [40, 40]\nspacing_j.first = 1e-4\n\
                    south = 'wall'\neast = 'wall'\nnorth = 'lid'\nwest = 'wall'";
        let mesh = &Case::from_text("graded", text, ".", &Overrides::default()).unwrap().problem.mesh;
        let middle = middle_in_view(mesh, &mesh.blocks[0], &View::new([[0.0, 0.0], [2.0, 1.0]]));
        assert!(plane::distance(middle, [1.0, 0.5]) < 0.15, "{middle:?}");
    }
}
