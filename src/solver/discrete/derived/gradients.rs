//! The boundary values and the gradients of all unknowns but the pressure.

use super::face_values::set_face_values;
use super::far_field::FarField;
use super::walls::Walls;
use crate::discrete::state::tangential;
use crate::discrete::{Domain, State};
use crate::problem::unknowns::{PRESSURE, PerSlot, SCALAR, SLOTS, TURBULENCE, Unknown};
use rans2d_base::parallel::{Arrays, Scratch};
use rans2d_base::simd::fill;
use rans2d_mesh::plane::dot;
use rans2d_numerics::fv;
use rans2d_numerics::grid::Strip;

pub struct Gradients {
    on_boundary: Vec<[f64; SLOTS]>,
    in_cells: PerSlot<[Vec<f64>; 2]>,
}

/// The gradients in one strip, while they are written.
type Slopes<'a> = PerSlot<[&'a mut [f64]; 2]>;

impl Gradients {
    pub(super) fn new(domain: &Domain) -> Self {
        let mut in_cells = domain.physics.unknowns.each(|_| [domain.grid.zeros(), domain.grid.zeros()]);
        in_cells.take(PRESSURE);
        Self { on_boundary: vec![[0.0; SLOTS]; domain.conditions.len()], in_cells }
    }

    pub(super) fn update(
        &mut self,
        domain: &Domain,
        state: &State,
        walls: &Walls,
        far_field: FarField,
        is_wanted: fn(&Unknown) -> bool,
    ) {
        let (physics, grid) = (domain.physics, &domain.grid);
        grid.for_boundary_faces(&mut self.on_boundary, |number, _, values| {
            set_face_values(domain, state, walls, far_field, number, values);
        });
        let on_boundary = &self.on_boundary;
        let in_stress = physics.needs.field_gradient.map(|field| TURBULENCE + field);
        let is_wanted = |unknown: &Unknown| is_wanted(unknown) || Some(unknown.slot) == in_stress;
        grid.for_strips(self.in_cells.parts(), |strip, mut slopes| {
            for unknown in physics.unknowns.iter().filter(|unknown| unknown.slot != PRESSURE && is_wanted(unknown)) {
                let (slot, [x, y]) = (unknown.slot, &mut slopes[unknown.slot]);
                let across = |seam| domain.across(seam).value(unknown, |part| &state.fields[part.slot]);
                fv::gradient(grid, strip, &state.fields[slot], |number, _| on_boundary[number][slot], across, [x, y]);
            }
            if physics.has_wall_law() {
                impose_wall_law(domain, state, walls, strip, &mut slopes);
                impose_thermal_law(domain, state, walls, on_boundary, strip, &mut slopes);
            }
            if physics.unknowns.has_stresses() || physics.resolves_nonlinear_stress() {
                make_solenoidal(domain, state, strip, &mut slopes);
            }
        });
    }

    #[inline(always)]
    pub fn of(&self, slot: usize) -> [&[f64]; 2] {
        let [x, y] = &self.in_cells[slot];
        [x, y]
    }

    /// A strip's part of a gradient, if the flow has that field.
    #[inline(always)]
    pub fn part(&self, strip: &Strip, slot: usize) -> Option<[&[f64]; 2]> {
        self.in_cells.get(slot).map(|[x, y]| [strip.of(x), strip.of(y)])
    }

    /// The value on a boundary face; zero if the flow has no such field.
    #[inline(always)]
    pub fn on_boundary(&self, number: usize, slot: usize) -> f64 {
        self.on_boundary[number][slot]
    }
}

/// Replaces the wall-normal derivative of the velocity along a wall by the wall law's.
fn impose_wall_law(domain: &Domain, state: &State, walls: &Walls, strip: &Strip, slopes: &mut Slopes) {
    for (number, face, cell) in domain.walls_in(strip) {
        let (condition, normal) = (&domain.conditions[number], face.normal);
        let (slip, rate) = (state.slip(face, condition), walls.layer(number).profile.slope / face.distance);
        let present = |i: usize| slopes.get(i).map_or(0.0, |[x, y]| dot([x[cell], y[cell]], normal));
        let change = tangential(std::array::from_fn(|i| -rate * slip[i] - condition.turning[i] - present(i)), normal);
        for (component, change) in change.into_iter().enumerate().take(domain.physics.components) {
            let [x, y] = &mut slopes[component];
            x[cell] += change * normal[0];
            y[cell] += change * normal[1];
        }
    }
}

/// Likewise for the scalar.
fn impose_thermal_law(
    domain: &Domain,
    state: &State,
    walls: &Walls,
    on_boundary: &[[f64; SLOTS]],
    strip: &Strip,
    slopes: &mut Slopes,
) {
    let Some([x, y]) = slopes.get_mut(SCALAR) else { return };
    for (number, face, cell) in domain.walls_in(strip) {
        let difference = on_boundary[number][SCALAR] - face.inside(&state.fields[SCALAR]);
        let change = walls.thermal(number).slope * difference / face.distance - dot([x[cell], y[cell]], face.normal);
        x[cell] += change * face.normal[0];
        y[cell] += change * face.normal[1];
    }
}

/// Takes the divergence out of the velocity gradient, across the cell's thin direction, where it errs most.
///
/// Only the face fluxes conserve mass. Beside a wall the normal stress leaves the cells a small false velocity
/// towards it, which would produce more of that stress.
fn make_solenoidal(domain: &Domain, state: &State, strip: &Strip, slopes: &mut Slopes) {
    let (dual @ [[ix, iy], [jx, jy]], mut excess) = (domain.grid.dual_of(strip), Scratch::new(strip.len));
    let (u_x, v_y) = (&*slopes[0][0], &*slopes[1][1]);
    let (v, inverse_radius) = (strip.of(&state.fields[1]), strip.of(&domain.grid.inverse_radius));
    fill!(excess, |cell| {
        let weights = (ix[cell] * ix[cell] + iy[cell] * iy[cell]) + (jx[cell] * jx[cell] + jy[cell] * jy[cell]);
        let excess = (u_x[cell] + v_y[cell] + v[cell] * inverse_radius[cell]) / weights;
        if weights > 0.0 { excess } else { 0.0 }
    });
    let (excess, [along_i, along_j]) = (&excess[..], dual);
    for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let (i_row, i_column, j_row, j_column) = (along_i[row], along_i[column], along_j[row], along_j[column]);
        fill!(slopes[row][column], |cell, slope| slope
            - excess[cell] * (i_row[cell] * i_column[cell] + j_row[cell] * j_column[cell]));
    }
}
