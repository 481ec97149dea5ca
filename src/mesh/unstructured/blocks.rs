//! Finding the structured blocks in a conforming mesh of quadrilaterals.
//!
//! A node is regular if four cells meet at it, or two on a boundary whose name does not change there. The mesh is
//! cut along every grid line that starts at any other node, right through to the line's end. What is left are
//! rectangles of cells that meet side to side, and so can be refined by any factor; and rings, which get one more cut.
//! A grid line on which a zone ends is cut likewise.

use std::collections::BTreeSet;
use std::iter::successors;

use super::quads::Quads;
use super::topology::{HalfEdge, Topology};
use crate::{NamedSide, NodeBlock, Side, plane};
use rans2d_input::{InputError, Result};

/// A mesh that falls into more blocks than this has too little structure for line relaxation and coarse grids.
const MAX_FOUND_BLOCKS: usize = 2_000;

/// Blocks, the names of their sides, and the zone of each.
type Found = (Vec<NodeBlock>, Vec<NamedSide>, Vec<Option<String>>);

/// Right-handed blocks, with i as nearly along x as may be. A name that `is_wanted` may lie between two cells, as a
/// thin wall. Errors call the mesh `file`.
pub fn find_blocks(file: &str, quads: &Quads, is_wanted: &dyn Fn(&str) -> bool) -> Result<Found> {
    let topology = Topology::new(file, quads, is_wanted)?;
    let mut cuts = Cuts { topology: &topology, is_cut: vec![false; 4 * quads.cells.len()] };
    let starts: Vec<HalfEdge> = topology.edges().filter(|&edge| cuts.starts_at_irregular_node(edge)).collect();
    starts.iter().for_each(|&edge| cuts.cut_from(edge));
    let zone = |edge: HalfEdge| quads.zones.get(edge.cell());
    let ends_a_zone = |&edge: &HalfEdge| topology.twin(edge).is_some_and(|twin| zone(twin) != zone(edge));
    topology.edges().filter(ends_a_zone).for_each(|edge| cuts.cut_through(edge));

    let mut is_taken = vec![false; quads.cells.len()];
    let (mut blocks, mut sides, mut zones) = (Vec::new(), Vec::new(), Vec::new());
    for seed in topology.edges() {
        if is_taken[seed.cell()] {
            continue;
        }
        if blocks.len() == MAX_FOUND_BLOCKS {
            return Err(too_irregular(file, &topology, &starts));
        }
        cuts.open_ring(seed);
        let rows = cuts.rows(cuts.south_west(seed));
        rows.iter().flatten().for_each(|south| is_taken[south.cell()] = true);
        let cells = [rows[0].len(), rows.len()];
        for (quarters, side) in (0..).zip(Side::ALL) {
            let [i, j] = side.cell(cells, 0);
            sides.extend(
                topology.name(rows[j][i].turned(quarters)).map(|name| NamedSide::whole(name, blocks.len(), side)),
            );
        }
        zones.push(quads.zone(seed.cell()).map(String::from));
        blocks.push(NodeBlock::from_indices(cells, |i, j| {
            let corner = [[0, 1], [3, 2]][usize::from(j == cells[1])][usize::from(i == cells[0])];
            topology.ends(rows[j.min(cells[1] - 1)][i.min(cells[0] - 1)].turned(corner))[0]
        }));
    }
    Ok((blocks, sides, zones))
}

struct Cuts<'a> {
    topology: &'a Topology<'a>,
    is_cut: Vec<bool>,
}

impl Cuts<'_> {
    /// False for an edge on a boundary, which needs no cut.
    fn starts_at_irregular_node(&self, edge: HalfEdge) -> bool {
        let topology = self.topology;
        let Some(twin) = topology.twin(edge) else { return false };
        let (left, right) = (edge.turned(3), twin.turned(1));
        if topology.twin(left).is_none() && topology.twin(right).is_none() {
            return topology.name(left) != topology.name(right);
        }
        let round_the_node = successors(Some(edge), |spoke| topology.twin(spoke.turned(3)));
        round_the_node.skip(1).take(4).position(|spoke| spoke == edge) != Some(3)
    }

    /// Cuts along the grid line that starts with this edge.
    fn cut_from(&mut self, first: HalfEdge) {
        let topology = self.topology;
        let mut next = Some(first);
        while let Some(edge) = next.filter(|edge| !self.is_cut[edge.index()])
            && let Some(twin) = topology.twin(edge)
        {
            (self.is_cut[edge.index()], self.is_cut[twin.index()]) = (true, true);
            next = topology.twin(edge.turned(1)).map(|beside| beside.turned(1));
        }
    }

    /// Cuts along the whole grid line that this edge lies on.
    fn cut_through(&mut self, edge: HalfEdge) {
        let before = self.topology.twin(edge.turned(3)).map(|beside| beside.turned(3));
        self.cut_from(edge);
        before.and_then(|before| self.topology.twin(before)).into_iter().for_each(|edge| self.cut_from(edge));
    }

    /// The like side of the cell that lies beyond `edge.turned(quarters)` in the same block.
    fn step(&self, edge: HalfEdge, quarters: u32) -> Option<HalfEdge> {
        let exit = edge.turned(quarters);
        self.topology.twin(exit).filter(|_| !self.is_cut[exit.index()]).map(|entry| entry.turned(6 - quarters))
    }

    /// From `edge` itself to the side of its block.
    fn walk(&self, edge: HalfEdge, quarters: u32) -> impl Iterator<Item = HalfEdge> {
        successors(Some(edge), move |&edge| self.step(edge, quarters))
    }

    /// Cuts across the ring that this cell is part of, if it is part of one.
    fn open_ring(&mut self, seed: HalfEdge) {
        for edge in [seed, seed.turned(1)] {
            if self.walk(edge, 0).skip(1).any(|reached| reached == edge) {
                self.cut_through(edge);
            }
        }
    }

    /// The south side of the south-west cell of the block that holds `seed`.
    fn south_west(&self, seed: HalfEdge) -> HalfEdge {
        let corner =
            |south: HalfEdge| [0, 3].into_iter().fold(south, |edge, way| self.walk(edge, way).last().unwrap_or(edge));
        let eastwardness = |&first: &HalfEdge| {
            let last = self.walk(first, 1).last().unwrap_or(first);
            let chord = plane::subtract(self.topology.ends(last)[1], self.topology.ends(first)[0]);
            if chord == [0.0; 2] { 0.0 } else { chord[0] / plane::length(chord) }
        };
        let corners = (0..4).map(|quarters| corner(seed.turned(quarters)));
        corners.max_by(|a, b| eastwardness(a).total_cmp(&eastwardness(b))).unwrap_or(seed)
    }

    /// The south side of each cell of a block, row by row.
    fn rows(&self, south_west: HalfEdge) -> Vec<Vec<HalfEdge>> {
        self.walk(south_west, 2).map(|first| self.walk(first, 1).collect()).collect()
    }
}

fn too_irregular(file: &str, topology: &Topology, starts: &[HalfEdge]) -> InputError {
    let nodes: BTreeSet<[u64; 2]> = starts.iter().map(|&edge| topology.ends(edge)[0].map(f64::to_bits)).collect();
    let example = nodes.iter().nth(nodes.len() / 2).map(|node| plane::show(node.map(f64::from_bits)));
    InputError::new(format!(
        "`{file}` falls into more than {MAX_FOUND_BLOCKS} blocks: it has {} irregular nodes{}",
        nodes.len(),
        example.map_or(String::new(), |place| format!(", such as {place}"))
    ))
    .help("a node is irregular unless four cells meet there, or two on a boundary")
    .help("draw the mesh in blocks: in Gmsh, make each surface a `Transfinite Surface` and `Recombine` it")
}
