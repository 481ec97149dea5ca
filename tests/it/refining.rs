//! `--refine` on a grid file.

use std::f64::consts::{PI, TAU};

use crate::workspace::Workspace;

type Xy = [f64; 2];
/// The cells along i and j, and where each node lies.
type Block<'a> = ([usize; 2], &'a dyn Fn(f64, f64) -> Xy);

/// The nodes of the south side of the first block after refining, which must draw no warning about facets.
fn refined_south_side(blocks: &[Block], walls: &[&str], factor: f64) -> Vec<Xy> {
    let mut grid = format!("{}\n", blocks.len());
    grid.extend(blocks.iter().map(|([ni, nj], _)| format!("{} {}\n", ni + 1, nj + 1)));
    for (&([ni, nj], node), axis) in blocks.iter().flat_map(|block| [(block, 0), (block, 1)]) {
        grid.extend((0..=nj).flat_map(|j| (0..=ni).map(move |i| format!("{}\n", node(i as f64, j as f64)[axis]))));
    }
    let patches: String = walls.iter().flat_map(|wall| ["{ name = 'wall', block = ", wall, " },"]).collect();
    let here = Workspace::empty();
    here.write("grid.xyz", grid);
    let rest = "fluid.viscosity = 1\nturbulence.model = 'laminar'\nboundary.wall = { type = 'wall' }";
    here.write("case.toml", format!("{rest}\nmesh = {{ file = 'grid.xyz', patch = [{patches}] }}"));
    let printed = here.run(&format!("mesh case.toml --refine {factor} --out out"), 0);
    assert!(![printed.out, printed.err].concat().contains("faceted"));

    let numbers: Vec<f64> = here.text("out/mesh.xyz").split_whitespace().map(|word| word.parse().unwrap()).collect();
    let ([columns, rows], x) = ([1, 2].map(|at| numbers[at] as usize), &numbers[1 + 2 * blocks.len()..]);
    assert_eq!((columns - 1) as f64, blocks[0].0[0] as f64 * factor);
    (0..columns).map(|i| [x[i], x[columns * rows + i]]).collect()
}

const ALL_ROUND: [&str; 4] = ["1, side = 'south'", "1, side = 'north'", "1, side = 'west'", "1, side = 'east'"];

/// From a first cell of a millionth.
fn height(j: f64) -> f64 {
    1e-6 * (j.exp2() - 1.0)
}

fn greatest(nodes: &[Xy], error: impl Fn(Xy) -> f64) -> f64 {
    nodes.iter().map(|&node| error(node).abs()).fold(0.0, f64::max)
}

#[test]
fn a_circle_under_very_thin_cells_stays_round() {
    let node = |i: f64, j: f64| {
        let angle = TAU * i / 24.0 + 0.3 * (TAU * i / 24.0).sin();
        [angle.cos(), angle.sin()].map(|part| part * (1.0 + height(j)))
    };
    for factor in [1.5, 4.0] {
        let wall = refined_south_side(&[([24, 20], &node)], &ALL_ROUND[..2], factor);
        // The chords lie up to 0.014 inside.
        assert!(greatest(&wall, |[x, y]| x.hypot(y) - 1.0) < 2e-4);
    }
}

#[test]
fn a_bump_is_met_to_at_least_third_order() {
    let bump = |x: f64| 0.05 * (PI * x.clamp(0.0, 1.0)).sin().powi(4);
    let [coarse, fine] = [24, 48].map(|cells| {
        let node = |i: f64, j: f64| {
            let x = 1.5 * i / cells as f64 - 0.25;
            [x, bump(x) + height(j)]
        };
        greatest(&refined_south_side(&[([cells, 20], &node)], &ALL_ROUND, 4.0), |[x, y]| y - bump(x))
    });
    assert!(coarse < 3e-4 && fine < coarse / 6.0, "{coarse:e}, {fine:e}");
}

#[test]
fn corners_stay_corners_however_slight_or_close() {
    // A ramp of three degrees, a chamfer of one cell, and a steep fall; and a jump in the spacing.
    let floor = |x: f64| {
        0.05 * (x - 3.0).max(0.0) + 0.4 * ((x - 7.0).max(0.0) + (x - 8.0).max(0.0)) - 2.0 * (x - 12.0).max(0.0)
    };
    let node = |i: f64, j: f64| {
        let x = i + 9.0 * (i - 14.0).max(0.0);
        [x, floor(x) + height(j)]
    };
    let wall = refined_south_side(&[([18, 20], &node)], &ALL_ROUND, 4.0);
    assert!(greatest(&wall, |[x, y]| y - floor(x)) < 1e-12);
}

#[test]
fn a_curved_join_along_part_of_a_side_stays_closed() {
    let upper = |i: f64, j: f64| [i, (0.3 * i).sin() + height(j)];
    let lower = |i: f64, j: f64| [12.0 - i, (0.3 * (12.0 - i)).sin() - height(j)];
    let own = ["1, side = 'south', range = [1, 6]", "1, side = 'south', range = [13, 19]"];
    let walls = [&ALL_ROUND[1..], &own, &["2, side = 'north'", "2, side = 'west'", "2, side = 'east'"]].concat();
    let side = refined_south_side(&[([18, 20], &upper), ([7, 20], &lower)], &walls, 2.0);
    assert!(greatest(&side, |[x, y]| y - (0.3 * x).sin()) < 4e-3);
}
