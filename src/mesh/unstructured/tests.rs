use std::f64::consts::TAU;

use proptest::prelude::*;

use super::quads::Quads;
use super::*;
use crate::{Geometry, Mesh, MeshFile, NamedSide, NodeBlock, Side, Xy, plane};
use rans2d_input::Result;
use rans2d_input::scanner::RawFile;

/// The squares of a lattice of 7 x 7 nodes for which `is_kept` holds.
fn squares(is_kept: impl Fn(u32, u32) -> bool) -> Quads {
    let places = (0..6).flat_map(|j| (0..6).map(move |i| (i, j))).filter(|&(i, j)| is_kept(i, j));
    Quads {
        points: (0..49).map(|node| [f64::from(node % 7), f64::from(node / 7)]).collect(),
        cells: places.map(|(i, j)| 7 * j + i).map(|node| [node, node + 1, node + 8, node + 7]).collect(),
        names: vec!["a".into(), "b".into()],
        ..Quads::default()
    }
}

fn blocks_of(quads: &Quads) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)> {
    find_blocks("mesh", quads, &|_| true).map(|(blocks, sides, _)| (blocks, sides))
}

fn sizes(quads: &Quads) -> Vec<[usize; 2]> {
    blocks_of(quads).unwrap().0.iter().map(|block| block.cells).collect()
}

fn sorted(mut points: Vec<Xy>) -> Vec<Xy> {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}

#[test]
fn a_step_is_cut_at_its_corner_and_where_a_name_changes() {
    let mut step = squares(|i, j| i >= 2 || j >= 1);
    assert_eq!(sizes(&step), [[4, 1], [2, 5], [4, 5]]);
    step.named_edges = vec![([2, 3], 0), ([4, 3], 1), ([4, 5], 1), ([5, 6], 1)];
    let (blocks, sides) = blocks_of(&step).unwrap();
    assert_eq!((blocks.len(), blocks[1].node(0, 0)), (5, [3.0, 0.0]));
    assert_eq!(sides, [NamedSide::whole("a", 0, Side::South), NamedSide::whole("b", 1, Side::South)]);
}

#[test]
fn a_ring_is_one_block_that_joins_itself() {
    let place = |node: u32| {
        plane::scale([f64::cos, f64::sin].map(|part| part(TAU * f64::from(node % 8) / 8.0)), f64::from(1 + node / 8))
    };
    let cell = |node: u32| [node, node + 8, node / 8 * 8 + (node + 1) % 8 + 8, node / 8 * 8 + (node + 1) % 8];
    // The first cell is in the middle row, so the cut must run both ways.
    let cells = (0..24).map(|node| cell((node + 11) % 24)).collect();
    let ring = Quads { points: (0..32).map(place).collect(), cells, ..Quads::default() };
    assert!(matches!(sizes(&ring)[..], [[8, 3] | [3, 8]]));
}

#[test]
fn three_cells_round_a_node_are_three_blocks() {
    let points = vec![[0.0, 0.0], [2.0, 0.0], [4.0, 0.0], [3.0, 2.0], [2.0, 4.0], [1.0, 2.0], [2.0, 1.0]];
    assert_eq!(
        sizes(&Quads { points, cells: vec![[0, 1, 6, 5], [1, 2, 3, 6], [3, 4, 5, 6]], ..Quads::default() }),
        [[1, 1]; 3]
    );
}

#[test]
fn a_named_line_inside_is_a_thin_wall_only_if_it_is_wanted() {
    let mut fence = squares(|_, _| true);
    fence.named_edges = vec![([3, 10], 0)];
    let (blocks, sides, _) = find_blocks("mesh", &fence, &|_| false).unwrap();
    assert_eq!((blocks.len(), sides.len()), (1, 0));
    assert_eq!(
        blocks_of(&fence).unwrap().1,
        [NamedSide::whole("a", 0, Side::East), NamedSide::whole("a", 1, Side::West)]
    );
    fence.named_edges.push(([10, 3], 1));
    assert_eq!(
        blocks_of(&fence).unwrap().1,
        [NamedSide::whole("a", 0, Side::East), NamedSide::whole("b", 1, Side::West)]
    );
}

#[test]
fn faults_are_given_with_their_place() {
    let mut faulty = squares(|_, _| true);
    faulty.named_edges = vec![([0, 1], 0), ([0, 1], 1)];
    assert!(blocks_of(&faulty).unwrap_err().cause().contains("(0.5, 0) of `mesh` is named both"));
    assert_eq!(find_blocks("mesh", &faulty, &|name| name == "b").unwrap().1[0].name, "b");
    faulty.cells.push([1, 8, 7, 0]);
    assert!(blocks_of(&faulty).unwrap_err().cause().contains("doubled at (0.5, 0)"));

    let mut elements = Elements::default();
    elements.points = vec![[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 1.0]];
    elements.add(2, &[0, 1, 2], None);
    assert!(elements.flatten("mesh").err().unwrap().cause().contains("a triangle at (1, 1)"));
    elements.add(3, &[0, 1, 2, 3], None);
    assert!(elements.flatten("mesh").err().unwrap().cause().contains("three-dimensional"));
}

/// A step of 10 cells, as Gmsh 4.8 and VTK 9 wrote it.
macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_bytes!(concat!("../../../tests/data/meshes/", $name)))),*] };
}
const FILES: [(&str, &[u8]); 8] = files![
    "step_22.msh",
    "step_22_binary.msh",
    "step_41.msh",
    "step_41_binary.msh",
    "step_solid.msh",
    "step.vtk",
    "step_raw.vtu",
    "step_zipped.vtu"
];

fn read(name: &str, bytes: Vec<u8>) -> Result<MeshFile> {
    let parse = if name.ends_with(".msh") { gmsh::parse } else { vtk::parse };
    MeshFile::of_elements(name, &parse(&RawFile::new(name, bytes))?, &|_| true)
}

#[test]
fn every_format_gives_the_same_step() {
    for (name, bytes) in FILES {
        let file = read(name, bytes.into()).unwrap_or_else(|error| panic!("{error}"));
        let mesh = Mesh::assemble(Geometry::Planar, &file.blocks, &file.sides, &[]).unwrap();
        assert_eq!((mesh.cell_count(), mesh.blocks.len(), mesh.bounds()), (10, 3, [[-1.0, 0.0], [4.0, 2.0]]), "{name}");
        let names = if name.ends_with(".msh") {
            ["inlet", "outlet", "wall"]
        } else {
            ["boundary_1", "boundary_2", "boundary_3"]
        };
        assert_eq!(names.map(|name| mesh.patches[mesh.patch_named(name).unwrap()].faces.len()), [1, 2, 13], "{name}");
    }
}

proptest! {
    #[test]
    fn each_block_lies_in_the_zone_of_all_its_cells(zones in proptest::collection::vec(proptest::option::weighted(0.1, 0..2_u32), 36)) {
        let quads = Quads { zones, ..squares(|_, _| true) };
        let (blocks, _, found) = find_blocks("mesh", &quads, &|_| true).unwrap();
        prop_assert_eq!(blocks.iter().map(|block| block.cells[0] * block.cells[1]).sum::<usize>(), 36);
        for (block, zone) in blocks.iter().zip(found) {
            for [x, y] in NodeBlock::from_indices(block.cells.map(|count| count - 1), |i, j| block.node(i, j)).nodes {
                prop_assert_eq!(quads.zone((6.0 * y + x) as usize), zone.as_deref());
            }
        }
    }

    #[test]
    fn any_set_of_squares_in_any_order_is_covered_once(
        kept in proptest::collection::vec(proptest::bool::weighted(0.85), 36),
        turns in proptest::collection::vec(0..8_usize, 36),
        start in 0..36_usize,
    ) {
        let mut quads = squares(|i, j| kept[(6 * j + i) as usize]);
        let centres = quads.cells.iter().map(|cell| plane::middle(cell.map(|node| quads.points[node as usize]))).collect();
        for (cell, turn) in quads.cells.iter_mut().zip(turns) {
            cell.rotate_left(turn % 4);
            if turn >= 4 { cell.reverse() }
        }
        let start = start.min(quads.cells.len());
        quads.cells.rotate_left(start);
        let mut found = Vec::new();
        for block in blocks_of(&quads).unwrap().0 {
            let [x, y] = block.node(0, 0);
            prop_assert_eq!(&block, &NodeBlock::from_indices(block.cells, |i, j| [x + i as f64, y + j as f64]));
            found.extend(NodeBlock::from_indices(block.cells.map(|count| count - 1), |i, j| [x + i as f64 + 0.5, y + j as f64 + 0.5]).nodes);
        }
        prop_assert_eq!(sorted(found), sorted(centres));
    }

    #[test]
    fn a_damaged_file_gets_an_error_or_is_read(file in 0..FILES.len(), place: proptest::sample::Index, byte: u8, is_cut: bool) {
        let (name, mut bytes) = (FILES[file].0, FILES[file].1.to_vec());
        let place = place.index(bytes.len());
        if is_cut { bytes.truncate(place) } else { bytes[place] = byte }
        match read(name, bytes) {
            Ok(file) => prop_assert!(!file.blocks.is_empty()),
            Err(error) => prop_assert!(error.to_string().contains("help:")),
        }
    }
}
