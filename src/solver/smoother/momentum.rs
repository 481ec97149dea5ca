//! One step of the velocity, and how the velocity will answer a change of pressure.

use super::pass::Pass;
use super::response::Response;
use crate::discrete::derived::{Resistance, add_wave_frequency, with_row};
use crate::discrete::equations::momentum::Momentum;
use crate::discrete::{Domain, Flow};
use crate::problem::statement::Algorithm;
use crate::problem::unknowns::{Fields, PerSlot};
use rans2d_base::parallel::{Arrays, Scratch};
use rans2d_base::simd::{are_equal, fill, max, min, sum};
use rans2d_base::tensor::Vector;
use rans2d_numerics::fv::{Matrix, Rows, Slopes, Transport};
use rans2d_numerics::grid::Strip;
use rans2d_numerics::linear::Stencil;

pub struct MomentumStep {
    /// The change of velocity in one iteration under a unit force that acts on the neighbours too.
    response: Vec<f64>,
    /// The same along the grid's second axis, if porous cells set it apart.
    response_across: Option<Vec<f64>>,
    /// The viscosity in the matrix, enough to outweigh a nonlinear stress's answer to a step.
    stiff_viscosity: Option<Vec<f64>>,
}

impl MomentumStep {
    pub fn new(domain: &Domain) -> Self {
        let stiff_viscosity = domain.physics.has_nonlinear_stress().then(|| domain.grid.zeros());
        let response_across = (!domain.obstacles.porous.is_empty()).then(|| domain.grid.zeros());
        Self { response: domain.grid.zeros(), response_across, stiff_viscosity }
    }

    pub fn response<'a>(&'a self, resistance: &'a Resistance) -> Response<'a> {
        Response {
            along: [&self.response, self.response_across.as_ref().unwrap_or(&self.response)],
            resistance: Some(resistance),
        }
    }

    /// Leaves the new velocity in `next`. Returns the sum of the residuals, if the flow has a drive.
    pub fn take(
        &mut self,
        pass @ Pass { flow, damping, .. }: Pass,
        renews_response: bool,
        next: &mut Fields,
    ) -> Vector {
        let stiff = self.stiff_viscosity.as_mut().filter(|_| damping.stiffness > 0.0).map(|stiff| {
            flow.domain.grid.for_strips(stiff.parts(), |strip, stiff| stiffen(pass, strip, stiff));
            &stiff[..]
        });
        let response = renews_response.then_some((self.response.parts(), self.response_across.parts()));
        flow.domain
            .grid
            .for_strips((next.parts(), response), |strip, (next, response)| step_in(pass, strip, stiff, next, response))
    }
}

fn step_in(
    pass @ Pass { flow, damping, .. }: Pass,
    strip: &Strip,
    stiff_viscosity: Option<&[f64]>,
    mut next: PerSlot<&mut [f64]>,
    response: Option<(&mut [f64], Option<&mut [f64]>)>,
) -> Vector {
    let Flow { domain, state, derived, .. } = flow;
    let (momentum, mut drag) = (Momentum::new(flow, strip), Scratch::zeros(strip.len));
    for (number, _, cell) in domain.grid.boundary_cells(strip) {
        drag[cell] += derived.stresses.drag(domain, state, &derived.walls, number);
    }
    let slopes = Slopes { diffusion: damping.diffusion, convection: damping.convection };
    let matrix = match stiff_viscosity {
        Some(viscosity) => Transport::new(&domain.grid, strip, &state.flux, viscosity).matrix(slopes),
        None => momentum.transport.matrix(slopes),
    };
    let (inertia, components) = (&inertia(pass, strip, &matrix, &drag)[..], domain.physics.components);
    let (drag, further_drag) = (&drag[..], slopes.diffusion - 1.0);
    let rows = [0, 1, 2].map(|component| {
        let rows = (component < components).then(|| momentum.rows(component))?;
        let mut rows = pass.forced(strip, &domain.physics.unknowns[component], rows);
        fill!(rows.excess, |cell, excess| excess + inertia[cell] + further_drag * drag[cell]);
        Some(rows)
    });
    solve(matrix.stencil(), &rows, &mut next);
    let (share, speed) = (damping.largest_velocity_step, domain.physics.speed);
    for component in 0..components {
        let values = strip.of(&state.fields[component]);
        if share.is_finite() {
            fill!(next[component], |cell, change| {
                let most = share * (speed + values[cell].abs());
                min(most, max(-most, change))
            });
        }
        fill!(next[component], |cell, change| values[cell] + change);
    }
    if let Some((response, across)) = response {
        // A stiffened matrix only shortens the step.
        let matrix = if stiff_viscosity.is_some() { momentum.transport.matrix(Slopes::PLAIN) } else { matrix };
        set_response(flow, strip, matrix, drag, inertia, response);
        if let Some(across) = across {
            across.copy_from_slice(response);
            for (axis, response) in [response, across].into_iter().enumerate() {
                derived.resistance.shorten(domain, strip, axis, response);
                let least = strip.of(derived.rhie_chow.along(axis));
                fill!(response, |cell, response| max(response, least[cell]));
            }
        }
    }
    rows.map(|rows| {
        let residual = rows.as_ref().filter(|_| domain.physics.problem.drive.is_some()).map(|rows| &rows.residual[..]);
        residual.map_or(0.0, |residual| sum!(strip.len, |cell| residual[cell]))
    })
}

/// Away from a mirror and an axis, u and v have one matrix.
fn solve(stencil: Stencil, rows: &[Option<Rows>; 3], changes: &mut PerSlot<&mut [f64]>) {
    let solved = match rows {
        [Some(u), Some(v), _] if are_equal(&u.excess, &v.excess) => {
            stencil.relax(&u.excess, [&u.residual, &v.residual], changes.several([0, 1]).map(|change| &mut **change));
            2
        }
        _ => 0,
    };
    for (component, Rows { residual, excess }) in rows.iter().flatten().enumerate().skip(solved) {
        stencil.relax(excess, [residual], [changes[component]]);
    }
}

/// What under-relaxation adds to the diagonal: the volume over a local time step. Rotation and buoyancy couple the
/// unknowns explicitly, so the step stays short of the period of their waves.
fn inertia(pass @ Pass { flow, damping, .. }: Pass, strip: &Strip, matrix: &Matrix, drag: &[f64]) -> Scratch {
    let (physics, mut inertia) = (flow.domain.physics, Scratch::new(strip.len));
    let (volume, share, rate) =
        (strip.of(&flow.domain.grid.volume), damping.momentum, damping.least_rate * physics.frequency());
    let (coupling, renewal) = (matrix.stencil().coupling, matrix.renewal());
    let against =
        move |base: f64, cell: usize| if volume[cell] > 0.0 { share * base + rate * volume[cell] } else { 1.0 };
    match physics.problem.settings.algorithm {
        Algorithm::Simple => fill!(inertia, |cell| against(drag[cell] + coupling.total(cell), cell)),
        Algorithm::Simplec => fill!(inertia, |cell| against(renewal(cell), cell)),
    }
    matrix.add_skewed(pass.steps().skew, &mut inertia);
    flow.derived.resistance.add_hold(flow.domain, flow.state, strip, &mut inertia);
    add_wave_frequency(flow.domain, flow.state, &flow.derived.gradients, strip, damping.waves, &mut inertia);
    inertia
}

/// In SIMPLEC the neighbours along a row move with the cell, and those along a column are solved for. The cell's own
/// diagonal would give thin cells too little response to smooth the pressure along them.
fn set_response(flow: Flow, strip: &Strip, mut matrix: Matrix, drag: &[f64], inertia: &[f64], response: &mut [f64]) {
    matrix.cut_links();
    let (volume, stencil) = (strip.of(&flow.domain.grid.volume), matrix.stencil());
    if flow.domain.physics.problem.settings.algorithm == Algorithm::Simple {
        fill!(response, |cell| volume[cell] / (drag[cell] + stencil.coupling.total(cell) + inertia[cell]));
    } else {
        let mut pivot = Scratch::new(strip.len);
        fill!(pivot, |cell| drag[cell] + inertia[cell]);
        stencil.columns().factorise(&mut pivot);
        response.copy_from_slice(volume);
        stencil.columns().solve(&pivot, 0, [response]);
        // Where the flow runs along a column into small cells, as at a leading edge, it must not bring the long time
        // steps of the large ones with it.
        fill!(response, |cell, column| min(column, volume[cell] / inertia[cell]));
    }
    // A smaller response than Rhie and Chow's would overcorrect a rough pressure.
    let [along_i, along_j] = [0, 1].map(|axis| strip.of(flow.derived.rhie_chow.along(axis)));
    fill!(response, |cell, response| max(response, max(along_i[cell], along_j[cell])));
}

/// stiff = max(viscosity, nu + stiffness |remainder| / sqrt(G_ij (G_ij + transposed_share G_ji))), with that part of
/// the remainder which acts on the faces.
fn stiffen(pass: Pass, strip: &Strip, stiff: &mut [f64]) {
    let Flow { domain, state, derived } = pass.flow;
    let (molecular, stiffness, share) =
        (domain.physics.problem.viscosity, pass.damping.stiffness, pass.steps().transposed_share);
    let [viscosity, volume] = [derived.stresses.viscosity(), &domain.grid.volume].map(|field| strip.of(field));
    let mut size = Scratch::zeros(strip.len);
    stiff.fill(f64::MIN_POSITIVE);
    with_row(domain, state, &derived.gradients, strip, |row| {
        for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
            let (slope, transposed) = (row.gradient[i][j], row.gradient[j][i]);
            fill!(stiff, |cell, strain| strain + slope[cell] * (slope[cell] + share * transposed[cell]));
            let row_of_stress = derived.stresses.explicit(domain, &derived.gradients, i);
            if let Some(explicit) = row_of_stress.and_then(|along| Some(strip.of(along.vector.get(j)?))) {
                fill!(size, |cell, size| size
                    + (explicit[cell] + (viscosity[cell] - molecular) * transposed[cell]).powi(2));
            }
        }
    });
    let size = &size[..];
    fill!(stiff, |cell, strain| {
        let stiff = max(viscosity[cell], molecular + stiffness * (size[cell] / strain).sqrt());
        if volume[cell] > 0.0 { stiff } else { molecular }
    });
}
