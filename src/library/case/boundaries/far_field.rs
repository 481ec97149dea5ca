//! The far field round a body.

use std::collections::HashSet;

use super::context::Context;
use super::inflow;
use crate::case::item::Item;
use crate::case::{BoundaryKind, Case};
use rans2d_input::Result;
use rans2d_mesh::{Geometry, Rotation, Xy, plane};
use rans2d_solver::{Boundary, FreeStream, Inflow};

pub fn speed(item: Item) -> Result<f64> {
    item.require("speed", "1")?.positive()
}

fn direction(degrees: f64) -> Xy {
    Rotation::by(degrees.to_radians()).of([1.0, 0.0])
}

pub fn read(item: Item, patch: usize, pressure: f64, context: &Context) -> Result<FreeStream> {
    let stream_of = |item: Item| Ok((speed(item)?, item.read("angle", Item::number)?.unwrap_or(0.0)));
    let (speed, angle) = stream_of(item)?;
    for &(_, other) in context.declared.iter().filter(|(kind, _)| *kind == BoundaryKind::FarField) {
        if stream_of(other)? != (speed, angle) {
            let cause = format!("the far fields `{}` and `{}` have different streams", item.key(), other.key());
            return Err(other.key_error(cause, "give them the same `speed` and `angle`"));
        }
    }
    if let Some(angle) =
        item.get("angle").filter(|_| context.mesh.geometry == Geometry::Axisymmetric && angle % 180.0 != 0.0)
    {
        return Err(angle.error("an axisymmetric stream runs along the axis", "remove `angle`"));
    }
    if context.frame_rotation != [0.0; 3] {
        return Err(
            item.key_error("a stream cannot be uniform in a frame that turns", "remove [frame], or use an `inlet`")
        );
    }
    let [u, v] = plane::scale(direction(angle), speed);
    let inflow = Inflow { velocity: [u, v, 0.0], ..inflow::ambient(item, patch, speed, context)? };
    // An unsteady body sheds the circulation that it gains, so its lift says nothing of the far field.
    let is_steady = item.scope.timeline.now.get().is_none();
    Ok(FreeStream { inflow, pressure, centre: centre(context).filter(|_| is_steady) })
}

/// A quarter of the way along the walls, if they are bodies in a plane with nothing but far field round them.
fn centre(Context { mesh, declared, .. }: &Context) -> Option<Xy> {
    let nodes_of = |wanted: BoundaryKind| {
        let patches = mesh.patches.iter().zip(*declared).filter(move |(_, (kind, _))| *kind == wanted);
        patches.flat_map(|(patch, _)| &patch.faces).flat_map(|face| face.ends)
    };
    let far: HashSet<u32> = nodes_of(BoundaryKind::FarField).collect();
    let is_surrounded = mesh.geometry == Geometry::Planar
        && declared.iter().all(|(kind, _)| matches!(kind, BoundaryKind::Wall | BoundaryKind::FarField))
        && nodes_of(BoundaryKind::Wall).all(|node| !far.contains(&node));
    let points = || nodes_of(BoundaryKind::Wall).map(|node| mesh.points[node as usize]);
    let by_x = |a: &Xy, b: &Xy| a[0].total_cmp(&b[0]);
    Some(plane::between(points().min_by(by_x)?, points().max_by(by_x)?, 0.25)).filter(|_| is_surrounded)
}

impl Case {
    /// The same case on the same mesh, with its free stream at another angle. Its text stays as it was.
    #[doc(hidden)]
    pub fn at_angle(&self, degrees: f64) -> Self {
        let mut case = self.clone();
        for boundary in &mut case.problem.boundaries {
            if let Boundary::FarField(FreeStream { inflow: Inflow { velocity: [u, v, _], .. }, .. }) = boundary {
                [*u, *v] = plane::scale(direction(degrees), u.hypot(*v));
                case.reference.stream = Some(direction(degrees));
            }
        }
        case
    }
}
