//! The diffusivity, source and sink of each modelled field.

use super::closure_view::with_row;
use super::diffusion::Diffusion;
use super::gradients::Gradients;
use super::moments::{self, Columns};
use super::walls::Walls;
use crate::closure::{AtWall, MAX_FIELDS, Row};
use crate::fv;
use crate::mesh::grid::{BoundaryFace, Strip};
use crate::parallel::{Arrays, Scratch};
use crate::simd::fill;
use crate::solver::discrete::{Domain, State};
use crate::solver::problem::unknowns::{FLUX, MODELLED, PerSlot, TURBULENCE};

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
}

impl Balances {
    pub(super) fn new(domain: &Domain) -> Self {
        let (physics, zeros) = (domain.physics, || domain.grid.zeros());
        let is_moment = |slot| (FLUX..MODELLED.end).contains(&slot) && physics.unknowns.get(slot).is_some();
        let is_used = |slot| (TURBULENCE..TURBULENCE + physics.fields.len()).contains(&slot) || is_moment(slot);
        Self {
            terms: PerSlot::from_fn(|slot| is_used(slot).then(|| [zeros(), zeros(), zeros()])),
            root: physics.needs.root_gradient.map(|_| zeros()),
        }
    }

    pub(super) fn update(
        &mut self,
        domain: &Domain,
        state: &State,
        walls: &Walls,
        gradients: &Gradients,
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
        domain.grid.for_strips(self.terms.parts(), |strip, mut terms| {
            let cross_gradient = needs.cross_gradient.map(|fields| cross_gradient(gradients, strip, fields));
            let root_gradient = root.map(|(root, slot)| root_gradient_squared(domain, gradients, strip, root, slot));
            let curvature = needs.curvature.then(|| curvature_squared(domain, gradients, strip));
            let scalar_flux =
                diffusion.and_then(|diffusion| moments::flux_by_gradient(domain, gradients, diffusion, strip));
            with_row(domain, state, gradients, strip, |row| {
                let row = Row {
                    cross_gradient: cross_gradient.as_deref().unwrap_or(row.cross_gradient),
                    root_gradient_squared: root_gradient.as_deref().unwrap_or(row.root_gradient_squared),
                    curvature_squared: curvature.as_deref().unwrap_or(row.curvature_squared),
                    scalar_flux: scalar_flux.as_ref().map_or(row.scalar_flux, |[x, y]| [x, y, row.scalar_flux[2]]),
                    ..*row
                };
                set_closure_terms(domain, &row, &mut terms);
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

fn cross_gradient(gradients: &Gradients, strip: &Strip, fields: [usize; 2]) -> Scratch {
    let [[a_x, a_y], [b_x, b_y]] =
        fields.map(|field| gradients.of(TURBULENCE + field).each_ref().map(|part| strip.of(part)));
    let mut product = Scratch::new(strip.len);
    fill!(product, |cell| a_x[cell] * b_x[cell] + a_y[cell] * b_y[cell]);
    product
}

fn root_gradient_squared(domain: &Domain, gradients: &Gradients, strip: &Strip, root: &[f64], slot: usize) -> Scratch {
    let mut total = Scratch::zeros(strip.len);
    add_gradient_squared(domain, strip, root, |number, _| gradients.on_boundary(number, slot).sqrt(), &mut total);
    total
}

/// (d2U_i / dx_j dx_k)^2, over the derivatives in the plane.
fn curvature_squared(domain: &Domain, gradients: &Gradients, strip: &Strip) -> Scratch {
    let mut total = Scratch::zeros(strip.len);
    for derivative in (0..domain.physics.components).flat_map(|component| gradients.of(component)) {
        add_gradient_squared(domain, strip, derivative, |_, face| face.extrapolated(derivative), &mut total);
    }
    total
}

fn add_gradient_squared(
    domain: &Domain,
    strip: &Strip,
    field: &[f64],
    on_boundary: impl Fn(usize, &BoundaryFace) -> f64,
    total: &mut [f64],
) {
    let (mut x, mut y) = (Scratch::new(strip.len), Scratch::new(strip.len));
    fv::gradient(&domain.grid, strip, field, on_boundary, [&mut x, &mut y]);
    let (x, y) = (&x[..], &y[..]);
    fill!(total, |cell, total| total + x[cell] * x[cell] + y[cell] * y[cell]);
}
