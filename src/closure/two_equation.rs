//! What a two-equation model states at a point, and the [`Closure`] that follows from it.

use std::sync::{Arc, OnceLock};

use super::own_layer::OwnLayer;
use super::rows::along_rows;
use super::wall_law::{KAPPA, ROOT_C_MU, WallCell, WallLayer};
use super::{Balance, Closure, Field, Needs, Point, Role, Stress, Values, WallTreatment, values_of};
use rans2d_base::simd::max;
use rans2d_base::tensor::{Tensor, dot};

/// epsilon = BETA_STAR k omega.
pub const BETA_STAR: f64 = 0.09;

/// A model that transports k and one more scale. Mark its arithmetic `#[inline(always)]`.
pub trait TwoEquation: Send + Sync + Sized + 'static {
    /// Epsilon or omega.
    const SCALE: Field = Field::EPSILON;
    /// Whether its loops are compiled once more for flow in the plane. That pays where they multiply tensors.
    const HAS_PLANE_LOOPS: bool = false;

    fn wall_treatment(&self) -> WallTreatment {
        if self.sublayer_omega().is_some() { WallTreatment::Blended } else { WallTreatment::Functions }
    }

    fn fields(&self) -> Vec<Field> {
        energy_and(Self::SCALE, self.wall_treatment())
    }

    /// See [`Closure::root_c_mu`].
    fn root_c_mu(&self) -> f64 {
        ROOT_C_MU
    }

    /// omega y^2 / nu as y tends to zero. A model that gives it gets wall functions from its [`OwnLayer`].
    fn sublayer_omega(&self) -> Option<f64> {
        None
    }

    /// See [`Closure::wall_layer`].
    fn wall_layer(&self, cell: &WallCell, k: f64) -> WallLayer {
        match self.wall_treatment() {
            WallTreatment::Resolved => WallLayer::VISCOUS,
            _ => WallLayer::logarithmic(cell, (self.root_c_mu() * k).sqrt(), |epsilon| values_of([k, epsilon])),
        }
    }

    /// See [`Closure::trips_itself`].
    fn trips_itself(&self) -> bool {
        false
    }

    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn stress(&self, point: &Point, k: f64, scale: f64) -> Stress;

    /// The balances of k and of the scale.
    fn balances(&self, point: &Point, k: f64, scale: f64) -> [Balance; 2];

    /// See [`Closure::is_limited`].
    fn is_limited(&self, _point: &Point, _k: f64, _scale: f64) -> Option<bool> {
        None
    }

    fn into_closure(self) -> Arc<dyn Closure> {
        Arc::new(AlongRows { model: self, layer: OnceLock::new() })
    }
}

/// k and a scale, which both vanish on a resolved wall.
pub fn energy_and(scale: Field, walls: WallTreatment) -> Vec<Field> {
    [Field::K, scale].map(|field| if walls == WallTreatment::Resolved { field.resolved() } else { field }).into()
}

struct AlongRows<M> {
    model: M,
    layer: OnceLock<OwnLayer>,
}

impl<M: TwoEquation> AlongRows<M> {
    fn layer(&self) -> Option<&OwnLayer> {
        let (model, sublayer_omega) = (&self.model, self.model.sublayer_omega()?);
        let terms =
            |point: &Point, k, omega| (model.stress(point, k, omega).eddy_viscosity, model.balances(point, k, omega));
        Some(self.layer.get_or_init(|| OwnLayer::solve(terms, sublayer_omega)))
    }

    #[inline(always)]
    fn balances(&self, point: &Point, &[k, scale, ..]: &Values) -> [Balance; 2] {
        self.model.balances(point, k, scale)
    }
}

impl<M: TwoEquation> Closure for AlongRows<M> {
    fn fields(&self) -> Vec<Field> {
        self.model.fields()
    }

    fn wall_treatment(&self) -> WallTreatment {
        self.model.wall_treatment()
    }

    fn root_c_mu(&self) -> f64 {
        self.model.root_c_mu()
    }

    fn wall_layer(&self, cell: &WallCell, &[k, ..]: &Values) -> WallLayer {
        self.layer().map_or_else(|| self.model.wall_layer(cell, k), |layer| layer.in_cell(cell, k))
    }

    fn eddy_viscosity_in_layer(&self, y_plus: f64, roughness_plus: f64) -> f64 {
        self.layer().map_or(KAPPA * y_plus, |layer| layer.eddy_viscosity(y_plus, roughness_plus))
    }

    fn trips_itself(&self) -> bool {
        self.model.trips_itself()
    }

    fn needs(&self) -> Needs {
        self.model.needs()
    }

    fn values_from(&self, k: f64, epsilon: f64, _viscosity: f64) -> Values {
        values_of([k, if M::SCALE.role == Role::Dissipation { epsilon } else { epsilon / (BETA_STAR * k) }])
    }

    fn k_and_epsilon(&self, &[k, scale, ..]: &Values) -> (f64, f64) {
        (k, if M::SCALE.role == Role::Dissipation { scale } else { BETA_STAR * k * scale })
    }

    #[inline(always)]
    fn stress(&self, point: &Point, &[k, scale, ..]: &Values) -> Stress {
        self.model.stress(point, k, scale)
    }

    fn is_limited(&self, point: &Point, &[k, scale, ..]: &Values) -> Option<bool> {
        self.model.is_limited(point, k, scale)
    }

    along_rows!(has_plane_loops: M::HAS_PLANE_LOOPS);
}

impl Stress {
    /// A stress with no remainder.
    #[inline(always)]
    pub(super) fn linear(eddy_viscosity: f64) -> Self {
        Self { eddy_viscosity, remainder: Tensor::ZERO }
    }

    /// The production of k, -u_i u_j dU_i/dx_j.
    #[inline(always)]
    pub fn production(&self, point: &Point) -> f64 {
        self.eddy_viscosity * point.strain_rate_squared() - self.remainder.contract(point.gradient)
    }
}

impl Point {
    /// The production of k by buoyancy.
    #[inline(always)]
    pub fn buoyant_production(&self) -> f64 {
        dot(self.buoyancy, self.scalar_flux)
    }
}

impl Balance {
    /// The balance of a positive field with the value 1 / `reciprocal`, whose `production` may have
    /// either sign. A negative one joins the sink, where it cannot drive the field below zero.
    #[inline(always)]
    pub(super) fn split(diffusivity: f64, production: f64, sink: f64, reciprocal: f64) -> Self {
        Self { diffusivity, source: max(production, 0.0), sink: sink + max(-production, 0.0) * reciprocal }
    }

    /// Adds a further production of either sign, likewise.
    #[inline(always)]
    pub(super) fn add(&mut self, production: f64, reciprocal: f64) {
        self.source += max(production, 0.0);
        self.sink += max(-production, 0.0) * reciprocal;
    }

    /// Diffusivity, source and sink of k, then of the scale.
    #[inline(always)]
    pub(super) fn columns([k, scale]: [Self; 2]) -> [f64; 6] {
        [k.diffusivity, k.source, k.sink, scale.diffusivity, scale.source, scale.sink]
    }
}
