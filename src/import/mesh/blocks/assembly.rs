//! From the blocks to the faces on their boundary.

use std::collections::{BTreeMap, HashMap};

use super::block::{Block, CORNERS, EDGES, Frame};
use super::dictionary::Dictionary;
use crate::import::mesh::solid::{Solid, cross, minus};
use crate::import::notes::Notes;
use rans2d_base::tensor::{dot, norm};
use rans2d_input::Result;
use rans2d_input::foam::Entry;
use rans2d_mesh::MAX_CELLS;
use rans2d_mesh::section::{Xyz, others};
use rans2d_mesh::unstructured::poly_mesh::Face;

/// Two blocks may place a node on their common edge this share of a cell apart.
const MISFIT: f64 = 0.5;

/// A block, the direction that crosses one of its faces, and whether that face is the first or the last.
type Side = (usize, usize, usize);

/// With the pairs of patches that are to be merged. Blocks that are not `is_final` may have any depth.
pub fn build(file: &Entry, is_final: bool, notes: &Notes) -> Result<(Solid, Vec<[usize; 2]>)> {
    let (mut given, listed) = (Dictionary::read(file)?, file.require("blocks")?);
    let sides = sides_of_patches(&given)?;
    if is_final {
        thin_out(&mut given, &sides, listed, notes)?;
    }
    check_size(&given, listed)?;
    let mut nodes = Nodes { points: Vec::new(), at_vertices: HashMap::new(), on_edges: HashMap::new() };
    let (mut filled, mut zones, mut first) = (Vec::new(), BTreeMap::<String, Vec<u32>>::new(), 0);
    for (number, block) in given.blocks.iter().enumerate() {
        let misfit = |what| {
            listed.error(
                format!("block {number} and an earlier one have different {what} along their common edge"),
                "make them the same; blocks are numbered from 0",
            )
        };
        let (labels, cells) =
            (nodes.fill(block, &given).map_err(misfit)?, block.cells.iter().product::<usize>() as u32);
        block.zone.iter().for_each(|zone| zones.entry(zone.clone()).or_default().extend(first..first + cells));
        filled.push(Filled { block, labels, first });
        first += cells;
    }
    let faces = |sides: &Vec<Side>| {
        sides.iter().flat_map(|&(block, direction, side)| filled[block].faces(direction, side, &nodes.points)).collect()
    };
    let patches: Vec<_> =
        given.patches.iter().zip(&sides).map(|(patch, sides)| (patch.0.clone(), faces(sides))).collect();
    let patch = |values: &mut rans2d_input::foam::Values| {
        let name = values.word();
        patches
            .iter()
            .position(|patch| Some(&*patch.0.name) == name)
            .ok_or_else(|| values.expected("pairs of the names of patches"))
    };
    let pair =
        |values: &mut rans2d_input::foam::Values| values.each(patch)?.try_into().map_err(|_| values.expected("pairs"));
    let pairs = file.read("mergePatchPairs", |pairs| pairs.values().each(pair))?.unwrap_or_default();
    for scale in
        [file.get("prescale"), file.any(&["scale", "convertToMeters"]), file.get("units")].into_iter().flatten()
    {
        let factors = match scale.key() {
            "units" => [scale.values().units()?; 3],
            _ => scale
                .vector()
                .or_else(|_| scale.number().map(|all| [all; 3]))?
                .map(|own| if own > 0.0 { own } else { 1.0 }),
        };
        nodes.points.iter_mut().for_each(|point| *point = [0, 1, 2].map(|axis| factors[axis] * point[axis]));
    }
    Ok((Solid { points: nodes.points, patches, zones: zones.into_iter().collect(), source: listed.clone() }, pairs))
}

/// The faces of blocks that make each patch.
fn sides_of_patches(given: &Dictionary) -> Result<Vec<Vec<Side>>> {
    let all = || (0..given.blocks.len()).flat_map(|block| (0..6).map(move |face| (block, face / 2, face % 2)));
    let key = |(block, direction, side): Side| given.blocks[block].face(direction, side);
    let mut free: HashMap<Vec<usize>, Vec<Side>> = HashMap::new();
    all().for_each(|side| free.entry(key(side)).or_default().push(side));
    let mut sides = Vec::new();
    for (patch, faces) in &given.patches {
        let side = |face: &Vec<usize>| match free.insert(face.clone(), Vec::new()).as_deref() {
            Some(&[side]) => Ok(side),
            found => {
                let fault = match found {
                    None => "is on no block",
                    Some([]) => "is listed twice",
                    Some(_) => "lies between two blocks",
                };
                Err(patch.entry.error(
                    format!("the face of `{}` with the vertices {face:?} {fault}", patch.name),
                    "check its vertices",
                ))
            }
        };
        // A face that has shrunk to a line, as on the axis of a wedge, is none.
        sides.push(faces.iter().filter(|face| face.len() > 2).map(side).collect::<Result<Vec<_>>>()?);
    }
    sides.pop();
    sides.push(Vec::new());
    // The patch for the rest may be one that is listed.
    let rest =
        given.patches.iter().position(|patch| Some(&patch.0.name) == given.patches.last().map(|last| &last.0.name));
    sides[rest.unwrap_or(0)].extend(all().filter(|&side| key(side).len() > 2 && free[&key(side)].len() == 1));
    Ok(sides)
}

/// Leaves each block one cell thick.
fn thin_out(given: &mut Dictionary, sides: &[Vec<Side>], listed: &Entry, notes: &Notes) -> Result<()> {
    let empty = given.patches.iter().zip(sides).filter(|(patch, _)| patch.0.kind == "empty").flat_map(|(_, own)| own);
    let empty: Vec<&Side> = empty.collect();
    for (number, block) in given.blocks.iter_mut().enumerate().filter(|(_, block)| !block.cells.contains(&1)) {
        let is_idle = |direction: &usize| (0..2).all(|side| empty.contains(&&(number, *direction, side)));
        let [ni, nj, nk] = block.cells;
        let direction = (0..3).rfind(is_idle).ok_or_else(|| {
            listed.error(
                format!("the mesh is three-dimensional: block {number} has {ni} by {nj} by {nk} cells"),
                "rans2d solves on a mesh that is one cell thick, or on a wedge",
            )
        })?;
        block.cells[direction] = 1;
        notes.drops("all but one of the layers of cells between the `empty` patches");
    }
    Ok(())
}

fn check_size(given: &Dictionary, listed: &Entry) -> Result<()> {
    let cells: f64 = given.blocks.iter().map(|block| block.cells.iter().map(|&own| own as f64).product::<f64>()).sum();
    match cells <= MAX_CELLS as f64 {
        true => Ok(()),
        false => Err(listed.error(format!("the blocks have {cells} cells"), format!("the limit is {MAX_CELLS}"))),
    }
}

/// Blocks share the nodes of the vertices that they share, and of the edges between those.
struct Nodes {
    points: Vec<Xyz>,
    at_vertices: HashMap<usize, u32>,
    /// From the lower label to the higher.
    on_edges: HashMap<[usize; 2], Vec<u32>>,
}

fn place([ni, nj, _]: [usize; 3], [i, j, k]: [usize; 3]) -> usize {
    i + (ni + 1) * (j + (nj + 1) * k)
}

impl Nodes {
    fn add(&mut self, point: Xyz) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    /// The labels of a block's nodes; or what it has otherwise than a neighbour.
    fn fill(&mut self, block: &Block, given: &Dictionary) -> std::result::Result<Vec<u32>, &'static str> {
        let (frame, cells) = (block.frame(&given.points, &given.curves), block.cells);
        let mut labels = vec![None; place(cells, cells) + 1];
        for vertex in block.vertices {
            if !self.at_vertices.contains_key(&vertex) {
                let label = self.add(given.points[vertex]);
                self.at_vertices.insert(vertex, label);
            }
        }
        for edge in 0..12 {
            let mut index = [0, 1, 2].map(|axis| CORNERS[EDGES[edge][0]][axis] * cells[axis]);
            for (node, label) in self.edge(block, &frame, edge)?.into_iter().enumerate() {
                index[edge / 4] = node;
                labels[place(cells, index)] = Some(label);
            }
        }
        let [ni, nj, nk] = cells;
        let indices = (0..=nk).flat_map(|k| (0..=nj).flat_map(move |j| (0..=ni).map(move |i| [i, j, k])));
        Ok(indices.zip(labels).map(|(index, label)| label.unwrap_or_else(|| self.add(frame.node(index)))).collect())
    }

    fn edge(&mut self, block: &Block, frame: &Frame, edge: usize) -> std::result::Result<Vec<u32>, &'static str> {
        let ([from, to], cells) = (EDGES[edge].map(|corner| block.vertices[corner]), block.cells[edge / 4]);
        let (key, ends) = ([from.min(to), from.max(to)], [from, to].map(|vertex| self.at_vertices[&vertex]));
        let ordered = |mut labels: Vec<u32>| {
            labels[..if from > to { cells + 1 } else { 0 }].reverse();
            labels
        };
        if from == to {
            return Ok(vec![ends[0]; cells + 1]);
        }
        let Some(known) = self.on_edges.get(&key) else {
            let inner: Vec<u32> = (1..cells).map(|node| self.add(frame.on_edge(edge, node))).collect();
            let labels = [&ends[..1], &inner, &ends[1..]].concat();
            self.on_edges.insert(key, ordered(labels.clone()));
            return Ok(labels);
        };
        let labels = ordered(Some(known.clone()).filter(|known| known.len() == cells + 1).ok_or("counts of cells")?);
        let from_own = |point: Xyz, node: usize| norm(minus(point, frame.on_edge(edge, node)));
        let fits = |node: usize| {
            from_own(self.points[labels[node] as usize], node) <= MISFIT * from_own(frame.on_edge(edge, node - 1), node)
        };
        (1..cells).all(fits).then_some(()).ok_or("gradings")?;
        // Where they differ a little, the later block has its way.
        (1..cells).for_each(|node| self.points[labels[node] as usize] = frame.on_edge(edge, node));
        Ok(labels)
    }
}

struct Filled<'a> {
    block: &'a Block,
    labels: Vec<u32>,
    /// The number of its first cell.
    first: u32,
}

impl Filled<'_> {
    /// In blockMesh's order, which lists of values on a patch follow.
    fn faces(&self, direction: usize, side: usize, points: &[Xyz]) -> Vec<Face> {
        let (cells, [first, second]) = (self.block.cells, others(direction));
        let is_outwards = ((side == 1) != (direction == 1)) == self.is_right_handed(points);
        let face = |(a, b): (usize, usize)| {
            let index = |[along, across]: [usize; 2], level: usize| {
                let mut index = [level; 3];
                (index[first], index[second]) = (a + along, b + across);
                index
            };
            let corner = |step| self.labels[place(cells, index(step, side * cells[direction]))];
            let mut nodes: Vec<u32> = [[0, 0], [1, 0], [1, 1], [0, 1]].map(corner).into();
            nodes[..if is_outwards { 0 } else { 4 }].reverse();
            nodes.dedup();
            nodes.truncate(nodes.len() - usize::from(nodes[0] == nodes[nodes.len() - 1]));
            let [i, j, k] = index([0, 0], side * (cells[direction] - 1));
            (nodes.len() > 2).then(|| Face { nodes, cell: self.first + (i + cells[0] * (j + cells[1] * k)) as u32 })
        };
        (0..cells[first]).flat_map(|a| (0..cells[second]).map(move |b| (a, b))).filter_map(face).collect()
    }

    /// Judged by the cell in its middle.
    fn is_right_handed(&self, points: &[Xyz]) -> bool {
        let cells = self.block.cells;
        let corner = |corner: usize| {
            points[self.labels[place(cells, [0, 1, 2].map(|at| cells[at] / 2 + CORNERS[corner][at]))] as usize]
        };
        let [i, j, k] = [0, 1, 2].map(|direction| {
            EDGES[4 * direction..][..4]
                .iter()
                .fold([0.0; 3], |sum, &[from, to]| minus(sum, minus(corner(from), corner(to))))
        });
        dot(cross(i, j), k) > 0.0
    }
}
