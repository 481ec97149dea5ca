//! What a closure can see of a flow, as fields.

use super::Flow;
use rans2d_closure::{CUSTOM, FEATURE_NAMES, FEATURES, features_at};

/// The fields beyond the features, with their numbers in a cell.
const OF_ANY_FLOW: [(&str, usize); 3] = [("grad_U", 9), ("wall_distance", 1), ("wall_normal", 3)];
/// They rest on the mesh alone.
const OF_MESH: [&str; 3] = ["wall_distance", "wall_normal", "corner"];
/// epsilon = beta* k omega.
const BETA_STAR: f64 = 0.09;

/// Each has the numbers of each cell in turn, which are zero in a solid.
pub struct Features {
    of_any_flow: [Vec<f64>; 3],
    /// In the order of their names.
    pub features: [Vec<f64>; FEATURES],
}

impl Features {
    /// Those that this flow has.
    pub fn names(flow: &Flow) -> impl Iterator<Item = &'static str> + use<> {
        let (closure, time) = (&flow.case.problem.closure, flow.case.time.as_ref());
        let (first, lacks_k) = (closure.fields().first().map(|field| field.name), closure.lacks_k());
        // The values on the boundaries enter the gradients, and are known at a typical time alone.
        let is_scheduled = time.is_some_and(|time| time.timing.schedule.is_some());
        OF_ANY_FLOW.map(|(name, _)| name).into_iter().chain(FEATURE_NAMES).filter(move |name| match *name {
            _ if OF_MESH.contains(name) => true,
            _ if is_scheduled => false,
            "grad_U" => true,
            "grad_k" | "grad_k_n" => first == Some("k"),
            _ => first.is_some() && !lacks_k,
        })
    }

    pub fn of(flow: &Flow) -> Self {
        let (case, cells) = (&flow.case, flow.cells.centres.len());
        let of_relation =
            case.model.coefficients.iter().find(|own| own.name == "c_rotation" && case.model.name == CUSTOM);
        let frame_weight = of_relation.map_or(1.0, |coefficient| coefficient.value);
        let mut of_any_flow = OF_ANY_FLOW.map(|(_, width)| vec![0.0; width * cells]);
        let mut features = FEATURE_NAMES.map(|_| vec![0.0; cells]);
        rans2d_solver::for_each_point(&case.problem, flow.solver_state(), &mut |cell, point, values| {
            let numbers = [point.gradient.0.as_flattened(), &[point.wall_distance], &point.wall_normal];
            for (field, numbers) in of_any_flow.iter_mut().zip(numbers) {
                field[cell * numbers.len()..][..numbers.len()].copy_from_slice(numbers);
            }
            let ((k, epsilon), mut point) = (case.problem.closure.k_and_epsilon(values), *point);
            point.frame_rotation = point.frame_rotation.map(|part| frame_weight * part);
            let own = features_at(&point, k, epsilon / (BETA_STAR * k));
            features.iter_mut().zip(own).for_each(|(feature, value)| feature[cell] = value);
        });
        Self { of_any_flow, features }
    }

    pub fn get(&self, name: &str) -> Option<&[f64]> {
        let names = OF_ANY_FLOW.map(|(name, _)| name).into_iter().chain(FEATURE_NAMES);
        names.zip(self.of_any_flow.iter().chain(&self.features)).find(|own| own.0 == name).map(|own| &own.1[..])
    }
}
