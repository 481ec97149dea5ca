//! The chords side by side between two grid lines that the fine mesh must have: those of corners, singular points
//! and the sides of blocks.

use super::Block;
use crate::quads::{Quads, turned};
use crate::region::Region;
use crate::table::running_sum;
use rans2d_mesh::DisjointSets;

#[derive(Clone)]
pub struct Band {
    /// The [ways](Quads::ways) across its chords in turn.
    pub ways: Vec<usize>,
    /// Its two borders. All that meet along a grid line, or at a singular point, have one number.
    pub borders: [usize; 2],
}

#[derive(Clone)]
pub struct Bands {
    pub bands: Vec<Band>,
    /// For each way across a chord: its band, its place in that, and whether it runs backwards there.
    pub seats: Vec<(usize, usize, bool)>,
    /// The border at the start of each way, or the coarse grid line within a band.
    pub lines: Vec<usize>,
}

impl Bands {
    pub fn new(quads: &Quads, region: &Region, blocks: &[Block]) -> Self {
        let count = 2 * quads.widths.len();
        // The way that leads off a half-edge into its cell.
        let off = |half: usize| quads.ways[turned(half, 1)];
        let (mut sets, mut opposite) = (DisjointSets::new(count), vec![0; count]);
        for (half, other) in quads.halves().filter_map(|half| Some((half, quads.across(half)?))) {
            // A thin solid must not set the height of the wall cells, nor need it have their layer.
            let [own, beyond] = [half, other].map(|half| quads.side(half).map(|side| region.sides[side].is_in_solid));
            if own == beyond {
                sets.unite(off(half) as u32, off(other) as u32);
            }
            opposite[off(half)] = off(other);
        }
        let lines: Vec<usize> = (0..count).map(|way| sets.first(way as u32) as usize).collect();
        let mut is_border = vec![false; count];
        for half in quads.halves().filter(|&half| quads.ends(half).iter().any(|&end| !quads.is_regular(end))) {
            is_border[lines[off(half)]] = true;
        }
        for half in blocks.iter().flat_map(|block| (0..4).flat_map(|side| block.side(side))) {
            is_border[lines[off(half)]] = true;
        }
        let (mut bands, mut seats) = (Vec::new(), vec![(usize::MAX, 0, false); count]);
        for first in (0..count).filter(|&way| is_border[lines[way]]) {
            if seats[first].0 == usize::MAX {
                let next = |&way: &usize| (!is_border[lines[way ^ 1]]).then(|| opposite[way ^ 1]);
                let ways: Vec<usize> = std::iter::successors(Some(first), next).collect();
                for (place, &way) in ways.iter().enumerate() {
                    (seats[way], seats[way ^ 1]) = ((bands.len(), place, false), (bands.len(), place, true));
                }
                bands.push(Band { borders: [lines[first], lines[ways[ways.len() - 1] ^ 1]], ways });
            }
        }
        Self { bands, seats, lines }
    }

    /// The bands that some half-edges in line cross, each with whether it runs backwards.
    pub fn along(&self, quads: &Quads, halves: &[usize]) -> Vec<(usize, bool)> {
        let (mut crossed, mut place) = (Vec::new(), 0);
        while let Some(&half) = halves.get(place) {
            let (band, _, is_backwards) = self.seats[quads.ways[half]];
            crossed.push((band, is_backwards));
            place += self.bands[band].ways.len();
        }
        crossed
    }
}

impl Band {
    /// Where each chord starts, and where the last ends.
    pub fn offsets(&self, quads: &Quads) -> Vec<f64> {
        running_sum(&self.ways.iter().map(|way| quads.widths[way / 2]).collect::<Vec<_>>())
    }
}
