//! Fluent's `.msh` files in ASCII: lists in brackets, of which the first number tells the kind. Indices are hexadecimal.

use std::collections::{BTreeMap, HashMap};

use super::source::MeshFile;
use crate::import::mesh::sheet::{Sheet, Sweep};
use crate::import::mesh::solid::{MAKE_IT, Solid};
use rans2d_input::Result;
use rans2d_input::scanner::{Scanner, name_from};
use rans2d_mesh::plane;
use rans2d_mesh::section::Xyz;
use rans2d_mesh::unstructured::poly_mesh::Face;

/// The depth that `fluentMeshToFoam` gives a plane mesh, over the length of its diagonal.
const DEPTH: f64 = 0.02;
/// The type of the faces of a wall.
const WALL: u32 = 3;

pub fn read_fluent(file: &MeshFile) -> Result<Solid> {
    let mut reader = Reader::new(file);
    while reader.section()? {}
    let Reader { nodes, zones, names, dimension, .. } = reader;
    let damaged = |what: &str| file.source.error(format!("this Fluent mesh {what}"), "write it again, in ASCII");
    let scale = file.option("-scale")?.unwrap_or(1.0);
    let points: Vec<Xyz> = nodes.values().map(|point| point.map(|part| scale * part)).collect();
    let is_known = |face: &Listed| face.nodes.iter().all(|&node| (node as usize) < points.len());
    if nodes.keys().next_back() != Some(&(points.len() as u32)) || !zones.values().flat_map(|own| &own.1).all(is_known)
    {
        return Err(damaged("lacks some of its nodes"));
    }
    let mut patches = Vec::new();
    for (zone, (kind, faces)) in &zones {
        let name = names.get(zone).cloned().unwrap_or_else(|| format!("zone{zone}"));
        let faces: Vec<Face> = faces.iter().filter(|face| face.cells.contains(&0)).flat_map(Listed::sides).collect();
        if !faces.is_empty() {
            patches.push((file.patch(&name, if *kind == WALL { "wall" } else { "patch" })?, faces));
        } else if *kind == WALL {
            return Err(file.source.error(format!("the wall `{name}` has cells on both sides"), MAKE_IT));
        }
    }
    if dimension == 3 {
        return Ok(Solid { points, patches, zones: Vec::new(), source: file.source.clone() });
    }
    let mut steps: BTreeMap<u32, BTreeMap<u32, u32>> = BTreeMap::new();
    for side in zones.values().flat_map(|own| &own.1).flat_map(Listed::sides) {
        steps.entry(side.cell).or_default().insert(side.nodes[0], side.nodes[1]);
    }
    let corners = |mut steps: BTreeMap<u32, u32>| {
        let (first, second) = steps.pop_first()?;
        let corners: Vec<u32> = std::iter::successors(Some(second), |node| steps.remove(node)).collect();
        (steps.is_empty() && corners.len() > 2 && corners.last() == Some(&first)).then_some(corners)
    };
    let cells = steps.into_values().map(corners).collect::<Option<_>>().ok_or_else(|| damaged("has an open cell"))?;
    let [low, high] = plane::bounds(&points.iter().map(|&[x, y, _]| [x, y]).collect::<Vec<_>>());
    let depth = file.option("-2D")?.unwrap_or(DEPTH * plane::distance(low, high));
    let edges = |faces: Vec<Face>| faces.iter().map(|face| [face.nodes[0], face.nodes[1]]).collect();
    let sides = patches.into_iter().map(|(patch, faces)| (patch, edges(faces))).collect();
    let sheet = Sheet { points, cells, sides, source: file.source.clone() };
    Ok(sheet.extruded(Sweep::Straight(depth), ["frontAndBackPlanes"; 2]))
}

/// A face, or an edge of a plane mesh. Its cells are numbered from 1, and 0 is none.
struct Listed {
    nodes: Vec<u32>,
    cells: [u32; 2],
}

impl Listed {
    /// As each of its cells has it.
    fn sides(&self) -> impl Iterator<Item = Face> {
        let orders = [self.nodes.iter().rev().copied().collect(), self.nodes.clone()];
        self.cells.into_iter().zip(orders).filter_map(|(cell, nodes)| Some(Face { nodes, cell: cell.checked_sub(1)? }))
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    dimension: u32,
    nodes: BTreeMap<u32, Xyz>,
    /// The type and the faces of each zone, and its name.
    zones: BTreeMap<u32, (u32, Vec<Listed>)>,
    names: HashMap<u32, String>,
}

impl<'a> Reader<'a> {
    fn new(file: &'a MeshFile) -> Self {
        let (nodes, zones, names) = Default::default();
        Self { scanner: Scanner::new(&file.file), dimension: 3, nodes, zones, names }
    }

    fn accept(&mut self, mark: u8) -> bool {
        self.scanner.take_while(|byte| byte.is_ascii_whitespace());
        self.scanner.rest().first() == Some(&mark) && !self.scanner.take(1).is_empty()
    }

    fn expect(&mut self, mark: u8) -> Result<()> {
        if self.accept(mark) { Ok(()) } else { Err(self.scanner.expected(&format!("`{}`", char::from(mark)))) }
    }

    fn word(&mut self) -> String {
        self.scanner.take_while(|byte| byte.is_ascii_whitespace());
        name_from(self.scanner.take_while(|byte| !byte.is_ascii_whitespace() && !b"()\"".contains(&byte)))
    }

    fn decimal<T: std::str::FromStr>(&mut self) -> Result<T> {
        self.word();
        self.scanner.parsed("a number")
    }

    fn index(&mut self) -> Result<u32> {
        u32::from_str_radix(&self.word(), 16).map_err(|_| self.scanner.expected("a hexadecimal number"))
    }

    /// Up to and including the bracket that closes one which is open.
    fn close(&mut self) -> Result<()> {
        let (mut open, mut is_quoted) = (1, false);
        self.scanner.take_while(|byte| {
            is_quoted ^= byte == b'"';
            open += if is_quoted { 0 } else { i64::from(byte == b'(') - i64::from(byte == b')') };
            open > 0
        });
        self.expect(b')')
    }

    /// The zone, the first and the last index, the type, and the dimension or the shape. None if it only declares a count.
    fn header(&mut self) -> Result<Option<[u32; 5]>> {
        let mut numbers = Vec::new();
        self.expect(b'(')?;
        while !self.accept(b')') {
            numbers.push(self.index()?);
        }
        numbers.resize(5, self.dimension);
        Ok(numbers.try_into().ok().filter(|numbers: &[u32; 5]| numbers[0] != 0 && self.accept(b'(')))
    }

    /// Whether there was one.
    fn section(&mut self) -> Result<bool> {
        if !self.accept(b'(') {
            return if self.scanner.rest().is_empty() { Ok(false) } else { Err(self.scanner.expected("`(`")) };
        }
        match self.decimal::<u32>()? {
            2 => self.dimension = self.decimal()?,
            10 => self.header()?.map_or(Ok(()), |header| self.read_nodes(header))?,
            13 => self.header()?.map_or(Ok(()), |header| self.read_faces(header))?,
            39 | 45 => {
                self.expect(b'(')?;
                let (zone, _, name) = (self.decimal()?, self.word(), self.word());
                self.names.insert(zone, name);
                self.close()?;
            }
            58 | 59 | 2000.. => {
                return Err(self.scanner.error("this mesh is binary, or has hanging nodes").help(MAKE_IT));
            }
            _ => {}
        }
        self.close().map(|()| true)
    }

    fn read_nodes(&mut self, [_, first, last, _, dimension]: [u32; 5]) -> Result<()> {
        for node in first.max(1)..=last {
            let mut point = [0.0; 3];
            for part in point.iter_mut().take(dimension.max(2) as usize) {
                *part = self.decimal()?;
            }
            self.nodes.insert(node, point);
        }
        self.expect(b')')
    }

    fn read_faces(&mut self, [zone, first, last, kind, shape]: [u32; 5]) -> Result<()> {
        for _ in first..=last {
            // Mixed faces and polygons each start with their number of nodes.
            let count = if (2..=4).contains(&shape) { shape } else { self.index()? };
            let nodes = (0..count.max(2)).map(|_| Ok(self.index()?.wrapping_sub(1))).collect::<Result<_>>()?;
            let face = Listed { nodes, cells: [self.index()?, self.index()?] };
            self.zones.entry(zone).or_insert((kind, Vec::new())).1.push(face);
        }
        self.expect(b')')
    }
}
