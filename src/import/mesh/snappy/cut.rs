//! The plane in which the blocks and the surfaces are cut, and the loops that bound the fluid there.

use std::path::Path;

use super::geometry;
use super::region::{self, Flaw, Loop, Segment};
use super::surface::{Triangle, fan};
use crate::import::mesh::patch::Patch;
use crate::import::mesh::sheet::Sheet;
use crate::import::mesh::solid::{MAKE_IT, Solid, cross, minus, plus, unit};
use rans2d_input::Result;
use rans2d_input::foam::Entry;
use rans2d_mesh::section::{Xyz, extent, others};
use rans2d_mesh::{Xy, plane};

/// A cut lies this share of the way from the front to the fluid's point, or to the back.
const INSET: f64 = 0.01;
/// The lengths of the cuts at the front and the back of a prism may differ by this share.
const TAPER: f64 = 0.005;
/// A loop goes straight on where it turns by less than the first angle, and has a corner where by more than the second.
const STRAIGHT: f64 = 1e-3;
const CORNER: f64 = 0.4;
/// An edge is a straight side, and no chord of a curve, if it is so many times as long as its neighbour.
const SIDE_RATIO: f64 = 4.0;
const PIECES: [f64; 2] = [6.0, 200.0];

/// The loops as the cells of a sheet, and the distance to the back along its normal.
/// `is_front` tells the patches that are extruded, if `is_extruded`, and else the front and the back.
pub fn cut(
    file: &Entry,
    constant: &Path,
    blocks: Solid,
    is_front: &dyn Fn(&Patch) -> bool,
    is_extruded: bool,
) -> Result<(Sheet, f64)> {
    let triangles = |nodes: &[u32]| {
        fan(&nodes.iter().map(|&node| blocks.points[node as usize]).collect::<Vec<_>>()).collect::<Vec<_>>()
    };
    let mut patches: Vec<(Patch, Vec<Triangle>)> = Vec::new();
    let of_blocks =
        blocks.patches.into_iter().map(|own| (own.0, own.1.iter().flat_map(|face| triangles(&face.nodes)).collect()));
    for (patch, triangles) in of_blocks.chain(geometry::patches(file, constant)?) {
        match patches.iter_mut().find(|own| own.0.name == patch.name) {
            Some(own) => own.1.extend(triangles),
            None => patches.push((patch, triangles)),
        }
    }
    let location = file.require("castellatedMeshControls")?.require_any(&["locationInMesh", "insidePoint"])?;
    let inside = location.vector()?;
    let fronts: Vec<&Triangle> = patches.iter().filter(|own| is_front(&own.0)).flat_map(|own| &own.1).collect();
    let not_plane = |why: &str| {
        let remedy = "rans2d solves on a mesh that is one cell thick along x, y or z, or on a wedge";
        location.error(format!("the mesh of `snappyHexMesh` is three-dimensional: {why}"), remedy)
    };
    let axis = plane_of(&fronts).ok_or_else(|| not_plane("no flat patch is `empty` or extruded"))?;
    let [low, high] = extent(fronts.iter().map(|triangle| triangle[0][axis]));
    let loops_at = |level: f64| {
        let segments = patches.iter().enumerate().flat_map(|(patch, own)| {
            own.1.iter().filter_map(move |triangle| Some((crossing(triangle, axis, level)?, patch)))
        });
        region::around(others(axis).map(|own| inside[own]), &segments.collect::<Vec<Segment>>()).map_err(|flaw| {
            match flaw {
                Flaw::NotEnclosed => location.error("nothing encloses this point", "put it into the fluid"),
                Flaw::BothSides(patch, place) => {
                    let (patch, place) = (&patches[patch].0, plane::show(place));
                    patch.entry.error(
                        format!("`{}` has fluid on both sides at {place}: it has a gap, or no thickness", patch.name),
                        MAKE_IT,
                    )
                }
            }
        })
    };
    let behind = if is_extruded { inside[axis] } else { high };
    let loops = loops_at(low + INSET * (behind - low))?;
    if !is_extruded && (perimeter(&loops_at(high - INSET * (high - low))?) / perimeter(&loops) - 1.0).abs() > TAPER {
        return Err(not_plane("its front and its back have other outlines"));
    }
    let lifted = |point: Xy| {
        let mut lifted = [low; 3];
        others(axis).into_iter().zip(point).for_each(|(own, part)| lifted[own] = part);
        lifted
    };
    // The normal points out of the fluid, as a patch's does.
    let is_reversed = (axis == 1) == (behind < low);
    let sides = patches.into_iter().map(|own| (own.0, Vec::new())).collect();
    let mut sheet = Sheet { points: Vec::new(), cells: Vec::new(), sides, source: location.clone() };
    for corners in loops.iter().map(resampled) {
        let (first, count) = (sheet.points.len() as u32, corners.len() as u32);
        for (place, (point, patch)) in (0..).zip(corners) {
            let [from, to] = [first + place, first + (place + 1) % count];
            sheet.points.push(lifted(point));
            sheet.sides[patch].1.push(if is_reversed { [to, from] } else { [from, to] });
        }
        sheet.cells.push(if is_reversed {
            (first..first + count).rev().collect()
        } else {
            (first..first + count).collect()
        });
    }
    Ok((sheet, low - high))
}

/// The coordinate that is constant on each.
fn plane_of(triangles: &[&Triangle]) -> Option<usize> {
    let normals = || triangles.iter().map(|[a, b, c]| unit(cross(minus(*b, *a), minus(*c, *a))));
    let is_across =
        |&axis: &usize| normals().filter(|normal| normal[0].is_finite()).all(|normal| normal[axis].abs() > 0.999);
    (0..3).find(is_across).filter(|_| !triangles.is_empty())
}

/// Where a triangle passes a `level` of one coordinate.
fn crossing(triangle: &Triangle, axis: usize, level: f64) -> Option<[Xy; 2]> {
    let on_edge = |edge: usize| {
        let (from, to): (Xyz, Xyz) = (triangle[edge], triangle[(edge + 1) % 3]);
        let point = plus(from, (level - from[axis]) / (to[axis] - from[axis]), minus(to, from));
        ((from[axis] > level) != (to[axis] > level)).then(|| others(axis).map(|own| point[own]))
    };
    let mut ends = (0..3).filter_map(on_edge);
    Some([ends.next()?, ends.next()?])
        .filter(|ends| ends[0] != ends[1] && ends.as_flattened().iter().all(|own| own.is_finite()))
}

fn perimeter(loops: &[Loop]) -> f64 {
    let edges = loops.iter().flat_map(|own| own.iter().zip(own.iter().cycle().skip(1)));
    edges.map(|(from, to)| plane::distance(from.0, to.0)).sum()
}

/// The mesher lays a spline through the points between corners. So a curve keeps only the ends of its facets, where a cut
/// also has points within them, and a straight side gets enough points to stay straight.
fn resampled(corners: &Loop) -> Loop {
    let turn = |from: Xy, at: Xy, to: Xy| plane::angle(plane::subtract(at, from), plane::subtract(to, at)).abs();
    let round = |all: &Loop, place: usize| [all.len() - 1, 0, 1, 2].map(|step| all[(place + step) % all.len()]);
    let mut kept = Loop::new();
    for place in 0..corners.len() {
        let [before, own, after, _] = round(corners, place);
        // From the last that is kept, so that slight turns add up.
        let from = kept.last().unwrap_or(&before).0;
        kept.extend((before.1 != own.1 || turn(from, own.0, after.0) > STRAIGHT).then_some(own));
    }
    let pieces = |place: usize| {
        let [before, (from, patch), (to, next_patch), after] = round(&kept, place);
        let ratio = plane::distance(from, to) / plane::distance(before.0, from).min(plane::distance(to, after.0));
        let is_cornered = turn(before.0, from, to).min(turn(from, to, after.0)) > CORNER;
        let is_side = ratio > SIDE_RATIO || is_cornered || before.1 != patch && next_patch != patch;
        let count = if is_side { ratio.clamp(PIECES[0], PIECES[1]).round() } else { 1.0 };
        (0..count as u32).map(move |piece| (plane::between(from, to, f64::from(piece) / count), patch))
    };
    (0..kept.len()).flat_map(pieces).collect()
}
