//! The e^N method: the boundary layer on each grid line that leaves a wall, and the march of a = N - N_crit along the wall.
//!
//! The layer ends where the total pressure P no longer rises. With u along the wall, U = sqrt(u^2 + 2 (P_e - P)) is what
//! u would be without the loss, and U_e is its value at the wall:
//!
//! ```text
//! delta* = integral of (U - u) dy / U_e,   theta = integral of u (U - u) dy / U_e^2,   H = delta* / theta
//! ```

use super::moments::Columns;
use crate::discrete::domain::{Transition, WallLine, tangent, width};
use crate::discrete::{Domain, State};
use crate::problem::unknowns::{PRESSURE, PerSlot, TURBULENCE};
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, max, min};
use rans2d_closure::Row;
use rans2d_closure::transition::{BoundaryLayer, Onset, SHAPE_FACTORS, TURBULENT, advanced, ramp};
use rans2d_mesh::plane::dot;
use rans2d_numerics::grid::Strip;

/// The layer fades out as d ln(P - P_wall) / d ln(y) falls from the second to the first: at 99.98 % of Blasius's speed.
/// An edge at 99.9 % would add 0.01 to H, and a tenth to N.
const EDGE: [f64; 2] = [0.003, 0.015];
/// But not before P has made about this share of its rise along the line, for it is level in reversed flow too.
const INSIDE: [f64; 2] = [0.3, 0.5];

/// What the march takes from the layer on one line.
#[derive(Clone, Copy, Default)]
pub struct Station {
    /// dN/ds, the momentum thickness, the least a that roughness leaves it, and the a that its field has now.
    pub numbers: [f64; 4],
    /// Whether its outer flow runs the way of the chain.
    runs_forwards: bool,
    /// How many of the line's cells it rests on.
    pub depth: usize,
}

impl Station {
    /// A typical size of each of its numbers.
    pub fn sizes(&self) -> [f64; 4] {
        [0.01 / self.numbers[1], self.numbers[1], 1.0, 1.0]
    }

    pub fn on(domain: &Domain, state: &State, line: &WallLine, slot: usize) -> Self {
        let ((face, condition), cells) = (domain.face(line.face), &line.cells[..]);
        let (along, [wall_u, wall_v, _]) = (tangent(face), condition.velocity());
        let [u, v, p] = [0, 1, PRESSURE].map(|slot| &state.fields[slot][..]);
        let velocity = |place: usize| [u[cells[place].0] - wall_u, v[cells[place].0] - wall_v];
        let mut rises = Scratch::new(cells.len());
        for (place, rise) in rises.iter_mut().enumerate() {
            *rise = p[cells[place].0] - p[face.cell] + 0.5 * dot(velocity(place), velocity(place));
        }
        let depth = cut_at_edge(&mut rises[..cells.len()], cells);
        let (whole, mut deficits) = (rises[depth - 1], [0.0; 2]);
        for place in 0..depth - 1 {
            let (u, below) = (dot(velocity(place), along), if place > 0 { cells[place - 1].1 } else { -cells[0].1 });
            let lossless = max(u * u + 2.0 * (whole - rises[place]), 0.0).sqrt();
            let (u, height) = (u * dot(velocity(depth - 1), along).signum(), 0.5 * (cells[place + 1].1 - below));
            deficits = [deficits[0] + (lossless - u) * height, deficits[1] + u * (lossless - u) * height];
        }
        let (speed, viscosity) = (max(2.0 * whole, 1e-100).sqrt(), domain.physics.problem.viscosity);
        let displacement = max(deficits[0] / speed, face.distance);
        // Reversed flow can cancel the whole of the momentum thickness.
        let momentum_thickness = max(deficits[1] / (speed * speed), displacement / SHAPE_FACTORS[1]);
        let layer = BoundaryLayer { speed, momentum_thickness, shape_factor: displacement / momentum_thickness };
        Self {
            numbers: [
                layer.growth_rate(viscosity),
                momentum_thickness,
                layer.tripped_by(condition.roughness, viscosity),
                state.fields[slot][face.cell],
            ],
            runs_forwards: dot(velocity(depth - 1), along) > 0.0,
            depth: (depth + 1).min(cells.len()),
        }
    }
}

/// Lets the `rises` of the total pressure level off at the edge of the layer, and returns the number of cells up to there.
fn cut_at_edge(rises: &mut [f64], cells: &[(usize, f64)]) -> usize {
    let greatest = rises.iter().fold(1e-100, |greatest, &rise| max(rise, greatest));
    let (mut below, mut weight) = (rises[0], 1.0);
    for place in 1..rises.len() {
        let (own, [low, high]) = (rises[place], [cells[place - 1].1, cells[place].1]);
        if below > INSIDE[0] * greatest {
            let slope = (own - below) * (high + low) / (max(own + below, below) * (high - low));
            weight *= 1.0 - ramp(below / greatest, INSIDE[0], INSIDE[1]) * (1.0 - ramp(slope, EDGE[0], EDGE[1]));
        }
        if weight == 0.0 {
            return place;
        }
        (rises[place], below) = (rises[place - 1] + weight * (own - below), own);
    }
    rises.len()
}

/// A layer on its way along a wall.
#[derive(Clone, Copy)]
struct Marching {
    line: usize,
    a: f64,
    rate: f64,
    /// The greatest a that the field has had on the way.
    most: f64,
}

/// a on each line. N is 0 where a layer begins: at a stagnation point, or at the upstream end of a wall.
///
/// Turbulence would end the growth that has led to it. So from the onset on, dN/ds does not fall. That also holds behind
/// the front that the flow has now, which carries the march on to where the front belongs.
pub fn march(domain: &Domain, transition: &Transition, stations: &[Station]) -> Vec<f64> {
    let half_width = |line: usize| 0.5 * width(&domain.grid.boundary[transition.walls.lines[line].face]);
    let onwards = |upstream: Option<Marching>, line: usize| {
        let [rate, theta, by_roughness, present] = stations[line].numbers;
        let layer = upstream.map_or(Marching { line, a: -transition.critical, rate, most: present }, |before| {
            let (most, step) = (max(before.most, present), half_width(before.line) + half_width(line));
            let rate = rate + ramp(max(before.a, most), -1.0, 0.0) * max(before.rate - rate, 0.0);
            Marching { line, a: advanced(before.a, 0.5 * (rate + before.rate), step, theta), rate, most }
        });
        Marching { a: min(max(layer.a, max(transition.tripped[line][0], by_roughness)), TURBULENT), ..layer }
    };
    let mut amplitudes = vec![0.0; stations.len()];
    for chain in &transition.walls.chains {
        for forwards in [true, false] {
            let (count, mut layer) = (chain.lines.len(), None);
            // The second time round, a loop knows what enters its first face.
            for step in 0..count * (1 + usize::from(chain.is_closed)) {
                let line = if forwards { chain.lines.start + step % count } else { chain.lines.end - 1 - step % count };
                layer = (stations[line].runs_forwards == forwards).then(|| onwards(layer, line));
                amplitudes[line] = layer.map_or(amplitudes[line], |layer| layer.a);
            }
        }
    }
    amplitudes
}

/// What the march has found.
pub struct Amplification {
    stations: Vec<Station>,
    /// a on each line.
    amplitudes: Vec<f64>,
}

impl Amplification {
    pub(super) fn new(domain: &Domain) -> Self {
        let tripped = domain.transition.iter().flat_map(|transition| &transition.tripped);
        Self { stations: Vec::new(), amplitudes: tripped.map(|&[a, _]| max(a, -TURBULENT)).collect() }
    }

    pub(super) fn update(&mut self, domain: &Domain, state: &State) {
        let Some(transition @ &Transition { slot: Some(slot), .. }) = domain.transition.as_ref() else { return };
        self.stations.clear();
        self.stations.extend(transition.walls.lines.iter().map(|line| Station::on(domain, state, line, slot)));
        self.amplitudes = march(domain, transition, &self.stations);
    }

    /// The field of a, if there is one, is drawn to the a of its line. So it is relaxed and corrected like any other.
    pub(super) fn add_terms(
        &self,
        domain: &Domain,
        state: &State,
        strip: &Strip,
        row: &Row,
        terms: &mut PerSlot<Columns>,
    ) {
        let Some(transition) = &domain.transition else { return };
        let [mut amplitudes, mut trips] = [(); 2].map(|()| Scratch::new(strip.len));
        for (cell, owner) in strip.of(&transition.walls.owners).iter().enumerate() {
            [amplitudes[cell], trips[cell]] =
                owner.map_or([TURBULENT, 0.0], |(line, _)| [self.amplitudes[line], transition.tripped[line][1]]);
        }
        let (amplitudes, rate) = (&amplitudes[..], domain.physics.frequency());
        if let Some(slot) = transition.slot {
            let [_, source, sink] = &mut terms[slot];
            fill!(source, |cell| rate * amplitudes[cell]);
            sink.fill(rate);
        }
        let amplitudes = transition.slot.map_or(amplitudes, |slot| strip.of(&state.fields[slot]));
        add_onset(transition.onset, row, [amplitudes, &trips, strip.of(&transition.share)], &mut terms[TURBULENCE]);
    }
}

fn add_onset(onset: Onset, row: &Row, [a, trip, share]: [&[f64]; 3], [_, source, sink]: &mut Columns) {
    let ([u, v, w], mut vorticity) = (row.gradient, Scratch::new(row.len));
    fill!(vorticity, |cell| {
        let parts = [u[1][cell] - v[0][cell], v[2][cell] - w[1][cell], w[0][cell] - u[2][cell]];
        (parts[0] * parts[0] + parts[1] * parts[1] + parts[2] * parts[2]).sqrt()
    });
    let (vorticity, values, distance) = (&vorticity[..], row.fields[0], row.wall_distance);
    for (part, terms) in [source, sink].into_iter().enumerate() {
        fill!(terms, |cell, term| {
            let [source, sink] = onset.terms([a[cell], trip[cell]], values[cell], vorticity[cell], distance[cell]);
            term + share[cell] * if part == 0 { source } else { sink }
        });
    }
}
