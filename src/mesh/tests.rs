use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use super::Side::{East, North, South, West};
use super::*;

fn rectangle([x0, y0]: Xy, [x1, y1]: Xy, cells: [usize; 2]) -> NodeBlock {
    NodeBlock::from_fn(cells, |s, t| [x0 + (x1 - x0) * s, y0 + (y1 - y0) * t])
}

fn walls(sides: &[(usize, &[Side])]) -> Vec<NamedSide> {
    sides.iter().flat_map(|(block, sides)| sides.iter().map(|&side| NamedSide::whole("wall", *block, side))).collect()
}

fn planar(blocks: &[NodeBlock], sides: &[NamedSide]) -> Result<Mesh, MeshError> {
    Mesh::assemble(Geometry::Planar, blocks, sides, &[])
}

fn joined_faces(mesh: &Mesh) -> usize {
    mesh.edge_faces().filter(|(_, across)| matches!(across, Across::Join { .. })).count()
}

fn area(mesh: &Mesh) -> f64 {
    mesh.quads().into_iter().map(|quad| plane::signed_area(mesh.positions(quad))).sum()
}

/// A step whose inlet block joins half of the next block's side.
fn step() -> (Vec<NodeBlock>, Vec<NamedSide>) {
    let blocks = vec![rectangle([-1.0, 1.0], [0.0, 2.0], [3, 4]), rectangle([0.0, 2.0], [5.0, 0.0], [5, 8])];
    let mut sides = walls(&[(0, &[South]), (1, &[North])]);
    sides.push(NamedSide { faces: Some(4..8), ..NamedSide::whole("wall", 1, West) });
    let rest = [(0, West), (0, North), (1, South), (1, East)];
    sides.extend(rest.map(|(block, side)| NamedSide::whole("rest", block, side)));
    (blocks, sides)
}

#[test]
fn part_of_a_side_joins_a_mirrored_block() {
    let (blocks, sides) = step();
    let mesh = planar(&blocks, &sides).unwrap();
    assert_eq!((joined_faces(&mesh), mesh.points.len()), (8, 20 + 54 - 5));
    assert!((area(&mesh) - 11.0).abs() < 1e-12);
    let wall = &mesh.patches[0].faces;
    assert_eq!((wall.len(), mesh.positions(wall[0].ends)[0]), (12, [-1.0, 1.0]));
    assert!(wall.windows(2).all(|pair| pair[0].ends[1] == pair[1].ends[0]));
    assert_eq!(mesh.face_shape(&wall[4]).normal, [-1.0, 0.0]);
}

#[test]
fn o_and_c_cuts_join_a_block_to_itself() {
    let ring = NodeBlock::from_fn([12, 3], |s, t| [(1.0 + t) * (TAU * s).cos(), (1.0 + t) * (TAU * s).sin()]);
    let mesh = planar(&[ring], &walls(&[(0, &[South, North])])).unwrap();
    assert_eq!((joined_faces(&mesh), mesh.points.len()), (6, 48));

    // z = w^2 folds the south side on to itself; its middle is a plate of no thickness.
    let c_grid = NodeBlock::from_fn([8, 3], |s, t| [(2.0 * s - 1.0).powi(2) - t * t, 2.0 * (2.0 * s - 1.0) * t]);
    let mut sides = walls(&[(0, &[East, North, West])]);
    sides.push(NamedSide { faces: Some(2..6), ..NamedSide::whole("plate", 0, South) });
    let mesh = planar(&[c_grid], &sides).unwrap();
    assert_eq!((joined_faces(&mesh), mesh.patches[1].faces.len()), (4, 4));
}

#[test]
fn named_sides_that_coincide_are_a_thin_wall() {
    let blocks = [rectangle([0.0, 0.0], [1.0, 1.0], [2, 2]), rectangle([1.0, 0.0], [2.0, 1.0], [2, 3])];
    let mesh = planar(&blocks, &walls(&[(0, &Side::ALL), (1, &Side::ALL)])).unwrap();
    assert_eq!((joined_faces(&mesh), mesh.regions(|_| false)), (0, vec![0, 1]));
}

#[test]
fn a_periodic_pair_is_joined_with_its_shift() {
    let mut sides = walls(&[(0, &[South, North])]);
    sides.extend([NamedSide::whole("in", 0, West), NamedSide::whole("out", 0, East)]);
    let assemble = |block| Mesh::assemble(Geometry::Planar, &[block], &sides, &[["in", "out"]]);
    let mesh = assemble(rectangle([0.0, 0.0], [2.0, 1.0], [1, 4])).unwrap();
    let face = EdgeFace { block: 0, side: East, index: 1 };
    assert_eq!(mesh.blocks[0].across[West as usize][1], Across::Join { face, motion: Motion::shift([-2.0, 0.0]) });
    assert_eq!(mesh.patches[2].faces.len(), 4);
    assert!(matches!(assemble(NodeBlock::from_fn([2, 4], |s, t| [s, t * (1.0 + s)])), Err(MeshError::Periodic { .. })));
}

#[test]
fn the_axis_is_snapped_and_a_negative_radius_refused() {
    let pipe = |bottom| {
        Mesh::assemble(
            Geometry::Axisymmetric,
            &[rectangle([0.0, bottom], [5.0, 1.0], [4, 8])],
            &walls(&[(0, &Side::ALL)]),
            &[],
        )
    };
    for (bottom, expected) in [(1e-6, 0.0), (-1e-6, 0.0), (0.01, 0.01)] {
        assert_eq!(pipe(bottom).unwrap().bounds()[0][1], expected);
    }
    assert!(matches!(pipe(-0.1), Err(MeshError::NegativeRadius { block: 0, .. })));
}

#[test]
fn faults_are_told_apart() {
    let left = rectangle([0.0, 0.0], [1.0, 1.0], [4, 4]);
    let error = |right, left_sides: &[Side], right_sides: &[Side]| {
        planar(&[left.clone(), right], &walls(&[(0, left_sides), (1, right_sides)])).unwrap_err()
    };
    let (but_east, but_west) = ([South, North, West], [South, North, East]);
    let beside = |gap: f64, rows| rectangle([1.0 + gap, 0.0], [2.0, 1.0], [4, rows]);
    assert!(matches!(error(beside(0.0, 5), &but_east, &but_west), MeshError::Mismatch { .. }));
    assert!(matches!(error(beside(0.0, 4), &but_east, &Side::ALL), MeshError::HalfNamed { .. }));
    assert!(
        matches!(error(beside(0.5, 4), &but_east, &but_west), MeshError::Unnamed(runs) if runs.len() == 2 && runs[1].faces == (0..4))
    );
    assert!(matches!(error(beside(-0.5, 4), &but_east, &but_west), MeshError::Overlap { block: 1, .. }));
    for inside in [left.clone(), rectangle([0.4, 0.4], [0.6, 0.6], [1, 1])] {
        assert!(matches!(error(inside, &Side::ALL, &Side::ALL), MeshError::Overlap { block: 1, .. }));
    }
    let mut folded = beside(0.0, 4);
    folded.nodes[2 * 5 + 2] = [1.9, 0.5];
    assert!(matches!(error(folded, &but_east, &but_west), MeshError::Folded { block: 1, cell: [2, 1], .. }));
}

#[test]
fn an_annular_sector_is_exact() {
    let polar = |radius: f64, angle: f64| [radius * angle.cos(), radius * angle.sin()];
    let mut shape = Shape::straight([polar(2.0, 0.0), polar(2.0, 4.0), polar(1.0, 4.0), polar(1.0, 0.0)]);
    for (side, radius) in [(South, 2.0), (North, 1.0)] {
        shape.sides[side as usize] = Curve::arc(polar(radius, 0.0), polar(radius, 0.7), polar(radius, 4.0)).unwrap();
    }
    assert!((shape.length(0) - 8.0).abs() < 1e-13);
    let (along_i, along_j) = ([0.0, 0.1, 0.35, 0.6, 1.0], [0.0, 0.2, 1.0]);
    let exact = NodeBlock::from_indices([4, 2], |i, j| polar(2.0 - along_j[j], 4.0 * along_i[i]));
    let block = shape.fill([&along_i, &along_j, &along_i, &along_j]);
    assert!(block.nodes.iter().zip(&exact.nodes).all(|(&a, &b)| plane::distance(a, b) < 1e-14));
}

#[test]
fn a_spline_follows_its_points_and_can_be_cut() {
    let points = (0..=24).map(|point| PI * f64::from(point) / 24.0).map(|angle| [angle.cos(), angle.sin()]);
    let quarter = Curve::spline(points.collect()).part([0.0, 1.0], [1.0, 0.0]);
    assert!((quarter.length() - PI / 2.0).abs() < 1e-4);
    assert!(plane::distance(quarter.at(0.3), [(0.15 * PI).sin(), (0.15 * PI).cos()]) < 1e-4);
}

proptest! {
    #[test]
    fn spacing_meets_its_end_sizes(cells in 3..300usize, first in -4.0..0.1, last in -4.0..0.1, ends in 1..4) {
        let size = |exponent: f64| 10f64.powf(exponent) * 7.0 / cells as f64;
        let spacing = Spacing { first: (ends & 1 > 0).then(|| size(first)), last: (ends & 2 > 0).then(|| size(last)) };
        let nodes = spacing.fractions(cells, 7.0).unwrap();
        for (wanted, got) in [(spacing.first, nodes[1]), (spacing.last, 1.0 - nodes[cells - 1])] {
            prop_assert!(wanted.is_none_or(|wanted| (7.0 * got / wanted - 1.0).abs() < 1e-6));
        }
    }

    #[test]
    fn turning_mirroring_and_units_change_no_join(angle in 0.0..TAU, mirror: bool, exponent in -6.0..6.0) {
        let (mut blocks, sides) = step();
        let (unit, (sine, cosine)) = (10f64.powf(exponent), f64::sin_cos(angle));
        for node in blocks.iter_mut().flat_map(|block| &mut block.nodes) {
            let [x, y] = [node[0] + 100.0, if mirror { -node[1] } else { node[1] }];
            *node = [unit * (cosine * x - sine * y), unit * (sine * x + cosine * y)];
        }
        let mesh = planar(&blocks, &sides).unwrap();
        prop_assert_eq!(joined_faces(&mesh), 8);
        prop_assert!((area(&mesh) / (unit * unit) - 11.0).abs() < 1e-9);
    }

    #[test]
    fn any_corners_give_their_area_or_an_error(corners: [[i8; 2]; 4], cells in [1..6usize, 1..6usize]) {
        let corners = corners.map(|corner| corner.map(|coordinate| f64::from(coordinate / 16)));
        let [along_i, along_j] = cells.map(|count| Spacing::default().fractions(count, 1.0).unwrap());
        let block = Shape::straight(corners).fill([&along_i, &along_j, &along_i, &along_j]);
        let turns = [0, 1, 2, 3].map(|c| plane::signed_area([corners[c], corners[(c + 1) % 4], corners[(c + 2) % 4], corners[c]]));
        match planar(&[block], &walls(&[(0, &Side::ALL)])) {
            Ok(mesh) => prop_assert!((area(&mesh) - plane::signed_area(corners).abs()).abs() < 1e-10),
            Err(_) => prop_assert!(turns.iter().any(|turn| turn * turns[0] <= 0.0), "a convex block was refused"),
        }
    }
}
