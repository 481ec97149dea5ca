//! The region that pictures show, and the frame that they share.

use super::focus;
use crate::case::{Case, Look};
use crate::plot::{Chart, Label, fit};
use crate::post::Results;
use rans2d_mesh::{Geometry, Mesh, Xy, plane};

/// The room, in pixels, of a picture that takes the width of the page, and of one that takes half.
const WIDE: Xy = [960.0, 320.0];
const NARROW: Xy = [420.0, 420.0];
/// A picture that has fewer pixels than this one way is shown again, stretched to about the next.
const THIN: f64 = 70.0;
const STRETCHED: f64 = 240.0;

/// A rectangle of the plane, and how it is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub low: Xy,
    pub high: Xy,
    /// What follows x and y on the axes, and the length that they show as 1.
    lengths: (&'static str, f64),
    look: Look,
}

impl View {
    pub fn new([low, high]: [Xy; 2]) -> Self {
        Self { low, high, lengths: ("", 1.0), look: Look { stretch: 1.0, mirror: None, repeat: None } }
    }

    /// The case's own view, or else where the cells of an outline crowd.
    pub fn of_mesh(case: &Case) -> Self {
        let mesh = &case.problem.mesh;
        let unasked = || if case.outlined.is_some() { focus::of_mesh(mesh) } else { mesh.bounds() };
        let view = Self::new(case.view.unwrap_or_else(unasked));
        Self { look: Look { stretch: case.look.stretch, ..view.look }, ..view }
    }

    /// Another rectangle, on the same kind of axes.
    pub fn moved_to(&self, [low, high]: [Xy; 2]) -> Self {
        Self { low, high, ..*self }
    }

    /// The case's own view, or else where the flow changes; with any mirror image, and the next periodic passages.
    pub fn of(results: &Results) -> Self {
        let case = results.case();
        let lengths = if case.unit_of("x").is_some() { (" [m]", 1.0) } else { (" / L", case.reference.length) };
        let view = Self { lengths, look: case.look, ..Self::new(case.view.unwrap_or_else(|| focus::of_flow(results))) };
        let corners = match (case.view, case.look.repeat) {
            (None, Some(_)) => outline_points(&case.problem.mesh, 0..case.problem.mesh.patches.len()),
            _ => vec![view.low, view.high],
        };
        let copied =
            Self { look: Look { repeat: case.look.repeat.filter(|_| case.view.is_none()), ..case.look }, ..view };
        view.moved_to(plane::bounds(&copied.with_images(&corners)))
    }

    /// The number of times that the mesh is shown.
    pub fn images(&self) -> usize {
        self.look.repeat.map_or(1, |(_, passages)| passages) * (1 + usize::from(self.look.mirror.is_some()))
    }

    /// Whether one of those is a mirror image.
    pub fn is_mirrored(&self, image: usize) -> bool {
        self.look.mirror.is_some() && 2 * image >= self.images()
    }

    /// Where one of them has a point. The passages lie to both sides of the mesh's own.
    pub fn image_of(&self, image: usize, mut point: Xy) -> Xy {
        if let Some((period, passages)) = self.look.repeat {
            let step = if image % passages % 2 == 1 { period } else { period.inverse() };
            point = (0..(image % passages).div_ceil(2)).fold(point, |point, _| step.of(point));
        }
        if let Some((axis, place)) = self.look.mirror.filter(|_| self.is_mirrored(image)) {
            point[axis] = 2.0 * place - point[axis];
        }
        point
    }

    /// A curve and its images, as one with breaks.
    pub fn with_images(&self, points: &[Xy]) -> Vec<Xy> {
        let image = |image: usize| points.iter().map(move |&point| self.image_of(image, point)).chain([[f64::NAN; 2]]);
        (0..self.images()).flat_map(image).collect()
    }

    /// The same region with its narrow way drawn longer, if it is too thin to make out.
    pub fn stretched(&self) -> Option<Self> {
        let [width, height] = self.size();
        let stretch = if width > height { STRETCHED / height } else { width / STRETCHED };
        (width.min(height) < THIN && self.look.stretch == 1.0)
            .then_some(Self { look: Look { stretch, ..self.look }, ..*self })
    }

    /// A view of the longest bubble, if that is small in this one.
    pub fn close_up(&self, results: &Results) -> Option<Self> {
        let bubbles = results.walls.iter().filter(|wall| wall.is_streamwise).filter_map(|wall| wall.longest_bubble());
        let bubble = bubbles.max_by(|a, b| a.length.total_cmp(&b.length))?;
        let ends = [bubble.separation?, bubble.reattachment?];
        let (middle, length) = (plane::between(ends[0], ends[1], 0.5), plane::distance(ends[0], ends[1]));
        // More room along the bubble than across it.
        let reach = [0, 1].map(|axis| 0.5 * (length + (ends[1][axis] - ends[0][axis]).abs()));
        let low = [0, 1].map(|axis| self.low[axis].max(middle[axis] - reach[axis]));
        let high = [0, 1].map(|axis| self.high[axis].min(middle[axis] + reach[axis]));
        let share = length / plane::length(self.extent());
        ((0.01..0.17).contains(&share) && low[0] < high[0] && low[1] < high[1]).then_some(self.moved_to([low, high]))
    }

    pub fn extent(&self) -> Xy {
        plane::subtract(self.high, self.low)
    }

    pub fn contains(&self, point: Xy) -> bool {
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&point[axis]))
    }

    /// The size of its pictures in pixels.
    pub fn size(&self) -> Xy {
        let extent = [self.extent()[0], self.extent()[1] * self.look.stretch];
        fit(extent, if extent[0] > 1.8 * extent[1] { WIDE } else { NARROW })
    }

    /// Empty axes round the view.
    pub fn chart(&self, geometry: Geometry) -> Chart {
        let [width, height] = self.size();
        let label = |symbol: &str| Label { text: [symbol, self.lengths.0].concat(), unit: self.lengths.1 };
        let chart = Chart::new(label("x"), label(if geometry == Geometry::Axisymmetric { "r" } else { "y" }))
            .x_range(self.low[0], self.high[0])
            .y_range(self.low[1], self.high[1])
            .size(width, height);
        if self.look.stretch == 1.0 { chart.equal_aspect() } else { chart }
    }
}

/// The faces of some patches as one curve with breaks.
pub fn outline_points(mesh: &Mesh, patches: impl IntoIterator<Item = usize>) -> Vec<Xy> {
    let faces = patches.into_iter().map(|patch| &mesh.patches[patch].faces);
    let pieces = faces.flat_map(|faces| faces.chunk_by(|a, b| a.ends[1] == b.ends[0]));
    let points = pieces.flat_map(|piece| {
        let nodes = [piece[0].ends[0]].into_iter().chain(piece.iter().map(|face| face.ends[1]));
        nodes.map(|node| mesh.points[node as usize]).chain([[f64::NAN; 2]])
    });
    points.collect()
}
