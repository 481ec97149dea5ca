//! The sizes that a flow asks for: wall cells of the right y+, and fine cells where it changes quickly.

use super::Sizes;
use crate::table::running_sum;
use rans2d_base::order::Order;
use rans2d_mesh::EdgeFace;

/// The y+ of the centres of the wall cells: of most, if they resolve the sublayer, and of the median, if they bridge it.
const RESOLVED_Y_PLUS: f64 = 0.5;
const BRIDGED_Y_PLUS: f64 = 35.0;
/// The share of a wall's faces that may pass the first.
const TOO_HIGH: f64 = 0.15;
/// Given the choice, the sublayer is resolved where the usual wall cell would have a lower y+ than this.
const BUFFER: f64 = 10.0;
/// How much the flow may change from one cell to the next, over its scale.
const CHANGE: f64 = 0.07;
/// The least scale of the velocity, over that of the whole flow. A slow eddy that has too few cells does not settle.
const SLOWEST: f64 = 0.25;
/// No cell is made smaller than this share of the one in which the change was seen.
const MOST_DIVISION: f64 = 0.2;

/// What the closure needs at a wall.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WallLayer {
    Laminar,
    Resolved,
    Bridged,
    /// Resolved or bridged, but not between.
    Either,
}

#[derive(Clone, Copy)]
pub struct Wishes {
    pub layer: WallLayer,
    pub y_plus: Option<f64>,
    /// The height of the wall cells, in place of their y+.
    pub wall_cell: Option<f64>,
    pub cells: Option<usize>,
}

/// A solution on the mesh of a design.
pub struct Flow {
    /// In each cell: the velocity and the scalar, each over its scale.
    pub values: Vec<[f64; 4]>,
    pub walls: Vec<WallFace>,
}

#[derive(Clone, Copy)]
pub struct WallFace {
    pub face: EdgeFace,
    pub length: f64,
    /// nu / u_tau, in the units of the outline.
    pub viscous_length: f64,
    /// The least height of its cell, which must reach above the roughness.
    pub least_height: f64,
}

impl Flow {
    /// From one cell to another, over a scale that falls with their speed.
    pub(crate) fn change(&self, cells: [usize; 2]) -> f64 {
        let [a, b] = cells.map(|cell| self.values[cell]);
        let speed = |[u, v, w, _]: [f64; 4]| (u * u + v * v + w * w).sqrt();
        let step = std::array::from_fn(|part| a[part] - b[part]);
        (speed(step) / speed(a).max(speed(b)).clamp(SLOWEST, 1.0)).hypot(step[3])
    }
}

impl Sizes<'_> {
    /// `change` is that of the flow over a `step` at a `share` of a band.
    pub fn follow_change(&mut self, band: usize, share: f64, step: f64, change: f64) {
        let stations = &self.profiles[band].stations;
        self.limit_within(band, share, step * stations[stations.len() - 1] * (CHANGE / change).max(MOST_DIVISION));
    }

    /// Each of the `faces` comes after the half-edge that it lies on.
    pub fn follow_friction(&mut self, faces: &[(usize, WallFace)], wishes: Wishes) {
        let unraised = self.at_borders();
        let y_plus_of = |half: usize, face: &WallFace| {
            let (border, speed) = self.border_of(half);
            0.5 * unraised[border] * speed / face.viscous_length
        };
        let median = |of: &dyn Fn(usize, &WallFace) -> f64| {
            quantile(faces.iter().map(|(half, face)| (of(*half, face), face.length)).collect(), 0.5)
        };
        let given =
            wishes.y_plus.or(wishes.wall_cell.map(|height| median(&|_, face| 0.5 * height / face.viscous_length)));
        let y_plus = given.unwrap_or(match wishes.layer {
            WallLayer::Either if median(&y_plus_of) > BUFFER => BRIDGED_Y_PLUS,
            WallLayer::Bridged => BRIDGED_Y_PLUS,
            _ => RESOLVED_Y_PLUS,
        });
        let (is_bridged, usual) = (y_plus > 5.0, median(&|_, face| face.viscous_length));
        let must_bridge = is_bridged && (wishes.layer == WallLayer::Bridged || given.is_some());
        self.resolves_sublayer = !is_bridged;
        let mut by_border = vec![Vec::new(); self.layers.len()];
        for &(half, face) in faces {
            let (border, speed) = self.border_of(half);
            let height = wishes.wall_cell.unwrap_or(2.0 * y_plus * face.viscous_length).max(face.least_height);
            // In dead water no cell reaches the logarithmic layer, and a large one would only blur the eddy.
            let floor =
                if must_bridge && face.viscous_length < 3.0 * usual { height.min(2.0 * y_plus * usual) } else { 0.0 };
            let floor = floor.max(face.least_height);
            by_border[border].push([height / speed, floor / speed, if is_bridged { face.length } else { 1.0 }]);
        }
        for (border, own) in by_border.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            let typical =
                |column: usize, share: f64| quantile(own.iter().map(|face| (face[column], face[2])).collect(), share);
            self.floors[border] = if is_bridged { typical(1, 0.5) } else { 0.0 };
            self.heights[border] = typical(0, if is_bridged { 0.5 } else { TOO_HIGH });
        }
    }
}

/// The value below which lies this `share` of the weight.
fn quantile(mut weighted: Vec<(f64, f64)>, share: f64) -> f64 {
    weighted.order_by_number(|item| item.0);
    let sums = running_sum(&weighted.iter().map(|item| item.1).collect::<Vec<_>>());
    weighted.get(sums.partition_point(|&sum| sum <= share * sums[weighted.len()]) - 1).map_or(0.0, |item| item.0)
}
