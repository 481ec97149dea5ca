//! The `[boundary]` table.

mod context;
mod declarations;
mod developed;
mod far_field;
mod inflow;
mod kinds;
mod outflow;
mod profile;
mod surface;
mod thin;
mod traverse;
mod trip;
mod wall;

use crate::case::scalar_keys::SCALAR_KEYS;
pub use context::{Context, DefaultScalar};
pub use declarations::Declarations;
pub use developed::{Undeveloped, is_developed};
pub use inflow::C_MU;
pub use kinds::KINDS;
pub use surface::components;
use surface::{Surface, speed};

use super::item::Item;
use super::{BoundaryKind, DevelopedInlet};
use rans2d_input::Result;
use rans2d_mesh::{Geometry, Xy, plane};
use rans2d_solver::{Backflow, Boundary, Inflow, Profile, WallScalar};

pub struct Conditions {
    pub boundaries: Vec<Boundary>,
    pub developed_inlets: Vec<DevelopedInlet>,
    /// The point about which each boundary turns, if it does.
    pub pivots: Vec<Option<Xy>>,
    /// The inlet with the highest mean speed.
    pub main_inlet: Option<usize>,
    /// [`Context::speed`], or else the main inlet's mean speed, or else the fastest wall's.
    pub speed: Option<f64>,
    /// The direction of the free stream, or else of the main inlet's mean velocity.
    pub stream: Option<Xy>,
}

pub fn read(context: &Context) -> Result<Conditions> {
    let surfaces: Vec<Surface> = (0..context.declared.len()).map(|patch| Surface::of(context.mesh, patch)).collect();
    let (mut boundaries, mut pivots) = (Vec::new(), vec![None; surfaces.len()]);
    let mut developed_inlets = Vec::new();
    for (patch, (&(kind, item), surface)) in context.declared.iter().zip(&surfaces).enumerate() {
        check_place(kind, item, surface)?;
        check_scalar_exists(item, context)?;
        check_solids(kind, item, patch, context)?;
        let pressure = context.units.pressure_to_solver(kinds::held_pressure(kind, item)?.unwrap_or(0.0));
        boundaries.push(match kind {
            BoundaryKind::Inlet if item.get("total_pressure").is_some() => {
                inflow::check_total_pressure_inlet(item, context)?;
                Boundary::Open { pressure, ambient: Inflow::default() }
            }
            BoundaryKind::Inlet => {
                let (inflow, developed) = inflow::inlet(item, patch, context)?;
                developed_inlets.extend(developed);
                check_direction(item, surface, &inflow);
                Boundary::Inlet(inflow)
            }
            BoundaryKind::Outlet => Boundary::Outlet { pressure, backflow: Backflow::default() },
            BoundaryKind::Open => Boundary::Open { pressure, ambient: Inflow::default() },
            BoundaryKind::FarField => Boundary::FarField(far_field::read(item, patch, pressure, context)?),
            BoundaryKind::Wall => {
                let wall::Wall { velocity, roughness, scalar, pivot } = wall::read(item, surface, context.units)?;
                let scalar = if context.is_on_solid(patch) { WallScalar::Solid } else { scalar };
                pivots[patch] = pivot;
                wall::check_roughness(item, surface, context.closure.as_ref())?;
                Boundary::Wall { velocity, roughness, behind_trip: trip::read(item, surface, context)?, scalar }
            }
            BoundaryKind::Symmetry | BoundaryKind::Axis => Boundary::Symmetry,
            BoundaryKind::Periodic => Boundary::Periodic,
            BoundaryKind::Screen => thin::screen(item)?,
            BoundaryKind::Fan => thin::fan(item, surface, context.units)?,
        });
    }
    outflow::meter(&mut boundaries, &surfaces, context)?;
    outflow::check_way_out(&boundaries, &surfaces, context)?;

    let speeds = boundaries.iter().zip(&surfaces).map(|(boundary, surface)| match boundary {
        Boundary::Inlet(inflow) => {
            (true, surface.mean(|point| speed([inflow(point).velocity[0], inflow(point).velocity[1], 0.0])))
        }
        Boundary::Wall { velocity, .. } => (false, wall::greatest_speed(surface, velocity)),
        _ => (false, 0.0),
    });
    let moving = speeds.enumerate().filter(|(_, (_, speed))| *speed > 0.0);
    let fastest = moving.reduce(|best, next| if next.1 > best.1 { next } else { best });
    let speed = context.speed.or(fastest.map(|(_, (_, speed))| speed));
    let ambient_speed = speed.unwrap_or_else(|| pressure_speed(&boundaries, context)).max(context.least_speed);
    for (patch, boundary) in boundaries.iter_mut().enumerate() {
        let item = context.declared[patch].1;
        match boundary {
            Boundary::Open { ambient, .. } => *ambient = inflow::ambient(item, patch, ambient_speed, context)?,
            Boundary::Outlet { backflow, .. } => *backflow = inflow::backflow(item, patch, ambient_speed, context)?,
            Boundary::Metered { .. } => item.forbid(&inflow::carried_keys(), "on an outlet with a given flow")?,
            _ => {}
        }
    }
    let main_inlet = fastest.and_then(|(patch, (is_inlet, _))| is_inlet.then_some(patch));
    let free_stream = boundaries.iter().position(|boundary| matches!(boundary, Boundary::FarField(_)));
    let stream = free_stream.or(main_inlet).and_then(|patch| direction_of(&boundaries[patch], &surfaces[patch]));
    Ok(Conditions {
        boundaries,
        developed_inlets,
        pivots,
        main_inlet: main_inlet.filter(|_| free_stream.is_none()),
        speed,
        stream,
    })
}

/// That of the mean velocity which a boundary gives, if there is one.
fn direction_of(boundary: &Boundary, surface: &Surface) -> Option<Xy> {
    let mean = [0, 1].map(|axis| match boundary {
        Boundary::Inlet(inflow) => surface.mean(|point| inflow(point).velocity[axis]),
        Boundary::FarField(stream) => stream.inflow.velocity[axis],
        _ => 0.0,
    });
    (mean != [0.0; 2]).then(|| plane::scale(mean, 1.0 / plane::length(mean)))
}

/// The speed that the differences in pressure between the openings can give, or that of a metered outlet or a fan; at least
/// that of diffusion.
fn pressure_speed(boundaries: &[Boundary], context: &Context) -> f64 {
    let pressures = boundaries.iter().filter_map(|boundary| match boundary {
        Boundary::Outlet { pressure, .. } | Boundary::Open { pressure, .. } => Some(*pressure),
        _ => None,
    });
    let drop = pressures.clone().fold(f64::MIN, f64::max) - pressures.fold(f64::MAX, f64::min);
    let [low, high] = context.mesh.bounds();
    let metered = boundaries.iter().map(|boundary| match boundary {
        Boundary::Fan(fan) => (fan.curve)(0.0).abs().sqrt(),
        Boundary::Metered { mean_speed } => *mean_speed,
        _ => 0.0,
    });
    metered.fold((2.0 * drop.max(0.0)).sqrt(), f64::max).max(context.viscosity / plane::distance(low, high))
}

/// Refuses a type that does not suit the geometry, or the place of its faces.
fn check_place(kind: BoundaryKind, item: Item, surface: &Surface) -> Result<()> {
    let (name, is_axisymmetric) = (item.key(), surface.geometry == Geometry::Axisymmetric);
    let face_where = |is_on_axis: bool| {
        surface.faces.iter().find(|face| (face.centre[1] == 0.0) == is_on_axis).map(|face| plane::show(face.centre))
    };
    let fault = match kind {
        BoundaryKind::Axis if !is_axisymmetric => Some((
            format!("`{name}` is an axis, but the mesh is not axisymmetric"),
            "set `geometry = \"axisymmetric\"` under [mesh], or use `type = \"symmetry\"`",
        )),
        BoundaryKind::Axis => face_where(false).map(|place| {
            (format!("the axis `{name}` is off y = 0 at {place}"), "move it to y = 0, or use `type = \"slip\"`")
        }),
        BoundaryKind::Inlet | BoundaryKind::Outlet | BoundaryKind::Open | BoundaryKind::FarField
            if surface.geometry == Geometry::CrossSection =>
        {
            Some((
                format!("`{name}` is an opening, which the cross-section of a duct cannot have"),
                "use walls, symmetry planes and periodic pairs",
            ))
        }
        BoundaryKind::Symmetry => None,
        _ => face_where(true).filter(|_| is_axisymmetric).map(|place| {
            (
                format!("`{name}` lies on the axis at {place}, where it has no area"),
                "give that side a boundary with `type = \"axis\"`",
            )
        }),
    };
    fault.map_or(Ok(()), |(cause, remedy)| Err(item.get("type").unwrap_or(item).error(cause, remedy)))
}

fn check_scalar_exists(item: Item, context: &Context) -> Result<()> {
    match SCALAR_KEYS.iter().find_map(|key| item.get(key)) {
        Some(item) if context.scalar.is_none() => Err(item.key_error(
            format!("`{}` is given, but the case has no [scalar]", item.key()),
            "add [scalar] with `prandtl = 0.71`, give the fluid a `conductivity`, or remove this",
        )),
        _ => Ok(()),
    }
}

/// Refuses what a solid cannot have, on its surface in the fluid or on its other sides.
fn check_solids(kind: BoundaryKind, item: Item, patch: usize, context: &Context) -> Result<()> {
    let (name, mesh) = (item.key(), context.mesh);
    if context.is_on_solid(patch) {
        item.forbid(&SCALAR_KEYS, "on the surface of a solid, whose conduction sets the temperature")?;
    }
    let on_solid = mesh.patches[patch].faces.iter().find(|face| context.is_solid[face.edge.block]);
    let is_passed = kind.is_thin() || kind.is_opening() && kind != BoundaryKind::Periodic;
    match on_solid {
        _ if context.is_on_solid(patch) && kind != BoundaryKind::Wall => {
            Err(item.key_error(format!("`{name}` is the surface of a solid"), "make it a `wall`, or remove it"))
        }
        Some(face) if is_passed => {
            let place = plane::show(mesh.face_shape(face).centre);
            Err(item.key_error(
                format!("the {} `{name}` lies on a solid at {place}", kind.name()),
                "name that side as a `wall`",
            ))
        }
        _ => Ok(()),
    }
}

/// Suction is meant if a sign says so; a vector that points outwards is more often a slip.
fn check_direction(item: Item, surface: &Surface, inflow: &Profile<Inflow>) {
    let flows = || surface.inflows(|point| inflow(point).velocity);
    let is_signed = item.get("speed").or(item.get("flow_rate")).is_some();
    if !is_signed && flows().sum::<f64>() < -0.5 * flows().map(f64::abs).sum::<f64>() {
        item.warn(format!(
            "the flow leaves through the inlet `{}`: reverse its velocity, or for suction give a negative `speed`",
            item.key()
        ));
    }
}

/// With fluxes alone the scalar has no level, and no steady state unless they cancel.
pub fn check_scalar_is_fixed(scalar: Item, boundaries: &[Boundary]) -> Result<()> {
    let fixes_it = |boundary: &Boundary| {
        matches!(
            boundary,
            Boundary::Inlet(_)
                | Boundary::Outlet { backflow: Backflow { scalar: Some(_), .. }, .. }
                | Boundary::Open { .. }
                | Boundary::FarField(_)
                | Boundary::Wall { scalar: WallScalar::Value(_) | WallScalar::Convective { .. }, .. }
        )
    };
    if boundaries.iter().any(fixes_it) {
        return Ok(());
    }
    Err(scalar.key_error("no boundary fixes the value of the scalar", "give a wall a value, as in `temperature = 300`"))
}
