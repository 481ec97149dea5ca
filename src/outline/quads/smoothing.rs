//! Untangling the coarse mesh and squaring its cells, by Gauss-Newton steps. Its points slide along the sides.
//!
//! At each corner of a cell, a and b are its edges over those of the cell's rectangle, and D = a x b. The residuals are
//! the shear a.b, the stretch (a^2 - b^2) / 2 and the swelling D - 1, each over chi = (D + sqrt(D^2 + e^2)) / 2. With
//! e = 0 a cell cannot fold; with e > 0 a folded one is drawn out (Escobar and others 2003).

use super::{Beyond, Place, Quads, turned};
use crate::region::Region;
use crate::sparse::Matrix;
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{self, add, cross, dot, left_of, scale, subtract};

/// Of the shear, the stretch and the swelling: when the cells may take any size, which grading makes up for, and when
/// they are to keep theirs.
const FREE: [f64; 3] = [1.0, 0.5, 0.1];
const KEPT: [f64; 3] = [1.0, 0.7, 1.5];
const MOST_STEPS: usize = 40;
/// A step makes progress if it lowers the mean square of the residuals by more than this, and by more than this share.
const SETTLED: [f64; 2] = [2e-5, 0.02];
/// How much more a cell counts at a corner or a singular point, where distortion would gather.
const AT_IRREGULAR_POINTS: f64 = 8.0;
/// The least width of a chord, over its distance from the walls.
const FAN: f64 = 0.035;
/// In so many steps, cells that keep their sizes come to count for more the more their shear passes the next.
const STRESSED_STEPS: usize = 20;
const TOLERATED_SHEAR: f64 = 0.85;
/// No chord's width strays from its first by more than this factor, or a chord that is in the way would vanish.
const WIDTH_RANGE: f64 = 2.0;

/// The unknowns of a point are those of its `leader`: itself, or its like on the partner of its side.
struct Freedom {
    leader: usize,
    /// How the point moves with each of the two.
    axes: [Xy; 2],
}

struct Descent<'a> {
    region: &'a Region,
    leaders: Vec<usize>,
    matrix: Matrix,
}

/// What stays the same within a step.
struct Energy {
    /// For each half-edge, one over the length that it should have.
    units: Vec<f64>,
    weights: [f64; 3],
    /// How much each cell counts: a square as 1, and the slices that it may be cut into as much in all.
    shares: Vec<f64>,
    softness: f64,
}

impl Quads {
    /// Towards a conformal map, whose widths are found on the way.
    pub fn smooth(&mut self, region: &Region) {
        let mut descent = Descent::new(self, region);
        self.fit_widths(30, None);
        let (first_widths, mut energy) = (self.widths.clone(), Energy::new(self, self.units(), FREE));
        for step in 0..MOST_STEPS {
            let progress = descent.step(self, &mut energy, step);
            self.fit_widths(4, Some(&first_widths));
            energy.units = self.units();
            if progress < 1.0 {
                break;
            }
        }
    }

    /// Towards rectangles of about the sizes that the cells have, which change gradually along each chord.
    pub fn even_out(&mut self, region: &Region) {
        let mut logarithms: Vec<f64> = self.halves().map(|half| self.length(half).max(1e-100).ln()).collect();
        for _ in 0..4 {
            let of_cell = |half: usize| 0.25 * (logarithms[half] + logarithms[turned(half, 2)]);
            logarithms = self.halves().map(|half| of_cell(half) + of_cell(self.across(half).unwrap_or(half))).collect();
        }
        self.square(region, &logarithms.into_iter().map(f64::exp).collect::<Vec<_>>(), 1.0);
        self.fit_widths(30, None);
    }

    /// Towards rectangles with these `lengths` of the half-edges. Where no conformal map fits, the cells must keep
    /// their sizes, or the shear would gather in a few huge ones. See [`Descent::step`] for the `least_progress`.
    pub fn square(&mut self, region: &Region, lengths: &[f64], least_progress: f64) {
        let mut descent = Descent::new(self, region);
        let mut energy = Energy::new(self, lengths.iter().map(|length| length.recip()).collect(), KEPT);
        for step in 0..MOST_STEPS {
            let progress = descent.step(self, &mut energy, step);
            if !(step < STRESSED_STEPS && energy.stress_skewed_cells(self)) && progress < least_progress {
                break;
            }
        }
    }

    /// The length that each half-edge should have, so that thin chords fan out as they leave the walls. Otherwise the
    /// cells of a wall layer would reach a far field a million times as long as wide, where the flow crosses them.
    pub fn fanned_lengths(&self, region: &Region) -> Vec<f64> {
        let is_wall = |&half: &usize| self.side(half).is_some_and(|side| region.sides[side].is_wall);
        let walls: Vec<[Xy; 2]> =
            self.halves().filter(is_wall).map(|half| self.ends(half).map(|end| self.points[end])).collect();
        let gap =
            |point: Xy, [a, b]: [Xy; 2]| subtract(point, plane::between(a, b, plane::nearest_fraction(a, b, point)));
        let clearance =
            |&point: &Xy| walls.iter().map(|&wall| dot(gap(point, wall), gap(point, wall))).reduce(f64::min);
        let clearances: Vec<f64> = self.points.iter().map(|point| clearance(point).unwrap_or(0.0).sqrt()).collect();
        self.halves()
            .map(|half| {
                self.length(half).hypot(FAN * clearances[self.ends(half)[0]].min(clearances[self.ends(half)[1]]))
            })
            .collect()
    }

    /// Carries the mesh over to a `region` with the same sides in another shape. The inner points follow the others
    /// as on springs, of which the short are the stiffest.
    pub fn follow(&mut self, region: &Region) {
        let before = self.clone();
        self.pin(region);
        let edges: Vec<[usize; 2]> = self.halves().map(|half| self.ends(half)).collect();
        let (mut matrix, mut pulls) = (Matrix::new(self.points.len(), 1, &edges), vec![[0.0; 2]; self.points.len()]);
        for (half, &[from, to]) in edges.iter().enumerate().filter(|(_, ends)| self.places[ends[0]] == Place::Inner) {
            let stiffness = before.length(half).powi(-2);
            matrix.add(from, from, stiffness);
            match self.places[to] {
                Place::Inner => matrix.add(from, to, -0.5 * stiffness),
                _ => pulls[from] = add(pulls[from], scale(subtract(self.points[to], before.points[to]), stiffness)),
            }
        }
        matrix.factorise(0.0);
        for axis in 0..2 {
            let shifts = matrix.solve(&pulls.iter().map(|pull| pull[axis]).collect::<Vec<_>>());
            self.points.iter_mut().zip(shifts).for_each(|(point, shift)| point[axis] += shift);
        }
    }

    fn leaders(&self) -> Vec<usize> {
        let mut leaders: Vec<usize> = (0..self.points.len()).collect();
        for half in self.halves() {
            if let Beyond::Side(_, Some(partner)) = self.beyond[half]
                && let point = self.tails[half]
                && matches!(self.places[point], Place::On(..))
            {
                leaders[point] = point.min(self.ends(partner)[1]);
            }
        }
        leaders
    }

    /// The first unknown of a point on a side is its fraction of that.
    fn freedoms(&self, region: &Region, leaders: &[usize]) -> Vec<Freedom> {
        let freedom = |(point, &leader): (usize, &usize)| {
            let axes = match self.places[point] {
                Place::Inner => [[1.0, 0.0], [0.0, 1.0]],
                Place::Corner(_) => [[0.0; 2]; 2],
                Place::On(side, fraction) => {
                    let (side, sense) = (&region.sides[side], if leader == point { 1.0 } else { -1.0 });
                    [scale(side.direction(fraction, 1e-4), sense * side.curve.length()), [0.0; 2]]
                }
            };
            Freedom { leader, axes }
        };
        leaders.iter().enumerate().map(freedom).collect()
    }

    /// Takes `change` off the unknowns.
    fn step_along(&mut self, region: &Region, leaders: &[usize], change: &[f64]) {
        for (point, &leader) in leaders.iter().enumerate() {
            match (self.places[point], self.places[leader]) {
                (Place::Inner, _) => {
                    self.points[point] = subtract(self.points[point], [change[2 * point], change[2 * point + 1]])
                }
                (Place::On(side, _), Place::On(_, led)) => {
                    let fraction = if leader == point { led - change[2 * point] } else { 1.0 - led };
                    self.places[point] = Place::On(side, region.sides[side].bounded(fraction));
                }
                _ => {}
            }
        }
        self.pin(region);
    }

    /// Sweeps towards the widths whose ratios are nearest to those of the cells, by least squares of the logarithms.
    fn fit_widths(&mut self, sweeps: usize, first: Option<&[f64]>) {
        let (mut crossed, mut own_sums) = (vec![Vec::new(); self.widths.len()], vec![0.0; self.widths.len()]);
        for half in self.halves().filter(|half| half % 4 < 2) {
            let [own, other] =
                [0, 1].map(|turn| self.length(turned(half, turn)) + self.length(turned(half, turn + 2)) + 1e-100);
            own_sums[self.ways[half] / 2] += (own / other).ln();
            crossed[self.ways[half] / 2].push(self.ways[turned(half, 1)] / 2);
        }
        let mut logarithms: Vec<f64> = self.widths.iter().map(|width| width.ln()).collect();
        for chord in (0..sweeps).flat_map(|_| 0..crossed.len()) {
            let sum = own_sums[chord] + crossed[chord].iter().map(|&other| logarithms[other]).sum::<f64>();
            let [low, high] = first.map_or([f64::MIN, f64::MAX], |first| {
                [first[chord] / WIDTH_RANGE, first[chord] * WIDTH_RANGE].map(f64::ln)
            });
            logarithms[chord] = (sum / crossed[chord].len() as f64).max(low).min(high);
        }
        self.widths = logarithms.into_iter().map(f64::exp).collect();
    }

    /// Those of [`Energy`], for rectangles as large as the cells are now.
    fn units(&self) -> Vec<f64> {
        let of_cell = |cell: usize| {
            let halves = [0, 1, 2, 3].map(|side| 4 * cell + side);
            let mean_square =
                halves.iter().map(|&half| 0.25 * (self.length(half) / self.width(half)).powi(2)).sum::<f64>();
            halves.map(|half| 1.0 / (self.width(half) * mean_square.sqrt()))
        };
        self.cells().flat_map(of_cell).collect()
    }
}

impl<'a> Descent<'a> {
    fn new(quads: &mut Quads, region: &'a Region) -> Self {
        let leaders = quads.leaders();
        quads.step_along(region, &leaders, &vec![0.0; 2 * leaders.len()]);
        let coupled =
            |half: usize| [1, 2].map(|quarters| [half, turned(half, quarters)].map(|own| leaders[quads.tails[own]]));
        let matrix = Matrix::new(leaders.len(), 2, &quads.halves().flat_map(coupled).collect::<Vec<_>>());
        Self { region, leaders, matrix }
    }

    /// Returns its progress, over the least that counts. While a cell is folded, that is never too little.
    fn step(&mut self, quads: &mut Quads, energy: &mut Energy, number: usize) -> f64 {
        energy.soften(quads, number);
        let gradient = energy.linearise(quads, &quads.freedoms(self.region, &self.leaders), &mut self.matrix);
        self.matrix.factorise(1e-9);
        let (before, mut change, mut fall) = (energy.value(quads), self.matrix.solve(&gradient), 0.0);
        for _ in 0..12 {
            let old = (quads.points.clone(), quads.places.clone());
            quads.step_along(self.region, &self.leaders, &change);
            fall = (before - energy.value(quads)).max(0.0);
            if fall > 0.0 {
                break;
            }
            (quads.points, quads.places) = old;
            change.iter_mut().for_each(|part| *part *= 0.5);
        }
        if energy.softness > 0.0 { f64::MAX } else { fall / SETTLED[0].max(SETTLED[1] * before) }
    }
}

impl Energy {
    fn new(quads: &Quads, units: Vec<f64>, weights: [f64; 3]) -> Self {
        let share = |cell: usize| {
            let (ratio, corners) = (units[4 * cell] / units[4 * cell + 1], &quads.tails[4 * cell..4 * cell + 4]);
            ratio.min(1.0 / ratio)
                * if corners.iter().all(|&point| quads.is_regular(point)) { 1.0 } else { AT_IRREGULAR_POINTS }
        };
        Self { shares: quads.cells().map(share).collect(), units, weights, softness: 0.0 }
    }

    /// Sets e: zero once no cell is folded, and less with each step until then.
    fn soften(&mut self, quads: &Quads, step: usize) {
        let least = quads.halves().map(|half| self.edges(quads, half)).map(|[a, b]| cross(a, b)).fold(1.0, f64::min);
        let is_tangled = least < 0.02 * 0.5_f64.powi(step as i32);
        self.softness = if is_tangled { 0.5 * least.abs() + 0.4 * 0.75_f64.powi(step as i32) } else { 0.0 };
    }

    /// Lawson's reweighting, which leads from the least squares of the shear towards its least maximum.
    /// False if no cell is skewed enough to matter.
    fn stress_skewed_cells(&mut self, quads: &Quads) -> bool {
        let mut greatest = 0.0_f64;
        for cell in quads.cells() {
            let corners = (4 * cell..4 * cell + 4).map(|half| self.edges(quads, half));
            let shear = corners.map(|[a, b]| (dot(a, b) / cross(a, b)).abs().min(1.5)).fold(0.0, f64::max);
            self.shares[cell] *= 1.0 + (shear - TOLERATED_SHEAR).max(0.0) * 4.0;
            greatest = greatest.max(shear);
        }
        greatest > TOLERATED_SHEAR
    }

    /// a and b at the start of a half-edge.
    fn edges(&self, quads: &Quads, half: usize) -> [Xy; 2] {
        [
            scale(quads.vector(half), self.units[half]),
            scale(quads.vector(turned(half, 3)), -self.units[turned(half, 3)]),
        ]
    }

    /// The residuals, 1 / chi, and the derivative of ln chi by D.
    fn residuals(&self, [a, b]: [Xy; 2]) -> ([f64; 3], f64, f64) {
        let area = cross(a, b);
        let root = (area * area + self.softness * self.softness).sqrt();
        let inverse = 2.0 / (area + root).max(1e-100);
        let measures = [dot(a, b), 0.5 * (dot(a, a) - dot(b, b)), area - 1.0];
        ([0, 1, 2].map(|n| self.weights[n] * measures[n] * inverse), inverse, 1.0 / root)
    }

    fn value(&self, quads: &Quads) -> f64 {
        let squares = quads.halves().map(|half| {
            self.shares[half / 4]
                * self.residuals(self.edges(quads, half)).0.iter().map(|residual| residual * residual).sum::<f64>()
        });
        0.25 * squares.sum::<f64>() / self.shares.iter().sum::<f64>()
    }

    /// Puts J^T J into `matrix`, and returns J^T r.
    fn linearise(&self, quads: &Quads, freedoms: &[Freedom], matrix: &mut Matrix) -> Vec<f64> {
        let mut gradient = vec![0.0; 2 * freedoms.len()];
        matrix.clear();
        for cell in quads.cells() {
            let corners = [0, 1, 2, 3].map(|corner| &freedoms[quads.tails[4 * cell + corner]]);
            let unknown = |local: usize| 2 * corners[local / 2].leader + local % 2;
            let mut products = [[0.0; 8]; 8];
            for (residual, slopes) in (4 * cell..4 * cell + 4).flat_map(|half| self.slopes(quads, half)) {
                let row: [f64; 8] =
                    std::array::from_fn(|local| dot(slopes[local / 2], corners[local / 2].axes[local % 2]));
                for (local, sums) in products.iter_mut().enumerate() {
                    gradient[unknown(local)] += self.shares[cell] * residual * row[local];
                    sums.iter_mut().zip(row).for_each(|(sum, other)| *sum += self.shares[cell] * row[local] * other);
                }
            }
            for (a, b) in (0..64).map(|pair| (pair / 8, pair % 8)).filter(|&(a, b)| unknown(a) >= unknown(b)) {
                matrix.add(unknown(a), unknown(b), products[a][b]);
            }
        }
        gradient
    }

    /// Each residual at the start of a half-edge, with its derivatives by the corners of the cell.
    fn slopes(&self, quads: &Quads, half: usize) -> [(f64, [Xy; 4]); 3] {
        let [a, b] = self.edges(quads, half);
        let (residuals, inverse, by_area) = self.residuals([a, b]);
        let of_area = [scale(left_of(b), -1.0), left_of(a)];
        let of_measures = [[b, a], [a, scale(b, -1.0)], of_area];
        [0, 1, 2].map(|n| {
            let [by_a, by_b] = [(0, half), (1, turned(half, 3))].map(|(edge, own)| {
                let slope = subtract(
                    scale(of_measures[n][edge], self.weights[n] * inverse),
                    scale(of_area[edge], residuals[n] * by_area),
                );
                scale(slope, self.units[own])
            });
            let mut slopes = [[0.0; 2]; 4];
            (slopes[half % 4], slopes[(half + 1) % 4], slopes[(half + 3) % 4]) =
                (scale(add(by_a, by_b), -1.0), by_a, by_b);
            (residuals[n], slopes)
        })
    }
}
