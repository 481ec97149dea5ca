//! All that drives a flow and may change with time: the boundary values, the drive, the body force and the sources.

use std::sync::Arc;

use super::boundaries::{self, Conditions, Context, Declarations, DefaultScalar};
use super::item::Item;
use super::{Units, forces, zones};
use rans2d_base::tensor::Vector;
use rans2d_closure::Closure;
use rans2d_input::Result;
use rans2d_mesh::Mesh;
use rans2d_solver::{Drive, DrivenBy, Profile, Rheology, Zone};

pub struct Given {
    pub conditions: Conditions,
    pub drive: Option<Drive>,
    pub body_force: Option<Profile<Vector>>,
    pub zones: Vec<Zone>,
}

/// The rest of the case, which they rest on.
#[derive(Clone)]
pub struct Setting {
    pub mesh: Arc<Mesh>,
    /// For each of its blocks.
    pub is_solid: Vec<bool>,
    pub viscosity: f64,
    pub rheology: Option<Rheology>,
    pub units: Units,
    pub closure: Arc<dyn Closure>,
    pub frame_rotation: Vector,
    pub scalar: Option<DefaultScalar>,
    /// The reference velocity, if the case gives one.
    pub speed: Option<f64>,
    /// See [`Context::least_speed`].
    pub least_speed: f64,
}

impl Setting {
    /// At the time that the scope of the `case` has.
    pub fn read(&self, case: Item) -> Result<Given> {
        let Self {
            ref mesh,
            ref is_solid,
            viscosity,
            ref rheology,
            units,
            ref closure,
            frame_rotation,
            scalar,
            least_speed,
            ..
        } = *self;
        let declarations = Declarations::read(case.require("boundary", "{}")?)?.with_solids(case);
        let zones = zones::read(case, mesh, units, scalar.is_some())?;
        let drive = case.read("drive", |drive| forces::drive(drive, mesh, units))?;
        let body_force =
            case.require("fluid", "{}")?.read("body_force", |force| forces::body_force(force, mesh, units))?;
        let bulk_speed =
            drive.and_then(|drive| if let DrivenBy::BulkVelocity(bulk) = drive.by { Some(bulk.abs()) } else { None });
        let speed = self.speed.or(declarations.stream_speed()?).or(bulk_speed.filter(|&speed| speed > 0.0));
        let declared = &declarations.of_patches(mesh);
        let context = Context {
            mesh,
            is_solid,
            chord: super::reporting::chord(case)?,
            declared,
            viscosity,
            rheology,
            units,
            closure,
            frame_rotation,
            scalar,
            speed,
            least_speed,
        };
        Ok(Given { conditions: boundaries::read(&context)?, drive, body_force, zones })
    }
}
