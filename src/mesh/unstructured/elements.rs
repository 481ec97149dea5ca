//! Lines, faces and solids in space, as files list them, and the quadrilaterals that they stand for.

use std::collections::{BTreeMap, BTreeSet};

use super::quads::Quads;
use crate::section::{Layer, Section, Xyz, extent};
use crate::{MAX_CELLS, Xy, plane};
use rans2d_base::order::Order;
use rans2d_input::{InputError, Result};

/// The name of the sides that lie on the axis of a wedge, which has no faces there.
pub const AXIS: &str = "axis";

const NUMBERED: &str = "boundary_";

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
/// The name of a cell is that of a group, which is a zone once it is chosen.
#[derive(Default)]
pub struct Elements {
    pub points: Vec<Xyz>,
    /// The coordinate that runs across the plane, if the file says so. A mesh of one row of cells needs it.
    pub normal: Option<usize>,
    names: BTreeMap<String, u32>,
    lines: Polygons,
    faces: Polygons,
    faces_of_solids: Polygons,
    zones: BTreeSet<u32>,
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
    /// The ends of each edge, and what it bounds: the mesh under a name or none, or a zone of that name, or several.
    pub edges: Vec<([u32; 2], Vec<Option<String>>)>,
    pub is_wedge: bool,
}

impl Elements {
    /// The number by which [`Self::add`] knows this name.
    pub fn name(&mut self, name: &str) -> u32 {
        let next = self.names.len() as u32;
        *self.names.entry(name.into()).or_insert(next)
    }

    /// Likewise for a group that has only a number: `boundary_N`, or if it holds cells `zone_N`.
    pub fn numbered(&mut self, number: u64) -> u32 {
        self.name(&format!("{NUMBERED}{number}"))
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
        faces.iter().for_each(|face| self.faces_of_solids.push(face.iter().map(|&corner| corners[corner]), name));
    }

    /// For a mesh that lists the faces of its solids, and not the solids.
    pub fn add_face_of_solid(&mut self, corners: &[u32]) {
        self.faces_of_solids.push(corners.iter().copied(), None);
    }

    /// In place of [`Self::add_face_of_solid`], if the solid is in a group of this [name](Self::name), such as a cell
    /// zone. For several groups, call it with each in turn.
    pub fn add_face_of_group(&mut self, corners: &[u32], name: u32) {
        self.faces_of_solids.push(corners.iter().copied(), Some(name));
    }

    /// Makes a zone of each group of cells whose name `is_zone`. Returns the names of all groups.
    pub fn choose_zones(&mut self, is_zone: &dyn Fn(&str) -> bool) -> Vec<String> {
        let cells = if self.faces_of_solids.ends.is_empty() { &self.faces } else { &self.faces_of_solids };
        let used: BTreeSet<u32> = cells.ends.iter().filter_map(|cell| cell.1).collect();
        let groups = self.names.iter().filter(|(_, number)| used.contains(number));
        let groups: Vec<(String, u32)> = groups.map(|(name, &number)| (group_name(name), number)).collect();
        self.zones = groups.iter().filter(|group| is_zone(&group.0)).map(|group| group.1).collect();
        groups.into_iter().map(|group| group.0).collect()
    }

    /// The cells are the faces in the front plane. Errors call the mesh `file`.
    pub fn flatten(&self, file: &str) -> Result<Flattened> {
        let (mut flattened, cells) = self.in_plane(file)?;
        flattened.quads.cells = only_quadrilaterals(file, cells, &flattened.quads)?;
        Ok(flattened)
    }

    /// The edges that have a cell of any shape on one side only, those inside whose name `is_wanted`, and
    /// those on which a zone ends.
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
        let mut bounded: BTreeMap<_, _> =
            names.into_iter().map(|(ends, name)| (ends, vec![name.map(String::from)])).collect();
        let zoned = cells.iter().enumerate().filter_map(|(cell, corners)| Some((corners, quads.zone(cell)?)));
        let mut of_zones: Vec<_> =
            zoned.flat_map(|(corners, zone)| edges(corners).map(move |ends| (key(ends), zone))).collect();
        of_zones.order_by(Ord::cmp);
        for lone in of_zones.chunk_by(|a, b| a == b).filter(|same| same.len() == 1) {
            bounded.entry(lone[0].0).or_default().push(Some(lone[0].1.into()));
        }
        Ok(Border { edges: bounded.into_iter().collect(), points: quads.points, is_wedge: section.is_wedge() })
    }

    /// All of [`Self::flatten`] but its cells, and the corners of those.
    pub fn in_plane(&self, file: &str) -> Result<(Flattened, Vec<&[u32]>)> {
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
        let front = self.with_zones(file, cells.iter().filter(|(face, _)| is_in_front(face)).collect(), &mut quads)?;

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

    /// The corners of the `listed` cells, each of which comes once for each of its groups. Their zones go to `quads`.
    fn with_zones<'a>(
        &self,
        file: &str,
        listed: Vec<(&'a [u32], Option<u32>)>,
        quads: &mut Quads,
    ) -> Result<Vec<&'a [u32]>> {
        let first_zone = quads.names.len() as u32;
        let names: Vec<String> = self.zones.iter().map(|&zone| group_name(&quads.names[zone as usize])).collect();
        let mut cells = Vec::new();
        for same in listed.chunk_by(|a, b| a.0 == b.0) {
            let mut zones = same.iter().filter_map(|&(_, group)| self.zones.iter().position(|&own| Some(own) == group));
            let zone = zones.next();
            if let Some((zone, other)) = zone.zip(zones.find(|&other| Some(other) != zone)) {
                let ([zone, other], place) = ([zone, other].map(|zone| &names[zone]), place_of(same[0].0, quads));
                return Err(InputError::new(format!(
                    "the cell at {place} of `{file}` is in both `{zone}` and `{other}`"
                ))
                .help("zones may not overlap: leave one out of [zone], or put each cell in one group"));
            }
            quads.zones.push(zone.map(|zone| first_zone + zone as u32));
            cells.push(same[0].0);
        }
        quads.names.extend(names);
        Ok(cells)
    }

    /// How a mesh of solids stands for one in the plane.
    pub fn plane_section(&self, file: &str) -> Result<Section> {
        self.section(file, &self.faces_of_solids, &self.faces, true)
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

fn group_name(name: &str) -> String {
    let number = name.strip_prefix(NUMBERED).filter(|number| number.parse::<u64>().is_ok());
    number.map_or(name.into(), |number| format!("zone_{number}"))
}

fn place_of(corners: &[u32], quads: &Quads) -> String {
    let sum = corners.iter().map(|&corner| quads.points[corner as usize]).fold([0.0; 2], plane::add);
    plane::show(plane::scale(sum, 1.0 / corners.len() as f64))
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
    let place = place_of(first, quads);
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
