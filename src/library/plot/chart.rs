//! A chart: axes round series of points, with a legend above and perhaps a picture behind.

use std::fmt::Write;

use super::axis::{Axis, Label, Scale, Tick};
use super::path::Path;
use super::raster::BANDS;
use super::series::SAMPLE_WIDTH;
use super::{ColourScale, Point, Raster, Series, escape, text};

const LINE_HEIGHT: f64 = 18.0;
/// From the foot of the plotting area to below the label of its axis.
const FOOT: f64 = 44.0;
/// On the left. It holds the labels of most charts, so that they line up.
const LEAST_MARGIN: f64 = 84.0;
/// A chart is at least this wide and high inside its margins, to have room for its labels.
const LEAST_ROOM: Point = [260.0, 40.0];

/// A finished chart.
#[derive(Clone, Debug)]
pub struct Figure {
    /// What its file is called, without the extension.
    pub name: String,
    pub caption: String,
    pub svg: String,
}

/// A chart in the making. In its labels, `_{..}` is a subscript and `^{..}` a superscript.
#[derive(Clone, Debug)]
pub struct Chart {
    axes: [Axis; 2],
    size: Point,
    equal_aspect: bool,
    series: Vec<Series>,
    colours_given: usize,
    notes: Vec<(Point, String)>,
    backdrop: Option<Raster>,
    /// The frames that come before it.
    earlier: Vec<Raster>,
}

/// The largest size in whole pixels, within `room`, that has the proportions of `extent`.
pub fn fit(extent: Point, room: Point) -> Point {
    let zoom = (room[0] / extent[0]).min(room[1] / extent[1]);
    extent.map(|length| (length * zoom).round().max(1.0))
}

impl Chart {
    pub fn new(x_label: impl Into<Label>, y_label: impl Into<Label>) -> Self {
        Self {
            axes: [x_label.into(), y_label.into()].map(|label| Axis {
                label,
                logarithmic: false,
                range: None,
                includes_zero: false,
            }),
            size: [420.0, 280.0],
            equal_aspect: false,
            series: Vec::new(),
            colours_given: 0,
            notes: Vec::new(),
            backdrop: None,
            earlier: Vec::new(),
        }
    }

    /// The size of the plotting area in pixels. Two charts of the default size share a row of a page.
    pub fn size(self, width: f64, height: f64) -> Self {
        Self { size: [width, height], ..self }
    }

    pub fn log_x(mut self) -> Self {
        self.axes[0].logarithmic = true;
        self
    }

    pub fn log_y(mut self) -> Self {
        self.axes[1].logarithmic = true;
        self
    }

    pub fn x_range(mut self, low: f64, high: f64) -> Self {
        self.axes[0].range = Some([low, high]);
        self
    }

    pub fn y_range(mut self, low: f64, high: f64) -> Self {
        self.axes[1].range = Some([low, high]);
        self
    }

    /// Has the vertical axis reach zero, which a chart marks with a line.
    pub fn through_zero(mut self) -> Self {
        self.axes[1].includes_zero = true;
        self
    }

    /// Shrinks the plotting area until a unit is as long on one axis as on the other.
    pub fn equal_aspect(self) -> Self {
        Self { equal_aspect: true, ..self }
    }

    pub fn with(mut self, series: Series) -> Self {
        let place = self.colours_given;
        self.colours_given += usize::from(!series.has_colour());
        self.series.push(if series.has_colour() { series } else { series.colour(place) });
        self
    }

    pub fn with_all(self, series: impl IntoIterator<Item = Series>) -> Self {
        series.into_iter().fold(self, Self::with)
    }

    /// Breaks the curves given so far at these points.
    pub fn without_points(mut self, is_left_out: impl Fn(Point) -> bool) -> Self {
        let points = self.series.iter_mut().flat_map(|series| &mut series.points);
        points.filter(|point| is_left_out(**point)).for_each(|point| point[1] = f64::NAN);
        self
    }

    /// Small text, centred on a point.
    pub fn note(mut self, place: Point, text: impl Into<String>) -> Self {
        self.notes.push((place, text.into()));
        self
    }

    /// A picture that fills the plotting area, with its colour bar.
    pub fn backdrop(self, raster: Raster) -> Self {
        Self { backdrop: Some(raster), ..self }
    }

    /// Backdrops with the same colours, shown in turn. Where nothing moves, the last one stands.
    pub fn animation(self, mut rasters: Vec<Raster>) -> Self {
        Self { backdrop: rasters.pop(), earlier: rasters, ..self }
    }

    pub fn figure(&self, name: impl Into<String>, caption: impl Into<String>) -> Figure {
        let caption = caption.into();
        Figure { name: name.into(), svg: self.svg(&caption), caption }
    }

    fn scales(&self) -> [Scale; 2] {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let bars = self.series.iter().flat_map(|series| series.points.iter().zip(&series.errors));
        let bar_ends = bars.flat_map(|(point, error)| [point[1] - error, point[1] + error]);
        // An axis without a range fits the points that lie within the range of the other.
        let shown = |axis: usize| {
            let [low, high] = self.axes[1 - axis].range.unwrap_or([f64::MIN, f64::MAX]);
            points()
                .filter(move |point| !(point[1 - axis] < low || point[1 - axis] > high))
                .map(move |point| point[axis])
        };
        [self.axes[0].scale(shown(0)), self.axes[1].scale(shown(1).chain(bar_ends))]
    }

    /// Everything is drawn in pixels from the top left corner of the plotting area.
    fn svg(&self, title: &str) -> String {
        let scales = self.scales();
        let size = if self.equal_aspect { fit(scales.map(|scale| scale.span()), self.size) } else { self.size };
        let ticks = [(0, 80.0), (1, 50.0)]
            .map(|(axis, pitch)| scales[axis].in_units_of(self.axes[axis].label.unit).ticks(size[axis] / pitch));
        let room = [size[0].max(LEAST_ROOM[0]), size[1].max(LEAST_ROOM[1])];
        let reach = ticks[1].iter().map(|tick| text::width(&tick.label)).fold(16.0, f64::max).ceil() + 32.0;
        let left = reach.max(LEAST_MARGIN);

        let mut body = String::new();
        let has_notes_above = self.notes.iter().any(|(place, _)| scales[1].share(place[1]) > 1.0);
        let lift = if has_notes_above { 12.0 } else { 0.0 };
        let top = self.draw_legend(&mut body, room[0], lift) + 10.0 + ((room[1] - size[1]) / 2.0).round();
        if self.backdrop.is_none() && !self.equal_aspect {
            draw_grid(&mut body, &ticks, size);
            draw_zero_line(&mut body, scales[1], size);
        }
        self.draw_data(&mut body, scales, size);
        self.draw_axes(&mut body, &ticks, size, reach);
        let mut bottom = size[1] + FOOT;
        if let Some(raster) = &self.backdrop {
            draw_colour_bar(&mut body, &raster.colours, [room[0], bottom + 4.0]);
            bottom += FOOT;
        }
        let (width, height) = (left + room[0] + 22.0, top + bottom);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" role=\"img\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"Helvetica,Arial,sans-serif\" font-size=\"12\"><title>{}</title>\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/><g transform=\"translate({left} {top})\">{body}</g></svg>\n",
            escape(title)
        )
    }

    fn draw_data(&self, svg: &mut String, scales: [Scale; 2], size @ [width, height]: Point) {
        let place = |[x, y]: Point| [scales[0].share(x) * width, (1.0 - scales[1].share(y)) * height];
        // An inner svg element clips, and needs no id.
        let _ = write!(svg, r#"<svg width="{width}" height="{height}" fill="none" stroke-linejoin="round">"#);
        for (place, raster) in self.backdrop.iter().chain(&self.earlier).enumerate() {
            let _ = write!(svg, r#"<image width="{width}" height="{height}" preserveAspectRatio="none" "#);
            svg.push_str(r#"xlink:href="data:image/png;base64,"#);
            raster.encode(svg);
            svg.push_str(&if place == 0 { "\"/>".into() } else { shown_in_turn(place, 1 + self.earlier.len()) });
        }
        self.series.iter().for_each(|series| series.draw(svg, size, place));
        svg.push_str("</svg>");
        for (point, note) in &self.notes {
            draw_text(svg, place(*point), r##"text-anchor="middle" font-size="11" fill="#555""##, note);
        }
    }

    /// The labels of the vertical axis `reach` this far to its left.
    fn draw_axes(&self, svg: &mut String, ticks: &[Vec<Tick>; 2], [width, height]: Point, reach: f64) {
        let _ = write!(svg, r##"<rect width="{width}" height="{height}" fill="none" stroke="#222"/>"##);
        draw_ticks_below(svg, &ticks[0], [0.0, height], width);
        let mut marks = Path::default();
        let mut last_label = f64::INFINITY;
        for tick in &ticks[1] {
            let y = (1.0 - tick.share) * height;
            marks.curve(&[[0.0, y], [-tick_length(tick), y]]);
            if !tick.label.is_empty() && last_label - y > 12.0 {
                draw_text(svg, [-8.0, y + 4.0], r#"text-anchor="end""#, &tick.label);
                last_label = y;
            }
        }
        draw_path(svg, &marks, "#222");
        let style = r#"text-anchor="middle" font-size="14""#;
        draw_text(svg, [width / 2.0, height + 37.0], style, &self.axes[0].label.text);
        draw_text(
            svg,
            [-height / 2.0, 17.0 - reach],
            &format!(r#"{style} transform="rotate(-90)""#),
            &self.axes[1].label.text,
        );
    }

    /// Draws the legend above the plotting area, where it hides nothing, and gives its height with the `lift` below it.
    fn draw_legend(&self, svg: &mut String, room: f64, lift: f64) -> f64 {
        let mut entries = Vec::new();
        let (mut x, mut row) = (0.0, 0.0);
        for series in self.series.iter().filter(|series| !series.label.is_empty()) {
            let width = SAMPLE_WIDTH + 6.0 + text::width(&series.label);
            if x > 0.0 && x + width > room + 20.0 {
                (x, row) = (0.0, row + 1.0);
            }
            entries.push((series, x, row));
            x += width + 12.0;
        }
        let height = lift + if entries.is_empty() { 0.0 } else { (row + 1.0) * LINE_HEIGHT };
        for (series, x, row) in entries {
            let y = row * LINE_HEIGHT - height + 4.0;
            svg.push_str(r#"<g fill="none">"#);
            series.draw_sample(svg, [x, y]);
            svg.push_str("</g>");
            draw_text(svg, [x + SAMPLE_WIDTH + 5.0, y + 4.0], "", &series.label);
        }
        height
    }
}

/// The end of an image that is visible only as the frame at this `place` among so many.
fn shown_in_turn(place: usize, frames: usize) -> String {
    const MILLISECONDS: usize = 120;
    let [from, to] = [place, place + 1].map(|place| place as f32 / frames as f32);
    format!(
        "\" visibility=\"hidden\"><animate attributeName=\"visibility\" values=\"hidden;visible;hidden\" \
         keyTimes=\"0;{from};{to}\" calcMode=\"discrete\" dur=\"{}ms\" repeatCount=\"indefinite\"/></image>",
        frames * MILLISECONDS
    )
}

fn draw_grid(svg: &mut String, ticks: &[Vec<Tick>; 2], [width, height]: Point) {
    let shares = |axis: usize| ticks[axis].iter().filter(|tick| !tick.label.is_empty()).map(|tick| tick.share);
    let mut grid = Path::default();
    shares(0).for_each(|share| grid.curve(&[0.0, height].map(|y| [share * width, y])));
    shares(1).for_each(|share| grid.curve(&[0.0, width].map(|x| [x, (1.0 - share) * height])));
    draw_path(svg, &grid, "#e8e8e8");
}

fn draw_zero_line(svg: &mut String, scale: Scale, [width, height]: Point) {
    if !scale.logarithmic && scale.low < 0.0 && scale.high > 0.0 {
        let mut line = Path::default();
        line.curve(&[0.0, width].map(|x| [x, (1.0 - scale.share(0.0)) * height]));
        draw_path(svg, &line, "#777");
    }
}

/// Draws the bar with its top right corner at the given place, and its label to its left.
fn draw_colour_bar(svg: &mut String, colours: &ColourScale, [right, top]: Point) {
    let band_width = ((right - 60.0) / f64::from(BANDS)).floor().min(9.0);
    let width = band_width * f64::from(BANDS);
    let left = ((right - width) / 2.0 + 30.0).round();
    for band in 0..BANDS {
        let [red, green, blue] = colours.colour(band);
        // Each band runs to the end, under the later ones, so that no seams show.
        let start = (f64::from(band) * band_width) as u32;
        let (x, rest) = (left as u32 + start, width as u32 - start);
        let _ = write!(svg, r##"<path d="M{x} {top}h{rest}v12h-{rest}" fill="#{red:02x}{green:02x}{blue:02x}"/>"##);
    }
    draw_ticks_below(svg, &colours.scale.ticks(width / 75.0), [left, top + 12.0], width);
    draw_text(svg, [left - 10.0, top + 11.0], r#"text-anchor="end" font-size="14""#, &colours.label);
}

fn draw_ticks_below(svg: &mut String, ticks: &[Tick], [left, y]: Point, width: f64) {
    let mut marks = Path::default();
    for tick in ticks {
        let x = left + tick.share * width;
        marks.curve(&[[x, y], [x, y + tick_length(tick)]]);
        draw_text(svg, [x, y + 19.0], r#"text-anchor="middle""#, &tick.label);
    }
    draw_path(svg, &marks, "#222");
}

fn tick_length(tick: &Tick) -> f64 {
    if tick.label.is_empty() { 2.5 } else { 5.0 }
}

fn draw_path(svg: &mut String, Path(data): &Path, colour: &str) {
    let _ = write!(svg, r#"<path stroke="{colour}" d="{data}"/>"#);
}

fn draw_text(svg: &mut String, place: Point, style: &str, label: &str) {
    if !label.is_empty() {
        let [x, y] = place.map(|coordinate| coordinate.round() as i32);
        let _ = write!(svg, r#"<text x="{x}" y="{y}" {style}>{}</text>"#, text::label(label));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_aspect_draws_a_square_as_a_square() {
        let square = Series::line("", [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]);
        let chart = Chart::new("x", "y").x_range(0.0, 4.0).y_range(0.0, 1.0).size(400.0, 300.0).equal_aspect();
        assert!(chart.with(square).svg("").contains(r#"d="M0 100L100 100L100 0""#));
    }

    #[test]
    fn the_legend_makes_room_for_a_note_above_the_frame() {
        let chart = Chart::new("x", "y").y_range(0.0, 1.0).with(Series::line("curve", [[0.0, 0.0], [1.0, 1.0]]));
        assert!(chart.clone().note([0.5, 0.5], "note").svg("").contains(r#"y="-10" >curve"#));
        assert!(chart.note([0.5, 1.01], "note").svg("").contains(r#"y="-22" >curve"#));
    }

    #[test]
    fn curves_differ_in_more_than_colour() {
        let curves = (0..8).map(|place| Series::line("", [[0.0, 0.0], [1.0, f64::from(place)]]));
        let svg = Chart::new("x", "y").with_all(curves).svg("");
        let dashes = svg.split("stroke-dasharray=\"").skip(1).filter_map(|rest| rest.split('"').next());
        assert_eq!(std::collections::BTreeSet::from_iter(dashes).len(), 8);
    }

    #[test]
    fn an_axis_counts_in_its_unit_and_can_reach_zero() {
        let chart = Chart::new(Label { text: "x / L".into(), unit: 0.01 }, "y")
            .with(Series::line("", [[0.0, 5.0], [0.6, 6.0]]));
        let [plain, from_zero] = [chart.svg(""), chart.through_zero().svg("")];
        assert!(plain.contains(">60</text>") && !plain.contains("#777") && from_zero.contains("#777"));
    }

    #[test]
    fn points_that_cannot_be_shown_are_left_out() {
        let points = [[1.0, 0.0], [f64::NAN, 1.0], [2.0, -1.0], [3.0, f64::INFINITY]];
        let series = Series::line_and_markers("<script>", points).errors([1.0; 4]);
        let svg = Chart::new("x", "y").log_y().with(series).svg("<script>");
        assert!(!svg.contains("NaN") && !svg.contains("inf") && !svg.contains("<script>"), "{svg}");
    }
}
