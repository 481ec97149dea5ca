//! Cells in one plane of space, and the layer that `extrudeMesh` makes of them.

use std::collections::{HashMap, HashSet};

use super::patch::Patch;
use super::plane_mesh::PlaneMesh;
use super::solid::{Solid, cross, minus, plus, turned, unit};
use rans2d_base::tensor::norm;
use rans2d_input::Result;
use rans2d_input::foam::Entry;
use rans2d_mesh::section::{Xyz, extent};
use rans2d_mesh::unstructured::poly_mesh::Face;

/// The names of a front and a back that the case does not know.
pub const PLANES: [&str; 2] = ["front of the layer", "back of the layer"];
/// A node lies in a plane within this share of the depth, and two planes have one area within it.
const FLAT: f64 = 1e-3;

pub struct Sheet {
    pub points: Vec<Xyz>,
    /// They run counter-clockwise round its normal.
    pub cells: Vec<Vec<u32>>,
    /// Each edge runs as its cell does.
    pub sides: Vec<(Patch, Vec<[u32; 2]>)>,
    /// What an error in the mesh points at.
    pub source: Entry,
}

#[derive(Clone, Copy)]
pub enum Sweep {
    /// So far along the normal.
    Straight(f64),
    /// By half the angle to each side.
    Round { origin: Xyz, axis: Xyz, angle: f64 },
}

/// What an `extrudeMeshDict` asks for.
pub struct Extrusion {
    /// The case whose mesh is extruded, as a prefix of paths in this one.
    pub folder: String,
    /// Names the patches of that mesh which become the cells.
    pub patches: Entry,
    pub sweep: Sweep,
    /// Those of the front and the back.
    pub names: [String; 2],
}

impl Extrusion {
    /// `has_empty` is whether the conditions leave a direction out, which may then have several layers.
    pub fn read(file: &Entry, has_empty: bool) -> Result<Self> {
        let refusal = |entry: &Entry| {
            let remedy = "rans2d extrudes a `patch` by one layer, straight or as a wedge: make the mesh with OpenFOAM";
            Err(entry.error(format!("rans2d cannot follow this `{}` of `extrudeMesh`", entry.key()), remedy))
        };
        let (from, model) = (file.require("constructFrom")?, file.require("extrudeModel")?);
        if from.word()? != "patch" {
            return refusal(from);
        }
        let kind = model.word()?;
        let given =
            file.coefficients(if kind == "wedge" && file.get("sectorCoeffs").is_some() { "sector" } else { kind });
        let layers = given.get("nLayers").or(file.get("nLayers")).filter(|_| !["wedge", "plane"].contains(&kind));
        if let Some(layers) = layers.filter(|layers| !has_empty && layers.count().ok() != Some(1)) {
            return refusal(layers);
        }
        let sweep = match kind {
            "linearNormal" | "linearDirection" | "plane" => {
                let is_flipped = file.read("flipNormals", Entry::flag)? == Some(true);
                let thickness = given.get("thickness").map_or_else(|| file.require("thickness"), Ok)?.number()?;
                Sweep::Straight(if is_flipped { -thickness } else { thickness })
            }
            "wedge" | "sector" => Sweep::Round {
                origin: given.require_any(&["axisPt", "point"])?.vector()?,
                axis: unit(given.require("axis")?.vector()?),
                angle: given.require("angle")?.number()?.to_radians(),
            },
            _ => return refusal(model),
        };
        let source = file.require("sourceCase")?.word()?;
        let folder = ["${FOAM_CASE}", "$FOAM_CASE", "<case>"]
            .iter()
            .fold(source.into(), |own: String, tag| own.replace(tag, "."));
        let patches = file.require("sourcePatches")?;
        let front = patches.words().first().map_or("front", |name| name).to_owned();
        let back = file.read("exposedPatchName", Entry::word)?.unwrap_or("back").to_owned();
        let folder = match folder.trim_end_matches('/') {
            "." | "" => String::new(),
            _ if cfg!(fuzzing) => String::new(),
            other => format!("{other}/"),
        };
        Ok(Self { folder, patches: patches.clone(), sweep, names: [front, back] })
    }
}

impl Sheet {
    /// The faces that `is_cell` selects, if there are any. Each edge of their rim belongs to the patch beyond it.
    pub fn of_faces(solid: &Solid, is_cell: &dyn Fn(&Patch, &Face) -> bool) -> Option<Self> {
        let faces =
            solid.patches.iter().flat_map(|(patch, faces)| faces.iter().filter(move |face| is_cell(patch, face)));
        let cells: Vec<Vec<u32>> = faces.map(|face| face.nodes.clone()).collect();
        let edges: HashSet<[u32; 2]> = cells.iter().flat_map(|cell| PlaneMesh::edges_of(cell)).collect();
        let side = |(patch, faces): &(Patch, Vec<Face>)| {
            let beyond =
                faces.iter().filter(|face| !is_cell(patch, face)).flat_map(|face| PlaneMesh::edges_of(&face.nodes));
            (patch.clone(), beyond.map(|[from, to]| [to, from]).filter(|edge| edges.contains(edge)).collect())
        };
        let sides = solid.patches.iter().map(side).collect();
        (!cells.is_empty()).then(|| Self { points: solid.points.clone(), cells, sides, source: solid.source.clone() })
    }

    /// One layer in place of several between flat `empty` patches, as snappyHexMesh leaves where it refines. None unless
    /// the mesh has several, and each of its other patches reaches both planes.
    pub fn single_layer(solid: &Solid) -> Option<Solid> {
        let planes = solid.patches.iter().filter(|own| own.0.kind == "empty").flat_map(|own| &own.1);
        let span = |nodes: &[u32], axis: usize| extent(nodes.iter().map(|&node| solid.points[node as usize][axis]));
        let (axis, [low, high]) = (0..3).find_map(|axis| {
            let [low, high] = extent(solid.points.iter().map(|point| point[axis]));
            let is_flat = |[from, to]: [f64; 2]| (to - low).min(high - from) < FLAT * (high - low);
            planes.clone().all(|face| is_flat(span(&face.nodes, axis))).then_some((axis, [low, high]))
        })?;
        let is_between = |point: &Xyz| (point[axis] - low).min(high - point[axis]) > FLAT * (high - low);
        let [front, back] = [true, false].map(|is_low| {
            Self::of_faces(solid, &|patch, face| {
                patch.kind == "empty" && (span(&face.nodes, axis)[0] < 0.5 * (low + high)) == is_low
            })
        });
        let reaches = |sheet: &Self| {
            let mut sides = solid.patches.iter().zip(&sheet.sides);
            sides.all(|((patch, faces), side)| patch.kind == "empty" || faces.is_empty() || !side.1.is_empty())
        };
        let (front, back) = front.filter(reaches).zip(back.filter(reaches))?;
        let is_prism = (norm(front.area()) / norm(back.area()) - 1.0).abs() < FLAT;
        (is_prism && solid.points.iter().any(is_between)).then(|| front.extruded(Sweep::Straight(low - high), PLANES))
    }

    /// As a vector along its normal.
    fn area(&self) -> Xyz {
        let edges = self.cells.iter().flat_map(|cell| PlaneMesh::edges_of(cell));
        let ends = edges.map(|edge| edge.map(|node| self.points[node as usize]));
        ends.fold([0.0; 3], |sum, [from, to]| plus(sum, 0.5, cross(from, to)))
    }

    /// `names` are those of the front and the back.
    pub fn extruded(self, sweep: Sweep, names: [&str; 2]) -> Solid {
        let normal = unit(self.area());
        let moved = |point: Xyz, layer: f64| match sweep {
            Sweep::Straight(thickness) => plus(point, layer * thickness, normal),
            Sweep::Round { origin, axis, angle } => {
                plus(origin, 1.0, turned(minus(point, origin), axis, (layer - 0.5) * angle))
            }
        };
        let (mut points, mut labels) = (Vec::new(), HashMap::new());
        let mut label = |node: u32, layer: u8| {
            *labels.entry((node, layer)).or_insert_with(|| {
                points.push(moved(self.points[node as usize], layer.into()));
                points.len() as u32 - 1
            })
        };
        let kind = if let Sweep::Straight(_) = sweep { "empty" } else { "wedge" };
        let mut patches = Vec::new();
        for (name, layer) in names.into_iter().zip([1, 0]) {
            let face = |(cell, corners): (u32, &Vec<u32>)| {
                let mut nodes: Vec<u32> = corners.iter().map(|&node| label(node, layer)).collect();
                nodes[..if layer == 0 { corners.len() } else { 0 }].reverse();
                Face { nodes, cell }
            };
            patches.push((Patch::new(name, kind, &self.source), (0..).zip(&self.cells).map(face).collect()));
        }
        for (patch, edges) in
            self.sides.into_iter().filter(|side| !side.1.is_empty() || !names.contains(&&*side.0.name))
        {
            let face = |[from, to]: [u32; 2]| Face {
                nodes: vec![label(from, 0), label(to, 0), label(to, 1), label(from, 1)],
                cell: 0,
            };
            patches.push((patch, edges.into_iter().map(face).collect()));
        }
        Solid { points, patches, zones: Vec::new(), source: self.source }
    }
}
