use rans2d_mesh::{Across, Curve, Geometry, Mesh, Xy, plane};

use crate::sparse::Matrix;
use crate::{Boundaries, Design, Region, Stroke};

fn polygon(group: usize, name: Option<&str>, zone: Option<&str>, corners: &[Xy]) -> Vec<Stroke> {
    let side = |side: usize| Stroke {
        curve: Curve::line(corners[side], corners[(side + 1) % corners.len()]),
        name: name.map(String::from),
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

/// The mesh, and the zone and the area of each of its blocks.
fn meshed(strokes: &[Vec<Stroke>]) -> (Mesh, Vec<(Option<String>, f64)>) {
    let region = Region::new(&strokes.concat(), Boundaries { is_wall: &|_| true, periodic: &[] }).unwrap();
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
        let area: f64 = blocks.iter().filter(|block| block.0.as_deref() == zone).map(|block| block.1).sum();
        assert!((area - exact).abs() < 1e-9, "{zone:?}: {area}");
    }
    let is_chip_to_fluid = |(face, across): (rans2d_mesh::EdgeFace, Across)| matches!(across, Across::Join { face: other, .. } if blocks[face.block].0.as_deref() == Some("chip") && blocks[other.block].0.is_none());
    assert!(mesh.edge_faces().any(is_chip_to_fluid));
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
