//! Viscosities that follow the shear rate and the temperature.

use super::{POWER_LAW, assert_close, assert_second_order, converged, figure, tight, with};

#[test]
fn a_power_law_in_a_pipe() {
    for n in [0.5, 1.5] {
        let exact = n / (3.0 * n + 1.0) * (0.5_f64 / 0.3).powf(1.0 / n);
        assert_second_order(POWER_LAW, tight().set("parameters.n", n), |results| {
            figure(results, "bulk_velocity") / exact - 1.0
        });
    }
}

/// Buckingham and Reiner's flow rate, with a plug of 0.4 of the radius.
#[test]
fn a_regularised_bingham_fluid_in_a_pipe() {
    let law = "'0.1 + 0.2 * (1 - exp(-1000 * shear_rate)) / shear_rate'";
    let results = converged(POWER_LAW, with(&[("fluid.viscosity", law)]).refine(2.0));
    assert_close(figure(&results, "bulk_velocity"), (1.0 - 4.0 * 0.4 / 3.0 + 0.4_f64.powi(4) / 3.0) / 0.8, 5e-3);
}

/// T is linear, so the stress is 1 / integral(exp(2 y)).
#[test]
fn couette_flow_with_a_viscosity_that_falls_with_the_temperature() {
    let text = "fluid = { density = 2, dynamic_viscosity = 'exp(-2 * (T - 300))', specific_heat = 1, conductivity = 1 }
        turbulence.model = 'laminar'
        boundary = { a.type = 'periodic', b.type = 'periodic', bed = { type = 'wall', temperature = 300 }, lid = { type = 'wall', temperature = 301, velocity = [1, 0] } }
        [[mesh.block]]
        corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
        cells = [1, 32]
        west = 'a'\neast = 'b'\nsouth = 'bed'\nnorth = 'lid'";
    assert_second_order(text, tight(), |results| figure(results, "bed.force_x") * 0.5 * (2f64.exp() - 1.0) - 1.0);
}

/// The torque of a power law between cylinders, where the transposed gradient and the hoop terms matter.
#[test]
fn a_power_law_between_a_turning_cylinder_and_one_at_rest() {
    let text = "fluid.viscosity = 'shear_rate^-0.4'\nturbulence.model = 'laminar'\nmesh.geometry = 'axisymmetric'
        boundary = { a.type = 'periodic', b.type = 'periodic', shaft = { type = 'wall', angular_velocity = 1 }, shell.type = 'wall' }
        [[mesh.block]]
        corners = [[0, 1], [1, 1], [1, 2], [0, 2]]
        cells = [1, 48]
        west = 'a'\neast = 'b'\nsouth = 'shaft'\nnorth = 'shell'";
    let exact = std::f64::consts::TAU * (2.0 / 0.6 / (1.0 - 0.5_f64.powf(2.0 / 0.6))).powf(0.6);
    assert_second_order(text, tight(), |results| figure(results, "shell.torque") / exact - 1.0);
}

#[test]
fn a_developed_inlet_has_the_profile_of_its_fluid() {
    let text = POWER_LAW
        .replace("drive.pressure_gradient = -1", "")
        .replace("exit.type = \"periodic\"", "exit.type = 'outlet'");
    let text = text.replace(
        "entry.type = \"periodic\"",
        "entry = { type = 'inlet', speed = '5 / 9', profile = 'fully developed' }",
    );
    let results = converged(&text.replace("[1, 32]", "[16, 32]"), with(&[]));
    assert_close(figure(&results, "entry.pressure"), 1.0, 5e-3);
}
