//! A weighted sum of the numbers in a solution, as one term for each place.

use std::cell::LazyCell;

use super::numbering::NOWHERE;
use crate::discrete::derived::k_and_epsilon;
use crate::discrete::{Domain, Flow};
use crate::problem::outcome::Snapshot;
use crate::problem::series::{FacePart, Series, Weights};
use crate::problem::unknowns::PRESSURE;
use crate::run::results::{Reported, Turbulence, face_values};
use rans2d_numerics::grid::Placement;

/// In a closed domain the pressure is reported less its mean. The weights take that over, so that each term is local.
pub fn with_level_of_pressure(domain: &Domain, places: &[u32], mut weights: Weights) -> Weights {
    let pressure = Series::Field("p".into());
    let is_pressure = |series: &Series| *series == pressure || matches!(series, Series::Face(_, FacePart::Pressure));
    let total: f64 = weights.iter().filter(|(series, _)| is_pressure(series)).flat_map(|(_, values)| values).sum();
    if domain.is_closed && total != 0.0 {
        let shares = places.iter().map(|&place| -total * domain.grid.volume[place as usize] / domain.volume);
        weights.push((pressure, shares.collect()));
    }
    weights
}

/// `places` are those of the mesh's cells.
pub fn terms(flow: Flow, placement: &Placement, places: &[u32], weights: &Weights) -> Vec<f64> {
    let (Flow { domain, state, derived, .. }, reported) = (flow, Reported::unlevelled(flow));
    let turbulence = LazyCell::new(|| Turbulence::of(flow, placement));
    let mut terms = domain.grid.zeros();
    for (series, weights) in weights {
        let mut in_cells = |value: &dyn Fn(usize, usize) -> f64| {
            for (cell, (&place, weight)) in places.iter().zip(weights).enumerate() {
                // A solid has nothing but its temperature.
                if domain.grid.holds_fluid(place as usize) || matches!(series, Series::Field(name) if name == "T") {
                    terms[place as usize] += weight * value(cell, place as usize);
                }
            }
        };
        match series {
            Series::Field(name) => match domain.physics.unknowns.iter().find(|unknown| unknown.name == name) {
                Some(unknown) if unknown.slot == PRESSURE => {
                    in_cells(&|_, place| reported.pressure(state.fields[PRESSURE][place], place));
                }
                Some(unknown) => in_cells(&|_, place| state.fields[unknown.slot][place]),
                None if name == "viscosity" => in_cells(&|_, place| derived.stresses.viscosity()[place]),
                // Any other is a component that stays zero.
                None => {
                    let mut names = ["k", "epsilon"].into_iter().chain(Snapshot::ESTIMATES);
                    if let Some(which) = names.position(|known| known == name) {
                        let both = k_and_epsilon(domain, state, &derived.gradients);
                        in_cells(&|_, place| both[which % 2][place]);
                    }
                }
            },
            Series::EddyViscosity => in_cells(&|cell, _| turbulence.eddy_viscosity[cell]),
            &Series::Stress(component) => in_cells(&|cell, _| turbulence.stress[cell][component]),
            &Series::Face(patch, part) => {
                let faces = domain.physics.problem.mesh.patches[patch].faces.iter().zip(weights);
                for (face, weight) in faces.filter(|&(_, &weight)| weight != 0.0) {
                    let value = *part.of(&mut face_values(reported, placement, face));
                    terms[placement.locate_face(face.edge).0] += weight * value;
                }
            }
            Series::DrivingForce => terms[NOWHERE] += weights[0] * state.driving_force,
        }
    }
    terms
}
