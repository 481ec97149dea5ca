//! Stepping many unknowns at once, and telling their effects apart.

use std::collections::BTreeMap;

use super::numbering::NOWHERE;
use super::probes::{Probe, probes, regrouped};
use super::steps::{is_one_sided, size_and_step};
use super::system::{System, Trial, less};
use rans2d_base::parallel;
use rans2d_numerics::sparse::Neighbourhoods;

const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

pub struct Differences<'a> {
    pub system: &'a System<'a>,
    neighbourhoods: &'a Neighbourhoods,
    values: &'a [f64],
    sizes_and_steps: Vec<[f64; 2]>,
    probes: Vec<Probe>,
    everywhere: Vec<usize>,
}

/// What a step of one unknown has done.
pub struct Effect<'a> {
    pub unknown: usize,
    /// Of what was read. Only that at the `places` is this unknown's.
    pub change: &'a [f64],
    pub places: &'a [usize],
    /// The unknown's size over its step.
    pub factor: f64,
}

impl<'a> Differences<'a> {
    pub fn new(system: &'a System, neighbourhoods: &'a Neighbourhoods, values: &'a [f64]) -> Self {
        let (unknowns, trial) = (&system.numbering.unknowns, system.trial(values).held(system));
        Self {
            sizes_and_steps: unknowns.iter().map(|&unknown| size_and_step(system.flow(&trial), unknown)).collect(),
            probes: probes(&system.domain, unknowns, neighbourhoods),
            everywhere: (NOWHERE + 1..system.domain.grid.shape.places()).collect(),
            system,
            neighbourhoods,
            values,
        }
    }

    pub fn trial(&self) -> Trial {
        self.system.trial(self.values).held(self.system)
    }

    pub fn value(&self, unknown: usize) -> f64 {
        self.values[unknown]
    }

    pub fn size(&self, unknown: usize) -> f64 {
        self.sizes_and_steps[unknown][0]
    }

    /// Lets each thread `note` the effects of its share of the unknowns on what is `read`.
    pub fn effects<T: Default + Send>(
        &self,
        read: impl Fn(&mut Trial) -> Vec<f64> + Sync,
        note: impl Fn(&mut T, Effect) + Sync,
    ) -> Vec<T> {
        self.effects_of(&self.probes, read, note)
    }

    fn effects_of<T: Default + Send>(
        &self,
        probes: &[Probe],
        read: impl Fn(&mut Trial) -> Vec<f64> + Sync,
        note: impl Fn(&mut T, Effect) + Sync,
    ) -> Vec<T> {
        let threads = rayon::current_num_threads().min(probes.len());
        parallel::map(&Vec::from_iter(0..threads), |&thread| {
            let (mut notes, mut trial) = (T::default(), self.trial());
            let unchanged = read(&mut trial);
            for probe in probes.iter().skip(thread).step_by(threads) {
                self.take(probe, &mut trial, &unchanged, &read, &mut |effect| note(&mut notes, effect));
            }
            notes
        })
    }

    /// The derivatives of a sum that has a term at each place.
    pub fn of_sum(&self, terms: impl Fn(&mut Trial) -> Vec<f64> + Sync) -> Vec<f64> {
        let probes = self.probes_for(&terms);
        let shares =
            self.effects_of(&probes, terms, |slopes: &mut Vec<_>, Effect { unknown, change, places, factor }| {
                let beside = if places.len() == self.everywhere.len() { change[NOWHERE] } else { 0.0 };
                slopes.push((unknown, factor * (beside + places.iter().map(|&place| change[place]).sum::<f64>())));
            });
        let mut slopes = vec![0.0; self.values.len()];
        shares.into_iter().flatten().for_each(|(unknown, slope)| slopes[unknown] = slope);
        slopes
    }

    /// The probes that it takes for what is `read` at each place. Most objectives read few places, or not every family.
    fn probes_for(&self, read: &dyn Fn(&mut Trial) -> Vec<f64>) -> Vec<Probe> {
        let (numbering, mut trial) = (&self.system.numbering, self.trial());
        let (unchanged, mut families) = (read(&mut trial), BTreeMap::<_, Vec<&Probe>>::new());
        for probe in &self.probes {
            families.entry(numbering.unknowns[probe.members()[0]].0).or_default().push(probe);
        }
        let near = |unknown: usize| &self.neighbourhoods.near[numbering.unknowns[unknown].1][..];
        let mut needed = Vec::new();
        for probes in families.into_values() {
            let shake = |trial: &mut Trial, sign: f64| {
                for &unknown in probes.iter().flat_map(|probe| probe.members()) {
                    // Uneven steps, so that no two cancel.
                    let share = sign * (1.0 + (unknown as f64 * GOLDEN_RATIO).fract());
                    *numbering.value(&mut trial.state, unknown) = self.stepped(unknown, share);
                }
            };
            let [ahead, behind] = [1.0, -1.0].map(|sign| {
                shake(&mut trial, sign);
                read(&mut trial)
            });
            shake(&mut trial, 0.0);
            let moves = |place: usize| ahead[place] != unchanged[place] || behind[place] != unchanged[place];
            needed.extend(regrouped(&probes, &Vec::from_iter((0..unchanged.len()).map(moves)), &near));
        }
        needed
    }

    fn stepped(&self, unknown: usize, steps: f64) -> f64 {
        self.values[unknown] + steps * self.sizes_and_steps[unknown][1]
    }

    fn take(
        &self,
        probe: &Probe,
        trial: &mut Trial,
        unchanged: &[f64],
        read: &dyn Fn(&mut Trial) -> Vec<f64>,
        note: &mut dyn FnMut(Effect),
    ) {
        let (numbering, members) = (&self.system.numbering, probe.members());
        let step = |trial: &mut Trial, sign: f64| {
            members.iter().for_each(|&own| *numbering.value(&mut trial.state, own) = self.stepped(own, sign));
        };
        let mut after_step = |sign: f64| {
            step(trial, sign);
            read(trial)
        };
        let (change, back) = match is_one_sided(self.system.domain.physics, numbering.unknowns[members[0]].0) {
            true => (less(after_step(1.0), unchanged), 0.0),
            false => (less(after_step(1.0), &after_step(-1.0)), -1.0),
        };
        step(trial, 0.0);
        for &unknown in members {
            let places = match probe {
                Probe::Alone(_) => &self.everywhere,
                Probe::Together(_) => &self.neighbourhoods.near[numbering.unknowns[unknown].1],
            };
            let factor = self.size(unknown) / (self.stepped(unknown, 1.0) - self.stepped(unknown, back));
            note(Effect { unknown, change: &change, places, factor });
        }
    }
}
