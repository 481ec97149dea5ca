//! The diffusivity, source and sink of each modelled field.

use super::amplification::Amplification;
use super::closure_view::{added_production, with_row};
use super::derivatives::{
    cross_gradient, curvature_squared, root_gradient_squared, strain_change, turbulent_transport,
};
use super::diffusion::Diffusion;
use super::gradients::Gradients;
use super::moments::{self, Columns};
use super::stresses::Stresses;
use super::walls::Walls;
use crate::discrete::{Domain, State};
use crate::problem::unknowns::{FLUX, MODELLED, PerSlot, TURBULENCE};
use rans2d_base::parallel::Arrays;
use rans2d_base::simd::fill;
use rans2d_closure::{AtWall, MAX_FIELDS, Row};
use rans2d_numerics::fv::upstream_excess;
use rans2d_numerics::grid::Strip;

/// A field along a strip, which gains source - sink values.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub values: &'a [f64],
    pub source: &'a [f64],
    pub sink: &'a [f64],
}

pub struct Balances {
    terms: PerSlot<[Vec<f64>; 3]>,
    /// The square root of the field whose gradient the closure asks for. That of k is linear at a wall.
    root: Option<Vec<f64>>,
    /// If the closure asks for the transport by it.
    eddy_viscosity: Option<Vec<f64>>,
    pub(super) amplification: Amplification,
}

impl Balances {
    pub(super) fn new(domain: &Domain) -> Self {
        let (physics, zeros) = (domain.physics, || domain.grid.zeros());
        let is_moment = |slot| (FLUX..MODELLED.end).contains(&slot) && physics.unknowns.get(slot).is_some();
        let is_used = |slot| (TURBULENCE..TURBULENCE + physics.fields.len()).contains(&slot) || is_moment(slot);
        Self {
            terms: PerSlot::from_fn(|slot| is_used(slot).then(|| [zeros(), zeros(), zeros()])),
            root: physics.needs.root_gradient.map(|_| zeros()),
            eddy_viscosity: physics.needs.turbulent_transport.map(|_| zeros()),
            amplification: Amplification::new(domain),
        }
    }

    pub(super) fn update(
        &mut self,
        domain: &Domain,
        state: &State,
        walls: &Walls,
        gradients: &Gradients,
        stresses: &Stresses,
        diffusion: Option<&Diffusion>,
    ) {
        let (physics, needs) = (domain.physics, domain.physics.needs);
        if !physics.is_turbulent() {
            return;
        }
        let root = self.root.as_mut().zip(needs.root_gradient).map(|(root, field)| {
            domain.grid.for_strips(root.parts(), |strip, root| {
                let values = strip.of(&state.fields[TURBULENCE + field]);
                fill!(root, |cell| values[cell].sqrt());
            });
            (&root[..], TURBULENCE + field)
        });
        let transported = self.eddy_viscosity.as_mut().zip(needs.turbulent_transport).map(|(eddy_viscosity, field)| {
            domain.grid.for_strips(eddy_viscosity.parts(), |strip, eddy_viscosity| {
                let (effective, molecular) = (strip.of(stresses.viscosity()), physics.problem.viscosity);
                fill!(eddy_viscosity, |cell| effective[cell] - molecular);
            });
            (&eddy_viscosity[..], TURBULENCE + field)
        });
        domain.grid.for_strips(self.terms.parts(), |strip, mut terms| {
            with_row(domain, state, gradients, strip, |row| {
                let mut row = *row;
                // Puts an input into the row, if it has been worked out.
                macro_rules! supply {
                    ($input:ident, $values:expr) => {
                        let values = $values;
                        row.$input = values.as_deref().unwrap_or(row.$input);
                    };
                }
                supply!(cross_gradient, needs.cross_gradient.map(|fields| cross_gradient(gradients, strip, fields)));
                supply!(
                    root_gradient_squared,
                    root.map(|(root, slot)| root_gradient_squared(domain, gradients, strip, root, slot))
                );
                supply!(curvature_squared, needs.curvature.then(|| curvature_squared(domain, gradients, strip)));
                supply!(
                    turbulent_transport,
                    transported.map(|(by, slot)| turbulent_transport(domain, state, gradients, strip, by, slot))
                );
                supply!(
                    upstream_excess,
                    needs.upstream_excess.map(|field| upstream_excess(
                        &domain.grid,
                        strip,
                        &state.flux,
                        &state.fields[TURBULENCE + field]
                    ))
                );
                supply!(added_production, added_production(&row));
                let change = needs.strain_change.then(|| strain_change(domain, state, gradients, strip, &row));
                row.strain_change =
                    change.as_ref().map_or(row.strain_change, |parts| parts.each_ref().map(|part| &part[..]));
                let flux =
                    diffusion.and_then(|diffusion| moments::flux_by_gradient(domain, gradients, diffusion, strip));
                row.scalar_flux = flux.as_ref().map_or(row.scalar_flux, |[x, y]| [x, y, row.scalar_flux[2]]);
                set_closure_terms(domain, &row, &mut terms);
                self.amplification.add_terms(domain, state, strip, &row, &mut terms);
                moments::set_terms(domain, state, gradients, strip, &row, &mut terms);
            });
            if let Some(diffusion) = diffusion.filter(|_| physics.has_wall_law()) {
                moments::impose_wall_flux(domain, state, walls, diffusion, strip, &mut terms);
            }
            let volume = strip.of(&domain.grid.volume);
            for unknown in physics.unknowns.within(MODELLED) {
                let [diffusivity, source, sink] = &mut terms[unknown.slot];
                fill!(diffusivity, |cell, diffusivity| if volume[cell] > 0.0 { diffusivity } else { 0.0 });
                if unknown.at_wall == AtWall::Produced {
                    impose_wall_balance(domain, state, walls, strip, source, sink);
                }
            }
        });
    }

    pub fn diffusivity(&self, slot: usize) -> &[f64] {
        &self.terms[slot][0]
    }

    pub fn terms<'a>(&'a self, state: &'a State, strip: &Strip, slot: usize) -> Terms<'a> {
        let [_, source, sink] = &self.terms[slot];
        Terms { values: strip.of(&state.fields[slot]), source: strip.of(source), sink: strip.of(sink) }
    }
}

fn set_closure_terms(domain: &Domain, row: &Row, terms: &mut PerSlot<Columns>) {
    let count = domain.physics.fields.len();
    let mut own: [Columns; MAX_FIELDS] =
        std::array::from_fn(|field| terms.take(TURBULENCE + field).unwrap_or_default());
    domain.physics.problem.closure.balance_row(row, &mut own[..count]);
    (TURBULENCE..).zip(own).take(count).for_each(|(slot, own)| terms.put(slot, own));
    for (slot, &sustenance) in (TURBULENCE..).zip(&domain.physics.sustenance) {
        fill!(terms[slot][1], |_, source| source + sustenance);
    }
}

/// In a wall cell, k is produced as the wall layer says and lost to epsilon and to the wall.
fn impose_wall_balance(
    domain: &Domain,
    state: &State,
    walls: &Walls,
    strip: &Strip,
    source: &mut [f64],
    sink: &mut [f64],
) {
    for (place, faces) in domain.wall_cells_in(strip) {
        let (k, epsilon) = domain.physics.problem.closure.k_and_epsilon(&state.turbulence_in(place));
        source[place - strip.start] = walls.mean(faces, |layer| layer.production);
        sink[place - strip.start] = epsilon / k + walls.mean(faces, |layer| layer.leak);
    }
}
