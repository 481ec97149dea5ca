//! The manufactured flow with real closures: their stress, diffusion, sources and sinks, all coupled.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::manufactured::{Exact, derivative};
use super::with_domain;
use rans2d_base::tensor::Tensor;
use rans2d_closure::{Balance, Closure, Point, Values, balances_at};
use rans2d_library::case::{Case, Overrides};
use rans2d_mesh::Xy;
use rans2d_solver::discrete::{Derived, Domain, State};
use rans2d_solver::problem::tuning::Damping;
use rans2d_solver::problem::unknowns::{PRESSURE, TURBULENCE};
use rans2d_solver::smoother::{Forcing, Smoother, Subject};
use rans2d_solver::{Boundary, Convection, Inflow, Problem};

const VISCOSITY: f64 = 1e-3;

/// It vanishes with three derivatives before the flow leaves, as the fields have no gradient there.
fn bump(at: Xy, centre: Xy) -> f64 {
    (FRAC_PI_2 * ((at[0] - centre[0]).hypot(at[1] - centre[1]) / 0.55).min(1.0)).cos().powi(4)
}

fn k_and_epsilon(at: Xy) -> (f64, f64) {
    (0.1 * (1.0 + 0.6 * bump(at, [0.4, 1.25])), 0.06 * (1.0 + 0.8 * bump(at, [0.35, 1.35])))
}

/// From a wall below the domain, so near that SST passes from its inner to its outer coefficients.
fn wall_distance([_, y]: Xy) -> f64 {
    y - 0.6
}

#[derive(Clone)]
struct Turbulent {
    flow: Exact,
    closure: Arc<dyn Closure>,
}

impl Turbulent {
    fn values(&self, at: Xy) -> Values {
        let (k, epsilon) = k_and_epsilon(at);
        self.closure.values_from(k, epsilon, VISCOSITY)
    }

    fn slope(&self, at: Xy, field: usize) -> Xy {
        from_fn(|axis| derivative(|at| self.values(at)[field], at, axis))
    }

    /// The viscous and turbulent stress less 2k/3, and the balances of the two fields.
    fn terms(&self, at: Xy) -> (Tensor, [Balance; 2]) {
        let (gradient, values, [of_k, of_scale]) =
            (self.flow.gradient(at), self.values(at), from_fn(|field| self.slope(at, field)));
        let point = Point {
            gradient,
            viscosity: VISCOSITY,
            wall_distance: wall_distance(at),
            cross_gradient: of_k[0] * of_scale[0] + of_k[1] * of_scale[1],
            ..Point::default()
        };
        let balances = balances_at(&*self.closure, &point, &values);
        let stress =
            gradient.symmetric() * (2.0 * VISCOSITY) - self.closure.stress(&point, &values).total(0.0, gradient);
        (stress, [balances[0], balances[1]])
    }

    /// u.grad(phi) - div(diffusivity grad phi) - source + sink phi.
    fn source(&self, at: Xy, field: usize) -> f64 {
        let flux = |at: Xy, axis: usize| self.terms(at).1[field].diffusivity * self.slope(at, field)[axis];
        let diffusion = (0..2).map(|axis| derivative(|at| flux(at, axis), at, axis)).sum::<f64>()
            + flux(at, 1) * self.flow.inverse_radius(at);
        let ([u, v, _], [along_x, along_y], own) =
            (self.flow.velocity(at), self.slope(at, field), self.terms(at).1[field]);
        u * along_x + v * along_y - diffusion - own.source + own.sink * self.values(at)[field]
    }

    fn problem(&self, cells: usize) -> Problem {
        let (flow, own) = (self.flow, self.clone());
        let inflow = move |at| {
            let (k, epsilon) = k_and_epsilon(at);
            Inflow { velocity: flow.velocity(at), k, epsilon, scalar: 0.0 }
        };
        Problem {
            viscosity: VISCOSITY,
            closure: self.closure.clone(),
            boundaries: vec![Boundary::Inlet(Arc::new(inflow))],
            body_force: Some(Arc::new(move |at| flow.force(at, |at| own.terms(at).0))),
            ..flow.problem(cells)
        }
    }

    /// The exact state, and the sources that keep it so.
    fn sampled(&self, domain: &mut Domain) -> (State, Forcing) {
        let (mut state, mut forcing) = (State::blank(domain), Forcing::zeros(domain));
        for (cell, at) in domain.grid.cells().map(|cell| (cell, domain.grid.centre(cell))) {
            domain.nearest_wall.distance[cell] = wall_distance(at);
            (0..3).for_each(|slot| state.fields[slot][cell] = self.flow.velocity(at)[slot]);
            state.fields[PRESSURE][cell] = Exact::pressure(at);
            for field in 0..2 {
                state.fields[TURBULENCE + field][cell] = self.values(at)[field];
                forcing.terms.cells[TURBULENCE + field][cell] = domain.grid.volume[cell] * self.source(at, field);
            }
        }
        Smoother::interpolate_fluxes(domain, &mut state);
        state.copy_fields_to(domain, &mut forcing.reference);
        (state, forcing)
    }

    /// The mean errors of u, v, w, k and the scale.
    fn errors(&self, cells: usize) -> [f64; 5] {
        let problem = self.problem(cells);
        with_domain(&problem, |mut domain, _| {
            let (mut state, forcing) = self.sampled(&mut domain);
            let (domain, mut derived, mut smoother) = (&domain, Derived::new(&domain), Smoother::new(&domain));
            let mut errors_after = |iterations| {
                let mut subject = Subject { domain, state: &mut state, derived: &mut derived, forcing: Some(&forcing) };
                subject.prepare();
                smoother.smooth(subject, &Damping::TUNED, iterations);
                [0, 1, 2, TURBULENCE, TURBULENCE + 1].map(|slot| {
                    let error = |cell: usize| (state.fields[slot][cell] - forcing.reference[slot][cell]).abs();
                    domain.grid.cells().map(error).sum::<f64>() / domain.grid.cell_count as f64
                })
            };
            let (early, late) = (errors_after(300), errors_after(100));
            assert!(
                early.iter().zip(late).all(|(early, late)| (early / late - 1.0).abs() < 1e-3),
                "{early:?}, {late:?}"
            );
            late
        })
    }
}

#[test]
fn the_turbulence_equations_are_second_order() {
    for model in ["k-epsilon", "shih-zhu-lumley", "k-omega-sst"] {
        let overrides = Overrides { model: Some(model.into()), ..Overrides::default() };
        let closure = Case::load("../../cases/channel.toml", &overrides).unwrap().problem.closure;
        for is_axisymmetric in [false, true] {
            let flow =
                Turbulent { flow: Exact { is_axisymmetric, scheme: Convection::default() }, closure: closure.clone() };
            let (coarse, fine) = (flow.errors(32), flow.errors(64));
            let orders: [f64; 5] = from_fn(|field| (coarse[field] / fine[field]).log2());
            println!("orders of u, v, w, k, scale: {orders:.2?} ({model}, axisymmetric: {is_axisymmetric})");
            assert!(orders.iter().all(|&order| order > 1.8), "{model}: {orders:?}");
        }
    }
}
