//! The one contract between a closure and whatever solves with it.

use super::field::{Field, Role, Values};
use super::inputs::{Needs, Point, Row};
use super::outputs::Stress;
use super::wall_law::{KAPPA, ROOT_C_MU, WallCell, WallLayer};

/// nu_t / (|W| y^2) of the turbulence that amplified waves seed.
pub(crate) const SEED: f64 = 0.002;

/// How a closure meets a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WallTreatment {
    /// Launder-Spalding wall functions set the shear, the production and epsilon in the wall cell.
    Functions,
    /// Integrated to the wall. Also laminar flow.
    Resolved,
    /// The closure's own wall layer holds from the sublayer to the log layer: any y+ will do.
    Blended,
}

/// A turbulence closure, evaluated a row of cells at a time.
pub trait Closure: Send + Sync {
    /// The fields that it solves for.
    fn fields(&self) -> Vec<Field>;

    fn wall_treatment(&self) -> WallTreatment;

    fn allows_roughness(&self) -> bool {
        self.wall_treatment() != WallTreatment::Resolved
    }

    /// Whether a layer that it resolves turns turbulent near the leading edge, from any start and under any stream.
    fn trips_itself(&self) -> bool {
        false
    }

    /// Whether it is made to find where a laminar layer turns turbulent.
    fn predicts_transition(&self) -> bool {
        false
    }

    /// The number of its field that holds N - N_crit of the [e^N method](super::transition), if it has one. The solver
    /// marches that along the walls.
    fn amplitude_field(&self) -> Option<usize> {
        None
    }

    /// The c_seed of that method.
    fn seed(&self) -> f64 {
        SEED
    }

    /// Whether a trip can say where its layers turn turbulent. Its first field is then k or nu-tilde.
    fn allows_trip(&self) -> bool {
        self.predicts_transition() || self.wall_treatment() == WallTreatment::Blended
    }

    /// Whether it is turbulent, but knows only an eddy viscosity.
    fn lacks_k(&self) -> bool {
        let fields = self.fields();
        !fields.is_empty() && fields.iter().all(|field| field.role != Role::Energy)
    }

    /// -uv / k in the log layer, as wall functions should take it: the square root of C_mu. Where that varies with
    /// the strain, they take the standard value, as the papers of those models do.
    fn root_c_mu(&self) -> f64 {
        ROOT_C_MU
    }

    /// The flow between a wall and the centre of a cell that has these values.
    fn wall_layer(&self, cell: &WallCell, values: &Values) -> WallLayer {
        if self.wall_treatment() == WallTreatment::Resolved {
            return WallLayer::VISCOUS;
        }
        let (k, _) = self.k_and_epsilon(values);
        WallLayer::logarithmic(cell, (self.root_c_mu() * k).sqrt(), |epsilon| {
            self.values_from(k, epsilon, cell.viscosity)
        })
    }

    /// nu_t / nu at a height in a layer of constant stress, for a closure whose wall law holds at any y+.
    fn eddy_viscosity_in_layer(&self, y_plus: f64, _roughness_plus: f64) -> f64 {
        KAPPA * y_plus
    }

    fn needs(&self) -> Needs;

    /// The fields that stand for isotropic turbulence with this k and epsilon, as at an inlet.
    fn values_from(&self, k: f64, epsilon: f64, viscosity: f64) -> Values;

    /// The k and epsilon that these fields stand for; zeros if the closure has no k.
    fn k_and_epsilon(&self, values: &Values) -> (f64, f64);

    /// The stress at one point.
    fn stress(&self, point: &Point, values: &Values) -> Stress;

    /// Whether a realizability limiter changes the stress at this point; `None` without a limiter.
    fn is_limited(&self, _point: &Point, _values: &Values) -> Option<bool> {
        None
    }

    /// The stress along a row. `remainder` has the order xx, yy, zz, xy, yz, xz, and is given if
    /// [`Needs::remainder`] asks for it.
    fn stress_row(&self, row: &Row, eddy_viscosity: &mut [f64], remainder: Option<[&mut [f64]; 6]>);

    /// The `Balance` of each field along a row, as `[diffusivity, source, sink]`.
    fn balance_row(&self, row: &Row, balances: &mut [[&mut [f64]; 3]]);
}
