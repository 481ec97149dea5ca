//! Gaussian elimination of a sparse, symmetric and positive matrix, in the order of minimum degree (Tinney and Walker, 1967).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sprs::CsMat;

/// excess x + sum of coupling (x - x_other) = rhs. The factors fit in its pattern, so nothing is allocated later.
pub struct Elimination {
    /// The unknown that has each turn, and the turn of each unknown.
    order: Vec<usize>,
    turns: Vec<usize>,
    /// By turns: the couplings of each unknown to the later ones. Once factorised, they are over its pivot.
    pattern: CsMat<()>,
    couplings: Vec<f64>,
    /// By turns. Once factorised, one over the pivot.
    excess: Vec<f64>,
}

/// The order of elimination, and the neighbours that each unknown has at its turn.
fn minimum_degree(mut neighbours: Vec<Vec<u32>>) -> (Vec<usize>, Vec<Vec<u32>>) {
    let mut waiting = BinaryHeap::from_iter(neighbours.iter().enumerate().map(|(own, all)| Reverse((all.len(), own))));
    let (mut order, mut is_done, mut seen_by) = (vec![], vec![false; neighbours.len()], vec![0; neighbours.len()]);
    let mut visit = 0;
    while let Some(Reverse((degree, own))) = waiting.pop() {
        if is_done[own] || degree != neighbours[own].len() {
            continue;
        }
        // Its neighbours become each other's.
        let clique = std::mem::take(&mut neighbours[own]);
        for &member in &clique {
            let others = &mut neighbours[member as usize];
            visit += 1;
            others.retain(|&other| other as usize != own);
            others.iter().chain([&member]).for_each(|&other| seen_by[other as usize] = visit);
            others.extend(clique.iter().filter(|&&other| seen_by[other as usize] != visit));
            waiting.push(Reverse((others.len(), member as usize)));
        }
        (neighbours[own], is_done[own]) = (clique, true);
        order.push(own);
    }
    (order, neighbours)
}

impl Elimination {
    /// A matrix of zeros with room for these pairs of coupled unknowns.
    pub fn new(size: usize, pairs: &[[usize; 2]]) -> Self {
        let mut neighbours = vec![Vec::new(); size];
        for [a, b] in pairs.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            if !neighbours[a].contains(&(b as u32)) {
                neighbours[a].push(b as u32);
            }
        }
        let ((order, neighbours), mut turns) = (minimum_degree(neighbours), vec![0; size]);
        order.iter().enumerate().for_each(|(turn, &unknown)| turns[unknown] = turn);
        let (mut starts, mut columns) = (vec![0], vec![]);
        for &unknown in &order {
            let first = columns.len();
            columns.extend(neighbours[unknown].iter().map(|&other| turns[other as usize]));
            columns[first..].sort_unstable();
            starts.push(columns.len());
        }
        let (couplings, marks) = (vec![0.0; columns.len()], vec![(); columns.len()]);
        Self {
            order,
            turns,
            pattern: CsMat::new((size, size), starts, columns, marks),
            couplings,
            excess: vec![0.0; size],
        }
    }

    /// Where the coupling of two unknowns is kept.
    pub fn entry(&self, pair: [usize; 2]) -> usize {
        let [a, b] = pair.map(|unknown| self.turns[unknown]);
        self.pattern.nnz_index(a.min(b), a.max(b)).expect("the unknowns are coupled").0
    }

    /// Factorises the matrix with this `excess` of each unknown, and these couplings, each with its [`Self::entry`].
    /// Where nothing holds the level of a region, its last unknown solves to zero.
    pub fn factorise(&mut self, excess: impl Fn(usize) -> f64, couplings: impl Iterator<Item = (usize, f64)>) {
        self.excess.iter_mut().zip(&self.order).for_each(|(own, &unknown)| *own = excess(unknown));
        let (starts, columns) = (self.pattern.indptr().into_raw_storage(), self.pattern.indices());
        let values = &mut self.couplings;
        values.fill(0.0);
        couplings.for_each(|(entry, coupling)| values[entry] += coupling);
        for turn in 0..self.order.len() {
            let (done, rest) = values.split_at_mut(starts[turn + 1]);
            let (own, others) = (&mut done[starts[turn]..], &columns[starts[turn]..starts[turn + 1]]);
            let (excess, pivot) = (self.excess[turn], self.excess[turn] + own.iter().sum::<f64>());
            self.excess[turn] = if pivot > 0.0 { 1.0 / pivot } else { 0.0 };
            // Two neighbours gain a coupling through this unknown, and each its share of the excess.
            for (at, &other) in others.iter().enumerate() {
                own[at] *= self.excess[turn];
                self.excess[other] += own[at] * excess;
                let mut entry = starts[other];
                for (&column, coupling) in others[at + 1..].iter().zip(&own[at + 1..]) {
                    while columns[entry] != column {
                        entry += 1;
                    }
                    rest[entry - starts[turn + 1]] += own[at] * coupling;
                }
            }
        }
    }

    /// The unknowns in the order in which [`Self::solve`] takes them.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// `x` comes in as the right-hand side.
    pub fn solve(&self, x: &mut [f64]) {
        let (starts, columns, shares) = (self.pattern.indptr(), self.pattern.indices(), &self.couplings);
        let row = |turn: usize| columns[starts.outer_inds_sz(turn)].iter().zip(&shares[starts.outer_inds_sz(turn)]);
        for turn in 0..x.len() {
            let known = x[turn];
            row(turn).for_each(|(&other, share)| x[other] += share * known);
        }
        for turn in (0..x.len()).rev() {
            x[turn] = row(turn).fold(x[turn] * self.excess[turn], |sum, (&other, share)| sum + share * x[other]);
        }
    }
}
