use rans2d_mesh::{Across, Curve, Geometry, Mesh, Xy, plane};

use crate::sparse::Matrix;
use crate::{Boundaries, Design, Fault, FaultKind, Region, Role, Stroke};

fn polygon(group: usize, name: Option<&str>, zone: Option<&str>, corners: &[Xy]) -> Vec<Stroke> {
    let side = |side: usize| Stroke {
        curve: Curve::line(corners[side], corners[(side + 1) % corners.len()]),
        name: name.map(String::from),
        has_own_name: false,
        zone: zone.map(String::from),
        slack: 1e-6,
        group,
        origin: 0,
    };
    (0..corners.len()).map(side).collect()
}

fn rectangle([west, south]: Xy, [east, north]: Xy) -> [Xy; 4] {
    [[west, south], [east, south], [east, north], [west, north]]
}

fn region(strokes: &[Vec<Stroke>]) -> Result<Region, Fault> {
    Region::new(
        &strokes.concat(),
        Boundaries { role: &|_| Role::Wall, is_solid: &|zone| zone != "filter", periodic: &[] },
    )
}

/// The mesh, and the zone and the area of each of its blocks.
fn meshed(strokes: &[Vec<Stroke>]) -> (Mesh, Vec<(Option<String>, f64)>) {
    let region = region(strokes).unwrap();
    let design = Design::new(&region).unwrap();
    let (blocks, sides) =
        design.mesh(&region, &[], &|cells, _| (0..=cells).map(|node| node as f64 / cells as f64).collect());
    let mesh = Mesh::assemble(Geometry::Planar, &blocks, &sides, &[]).unwrap();
    let areas = mesh
        .blocks
        .iter()
        .map(|block| block.cell_indices().map(|cell| plane::signed_area(mesh.positions(block.corners(cell)))).sum());
    let zones = design.zones(&region).into_iter().map(|zone| zone.map(String::from)).zip(areas).collect();
    (mesh, zones)
}

#[test]
fn zones_are_meshed_conformingly_inside_the_fluid_against_it_and_against_each_other() {
    let (mesh, blocks) = meshed(&[
        polygon(0, Some("wall"), None, &rectangle([0.0, 0.0], [10.0, 3.0])),
        polygon(1, Some("wall"), Some("board"), &rectangle([1.0, -0.5], [9.0, 0.0])),
        polygon(2, None, Some("chip"), &rectangle([2.0, 0.0], [4.0, 1.0])),
        polygon(3, None, Some("lid"), &rectangle([2.5, 1.0], [4.0, 1.25])),
        polygon(4, None, Some("pin"), &[[6.0, 1.0], [7.0, 1.2], [7.2, 2.0], [6.2, 2.0]]),
    ]);
    for (zone, exact) in
        [(None, 26.745), (Some("board"), 4.0), (Some("chip"), 2.0), (Some("lid"), 0.375), (Some("pin"), 0.88)]
    {
        let area = area_of(&blocks, zone);
        assert!((area - exact).abs() < 1e-9, "{zone:?}: {area}");
    }
    let is_chip_to_fluid = |(face, across): (rans2d_mesh::EdgeFace, Across)| matches!(across, Across::Join { face: other, .. } if blocks[face.block].0.as_deref() == Some("chip") && blocks[other.block].0.is_none());
    assert!(mesh.edge_faces().any(is_chip_to_fluid));
}

fn area_of(blocks: &[(Option<String>, f64)], zone: Option<&str>) -> f64 {
    blocks.iter().filter(|block| block.0.as_deref() == zone).map(|block| block.1).sum()
}

fn length_of(mesh: &Mesh, boundary: &str) -> f64 {
    let faces = mesh.patch_named(boundary).map_or(&[][..], |patch| &mesh.patches[patch].faces);
    faces.iter().map(|face| mesh.face_shape(face).length).sum()
}

#[test]
fn a_zone_takes_all_within_its_loop_that_has_no_loop_of_its_own() {
    let duct = polygon(0, Some("wall"), None, &rectangle([0.0, 0.0], [6.0, 2.0]));
    let sink = |corners: &[Xy]| polygon(1, Some("back"), Some("sink"), corners);
    let fin = [[1.0, -1.0], [4.0, -1.0], [4.0, 0.0], [3.0, 0.0], [3.0, 1.0], [2.0, 1.0], [2.0, 0.0], [1.0, 0.0]];
    let (board, hole) = (sink(&rectangle([0.0, -1.0], [6.0, 0.0])), rectangle([2.0, 0.5], [3.0, 1.5]));
    // The areas of the fluid and the zone, and the lengths of `wall` and `back`.
    for (strokes, exact) in [
        (vec![duct.clone(), board.clone()], [12.0, 6.0, 10.0, 8.0]),
        (vec![duct[1..].into(), board], [12.0, 6.0, 10.0, 8.0]),
        (vec![duct.clone(), sink(&fin)], [11.0, 4.0, 13.0, 5.0]),
        (vec![duct.clone(), sink(&rectangle([-1.0, -1.0], [7.0, 3.0]))], [12.0, 20.0, 0.0, 24.0]),
        (
            vec![duct.clone(), sink(&rectangle([1.0, 0.0], [4.0, 2.0])), polygon(2, Some("wall"), None, &hole)],
            [6.0, 5.0, 14.0, 6.0],
        ),
    ] {
        let (mesh, blocks) = meshed(&strokes);
        let found = [
            area_of(&blocks, None),
            area_of(&blocks, Some("sink")),
            length_of(&mesh, "wall"),
            length_of(&mesh, "back"),
        ];
        assert!(found.iter().zip(exact).all(|(own, exact)| (own - exact).abs() < 1e-9), "{found:?} for {exact:?}");
    }
}

#[test]
fn only_a_thin_wall_parts_a_porous_zone_from_the_fluid() {
    let duct = polygon(0, Some("wall"), None, &rectangle([0.0, 0.0], [6.0, 2.0]));
    let filter = polygon(1, Some("frame"), Some("filter"), &rectangle([2.0, 0.0], [3.0, 1.0]));
    let plate = polygon(2, Some("plate"), None, &[[1.0, 1.0], [4.0, 1.0]])[..1].into();
    let (mesh, _) = meshed(&[duct, filter, plate]);
    for (name, exact) in [("wall", 16.0), ("frame", 0.0), ("plate", 6.0)] {
        assert!((length_of(&mesh, name) - exact).abs() < 1e-9, "{name}");
    }
}

#[test]
fn zones_that_are_open_or_overlap_are_refused() {
    let duct = polygon(0, Some("wall"), None, &rectangle([0.0, 0.0], [6.0, 2.0]));
    let zone = |group, name, from, to| polygon(group, None, Some(name), &rectangle([from, 0.0], [to, 2.0]));
    let fault = |strokes: &[Vec<Stroke>]| region(strokes).err().map(|fault| fault.kind);
    assert_eq!(fault(&[duct.clone(), zone(1, "a", 1.0, 3.0)[1..].into()]), Some(FaultKind::OpenZone));
    assert_eq!(fault(&[duct.clone(), zone(1, "a", 1.0, 3.0), zone(2, "b", 2.0, 4.0)]), Some(FaultKind::Overlap));
    assert_eq!(fault(&[duct, zone(1, "a", 1.0, 3.0), zone(2, "b", 2.0, 3.0)]), None);
}

#[test]
fn slivers_narrow_gaps_and_bodies_against_a_wall_are_meshed() {
    let duct = polygon(0, Some("wall"), None, &rectangle([0.0, 0.0], [6.0, 2.0]));
    let body = |corners: &[Xy]| polygon(1, Some("wall"), None, corners);
    for (strokes, exact) in [
        (vec![body(&[[0.0, 0.0], [6.0, 0.0], [6.0, 1.0]])], 3.0),
        (vec![duct.clone(), body(&rectangle([2.0, 0.01], [3.0, 1.0]))], 11.01),
        (vec![duct.clone(), body(&rectangle([2.0, 0.0], [3.0, 1.0]))], 11.0),
        (vec![duct.clone(), body(&[[2.0, 0.0], [3.0, 1.0], [1.5, 1.0]])], 11.25),
        (vec![duct.clone(), body(&[[2.0, 0.0], [3.0, 1.0]])[..1].into()], 12.0),
    ] {
        let area: f64 = meshed(&strokes).1.iter().map(|block| block.1).sum();
        assert!((area - exact).abs() < 1e-9, "{area} for {exact}");
    }
}

#[test]
fn a_sparse_system_is_solved() {
    let pairs: Vec<[usize; 2]> = (0..40)
        .flat_map(|node| [[node, (node + 1) % 40], [node, (node * 7 + 3) % 40]])
        .filter(|[a, b]| a != b)
        .collect();
    let (mut matrix, exact) =
        (Matrix::new(40, 2, &pairs), (0..80).map(|unknown| f64::from(unknown).sin()).collect::<Vec<_>>());
    let mut right = exact.clone();
    (0..80).for_each(|unknown| matrix.add(unknown, unknown, 1.0));
    for [a, b] in pairs.iter().map(|[a, b]| [2 * a, 2 * b + 1]) {
        matrix.couple([a, b], 3.0);
        right[a] += 3.0 * (exact[a] - exact[b]);
        right[b] += 3.0 * (exact[b] - exact[a]);
    }
    matrix.factorise(0.0);
    assert!(matrix.solve(&right).iter().zip(exact).all(|(own, exact)| (own - exact).abs() < 1e-12));
}
