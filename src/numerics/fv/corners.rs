//! How near each cell is to a concave corner of the walls.
//!
//! Let d be the wall distance and t the unit vector along the nearest wall. For each wall face with the normal m into
//! the fluid, let r lead from its nearest point to the cell. The nearness is the largest of d (t . m) (t . r) / |r|^2.
//! It is 0 beside a flat or convex wall and between parallel ones. In a right-angled corner it is the smaller
//! distance over the larger.

use super::wall_distance::{Tree, WallDistance, offset_from, with_images};
use crate::grid::Grid;
use rans2d_base::parallel::Arrays;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{dot, length, scale, subtract};

/// Less than this counts as none, so that the search passes over a flat wall.
const LEAST: f64 = 1e-6;

/// The nearness times t, in each place. The `walls` run anticlockwise round the fluid.
pub fn corners(grid: &Grid, walls: &[[Xy; 2]], nearest: &WallDistance) -> [Vec<f64>; 2] {
    let mut corners = [grid.zeros(), grid.zeros()];
    let Some([normal_x, normal_y]) = nearest.normal.as_ref().filter(|_| !walls.is_empty()) else { return corners };
    let tree = Tree::new(with_images(grid, walls));
    let fan = Fan::of(&tree);
    grid.for_strips(corners.parts(), |strip, [x, y]| {
        let mut wall = walls[0];
        for (cell, place) in (strip.start..).take(strip.len).enumerate().filter(|&(_, place)| grid.volume[place] > 0.0)
        {
            let (tangent, distance) = ([-normal_y[place], normal_x[place]], nearest.distance[place]);
            let view = View { centre: grid.centre(place), tangent, distance };
            // The best wall of the cell before is a good first guess.
            let mut best = (view.nearness(wall).max(LEAST), wall);
            view.search(&tree, &fan, &mut best);
            wall = best.1;
            [x[cell], y[cell]] = scale(tangent, best.0 - LEAST);
        }
    });
    corners
}

fn inward_normal([first, second]: [Xy; 2]) -> Xy {
    let along @ [x, y] = subtract(second, first);
    scale([-y, x], 1.0 / length(along))
}

/// The box that holds the normals of a [`Tree`]'s walls, and those of its halves.
struct Fan {
    bounds: [Xy; 2],
    halves: Option<Box<[Self; 2]>>,
}

impl Fan {
    fn of(tree: &Tree) -> Self {
        let halves = tree.halves().map(|halves| Box::new(halves.each_ref().map(Self::of)));
        let own = tree.segments().iter().map(|&wall| inward_normal(wall));
        let normals = own.chain(halves.iter().flat_map(|halves| halves.iter()).flat_map(|half| half.bounds));
        let bounds = normals.fold([[1.0; 2], [-1.0; 2]], |[low, high]: [Xy; 2], [x, y]| {
            [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
        });
        Self { bounds, halves }
    }
}

struct View {
    centre: Xy,
    tangent: Xy,
    distance: f64,
}

impl View {
    fn nearness(&self, wall: [Xy; 2]) -> f64 {
        let offset = offset_from(wall, self.centre);
        self.distance * dot(self.tangent, inward_normal(wall)) * dot(self.tangent, offset) / dot(offset, offset)
    }

    /// The least and the greatest of t . v, for v in a box.
    fn along(&self, [low, high]: [Xy; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| [self.tangent[axis] * low[axis], self.tangent[axis] * high[axis]]);
        [x[0].min(x[1]) + y[0].min(y[1]), x[0].max(x[1]) + y[0].max(y[1])]
    }

    /// Improves on `best`, which is a nearness and its wall.
    fn search(&self, tree: &Tree, fan: &Fan, best: &mut (f64, [Xy; 2])) {
        let [low, high] = tree.bounds();
        let (of_normal, of_offset) =
            (self.along(fan.bounds), self.along([subtract(self.centre, high), subtract(self.centre, low)]));
        let gap = tree.squared_distance(self.centre).sqrt().max(self.distance);
        // (t . r) / |r|^2 is at most 1 / |r|.
        let most = |end: usize, sign: f64| (sign * of_normal[end]).max(0.0) * (sign * of_offset[end]).clamp(0.0, gap);
        if self.distance * most(0, -1.0).max(most(1, 1.0)) <= best.0 * gap * gap {
            return;
        }
        for &wall in tree.segments() {
            let nearness = self.nearness(wall);
            if nearness > best.0 {
                *best = (nearness, wall);
            }
        }
        if let (Some(trees), Some(fans)) = (tree.halves(), &fan.halves) {
            trees.iter().zip(fans.iter()).for_each(|(tree, fan)| self.search(tree, fan, best));
        }
    }
}
