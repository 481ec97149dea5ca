//! A manufactured solution with varying viscosity, on a skewed and curved grid.

use std::sync::Arc;

use super::problem_from;
use rans2d_base::tensor::{Tensor, Vector};
use rans2d_closure::{Closure, Field, Needs, Point, Row, Stress, Values, WallTreatment};
use rans2d_mesh::Xy;
use rans2d_numerics::grid::{Grid, Placement};
use rans2d_solver::{Boundary, Convection, Inflow, Problem, Settings, Status, solve};

const VISCOSITY: f64 = 0.02;

/// The eddy viscosity is k, which the flow carries unchanged: any function of the stream function.
struct CarriedViscosity;

impl Closure for CarriedViscosity {
    fn fields(&self) -> Vec<Field> {
        vec![Field::K.resolved(), Field::EPSILON.resolved()]
    }

    fn wall_treatment(&self) -> WallTreatment {
        WallTreatment::Resolved
    }

    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn values_from(&self, k: f64, epsilon: f64, _viscosity: f64) -> Values {
        [k, epsilon, 0.0, 0.0, 0.0, 0.0, 0.0]
    }

    fn k_and_epsilon(&self, values: &Values) -> (f64, f64) {
        (values[0], values[1])
    }

    fn stress(&self, _: &Point, values: &Values) -> Stress {
        Stress { eddy_viscosity: values[0], remainder: Tensor::ZERO }
    }

    fn stress_row(&self, row: &Row, eddy_viscosity: &mut [f64], _: Option<[&mut [f64]; 6]>) {
        eddy_viscosity.copy_from_slice(row.fields[0]);
    }

    fn balance_row(&self, _: &Row, balances: &mut [[&mut [f64]; 3]]) {
        balances.as_flattened_mut().iter_mut().for_each(|terms| terms.fill(0.0));
    }
}

pub fn derivative(function: impl Fn(Xy) -> f64, at: Xy, axis: usize) -> f64 {
    const STEP: f64 = 2e-3;
    let shifted = |steps: f64| function(std::array::from_fn(|i| at[i] + if i == axis { steps * STEP } else { 0.0 }));
    (8.0 * (shifted(1.0) - shifted(-1.0)) - (shifted(2.0) - shifted(-2.0))) / (12.0 * STEP)
}

#[derive(Clone, Copy)]
pub struct Exact {
    pub is_axisymmetric: bool,
    pub scheme: Convection,
}

impl Exact {
    pub fn inverse_radius(self, at: Xy) -> f64 {
        if self.is_axisymmetric { 1.0 / at[1] } else { 0.0 }
    }

    fn stream_function([x, y]: Xy) -> f64 {
        y - 0.8 * x + 0.15 * (2.0 * x).sin() * (2.0 * y).cos()
    }

    pub fn velocity(self, at: Xy) -> Vector {
        let depth = if self.is_axisymmetric { at[1] } else { 1.0 };
        let slope = |axis| derivative(Self::stream_function, at, axis) / depth;
        [slope(1), -slope(0), 0.5 * (at[0] + 2.0 * at[1]).sin()]
    }

    pub fn pressure([x, y]: Xy) -> f64 {
        0.3 * (2.0 * x).cos() * (1.5 * y).sin()
    }

    fn eddy_viscosity(at: Xy) -> f64 {
        0.02 * Self::stream_function(at).exp()
    }

    pub fn gradient(self, at: Xy) -> Tensor {
        let ([_, v, w], inverse_radius) = (self.velocity(at), self.inverse_radius(at));
        Tensor::from_fn(|i, j| match j {
            2 => [0.0, -w, v][i] * inverse_radius,
            _ => derivative(|at| self.velocity(at)[i], at, j),
        })
    }

    fn stress(self, at: Xy) -> Tensor {
        self.gradient(at).symmetric() * (2.0 * (VISCOSITY + Self::eddy_viscosity(at)))
    }

    /// u.grad(u) + grad(p) - div(stress).
    pub fn force(self, at: Xy, stress_at: impl Fn(Xy) -> Tensor) -> Vector {
        let (stress, acceleration) = (stress_at(at), self.gradient(at) * self.velocity(at));
        let hoop = [stress[(0, 1)], stress[(1, 1)] - stress[(2, 2)], 2.0 * stress[(1, 2)]];
        std::array::from_fn(|i| {
            let divergence: f64 = (0..2).map(|j| derivative(|at| stress_at(at)[(i, j)], at, j)).sum();
            let pressure_slope = if i < 2 { derivative(Self::pressure, at, i) } else { 0.0 };
            acceleration[i] + pressure_slope - divergence - hoop[i] * self.inverse_radius(at)
        })
    }

    pub fn problem(self, cells: usize) -> Problem {
        let geometry = if self.is_axisymmetric { "axisymmetric" } else { "planar" };
        let text = format!(
            "fluid.viscosity = {VISCOSITY}
            turbulence.model = 'laminar'
            boundary.rim.type = 'wall'
            [mesh]
            geometry = '{geometry}'
            [[mesh.block]]
            corners = [[0, 1], [1, 0.9], [1.5, 1.9], [0.4, 2.1]]
            cells = [{cells}, {cells}]
            spacing_j = {{ first = {first} }}
            arcs = {{ south = [0.5, 1.05], north = [0.95, 2.08] }}
            south = 'rim'\neast = 'rim'\nnorth = 'rim'\nwest = 'rim'",
            first = 0.7 / cells as f64
        );
        let inflow =
            move |at| Inflow { velocity: self.velocity(at), k: Self::eddy_viscosity(at), epsilon: 1.0, scalar: 0.0 };
        Problem {
            closure: Arc::new(CarriedViscosity),
            boundaries: vec![Boundary::Inlet(Arc::new(inflow))],
            settings: Settings { convection: self.scheme, tolerance: 1e-5, ..Settings::default() },
            correction: Default::default(),
            body_force: Some(Arc::new(move |at| self.force(at, |at| self.stress(at)))),
            ..problem_from(&text)
        }
    }

    /// The mean errors of u, v, w and p.
    fn errors(self, cells: usize) -> [f64; 4] {
        let problem = self.problem(cells);
        let solution = solve(&problem, None, &mut ());
        assert_eq!(solution.status, Status::Converged, "{:?}", solution.history.last());
        let placement = Placement::new(&problem.mesh);
        let grid = Grid::new(&placement.layout(), &problem.mesh.points, problem.mesh.geometry);
        let mut errors = [(); 4].map(|()| vec![]);
        placement.for_each_cell(|number, cell, _| {
            let ([u, v, w], p) = (self.velocity(grid.centre(cell)), Self::pressure(grid.centre(cell)));
            for ((errors, name), exact) in errors.iter_mut().zip(["u", "v", "w", "p"]).zip([u, v, w, p]) {
                errors.push(solution.state.fields[name][number] - exact);
            }
        });
        let count = (cells * cells) as f64;
        let level = errors[3].iter().sum::<f64>() / count;
        errors[3].iter_mut().for_each(|error| *error -= level);
        errors.map(|errors| errors.iter().map(|error| error.abs()).sum::<f64>() / count)
    }

    fn orders(self) -> [f64; 4] {
        let (coarse, fine) = (self.errors(32), self.errors(64));
        let orders = std::array::from_fn(|field| (coarse[field] / fine[field]).log2());
        println!("orders of u, v, w, p: {orders:.2?} ({:?}, axisymmetric: {})", self.scheme, self.is_axisymmetric);
        orders
    }
}

#[test]
fn planar_and_axisymmetric_flow_are_second_order() {
    for is_axisymmetric in [false, true] {
        let orders = Exact { is_axisymmetric, scheme: Convection::default() }.orders();
        assert!(orders.iter().all(|&order| order > 1.8), "{orders:?}");
    }
}

#[test]
fn every_scheme_but_upwind_gives_the_velocity_to_second_order() {
    for scheme in [Convection::LinearUpwind, Convection::Central, Convection::Bounded, Convection::Upwind] {
        let orders = Exact { is_axisymmetric: false, scheme }.orders();
        assert!(orders[..3].iter().all(|&order| (order > 1.8) == (scheme != Convection::Upwind)), "{orders:?}");
    }
}
