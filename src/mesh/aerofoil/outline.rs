//! The two sides of an aerofoil: checked, mended and smooth.

use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

use super::coordinates::{self, Coordinates, Point};
use super::spline;
use crate::Xy;
use crate::plane::{add, between, cross, distance, scale, subtract};
use rans2d_input::{InputError, Result, Source};

pub const SIDES: [&str; 2] = ["upper", "lower"];

/// About so many points stand for each side.
pub(super) const POINTS: usize = 2000;

// The lengths below are in chords.
/// Points that are nearer count as one.
const SAME_POINT: f64 = 2e-6;
/// A side that ends further short of the other is not whole.
const MOST_SHORTFALL: f64 = 0.03;
/// A base that is thinner is closed.
const THINNEST_BASE: f64 = 2e-4;
/// Crossed sides are parted to this thickness, if they cross by no more than the next.
const LEAST_THICKNESS: f64 = 2e-4;
const DEEPEST_CROSSING: f64 = 3e-3;
/// No ellipse that is thicker is taken for an aerofoil, nor any shape of as much area.
const MOST_THICKNESS: f64 = 0.8;

/// Its chord is 1, and lies along the x axis of its coordinates.
#[derive(Clone, Debug)]
pub struct Aerofoil {
    pub name: String,
    /// The upper and the lower side, each from the nose. They end at the same point unless the edge is blunt.
    pub(super) sides: [Vec<Xy>; 2],
    /// What was changed of the given shape, or guessed, in words for the user.
    pub repairs: Vec<String>,
}

impl Aerofoil {
    /// From the text of a file of coordinates.
    pub fn parse(source: &Arc<Source>) -> Result<Self> {
        let Coordinates { title, mut points, doubts: mut repairs } = coordinates::parse(source)?;
        repairs.extend(to_unit_chord(&mut points)?);
        points.dedup_by(|next, point| distance(point.at, next.at) < SAME_POINT);
        let area: f64 = (0..points.len()).map(|n| cross(points[n].at, points[(n + 1) % points.len()].at)).sum();
        if area < 0.0 {
            points.reverse();
        }
        let nose = foremost(points.iter().map(|point| point.at));
        let mut sides = [points[..=nose].iter().rev().cloned().collect(), points[nose..].to_vec()];
        check_sides(&sides)?;
        check_is_slender(source, 0.5 * area.abs())?;
        repairs.extend(trim_base(&mut sides));
        repairs.extend(lengthen(&mut sides));

        let given: Vec<Xy> = sides[0].iter().rev().chain(&sides[1][1..]).map(|point| point.at).collect();
        let smooth = spline::through(&given, sides[0].len() - 1, 2 * POINTS);
        let nose = foremost(smooth.iter().copied()).clamp(1, smooth.len() - 2);
        let mut smooth = [smooth[..=nose].iter().rev().copied().collect(), smooth[nose..].to_vec()];
        close_thin_base(&mut smooth);
        let parted = part_crossed_sides(&mut smooth).map_err(|[x, depth]| {
            let nearest = points.iter().min_by(|a, b| (a.at[0] - x).abs().total_cmp(&(b.at[0] - x).abs()));
            let error =
                InputError::new(format!("the sides cross by {:.2} % of the chord at x/c = {x:.3}", 100.0 * depth));
            nearest.into_iter().fold(error, |error, point| error.at(&point.line)).help("mend the points there")
        })?;
        repairs.extend(parted);
        Ok(Self { name: title.unwrap_or_default(), sides: smooth, repairs })
    }

    /// Its points from the trailing edge over the upper side, round the nose and back.
    pub fn contour(&self) -> Vec<Xy> {
        self.sides[0].iter().rev().chain(&self.sides[1][1..]).copied().collect()
    }

    /// The height of a blunt trailing edge.
    pub(super) fn base(&self) -> Option<f64> {
        let [upper, lower] = self.sides.each_ref().map(|side| side[side.len() - 1]);
        Some(distance(upper, lower)).filter(|&height| height > SAME_POINT)
    }
}

fn foremost(points: impl Iterator<Item = Xy>) -> usize {
    points.enumerate().min_by(|a, b| a.1[0].total_cmp(&b.1[0])).map_or(0, |(place, _)| place)
}

/// Coordinates that run from about 0 to about 1 stay as they are.
fn to_unit_chord(points: &mut [Point]) -> Result<Option<String>> {
    let [nose, tail] = [1.0, -1.0].map(|sign| points[foremost(points.iter().map(|point| scale(point.at, sign)))].at);
    let chord = tail[0] - nose[0];
    if let Some(point) = points.iter().find(|point| (point.at[1] - nose[1]).abs() >= 0.9 * chord) {
        let error = InputError::new("this is no aerofoil: the shape is about as high as it is long, or higher");
        return Err(error
            .at(&point.line)
            .help("give both sides of a section, with x along the chord in the first column"));
    }
    let is_unit = |chord: f64| (chord - 1.0).abs() < 0.005;
    let size = [1.0, 100.0].into_iter().find(|size| is_unit(chord / size)).unwrap_or(chord);
    let origin = if nose[0].abs() < 0.005 * size && nose[1].abs() < 0.2 * size { [0.0; 2] } else { nose };
    points.iter_mut().for_each(|point| point.at = scale(subtract(point.at, origin), 1.0 / size));
    Ok((size == chord && size != 1.0 && size != 100.0).then(|| format!("the chord of {} is scaled to 1", chord as f32)))
}

/// The grid is made for a wake that leaves a trailing edge, which a body like the round root of a blade lacks.
fn check_is_slender(source: &Source, area: f64) -> Result<()> {
    if area < FRAC_PI_4 * MOST_THICKNESS {
        return Ok(());
    }
    let cause = format!("`{}` is no aerofoil but a bluff body, about as thick as it is long", source.name);
    Err(InputError::new(cause).help("draw an O grid round it with [[mesh.block]], or mesh it in Gmsh"))
}

/// Each side must run from the nose to the trailing edge without turning back.
fn check_sides(sides: &[Vec<Point>; 2]) -> Result<()> {
    for (side, name) in sides.iter().zip(["upper", "lower"]) {
        let Point { at: [x, _], line } = &side[side.len() - 1];
        let mut hindmost = f64::MIN;
        for point in side {
            hindmost = hindmost.max(point.at[0]);
            if point.at[0] < hindmost - 0.01 {
                let error =
                    InputError::new(format!("the {name} side turns back at x/c = {hindmost:.3}")).at(&point.line);
                return Err(error.help("give one closed section, with its points in order"));
            }
        }
        if *x < 1.0 - MOST_SHORTFALL {
            let error = InputError::new(format!("the {name} side stops at x/c = {:.3}", x.abs())).at(line);
            return Err(error.help("give both sides, each as far as the trailing edge"));
        }
    }
    Ok(())
}

/// Takes off each side the steep part at its end, which belongs to the base of a blunt edge.
fn trim_base(sides: &mut [Vec<Point>; 2]) -> Option<String> {
    let mut cut: f64 = 0.0;
    for side in sides {
        let is_base = |ends: &[Point]| {
            let [run, rise] = subtract(ends[1].at, ends[0].at);
            ends[0].at[0] > 1.0 - MOST_SHORTFALL && rise.abs() > 2.0 * run
        };
        if let Some(corner) = side.windows(2).position(is_base) {
            cut = cut.max(side[side.len() - 1].at[0] - side[corner].at[0]);
            side.truncate(corner + 1);
        }
    }
    (cut > 1e-3)
        .then(|| format!("the rounded trailing edge is cut square, {:.1} % of the chord from its end", 100.0 * cut))
}

/// Carries a side that stops short on to the end of the other.
fn lengthen(sides: &mut [Vec<Point>; 2]) -> Option<String> {
    let [upper, lower] = sides.each_ref().map(|side| side[side.len() - 1].clone());
    let [run, rise] = subtract(upper.at, lower.at);
    (run.abs() > THINNEST_BASE.max(1.5 * rise.abs())).then(|| {
        let (short, name, end) = if run > 0.0 { (1, "lower", upper) } else { (0, "upper", lower) };
        sides[short].push(end);
        format!("the {name} side is carried on by {:.2} % of the chord, to the end of the other", 100.0 * run.abs())
    })
}

/// Also one whose ends have crossed. The change fades towards the nose.
fn close_thin_base(sides: &mut [Vec<Xy>; 2]) {
    let [upper, lower] = sides.each_ref().map(|side| side[side.len() - 1]);
    if (-DEEPEST_CROSSING..THINNEST_BASE).contains(&(upper[1] - lower[1])) {
        let edge = between(upper, lower, 0.5);
        for (side, end) in sides.iter_mut().zip([upper, lower]) {
            side.iter_mut()
                .for_each(|point| *point = add(*point, scale(subtract(edge, end), (point[0] / end[0]).powi(8))));
            side.pop();
            side.push(edge);
        }
    }
}

/// The y of a side at this x.
pub(super) fn height(side: &[Xy], x: f64) -> f64 {
    let next = side.partition_point(|point| point[0] < x).clamp(1, side.len() - 1);
    let [before, after] = [side[next - 1], side[next]];
    if after[0] > before[0] { between(before, after, (x - before[0]) / (after[0] - before[0]))[1] } else { after[1] }
}

/// The error is the x and the depth of a crossing that is too deep.
fn part_crossed_sides(sides: &mut [Vec<Xy>; 2]) -> std::result::Result<Option<String>, [f64; 2]> {
    let given = sides.clone();
    let [nose, tail] = [given[0][0][0], given.iter().map(|side| side[side.len() - 1][0]).fold(f64::MAX, f64::min)];
    let mut deepest = [0.0; 2];
    for (side, outwards) in sides.iter_mut().zip([0.5, -0.5]) {
        for [x, y] in side.iter_mut().filter(|[x, _]| (nose..=tail).contains(x)) {
            let thickness = height(&given[0], *x) - height(&given[1], *x);
            let least = LEAST_THICKNESS * ((*x - nose).min(tail - *x) / 0.05).min(1.0);
            *y += outwards * (least - thickness).max(0.0);
            deepest = if -thickness > deepest[1] { [*x, -thickness] } else { deepest };
        }
    }
    let [x, depth] = deepest;
    if depth > DEEPEST_CROSSING {
        return Err(deepest);
    }
    Ok((depth > 1e-5)
        .then(|| format!("the sides cross by {:.3} % of the chord at x/c = {x:.3}, and are parted", 100.0 * depth)))
}
