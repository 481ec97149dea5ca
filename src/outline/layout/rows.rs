//! The number of coarse cells along each arc.
//!
//! A *row* of cells runs straight through the patches from side to side of the region, or closes on itself. Any sum
//! of rows gives the opposite sides of every patch the same count (Campen, Bommes and Kobbelt 2015). Here each row
//! follows the conformal map as closely as it can, so that the cells are square, and rows are added until no gap
//! between two is wider than a coarse cell. A sliver that no row passes through vanishes, and its lines become one.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::Patches;
use crate::table::{mix, running_share};
use rans2d_base::order::Order;

/// In coarse cells: a row that has less room between two lines is not worth its blocks.
const NARROWEST: f64 = 0.3;
/// In the gap that a row is to fill: where it is tried. None is a simple fraction, at which a node might lie.
const TRIALS: [f64; 3] = [0.0137, -0.283, 0.311];

/// Beyond so many coarse cells, whose smoothing is most of the work, they are made larger by up to this factor.
const PLENTY: f64 = 1200.0;
const MOST_GROWTH: f64 = 2.0;

pub struct Rows<'a> {
    pub patches: &'a Patches,
    /// The shares of its length at which rows cross each arc, rising.
    pub crossings: Vec<Vec<f64>>,
    /// For each half-arc: its patch, its side of that, and the shares of the side's measure at its ends.
    seats: Vec<(usize, usize, [f64; 2])>,
}

/// A row enters the patch to the left of a half-arc, at this share of the measure along that.
#[derive(Clone, Copy)]
struct Entry {
    half: usize,
    measure: f64,
}

/// The places at which a row leaves the patches that it passes.
struct Path {
    exits: Vec<Entry>,
    is_closed: bool,
}

impl<'a> Rows<'a> {
    /// `size` is that of a coarse cell, in triangles. If it `may_grow`, it does so where there would be many cells.
    pub fn within_budget(patches: &'a Patches, size: f64, may_grow: bool) -> Self {
        let rows = Self::new(patches, size);
        let count = |halves: &[usize]| halves.iter().map(|half| rows.crossings[half / 2].len()).sum::<usize>();
        let cells: usize = patches.rectangles.iter().map(|sides| count(&sides[0]) * count(&sides[1])).sum();
        let growth = (cells as f64 / PLENTY).sqrt().min(if may_grow { MOST_GROWTH } else { MOST_GROWTH.sqrt() });
        if growth > 1.1 { Self::new(patches, growth * size) } else { rows }
    }

    fn new(patches: &'a Patches, size: f64) -> Self {
        let arcs = &patches.arcs;
        let mut seats = vec![(0, 0, [0.0; 2]); 2 * arcs.len()];
        for (patch, sides) in patches.rectangles.iter().enumerate() {
            for (side, halves) in sides.iter().enumerate() {
                let shares = running_share(&halves.iter().map(|half| arcs[half / 2].measure).collect::<Vec<_>>());
                halves
                    .iter()
                    .zip(shares.windows(2))
                    .for_each(|(&half, ends)| seats[half] = (patch, side, [ends[0], ends[1]]));
            }
        }
        let mut rows = Self { patches, crossings: vec![Vec::new(); arcs.len()], seats };
        // The finest first, as their rows serve the others too.
        let mut order: Vec<usize> = (0..arcs.len()).collect();
        order.order_by_number(|&arc| arcs[arc].measure / arcs[arc].span());
        order.into_iter().for_each(|arc| rows.fill(arc, size));
        rows
    }

    /// Adds rows through the gaps on an arc.
    fn fill(&mut self, number: usize, size: f64) {
        let arc = &self.patches.arcs[number];
        let crossed = self.crossings[number].iter().map(|&share| arc.steps_to(share));
        let taken: Vec<f64> = [-0.5 * size].into_iter().chain(crossed).chain([arc.span() + 0.5 * size]).collect();
        for gap in taken.windows(2) {
            let parts = ((gap[1] - gap[0]) / size).round();
            for part in 1..parts as usize {
                let steps = |offset: f64| {
                    mix(gap[0], gap[1], (part as f64 + offset) / parts)
                        .clamp(0.1 * size.min(arc.span()), arc.span() - 0.1 * size.min(arc.span()))
                };
                let [low, high] = [-0.3, 0.3].map(|offset| arc.measure_to(arc.share_after(steps(offset))));
                let cell = arc.measure * (high - low) * size / (steps(0.3) - steps(-0.3));
                let mut trials =
                    TRIALS.iter().filter_map(|&offset| self.through(number, arc.share_after(steps(offset))));
                let roomy = trials.by_ref().find(|row| self.room(row) > NARROWEST * cell);
                roomy.into_iter().for_each(|row| self.add(&row));
            }
        }
    }

    /// Adds a row through an arc, however narrow. False if none can pass.
    pub fn force(&mut self, arc: usize) -> bool {
        self.through(arc, 0.5 + TRIALS[0]).map(|row| self.add(&row)).is_some()
    }

    /// The crossings of a row through this share of an arc, all in one direction.
    fn through(&self, arc: usize, share: f64) -> Option<Vec<Entry>> {
        let seed = Entry { half: 2 * arc, measure: self.patches.arcs[arc].measure_to(share) };
        let ahead = self.search(seed)?;
        let Some(back) = self.across(seed).filter(|_| !ahead.is_closed) else {
            let first = (!ahead.is_closed).then_some(seed);
            return Some(first.into_iter().chain(ahead.exits.into_iter().map(Entry::reversed)).collect());
        };
        let behind = self.search(back)?;
        let rest = ahead.exits.into_iter().map(Entry::reversed).chain([seed]).filter(|_| !behind.is_closed);
        Some(behind.exits.iter().copied().chain(rest).collect())
    }

    /// The measure between the nearest nodes to the left and to the right of a row.
    fn room(&self, row: &[Entry]) -> f64 {
        let least = |to_node: &dyn Fn(f64) -> f64| {
            row.iter()
                .map(|entry| to_node(entry.measure) * self.patches.arcs[entry.half / 2].measure)
                .fold(f64::MAX, f64::min)
        };
        least(&|measure| measure) + least(&|measure| 1.0 - measure)
    }

    fn add(&mut self, row: &[Entry]) {
        for &entry in row {
            let (number, arc) = (entry.half / 2, &self.patches.arcs[entry.half / 2]);
            let share = arc.share_at(if entry.half % 2 == 0 { entry.measure } else { 1.0 - entry.measure });
            for (number, share) in
                [(number, share)].into_iter().chain(arc.partner.map(|partner| (partner, 1.0 - share)))
            {
                let place = self.crossings[number].partition_point(|&other| other < share);
                self.crossings[number].insert(place, share);
            }
        }
    }

    /// The same place as the patch beyond has it; none where the region ends.
    fn across(&self, entry: Entry) -> Option<Entry> {
        let arc = &self.patches.arcs[entry.half / 2];
        if arc.rim.is_none() {
            return Some(entry.reversed());
        }
        let measure = self.patches.arcs[arc.partner?].measure_to(1.0 - arc.share_at(entry.measure));
        Some(Entry { half: 2 * arc.partner?, measure })
    }

    /// The way on from `seed` that swerves least, by Dijkstra's search: out of the region, or round to the seed's arc.
    fn search(&self, seed: Entry) -> Option<Path> {
        // Each exit that has been reached, with the one before it.
        let (mut reached, mut queue) = (Vec::<(Entry, Option<usize>)>::new(), BinaryHeap::new());
        let (mut settled, mut front) = (BTreeSet::new(), (seed, None, 0.0));
        loop {
            let (entry, before, cost) = front;
            for (exit, swerve) in self.exits(entry) {
                queue.push(Reverse((f64::to_bits(cost + swerve), reached.len())));
                reached.push((exit, before));
            }
            front = loop {
                let Reverse((cost, place)) = queue.pop()?;
                let next = self.across(reached[place].0);
                let is_closed = next.is_some_and(|next| next.half == seed.half);
                match next.filter(|_| !is_closed) {
                    Some(next) if settled.insert(next.half) => break (next, Some(place), f64::from_bits(cost)),
                    Some(_) => {}
                    None => {
                        let places = std::iter::successors(Some(place), |&place| reached[place].1);
                        let mut exits: Vec<Entry> = places.map(|place| reached[place].0).collect();
                        // A ring is recorded where it was asked for, and not where it came back.
                        exits[0] = self.across(seed).filter(|_| is_closed).unwrap_or(exits[0]);
                        return Some(Path { exits, is_closed });
                    }
                }
            };
        }
    }

    /// The nearest place on each half-arc of the opposite side, with the square of the slope at which a row gets there.
    fn exits(&self, entry: Entry) -> Vec<(Entry, f64)> {
        let (patch, side, [from, to]) = self.seats[entry.half];
        let sides = &self.patches.rectangles[patch];
        let measure = |side: usize| sides[side % 4].iter().map(|half| self.patches.arcs[half / 2].measure).sum::<f64>();
        let (straight, aspect) = (1.0 - mix(from, to, entry.measure), measure(side + 2) / measure(side + 1));
        let exit = |&half: &usize| {
            let (_, _, [from, to]) = self.seats[half];
            let margin = (from - straight).max(straight - to).clamp(0.0, 0.5 * (to - from));
            let reached = straight.max(from + margin).min(to - margin);
            let measure = if to > from { (reached - from) / (to - from) } else { 0.5 };
            (Entry { half, measure }, ((reached - straight) * aspect.min(1e6)).powi(2))
        };
        sides[(side + 2) % 4].iter().map(exit).collect()
    }
}

impl Entry {
    fn reversed(self) -> Self {
        Self { half: self.half ^ 1, measure: 1.0 - self.measure }
    }
}
