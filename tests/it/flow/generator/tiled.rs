//! Ducts of many small blocks with irregular nodes, as a mesher of quadrilaterals makes them.

use super::Builder;

const COLUMNS: usize = 24;
const ROWS: usize = 4;
const SIDE: f64 = 0.5;
/// Along the side of a tile.
const CELLS: u32 = 8;

/// The case with this number, as a name and the text of a case file.
pub fn case(number: u64) -> (String, String) {
    let mut case = Builder::new(number, 1e6);
    // Its wall cells are not graded.
    case.model = if case.model == "launder-sharma" { "k-omega-sst" } else { case.model };
    let floor = floor(&mut case);
    for column in 0..COLUMNS {
        for row in floor[column]..ROWS {
            let is_solid = |other: usize| row < floor[other];
            let names = [
                (row == floor[column]).then_some("wall"),
                if column + 1 == COLUMNS { Some("outlet") } else { is_solid(column + 1).then_some("wall") },
                (row + 1 == ROWS).then_some("wall"),
                if column == 0 { Some("inlet") } else { is_solid(column - 1).then_some("wall") },
            ];
            let corners =
                [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[i, j]| [column + i, row + j].map(|at| SIDE * at as f64));
            tile(&mut case, corners, names);
        }
    }
    case.inlet("inlet", "1, 0");
    (format!("{number:04}-tiled-{}", case.model), case.text("planar"))
}

/// The solid tiles in each column: steps up and down, and then a straight run to the outlet.
fn floor(case: &mut Builder) -> Vec<usize> {
    let heights = [(); 3].map(|()| case.draw.count(0, 2) as usize);
    (0..COLUMNS).map(|column| heights.get(column / 3).copied().unwrap_or(0)).collect()
}

/// One block, or two triangles of three blocks each. A name is that of the side that follows its corner.
fn tile(case: &mut Builder, corners: [[f64; 2]; 4], names: [Option<&str>; 4]) {
    if !case.draw.chance(0.15) {
        return block(case, corners, names, CELLS);
    }
    let first = case.draw.count(0, 1) as usize;
    for start in [first, first + 2] {
        let points = [0, 1, 2].map(|step| corners[(start + step) % 4]);
        let names = [names[start % 4], names[(start + 1) % 4], None];
        let mean =
            |of: &[usize]| [0, 1].map(|axis| of.iter().map(|&at| points[at][axis]).sum::<f64>() / of.len() as f64);
        for [own, next, last] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
            let quad = [points[own], mean(&[own, next]), mean(&[0, 1, 2]), mean(&[own, last])];
            block(case, quad, [names[own], None, None, names[last]], CELLS / 2);
        }
    }
}

fn block(case: &mut Builder, corners: [[f64; 2]; 4], names: [Option<&str>; 4], cells: u32) {
    let sides = ["south", "east", "north", "west"].into_iter().zip(names);
    let keys: Vec<_> = sides.filter_map(|(side, name)| Some(format!("{side} = '{}'", name?))).collect();
    case.block(corners, [cells; 2], &[&keys.join("\n")]);
}
