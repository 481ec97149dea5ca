//! Which unknowns can be differenced in one evaluation, as by Curtis, Powell and Reid, IMA J. Appl. Math. 13 (1974).

use std::collections::{BTreeMap, BTreeSet};

use super::numbering::{Family, NOWHERE};
use crate::discrete::derived::stress_sees_gradient;
use crate::discrete::{Domain, Gate};
use crate::problem::statement::Boundary;
use crate::problem::unknowns::{PRESSURE, SCALAR};
use rans2d_mesh::Side;
use rans2d_numerics::sparse::Neighbourhoods;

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

/// Groups things by their kind and the colour of their place, but for those that reach `far`.
pub fn probes<K: Ord + Copy>(
    things: impl IntoIterator<Item = (K, usize)>,
    far: &BTreeSet<(K, usize)>,
    neighbourhoods: &Neighbourhoods,
) -> Vec<Probe> {
    let (mut groups, mut alone) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for (number, (kind, place)) in things.into_iter().enumerate() {
        match far.contains(&(kind, place)) {
            true => alone.push(Probe::Alone(number)),
            false => groups.entry((kind, neighbourhoods.colour[place])).or_default().push(number),
        }
    }
    groups.into_values().map(Probe::Together).chain(alone).collect()
}

/// The unknowns that act beyond their neighbourhoods: the drive, and those that enter a sum along an outlet or a fan.
pub fn far_reaching(domain @ Domain { grid, physics, .. }: &Domain) -> BTreeSet<(Family, usize)> {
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
    for cell in with_stress_in_outlet(domain) {
        let own = slots().filter(|&slot| slot != PRESSURE || physics.needs.pressure_gradient);
        far.extend(own.map(|slot| (Family::Field(slot), cell)));
        for next in Side::ALL.map(|side| grid.shape.neighbour(cell, side)) {
            far.extend(
                slots().filter(|&slot| stress_sees_gradient(physics, slot)).map(|slot| (Family::Field(slot), next)),
            );
        }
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

/// The cells whose normal stress enters the mean pressure of an outlet.
pub fn with_stress_in_outlet<'a>(domain: &'a Domain) -> impl Iterator<Item = usize> + 'a {
    let faces = domain.outlets().iter().flatten().filter(|_| domain.physics.resolves_nonlinear_stress());
    faces.map(|&number| domain.grid.boundary[number].cell)
}
