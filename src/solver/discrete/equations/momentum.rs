//! The momentum equations.

use std::array::from_fn;

use super::flow::Flow;
use super::forces::add_forces;
use crate::discrete::{Domain, Kind, State};
use crate::problem::unknowns::Unknown;
use rans2d_base::parallel::Scratch;
use rans2d_base::tensor::{Vector, dot};
use rans2d_numerics::fv::{Carried, Exchange, Rows, Transport};
use rans2d_numerics::grid::Strip;

/// What all components share in a strip.
pub struct Momentum<'a> {
    flow: Flow<'a>,
    strip: &'a Strip,
    pub transport: Transport<'a>,
    /// For each of its boundary faces, the outflow and the implicit part of each component's exchange.
    exchanges: Scratch,
}

impl<'a> Momentum<'a> {
    pub fn new(flow: Flow<'a>, strip: &'a Strip) -> Self {
        let transport = Transport::new(&flow.domain.grid, strip, &flow.state.flux, flow.derived.stresses.viscosity())
            .bounded_on(&flow.domain.steep_faces);
        let mut exchanges = Scratch::new(6 * strip.boundary_numbers().count());
        for (number, own) in strip.boundary_numbers().zip(exchanges.as_chunks_mut::<2>().0.as_chunks_mut().0) {
            *own = exchange(flow, number).map(|Exchange { outflow, implicit }| [outflow, implicit]);
        }
        Self { flow, strip, transport, exchanges }
    }

    pub fn rows(&self, component: usize) -> Rows {
        let Self { flow, strip, ref transport, ref exchanges } = *self;
        let (unknown, scheme) =
            (&flow.domain.physics.unknowns[component], flow.domain.physics.problem.settings.convection);
        let carried = |part: &Unknown| {
            let explicit = flow.derived.stresses.explicit(flow.domain, &flow.derived.gradients, part.slot);
            Carried {
                further_flux: explicit.map(|explicit| explicit.vector),
                further_factor: explicit.and_then(|explicit| explicit.factor),
                ..flow.carried(part, scheme)
            }
        };
        let mut rows = flow.transported(strip, transport, unknown, carried, |number| {
            let [outflow, implicit] = exchanges.as_chunks().0[3 * strip.boundary_rank(number) + component];
            Exchange { outflow, implicit }
        });
        add_forces(flow, strip, component, &mut rows);
        rows
    }
}

/// The stress along the normal of a boundary face, beyond the pressure.
pub fn normal_stress(flow: Flow, number: usize) -> f64 {
    let (face, [x, y, _]) = (&flow.domain.grid.boundary[number], exchange(flow, number));
    if face.area > 0.0 { (x.outflow * face.normal[0] + y.outflow * face.normal[1]) / face.area } else { 0.0 }
}

/// The share of its normal momentum that fluid brings in through an outlet: clamp(2 (1 - outflow / inflow), 0, 1).
/// The backflow of an eddy brings none, which damps it. An outlet that supplies the flow is an inlet at a given pressure.
fn supply_share(domain: &Domain, state: &State, patch: usize) -> f64 {
    let faces = domain.supplying_outlets().find(|faces| domain.grid.boundary[faces[0]].patch == patch);
    let flows = faces.into_iter().flatten().map(|&number| domain.grid.boundary[number].outflow(&state.flux));
    let (out, back) = flows.fold((0.0, 0.0), |(out, back), flow| (out + flow.max(0.0), back - flow.min(0.0)));
    if out < back { (2.0 * (1.0 - out / back)).min(1.0) } else { 0.0 }
}

/// The momentum that leaves through a boundary face, but for the pressure's.
#[inline(always)]
pub fn exchange(Flow { domain, state, derived, .. }: Flow, number: usize) -> [Exchange; 3] {
    let ((face, condition), stresses) = (domain.face(number), &derived.stresses);
    let (outflow, inside) = (face.outflow(&state.flux), state.velocity_behind(condition.kind, face));
    let (molecular, viscosity) = (domain.physics.uniform_viscosity(), stresses.viscosity()[face.cell]);
    let (normal, conductance) = ([face.normal[0], face.normal[1], 0.0], viscosity * face.area / face.distance);
    let across = |[x, y]: [&[f64]; 2]| x[face.cell] * normal[0] + y[face.cell] * normal[1];
    let row = |component: usize| stresses.explicit(domain, &derived.gradients, component);
    let explicit = || -> Vector { from_fn(|own| row(own).map_or(0.0, |row| row.along(face.normal, face.cell))) };
    let normal_velocity = normal.map(|part| dot(inside, normal) * part);
    let implicit = stresses.drag(domain, state, &derived.walls, number);
    match condition.kind {
        Kind::Inlet => {
            let (given, explicit) = (derived.far_field.velocity(condition), explicit());
            from_fn(|i| {
                let fixed = Exchange::with_fixed(given[i], inside[i], outflow, conductance);
                Exchange { outflow: fixed.outflow + explicit[i] * face.area, implicit }
            })
        }
        Kind::Outlet | Kind::Metered | Kind::Open => {
            let carried = match condition.kind {
                _ if outflow >= 0.0 => inside,
                Kind::Open => normal_velocity,
                _ => {
                    let lost = 1.0 - supply_share(domain, state, face.patch);
                    from_fn(|i| inside[i] - lost * normal_velocity[i])
                }
            };
            let explicit = explicit();
            from_fn(|i| Exchange { outflow: outflow * carried[i] + explicit[i] * face.area, implicit })
        }
        Kind::Wall => {
            // Of the turbulent normal stress only the closure's remainder reaches a wall.
            let mut pressing = 0.0;
            if domain.physics.needs.remainder {
                let stretching =
                    across(derived.gradients.of(0)) * normal[0] + across(derived.gradients.of(1)) * normal[1];
                pressing = dot(explicit(), normal) + (viscosity - molecular) * stretching;
            }
            // The drag acts along the normal too, or nothing would hold that component in a thin cell.
            let slip = state.slip(face, condition);
            from_fn(|i| {
                let stress = molecular * condition.turning[i] + pressing * normal[i];
                Exchange { outflow: implicit * (slip[i] + normal_velocity[i]) + stress * face.area, implicit }
            })
        }
        Kind::Symmetry => {
            let pressing = dot(explicit(), normal) * face.area;
            from_fn(|i| Exchange {
                outflow: conductance * normal_velocity[i] + pressing * normal[i],
                implicit: conductance * normal[i] * normal[i],
            })
        }
    }
}
