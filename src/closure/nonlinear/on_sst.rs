//! SST with corrections that are formulas. With T = 1/(beta* omega), s = T S and w = T W,
//!
//! ```text
//! u_i u_j = (2/3) k I - 2 f_mu nu_t S + k (beta1 dev(s^2) + beta2 (w s - s w) + beta3 dev(w^2)
//!                                        + beta_n dev(n n) + beta_c dev(c c) + beta_b dev(b b))
//! ```
//!
//! where nu_t is SST's, n is [`Point::wall_normal`], c is [`Point::corner`] and b = n x (T G n) lies along the wall and
//! across the shear. The production by that stress counts f_k times for k, and f_omega times for omega. The wall
//! functions stay SST's.

use std::sync::Arc;

use super::custom::Group;
use super::features::{FEATURE_NAMES, FEATURES, Features, OF_WALLS, features_at};
use super::limiter;
use crate::baseline::Inputs;
use crate::elementary::clamp;
use crate::k_omega_sst::Sst;
use crate::kinematics::{outer, plus_transpose, spin};
use crate::network::{MOST_OUTPUTS, Network};
use crate::rows::{BLOCK, Block, by_blocks, flattened, load, map_block};
use crate::two_equation::{BETA_STAR, TwoEquation};
use crate::wall_law::{WallCell, WallLayer};
use crate::{Balance, CUSTOM, Closure, Coefficients, Field, Model, ModelError, Needs, Point, Row};
use crate::{Stress, Values, WallTreatment};
use rans2d_base::simd::max;
use rans2d_input::formula::{Formula, FormulaError};

/// The formulas: helpers, each of which may use those before it; the stress; and the productions.
#[rustfmt::skip]
pub const SST_KEYS: [&str; HELPERS + 9] = [
    "g1", "g2", "g3", "g4", "g5", "g6", "g7", "g8", "g9", "g10", "g11", "g12",
    "f_mu", "beta1", "beta2", "beta3", "beta_n", "beta_c", "beta_b", "f_k", "f_omega",
];
const HELPERS: usize = 12;
/// The helpers that, like the features before [`OF_WALLS`], hide a parameter of the same name.
const FIRST_HELPERS: usize = 6;
/// The place of a network's first output among the variables, which no text can name.
const OUTPUTS: usize = FEATURES + HELPERS;

/// Reads the formula for one of the [`SST_KEYS`]. Its variables are the features, and then the helpers.
pub fn sst_formula(key: &str, text: &str, constants: &[(String, f64)]) -> Result<Formula, FormulaError> {
    let helpers = SST_KEYS[..HELPERS].iter().position(|&helper| helper == key).unwrap_or(HELPERS);
    // The other names came later, and a stored case may have a parameter that is called so.
    let hides = |at: usize| at < OF_WALLS || (FEATURES..FEATURES + FIRST_HELPERS).contains(&at);
    let is_free = |&(at, name): &(usize, &&str)| hides(at) || constants.iter().all(|(own, _)| own != name);
    let names = FEATURE_NAMES.iter().chain(&SST_KEYS[..helpers]).enumerate();
    let variables: Vec<&str> = names.map(|variable| if is_free(&variable) { variable.1 } else { "" }).collect();
    Formula::parse(text, &variables, constants)
}

/// The closure with these results of [`sst_formula`]. With a network it has the limiter by default.
pub fn build_custom_on_sst(
    formulas: &[(&str, Formula)],
    network: Option<Arc<Network>>,
    overrides: &[(String, f64)],
) -> Result<Model, ModelError> {
    let mut coefficients = Coefficients::new(overrides);
    let has_limiter = coefficients.switch("limiter", network.is_some());
    let formulas = Formulas::new(formulas, network);
    formulas.check()?;
    let closure = closure(formulas, has_limiter, &mut coefficients);
    let coefficients = coefficients.finish(CUSTOM)?;
    Ok(Model {
        name: CUSTOM.into(),
        closure,
        second_moment: None,
        coefficients,
        unverified: None,
        departures: Vec::new(),
    })
}

/// A model of the catalogue, from the texts of its formulas. It has the limiter.
pub(super) fn built_in(
    texts: &[(&str, &str)],
    constants: &[(String, f64)],
    coefficients: &mut Coefficients,
) -> Arc<dyn Closure> {
    let read = |key, text| sst_formula(key, text, constants).expect("it is well formed");
    let formulas: Vec<_> = texts.iter().map(|&(key, text)| (key, read(key, text))).collect();
    closure(Formulas::new(&formulas, None), true, coefficients)
}

fn closure(formulas: Formulas, has_limiter: bool, coefficients: &mut Coefficients) -> Arc<dyn Closure> {
    let sst = Sst::read(coefficients);
    Arc::new(OnSst { sst, plain: sst.into_closure(), formulas, has_limiter })
}

struct Formulas {
    features: Features,
    network: Option<Arc<Network>>,
    helpers: [Option<Formula>; HELPERS],
    /// f_mu and the betas.
    stress: Group<7>,
    /// f_k and f_omega.
    productions: Group<2>,
}

impl Formulas {
    fn new(formulas: &[(&str, Formula)], network: Option<Arc<Network>>) -> Self {
        let (inputs, outputs) = network.as_ref().map_or((&[][..], &[][..]), |own| (&own.inputs, &own.outputs));
        let given = |key: &str| {
            let own = formulas.iter().find(|(name, _)| *name == key).map(|(_, formula)| formula.clone());
            let Some(output) = outputs.iter().position(|&name| name == key) else { return own };
            Some(own.unwrap_or(Formula::constant(f64::from(key.starts_with("f_")))).plus_variable(OUTPUTS + output))
        };
        let [helpers @ .., f_mu, beta1, beta2, beta3, beta_n, beta_c, beta_b, f_k, f_omega] = SST_KEYS.map(given);
        let or_one = |factor: Option<Formula>| factor.or(Some(Formula::constant(1.0)));
        Self {
            features: Features::used(|at| {
                at == OF_WALLS && beta_c.is_some()
                    || formulas.iter().map(|own| &own.1).chain(inputs).any(|own| own.uses(at))
            }),
            network,
            helpers,
            stress: Group([or_one(f_mu), beta1, beta2, beta3, beta_n, beta_c, beta_b]),
            productions: Group([f_k, f_omega].map(or_one)),
        }
    }

    /// Tries them on states that any flow contains.
    fn check(&self) -> Result<(), ModelError> {
        let sizes = [0.0_f64, 1.0, 3.0, 10.0, 100.0];
        for (eta, xi) in sizes.into_iter().flat_map(|eta| sizes.map(|xi| (eta, xi))) {
            for (re_t, re_y, l_y) in [(1e6, 1e6, 2.5), (100.0, 1e9, 0.0), (0.1, 0.1, 0.1)] {
                let mut features = [0.0; FEATURES];
                features[..OF_WALLS].copy_from_slice(&[eta, xi, re_t, re_y, l_y, 0.0, 0.0, -(eta * xi).powi(2) / 8.0]);
                let variables = self.variables_at(features);
                let values =
                    [&variables[FEATURES..OUTPUTS], &self.stress.at(&variables), &self.productions.at(&variables)];
                let inputs =
                    self.network.iter().flat_map(|own| &own.inputs).map(|own| ("inputs", own.evaluate(&features)));
                let mut all = inputs.chain(SST_KEYS.into_iter().zip(values.concat()));
                if let Some((key, _)) = all.find(|(_, value)| !value.is_finite()) {
                    let state = format!("eta = {eta}, xi = {xi}, re_t = {re_t}, re_y = {re_y}, l_y = {l_y}");
                    return Err(ModelError::NotFinite { key, state });
                }
            }
        }
        Ok(())
    }

    fn variables_at(&self, features: [f64; FEATURES]) -> [f64; OUTPUTS + MOST_OUTPUTS] {
        let mut variables = std::array::from_fn(|at| features.get(at).copied().unwrap_or(0.0));
        if let Some(network) = &self.network {
            variables[OUTPUTS..].copy_from_slice(&network.at(&features));
        }
        for (at, helper) in (FEATURES..).zip(&self.helpers) {
            variables[at] = helper.as_ref().map_or(0.0, |helper| helper.evaluate(&variables));
        }
        variables
    }

    fn with_variables<R>(&self, cells: &Row, work: impl FnOnce(&[&[f64]]) -> R) -> R {
        let features = self.features.along(cells);
        let mut variables: [&[f64]; OUTPUTS + MOST_OUTPUTS] = std::array::from_fn(|at| &features[at % FEATURES][..]);
        let outputs = self.network.as_ref().map(|network| network.along(&features, cells.len, cells.nudge));
        (OUTPUTS..).zip(outputs.iter().flatten()).for_each(|(at, output)| variables[at] = output);
        let mut helpers = [[0.0; BLOCK]; HELPERS];
        for (at, (helper, column)) in (FEATURES..).zip(self.helpers.iter().zip(&mut helpers)) {
            if let Some(helper) = helper {
                helper.evaluate_row(&variables, &mut column[..cells.len]);
            }
            variables[at] = column;
        }
        work(&variables)
    }
}

struct OnSst {
    sst: Sst,
    /// The same as a closure, for all that the formulas leave alone.
    plain: Arc<dyn Closure>,
    formulas: Formulas,
    has_limiter: bool,
}

impl OnSst {
    #[inline(always)]
    fn unlimited_stress(&self, terms: [f64; 7], point: &Point, k: f64, omega: f64) -> Stress {
        let [f_mu, beta1, beta2, beta3, beta_n, beta_c, beta_b] = terms;
        let (s, w) = (point.strain(), spin(point.angular_velocity(1.0)));
        let across = spin(point.wall_normal) * (point.gradient * point.wall_normal);
        let quadratic =
            (s * s * beta1 + w * w * beta3 + outer(across, across) * beta_b).deviator() + plus_transpose(w * s) * beta2;
        let of_walls =
            outer(point.wall_normal, point.wall_normal) * beta_n + outer(point.corner, point.corner) * beta_c;
        Stress {
            eddy_viscosity: max(f_mu, 0.0) * self.sst.stress(point, k, omega).eddy_viscosity,
            remainder: quadratic * (k / (BETA_STAR * omega).powi(2)) + of_walls.deviator() * k,
        }
    }

    fn unlimited_stress_at(&self, point: &Point, &[k, omega, ..]: &Values) -> Stress {
        let variables = self.formulas.variables_at(features_at(point, k, omega));
        self.unlimited_stress(self.formulas.stress.at(&variables), point, k, omega)
    }

    fn stresses(&self, cells: &Row, variables: &[&[f64]]) -> Block<7> {
        let terms = self.formulas.stress.along(variables, cells.len);
        let stresses = map_block(
            cells,
            #[inline(always)]
            |cell, point, &[k, omega, ..]| self.unlimited_stress(load(&terms, cell), point, k, omega).columns(),
        );
        if self.has_limiter { limiter::realizable_block(cells, &stresses) } else { stresses }
    }

    fn balances(&self, cells: &Row, variables: &[&[f64]]) -> Block<6> {
        let (stresses, factors) =
            (self.stresses(cells, variables), self.formulas.productions.along(variables, cells.len));
        map_block(
            cells,
            #[inline(always)]
            |cell, point, &[k, omega, ..]| {
                let (stress, [f_k, f_omega]) = (Stress::from_columns(load(&stresses, cell)), load(&factors, cell));
                let production = clamp(stress.production(point), 0.0, self.sst.most_production(k, omega));
                let inputs = Inputs::turbulent(k / max(stress.eddy_viscosity, 1e-6 * k / omega), production);
                let production = [max(f_k, 0.0) * production, max(f_omega, 0.0) * production];
                Balance::columns(self.sst.baseline.balances(point, k, omega, Inputs { production, ..inputs }))
            },
        )
    }
}

impl Closure for OnSst {
    fn fields(&self) -> Vec<Field> {
        self.plain.fields()
    }

    fn wall_treatment(&self) -> WallTreatment {
        self.plain.wall_treatment()
    }

    fn wall_layer(&self, cell: &WallCell, values: &Values) -> WallLayer {
        self.plain.wall_layer(cell, values)
    }

    fn eddy_viscosity_in_layer(&self, y_plus: f64, roughness_plus: f64) -> f64 {
        self.plain.eddy_viscosity_in_layer(y_plus, roughness_plus)
    }

    fn needs(&self) -> Needs {
        Needs { remainder: true, ..self.formulas.features.needs() }
    }

    fn values_from(&self, k: f64, epsilon: f64, viscosity: f64) -> Values {
        self.plain.values_from(k, epsilon, viscosity)
    }

    fn k_and_epsilon(&self, values: &Values) -> (f64, f64) {
        self.plain.k_and_epsilon(values)
    }

    fn stress(&self, point: &Point, values: &Values) -> Stress {
        let stress = self.unlimited_stress_at(point, values);
        if self.has_limiter { limiter::realizable(stress, point, values[0]) } else { stress }
    }

    fn is_limited(&self, point: &Point, values: &Values) -> Option<bool> {
        self.has_limiter
            .then(|| limiter::factors(self.unlimited_stress_at(point, values), point, values[0]) != [1.0; 2])
    }

    fn stress_row(&self, row: &Row, eddy_viscosity: &mut [f64], remainder: Option<[&mut [f64]; 6]>) {
        let [xx, yy, zz, xy, yz, xz] = remainder.expect("the closure asks for a remainder");
        by_blocks(row, [eddy_viscosity, xx, yy, zz, xy, yz, xz], |cells| {
            self.formulas.with_variables(cells, |variables| self.stresses(cells, variables))
        });
    }

    fn balance_row(&self, row: &Row, balances: &mut [[&mut [f64]; 3]]) {
        by_blocks(row, flattened(balances), |cells| {
            self.formulas.with_variables(cells, |variables| self.balances(cells, variables))
        });
    }
}
