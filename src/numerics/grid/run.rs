//! Runs of faces: what a kernel over faces sees, as slices of one length.

use std::cell::Cell;
use std::ops::Range;

use super::edge::{Link, Seam};
use rans2d_base::parallel::Scratch;
use rans2d_mesh::Xy;

/// Consecutive faces whose cells on either side are consecutive too.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub len: usize,
    /// The first of them.
    pub first: Link,
    /// If they are links.
    spans: Option<Spans>,
}

impl Stretch {
    /// Faces whose cells lie side by side.
    pub fn interior(axis: usize, faces: Range<usize>, step: usize) -> Self {
        let (face, axes) = (faces.start, [axis; 2]);
        let first = Link { axis, face, low: face - step, high: face, axes, span: [0.0; 2], seam: None };
        Self { len: faces.len(), first, spans: None }
    }

    pub fn of(links: &[Link]) -> Self {
        Self { len: links.len(), first: links[0], spans: Some(Spans::of(links)) }
    }

    /// Whether two links follow each other in one. A seam stays alone, as it has an image of its own.
    pub fn joins(link: &Link, next: &Link) -> bool {
        let follows = [link.face, link.low, link.high].map(|at| at + 1) == [next.face, next.low, next.high];
        follows && link.axes == next.axes && link.seam.or(next.seam).is_none()
    }
}

/// The centres on the two sides of links, counted from the low one: zeros, then x and y of each span.
#[derive(Clone, Debug)]
struct Spans([Vec<f64>; 3]);

impl Spans {
    fn of(links: &[Link]) -> Self {
        let part = |axis: usize| links.iter().map(|link| link.span[axis]).collect();
        Self([vec![0.0; links.len()], part(0), part(1)])
    }
}

/// Links that lie anywhere. A kernel works on copies of what it reads for them.
#[derive(Clone, Debug)]
pub(super) struct Scattered {
    faces: Vec<u32>,
    /// The low cells, then the high ones; and the axis that crosses the face in each.
    cells: [Vec<u32>; 2],
    axes: Vec<[u8; 2]>,
    spans: Spans,
}

impl Scattered {
    /// The most arrays that one kernel reads.
    const MOST_COPIES: usize = 80;

    pub fn of(links: &[Link]) -> Self {
        let places = |place: fn(&Link) -> usize| links.iter().map(|link| place(link) as u32).collect();
        Self {
            faces: places(|link| link.face),
            cells: [places(|link| link.low), places(|link| link.high)],
            axes: links.iter().map(|link| link.axes.map(|axis| axis as u8)).collect(),
            spans: Spans::of(links),
        }
    }

    /// Puts what `kernel` gives for these faces into an array over the faces from `origin` on.
    pub fn apply(&self, origin: usize, kernel: &dyn Fn(Run, &mut [f64]), faces: &mut [f64]) {
        let len = self.faces.len();
        if len > 0 {
            let mut room = Scratch::new((1 + Self::MOST_COPIES) * len);
            let (values, rest) = room.split_at_mut(len);
            let room = Cell::new(rest);
            kernel(
                Run { len, seam: None, origin, places: Places::Scattered(self, &room), spans: Some(&self.spans) },
                values,
            );
            self.faces.iter().zip(values).for_each(|(&face, value)| faces[face as usize - origin] = *value);
        }
    }
}

/// Memory for copies, which last as long as it does.
trait Room {
    fn take(&self, len: usize, fill: &dyn Fn(&mut [f64])) -> &[f64];

    /// The elements of an array that begins at the place `origin`.
    fn gather(&self, values: &[f64], origin: usize, places: &[u32]) -> &[f64] {
        self.take(places.len(), &|copy| {
            copy.iter_mut().zip(places).for_each(|(copy, &place)| *copy = values[place as usize - origin]);
        })
    }
}

impl Room for Cell<&mut [f64]> {
    #[inline(always)]
    fn take(&self, len: usize, fill: &dyn Fn(&mut [f64])) -> &[f64] {
        let (copy, rest) = Cell::take(self).split_at_mut(len);
        self.set(rest);
        fill(copy);
        copy
    }
}

#[derive(Clone, Copy)]
enum Places<'s> {
    From(&'s Link),
    Scattered(&'s Scattered, &'s dyn Room),
}

/// Some faces of a strip.
#[derive(Clone, Copy)]
pub struct Run<'s> {
    pub len: usize,
    /// If the run is that one link.
    pub seam: Option<Seam>,
    /// The start of the strip.
    origin: usize,
    places: Places<'s>,
    spans: Option<&'s Spans>,
}

impl<'s> Run<'s> {
    #[inline(always)]
    pub(super) fn along(Stretch { len, first, spans }: &'s Stretch, origin: usize) -> Self {
        Self { len: *len, seam: first.seam, origin, places: Places::From(first), spans: spans.as_ref() }
    }

    /// Its part of an array over all faces.
    #[inline(always)]
    pub fn of(self, faces: &'s [f64]) -> &'s [f64] {
        self.counted_from(0, faces)
    }

    /// Its part of an array over the faces of the strip.
    #[inline(always)]
    pub fn local(self, faces: &'s [f64]) -> &'s [f64] {
        self.counted_from(self.origin, faces)
    }

    #[inline(always)]
    fn counted_from(self, origin: usize, faces: &'s [f64]) -> &'s [f64] {
        &(match self.places {
            Places::From(first) => &faces[first.face - origin..],
            Places::Scattered(links, room) => room.gather(faces, origin, &links.faces),
        })[..self.len]
    }

    /// Its part of both components of a vector on faces.
    #[inline(always)]
    pub fn of_both(self, [x, y]: &'s [Vec<f64>; 2]) -> (&'s [f64], &'s [f64]) {
        (self.of(x), self.of(y))
    }

    /// x and y of the grid's `centres` on the two sides of its faces. Only their jump, d, has a meaning.
    #[inline(always)]
    pub fn centres(self, centres: &'s [Vec<f64>; 2]) -> (Sides<'s>, Sides<'s>) {
        let [x, y] = match self.spans {
            Some(Spans([zeros, x, y])) => [self.cut([zeros, x]), self.cut([zeros, y])],
            None => [self.sides(&centres[0]), self.sides(&centres[1])],
        };
        (self.cut([x.low, x.high]), self.cut([y.low, y.high]))
    }

    /// What the near side of a seam sees of a vector field beyond it.
    #[inline(always)]
    pub fn image_of(self, field: [&[f64]; 2]) -> Option<Xy> {
        self.seam.map(|seam| seam.vector(field))
    }

    /// A vector field on the two sides of its faces, with its `image` beyond a seam.
    #[inline(always)]
    pub fn vector_sides(self, [x, y]: [&'s [f64]; 2], image: Option<&'s Xy>) -> (Sides<'s>, Sides<'s>) {
        (self.sides_with(x, image.map(|image| &image[0])), self.sides_with(y, image.map(|image| &image[1])))
    }

    /// One component of a field on the two sides of its faces, with its `image` beyond a seam.
    #[inline(always)]
    pub fn sides_with(self, cells: &'s [f64], image: Option<&'s f64>) -> Sides<'s> {
        self.cut(match (self.places, image.map(std::slice::from_ref)) {
            (Places::From(first), None) => [&cells[first.low..], &cells[first.high..]],
            (Places::From(first), Some(image)) if first.face == first.high => [image, &cells[first.high..]],
            (Places::From(first), Some(image)) => [&cells[first.low..], image],
            (Places::Scattered(Scattered { cells: [low, high], .. }, room), _) => {
                [room.gather(cells, 0, low), room.gather(cells, 0, high)]
            }
        })
    }

    /// A scalar field on the two sides of its faces.
    #[inline(always)]
    pub fn sides(self, cells: &'s [f64]) -> Sides<'s> {
        self.sides_with(cells, None)
    }

    /// Of a cell field that has a value along each axis, the one that crosses its faces.
    #[inline(always)]
    pub fn sides_across(self, cells: [&'s [f64]; 2]) -> Sides<'s> {
        self.cut(match self.places {
            Places::From(Link { low, high, axes, .. }) => [&cells[axes[0]][*low..], &cells[axes[1]][*high..]],
            Places::Scattered(links, room) => [0, 1].map(|side| {
                room.take(self.len, &|copy| {
                    for ((copy, &cell), axes) in copy.iter_mut().zip(&links.cells[side]).zip(&links.axes) {
                        *copy = cells[usize::from(axes[side])][cell as usize];
                    }
                })
            }),
        })
    }

    #[inline(always)]
    fn cut(self, [low, high]: [&'s [f64]; 2]) -> Sides<'s> {
        Sides { low: &low[..self.len], high: &high[..self.len] }
    }
}

/// A cell field on the western or southern (`low`) and the other side of a run of faces.
#[derive(Clone, Copy)]
pub struct Sides<'a> {
    pub low: &'a [f64],
    pub high: &'a [f64],
}

impl Sides<'_> {
    #[inline(always)]
    pub fn of(self, face: usize) -> Pair {
        Pair { low: self.low[face], high: self.high[face] }
    }

    #[inline(always)]
    pub fn jump(self, face: usize) -> f64 {
        self.of(face).jump()
    }

    #[inline(always)]
    pub fn at(self, face: usize, weight: f64) -> f64 {
        self.of(face).at(weight)
    }
}

/// The values on the two sides of one face.
#[derive(Clone, Copy)]
pub struct Pair {
    pub low: f64,
    pub high: f64,
}

impl Pair {
    #[inline(always)]
    pub fn jump(self) -> f64 {
        self.high - self.low
    }

    /// The linear interpolation with this weight on the high side.
    #[inline(always)]
    pub fn at(self, weight: f64) -> f64 {
        self.low + weight * self.jump()
    }
}
