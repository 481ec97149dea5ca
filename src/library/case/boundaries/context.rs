//! What the boundaries need to know of the rest of the case.

use std::sync::Arc;

use crate::case::item::Item;
use crate::case::{BoundaryKind, Units};
use rans2d_base::tensor::Vector;
use rans2d_closure::Closure;
use rans2d_mesh::Mesh;
use rans2d_solver::Rheology;

pub struct Context<'a> {
    pub mesh: &'a Mesh,
    /// For each of its blocks.
    pub is_solid: &'a [bool],
    /// That of `mesh.aerofoil`, with its flap undeflected.
    pub chord: Option<f64>,
    /// One for each patch.
    pub declared: &'a [(BoundaryKind, Item<'a>)],
    pub viscosity: f64,
    pub rheology: &'a Option<Rheology>,
    pub units: Units,
    pub closure: &'a Arc<dyn Closure>,
    pub frame_rotation: Vector,
    /// `None` if the case has no scalar.
    pub scalar: Option<DefaultScalar>,
    /// The reference velocity, if the case sets one outside its boundaries.
    pub speed: Option<f64>,
    /// The least that an intensity refers to. It is zero unless the inflow changes with time.
    pub least_speed: f64,
}

/// The scalar of fluid that comes in with none given.
#[derive(Clone, Copy)]
pub struct DefaultScalar {
    pub value: f64,
    /// Whether the case chose it.
    pub is_given: bool,
}

impl Context<'_> {
    pub fn is_turbulent(&self) -> bool {
        !self.closure.fields().is_empty()
    }

    /// Whether a patch is the surface of a solid zone.
    pub fn is_on_solid(&self, patch: usize) -> bool {
        let zone = self.mesh.zone_named(&self.mesh.patches[patch].name);
        zone.is_some()
            && self.mesh.blocks.iter().zip(self.is_solid).any(|(block, &is_solid)| is_solid && block.zone == zone)
    }

    /// The scalar of what enters by a `boundary` that gives none.
    pub fn scalar_by_default(&self, boundary: Item) -> f64 {
        if self.scalar.is_some_and(|scalar| !scalar.is_given) {
            boundary.warn(format!("fluid enters by `{}` at T = 0, as it has no `temperature`", boundary.key()));
        }
        self.scalar.map_or(0.0, |scalar| scalar.value)
    }
}
