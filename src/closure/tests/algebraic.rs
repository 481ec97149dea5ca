//! The two-equation models. Expected stresses were worked out independently from each paper's own form.

use super::*;

fn shear(eta: f64) -> Tensor {
    Tensor([[0.0, eta, 0.0], [0.0; 3], [0.0; 3]])
}

fn total(model: &Model, point: &Point) -> Tensor {
    model.closure.stress(point, &model.closure.values_from(1.0, 1.0, 0.0)).total(1.0, point.gradient)
}

/// uu, vv, ww and uv.
fn in_shear(model: &Model, eta: f64) -> Vec<f64> {
    total(model, &point(shear(eta))).components()[..4].to_vec()
}

fn typed(formulas: &[(&str, &str)], overrides: &[(String, f64)]) -> Model {
    let formulas = formulas.iter().map(|&(key, text)| (key, relation_formula(key, text, &[]).unwrap())).collect();
    build_custom(formulas, WallTreatment::Functions, overrides).unwrap()
}

#[test]
fn the_damping_of_gibson_and_dafa_alla() {
    let model = model("juntasaro-low-re", &[]);
    for (re_t, f_mu) in [(10.0, 0.03261), (50.0, 0.22764), (100.0, 0.51349), (200.0, 0.78663)] {
        let damped = total(&model, &Point { viscosity: 1.0 / re_t, ..point(shear(1.0)) });
        assert_close(&[damped[(0, 1)] / in_shear(&model, 1.0)[3]], &[f_mu], 1e-5, "f_mu");
    }
}

#[test]
fn the_ranked_relations_in_shear() {
    let eta: f64 = 3.0;
    let craft = 0.3 * (1.0 - (-0.36 * (0.75 * eta).exp()).exp()) / (1.0 + 0.35 * eta.powf(1.5));
    let shih = ([3.0, 15.0, -19.0].map(|beta| beta / 1027.0), 2.0 / 3.0 / (1.25 + 1.9 * eta));
    for (name, ([b1, b2, b3], c_mu)) in [
        ("nisizima-yoshizawa", ([-0.274, 0.065, -0.374], 0.09)),
        ("speziale", ([0.054, 0.054, 0.0], 0.09)),
        ("myong-kasagi", ([0.101, 0.086, -0.018], 0.09)),
        ("rubinstein-barton", ([0.230, 0.047, 0.189], 0.0845)),
        ("craft-launder-suga", ([-0.4, 0.4, -1.04].map(|beta| beta * craft), craft)),
        ("shih-zhu-lumley-1993", shih),
        ("lien-chen-leschziner", shih),
    ] {
        let normal =
            [b1 + 6.0 * b2 - b3, b1 - 6.0 * b2 - b3, 2.0 * (b3 - b1)].map(|a| 2.0 / 3.0 + a * eta * eta / 12.0);
        assert_close(&in_shear(&model(name, &[]), eta), &[normal[0], normal[1], normal[2], -c_mu * eta], 3e-3, name);
    }
    let log_layer = in_shear(&model("apsley-leschziner", &[]), 3.33);
    assert_close(&log_layer, &[1.0, 0.404, 0.596, -0.3], 1e-9, "apsley-leschziner");
}

#[test]
fn the_cubic_terms_are_those_of_craft_launder_and_suga() {
    let point = point(3.0 * G);
    let stress = model("craft-launder-suga", &[("limiter", 0.0)]).closure.stress(&point, &[1.0; 7]);
    let (s, o, c_mu) = (2.0 * point.strain(), 2.0 * point.gradient.antisymmetric(), stress.eddy_viscosity);
    let quadratic = -0.1 * (s * s) + 0.1 * (o * s - s * o) + 0.26 * (o * o.transpose());
    let cubic = -10.0 * (s * s * o - o * s * s) + 5.0 * (o.contract(o) - s.contract(s)) * s;
    assert_same(stress.remainder, c_mu * (quadratic.deviator() + c_mu * c_mu * cubic), "remainder");
}

proptest! {
    #[test]
    fn pope_solves_its_implicit_relation_in_plane_flow([a, b, c] in vectors(60.0)) {
        let gradient = Tensor([[a, b, 0.0], [c, -a, 0.0], [0.0; 3]]);
        let (s, w) = (gradient.symmetric(), gradient.antisymmetric());
        let a = total(&model("pope", &[("limiter", 0.0)]), &point(gradient)).deviator();
        let terms = 8.0 / 15.0 * s + 1.4 / 11.0 * (a * s + s * a).deviator() - 3.8 / 11.0 * (a * w - w * a);
        assert_same(a * (0.5 - a.contract(s)), -terms, "pope");
    }
}

#[test]
fn stresses_turn_with_the_axes_and_have_the_trace_2k() {
    let models: Vec<_> = on_a_mesh().into_iter().filter(|model| model.closure.fields().len() == 2).collect();
    proptest!(|(gradient in gradients(8.0), frame_rotation in vectors(1.0), q in rotations())| {
        for model in &models {
            let stress = total(model, &Point { frame_rotation, ..point(gradient) });
            let other = total(model, &Point { frame_rotation: q * frame_rotation, ..point(turned(q, gradient)) });
            assert_same(other, turned(q, stress), &model.name);
            assert_same(stress, stress.transpose(), &model.name);
            assert_close(&[stress.trace()], &[2.0], 1e-10, &model.name);
        }
    });
}

#[test]
fn limited_and_realizable_models_have_no_negative_normal_stress() {
    let is_limited = |model: &Model| model.coefficients.iter().any(|coefficient| coefficient.name == "limiter");
    let mut models: Vec<_> = on_a_mesh().into_iter().filter(is_limited).collect();
    models.push(model("realizable-k-epsilon", &[]));
    proptest!(|(gradient in gradients(1.0), size in -1.0..3.0)| {
        for model in &models {
            let stress = total(model, &point(gradient * 10f64.powf(size)));
            prop_assert!(smallest_eigenvalue(stress) > -1e-6, "{}: {stress:?}", model.name);
        }
    });
}

#[test]
fn the_limiter_starts_where_juntasaro_fails_and_spares_the_shear_stress() {
    let (limited, published) = (model("juntasaro", &[]), model("juntasaro", &[("limiter", 0.0)]));
    let acts = |model: &Model, eta| model.closure.is_limited(&point(shear(eta)), &[1.0; 7]);
    assert_eq!([acts(&limited, 6.21), acts(&limited, 6.23), acts(&published, 20.0)], [Some(false), Some(true), None]);
    assert_close(&in_shear(&published, 20.0), &[2.561113, -0.596298, 0.035185, -0.18573], 1e-6, "published");
    assert_close(&in_shear(&limited, 20.0)[3..], &[-0.18573], 1e-6, "limited");
}

/// With P = epsilon, the diffusion of the scale balances its sources only at one slope of the log law.
#[test]
fn log_layers_have_their_published_von_karman_constants() {
    for (name, wall_distance, expected) in [
        ("k-epsilon", 1e30, 0.433),
        ("launder-sharma", 1e30, 0.433),
        ("shih-zhu-lumley", 1e30, 0.4096),
        ("rng-k-epsilon", 1e30, 0.399),
        ("realizable-k-epsilon", 1e30, 0.413),
        ("k-omega-sst", 0.4, 0.408),
    ] {
        let model = model(name, &[]);
        let (closure, values) = (&*model.closure, model.closure.values_from(1.0, 1.0, 0.0));
        let at = |eta| Point { wall_distance, ..point(shear(eta)) };
        let eta = (0..200).fold(3.0, |eta, _| eta - 0.5 * net_rates(closure, &at(eta), &values)[0]);
        let diffusivity = balances_at(closure, &at(eta), &values)[1].diffusivity;
        let height_squared = -diffusivity * values[1] / net_rates(closure, &at(eta), &values)[1];
        assert_close(&[1.0 / (eta.powi(3) * height_squared).sqrt()], &[expected], 3e-3, name);
    }
}

#[test]
fn typed_relations_reproduce_the_built_in_ones() {
    let divided = |top: f64| format!("{top} / (1000 + eta^3 + xi^3)");
    let (a4, a6, a7) = (divided(-2.0), divided(6.5), divided(-1.0));
    let quadratic = [("c_mu", "(2/3) / (5.5 + eta)"), ("a4", &a4), ("a6", &a6), ("a7", &a7)];
    let cubic = [
        ("c_mu", "0.3 * (1 - exp(-0.36 * exp(0.75 * max(eta, xi)))) / (1 + 0.35 * max(eta, xi)^1.5)"),
        ("f_mu", "1 - exp(-sqrt(re_t/90) - (re_t/400)^2)"),
        ("beta1", "-0.4 * c_mu"),
        ("beta2", "0.4 * c_mu"),
        ("beta3", "-1.04 * c_mu"),
        ("gamma1", "40 * c_mu^3"),
        ("gamma2", "40 * c_mu^3"),
        ("gamma4", "-80 * c_mu^3"),
    ];
    let pairs = [
        (typed(&quadratic, &[("c_rotation".into(), 4.0)]), model("shih-zhu-lumley", &[])),
        (typed(&cubic, &[("limiter".into(), 1.0)]), model("craft-launder-suga-low-re", &[("c_yap", 0.0)])),
    ];
    proptest!(|(gradient in gradients(10.0), frame_rotation in vectors(1.0))| {
        let (point, values) = (Point { frame_rotation, viscosity: 0.01, ..point(gradient) }, [1.0; 7]);
        for (typed, built_in) in &pairs {
            assert_same(total(typed, &point), total(built_in, &point), &built_in.name);
            let rates = [typed, built_in].map(|model| net_rates(&*model.closure, &point, &values));
            assert_close(&rates[0], &rates[1], 1e-8, &built_in.name);
        }
    });
}

#[test]
fn typed_relations_reach_every_term_of_the_general_relation() {
    let (g, t) = (G, G.transpose());
    let both = |term: Tensor| term + term.transpose();
    let (s, w) = (g.symmetric(), g.antisymmetric());
    let invariants = (s * s * s).trace() + 2.0 * (s * w * w).trace() + 3.0 * (s * s * w * w).trace();
    for (key, term) in [
        ("a4", both(g * g)),
        ("a6", g * t),
        ("a7", t * g),
        ("a8", both(g * t * t)),
        ("a10", both(t * g * g)),
        ("a12", g * g * t * t),
        ("a13", t * t * g * g),
        ("a14", both(g * t * g * g)),
        ("a16", both(g * t * t * g * g)),
        ("a18", both(g * t * g * g * t * t)),
        ("gamma3", -0.5 * (both(w * w * s) - (w * w).trace() * s)),
    ] {
        let model = typed(&[("c_mu", "0"), ("f_mu", "0.5"), (key, "s3 + 2*sw2 + 3*s2w2")], &[]);
        assert_same(total(&model, &point(g)).deviator(), invariants * term.deviator(), key);
        assert_same(stress_by_row(&*model.closure, &point(g), &[1.0; 7]).remainder, invariants * term.deviator(), key);
    }
}

#[test]
fn a_formula_that_would_break_the_solver_is_refused() {
    let cause = |key, text| relation_formula(key, text, &[]).unwrap_err().cause;
    assert!(cause("c_mu", "0.3 / eta").contains("inf at eta = 0"));
    assert!(cause("c_mu", "0.09 - 0.01 * xi").contains("xi = 10"));
    assert!(cause("c_mu", "2 * c_mu").contains("c_mu"));
}
