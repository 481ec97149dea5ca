//! The equation of the mean scalar: dT/dt + u.grad(T) = div((alpha + nu_t/Pr_t) grad T - remainder) + source.

use super::flow::Flow;
use crate::discrete::Kind;
use crate::discrete::derived::Diffusion;
use crate::problem::unknowns::SCALAR;
use rans2d_numerics::fv::{Carried, Exchange, Rows, Transport};
use rans2d_numerics::grid::Strip;

fn diffusion(flow: Flow<'_>) -> &Diffusion {
    flow.derived.diffusion.as_ref().expect("the flow has a scalar")
}

pub fn diffusivity(flow: Flow<'_>) -> &[f64] {
    diffusion(flow).diffusivity()
}

pub fn transport<'a>(flow: Flow<'a>, strip: &'a Strip) -> Transport<'a> {
    Transport::new(&flow.domain.grid, strip, &flow.state.flux, diffusivity(flow))
}

pub fn rows(flow: Flow, strip: &Strip, transport: &Transport) -> Rows {
    let (physics, further_flux) = (flow.domain.physics, diffusion(flow).remainder());
    let (unknown, scheme) = (&physics.unknowns[SCALAR], physics.problem.settings.scalar_convection);
    let carried = |part: &_| Carried { further_flux, ..flow.carried(part, scheme) };
    let mut rows = flow.transported(strip, transport, unknown, carried, |number| exchange(flow, number));
    for cell in flow.domain.heating.cells_in(strip).iter().filter(|cell| flow.domain.grid.holds_fluid(cell.place)) {
        rows.residual[cell.place - strip.start] += cell.power;
    }
    rows
}

pub fn exchange(flow: Flow, number: usize) -> Exchange {
    let (face, condition) = flow.domain.face(number);
    let (outflow, value) = (face.outflow(&flow.state.flux), flow.derived.gradients.on_boundary(number, SCALAR));
    let conductance = diffusion(flow).transfer_coefficient(flow.domain, &flow.derived.walls, number) * face.area;
    let enters_as_it_is = matches!(condition.kind, Kind::Outlet | Kind::Metered) && !condition.admits_scalar;
    Exchange {
        outflow: outflow * value - flow.scalar_influx(number) * face.area,
        implicit: conductance + if enters_as_it_is { 0.0 } else { (-outflow).max(0.0) },
    }
}
