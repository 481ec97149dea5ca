//! The exact distance from each cell to the nearest wall, through a tree of bounding boxes.

use crate::grid::Grid;
use rans2d_base::parallel::Arrays;
use rans2d_base::simd::{fill, max, min};
use rans2d_mesh::plane::{dot, length, scale, subtract};
use rans2d_mesh::{Motion, Xy};

/// The distance where there is no wall; its square is still finite.
pub const FAR: f64 = 1e30;
const LEAF: usize = 4;

pub struct WallDistance {
    pub distance: Vec<f64>,
    /// The unit vector away from the nearest wall, if it was asked for.
    pub normal: Option<[Vec<f64>; 2]>,
}

impl WallDistance {
    pub fn new(grid: &Grid, walls: &[[Xy; 2]], has_normal: bool) -> Self {
        let (mut distance, mut normal) =
            (vec![FAR; grid.volume.len()], has_normal.then(|| [grid.zeros(), grid.zeros()]));
        if !walls.is_empty() {
            let tree = Tree::new(with_images(grid, walls));
            grid.for_strips((distance.parts(), normal.parts()), |strip, (distance, mut normal)| {
                let mut wall = [[FAR, FAR], [FAR, -FAR]];
                for cell in (0..strip.len).filter(|cell| grid.volume[strip.start + cell] > 0.0) {
                    let centre = grid.centre(strip.start + cell);
                    // The wall nearest to the cell before is a good first guess.
                    let mut nearest = (squared(offset_from(wall, centre)), wall);
                    tree.search(centre, &mut nearest);
                    wall = nearest.1;
                    let offset = offset_from(wall, centre);
                    distance[cell] = length(offset);
                    if let Some([x, y]) = &mut normal {
                        [x[cell], y[cell]] = scale(offset, 1.0 / distance[cell]);
                    }
                }
            });
        }
        Self { distance, normal }
    }
}

/// The walls, and their copies in as many periods as the grid reaches along each, or half way round either way.
pub(super) fn with_images(grid: &Grid, walls: &[[Xy; 2]]) -> Vec<[Xy; 2]> {
    const MOST_PERIODS: f64 = 20.0;
    grid.periods.iter().take(2).fold(walls.to_vec(), |walls, &period| {
        let along = || grid.cells().map(|cell| dot(grid.centre(cell), period.shift) / squared(period.shift));
        let reach = match period.turns() {
            true => (std::f64::consts::PI / period.rotation.angle()).round(),
            false => (along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)).ceil(),
        };
        let copies = |motion: Motion| {
            let moved =
                move |walls: &Vec<[Xy; 2]>| Some(walls.iter().map(|wall| wall.map(|end| motion.of(end))).collect());
            std::iter::successors(moved(&walls), moved).take(reach.clamp(1.0, MOST_PERIODS) as usize)
        };
        copies(period).chain(copies(period.inverse())).flatten().chain(walls.iter().copied()).collect()
    })
}

/// The share by which the discrete Laplacian of 1/d^2 is too large, with d the wall distance. Omega goes as that in
/// the sublayer, so the error in the first few cells is of order one on any grid. Only the terms beyond the second
/// order of the Taylor series count, which leaves the curvature of the wall out.
pub fn sublayer_error(grid: &Grid, distance: &[f64]) -> Vec<f64> {
    const LARGEST: f64 = 4.0;
    let beyond_second_order = |own: f64, other: f64| {
        let (ratio, rise) = (own / other, other / own - 1.0);
        (ratio * ratio - 1.0 + rise * (2.0 - 3.0 * rise)) * own * own
    };
    let mut error = grid.zeros();
    grid.for_strips(error.parts(), |strip, error| {
        let [of_low, of_high] = [true, false].map(|is_low| {
            let mut terms = strip.on_faces(|axis, run, terms| {
                let (sides, conductance) = (run.sides(distance), run.of(&grid.faces[axis].conductance));
                let (own, other) = if is_low { (sides.low, sides.high) } else { (sides.high, sides.low) };
                fill!(terms, |face| conductance[face] * beyond_second_order(own[face], other[face]));
            });
            for (axis, terms) in terms.iter_mut().enumerate() {
                grid.boundary_of(strip, axis).for_each(|(_, face)| terms[face.face - strip.start] = 0.0);
            }
            terms
        });
        let (low, high, volume) = (strip.around(&of_low), strip.around(&of_high), strip.of(&grid.volume));
        fill!(error, |cell| {
            let total = (low.east[cell] + high.west[cell]) + (low.north[cell] + high.south[cell]);
            if volume[cell] > 0.0 { min(max(total / (6.0 * volume[cell]), 0.0), LARGEST) } else { 0.0 }
        });
    });
    error
}

fn squared(vector: Xy) -> f64 {
    dot(vector, vector)
}

/// The vector to `point` from the nearest point of a segment.
pub(super) fn offset_from([first, second]: [Xy; 2], point: Xy) -> Xy {
    let (along, offset) = (subtract(second, first), subtract(point, first));
    subtract(offset, scale(along, (dot(offset, along) / squared(along)).clamp(0.0, 1.0)))
}

pub(super) struct Tree {
    bounds: [Xy; 2],
    /// Only a leaf has segments, and only a fork has halves.
    segments: Vec<[Xy; 2]>,
    halves: Option<Box<[Self; 2]>>,
}

impl Tree {
    pub(super) fn new(mut segments: Vec<[Xy; 2]>) -> Self {
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| segments.iter().flatten().map(|end| end[axis]).fold(segments[0][0][axis], pick))
        };
        let bounds = [extreme(f64::min), extreme(f64::max)];
        if segments.len() <= LEAF {
            return Self { bounds, segments, halves: None };
        }
        let size = subtract(bounds[1], bounds[0]);
        let axis = usize::from(size[1] > size[0]);
        segments.sort_unstable_by(|a, b| (a[0][axis] + a[1][axis]).total_cmp(&(b[0][axis] + b[1][axis])));
        let second = segments.split_off(segments.len() / 2);
        Self { bounds, segments: vec![], halves: Some(Box::new([Self::new(segments), Self::new(second)])) }
    }

    pub(super) fn bounds(&self) -> [Xy; 2] {
        self.bounds
    }

    pub(super) fn segments(&self) -> &[[Xy; 2]] {
        &self.segments
    }

    pub(super) fn halves(&self) -> Option<&[Self; 2]> {
        self.halves.as_deref()
    }

    /// From a point to the bounds.
    pub(super) fn squared_distance(&self, point: Xy) -> f64 {
        let [low, high] = self.bounds;
        squared([0, 1].map(|axis| max(max(low[axis] - point[axis], point[axis] - high[axis]), 0.0)))
    }

    /// Improves on `nearest`, which is a squared distance and its segment.
    fn search(&self, point: Xy, nearest: &mut (f64, [Xy; 2])) {
        for &segment in &self.segments {
            let distance = squared(offset_from(segment, point));
            if distance < nearest.0 {
                *nearest = (distance, segment);
            }
        }
        for half in self.halves().map_or(&[][..], |halves| halves) {
            if half.squared_distance(point) < nearest.0 {
                half.search(point, nearest);
            }
        }
    }
}
