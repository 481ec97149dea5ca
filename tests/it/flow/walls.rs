//! Wall laws: at any y+, on rough walls, with other coefficients, and across a periodic cut.

use rans2d::{Case, Overrides, Results};

use super::{converged, figure, tight};
use crate::workspace::assert_near;

/// Half a channel at Re_tau = 2000, in wall units of speed.
fn channel(y_plus: f64, overrides: Overrides) -> Results {
    let case = format!(
        "fluid.viscosity = '1/2000'
        turbulence.model = 'k-omega-sst'
        drive.pressure_gradient = -1
        boundary = {{ up.type = 'periodic', down.type = 'periodic', wall.type = 'wall', centre.type = 'symmetry' }}
        [[mesh.block]]
        corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
        cells = [1, {cells}]
        spacing_j = {{ first = {first} }}
        west = 'up'\neast = 'down'\nsouth = 'wall'\nnorth = 'centre'",
        cells = (700.0 / y_plus).min(128.0).floor(),
        first = y_plus / 1000.0
    );
    converged(&case, overrides)
}

fn bulk_velocity(y_plus: f64, overrides: Overrides) -> f64 {
    figure(&channel(y_plus, overrides), "bulk_velocity")
}

#[test]
fn sst_gives_one_friction_at_any_y_plus() {
    for overrides in [Overrides::default(), Overrides::default().set("turbulence.coefficients.beta1", 0.085)] {
        let friction = |y_plus: f64| bulk_velocity(y_plus, overrides.clone()).powi(-2);
        let limit = friction(0.01);
        [0.1, 0.5, 1.0, 2.0].into_iter().for_each(|y_plus| assert_near(friction(y_plus), limit, 0.006));
        [3.0, 5.0, 10.0, 20.0, 30.0, 100.0].into_iter().for_each(|y_plus| assert_near(friction(y_plus), limit, 0.038));
    }
}

#[test]
fn roughness_shifts_the_log_law_at_any_y_plus() {
    let shifted = bulk_velocity(0.01, Overrides::default()) - f64::ln(1.0 + 0.3 * 50.0) / 0.41;
    for y_plus in [0.1, 1.0, 5.0, 30.0, 100.0] {
        assert_near(bulk_velocity(y_plus, Overrides::default().set("boundary.wall.roughness", 0.025)), shifted, 0.035);
    }
}

/// Nikuradse's fully rough wall has u+ = ln(y / k_s) / 0.41 + 8.5, whose mean over the half channel is 1 / 0.41 less than
/// that at the centre. The smooth channel tells what the wake adds to a log law.
#[test]
fn spalart_allmaras_follows_nikuradse_at_any_y_plus() {
    let rough = |height: f64| Overrides::default().model("spalart-allmaras").set("boundary.wall.roughness", height);
    let smooth = bulk_velocity(0.1, rough(0.0));
    let wake = smooth - ((2000_f64.ln() - 1.0) / 0.41 + 5.0);
    for y_plus in [0.1, 1.0, 30.0, 100.0] {
        assert_near(bulk_velocity(y_plus, rough(0.05)), (20_f64.ln() - 1.0) / 0.41 + 8.5 + wake, 0.04);
    }
    assert_near(bulk_velocity(0.1, rough(1e-7)), smooth, 1e-3);
}

/// In the log layer k = 1 / sqrt(C_mu).
#[test]
fn the_wall_law_takes_the_coefficients_in_use() {
    for c_mu in [0.06_f64, 0.09, 0.12] {
        let results = channel(50.0, Overrides::default().model("k-epsilon").set("turbulence.coefficients.c_mu", c_mu));
        assert_near(results.field("k").unwrap()[0], 1.0 / c_mu.sqrt(), 0.04);
    }
}

#[test]
fn it_does_not_matter_where_a_period_is_cut() {
    let drive = |gap: f64| {
        let block = |[west, east]: [f64; 2], [south, north]: [f64; 2], sides: &str| {
            let (corners, cells) =
                ([[west, south], [east, south], [east, north], [west, north]], [east - west, north - south]);
            format!(
                "[[mesh.block]]\ncorners = {corners:?}\ncells = {:?}\n{sides}\n",
                cells.map(|side| (8.0 * side) as u32)
            )
        };
        let case = [
            "fluid.viscosity = 2e-5\nturbulence.model = 'k-omega-sst'\ndrive.bulk_velocity = 1\n".into(),
            "boundary = { up.type = 'periodic', down.type = 'periodic', wall.type = 'wall' }\n".into(),
            block([0.0, gap], [1.0, 4.0], "west = 'up'\nnorth = 'wall'"),
            block([gap, gap + 1.0], [1.0, 4.0], "south = 'wall'\nnorth = 'wall'"),
            block([gap + 1.0, 6.0], [1.0, 4.0], "east = 'down'\nnorth = 'wall'"),
            block([0.0, gap], [0.0, 1.0], "west = 'up'\nsouth = 'wall'\neast = 'wall'"),
            block([gap + 1.0, 6.0], [0.0, 1.0], "east = 'down'\nsouth = 'wall'\nwest = 'wall'"),
        ];
        figure(&converged(&case.concat(), tight()), "driving_force")
    };
    assert_near(drive(4.75), drive(2.5), 1e-6);
}

#[test]
fn the_force_on_wavy_walls_balances_the_drive() {
    for model in ["k-epsilon", "shih-zhu-lumley"] {
        let results = Case::load("cases/wavy_channel.toml", &tight().refine(0.5).model(model)).unwrap().solve();
        let drag = figure(&results, "floor.force_x") + figure(&results, "roof.force_x");
        let volume = figure(&results, "downstream.flow_rate") / figure(&results, "bulk_velocity");
        assert_near(drag, figure(&results, "driving_force") * volume, 1e-3);
    }
}
