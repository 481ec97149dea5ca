//! Corrections to SST, typed and learned.

use super::*;

fn typed(formulas: &[(&str, &str)]) -> Result<Model, ModelError> {
    let formulas: Vec<_> = formulas.iter().map(|&(key, text)| (key, sst_formula(key, text, &[]).unwrap())).collect();
    build_custom_on_sst(&formulas, None, &[])
}

fn near_a_wall(gradient: Tensor, wall_distance: f64) -> Point {
    Point { wall_distance, viscosity: 1e-3, ..point(gradient) }
}

fn sources(model: &Model, point: &Point) -> Vec<f64> {
    let values = model.closure.values_from(1.0, 1.0, point.viscosity);
    balances_at(&*model.closure, point, &values).iter().map(|balance| balance.source).collect()
}

const SHEAR: Tensor = Tensor([[0.0, 3.0, 0.0], [0.0; 3], [0.0; 3]]);

#[test]
fn each_formula_scales_its_own_term_of_sst() {
    let at = near_a_wall(SHEAR, 0.5);
    let plain = sources(&model("k-omega-sst", &[]), &at);
    for (formulas, factors) in [
        (&[][..], [1.0, 1.0]),
        (&[("g1", "eta"), ("g2", "g1 * l_y"), ("f_k", "g2 / 3")], [2.0, 1.0]),
        (&[("f_omega", "0.5")], [1.0, 0.5]),
        (&[("f_mu", "1.5")], [1.5, 1.0]),
    ] {
        let expected = [factors[0] * plain[0], factors[1] * plain[1]];
        assert_close(&sources(&typed(formulas).unwrap(), &at), &expected, 1e-9, &format!("{formulas:?}"));
    }
}

#[test]
fn a_formula_that_is_not_finite_or_uses_a_later_helper_is_refused() {
    assert!(matches!(typed(&[("f_k", "1 / eta")]), Err(ModelError::NotFinite { key: "f_k", .. })));
    assert!(sst_formula("g1", "g2", &[]).is_err());
}

/// In a corner, with every input that a feature reads. `length` and `time` are the units, and `q` turns the axes.
fn in_a_corner(q: Tensor, length: f64, time: f64) -> (Point, Values) {
    let (energy, turn) = ((length / time).powi(2), |vector: Vector, size: f64| q * vector.map(|part| part * size));
    let point = Point {
        gradient: turned(q, G) / time,
        viscosity: 1e-3 * energy * time,
        wall_distance: 0.5 * length,
        wall_normal: turn([0.0, 1.0, 0.0], 1.0),
        corner: turn([0.5, 0.0, 0.0], 1.0),
        field_gradient: turn([3.0, -4.0, 0.0], energy / length),
        pressure_gradient: turn([2.0, 1.0, -2.0], energy / length),
        ..Point::default()
    };
    (point, model("k-omega-sst", &[]).closure.values_from(energy, energy / time, point.viscosity))
}

#[test]
fn the_features_of_walls_and_gradients_have_their_defined_values() {
    let (point, [k, omega, ..]) = in_a_corner(Tensor::IDENTITY, 1.0, 1.0);
    let expected = [0.5, -0.5, 1f64.hypot(0.15), 5.0, -4.0, 3.0, 1.0, 2.3];
    assert_close(&features_at(&point, k, omega)[8..], &expected, 1e-12, "features");
}

#[test]
fn the_tensors_of_the_walls_act_in_still_fluid() {
    let (point, values) = in_a_corner(Tensor::IDENTITY, 1.0, 1.0);
    let closure = typed(&[("beta_n", "-0.3"), ("beta_c", "-1.2 * corner")]).unwrap().closure;
    let stress = closure.stress(&Point { gradient: 0.0 * G, ..point }, &values);
    assert_close(&stress.remainder.components(), &[0.0, -0.15, 0.15, 0.0, 0.0, 0.0], 1e-12, "remainder");
}

#[test]
fn the_tensor_across_the_shear_raises_the_spanwise_stress() {
    let (point, values) = in_a_corner(Tensor::IDENTITY, 1.0, 1.0);
    let closure = typed(&[("beta_b", "1 / (3 * g_tn^2 + 3)")]).unwrap().closure;
    let stress = closure.stress(&Point { gradient: SHEAR, ..point }, &values);
    assert_close(&stress.remainder.components(), &[-0.1, -0.1, 0.2, 0.0, 0.0, 0.0], 1e-12, "remainder");
}

#[test]
fn a_parameter_that_is_named_like_a_later_feature_keeps_its_meaning() {
    let constants = [("corner".to_owned(), 2.0), ("g7".to_owned(), 3.0)];
    assert_eq!(sst_formula("f_k", "corner * g7", &constants).unwrap().as_constant(), Some(6.0));
}

proptest! {
    #[test]
    fn no_feature_depends_on_the_axes_or_the_units(q in rotations()) {
        let [(plain, first), (other, second)] = [in_a_corner(Tensor::IDENTITY, 1.0, 1.0), in_a_corner(q, 1e-3, 40.0)];
        let by_row = Features::used(|_| true).along(&Row::of_one(&other, &second)).map(|column| column[0]);
        assert_close(&by_row, &features_at(&plain, first[0], first[1]), 1e-8, "features");
    }

    #[test]
    fn the_learned_models_are_realizable(gradient in gradients(1.0), size in -1.0..4.0, distance in -2.0..2.0) {
        let (corner, values) = in_a_corner(Tensor::IDENTITY, 1.0, 1.0);
        let at = Point { gradient: gradient * 10f64.powf(size), wall_distance: 10f64.powf(distance), ..corner };
        for name in ["k-omega-sst-learned", "k-omega-sst-learned-2"] {
            let stress = model(name, &[]).closure.stress(&at, &values).total(1.0, at.gradient);
            prop_assert!(smallest_eigenvalue(stress) > -1e-6, "{name}: {stress:?}");
        }
    }

    #[test]
    fn in_parallel_shear_only_the_buffer_terms_of_the_learned_model_act(distance in 0.01..10.0) {
        let models = [model("k-omega-sst", &[]), model("k-omega-sst-learned", &[("n1", 0.0), ("n2", 0.0)])];
        let [plain, learned] = models.map(|model| sources(&model, &near_a_wall(SHEAR, distance)));
        assert_close(&learned, &plain, 1e-9, "sources");
    }
}
