//! What every closure must satisfy, and the states that the tests of each family share.

mod algebraic;
mod on_sst;
mod second_moment;

use proptest::prelude::*;

use super::*;
use rans2d_base::tensor::{Tensor, Vector, dot};

/// A general anisotropy and gradient, at which the papers' formulas were worked out independently.
pub const B: Tensor = Tensor([[0.2, -0.15, 0.03], [-0.15, -0.14, 0.02], [0.03, 0.02, -0.06]]);
pub const G: Tensor = Tensor([[0.3, 1.0, -0.2], [0.1, -0.5, 0.4], [0.25, -0.15, 0.2]]);

/// The stress with k = 1.
pub fn stress_of(b: Tensor) -> Tensor {
    2.0 * (b + Tensor::IDENTITY / 3.0)
}

/// Far from any wall, at an infinite Reynolds number.
pub fn point(gradient: Tensor) -> Point {
    Point { gradient, wall_distance: 1e30, ..Point::default() }
}

pub fn model(name: &str, overrides: &[(&str, f64)]) -> Model {
    let overrides: Vec<_> = overrides.iter().map(|&(key, value)| (key.to_owned(), value)).collect();
    build_without_mesh(name, &overrides).unwrap()
}

#[track_caller]
pub fn assert_close(actual: &[f64], expected: &[f64], tolerance: f64, what: &str) {
    let is_close = actual.iter().zip(expected).all(|(a, e)| (a - e).abs() <= tolerance);
    assert!(is_close && actual.len() == expected.len(), "{what}: {actual:?} is not {expected:?}");
}

#[track_caller]
pub fn assert_same(actual: Tensor, expected: Tensor, what: &str) {
    let tolerance = 1e-8 * (1.0 + expected.contract(expected).sqrt());
    assert_close(actual.0.as_flattened(), expected.0.as_flattened(), tolerance, what);
}

pub fn vectors(size: f64) -> impl Strategy<Value = Vector> {
    prop::array::uniform3(-size..size)
}

pub fn gradients(size: f64) -> impl Strategy<Value = Tensor> {
    prop::array::uniform3(vectors(size)).prop_map(|rows| Tensor(rows).deviator())
}

/// Realizable stresses with k = 1.
pub fn stresses() -> impl Strategy<Value = Tensor> {
    gradients(1.0).prop_map(|root| {
        let stress = root * root.transpose() + 0.02 * Tensor::IDENTITY;
        stress * (2.0 / stress.trace())
    })
}

/// Rotations, by Cayley's formula.
pub fn rotations() -> impl Strategy<Value = Tensor> {
    vectors(2.0).prop_map(|v| Tensor::IDENTITY + (spin(v) + spin(v) * spin(v)) * (2.0 / (1.0 + dot(v, v))))
}

/// A stress with k = 1 that has no energy along the vector.
pub fn two_component_stresses() -> impl Strategy<Value = (Tensor, Vector)> {
    (rotations(), 0.1..1.9).prop_map(|(q, share): (Tensor, f64)| {
        let [x, y, z] = q.0;
        (share * outer(x, x) + (2.0 - share) * outer(y, y), z)
    })
}

pub fn turned(q: Tensor, tensor: Tensor) -> Tensor {
    q * tensor * q.transpose()
}

fn on_a_mesh() -> Vec<Model> {
    CATALOGUE.iter().filter_map(|entry| build(entry.name, &[]).ok()).collect()
}

fn fields_of(closure: &dyn Closure, stress: Tensor, epsilon: f64) -> Values {
    let [xx, yy, zz, xy, yz, xz] = stress.components();
    match closure.fields().first().map(|field| field.rank) {
        Some(Rank::Stress(_)) => [xx, yy, zz, xy, yz, xz, epsilon],
        _ => closure.values_from(0.5 * stress.trace(), epsilon, 0.0),
    }
}

fn net_rates(closure: &dyn Closure, point: &Point, values: &Values) -> Vec<f64> {
    balances_at(closure, point, values)
        .iter()
        .zip(values)
        .map(|(terms, value)| terms.source - terms.sink * value)
        .collect()
}

fn stress_by_row(closure: &dyn Closure, point: &Point, values: &Values) -> Stress {
    let mut columns = [0.0; 7];
    let [eddy_viscosity, remainder @ ..] = columns.each_mut().map(std::slice::from_mut);
    closure.stress_row(&Row::of_one(point, values), eddy_viscosity, Some(remainder));
    Stress::from_columns(columns)
}

#[test]
fn splits_keep_their_signs_and_rows_agree_with_points() {
    let models = on_a_mesh();
    proptest!(|(gradient in gradients(30.0), stress in stresses(), flux in vectors(1.0), cross in -9.0..9.0, scale in -6..4)| {
        let point = Point {
            viscosity: 10f64.powi(scale),
            wall_distance: 0.3,
            cross_gradient: cross,
            buoyancy: [0.0, 2.0, 0.0],
            scalar_flux: flux,
            frame_rotation: [0.0, 0.0, 0.7],
            ..point(gradient)
        };
        for Model { name, closure, .. } in &models {
            let values = fields_of(&**closure, stress, 0.8);
            let is_square = closure.needs().cross_gradient.is_some_and(|[first, second]| first == second);
            let point = Point { cross_gradient: if is_square { f64::abs(cross) } else { cross }, ..point };
            let balances = balances_at(&**closure, &point, &values);
            for (number, (terms, field)) in balances.iter().zip(closure.fields()).enumerate() {
                // N is marched along a wall, and alone does not diffuse.
                let diffuses = if closure.amplitude_field() == Some(number) { terms.diffusivity == 0.0 } else { terms.diffusivity > 0.0 };
                prop_assert!(diffuses && terms.sink >= 0.0, "{name}: {terms:?}");
                prop_assert!(terms.source.is_finite() && (terms.source >= 0.0 || !field.is_positive()), "{name}");
            }
            let (by_row, by_point) = (stress_by_row(&**closure, &point, &values), closure.stress(&point, &values));
            prop_assert!(by_point.eddy_viscosity >= 0.0, "{name}");
            assert_same(by_row.total(1.0, gradient), by_point.total(1.0, gradient), name);
        }
    });
}

#[test]
fn still_fluid_gives_finite_results_at_any_wall_distance() {
    for Model { name, closure, .. } in on_a_mesh() {
        for (wall_distance, k) in [(0.0, 1.0), (1.0, 1e-20), (1e30, 1.0), (f64::MAX, 1e10)] {
            let point = Point { viscosity: 1e-5, wall_distance, ..Point::default() };
            let values = closure.values_from(k, k, point.viscosity);
            let mut numbers = net_rates(&*closure, &point, &values);
            numbers.extend(stress_by_row(&*closure, &point, &values).columns());
            assert!(numbers.iter().all(|number| number.is_finite()), "{name} at {wall_distance}: {numbers:?}");
        }
    }
}

#[test]
fn units_change_nothing() {
    for Model { name, closure, .. } in on_a_mesh() {
        let relative_rates = |length: f64, time: f64| {
            let energy = (length / time).powi(2);
            let values = fields_of(&*closure, stress_of(B) * energy, energy / time);
            let [first, second] = closure.needs().cross_gradient.unwrap_or_default().map(|field| values[field]);
            let point = Point {
                gradient: 4.0 * G / time,
                viscosity: 0.01 * energy * time,
                wall_distance: 0.3 * length,
                cross_gradient: 0.02 * first * second / (length * length),
                root_gradient_squared: 0.4 / time.powi(2),
                curvature_squared: 3.0 / (length * time).powi(2),
                ..Point::default()
            };
            let rates = net_rates(&*closure, &point, &values);
            rates.iter().zip(values).map(|(rate, value)| rate / value * time).collect::<Vec<_>>()
        };
        assert_close(&relative_rates(1e-4, 1e3), &relative_rates(1.0, 1.0), 1e-8, &name);
    }
}

#[test]
fn wrong_names_and_coefficients_say_what_to_do() {
    let refusal = |name, overrides: &[(String, f64)]| {
        let error = build(name, overrides).err().unwrap();
        format!("{error}; {}", error.remedy())
    };
    assert!(refusal("k-omega-ssd", &[]).contains("`k-omega-sst`"));
    assert!(refusal("lrr+rota", &[]).contains("unknown slow model `rota`; did you mean `rotta`"));
    assert!(refusal("abe-jang-leschziner", &[]).contains("left out"));
    assert!(refusal("two-component", &[]).contains("cannot run on a mesh"));
    assert!(refusal("custom", &[]).contains("[turbulence.relation]"));
    assert!(refusal("juntasaro", &[("limiter".into(), 0.5)]).contains("0 (off) or 1 (on)"));
}

#[test]
fn a_departure_holds_until_its_switch_takes_it_away() {
    for entry in CATALOGUE {
        assert_eq!(build_without_mesh(entry.name, &[]).unwrap().departures, entry.departures, "{}", entry.name);
        let switches = entry.departures.iter().filter_map(|departure| departure.switch);
        let overrides: Vec<_> = switches.map(|(name, value)| (name.to_owned(), value)).collect();
        let left = build_without_mesh(entry.name, &overrides).unwrap().departures;
        assert!(left.iter().eq(entry.departures.iter().filter(|own| own.switch.is_none())), "{}", entry.name);
    }
    assert!(build_without_mesh("lrr+lumley", &[]).unwrap().is_modified());
}
