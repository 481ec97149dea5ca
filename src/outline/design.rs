//! The blocks of a region and their cells, from which a mesh of any fineness is sampled.

use crate::fault::Fault;
use crate::grading::{Bands, Block, Flow, Sizes, Spacing, WallLayer, Wishes};
use crate::quads::{Map, Quads};
use crate::region::Region;
use crate::table::locate;
use rans2d_mesh::{NamedSide, NodeBlock, Side};

/// Of the mesh on which the flow is first solved.
const PILOT_COARSENESS: f64 = 2.5;
/// Unless their number is given, the cells are no fewer than the first, and beyond the second they are made coarser,
/// but never more than the third for two bodies. None of that takes a coarseness outside the next range.
const USUAL_CELLS: [f64; 3] = [9_000.0, 16_000.0, 36_000.0];
const USUAL_COARSENESS: [f64; 2] = [0.6, 2.5];
/// A mesh follows its outline into another shape while no band grows or shrinks by more than this factor.
const MOST_STRETCH: f64 = 3.0;
/// It is then smoothed while a step makes this progress, or a sweep would jump where it takes a step more.
const THOROUGH: f64 = 0.05;

#[derive(Clone)]
pub struct Design {
    quads: Quads,
    blocks: Vec<Block>,
    bands: Bands,
    spacings: Vec<Spacing>,
    /// The name and the successor of each side that it was made for.
    sides: Vec<(Option<String>, usize, Option<usize>, bool)>,
}

/// A node along i or j of a block.
#[derive(Clone, Copy)]
struct Node {
    /// The coarse cell, and the share of the way through that.
    cell: usize,
    within: f64,
    /// Likewise the band. A node between two is the last of the first.
    band: usize,
    share: f64,
    /// The share of the band that the cell before it takes.
    step: f64,
}

/// From the cells of a band, and whether its first and last keep their size, to its nodes as shares of those cells.
type Division<'a> = &'a dyn Fn(usize, [bool; 2]) -> Vec<f64>;

impl Design {
    /// With few cells, sized by the shape alone: enough to solve the flow that [`Self::fitted`] needs.
    pub fn new(region: &Region) -> Result<Self, Fault> {
        let quads = Quads::of(region)?;
        let blocks = Block::cover(&quads);
        let bands = Bands::new(&quads, region, &blocks);
        let spacings = Sizes::new(&Map::new(&quads, region), &bands).spacings(PILOT_COARSENESS);
        Ok(Self { quads, blocks, bands, spacings, sides: pattern(region) })
    }

    /// The same blocks with the cells that the shape and a `flow` on this mesh ask for.
    pub fn fitted(&self, region: &Region, flow: Option<&Flow>, wishes: Wishes) -> Self {
        let map = Map::new(&self.quads, region);
        let mut sizes = Sizes::new(&map, &self.bands);
        flow.into_iter().for_each(|flow| self.follow(flow, wishes, &mut sizes));
        let with = |coarseness: f64| Self { spacings: sizes.spacings(coarseness), ..self.clone() };
        let (mut best, mut coarseness) = (with(1.0), 1.0);
        let (wanted, [finest, coarsest]) = match wishes.cells {
            Some(cells) => (cells as f64, [0.002, 20.0]),
            None => (usual_cells(region, best.count(), sizes.resolves_sublayer), USUAL_COARSENESS),
        };
        let (miss, mut count) = (|count: f64| (count / wanted).ln().abs(), best.count());
        for _ in 0..6 {
            if miss(best.count()) < 0.04 {
                break;
            }
            coarseness = (coarseness * (count / wanted).powf(0.6)).clamp(finest, coarsest);
            let design = with(coarseness);
            count = design.count();
            best = if miss(count) < miss(best.count()) { design } else { best };
        }
        best
    }

    fn count(&self) -> f64 {
        self.cells().iter().map(|&[ni, nj]| ni as f64 * nj as f64).sum()
    }

    fn follow(&self, flow: &Flow, wishes: Wishes, sizes: &mut Sizes) {
        let (mut start, mut nodes) = (0, Vec::new());
        for (block, [ni, nj]) in self.blocks.iter().zip(self.cells()) {
            let along =
                [0, 1].map(|direction| self.nodes(block, direction, &vec![[false; 2]; self.spacings.len()], &evenly));
            for (own, stride, others) in [(&along[0], 1, (0..ni * nj).step_by(ni)), (&along[1], ni, (0..ni).step_by(1))]
            {
                // The step from a wall cell is that of the wall layer, which has its own rule.
                let skipped = usize::from(wishes.layer != WallLayer::Laminar);
                for node in (1 + skipped..own.len() - 1 - skipped).filter(|&node| own[node].band == own[node + 1].band)
                {
                    let change = |first: usize| flow.change([node - 1, node].map(|cell| start + first + cell * stride));
                    let (Node { band, share, step, .. }, greatest) =
                        (own[node], others.clone().map(change).fold(1e-12, f64::max));
                    sizes.follow_change(band, share, 0.5 * (step + own[node + 1].step), greatest);
                }
            }
            start += ni * nj;
            nodes.push((along, [0, 1, 2, 3].map(|side| block.side(side))));
        }
        let on_half_edge = |wall: &crate::WallFace| {
            let (along, sides) = &nodes[wall.face.block];
            let [from, to] = [0, 1].map(|end| along[wall.face.side.direction()][wall.face.index + end]);
            let middle = 0.5 * ((from.cell + to.cell) as f64 + from.within + to.within);
            (sides[wall.face.side as usize][middle as usize], *wall)
        };
        if wishes.layer != WallLayer::Laminar || wishes.wall_cell.is_some() {
            sizes.follow_friction(&flow.walls.iter().map(on_half_edge).collect::<Vec<_>>(), wishes);
        }
    }

    /// The same blocks and cells in a `region` of slightly another shape, as a smooth function of that shape.
    /// None if it has other sides.
    pub fn nudged(&self, region: &Region) -> Option<Self> {
        let mut design = (pattern(region) == self.sides).then(|| self.clone())?;
        design.quads.follow(region);
        Some(design)
    }

    /// Likewise for a greater change, after which the blocks are smoothed again. None if they no longer suit.
    pub fn moved(&self, from: &Region, to: &Region) -> Option<Self> {
        let mut design = self.nudged(to)?;
        let lengths = design.quads.stretch_from(&self.quads);
        design.quads.square(to, &lengths, THOROUGH);
        let width = |quads: &Quads, band: usize| self.bands.bands[band].offsets(quads).pop().unwrap_or(1.0);
        let stretches = || (0..self.spacings.len()).map(|band| width(&design.quads, band) / width(&self.quads, band));
        let is_alike = stretches().fold(0.0, f64::max) < MOST_STRETCH * stretches().fold(f64::MAX, f64::min);
        (is_alike && design.quads.is_nearly_as_good(to, &self.quads, from)).then_some(design)
    }

    /// Along i and j of each block.
    pub fn cells(&self) -> Vec<[usize; 2]> {
        let cells =
            |block, direction| self.crossed(block, direction).iter().map(|&(band, _)| self.spacings[band].cells).sum();
        self.blocks.iter().map(|block| [cells(block, 0), cells(block, 1)]).collect()
    }

    /// Along i and j of each block, the bands that it crosses: the number and the cells of each, and whether it runs
    /// backwards. Blocks that are cut between these meet side to side.
    pub fn bands(&self) -> Vec<[Vec<(usize, usize, bool)>; 2]> {
        let counted = |(band, is_backwards): (usize, bool)| (band, self.spacings[band].cells, is_backwards);
        self.blocks
            .iter()
            .map(|block| [0, 1].map(|direction| self.crossed(block, direction).into_iter().map(counted).collect()))
            .collect()
    }

    pub fn has_side(&self, name: &str) -> bool {
        self.sides.iter().any(|side| side.0.as_deref() == Some(name))
    }

    /// The zone of each block, if it is in one.
    pub fn zones<'a>(&self, region: &'a Region) -> Vec<Option<&'a str>> {
        let bounds = self.quads.bounding_sides();
        self.blocks.iter().map(|block| region.sides[bounds[block.0[0][0] / 4]].zone.as_deref()).collect()
    }

    /// The mesh. `held` says of each block and direction which of its end cells keep their size; it may be empty.
    pub fn mesh(&self, region: &Region, held: &[[[bool; 2]; 2]], divide: Division) -> (Vec<NodeBlock>, Vec<NamedSide>) {
        let (map, held) = (Map::new(&self.quads, region), self.held_in_bands(held));
        let (mut blocks, mut sides) = (Vec::new(), Vec::new());
        for block in &self.blocks {
            let along = [0, 1].map(|direction| self.nodes(block, direction, &held, divide));
            for side in Side::ALL {
                let (halves, nodes) = (block.side(side as usize), &along[side.direction()]);
                let name =
                    |node: &Node| self.quads.side(halves[node.cell]).and_then(|side| region.sides[side].name.as_ref());
                let mut first = 0;
                for run in nodes[1..].chunk_by(|a, b| name(a) == name(b)) {
                    let faces = Some(first..first + run.len());
                    sides.extend(name(&run[0]).map(|name| NamedSide {
                        name: name.clone(),
                        block: blocks.len(),
                        side,
                        faces,
                    }));
                    first += run.len();
                }
            }
            blocks.push(fill(&map, block, &along));
        }
        (blocks, sides)
    }

    fn crossed(&self, block: &Block, direction: usize) -> Vec<(usize, bool)> {
        self.bands.along(&self.quads, &block.side(direction))
    }

    fn held_in_bands(&self, in_blocks: &[[[bool; 2]; 2]]) -> Vec<[bool; 2]> {
        let mut held = vec![[false; 2]; self.spacings.len()];
        for (block, own) in self.blocks.iter().zip(in_blocks) {
            for (direction, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let crossed = self.crossed(block, direction);
                let (band, is_backwards) = crossed[end * (crossed.len() - 1)];
                held[band][end ^ usize::from(is_backwards)] |= own[direction][end];
            }
        }
        held
    }

    fn nodes(&self, block: &Block, direction: usize, held: &[[bool; 2]], divide: Division) -> Vec<Node> {
        let (mut nodes, mut first_cell) =
            (vec![Node { cell: 0, within: 0.0, band: usize::MAX, share: 0.0, step: 0.0 }], 0);
        for (band, is_backwards) in self.crossed(block, direction) {
            let (spacing, offsets) = (&self.spacings[band], self.bands.bands[band].offsets(&self.quads));
            let mut shares: Vec<f64> =
                divide(spacing.cells, held[band]).into_iter().map(|share| spacing.at(share)).collect();
            let chords = offsets.len() - 1;
            if is_backwards {
                shares.reverse();
            }
            for ends in shares.windows(2) {
                let (chord, within) = locate(&offsets, ends[1] * offsets[chords]);
                let (cell, within) = if is_backwards { (chords - 1 - chord, 1.0 - within) } else { (chord, within) };
                nodes.push(Node {
                    cell: first_cell + cell,
                    within,
                    band,
                    share: ends[1],
                    step: (ends[1] - ends[0]).abs(),
                });
            }
            first_cell += chords;
        }
        nodes
    }
}

/// For a region whose sizes, as they are, come to this `natural` count.
fn usual_cells(region: &Region, natural: f64, resolves_sublayer: bool) -> f64 {
    let contours = region.sides.chunk_by(|a, b| a.contour == b.contour);
    let bodies = contours.map(|sides| if sides[0].zone.is_some() { 0.5 } else { 1.0 }).sum::<f64>() - 1.0;
    let [fewest, plenty, most] = USUAL_CELLS;
    // Such wall layers take so many cells that any saving would starve the rest.
    let plenty = if resolves_sublayer { natural.max(plenty) } else { plenty };
    natural.max(fewest).min((plenty * natural.max(plenty)).sqrt()).min(most * (0.5 * bodies.max(2.0)).powf(0.7))
}

fn evenly(cells: usize, _held: [bool; 2]) -> Vec<f64> {
    (0..=cells).map(|node| node as f64 / cells as f64).collect()
}

fn pattern(region: &Region) -> Vec<(Option<String>, usize, Option<usize>, bool)> {
    region.sides.iter().map(|side| (side.name.clone(), side.next, side.partner, side.is_ring)).collect()
}

fn fill(map: &Map, block: &Block, along: &[Vec<Node>; 2]) -> NodeBlock {
    let [columns, rows] = along.each_ref().map(|nodes| {
        let runs = nodes.chunk_by(|a, b| a.cell == b.cell).scan(0, |first, run| {
            Some((
                std::mem::replace(first, *first + run.len()),
                run[0].cell,
                run.iter().map(|node| node.within).collect::<Vec<_>>(),
            ))
        });
        runs.collect::<Vec<_>>()
    });
    let mut nodes = vec![[0.0; 2]; along[0].len() * along[1].len()];
    for (first_j, row, north) in &rows {
        for (first_i, column, east) in &columns {
            let mut put = |i: usize, j: usize, point| nodes[(first_j + j) * along[0].len() + first_i + i] = point;
            map.fill(block.0[*row][*column], [east, north], &mut put);
        }
    }
    NodeBlock { cells: along.each_ref().map(|nodes| nodes.len() - 1), nodes }
}
