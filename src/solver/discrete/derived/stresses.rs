//! The stress that the closure gives to momentum.

use super::closure_view::{closure_stress, with_row};
use super::gradients::Gradients;
use super::rheology;
use super::walls::Walls;
use crate::discrete::{Domain, Kind, State};
use rans2d_base::parallel::{Arrays, Scratch};
use rans2d_base::simd::{fill, max};
use rans2d_closure::Row;
use rans2d_mesh::Xy;
use rans2d_numerics::grid::Strip;

/// The row and the column of each explicit stress, and its place in the remainder: the flux of u, of v and of w
/// along x and y, then that of v and of w round the axis.
const ENTRIES: [[usize; 3]; 8] =
    [[0, 0, 0], [0, 1, 3], [1, 0, 3], [1, 1, 1], [2, 0, 5], [2, 1, 4], [2, 2, 2], [1, 2, 4]];

/// The flux of momentum is -viscosity G + explicit, with explicit = remainder - nu_t G^T. The
/// molecular part of G^T is left out, as it has no divergence. A viscosity that follows a formula counts as nu_t.
pub struct Stresses {
    viscosity: Vec<f64>,
    /// Those of [`ENTRIES`] that the flow has. Without a remainder, the gradients stand for the first four.
    explicit: [Option<Vec<f64>>; 8],
    /// The normal stress across each cell's thin direction, which counts as pressure if a nonlinear closure
    /// resolves the walls. Explicit, it would drive a strong false flow across a wall layer until the pressure had caught up.
    in_pressure: Option<Vec<f64>>,
}

/// A row of the explicit stress: the vector, times nu less the viscosity if that factor is given.
#[derive(Clone, Copy)]
pub struct Explicit<'a> {
    pub vector: [&'a [f64]; 2],
    pub factor: Option<(f64, &'a [f64])>,
}

impl Explicit<'_> {
    #[inline(always)]
    pub fn along(self, normal: Xy, cell: usize) -> f64 {
        let factor = self.factor.map_or(1.0, |(molecular, viscosity)| molecular - viscosity[cell]);
        factor * (self.vector[0][cell] * normal[0] + self.vector[1][cell] * normal[1])
    }
}

impl Stresses {
    pub(super) fn new(domain: &Domain) -> Self {
        let (physics, zeros) = (domain.physics, || domain.grid.zeros());
        let has = |entry: usize| match entry {
            ..4 => physics.needs.remainder,
            4..6 => entry / 2 < physics.components,
            _ => physics.is_axisymmetric() && entry - 5 < physics.components,
        };
        Self {
            viscosity: vec![physics.problem.viscosity; domain.grid.shape.places()],
            explicit: std::array::from_fn(|entry| (physics.has_varying_viscosity() && has(entry)).then(zeros)),
            in_pressure: physics.resolves_nonlinear_stress().then(zeros),
        }
    }

    pub(super) fn update(&mut self, domain: &Domain, state: &State, gradients: &Gradients) {
        if !domain.physics.has_varying_viscosity() {
            return;
        }
        domain.grid.for_strips(
            ((self.viscosity.parts(), self.explicit.parts()), self.in_pressure.parts()),
            |strip, (stress, in_pressure)| {
                with_row(domain, state, gradients, strip, |row| {
                    set_stresses(domain, state, strip, row, stress, in_pressure)
                });
            },
        );
    }

    /// Molecular and turbulent together.
    #[inline(always)]
    pub fn viscosity(&self) -> &[f64] {
        &self.viscosity
    }

    /// The explicit flux of a component of momentum along x and y; none with a uniform viscosity.
    #[inline(always)]
    pub fn explicit<'a>(&'a self, domain: &Domain, gradients: &'a Gradients, component: usize) -> Option<Explicit<'a>> {
        match &self.explicit[2 * component..][..2] {
            [Some(x), Some(y)] => Some(Explicit { vector: [x, y], factor: None }),
            _ => (component < 2 && domain.physics.has_varying_viscosity()).then(|| Explicit {
                vector: [0, 1].map(|slot| gradients.of(slot)[component]),
                factor: Some((domain.physics.uniform_viscosity(), &self.viscosity)),
            }),
        }
    }

    /// Likewise round the axis, for radial momentum or for swirl.
    pub fn round_axis(&self, component: usize) -> Option<&[f64]> {
        self.explicit[5 + component].as_deref()
    }

    /// What the pressure holds in a cell beyond p + 2k/3.
    pub fn in_pressure(&self, cell: usize) -> f64 {
        self.in_pressure.as_ref().map_or(0.0, |stress| stress[cell])
    }

    /// How fast a boundary face takes momentum from its cell as the velocity rises, for every component alike.
    #[inline(always)]
    pub fn drag(&self, domain: &Domain, state: &State, walls: &Walls, number: usize) -> f64 {
        let (face, condition) = domain.face(number);
        let inflow = max(-face.outflow(&state.flux), 0.0);
        match condition.kind {
            Kind::Inlet => inflow + self.viscosity[face.cell] * face.area / face.distance,
            Kind::Wall => walls.friction(domain, number) * face.area,
            Kind::Outlet | Kind::Metered | Kind::Open => inflow,
            Kind::Symmetry => 0.0,
        }
    }
}

fn set_stresses(
    domain: &Domain,
    state: &State,
    strip: &Strip,
    row: &Row,
    (viscosity, explicit): (&mut [f64], [Option<&mut [f64]>; 8]),
    in_pressure: Option<&mut [f64]>,
) {
    let (eddy_viscosity, mut remainder) = match &domain.physics.problem.rheology {
        Some(rheology) => (rheology::in_cells(rheology, domain, state, strip, row), None),
        None => closure_stress(domain.physics, row),
    };
    let (eddy_viscosity, molecular, volume) =
        (&eddy_viscosity[..], domain.physics.uniform_viscosity(), strip.of(&domain.grid.volume));
    // What the closure makes of a blank place would cost digits in the interpolation beside it.
    fill!(viscosity, |cell| {
        let eddy_viscosity = eddy_viscosity[cell];
        molecular + if volume[cell] > 0.0 { eddy_viscosity } else { 0.0 }
    });
    if let (Some(remainder), Some(in_pressure)) = (&mut remainder, in_pressure) {
        move_normal_stress(domain, strip, remainder, in_pressure);
    }
    for (explicit, [i, j, place]) in explicit.into_iter().zip(ENTRIES) {
        let (Some(explicit), transposed) = (explicit, row.gradient[j][i]) else { continue };
        match remainder.as_ref().map(|remainder| &remainder[place][..]) {
            Some(remainder) => fill!(explicit, |cell| remainder[cell] - eddy_viscosity[cell] * transposed[cell]),
            None => fill!(explicit, |cell| -eddy_viscosity[cell] * transposed[cell]),
        }
    }
}

/// Takes n . remainder . n, with n the thin direction, off the diagonal of the remainder.
fn move_normal_stress(domain: &Domain, strip: &Strip, remainder: &mut [Scratch; 6], normal_stress: &mut [f64]) {
    let [[ix, iy], [jx, jy]] = domain.grid.dual_of(strip);
    let [xx, yy, _, xy, ..] = remainder.each_ref().map(|part| &part[..]);
    fill!(normal_stress, |cell| {
        let along = |x: f64, y: f64| x * x * xx[cell] + 2.0 * x * y * xy[cell] + y * y * yy[cell];
        let weights = (ix[cell] * ix[cell] + iy[cell] * iy[cell]) + (jx[cell] * jx[cell] + jy[cell] * jy[cell]);
        let mean = (along(ix[cell], iy[cell]) + along(jx[cell], jy[cell])) / weights;
        if weights > 0.0 { mean } else { 0.0 }
    });
    let normal_stress = &*normal_stress;
    remainder[..3].iter_mut().for_each(|diagonal| fill!(diagonal, |cell, stress| stress - normal_stress[cell]));
}
