//! The pressure-strain models. Expected values were worked out independently from the papers' index forms.

use super::*;

fn second_moment(name: &str) -> SecondMoment {
    model(name, &[]).second_moment.as_ref().unwrap().clone()
}

fn every_rapid() -> Vec<(&'static str, SecondMoment)> {
    let names = RAPID_PARTS.iter().map(|part| part.name).filter(|&name| name != "two-component");
    names.map(|name| (name, second_moment(&format!("{name}+rotta")))).collect()
}

fn every_slow() -> Vec<(&'static str, SecondMoment)> {
    SLOW_PARTS.iter().map(|part| (part.name, second_moment(&format!("lrr+{}", part.name)))).collect()
}

#[test]
fn slow_coefficients_at_the_general_state() {
    for (name, reynolds, expected) in [
        ("lumley", f64::INFINITY, [10.168929, 0.0]),
        ("lumley", 100.0, [5.969127, 0.0]),
        ("choi-lumley", f64::INFINITY, [7.611472, -10.615544]),
        ("choi-lumley", 100.0, [4.747932, -5.19842]),
        ("zeman-lumley", 100.0, [3.040075, 0.0]),
    ] {
        let point = Point { viscosity: 4.0 / (9.0 * reynolds), ..Point::default() };
        let slow = second_moment(&format!("lrr+{name}")).slow(&point, stress_of(B), 1.0);
        let expected = -(expected[0] * B + expected[1] * (B * B).deviator());
        assert_close(&slow.components(), &expected.components(), 1e-6, name);
    }
}

#[test]
fn correlations_are_symmetric_trace_free_and_turn_with_the_axes() {
    let models = [every_rapid(), every_slow()].concat();
    proptest!(|(gradient in gradients(5.0), stress in stresses(), q in rotations())| {
        for (name, model) in &models {
            let total = |gradient, stress| model.rapid(&point(gradient), stress) + model.slow(&point(gradient), stress, 1.0);
            let correlation = total(gradient, stress);
            assert_same(correlation, correlation.symmetric().deviator(), name);
            assert_same(total(turned(q, gradient), turned(q, stress)), turned(q, correlation), name);
        }
    });
}

#[test]
fn isotropic_turbulence_obeys_crows_constraint_and_has_no_slow_term() {
    let isotropic = stress_of(Tensor::ZERO);
    for (name, model) in every_rapid() {
        assert_same(model.rapid(&point(G), isotropic), 0.8 * G.symmetric(), name);
    }
    for (name, model) in every_slow() {
        assert_same(model.slow(&point(G), isotropic, 1.0), Tensor::ZERO, name);
    }
}

#[test]
fn realizable_models_leave_a_vanishing_component_at_zero() {
    let realizable =
        ["shih-lumley", "flt", "shih-choi-lumley", "johansson-hallback", "shih-lumley-1995"].map(second_moment);
    let rate_along = |model: &SecondMoment, gradient, stress, n| dot(n, model.rate(&point(gradient), stress, 1.0) * n);
    proptest!(|(gradient in gradients(5.0), (stress, n) in two_component_stresses())| {
        for model in &realizable {
            prop_assert!(rate_along(model, gradient, stress, n).abs() < 1e-5);
        }
    });
    let flat = Tensor::from_components([1.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
    let squeeze = Tensor::from_components([5.0, 5.0, -10.0, 0.0, 0.0, 0.0]);
    assert!(rate_along(&second_moment("lrr"), squeeze, flat, [0.0, 0.0, 1.0]) < -0.1);
}

#[test]
fn a_turning_frame_sees_the_same_turbulence() {
    let models = every_rapid();
    proptest!(|(gradient in gradients(3.0), stress in stresses(), frame_rotation in vectors(2.0))| {
        let frame = spin(frame_rotation);
        for (name, model) in &models {
            let at_rest = model.rate(&point(gradient + frame), stress, 1.0);
            let turning = model.rate(&Point { frame_rotation, ..point(gradient) }, stress, 1.0);
            assert_same(turning + frame * stress - stress * frame, at_rest, name);
        }
    });
}

#[test]
fn two_component_turbulence_ignores_the_frame_and_stays_realizable() {
    let model = second_moment("two-component");
    proptest!(|([a, b, c] in vectors(3.0), [uu, uv, turning] in vectors(0.6))| {
        let point = point(Tensor([[a, b, 0.0], [c, -a, 0.0], [0.0; 3]]));
        let stress = Tensor::from_components([1.0 + uu, 1.0 - uu, 0.0, uv, 0.0, 0.0]);
        let rate = model.rate(&point, stress, 1.0);
        assert_same(model.rate(&Point { frame_rotation: [0.0, 0.0, turning], ..point }, stress, 1.0), rate, "frame");
        let one_component = model.rate(&point, Tensor::from_components([2.0, 0.0, 0.0, 0.0, 0.0, 0.0]), 1.0);
        assert_close(&[rate[(2, 2)], model.rapid(&point, stress).trace(), one_component[(1, 1)]], &[0.0; 3], 1e-12, "zeros");
    });
}

#[test]
fn the_balances_add_up_to_the_pointwise_rate() {
    let point = Point {
        viscosity: 1e-3,
        wall_distance: 0.6,
        wall_normal: [0.6, 0.8, 0.0],
        frame_rotation: [0.2, 0.0, 0.4],
        buoyancy: [0.0, 1.0, 0.0],
        scalar_flux: [0.1, -0.2, 0.0],
        ..point(9.0 * G)
    };
    for entry in CATALOGUE.iter().filter(|entry| model(entry.name, &[]).second_moment.is_some()) {
        let Model { closure, second_moment, .. } = model(entry.name, &[("wall_reflection", 1.0)]);
        let rates = net_rates(&*closure, &point, &fields_of(&*closure, stress_of(B), 0.7));
        let expected = second_moment.unwrap().rate(&point, stress_of(B), 0.7);
        assert_close(&rates[..6], &expected.components(), 1e-10, entry.name);
    }
}

#[test]
fn wall_reflection_moves_energy_from_the_normal_to_the_stream() {
    let log_layer = |on| {
        model("lrr", &[("wall_reflection", on)]).second_moment.unwrap().settle(Shear::ISOTROPIC, 1.0, 0.0).unwrap()
    };
    let (free, reflected) = (log_layer(0.0), log_layer(1.0));
    assert!(reflected.b11 > free.b11 + 0.05 && reflected.b22 < free.b22 - 0.05, "{reflected:?}");
}

/// The paper's closed form for the log layer, where the reflection has its full strength.
#[test]
fn gibson_and_launders_log_layer_has_its_algebraic_stresses() {
    let (c1, c2, c_w1, c_w2) = (1.8, 0.6, 0.5, 0.3);
    let vv = 2.0 / 3.0 * (c1 - 1.0 + c2 - 2.0 * c2 * c_w2) / (c1 + 2.0 * c_w1);
    let uv = -f64::sqrt(vv * (1.0 - c2 + 1.5 * c2 * c_w2) / (c1 + 1.5 * c_w1));
    let state = second_moment("gibson-launder").settle(Shear::ISOTROPIC, 1.0, 0.0).unwrap();
    assert_close(&[2.0 * state.b22 + 2.0 / 3.0, 2.0 * state.b12], &[vv, uv], 1e-5, "log layer");
}

#[test]
fn other_codes_names_lead_to_models_of_the_catalogue() {
    for alias in ALIASES {
        assert!(CATALOGUE.iter().any(|entry| entry.name == alias.model), "{}", alias.model);
        let remedy = build(alias.names[0], &[]).err().unwrap().remedy();
        assert!(remedy.contains(&format!("`{}`", alias.model)), "{remedy}");
    }
}
