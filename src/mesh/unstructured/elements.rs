//! Lines, faces and solids in space, as files list them, and the quadrilaterals that they stand for.

use std::collections::{BTreeMap, BTreeSet};

use super::quads::Quads;
use crate::section::{Layer, Section, Xyz, extent};
use crate::{MAX_CELLS, Xy, plane};
use rans2d_base::order::Order;
use rans2d_input::{InputError, Result};

/// The name of the sides that lie on the axis of a wedge, which has no faces there.
pub const AXIS: &str = "axis";

/// The faces of solids, whose corners Gmsh and VTK number alike.
const TETRAHEDRON: &[&[usize]] = &[&[0, 1, 2], &[0, 1, 3], &[1, 2, 3], &[0, 2, 3]];
const PYRAMID: &[&[usize]] = &[&[0, 1, 2, 3], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]];
const PRISM: &[&[usize]] = &[&[0, 1, 2], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]];
const HEXAHEDRON: &[&[usize]] =
    &[&[0, 1, 2, 3], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]];

#[derive(Default)]
struct Polygons {
    corners: Vec<u32>,
    /// For each polygon, where its corners end, and its name.
    ends: Vec<(usize, Option<u32>)>,
}

impl Polygons {
    fn push(&mut self, corners: impl IntoIterator<Item = u32>, name: Option<u32>) {
        self.corners.extend(corners);
        self.ends.push((self.corners.len(), name));
    }

    fn iter(&self) -> impl Iterator<Item = (&[u32], Option<u32>)> {
        self.ends.iter().scan(0, |start, &(end, name)| Some((&self.corners[std::mem::replace(start, end)..end], name)))
    }
}

/// The elements of the highest dimension are the cells, and those of the next give the boundaries their names.
#[derive(Default)]
pub struct Elements {
    pub points: Vec<Xyz>,
    /// The coordinate that runs across the plane, if the file says so. A mesh of one row of cells needs it.
    pub normal: Option<usize>,
    names: BTreeMap<String, u32>,
    lines: Polygons,
    faces: Polygons,
    faces_of_solids: Polygons,
}

/// What a mesh in space comes to in the plane.
pub struct Flattened {
    pub quads: Quads,
    pub section: Section,
    /// The names that have faces in the front or the back plane.
    pub names_in_planes: BTreeSet<String>,
}

/// The boundary of a mesh in the plane.
pub struct Border {
    pub points: Vec<Xy>,
    /// The ends of each edge, and its name.
    pub edges: Vec<([u32; 2], Option<String>)>,
    pub is_wedge: bool,
}

impl Elements {
    /// The number by which [`Self::add`] knows this name.
    pub fn name(&mut self, name: &str) -> u32 {
        let next = self.names.len() as u32;
        *self.names.entry(name.into()).or_insert(next)
    }

    /// Points, and solids of other shapes than the four usual ones, add nothing.
    pub fn add(&mut self, dimension: usize, corners: &[u32], name: Option<u32>) {
        let faces = match (dimension, corners.len()) {
            (1, _) => return corners.windows(2).for_each(|ends| self.lines.push(ends.iter().copied(), name)),
            (2, _) => return self.faces.push(corners.iter().copied(), name),
            (3, 4) => TETRAHEDRON,
            (3, 5) => PYRAMID,
            (3, 6) => PRISM,
            (3, 8) => HEXAHEDRON,
            _ => return,
        };
        faces.iter().for_each(|face| self.faces_of_solids.push(face.iter().map(|&corner| corners[corner]), None));
    }

    /// For a mesh that lists the faces of its solids, and not the solids.
    pub fn add_face_of_solid(&mut self, corners: &[u32]) {
        self.faces_of_solids.push(corners.iter().copied(), None);
    }

    /// The cells are the faces in the front plane. Errors call the mesh `file`.
    pub fn flatten(&self, file: &str) -> Result<Flattened> {
        let (mut flattened, cells) = self.in_plane(file)?;
        flattened.quads.cells = only_quadrilaterals(file, cells, &flattened.quads)?;
        Ok(flattened)
    }

    /// The edges that have a cell of any shape on one side only, and those inside whose name `is_wanted`.
    pub fn border(&self, file: &str, is_wanted: &dyn Fn(&str) -> bool) -> Result<Border> {
        let (Flattened { quads, section, .. }, cells) = self.in_plane(file)?;
        let key = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
        let mut all: Vec<[u32; 2]> = cells.iter().flat_map(|cell| edges(cell)).map(key).collect();
        all.sort_unstable();
        let lone = all.chunk_by(|a, b| a == b).filter(|same| same.len() == 1);
        let mut names: BTreeMap<[u32; 2], Option<&str>> = lone.map(|same| (same[0], None)).collect();
        for &(ends, name) in &quads.named_edges {
            let name = quads.names[name as usize].as_str();
            if is_wanted(name) || names.get(&key(ends)) == Some(&None) {
                names.insert(key(ends), Some(name));
            }
        }
        let edges = names.into_iter().map(|(ends, name)| (ends, name.map(String::from))).collect();
        Ok(Border { points: quads.points, edges, is_wedge: section.is_wedge() })
    }

    /// All of [`Self::flatten`] but its cells, and the corners of those.
    fn in_plane(&self, file: &str) -> Result<(Flattened, Vec<&[u32]>)> {
        let is_solid = !self.faces_of_solids.ends.is_empty();
        let (cells, named) = if is_solid { (&self.faces_of_solids, &self.faces) } else { (&self.faces, &self.lines) };
        let section = self.section(file, cells, named, is_solid)?;
        let layers: Vec<Layer> = self.points.iter().map(|&point| section.layer(point)).collect();
        let lacks = |layer: Layer, corners: &[u32]| corners.iter().all(|&corner| layers[corner as usize] != layer);
        let is_in_front = |corners: &[u32]| lacks(Layer::Back, corners) && !lacks(Layer::Front, corners);
        let mut quads = Quads {
            points: self.points.iter().map(|&point| section.place(point)).collect(),
            names: vec![String::new(); self.names.len()],
            ..Quads::default()
        };
        self.names.iter().for_each(|(name, &number)| quads.names[number as usize].clone_from(name));
        let mut front: Vec<&[u32]> =
            cells.iter().map(|(corners, _)| corners).filter(|face| is_in_front(face)).collect();
        // A cell is listed once for each group that it is in.
        front.dedup();

        let mut names_in_planes = BTreeSet::new();
        for (corners, name) in named.iter().filter_map(|(corners, name)| Some((corners, name?))) {
            if !is_solid {
                quads.named_edges.push(([corners[0], corners[1]], name));
            } else if lacks(Layer::Front, corners) != lacks(Layer::Back, corners) {
                names_in_planes.insert(name);
            } else {
                // Two faces of a solid run along their common edge in opposite directions.
                let in_front = edges(corners).filter(|ends| is_in_front(ends));
                quads.named_edges.extend(in_front.map(|[from, to]| ([to, from], name)));
            }
        }
        let names_in_planes = names_in_planes.into_iter().map(|name| quads.names[name as usize].clone()).collect();
        if section.is_wedge() {
            let on_axis = front.iter().flat_map(|cell| edges(cell)).filter(|ends| lacks(Layer::Front, ends));
            quads.named_edges.extend(on_axis.map(|ends| (ends, quads.names.len() as u32)));
            quads.names.push(AXIS.into());
        }
        Ok((Flattened { quads, section, names_in_planes }, front))
    }

    fn section(&self, file: &str, cells: &Polygons, named: &Polygons, is_solid: bool) -> Result<Section> {
        let mut is_used = vec![false; self.points.len()];
        if let Some(node) = cells.corners.iter().chain(&named.corners).find(|&&node| node as usize >= is_used.len()) {
            return Err(InputError::new(format!("`{file}` uses node {node}, but has only {} nodes", is_used.len()))
                .help("the mesh is damaged: write it again"));
        }
        cells.corners.iter().for_each(|&corner| is_used[corner as usize] = true);
        let used: Vec<Xyz> =
            self.points.iter().zip(is_used).filter_map(|(&point, is_used)| is_used.then_some(point)).collect();
        if used.is_empty() {
            return Err(InputError::new(format!("`{file}` has no cells")).help(
                "mesh its surfaces; Gmsh saves only physical groups if there are any, so add a `Physical Surface`",
            ));
        }
        if !used.as_flattened().iter().all(|coordinate| coordinate.is_finite()) {
            return Err(InputError::new(format!("`{file}` has a coordinate that is not finite")).help("write it again"));
        }
        let size = (0..3).map(|axis| extent(used.iter().map(|point| point[axis]))).map(|[low, high]| high - low);
        let tolerance = 1e-4 * size.fold(0.0, f64::max);
        let is_drawn_out = |section: &Section| {
            cells.iter().flat_map(|(corners, _)| edges(corners)).all(|ends| {
                let [a, b] = ends.map(|end| self.points[end as usize]);
                (section.layer(a), section.layer(b)) != (Layer::Front, Layer::Back)
                    || plane::distance(section.place(a), section.place(b)) <= tolerance
            })
        };
        let mut candidates = Section::candidates(&used);
        candidates.order_by_key(|section| Some(section.normal()) != self.normal);
        let suits = |section: &Section| (section.depth() > 0.0) == is_solid && is_drawn_out(section);
        candidates.into_iter().find(suits).ok_or_else(|| not_plane(file, &used, is_solid))
    }
}

fn edges(corners: &[u32]) -> impl Iterator<Item = [u32; 2]> {
    (0..corners.len()).map(|corner| [corners[corner], corners[(corner + 1) % corners.len()]])
}

fn only_quadrilaterals(file: &str, cells: Vec<&[u32]>, quads: &Quads) -> Result<Vec<[u32; 4]>> {
    let (sound, others): (Vec<&[u32]>, Vec<&[u32]>) = cells.into_iter().partition(|corners| corners.len() == 4);
    let total = sound.len() + others.len();
    if !(1..=MAX_CELLS).contains(&total) {
        return Err(InputError::new(format!("`{file}` has {total} cells in its plane"))
            .help(format!("give at least one, and no more than the limit of {MAX_CELLS}")));
    }
    let Some(first) = others.first() else { return Ok(sound.into_iter().flat_map(<[u32; 4]>::try_from).collect()) };
    let sum = first.iter().map(|&corner| quads.points[corner as usize]).fold([0.0; 2], plane::add);
    let place = plane::show(plane::scale(sum, 1.0 / first.len() as f64));
    let (shape, remedy) = match first.len() {
        3 => ("a triangle".into(), "in Gmsh, make each surface a `Transfinite Surface` and `Recombine` it"),
        corners => (format!("a polygon of {corners} corners"), "leave out local refinement, which makes such cells"),
    };
    let cause = format!(
        "{} of the {total} cells of `{file}` are not quadrilaterals: there is {shape} at {place}",
        others.len()
    );
    Err(InputError::new(cause).help("rans2d needs blocks of quadrilaterals that meet node to node").help(remedy))
}

fn not_plane(file: &str, points: &[Xyz], is_solid: bool) -> InputError {
    // The node farthest from both ends of the thinnest direction.
    let extents = [0, 1, 2].map(|axis| extent(points.iter().map(|point| point[axis])));
    let thickness = |axis: usize| extents[axis][1] - extents[axis][0];
    let axis = (0..3).rev().min_by(|&a, &b| thickness(a).total_cmp(&thickness(b))).unwrap_or(2);
    let [low, high] = extents[axis];
    let inwards = |point: &&Xyz| (point[axis] - low).min(high - point[axis]);
    let [x, y, z] =
        points.iter().max_by(|a, b| inwards(a).total_cmp(&inwards(b))).unwrap_or(&[0.0; 3]).map(|part| part as f32);
    let (letter, low, high) = (["x", "y", "z"][axis], low as f32, high as f32);
    InputError::new(format!(
        "`{file}` is three-dimensional: {letter} runs from {low} to {high}, with a node at ({x}, {y}, {z})"
    ))
    .help(if is_solid {
        "make it one cell thick along x, y or z, or a wedge of one cell round one of those axes"
    } else {
        "lay it in a plane of constant x, y or z"
    })
}
