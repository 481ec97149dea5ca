//! The closure's wall layer on each wall face.

use super::rheology;
use crate::discrete::{Domain, Kind, State};
use rans2d_base::tensor::{Tensor, Vector, norm};
use rans2d_closure::wall_law::{Profile, WallCell, WallLayer};
use rans2d_closure::{Closure, Point, Values};

#[derive(Clone, Copy)]
struct Wall {
    layer: WallLayer,
    /// That of the scalar.
    thermal: Profile,
}

/// One entry for each boundary face. Only those of walls are read.
pub struct Walls(Vec<Wall>);

impl Walls {
    pub fn new(domain: &Domain) -> Self {
        Self(vec![Wall { layer: WallLayer::VISCOUS, thermal: Profile::LINEAR }; domain.conditions.len()])
    }

    pub fn update(&mut self, domain: &Domain, state: &State) {
        let physics = domain.physics;
        domain.grid.for_boundary_faces(&mut self.0, |number, face, wall| {
            let condition = &domain.conditions[number];
            if condition.kind != Kind::Wall || !physics.has_varying_viscosity() {
                return;
            }
            if let Some(rheology) = &physics.problem.rheology {
                wall.layer.profile.friction =
                    rheology::at_wall(rheology, domain, state, number) / physics.problem.viscosity;
                return;
            }
            let (slip, roughness) = (norm(state.slip(face, condition)), condition.roughness);
            let cell = WallCell { viscosity: physics.problem.viscosity, distance: face.distance, slip, roughness };
            let (closure, values) = (&*physics.problem.closure, state.turbulence_in(face.cell));
            wall.layer = closure.wall_layer(&cell, &values);
            if physics.resolves_walls() {
                wall.layer.profile.friction += 0.25 * eddy_viscosity_in(&cell, closure, &values) / cell.viscosity;
            }
            if let Some(scalar) = physics.scalar.as_ref().filter(|_| physics.has_wall_law()) {
                let [y_plus, roughness_plus] = [face.distance, roughness].map(|length| length * wall.layer.per_length);
                let eddy_viscosity = |y_plus| closure.eddy_viscosity_in_layer(y_plus, roughness_plus);
                wall.thermal = scalar.law.in_wall_cell(y_plus, roughness_plus, eddy_viscosity);
            }
        });
    }

    #[inline(always)]
    pub fn layer(&self, number: usize) -> &WallLayer {
        &self.0[number].layer
    }

    pub fn thermal(&self, number: usize) -> Profile {
        self.0[number].thermal
    }

    /// The mean over the wall faces of one cell.
    pub fn mean(&self, faces: &[usize], value: impl Fn(&WallLayer) -> f64) -> f64 {
        faces.iter().map(|&number| value(self.layer(number))).sum::<f64>() / faces.len() as f64
    }

    /// The shear on a wall for a unit slip.
    #[inline]
    pub fn friction(&self, domain: &Domain, number: usize) -> f64 {
        domain.physics.problem.viscosity * self.layer(number).profile.friction / domain.grid.boundary[number].distance
    }

    /// The fluid's own viscosity at a wall.
    pub fn viscosity(&self, domain: &Domain, number: usize) -> f64 {
        let problem = domain.physics.problem;
        problem.viscosity * if problem.rheology.is_some() { self.layer(number).profile.friction } else { 1.0 }
    }

    /// The stress that the fluid puts on a wall.
    pub fn shear(&self, domain: &Domain, state: &State, number: usize) -> Vector {
        let ((face, condition), friction) = (domain.face(number), self.friction(domain, number));
        state.slip(face, condition).map(|slip| friction * slip)
    }

    /// The flux of the scalar from a wall, and its value there.
    pub fn heat(&self, domain: &Domain, scalar: &[f64], number: usize) -> [f64; 2] {
        let (inside, behind) = (domain.grid.boundary[number].inside(scalar), domain.scalar_behind(number, scalar));
        match domain.resistance_behind(number) {
            Some(resistance) => {
                let flux = self.overall_coefficient(domain, number) * (behind - inside);
                [flux, behind - flux * resistance]
            }
            None => [behind, inside + behind / self.transfer_coefficient(domain, number)],
        }
    }

    /// That flux for a unit difference between what lies behind the wall and the cell.
    pub fn overall_coefficient(&self, domain: &Domain, number: usize) -> f64 {
        let own = self.transfer_coefficient(domain, number);
        domain.resistance_behind(number).map_or(0.0, |resistance| own / (1.0 + own * resistance))
    }

    /// Likewise between the wall itself and the cell.
    fn transfer_coefficient(&self, domain: &Domain, number: usize) -> f64 {
        let diffusivity = domain.physics.scalar.as_ref().map_or(0.0, |scalar| scalar.diffusivity);
        diffusivity * self.thermal(number).friction / domain.grid.boundary[number].distance
    }
}

/// It grows as y^3, so a quarter of it is the mean between the wall and the centre. That is nothing in a viscous
/// sublayer. Without it a turbulent wall cell would slip, and feed on a shear that costs the flow no energy.
fn eddy_viscosity_in(cell: &WallCell, closure: &dyn Closure, values: &Values) -> f64 {
    let point = Point {
        gradient: Tensor([[0.0, cell.slip / cell.distance, 0.0], [0.0; 3], [0.0; 3]]),
        viscosity: cell.viscosity,
        wall_distance: cell.distance,
        wall_normal: [0.0, 1.0, 0.0],
        ..Point::default()
    };
    closure.stress(&point, values).eddy_viscosity
}
