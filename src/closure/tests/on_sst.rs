//! Corrections to SST, typed and learned.

use super::*;

fn typed(formulas: &[(&str, &str)]) -> Result<Model, ModelError> {
    let formulas: Vec<_> = formulas.iter().map(|&(key, text)| (key, sst_formula(key, text, &[]).unwrap())).collect();
    build_custom_on_sst(&formulas, &[])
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

proptest! {
    #[test]
    fn the_learned_model_is_realizable(gradient in gradients(1.0), size in -1.0..4.0, distance in -2.0..2.0) {
        let (closure, at) = (model("k-omega-sst-learned", &[]).closure, near_a_wall(gradient * 10f64.powf(size), 10f64.powf(distance)));
        let stress = closure.stress(&at, &closure.values_from(1.0, 1.0, at.viscosity)).total(1.0, at.gradient);
        prop_assert!(smallest_eigenvalue(stress) > -1e-6, "{stress:?}");
    }

    #[test]
    fn in_parallel_shear_only_the_buffer_terms_of_the_learned_model_act(distance in 0.01..10.0) {
        let models = [model("k-omega-sst", &[]), model("k-omega-sst-learned", &[("n1", 0.0), ("n2", 0.0)])];
        let [plain, learned] = models.map(|model| sources(&model, &near_a_wall(SHEAR, distance)));
        assert_close(&learned, &plain, 1e-9, "sources");
    }
}
