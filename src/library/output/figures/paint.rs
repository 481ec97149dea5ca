//! Shading the cells of a view, by values that vary linearly between their corners.

use super::View;
use crate::plot::{ColourScale, Raster};
use crate::post::Results;
use rans2d_mesh::Xy;

/// The cells in a view, cut once into rows of pixels that any field can then be painted on.
pub struct Canvas<'a> {
    pub(super) results: &'a Results,
    pub(super) view: View,
    pub(super) visible: Vec<usize>,
    /// At each point of the mesh, the share of each of the visible cells round it.
    shares: Vec<f32>,
    spans: Vec<Span>,
}

/// The pixels of one row whose centres lie in one cell.
struct Span {
    start: u32,
    length: u32,
    ends: [Crossing; 2],
    /// From the left end to the first pixel, and from one pixel to the next, as shares of the way to the right end.
    lead: f32,
    pitch: f32,
}

/// Where a row of pixels crosses an edge: this `share` of the way between its `nodes`.
#[derive(Clone, Copy)]
struct Crossing {
    nodes: [u32; 2],
    share: f32,
}

impl<'a> Canvas<'a> {
    /// Solids stay blank.
    pub fn new(results: &'a Results, view: &View) -> Self {
        Self::of_cells(results, view, &Vec::from_iter(results.flow.fluid_cells()))
    }

    /// The same view with the solids, if there are any.
    pub(super) fn with_solids(&self) -> Option<Self> {
        let (flow, all) = (&self.results.flow, 0..self.results.flow.cells.quads.len());
        flow.case.problem.has_solids().then(|| Self::of_cells(self.results, &self.view, &Vec::from_iter(all)))
    }

    fn of_cells(results: &'a Results, view: &View, shown: &[usize]) -> Self {
        let (size, extent, cells) = (view.size(), view.extent(), &results.flow.cells);
        let zoom = [size[0] / extent[0], size[1] / extent[1]];
        // From the centre of the top left pixel.
        let pixel =
            |[x, y]: Xy| [((x - view.low[0]) * zoom[0] - 0.5) as f32, ((view.high[1] - y) * zoom[1] - 0.5) as f32];
        let (mut is_visible, mut spans) =
            (vec![false; cells.quads.len()], Vec::with_capacity(cells.quads.len().min(1 << 16)));
        for image in 0..view.images() {
            let pixels: Vec<[f32; 2]> =
                cells.mesh.points.iter().map(|&point| pixel(view.image_of(image, point))).collect();
            let is_mirrored = view.is_mirrored(image);
            for (cell, [a, b, c, d]) in shown.iter().map(|&cell| (cell, cells.quads[cell])) {
                let quad = if is_mirrored { [a, d, c, b] } else { [a, b, c, d] };
                let [[left, right], [top, bottom]] =
                    [0, 1].map(|axis| extremes(quad, |node| pixels[node as usize][axis]));
                if right >= -0.5 && bottom >= -0.5 && left <= size[0] as f32 && top <= size[1] as f32 {
                    is_visible[cell] = true;
                    let [width, height] = size.map(|pixels| pixels as usize);
                    if ceiling(left, width) < ceiling(right, width) {
                        let rows = ceiling(top, height)..ceiling(bottom, height);
                        spans.extend(rows.filter_map(|row| Span::new(quad, &pixels, row, width)));
                    }
                }
            }
        }
        let visible: Vec<usize> = (0..is_visible.len()).filter(|&cell| is_visible[cell]).collect();
        let mut shares = vec![0.0_f32; cells.mesh.points.len()];
        visible.iter().flat_map(|&cell| cells.quads[cell]).for_each(|node| shares[node as usize] += 1.0);
        shares.iter_mut().for_each(|count| *count = count.recip());
        Self { results, view: *view, visible, shares, spans }
    }

    /// The least and the greatest value in view, but for a few outliers such as those at a sharp corner.
    pub(super) fn range(&self, value: impl Fn(usize) -> f64) -> [f64; 2] {
        let stride = self.visible.len().div_ceil(2000).max(1) | 1;
        let mut sample: Vec<f64> = self.visible.iter().step_by(stride).map(|&cell| value(cell)).collect();
        let Some(last) = sample.len().checked_sub(1) else { return [0.0, 1.0] };
        [last / 500, last - last / 500].map(|rank| *sample.select_nth_unstable_by(rank, f64::total_cmp).1)
    }

    pub(super) fn paint(&self, colours: ColourScale, value: impl Fn(usize) -> f64) -> Raster {
        let cells = &self.results.flow.cells;
        let mut levels = vec![0.0_f32; self.shares.len()];
        for &cell in &self.visible {
            let level = colours.level(value(cell));
            cells.quads[cell].iter().for_each(|&node| levels[node as usize] += level);
        }
        levels.iter_mut().zip(&self.shares).for_each(|(sum, share)| *sum *= share);
        let level =
            |&Crossing { nodes: [a, b], share }| levels[a as usize] + share * (levels[b as usize] - levels[a as usize]);
        let mut raster = Raster::new(self.view.size().map(|pixels| pixels as usize), colours);
        for Span { start, length, ends, lead, pitch } in &self.spans {
            let (left, right) = (level(&ends[0]), level(&ends[1]));
            raster.shade(
                *start as usize..(start + length) as usize,
                left + lead * (right - left),
                pitch * (right - left),
            );
        }
        raster
    }
}

impl Span {
    #[inline]
    fn new(quad: [u32; 4], pixels: &[[f32; 2]], row: usize, width: usize) -> Option<Self> {
        let y = row as f32;
        let is_above = |corner: usize| pixels[quad[corner % 4] as usize][1] <= y;
        // The corners run counter-clockwise: down the left of the cell, and up its right.
        let down = (0..4).find(|&corner| is_above(corner) && !is_above(corner + 1))?;
        let up = (0..4).find(|&corner| !is_above(corner) && is_above(corner + 1))?;
        // Each edge is taken from the top, so that its two cells find the very same crossing.
        let cross = |nodes: [u32; 2]| {
            let (a, b) = (pixels[nodes[0] as usize], pixels[nodes[1] as usize]);
            let share = (y - a[1]) / (b[1] - a[1]);
            (a[0] + share * (b[0] - a[0]), Crossing { nodes, share })
        };
        let ((left, first), (right, last)) =
            (cross([quad[down], quad[(down + 1) % 4]]), cross([quad[(up + 1) % 4], quad[up]]));
        let (start, end, pitch) = (ceiling(left, width), ceiling(right, width), 1.0 / (right - left));
        (start < end).then(|| Self {
            start: (row * width + start) as u32,
            length: (end - start) as u32,
            ends: [first, last],
            lead: (start as f32 - left) * pitch,
            pitch,
        })
    }
}

#[inline]
fn extremes([a, b, c, d]: [u32; 4], value: impl Fn(u32) -> f32) -> [f32; 2] {
    let (a, b, c, d) = (value(a), value(b), value(c), value(d));
    [a.min(b).min(c.min(d)), a.max(b).max(c.max(d))]
}

/// The first whole number not below `value`, within `0..=most`. `f32::ceil` is a call to the C library.
#[inline]
fn ceiling(value: f32, most: usize) -> usize {
    let floor = value as u16;
    (usize::from(floor) + usize::from(f32::from(floor) < value)).min(most)
}
