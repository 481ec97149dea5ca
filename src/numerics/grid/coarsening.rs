//! A coarser layout, made by merging neighbouring columns and neighbouring rows in each sheet.

use super::layout::{BLANK, Beyond, Edge, Layout};
use super::merge::{Border, Merge};
use super::shape::{Shape, Sheet};
use super::zoning::Divide;
use rans2d_mesh::plane::{cross, dot, length, subtract};
use rans2d_mesh::{Side, Xy};

/// A boundary that turns by more than the angle with this cosine keeps its corner.
const CORNER_COSINE: f64 = 0.9;

/// The relation between a layout and the next coarser one.
#[derive(Clone, Debug)]
pub struct Coarsening {
    pub fine: Shape,
    pub coarse: Shape,
    /// For each sheet, of its columns and then of its rows.
    pub merges: Vec<[Merge; 2]>,
}

impl Coarsening {
    /// The next coarser layout `along` one axis or both, unless it would fold a cell.
    pub fn of(layout: &Layout, points: &[Xy], along: [bool; 2]) -> Option<(Self, Layout)> {
        let merges = borders(layout, points, along).into_iter().map(|both| both.map(|own| Merge::between(&own)));
        let merges: Vec<_> = merges.collect();
        let coarse = Shape::new(merges.iter().map(|both| both.each_ref().map(|merge| merge.children.len())));
        let coarsening = Self { fine: layout.shape.clone(), coarse: coarse.clone(), merges };

        let mut corners = vec![BLANK; coarse.places()];
        for (fine, coarse, [columns, rows]) in (0..coarse.sheets().len()).map(|sheet| coarsening.in_sheet(sheet)) {
            for (column, columns) in columns.children.iter().enumerate() {
                for (row, rows) in rows.children.iter().enumerate() {
                    let (west, east, south, north) = (columns.start, columns.end - 1, rows.start, rows.end - 1);
                    let outermost = [(west, south), (east, south), (east, north), (west, north)];
                    let quad = std::array::from_fn(|corner| {
                        let (i, j) = outermost[corner];
                        layout.corners[fine.index(i, j)][corner]
                    });
                    if quad != BLANK && !is_unfolded(quad.map(|point| points[point as usize])) {
                        return None;
                    }
                    corners[coarse.index(column, row)] = quad;
                }
            }
        }
        let parent_edge = |edge: &Edge| {
            let beyond = match edge.beyond {
                Beyond::Link { cell, side, motion } => Beyond::Link { cell: coarsening.parent(cell), side, motion },
                patch => patch,
            };
            Edge { cell: coarsening.parent(edge.cell), side: edge.side, beyond }
        };
        let zoning = layout.zoning.coarsened(coarse.places(), |cell| coarsening.parent(cell));
        let mut coarse_layout = Layout::new(coarse, corners, layout.edges.iter().map(parent_edge).collect(), zoning);
        coarse_layout.edges.dedup_by_key(|edge| (edge.cell, edge.side));
        Some((coarsening, coarse_layout))
    }

    /// A fine sheet, the coarse one, and how its columns and rows merge.
    #[inline]
    pub fn in_sheet(&self, number: usize) -> (Sheet, Sheet, &[Merge; 2]) {
        (self.fine.sheets()[number], self.coarse.sheets()[number], &self.merges[number])
    }

    pub fn parent(&self, cell: usize) -> usize {
        let (fine, coarse, [columns, rows]) = self.in_sheet(self.fine.number_of(cell));
        let [column, row] = fine.position(cell);
        coarse.index(columns.parent[column], rows.parent[row])
    }
}

fn is_unfolded(quad: [Xy; 4]) -> bool {
    let turns_left =
        |at: usize| cross(subtract(quad[(at + 1) % 4], quad[at]), subtract(quad[(at + 3) % 4], quad[at])) > 0.0;
    (0..4).filter(|&at| turns_left(at)).count() >= 3
}

/// For each sheet and axis, the borders between its lines. One that stays does so along its whole chord of the mesh.
fn borders(layout: &Layout, points: &[Xy], along: [bool; 2]) -> Vec<[Vec<Border>; 2]> {
    let shape = &layout.shape;
    let all = |sheet: &Sheet, axis: usize| {
        vec![if along[axis] { Border::Free } else { Border::OfFlow }; sheet.lines()[axis] + 1]
    };
    let mut borders: Vec<_> = shape.sheets().iter().map(|sheet| [all(sheet, 0), all(sheet, 1)]).collect();
    let beside = |cell: usize, side: Side| {
        let (number, axis) = (shape.number_of(cell), side.axis());
        (number, axis, shape.sheets()[number].position(cell)[axis] + usize::from(side.is_far()))
    };
    let mut raise = |(sheet, axis, at): (usize, usize, usize), to: Border| {
        let border: &mut Border = &mut borders[sheet][axis][at];
        *border = to.max(*border);
        *border
    };
    for edge in &layout.edges {
        let kind = if matches!(edge.beyond, Beyond::Patch(_)) { Border::OfFlow } else { Border::OfLayout };
        raise(beside(edge.cell, edge.side), kind);
        for end in [false, true].map(|high| Side::across(1 - edge.side.axis(), high)) {
            let next = layout.edge(shape.neighbour(edge.cell, end), edge.side);
            if !next.is_some_and(|next| continues(layout, points, edge, next)) {
                raise(beside(edge.cell, end), kind);
            }
        }
    }
    for &Divide { cell, side, patch } in layout.zoning.divides() {
        raise(beside(cell, side), Border::OfFlow);
        for end in [false, true].map(|high| Side::across(1 - side.axis(), high)) {
            let next = layout.zoning.divide(shape.neighbour(cell, end), side);
            if !next.is_some_and(|next| next.patch == patch && is_straight(layout, points, [cell, next.cell], side)) {
                raise(beside(cell, end), Border::OfFlow);
            }
        }
    }
    // The borders that a link makes one: those at either end of its face, and the face's own two.
    let turned = |side: Side, turns: usize| Side::ALL[(side as usize + turns) % 4];
    let same = layout.edges.iter().filter_map(|edge| {
        let Beyond::Link { cell, side, .. } = edge.beyond else { return None };
        Some(
            [[1, 3], [3, 1], [0, 0]]
                .map(|[here, there]| [beside(edge.cell, turned(edge.side, here)), beside(cell, turned(side, there))]),
        )
    });
    let (same, mut changed): (Vec<_>, _) = (same.flatten().collect(), true);
    while std::mem::take(&mut changed) {
        for &[here, there] in &same {
            let [own, other] = [here, there].map(|border| raise(border, Border::Free));
            changed |= raise(there, own) != other;
        }
    }
    borders
}

fn continues(layout: &Layout, points: &[Xy], edge: &Edge, next: &Edge) -> bool {
    match (edge.beyond, next.beyond) {
        (Beyond::Patch(patch), Beyond::Patch(next_patch)) => {
            patch == next_patch && is_straight(layout, points, [edge.cell, next.cell], edge.side)
        }
        (Beyond::Link { cell, side, .. }, Beyond::Link { cell: next_cell, side: next_side, .. }) => {
            side == next_side && cell.abs_diff(next_cell) == layout.shape.sheet_of(cell).step(1 - side.axis())
        }
        _ => false,
    }
}

/// Whether the same side of two neighbours makes no corner.
fn is_straight(layout: &Layout, points: &[Xy], cells: [usize; 2], side: Side) -> bool {
    let [a, b] = cells.map(|cell| layout.ends(points, cell, side)).map(|[first, second]| subtract(second, first));
    dot(a, b) > CORNER_COSINE * length(a) * length(b)
}
