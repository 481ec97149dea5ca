//! Strips of columns: the unit of parallel work, small enough to stay in the cache.
//!
//! The strips depend on the grid alone, so the thread count cannot change a result.

use std::ops::Range;

use super::edge::{BoundaryFace, Link};
use super::run::{Run, Scattered, Stretch};
use super::shape::{Shape, Sheet};
use rans2d_base::parallel::Scratch;

/// A strip aims at this many places, and has at least this many columns.
const PLACES: usize = 3000;
const COLUMNS: usize = 16;
/// A grid with fewer places is not worth sharing between threads.
pub(super) const SMALLEST_SHARED: usize = 1000;
/// Fewer links in a line are not worth a call of a kernel.
const SHORTEST_STRETCH: usize = 8;

/// A face field on the four sides of each cell of a strip.
#[derive(Clone, Copy)]
pub struct Around<'a> {
    pub west: &'a [f64],
    pub east: &'a [f64],
    pub south: &'a [f64],
    pub north: &'a [f64],
}

impl Around<'_> {
    #[inline(always)]
    pub fn total(self, cell: usize) -> f64 {
        (self.east[cell] + self.west[cell]) + (self.north[cell] + self.south[cell])
    }

    /// The net outflow, if the field is a flux.
    #[inline(always)]
    pub fn net(self, cell: usize) -> f64 {
        (self.east[cell] - self.west[cell]) + (self.north[cell] - self.south[cell])
    }
}

/// Whole columns of one sheet, with the faces of their cells.
#[derive(Clone, Debug)]
pub struct Strip {
    pub start: usize,
    pub len: usize,
    pub stride: usize,
    /// The number of its sheet, and of its first column there.
    pub sheet: usize,
    pub column: usize,
    /// For each axis, its faces in the grid's list of boundary faces.
    pub boundary: [Range<usize>; 2],
    /// Its cells with a skew above 45 degrees, each with the squared sine of that angle.
    pub skewed: Vec<(usize, f64)>,
    /// The lower and the upper cell of each link that closes a column on itself across thin cells, without a turn; sorted.
    pub rings: Vec<[usize; 2]>,
    faces: [Faces; 2],
}

/// The faces of a strip across one axis.
#[derive(Clone, Debug)]
struct Faces {
    /// All as if they were interior, then the links to set right.
    stretches: Vec<Stretch>,
    scattered: Scattered,
    links: Vec<LinkFace>,
}

impl Faces {
    /// `links` are sorted by their axis and face.
    fn new(axis: usize, places: Range<usize>, step: usize, links: &[Link]) -> Self {
        let before = |face| links.partition_point(|link| (link.axis, link.face) < (axis, face));
        let (start, links) = (places.start, &links[before(places.start)..before(places.end)]);
        let (mut stretches, mut scattered) = (vec![Stretch::interior(axis, places, step)], vec![]);
        for line in links.chunk_by(Stretch::joins) {
            match line.len() >= SHORTEST_STRETCH || line[0].seam.is_some() {
                true => stretches.push(Stretch::of(line)),
                false => scattered.extend(line),
            }
        }
        let describe = |link: &Link| LinkFace {
            local: link.face - start,
            is_above_cell: link.high != link.face,
            is_loop: link.low == link.high,
        };
        Self { stretches, scattered: Scattered::of(&scattered), links: links.iter().map(describe).collect() }
    }
}

/// The number of strips in a sheet. It is even if two threads have to share the sheet.
fn count_in(sheet: Sheet, shape: &Shape) -> usize {
    let (columns, places) = (sheet.columns + 1, sheet.places().len());
    let together = if 2 * places > shape.places() { 2 } else { 1 };
    match places < SMALLEST_SHARED || columns < COLUMNS {
        true => 1,
        false => columns.div_ceil(together * COLUMNS.max(PLACES / sheet.stride())) * together,
    }
}

impl Strip {
    /// The strips of a grid. They include the first blank column in the east of each sheet, which holds faces.
    pub(super) fn divide(shape: &Shape, boundary: &[BoundaryFace], links: &[Link]) -> Vec<Self> {
        let mut strips = vec![];
        for (number, &sheet) in shape.sheets().iter().enumerate() {
            let count = count_in(sheet, shape);
            strips.extend((0..count).map(|strip| {
                let columns = [strip, strip + 1].map(|border| border * (sheet.columns + 1) / count);
                let [start, end] = columns.map(|column| sheet.index(column, 0));
                let before = |axis, face| boundary.partition_point(|other| (other.axis, other.face) < (axis, face));
                Self {
                    start,
                    len: end - start,
                    stride: sheet.stride(),
                    sheet: number,
                    column: columns[0],
                    skewed: vec![],
                    rings: vec![],
                    boundary: [0, 1].map(|axis| before(axis, start)..before(axis, end + sheet.step(axis))),
                    faces: [0, 1].map(|axis| Faces::new(axis, start..end + sheet.step(axis), sheet.step(axis), links)),
                }
            }));
        }
        strips
    }

    /// Its part of an array over all places.
    #[inline(always)]
    pub fn of<'a, T>(&self, cells: &'a [T]) -> &'a [T] {
        &cells[self.start..][..self.len]
    }

    /// The number of a cell within the strip, if it lies there.
    #[inline(always)]
    pub fn local(&self, cell: usize) -> Option<usize> {
        cell.checked_sub(self.start).filter(|&local| local < self.len)
    }

    /// Where its own stand among things that are sorted by their `place`.
    pub fn range_in<T>(&self, sorted: &[T], place: impl Fn(&T) -> usize) -> Range<usize> {
        let before = |end: usize| sorted.partition_point(|thing| place(thing) < end);
        before(self.start)..before(self.start + self.len)
    }

    /// The numbers of its boundary faces.
    pub fn boundary_numbers(&self) -> impl Iterator<Item = usize> {
        self.boundary[0].clone().chain(self.boundary[1].clone())
    }

    /// Where one of those stands among them.
    #[inline(always)]
    pub fn boundary_rank(&self, number: usize) -> usize {
        let [first, second] = &self.boundary;
        if number < first.end { number - first.start } else { first.len() + number - second.start }
    }

    /// Views arrays over the faces of this strip from its cells.
    #[inline(always)]
    pub fn around<'a>(&self, [i_faces, j_faces]: &'a [Scratch; 2]) -> Around<'a> {
        self.around_slices(i_faces, j_faces)
    }

    #[inline(always)]
    pub fn around_slices<'a>(&self, i_faces: &'a [f64], j_faces: &'a [f64]) -> Around<'a> {
        let len = self.len;
        Around {
            west: &i_faces[..len],
            east: &i_faces[self.stride..][..len],
            south: &j_faces[..len],
            north: &j_faces[1..][..len],
        }
    }

    /// Views arrays over all faces from the cells of this strip.
    #[inline(always)]
    pub fn around_all<'a>(&self, [i_faces, j_faces]: &'a [Vec<f64>; 2]) -> Around<'a> {
        self.around_slices(&i_faces[self.start..], &j_faces[self.start..])
    }

    /// Its link faces across `axis`.
    #[inline]
    pub fn links(&self, axis: usize) -> &[LinkFace] {
        &self.faces[axis].links
    }

    /// Its faces across `axis`, as if they were all interior.
    #[inline(always)]
    pub fn all_faces(&self, axis: usize) -> Run<'_> {
        Run::along(&self.faces[axis].stretches[0], self.start)
    }

    /// Work arrays over its faces across each axis, with what `kernel` writes for each run.
    #[inline(always)]
    pub fn on_faces(&self, kernel: impl Fn(usize, Run, &mut [f64])) -> [Scratch; 2] {
        [0, 1].map(|axis| self.across(axis, &|run, values| kernel(axis, run, values)))
    }

    fn across(&self, axis: usize, kernel: &dyn Fn(Run, &mut [f64])) -> Scratch {
        let (Faces { stretches, scattered, .. }, mut faces) = (&self.faces[axis], self.face_scratch(axis));
        for stretch in stretches {
            kernel(Run::along(stretch, self.start), &mut faces[stretch.first.face - self.start..][..stretch.len]);
        }
        scattered.apply(self.start, kernel, &mut faces);
        faces
    }

    #[inline]
    pub fn face_scratch(&self, axis: usize) -> Scratch {
        Scratch::new(self.faces[axis].stretches[0].len)
    }
}

/// A link as a strip sees it.
#[derive(Clone, Copy, Debug)]
pub struct LinkFace {
    /// Counted from the start of the strip.
    pub local: usize,
    /// The cell that has its place beside the face is the low one.
    pub is_above_cell: bool,
    /// It joins a cell to itself, in a periodic grid that is one cell long.
    pub is_loop: bool,
}
