//! The momentum equations.

use super::flow::Flow;
use super::forces::add_forces;
use crate::fv::{Carried, Exchange, Rows, Transport};
use crate::mesh::grid::Strip;
use crate::solver::discrete::Kind;
use crate::solver::discrete::state::tangential;
use crate::solver::problem::unknowns::Unknown;

/// What all components share.
pub fn transport<'a>(flow: Flow<'a>, strip: &'a Strip) -> Transport<'a> {
    Transport::new(&flow.domain.grid, strip, &flow.state.flux, flow.derived.stresses.viscosity())
}

pub fn rows(flow: Flow, strip: &Strip, transport: &Transport, component: usize) -> Rows {
    let (unknown, scheme) = (&flow.domain.physics.unknowns[component], flow.domain.physics.problem.settings.convection);
    let carried = |part: &Unknown| Carried {
        upwinding: flow.domain.upwinding,
        further_flux: flow.derived.stresses.explicit(part.slot),
        ..flow.carried(part, scheme)
    };
    let mut rows = flow.transported(transport, unknown, carried, |number| exchange(flow, component, number));
    add_forces(flow, strip, component, &mut rows);
    flow.add_forcing(strip, unknown, &mut rows);
    rows
}

/// The stress along the normal of a boundary face, beyond the pressure.
pub fn normal_stress(flow: Flow, number: usize) -> f64 {
    let face = &flow.domain.grid.boundary[number];
    let force: f64 = (0..2).map(|component| exchange(flow, component, number).outflow * face.normal[component]).sum();
    if face.area > 0.0 { force / face.area } else { 0.0 }
}

/// The momentum that leaves through a boundary face, but for the pressure's.
pub fn exchange(Flow { domain, state, derived, .. }: Flow, component: usize, number: usize) -> Exchange {
    let ((face, condition), stresses) = (domain.face(number), &derived.stresses);
    let (outflow, inside) = (face.outflow(&state.flux), state.velocity_behind(condition.kind, face));
    let (molecular, viscosity) = (domain.physics.problem.viscosity, stresses.viscosity()[face.cell]);
    let (normal, conductance) = ([face.normal[0], face.normal[1], 0.0], viscosity * face.area / face.distance);
    let across = |[x, y]: [&[f64]; 2]| x[face.cell] * normal[0] + y[face.cell] * normal[1];
    let explicit = |component: usize| stresses.explicit(component).map_or(0.0, across);
    let explicit_normal = || (explicit(0) * normal[0] + explicit(1) * normal[1]) * normal[component];
    let normal_velocity = inside[component] - tangential(inside, face.normal)[component];
    let implicit = stresses.drag(domain, state, &derived.walls, number);
    match condition.kind {
        Kind::Inlet => {
            let fixed = Exchange::with_fixed(
                derived.far_field.velocity(condition)[component],
                inside[component],
                outflow,
                conductance,
            );
            Exchange { outflow: fixed.outflow + explicit(component) * face.area, implicit }
        }
        Kind::Outlet | Kind::Metered | Kind::Open => {
            // Backflow brings no normal momentum, which damps it; entrained fluid enters along the normal.
            let entering =
                if condition.kind == Kind::Open { normal_velocity } else { inside[component] - normal_velocity };
            let carried = if outflow >= 0.0 { inside[component] } else { entering };
            Exchange { outflow: outflow * carried + explicit(component) * face.area, implicit }
        }
        Kind::Wall => {
            // The drag acts along the normal too, or nothing would hold that component in a thin cell.
            let shear = implicit * (state.slip(face, condition)[component] + normal_velocity)
                + molecular * condition.turning[component] * face.area;
            if !domain.physics.needs.remainder {
                return Exchange { outflow: shear, implicit };
            }
            // Of the turbulent normal stress only the closure's remainder reaches a wall.
            let slope = |i: usize| across(derived.gradients.of(i));
            let stretching = (slope(0) * normal[0] + slope(1) * normal[1]) * normal[component];
            Exchange {
                outflow: shear + (explicit_normal() + (viscosity - molecular) * stretching) * face.area,
                implicit,
            }
        }
        Kind::Symmetry => Exchange {
            outflow: conductance * normal_velocity + explicit_normal() * face.area,
            implicit: conductance * normal[component] * normal[component],
        },
    }
}
