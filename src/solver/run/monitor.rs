//! How far a state is from converged: each residual over the size of the terms in its equation.

use crate::discrete::derived::Terms;
use crate::discrete::equations::conduction;
use crate::discrete::{Flow, Kind, Residual};
use crate::problem::unknowns::{FLUX, MODELLED, PRESSURE, SCALAR, SLOTS, Unknown, VARIANCE};
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, sum};
use rans2d_base::tensor::norm;
use rans2d_closure::{Rank, Role};
use rans2d_numerics::grid::Strip;

/// The least share of a porous cell's force that counts. The rounding of its pressure reaches the rest of the flow.
const ABOVE_ROUNDING: f64 = 1e-7;

/// Integrals of the flow, which do not depend on the grid.
struct Scales {
    flow_rate: f64,
    force: f64,
    /// The mean speed.
    speed: f64,
}

impl Scales {
    fn of(flow @ Flow { domain, state, derived, .. }: Flow) -> Self {
        let mut force = domain.grid.for_strips((), |strip, ()| {
            let (volume, [x, y]) =
                (strip.of(&domain.grid.volume), derived.pressure.gradient().each_ref().map(|part| strip.of(part)));
            let force = move |cell: usize| volume[cell] * (x[cell] * x[cell] + y[cell] * y[cell]).sqrt();
            sum!(strip.len, |cell| force(cell)) - held_by_pores(flow, strip, force)
        });
        for (number, face) in domain.grid.boundary.iter().enumerate() {
            force += match domain.conditions[number].kind {
                Kind::Wall => norm(flow.wall_shear(number)) * face.area,
                _ => (-face.outflow(&state.flux)).max(0.0) * norm(state.velocity_inside(face)),
            };
        }
        let speed = state.mean_speed(domain);
        let stirring = speed * domain.volume / domain.physics.width;
        let [flow_rate, force] = [state.inflow(domain).max(stirring), force.max(1e-4 * speed * stirring)];
        // A mesh of solids alone has neither.
        Self { flow_rate: flow_rate.max(1e-100), force: force.max(1e-100), speed }
    }
}

/// The share K / (K + speed / width) of a force that moves no fluid, summed over the porous cells. Counted in, the vast
/// forces in a tight filter would hide the residuals of the flow round it.
fn held_by_pores(Flow { domain, derived, .. }: Flow, strip: &Strip, force: impl Fn(usize) -> f64) -> f64 {
    let held = |(number, cell): (usize, usize)| {
        let rate = derived.resistance.drags[number].rate.into_iter().fold(0.0, f64::max);
        force(cell) * (rate / (rate + domain.physics.frequency())).min(1.0 - ABOVE_ROUNDING)
    };
    domain.obstacles.porous_in(strip).map(held).sum()
}

/// The velocity components share one scale.
pub fn scaled_residuals(flow: Flow, rows: &Residual) -> Vec<(&'static str, f64)> {
    let (physics, scales) = (flow.domain.physics, Scales::of(flow));
    // Omega and epsilon are vast at a wall, which would swamp the rest. Times k over the field, a row is a power.
    let first_energy = physics.unknowns.iter().find(|unknown| unknown.role == Role::Energy);
    let energy_beside = |unknown: &Unknown| {
        let is_scale = unknown.is_positive() && unknown.role != Role::Energy && unknown.slot < FLUX;
        first_energy.filter(|_| is_scale).map(|energy| &flow.state.fields[energy.slot][..])
    };
    let [left, turnover] = flow.domain.grid.for_strips((), |strip, ()| {
        let mut sums = [[0.0; SLOTS]; 2];
        for unknown in physics.unknowns.iter() {
            let (rows, values) = (strip.of(&rows.cells[unknown.slot]), strip.of(&flow.state.fields[unknown.slot]));
            sums[0][unknown.slot] = match energy_beside(unknown) {
                Some(energy) => {
                    let energy = strip.of(energy);
                    sum!(strip.len, |cell| rows[cell].abs() * energy[cell] / values[cell])
                }
                None => sum!(strip.len, |cell| rows[cell].abs()),
            };
            if unknown.slot < PRESSURE {
                sums[0][unknown.slot] -= held_by_pores(flow, strip, |cell| rows[cell].abs());
            }
        }
        for unknown in physics.unknowns.within(MODELLED).filter(|unknown| energy_beside(unknown).is_none()) {
            sums[1][unknown.slot] = turnover(flow, strip, unknown);
        }
        sums
    });
    let energies = physics.unknowns.iter().filter(|unknown| unknown.role == Role::Energy);
    let energy = energies.map(|unknown| turnover[unknown.slot]).reduce(|sum, part| sum + part);
    // Turbulence that is dying out does not have to converge against itself.
    let against_flow = energy.unwrap_or(0.0) + 1e-4 * scales.force * scales.speed;
    let scale = |unknown: &Unknown| {
        // A uniform field must be able to converge too.
        let least = 1e-5 * scales.flow_rate * unknown.typical_size;
        match (unknown.slot, unknown.rank) {
            (..PRESSURE, _) => scales.force,
            (PRESSURE, _) => scales.flow_rate,
            (SCALAR, _) => scalar_throughput(flow) + least,
            (VARIANCE, _) => turnover[VARIANCE] + least,
            (FLUX.., _) => turnover[FLUX..VARIANCE].iter().sum::<f64>() + least,
            (_, Rank::Stress(_)) => against_flow,
            _ if unknown.role == Role::Energy || energy_beside(unknown).is_some() => against_flow,
            (slot, _) => (turnover[slot] + least) * energy.map_or(1.0, |energy| against_flow / energy),
        }
    };
    physics.unknowns.iter().map(|unknown| (unknown.name, left[unknown.slot] / scale(unknown))).collect()
}

/// The sum of the sources and sinks of a field, in the cells where it has an equation.
fn turnover(flow: Flow, strip: &Strip, unknown: &Unknown) -> f64 {
    let (volume, Terms { values, source, sink }) =
        (strip.of(&flow.domain.grid.volume), flow.terms(strip, unknown.slot));
    let mut turnover = Scratch::new(strip.len);
    fill!(turnover, |cell| volume[cell] * (source[cell].abs() + sink[cell] * values[cell].abs()));
    if unknown.is_held_at_walls() {
        flow.domain.walls_in(strip).for_each(|(.., cell)| turnover[cell] = 0.0);
    }
    let turnover = &turnover[..];
    sum!(strip.len, |cell| turnover[cell])
}

/// All that enters and leaves. Convection counts from the mean of the outflow, so the origin of T does not matter.
fn scalar_throughput(flow: Flow) -> f64 {
    let faces = || {
        let numbered = flow.domain.grid.boundary.iter().enumerate();
        numbered.map(|(number, face)| {
            (number, face.outflow(&flow.state.flux), flow.derived.gradients.on_boundary(number, SCALAR))
        })
    };
    let (carried, leaving) = faces().fold((0.0, f64::MIN_POSITIVE), |(carried, leaving), (_, outflow, value)| {
        (carried + outflow.max(0.0) * value, leaving + outflow.max(0.0))
    });
    let conducted = |number: usize| flow.scalar_influx(number) * flow.domain.grid.boundary[number].area;
    let of_fluid = faces().map(|(number, outflow, value)| outflow * (value - carried / leaving) - conducted(number));
    let of_solids = flow.domain.solids.outer_facets().map(|facet| facet.area * conduction::influx(flow, facet));
    let released = flow.domain.heating.cells().iter().map(|cell| cell.power);
    of_fluid.chain(of_solids).chain(released).map(f64::abs).sum()
}

/// See [`Stopping::entrainment`](crate::problem::tuning::Stopping::entrainment).
pub fn entrainment_weight(Flow { domain, state, .. }: Flow) -> f64 {
    if domain.conditions.iter().all(|condition| condition.kind != Kind::Open) {
        return 1.0;
    }
    (domain.physics.problem.settings.tuning.stop.entrainment * domain.physics.speed / state.mean_speed(domain)).max(1.0)
}

pub fn largest_residual(residuals: &[(&str, f64)]) -> f64 {
    largest(residuals.iter().map(|&(_, residual)| residual))
}

/// The largest of some sizes; NaN counts as infinite.
pub fn largest(sizes: impl IntoIterator<Item = f64>) -> f64 {
    sizes.into_iter().map(|size| if size.is_nan() { f64::INFINITY } else { size }).fold(0.0, f64::max)
}
