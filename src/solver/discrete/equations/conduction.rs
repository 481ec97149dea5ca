//! The equation of the temperature in the solids: capacity dT/dt = div(conductivity grad T) + source.

use super::flow::Flow;
use crate::discrete::{Facet, Neighbour};
use crate::problem::unknowns::SCALAR;
use rans2d_numerics::grid::Strip;

/// Adds the net gain of each solid cell of a strip. The fluid's rows of T are zero in those places.
pub fn add_rows(flow @ Flow { domain, state, .. }: Flow, strip: &Strip, rows: &mut [f64]) {
    for cell in domain.solids.cells_in(strip) {
        let past = domain.time.past.as_ref().map_or(0.0, |past| past.fields[SCALAR][cell.place]);
        let stored = cell.capacity * (domain.time.rate * state.fields[SCALAR][cell.place] - past);
        let conducted: f64 = cell.facets.iter().map(|facet| facet.area * influx(flow, facet)).sum();
        rows[cell.place - strip.start] += conducted - stored;
    }
    for cell in domain.heating.cells_in(strip).iter().filter(|cell| !domain.grid.holds_fluid(cell.place)) {
        rows[cell.place - strip.start] += cell.power;
    }
}

/// Into the cell, through a unit area.
pub fn influx(flow @ Flow { domain, state, .. }: Flow, facet: &Facet) -> f64 {
    let temperature = &state.fields[SCALAR];
    let beyond = match facet.beyond {
        Neighbour::Solid(path) => path.start(temperature),
        Neighbour::Fluid(number) => return -flow.scalar_influx(number),
        Neighbour::Outside(number) => match domain.solids.outside(number) {
            wall if wall.gives_scalar_flux => return wall.given[SCALAR],
            wall => wall.given[SCALAR],
        },
    };
    coefficient(flow, facet) * (beyond - facet.path.start(temperature))
}

/// That flux for a unit difference between the two sides.
pub fn coefficient(Flow { domain, derived, .. }: Flow, facet: &Facet) -> f64 {
    let further = match facet.beyond {
        Neighbour::Solid(path) => Some(path.resistance),
        Neighbour::Fluid(number) => return derived.walls.overall_coefficient(domain, number),
        Neighbour::Outside(number) => domain.solids.outside(number).thermal_resistance(),
    };
    further.map_or(0.0, |further| 1.0 / (facet.path.resistance + further))
}

/// The solid's own temperature on the face.
pub fn on_face(flow: Flow, facet: &Facet) -> f64 {
    facet.path.start(&flow.state.fields[SCALAR]) + facet.path.resistance * influx(flow, facet)
}
