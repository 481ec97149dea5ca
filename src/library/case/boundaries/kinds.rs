//! The types of boundary, and the keys that each can have.

use super::outflow;
use crate::case::BoundaryKind;
use crate::case::item::Item;
use crate::case::scalar_keys::{SCALAR_KEYS, SCALAR_VALUE};
use rans2d_input::{Result, plain_name};

pub const KINDS: &[(&str, BoundaryKind)] = &[
    ("inlet", BoundaryKind::Inlet),
    ("outlet", BoundaryKind::Outlet),
    ("open", BoundaryKind::Open),
    ("farfield", BoundaryKind::FarField),
    ("wall", BoundaryKind::Wall),
    ("symmetry", BoundaryKind::Symmetry),
    ("slip", BoundaryKind::Symmetry),
    ("axis", BoundaryKind::Axis),
    ("periodic", BoundaryKind::Periodic),
    ("screen", BoundaryKind::Screen),
    ("fan", BoundaryKind::Fan),
];

/// What other programs call each type, where the likeness of the names would mislead or not help.
const FOREIGN_NAMES: &[(&str, &[&str])] = &[
    ("wall", &["noSlip", "nonSlip", "noSlipWall", "nonSlipWall", "movingWallVelocity", "viscous", "solid"]),
    ("slip", &["slipWall", "freeSlipWall", "inviscid", "inviscidWall", "euler", "eulerWall"]),
    ("inlet", &["fixedValue", "inflow", "outletInlet"]),
    ("outlet", &["zeroGradient", "inletOutlet", "outflow", "exit"]),
    ("open", &["totalPressure", "pressureInletOutletVelocity", "atmosphere"]),
    ("farfield", &["freestream", "freestreamVelocity", "freestreamPressure", "pressureFarField"]),
    ("periodic", &["cyclic", "cyclicAMI"]),
    ("screen", &["porousBafflePressure", "porousJump", "porous"]),
];

impl BoundaryKind {
    /// Whether fluid can enter or leave the mesh by it.
    pub fn is_opening(self) -> bool {
        !matches!(self, Self::Wall | Self::Symmetry | Self::Axis) && !self.is_thin()
    }

    /// Whether it lies inside the fluid, which passes through it.
    pub fn is_thin(self) -> bool {
        matches!(self, Self::Screen | Self::Fan)
    }

    pub fn name(self) -> &'static str {
        KINDS.iter().find(|kind| kind.1 == self).map_or("", |kind| kind.0)
    }
}

pub fn read(item: Item) -> Result<BoundaryKind> {
    let text = item.text()?;
    match FOREIGN_NAMES.iter().find(|(_, names)| names.iter().any(|name| plain_name(name) == plain_name(text))) {
        Some((ours, _)) => Err(item.error(format!("unknown type `{text}`"), format!("did you mean `{ours}`?"))),
        None => item.choice(KINDS),
    }
}

/// The keys that a boundary of this kind can have, besides `type`.
pub fn keys_of(kind: BoundaryKind) -> Vec<&'static str> {
    let turbulence = ["k", "intensity", "epsilon", "omega", "length_scale", "viscosity_ratio"];
    match kind {
        BoundaryKind::Inlet => {
            [&["velocity", "speed", "flow_rate", "total_pressure", "profile"][..], &turbulence, &SCALAR_VALUE].concat()
        }
        BoundaryKind::Outlet => [&outflow::KEYS[..], &turbulence, &SCALAR_VALUE].concat(),
        BoundaryKind::Open => [&["pressure"][..], &turbulence, &SCALAR_VALUE].concat(),
        BoundaryKind::FarField => [&["speed", "angle", "pressure"][..], &turbulence, &SCALAR_VALUE].concat(),
        BoundaryKind::Wall => [
            &["velocity", "angular_velocity", "centre", "roughness", "roughness_length", "trip", "ambient_temperature"]
                [..],
            &SCALAR_KEYS,
        ]
        .concat(),
        BoundaryKind::Symmetry | BoundaryKind::Axis => Vec::new(),
        BoundaryKind::Periodic => vec!["partner"],
        BoundaryKind::Screen => vec!["loss"],
        BoundaryKind::Fan => vec!["pressure_rise", "direction"],
    }
}

/// The static or total pressure that a boundary holds, if it does.
pub fn held_pressure(kind: BoundaryKind, item: Item) -> Result<Option<f64>> {
    match kind {
        BoundaryKind::Inlet => item.read("total_pressure", Item::number),
        BoundaryKind::Outlet | BoundaryKind::Open | BoundaryKind::FarField => match item.one_of(&outflow::KEYS)? {
            Some(pressure) if pressure.key() == "pressure" => pressure.number().map(Some),
            Some(_) => Ok(None),
            None => Ok(Some(0.0)),
        },
        _ => Ok(None),
    }
}
