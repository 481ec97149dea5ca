//! The points of a file of coordinates, in order round the aerofoil.

use std::sync::Arc;

use crate::Xy;
use rans2d_input::{InputError, Place, Result, Source, text};

const FEWEST_POINTS: usize = 7;
const MOST_POINTS: usize = 100_000;
const LARGEST: f64 = 1e30;
/// What MSES and XFOIL put between the elements of a section.
const NEXT_ELEMENT: Xy = [999.0; 2];
/// The height of a slat or a flap over its length along x. A section with its columns swapped has more.
const STEEPEST_ELEMENT: f64 = 2.0;
/// An outline is closed if it ends within this share of its length from where it began, along x.
const CLOSURE: f64 = 0.03;
/// Points that are further apart than this share of the chord belong to different sides, or to a flat one.
const LEAP: f64 = 0.8;

#[derive(Clone)]
pub struct Point {
    pub at: Xy,
    pub line: Place,
}

pub struct Coordinates {
    /// The first line, if it is a name.
    pub title: Option<String>,
    /// From the trailing edge round the nose and back, either way.
    pub points: Vec<Point>,
    /// What may have been misread, in words for the user.
    pub doubts: Vec<String>,
}

pub fn parse(source: &Arc<Source>) -> Result<Coordinates> {
    let lines = lines(source);
    let tables = tables(source, &lines)?;
    check_is_one_element(source, &tables.concat())?;
    let (mut points, choice) = outline_among(tables);
    drop_strays(&mut points);
    let pivot = drop_pivot(&mut points);
    if !(FEWEST_POINTS..=MOST_POINTS).contains(&points.len()) {
        return Err(InputError::new(format!("`{}` holds {} points", source.name, points.len())).help(format!(
            "an aerofoil takes {FEWEST_POINTS} to {MOST_POINTS}, each as x and y on a line of its own"
        )));
    }
    let title = lines.first().and_then(|line| title(line, points.len()));
    // Printed tables put brackets round ordinates, and spreadsheets round negative numbers.
    let is_bracketed = |point: &&Point| {
        point.line.text().split('(').skip(1).any(|rest| !rest.starts_with('-') && pair(&format!("0 ({rest}")).is_some())
    };
    let doubt = points
        .iter()
        .find(is_bracketed)
        .map(|point| format!("a number in brackets is read as positive, as on line {}", point.line.line()));
    Ok(Coordinates { title, points: in_order(points), doubts: [choice, pivot, doubt].into_iter().flatten().collect() })
}

/// None if the line gives the number of points, or heads their columns.
fn title(line: &str, points: usize) -> Option<String> {
    let lower = line.to_lowercase();
    let first = lower.split(|letter: char| letter.is_whitespace() || ",;".contains(letter)).next()?;
    let is_count = first.parse().is_ok_and(|count: usize| count.abs_diff(points) <= 2 && !first.starts_with('0'));
    let names: Vec<&str> =
        lower.split(|letter: char| !letter.is_alphabetic()).filter(|name| !name.is_empty()).collect();
    let is_heading = names.iter().all(|name| ["x", "y", "z", "c", "m", "mm"].contains(name)) && names.len() != 1;
    let name = line.strip_prefix("Name,").unwrap_or(line).split_whitespace().collect::<Vec<_>>().join(" ");
    (!is_count && !is_heading && !lower.contains("numcoords") && pair(line).is_none()).then_some(name)
}

fn lines(source: &Source) -> Vec<&str> {
    source.text.lines().map(trimmed).filter(|line| !line.is_empty()).collect()
}

fn trimmed(line: &str) -> &str {
    line.trim_matches(|letter: char| letter.is_whitespace() || letter.is_control() || ",;".contains(letter))
}

/// The words before a comment. Commas part them unless blanks or semicolons do.
fn words(line: &str) -> Vec<String> {
    let line = line.split(['!', '#']).next().unwrap_or_default();
    let parted_by = |parts: fn(char) -> bool| {
        let words = line.split(parts).map(|word| word.trim().trim_matches(['(', ')', '"', ',']));
        words.filter(|word| !word.is_empty()).map(|word| word.replace(',', ".")).collect::<Vec<_>>()
    };
    let by_blanks = parted_by(|letter| letter.is_whitespace() || letter == ';');
    match by_blanks.len() {
        1 if line.contains("\",\"") => {
            line.split("\",\"").map(|word| word.trim_matches('"').replace(',', ".")).collect()
        }
        1 => parted_by(|letter| letter == ','),
        _ => by_blanks,
    }
}

/// Two numbers, or three of which the last is zero.
fn pair(line: &str) -> Option<Xy> {
    let numbers = words(line)
        .iter()
        .map(|word| text::number(word).filter(|value| value.abs() < LARGEST))
        .collect::<Option<Vec<_>>>()?;
    match numbers[..] {
        [x, y] | [x, y, 0.0] => Some([x, y]),
        _ => None,
    }
}

/// The runs of points that lines of words part. A lone pair among the text before or after them all, such as AeroDyn's
/// reference point, belongs to none.
fn tables(source: &Arc<Source>, lines: &[&str]) -> Result<Vec<Vec<Point>>> {
    let pairs: Vec<Option<Xy>> = lines.iter().map(|line| pair(line)).collect();
    let is_run = |two: &[Option<Xy>]| two.iter().all(Option::is_some);
    let (Some(first), Some(last)) = (pairs.windows(2).position(is_run), pairs.windows(2).rposition(is_run)) else {
        return Ok(Vec::new());
    };
    let (mut tables, mut points) = (Vec::new(), Vec::new());
    for (line, pair) in lines[first..last + 2].iter().zip(&pairs[first..]) {
        // Printed tables have dots where a side has no ordinate.
        let is_garbled = |words: Vec<String>| {
            words.iter().take(2).any(|word| text::number(word).is_some())
                && !words.iter().any(|word| word.starts_with(".."))
        };
        match *pair {
            Some(at) => points.push(Point { at, line: source.place_of(line) }),
            None if is_garbled(words(line)) => {
                let error = InputError::new("this line among the points is no pair of numbers");
                return Err(error.at(&source.place_of(line)).help("give x and y, or remove the line"));
            }
            None if line.contains(char::is_alphabetic) && !points.is_empty() => {
                tables.push(std::mem::take(&mut points))
            }
            None => {}
        }
    }
    tables.push(points);
    Ok(tables)
}

/// The number of points after which an outline has come back to the x at which it began, if it does so without a leap.
fn closes_after(points: &[Point]) -> Option<usize> {
    let offset = |place: usize| (points[place].at[0] - points[0].at[0]).abs();
    let mut length: f64 = 0.0;
    for place in 1..points.len() {
        length = length.max(offset(place));
        if place + 1 >= FEWEST_POINTS && offset(place) < CLOSURE * length {
            let end = (place..points.len()).take_while(|&next| offset(next) < CLOSURE * length).last()?;
            return (offset(place - 1) < LEAP * length).then_some(end + 1);
        }
    }
    None
}

/// A section of several elements.
pub struct Elements {
    pub name: String,
    pub count: usize,
    /// 1 or 100 if the points span about that, for a slat and a flap reach beyond the chord; or else their span.
    pub chord: f64,
    /// Where that chord begins.
    pub nose: Xy,
}

impl Elements {
    /// `None` unless the text is that of a file with several.
    pub fn of(source: &Arc<Source>) -> Option<Self> {
        let lines = lines(source);
        let mut points = tables(source, &lines).ok()?.concat();
        let count = element_starts(&points).len();
        points.retain(|point| point.at != NEXT_ELEMENT);
        let span = extent(&points, 0);
        let foremost = points.iter().map(|point| point.at).min_by(|a, b| a[0].total_cmp(&b[0]))?;
        let usual = [1.0, 100.0]
            .into_iter()
            .find(|chord| (0.9..1.5).contains(&(span / chord)) && foremost[0].abs() < 0.3 * chord);
        let (chord, nose) = usual.map_or((span, foremost), |chord| (chord, [0.0; 2]));
        (count > 1).then(|| Self { name: title(lines[0], points.len()).unwrap_or_default(), count, chord, nose })
    }
}

/// The first line of each closed outline, if the points make nothing else.
fn element_starts(points: &[Point]) -> Vec<&Place> {
    let mut starts = Vec::new();
    for mut rest in points.split(|point| point.at == NEXT_ELEMENT) {
        while !rest.is_empty() {
            let is_element = |&count: &usize| extent(&rest[..count], 1) < STEEPEST_ELEMENT * extent(&rest[..count], 0);
            let Some(count) = closes_after(rest).filter(is_element) else { return Vec::new() };
            starts.push(&rest[0].line);
            rest = &rest[count..];
        }
    }
    starts
}

fn check_is_one_element(source: &Source, points: &[Point]) -> Result<()> {
    let starts = element_starts(points);
    let Some(second) = starts.get(1) else { return Ok(()) };
    let cause = format!("`{}` has {} elements, and `aerofoil` takes one only", source.name, starts.len());
    Err(InputError::new(cause).at(second).help("give one element; or give the file as that of a [[mesh.outline]]"))
}

/// All the points; or the one closed table, with a word of that, if the others run along its chord as a camber line does.
fn outline_among(mut tables: Vec<Vec<Point>>) -> (Vec<Point>, Option<String>) {
    let closed: Vec<usize> =
        (0..tables.len()).filter(|&own| closes_after(&tables[own]) == Some(tables[own].len())).collect();
    match closed[..] {
        [own] if tables.len() > 1 && tables.iter().all(|table| extent(table, 0) > LEAP * extent(&tables[own], 0)) => {
            let choice =
                format!("of {} tables, only that from line {} is read", tables.len(), tables[own][0].line.line());
            (tables.swap_remove(own), Some(choice))
        }
        _ => (tables.concat(), None),
    }
}

fn extent(points: &[Point], axis: usize) -> f64 {
    let [low, high] = range(points, axis);
    high - low
}

fn range(points: &[Point], axis: usize) -> [f64; 2] {
    points.iter().fold([f64::MAX, f64::MIN], |[low, high], point| [low.min(point.at[axis]), high.max(point.at[axis])])
}

/// Drops Lednicer's counts, whether or not they are right, and a last point far from the rest.
fn drop_strays(points: &mut Vec<Point>) {
    let is_far = |&Point { at: [x, _], .. }: &Point, rest: &[Point]| {
        let [low, high] = range(rest, 0);
        x > high + (high - low)
    };
    if let Some((last, rest)) = points.split_last()
        && is_far(last, rest)
    {
        points.pop();
    }
    if let Some((first @ Point { at: [upper, lower], .. }, rest)) = points.split_first()
        && (is_far(first, rest)
            || (upper.min(*lower) > 3.0
                && (upper + lower - rest.len() as f64).abs() <= 2.0
                && upper.fract() + lower.fract() == 0.0))
    {
        points.remove(0);
    }
}

/// Drops a first point in the middle of the chord from which the next leaps to an end, as AeroDyn's reference point.
fn drop_pivot(points: &mut Vec<Point>) -> Option<String> {
    let [low, high] = range(points, 0);
    let from_end = |point: &Point| (point.at[0] - low).min(high - point.at[0]) / (high - low);
    let [first, second] = points.first_chunk()?;
    (from_end(first) > 0.1 && from_end(second) < CLOSURE).then(|| {
        format!("the point on line {} is taken for a reference point, and left out", points.remove(0).line.line())
    })
}

/// Joins two sides that run the same way, and starts a loop from the nose at the tail.
fn in_order(mut points: Vec<Point>) -> Vec<Point> {
    let [low, high] = range(&points, 0);
    let along = |point: &Point| (point.at[0] - low) / (high - low);
    let leap = |pair: &[Point]| (along(&pair[1]) - along(&pair[0])).abs() > LEAP;
    // A flat side may be given by its two ends alone, so a leap parts two sides only if the ends are apart too.
    let are_ends_apart = (along(&points[0]) - along(&points[points.len() - 1])).abs() > LEAP;
    if let Some(before) = points.windows(2).position(leap).filter(|_| are_ends_apart) {
        points[before + 1..].reverse();
    }
    if along(&points[0]) < 0.5 && along(&points[points.len() - 1]) < 0.5 {
        let is_hindmost = |point: &Point| along(point) > 1.0 - 1e-4;
        let [first, last] =
            [points.iter().position(is_hindmost), points.iter().rposition(is_hindmost)].map(Option::unwrap_or_default);
        points = points[last..].iter().chain(&points[..=first]).cloned().collect();
    }
    points
}
