//! The curves in the model space of an ASCII DXF drawing, named by their layers. Text, dimensions and hatches are none.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::Figure;
use super::pen::{Affine, Drawn, Pen};
use rans2d_input::{InputError, Result, Source, text};
use rans2d_mesh::plane::{self, add, between, left_of, scale, subtract};
use rans2d_mesh::{Curve, Xy};

/// How deep blocks may lie within blocks, and how many entities they may come to.
const MAX_DEPTH: usize = 16;
const MAX_ENTITIES: usize = if cfg!(fuzzing) { 10_000 } else { 1_000_000 };
const MAX_DEGREE: usize = 15;

/// What lies from one group of code 0 to the next.
struct Record<'a> {
    kind: &'a str,
    groups: Vec<(u16, &'a str)>,
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    records: &'a [Record<'a>],
    /// Where each block starts among the records.
    blocks: Vec<usize>,
    /// Those that are frozen or switched off.
    hidden_layers: Vec<&'a str>,
    figures: Vec<Figure>,
    entities: usize,
}

pub fn parse(source: &Arc<Source>) -> Result<Vec<Figure>> {
    let records = records(source)?;
    let is_hidden = |layer: &&Record| layer.kind == "LAYER" && (layer.has_flag(1) || layer.text(62).starts_with('-'));
    let hidden_layers = records.iter().filter(is_hidden).map(|layer| layer.text(2)).collect();
    let blocks = (0..records.len()).filter(|&record| records[record].kind == "BLOCK").take(10_000).collect();
    let start = records.iter().position(|record| record.kind == "SECTION" && record.text(2) == "ENTITIES");
    let mut reader = Reader { source, records: &records, blocks, hidden_layers, figures: Vec::new(), entities: 0 };
    start.map_or(Ok(()), |start| reader.draw_from(start + 1, Affine::NONE, "0", 0))?;
    Ok(reader.figures)
}

fn records(source: &Arc<Source>) -> Result<Vec<Record<'_>>> {
    let (mut records, mut lines) = (Vec::new(), source.text.lines().map(str::trim));
    while let Some(line) = lines.find(|line| !line.is_empty()) {
        let (Ok(code), Some(value)) = (line.parse::<u16>(), lines.next()) else {
            let error = InputError::new("a group code and its value should stand here").at(&source.place_of(line));
            return Err(error.help("the drawing is damaged or cut short: save it again, as ASCII DXF"));
        };
        match (code, records.last_mut()) {
            (0, _) if value == "EOF" => break,
            (0, _) => records.push(Record { kind: value, groups: Vec::new() }),
            (_, Some(record)) => record.groups.push((code, value)),
            _ => {}
        }
    }
    Ok(records)
}

impl<'a> Reader<'a> {
    /// Draws the entities up to the end of their section or block. Those on layer 0 take the `outer` layer.
    fn draw_from(&mut self, first: usize, frame: Affine, outer: &'a str, depth: usize) -> Result<()> {
        for (place, record) in self.records.iter().enumerate().skip(first) {
            let (source, layer) =
                (self.source, Some(record.text(8)).filter(|own| !["", "0"].contains(own)).unwrap_or(outer));
            let refusal = |cause: String| {
                InputError::new(cause)
                    .at(&source.place_of(record.kind))
                    .help("mend or remove it, and save the drawing again")
            };
            self.entities += 1;
            if depth > MAX_DEPTH || self.entities > MAX_ENTITIES {
                return Err(refusal(format!(
                    "the drawing passes the limit of {MAX_ENTITIES} entities, in blocks {MAX_DEPTH} deep"
                )));
            }
            match record.kind {
                "ENDSEC" | "ENDBLK" => return Ok(()),
                // In paper space, invisible, or on the layer that holds the points of dimensions.
                _ if record.text(67) == "1" || record.text(60) == "1" || layer.eq_ignore_ascii_case("defpoints") => {}
                _ if self.hidden_layers.contains(&layer) => {}
                "INSERT" => {
                    let block =
                        self.blocks.iter().copied().find(|&block| self.records[block].text(2) == record.text(2));
                    let block = block.ok_or_else(|| refusal(format!("there is no block `{}`", record.text(2))))?;
                    for inner in record.insertions(&self.records[block]).map_err(refusal)? {
                        self.draw_from(block + 1, frame.after(inner), layer, depth + 1)?;
                    }
                }
                _ => {
                    let names = [layer].into_iter().filter(|&layer| layer != "0").map(String::from).collect();
                    record
                        .draw(&self.records[place + 1..], Pen { figures: &mut self.figures, frame, names })
                        .map_err(refusal)?;
                }
            }
        }
        Err(InputError::new(format!("`{}` ends within its entities", self.source.name))
            .help("the drawing is cut short: save it again"))
    }
}

type Read<T> = std::result::Result<T, String>;

fn number(word: &str) -> Read<f64> {
    text::number(word).ok_or_else(|| format!("this entity has `{word}` in place of a number"))
}

impl<'a> Record<'a> {
    fn text(&self, code: u16) -> &'a str {
        self.groups.iter().find(|group| group.0 == code).map_or("", |group| group.1)
    }

    fn has_flag(&self, flags: u32) -> bool {
        self.text(70).parse::<u32>().is_ok_and(|own| own & flags != 0)
    }

    fn numbers(&self, code: u16) -> Read<Vec<f64>> {
        self.groups.iter().filter(|group| group.0 == code).map(|group| number(group.1)).collect()
    }

    fn number(&self, code: u16, default: f64) -> Read<f64> {
        Ok(self.numbers(code)?.first().copied().unwrap_or(default))
    }

    fn points(&self, code: u16) -> Read<Vec<Xy>> {
        Ok(self.numbers(code)?.into_iter().zip(self.numbers(code + 10)?).map(Xy::from).collect())
    }

    fn point(&self, code: u16) -> Read<Xy> {
        self.points(code)?.first().copied().ok_or_else(|| format!("this {} lacks a point", self.kind))
    }

    /// The axes of an entity that is seen from below are mirrored in x.
    fn own_axes(&self) -> Read<Affine> {
        if self.number(210, 0.0)?.hypot(self.number(220, 0.0)?) > 1e-6 {
            return Err(format!("this {} does not lie in the x-y plane", self.kind));
        }
        Ok(Affine::scaling([self.number(230, 1.0)?.signum(), 1.0]))
    }

    /// Where an INSERT puts its `block`: once, or in rows and columns.
    fn insertions(&self, block: &Self) -> Read<Vec<Affine>> {
        let placed = self.own_axes()?.after(Affine::shift(self.point(10)?)).after(Affine::turn(self.number(50, 0.0)?));
        let base = Affine::shift(scale(block.point(10).unwrap_or_default(), -1.0));
        let sized = Affine::scaling([self.number(41, 1.0)?, self.number(42, 1.0)?]).after(base);
        let [columns, rows] =
            [self.number(70, 1.0)?, self.number(71, 1.0)?].map(|count| count.clamp(1.0, 1e6) as usize);
        let pitch = [self.number(44, 0.0)?, self.number(45, 0.0)?];
        let shift =
            |copy: usize| Affine::shift([(copy % columns) as f64 * pitch[0], (copy / columns) as f64 * pitch[1]]);
        Ok((0..(columns * rows).min(MAX_ENTITIES)).map(|copy| placed.after(shift(copy)).after(sized)).collect())
    }

    /// `following` are the records after it, which hold the vertices of a POLYLINE.
    fn draw(&self, following: &[Self], mut pen: Pen) -> Drawn {
        let sweep = |from: f64, to: f64| Some((to - from).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-9).unwrap_or(TAU);
        if ["ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE"].contains(&self.kind) {
            pen.frame = pen.frame.after(self.own_axes()?);
        }
        match self.kind {
            "LINE" => pen.line(self.point(10)?, self.point(11)?),
            "ARC" | "CIRCLE" => {
                let [from, to] = [self.number(50, 0.0)?, self.number(51, 0.0)?].map(f64::to_radians);
                let shape = Affine::shift(self.point(10)?).after(Affine::scaling([self.number(40, 0.0)?; 2]));
                pen.ellipse(shape, from, sweep(from, to))
            }
            "ELLIPSE" => {
                let (major, from) = (self.point(11)?, self.number(41, 0.0)?);
                let minor = scale(left_of(major), self.number(40, 1.0)? * self.own_axes()?.0[0][0]);
                pen.ellipse(Affine([major, minor, self.point(10)?]), from, sweep(from, self.number(42, TAU)?))
            }
            "LWPOLYLINE" => self.draw_polyline(self.vertices()?, pen),
            // With these flags it is a surface, and a vertex with the first is a control point of a fitted spline.
            "POLYLINE" if !self.has_flag(16 | 64) => {
                let records =
                    following.iter().take_while(|record| record.kind == "VERTEX").filter(|vertex| !vertex.has_flag(16));
                self.draw_polyline(records.map(Self::vertices).collect::<Read<Vec<_>>>()?.concat(), pen)
            }
            "SPLINE" => self.draw_spline(pen),
            _ => Ok(()),
        }
    }

    /// Each point, with the bulge of the piece that leaves it: the tangent of a quarter of its turn.
    fn vertices(&self) -> Read<Vec<(Xy, f64)>> {
        let mut vertices: Vec<(Xy, f64)> = Vec::new();
        for &(code, word) in &self.groups {
            match (code, vertices.last_mut()) {
                (10, _) => vertices.push(([number(word)?, 0.0], 0.0)),
                (20, Some(vertex)) => vertex.0[1] = number(word)?,
                (42, Some(vertex)) => vertex.1 = number(word)?,
                _ => {}
            }
        }
        Ok(vertices)
    }

    fn draw_polyline(&self, mut vertices: Vec<(Xy, f64)>, mut pen: Pen) -> Drawn {
        vertices.extend(vertices.first().copied().filter(|_| self.has_flag(1)));
        vertices.windows(2).try_for_each(|ends| match (ends[0], ends[1].0) {
            ((from, bulge), to) if bulge.abs() < 1e-7 => pen.line(from, to),
            ((from, bulge), to) => {
                let centre =
                    add(between(from, to, 0.5), scale(left_of(subtract(to, from)), 0.25 * (1.0 / bulge - bulge)));
                let radius = subtract(from, centre);
                pen.ellipse(Affine([radius, left_of(radius), centre]), 0.0, 4.0 * bulge.atan())
            }
        })
    }

    /// A rational B-spline, span by span; or else a spline through its fit points.
    fn draw_spline(&self, mut pen: Pen) -> Drawn {
        let (controls, knots, weights) = (self.points(10)?, self.numbers(40)?, self.numbers(41)?);
        if controls.is_empty() {
            let mut points: Vec<Xy> = self.points(11)?.into_iter().map(|point| pen.frame.of(point)).collect();
            points.extend(points.first().copied().filter(|_| self.has_flag(1)));
            points.dedup_by(|a, b| plane::distance(*a, *b) == 0.0);
            return if points.len() > 1 { pen.put(Curve::spline(points)) } else { Ok(()) };
        }
        let degree = self.number(71, 3.0)? as usize;
        if !(1..=MAX_DEGREE.min(controls.len() - 1)).contains(&degree)
            || knots.len() != controls.len() + degree + 1
            || !knots.is_sorted()
        {
            return Err("the degree, the knots and the control points of this SPLINE do not fit together".into());
        }
        for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
            let weighted = |point: usize| {
                let weight = weights.get(point).copied().unwrap_or(1.0);
                (scale(controls[point], weight), weight)
            };
            let (points, knots): (Vec<_>, Vec<f64>) =
                ((span - degree..=span).map(weighted).collect(), knots[span + 1 - degree..=span + degree].into());
            pen.trace(64, move |share| de_boor(points.clone(), &knots, share))?;
        }
        Ok(())
    }
}

/// The point at a share of one span, from the weighted control points and the knots that act on it.
fn de_boor(mut points: Vec<(Xy, f64)>, knots: &[f64], share: f64) -> Xy {
    let (degree, mix) = (points.len() - 1, crate::table::mix);
    let parameter = mix(knots[degree - 1], knots[degree], share);
    for level in 1..=degree {
        for n in (level..=degree).rev() {
            let along = (parameter - knots[n - 1]) / (knots[n + degree - level] - knots[n - 1]);
            points[n] = (between(points[n - 1].0, points[n].0, along), mix(points[n - 1].1, points[n].1, along));
        }
    }
    scale(points[degree].0, 1.0 / points[degree].1)
}
