//! The vertices, blocks, edges and patches that a `blockMeshDict` lists.

use super::block::{Block, Curves, face_key};
use super::curve::{B_SPLINE, CATMULL_ROM, Curve, STRAIGHT};
use super::grading::Grading;
use crate::import::mesh::patch::Patch;
use crate::import::mesh::solid::{minus, plus, unit};
use rans2d_base::tensor::{dot, norm};
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Values};
use rans2d_mesh::MAX_BLOCKS;
use rans2d_mesh::section::Xyz;

const MAKE_IT: &str = "make the mesh with `blockMesh`, and import the case again";
/// The work for a node of a Bezier curve goes with the square of this.
const MOST_CONTROL_POINTS: usize = 100;

pub struct Dictionary {
    pub points: Vec<Xyz>,
    pub blocks: Vec<Block>,
    pub curves: Curves,
    /// With the [keys](face_key) of its faces. The last patch takes the faces that none lists.
    pub patches: Vec<(Patch, Vec<Vec<usize>>)>,
}

struct Reader<'a> {
    file: &'a Entry,
    points: Vec<Xyz>,
    names: Vec<Option<&'a str>>,
    /// For each vertex, the one that stands for it.
    labels: Vec<usize>,
}

impl Dictionary {
    pub fn read(file: &Entry) -> Result<Self> {
        file.check_is_whole()?;
        let has_faces = |entry: &&Entry| entry.values().list().is_ok_and(|list| !list.is_empty());
        if let Some(entry) = file.get("faces").filter(has_faces).or(file.get("transform")) {
            return Err(entry.error(format!("rans2d does not follow `{}`", entry.key()), MAKE_IT));
        }
        let mut reader = Reader { file, points: Vec::new(), names: Vec::new(), labels: Vec::new() };
        (reader.names, reader.points) =
            file.require("vertices")?.values().each(|values| reader.vertex(values))?.into_iter().unzip();
        reader.labels = (0..reader.points.len()).collect();
        let listed = file.require("blocks")?;
        let mut blocks = listed.values().each(|values| reader.block(values))?;
        if !(1..=MAX_BLOCKS).contains(&blocks.len()) {
            return Err(
                listed.error(format!("there are {} blocks", blocks.len()), format!("give from 1 to {MAX_BLOCKS}"))
            );
        }
        reader.unite(&mut blocks, file.read("mergeType", Entry::word)? == Some("points"));
        let curves = file.read("edges", |edges| edges.values().each(|values| reader.edge(values)))?.unwrap_or_default();
        let mut patches = reader.patches()?;
        let rest = file.get("defaultPatch");
        let word =
            |key, default| Ok(rest.map(|rest| rest.read(key, Entry::word)).transpose()?.flatten().unwrap_or(default));
        let rest: Result<Patch> =
            (|| Ok(Patch::new(word("name", "defaultFaces")?, word("type", "empty")?, rest.unwrap_or(listed))))();
        patches.push((rest?, Vec::new()));
        // The first curve between two vertices counts.
        Ok(Self { points: reader.points, blocks, curves: curves.into_iter().rev().collect(), patches })
    }
}

impl<'a> Reader<'a> {
    fn vertex(&self, values: &mut Values<'a>) -> Result<(Option<&'a str>, Xyz)> {
        let name = if values.accept("name") { values.word() } else { None };
        let (is_projected, _) = (values.accept("project"), values.accept("point"));
        let point = values.vector()?;
        if !is_projected {
            return Ok((name, point));
        }
        let (foot, radius) = self.cylinder(values, point)?;
        Ok((name, plus(foot, radius, unit(minus(point, foot)))))
    }

    /// Of the surface whose name comes next: the place on its axis that is nearest to a `point`, and its radius.
    fn cylinder(&self, values: &mut Values, point: Xyz) -> Result<(Xyz, f64)> {
        let mut names = values.list()?;
        let surface = names.word().filter(|_| names.is_empty()).and_then(|name| self.file.get("geometry")?.get(name));
        let is_cylinder =
            |surface: &&Entry| matches!(surface.read("type", Entry::word), Ok(Some("cylinder" | "searchableCylinder")));
        let unknown = || values.entry.error("rans2d projects only on to one cylinder", MAKE_IT);
        let surface = surface.filter(is_cylinder).ok_or_else(unknown)?;
        let start = surface.require("point1")?.vector()?;
        let axis = unit(minus(surface.require("point2")?.vector()?, start));
        Ok((plus(start, dot(minus(point, start), axis), axis), surface.require("radius")?.number()?))
    }

    fn label(&self, values: &mut Values) -> Result<usize> {
        let (label, given) = match values.word() {
            Some(name) => (self.names.iter().position(|own| *own == Some(name)), name.into()),
            None => values.count().map(|label| (Some(label), label.to_string()))?,
        };
        let missing = || values.entry.error(format!("there is no vertex `{given}`"), "they are numbered from 0");
        label.and_then(|label| self.labels.get(label).copied()).ok_or_else(missing)
    }

    fn block(&self, values: &mut Values) -> Result<Block> {
        if values.accept("name") {
            values.word();
        }
        if !values.accept("hex") {
            return Err(values.expected("blocks such as `hex (0 1 2 3 4 5 6 7) (20 20 1) simpleGrading (1 1 1)`"));
        }
        let vertices = values
            .each(|values| self.label(values))?
            .try_into()
            .map_err(|_| values.expected("8 vertices for a block"))?;
        let zone = values.word().map(String::from);
        let cells: Vec<usize> =
            if values.is_at_number() { (0..3).map(|_| values.count()).collect() } else { values.each(Values::count) }?;
        let cells = <[usize; 3]>::try_from(cells).ok().filter(|cells| !cells.contains(&0));
        let cells = cells.ok_or_else(|| values.expected("3 positive counts of cells for a block"))?;
        values.word();
        let gradings = match &values.each(Grading::read)?[..] {
            [] => vec![Grading::even(); 12],
            given if [1, 3, 12].contains(&given.len()) => {
                (0..12).map(|edge| given[edge * given.len() / 12].clone()).collect()
            }
            _ => return Err(values.expected("3 or 12 gradings for a block")),
        };
        Ok(Block { vertices, cells, gradings, zone })
    }

    /// Vertices in one place are one if they are of one block, as on the axis of a wedge; or `everywhere`.
    fn unite(&mut self, blocks: &mut [Block], everywhere: bool) {
        let size = self.points.iter().map(|&point| norm(minus(point, self.points[0]))).fold(0.0, f64::max);
        let all: Vec<usize> = blocks.iter().flat_map(|block| block.vertices).collect();
        for group in all.chunks(if everywhere { all.len() } else { 8 }) {
            for (place, &vertex) in group.iter().enumerate() {
                let is_same = |other: &&usize| norm(minus(self.points[vertex], self.points[**other])) <= 1e-12 * size;
                let Some(&twin) = group[..place].iter().find(is_same) else { continue };
                let (old, new) = (self.labels[vertex], self.labels[twin]);
                if old != new {
                    self.labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
                }
            }
        }
        blocks.iter_mut().for_each(|block| block.vertices = block.vertices.map(|vertex| self.labels[vertex]));
    }

    fn edge(&self, values: &mut Values) -> Result<([usize; 2], Curve)> {
        let kind = values.word().ok_or_else(|| values.expected("edges such as `arc 0 1 (1 1 0)`"))?;
        let labels = [self.label(values)?, self.label(values)?];
        let ends = labels.map(|label| self.points[label]);
        let through =
            |values: &mut Values| values.each(Values::vector).map(|inner| [&ends[..1], &inner, &ends[1..]].concat());
        let curve = match kind {
            "arc" if values.accept("origin") => {
                let flatness = if values.is_at_number() { values.number()? } else { 1.0 };
                Curve::arc_about(ends, values.vector()?, flatness)
            }
            "arc" if values.is_at_number() => {
                let angle = values.number()?.to_radians();
                Curve::arc_by(ends, values.vector()?, angle)
            }
            "arc" => Curve::arc_through(ends, values.vector()?),
            "project" => Curve::arc_about(ends, self.cylinder(values, ends[0])?.0, 1.0),
            "line" => Curve::spline(ends.into(), &STRAIGHT),
            "polyLine" => Curve::spline(through(values)?, &STRAIGHT),
            "spline" | "simpleSpline" | "polySpline" => Curve::spline(through(values)?, &CATMULL_ROM),
            "BSpline" => Curve::spline(through(values)?, &B_SPLINE),
            "bezier" => Some(through(values)?)
                .filter(|points| points.len() <= MOST_CONTROL_POINTS)
                .map(Curve::Bezier)
                .ok_or_else(|| values.expected(&format!("a Bezier curve at most {MOST_CONTROL_POINTS} points")))?,
            _ => return Err(values.entry.error(format!("rans2d has no edge `{kind}`"), MAKE_IT)),
        };
        // Old splines end with two tangents, which have no effect.
        while { *values }.vector().is_ok() {
            values.vector()?;
        }
        if labels[0] != labels[1] && !curve.at(0.5).iter().all(|part| part.is_finite()) {
            let cause = format!("the `{kind}` from vertex {} to {} has no shape", labels[0], labels[1]);
            return Err(values.entry.error(cause, "the points of an arc must not lie on one line"));
        }
        Ok((labels, curve))
    }

    fn patches(&self) -> Result<Vec<(Patch, Vec<Vec<usize>>)>> {
        let face = |values: &mut Values| values.each(|values| self.label(values)).map(face_key);
        // `patches` is the form of OpenFOAM 1, and goes first.
        if let Some(listed) =
            self.file.get("patches").filter(|own| own.values().list().is_ok_and(|own| !own.is_empty()))
        {
            return listed.values().each(|values| {
                let (kind, name) = values
                    .word()
                    .zip(values.word())
                    .ok_or_else(|| values.expected("a type and a name for each patch"))?;
                Ok((Patch::new(name, kind, listed), values.each(face)?))
            });
        }
        let Some(listed) = self.file.get("boundary") else { return Ok(Vec::new()) };
        let patch =
            |entry: &Entry| Ok((Patch::declared(entry.key(), entry)?, entry.require("faces")?.values().each(face)?));
        if listed.is_dictionary() {
            return listed.entries().iter().map(patch).collect();
        }
        listed.values().each(|values| {
            values.word();
            patch(values.dictionary().ok_or_else(|| values.expected("a name and a dictionary for each patch"))?)
        })
    }
}
