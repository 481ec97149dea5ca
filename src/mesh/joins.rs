//! Finding, face by face, which faces lie against each other.

use super::rim::RimFace;
use super::{Geometry, Mesh, MeshError, Motion, Rotation, Xy, plane};
use rans2d_base::order::Order;

/// Nodes match if they lie within this share of the size of the cell beside them.
const TOLERANCE: f64 = 0.01;

/// The search sorts faces along this unit vector, to which no grid line is likely to be normal.
pub const SEARCH_DIRECTION: Xy = [0.847_998_304_005_088, 0.529_998_940_003_18];

/// Joins each face without a name to its like, if it has one.
pub fn join_unnamed(mesh: &Mesh, faces: &mut [RimFace]) {
    let unnamed: Vec<usize> = (0..faces.len()).filter(|&face| faces[face].patch.is_none()).collect();
    join(mesh, faces, &unnamed, &unnamed, Motion::NONE);
}

/// Joins two boundaries of which one is a shifted or turned copy of the other, and makes the copy exact; or the two
/// sides of one thin boundary.
pub fn join_periodic(mesh: &mut Mesh, faces: &mut [RimFace], names: [&str; 2]) -> Result<(), MeshError> {
    let [first, second] = names.map(|name| {
        let patch = mesh.patch_named(name);
        (0..faces.len()).filter(|&face| patch.is_some() && faces[face].patch == patch).collect::<Vec<_>>()
    });
    if names[0] == names[1] {
        join(mesh, faces, &first, &first, Motion::NONE);
        let lone = first.iter().map(|&face| &faces[face]).find(|face| face.partner.is_none());
        return lone.map_or(Ok(()), |face| Err(MeshError::OneSided { name: names[0].into(), near: face.centre(mesh) }));
    }
    let candidates = likely_motions(mesh, faces, [&first, &second]);
    let fits = |&motion: &Motion| {
        let both = || first.iter().chain(&second);
        both().for_each(|&face| faces[face].partner = None);
        join(mesh, faces, &first, &second, motion);
        motion != Motion::NONE && both().all(|&face| faces[face].partner.is_some())
    };
    let Some(motion) = candidates.into_iter().flatten().find(fits) else {
        return Err(MeshError::Periodic { names: names.map(String::from) });
    };
    for face in first.iter().map(|&face| &faces[face]) {
        let copy = face.partner.iter().flat_map(|&(other, _)| faces[other].ends.into_iter().rev());
        for (end, copied_end) in face.ends.into_iter().zip(copy) {
            mesh.points[copied_end as usize] = motion.inverse().of(mesh.points[end as usize]);
        }
    }
    Ok(())
}

/// The shift and the turn that could lay the second of two boundaries on the first.
fn likely_motions(mesh: &Mesh, faces: &[RimFace], patches: [&[usize]; 2]) -> [Option<Motion>; 2] {
    let mean = |of_face: &dyn Fn(&RimFace) -> Xy| {
        patches.map(|patch| {
            let sum = patch.iter().map(|&face| of_face(&faces[face])).fold([0.0; 2], plane::add);
            sum.map(|sum| sum / patch.len() as f64)
        })
    };
    let [to, from] = mean(&|face| face.centre(mesh));
    let shift = plane::subtract(to, from);
    let shift = shift.map(|part| if part.abs() < 1e-12 * plane::length(shift) { 0.0 } else { part });
    if mesh.geometry == Geometry::Axisymmetric {
        return [Some(Motion::shift([shift[0], 0.0])), None];
    }
    // Faces that lie together run opposite ways.
    let [ours, theirs] = mean(&|face| {
        let [start, end] = mesh.positions(face.ends);
        plane::subtract(end, start)
    });
    let rotation = Rotation::by(plane::angle(plane::scale(theirs, -1.0), ours));
    [Some(Motion::shift(shift)), Some(Motion::taking(from, to, rotation))]
}

/// Gives each of `seekers` a partner among the `candidates`, moved by `motion`.
fn join(mesh: &Mesh, faces: &mut [RimFace], seekers: &[usize], candidates: &[usize], motion: Motion) {
    let key = |point| plane::dot(point, SEARCH_DIRECTION);
    let mut sorted: Vec<(f64, usize)> =
        candidates.iter().map(|&face| (key(motion.of(faces[face].centre(mesh))), face)).collect();
    sorted.order_by_number(|item| item.0);
    for &seeker in seekers {
        let face = &faces[seeker];
        if face.partner.is_some() {
            continue;
        }
        let (middle, [along, across]) = (key(face.centre(mesh)), tolerances(mesh, face));
        let nearby = sorted[sorted.partition_point(|&(key, _)| key < middle - along - across)..].iter();
        let found = nearby
            .take_while(|&&(key, _)| key <= middle + along + across)
            .find(|&&(_, other)| faces[other].partner.is_none() && lie_together(mesh, face, &faces[other], motion));
        if let Some(&(_, other)) = found {
            faces[seeker].partner = Some((other, motion));
            faces[other].partner = Some((seeker, motion.inverse()));
        }
    }
}

/// How far a node may be out of place along a face and across it.
fn tolerances(mesh: &Mesh, face: &RimFace) -> [f64; 2] {
    let length = face.length(mesh);
    [TOLERANCE * length, (TOLERANCE * face.depth).min(length)]
}

/// Whether the faces have the same ends, with their cells on opposite sides.
fn lie_together(mesh: &Mesh, face: &RimFace, other: &RimFace, motion: Motion) -> bool {
    let [start, end] = mesh.positions(face.ends);
    let [other_end, other_start] = mesh.positions(other.ends).map(|point| motion.of(point));
    let tangent = plane::scale(plane::subtract(end, start), 1.0 / face.length(mesh));
    let (ours, theirs) = (tolerances(mesh, face), tolerances(mesh, other));
    [plane::subtract(other_start, start), plane::subtract(other_end, end)].into_iter().all(|gap| {
        plane::dot(gap, tangent).abs() <= ours[0].min(theirs[0])
            && plane::cross(gap, tangent).abs() <= ours[1].min(theirs[1])
    })
}
