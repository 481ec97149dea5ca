//! Restriction and prolongation between a grid and the next coarser one.

use crate::grid::{BoundaryFace, Coarsening, Grid, Link, Strip};
use rans2d_base::order::Order;
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, min};
use rans2d_mesh::Side;

/// A fine cell beside a link, which lies this `share` of the way from its `parent` to the coarse cell `beyond`.
struct Across {
    cell: usize,
    parent: usize,
    beyond: usize,
    share: f64,
}

pub struct Transfer {
    coarsening: Coarsening,
    /// Sorted by the cell.
    across: Vec<Across>,
    /// One over the fine volume in each coarse cell.
    inverse_volume: Vec<f64>,
}

impl Transfer {
    pub fn new(coarsening: Coarsening, fine: &Grid, coarse: &Grid) -> Self {
        let across_link = |link: &Link| {
            let ([cell, other], sheet) = (link.cells(), fine.shape.number_of(link.face));
            let line = fine.shape.sheets()[sheet].position(cell)[link.axis];
            let share = coarsening.merges[sheet][link.axis].offset(line).abs();
            Across { cell, parent: coarsening.parent(cell), beyond: coarsening.parent(other), share }
        };
        let mut across: Vec<_> = fine.links.iter().filter(|link| link.seam.is_none()).map(across_link).collect();
        across.order_by_key(|across| across.cell);
        let mut transfer = Self { coarsening, across, inverse_volume: vec![] };
        let mut volume = coarse.zeros();
        coarse.for_strips(&mut volume[..], |strip, volume| transfer.sum(strip, &fine.volume, volume));
        transfer.inverse_volume = volume.iter().map(|&volume| if volume > 0.0 { 1.0 / volume } else { 0.0 }).collect();
        transfer
    }

    /// The coarse place that a fine one is part of.
    pub fn parent(&self, place: usize) -> usize {
        self.coarsening.parent(place)
    }

    /// The number of the coarse boundary face that a fine one is part of.
    pub fn parent_face(&self, coarse: &Grid, face: &BoundaryFace) -> usize {
        let place = coarse.shape.face(self.coarsening.parent(face.cell), Side::across(face.axis, face.outward > 0.0));
        coarse.boundary_number(face.axis, place).expect("coarsening keeps every boundary")
    }

    /// For each coarse cell of a strip, the sum over its children. `add_column` adds the fine
    /// column that starts at a place to a running total.
    fn sum_columns(&self, strip: &Strip, add_column: impl Fn(usize, &mut [f64]), sums: &mut [f64]) {
        let (fine, _, [columns, rows]) = self.coarsening.in_sheet(strip.sheet);
        let mut total = Scratch::new(fine.rows);
        for (children, sums) in columns.children[strip.column..].iter().zip(sums.chunks_exact_mut(strip.stride)) {
            total.fill(0.0);
            children.clone().for_each(|column| add_column(fine.index(column, 0), &mut total));
            rows.sum(&total, sums);
        }
    }

    /// The sum of a fine field over each coarse cell of a strip.
    pub fn sum(&self, strip: &Strip, field: &[f64], sums: &mut [f64]) {
        let add = |start: usize, total: &mut [f64]| {
            total.iter_mut().zip(&field[start..]).for_each(|(total, value)| *total += value)
        };
        self.sum_columns(strip, add, sums);
    }

    /// The mean by volume over each coarse cell of a strip. Blank places keep what they hold.
    pub fn mean(&self, strip: &Strip, fine: &Grid, value: impl Fn(usize) -> f64 + Copy, means: &mut [f64]) {
        let mut sums = Scratch::zeros(strip.len);
        let add = |start: usize, total: &mut [f64]| {
            let volume = &fine.volume[start..];
            fill!(total, |row, total| total + volume[row] * value(start + row));
        };
        self.sum_columns(strip, add, &mut sums);
        let (sums, inverse) = (&sums[..], strip.of(&self.inverse_volume));
        fill!(means, |cell, old| {
            let mean = sums[cell] * inverse[cell];
            if inverse[cell] > 0.0 { mean } else { old }
        });
    }

    /// The sum of a fine flux over each coarse face that a strip owns.
    pub fn sum_faces(&self, strip: &Strip, flux: &[Vec<f64>; 2], [sums_i, sums_j]: [&mut [f64]; 2]) {
        let (fine, _, [columns, rows]) = self.coarsening.in_sheet(strip.sheet);
        let own = sums_i.chunks_exact_mut(strip.stride).zip(sums_j.chunks_exact_mut(strip.stride));
        for (column, (sums_i, sums_j)) in (strip.column..).zip(own) {
            let children = columns.children.get(column).cloned().unwrap_or(fine.columns..fine.columns);
            rows.sum(&flux[0][fine.index(children.start, 0)..], sums_i);
            sums_j.fill(0.0);
            for south in children.map(|column| &flux[1][fine.index(column, 0)..]) {
                sums_j.iter_mut().zip(&rows.children).for_each(|(sum, rows)| *sum += south[rows.start]);
                sums_j[rows.children.len()] += south[fine.rows];
            }
        }
    }

    /// A coarse field in the fine cells of a strip: bilinear in the indices, level towards a boundary.
    pub fn interpolate(&self, strip: &Strip, coarse: &Grid, field: impl Fn(usize) -> f64 + Copy, values: &mut [f64]) {
        let (fine, sheet, [columns, rows]) = self.coarsening.in_sheet(strip.sheet);
        let stride = sheet.stride();
        // Each window on a coarse column starts and ends with a blank place.
        let window = |column: usize| sheet.index(column, 0) - 1..sheet.index(column + 1, 0);
        let (mut line, mut rises) = (Scratch::new(stride + 1), Scratch::new(stride));
        for (column, values) in (strip.column..fine.columns).zip(values.chunks_exact_mut(strip.stride)) {
            let (parent, offset) = (columns.parent[column], columns.offset(column));
            let neighbour = if offset > 0.0 { parent + 1 } else { parent.saturating_sub(1) };
            let (own, other, weight) = (window(parent).start, window(neighbour).start, offset.abs());
            let (volume, other_volume) = (&coarse.volume[window(parent)], &coarse.volume[window(neighbour)]);
            fill!(line, |row| {
                let (own, other) = (field(own + row), field(other + row));
                let step = weight * (other - own);
                own + if other_volume[row] > 0.0 { step } else { 0.0 }
            });
            let line = &line[..];
            fill!(rises, |row| {
                let rise = line[row + 1] - line[row];
                if min(volume[row], volume[row + 1]) > 0.0 { rise } else { 0.0 }
            });
            rows.interpolate(&line[1..], &rises, values);
        }
        for across in &self.across[strip.range_in(&self.across, |across| across.cell)] {
            values[across.cell - strip.start] += across.share * (field(across.beyond) - field(across.parent));
        }
    }
}
