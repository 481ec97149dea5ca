//! The shapes of an SVG picture, in its user units with y turned upwards. Labels name them, or else ids.

mod path;

use std::f64::consts::TAU;
use std::sync::Arc;

use quick_xml::events::{BytesStart, Event};

use super::Figure;
use super::pen::{Affine, Drawn, Pen};
use path::Numbers;
use rans2d_input::{InputError, Result, Source};

/// How deep elements may lie within others, and how many they may come to once copies are counted.
const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = if cfg!(fuzzing) { 10_000 } else { 1_000_000 };

struct Element {
    /// Without its namespace, as are the keys.
    tag: String,
    attributes: Vec<(String, String)>,
    children: Vec<usize>,
    /// In the source.
    end: usize,
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    elements: &'a [Element],
    figures: Vec<Figure>,
    drawn: usize,
}

pub fn parse(source: &Arc<Source>) -> Result<Vec<Figure>> {
    let elements = elements(source)?;
    let mut reader = Reader { source, elements: &elements, figures: Vec::new(), drawn: 0 };
    if !elements.is_empty() {
        reader.draw(0, Affine::scaling([1.0, -1.0]), &[], 0)?;
    }
    Ok(reader.figures)
}

/// The error for what ends at this byte.
fn refusal(source: &Arc<Source>, end: usize, cause: String) -> InputError {
    let before = &source.text.as_bytes()[..end.min(source.text.len())];
    let start = before.iter().rposition(|&byte| byte == b'<').unwrap_or(0);
    InputError::new(cause)
        .at(&source.place(start..before.len()))
        .help("mend or remove it, and save the picture as plain SVG")
}

fn elements(source: &Arc<Source>) -> Result<Vec<Element>> {
    let (mut reader, mut elements, mut open) =
        (quick_xml::Reader::from_str(&source.text), Vec::<Element>::new(), Vec::<usize>::new());
    loop {
        let (event, end) = (reader.read_event(), reader.buffer_position() as usize);
        let damaged = |cause: String| refusal(source, end, format!("the picture is damaged: {cause}"));
        let (start, has_children) = match event.map_err(|error| damaged(error.to_string()))? {
            Event::Start(start) => (start, true),
            Event::Empty(start) => (start, false),
            Event::Eof if open.is_empty() => return Ok(elements),
            Event::Eof => return Err(damaged("it is cut short".into())),
            other => {
                open.truncate(open.len().saturating_sub(usize::from(matches!(other, Event::End(_)))));
                continue;
            }
        };
        let number = elements.len();
        open.last().into_iter().for_each(|&parent| elements[parent].children.push(number));
        open.extend(has_children.then_some(number));
        elements.push(Element::new(&start, end).map_err(damaged)?);
    }
}

impl Reader<'_> {
    /// `outer` are the names of the groups round it.
    fn draw(&mut self, number: usize, frame: Affine, outer: &[String], depth: usize) -> Result<()> {
        let (element, source) = (&self.elements[number], self.source);
        let refuse = |cause: String| refusal(source, element.end, cause);
        self.drawn += 1;
        if depth > MAX_DEPTH || self.drawn > MAX_ELEMENTS {
            return Err(refuse(format!("the picture passes the limit of {MAX_ELEMENTS} elements, {MAX_DEPTH} deep")));
        }
        if element.get("display") == Some("none")
            || element.get("style").is_some_and(|style| style.replace(' ', "").contains("display:none"))
        {
            return Ok(());
        }
        let frame = frame.after(transform(element.get("transform").unwrap_or_default()).map_err(refuse)?);
        let own = ["label", "data-name", "id"].into_iter().filter_map(|key| element.get(key)).filter(|_| depth > 0);
        let names: Vec<String> = own.map(String::from).chain(outer.iter().cloned()).collect();
        match element.tag.as_str() {
            "svg" if depth > 0 && element.get("viewBox").is_some() => {
                Err(refuse("a picture within a picture is not read".into()))
            }
            "svg" | "g" | "a" | "switch" | "use" => {
                let shift = if depth > 0 { element.lengths(["x", "y"]).map_err(refuse)? } else { [0.0; 2] };
                let frame = frame.after(Affine::shift(shift));
                let id = element.get("href").and_then(|link| link.strip_prefix('#')).filter(|_| element.tag == "use");
                self.drawn += id.map_or(0, |_| self.elements.len() / 64);
                let original = id.and_then(|id| self.elements.iter().position(|other| other.get("id") == Some(id)));
                element
                    .children
                    .iter()
                    .copied()
                    .chain(original)
                    .try_for_each(|child| self.draw(child, frame, &names, depth + 1))
            }
            _ => element.draw(Pen { figures: &mut self.figures, frame, names }).map_err(refuse),
        }
    }
}

impl Element {
    fn new(start: &BytesStart, end: usize) -> std::result::Result<Self, String> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let raw = text(&attribute.value);
            let value = quick_xml::escape::unescape(&raw).map_or_else(|_| raw.clone(), String::from);
            attributes.push((text(attribute.key.local_name().as_ref()), value));
        }
        Ok(Self { tag: text(start.local_name().as_ref()), attributes, children: Vec::new(), end })
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|found| found.0 == key).map(|found| found.1.trim())
    }

    /// Zero for one that is not given.
    fn lengths<const N: usize>(&self, keys: [&str; N]) -> std::result::Result<[f64; N], String> {
        let mut lengths = [0.0; N];
        for (length, key) in lengths.iter_mut().zip(keys) {
            let word = self.get(key).unwrap_or("0");
            *length = rans2d_input::text::number(word.trim_end_matches("px"))
                .ok_or_else(|| format!("`{key}` is `{word}`, and not a number of user units"))?;
        }
        Ok(lengths)
    }

    fn draw(&self, mut pen: Pen) -> Drawn {
        match self.tag.as_str() {
            "path" => path::draw(self.get("d").unwrap_or_default(), pen),
            "line" => self.lengths(["x1", "y1", "x2", "y2"]).and_then(|[a, b, c, d]| pen.line([a, b], [c, d])),
            "polyline" | "polygon" => self.get("points").filter(|points| !points.is_empty()).map_or(Ok(()), |points| {
                path::draw(&format!("M{points}{}", if self.tag == "polygon" { "Z" } else { "" }), pen)
            }),
            "circle" | "ellipse" => {
                let [x, y, radius, rx, ry] = self.lengths(["cx", "cy", "r", "rx", "ry"])?;
                pen.ellipse(Affine([[radius + rx, 0.0], [0.0, radius + ry], [x, y]]), 0.0, TAU)
            }
            "rect" => {
                let [x, y, width, height, rx, ry] = self.lengths(["x", "y", "width", "height", "rx", "ry"])?;
                let [rx, ry] = [(rx, ry, width), (ry, rx, height)]
                    .map(|(own, other, room)| (if own > 0.0 { own } else { other }).min(0.5 * room));
                let (across, down, arc) = (width - 2.0 * rx, height - 2.0 * ry, format!("a{rx} {ry} 0 0 1"));
                let back = format!("h{} {arc} {} {} v{} {arc} {rx} {}", -across, -rx, -ry, -down, -ry);
                path::draw(&format!("M{} {y} h{across} {arc} {rx} {ry} v{down} {arc} {} {ry} {back}", x + rx, -rx), pen)
            }
            _ => Ok(()),
        }
    }
}

fn transform(list: &str) -> std::result::Result<Affine, String> {
    let steps = list
        .split(')')
        .map(|step| step.trim_matches([' ', ',', '\t', '\n']))
        .filter(|step| !["", "none"].contains(step));
    steps
        .map(transform_step)
        .try_fold(Affine::NONE, |whole, step| Some(whole.after(step?)))
        .ok_or_else(|| format!("`{list}` is no transform"))
}

fn transform_step(step: &str) -> Option<Affine> {
    let (name, arguments) = step.split_once('(')?;
    let mut numbers = Numbers(arguments);
    let values: Vec<f64> = std::iter::from_fn(|| numbers.next()).collect();
    Some(match (name.trim(), &values[..]) {
        _ if !numbers.0.is_empty() => return None,
        ("matrix", &[a, b, c, d, e, f]) => Affine([[a, b], [c, d], [e, f]]),
        ("translate", &[x]) => Affine::shift([x, 0.0]),
        ("translate", &[x, y]) => Affine::shift([x, y]),
        ("scale", &[both]) => Affine::scaling([both; 2]),
        ("scale", &[x, y]) => Affine::scaling([x, y]),
        ("rotate", &[angle]) => Affine::turn(angle),
        ("rotate", &[angle, x, y]) => Affine::shift([x, y]).after(Affine::turn(angle)).after(Affine::shift([-x, -y])),
        ("skewX", &[angle]) => Affine([[1.0, 0.0], [angle.to_radians().tan(), 1.0], [0.0; 2]]),
        ("skewY", &[angle]) => Affine([[1.0, angle.to_radians().tan()], [0.0, 1.0], [0.0; 2]]),
        _ => return None,
    })
}
