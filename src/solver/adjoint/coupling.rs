//! What acts beyond a neighbourhood through a few numbers: some sums, and the march of the e^N method. Those numbers
//! are held while the rest is differenced, and their part of the Jacobian is kept as a product.

use super::differences::Differences;
use super::numbering::Family;
use super::sums::Sum;
use super::system::{System, Trial};
use crate::discrete::Transition;
use crate::discrete::derived::amplification::{Station, march};
use crate::problem::unknowns::PRESSURE;

/// Of a difference, over the size of what is changed.
const STEP: f64 = 1e-7;

/// For each of some numbers, its derivatives that are not zero.
type Slopes = Vec<Vec<(usize, f64)>>;

/// The derivatives of each equation, as a chain through some numbers and on to the unknowns.
struct Chain(Vec<(Slopes, usize)>);

pub struct Coupling {
    chains: Vec<Chain>,
    /// Each with its derivatives.
    sums: Vec<(Sum, Vec<(usize, f64)>)>,
}

impl Coupling {
    /// Each unknown is measured by its size, and each equation by its scale.
    pub fn new(differences: &Differences, scales: &[f64]) -> Self {
        let (system, mut trial) = (differences.system, differences.trial());
        let mut coupling = Self { chains: Vec::new(), sums: Vec::new() };
        for sum in Sum::all(&system.domain) {
            let slopes = sparse(&coupling.of_sum(differences, |trial| sum.terms(system, trial)));
            let mut by_sum = vec![Vec::new(); scales.len()];
            for (row, slope) in sparse(&sum.effect(system, &mut trial, &|trial| system.rows(trial))) {
                by_sum[row].push((0, slope / scales[row]));
            }
            coupling.chains.push(Chain(vec![(by_sum, 1), (vec![slopes.clone()], scales.len())]));
            coupling.sums.push((sum, slopes));
        }
        if let Some((transition, slot)) = system.domain.transition.as_ref().and_then(|own| Some((own, own.slot?))) {
            coupling.chains.push(of_march(differences, &mut trial, transition, slot, scales));
        }
        coupling
    }

    /// Adds its part of the transposed Jacobian, times the `multipliers`.
    pub fn add_product(&self, multipliers: &[f64], product: &mut [f64]) {
        for Chain(links) in &self.chains {
            let own =
                links.iter().fold(multipliers.to_vec(), |weights, (slopes, count)| weighted(slopes, &weights, *count));
            product.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
        }
    }

    /// The derivatives of a sum of `terms`, through the held sums as well.
    pub fn of_sum(&self, differences: &Differences, terms: impl Fn(&mut Trial) -> Vec<f64> + Sync) -> Vec<f64> {
        let (mut slopes, mut trial) = (differences.of_sum(&terms), differences.trial());
        for (sum, of_sum) in &self.sums {
            let by_sum: f64 = sum.effect(differences.system, &mut trial, &terms).iter().sum();
            of_sum.iter().for_each(|&(unknown, slope)| slopes[unknown] += by_sum * slope);
        }
        slopes
    }
}

fn sparse(slopes: &[f64]) -> Vec<(usize, f64)> {
    slopes.iter().copied().enumerate().filter(|&(_, slope)| slope != 0.0).collect()
}

/// The derivatives of a weighted sum of the numbers, with respect to `count` others.
fn weighted(slopes: &Slopes, weights: &[f64], count: usize) -> Vec<f64> {
    let mut sums = vec![0.0; count];
    for (slopes, weight) in slopes.iter().zip(weights) {
        slopes.iter().for_each(|&(place, slope)| sums[place] += weight * slope);
    }
    sums
}

/// The equation of a in each cell has the a of its line, that has the numbers of the stations upstream, and each station
/// has the flow along its own line.
fn of_march(
    differences: &Differences,
    trial: &mut Trial,
    transition: &Transition,
    slot: usize,
    scales: &[f64],
) -> Chain {
    let System { domain, numbering, .. } = differences.system;
    let lines = &transition.walls.lines;
    let by_lines = numbering.unknowns.iter().zip(scales).map(|(&(family, cell), scale)| {
        let owner = transition.walls.owners[cell].filter(|_| family == Family::Field(slot));
        Vec::from_iter(owner.map(|(line, _)| (line, domain.physics.frequency() * domain.grid.volume[cell] / scale)))
    });

    let mut stations: Vec<Station> = lines.iter().map(|line| Station::on(domain, &trial.state, line, slot)).collect();
    let (mut by_stations, mut by_unknowns) = (vec![Vec::new(); lines.len()], Slopes::new());
    for (own, line) in lines.iter().enumerate() {
        let (station, first) = (stations[own], by_unknowns.len());
        let mut has_effect = false;
        for (part, size) in station.sizes().into_iter().enumerate() {
            let [ahead, behind] = [1.0, -1.0].map(|sign| {
                stations[own].numbers[part] = station.numbers[part] + sign * STEP * size;
                march(domain, transition, &stations)
            });
            stations[own] = station;
            for (line, (ahead, behind)) in ahead.into_iter().zip(behind).enumerate().filter(|(_, (a, b))| a != b) {
                by_stations[line].push((first + part, (ahead - behind) / (2.0 * STEP * size)));
                has_effect = true;
            }
        }
        by_unknowns.resize(first + station.numbers.len(), Vec::new());
        let read = line.cells[..station.depth].iter().flat_map(|&(cell, _)| numbering.fields_at(cell));
        for unknown in read.filter(|_| has_effect) {
            let (family, cell) = numbering.unknowns[unknown];
            if !matches!(family, Family::Field(0 | 1 | PRESSURE))
                && (family, cell) != (Family::Field(slot), line.cells[0].0)
            {
                continue;
            }
            let [ahead, behind, _] = [1.0, -1.0, 0.0].map(|sign| {
                *numbering.value(&mut trial.state, unknown) =
                    differences.value(unknown) + sign * STEP * differences.size(unknown);
                Station::on(domain, &trial.state, line, slot).numbers
            });
            for (slopes, (ahead, behind)) in by_unknowns[first..].iter_mut().zip(ahead.into_iter().zip(behind)) {
                slopes.push((unknown, (ahead - behind) / (2.0 * STEP)));
            }
        }
    }
    let numbers = by_unknowns.len();
    Chain(vec![(by_lines.collect(), lines.len()), (by_stations, numbers), (by_unknowns, scales.len())])
}
