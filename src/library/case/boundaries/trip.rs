//! `trip`: where the layers on a wall turn turbulent at the latest.

use std::sync::Arc;

use super::context::Context;
use super::surface::Surface;
use crate::case::item::Item;
use rans2d_input::Result;
use rans2d_mesh::{FaceShape, Geometry};
use rans2d_solver::Profile;

/// A face that is steeper than this to the chord, as on the nose, counts as being this steep.
const STEEPEST: f64 = 0.1;

/// How far a place lies behind the trip of its side. The chord is along x, and the upper side faces upwards.
pub fn read(wall: Item, surface: &Surface, context: &Context) -> Result<Option<Profile<f64>>> {
    let Some(item) = wall.get("trip") else { return Ok(None) };
    if !context.closure.allows_trip() {
        let remedy = "remove it, or choose `spalart-allmaras-en`, `spalart-allmaras` or a k-omega model";
        return Err(item.key_error("this model has no laminar layer that a trip could end", remedy));
    }
    if surface.geometry == Geometry::CrossSection {
        return Err(item.key_error("the flow along a duct has no upstream part, and so no trip", "remove it"));
    }
    if item.list().unwrap_or(vec![item]).iter().any(|place| place.depends_on_time(&[])) {
        return Err(item.error("a trip cannot move with time", "leave `t` out"));
    }
    let share = |item: Item| item.number_that("an x/c from 0 to 1", |share| (0.0..=1.0).contains(&share));
    let places = if item.list().is_some() { item.array("[0.02, 0.05]", share)? } else { [share(item)?; 2] };
    let half_run = |face: &FaceShape| 0.5 * face.length * face.normal[1].abs();
    let nose = surface.faces.iter().map(|face| face.centre[0] - half_run(face)).fold(f64::MAX, f64::min);
    let tail = surface.faces.iter().map(|face| face.centre[0] + half_run(face)).fold(f64::MIN, f64::max);
    let (chord, surface) = (context.chord.unwrap_or(tail - nose), surface.clone());
    Ok(Some(Arc::new(move |point| {
        let upwards = -surface.nearest(point).normal[1];
        match places[usize::from(upwards < 0.0)] {
            // As in XFOIL, that is no trip.
            1.0 => -1e3 * chord,
            place => (point[0] - nose - place * chord) / upwards.abs().max(STEEPEST),
        }
    })))
}
