//! Seeded layouts of blocks with thin walls, holes, cuts and periodic pairs, each cut into blocks in two ways.

use std::f64::consts::TAU;
use std::fmt::Write;

use rans2d::Overrides;

use super::generator::draw::Draw;
use super::{converged, figure};

const COLUMNS: usize = 12;
const ROWS: usize = 4;
const SIDES: [&str; 4] = ["south", "east", "north", "west"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Channel,
    Periodic,
    O,
    C,
}

/// Four corners, and the name of the side that follows each, if it is a boundary.
#[derive(Clone, Copy)]
struct Tile {
    corners: [[f64; 2]; 4],
    sides: [Option<&'static str>; 4],
}

impl Shape {
    fn node(self, column: usize, row: usize) -> [f64; 2] {
        let (i, j) = (column as f64, row as f64);
        match self {
            Self::Channel | Self::Periodic => [i, j],
            Self::O => [(3.0 + j) * (TAU * i / COLUMNS as f64).sin(), (3.0 + j) * (TAU * i / COLUMNS as f64).cos()],
            Self::C => {
                let s = 0.5 * i - 3.0;
                let t = 0.5 * j + 0.4 * (1.0 - s * s).max(0.0);
                [s * s - t * t, 2.0 * s * t]
            }
        }
    }

    fn rim(self, column: usize, row: usize) -> [Option<&'static str>; 4] {
        let names = match self {
            Self::Channel => [Some("wall"), Some("outlet"), Some("wall"), Some("inlet")],
            Self::Periodic => [Some("wall"), Some("exit"), Some("wall"), Some("entry")],
            Self::O => [Some("wall"), None, Some("wall"), None],
            Self::C => [(4..8).contains(&column).then_some("wall"), Some("outlet"), Some("inlet"), Some("outlet")],
        };
        let is_on_rim = [row == 0, column == COLUMNS - 1, row == ROWS - 1, column == 0];
        std::array::from_fn(|side| names[side].filter(|_| is_on_rim[side]))
    }

    fn conditions(self) -> &'static str {
        match self {
            Self::Channel | Self::C => {
                "boundary.inlet = { type = 'inlet', velocity = [1, 0.1], intensity = 0.1, length_scale = 1 }
                boundary.outlet.type = 'outlet'"
            }
            Self::Periodic => {
                "boundary.entry.type = 'periodic'\nboundary.exit.type = 'periodic'\ndrive.bulk_velocity = 1"
            }
            Self::O => "fluid.body_force = ['y / 100', '-x / 100']",
        }
    }
}

/// Every other column may hold a hole, a fence or a splitter plate. None blocks the way.
fn tiles(shape: Shape, draw: &mut Draw) -> Vec<Tile> {
    let tile = |column: usize, row: usize| Tile {
        corners: [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(east, north)| shape.node(column + east, row + north)),
        sides: shape.rim(column, row),
    };
    let (mut tiles, mut holes): (Vec<Vec<_>>, _) =
        ((0..COLUMNS).map(|column| (0..ROWS).map(|row| tile(column, row)).collect()).collect(), vec![]);
    for column in (1..COLUMNS - 2).step_by(2) {
        let row = draw.count(1, 2) as usize;
        let walls = match draw.count(0, 4) {
            0 => {
                holes.push(column * ROWS + row);
                vec![(row, 0), (row, 1), (row, 2), (row, 3)]
            }
            1 => (0..row).map(|row| (row, 1)).collect(),
            2 => vec![(row, 1)],
            3 => vec![(0, 1), (ROWS - 1, 1)],
            _ => vec![(row, 0)],
        };
        for (row, side) in walls {
            tiles[column][row].sides[side] = Some("wall");
            tiles[column + [1, 2, 1, 0][side] - 1][row + [0, 1, 2, 1][side] - 1].sides[(side + 2) % 4] = Some("wall");
        }
    }
    tiles.concat().into_iter().enumerate().filter(|(number, _)| !holes.contains(number)).map(|(_, tile)| tile).collect()
}

/// The western and the eastern half.
fn halves(Tile { corners: [a, b, c, d], sides: [south, east, north, west] }: Tile) -> [Tile; 2] {
    let [low, high] = [(a, b), (d, c)].map(|(from, to)| [0.5 * (from[0] + to[0]), 0.5 * (from[1] + to[1])]);
    [
        Tile { corners: [a, low, high, d], sides: [south, None, north, west] },
        Tile { corners: [low, b, c, high], sides: [south, east, north, None] },
    ]
}

/// The block starts from the corner with the number `first`.
fn block(Tile { mut corners, mut sides }: Tile, mut cells: [usize; 2], first: usize) -> String {
    corners.rotate_left(first);
    sides.rotate_left(first);
    cells.rotate_left(first % 2);
    let mut text = format!("[[mesh.block]]\ncorners = {corners:?}\ncells = {cells:?}\n");
    SIDES.iter().zip(sides).filter_map(|(side, name)| name.zip(Some(side))).for_each(|(name, side)| {
        let _ = writeln!(text, "{side} = '{name}'");
    });
    text
}

#[test]
fn every_layout_converges_and_cutting_it_another_way_changes_nothing() {
    for seed in 0..16 {
        let (shape, mut draw) = ([Shape::Channel, Shape::Periodic, Shape::O, Shape::C][seed % 4], Draw(seed as u64));
        let (model, viscosity) = if seed < 12 { ("laminar", 0.1) } else { ("k-epsilon", 1e-4) };
        let head = format!("fluid.viscosity = {viscosity}\nturbulence.model = '{model}'\nboundary.wall.type = 'wall'");
        let mut tiles = tiles(shape, &mut draw);
        let whole: String = tiles.iter().map(|&tile| block(tile, [4, 4], 0)).collect();
        let first = draw.count(1, 20) as usize;
        tiles.rotate_left(first);
        let cut = tiles.into_iter().rev().flat_map(halves).map(|half| block(half, [2, 4], draw.count(0, 3) as usize));
        let [one, other] = [whole, cut.collect()].map(|blocks| {
            let overrides = Overrides::default().set("solver.tolerance", 1e-8).set("title", format!("'{seed}'"));
            let results = converged(&format!("{head}\n{}\n{blocks}", shape.conditions()), overrides);
            ["wall.force_x", "wall.force_y"].map(|name| figure(&results, name))
        });
        let gap = (one[0] - other[0]).hypot(one[1] - other[1]) / one[0].hypot(one[1]);
        assert!(gap < 1e-5, "{seed}, {shape:?}: {one:?} against {other:?}");
    }
}
