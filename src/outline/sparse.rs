//! L D L^T of a sparse symmetric positive definite matrix, in the order of minimum degree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub struct Matrix {
    /// The place of each unknown in the order of elimination. All else is in that order.
    ranks: Vec<usize>,
    /// Column j of L has the rising `rows[starts[j]..starts[j + 1]]`.
    starts: Vec<usize>,
    rows: Vec<usize>,
    /// For each row, the columns that have an entry in it, each with the place of that entry.
    by_row: Vec<Vec<[usize; 2]>>,
    entries: Vec<f64>,
    diagonal: Vec<f64>,
}

impl Matrix {
    /// Zeros, with room for these coupled `pairs` of nodes. Node n has the `width` unknowns from `width * n`.
    pub fn new(nodes: usize, width: usize, pairs: &[[usize; 2]]) -> Self {
        let (order, later) = eliminate(nodes, pairs);
        let mut ranks = vec![0; width * nodes];
        for (rank, &node) in order.iter().enumerate() {
            (0..width).for_each(|part| ranks[width * node + part] = width * rank + part);
        }
        let (mut starts, mut rows, mut by_row) = (vec![0], Vec::new(), vec![Vec::new(); ranks.len()]);
        for &node in &order {
            let mut others: Vec<usize> = later[node].iter().map(|&other| ranks[width * other]).collect();
            others.sort_unstable();
            let own = ranks[width * node];
            for column in own..own + width {
                rows.extend(column + 1..own + width);
                others.iter().for_each(|&first| rows.extend(first..first + width));
                (starts[column]..rows.len()).for_each(|place| by_row[rows[place]].push([column, place]));
                starts.push(rows.len());
            }
        }
        Self { entries: vec![0.0; rows.len()], diagonal: vec![0.0; ranks.len()], ranks, starts, rows, by_row }
    }

    pub fn clear(&mut self) {
        self.entries.fill(0.0);
        self.diagonal.fill(0.0);
    }

    /// Adds to the entry (a, b), and with it to (b, a).
    pub fn add(&mut self, a: usize, b: usize, value: f64) {
        let (column, row) = (self.ranks[a].min(self.ranks[b]), self.ranks[a].max(self.ranks[b]));
        if row == column {
            return self.diagonal[row] += value;
        }
        let start = self.starts[column];
        self.entries[start + self.rows[start..self.starts[column + 1]].partition_point(|&other| other < row)] += value;
    }

    /// Adds `weight` (x_a - x_b) to row a, and the reverse to row b.
    pub fn couple(&mut self, [a, b]: [usize; 2], weight: f64) {
        self.add(a, a, weight);
        self.add(b, b, weight);
        self.add(a, b, -weight);
    }

    /// In place, after each diagonal entry has grown by the share `damping`. An empty row solves to zero.
    pub fn factorise(&mut self, damping: f64) {
        let mut work = vec![0.0; self.ranks.len()];
        for column in 0..work.len() {
            let own = self.starts[column]..self.starts[column + 1];
            own.clone().for_each(|place| work[self.rows[place]] = self.entries[place]);
            work[column] = (1.0 + damping) * self.diagonal[column];
            for &[earlier, place] in &self.by_row[column] {
                let (factor, rest) = (self.entries[place] * self.diagonal[earlier], place..self.starts[earlier + 1]);
                for (&row, entry) in self.rows[rest.clone()].iter().zip(&self.entries[rest]) {
                    work[row] -= factor * entry;
                }
            }
            self.diagonal[column] = if work[column] > 0.0 { work[column] } else { f64::MAX };
            own.for_each(|place| self.entries[place] = work[self.rows[place]] / self.diagonal[column]);
        }
    }

    pub fn solve(&self, right: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; right.len()];
        self.ranks.iter().zip(right).for_each(|(&rank, &value)| x[rank] = value);
        let below = |column: usize| {
            let own = self.starts[column]..self.starts[column + 1];
            self.rows[own.clone()].iter().zip(&self.entries[own])
        };
        for column in 0..x.len() {
            let known = x[column];
            below(column).for_each(|(&row, entry)| x[row] -= entry * known);
        }
        for column in (0..x.len()).rev() {
            x[column] =
                x[column] / self.diagonal[column] - below(column).map(|(&row, entry)| entry * x[row]).sum::<f64>();
        }
        self.ranks.iter().map(|&rank| x[rank]).collect()
    }
}

/// The nodes in their order, and the neighbours that each has when its turn comes.
fn eliminate(nodes: usize, pairs: &[[usize; 2]]) -> (Vec<usize>, Vec<Vec<usize>>) {
    let mut neighbours = vec![Vec::new(); nodes];
    for &[a, b] in pairs {
        if a != b && !neighbours[a].contains(&b) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
    }
    let mut queue: BinaryHeap<_> = (0..nodes).map(|node| Reverse([neighbours[node].len(), node])).collect();
    let (mut order, mut is_done, mut clique_of) = (Vec::new(), vec![false; nodes], vec![usize::MAX; nodes]);
    while let Some(Reverse([degree, node])) = queue.pop() {
        if degree != neighbours[node].len() || std::mem::replace(&mut is_done[node], true) {
            continue;
        }
        order.push(node);
        let clique = neighbours[node].clone();
        clique.iter().chain([&node]).for_each(|&member| clique_of[member] = node);
        for (place, &member) in clique.iter().enumerate() {
            let own = &mut neighbours[member];
            own.retain(|&other| clique_of[other] != node);
            own.extend_from_slice(&clique[..place]);
            own.extend_from_slice(&clique[place + 1..]);
            queue.push(Reverse([own.len(), member]));
        }
    }
    (order, neighbours)
}

/// Finds a directed edge by its ends.
pub struct EdgeIndex(Vec<Vec<[usize; 2]>>);

impl EdgeIndex {
    pub fn new(nodes: usize, edges: &[[usize; 2]]) -> Self {
        let mut leaving = vec![Vec::new(); nodes];
        edges.iter().enumerate().for_each(|(edge, &[from, to])| leaving[from].push([to, edge]));
        Self(leaving)
    }

    /// The first, if there are several.
    pub fn find(&self, [from, to]: [usize; 2]) -> Option<usize> {
        self.0[from].iter().find(|found| found[0] == to).map(|found| found[1])
    }
}
