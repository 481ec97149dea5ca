//! Lift, drag and pitching moment of a wall in a stream.

use std::f64::consts::FRAC_PI_4;

use super::{BoundaryFace, Flow, Loads};
use rans2d_base::tensor::Vector;
use rans2d_mesh::aerofoil::Flap;
use rans2d_mesh::{Geometry, plane};

/// Over the dynamic pressure and the reference length, or the area of a circle that wide if axisymmetric.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Coefficients {
    pub cl: f64,
    pub cd: f64,
    /// Positive if it raises the nose, which is clockwise.
    pub cm: f64,
    pub cd_pressure: f64,
    pub cd_friction: f64,
    /// On a flap about its hinge, with the sign and the scale of `cm`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hinge_moment: Option<f64>,
}

impl Coefficients {
    /// `None` if no stream passes.
    pub(super) fn of(flow: &Flow, patch: usize, loads: &Loads) -> Option<Self> {
        let (reference, is_planar) = (&flow.case.reference, flow.geometry() == Geometry::Planar);
        let (length, stream) = (reference.length, reference.stream?);
        let scale = flow.dynamic_pressure() * if is_planar { length } else { FRAC_PI_4 * length * length };
        let drag =
            |[x, y, _]: Vector| if is_planar { plane::dot(stream, [x, y]) } else { stream[0].signum() * x } / scale;
        let force = [loads.force[0], loads.force[1]];
        let [lift, moment] = match is_planar {
            true => [plane::cross(stream, force), plane::cross(reference.moment_centre, force) - loads.torque],
            false => [0.0; 2],
        };
        Some(Self {
            cl: lift / scale,
            cd: drag(loads.force),
            cm: moment / (scale * length),
            cd_pressure: drag(loads.pressure_force),
            cd_friction: drag(loads.friction_force),
            hinge_moment: reference.flap.map(|flap| hinge_moment(flow, patch, flap) / (scale * length)),
        })
    }
}

/// A face that lies across the flap's beginning counts in part. The pressure is that above the stream's.
fn hinge_moment(flow: &Flow, patch: usize, flap: Flap) -> f64 {
    let on_face = |face: &BoundaryFace| {
        let push = flow.pressure_coefficient(face.pressure) * flow.dynamic_pressure() + face.normal_stress;
        let force = plane::add(plane::scale(face.normal, push), [face.shear[0], face.shear[1]]);
        let share = (0.5 + flap.behind(face.centre) / face.area).clamp(0.0, 1.0);
        share * face.area * plane::cross(force, plane::subtract(face.centre, flap.hinge))
    };
    flow.patches[patch].iter().map(on_face).sum()
}
