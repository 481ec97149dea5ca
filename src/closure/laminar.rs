//! No turbulence: no fields and no stress.

use std::sync::Arc;

use super::{Closure, Coefficients, Field, Needs, Point, Row, Stress, Values, WallTreatment};

struct Laminar;

pub fn build(_: &mut Coefficients) -> Arc<dyn Closure> {
    laminar()
}

pub fn laminar() -> Arc<dyn Closure> {
    Arc::new(Laminar)
}

impl Closure for Laminar {
    fn fields(&self) -> Vec<Field> {
        vec![]
    }

    fn wall_treatment(&self) -> WallTreatment {
        WallTreatment::Resolved
    }

    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn values_from(&self, _k: f64, _epsilon: f64, _viscosity: f64) -> Values {
        Values::default()
    }

    fn k_and_epsilon(&self, _: &Values) -> (f64, f64) {
        (0.0, 0.0)
    }

    fn stress(&self, _: &Point, _: &Values) -> Stress {
        Stress::default()
    }

    fn stress_row(&self, row: &Row, eddy_viscosity: &mut [f64], _remainder: Option<[&mut [f64]; 6]>) {
        eddy_viscosity[..row.len].fill(0.0);
    }

    fn balance_row(&self, _: &Row, _: &mut [[&mut [f64]; 3]]) {}
}
