//! Which unknowns can be differenced in one evaluation, as by Curtis, Powell and Reid, IMA J. Appl. Math. 13 (1974).

use std::collections::{BTreeMap, BTreeSet};

use super::numbering::{Family, NOWHERE};
use crate::discrete::{Domain, Gate};
use crate::problem::statement::Boundary;
use crate::problem::unknowns::SCALAR;
use rans2d_numerics::sparse::Neighbourhoods;

#[derive(Clone)]
pub enum Probe {
    /// Each acts on its own neighbourhood alone.
    Together(Vec<usize>),
    /// It may act anywhere.
    Alone(usize),
}

impl Probe {
    pub fn members(&self) -> &[usize] {
        match self {
            Self::Together(members) => members,
            Self::Alone(member) => std::slice::from_ref(member),
        }
    }
}

/// Groups the unknowns by their family and the colour of their place, but for those that reach far.
pub fn probes(domain: &Domain, unknowns: &[(Family, usize)], neighbourhoods: &Neighbourhoods) -> Vec<Probe> {
    let (far, mut groups, mut alone) = (far_reaching(domain), BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for (number, &(family, place)) in unknowns.iter().enumerate() {
        match far.contains(&(family, place)) {
            true => alone.push(Probe::Alone(number)),
            false => groups.entry((family, neighbourhoods.colour[place])).or_default().push(number),
        }
    }
    groups.into_values().map(Probe::Together).chain(alone).collect()
}

/// As few probes as will do in place of those of one family, if it `moves` only some places. Two unknowns can then share a
/// probe unless one such place is `near` both.
pub fn regrouped<'a>(probes: &[&Probe], moves: &[bool], near: &dyn Fn(usize) -> &'a [usize]) -> Vec<Probe> {
    let (alone, together): (Vec<&Probe>, Vec<_>) = probes.iter().partition(|probe| matches!(probe, Probe::Alone(_)));
    let mut members: Vec<usize> = together.iter().flat_map(|probe| probe.members()).copied().collect();
    members.retain(|&unknown| near(unknown).iter().any(|&place| moves[place]));
    members.sort_unstable();
    // Each with the places that its members have taken.
    let mut groups: Vec<(Vec<usize>, Vec<bool>)> = Vec::new();
    for unknown in members {
        let moved = || near(unknown).iter().copied().filter(|&place| moves[place]);
        let free = groups.iter().position(|(_, is_taken)| moved().all(|place| !is_taken[place]));
        if free.is_none() && groups.len() == together.len() {
            return probes.iter().copied().cloned().collect();
        }
        let own = free.unwrap_or(groups.len());
        groups.extend(free.is_none().then(|| (Vec::new(), vec![false; moves.len()])));
        groups[own].0.push(unknown);
        moved().for_each(|place| groups[own].1[place] = true);
    }
    let alone = alone.into_iter().filter(|_| moves.contains(&true)).cloned();
    groups.into_iter().map(|(members, _)| Probe::Together(members)).chain(alone).collect()
}

/// The unknowns that act beyond their neighbourhoods: the drive, and those that enter a sum along an outlet or a fan.
fn far_reaching(domain @ Domain { grid, physics, .. }: &Domain) -> BTreeSet<(Family, usize)> {
    let is_turning = physics.problem.frame_rotation != [0.0; 3];
    let has_force = |slot: usize| match slot {
        0 | 1 => is_turning,
        2 => is_turning || physics.is_axisymmetric(),
        _ => slot == SCALAR && physics.scalar.as_ref().is_some_and(|scalar| scalar.is_buoyant()),
    };
    let slots = || physics.unknowns.iter().map(|unknown| unknown.slot);
    let mut far = BTreeSet::from([(Family::Drive, NOWHERE)]);
    for &number in domain.outlets().iter().flatten() {
        far.extend(
            slots().filter(|&slot| has_force(slot)).map(|slot| (Family::Field(slot), grid.boundary[number].cell)),
        );
    }
    for &number in domain.metered_outlets().iter().flatten() {
        far.extend([0, 1].map(|slot| (Family::Field(slot), grid.boundary[number].cell)));
    }
    let is_fan = |gate: &&Gate| gate.patch.is_some_and(|patch| matches!(domain.boundaries[patch], Boundary::Fan(_)));
    for cell in domain.obstacles.gates.iter().filter(is_fan).flat_map(Gate::cells) {
        far.extend([0, 1].map(|slot| (Family::Field(slot), cell)));
    }
    far
}
